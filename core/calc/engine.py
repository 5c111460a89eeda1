"""The values of a job. Each column is calculated when first asked for, and again only after what it uses changed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from core.calc.deviations import Deviation, read_deviations
from core.calc.filling import filled_in
from core.calc.inputs import InputColumn, read_column
from core.calc.scope import Scope, anywhere, blank, everywhere, item
from core.inputs.state import Cell, JobState, Slot
from core.model import expr as nodes
from core.model.expr import Expr
from core.model.fields import Calculated, Check, Entry, Field, Input, Outcome, Reading
from core.model.form import Form
from core.model.operators import YES, Kind, Values, absent, finite
from core.model.rows import ONE_ROW, RUNS, FixedRows, OpenRows, Rows

Derived = TypeVar("Derived")
Value = float | str | bool | None
# What the parts of formulas come to is kept for tables of up to so many rows. For longer ones it would fill the memory.
_LONGEST_REMEMBERED = 2000
_PARTS_OF_A_LONG_TABLE = 100


class _Result:
    """`version` stays for as long as the values do. `sources` are the row count and the versions that were used."""

    __slots__ = ("derived", "entered", "sources", "values", "version")

    def __init__(self, values: Values, entered: InputColumn | None) -> None:
        self.values = values
        self.entered = entered
        self.derived: dict[object, Any] = {}
        self.version = object()
        self.sources: list[object] = []


class Calculation:
    """Wherever a `run` is asked for, a field of the job ignores it."""

    def __init__(self, form: Form, state: JobState) -> None:
        self.form = form
        self.state = state
        self._results: dict[Slot, _Result] = {}
        self._doubted: dict[Slot, _Result] = {}  # downstream of an edit, but perhaps not moved by it
        self._row_counts: dict[tuple[Rows, str | None], int] = {}
        self._deviations: tuple[Deviation, ...] | None = None
        self._scopes: dict[tuple[Rows, str | None], RememberingScope] = {}

    def what_if(self, state: JobState, waived: Sequence[tuple[Check, str]] = ()) -> Calculation:
        """The values of another state, as if deviations covered the `waived` checks, from as many of these as hold."""
        twin = Calculation(self.form, self.state)
        twin._row_counts = dict(self._row_counts)
        for slot, result in self._results.items():
            twin._results[slot] = copy(result)
            twin._results[slot].derived = {}
        twin.move_to(state)
        twin._deviations = (*twin.deviations, *(Deviation(-1, check, (run,), None, "") for check, run in waived))
        twin._doubt(list(waived), list(waived))
        return twin

    def move_to(self, state: JobState) -> None:
        """Follow an edit, forgetting only what it touches."""
        old, self.state = self.state, state
        edited = list(state.changed_slots(old))
        self._scopes.clear()
        # A deviation can reach any tally, and no rule names it.
        if (old.runs, old.unit_system, old.checked) != (state.runs, state.unit_system, state.checked) or any(
            field.table is self.form.deviations for field, _ in edited
        ):
            self._deviations = None
            self._results.clear()
            self._doubted.clear()
            self._row_counts.clear()
            return
        stale = edited.copy()
        for rows, run in {(field.rows, run) for field, run in stale}:
            before = self._row_counts.pop((rows, run), None)
            if before is not None and before != self.row_count(rows, run):
                stale += [slot for slot in self._results if slot[0].rows is rows and run in (None, slot[1])]
        self._doubt(stale, edited)

    def _doubt(self, stale: list[Slot], edited: list[Slot]) -> None:
        self._scopes.clear()
        while stale:
            field, run = slot = stale.pop()
            if slot in self._results:
                self._doubted[slot] = self._results.pop(slot)
                for user in self.form.users[field]:
                    if not user.per_run or run is not None:
                        stale.append((user, run if user.per_run else None))
                    else:
                        stale += [(user, each) for each in self.state.run_ids]
        for slot in edited:
            self._doubted.pop(slot, None)

    def keep_only_values(self) -> None:
        """Frees the memory of all that was derived from them."""
        self._scopes.clear()
        for result in self._results.values():
            result.derived = {}

    def runs_of(self, field: Field, run: str | None = None) -> Sequence[str | None]:
        """The copies of `field` that matter to one run or, given none, to the job."""
        if not field.per_run:
            return (None,)
        return self.state.run_ids if run is None else (run,)

    def slots(self) -> Iterator[Slot]:
        return ((field, run) for field in self.form.fields.values() for run in self.runs_of(field))

    def calculate_all(self) -> None:
        for field, run in self.slots():
            self._result(field, run)

    def row_count(self, rows: Rows, run: str | None) -> int:
        if isinstance(rows, OpenRows):
            run = run if rows.per_run else None
            if (rows, run) not in self._row_counts:
                lengths = (len(self.state.column(field, run)) for field in self.form.entries_on[rows])
                self._row_counts[rows, run] = max(rows.at_least, max(lengths, default=0))
            return self._row_counts[rows, run]
        if isinstance(rows, FixedRows):
            return len(rows.keys)
        return len(self.state.runs) if rows is RUNS else 1

    def values(self, field: Field, run: str | None) -> Values:
        """A single value for a one-row table, else an array that must not be changed."""
        return (self._results.get((field, run if field.per_run else None)) or self._result(field, run)).values

    def value(self, cell: Cell) -> Value:
        """In the equation's unit, as a plain Python value. None also beyond the last row."""
        values = self.values(cell.field, cell.run)
        if isinstance(values, np.ndarray) and cell.row >= len(values):
            return None
        found = item(values, cell.row)
        if absent(found):
            return None
        kind = cell.field.kind
        return float(found) if kind is Kind.NUMBER else bool(found) if kind is Kind.FLAG else str(found)

    def input_column(self, field: Field, run: str | None) -> InputColumn:
        entered = self._result(field, run).entered
        assert entered is not None, f"{field.key} is not an input"
        return entered

    def as_entered(self, field: Field, run: str | None) -> Values:
        return _fitted(field, self.input_column(field, run).as_entered)

    def filled(self, field: Field, run: str | None) -> Values:
        return _fitted(field, self.input_column(field, run).filled)

    def below(self, field: Field, run: str | None) -> Values:
        return _fitted(field, self.input_column(field, run).below)

    def derived(
        self, field: Field, run: str | None, derive: Callable[[Calculation, Field, str | None], Derived]
    ) -> Derived:
        """What `derive` makes of a column, kept for as long as the column's values are."""
        cache = (self._results.get((field, run if field.per_run else None)) or self._result(field, run)).derived
        if derive not in cache:
            cache[derive] = derive(self, field, run if field.per_run else None)
        found: Derived = cache[derive]
        return found

    def scope(self, field: Field, run: str | None) -> RememberingScope:
        return self.scope_of(field.rows, run if field.per_run else None)

    def scope_of(self, rows: Rows, run: str | None) -> RememberingScope:
        """It holds until the next edit."""
        scope = self._scopes.get((rows, run))
        if scope is None:
            scope = RememberingScope(self, rows, run)
            if not scope.is_long:
                self._scopes[rows, run] = scope
        return scope

    def rows_holding(self, field: Field, run: str | None, key: Values) -> Values | None:
        """The rows of a column that hold `key`, or None while any of its rows is empty."""
        found = self.derived(field, run, _rows_by_key)
        if found is not None and key not in found:
            found[key] = np.flatnonzero(self.values(field, run) == key)
        return None if found is None else found[key]

    def applies(self, field: Field, run: str | None) -> Values:
        """A flag for the column or for each row; NaN while the condition cannot be told."""
        return YES if field.applies is None else self.derived(field, run, _applies)

    def error_rows(self, field: Field, run: str | None) -> frozenset[int]:
        """The rows in which this very formula fails, as by dividing by zero. Those that use them are empty."""
        can_fail = isinstance(field, Calculated) and field.may_fault
        return self.derived(field, run, _error_rows) if can_fail else frozenset()

    def outcome(self, cell: Cell) -> Outcome | None:
        """A check's outcome, or None where it does not apply."""
        assert isinstance(cell.field, Check)
        passed = self.value(cell)
        if passed is not None:
            return Outcome.PASS if passed else self.unmet(cell)
        inside = cell.row < self.row_count(cell.field.rows, cell.run)
        return Outcome.NOT_EVALUATED if inside and item(self.applies(cell.field, cell.run), cell.row) != 0 else None

    @property
    def deviations(self) -> tuple[Deviation, ...]:
        if self._deviations is None:
            length = self.row_count(self.form.deviations.rows, None)
            self._deviations = tuple(read_deviations(self.form, self.state, length, self.value)) if length else ()
        return self._deviations

    def deviation_for(self, cell: Cell) -> Deviation | None:
        return next((deviation for deviation in self.deviations if deviation.covers(cell)), None)

    def unmet(self, cell: Cell) -> Outcome:
        """The outcome that a check's cell has if its condition is false."""
        assert isinstance(cell.field, Check)
        return Outcome.COVERED if self.deviation_for(cell) else cell.field.unmet

    def outcome_flags(self, check: Field, run: str | None, outcome: str) -> Values:
        """Whether it has this outcome: one flag, or one for each row."""
        assert isinstance(check, Check)
        values = self.values(check, run)
        if outcome == Outcome.PASS.value:
            return values == 1
        covered = np.zeros(np.size(values), bool)
        for deviation in self.deviations:
            if deviation.check is check:
                covered |= [deviation.covers(Cell(check, run, row)) for row in range(len(covered))]
        if outcome == Outcome.COVERED.value:
            return (values == 0) & _fitted(check, covered)
        flags = (values == 0) & ~_fitted(check, covered) & (outcome == check.unmet.value)
        if outcome == Outcome.NOT_EVALUATED.value:
            return flags | absent(values) & (self.applies(check, run) != 0)
        return flags

    def rows_with(self, check: Field, run: str | None, outcome: str) -> list[int]:
        rows: list[int] = np.flatnonzero(self.outcome_flags(check, run, outcome)).tolist()
        return rows

    def tally(self, check: Field, run: str | None, outcome: str) -> int:
        return self.derived(check, run, _tallies).get(outcome, 0)

    def tallies(self, check: Field, run: str | None) -> Mapping[str, int]:
        """How many rows have each outcome that occurs."""
        return self.derived(check, run, _tallies)

    def _result(self, field: Field, run: str | None) -> _Result:
        slot = (field, run if field.per_run else None)
        result = self._results.get(slot)
        if result is None:
            with np.errstate(all="ignore"):
                result = self._calculate(*slot)
        return result

    def _calculate(self, field: Field, run: str | None) -> _Result:
        if field.per_run and run not in self.state.run_ids:
            raise KeyError(f"{field.key} belongs to a run, and {run!r} is none")
        # Everything used comes first, taken branch or not: `move_to` relies on that to know where to stop.
        length = self.row_count(field.rows, run)
        sources: list[object] = [length]
        for used in field.uses:
            for its_run in self.runs_of(used, run):
                sources.append((self._results.get((used, its_run)) or self._calculate(used, its_run)).version)
        before = self._doubted.pop((field, run), None)
        if before is not None and before.sources == sources:
            result = before
            # Whatever else was derived may have looked further back than the column's own sources.
            result.derived = {how: found for how, found in before.derived.items() if how in _FROM_SOURCES}
        elif isinstance(field, Entry):
            beside = field.limits if isinstance(field, Reading) else ()
            limits = {limit: Scope(self, field.rows, run).evaluate(limit.as_expr()) for limit in beside}
            entered = read_column(field, self.state.column(field, run), self.state.unit(field, run), length, limits)
            if isinstance(field, Input) and field.along:
                times = self.values(field.along, run)
                entered = replace(
                    entered,
                    values=filled_in(entered.values, entered.filled, times),
                    as_entered=filled_in(entered.as_entered, entered.filled, times),
                )
            result = _Result(_fitted(field, entered.values), entered)
        else:
            assert isinstance(field, Calculated)
            values = Scope(self, field.rows, run).evaluate(field.expression)
            if field.kind is not Kind.TEXT:
                values = finite(values)
            if field.rows is not ONE_ROW and not isinstance(values, np.ndarray):
                single = blank(field.kind) if absent(values) else values
                values = np.full(length, single, object if field.kind is Kind.TEXT else float)
            result = _Result(values, None)
            # An empty check may have gone from not applying to not evaluated, which a tally must hear of.
            if before and _same(before.values, values) and not (isinstance(field, Check) and anywhere(absent(values))):
                result.version = before.version
        result.sources = sources
        self._results[field, run] = result
        return result


