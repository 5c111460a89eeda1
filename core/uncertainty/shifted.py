"""A job's results with some inputs shifted a little, while every decision stays as it fell."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from core.calc.engine import Calculation
from core.calc.scope import RememberingScope, Scope
from core.inputs.state import Slot
from core.model.expr import Expr
from core.model.fields import Calculated, Field
from core.model.operators import Kind, Values, finite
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
    """The parts of formulas that are not smooth, as the unshifted job has them."""

    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        self._scopes: dict[tuple[Rows, str | None], RememberingScope] = {}
        self._smooth: dict[Expr, bool] = {}

    def is_smooth(self, node: Expr) -> bool:
        if node not in self._smooth:
            self._smooth[node] = varies(node)
        return self._smooth[node]

    def value(self, node: Expr, rows: Rows, run: str | None) -> Values:
        if (rows, run) not in self._scopes:
            self._scopes[rows, run] = RememberingScope(self.calculation, rows, run)
        return self._scopes[rows, run].evaluate(node)


class Shifted(Calculation):
    """Only `values` follows the shift, and only for the columns that are asked for."""

    def __init__(self, decisions: Decisions, inputs: Mapping[Slot, Values]) -> None:
        self.base = decisions.calculation
        super().__init__(self.base.form, self.base.state)
        self.decisions = decisions
        self._values = dict(inputs)
        self._reached = reach((field for field, _ in inputs), self.form.users.__getitem__)

    def row_count(self, rows: Rows, run: str | None) -> int:
        return self.base.row_count(rows, run)

    def values(self, field: Field, run: str | None) -> Values:
        slot = (field, run if field.per_run else None)
        if slot not in self._values:
            self._values[slot] = self._shifted(*slot)
        return self._values[slot]

    def _shifted(self, field: Field, run: str | None) -> Values:
        if field not in self._reached or not isinstance(field, Calculated):
            return self.base.values(field, run)
        used = [(each, r) for each in field.uses if each in self._reached for r in self.runs_of(each, run)]
        # Of several runs, most are untouched by a shift of one cell.
        if all(self.values(*slot) is self.base.values(*slot) for slot in used):
            return self.base.values(field, run)
        with np.errstate(all="ignore"):
            values = finite(_HeldScope(self, field.rows, run).evaluate(field.expression))
        return values if field.rows is ONE_ROW else np.broadcast_to(values, self.row_count(field.rows, run))


class _HeldScope(Scope):
    calculation: Shifted

    def evaluate(self, node: Expr) -> Values:
        decisions = self.calculation.decisions
        return super().evaluate(node) if decisions.is_smooth(node) else decisions.value(node, self.rows, self.run)
