"""One sheet on paper: filled in, or blank for the bench."""

from collections.abc import Iterator
from pathlib import Path

from core.calc.engine import Calculation
from core.jobs.job import Job
from core.model.fields import Choice, Constant, Entry, Field, Input, Text, YesNo
from core.model.rows import ONE_ROW, OpenRows
from core.model.sheets import Plot, Sheet
from core.progress import Progress, no_progress
from core.report import grids, pictures, words
from core.report.letterhead import load_letterhead
from core.report.sections import cover, record
from core.report.typeset import text as t
from core.report.typeset.blocks import NewPage, Prose, WritingLines
from core.report.typeset.pages import PORTRAIT_WIDTH, Block, write_pdf
from core.report.typeset.tables import Box, Head, Table
from core.review.completeness import completeness
from core.views.layout import Column, GridLayout, lay_out, rows_title

_ROW_HEIGHT = 21.0
_NUMBER_WIDTH, _TEXT_WIDTH = 48.0, 96.0
_SPARE_ROWS, _ROWS_OF_READINGS, _READINGS_COLUMNS = 12, 25, 7
_MOST_LISTED_CHOICES = 5
_MOST_PORTRAIT_COLUMNS = 10


def export_sheet(
    job: Job, sheet: Sheet, run: str | None, path: Path, blank: bool = False, progress: Progress = no_progress
) -> None:
    """A `blank` sheet has an empty box for each input that this job asks for, in the units that it is entered in."""
    calculation = job.calculation
    run = (run or job.runs[0].id) if sheet.per_run else None
    name = t.plain(f" · {job.state.run_name(run)}", colour=t.BLUE) if run and not blank else ()
    blocks: list[Block] = [Prose(words.declared(sheet.title, t.BOLD, t.BLUE) + name, 15)]
    if blank:
        tables = list(_blank(calculation, sheet, run))
        wide = any(sum(head.least for head in each.heads) > PORTRAIT_WIDTH for each in tables)
        which = [("Project", 0.3), ("Source or appliance", 0.35), ("Run" if run else "Place", 0.15), ("Date", 0.2)]
        blocks += [WritingLines([which], 30, before=0), *tables]
    else:
        layouts = [lay_out(calculation, grid, run) for grid in sheet.grids]
        wide = any(len(each.columns) > _MOST_PORTRAIT_COLUMNS and len(each.rows) > 8 for each in layouts)
        blocks += _filled(job, sheet, run, compact=not wide and sheet.role != "summary")
    signed = [("Recorded by", 0.32), ("Date", 0.18), ("Checked by", 0.32), ("Date", 0.18)]
    draft = not blank and completeness(calculation).is_draft
    margins = cover.margins(
        job, f"{job.form.title} · {sheet.title}", load_letterhead(), draft=draft, with_inputs=not blank
    )
    write_pdf(path, [NewPage(wide), *blocks, WritingLines([signed], 36)], margins, cover.PROGRAM, progress)


def _filled(job: Job, sheet: Sheet, run: str | None, compact: bool) -> Iterator[Block]:
    calculation = job.calculation
    blocks: list[Block] = []
    for block in sheet.blocks:
        if isinstance(block, Plot):
            blocks += pictures.plot_blocks(calculation, block, [run])
        else:
            layout = lay_out(calculation, block, run)
            blocks += grids.grid_blocks(calculation, [layout], compact=compact)
    yield from blocks or [Prose(t.plain("Nothing on this sheet applies to this job."))]
    slots = [(field, r) for grid in sheet.grids for field in grid.fields for r in calculation.runs_of(field, run)]
    for table in record.notes(job, slots):
        table.caption = words.bold("Notes")
        yield table


def _blank(calculation: Calculation, sheet: Sheet, run: str | None) -> Iterator[Table]:
    """A sheet of results alone has boxes for those, to be worked out on paper."""
    has_inputs = any(_is_written_in(field) for grid in sheet.grids for field in grid.fields)

    def wanted(column: Column) -> bool:
        return not column.converted and (_is_written_in(column.field) or not has_inputs)

    for grid in sheet.grids:
        layout = grids.narrowed(calculation, grid, run, wanted)
        if layout.columns and (layout.rows or isinstance(grid.rows, OpenRows)):
            turned = grid.rows is ONE_ROW or (grid.across and not isinstance(grid.rows, OpenRows))
            table = _blank_across(calculation, layout) if turned else _blank_down(calculation, layout)
            table.caption, table.note, table.row_height = words.bold(grid.title), words.faint(grid.note), _ROW_HEIGHT
            yield table


def _is_written_in(field: Field) -> bool:
    return (
        isinstance(field, Entry) and not isinstance(field, Constant) and not (isinstance(field, Input) and field.row_of)
    )


def _box(field: Field, in_column: bool) -> Box:
    choices = list(field.choices.values()) if isinstance(field, Choice) else ["yes", "no"] * isinstance(field, YesNo)
    if len(choices) > _MOST_LISTED_CHOICES or (in_column and sum(map(len, choices)) > 24):
        choices = []
    if isinstance(field, Text) and field.long and not in_column:
        return Box(t.plain("\n".join(" " * 6)))
    return Box(words.declared("    ".join(f"☐\u00a0{choice}" for choice in choices)))


def _blank_across(calculation: Calculation, layout: GridLayout) -> Table:
    names = [grids.row_name(calculation, layout.grid, row) for row in layout.rows]
    width = min(230, max(_NUMBER_WIDTH, 250 / len(names)))
    heads = [Head(least=150), Head(least=44), Head(least=48), *(Head(n, least=width, grows=True) for n in names)]
    rows = [
        [Box(words.declared(field.label)), Box(words.symbol(field.symbol)), Box(words.faint(unit))]
        + [_box(field, in_column=len(names) > 1)] * len(names)
        for field, _, unit, _ in layout.columns
    ]
    if not any(row[1].text or row[2].text for row in rows):
        return Table([heads[0], *heads[3:]], [[row[0], *row[3:]] for row in rows])
    return Table(heads, rows, stub=3)


def _blank_down(calculation: Calculation, layout: GridLayout) -> Table:
    grid = layout.grid
    heads = [
        Head(grids.heading(calculation, c), "centre", _TEXT_WIDTH if isinstance(c.field, Text) else _NUMBER_WIDTH, True)
        for c in layout.columns
    ]
    boxes = [_box(column.field, in_column=True) for column in layout.columns]
    if not isinstance(grid.rows, OpenRows):
        names = [Box(grids.row_name(calculation, grid, row)) for row in layout.rows]
        return Table([Head(words.declared(grid.rows.title), least=40), *heads], [[name, *boxes] for name in names])
    if grid.rows.log:
        return Table(heads, [boxes] * _SPARE_ROWS, fills_page=True)
    # A table of many columns is a series of readings, such as the 24 points of a traverse.
    count = max(_ROWS_OF_READINGS if len(heads) >= _READINGS_COLUMNS else _SPARE_ROWS, len(layout.rows) + 2)
    rows = [[Box(t.plain(str(number))), *boxes] for number in range(1, count + 1)]
    return Table([Head(words.declared(rows_title(grid)), least=30), *heads], rows)
