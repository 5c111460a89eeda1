"""Which runs stand for each heat output category."""

from collections.abc import Mapping

from core.declare import (
    RUNS,
    Check,
    Choice,
    Date,
    Expr,
    Field,
    Formula,
    Input,
    OpenRows,
    Table,
    Term,
    Text,
    YesNo,
    at,
    by_row,
    count,
    first_of,
    first_row,
    greater,
    join,
    known,
    maximum,
    row_label,
    total,
    when,
)
from forms.shared.hydronic.run.standing import Review
from forms.shared.hydronic.setup.appliance import Appliance
from forms.shared.hydronic.setup.categories import CATEGORIES, Categories, Conditions, Order
from forms.shared.hydronic.texts import WHH, Method
from forms.shared.run_log import provided

NOT_USED = "Not used"
PLANS = {"all": "All four tested", "two_ii": "Two Category II runs, no Category I"}


class Plan(Table):
    """`others` are the further ways that a method has of filling the categories."""

    def __init__(self, text: Method, others: Mapping[str, str]) -> None:
        super().__init__("plan", "Options")
        self.categories = Choice(
            "Heat output categories", {**PLANS, **others}, default="all", option=True, cite=text.section("12.5.6")
        )
        self.alternative = self.categories.is_("two_ii")


class Attempts(Table):
    def __init__(self, text: Method, plan: Plan) -> None:
        super().__init__(
            "attempts",
            "Attempts in Category I that are not runs of this job",
            OpenRows("Attempt", per_run=False, at_least=0),
            applies=plan.alternative,
        )
        self.day = Date("Date")
        self.load = Input("Q_set", "Load aimed at", "Btu/hr", above=0)
        self.minutes = Input(
            "", "Time in demand mode without a change of 1 lb", "min", at_least=0, heading="Time without change"
        )
        self.left = Input("", "Fuel left unburned", "lb", at_least=0)
        self.stopped = Formula(
            "", "Combustion stopped", "", (self.minutes >= 60) & (self.left > 0), cite=text.section("12.5.6.1")
        )


class Roles(Table):
    def __init__(self, text: Method, plan: Plan, order: Order, conditions: Conditions, review: Review) -> None:
        super().__init__("roles", "Part of each run in the series", RUNS)
        cite, evidence = text.section("12.5.6"), text.section("12.5.6.1")
        lowest = order.category.equals("I")
        self.in_second = Formula(
            "",
            "Counts in Category II",
            "",
            order.counts & order.category.equals("II"),
            applies=plan.alternative,
            cite=cite,
        )
        first_of_two = provided(
            self.in_second & count(self.in_second).equals(2), order.number.equals(first_row(self.in_second))
        )
        standing_in = first_of((lowest, NOT_USED), (first_of_two, "I"), otherwise=order.category)
        self.row = Formula(
            "",
            "Row of the tables that it fills",
            "",
            first_of((~order.counts, NOT_USED), (plan.alternative, standing_in), otherwise=order.category),
            heading="Fills row",
            cite=cite,
        )
        self.stopped = Formula(
            "", "Stopped in Category I", "", lowest & review.stopped, applies=plan.alternative, cite=evidence
        )
        self.stopped_load = Formula(
            "", "Load at which it stopped", "Btu/hr", when(self.stopped, conditions.target, 0),
            decimals=0, applies=plan.alternative, cite=evidence,
        )  # fmt: skip
        self.finished = _copy(review.finished)
        self.failed = _copy(review.failed)
        self.open = _copy(review.open)
        self.invalid = _copy(review.invalid)
        self.short_of_capacity = _copy(review.short_of_capacity)
        self.overheated = _copy(review.overheated)


def _copy(of_run: Field) -> Formula:
    return Formula("", of_run.label, "", of_run, heading=of_run.heading, cite=of_run.cite)


