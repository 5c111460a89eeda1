"""Where each cell of a job stands in its workbook. It depends on the runs, the row counts and the units alone."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakKeyDictionary

from core.calc.engine import Calculation
from core.formulas.written import conversion_of
from core.inputs.state import Cell
from core.jobs.job import Job
from core.model.fields import Calculated, Choice, Entry, Field, Formula, Reading
from core.model.rows import ONE_ROW, OpenRows
from core.model.sheets import Grid, Plot, Sheet
from core.views.layout import Column, lay_out, pages
from core.views.spreadsheet import Formulas, Part, SpreadsheetFormula
from core.workbook.references import address, sheet_prefix

SUMMARY, CHECKS, EQUATIONS, UNCERTAINTY = "Summary", "All checks", "Equations", "Uncertainty"
NOTES, HISTORY, LISTS, CHART_DATA, JOB_DATA = "Job notes", "Job history", "Lists", "Chart data", "Fluebook data"
# Excel keeps the name "History" for itself.
_OWN_SHEETS = (SUMMARY, CHECKS, EQUATIONS, UNCERTAINTY, NOTES, HISTORY, LISTS, CHART_DATA, JOB_DATA, "History")
_LONGEST_NAME = 31

FIRST_ROW = 3  # below the title, the line about the job, and the sheet's note
HEADING_ROWS = 4  # name, symbol, unit, citation
CHART_ROWS = 22
_LONGEST_SHARING = 40  # rows of a table that shares its worksheet
_WIDE_TABLE, _MERGED_NAME = 6, 4  # columns


class Strip(NamedTuple):
    """The cells of one field, from the first row's on."""

    sheet: str
    row: int
    column: int
    length: int
    down: bool

    def at(self, index: int) -> tuple[int, int]:
        return (self.row + index, self.column) if self.down else (self.row, self.column + index)

    def cell(self, index: int, seen_from: str = "", fixed: bool = False) -> str:
        return self._prefix(seen_from) + address(*self.at(index), fixed)

    def cells(self, seen_from: str = "", fixed: bool = False) -> str:
        last = f":{address(*self.at(self.length - 1), fixed)}" if self.length > 1 else ""
        return self.cell(0, seen_from, fixed) + last

    def _prefix(self, seen_from: str) -> str:
        return "" if seen_from == self.sheet else sheet_prefix(self.sheet)


class Line(NamedTuple):
    """A column of a grid, and the cells for its “<” if it can have one."""

    column: Column
    strip: Strip
    qualifier: Strip | None


class PlacedGrid(NamedTuple):
    """`top` is the row of its title, and `labels` are the cells that name or number its rows."""

    grid: Grid
    top: int
    bottom: int
    lines: list[Line]
    labels: Strip | None


class PlacedPlot(NamedTuple):
    plot: Plot
    top: int


@dataclass
class Page:
    """A worksheet. A log or another long table has one to itself, so that its headings can stay in view.

    Where fields stand in rows, their names take `name_columns`: above a wide table, one wide column would waste room.
    """

    name: str
    title: str
    sheet: Sheet
    run: str | None
    is_long: bool = False
    name_columns: int = 1
    grids: list[PlacedGrid] = field(default_factory=list)
    plots: list[PlacedPlot] = field(default_factory=list)


def has_qualifier(of: Field) -> bool:
    return isinstance(of, Reading) or (isinstance(of, Formula) and of.less_than is not None)


def _runs_down(grid: Grid) -> bool:
    """Rows across leave no room for a “<” beside a number, nor for many rows."""
    turned = isinstance(grid.rows, OpenRows) or any(map(has_qualifier, grid.fields))
    return grid.rows is not ONE_ROW and (turned or not grid.across)


def _is_long(calculation: Calculation, grid: Grid, run: str | None) -> bool:
    rows = grid.rows
    return isinstance(rows, OpenRows) and (rows.log or calculation.row_count(rows, run) > _LONGEST_SHARING)


