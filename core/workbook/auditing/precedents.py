"""Feeds each formula of a workbook the values that the file stores for the cells which it reads."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import groupby
from typing import Any, NamedTuple

from core.progress import Progress
from core.workbook.auditing.recalculation import Block, Compiled, Unsupported, block, to_library
from core.workbook.canvas import ErrorValue, Stored
from core.workbook.reading.sheets import SheetCells
from core.workbook.references import Area, Pattern

_AT_ONCE = 4096
_MOST_IN_RANGES, _MOST_KEPT = 60_000_000, 1_500_000  # cells
_TOKEN = re.compile(r'"(?:[^"]|"")*"|[A-Z][A-Z0-9]*|(?P<number>[0-9.]+(?:E[+-][0-9]+)?)')

# By the sheet that has the name, or None, and the name in capitals. None for one that stands for no cells.
Names = Mapping[tuple[str | None, str], Area | None]


class Stretch(NamedTuple):
    """Cells below one another that hold one formula, filled down."""

    sheet: str
    column: int
    rows: range
    pattern: Pattern

    def areas(self, row: int, names: Names) -> list[Area | None]:
        """Each with its sheet."""
        return [
            area._replace(sheet=area.sheet or self.sheet)
            if isinstance(area, Area)
            else names.get((self.sheet, area), names.get((None, area)))
            for area in self.pattern.areas(row)
        ]


def stretches(sheets: Mapping[str, SheetCells]) -> Iterator[Stretch]:
    for name, cells in sheets.items():
        for column, patterns in cells.formulas.items():
            start = 0
            for pattern, alike in groupby(patterns):
                end = start + len(list(alike))
                for first in range(start, end if pattern else start, _AT_ONCE):
                    assert pattern is not None
                    yield Stretch(name, column, range(first, min(end, first + _AT_ONCE)), pattern)
                start = end


def recalculate(
    sheets: Mapping[str, SheetCells], names: Names, wanted: list[Stretch], progress: Progress
) -> Iterator[tuple[Stretch, list[Stored] | None]]:
    """None for a formula that is not of Fluebook's kind, such as one that reads another file."""
    by_shape = defaultdict(list)
    for stretch in wanted:
        by_shape[_without_numbers(stretch.pattern.shape, len(stretch.pattern.areas(0)))[0]].append(stretch)
    source = _Source(sheets, names)
    total, done = sum(len(stretch.rows) for stretch in wanted), 0
    for shape, alike in by_shape.items():
        try:
            compiled = Compiled(shape)
        except Unsupported:
            yield from ((stretch, None) for stretch in alike)
            continue
        for batch in _batches(alike):
            progress(done / total, f"Recalculating {batch[0].sheet}")
            count = sum(len(stretch.rows) for stretch in batch)
            done += count
            try:
                parts = zip(*map(source.read, batch), strict=True)
                results = iter(compiled([[value for part in area for value in part] for area in parts], count))
            except Unsupported:
                yield from ((stretch, None) for stretch in batch)
            else:
                yield from ((stretch, [next(results) for _ in stretch.rows]) for stretch in batch)


@lru_cache(1 << 14)
def _without_numbers(shape: str, areas: int) -> tuple[str, list[float]]:
    """Its numbers become further areas, so that formulas which differ in nothing else are parsed once."""
    numbers: list[float] = []

    def lifted(token: re.Match[str]) -> str:
        if not token["number"] or token[0].count(".") > 1 or token[0] == ".":
            return token[0]
        numbers.append(float(token[0]))
        return f"A{areas + len(numbers)}"

    return _TOKEN.sub(lifted, shape), numbers


def _batches(alike: list[Stretch]) -> Iterator[list[Stretch]]:
    start = count = 0
    for end, stretch in enumerate(alike, 1):
        count += len(stretch.rows)
        if count >= _AT_ONCE or end == len(alike):
            yield alike[start:end]
            start, count = end, 0


class _Source:
    def __init__(self, sheets: Mapping[str, SheetCells], names: Names) -> None:
        self.sheets, self.names = sheets, names
        self._blocks: dict[Area, Block] = {}
        self._counted: set[Area] = set()
        self._held = self._kept = 0

    def read(self, stretch: Stretch) -> list[list[Any]]:
        """For each area of the formula, what each of the cells finds there."""
        rows, found = stretch.rows, []
        for area, last in zip(*(stretch.areas(row, self.names) for row in (rows[0], rows[-1])), strict=True):
            if area is None or last is None:
                found.append(to_library([ErrorValue("#NAME?")]) * len(rows))
            elif area.sheet not in self.sheets or min(area.top, area.bottom - area.top, area.right - area.left) < 0:
                found.append(to_library([ErrorValue("#REF!")]) * len(rows))
            elif area.is_cell and last.is_cell:
                moves = area != last
                values = self.sheets[area.sheet or ""].down(area.top, area.left, len(rows) if moves else 1)
                found.append(to_library(values) * (1 if moves else len(rows)))
            elif area == last:
                found.append([self._block(area)] * len(rows))
            else:
                moved = (stretch.areas(row, self.names)[len(found)] for row in rows)
                found.append([self._block(each or area) for each in moved])
        return found + [[number] * len(rows) for number in _without_numbers(stretch.pattern.shape, len(found))[1]]

    def _block(self, area: Area) -> Block:
        if area not in self._blocks:
            cells, height, width = self.sheets[area.sheet or ""], area.bottom - area.top + 1, area.right - area.left + 1
            self._held += height * width * (area not in self._counted)
            self._counted.add(area)
            if self._held > _MOST_IN_RANGES or min(height, width) != 1:
                raise Unsupported
            if self._kept > _MOST_KEPT:
                self._blocks, self._kept = {}, 0
            self._kept += height * width
            columns = (cells.down(area.top, column, height) for column in range(area.left, area.right + 1))
            self._blocks[area] = block(
                to_library([value for column in columns for value in column]), (height, width), area.top
            )
        return self._blocks[area]