class Evidence(Table):
    def __init__(self, text: Method, plan: Plan, appliance: Appliance, attempts: Attempts, roles: Roles) -> None:
        super().__init__("evidence", "Evidence that Category I cannot be run", applies=plan.alternative)
        cite = text.section("12.5.6.1")
        no_alternative = "Category II cannot stand in for Category I."
        self.count = Formula(
            "", "Attempts in which combustion stopped", "", count(roles.stopped) + count(attempts.stopped), cite=cite
        )
        self.twice = Check(
            "Combustion stopped in at least two attempts", self.count >= 2, cite=cite, consequence=no_alternative
        )
        elsewhere = when(count(attempts.stopped) > 0, maximum(attempts.load, where=attempts.stopped), 0)
        self.highest = Formula(
            "",
            "Highest load at which it stopped, of the rating",
            "%",
            100 * greater(maximum(roles.stopped_load), elsewhere) / appliance.rated,
            decimals=1,
            cite=cite,
        )
        self.high_enough = Check(
            "Combustion stopped at a load above 10 % of the rating",
            self.highest > 10,
            cite=cite,
            consequence=no_alternative,
        )
        self.reasoning = Text("Why Category I cannot be achieved", long=True, cite=cite)
        shown = self.twice & self.high_enough
        if text is WHH:
            self.as_at_home = YesNo("The burn rate is no greater than is expected in home use")
            self.realistic = Check(
                "The Category II runs burn no faster than in home use",
                self.as_at_home,
                cite=text.section("12.5.6"),
                consequence="The test is not valid.",
            )
            shown &= self.realistic
        self.shown = Formula("", "The evidence is sufficient", "", shown, cite=cite)
        self.wanting = when(known(self.shown), ~self.shown, True)


class Basis(Table):
    """With `waiver`, a Category II or III in which no run counts takes the results of Category I."""

    def __init__(
        self, text: Method, plan: Plan, categories: Categories, order: Order, roles: Roles, waiver: Term | None
    ) -> None:
        super().__init__("basis", "Runs in each category", CATEGORIES)
        self.roles = roles
        rule, cite = text.section("12.6"), text.section("12.5.6")
        here = order.category.equals(categories.name)
        self.made = Formula("", "Test runs made", "", count(here & order.made), heading="Made", cite=rule)
        self.used = Formula("", "Test runs that count", "", count(here & order.counts), heading="Counted", cite=rule)
        self.two_thirds = Check(
            "At least two thirds of a category's test runs count",
            3 * self.used >= 2 * self.made,
            applies=by_row({"I": ~plan.alternative}, True),
            heading="Two thirds",
            cite=rule,
            consequence="Count more of them, or make another run. Mark a run that was broken off or invalid as void.",
        )
        sources: dict[str, Term] = {"I": when(plan.alternative & (self.used.row("II") > 2), "II", "I")}
        waived = None
        if waiver is not None:
            untested = self.used.equals(0) & waiver
            waived = Formula(
                "", "Waived", "", by_row({"II": untested, "III": untested}, False), cite=text.section("12.5.8")
            )
            sources |= dict.fromkeys(("II", "III"), when(waived, "I", row_label()))
        self.waived = waived
        self.source = Formula(
            "", "Takes the runs that fill row", "", by_row(sources, row_label()), heading="Takes row", cite=cite
        )
        self.runs = Formula("n", "Runs averaged", "", count(self.its_runs), cite=rule)
        first, last = first_row(self.its_runs), maximum(order.number, where=self.its_runs)
        middle = total(order.number, where=self.its_runs) - first - last
        names = [at(order.name, number) for number in (first, middle, last)]
        self.names = Formula(
            "",
            "Runs",
            "",
            first_of(
                (self.runs.equals(0), "None"),
                (self.runs.equals(1), names[0]),
                (self.runs.equals(2), join(names[0], ", ", names[2])),
                (self.runs.equals(3), join(names[0], ", ", names[1], ", ", names[2])),
                otherwise=join("Mean of ", self.runs, " runs"),
            ),
            cite=rule,
        )
        shared = when(
            plan.alternative, (categories.factor.row("I") + categories.factor.row("II")) / 2, categories.factor
        )
        self.factor = Formula(
            "F_i", "Weighting factor", "", by_row({"I": shared, "II": shared}, categories.factor), decimals=4, cite=cite
        )

    @property
    def its_runs(self) -> Expr:
        return self.roles.row.equals(self.source)
