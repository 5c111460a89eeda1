"""All of a worksheet but its cells: styles, widths, validation, charts and the printed page, by XlsxWriter."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from core.model.fields import Outcome
from core.workbook.canvas import ROW_HEIGHT, Canvas, Chart, Role, Style
from core.workbook.references import Area, address
from core.workbook.translating.template import quoted
from core.workbook.writing.drawing.charts import chart_text
from core.workbook.writing.input_checks import EDITED, SPOILED

FONT = {"font_name": "Arial", "font_size": 9}
_INK, _GREY, _BLUE, _RED = "#1C1C1C", "#505050", "#17406B", "#A01010"
_RULED = {"bottom": 1, "bottom_color": "#D9D9D9"}
_OPEN = {"border": 1, "border_color": "#D9D9D9", "locked": False}
_ROLES: dict[Role, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": _BLUE},
    "subtitle": {"font_color": _GREY},
    "draft": {"bold": True, "font_color": _RED},
    "section": {
        "bold": True,
        "font_size": 11,
        "font_color": _BLUE,
        "bottom": 1,
        "bottom_color": _BLUE,
        "valign": "bottom",
    },
    "caption": {**_RULED, "bold": True, "valign": "bottom"},
    "note": {"italic": True, "font_color": _GREY},
    "link": {"font_color": "#0B5C99", "underline": 1},
    "heading": {"bg_color": "#E3EAF2", "valign": "bottom"},
    "label": _RULED,
    "remark": {**_RULED, "font_color": _GREY},
    "strong": {**_RULED, "bold": True},
    "result": _RULED,
    "fixed": {**_RULED, "font_color": _BLUE},
    "filled": {**_OPEN, "italic": True, "font_color": _GREY},
    "input": {**_OPEN, "bg_color": "#FFF6D5"},
}
_OUTCOMES = {
    Outcome.PASS: {"font_color": "#14632E"},
    Outcome.FAIL: {"font_color": _RED, "bg_color": "#FAD4D0", "bold": True},
    Outcome.WARNING: {"font_color": "#7A4A00", "bg_color": "#FFE2B0", "bold": True},
    Outcome.COVERED: {"font_color": "#7A4A00", "bg_color": "#FFE2B0"},
    Outcome.NOT_EVALUATED: {"font_color": _GREY, "italic": True},
}
STATUS_OUTCOMES = {SPOILED: Outcome.FAIL, EDITED: Outcome.WARNING}

# In points: US Letter within the margins. 9 pt at this scale is still 8 pt.
_SIDE_MARGIN, _END_MARGIN = 0.3, 0.45
_PAGE_HEIGHT = 792 - 144 * _END_MARGIN
_SCALE, _WIDEST_SCALE = 0.89, 0.915  # programs differ in how wide they make the slots
_POINTS_A_PIXEL = 0.75


class Styler:
    def __init__(self, workbook: Any, footer: str, is_draft: bool) -> None:
        self.workbook = workbook
        self.footer = footer
        self.is_draft = is_draft
        self._numbers: dict[Style, int] = {}
        self._outcomes = {outcome: workbook.add_format(look) for outcome, look in _OUTCOMES.items()}
        self._lacking = workbook.add_format({"bg_color": "#FF9C94", "font_color": _INK})

    def style_number(self, style: Style) -> int:
        if style not in self._numbers:
            is_number = style.number_format not in ("General", "@")
            # A number that outgrows its column after an edit shrinks, and does not turn into ####.
            look = {"font_color": _INK, "valign": "vcenter", "shrink" if is_number else "text_wrap": True}
            look |= _ROLES[style.role] | {"align": style.align, "num_format": style.number_format}
            if style.align == "right" and style.number_format[0] in "0Gy":
                look["num_format"] = style.number_format + "_)"
            # Only this call gives a format its number without a cell being written through XlsxWriter.
            self._numbers[style] = self.workbook.add_format(look)._get_xf_index()
        return self._numbers[style]

    def add(self, canvas: Canvas) -> None:
        sheet = self.workbook.add_worksheet(canvas.name)
        for style in dict.fromkeys([*(span.style for span in canvas.spans), *(s for s, _ in canvas.grounds.values())]):
            self.style_number(style)
        sheet.hide_gridlines(2)
        for column, width in canvas.widths.items():
            sheet.set_column(column, column, (width - 5) / 7 if width > 12 else width / 12)
        # The rows are written elsewhere, but a chart's corners are worked out from their heights.
        for row in range(max((chart.area.bottom + 1 for chart in canvas.charts), default=0)):
            sheet.set_row(row, canvas.heights.get(row, ROW_HEIGHT))
        sheet.merge += [[row, first, row, last] for row, first, last in canvas.merged]
        self._validate(sheet, canvas)
        self._colour(sheet, canvas)
        for row, column, target in canvas.links:
            sheet.write_url(row, column, f"internal:{target.text()}", string=target.sheet)
        for chart in canvas.charts:
            position = {"description": chart_text(chart.title), "object_position": 2, "y_offset": 6, "x_offset": 2}
            sheet.insert_chart(chart.area.top, chart.area.left, self._chart(canvas, chart), position)
        if any(canvas.frozen):
            sheet.freeze_panes(*canvas.frozen)
        everything = f"A1:{address(canvas.row_count - 1, max(canvas.widths))}"
        sheet.ignore_errors(dict.fromkeys(("formula_differs", "number_stored_as_text", "formula_range"), everything))
        sheet.protect("", {"format_columns": True, "format_rows": True})
        if canvas.hidden:
            sheet.hide()
        else:
            self._set_up_printing(sheet, canvas)

    def _validate(self, sheet: Any, canvas: Canvas) -> None:
        by_rule = defaultdict(list)
        for area, rule in canvas.validations:
            by_rule[repr(rule)].append((area, rule))
        for (first, rule), *others in by_rule.values():
            cells = _listed([first, *(area for area, _ in others)])
            sheet.data_validation(*first[1:], rule | {"error_title": "Not usable", "multi_range": cells})

    def _colour(self, sheet: Any, canvas: Canvas) -> None:
        inputs, verdicts = defaultdict(list), defaultdict(list)
        # A rule that names its own cell is safe only where all its cells share a column.
        for area, takes_numbers in sorted(canvas.inputs):
            inputs[area.left, takes_numbers].append(area)
        for (_, takes_numbers), areas in inputs.items():
            cell = address(areas[0].top, areas[0].left)
            test = f"NOT(ISNUMBER({cell}))" if takes_numbers else f'IFERROR(AND({cell}<>"yes",{cell}<>"no"),TRUE)'
            rule = {"type": "formula", "criteria": f"={test}", "format": self._lacking, "multi_range": _listed(areas)}
            sheet.conditional_format(*areas[0][1:], rule)
        for area, words in canvas.verdicts:
            for pair in words.items():
                verdicts[pair].append(area)
        for (text, outcome), areas in verdicts.items():
            rule = {"type": "cell", "criteria": "==", "value": quoted(text), "format": self._outcomes[outcome]}
            sheet.conditional_format(*areas[0][1:], rule | {"multi_range": _listed(areas)})

    def _chart(self, canvas: Canvas, chart: Chart) -> Any:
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
        drawn.set_title({"name": chart_text(chart.title), "name_font": {"size": 10, "bold": True}})
        drawn.set_x_axis(axis | chart.x_axis)
        drawn.set_y_axis(axis | chart.y_axis | {"major_gridlines": {"visible": True, "line": {"color": "#DCDCDC"}}})
        drawn.set_y2_axis({"num_font": font, "num_format": "General"})
        drawn.set_legend({"position": "bottom", "font": font} if len(chart.series) > 1 else {"none": True})
        height = (chart.area.bottom - chart.area.top + 1) * ROW_HEIGHT / _POINTS_A_PIXEL
        drawn.set_size({"width": canvas.width(chart.area.left, chart.area.right) - 8, "height": height - 12})
        return drawn

    def _set_up_printing(self, sheet: Any, canvas: Canvas) -> None:
        sheet.set_paper(1)
        sheet.set_margins(_SIDE_MARGIN, _SIDE_MARGIN, _END_MARGIN, _END_MARGIN)
        sheet.print_area(canvas.repeated[0] if canvas.repeated else 0, 0, *canvas.printed)
        if canvas.repeated:
            sheet.set_landscape()
            sheet.set_print_scale(round(100 * _SCALE))
            sheet.repeat_rows(*canvas.repeated)
            sheet.repeat_columns(0, 1)
        else:
            sheet.fit_to_pages(1, 0)
            sheet.set_h_pagebreaks(_page_breaks(canvas, _PAGE_HEIGHT / _WIDEST_SCALE))
        sheet.set_header("", {"margin": 0.22})
        sheet.set_footer("", {"margin": 0.22})
        # Set directly, since XlsxWriter takes the "&&G" of a name such as "P&G" for a picture.
        sheet.header = f"&L&9 {_literal(canvas.title)}" + "&R&9&BDRAFT" * self.is_draft
        sheet.footer = f"&L&9 {_literal(self.footer)}&R&9 Page &P of &N"


def _listed(areas: Iterable[Area]) -> str:
    return " ".join(area._replace(sheet=None).text() for area in areas)


def _literal(text: str) -> str:
    return "".join(filter(str.isprintable, text[:110])).replace("&", "&&")[:200].rstrip("&")


def _page_breaks(canvas: Canvas, page: float) -> list[int]:
    """Before each block that would be cut but fits on a page, and wherever else a page is full."""
    heights = [canvas.heights.get(row, ROW_HEIGHT) for row in range(canvas.printed[0] + 1)]
    blocks = {first: sum(heights[first : last + 1]) for first, last in canvas.blocks}
    breaks, used = [], 0.0
    for row, height in enumerate(heights):
        if used and used + min(page, max(height, blocks.get(row, 0))) > page:
            breaks.append(row)
            used = 0.0
        used += height
    return breaks
