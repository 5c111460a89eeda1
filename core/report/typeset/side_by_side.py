"""Narrow tables side by side, so that a page is not half empty."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from core.report.typeset import text as t
from core.report.typeset.pages import PORTRAIT_WIDTH, Block, Pages
from core.report.typeset.tables import CAPTION_SIZE, Table

_GAP = 13.0
_MOST = 3
_TALLEST = 380.0  # they are not split between pages, so taller ones would leave a gap
_FEWEST_ROWS_FOLDED = 14


@dataclass(eq=False)
class Abreast(Block):
    tables: Sequence[Table]
    places: int
    before: float = 10

    def least_height(self, pages: Pages) -> float:
        return max(table.height(_width(self.places)) for table in self.tables)

    def draw(self, pages: Pages) -> None:
        width, height = _width(self.places), self.least_height(pages)
        top = pages.take(height)
        for number, table in enumerate(self.tables):
            with pages.column(pages.left + number * (width + _GAP), width, top):
                table.draw(pages)
        pages.y = top - height


def _width(places: int) -> float:
    return (PORTRAIT_WIDTH + _GAP) / places - _GAP


def _fit(tables: Sequence[Table], places: int) -> bool:
    width = _width(places)
    return all(each.narrowest() <= width and each.height(width) <= _TALLEST for each in tables)


def side_by_side(tables: Sequence[Table]) -> Iterator[Block]:
    """Tables of one kind, as many in a row as fit. A single long one is folded into columns."""
    if len(tables) == 1:
        yield _folded(tables[0])
        return
    for places in (3, 2) if len(tables) % _MOST == 0 or len(tables) > 4 else (2,):
        if _fit(tables, places):
            for start in range(0, len(tables), places):
                row = tables[start : start + places]
                yield Abreast(row, places)
            return
    yield from map(_folded, tables)


def _folded(table: Table) -> Block:
    for places in range(_MOST, 1, -1):
        if len(table.rows) >= _FEWEST_ROWS_FOLDED and table.narrowest() <= _width(places):
            count = -(-len(table.rows) // places)
            blank = t.plain("\n".join(" " * len(t.wrap(table.caption, CAPTION_SIZE, _width(places)))))
            pieces = [
                replace(table, rows=table.rows[start : start + count], caption=blank, note=())
                for start in range(0, len(table.rows), count)
            ]
            pieces[0].caption, pieces[0].note = table.caption, table.note
            if _fit(pieces, places):
                return Abreast(pieces, places)
    return table
