"""Whether a job holds all that its report needs. An export of one that does not is a draft."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.calc.engine import Calculation
from core.calc.trace import Cause, why_empty
from core.inputs.state import Cell
from core.model.fields import Entry, Field, Formula
from core.model.operators import Kind, absent
from core.model.report_items import Part, Place, ReportItem, fields_of
from core.model.rows import ONE_ROW
from core.model.sheets import Grid, Plot
from core.model.tables import Table
from core.review.findings import Finding, Severity, cell_findings
from core.review.runs import runs_left_out
from core.views.charts import has_data
from core.views.display import gap_text, place

_UNUSABLE = (Severity.INVALID, Severity.ERROR, Severity.MISSING)


class ItemStatus(NamedTuple):
    """`lacks` is empty for an item that is there. `cell` is where to mend it, if a cell can."""

    item: ReportItem
    lacks: str = ""
    cell: Cell | None = None


class Completeness(NamedTuple):
    faults: list[Finding]
    items: list[ItemStatus]

    @property
    def missing_items(self) -> list[ItemStatus]:
        return [status for status in self.items if status.lacks]

    @property
    def is_draft(self) -> bool:
        return bool(self.faults or self.missing_items)

    @property
    def summary(self) -> str:
        """Why it is a draft, as "3 missing inputs, 1 missing report item"; empty if it is none."""
        names = {
            Severity.INVALID: "invalid input",
            Severity.ERROR: "calculation error",
            Severity.MISSING: "missing input",
        }
        counts = {name: sum(len(f.rows) for f in self.faults if f.severity is kind) for kind, name in names.items()}
        counts["missing report item"] = len(self.missing_items)
        return ", ".join(f"{count:,} {name}{'s' * (count > 1)}" for name, count in counts.items() if count)

    @property
    def reasons(self) -> list[str]:
        items = (f"{item.title} ({item.cite}): {lacks}" for item, lacks, _ in self.missing_items)
        return [*map(str, self.faults), *items]


def completeness(calculation: Calculation) -> Completeness:
    """A failed check makes no draft: it is a result. Nor does what is missing from a run that is left out."""
    left_out = runs_left_out(calculation)
    faults = [each for each in cell_findings(calculation) if each.severity in _UNUSABLE]
    statuses = []
    for item in calculation.form.report_items:
        skipped = set() if item.every_run else set(left_out)
        lack = next((found for where in item.places for found in _lacks(calculation, where, skipped)), None)
        if lack is None and item.attachment and not any(a.item == item.key for a in calculation.state.attachments):
            lack = "no drawing is attached", None
        statuses.append(ItemStatus(item, *lack) if lack else ItemStatus(item))
    return Completeness(faults, statuses)


def _lacks(calculation: Calculation, where: Place, skipped: set[str]) -> Iterator[tuple[str, Cell | None]]:
    named = isinstance(where, Field)
    fields = calculation.form.headline if where in (Part.CALCULATIONS, Part.UNCERTAINTY) else fields_of(where)
    if where is Part.RAW_DATA:
        fields = [field for field in calculation.form.entries if field.per_run]
    for field in fields:
        for run in calculation.runs_of(field):
            if run not in skipped and (cell := _awaited(calculation, field, run, named, skipped)):
                yield f"waits for {place(calculation, cell)}", cell
    for field in fields:
        if field in calculation.form.headline and (cell := _withheld(calculation, field)):
            why = gap_text(calculation, why_empty(calculation, cell)[0], cell)
            yield f"“{field.label}” has no value ({why[0].lower()}{why[1:]})", cell
    if isinstance(where, Grid | Table) and not where.per_run and _is_without_results(calculation, where):
        yield f"“{where.title}” holds no results yet", None
    if isinstance(where, Plot):
        for run in calculation.runs_of(where.series[0]):
            if run not in skipped and not has_data(calculation, where, run):
                yield f"nothing to draw{f' in {calculation.state.run_name(run)}' if run else ''}", None


def _is_without_results(calculation: Calculation, grid: Grid | Table) -> bool:
    results = [f for f in grid.fields if isinstance(f, Formula) and f.kind is Kind.NUMBER and not f.retired]
    columns = [calculation.values(field, run) for field in results for run in calculation.runs_of(field)]
    return bool(columns) and all(np.all(absent(column)) for column in columns)


def _withheld(calculation: Calculation, field: Field) -> Cell | None:
    """A result of the whole test that is not given although nothing is missing, as of a series that lacks a run."""
    is_single = field.kind is Kind.NUMBER and field.rows is ONE_ROW and not field.per_run
    if not is_single or calculation.applies(field, None) == 0:
        return None
    gaps = why_empty(calculation, Cell(field))
    return Cell(field) if gaps and all(gap.cause is Cause.NOT_APPLICABLE for gap in gaps) else None


def _awaited(calculation: Calculation, field: Field, run: str | None, named: bool, skipped: set[str]) -> Cell | None:
    """The cell for want of which this column is not filled in."""
    empty = np.flatnonzero(absent(calculation.values(field, run)) & (calculation.applies(field, run) != 0)).tolist()
    if isinstance(field, Entry):
        return Cell(field, run, empty[0]) if empty and (named or not field.optional) else None
    # A column may be empty on purpose, so it takes a cause. Of a log, a few rows speak for the rest.
    for row in (empty[:12] + empty[12:][-1:]) if isinstance(field, Formula) else ():
        for cell, cause, _ in why_empty(calculation, Cell(field, run, row)):
            waived = cause is Cause.MISSING and isinstance(cell.field, Entry) and cell.field.optional and not named
            if cause is not Cause.NOT_APPLICABLE and cell.run not in skipped and not waived:
                return cell
    return None
