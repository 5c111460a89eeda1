"""A declared plot as a native chart.

A spreadsheet draws a dash as zero, so a chart reads only the rows that had a value at export: straight from their
column where they follow one another, and else through links that stand beside the printed page. Links also
convert the values, where the job shows them in another unit.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from core import units
from core.model.fields import Field
from core.model.operators import Values, absent
from core.model.sheets import Plot
from core.views import charts
from core.views.display import named
from core.workbook.canvas import Chart, Span, Stored, Style
from core.workbook.references import Area
from core.workbook.writing.drawing import formats
from core.workbook.writing.drawing.worksheet import SLOTS, Worksheet, columns_of

_ROWS = 17
_FIRST_LINK_ROW, _FIRST_LINK_COLUMN = 3, 32  # beyond the input checks
_MOST_LINKS = 600
_MOST_MARKED_POINTS = 40
_DASHES = ("solid", "dash", "dash_dot", "round_dot")
_MARKERS = ("circle", "square", "triangle", "diamond")
_AS_IT_IS = units.conversion("", "")
_Drawn = list[tuple[str, dict[str, Any]]]


class _Cells(NamedTuple):
    area: Area
    values: list[Any]


def draw_charts(sheet: Worksheet, plots: Sequence[Plot], run: str | None) -> None:
    """Two to a row."""
    half = SLOTS // 2
    for start in range(0, len(plots), 2):
        first = sheet.row
        for slot, plot in zip((0, half), plots[start : start + 2], strict=False):
            left, right = columns_of(slot, half)
            drawing = _Drawing(sheet, plot, run, Area(sheet.canvas.name, first, left, first + _ROWS - 1, right))
            sheet.cells.later.append(drawing.draw)
        for _ in range(_ROWS):
            sheet.next(None)
        sheet.keep_together(first)


def chart_text(text: str) -> str:
    """XlsxWriter takes a name such as "=A!B1" for a reference, unless something stands after it."""
    return "".join(filter(str.isprintable, text[:250])) + " " * ("!" in text)


class _Drawing:
    def __init__(self, sheet: Worksheet, plot: Plot, run: str | None, area: Area) -> None:
        self.cells, self.canvas, self.calculation = sheet.cells, sheet.canvas, sheet.cells.calculation
        self.plot, self.run, self.area = plot, run, area
        of_x, of_y = charts.axis_units(self.calculation, plot)
        self._conversions = {field: units.conversion(*of_y) for field in (*plot.series, *plot.levels)}
        self._conversions |= {field: units.conversion(*of_x) for field in (plot.x, *plot.marks) if field is not None}

    def draw(self) -> None:
        chart = charts.shown_chart(self.calculation, self.plot, self.run)
        assert chart is not None
        drawn = self._by_category(chart) if chart.names or self.plot.bars else self._by_number(chart)
        title = named(self.calculation, self.plot.title)
        title += f", {self.calculation.state.run_name(self.run)}" if self.run else ""
        x_axis = {"name": chart.x_title, "num_format": formats.DAY if chart.x_is_date else "General"}
        y_axis = {"name": chart.y_title, "num_format": "General"}
        self.canvas.charts.append(Chart(self.area, drawn, title, x_axis, y_axis))

    def _rows(self, series: charts.Series) -> Values:
        y = np.atleast_1d(self.calculation.values(series.field, series.run))
        return np.flatnonzero(~np.isnan(y + (self._values(self.plot.x, series.run) if self.plot.x else 0)))

    def _values(self, field: Field, run: str | None) -> Values:
        return self.calculation.values(field, run or self.run)

    def _singles(self, fields: Sequence[Field]) -> list[tuple[Field, str | None]]:
        slots = ((field, run) for field in fields for run in self.calculation.runs_of(field, self.run))
        return [slot for slot in slots if not np.any(absent(self.calculation.values(*slot)))]

    def _by_number(self, chart: charts.Chart) -> _Drawn:
        plot, drawn = self.plot, []
        for number, each in enumerate(chart.series):
            rows = self._rows(each)
            if plot.x and self._is_straight(plot.x, each.run, rows) and self._is_straight(each.field, each.run, rows):
                x, y = (self._straight(field, each.run, rows) for field in (plot.x, each.field))
            else:
                x = self._column([self._x(each.run, row) for row in _thinned(rows)])
                y = self._column([self._link(each.field, each.run, row) for row in _thinned(rows)])
            look = _line(number, each.shape == "line", len(rows))
            if plot.points and each.shape == "line":
                look["marker"] = {"type": "none"}  # a fitted line's own would hide the points
            drawn.append(_options(each.name, x, y) | look | {"y2_axis": each.on_right})
        longest = max(chart.series, key=lambda each: len(each.rows))
        rows = self._rows(longest)
        for number, (field, run) in enumerate(self._singles(plot.levels)):
            x = self._column([self._x(longest.run, row) for row in rows[[0, -1]].tolist()])
            drawn.append(_options(field.heading, x, self._column([self._link(field, run, 0)] * 2)) | _rule(number))
        for number, (field, run) in enumerate(self._singles(plot.marks)):
            values = self._values(longest.field, longest.run)[rows]
            extremes = rows[[values.argmin(), values.argmax()]].tolist()
            x = self._column([self._link(field, run, 0)] * 2)
            y = self._column([self._link(longest.field, longest.run, row) for row in extremes])
            drawn.append(_options(field.heading, x, y) | _rule(number + 2))
        return [("scatter", options) for options in drawn]

    def _by_category(self, chart: charts.Chart) -> _Drawn:
        rows = _thinned(np.unique(np.concatenate([self._rows(each) for each in chart.series])))
        if len(chart.names) == len(rows):
            names = self._column([(name, "") for name in chart.names])
        else:
            names = self._column([self._x(max(chart.series, key=lambda each: each.rows[-1]).run, row) for row in rows])
        drawn = []
        for number, each in enumerate(chart.series):
            present = set(self._rows(each).tolist())
            y = self._column([self._link(each.field, each.run, row) if row in present else (None, "") for row in rows])
            options = _options(each.name, names, y)
            if each.shape == "bars":
                drawn.append(("column", options | {"fill": _colour(number), "gap": 50}))
            else:
                drawn.append(("line", options | _line(number, each.shape == "line", len(rows))))
        for number, (field, run) in enumerate(self._singles(self.plot.levels)):
            y = self._column([self._link(field, run, 0)] * len(rows))
            drawn.append(("line", _options(field.heading, names, y) | _rule(number)))
        return drawn

    def _area(self, field: Field, run: str | None, first: int, last: int) -> Area:
        return self.cells.placement.places[self.cells.content.key(field, run or self.run)].area(first, last)

    def _is_straight(self, field: Field, run: str | None, rows: Values) -> bool:
        area = self._area(field, run, rows[0], rows[-1])
        return self._conversion(field) == _AS_IT_IS and bool(
            rows[-1] - rows[0] == area.bottom - area.top == len(rows) - 1
        )

    def _straight(self, field: Field, run: str | None, rows: Values) -> _Cells:
        values = self._values(field, run)[rows].tolist() if len(rows) <= _MOST_MARKED_POINTS else []
        return _Cells(self._area(field, run, rows[0], rows[-1]), values)

    def _x(self, run: str | None, row: int) -> tuple[Stored, str]:
        return self._link(self.plot.x, run, row) if self.plot.x else (row + 1.0, "")

    def _link(self, field: Field, run: str | None, row: int) -> tuple[Stored, str]:
        value = float(np.atleast_1d(self._values(field, run))[row])
        link, step = self._area(field, run, row, row).text(self.canvas.name), self._conversion(field)
        link += f"*{step.times!r}" * (step.times != 1) + f"/{step.over!r}" * (step.over != 1)
        return step.apply(value), link + f"{step.plus:+}" * bool(step.plus)

    def _conversion(self, field: Field) -> units.Conversion:
        return self._conversions.get(field, _AS_IT_IS)

    def _column(self, cells: list[tuple[Stored, str]]) -> _Cells:
        canvas = self.canvas
        column = max(_FIRST_LINK_COLUMN, max(canvas.widths) + 1)
        if column == _FIRST_LINK_COLUMN:
            canvas.spans.append(Span(_FIRST_LINK_ROW - 1, column, ["Chart data"], Style("strong")))
        canvas.need(column, 80)
        style = Style("remark", "right", "0.0#####")
        canvas.spans += [
            Span(row, column, [value], style, link) for row, (value, link) in enumerate(cells, _FIRST_LINK_ROW)
        ]
        area = Area(canvas.name, _FIRST_LINK_ROW, column, _FIRST_LINK_ROW + len(cells) - 1, column)
        return _Cells(area, [value for value, _ in cells])


def _thinned(rows: Values) -> list[int]:
    kept: list[int] = rows[np.linspace(0, len(rows) - 1, min(len(rows), _MOST_LINKS)).round().astype(int)].tolist()
    return kept


def _options(name: str, x: _Cells, y: _Cells) -> dict[str, Any]:
    return {
        "name": chart_text(name),
        "categories": "=" + x.area.text(fixed=True),
        "categories_data": x.values,
        "values": "=" + y.area.text(fixed=True),
        "values_data": y.values,
    }


def _colour(number: int) -> dict[str, str]:
    return {"color": charts.COLOURS[number % len(charts.COLOURS)]}


def _line(number: int, joined: bool, points: int) -> dict[str, Any]:
    colour = _colour(number)
    marker = {"type": _MARKERS[number % len(_MARKERS)], "size": 4, "fill": colour, "border": colour}
    return {
        "line": colour | {"width": 1.25, "dash_type": _DASHES[number % len(_DASHES)]} if joined else {"none": True},
        "marker": {"type": "none"} if joined and points > _MOST_MARKED_POINTS else marker,
    }


def _rule(number: int) -> dict[str, Any]:
    dashes = ("long_dash", "long_dash_dot", "square_dot", "dash", "long_dash_dot_dot")
    return {"line": {"color": "#1C1C1C", "width": 1, "dash_type": dashes[number % 5]}, "marker": {"type": "none"}}
