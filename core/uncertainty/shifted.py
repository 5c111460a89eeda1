"""A job's results with some inputs shifted a little, while every decision stays as it fell."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from core.calc.engine import Calculation, RememberingScope
from core.calc.scope import Scope, anywhere, everywhere
from core.inputs.state import Slot
from core.model import expr as nodes
from core.model.expr import Expr
from core.model.fields import Calculated, Field
from core.model.operators import Kind, Values, absent, finite
from core.model.rows import ONE_ROW, Rows


def varies(item: Field | Expr) -> bool:
    """Flags, texts and whole numbers are decisions: a branch, a phase's last row, a count. They move in steps."""
    return item.kind is Kind.NUMBER and not item.whole


def reach(start: Iterable[Field], neighbours: Callable[[Field], Iterable[Field]]) -> set[Field]:
    """These fields and all that a smooth change connects them with."""
    found, pending = set(), list(start)
    while pending:
        field = pending.pop()
        if field not in found and varies(field):
            found.add(field)
            pending.extend(neighbours(field))
    return found


class Decisions:
    """The unshifted job: what each part of a formula comes to, and which inputs can move it without a step."""

    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        self._scopes: dict[tuple[Rows, str | None], RememberingScope] = {}
        self._parts: dict[tuple[Expr, Rows, str | None], _Part] = {}
        self._columns: dict[Slot, frozenset[Slot]] = {}

    def inputs_of(self, slot: Slot) -> frozenset[Slot]:
        if slot not in self._columns:
            field, run = slot
            if not varies(field):
                self._columns[slot] = frozenset()
            elif isinstance(field, Calculated):
                self._columns[slot] = self.part(field.expression, field.rows, run).inputs
            else:
                self._columns[slot] = frozenset([slot])
        return self._columns[slot]

    def part(self, node: Expr, rows: Rows, run: str | None) -> "_Part":
        found = self._parts.get((node, rows, run))
        if found is None:
            if (rows, run) not in self._scopes:
                self._scopes[rows, run] = self.calculation.scope_of(rows, run)
            found = self._parts[node, rows, run] = self._part(self._scopes[rows, run], node)
        return found

    def _part(self, scope: RememberingScope, node: Expr) -> "_Part":
        value, children = scope.evaluate(node), node.children
        if not varies(node) or everywhere(absent(value)):
            return _Part(node, value, frozenset())
        match node:
            case nodes.Marked():
                return self.part(node.term, scope.rows, scope.run)
            case nodes.OverRuns():
                return self.part(node.spelled_out(self.calculation.state.run_ids), scope.rows, scope.run)
            case nodes.InRun():
                return _Part(node, value, self.part(node.term, scope.rows, node.run).inputs)
            case nodes.When():
                test = scope.evaluate(node.condition)
                children = [branch for branch, side in ((node.then, 1), (node.otherwise, 0)) if anywhere(test == side)]
                if len(children) == 1 and not anywhere(absent(test)):
                    return self.part(children[0], scope.rows, scope.run)
        slots = [(field, run) for field in node.fields for run in self.calculation.runs_of(field, scope.run)]
        inputs = [*map(self.inputs_of, slots), *(self.part(each, scope.rows, scope.run).inputs for each in children)]
        return _Part(node, value, frozenset().union(*inputs))


class _Part(NamedTuple):
    """`node` is without the branches that no row takes."""

    node: Expr
    value: Values
    inputs: frozenset[Slot]


class Shifted(Calculation):
    """Only `values` follows the shift, and only for the columns that are asked for."""

    def __init__(self, decisions: Decisions, inputs: Mapping[Slot, Values]) -> None:
        self.base = decisions.calculation
        super().__init__(self.base.form, self.base.state)
        self.decisions = decisions
        self.moved = frozenset(inputs)
        self._values = dict(inputs)

    def row_count(self, rows: Rows, run: str | None) -> int:
        return self.base.row_count(rows, run)

    def rows_holding(self, field: Field, run: str | None, key: Values) -> Values | None:
        return self.base.rows_holding(field, run, key)

    def values(self, field: Field, run: str | None) -> Values:
        slot = (field, run if field.per_run else None)
        if slot not in self._values:
            self._values[slot] = self._shifted(*slot)
        return self._values[slot]

    def _shifted(self, field: Field, run: str | None) -> Values:
        if not isinstance(field, Calculated) or self.moved.isdisjoint(self.decisions.inputs_of((field, run))):
            return self.base.values(field, run)
        values = finite(_HeldScope(self, field.rows, run).evaluate(field.expression))
        if field.rows is ONE_ROW or isinstance(values, np.ndarray):
            return values
        return np.full(self.row_count(field.rows, run), values)


class _HeldScope(Scope):
    calculation: Shifted

    def evaluate(self, node: Expr) -> Values:
        node, value, inputs = self.calculation.decisions.part(node, self.rows, self.run)
        return value if self.calculation.moved.isdisjoint(inputs) else Scope.evaluate(self, node)
