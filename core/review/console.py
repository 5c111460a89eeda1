"""A job's summary as plain text."""

from collections.abc import Iterator
from dataclasses import replace

from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.model.judging.verdicts import Verdict
from core.model.rows import ONE_ROW
from core.review.checks import counts_text, quantity_text
from core.review.conclusions import Conclusions, conclusions
from core.review.findings import grouped_findings
from core.views.display import cell_text, named, row_label, unit_text
from core.views.layout import Column, GridLayout, lay_out, pages


def summary_lines(calculation: Calculation) -> Iterator[str]:
    form = calculation.form
    concluded = conclusions(calculation)
    yield form.title
    if concluded.dates:
        yield f"Tested {concluded.dates}"
    yield from _verdict_lines(calculation, concluded)
    if form.results:
        yield from ("", "Results")
        yield from _aligned(_result_cells(calculation, concluded))
    shown = [page for page in pages(calculation) if page[0].role == "summary"] or pages(calculation)
    for sheet, run in shown:
        for grid in sheet.grids:
            layout = lay_out(calculation, grid, run)
            told = tuple(c for c in layout.columns if not (c.field.working or isinstance(c.field.table, Verdict)))
            if told and layout.rows and not grid.workings:
                yield ""
                yield f"{calculation.state.run_name(run)}: {grid.title}" if run else grid.title
                yield from _aligned(_grid_cells(calculation, replace(layout, columns=told)))
    options = [field for field in form.options if not field.per_run and calculation.applies(field, None) != 0]
    if options:
        yield from ("", "Options")
        yield from _aligned([[field.label, quantity_text(calculation, Cell(field))] for field in options])
    yield from ("", f"Checks: {counts_text(concluded.checks)}")
    yield from (f"  {finding.severity.value.upper()}  {finding}" for finding in grouped_findings(calculation))


def _verdict_lines(calculation: Calculation, concluded: Conclusions) -> Iterator[str]:
    if concluded.verdicts:
        yield from ("", "Verdicts" if len(concluded.verdicts) > 1 else "Verdict")
    for line in concluded.verdicts:
        result = quantity_text(calculation, line.result) if line.result else ""
        yield f"  {line.subject}: {f'{result}. ' * bool(result)}{line.sentence}"
        yield from (f"    - {remark}" for remark in concluded.own_remarks(line))
    if concluded.shared_remarks and len(concluded.verdicts) > 1:
        yield "  Of them all:"
    yield from (f"    - {remark}" for remark in concluded.shared_remarks)
    if concluded.unconfirmed:
        yield from ("", concluded.unconfirmed)


def _result_cells(calculation: Calculation, concluded: Conclusions) -> list[list[str]]:
    runs = [run.name for run in calculation.state.runs] * any(line.runs for line in concluded.results)
    table = [["", "", *runs, "Test" * bool(runs)]]
    for line in concluded.results:
        of_runs = [cell_text(calculation, cell) for cell in line.runs] or [""] * len(runs)
        table.append([line.label, line.unit, *of_runs, cell_text(calculation, line.of_test) if line.of_test else ""])
    return table


def _grid_cells(calculation: Calculation, layout: GridLayout) -> list[list[str]]:
    grid = layout.grid

    def heading(column: Column) -> str:
        if column.field.each_run and column.run:
            return calculation.state.run_name(column.run)
        return named(calculation, column.field.label if grid.across else column.field.heading)

    lines = [
        [
            heading(column),
            unit_text(calculation, column.field, column.run),
            *(cell_text(calculation, column.cell(row)) for row in layout.rows),
        ]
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
