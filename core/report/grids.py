"""A form's grids as printed tables."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.model.fields import Constant, Date, Entry, Field, Formula, Reading, Text
from core.model.operators import Kind, absent
from core.model.rows import ONE_ROW, RUNS, OpenRows
from core.model.sheets import Grid, Sheet
from core.report import words
from core.report.typeset import text as t
from core.report.typeset.blocks import Prose
from core.report.typeset.listing import ListedColumn, Listing
from core.report.typeset.pages import PORTRAIT_WIDTH, Block
from core.report.typeset.side_by_side import side_by_side
from core.report.typeset.tables import Box, Head, Table
from core.report.typeset.text import Rich
from core.views.display import cell_text, named, row_label, rows_text, unit_text
from core.views.layout import Column, GridLayout, lay_out, rows_title

_MOST_SIDE_BY_SIDE = 8
_MOST_TABLE_ROWS = 200  # a longer grid is a listing
_NUMBER = re.compile(r"[<−]*\d+(\.\d+)?")


def is_log(grid: Grid) -> bool:
    return isinstance(grid.rows, OpenRows) and grid.rows.log


def is_book_keeping(sheet: Sheet) -> bool:
    """A reference sheet of workings, with no constant or input among them."""
    has_entries = any(isinstance(field, Entry) for grid in sheet.grids for field in grid.fields)
    return sheet.role == "reference" and not has_entries and any(grid.workings for grid in sheet.grids)


def is_prose(field: Field) -> bool:
    return isinstance(field, Text) and field.long and field.rows is ONE_ROW


def has_content(calculation: Calculation, column: Column) -> bool:
    """Whether a column holds anything, or ought to."""
    field, run = column.field, column.run
    if isinstance(field, Entry) and (not field.optional or np.any(calculation.filled(field, run))):
        return True
    return not np.all(absent(calculation.values(field, run))) or bool(calculation.error_rows(field, run))


def narrowed(calculation: Calculation, grid: Grid, run: str | None, wanted: Callable[[Column], bool]) -> GridLayout:
    layout = lay_out(calculation, grid, run)
    return replace(layout, columns=tuple(filter(wanted, layout.columns)))


def grid_blocks(
    calculation: Calculation,
    layouts: Sequence[GridLayout],
    *,
    compact: bool = True,
    places: Sequence[Hashable] = (),
    titled: bool = True,
) -> Iterator[Block]:
    """One grid, in the job or in each of some runs. If `compact`, it may be turned or folded to fill a page."""
    shown = [replace(each, columns=tuple(c for c in each.columns if not is_prose(c.field))) for each in layouts]
    shown = [each for each in shown if each.columns and each.rows]
    if shown:
        places = (*places, *(column.field for each in shown for column in each.columns))
        yield from _tables(calculation, shown, compact, places, titled)
    for column in (column for each in layouts for column in each.columns if is_prose(column.field)):
        yield from prose_blocks(calculation, column, name_run=len(layouts) > 1)


def _tables(
    calculation: Calculation, layouts: Sequence[GridLayout], compact: bool, places: Sequence[Hashable], titled: bool
) -> Iterator[Block]:
    grid = layouts[0].grid
    rows, columns = max(len(each.rows) for each in layouts), max(len(each.columns) for each in layouts)
    if rows > _MOST_TABLE_ROWS:
        yield from (listing(calculation, each, places) for each in layouts)
        return
    tables = [] if grid.across else [_down(calculation, each) for each in layouts]
    turnable = compact and rows <= _MOST_SIDE_BY_SIDE
    turned = grid.across or (turnable and (columns > 2 * rows + 1 or not tables[0].fits(PORTRAIT_WIDTH)))
    if turned:
        for count in range(1, len(layouts) + 1):
            size = -(-len(layouts) // count)
            tables = [_across(calculation, layouts[start : start + size]) for start in range(0, len(layouts), size)]
            if size * rows <= _MOST_SIDE_BY_SIDE and all(table.fits(PORTRAIT_WIDTH) for table in tables):
                break
    for table in tables:
        table.places, table.caption = places, table.caption * (titled or grid.per_run)
    tables[-1].note = words.faint(" ".join(filter(None, [grid.legend, _qualifiers(calculation, layouts)])))
    yield from tables if turned or not compact else side_by_side(tables)


def _qualifiers(calculation: Calculation, layouts: Sequence[GridLayout]) -> str:
    readings = (column for each in layouts for column in each.columns if isinstance(column.field, Reading))
    codes = sorted({code for c in readings for code in calculation.input_column(c.field, c.run).qualifiers.values()})
    return f"After a number, {', '.join(codes)}: the laboratory's qualifier, as it reported it." if codes else ""


def unit_of(calculation: Calculation, column: Column) -> str:
    return named(calculation, column.unit) if column.converted else unit_text(calculation, column.field, column.run)


def prose_blocks(calculation: Calculation, column: Column, name_run: bool = False) -> Iterator[Block]:
    run = t.plain(f" · {calculation.state.run_name(column.run)}", t.BOLD) if name_run and column.run else ()
    title, text = words.bold(column.field.label) + run, words.value_box(calculation, column, 0).text
    yield Prose(title + t.plain(".  ", t.BOLD) + text, before=6, places=[column.field])


def caption(calculation: Calculation, layouts: Sequence[GridLayout]) -> Rich:
    grid, run = layouts[0].grid, layouts[0].columns[0].run
    named = grid.per_run and run and len(layouts) == 1 and len(calculation.state.runs) > 1
    return words.bold(grid.title) + (t.plain(f" · {calculation.state.run_name(run)}") if named and run else ())


def heading(calculation: Calculation, column: Column) -> Rich:
    field = column.field
    name = words.declared(named(calculation, field.heading)) + words.unconfirmed_mark(calculation, field, column.run)
    run = t.plain(calculation.state.run_name(column.run)) if field.each_run and column.run else ()
    return t.on_lines(name, run, words.symbol(field.symbol), words.faint(unit_of(calculation, column)))


def _is_number(field: Field) -> bool:
    return field.kind is Kind.NUMBER and not (isinstance(field, Date) or (isinstance(field, Formula) and field.as_date))


def _down(calculation: Calculation, layout: GridLayout) -> Table:
    grid = layout.grid
    heads = [Head(heading(calculation, c), "right" if _is_number(c.field) else "centre") for c in layout.columns]
    columns = [[words.value_box(calculation, column, row) for row in layout.rows] for column in layout.columns]
    for number, (column, boxes) in enumerate(zip(layout.columns, columns, strict=True)):
        if _is_number(column.field):
            columns[number] = _points_aligned(boxes)
        elif max(t.width_of(box.text, 1) for box in boxes) > 6 or not (number or grid.row_labels):
            heads[number] = heads[number]._replace(align="left")
    if grid.row_labels:
        heads.insert(0, Head(words.declared(rows_title(grid))))
        columns.insert(0, [Box(row_name(calculation, grid, row)) for row in layout.rows])
    return Table(heads, list(zip(*columns, strict=True)), caption(calculation, [layout]))


def row_name(calculation: Calculation, grid: Grid, row: int) -> Rich:
    label = row_label(calculation, grid.rows, row)
    return t.plain(label) if grid.rows is RUNS else words.declared(label)


def _points_aligned(boxes: list[Box]) -> list[Box]:
    """Only where the decimals differ little; otherwise the column would look ragged."""
    found = [_NUMBER.fullmatch(box.text[0].text) if box.text else None for box in boxes]
    tails = [number[1] or "" if number else None for number in found]
    lengths = [len(tail) for tail in tails if tail is not None]
    others = any(tail is None and box.text not in (words.NO_VALUE, ()) for box, tail in zip(boxes, tails, strict=True))
    if others or not lengths or max(lengths) - min(lengths) > 2:
        return boxes
    sizes = [t.width_of(t.plain(tail or ""), Table.size) for tail in tails]
    return [box._replace(inset=max(sizes) - size) for box, size in zip(boxes, sizes, strict=True)]


def row_title(calculation: Calculation, cell: Cell) -> str:
    """A row's name or, in a grid that has a first column of its own, what that says."""
    grid = calculation.form.homes[cell.field][1]
    own = "" if grid.row_labels else cell_text(calculation, cell._replace(field=grid.fields[0]))[:80]
    return own or rows_text(calculation, cell.field, [cell.row])