class Placement:
    def __init__(self, calculation: Calculation) -> None:
        self.pages: list[Page] = []
        self.lists: dict[tuple[str, ...], Strip] = {}
        self._strips: dict[tuple[Field, str | None, Part], Strip] = {}
        self._formulas = Formulas()
        self._taken = {name.casefold() for name in _OWN_SHEETS}
        for sheet, run in pages(calculation):
            self._place_sheet(calculation, sheet, run)
        row = FIRST_ROW + 1
        for labels in (tuple(f.choices.values()) for f in calculation.form.entries if isinstance(f, Choice)):
            if labels not in self.lists:
                self.lists[labels] = Strip(LISTS, row, 1, len(labels), down=True)
                row += len(labels)

    def strip(self, of: Field, run: str | None, part: Part = "value") -> Strip:
        return self._strips[of, run if of.per_run else None, part]

    def choices(self, of: Choice) -> Strip:
        return self.lists[tuple(of.choices.values())]

    def cell_at(self, sheet: str, row: int, column: int) -> Cell | None:
        grids = (grid for page in self.pages if page.name == sheet for grid in page.grids)
        for of, strip, _ in (line for grid in grids if grid.top <= row <= grid.bottom for line in grid.lines):
            index = row - strip.row if strip.down else column - strip.column
            if 0 <= index < strip.length and strip.at(index) == (row, column):
                return of.cell(index)
        return None

    def formula(self, calculation: Calculation, cell: Cell) -> SpreadsheetFormula:
        return self._formulas.of(calculation, cell, _Addresses(self, cell))

    def _place_sheet(self, calculation: Calculation, sheet: Sheet, run: str | None) -> None:
        long = [grid for grid in sheet.grids if _is_long(calculation, grid, run)]
        others = [block for block in sheet.blocks if not any(block is grid for grid in long)]
        only_long = len(long) == len(sheet.grids) and bool(long)
        if not only_long:
            self._place_blocks(calculation, self._page(calculation, sheet.title, sheet, run), others)
        for grid in long:
            page = self._page(calculation, sheet.title if only_long and grid is long[0] else grid.title, sheet, run)
            page.is_long = True
            page.grids.append(self._place_grid(calculation, page, grid, FIRST_ROW))
        if only_long and others:
            self._place_blocks(calculation, self._page(calculation, f"{sheet.title} plots", sheet, run), others)

    def _place_blocks(self, calculation: Calculation, page: Page, blocks: Sequence[Grid | Plot]) -> None:
        if any(isinstance(each, Grid) and _runs_down(each) and len(each.fields) >= _WIDE_TABLE for each in blocks):
            page.name_columns = _MERGED_NAME
        row = FIRST_ROW
        for block in blocks:
            if isinstance(block, Plot):
                page.plots.append(PlacedPlot(block, row))
                row += CHART_ROWS + 1
            else:
                page.grids.append(self._place_grid(calculation, page, block, row))
                row = page.grids[-1].bottom + 2

    def _place_grid(self, calculation: Calculation, page: Page, grid: Grid, top: int) -> PlacedGrid:
        layout = lay_out(calculation, grid, page.run, everything=True)
        length, row = len(layout.rows), top + 1 + (bool(grid.note) or page.is_long)
        is_open = isinstance(grid.rows, OpenRows)
        named = grid.row_labels or is_open or any(isinstance(each, Entry) for each in grid.fields)
        marked = [has_qualifier(column.field) and not column.converted for column in layout.columns]
        lines, labels = [], None
        if grid.rows is ONE_ROW:
            singles = (each for other in page.sheet.grids if other.rows is ONE_ROW for each in other.fields)
            left = page.name_columns + 1 + any(map(has_qualifier, singles))
            for number, column in enumerate(layout.columns):
                strip = Strip(page.name, row + number, left, 1, down=True)
                lines.append(Line(column, strip, strip._replace(column=left - 1) if marked[number] else None))
            bottom = row + len(lines) - 1
        elif not _runs_down(grid):
            left = page.name_columns + 2
            labels = Strip(page.name, row, left, length, down=False) if named else None
            for number, column in enumerate(layout.columns, row + named):
                lines.append(Line(column, Strip(page.name, number, left, length, down=False), None))
            bottom = lines[-1].strip.row
        else:
            strip = Strip(page.name, row + HEADING_ROWS, 0, length, down=True)
            labels, left = strip if named else None, int(named)
            for column, is_marked in zip(layout.columns, marked, strict=True):
                qualifier = strip._replace(column=left) if is_marked else None
                lines.append(Line(column, strip._replace(column=left + is_marked), qualifier))
                left += 1 + is_marked
            bottom = strip.row + length - 1
        for (of, run, _, converted), strip, qualifier in lines:
            self._strips[of, run, "value"] = strip
            if not converted:
                self._strips[of, run, "entry"] = strip
            if qualifier:
                self._strips[of, run, "qualifier"] = qualifier
        return PlacedGrid(grid, top, bottom, lines, labels)

    def _page(self, calculation: Calculation, title: str, sheet: Sheet, run: str | None) -> Page:
        state = calculation.state
        prefix = ""
        if run is not None:
            short = all(len(each.name) <= 12 for each in state.runs)
            prefix = state.run_name(run) if short else f"Run {state.run_ids.index(run) + 1}"
        page = Page(self._free_name(f"{prefix} {title}"), title, sheet, run)
        if run is not None:
            page.title = f"{state.run_name(run)} · {title}"
        self.pages.append(page)
        return page

    def _free_name(self, wanted: str) -> str:
        plain = " ".join(re.sub(r"""[][:*?/\\'"!\U00010000-\U0010ffff]|_(?=x)""", " ", wanted).split())
        if plain == SUMMARY:
            plain += " tables"
        number, name = 1, _shortened(plain, _LONGEST_NAME)
        while name.casefold() in self._taken:
            number += 1
            name = f"{_shortened(plain, _LONGEST_NAME - len(str(number)) - 3)} ({number})"
        self._taken.add(name.casefold())
        return name


