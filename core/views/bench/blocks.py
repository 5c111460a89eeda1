"""What the window shows as one table.

A *line* is a field's cells and a *record* what they belong to: a row, a run or a sample. Lines are the table's
columns or, where it stands `across`, its rows.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.model.fields import Entry, Field, Formula, Input
from core.model.rows import ONE_ROW, FixedRows, OpenRows
from core.model.sheets import Grid, Sheet
from core.views.display import named, row_label, shown_unit
from core.views.layout import lay_out

# Beyond this many columns the runs no longer fit beside each other, and are shown one at a time.
_MOST_ABREAST = 9


@dataclass(frozen=True)
class Showing:
    formulas: bool = False
    everything: bool = False  # also what does not apply
    workings: bool = False
    zoom: int = 100  # percent


class Line(NamedTuple):
    """An input that is entered in another unit than its equation's has a second, `converted`, line.

    A line that passes through several runs or samples lists its `cells`, with None where it has none.
    """

    field: Field
    run: str | None
    unit: str
    converted: bool
    title: str
    unit_text: str
    symbol: str
    cells: tuple[Cell | None, ...] | None = None

    @property
    def takes_entry(self) -> bool:
        return is_editable(self.field) and not self.converted

    def cell(self, record: int) -> Cell | None:
        return Cell(self.field, self.run, record) if self.cells is None else self.cells[record]


class Shape(NamedTuple):
    """`records` are row numbers, or else positions in the lines' `cells`, which then have `titles`."""

    lines: tuple[Line, ...] = ()
    records: range | tuple[int, ...] = ()
    titles: tuple[str, ...] = ()


def is_editable(field: Field) -> bool:
    return isinstance(field, Entry) and not field.locked


class Block:
    """A grid as it is declared. One of a run shows that run alone."""

    def __init__(self, sheet: Sheet, grid: Grid) -> None:
        self.sheet, self.grid = sheet, grid
        self.title, self.note, self.rows, self.across = grid.title, grid.note, grid.rows, grid.across
        self.by_run, self.row_labels = grid.per_run, grid.row_labels
        self.single = grid.rows is ONE_ROW
        self.elsewhere: frozenset[Field] = frozenset()  # inputs of the laboratory grid, whose workings it holds

    def shape(self, calculation: Calculation, run: str | None, showing: Showing) -> Shape:
        shape = self._whole(calculation, run if self.by_run else None, showing.everything)
        return shape if showing.workings else self._without_workings(shape)

    def has_workings(self, calculation: Calculation, run: str | None, showing: Showing) -> bool:
        shape = self._whole(calculation, run if self.by_run else None, showing.everything)
        return self._without_workings(shape).lines != shape.lines

    def _without_workings(self, shape: Shape) -> Shape:
        if self._is_folded(shape):
            return Shape()
        return shape._replace(lines=tuple(line for line in shape.lines if not self._is_working(line.field)))

    def _is_folded(self, shape: Shape) -> bool:
        if any(line.takes_entry and line.field not in self.elsewhere for line in shape.lines):
            return False
        return self.grid.workings or bool(self.elsewhere) or self._is_log or self.sheet.role == "reference"

    @property
    def _is_log(self) -> bool:
        return isinstance(self.rows, OpenRows) and self.rows.log

    def _is_working(self, field: Field) -> bool:
        return not is_editable(field) and (field.working or (self._is_log and isinstance(field, Formula)))

    def _whole(self, calculation: Calculation, run: str | None, everything: bool) -> Shape:
        layout = lay_out(calculation, self.grid, run, everything=everything)
        lines = (
            self._line(calculation, field, its_run, converted, with_run=its_run != run)
            for field, its_run, _, converted in layout.columns
            if not field.retired
        )
        return Shape(tuple(lines), layout.rows)

    def _line(self, calculation: Calculation, field: Field, run: str | None, converted: bool, with_run: bool) -> Line:
        unit = field.unit if converted else shown_unit(calculation, field, run)
        title = "converted" if converted else named(calculation, field.label if self.across else field.heading)
        if with_run and run:
            title += (", " if self.across else "\n") + calculation.state.run_name(run)
        return Line(field, run, unit, converted, title, named(calculation, unit), field.symbol)


class RunsInColumns(Block):
    """Single values, or a few rows' values, with columns for each run."""

    def __init__(self, sheet: Sheet, grid: Grid) -> None:
        super().__init__(sheet, grid)
        self.by_run, self.single, self.row_labels = False, False, True

    def _whole(self, calculation: Calculation, run: str | None, everything: bool) -> Shape:
        layouts = {
            run: lay_out(calculation, self.grid, run, everything=everything) for run in calculation.state.run_ids
        }
        records = [(run, row) for run, layout in layouts.items() for row in layout.rows]
        # Runs that are entered in different units get a line for each unit.
        runs_of: dict[tuple[Field, bool, str], list[str]] = {}
        for run, layout in layouts.items():
            for field, _, unit, converted in layout.columns:
                runs_of.setdefault((field, converted, unit), []).append(run)
        lines = []
        for field, converted, unit in sorted(runs_of, key=lambda key: (self.grid.fields.index(key[0]), key[1])):
            runs = runs_of[field, converted, unit]
            cells = tuple(Cell(field, run, row) if run in runs else None for run, row in records)
            if not field.retired:
                lines.append(self._line(calculation, field, runs[0], converted, False)._replace(cells=cells))
        titles = (
            f"{calculation.state.run_name(run)}\n{row_label(calculation, self.rows, row)}" for run, row in records
        )
        return Shape(tuple(lines), range(len(records)), tuple(title.strip() for title in titles))


class RunsInLines(Block):
    """A narrow table of named rows, with each of its columns once for each run."""

    def __init__(self, sheet: Sheet, grid: Grid) -> None:
        super().__init__(sheet, grid)
        self.by_run = False

    def _whole(self, calculation: Calculation, run: str | None, everything: bool) -> Shape:
        layouts = [lay_out(calculation, self.grid, run, everything=everything) for run in calculation.state.run_ids]
        lines = (
            self._line(calculation, field, run, converted, with_run=True)
            for layout in layouts
            for field, run, _, converted in layout.columns
            if not field.retired
        )
        return Shape(tuple(lines), tuple(sorted({row for layout in layouts for row in layout.rows})))


def block_for(sheet: Sheet, grid: Grid, runs: int) -> Block:
    if not grid.per_run or runs == 1 or isinstance(grid.rows, OpenRows):
        return Block(sheet, grid)
    if grid.across:
        rows = len(grid.rows.keys) if isinstance(grid.rows, FixedRows) else 1
        return (RunsInColumns if rows == 1 or rows * runs < _MOST_ABREAST else Block)(sheet, grid)
    shown = sum(not (field.working or field.retired) for field in grid.fields)
    return (RunsInLines if shown * runs <= _MOST_ABREAST else Block)(sheet, grid)


def unit_slots(line: Line) -> Iterator[tuple[Input, str | None]]:
    """The columns of entries that a line passes through."""
    cells: Sequence[Cell | None] = line.cells or [Cell(line.field, line.run)]
    yield from dict.fromkeys((cell.field, cell.run) for cell in cells if cell and isinstance(cell.field, Input))
