"""Evaluates an expression for all rows of one table at once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial, reduce
from typing import Any, Protocol

import numpy as np

from core.calc.filling import gap_rows
from core.inputs.state import JobState
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr
from core.model.fields import Field
from core.model.operators import NAN, Kind, Values, absent, flag
from core.model.rows import ONE_ROW, RUNS, FixedRows, Rows

_in_both = partial(np.intersect1d, assume_unique=True)
_ACCUMULATORS = {ops.ADD: np.add, ops.LESSER: np.minimum, ops.GREATER: np.maximum}


def blank(kind: Kind | None) -> Values:
    return None if kind is Kind.TEXT else NAN


def item(values: Values, row: int) -> Values:
    return values[row] if isinstance(values, np.ndarray) else values


def anywhere(flags: Values) -> bool:
    """As `np.any`, which is ten times as slow for one value or a short column."""
    return bool(np.count_nonzero(flags) if isinstance(flags, np.ndarray) else flags)


def everywhere(flags: Values) -> bool:
    return bool(np.count_nonzero(flags) == flags.size if isinstance(flags, np.ndarray) else flags)


def spread(flags: Values, length: int) -> Values:
    """A flag for each row, from one for all. It must not be changed."""
    return flags if isinstance(flags, np.ndarray) and flags.ndim else _same_flags(bool(flags), length)


@lru_cache(256)
def _same_flags(flag: bool, length: int) -> Values:
    return np.broadcast_to(flag, length)


@cache
def _matching_rows(own: FixedRows, other: FixedRows) -> tuple[Values, bool]:
    rows = np.array([other.index.get(key, -1) for key in own.keys])
    return rows, everywhere(rows >= 0)


def array_of(items: list[Values], kind: Kind | None) -> Values:
    if kind is Kind.TEXT:
        return np.array([None if absent(text) else text for text in items], object)
    return np.array(items, float)


class Columns(Protocol):
    """What an expression is evaluated against."""

    state: JobState

    def row_count(self, rows: Rows, run: str | None) -> int: ...
    def values(self, field: Field, run: str | None) -> Values: ...
    def applies(self, field: Field, run: str | None) -> Values: ...
    def as_entered(self, field: Field, run: str | None) -> Values: ...
    def filled(self, field: Field, run: str | None) -> Values: ...
    def below(self, field: Field, run: str | None) -> Values: ...
    def rows_holding(self, field: Field, run: str | None, key: Values) -> Values | None: ...
    def tally(self, check: Field, run: str | None, outcome: str) -> int: ...
    def outcome_flags(self, check: Field, run: str | None, outcome: str) -> Values: ...


class Scope:
    """The rows and the run that an expression stands in."""

    def __init__(self, calculation: Columns, rows: Rows, run: str | None) -> None:
        self.calculation = calculation
        self.rows = rows
        self.run = run

    @property
    def length(self) -> int:
        return self.calculation.row_count(self.rows, self.run)

    def evaluate(self, node: Expr) -> Values:
        """A single value if it is the same in every row, else an array."""
        return _EVALUATORS[type(node)](self, node)

    def in_run(self, run: str) -> Scope:
        return type(self)(self.calculation, self.rows, run)

    def run_for(self, field: Field, row: int = 0) -> str | None:
        """The run in which a formula in this row finds `field`."""
        if not field.per_run:
            return None
        return self.calculation.state.run_ids[row] if self.run is None else self.run

    def row_for(self, ref: nodes.Ref, row: int) -> int | None:
        """The row that a reference in this row points at, if there is one."""
        target = ref.field.rows
        if target is ONE_ROW:
            return 0
        if isinstance(target, FixedRows) and ref.row_key is not None:
            return target.index[ref.row_key]
        if target is self.rows:
            return row + ref.shift if 0 <= row + ref.shift < self.length else None
        if isinstance(target, FixedRows) and isinstance(self.rows, FixedRows):
            return target.index.get(self.rows.keys[row])
        return self.calculation.state.run_ids.index(self.run)

    def branch_for(self, node: nodes.ByRow, row: int) -> Expr:
        assert isinstance(self.rows, FixedRows)
        return node.branches.get(self.rows.keys[row], node.otherwise)

    def column(self, field: Field) -> Values:
        return self.calculation.values(field, self.run)

    def selection(self, node: nodes.Aggregate, row: int) -> Values | None:
        """Which rows a statistic covers, or None while a condition is open in any row."""
        rows = self._selected_rows(node, [item(self.evaluate(key), row) for _, key in node.conditions])
        if rows is None:
            return None
        selected = np.zeros(len(self.column(node.fields[0])), bool)
        selected[rows] = True
        return selected

    def _selected_rows(self, node: nodes.Aggregate, keys: Sequence[Values]) -> Values | None:
        found = []
        for (field, _), key in zip(node.conditions, keys, strict=True):
            if absent(key) or (rows := self.calculation.rows_holding(field, self.run, key)) is None:
                return None
            found.append(rows)
        return reduce(_in_both, found) if found else np.arange(len(self.column(node.fields[0])))

    def aligned(self, ref: nodes.Ref, read: Callable[[Field, str | None], Values], kind: Kind) -> Values:
        field = ref.field
        if self.run is None and field.per_run:
            row = self.row_for(ref, 0) or 0
            return array_of([item(read(field, run), row) for run in self.calculation.state.run_ids], kind)
        values = read(field, self.run)
        if field.rows is ONE_ROW:
            return values
        if field.rows is self.rows and ref.row_key is None:
            if ref.shift and len(values):
                return np.concatenate([[NAN], values[:-1]] if ref.shift < 0 else [values[1:], [NAN]])
            return values
        if ref.row_key is not None or field.rows is RUNS:
            return values[self.row_for(ref, 0)]
        assert isinstance(self.rows, FixedRows) and isinstance(field.rows, FixedRows)
        rows, are_all_there = _matching_rows(self.rows, field.rows)
        return (
            values[rows] if are_all_there else array_of([blank(kind) if row < 0 else values[row] for row in rows], kind)
        )

    def _ref(self, node: nodes.Ref) -> Values:
        read = self.calculation.as_entered if node.as_entered else self.calculation.values
        return self.aligned(node, read, node.field.kind)

    def _probe(self, node: nodes.Probe) -> Values:
        if node.question == "entered":
            return flag(self.aligned(node.ref, self.calculation.filled, Kind.FLAG) == 1, False)
        if node.question == "outcome":
            flags = partial(self.calculation.outcome_flags, outcome=node.outcome)
            return flag(self.aligned(node.ref, flags, Kind.FLAG) == 1, False)
        unknown = absent(self._ref(node.ref))
        if node.question == "known":
            return flag(np.logical_not(unknown), False)
        return flag(self.aligned(node.ref, self.calculation.below, Kind.FLAG) == 1, unknown)

    def _fixed(self, node: nodes.Fixed) -> Values:
        return node.value if isinstance(node.value, str) else np.float64(node.value)

    def _apply(self, node: nodes.Apply) -> Values:
        return node.operator.compute(*[self.evaluate(argument) for argument in node.arguments])

    def _compare(self, node: nodes.Compare) -> Values:
        left, right = self.evaluate(node.left), self.evaluate(node.right)
        if Kind.TEXT in (node.left.kind, node.right.kind):
            return flag(left == right, absent(left) | absent(right))
        difference = left - right
        return flag(node.relation.holds(difference), absent(difference))

    def _when(self, node: nodes.When) -> Values:
        condition = self.evaluate(node.condition)
        if isinstance(condition, np.ndarray):
            holds, fails = condition == 1, condition == 0
            then = self._branch(node, node.then) if anywhere(holds) else blank(node.kind)
            otherwise = self._branch(node, node.otherwise) if anywhere(fails) else blank(node.kind)
            if node.kind is Kind.TEXT:
                then, otherwise = np.array(then, object), np.array(otherwise, object)
            return np.where(holds, then, np.where(fails, otherwise, blank(node.kind)))
        if condition != condition:
            return blank(node.kind)
        return self._branch(node, node.then if condition else node.otherwise)

    def _branch(self, parent: Expr, branch: Expr) -> Values:
        return blank(parent.kind) if branch.kind is None else self.evaluate(branch)

    def _by_row(self, node: nodes.ByRow) -> Values:
        values = {branch: self.evaluate(branch) for branch in node.children}
        return array_of([item(values[self.branch_for(node, row)], row) for row in range(self.length)], node.kind)

    def _aggregate(self, node: nodes.Aggregate) -> Values:
        keys = [self.evaluate(key) for _, key in node.conditions]
        if not any(isinstance(key, np.ndarray) for key in keys):
            return self._statistic(node, keys)
        by_row = list(zip(*(k.tolist() if isinstance(k, np.ndarray) else [k] * self.length for k in keys), strict=True))
        found = {its_keys: self._statistic(node, its_keys) for its_keys in set(by_row)}
        return np.array([found[its_keys] for its_keys in by_row])

    def _statistic(self, node: nodes.Aggregate, keys: Sequence[Values]) -> Values:
        selected = self._selected_rows(node, keys)
        if selected is None:
            return NAN
        if node.weights is not None and node.column is not None:
            selected = selected[self.column(node.weights)[selected] != 0]
            weights = self.column(node.weights)[selected]
            return ops.finite(np.sum(self.column(node.column)[selected] * weights) / np.sum(weights))
        values = selected + 1 if node.column is None else self.column(node.column)[selected]
        return np.float64(node.statistic.compute(values)) if len(values) >= node.statistic.fewest_rows else NAN

    def gap_rows(self, node: nodes.ReadingGap) -> tuple[int, int] | None:
        times = self.column(node.times)
        selected = np.broadcast_to(self.calculation.applies(node.column, self.run) == 1, len(times))
        if node.where is not None:
            selected = selected & (self.column(node.where) == 1)
        return gap_rows(self.calculation.filled(node.column, self.run), times, selected, node.which)

    def _reading_gap(self, node: nodes.ReadingGap) -> Values:
        rows, times = self.gap_rows(node), self.column(node.times)
        return NAN if rows is None else times[rows[1]] - times[rows[0]]

    def _running(self, node: nodes.Running) -> Values:
        return _ACCUMULATORS[node.operator].accumulate(np.broadcast_to(self.evaluate(node.term), self.length))

    def _at(self, node: nodes.At) -> Values:
        column, number = self.column(node.column), np.floor(self.evaluate(node.number))
        inside = (number >= 1) & (number <= len(column))
        if not isinstance(number, np.ndarray):
            return column[int(number) - 1] if inside else blank(node.kind)
        return np.concatenate([[blank(node.kind)], column])[np.where(inside, number, 0).astype(np.intp)]

    def _position(self, node: nodes.Position) -> Values:
        column, keys = self.column(node.column), self.evaluate(node.key)
        if node.exact:
            first = dict(zip(column[::-1].tolist(), range(len(column), 0, -1), strict=True))
            first.pop(None, None)
            if isinstance(keys, np.ndarray):
                return np.array([first.get(key, NAN) for key in keys.tolist()], float)
            return np.float64(first.get(keys, NAN))
        rows = np.flatnonzero(~np.isnan(column))
        if (np.diff(column[rows]) < 0).any():
            return keys * NAN
        numbers = np.concatenate([[NAN], rows + 1])
        return numbers[np.searchsorted(column[rows], keys + ops.NOISE, "right")] + keys * 0

    def _tally(self, node: nodes.Tally) -> Values:
        return np.float64(sum(self.calculation.tally(check, self.run, node.outcome) for check in node.checks))

    def _row_label(self, node: nodes.RowLabel) -> Values:
        state = self.calculation.state
        if isinstance(self.rows, FixedRows):
            return np.array(list(self.rows.labels.values()), object)
        return np.array([run.name for run in state.runs], object) if self.run is None else state.run_name(self.run)

    def _over_runs(self, node: nodes.OverRuns) -> Values:
        return self.evaluate(node.spelled_out(self.calculation.state.run_ids))


_EVALUATORS: dict[type[Expr], Callable[[Scope, Any], Values]] = {
    nodes.Fixed: Scope._fixed,
    nodes.Word: Scope._fixed,
    **dict.fromkeys(nodes.Marked.__subclasses__(), lambda scope, node: scope.evaluate(node.term)),
    nodes.ReadingGap: Scope._reading_gap,
    nodes.Empty: lambda scope, node: NAN,
    nodes.Ref: Scope._ref,
    nodes.Probe: Scope._probe,
    nodes.Apply: Scope._apply,
    nodes.Compare: Scope._compare,
    nodes.When: Scope._when,
    nodes.ByRow: Scope._by_row,
    nodes.Aggregate: Scope._aggregate,
    nodes.Running: Scope._running,
    nodes.At: Scope._at,
    nodes.Position: Scope._position,
    nodes.Tally: Scope._tally,
    nodes.RowCount: lambda scope, node: np.float64(len(scope.column(node.column))),
    nodes.RowNumber: lambda scope, node: NAN if scope.rows is ONE_ROW else np.arange(1.0, scope.length + 1),
    nodes.RowLabel: Scope._row_label,
    nodes.InRun: lambda scope, node: scope.in_run(node.run).evaluate(node.term),
    nodes.OverRuns: Scope._over_runs,
}
