"""From a result down to the entered values: a tree that is worked out only as far as it is unfolded."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from core.calc.engine import Calculation
from core.calc.trace import Link
from core.formulas.written import Explanation, amount, explain
from core.inputs.state import Cell
from core.model.fields import Calculated, Check, Constant, Entry
from core.model.operators import Kind, absent
from core.model.rows import ONE_ROW, OpenRows
from core.views.display import cell_text, named, place, shown_unit, unit_text, value_text


class Chain:
    """One cell, or a whole column of a long table, and beneath it what it was made from.

    One that `decides` is no operand of the line above it, but chose that line's case. Columns of one table are
    worked out in the same row, which `near` passes down.
    """

    def __init__(
        self, calculation: Calculation, link: Link | Cell, decides: bool = False, near: int | None = None
    ) -> None:
        self.calculation = calculation
        self.link = Link(link.field, link.run if link.field.per_run else None, link.row)
        self.field = link.field
        self.decides = decides
        self._near = near
        self.symbol = self.field.symbol
        self.label = named(calculation, self.field.label)

    @cached_property
    def cell(self) -> Cell:
        """Where a click goes. Of a column, a row from the middle of those that have a value stands for the others."""
        field, run, row = self.link
        if row is None:
            rows = np.flatnonzero(~absent(np.atleast_1d(self.calculation.values(field, run))))
            row = (
                self._near
                if self._near is not None and self._near in rows
                else int(rows[len(rows) // 2])
                if len(rows)
                else 0
            )
        return Cell(field, run, row)

    @property
    def where(self) -> str:
        """Such as "Run 1 · Front half · Pb"."""
        return place(self.calculation, self.cell, with_row=self.link.row is not None, with_field=False)

    @property
    def text(self) -> str:
        """The value with its unit: as the job shows it, and then as the equations take it. Of a column, its range."""
        calculation, (field, run, _) = self.calculation, self.cell
        if self.link.row is None:
            values = np.atleast_1d(calculation.values(field, run))
            values = values[~absent(values)]
            if field.kind is not Kind.NUMBER or not len(values):
                return f"{len(values):,} rows"
            unit = shown_unit(calculation, field, run)
            ends = dict.fromkeys(value_text(field, float(end), unit) for end in (values.min(), values.max()))
            return f"{' to '.join(ends)} {named(calculation, unit)}".strip() + f", in {len(values):,} rows"
        unit = shown_unit(calculation, field, run)
        text = amount(calculation, self.cell, unit)
        if isinstance(field, Entry | Check) and (typed := cell_text(calculation, self.cell)):
            text = f"{typed} {unit_text(calculation, field, run)}".strip()
        return f"{text} = {amount(calculation, self.cell, field.unit)}" if text and unit != field.unit else text

    @property
    def kind(self) -> str:
        """ "calculated", "constant", "entered", "default", "filled in" or "missing"."""
        calculation, (field, run, row) = self.calculation, self.cell
        if isinstance(field, Calculated | Constant):
            return "calculated" if isinstance(field, Calculated) else "constant"
        if calculation.value(self.cell) is None:
            return "missing"
        if self.link.row is None or calculation.input_column(field, run).filled[row]:
            return "entered"
        return "filled in" if getattr(field, "along", None) else "default"

    @cached_property
    def explanation(self) -> Explanation | None:
        is_logged = self.link.row is None and isinstance(self.field, Entry)
        return None if is_logged else explain(self.calculation, self.cell)

    @cached_property
    def children(self) -> list[Chain]:
        found = self.explanation
        if found is None:
            return []
        links = dict.fromkeys(map(self._widened, found.operands), False)
        links |= {link: True for link in map(self._widened, found.deciders) if link not in links}
        links.pop(self.link, None)
        row = self.cell.row if self.link.row is None else None
        return [
            Chain(self.calculation, link, decides, row if link.field.rows is self.field.rows else None)
            for link, decides in links.items()
        ]

    def _widened(self, link: Link) -> Link:
        """Beneath a column stand columns, and a running total rests on all rows before it, not on the last alone."""
        rows = self.field.rows
        is_total = isinstance(self.field, Calculated) and self.field.is_running and isinstance(rows, OpenRows)
        if link.field.rows is not rows or rows is ONE_ROW or not (self.link.row is None or is_total):
            return link
        return self.link if link.field is self.field else link._replace(row=None)
