"""All of a worksheet but its cells: styles, widths, validation, charts and the printed page, by XlsxWriter."""

from typing import Any

from core.model.fields import Outcome
from core.views.spreadsheet import quoted
from core.workbook.canvas import ROW_HEIGHT, Canvas, Chart, Role, Style
from core.workbook.references import address, sheet_prefix
from core.workbook.writing.charts import CHART_WIDTH, chart_text
from core.workbook.writing.placement import CHART_ROWS

FONT = {"font_name": "Arial", "font_size": 10}
_INK, _GREY, _BLUE, _RED = "#1C1C1C", "#595959", "#17406B", "#A01010"
_RULED = {"bottom": 1, "bottom_color": "#D4D4D4"}
_BOXED = {"border": 1, "border_color": "#D4D4D4"}
_OPEN = {**_BOXED, "locked": False}
_BAND = {"bg_color": "#E3EAF2", "left": 1, "right": 1, "left_color": "#FFFFFF", "right_color": "#FFFFFF"}
_ROLES: dict[Role, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": _BLUE},
    "subtitle": {"font_color": _GREY},
    "draft": {"bold": True, "font_color": _RED},
    "section": {"bold": True, "font_size": 12, "font_color": _BLUE, "bottom": 1, "bottom_color": _BLUE},
    "note": {"italic": True, "font_color": _GREY},
    "paragraph": {},
    "link": {**_RULED, "font_color": "#0B5C99", "underline": 1},
    "heading": {**_BAND, "bold": True, "valign": "bottom"},
    "subheading": _BAND,
    "citation": {**_BAND, "font_size": 8, "font_color": _GREY, "valign": "top"},
    "label": _RULED,
    "remark": {**_RULED, "font_size": 9, "font_color": _GREY, "indent": 1},
    "result": _BOXED,
    "constant": {**_BOXED, "italic": True, "font_color": _BLUE},
    "input": {**_OPEN, "bg_color": "#FFF6D5"},
    "unneeded": {**_OPEN, "bg_color": "#F1F0EA", "font_color": _GREY},
    "invalid": {**_OPEN, "bg_color": "#FAD4D0", "font_color": _RED, "bold": True},
}
_OUTCOMES = {
    Outcome.PASS: {"font_color": "#14632E"},
    Outcome.FAIL: {"font_color": _RED, "bg_color": "#FAD4D0", "bold": True},
    Outcome.WARNING: {"font_color": "#7A4A00", "bg_color": "#FFE2B0", "bold": True},
    Outcome.COVERED: {"font_color": "#7A4A00", "bg_color": "#FFE2B0", "bold": True},
    Outcome.NOT_EVALUATED: {"font_color": _GREY, "italic": True},
}

# In points, on US Letter within the margins.
_SHORT_SIDE, _LONG_SIDE, _SIDE_MARGINS, _END_MARGINS = 612, 792, 72, 108
_CHARACTER = 5.6
_SMALLEST_SCALE, _SMALLEST_UPRIGHT = 0.5, 0.7


