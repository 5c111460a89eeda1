"""A sheet that is filled from top to bottom, on a grid of slots: a narrow column for a “<”, and one for a value."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

import numpy as np

from core.model.operators import Kind
from core.model.rows import FixedRows
from core.workbook.canvas import Align, Canvas, Role, Source, Span, Stored, Style, text_width
from core.workbook.references import Area
from core.workbook.translating.content import Column, Content, marked_field
from core.workbook.translating.stored import Stored as StoredCells
from core.workbook.translating.template import Template
from core.workbook.writing.drawing import formats
from core.workbook.writing.drawing.placement import Placement

# So many slots of these widths print at 8 pt across US Letter.
SLOTS = 12
_FIRST, _MARK, _VALUE = 60, 9, 65
SLOT_WIDTH = _MARK + _VALUE
_IN_VALUE, _IN_SLOT = 9, 10  # characters
LAST_COLUMN = 2 * SLOTS - 2
FIRST_ROW = 2


def columns_of(slot: int, slots: int = 1) -> tuple[int, int]:
    return max(0, 2 * slot - 1), 2 * (slot + slots - 1)


class Cells:
    """The cells of one workbook. Their formulas are written last, when every cell has its place."""

    def __init__(self, content: Content) -> None:
        self.content = content
        self.calculation = content.calculation
        self.placement = Placement(content)
        self.stored = StoredCells(content)
        self.later: list[Callable[[], None]] = []
        self.templates = cache(self._templates)
        self.takes_whole_slot = cache(self._takes_whole_slot)
        self.number_format = cache(self._number_format)

    def _templates(self, column: Column) -> dict[int, tuple[Template, int]]:
        return {row: (each, at) for each in column.templates for at, row in enumerate(each.rows.tolist())}

    def _number_format(self, column: Column, row: int) -> tuple[str, int]:
        """With the characters that the number takes."""
        kind = formats.kind_of(column)
        if kind is Kind.NUMBER:
            return formats.number_format(column, self.stored.plain(column)[row : row + 1])
        if column.is_input:
            return formats.TEXT, 0
        return formats.FLAG if kind is Kind.FLAG else "General", 0

    def mark_of(self, column: Column) -> Column | None:
        return self.content.has(column.key._replace(part="mark")) if marked_field(column.key) else None

    def _takes_whole_slot(self, column: Column) -> bool:
        rows = np.flatnonzero(column.needed).tolist()
        if formats.kind_of(column) is Kind.TEXT:
            return any(text_width(text[:20]) > _VALUE for text in self.stored.plain(column)[rows].tolist() if text)
        return not self.mark_of(column) and any(self.number_format(column, row)[1] >= _IN_VALUE for row in rows)

    def slots_for(self, column: Column, rows: Iterable[int]) -> int:
        """For the longest of these numbers."""
        room = _IN_VALUE if self.mark_of(column) else _IN_SLOT
        return 1 + any(self.number_format(column, row)[1] > room for row in rows)

    def formula(self, column: Column, row: int) -> str:
        found = self.templates(column).get(row)
        return self.placement.formula(column, *found) if found else ""

    def source(self, column: Column, row: int) -> Source | None:
        of, run, part, _ = column.key
        if part != "entry" and part != "value" and not column.is_input:
            return None
        name = of.rows.keys[row] if isinstance(of.rows, FixedRows) else row
        return Source(of.key, run, "entry" if part == "entry" else "value" if part == "value" else "mark", name)


class Worksheet:
    def __init__(self, cells: Cells, name: str, title: str) -> None:
        self.cells = cells
        self.canvas = Canvas(name, title)
        self.row = FIRST_ROW
        self.canvas.widths = {0: _FIRST} | {c: _MARK if c % 2 else _VALUE for c in range(1, LAST_COLUMN + 1)}
        self.canvas.frozen = (1, 0)
        self._block_start: int | None = None
        self._is_printed = True

    @property
    def is_empty(self) -> bool:
        return self.row == FIRST_ROW

    def text(self, slot: int, slots: int, value: Stored, role: Role = "label", align: Align = "left") -> None:
        first, last = columns_of(slot, slots)
        if value not in (None, ""):
            self.canvas.put(self.row, first, value, Style(role, align), last=last)

    def next(self, ground: Role | None = "label", slots: int = SLOTS) -> None:
        if ground:
            self.canvas.grounds[self.row] = Style(ground), columns_of(0, slots)[1]
        self.row += 1
        if self._is_printed:
            self.canvas.printed = (self.row - 1, LAST_COLUMN)

    def end_printing(self) -> None:
        self._is_printed = self.is_empty

    def texts(self, parts: Sequence[tuple[int, Stored]], role: Role = "label") -> None:
        """A row of texts, each with its number of slots."""
        slot = 0
        for slots, text in parts:
            self.text(slot, slots, text, role)
            slot += slots
        self.next("heading" if role == "heading" else "label")

    def section(self, title: str, role: Role = "section") -> None:
        """A heading, which stays on the page of the block that follows it."""
        if self._block_start is None:
            self._block_start = self.row
        self.canvas.heights[self.row] = 19 if role == "section" else 14
        self.text(0, SLOTS, title, role)
        self.next(role)

    def note(self, text: str) -> None:
        self.text(0, SLOTS, text, "note")
        self.next(None)

    def keep_together(self, first: int, last: int | None = None) -> None:
        start, self._block_start = first if self._block_start is None else self._block_start, None
        self.canvas.blocks.append((start, self.row - 1 if last is None else last))

    def cell(self, column: Column, index: int, slot: int, slots: int = 1, align: Align = "center") -> None:
        """One of a column's cells, after its “<” if it can have one. Long numbers take that room too."""
        is_wide = slots == 1 and self.cells.takes_whole_slot(column)
        mark, (mark_at, last) = self.cells.mark_of(column), columns_of(slot, slots)
        if mark and mark.needed[index]:
            self.cell_at(mark, index, mark_at, mark_at, "right")
        self.cell_at(column, index, mark_at if is_wide else 2 * slot, last, "left" if mark else align)

    def cell_at(self, column: Column, index: int, at: int, last: int, align: Align) -> None:
        self.cells.placement.put(column, index, self.canvas, self.row, at)
        row = self.row
        self.cells.later.append(lambda: self._fill(column, index, Area(self.canvas.name, row, at, row, last), align))

    def _fill(self, column: Column, index: int, area: Area, align: Align) -> None:
        cells, canvas = self.cells, self.canvas
        template, _ = cells.templates(column).get(index, (None, 0))
        is_array = bool(template and template.is_array)
        value = cells.stored.cell(column, index)
        role = formats.role_of(column, bool(column.live[index]), template is not None)
        style = Style(role, align, cells.number_format(column, index)[0])
        formula, source = cells.formula(column, index), cells.source(column, index)
        canvas.spans.append(Span(area.top, area.left, [value], style, formula, is_array, source))
        if column.key.part != "mark":
            # Excel refuses an array formula in a merged cell.
            canvas.make_room(area.top, area.left, area.left if is_array else area.right, value, role)
        if verdicts := formats.verdicts_of(column):
            canvas.verdicts.append((area._replace(right=area.left), verdicts))