class RememberingScope(Scope):
    """For explaining a cell, which asks for the same parts of a formula many times."""

    calculation: Calculation

    def __init__(self, calculation: Calculation, rows: Rows, run: str | None) -> None:
        super().__init__(calculation, rows, run)
        self._seen: dict[Expr, Values] = {}
        self._assumed: dict[Expr, Values] = {}
        self._is_evaluating = False
        self.is_long = self.length > _LONGEST_REMEMBERED
        self.live: dict[Expr, Values] = {}  # kept for `Setup`, which says what the data can change

    def evaluate(self, node: Expr) -> Values:
        if node in self._seen:
            return self._seen[node]
        if self._is_evaluating or type(node) is nodes.Ref:
            found = self._seen[node] = Scope.evaluate(self, node)
            return found
        if self.is_long and len(self._seen) > _PARTS_OF_A_LONG_TABLE:
            self._seen = dict(self._assumed)
            self.live.clear()
        self._is_evaluating = True
        try:
            with np.errstate(all="ignore"):
                return self.evaluate(node)
        finally:
            self._is_evaluating = False

    def in_run(self, run: str) -> RememberingScope:
        return self.calculation.scope_of(self.rows, run)

    def assume(self, node: Expr, values: Values) -> None:
        self._seen[node] = self._assumed[node] = values

    def value(self, node: Expr, row: int) -> Values:
        return item(self.evaluate(node), row)

    def gaps(self, node: Expr) -> Values:
        """Where a value that the expression needs is absent. No result without a gap is an error."""
        match node:
            case nodes.When(condition, then, otherwise):
                test, found = self.evaluate(condition), self.gaps(condition)
                for branch, taken in ((then, test == 1), (otherwise, test == 0)):
                    found = found | taken & self.gaps(branch) if anywhere(taken) else found
                return found
            case nodes.Apply() | nodes.Compare() | nodes.Marked():
                found = np.False_
                for child in node.children:
                    found = found | self.gaps(child)
                return found
            case nodes.ByRow():
                return np.array([item(self.gaps(self.branch_for(node, row)), row) for row in range(self.length)])
            case nodes.Running():
                return self.gaps(node.term) | np.concatenate([[False], absent(self.evaluate(node))])[:-1]
            case nodes.InRun():
                return self.in_run(node.run).gaps(node.term)
            case nodes.OverRuns():
                return self.gaps(node.spelled_out(self.calculation.state.run_ids))
        return np.logical_or(absent(self.evaluate(node)), False)


