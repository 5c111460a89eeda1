"""Collecting single cells into a plan's writes, each in the unit of its column."""

from collections import defaultdict
from itertools import groupby

import numpy as np

from core import units
from core.importing.files.source import Source
from core.importing.plan import Write, without_noise
from core.inputs.entries import Raw
from core.inputs.qualifiers import with_qualifier
from core.inputs.state import Cell, Slot
from core.inputs.typed import number_text
from core.jobs.job import Job
from core.model.fields import Entry


class CellWrites:
    def __init__(self, job: Job, source: Source) -> None:
        self._job, self._source = job, source
        self.cells: dict[Cell, tuple[Raw, int]] = {}

    def put(self, cell: Cell, value: Raw, file_row: int = 0) -> None:
        self.cells[cell] = (value, file_row)

    def put_amount(
        self, cell: Cell, number: float, unit: str, file_row: int, *, below: bool = False, qualifier: str = ""
    ) -> str:
        """Gives the cell's text, with its unit."""
        own = self._job.state.unit(cell.field, cell.run)
        converted = without_noise(units.convert(number, unit, own))
        text = with_qualifier("<" * below + number_text(converted), qualifier)
        self.put(cell, text if below or qualifier else converted, file_row)
        return f"{'<' * below}{converted:.6g} {own} {qualifier}".strip()

    def writes(self) -> list[Write]:
        by_slot: dict[Slot, list[int]] = defaultdict(list)
        for cell in self.cells:
            by_slot[cell.field, cell.run].append(cell.row)
        writes = []
        for (field, run), rows in by_slot.items():
            assert isinstance(field, Entry)
            for _, pairs in groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0]):
                span = [row for _, row in pairs]
                values, file_rows = zip(*(self.cells[Cell(field, run, row)] for row in span), strict=True)
                writes.append(Write(field, run, span[0], values, None, self._source, np.array(file_rows, np.int64)))
        return writes
