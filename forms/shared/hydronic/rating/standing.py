"""Whether the series is complete, and whether the appliance can be rated on it."""

from collections.abc import Sequence

from core.declare import (
    LIMIT,
    WARNING,
    Check,
    Effect,
    Expr,
    Formula,
    Outcome,
    Reservation,
    Standing,
    Table,
    Term,
    at,
    count,
    empty,
    first_row,
    tally,
    when,
)
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.rating.roles import Roles


class SeriesStanding(Table):
    """The series is complete when all that is `needed` is met."""

    def __init__(self, bench: Bench, roles: Roles, standing: Standing, needed: Sequence[Check]) -> None:
        super().__init__("series", "Standing of the series")
        text, order = bench.text, bench.order
        cite = text.section("12.5")
        self._bench, self._roles = bench, roles
        self.needed = needed
        warning = [check for check in needed if check.weight is WARNING]
        binding = [check for check in needed if check.weight is not WARNING]

        def number(symbol: str, label: str, rule: Expr) -> Formula:
            return Formula(symbol, label, "", rule, cite=cite, working=True)

        unassigned = count(order.category.is_("none") & order.counts)
        self.unassigned = number("n_none", "Runs that count but have no category", unassigned)
        self.void = number("n_void", "Runs that count but are void", count(roles.invalid & order.counts))
        self.unfilled = number("n_gap", "Runs or results that categories lack", tally(Outcome.WARNING, *warning))
        unmet = tally(Outcome.FAIL, *binding) + tally(Outcome.NOT_EVALUATED, *binding)
        self.unmet = number("n_rule", "Rules of the series that are not met", unmet)
        lacking = self.unassigned + self.void + self.unfilled + self.unmet
        self.lacking = number("n_lack", "Things that the series lacks", lacking)
        self.is_complete = self.lacking.equals(0)
        first = at(order.category, first_row(roles.made))
        self.capacity_first = Check(
            "The first test run is in Category IV", first.equals(order.category.word("IV")), weight=WARNING,
            applies=self.is_complete, says="The first test run is in Category {first}, not in Category IV",
            shows={"first": first}, cite=text.section("12.5.1.4"),
            consequence="Put the runs in the order in which they were made.",
        )  # fmt: skip

        def none_that(flag: Formula, label: str, says: str) -> Check:
            return Check(
                label, count(flag).equals(0), weight=LIMIT, says=says, shows={"run": self._first(flag)}, cite=flag.cite,
                consequence="Restart at a lower rating or, if the cause lay outside the appliance, record a deviation.",
            )  # fmt: skip

        self.never_overheated = none_that(
            roles.overheated,
            "The appliance overheated in no run, void or not",
            "The appliance overheated in {run}, so it cannot be rated",
        )
        self.validated = none_that(
            roles.short_of_capacity,
            "No run failed to validate the rated capacity",
            "{run} did not hold the rated capacity, so the appliance cannot be rated",
        )
        self.conditions = [self.never_overheated, self.validated]
        stands = self.is_complete & self.never_overheated & self.validated
        self.stands = Formula("", "It is complete, and nothing bars a rating", "", stands, cite=cite, working=True)
        shown = standing.of_test("void", "vital").equals(0) & count(roles.unshown).equals(0)
        self.ratable = Formula("", "All that a label needs is shown", "", self.stands & shown, cite=cite, working=True)

    def _first(self, flag: Formula) -> Expr:
        return at(self._bench.order.name, first_row(flag))

    def reservations(self) -> dict[str, Reservation]:
        """For one verdict."""
        unshown, covered = self._roles.unshown, self._roles.covered
        return {
            "lacking": Reservation(
                "Things that the series lacks", self.lacking, effect=Effect.SUSPENDS,
                lists=[check for check in self.needed if check.weight is WARNING],
                says="A rating needs all four categories filled as the method prescribes, by runs that are not void",
                cite=self.lacking.cite,
            ),
            "behaviour": Reservation(
                "Runs that do not show how the appliance behaved", count(unshown), effect=Effect.BLOCKS,
                says="{run} does not show that the appliance did not overheat and, in Category IV, held its "
                "rating", shows={"run": self._first(unshown)}, cite=unshown.cite,
            ),
            "excused": Reservation(
                "Runs left out, with a deviation on how it behaved", count(covered), fault="covered",
                says="A recorded deviation covers the overheating or the capacity of {run}, which is left out",
                shows={"run": self._first(covered)}, cite=covered.cite,
            ),
        }  # fmt: skip

    def once_complete(self, rule: Term) -> Expr:
        return when(self.is_complete, rule, empty("the series is incomplete"))

    def once_ratable(self, rule: Term) -> Expr:
        return when(self.ratable, rule, empty("the series is incomplete or cannot be rated"))
