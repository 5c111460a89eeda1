"""A declared plot as a native chart.

Excel draws a formula's "" as zero, so a chart reads only the rows that had a value at export: straight from their
column where they follow one another, and else through links on the sheet of chart data.
"""

from typing import Any, NamedTuple

import numpy as np

from core.model.fields import Date, Field, Formula
from core.model.operators import Values
from core.model.rows import OpenRows
from core.model.sheets import Plot
from core.views.display import row_label
from core.workbook import stored
from core.workbook.canvas import Canvas, Chart, Span, Stored, Style
from core.workbook.export import Export
from core.workbook.writing.placement import CHART_DATA, CHART_ROWS, FIRST_ROW, Page, PlacedPlot, Strip

CHART_WIDTH = 100  # in characters
_MOST_LINKS = 1500
_MOST_MARKED_POINTS = 40
_COLOURS = ("#0B5C99", "#C8500A", "#00805C", "#A8507F", "#946A00", "#555555")
_DASHES = ("solid", "dash", "dash_dot", "round_dot")
_MARKERS = ("circle", "square", "triangle", "diamond")


class _Series(NamedTuple):
    field: Field
    run: str | None
    name: str
    rows: Values  # those with a value


class _Cells(NamedTuple):
    strip: Strip
    values: list[Any]


class ChartData:
    """Draws the charts of one export, and fills the sheet that some of them read."""

    def __init__(self, export: Export) -> None:
        self.export = export
        note = "Links to the cells that the charts draw. Nothing is calculated from this sheet."
        self.canvas = export.canvas(CHART_DATA, "Chart data", note)
        self.canvas.hidden = True
        self.columns = 0

    def draw(self, canvas: Canvas, page: Page, placed: PlacedPlot) -> None:
        plot, top = placed
        series = self._series(plot, page.run)
        if not series:
            canvas.put_wide(top, 0, plot.title, Style("section"))
            canvas.put_wide(top + 1, 0, "There was nothing to draw at export.", Style("note"))
            canvas.hidden_rows.update(range(top + 2, top + CHART_ROWS))
            return
        x, rows = plot.x, plot.series[0].rows
        x_axis: dict[str, Any] = {"name": rows.title if x is None else x.label + f" ({x.unit})" * bool(x.unit)}
        dated = isinstance(x, Date) or (isinstance(x, Formula) and x.as_date)
        x_axis["num_format"] = stored.MOMENT if dated else "General"
        if plot.bars or (x is None and (plot.labels or not isinstance(rows, OpenRows))):
            drawn = self._by_category(plot, page.run, series)
        else:
            drawn = self._by_number(plot, page.run, series)
        canvas.charts.append(Chart(top, drawn, plot.title, x_axis, {"name": plot.y_title, "num_format": "General"}))
        canvas.blocks.append((top, top + CHART_ROWS - 1))
        last = canvas.column_count - 1
        canvas.need(last, canvas.widths.get(last, 0) + CHART_WIDTH - canvas.width(0, last))

    def _series(self, plot: Plot, run: str | None) -> list[_Series]:
        calculation, found = self.export.job.calculation, []
        for field in plot.series:
            for its_run in calculation.runs_of(field, run):
                y = np.atleast_1d(calculation.values(field, its_run))
                x = calculation.values(plot.x, its_run or run) if plot.x else 0
                if len(rows := np.flatnonzero(~np.isnan(y + x))):
                    name = f"{field.heading}, {self.export.run_name(its_run)}" if its_run and not run else field.heading
                    found.append(_Series(field, its_run, name, rows))
        return found

    def _singles(self, fields: Any, run: str | None) -> list[tuple[Field, str | None]]:
        calculation = self.export.job.calculation
        slots = ((field, its_run) for field in fields for its_run in calculation.runs_of(field, run))
        return [slot for slot in slots if not np.isnan(calculation.values(*slot)).any()]

    def _by_number(self, plot: Plot, run: str | None, series: list[_Series]) -> list[tuple[str, dict[str, Any]]]:
        drawn = []
        for number, each in enumerate(series):
            if plot.x:
                x = self._cells(plot.x, each.run or run, each.rows)
            else:
                x = self._column([(row + 1.0, "") for row in _thinned(each.rows).tolist()])
            y = self._cells(each.field, each.run, each.rows if plot.x else _thinned(each.rows))
            look = _line(number, each.field in plot.lines, len(each.rows))
            if plot.points and each.field in plot.lines:
                look["marker"] = {"type": "none"}  # a fitted line's own would hide the points
            drawn.append(_options(each.name, x, y) | look)
        longest = max(series, key=lambda each: len(each.rows))
        ends = longest.rows[[0, -1]].tolist()
        for number, (field, its_run) in enumerate(self._singles(plot.levels, run)):
            x = self._column([self._link(plot.x, longest.run or run, n) if plot.x else (n + 1.0, "") for n in ends])
            y = self._column([self._link(field, its_run, 0)] * 2)
            drawn.append(_options(field.heading, x, y) | _rule(number))
        for number, (field, its_run) in enumerate(self._singles(plot.marks, run)):
            x = self._column([self._link(field, its_run, 0)] * 2)
            values = self.export.job.calculation.values(longest.field, longest.run)[longest.rows]
            extremes = longest.rows[[values.argmin(), values.argmax()]].tolist()
            y = self._column([self._link(longest.field, longest.run, row) for row in extremes])
            drawn.append(_options(field.heading, x, y) | _rule(number + 2))
        return [("scatter", options) for options in drawn]

    def _by_category(self, plot: Plot, run: str | None, series: list[_Series]) -> list[tuple[str, dict[str, Any]]]:
        rows = _thinned(np.unique(np.concatenate([each.rows for each in series]))).tolist()
        longest = max(series, key=lambda each: each.rows[-1])
        if named_by := plot.labels or plot.x:
            names = self._column([self._link(named_by, longest.run or run, row) for row in rows])
        else:
            names = self._column([(row_label(self.export.calculation, longest.field.rows, row), "") for row in rows])
        drawn = []
        for number, each in enumerate(series):
            present = set(each.rows.tolist())
            y = self._column([self._link(each.field, each.run, row) if row in present else (None, "") for row in rows])
            options = _options(each.name, names, y)
            if each.field in plot.bars:
                drawn.append(("column", options | {"fill": {"color": _COLOURS[number % len(_COLOURS)]}, "gap": 50}))
            else:
                drawn.append(("line", options | _line(number, each.field in plot.lines, len(rows))))
        for number, (field, its_run) in enumerate(self._singles(plot.levels, run)):
            y = self._column([self._link(field, its_run, 0)] * len(rows))
            drawn.append(("line", _options(field.heading, names, y) | _rule(number)))
        return drawn

    def _cells(self, field: Field, run: str | None, rows: Values) -> _Cells:
        if rows[-1] - rows[0] + 1 != len(rows):
            return self._column([self._link(field, run, row) for row in _thinned(rows).tolist()])
        strip = self.export.placement.strip(field, run)
        row, column = strip.at(int(rows[0]))
        values = self.export.values(field, run)[rows].tolist() if len(rows) <= _MOST_LINKS else []
        return _Cells(strip._replace(row=row, column=column, length=len(rows)), values)

    def _link(self, field: Field, run: str | None, row: int) -> tuple[Stored, str]:
        source = self.export.placement.strip(field, run).cell(row)
        return self.export.value(field, run, row), f'IF({source}="","",{source})'

    def _column(self, cells: list[tuple[Stored, str]]) -> _Cells:
        column, self.columns = self.columns, self.columns + 1
        self.canvas.need(column, 12)
        style = Style("result", "right")
        self.canvas.spans += [Span(row, column, [v], style, link) for row, (v, link) in enumerate(cells, FIRST_ROW)]
        return _Cells(Strip(CHART_DATA, FIRST_ROW, column, len(cells), down=True), [value for value, _ in cells])


