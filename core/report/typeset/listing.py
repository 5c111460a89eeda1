"""Many thousands of short rows. A font of fixed width lets each row be drawn in one stroke."""

import math
import textwrap
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from core.report.typeset import text as t
from core.report.typeset import widths
from core.report.typeset.blocks import Prose
from core.report.typeset.pages import Block, Pages
from core.report.typeset.tables import CAPTION_SIZE

_SIZE, _STEP = 6.4, 7.9
_GAP = 2  # characters between columns
_PANEL_GAP = 14.0
_LONGEST_TEXT = 40


@dataclass(frozen=True)
class ListedColumn:
    heading: t.Rich
    texts: Callable[[], Sequence[str]]


@dataclass(eq=False)
class Listing(Block):
    """The first `stub` columns lead each part of a listing that is too wide. A narrow one is set in panels."""

    columns: Sequence[ListedColumn]
    length: int
    caption: t.Rich
    stub: int = 1
    places: Sequence[Hashable] = ()
    before: float = 10

    def __post_init__(self) -> None:
        self.effort = 1 + self.length * len(self.columns) / 3000

    def least_height(self, pages: Pages) -> float:
        return 150

    def draw(self, pages: Pages) -> None:
        letter = t.width_of(t.plain("0", t.MONO), _SIZE)
        texts, sizes = [], []
        for column in self.columns:
            pages.report(0)
            texts.append(column.texts())
            longest = min(max(map(len, texts[-1]), default=0), _LONGEST_TEXT)
            sizes.append(max(longest, math.ceil(t.longest_word(column.heading, _SIZE) / letter)) + _GAP)
        parts = widths.parts([size * letter for size in sizes], self.stub, pages.width)
        for number, part in enumerate(parts):
            panels = max(1, int((pages.width + _PANEL_GAP) // (sum(sizes[c] for c in part) * letter + _PANEL_GAP)))
            width = (pages.width + _PANEL_GAP) / panels - _PANEL_GAP
            extra = max(0, int(width / letter - sum(sizes[c] for c in part)) // len(part))
            padded = [sizes[c] + extra for c in part]
            lines = _lines([texts[c] for c in part], padded)
            edges = [letter * sum(padded[: n + 1]) for n in range(len(part))]
            heads = [
                t.wrap(self.columns[c].heading, _SIZE, letter * (size - 1))
                for c, size in zip(part, padded, strict=True)
            ]
            remark, start = f"part {number + 1} of {len(parts)}" * (len(parts) > 1), 0
            while start < len(lines):
                pages.report((number + start / len(lines)) / len(parts))
                if start or number:
                    pages.y -= self.before
                    if pages.room < self.least_height(pages):
                        pages.turn()
                self._draw_caption(pages, ", ".join(filter(None, (remark, "continued" * bool(start)))))
                head_height = _STEP * max(map(len, heads)) + 4
                count = min(int((pages.room - head_height - 3) // _STEP), math.ceil((len(lines) - start) / panels))
                top = pages.take(head_height + count * _STEP + 3)
                for panel in range(panels):
                    if shown := lines[start : start + count]:
                        left = pages.left + panel * (width + _PANEL_GAP)
                        _draw_heads(pages, heads, edges, left, top, width, head_height)
                        _draw_lines(pages, shown, left, top - head_height, width)
                        start += count

    def _draw_caption(self, pages: Pages, remark: str) -> None:
        remarked = self.caption + t.plain(f"  ({remark})", colour=t.GREY) * bool(remark)
        Prose(remarked, CAPTION_SIZE, places=self.places).draw(pages)
        pages.take(3)


def _lines(columns: Sequence[Sequence[str]], sizes: Sequence[int]) -> list[str]:
    """A text that is too long for its column goes on in further lines."""
    pattern = "".join(f"%{size - 1}s " for size in sizes)
    lines = []
    for row in zip(*columns, strict=True):
        line = pattern % row
        if len(line) == sum(sizes):
            lines.append(line)
        else:
            cells = [textwrap.wrap(text, size - _GAP) for text, size in zip(row, sizes, strict=True)]
            lines += [pattern % tuple("".join(c[n : n + 1]) for c in cells) for n in range(max(map(len, cells)))]
    return lines


def _draw_heads(
    pages: Pages, heads: list[list[t.Line]], edges: list[float], left: float, top: float, width: float, height: float
) -> None:
    letter = t.width_of(t.plain("0", t.MONO), _SIZE)
    pages.shade(left, top, width, height, t.TINT)
    pages.rule(left, left + width, top, 0.6, t.INK)
    pages.rule(left, left + width, top - height, 0.4, t.INK)
    for lines, edge in zip(heads, edges, strict=True):
        for number, line in enumerate(reversed(lines), 1):
            pages.write(line, _SIZE, left + edge - letter - line.width, top - height + 2.5 + number * _STEP)


def _draw_lines(pages: Pages, lines: Sequence[str], left: float, top: float, width: float) -> None:
    for number in range(5, len(lines), 5):
        pages.rule(left, left + width, top - 1 - number * _STEP, 0.2)
    t.load_font(t.MONO)
    pen = pages.canvas.beginText(left, top - 1 - _SIZE)
    pen.setHorizScale(100 * t.NARROWING)
    pen.setFont(t.MONO, _SIZE, _STEP)
    pen.setFillColor(t.INK)
    for line in lines:
        pen.textLine(line)
    pages.canvas.drawText(pen)
    pages.rule(left, left + width, top - 3 - len(lines) * _STEP, 0.6, t.INK)
