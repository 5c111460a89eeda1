"""Quantities on a worksheet: one to a row with its equation beside it, or in tables that each fit a page's width."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from core.model.fields import Check
from core.model.operators import Kind
from core.workbook.canvas import Stored, line_count, text_width
from core.workbook.writing.drawing import formats
from core.workbook.writing.drawing.lines import Line
from core.workbook.writing.drawing.worksheet import SLOT_WIDTH, SLOTS, Worksheet

_LABEL, _SOURCE = 3, 2  # slots
_ROOMY, _MOST_SQUEEZED = 4, 2  # slots; lines
_MOST_ACROSS = 3  # slots
_LONGEST_WHOLE, _KEPT_WITH_HEADING = 50, 6  # rows


def draw_singles(sheet: Worksheet, lines: Sequence[Line]) -> None:
    sheet.keep_together(sheet.row, sheet.row + min(len(lines), 3) - 1)
    for line in lines:
        column, index = line.cells[0]
        _name(sheet, line, _LABEL)
        is_text = formats.kind_of(column) is Kind.TEXT
        slots = SLOTS - _LABEL - 1 - _SOURCE if is_text and not column.templates else max(line.slots, 1 + is_text)
        sheet.cell(column, index, _LABEL + 1, slots, "left" if is_text else "right")
        unit_slots = 1 + (text_width(line.unit) > SLOT_WIDTH) if line.unit else int(slots == 1)
        sheet.text(_LABEL + 1 + slots, unit_slots, line.unit)
        _equation(sheet, line, _LABEL + 1 + slots + unit_slots)


def draw_table(sheet: Worksheet, title: str, labels: Mapping[int, Stored], lines: Sequence[Line], turn: bool) -> None:
    """`labels` name the rows. With `turn`, a few rows may stand across, which leaves room for each equation."""
    slots = max(min(line.slots, 2) for line in lines)
    fits = all(not line.column.is_range and not line.run for line in lines)
    if turn and fits and len(labels) * slots <= _MOST_ACROSS:
        _draw_across(sheet, title, labels, lines, slots)
        return
    widest = max(text_width(str(label)[:200]) for label in labels.values())
    label_slots = min(3, int((widest + 10) // SLOT_WIDTH) + 1)
    for band in _bands(_narrowed(lines, SLOTS - label_slots), SLOTS - label_slots):
        _draw_down(sheet, title, labels, label_slots, band)


def _narrowed(lines: Sequence[Line], room: int) -> Sequence[Line]:
    """Calculated texts wrap in one slot, where that keeps a table in one piece."""
    narrow = [
        replace(line, slots=1) if formats.kind_of(line.column) is Kind.TEXT and not line.column.is_input else line
        for line in lines
    ]
    return narrow if sum(line.slots for line in narrow) <= room < sum(line.slots for line in lines) else lines


def _name(sheet: Worksheet, line: Line, slots: int) -> None:
    sheet.text(0, slots + (not line.symbol), line.label)
    sheet.text(slots, 1, line.symbol)


def _equation(sheet: Worksheet, line: Line, slot: int) -> None:
    """Ends the row. An equation that would be squeezed gets a row of its own."""
    text, room = "\n".join(rule for rule, _ in line.rules), SLOTS - _SOURCE - slot
    if text and room < _ROOMY and line_count(text, room * SLOT_WIDTH) > _MOST_SQUEEZED:
        sheet.next(None)
        sheet.keep_together(sheet.row - 1, sheet.row)
        slot = _LABEL
    cites = dict.fromkeys(cite for _, cite in line.rules if cite) or [line.cite]
    if slot < SLOTS - _SOURCE:
        sheet.text(slot, SLOTS - _SOURCE - slot, text, "remark")
    sheet.text(SLOTS - _SOURCE, _SOURCE, "; ".join(cites), "remark")
    sheet.next()


def _draw_across(sheet: Worksheet, title: str, labels: Mapping[int, Stored], lines: Sequence[Line], slots: int) -> None:
    first, end = sheet.row, _LABEL + 1 + len(labels) * slots
    sheet.keep_together(first, first + 2)
    places = dict(zip(labels, range(_LABEL + 1, end, slots), strict=True))
    sheet.text(0, _LABEL, title, "heading")
    for row, label in labels.items():
        sheet.text(places[row], slots, label, "heading", "center")
    sheet.next("heading")
    for line in lines:
        _name(sheet, line, _LABEL)
        for row, cell in line.cells.items():
            sheet.cell(*cell, places[row], slots)
        sheet.text(end, 1, line.unit)
        _equation(sheet, line, end + bool(line.unit))


def _groups(lines: Sequence[Line]) -> list[list[Line]]:
    """The columns that one quantity has for each run stay together."""

    def quantity(line: Line) -> object:
        of, _, part, term = line.column.key
        return (of, part, None if term is None else line.label) if line.run else id(line)

    return [list(group) for _, group in groupby(lines, quantity)]


def _bands(lines: Sequence[Line], room: int) -> Iterator[list[list[Line]]]:
    band: list[list[Line]] = []
    used = 0
    for group in _groups(lines):
        at_once = max(1, room // group[0].slots)
        for part in (group[start : start + at_once] for start in range(0, len(group), at_once)):
            slots = sum(line.slots for line in part)
            if band and used + slots > room:
                yield band
                band, used = [], 0
            band.append(part)
            used += slots
    yield band


def _draw_down(
    sheet: Worksheet, title: str, labels: Mapping[int, Stored], label_slots: int, band: list[list[Line]]
) -> None:
    first, lines = sheet.row, [line for group in band for line in group]
    width = label_slots + sum(line.slots for line in lines)
    if not any(line.run for line in lines):
        sheet.text(0, label_slots, title, "heading")
    slot = label_slots
    for line, *others in band:
        slots = sum(each.slots for each in (line, *others))
        beneath = (", " if others else "\n").join(filter(None, (line.symbol, line.unit)))
        heading = (", " if others else "\n").join(filter(None, (line.heading, beneath)))
        sheet.text(slot, slots, _broken(heading, slots * SLOT_WIDTH), "heading", "center")
        slot += slots
    sheet.next("heading", width)
    if any(line.run for line in lines):
        sheet.text(0, label_slots, title, "heading")
        slot = label_slots
        for line in lines:
            sheet.text(slot, line.slots, line.run, "heading", "center")
            slot += line.slots
        sheet.next("heading", width)
    for row, label in labels.items():
        if any(row in line.cells for line in lines):
            sheet.text(0, label_slots, label)
            slot = label_slots
            for line in lines:
                if row in line.cells:
                    sheet.cell(*line.cells[row], slot, line.slots, "center" if line.slots == 1 else "left")
                slot += line.slots
            sheet.next(slots=width)
    draw_equations(sheet, [group[0] for group in band])
    sheet.keep_together(first, None if len(labels) <= _LONGEST_WHOLE else first + _KEPT_WITH_HEADING)


def _broken(heading: str, width: int) -> str:
    """A word that is too long for its column is parted in the middle, and a unit keeps its temperature whole."""

    def parted(word: re.Match[str]) -> str:
        text = word[0]
        vowels = [at for at in range(3, len(text) - 3) if text[at] not in "aeiou" and text[at + 1] in "aeiour"]
        middle = min(vowels, key=lambda at: abs(at - len(text) / 2), default=len(text) // 2)
        return text if text_width(text) <= width else f"{text[:middle]}-\n{text[middle:]}"

    return re.sub("[A-Za-z]{10,}", parted, heading).replace(" °", "\u00a0°")


def draw_equations(sheet: Worksheet, lines: Sequence[Line]) -> None:
    """Beneath a table, or for a log. A check's rule stands in the list of checks."""
    for line in lines:
        if line.rules and line.column.templates and not isinstance(line.column.key.field, Check):
            sheet.text(0, 3, line.label, "remark")
            lead = (
                f"{line.symbol} = "
                if line.symbol and len(line.rules) == 1 and not line.rules[0][0].startswith("from ")
                else ""
            )
            sheet.text(3, SLOTS - 3 - _SOURCE, lead + "\n".join(rule for rule, _ in line.rules), "remark")
            sheet.text(SLOTS - _SOURCE, _SOURCE, "; ".join(dict.fromkeys(c for _, c in line.rules if c)), "remark")
            sheet.next()