def _shortened(name: str, room: int) -> str:
    return name if len(name) <= room else name[: room - 1].rstrip(" ,") + "…"


class _Addresses:
    """As seen from one cell. What does not move with the row gets its `$`, so that a formula can be filled down."""

    def __init__(self, placement: Placement, cell: Cell) -> None:
        self.placement = placement
        self.own = placement.strip(cell.field, cell.run)
        self.row = cell.row
        self.in_table = cell.field.rows is not ONE_ROW

    def cell(self, field: Field, run: str | None, row: int, part: Part, in_step: bool) -> str:
        return self.placement.strip(field, run, part).cell(row, self.own.sheet, self.in_table and not in_step)

    def column(self, field: Field, run: str | None) -> str:
        return self.placement.strip(field, run).cells(self.own.sheet, self.in_table)

    def choices(self, field: Choice) -> str:
        return self.placement.choices(field).cells(fixed=self.in_table)

    def row_number(self) -> str:
        return address(self.own.row + self.row, 0)


_PLACED: WeakKeyDictionary[Job, tuple[object, Placement]] = WeakKeyDictionary()


def placement_of(job: Job) -> Placement:
    """Kept from edit to edit, since the window asks at every click."""
    calculation, state = job.calculation, job.state
    units = {slot: unit for slot, column in state.entries.items() if (unit := column.unit) != state.usual_unit(slot[0])}
    counts = [calculation.row_count(rows, run) for rows in job.form.entries_on for run in state.run_ids]
    shape = (state.runs, state.unit_system, units, counts)
    if job not in _PLACED or _PLACED[job][0] != shape:
        _PLACED[job] = shape, Placement(calculation)
    return _PLACED[job][1]


def formula_in_workbook(job: Job, cell: Cell) -> str:
    """Of a calculated cell or an input's conversion; empty for a plain input and beyond the last row."""
    calculation = job.calculation
    cell = cell._replace(run=cell.run if cell.field.per_run else None)
    if cell.row >= calculation.row_count(cell.field.rows, cell.run):
        return ""
    if not isinstance(cell.field, Calculated) and conversion_of(calculation, cell.field, cell.run) is None:
        return ""
    return placement_of(job).formula(calculation, cell).text


def address_in_workbook(job: Job, cell: Cell) -> str:
    """Such as 'Run 1 Metals'!D12. Of an input, the cell that is typed in."""
    return placement_of(job).strip(cell.field, cell.run, "entry").cell(cell.row)
