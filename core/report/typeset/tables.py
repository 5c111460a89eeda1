"""A table that wraps its text, repeats its headings on each page, and splits into parts if it is too wide."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, NamedTuple

from core.report.typeset import text as t
from core.report.typeset import widths
from core.report.typeset.pages import SIDE, Block, Pages
from core.report.typeset.text import Line, Rich

CAPTION_SIZE = 8.6
_PAD_X, _PAD_Y = 3.5, 1.9
_LONGEST_WORD = 100.0  # beyond this a word is broken rather than widen its column
_KEPT_WHOLE = 170.0
_MOST_STRETCH = 46.0

Align = Literal["left", "right", "centre"]


class Box(NamedTuple):
    """One cell. `inset` keeps right-aligned text off the edge; `later` gives a text once all pages are set."""

    text: Rich = ()
    fill: str = ""
    inset: float = 0
    align: Align | None = None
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
    size: float = 7.6
    row_height: float = 0
    fills_page: bool = False
    before: float = 10
    _set: dict[float, list[_Part]] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        self.effort = 0.3 + len(self.rows) * len(self.heads) / 150

    def least_height(self, pages: Pages) -> float:
        return self._opening(pages, self._parts(pages.width)[0])

    def draw(self, pages: Pages) -> None:
        parts = self._parts(pages.width)
        for number, part in enumerate(parts, 1):
            if number > 1:
                pages.y -= self.before
                if self._opening(pages, part) > pages.room:
                    pages.turn()
            self._draw_part(pages, part, f"part {number} of {len(parts)}" * (len(parts) > 1))
        for line in t.wrap(self.note, 7.2, pages.width):
            pages.write(line, 7.2, SIDE, pages.take(7.2 * t.LEADING) - 2.5)

    def _opening(self, pages: Pages, part: _Part) -> float:
        """A short table is kept whole; a long one starts with three rows."""
        heights = [row.height for row in part.rows]
        note = len(t.wrap(self.note, 7.2, pages.width)) * 7.2 * t.LEADING
        rows = sum(heights) + note if sum(heights) <= _KEPT_WHOLE else min(sum(heights[:3]), _KEPT_WHOLE)
        caption = len(self._caption(pages, "part 1 of 2")) * CAPTION_SIZE * t.LEADING + 3
        return caption + (part.head.height if part.head else 0) + rows

    def _caption(self, pages: Pages, remark: str) -> list[Line]:
        remarked = self.caption + t.plain(f"  ({remark})", colour=t.GREY) * bool(self.caption and remark)
        return t.wrap(remarked, CAPTION_SIZE, pages.width)

    def _draw_part(self, pages: Pages, part: _Part, remark: str) -> None:
        self._open(pages, part, remark)
        rows, first = list(part.rows), True
        if self.fills_page:
            rows += rows[-1:] * int((pages.room - 60 - sum(row.height for row in rows)) // rows[-1].height)
        for number, row in enumerate(rows):
            # Neither a subheading at the foot of a page, nor a last row alone at the top of the next.
            kept = rows[number : number + 1 + (row.is_band or number == len(rows) - 2)]
            while True:
                if not first and pages.room < min(sum(each.height for each in kept), _KEPT_WHOLE):
                    pages.rule(SIDE, SIDE + part.width, pages.y, 0.6, t.INK)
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
        pages.rule(SIDE, SIDE + part.width, pages.y, 0.6, t.INK)

    def _open(self, pages: Pages, part: _Part, remark: str) -> None:
        for line in self._caption(pages, remark):
            pages.write(line, CAPTION_SIZE, SIDE, pages.take(CAPTION_SIZE * t.LEADING))
        top = pages.take(3) - 3
        pages.mark(self.places)
        if part.head:
            self._draw_row(pages, part.head, is_head=True)
            pages.rule(SIDE, SIDE + part.width, pages.y, 0.4, t.INK)
        pages.rule(SIDE, SIDE + part.width, top, 0.6, t.INK)

    def _draw_row(self, pages: Pages, row: _SetRow, is_head: bool = False) -> None:
        top, left, step = pages.take(row.height), SIDE, self.size * t.LEADING
        for box, lines, width, align in zip(row.boxes, row.lines, row.widths, row.aligns, strict=True):
            if box.fill:
                pages.shade(left, top - 0.2, width + 0.2, row.height - 0.2, box.fill)
            spare = row.height - 2 * _PAD_Y - step * len(lines)
            y = top - _PAD_Y - (spare if is_head else spare / 2 if self.row_height else 0)
            for number, line in enumerate(lines):
                free = width - 2 * _PAD_X - line.width
                shift = {"left": 0, "centre": free / 2, "right": max(0, free - box.inset)}[box.align or align]
                pages.write(line, self.size, left + _PAD_X + shift, y - number * step)
            if box.later:
                pages.write_later(partial(box.later, pages), self.size, left + width - _PAD_X, y)
            if self.row_height:
                pages.canvas.setStrokeColor(t.GREY)
                pages.canvas.setLineWidth(0.4)
                pages.canvas.rect(left, top - row.height, width, row.height)
            left += width
        if not self.row_height:
            pages.rule(SIDE, left, top - row.height)

    def _with_lines(self, row: _SetRow, lines: list[list[Line]], least: float = 0) -> _SetRow:
        height = max(1, *map(len, lines)) * self.size * t.LEADING + 2 * _PAD_Y
        return row._replace(lines=lines, height=max(height, least))

    def _parts(self, width: float) -> list[_Part]:
        if width not in self._set:
            least, wanted = zip(*map(self._measure, range(len(self.heads))), strict=True)
            self._set[width] = [
                self._part(columns, self._widths(columns, least, wanted, width))
                for columns in widths.parts(least, self.stub, width)
            ]
        return self._set[width]

    def _measure(self, column: int) -> tuple[float, float]:
        """The least width of a column, and that at which nothing in it wraps but a long heading."""
        head = self.heads[column]
        boxes = {row[column] for row in self.rows if not isinstance(row, Band)}
        word = max(t.longest_word(box.text, self.size) + box.inset for box in (Box(head.text), *boxes))
        lines = [line.width + box.inset for box in boxes for line in t.wrap(box.text, self.size)]
        heading = [min(line.width, max(60, line.width * 0.6)) for line in t.wrap(head.text, self.size)]
        least = max(head.least, min(word, _LONGEST_WORD) + 2 * _PAD_X + 0.1)
        wanted = max(least, max((*lines, *heading), default=0) + 2 * _PAD_X + 0.1)
        # A column of sentences that is one word wide cannot be read.
        return max(least, min(max(lines, default=0) / 3, 90)), wanted

    def _widths(self, columns: list[int], least: Sequence[float], wanted: Sequence[float], width: float) -> list[float]:
        found = widths.shared([least[c] for c in columns], [wanted[c] for c in columns], width)
        growing = [c for c in columns if self.heads[c].grows]
        extra = (width - sum(found)) / len(growing or columns)
        if not growing and not self.row_height and sum(found) + _MOST_STRETCH * len(columns) < 0.75 * width:
            extra = _MOST_STRETCH
        return [each + extra * (not growing or c in growing) for c, each in zip(columns, found, strict=True)]

    def _part(self, columns: list[int], sizes: list[float]) -> _Part:
        aligns = [self.heads[c].align for c in columns]

        def set_row(row: Row, least: float = 0) -> _SetRow:
            if isinstance(row, Band):
                found = _SetRow([Box(row.text, t.TINT)], [], [sum(sizes)], ["left"], 0, is_band=True)
            else:
                found = _SetRow([row[c] for c in columns], [], sizes, aligns, 0)
            cells = zip(found.boxes, found.widths, strict=True)
            return self._with_lines(found, [t.wrap(box.text, self.size, w - 2 * _PAD_X) for box, w in cells], least)

        headed = any(head.text for head in self.heads)
        head = set_row([Box(head.text, t.TINT) for head in self.heads]) if headed else None
        return _Part(head, [set_row(row, self.row_height) for row in self.rows], sum(sizes))