def _across(calculation: Calculation, layouts: Sequence[GridLayout]) -> Table:
    grid, state = layouts[0].grid, calculation.state
    lines: dict[tuple[Field, str | None, str], dict[int, Column]] = {}
    for number, layout in enumerate(layouts):
        for column in layout.columns:
            lines.setdefault(
                (column.field, column.run if column.field.each_run else None, unit_of(calculation, column)), {}
            )[number] = column
    rows = []
    for (field, run, unit), columns in sorted(lines.items(), key=lambda line: grid.fields.index(line[0][0])):
        label = words.declared(named(calculation, field.label)) + (t.plain(f" · {state.run_name(run)}") if run else ())
        label += max(words.unconfirmed_mark(calculation, field, column.run) for column in columns.values())
        label += words.faint(f"   {field.cite}" * isinstance(field, Constant))
        values = [
            words.value_box(calculation, columns[number], row) if number in columns else Box(words.NO_VALUE)
            for number, layout in enumerate(layouts)
            for row in layout.rows
        ]
        rows.append([Box(label), Box(words.symbol(field.symbol)), Box(words.faint(unit)), *values])
    roomy = sum(len(layout.rows) for layout in layouts) <= 4
    heads = [Head(least=120, grows=True), Head(least=46 * roomy), Head(least=54 * roomy)]
    for layout in layouts:
        run = layout.columns[0].run if len(layouts) > 1 else None
        for row in layout.rows:
            name = row_name(calculation, grid, row) if grid.row_labels else ()
            if name and isinstance(grid.rows, OpenRows):
                name = words.declared(f"{grid.rows.title} ") + name
            heads.append(Head(t.on_lines(t.plain(state.run_name(run)) if run else (), name), "right"))
    heads[3:] = [head._replace(least=min(84, 250 / (len(heads) - 3))) for head in heads[3:]]
    title = caption(calculation, layouts)
    if len(heads) == 4 and not any(row[1].text or row[2].text for row in rows):
        return Table([Head(least=250), Head(heads[3].text, grows=True)], [[row[0], row[3]] for row in rows], title)
    return Table(heads, rows, title, stub=3)


