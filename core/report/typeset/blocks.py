"""Headings, paragraphs, pictures and the other simple blocks of a page."""

import io
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial

from reportlab.lib.utils import ImageReader

from core.report.typeset import text as t
from core.report.typeset.pages import Block, Pages
from core.report.typeset.tables import CAPTION_SIZE
from core.report.typeset.text import Line, Rich

BODY_SIZE = 8.8
_SMALLEST = 0.67


@dataclass(eq=False)
class Prose(Block):
    text: Rich
    size: float = BODY_SIZE
    before: float = 5
    keeps_with_next: bool = False
    places: Sequence[Hashable] = ()
    effort: float = 0.1

    def least_height(self, pages: Pages) -> float:
        count = len(t.wrap(self.text, self.size, pages.width))
        return self.size * t.LEADING * (count if count <= 4 or self.keeps_with_next else 2)

    def draw(self, pages: Pages) -> None:
        for line in t.wrap(self.text, self.size, pages.width):
            pages.write(line, self.size, pages.left, pages.take(self.size * t.LEADING))
            pages.mark(self.places)


@dataclass(eq=False)
class Heading(Block):
    """A section's (level 0) or a subsection's (level 1), which the contents and the PDF's outline list."""

    title: str
    level: int = 0
    number: str = ""
    keeps_with_next: bool = True
    effort: float = 0.1

    def __post_init__(self) -> None:
        self.title = "".join(filter(str.isprintable, self.title[:120])) + "…" * (len(self.title) > 120)
        self.before = 13 if self.level else 22
        self._size = 10 if self.level else 13

    @property
    def destination(self) -> str:
        return f"section-{self.number or self.title}"

    def _lines(self, pages: Pages) -> list[Line]:
        return t.wrap(t.plain(f"{self.number}   {self.title}".strip(), t.BOLD, t.BLUE), self._size, pages.width)

    def least_height(self, pages: Pages) -> float:
        return len(self._lines(pages)) * self._size * t.LEADING + 2

    def draw(self, pages: Pages) -> None:
        top = pages.take(self.least_height(pages))
        pages.mark([self])
        pages.canvas.bookmarkHorizontalAbsolute(self.destination, top + 8)
        pages.canvas.addOutlineEntry(f"{self.number} {self.title}".strip(), self.destination, self.level, closed=True)
        for number, line in enumerate(self._lines(pages)):
            pages.write(line, self._size, pages.left, top - number * self._size * t.LEADING)
        if not self.level:
            pages.rule(pages.left, pages.left + pages.width, pages.y, 0.8, t.BLUE)