def _same(one: Values, other: Values) -> bool:
    one, other = np.asarray(one), np.asarray(other)
    return bool(one.tolist() == other.tolist()) if one.dtype == object else one.tobytes() == other.tobytes()


def _fitted(field: Field, column: Values) -> Values:
    return column[0] if field.rows is ONE_ROW else column


def _applies(calculation: Calculation, field: Field, run: str | None) -> Values:
    assert field.applies is not None
    return calculation.scope(field, run).evaluate(field.applies)


def _rows_by_key(calculation: Calculation, field: Field, run: str | None) -> dict[Values, Values] | None:
    return None if anywhere(absent(calculation.values(field, run))) else {}


def _error_rows(calculation: Calculation, field: Field, run: str | None) -> frozenset[int]:
    assert isinstance(field, Calculated)
    empty = absent(calculation.values(field, run))
    if not anywhere(empty) or not anywhere(empty & (calculation.applies(field, run) != 0)):
        return frozenset()
    return frozenset(np.flatnonzero(empty & ~calculation.scope(field, run).gaps(field.expression)).tolist())


def _tallies(calculation: Calculation, check: Field, run: str | None) -> dict[str, int]:
    assert isinstance(check, Check)
    values = calculation.values(check, run)
    if np.size(values) and everywhere(values == 1):
        return {Outcome.PASS.value: int(np.size(values))}
    possible = {Outcome.PASS.value, check.unmet.value, Outcome.NOT_EVALUATED.value, Outcome.COVERED.value}
    counts = {each: int(np.count_nonzero(calculation.outcome_flags(check, run, each))) for each in possible}
    return {each: count for each, count in counts.items() if count}


_FROM_SOURCES = (_applies, _rows_by_key, _error_rows, _tallies)
