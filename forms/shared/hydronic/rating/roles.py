"""What each run showed about the appliance, whether it is void, and which category it fills."""

from functools import reduce

from core.declare import (
    PERCENT,
    RUNS,
    WARNING,
    Category,
    Check,
    Expr,
    Formula,
    Operand,
    Outcome,
    Standing,
    Table,
    Term,
    count,
    first_row,
    has_outcome,
    known,
    when,
)
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.run.record import RunRecord
from forms.shared.hydronic.setup.categories import CATEGORIES
from forms.shared.run_log import provided


def is_lowest_load(load: Operand, rated: Operand) -> Expr:
    """In Category I, or in the gap above it."""
    return PERCENT * load / rated < 16


def _any(outcome: Outcome, *checks: Check) -> Expr:
    return reduce(Operand.__or__, (has_outcome(check, outcome) for check in checks))


class LeftOut(Table):
    """To leave a run out hides nothing that it showed about the appliance."""

    def __init__(self, bench: Bench, run: RunRecord) -> None:
        super().__init__("left_out", "A run that is left out", per_run=True, applies=~bench.status.included)
        self.of_capacity = (run.steadiness.throughout, run.steadiness.on_average)
        self.of_appliance = (bench.operation.no_overheating, *self.of_capacity)
        self.shows_appliance = Check(
            "It shows how the appliance behaved",
            known(bench.conditions.category) & ~_any(Outcome.NOT_EVALUATED, *self.of_appliance),
            applies=bench.order.fired, cite=f"{bench.text.section('12.5.4')} and §12.5.7",
            says="The run was fired and left out, and does not show its category, whether the appliance overheated "
            "or, in Category IV, whether it held its rating",
            consequence="Complete those records, or record a deviation.",
        )  # fmt: skip


class Roles(Table):
    def __init__(self, bench: Bench, run: RunRecord, left_out: LeftOut, standing: Standing, alternative: Expr) -> None:
        super().__init__("roles", "Part of each run in the series", RUNS)
        text, order, conditions = bench.text, bench.order, bench.conditions
        runs, replacing, evidence = text.section("12.6"), text.section("12.5.6"), text.section("12.5.6.1")

        def flag(label: str, rule: Term, cite: str, applies: Term = True, key: str = "") -> Formula:
            return Formula("", label, "", rule, cite=cite, applies=applies, key=key)

        self.invalid = flag("A failed check voids it", standing.void, runs)
        self.outside = flag(
            "Is outside its category", has_outcome(run.load.in_category, Outcome.FAIL), text.section("4.3")
        )
        caused = self.invalid | self.outside | bench.status.has_cause
        standing.run.add(
            "void_caused",
            Check(
                "A run that is marked void has a cause", caused | conditions.superseded, weight=WARNING,
                applies=provided(~bench.status.included, conditions.void), cite=runs,
                says="The run is marked void, but no check voids it and no cause is recorded",
                consequence="Choose the cause. Until then it comes under the two-thirds rule.",
            ),
        )  # fmt: skip
        set_aside = self.invalid | conditions.void & caused | conditions.superseded
        self.made = flag("Is a test run, not void", when(order.counts, True, ~set_aside), runs, key="order.made")
        self.used = flag("Is used", order.counts & ~self.outside, runs)
        results = (run.emissions.per_million_btu, run.emissions.per_hour, run.efficiency.delivered)
        self.finished = flag("Has its results", known(results[0]) & known(results[1]) & known(results[2]), runs)

        overheating, validation = bench.operation.no_overheating, text.section("12.5.4")
        self.overheated = flag("The appliance overheated", has_outcome(overheating, Outcome.FAIL), overheating.cite)
        self.short_of_capacity = flag(
            "Failed to validate the capacity", _any(Outcome.FAIL, *left_out.of_capacity), validation
        )
        unshown = when(
            order.counts,
            _any(Outcome.NOT_EVALUATED, *left_out.of_appliance),
            has_outcome(left_out.shows_appliance, Outcome.FAIL),
        )
        self.unshown = flag("Does not show either", unshown, left_out.shows_appliance.cite)
        covered = ~order.counts & _any(Outcome.COVERED, *left_out.of_appliance, left_out.shows_appliance)
        self.covered = flag("Is left out, with a deviation for either", covered, left_out.shows_appliance.cite)

        lowest = order.category.is_("I")
        stalled = has_outcome(run.combustion.kept_burning, Outcome.FAIL) & lowest
        stopped = provided(stalled, is_lowest_load(conditions.target, bench.appliance.rated))
        self.stopped = flag("Stopped in Category I", stopped, evidence, alternative)
        self.stopped_load = Formula(
            "Q_stop", "Load at which it stopped", "Btu/hr", when(self.stopped, conditions.target, 0),
            decimals=0, applies=alternative, cite=evidence,
        )  # fmt: skip
        whole = order.counts | ~(self.outside | _any(Outcome.FAIL, *run.burned_out))
        self.completed = flag(
            "Was completed in Category I", lowest & order.fired & ~self.invalid & whole, replacing, alternative
        )
        self.in_second = flag("Fills Category II", self.used & order.category.is_("II"), replacing, alternative)
        first_of_two = provided(
            self.in_second & count(self.in_second).equals(2), order.number.equals(first_row(self.in_second))
        )
        self.row = Category(
            "Category filled", {**order.category.choices, "unused": "Not used"},
            (~self.used | alternative & lowest, "unused"), (provided(alternative, first_of_two), "I"),
            *((order.category.is_(key), key) for key in CATEGORIES.keys), otherwise="none",
            cite=replacing,
        )  # fmt: skip
