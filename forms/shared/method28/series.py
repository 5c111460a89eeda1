"""A series of wood heater runs: which of them count, their weighted average, and the verdict."""

from collections.abc import Mapping, Sequence

from core.declare import (
    RUNS,
    Check,
    Constant,
    Field,
    FixedRows,
    Formula,
    Grid,
    Interpretation,
    Outcome,
    Plot,
    Sheet,
    Table,
    Term,
    YesNo,
    count,
    empty,
    entered,
    first_of,
    known,
    lookup,
    minimum,
    row_number,
    tally,
    total,
    total_over_runs,
    when,
)
from forms.shared.details import RunStatus
from forms.shared.method28.fuel import M28, Fuel, Heater
from forms.shared.method28.limit import Limit
from forms.shared.method28.probabilities import Probabilities
from forms.shared.validity import validity, validity_formula

_CITE = M28.name
_CATEGORIES = {"1": "1: below 0.80 kg/hr", "2": "2: 0.80 to 1.25", "3": "3: above 1.25, to 1.90", "4": "4: the maximum"}
_MEETS, _EXCEEDS, _INCOMPLETE = "Meets the limit", "Exceeds the limit", "The series is not complete"
_MEETS_WITH_FAILURES, _MEETS_SO_FAR = f"{_MEETS}, with failed checks", f"{_MEETS}, with checks still open"
_VERDICTS = {
    _MEETS: Outcome.PASS,
    _MEETS_WITH_FAILURES: Outcome.WARNING,
    _MEETS_SO_FAR: Outcome.NOT_EVALUATED,
    _EXCEEDS: Outcome.FAIL,
    _INCOMPLETE: Outcome.WARNING,
}


class Standing(Table):
    def __init__(self, status: RunStatus, fuel: Fuel, voiding: Sequence[Check], checks: Sequence[Check]) -> None:
        super().__init__("standing", "Standing of the run", per_run=True)
        voiding = [*voiding, fuel.firing.balanced]
        own = [field for table in (fuel, fuel.firing) for field in table.fields if isinstance(field, Check)]
        self.validity = validity_formula("The run is", validity(voiding, list(dict.fromkeys([*checks, *own]))), _CITE)
        self.declared_void = YesNo(
            "Void for a reason that no check sees", default=False, applies=~status.included,
            note="A void run does not count against the two thirds of a category's runs that must be used.",
        )  # fmt: skip
        void = (tally(Outcome.FAIL, *voiding) > 0) | when(status.included, False, self.declared_void)
        self.void = Formula("", "Void", "", void, cite=_CITE)
        self.used = Formula("", "Used in the average", "", status.included & ~self.void, cite=_CITE)
        self.marked = Check(
            "A run that counts is not void", ~self.void, warning=True, applies=status.included, cite=_CITE,
            consequence="It is left out of the average: set “Counts in the results” to no, and give the reason.",
        )  # fmt: skip


def _repeat(table: Table, results: Mapping[str, Formula]) -> None:
    for name, field in results.items():
        copy = Formula(
            field.symbol, field.label, field.unit, field, decimals=field.decimals, digits=field.digits,
            cite=field.cite, applies=True if field.applies is None else field.applies,
        )  # fmt: skip
        table.add(name, copy)


class Runs(Table):
    """`columns` are the results of a run that the summary repeats, by the name that each is stored under."""

    def __init__(self, status: RunStatus, fuel: Fuel, standing: Standing, columns: Mapping[str, Formula]) -> None:
        super().__init__("runs", "Runs", RUNS)
        self.date = Formula("", "Date", "", status.date, as_date=True)
        self.validity = validity_formula("The run is", standing.validity, _CITE)
        self.used = Formula("", "Used in the average", "", standing.used, cite=_CITE)
        given = when(entered(status.reason), status.reason, "No reason is given")
        reason = when(status.included, "A check that voids it failed", given)
        self.reason = Formula("", "Why it is left out", "", reason, applies=~standing.used, cite=_CITE)
        first = {"wet": fuel.wet, "moisture": fuel.moisture, "burn_rate": fuel.rate, "category": fuel.firing.category}
        _repeat(self, {**first, **columns})