class Dresser:
    def __init__(self, workbook: Any, footer: str, is_draft: bool) -> None:
        self.workbook = workbook
        self.footer = footer
        self.is_draft = is_draft
        self._numbers: dict[Style, int] = {}
        self._outcomes = {outcome: workbook.add_format(look) for outcome, look in _OUTCOMES.items()}

    def style_number(self, style: Style) -> int:
        if style not in self._numbers:
            look = {"font_color": _INK, "valign": "vcenter", "text_wrap": True, "align": style.align}
            look |= _ROLES[style.role] | {"num_format": style.number_format}
            if style.joins:
                look[style.joins] = 0
            elif style.align == "right":
                look["num_format"] = f"{style.number_format}_)"
            # Only this call gives a format its number without a cell being written through XlsxWriter.
            self._numbers[style] = self.workbook.add_format(look)._get_xf_index()
        return self._numbers[style]

    def add(self, canvas: Canvas) -> None:
        sheet = self.workbook.add_worksheet(canvas.name)
        for span in canvas.spans:
            self.style_number(span.style)
        sheet.hide_gridlines(2)
        for column, width in canvas.widths.items():
            sheet.set_column(column, column, round(width, 1), None, {"hidden": column in canvas.hidden_columns})
        # The rows are written elsewhere, but a chart's corners are worked out from their heights.
        for row in {*canvas.heights, *canvas.hidden_rows} if canvas.charts else ():
            sheet.set_row(row, canvas.heights.get(row), None, {"hidden": row in canvas.hidden_rows})
        sheet.merge += [[row, first, row, last] for row, first, last in canvas.merged]
        for strip, rule in canvas.validations:
            sheet.data_validation(*strip.at(0), *strip.at(strip.length - 1), rule | {"error_title": "Not usable"})
        for strip, verdicts in canvas.verdicts:
            for text, outcome in verdicts.items():
                rule = {"type": "cell", "criteria": "==", "value": quoted(text), "format": self._outcomes[outcome]}
                sheet.conditional_format(*strip.at(0), *strip.at(strip.length - 1), rule)
        for row, column, target in canvas.links:
            sheet.write_url(row, column, f"internal:{sheet_prefix(target)}A1", string=target)
        for chart in canvas.charts:
            # Set in a little, or its upper edge is printed at the foot of the page before.
            position = {"description": chart.title, "object_position": 2, "y_offset": 6}
            sheet.insert_chart(chart.row, 0, self._chart(chart), position)
        if canvas.headings:
            sheet.freeze_panes(canvas.headings[1] + 1, int(canvas.widths[0] < 20))
        everything = f"A1:{address(canvas.row_count - 1, canvas.column_count - 1)}"
        sheet.ignore_errors({"formula_differs": everything, "number_stored_as_text": everything})
        sheet.protect("", {"format_columns": True, "format_rows": True, "format_cells": True, "objects": True})
        if canvas.hidden:
            sheet.hide()
        else:
            self._set_up_printing(sheet, canvas)

    def _chart(self, chart: Chart) -> Any:
        by_type: dict[str, Any] = {}
        for kind, options in chart.series:
            if kind not in by_type:
                subtype = {"subtype": "straight_with_markers"} if kind == "scatter" else {}
                by_type[kind] = self.workbook.add_chart({"type": kind, **subtype})
            by_type[kind].add_series(options)
        drawn, *others = by_type.values()
        for other in others:
            drawn.combine(other)
        font = {"size": 9, "bold": False}
        axis = {"name_font": font, "num_font": font, "label_position": "low"}
        drawn.set_title({"name": chart_text(chart.title), "name_font": {"size": 11, "bold": True}})
        drawn.set_x_axis(axis | chart.x_axis)
        drawn.set_y_axis(axis | chart.y_axis | {"major_gridlines": {"visible": True, "line": {"color": "#DCDCDC"}}})
        drawn.set_legend({"position": "bottom", "font": font} if len(chart.series) > 1 else {"none": True})
        drawn.set_size({"width": CHART_WIDTH * 7 - 10, "height": (CHART_ROWS - 1) * 20})
        drawn.show_hidden_data()
        return drawn

    def _set_up_printing(self, sheet: Any, canvas: Canvas) -> None:
        width = _points(canvas, 0, canvas.column_count - 1)
        upright = (_SHORT_SIDE - _SIDE_MARGINS) / width >= _SMALLEST_UPRIGHT
        across, down = (_SHORT_SIDE, _LONG_SIDE) if upright else (_LONG_SIDE, _SHORT_SIDE)
        scale = min(1.0, (across - _SIDE_MARGINS) / width)
        if not upright:
            sheet.set_landscape()
        if scale >= _SMALLEST_SCALE:
            sheet.fit_to_pages(1, 0)
        else:
            scale = _SMALLEST_SCALE + 0.1
            sheet.set_print_scale(round(100 * scale))
            repeated = 1 if canvas.headings else 0  # a log's row number and time
            sheet.repeat_columns(0, repeated)
            sheet.set_v_pagebreaks(_column_breaks(canvas, 0.95 * (across - _SIDE_MARGINS) / scale, repeated))
        sheet.set_paper(1)
        sheet.set_margins(0.5, 0.5, 0.75, 0.75)
        sheet.print_area(0, 0, canvas.row_count - 1, canvas.column_count - 1)
        if canvas.headings:
            sheet.repeat_rows(*canvas.headings)
        else:
            sheet.set_h_pagebreaks(_page_breaks(canvas, 0.95 * (down - _END_MARGINS) / scale))
        sheet.set_header(f"&L&9 {_literal(canvas.title)}" + "&R&9&BDRAFT" * self.is_draft)
        sheet.set_footer(f"&L&8 {_literal(self.footer)}&R&8 Page &P of &N")


def _literal(text: str) -> str:
    return text[:110].replace("&", "&&")


def _points(canvas: Canvas, first: int, last: int) -> float:
    return (canvas.width(first, last) + 0.7 * (last - first + 1)) * _CHARACTER


def _column_breaks(canvas: Canvas, page: float, repeated: int) -> list[int]:
    """Wherever a page is full, but never between a “<” and its number, which would then read as a detected amount."""
    marks = {span.column for span in canvas.spans if span.style.joins == "right"}
    breaks, start = [], repeated + 1
    for column in range(start + 1, canvas.column_count):
        if _points(canvas, 0, repeated) + _points(canvas, start, column) > page:
            start = next((each for each in range(column, start, -1) if each - 1 not in marks), column)
            breaks.append(start)
    return breaks


def _page_breaks(canvas: Canvas, page: float) -> list[int]:
    """Before each block that would be cut but fits on a page, and wherever else a page is full."""
    heights = [canvas.heights.get(row, ROW_HEIGHT) * (row not in canvas.hidden_rows) for row in range(canvas.row_count)]
    blocks = {first: sum(heights[first : last + 1]) for first, last in canvas.blocks}
    breaks, used = [], 0.0
    for row, height in enumerate(heights):
        needed = blocks.get(row, height)
        if used + (needed if needed <= page else page / 4) > page and used > page / 5:
            breaks.append(row)
            used = 0.0
        used += height
    return breaks
