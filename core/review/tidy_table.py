"""A job's results for other systems: one row for each value, with its limit and verdict where it has them."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from core import units
from core.calc.engine import Calculation, RememberingScope
from core.calc.entered import qualified_cells
from core.calc.scope import item
from core.calc.trace import link_for, resolved
from core.files import replacing
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model.fields import Calculated, Field, Formula
from core.model.form import KeyResult
from core.model.operators import Kind, absent
from core.model.report_items import OnEveryPage
from core.model.rows import ONE_ROW
from core.review.checks import unit_of
from core.review.conclusions import VerdictLine, verdict_lines
from core.review.reservations import in_row
from core.review.runs import runs_left_out
from core.views.display import cell_text, is_less_than, named, row_label, shown_unit
from core.views.layout import is_shown

_FORMULA_STARTS = ("=", "+", "-", "@")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]+")
_LONGEST_TEXT = 16_000


class TidyRow(NamedTuple):
    """`run` is empty for a result of the whole test."""

    job: str
    run: str
    analyte: str
    quantity: str
    value: float | None
    unit: str
    detection_flag: str = ""
    qualifier: str = ""
    limit: float | None = None
    verdict: str = ""


def tidy_rows(calculation: Calculation) -> list[TidyRow]:
    form, table = calculation.form, _Table(calculation)
    headline = (KeyResult(field) if field.per_run else KeyResult(None, field) for field in form.headline)
    for result in (*(form.results or headline), *form.further_results):
        table.add_result(result)
    for line in verdict_lines(calculation):
        table.add_verdict(line)
    return list(dict.fromkeys(row for rows in table.rows.values() for row in rows))


def write_csv(calculation: Calculation, path: Path) -> None:
    """With a byte order mark, by which Excel reads µ rightly."""
    rows = tidy_rows(calculation)
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(TidyRow._fields)
        writer.writerows([_as_text(each) if isinstance(each, str) else each for each in row] for row in rows)


def _as_text(text: str) -> str:
    """One line that a spreadsheet's cell holds. After an apostrophe, what begins like a formula is not run."""
    line = _CONTROLS.sub(" ", text).strip()[:_LONGEST_TEXT]
    return "'" + line if line.startswith(_FORMULA_STARTS) else line


def _taken(scope: RememberingScope, node: nodes.Expr, row: int) -> tuple[RememberingScope, nodes.Expr]:
    """The branch that is in force."""
    scope, node = resolved(scope, node, row)
    while isinstance(node, nodes.When) and not absent(holds := scope.value(node.condition, row)):
        scope, node = resolved(scope, node.then if holds else node.otherwise, row)
    return scope, node


def _operands(scope: RememberingScope, node: nodes.Expr, row: int) -> Iterator[Cell]:
    scope, node = _taken(scope, node, row)
    match node:
        case nodes.Ref():
            yield from (link.cell for link in [link_for(scope, node, row)] if link)
        case nodes.At(column, number) if not absent(found := scope.value(number, row)):
            yield Cell(column, scope.run_for(column), int(found) - 1)
        case nodes.Aggregate(_, Field() as column) if (selected := scope.selection(node, row)) is not None:
            yield from (Cell(column, scope.run_for(column), each) for each in np.flatnonzero(selected).tolist())
        case nodes.Apply(_, arguments):
            yield from (cell for argument in arguments for cell in _operands(scope, argument, row))


