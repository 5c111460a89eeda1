"""The annual weighting of Table 2, what the series still lacks, and the rating that it comes to."""

from collections.abc import Mapping, Sequence

from core.declare import (
    Check,
    Expr,
    Field,
    FixedRows,
    Formula,
    Outcome,
    Table,
    Term,
    add,
    at,
    by_row,
    count,
    empty,
    first_of,
    first_row,
    join,
    tally,
    total,
    when,
)
from core.model.expr import Fixed
from forms.shared.hydronic.rating.plan import Basis, Evidence, Plan, Roles
from forms.shared.hydronic.setup.categories import CATEGORIES, NO_CATEGORY, Order
from forms.shared.hydronic.texts import Method
from forms.shared.validity import binding

NOTHING = "nothing"
COMPLETE = "Complete"
WITH_FAILURES = "Complete, with failed checks"
WITH_OPEN_CHECKS = "Complete, with checks still open"
OVERHEATED = "Cannot be rated: the appliance overheated"
NOT_VALIDATED = "Cannot be rated: the capacity is not validated"
INVALID_RUN = "Cannot be rated: an invalid run counts"
WEIGHTED_ROWS = FixedRows("Category", {**CATEGORIES.labels, "total": "Totals"})
_NO_TEXT = Fixed("")


class Lacks(Table):
    """`others` are a method's further lacks, each a condition and what is then wanted."""

    def __init__(
        self,
        text: Method,
        plan: Plan,
        roles: Roles,
        evidence: Evidence,
        basis: Basis,
        others: Sequence[tuple[Term, str]],
    ) -> None:
        super().__init__("lacks", "What each category lacks", CATEGORIES)
        cite = text.section("12.5")
        replaced = by_row({"I": plan.alternative}, False)
        self.what = Formula(
            "",
            "Lacks",
            "",
            first_of(
                (replaced & (basis.used > 0), "a choice between its own run and the two of Category II"),
                (replaced & (basis.used.row("II") < 2), "two Category II runs in its place"),
                (replaced & evidence.wanting, "the evidence that combustion stops"),
                (basis.runs.equals(0), "a run"),
                (when(replaced, False, ~basis.two_thirds), "two thirds of its runs"),
                (count(basis.its_runs & ~roles.finished) > 0, "the results of a run"),
                *others,
                otherwise=NOTHING,
            ),
            verdicts={NOTHING: Outcome.PASS},
            cite=cite,
        )
        self.filled = Formula("", "Filled", "", self.what.equals(NOTHING), cite=cite)


class Standing(Table):
    """`checks` are those of the job, outside its runs."""

    def __init__(self, text: Method, order: Order, roles: Roles, lacks: Lacks, checks: Sequence[Check]) -> None:
        super().__init__("series", "Standing of the series")
        cite = text.section("12.5")
        self.unassigned = Formula(
            "",
            "Runs that count but have no category",
            "",
            count(order.category.equals(NO_CATEGORY) & order.counts),
            cite=cite,
        )
        self.complete = Check(
            "The series is complete",
            count(~lacks.filled).equals(0) & self.unassigned.equals(0),
            warning=True,
            cite=cite,
            consequence="There is no rating until it is: the Rating sheet says what it lacks.",
        )
        first = at(order.category, first_row(order.made))
        self.capacity_first = Check(
            "The first test run is in Category IV",
            first.equals("IV"),
            applies=self.complete,
            warning=True,
            cite=text.section("12.5.1.4"),
            consequence="The capacity must be validated first. Runs are taken to stand in the order they were made.",
        )
        self.failed = Formula(
            "",
            "Failed checks of the job and of the runs that count",
            "",
            total(roles.failed, where=order.counts) + tally(Outcome.FAIL, *checks),
            cite=cite,
        )
        self.open = Formula(
            "",
            "Their checks that are not evaluated yet",
            "",
            total(roles.open, where=order.counts) + tally(Outcome.NOT_EVALUATED, *binding(checks)),
            cite=cite,
        )
        sentences = [
            when(lacks.filled.row(key), _NO_TEXT, join(f" Category {key} lacks ", lacks.what.row(key), "."))
            for key in CATEGORIES.keys
        ]
        wanting = join("Incomplete.", when(self.unassigned > 0, " A run lacks its category.", _NO_TEXT), *sentences)
        self.status = Formula(
            "",
            "The series is",
            "",
            first_of(
                (count(roles.overheated & order.made) > 0, OVERHEATED),
                (count(roles.short_of_capacity) > 0, NOT_VALIDATED),
                (count(roles.invalid & order.counts) > 0, INVALID_RUN),
                (~self.complete, wanting),
                (self.failed > 0, WITH_FAILURES),
                (self.open > 0, WITH_OPEN_CHECKS),
                otherwise=COMPLETE,
            ),
            verdicts={
                COMPLETE: Outcome.PASS,
                WITH_FAILURES: Outcome.WARNING,
                WITH_OPEN_CHECKS: Outcome.NOT_EVALUATED,
                **dict.fromkeys((OVERHEATED, NOT_VALIDATED, INVALID_RUN), Outcome.FAIL),
            },
            cite=cite,
        )
        self.ratable = Formula(
            "",
            "It can be rated",
            "",
            self.status.equals(COMPLETE) | self.status.equals(WITH_FAILURES) | self.status.equals(WITH_OPEN_CHECKS),
            cite=cite,
        )

    def once_complete(self, rule: Term) -> Expr:
        return when(self.complete, rule, empty("the series is incomplete"))

    def once_ratable(self, rule: Term) -> Expr:
        return when(self.ratable, rule, empty("the series is incomplete or cannot be rated"))


