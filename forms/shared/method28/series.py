"""A series of wood heater runs: which of them count, and the verdict on their weighted average."""

from collections.abc import Iterable, Mapping, Sequence

from core.declare import (
    RUNS,
    WARNING,
    Category,
    Check,
    CheckCounts,
    Effect,
    Expr,
    Field,
    Formula,
    Grid,
    Interpretation,
    KeyResult,
    Outcome,
    Plot,
    Reservation,
    Sheet,
    Standing,
    Table,
    Term,
    Verdict,
    YesNo,
    add,
    count,
    empty,
    entered,
    known,
    tally,
    total_over_runs,
    when,
)
from forms.shared.details import RunStatus
from forms.shared.method28.equations import M28
from forms.shared.method28.fuel import Fuel
from forms.shared.method28.heater import Heater
from forms.shared.method28.limit import RULE, Limit
from forms.shared.method28.probabilities import Probabilities
from forms.shared.method28.weighting import Categories, OwnAverage, OwnRule, SlowBurning, Weights
from forms.shared.run_log import RunLog
from forms.shared.stack_loss import StackLoss

_LEFT_OUT = M28.section("8.16")

INTERPRETATIONS = (
    Interpretation(
        "Method 28 §8.1.1, §12.3",
        "The probability of each run is interpolated in Table 28-1, and runs of equal burn rate share their weight. A "
        "burn rate of exactly 1.25 or 1.90 kg/hr is in the lower category. Category 4 needs a run at the maximum "
        "setting.",
    ),
    Interpretation(
        "Method 28 §8.13",
        "The burn ends the first time that the scale reads zero or less for 30 seconds. Sampling on past the next "
        "reading warns; past 10 minutes it fails a check, as does stopping with fuel left.",
    ),
    Interpretation(
        _LEFT_OUT,
        "A run is void, and left out of the average, if it fails a check that voids it or is left out for a recorded "
        "cause. Any other run that is left out counts against the two thirds of its category that must be used.",
    ),
)


def of_stack_loss(results: StackLoss) -> list[KeyResult]:
    return [KeyResult(results.efficiency), KeyResult(results.output), KeyResult(results.co_per_minute, analyte="CO")]


class _RunStanding(Table):
    def __init__(self, status: RunStatus, standing: Standing, fuel: Fuel, log: RunLog, emissions: Field) -> None:
        super().__init__("standing", "Standing of the run", per_run=True)
        left_out = ~status.included
        self.declared_void = YesNo("Void for a reason that no check sees", default=False, applies=left_out)
        self.declared_void.shown = self.declared_void.as_expr()
        self.caused = Check(
            "A run that is declared void has a cause", standing.excused, applies=left_out & self.declared_void,
            weight=WARNING, cite=_LEFT_OUT,
            says="The run is declared void, but no check voids it and no cause is recorded",
            consequence="Choose the cause, or let the run count. A high result is not a cause.",
        )  # fmt: skip
        void = standing.void | (left_out & status.has_cause)
        self.void = Formula("", "Void", "", void, cite=_LEFT_OUT, working=True)
        self.marked = Check(
            "A run that counts is not void", ~self.void, weight=WARNING, applies=status.included, cite=_LEFT_OUT,
            says="The run is void, and is left out of the average", working=True,
            consequence="Set “Counts in the results” to no, and give the reason.",
        )  # fmt: skip
        ranked = when(standing.used, fuel.rate, 0)
        self.ranked = Formula("BR_used", "Burn rate, if the run is used", "kg/hr", ranked, decimals=3, working=True)
        # Without its burn rate, a run that was made could be left out of any category unseen.
        was_made = known(log.minutes) | known(fuel.wet) | known(emissions)
        self.unplaced = Formula(
            "", "Left out with no cause, and has no burn rate", "",
            left_out & ~self.void & was_made & ~known(fuel.rate),
            cite=_LEFT_OUT, working=True,
        )  # fmt: skip
        self.validity = standing.released_validity()


