"""The options that imported results need. None is switched unasked where other results would drop out."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from core.errors import FluebookError
from core.inputs.state import Cell
from core.inputs.typed import read_choice, read_flag
from core.jobs.job import Job
from core.model.fields import Choice, Entry
from core.model.rows import ONE_ROW, FixedRows
from core.model.usage.imports import LabResults, ResultCells


def cell_of(field: Entry, run: str | None, row_key: str) -> Cell:
    row = field.rows.index[row_key] if isinstance(field.rows, FixedRows) else 0
    return Cell(field, run if field.per_run else None, row)


def is_in_use(job: Job, cell: Cell) -> bool:
    flags = np.ravel(job.calculation.applies(cell.field, cell.run))
    return bool(flags[cell.row % len(flags)] != 0)


def results_in_use(job: Job, declared: LabResults) -> list[Cell]:
    fields = {field for kind in declared.samples for cells in kind.cells for field in cells.results}
    filled = (
        Cell(field, run, row)
        for (field, run), column in job.state.entries.items()
        if field in fields
        for row in range(len(column))
        if column.get(row) is not None
    )
    return [cell for cell in filled if is_in_use(job, cell)]


class Settings:
    """`superseded` are the cells in which the same results could have been given in another way."""

    def __init__(self, job: Job, declared: LabResults) -> None:
        self._job, self._declared = job, declared
        self._wanted: dict[Cell, str] = {}
        self._ways: dict[Choice, list[tuple[ResultCells, Cell, str]]] = defaultdict(list)
        self.superseded: set[Cell] = set()

    def want(self, settings: Mapping[Entry, str], run: str | None, row_key: str, cells: ResultCells | None) -> None:
        if cells:
            self.superseded |= {cell_of(field, run, row_key) for field in cells.results}
        for entry, value in settings.items():
            if cells and cells.given and entry is cells.given.usual:
                self._ways[cells.given.usual].append((cells, cell_of(cells.given.own, run, row_key), value))
            elif self._wanted.setdefault(cell_of(entry, run, row_key), value) != value:
                raise FluebookError(
                    f"the samples need two different settings of “{entry.label}”; leave those of one kind out"
                )

    def changes(self) -> dict[Cell, str]:
        wanted = self._wanted | dict(self._for_ways())
        return {cell: value for cell, value in wanted.items() if self._job.value(cell) != shown(cell, value)}

    def _for_ways(self) -> Iterator[tuple[Cell, str]]:
        """The job's option follows the file while no other result depends on it; else each cell says its own way."""
        staying = {cell.field for cell in results_in_use(self._job, self._declared) if cell not in self.superseded}
        everywhere = [cells for kind in self._declared.samples for cells in kind.cells if cells.given]
        for usual, placed in self._ways.items():
            is_needed = any(staying & {*c.results} for c in everywhere if c.given and c.given.usual is usual)
            held = next((key for key, label in usual.choices.items() if label == self._job.value(Cell(usual))), "")
            ways = [way for _, _, way in placed]
            common = held if is_needed or held in ways else ways[0]
            yield Cell(usual), common
            for cells, own, way in placed:
                assert cells.given is not None
                yield own, cells.given.as_usual if way == common else way
                if way != common:
                    yield Cell(cells.given.switch), "yes"


def shown(cell: Cell, value: str) -> str | bool:
    """The value that a cell has once `value` is entered."""
    return cell.field.choices[read_choice(cell.field, value)] if isinstance(cell.field, Choice) else read_flag(value)


def change_lines(changes: Mapping[Cell, str]) -> Iterator[str]:
    for cell, value in changes.items():
        if cell.field.rows is ONE_ROW:
            label = shown(cell, value) if isinstance(cell.field, Choice) else value.casefold()
            yield f"“{cell.field.label}” is set to “{label}”, for the whole job"