class Weights(Table):
    def __init__(self, fuel: Fuel, standing: Standing, emissions: Field, table: Probabilities, applies: Term) -> None:
        super().__init__("weights", "Weighting", RUNS, applies=applies)
        used = standing.used

        def step(symbol: str, label: str, unit: str, rule: Term, decimals: int | None = None) -> Formula:
            return Formula(symbol, label, unit, rule, decimals=decimals, applies=used, cite=_CITE)

        self.number = Formula("", "Run number", "", row_number(), cite=_CITE)
        self.used = Formula("", "Used", "", used, cite=_CITE)
        self.rate = step("BR_i", "Burn rate", "kg/hr", fuel.rate, 3)
        self.emissions = step("E_i", "Emission rate", "g/hr", emissions, 3)
        self.finished = Formula("", "Has its emission rate", "", known(emissions), cite=_CITE)
        # Inside total_over_runs(), a run's value is the other run's and a column here is this row's.
        its_number = standing.add("number", Formula("", "Its number in the series", "", self.number, applies=applies))
        slower = (fuel.rate < self.rate) | (fuel.rate.equals(self.rate) & (its_number < self.number))
        rank = when(used, 1 + total_over_runs(when(slower, 1, 0), used), 0)
        self.rank = Formula("i", "Place by burn rate", "", rank, cite=_CITE, note="0 for a run that is not used.")
        self.row = step("", "Row of Table 28-1", "", table.row_at_or_below(self.rate))
        self.share = step("P_i", "Cumulative probability", "", table.interpolated(self.rate, self.row), 4)
        before = when(self.rank > 1, lookup(self.share, self.rank, self.rank - 1), 0)
        self.before = step("P_i−1", "That of the next slower run", "", before, 4)
        after = when(self.rank < count(self.used), lookup(self.share, self.rank, self.rank + 1), 1)
        self.after = step("P_i+1", "That of the next faster run", "", after, 4)
        self.weight = Formula(
            "K_i", "Weight of a run in the average", "", self.after - self.before, decimals=4, applies=used, cite=_CITE,
            unconfirmed=True,
        )  # fmt: skip
        self.weighted = step("KE_i", "Weighted emission rate", "g/hr", self.weight * self.emissions, 4)
        # A run that is left out unfinished has no category, and must not hold up the count.
        category = fuel.firing.category
        counted = first_of((used, category), (standing.void, 0), (known(category), category), otherwise=0)
        self.category = Formula("", "Category, of a valid run", "", counted, cite=_CITE, note="0 for any other.")


class Categories(Table):
    def __init__(self, weights: Weights, applies: Term) -> None:
        super().__init__("categories", "Burn rate categories", FixedRows("Category", _CATEGORIES), applies=applies)
        inside = weights.category.equals(row_number())
        self.valid = Formula("", "Valid runs", "", count(inside), cite=_CITE)
        self.used = Formula("", "Runs used", "", count(inside & weights.used), cite=_CITE)
        self.enough = Check(
            "At least two thirds of the valid runs are used",
            3 * self.used >= 2 * self.valid,
            applies=self.valid > 0,
            heading="Two thirds used",
            cite=_CITE,
            consequence="Use more of this category's runs, or make another.",
        )