def listing(calculation: Calculation, layout: GridLayout, places: Sequence[Hashable] = ()) -> Listing:
    length = len(layout.rows)
    columns = [ListedColumn(t.plain("Row"), lambda: [str(row + 1) for row in layout.rows])]
    columns += [ListedColumn(heading(calculation, c), partial(_texts, calculation, c)) for c in layout.columns]
    timed = getattr(layout.columns[0].field, "logged", "") == "elapsed"
    return Listing(columns, length, caption(calculation, [layout]), 1 + timed, places)


def _texts(calculation: Calculation, column: Column) -> list[str]:
    """A long column's cells. Rows that hold the same are worded once."""
    field, run = column.field, column.run
    values = calculation.values(field, run)
    keys = [values if field.kind is Kind.TEXT else np.nan_to_num(values, nan=np.inf)]
    keys.append(np.nan_to_num(np.broadcast_to(calculation.applies(field, run), len(values)), nan=2))
    own = np.zeros(len(values))
    if isinstance(field, Entry):
        keys.append(calculation.filled(field, run))
        singular = [*calculation.state.column(field, run).texts, *calculation.input_column(field, run).problems]
    else:
        singular = list(calculation.error_rows(field, run))
        if isinstance(field, Formula) and field.less_than:
            keys.append(calculation.values(field.less_than, run) == 1)
    own[singular] = np.array(singular) + 1
    worded: dict[tuple[object, ...], str] = {}
    texts = []
    for row, key in enumerate(zip(*(each.tolist() for each in (*keys, own)), strict=True)):
        if key not in worded:
            text = "".join(span.text for span in words.value_box(calculation, column, row).text)
            worded[key] = t.printable(text.replace("\n", " "), t.MONO)
        texts.append(worded[key])
    return texts
