"""Which columns and rows a grid has in one job, for the window, the workbook and the report alike."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.calc.engine import Calculation
from core.calc.scope import item
from core.inputs.state import Cell
from core.model.fields import Entry, Field, Input
from core.model.operators import Values
from core.model.rows import FixedRows, OpenRows
from core.model.sheets import Grid, Sheet


class Column(NamedTuple):
    """A field's cells in one run. An input entered in another unit has a second, `converted`, column."""

    field: Field
    run: str | None
    unit: str
    converted: bool = False

    def cell(self, row: int) -> Cell:
        return Cell(self.field, self.run, row)


@dataclass(frozen=True)
class GridLayout:
    grid: Grid
    columns: tuple[Column, ...]
    rows: range | tuple[int, ...]


def pages(calculation: Calculation) -> list[tuple[Sheet, str | None]]:
    """Every sheet in bench order. The runs' sheets stand together, run after run, where the first is declared."""
    of_a_run = [sheet for sheet in calculation.form.sheets if sheet.per_run]
    found: list[tuple[Sheet, str | None]] = []
    for sheet in calculation.form.sheets:
        if not sheet.per_run:
            found.append((sheet, None))
        elif sheet is of_a_run[0]:
            found += [(each, run) for run in calculation.state.run_ids for each in of_a_run]
    return found


def lay_out(calculation: Calculation, grid: Grid, run: str | None, *, everything: bool = False) -> GridLayout:
    """Columns and fixed rows that do not apply are left out, unless `everything` is wanted, as in a live workbook.

    One that holds a bad entry stays, so that it can be mended. A grid with no columns is not to be shown.
    """
    columns = []
    for field in grid.fields:
        for its_run in calculation.runs_of(field, run):
            if everything or (not field.retired and _has_any(in_use(calculation, field, its_run))):
                unit = calculation.state.unit(field, its_run)
                columns.append(Column(field, its_run, unit))
                if isinstance(field, Input) and unit != field.unit:
                    columns.append(Column(field, its_run, field.unit, converted=True))
    rows: range | tuple[int, ...] = range(calculation.row_count(grid.rows, run))
    if isinstance(grid.rows, FixedRows) and not everything:
        used = [in_use(calculation, column.field, column.run) for column in columns]
        rows = tuple(row for row in rows if any(item(flags, row) for flags in used))
    return GridLayout(grid, tuple(columns), rows)


def _has_any(flags: Values) -> bool:
    """`np.any` takes ten times as long over a single flag, and an edit asks this of hundreds."""
    return bool(flags.any() if isinstance(flags, np.ndarray) else flags)


def rows_title(grid: Grid) -> str:
    """The heading of the rows' names or numbers, which must not repeat that of a column."""
    taken = isinstance(grid.rows, OpenRows) and any(field.heading == grid.rows.title for field in grid.fields)
    return "No." if taken else grid.rows.title


def in_use(calculation: Calculation, field: Field, run: str | None) -> Values:
    """A flag for the column or for each row."""
    applies = calculation.derived(field, run, _applies_or_needs_mending)
    return applies if field.shown is None or not _has_any(applies) else applies & is_shown(calculation, field, run)


def is_shown(calculation: Calculation, field: Field, run: str | None) -> Values:
    """A flag for the column or for each row: false for what is kept for scripts only."""
    return not field.retired and (field.shown is None or calculation.scope(field, run).evaluate(field.shown) != 0)


def _applies_or_needs_mending(calculation: Calculation, field: Field, run: str | None) -> Values:
    in_use = (calculation.applies(field, run) != 0) & (not field.retired)
    if isinstance(field, Entry) and (problems := calculation.input_column(field, run).problems):
        in_use = np.broadcast_to(in_use, calculation.row_count(field.rows, run)).copy()
        in_use[list(problems)] = True
    return in_use
