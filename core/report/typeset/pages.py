"""Pages with their margins filled in, and the place on them where the next block goes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reportlab import rl_config
from reportlab.pdfgen.canvas import Canvas

from core.files import replacing
from core.progress import Progress
from core.report.typeset import text as t
from core.report.typeset.text import Line, Rich

TOP, BOTTOM = 60.0, 58.0
PORTRAIT_WIDTH = 504.0  # on any paper, so that tables break alike
_MARGIN_SIZE = 7


@dataclass(frozen=True)
class Margins:
    """What every page says. `legends` explains a mark at the foot of each page that shows it."""

    title: str
    owner: str
    footer: str
    draft: bool
    legends: Sequence[tuple[t.Span, str]] = ()
    paper: tuple[float, float] = (612.0, 792.0)


class Block:
    """Something that is set below what came before it."""

    before = 0.0  # the space above it, which is dropped at the top of a page
    keeps_with_next = False
    effort = 1.0  # how long it takes to draw, against a short table

    def least_height(self, pages: Pages) -> float:
        """The room that it needs to begin on this page."""
        return 0

    def draw(self, pages: Pages) -> None:
        raise NotImplementedError


class Pages:
    def __init__(self, canvas: Canvas, margins: Margins, progress: Progress) -> None:
        self.canvas = canvas
        self.number = 1
        self.places: dict[Hashable, set[int]] = defaultdict(set)
        self._margins = margins
        self._progress = progress
        self._span = (0.0, 0.0)
        self._size = margins.paper
        self._later: list[tuple[Callable[[], Rich], float]] = []
        self._marks: set[t.Span] = set()
        self._begun = False
        self.left, self.width, self.y = (self._size[0] - PORTRAIT_WIDTH) / 2, PORTRAIT_WIDTH, self.top

    @property
    def top(self) -> float:
        return self._size[1] - TOP

    @property
    def room(self) -> float:
        return self.y - BOTTOM

    @contextmanager
    def column(self, left: float, width: float, top: float) -> Iterator[None]:
        """Set what is known to fit on this page in a part of its width."""
        outer = self.left, self.width
        self.left, self.width, self.y = left, width, top
        yield
        self.left, self.width = outer

    def turn(self, landscape: bool | None = None) -> None:
        """Go to the top of a page; an empty one is used as it is."""
        if self._begun:
            self._close()
            self.number += 1
        if landscape is not None:
            width, height = self._margins.paper
            self._size = (height, width) if landscape else (width, height)
            self.canvas.setPageSize(self._size)
            self.width = self._size[0] - 2 * self.left
        self.y = self.top

    def take(self, height: float) -> float:
        """Use this much of the page, or of the next if it does not fit. Returns its upper edge."""
        if height > self.room + 0.01:
            self.turn()
        if not self._begun:
            self._begun = True
            self._draw_watermark()
        self.y -= height
        return self.y + height

    def mark(self, places: Iterable[Hashable]) -> None:
        """Record that these are on this page."""
        for place in places:
            self.places[place].add(self.number)

    def write(self, line: Line, size: float, x: float, top: float) -> None:
        self._marks.update(mark for mark, _ in self._margins.legends if mark in line.spans)
        t.draw_line(self.canvas, line, size, x, top - size)

    def write_later(self, text: Callable[[], Rich], size: float, right: float, top: float) -> None:
        """For what is known only after the last page, such as a page number. It ends at `right`."""
        self.canvas.saveState()
        self.canvas.translate(right, top - size)
        self.canvas.doForm(f"later{len(self._later)}")
        self.canvas.restoreState()
        self._later.append((text, size))

    def rule(self, left: float, right: float, y: float, weight: float = 0.3, colour: str = t.RULE) -> None:
        self.stroke([(left, y), (right, y)], weight, colour)

    def stroke(
        self, points: Iterable[tuple[float, float]], weight: float, colour: str = t.INK, dashes: str = ""
    ) -> None:
        first, *rest = (f"{x:.2f} {y:.2f}" for x, y in points)
        path = f"{first} m " + "".join(f"{point} l " for point in rest)
        self.canvas.addLiteral(f"q {t.rgb(colour)} RG {weight:.2f} w 1 j [{dashes}] 0 d {path}S Q")

    def shade(self, left: float, top: float, width: float, height: float, colour: str) -> None:
        self.canvas.addLiteral(f"q {t.rgb(colour)} rg {left:.2f} {top - height:.2f} {width:.2f} {height:.2f} re f Q")

    def report(self, share_of_block: float) -> None:
        start, length = self._span
        self._progress(start + length * share_of_block, f"Page {self.number}")

    def set(self, blocks: Sequence[Block]) -> None:
        done, total = 0.0, sum(block.effort for block in blocks)
        for number, block in enumerate(blocks):
            self._span = (done / total, block.effort / total)
            self.report(0)
            follows = number > 0 and blocks[number - 1].keeps_with_next
            if not follows and self._needs(blocks, number) > self.room:
                self.turn()
            if self._begun:
                self.y -= min(block.before, 7) if follows else block.before
            block.draw(self)
            done += block.effort
        self._close()
        for number, (text, size) in enumerate(self._later):
            self.canvas.beginForm(f"later{number}", -300, -10, 10, 20)
            for line in t.wrap(text(), size):
                t.draw_line(self.canvas, line, size, -line.width, 0)
            self.canvas.endForm()

    def _needs(self, blocks: Sequence[Block], number: int) -> float:
        block = blocks[number]
        kept = block.keeps_with_next and number + 1 < len(blocks)
        return block.before + block.least_height(self) + (self._needs(blocks, number + 1) if kept else 0)

    def _draw_watermark(self) -> None:
        if self._margins.draft:
            self.canvas.saveState()
            self.canvas.translate(self._size[0] / 2, self._size[1] / 2)
            self.canvas.rotate(40)
            (line,) = t.wrap(t.plain("DRAFT", t.BOLD, "#f7efef"), 120)
            t.draw_line(self.canvas, line, 120, -line.width / 2, -42)
            self.canvas.restoreState()

    def _close(self) -> None:
        margins, right, size = self._margins, self.left + self.width, _MARGIN_SIZE
        title = t.plain("DRAFT  ", t.BOLD, t.RED) * margins.draft + t.plain(margins.title, colour=t.GREY)
        left = t.one_line(title, size, self.width * (0.55 if margins.owner else 1))
        owner = t.one_line(t.plain(margins.owner[:300], colour=t.GREY), size, self.width - left.width - 18)
        self.write(left, size, self.left, self.top + 26)
        self.write(owner, size, right - owner.width, self.top + 26)
        self.rule(self.left, right, self.top + 14)
        legends = [(mark, *t.plain(text, colour=t.GREY)) for mark, text in margins.legends if mark in self._marks]
        self.write(t.one_line(t.joined("    ", legends), size, self.width), size, self.left, BOTTOM - 4)
        self.rule(self.left, right, BOTTOM - 16)
        self.write(
            t.one_line(t.plain(margins.footer, colour=t.GREY), size, self.width - 80), size, self.left, BOTTOM - 19
        )
        number = self.number
        self.write_later(lambda: t.plain(f"Page {number} of {self.number}", colour=t.GREY), size, right, BOTTOM - 19)
        self.canvas.showPage()
        self._marks.clear()
        self._begun = False


def _property(text: str) -> str:
    return "".join(filter(str.isprintable, text[:300]))


def write_pdf(path: Path, blocks: Sequence[Block], margins: Margins, creator: str, progress: Progress) -> None:
    rl_config.useA85 = 0  # ASCII coding makes a file a quarter larger, and is slow
    t.load_font(t.REGULAR)
    with replacing(path) as scratch:
        options: dict[str, Any] = {"pageCompression": 1, "initialFontName": t.REGULAR, "lang": "en"}
        canvas = Canvas(str(scratch), margins.paper, **options)
        canvas.setTitle(_property(margins.title))
        canvas.setAuthor(_property(margins.owner))
        canvas.setSubject(margins.footer)
        canvas.setCreator(creator)
        Pages(canvas, margins, progress).set(blocks)
        progress(1, "Saving")
        canvas.save()
