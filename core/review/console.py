"""A job's summary as plain text."""

from collections.abc import Iterator

from core.calc.engine import Calculation
from core.calc.trace import unconfirmed_in
from core.inputs.state import Cell
from core.model.fields import Check, Field, Outcome
from core.model.rows import ONE_ROW
from core.review.findings import findings
from core.views.display import cell_text, row_label
from core.views.layout import Column, GridLayout, lay_out, pages


def summary_lines(calculation: Calculation) -> Iterator[str]:
    form = calculation.form
    yield form.title
    shown = [page for page in pages(calculation) if page[0].role == "summary"] or pages(calculation)
    unconfirmed: set[Field] = set()
    for sheet, run in shown:
        for layout in (lay_out(calculation, grid, run) for grid in sheet.grids):
            if layout.columns and layout.rows:
                yield ""
                yield f"{calculation.state.run_name(run)}: {layout.grid.title}" if run else layout.grid.title
                yield from _aligned(_grid_cells(calculation, layout))
                unconfirmed.update(*(unconfirmed_in(calculation, each.field, each.run) for each in layout.columns))
    options = [field for field in form.options if not field.per_run and calculation.applies(field, None) != 0]
    if options:
        yield from ("", "Options")
        yield from _aligned([[field.label, cell_text(calculation, Cell(field))] for field in options])
    if unconfirmed:
        yield from ("", "Not confirmed against the printed source")
        yield from sorted({f"  {field.cite}: {field.label}" for field in unconfirmed})
    yield from ("", f"Checks: {_outcome_counts(calculation)}")
    yield from (f"  {finding.severity.value.upper()}  {finding}" for finding in findings(calculation))


def _outcome_counts(calculation: Calculation) -> str:
    checks = [(field, run) for field, run in calculation.slots() if isinstance(field, Check)]
    counts = {o.value: sum(calculation.tally(*check, o.value) for check in checks) for o in Outcome}
    return ", ".join(f"{count} {outcome}" for outcome, count in counts.items())


def _grid_cells(calculation: Calculation, layout: GridLayout) -> list[list[str]]:
    grid = layout.grid

    def heading(column: Column) -> str:
        if column.field.each_run and column.run:
            return calculation.state.run_name(column.run)
        return column.field.label if grid.across else column.field.heading

    lines = [
        [heading(column), column.unit, *(cell_text(calculation, column.cell(row)) for row in layout.rows)]
        for column in layout.columns
        if not column.converted
    ]
    if grid.rows is ONE_ROW:
        return [[label, value, unit] for label, unit, value in lines]
    if grid.row_labels:
        lines.insert(0, [grid.rows.title, "", *(row_label(calculation, grid.rows, row) for row in layout.rows)])
    return lines if grid.across else [list(line) for line in zip(*lines, strict=True)]


def _aligned(table: list[list[str]]) -> Iterator[str]:
    table = [[" ".join(text.split()) for text in line] for line in table if any(line)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for line in table:
        yield ("  " + "  ".join(text.ljust(width) for text, width in zip(line, widths, strict=True))).rstrip()
