"""A worksheet's content, before it is written to a file or held against one.

Widths are in pixels, and heights in points.
"""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from core.model.fields import Outcome
from core.model.operators import Values
from core.workbook.references import Area

Role = Literal[
    "title", "subtitle", "draft", "section", "caption", "note", "link", "heading", "label", "remark", "strong",
    "result", "fixed", "filled", "input",
]  # fmt: skip
Align = Literal["left", "center", "right"]

LONGEST_TEXT = 32_767
MOST_LINE_FEEDS = 253
ROW_HEIGHT = 11.25
_LINE_HEIGHT = 10.5
_TALLEST = 409.0
_LINE_HEIGHTS: dict[Role, float] = {"title": 17.0, "section": 14.0}
_LETTER_SIZES: dict[Role, float] = {"title": 1.7, "section": 1.3, "caption": 1.08, "strong": 1.08, "draft": 1.08}
# In pixels at 9 pt, with a little to spare, since programs differ in how wide they make a column.
_LETTER_WIDTHS = {
    **dict.fromkeys("ijl.,:;'|!I/ tf[]", 3.5),
    **dict.fromkeys("cksvxyzJ", 6.3),
    **dict.fromkeys("r()-²³°", 4.3),
    **dict.fromkeys("ABCDEFGHKNOPQRSTUVXYZw&Δ", 8.8),
    **dict.fromkeys("mMW%@", 10.8),
}
_LETTER, _WIDE_LETTER, _PADDING = 7.0, 8.8, 4


class ErrorValue(str):
    """Such as #DIV/0!."""


MISSING = ErrorValue("#N/A")

Stored = float | str | bool | None


class Style(NamedTuple):
    role: Role
    align: Align = "left"
    number_format: str = "General"


class Source(NamedTuple):
    """The job's cells that a span stands for: from the fixed row with this key, or from this row counted from 0."""

    key: str
    run: str | None
    part: Literal["entry", "mark", "value"]
    row: str | int


class Span(NamedTuple):
    """Cells below one another, in one style. `formula`, without its "=", is that of the first, filled down."""

    row: int
    column: int
    values: Values
    style: Style
    formula: str = ""
    is_array: bool = False
    source: Source | None = None


class Chart(NamedTuple):
    """In XlsxWriter's terms: each series with the type of chart that draws it, then the titles and axes."""

    area: Area
    series: list[tuple[str, dict[str, Any]]]
    title: str
    x_axis: dict[str, Any]
    y_axis: dict[str, Any]


@dataclass
class Canvas:
    name: str
    title: str = ""
    spans: list[Span] = field(default_factory=list)
    widths: dict[int, int] = field(default_factory=dict)
    heights: dict[int, float] = field(default_factory=dict)
    grounds: dict[int, tuple[Style, int]] = field(default_factory=dict)  # of a row's empty cells, up to a column
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # row, first and last column
    blocks: list[tuple[int, int]] = field(default_factory=list)  # first and last row of what a page should not cut
    frozen: tuple[int, int] = (0, 0)  # rows and columns that stay in view
    repeated: tuple[int, int] | None = None  # rows that head every page
    printed: tuple[int, int] = (0, 0)  # last row and column
    names: dict[str, Area] = field(default_factory=dict)  # those that are this sheet's own
    validations: list[tuple[Area, dict[str, Any]]] = field(default_factory=list)
    inputs: list[tuple[Area, bool]] = field(default_factory=list)  # each with whether it takes numbers
    verdicts: list[tuple[Area, dict[str, Outcome]]] = field(default_factory=list)
    links: list[tuple[int, int, Area]] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    hidden: bool = False
    _wrapped: list[tuple[int, int, int, str, Role]] = field(default_factory=list)

    @property
    def row_count(self) -> int:
        return max(self.printed[0] + 1, *(span.row + len(span.values) for span in self.spans))

    def put(
        self, row: int, column: int, value: Stored, style: Style, formula: str = "", last: int | None = None
    ) -> None:
        """One cell, or one that is merged up to column `last`."""
        value = fitted_text(value) if type(value) is str else value
        self.spans.append(Span(row, column, [value], style, formula))
        self.make_room(row, column, last or column, value, style.role)

    def make_room(self, row: int, column: int, last: int, value: Stored, role: Role) -> None:
        if last > column:
            self.merged.append((row, column, last))
        if isinstance(value, str):
            self._wrapped.append((row, column, last, value, role))

    def need(self, column: int, width: float) -> None:
        self.widths[column] = max(math.ceil(width), self.widths.get(column, 0))

    def width(self, first: int, last: int) -> int:
        return sum(self.widths.get(column, 0) for column in range(first, last + 1))

    def finish(self) -> None:
        """Make each row tall enough for its texts, now that the widths are known."""
        for row, column, last, text, role in self._wrapped:
            lines = line_count(text, self.width(column, last) / _LETTER_SIZES.get(role, 1))
            height = lines * _LINE_HEIGHTS.get(role, _LINE_HEIGHT) + ROW_HEIGHT - _LINE_HEIGHT
            if height > self.heights.get(row, ROW_HEIGHT):
                self.heights[row] = min(_TALLEST, height)
        self._wrapped.clear()


def fitted_text(text: str) -> str:
    """Cut to what a cell holds, which is counted in UTF-16, with spaces for the line feeds beyond its limit."""
    if len(text) <= MOST_LINE_FEEDS:
        return text
    *lines, rest = text.split("\n", MOST_LINE_FEEDS)
    text = "\n".join([*lines, rest.replace("\n", " ")])
    coded = text.encode("utf-16-le", "surrogatepass")
    return text if len(coded) <= 2 * LONGEST_TEXT else coded[: 2 * LONGEST_TEXT - 2].decode("utf-16-le", "ignore") + "…"


@lru_cache(1 << 12)
def text_width(text: str) -> float:
    """The width of the narrowest column that holds it on one line."""
    return sum(map(_LETTER_WIDTHS.get, text, [_LETTER] * len(text))) + _PADDING


def line_count(text: str, width: float) -> int:
    if len(text) * _WIDE_LETTER + _PADDING <= width and "\n" not in text:
        return 1
    return _wrapped_lines(text[:8000], width)


@lru_cache(1 << 10)
def _wrapped_lines(text: str, width: float) -> int:
    room, lines, space = max(width - _PADDING, _LETTER), 0, _LETTER_WIDTHS[" "]
    for paragraph in text.split("\n"):
        lines, used = lines + 1, -space
        for word in paragraph.split():
            size = text_width(word) - _PADDING
            if used > 0 and used + space + size > room:
                lines, used = lines + 1, -space
            used += space + size
            if used > room:
                lines, used = lines + math.ceil(used / room) - 1, used % room
    return lines