def weighted_sum(column: Field, basis: Basis) -> Expr:
    return add(*(column.row(key) * basis.factor.row(key) for key in CATEGORIES.keys))


class Weighting(Table):
    def __init__(self, text: Method, basis: Basis, standing: Standing, results: Mapping[str, Formula]) -> None:
        super().__init__("table_2", "Table 2. Annual Weighting", WEIGHTED_ROWS)
        self.factor = Formula(
            "F_i",
            "Weighting Factor",
            "",
            by_row({"total": total(basis.factor)}, basis.factor),
            decimals=4,
            cite=text.table("2"),
        )

        def product(key: str, symbol: str, heading: str, decimals: int, subject: str = "weighted emissions") -> Formula:
            column = results[key]
            rule = by_row({"total": standing.once_complete(weighted_sum(column, basis))}, column * basis.factor)
            return Formula(
                f"{symbol} × F_i", f"{heading}, weighted", column.unit, rule, decimals=decimals, cite=text.on(subject)
            )

        self.efficiency = product("efficiency", "η_del,i", "Delivered efficiency", 2, "weighted efficiency")
        self.per_megajoule = product("per_megajoule", "E_g/MJ,i", "PM output based", 4)
        self.per_kilogram = product("per_kilogram", "E_g/kg,i", "PM factor", 3)
        self.per_million_btu = product("per_million_btu", "E_lb/MMBtu,i", "PM output based", 4)
        self.per_hour = product("per_hour", "E_g/hr,i", "PM rate", 3)


class Averages(Table):
    def __init__(
        self, text: Method, basis: Basis, standing: Standing, weighting: Weighting, results: Mapping[str, Formula]
    ) -> None:
        super().__init__("weighted", "Annual weighted averages")

        def of_table(symbol: str, label: str, key: str) -> Formula:
            column: Formula = getattr(weighting, key)
            return Formula(
                symbol, label, column.unit, column.row("total"), decimals=results[key].decimals, cite=column.cite
            )

        def other(label: str, key: str, subject: str = "weighted emissions") -> Formula:
            column = results[key]
            rule = standing.once_complete(weighted_sum(column, basis))
            return Formula("", label, column.unit, rule, decimals=column.decimals, cite=text.on(subject))

        self.efficiency = of_table("η_avg", "Weighted delivered efficiency", "efficiency")
        self.efficiency_lhv = other("Weighted delivered efficiency, LHV", "efficiency_lhv", "weighted efficiency")
        self.stack_loss = other("Weighted stack-loss efficiency", "stack_loss", "weighted efficiency")
        self.particulate = other("Weighted total particulate", "particulate")
        self.per_million_btu = of_table("E_avg,lb/MMBtu", "Weighted particulate by heat output", "per_million_btu")
        self.per_megajoule = of_table("E_avg,g/MJ", "Weighted particulate by heat output, SI", "per_megajoule")
        self.per_kilogram = of_table("E_avg,g/kg", "Weighted particulate by dry fuel", "per_kilogram")
        self.per_hour = of_table("E_avg,g/hr", "Weighted particulate rate", "per_hour")
        self.co_rate = other("Weighted CO rate, from the tunnel", "co_rate")
        self.stack_co_rate = other("Weighted CO rate, by stack loss", "stack_co_rate")