def _thinned(rows: Values) -> Values:
    return rows if len(rows) <= _MOST_LINKS else rows[np.linspace(0, len(rows) - 1, _MOST_LINKS).astype(int)]


def chart_text(text: str) -> str:
    """XlsxWriter takes a name such as "=A!B1" for a reference, unless something stands after it."""
    return f"{text} " if "!" in text else text


def _options(name: str, x: _Cells, y: _Cells) -> dict[str, Any]:
    return {
        "name": chart_text(name),
        "categories": "=" + x.strip.cells(fixed=True),
        "categories_data": x.values,
        "values": "=" + y.strip.cells(fixed=True),
        "values_data": y.values,
    }


def _line(number: int, joined: bool, points: int) -> dict[str, Any]:
    colour = {"color": _COLOURS[number % len(_COLOURS)]}
    marker = {"type": _MARKERS[number % len(_MARKERS)], "size": 4, "fill": colour, "border": colour}
    return {
        "line": colour | {"width": 1.25, "dash_type": _DASHES[number % len(_DASHES)]} if joined else {"none": True},
        "marker": {"type": "none"} if joined and points > _MOST_MARKED_POINTS else marker,
    }


def _rule(number: int) -> dict[str, Any]:
    dashes = ("long_dash", "long_dash_dot", "square_dot", "dash", "long_dash_dot_dot")
    return {"line": {"color": "#1C1C1C", "width": 1, "dash_type": dashes[number % 5]}, "marker": {"type": "none"}}