def _copies(key: str, title: str, results: Mapping[str, Formula]) -> Table:
    """The runs side by side, for scripts."""
    table = Table(key, title, RUNS)
    for name, field in results.items():
        copy = Formula(
            field.symbol, field.label, field.unit, field, decimals=field.decimals, digits=field.digits, cite=field.cite,
            applies=True if field.applies is None else field.applies, retired=True,
        )  # fmt: skip
        table.add(name, copy)
    return table


def _lacks(weights: Weights, categories: Categories, slow: SlowBurning, unplaced: Expr) -> Category:
    """The first thing that a series lacks, for scripts."""
    words = {key: f"A run in Category {key}" for key in "1234"} | {
        "stand_ins": "Two runs in Category 2, one of them slow enough",
        "two_thirds": "Two thirds of a category's runs",
        "burn_rate": "The burn rate of a run that is left out",
        "rate": "The emission rate of a run",
        "nothing": "Nothing",
    }
    return Category(
        "The series still lacks",
        words,
        (~categories.filled.row("1") & slow.unreachable, "stand_ins"),
        *((~categories.filled.row(key), key) for key in "1234"),
        (tally(Outcome.FAIL, categories.enough) > 0, "two_thirds"),
        (unplaced > 0, "burn_rate"),
        (count(weights.used & ~weights.finished) > 0, "rate"),
        otherwise="nothing",
        retired=True,
    )


def _unmet(check: Check) -> Expr:
    return tally(check.unmet, check) + tally(Outcome.NOT_EVALUATED, check)


