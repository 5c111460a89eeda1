"""A table that wraps its text, repeats its headings on each page, and splits into parts if it is too wide."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import pairwise
from typing import Literal, NamedTuple

from core.report.typeset import text as t
from core.report.typeset import widths
from core.report.typeset.pages import PORTRAIT_WIDTH, Block, Pages
from core.report.typeset.text import Line, Rich

CAPTION_SIZE = 8.6
_PAD_X, _PAD_Y = 3.2, 1.5
_LONGEST_WORD = 100.0  # beyond this a word is broken rather than widen its column
_KEPT_WHOLE = 170.0
_MOST_STRETCH = 60.0
_GUTTER = 7.0  # between a number and the text that follows it

Align = Literal["left", "right", "centre"]


class Box(NamedTuple):
    """One cell. `inset` keeps right-aligned text off the edge; `later` gives a text once all pages are set."""

    text: Rich = ()
    fill: str = ""
    inset: float = 0
    later: Callable[[Pages], Rich] | None = None


class Head(NamedTuple):
    """A column. One that `grows` takes the width that is left over."""

    text: Rich = ()
    align: Align = "left"
    least: float = 0
    grows: bool = False


class Band(NamedTuple):
    """A subheading across a table."""

    text: Rich


Row = Sequence[Box] | Band


class _SetRow(NamedTuple):
    boxes: Sequence[Box]
    lines: list[list[Line]]
    widths: Sequence[float]
    aligns: Sequence[Align]
    height: float
    is_band: bool = False


class _Part(NamedTuple):
    head: _SetRow | None
    rows: list[_SetRow]
    width: float


@dataclass(eq=False)
class Table(Block):
    """With `row_height` it is ruled, to be written in; `fills_page` then repeats its last row to the page's foot."""

    heads: Sequence[Head]
    rows: Sequence[Row]
    caption: Rich = ()
    note: Rich = ()
    stub: int = 1
    places: Sequence[Hashable] = ()
    size: float = 7.5
    row_height: float = 0
    fills_page: bool = False
    before: float = 10
    _set: dict[float, list[_Part]] = field(default_factory=dict, init=False)
    _added: int | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        self.heads = [head._replace(text=t.clipped(head.text)) for head in self.heads]
        self.caption = t.clipped(self.caption)
        self.effort = 0.3 + len(self.rows) * len(self.heads) / 150

    def least_height(self, pages: Pages) -> float:
        return self._opening(pages, self._parts(pages.width)[0])

    def fits(self, width: float) -> bool:
        return len(self._parts(width)) == 1

    def narrowest(self) -> float:
        """The width at which only the headings wrap."""
        return sum(body for _, body, _ in self._measures)

    def height(self, width: float) -> float:
        """Of a table that fits this width."""
        (part,) = self._parts(width)
        return self._above(part, width) + sum(row.height for row in part.rows) + self._note_height(width)

    def draw(self, pages: Pages) -> None:
        parts = self._parts(pages.width)
        for number, part in enumerate(parts, 1):
            if number > 1:
                pages.y -= self.before
                if self._opening(pages, part) > pages.room:
                    pages.turn()
            self._draw_part(pages, part, f"part {number} of {len(parts)}" * (len(parts) > 1))
        for line in t.wrap(self.note, 7.2, pages.width):
            pages.write(line, 7.2, pages.left, pages.take(7.2 * t.LEADING) - 2.5)

    def _opening(self, pages: Pages, part: _Part) -> float:
        """A short table is kept whole; a long one starts with four rows."""
        heights = [row.height for row in part.rows]
        whole = sum(heights) + self._note_height(pages.width)
        rows = whole if sum(heights) <= _KEPT_WHOLE else min(sum(heights[:4]), _KEPT_WHOLE)
        return self._above(part, pages.width) + rows

    def _note_height(self, width: float) -> float:
        return len(t.wrap(self.note, 7.2, width)) * 7.2 * t.LEADING

    def _above(self, part: _Part, width: float) -> float:
        return len(self._caption(width, "")) * CAPTION_SIZE * t.LEADING + 3 + (part.head.height if part.head else 0)

    def _caption(self, width: float, remark: str) -> list[Line]:
        remarked = self.caption + t.plain(f"  ({remark})", colour=t.GREY) * bool(self.caption and remark)
        return t.wrap(remarked, CAPTION_SIZE, width)

    def _draw_part(self, pages: Pages, part: _Part, remark: str) -> None:
        self._open(pages, part, remark)
        rows, first = list(part.rows), True
        if self.fills_page:
            # Every part of a wide table gets as many rows as the first, since they hold the same readings.
            room = pages.room - 60 - sum(row.height for row in rows)
            self._added = int(room // rows[-1].height) if self._added is None else self._added
            rows += rows[-1:] * self._added
        for number, row in enumerate(rows):
            # Neither a subheading at the foot of a page, nor a last row or two alone at the top of the next.
            kept = rows[number : None if number == len(rows) - 3 else number + 1 + row.is_band]
            while True:
                if not first and pages.room < min(sum(each.height for each in kept), _KEPT_WHOLE):
                    pages.rule(pages.left, pages.left + part.width, pages.y, 0.6, t.INK)
                    pages.turn()
                    pages.report(number / len(rows))
                    self._open(pages, part, ", ".join(filter(None, (remark, "continued"))))
                first = False
                if row.height <= pages.room + 0.01:
                    break
                count = max(1, int((pages.room - 2 * _PAD_Y) // (self.size * t.LEADING)))
                self._draw_row(pages, self._with_lines(row, [lines[:count] for lines in row.lines]))
                row = self._with_lines(row, [lines[count:] for lines in row.lines])
                kept = [row]
            self._draw_row(pages, row)
        pages.rule(pages.left, pages.left + part.width, pages.y, 0.6, t.INK)

    def _open(self, pages: Pages, part: _Part, remark: str) -> None:
        for line in self._caption(pages.width, remark):
            pages.write(line, CAPTION_SIZE, pages.left, pages.take(CAPTION_SIZE * t.LEADING))
        top = pages.take(3) - 3
        pages.mark(self.places)
        if part.head:
            self._draw_row(pages, part.head, is_head=True)
            pages.rule(pages.left, pages.left + part.width, pages.y, 0.4, t.INK)
        pages.rule(pages.left, pages.left + part.width, top, 0.6, t.INK)

    def _draw_row(self, pages: Pages, row: _SetRow, is_head: bool = False) -> None:
        top, left, step = pages.take(row.height), pages.left, self.size * t.LEADING
        cells = zip(row.boxes, row.lines, row.widths, row.aligns, _gutters(row.aligns), strict=True)
        for box, lines, width, align, gutter in cells:
            if box.fill:
                pages.shade(left, top - 0.2, width + 0.2, row.height - 0.2, box.fill)
            spare = row.height - 2 * _PAD_Y - step * len(lines)
            y = top - _PAD_Y + 0.4 - (spare if is_head else spare / 2 if self.row_height else 0)
            for number, line in enumerate(lines):
                free = width - 2 * _PAD_X - line.width
                shift = {"left": gutter, "centre": free / 2, "right": max(0, free - box.inset)}[align]
                pages.write(line, self.size, left + _PAD_X + shift, y - number * step)
            if box.later:
                pages.write_later(partial(box.later, pages), self.size, left + width - _PAD_X, y)
            if self.row_height:
                pages.canvas.setStrokeColor(t.GREY)
                pages.canvas.setLineWidth(0.4)
                pages.canvas.rect(left, top - row.height, width, row.height)
            left += width
        if not self.row_height:
            pages.rule(pages.left, left, top - row.height)

    def _with_lines(self, row: _SetRow, lines: list[list[Line]], least: float = 0) -> _SetRow:
        height = max(1, *map(len, lines)) * self.size * t.LEADING + 2 * _PAD_Y
        return row._replace(lines=lines, height=max(height, least))

    def _parts(self, width: float) -> list[_Part]:
        if width not in self._set:
            least = [low for low, _, _ in self._measures]
            self._set[width] = [
                self._part(columns, self._widths(columns, width)) for columns in widths.parts(least, self.stub, width)
            ]
        return self._set[width]

    @cached_property
    def _measures(self) -> list[tuple[float, float, float]]:
        """Each column's least width, that of its longest line, and that at which only a long heading wraps."""
        found = []
        for column, (head, gutter) in enumerate(zip(self.heads, _gutters([h.align for h in self.heads]), strict=True)):
            boxes = {row[column] for row in self.rows if not isinstance(row, Band)}
            word = max(t.longest_word(box.text, self.size) + box.inset for box in (Box(head.text), *boxes))
            body = max((line.width + box.inset for box in boxes for line in t.wrap(box.text, self.size)), default=0)
            heading = [min(line.width, max(60, line.width * 0.6)) for line in t.wrap(head.text, self.size)]
            edges = 2 * _PAD_X + gutter + 0.1
            # A column of sentences that is one word wide cannot be read.
            least = max(head.least, min(word, _LONGEST_WORD) + edges, min(body / 3, 90))
            found.append((least, max(least, body + edges), max(least, max((body, *heading)) + edges)))
        return found

    def _widths(self, columns: list[int], width: float) -> list[float]:
        """Headings wrap before cells do."""
        least, body, wanted = zip(*(self._measures[c] for c in columns), strict=True)
        found = widths.shared(least, body, width) if sum(body) > width else widths.shared(body, wanted, width)
        growing = [self.heads[c].grows for c in columns]
        if not any(growing) and sum(found) + _MOST_STRETCH * len(columns) < 0.75 * width and width >= PORTRAIT_WIDTH:
            width = width / 2
        return widths.evened(found, growing if any(growing) else [True] * len(found), width)

    def _part(self, columns: list[int], sizes: list[float]) -> _Part:
        aligns = [self.heads[c].align for c in columns]

        def set_row(row: Row, least: float = 0) -> _SetRow:
            if isinstance(row, Band):
                found = _SetRow([Box(t.clipped(row.text), t.TINT)], [], [sum(sizes)], ["left"], 0, is_band=True)
            else:
                found = _SetRow([row[c] for c in columns], [], sizes, aligns, 0)
            cells = zip(found.boxes, found.widths, _gutters(found.aligns), strict=True)
            lines = [t.wrap(box.text, self.size, width - 2 * _PAD_X - gutter) for box, width, gutter in cells]
            return self._with_lines(found, lines, least)

        headed = any(head.text for head in self.heads)
        head = set_row([Box(head.text, t.TINT) for head in self.heads]) if headed else None
        return _Part(head, [set_row(row, self.row_height) for row in self.rows], sum(sizes))


def _gutters(aligns: Sequence[Align]) -> list[float]:
    return [0, *(_GUTTER * (pair == ("right", "left")) for pair in pairwise(aligns))]
