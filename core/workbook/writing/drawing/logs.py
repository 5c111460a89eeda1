"""A log on a sheet of its own: the readings, which are printed, and then a column for each step."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from core.model.operators import Kind, Values
from core.workbook.canvas import Canvas, Role, Span, Style, text_width
from core.workbook.references import Area
from core.workbook.translating.content import Column
from core.workbook.writing.drawing import formats
from core.workbook.writing.drawing.lines import Line
from core.workbook.writing.drawing.worksheet import Cells

_EQUATIONS, _SOURCES, _HEADINGS, _FIRST = 2, 3, 4, 5
_NARROWEST, _WIDEST, _NUMBERS, _MARK = 64, 170, 46, 14
_FEWEST_COLUMNS = 10  # for the title to stand over


def draw_log(cells: Cells, name: str, title: str, rows_title: str, lines: Sequence[Line]) -> Canvas:
    canvas = Canvas(name, title, frozen=(_FIRST, 2), repeated=(_HEADINGS, _HEADINGS))
    length = len(lines[0].column.needed)
    canvas.put(_HEADINGS, 0, rows_title, Style("heading"))
    canvas.need(0, max(_NUMBERS, text_width(rows_title)))
    canvas.spans.append(Span(_FIRST, 0, np.arange(1.0, length + 1), Style("remark")))
    at, printed = 0, _FEWEST_COLUMNS - 1
    for line in sorted(lines, key=lambda each: not each.column.is_input):
        for column in filter(None, (cells.mark_of(line.column), line.column)):
            at += 1
            cells.placement.put(column, slice(None), canvas, np.arange(_FIRST, _FIRST + length), at)
            cells.later.append(partial(_fill, cells, canvas, column, at))
            canvas.need(at, _MARK)
        rule, cite = line.rules[0] if line.rules else ("", line.cite)
        if line.column.is_input and line.column.templates:
            rule = "In italics: filled in between two readings"
        canvas.put(_EQUATIONS, at, rule or None, Style("remark"))
        canvas.put(_SOURCES, at, cite or None, Style("remark"))
        heading = "\n".join(filter(None, (line.heading, line.symbol, line.unit)))
        canvas.put(_HEADINGS, at, heading, Style("heading", "center"))
        words = max(map(text_width, heading.split()))
        canvas.need(at, min(_WIDEST, max(_NARROWEST, words, text_width(rule) / 3.5)))
        printed = max(printed, at * line.column.is_input)
    for spare in range(at + 1, _FEWEST_COLUMNS):
        canvas.need(spare, _NARROWEST)
    canvas.grounds[_HEADINGS] = Style("heading"), at
    canvas.printed = (_FIRST + length - 1, printed)
    return canvas


def _runs_of(flags: Values, rows: Values) -> Iterator[range]:
    """Among `rows`, those that follow one another with the same flag."""
    apart = (np.diff(rows) != 1) | (flags[rows][1:] != flags[rows][:-1])
    for start, stop in pairwise([0, *(np.flatnonzero(apart) + 1).tolist(), len(rows)] if len(rows) else []):
        yield range(rows[start], rows[stop - 1] + 1)


def _fill(cells: Cells, canvas: Canvas, column: Column, at: int) -> None:
    length = len(column.needed)
    is_flag = formats.kind_of(column) is Kind.FLAG and not column.is_input
    number_format = filled_format = formats.FLAG if is_flag else "General"
    if formats.kind_of(column) is Kind.NUMBER:
        numbers = cells.stored.plain(column)
        typed = column.calculation.filled(*column.key[:2]) if column.is_input else slice(None)
        number_format, characters = formats.number_format(column, numbers[typed])
        filled_format = "0." + "0" * ((column.key.field.decimals or 2) + 1)
        canvas.need(at, 7 * characters + 12)

    def put(rows: range, role: Role, formula: str = "", is_array: bool = False) -> None:
        style = Style(role, "right", filled_format if role == "filled" else number_format)
        source = cells.source(column, rows.start)
        canvas.spans.append(
            Span(
                _FIRST + rows.start,
                at,
                cells.stored.cells(column, slice(rows.start, rows.stop)),
                style,
                formula,
                is_array,
                source,
            )
        )

    plain = np.ones(length, bool)
    for template in column.templates:
        plain[template.rows] = False
        is_filled_in = column.is_input and not column.calculation.filled(*column.key[:2])[template.rows[0]]
        for rows, formula in cells.placement.stretches(column, template):
            put(rows, "filled" if is_filled_in else formats.role_of(column, True, True), formula, template.is_array)
    for rows in _runs_of(column.live, np.flatnonzero(plain)):
        put(rows, formats.role_of(column, bool(column.live[rows.start]), False))
    if verdicts := formats.verdicts_of(column):
        canvas.verdicts.append((Area(canvas.name, _FIRST, at, _FIRST + length - 1, at), verdicts))