class Result(Table):
    def __init__(self, runs: Runs, weights: Weights, categories: Categories, limit: Limit, applies: Term) -> None:
        super().__init__("series", "Weighted average", applies=applies)
        self.unreachable = YesNo("The heater cannot burn as slowly as Category 1", default=False, cite=_CITE)
        self.slow = Constant(
            "", "One of two Category 2 runs then burns at most", "kg/hr", 1.00, applies=self.unreachable, cite=_CITE,
            unconfirmed=True,
        )  # fmt: skip
        used = {key: categories.used.row(key) for key in _CATEGORIES}
        stand_ins = when(used["2"] >= 2, minimum(weights.rate, where=weights.used) <= self.slow, False)
        lacks = first_of(
            (when(used["1"] > 0, False, ~self.unreachable), "A run in Category 1"),
            (when(used["1"] > 0, False, ~stand_ins), "Two runs in Category 2, one of them slow enough"),
            *((used[key].equals(0), f"A run in Category {key}") for key in "234"),
            (tally(Outcome.FAIL, categories.enough) > 0, "Two thirds of a category's runs"),
            (count(weights.used & ~weights.finished) > 0, "The emission rate of a run"),
            otherwise="Nothing",
        )
        self.lacks = Formula("", "The series still lacks", "", lacks, cite=_CITE)
        self.complete = Check(
            "The series is complete", self.lacks.equals("Nothing"), warning=True, cite=_CITE,
            consequence="It gives no certification figure yet.",
        )  # fmt: skip
        average = total(weights.weighted, where=weights.used) / total(weights.weight, where=weights.used)
        self.so_far = Formula(
            "", "Weighted average of the runs used so far", "g/hr",
            when(count(weights.used) > 0, average, empty("no run is used")), decimals=2, cite=_CITE,
        )  # fmt: skip
        self.average = Formula(
            "E_w", "Weighted average emission rate", "g/hr",
            when(self.complete, self.so_far, empty("the series is not complete")), decimals=2, cite=_CITE,
        )  # fmt: skip
        self.limit = Formula("E_lim", "Limit", "g/hr", limit.value, decimals=1, heading="Limit", cite=limit.value.cite)
        meets = first_of(
            (count(runs.used & runs.validity.equals("Deviates")) > 0, _MEETS_WITH_FAILURES),
            (count(runs.used & runs.validity.equals("Not all checked")) > 0, _MEETS_SO_FAR),
            otherwise=_MEETS,
        )
        self.verdict = Formula(
            "", "Verdict", "", when(self.complete, when(self.average <= self.limit, meets, _EXCEEDS), _INCOMPLETE),
            verdicts=_VERDICTS, cite=limit.value.cite,
        )  # fmt: skip

    @property
    def grid(self) -> Grid:
        first = [self.verdict, self.average, self.limit]
        return Grid(self.title, *first, *(field for field in self.fields if field not in first))


class Series:
    """`emissions` is a run's g/hr. A run that fails one of the `voiding` checks is left out by itself.

    `standing` belongs on the last sheet of a run, and `sheets` after it.
    """

    interpretations = (
        Interpretation(
            "Method 28",
            "The method was not at hand: its weighted average and Table 28-1 are unconfirmed. P is interpolated in the "
            "table. A burn rate of exactly 1.25 or 1.90 kg/hr is in the lower category. Nothing is rounded before it "
            "is held against a category or the limit.",
        ),
        Interpretation(
            "Runs left out",
            "A run that fails a check which voids it is left out of the weighted average, whatever is entered under "
            "“Counts in the results”. A series that lacks a category gives no certification figure. A passing "
            "verdict says so if a run that is used has any other check failed or still open.",
        ),
    )

    def __init__(
        self,
        heater: Heater,
        status: RunStatus,
        fuel: Fuel,
        limit: Limit,
        emissions: Field,
        *,
        voiding: Sequence[Check],
        checks: Sequence[Check],
        columns: Mapping[str, Formula],
        efficiency: Mapping[str, Formula] | None = None,
    ) -> None:
        weighted = heater.by_method_28
        self.standing = Standing(status, fuel, voiding, checks)
        self.runs = Runs(status, fuel, self.standing, columns)
        grids = [Grid("Runs", self.runs, across=True)]
        self.efficiency = Table("runs_efficiency", "Efficiency, heat output and CO", RUNS)
        if efficiency:
            _repeat(self.efficiency, efficiency)
            grids.append(Grid(self.efficiency.title, self.efficiency, across=True))
        table = Probabilities(weighted)
        weights = Weights(fuel, self.standing, emissions, table, weighted)
        self.categories = Categories(weights, weighted)
        self.result = Result(self.runs, weights, self.categories, limit, weighted)
        plot = Plot(
            "Emission rate against burn rate", "Particulate, g/hr", x=weights.rate, points=[weights.emissions],
            levels=[self.result.limit, self.result.average],
        )  # fmt: skip
        self.sheets = [
            Sheet("weighting", "Weighting", Grid(weights.title, weights, across=True)),
            Sheet("summary", "Summary", self.result.grid, *grids, self.categories, plot, role="summary"),
            Sheet("table_28_1", "Table 28-1", table, role="reference"),
        ]