class Series:
    """`emissions` is a run's g/hr. A run that fails one of its `checks` that voids it is left out by itself.
    The checks `aside`, of the stack loss, bear on the verdict but take no run out of the average.

    `of_run` belongs on the last sheet of a run, and `sheets` after it. `columns` and `efficiency` are a run's results
    by the names under which scripts find them side by side.
    """

    def __init__(
        self,
        heater: Heater,
        status: RunStatus,
        log: RunLog,
        fuel: Fuel,
        limit: Limit,
        emissions: Formula,
        checks: Iterable[Check],
        *,
        columns: Mapping[str, Formula],
        aside: Sequence[Check] = (),
        efficiency: Mapping[str, Formula] | None = None,
        own_rule: OwnRule | None = None,
    ) -> None:
        by_28 = heater.by_method_28
        slow, table = SlowBurning(by_28), Probabilities(by_28)
        standing = Standing(
            [*checks, slow.shown], status, drops_void=True, may_leave_out=True, used_key="standing.used"
        )
        run = _RunStanding(status, standing, fuel, log, emissions)
        weights = Weights(fuel, standing.used, run.void, run.ranked, emissions, table)
        run.add("number", Formula("", "Its number in the series", "", weights.number, retired=True))
        self.of_run = Grid(run.title, standing.run, run)
        self.categories = categories = Categories(weights, slow)

        unplaced = total_over_runs(when(run.unplaced, 1, 0))
        lacking = {
            "unfilled": Reservation(
                "Categories that lack a run", _unmet(categories.filled), effect=Effect.SUSPENDS, applies=by_28,
                says="The series is not complete", lists=[categories.filled], cite=M28.section("8.1.1"),
            ),
            "thinned": Reservation(
                "Categories with too many runs left out", _unmet(categories.enough), effect=Effect.SUSPENDS,
                applies=by_28, says="Too many runs are left out", lists=[categories.enough], cite=_LEFT_OUT,
            ),
            "unplaced": Reservation(
                "Runs left out that have no burn rate", unplaced, effect=Effect.SUSPENDS, applies=by_28, cite=_LEFT_OUT,
                says="A run is left out with no cause and no burn rate, so two thirds of its category cannot be shown",
            ),
        }  # fmt: skip
        average, notes = weights.average, {"raised": limit.raised}
        tables: list[Grid | Table] = []
        if own_rule:
            own = OwnAverage(own_rule, standing.used, emissions)
            average, tables = when(by_28, average, own.average), [Grid(own.runs.title, own.runs, across=True), own]
            lacking |= _own_gaps(
                own, total_over_runs(when(known(emissions), 1, 0), ~standing.used & ~run.void), heater.by_own_categories
            )
            notes["own"] = Reservation(
                "The averaging is the laboratory's own", True, effect=Effect.NOTED, applies=heater.by_own_categories,
                says="The categories and weights are the laboratory's own entries, from {source}",
                shows={"source": own_rule.source},
            )  # fmt: skip

        result = Table("series", "Weighted average", applies=heater.has_average)
        complete = add(*(result.add(name, each).count for name, each in lacking.items())).equals(0)
        self.average = result.add(
            "average",
            Formula.of(
                "Weighted average emission rate", when(complete, average, empty("the series is not complete")),
                decimals=2, cite="",
            ),
        )  # fmt: skip
        counts = [CheckCounts("efficiency_checks", "Checks of the stack loss", aside, standing.used)] if aside else []
        verdict = Verdict(
            "verdict", "Verdict", standing, cite=RULE, subject="Particulate, weighted average", result=self.average,
            limit=limit.value, source=limit.source, applies=heater.has_average, conditions=limit.conditions,
            reservations=lacking | notes, of_run=emissions, rounding=limit.rounding,
            parts=[(True, each) for each in counts],
        )  # fmt: skip
        self.outcome = verdict.outcome
        self.results = [
            KeyResult(fuel.firing.category),
            KeyResult(fuel.rate),
            KeyResult(emissions, self.average, analyte="PM"),
        ]

        lacks_condition = when(known(self.average) & known(verdict.unshown), verdict.unshown > 0, False)
        unfinished = when(lacks_condition, "Incomplete", "The series is not complete")
        words = verdict.in_words(meets="Meets the limit", fails="Exceeds the limit", incomplete=unfinished)
        self.words = result.add("verdict", words)
        result.add("lacks", _lacks(weights, categories, slow, unplaced))
        whole = Check(
            "The series is complete", known(self.average), weight=WARNING, cite=RULE, consequence="", retired=True
        )
        result.add("complete", whole)
        so_far = when(count(weights.used) > 0, weights.average)
        result.add("so_far", Formula("", "Average of the runs used so far", "g/hr", so_far, decimals=2, retired=True))
        result.add("limit", Formula("E_lim", "Limit", "g/hr", limit.value, decimals=1, cite=RULE, retired=True))
        first = {"wet": fuel.wet, "moisture": fuel.moisture, "burn_rate": fuel.rate, "category": fuel.firing.category}
        runs = _copies("runs", "Runs", {"validity": run.validity, **first, **columns})
        runs.add("date", Formula("", "Date", "", status.date, as_date=True, retired=True))
        runs.add("used", Formula("", "Used in the average", "", standing.used, retired=True))
        given = when(entered(status.reason), status.reason, "No reason is given")
        reason = when(status.included, "A check that voids it failed", given)
        runs.add("reason", Formula("", "Why it is left out", "", reason, applies=~standing.used, retired=True))
        copies = Grid(runs.title, runs, _copies("runs_efficiency", "Efficiency", efficiency or {}), across=True)

        plot = Plot(
            "Emission rate against burn rate", "Particulate, g/hr", x=weights.rate, points=[weights.emissions],
            levels=[limit.value, self.average],
        )  # fmt: skip
        weighting = Grid(weights.title, weights, across=True)
        self.sheets = [
            Sheet(
                "summary", "Summary", verdict, result, slow, categories, weighting, *tables, standing, *counts, copies,
                plot,
                role="summary",
            ),
            Sheet("table_28_1", "Table 28-1", table, role="reference"),
        ]  # fmt: skip


def _own_gaps(own: OwnAverage, left_out: Expr, applies: Term) -> dict[str, Reservation]:
    return {
        "own_unfilled": Reservation(
            "The laboratory's categories that lack runs", _unmet(own.filled) + tally(Outcome.WARNING, own.placed),
            effect=Effect.SUSPENDS, says="The series is not complete", lists=[own.filled, own.placed], applies=applies,
        ),
        "own_left_out": Reservation(
            "Valid runs that are left out", left_out, effect=Effect.SUSPENDS, applies=applies,
            says="A valid run is left out with no recorded cause",
        ),
    }  # fmt: skip
