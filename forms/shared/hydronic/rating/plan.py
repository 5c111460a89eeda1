"""How the four categories are filled, and the evidence for two Category II runs in place of Category I."""

from collections.abc import Mapping

from core.declare import (
    PAPERWORK,
    PERCENT,
    WARNING,
    Check,
    Choice,
    Date,
    Formula,
    Input,
    OpenRows,
    Table,
    Text,
    YesNo,
    at,
    count,
    entered,
    first_row,
    greater,
    maximum,
    when,
)
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.method import Method
from forms.shared.hydronic.rating.roles import Roles, is_lowest_load
from forms.shared.hydronic.setup.appliance import LOADS

PLANS = {"all": "All four tested", "two_ii": "Two Category II runs, no Category I"}
_RUN_CATEGORY_I = "Make a run in Category I, and choose “All four tested”."


class Plan(Table):
    """`others` are the further ways that a method has of filling the categories."""

    def __init__(self, text: Method, others: Mapping[str, str]) -> None:
        super().__init__("plan", "Options")
        self.categories = Choice(
            "Heat output categories", {**PLANS, **others}, default="all", option=True, cite=text.section("12.5.6")
        )
        self.alternative = self.categories.is_("two_ii")


class Attempts(Table):
    def __init__(self, bench: Bench, plan: Plan) -> None:
        rows = OpenRows("Attempt", per_run=False, at_least=0)
        super().__init__(
            "attempts", "Attempts in Category I that are not runs of this job", rows, applies=plan.alternative
        )
        cite = bench.text.section("12.5.6.1")
        self.day = Date("Date")
        self.load = Input("Q_try", "Load aimed at", "Btu/hr", above=0, plausible=LOADS)
        self.minutes = Input(
            "", "Time in demand mode without a change of 1 lb", "min", at_least=0, plausible=(None, 1440),
            heading="Time without change",
        )  # fmt: skip
        self.left = Input("", "Fuel left unburned", "lb", at_least=0, plausible=(None, 1000))
        self.in_category = Check(
            "The attempt was at a Category I load", is_lowest_load(self.load, bench.appliance.rated), weight=WARNING,
            heading="Category I", measured=PERCENT * self.load / bench.appliance.rated, allowed="below 16 %",
            says="The load aimed at, {load}, is above Category I, so the attempt is no evidence",
            shows={"load": self.load}, consequence="Make an attempt at 15 % of the rating or less.", cite=cite,
        )  # fmt: skip
        stopped = (self.minutes >= 60) & (self.left > 0) & self.in_category
        self.stopped = Formula("", "Combustion stopped in Category I", "", stopped, cite=cite)


class Evidence(Table):
    """With `home_use`, the method also holds the Category II runs to the burn rate of home use."""

    def __init__(self, bench: Bench, plan: Plan, attempts: Attempts, roles: Roles, *, home_use: bool) -> None:
        super().__init__("evidence", "Evidence that Category I cannot be run", applies=plan.alternative)
        rule, cite = bench.text.section("12.5.6"), bench.text.section("12.5.6.1")
        self.count = Formula(
            "n_stop",
            "Attempts in which combustion stopped",
            "",
            count(roles.stopped) + count(attempts.stopped),
            cite=cite,
        )
        self.twice = Check(
            "Combustion stopped in at least two attempts", self.count >= 2,
            says="Combustion stopped in {n:attempt|attempts} at a Category I load; 2 are required",
            shows={"n": self.count}, consequence=_RUN_CATEGORY_I, cite=cite,
        )  # fmt: skip
        elsewhere = when(count(attempts.stopped) > 0, maximum(attempts.load, where=attempts.stopped), 0)
        highest = PERCENT * greater(maximum(roles.stopped_load), elsewhere) / bench.appliance.rated
        self.highest = Formula(
            "s_stop", "Highest load at which it stopped, of the rating", "%", highest, decimals=1, cite=cite
        )
        self.high_enough = Check(
            "Combustion stopped at a load above 10 % of the rating", self.highest > 10,
            consequence=_RUN_CATEGORY_I, cite=cite,
        )  # fmt: skip
        self.never_completed = Check(
            "No run was completed in Category I", count(roles.completed).equals(0),
            says="{run} was completed in Category I, so Category II cannot stand in for it",
            shows={"run": at(bench.order.name, first_row(roles.completed))},
            consequence="Let it count, and choose “All four tested”.", cite=rule,
        )  # fmt: skip
        self.needed = [self.twice, self.high_enough, self.never_completed]
        if home_use:
            self.as_at_home = YesNo("The burn rate is no greater than is expected in home use")
            self.realistic = Check(
                "The Category II runs burn no faster than in home use", self.as_at_home,
                says="The Category II runs burn faster than in home use, so the test is not valid",
                consequence="Repeat them at a lower load.", cite=rule,
            )  # fmt: skip
            self.needed.append(self.realistic)
        self.reasoning = Text("Why Category I cannot be achieved", long=True, cite=cite)
        self.reasoned = Check(
            "The report says why Category I cannot be achieved", entered(self.reasoning), weight=PAPERWORK,
            says="No reason is given why Category I cannot be achieved", consequence="Give the reasoning.", cite=cite,
        )  # fmt: skip
