"""Where Tab, Enter and Ctrl with an arrow lead within one grid. None means: on to the next grid."""

from collections.abc import Iterator

import numpy as np

from core.model.operators import absent
from core.views.bench.laboratory import LabGrid
from gui.grid.model import GridModel, Spot


def _reading_order(cells: GridModel, start: Spot, step: int) -> Iterator[Spot]:
    if any(line.takes_entry for line in cells.lines):
        width = cells.columnCount()
        end = cells.rowCount() * width if step > 0 else -1
        yield from (Spot(*divmod(n, width)) for n in range(start.row * width + start.column + step, end, step))


def next_entry(cells: GridModel, start: Spot, step: int) -> Spot | None:
    return next(filter(cells.wants_entry, _reading_order(cells, start, step)), None)


def first_entry(cells: GridModel, step: int, run: str | None = None) -> Spot | None:
    """Coming from above or, with a negative step, from below. Given a `run`, among its cells."""
    spots = _reading_order(cells, Spot(0, -1) if step > 0 else Spot(cells.rowCount(), 0), step)
    return next((spot for spot in spots if cells.wants_entry(spot) and run in (None, run_at(cells, spot))), None)


def run_at(cells: GridModel, spot: Spot) -> str | None:
    """The run that Enter keeps to. A laboratory's samples are typed one after the other, whatever their run."""
    cell = cells.cell_at(spot)
    return cell.run if cell and not isinstance(cells.block, LabGrid) else None


def after_enter(cells: GridModel, start: Spot, step: int, tabbed_from: int | None) -> Spot | None:
    """The next input below, in the column where a row of Tabs began; from a column's foot, the top of the next.

    It keeps to one run, since a run's data sheet is typed from top to bottom.
    """
    if cells.is_spare(cells.line_and_record(start)[1]) and step > 0:
        return None
    rows = range(cells.rowCount())[::step]
    column = start.column if tabbed_from is None else tabbed_from
    below = (Spot(row, column) for row in rows[rows.index(start.row) + 1 :])
    if found := next(filter(cells.wants_entry, below), None):
        return found
    if tabbed_from is not None or (cells.can_grow and not cells.across):
        return None
    columns = range(start.column + step, cells.columnCount() if step > 0 else -1, step)
    ahead, run = (Spot(row, column) for column in columns for row in rows), run_at(cells, start)
    return next((spot for spot in ahead if cells.wants_entry(spot) and run_at(cells, spot) == run), None)


def edge_of_data(cells: GridModel, start: Spot, down: int, right: int) -> Spot:
    """Down a column it stops at both sides of a gap, which is how to find one in a long log."""
    last = Spot(cells.rowCount() - 1, cells.columnCount() - 1)
    if right:
        return Spot(start.row, last.column if right > 0 else 0)
    if cells.across or not isinstance(cells.records, range):
        return Spot(last.row if down > 0 else 0, start.column)
    line = cells.line_at(start)
    filled = np.append(~absent(cells.calculation.values(line.field, line.run)), False)[: last.row + 1]
    ahead = filled[start.row :: down]
    if len(ahead) > 1 and ahead[0] and ahead[1]:
        distance = int(np.argmin(ahead)) - 1 if not ahead.all() else len(ahead) - 1
    else:
        distance = int(np.argmax(ahead[1:])) + 1 if ahead[1:].any() else len(ahead) - 1
    return Spot(start.row + down * distance, start.column)
