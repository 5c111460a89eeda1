"""A worksheet's content, before it is written to a file or held against one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from core.model.fields import Outcome
from core.model.operators import Values
from core.workbook.writing.placement import Strip

Role = Literal[
    "title", "subtitle", "draft", "section", "note", "paragraph", "link", "heading", "subheading", "citation",
    "label", "remark", "result", "constant", "input", "unneeded", "invalid",
]  # fmt: skip
Align = Literal["left", "center", "right"]

LONGEST_TEXT = 32_767
ROW_HEIGHT = 15.0  # in points
_LINE_HEIGHT = 13.0
_TALLEST = 409.0
_WIDEST_PARAGRAPH, _WIDEST_RULE = 125, 160
# A character's width against that of a digit in the body font.
_CHARACTER: dict[Role, float] = {"title": 1.45, "section": 1.15, "heading": 1.05, "citation": 0.8, "remark": 0.85}


class ErrorValue(str):
    """Such as #DIV/0!."""


# What a cell holds. A formula with no value holds "".
Stored = float | str | bool | None


class Style(NamedTuple):
    role: Role
    align: Align = "left"
    number_format: str = "General"
    joins: Literal["", "left", "right"] = ""  # the side with no rule: a “<” and its number read as one cell


class Span(NamedTuple):
    """Cells below one another, in one style. `formula`, without its "=", is that of the first, filled down.

    `values` is a list or an array, in which NaN and None are no value.
    """

    row: int
    column: int
    values: Values
    style: Style
    formula: str = ""
    is_array: bool = False


class Chart(NamedTuple):
    """In XlsxWriter's terms: each series with the type of chart that draws it, then the titles and axes."""

    row: int
    series: list[tuple[str, dict[str, Any]]]
    title: str
    x_axis: dict[str, Any]
    y_axis: dict[str, Any]


@dataclass
class Canvas:
    name: str
    title: str
    spans: list[Span] = field(default_factory=list)
    widths: dict[int, float] = field(default_factory=dict)
    heights: dict[int, float] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # row, first and last column
    blocks: list[tuple[int, int]] = field(default_factory=list)  # first and last row of what a page should not cut
    headings: tuple[int, int] | None = None  # rows that stay in view and head every page
    validations: list[tuple[Strip, dict[str, Any]]] = field(default_factory=list)
    verdicts: list[tuple[Strip, dict[str, Outcome]]] = field(default_factory=list)
    links: list[tuple[int, int, str]] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    landmarks: list[tuple[int, int, str]] = field(default_factory=list)  # texts that show the inputs to be in place
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    contents: str = ""
    _merged_needs: list[tuple[int, int, float]] = field(default_factory=list)
    _wrapped: list[tuple[int, int, int | None, str, Role]] = field(default_factory=list)

    @property
    def row_count(self) -> int:
        ends = (span.row + len(span.values) for span in self.spans)
        return max(*ends, *(last + 1 for _, last in self.blocks), 1)

    @property
    def column_count(self) -> int:
        return max(self.widths, default=0) + 1

    def put(
        self, row: int, column: int, value: Stored, style: Style, formula: str = "", last: int | None = None
    ) -> None:
        """One cell, or one that is merged up to column `last`. Its row grows to hold its text."""
        if isinstance(value, str):
            value = value if len(value) <= LONGEST_TEXT // 2 else fitted(value)
            self.wrap(row, column, value, style.role, last)
        self.spans.append(Span(row, column, [value], style, formula))
        self.merge(row, column, last or column, style)

    def merge(self, row: int, column: int, last: int, style: Style) -> None:
        if last > column:
            self.merged.append((row, column, last))
            self.spans += [Span(row, each, [None], style) for each in range(column + 1, last + 1)]

    def put_wide(self, row: int, column: int, text: str, style: Style) -> None:
        """Text that takes the rest of its row, however wide the sheet turns out."""
        self.spans.append(Span(row, column, [fitted(text)], style))
        self._wrapped.append((row, column, None, text, style.role))

    def put_row(self, row: int, texts: Sequence[str], role: Role) -> None:
        for column, text in enumerate(texts):
            self.put(row, column, text or None, Style(role))

    def wrap(self, row: int, column: int, text: str, role: Role, last: int | None = None) -> None:
        self._wrapped.append((row, column, column if last is None else last, text, role))

    def need(self, column: int, width: float) -> None:
        self.widths[column] = max(width, self.widths.get(column, 0))

    def need_for(self, column: int, text: str, role: Role, widest: float, lines: int = 1, last: int = 0) -> None:
        """Room for the text in so many lines, and for its longest word, in one column or in those up to `last`."""
        characters = max(len(text) / lines * (1.15 if lines > 1 else 1), *map(len, text.split() or [""]))
        width = min(widest, characters * _CHARACTER.get(role, 0.95) + 2)
        if last > column:
            self._merged_needs.append((column, last, width))
            self.need(last, 2)
        else:
            self.need(column, width)

    def width(self, first: int, last: int) -> float:
        return sum(self.widths.get(column, 0) for column in range(first, last + 1) if column not in self.hidden_columns)

    def finish(self) -> None:
        """Settle what depends on the widths of all columns."""
        for first, final, width in self._merged_needs:
            self.need(first, self.widths.get(first, 0) + width - self.width(first, final))
        for _, column, last, text, role in self._wrapped:
            if last is None:
                self.need(column, 2)
                end = max(set(self.widths) - self.hidden_columns)
                wanted = min(len(text) * _CHARACTER.get(role, 0.95) + 2, 36 if column else 88)
                if (lacking := wanted - self.width(column, end)) > 0:
                    self.widths[end] += lacking
        for column in range(self.column_count):
            self.need(column, 2)
        styles = {(span.row, span.column): span.style for span in self.spans}
        for row, column, last, text, role in self._wrapped:
            if last is None:
                last = column
                widest = _WIDEST_PARAGRAPH if role == "note" else _WIDEST_RULE
                while last + 1 < self.column_count and self.width(0, last + 1) <= widest + self.width(0, column - 1):
                    last += 1
                self.merge(row, column, last, styles[row, column])
            # A hidden column's text is fitted to the width that it has once it is shown.
            room = self.width(column, last) or self.widths[column]
            lines = _line_count(text, (room - 1) / _CHARACTER.get(role, 0.95))
            line_height = {"title": 20.0, "section": 16.0, "citation": 10.5}.get(role, _LINE_HEIGHT)
            if (height := lines * line_height + 2) > self.heights.get(row, ROW_HEIGHT):
                self.heights[row] = min(_TALLEST, height)


def fitted(text: str) -> str:
    """Cut to what a cell holds, which is counted in UTF-16."""
    coded = text.encode("utf-16-le", "surrogatepass")
    return text if len(coded) <= 2 * LONGEST_TEXT else coded[: 2 * LONGEST_TEXT - 2].decode("utf-16-le", "ignore") + "…"


def _line_count(text: str, room: float) -> int:
    if len(text) <= room and "\n" not in text:
        return 1
    room, lines = max(room, 1), 0
    for paragraph in text.split("\n"):
        lines, used = lines + 1, -1.0
        for word in paragraph.split():
            if used >= 0 and used + 1 + len(word) > room:
                lines, used = lines + 1, -1.0
            used += 1 + len(word)
            if used > room:
                lines, used = lines + math.ceil(used / room) - 1, used % room
    return lines