@dataclass(eq=False)
class Contents(Block):
    """In two columns, each line a link."""

    headings: Sequence[Heading]
    before: float = 6

    def least_height(self, pages: Pages) -> float:
        return 60

    def draw(self, pages: Pages) -> None:
        step, width = 12.0, pages.width / 2 - 12
        rest = list(self.headings)
        while rest:
            count = min(int(pages.room // step), -(-len(rest) // 2))
            top = pages.take(count * step)
            for number, heading in enumerate(rest[: 2 * count]):
                column, row = divmod(number, count)
                self._entry(pages, heading, pages.left + column * (width + 24), top - row * step, width)
            if rest := rest[2 * count :]:
                pages.turn()

    def _entry(self, pages: Pages, heading: Heading, left: float, top: float, width: float) -> None:
        font, size = t.REGULAR if heading.level else t.BOLD, 8.3
        title = t.one_line(t.plain(heading.title, font), size, width - 52)
        pages.write(t.one_line(t.plain(heading.number, font), size, 40), size, left, top)
        pages.write(title, size, left + 28, top)
        pages.rule(left + 32 + title.width, left + width - 20, top - size)
        pages.write_later(partial(_first_page, pages, heading, font), size, left + width, top)
        pages.canvas.linkAbsolute("", heading.destination, (left, top - 12, left + width, top), thickness=0)


def _first_page(pages: Pages, heading: Heading, font: str) -> Rich:
    return t.plain(str(min(pages.places[heading])), font)


@dataclass(eq=False)
class Notice(Block):
    """A few lines that must not be overlooked."""

    text: Rich
    colour: str = t.BLUE
    fill: str = t.TINT
    before: float = 10

    def least_height(self, pages: Pages) -> float:
        return len(t.wrap(self.text, BODY_SIZE, pages.width - 20)) * BODY_SIZE * t.LEADING + 12

    def draw(self, pages: Pages) -> None:
        height = self.least_height(pages)
        top = pages.take(height)
        pages.shade(pages.left, top, pages.width, height, self.fill)
        pages.shade(pages.left, top, 2.5, height, self.colour)
        for number, line in enumerate(t.wrap(self.text, BODY_SIZE, pages.width - 20)):
            pages.write(line, BODY_SIZE, pages.left + 11, top - 6 - number * BODY_SIZE * t.LEADING)


@dataclass(eq=False)
class Picture(Block):
    """`content` gives a PNG or JPEG when its turn comes. It shrinks by up to a third rather than leave a gap."""

    content: Callable[[], bytes]
    width: float
    height: float
    caption: Rich
    places: Sequence[Hashable] = ()
    shrinks: bool = False
    before: float = 10
    effort: float = 15

    def least_height(self, pages: Pages) -> float:
        caption = min(len(t.wrap(self.caption, CAPTION_SIZE, pages.width)), 4) * CAPTION_SIZE * t.LEADING
        return caption + 4 + self.height * (_SMALLEST if self.shrinks else 1)

    def draw(self, pages: Pages) -> None:
        Prose(self.caption, CAPTION_SIZE).draw(pages)
        scale = min(1, max(_SMALLEST, (pages.room - 4) / self.height))
        width, height = self.width * scale, self.height * scale
        bottom = pages.take(height + 4) - height - 4
        pages.mark(self.places)
        picture = ImageReader(io.BytesIO(self.content()))
        pages.canvas.drawImage(picture, pages.left + (pages.width - width) / 2, bottom, width, height)


@dataclass(eq=False)
class Masthead(Block):
    """A name and an address at the left, and a logo, with its width and height, at the right."""

    name: Rich
    address: Rich
    logo: tuple[bytes, float, float] | None
    places: Sequence[Hashable] = ()

    def draw(self, pages: Pages) -> None:
        top = pages.take(0)
        content, width, height = self.logo or (b"", 0, 0)
        if content:
            picture = ImageReader(io.BytesIO(content))
            pages.canvas.drawImage(picture, pages.left + pages.width - width, top - height, width, height)
        with pages.column(pages.left, pages.width - width - 12, top):
            Prose(self.name, 13, places=self.places).draw(pages)
            Prose(self.address).draw(pages)
        pages.y = min(pages.y, top - height) - 6
        pages.rule(pages.left, pages.left + pages.width, pages.y, 0.8, t.BLUE)


@dataclass(eq=False)
class WritingLines(Block):
    """Lines to sign or write on. Each row holds labels, with their shares of the width."""

    rows: Sequence[Sequence[tuple[str, float]]]
    step: float = 38
    at_foot: bool = False
    before: float = 6

    def least_height(self, pages: Pages) -> float:
        return self.step * len(self.rows)

    def draw(self, pages: Pages) -> None:
        if self.at_foot:
            pages.take(max(0, pages.room - self.least_height(pages)))
        for row in self.rows:
            left, y = pages.left, pages.take(self.step) - self.step + 12
            for label, share in row:
                width = share * (pages.width + 14) - 14
                pages.rule(left, left + width, y, 0.5, t.INK)
                pages.write(t.one_line(t.plain(label, colour=t.GREY), 7, width), 7, left, y - 2)
                left += width + 14


@dataclass(eq=False)
class NewPage(Block):
    landscape: bool = False
    effort: float = 0

    def draw(self, pages: Pages) -> None:
        pages.turn(self.landscape)