class _Table:
    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        self.rows: dict[Cell, list[TidyRow]] = {}
        names = (field for field in calculation.form.entries if isinstance(field, OnEveryPage))
        texts = (" ".join(cell_text(calculation, Cell(field)).split()) for field in names)
        self._job = ", ".join(filter(None, texts)) or calculation.form.title
        self._left_out = runs_left_out(calculation)
        # A blank's qualifier says nothing of the samples.
        self._qualifiers = {cell: frozenset([code]) for cell, code in qualified_cells(calculation) if cell.run}
        self._any_qualified = bool(self._qualifiers)

    def add_result(self, result: KeyResult) -> None:
        calculation = self.calculation
        for field in filter(None, (result.of_run, result.of_test)):
            if field.kind is not Kind.NUMBER or (isinstance(field, Formula) and field.as_date):
                continue
            flag = result.flag_of_run if field is result.of_run else result.flag_of_test
            for run in calculation.runs_of(field):
                in_use = (calculation.applies(field, run) != 0) & is_shown(calculation, field, run)
                for row in range(calculation.row_count(field.rows, run)):
                    if item(in_use, row):
                        cell = Cell(field, run, row)
                        self.rows[cell] = [self._row(cell, result.analyte, flag)]

    def add_verdict(self, line: VerdictLine) -> None:
        words = cell_text(self.calculation, line.outcome) or line.verdict.outcome.choices[line.key]
        words += ", with reservations" * (line.key == "meets" and not line.is_clean)
        if line.result is None:
            self.rows[line.outcome] = [TidyRow(self._job, "", "", line.subject, None, "", verdict=words)]
            return
        cell = self._listed_source(line.result)
        known = self.rows.get(cell) or [self._row(line.result, "", None)._replace(quantity=line.subject)]
        unit = shown_unit(self.calculation, line.result.field)
        limit = self._number(line.limit, unit) if line.limit else None
        judged = known[0]._replace(value=self._number(line.result, unit), limit=limit, verdict=words)
        # A limit keeps the permit's unit where the job's results are shown in another.
        if not line.unit.startswith(judged.unit):
            self.rows[cell] = [*known, judged._replace(unit=line.unit)]
        else:
            self.rows[cell] = [*(row for row in known if row.verdict), judged]

    def _listed_source(self, cell: Cell) -> Cell:
        """The listed result that this cell only carries, if there is one."""
        found = cell
        while found not in self.rows and isinstance(found.field, Calculated):
            scope, node = _taken(self.calculation.scope(found.field, found.run), found.field.rule, found.row)
            sources = list(_operands(scope, node, found.row)) if isinstance(node, nodes.Ref | nodes.At) else []
            if not sources:
                break
            found = sources[0]
        return found if found in self.rows else cell

    def _number(self, cell: Cell, unit: str) -> float | None:
        value = self.calculation.value(cell)
        if not isinstance(value, float):
            return None
        return units.convert(value, cell.field.unit, unit) if unit in units.alternatives(cell.field.unit) else value

    def _row(self, cell: Cell, analyte: str | Field, flag: Field | None) -> TidyRow:
        calculation, (field, run, row) = self.calculation, cell
        quantity = named(calculation, field.label)
        if isinstance(analyte, Field):
            analyte = cell_text(calculation, in_row(analyte, row, run))
        elif field.rows is not ONE_ROW:
            quantity += f", {row_label(calculation, field.rows, row)}"
        unit = shown_unit(calculation, field, run)
        value = self._number(cell, unit)
        detection = cell_text(calculation, in_row(flag, row, run)) if flag else "<" * is_less_than(calculation, cell)
        return TidyRow(
            self._job,
            calculation.state.run_name(run) if run else "",
            analyte,
            quantity,
            value,
            unit_of(calculation, cell) if field.unit_by else named(calculation, unit),
            detection,
            " ".join(sorted(self._qualified(cell))) if self._any_qualified else "",
            verdict="Left out" * (run in self._left_out),
        )

    def _qualified(self, cell: Cell) -> frozenset[str]:
        """The laboratory's qualifiers of the results that went into this one."""
        if cell not in self._qualifiers:
            field, run, row = cell
            self._qualifiers[cell] = frozenset()
            if isinstance(field, Calculated) and not getattr(field.rows, "log", False):
                operands = _operands(self.calculation.scope(field, run), field.rule, row)
                self._qualifiers[cell] = frozenset().union(*map(self._qualified, operands))
        return self._qualifiers[cell]
