"""What a declared plot shows of a job, whoever draws it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core import units
from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.model.fields import Date, Field, Formula
from core.model.rows import OpenRows
from core.model.sheets import Plot
from core.views.display import named, result_text, result_unit, row_label, value_text

Numbers = NDArray[np.float64]
RowNumbers = NDArray[np.intp]

# Hues that people with a colour deficiency can tell apart.
COLOURS = ("#0b5c99", "#c8500a", "#00805c", "#a8507f", "#946a00", "#555555")
_STRETCHES = 1500  # about the pixels across a plot
_MOST_LABELLED_BARS = 20
_FLAT = 0.15  # a line that stays under this share of the highest one could not be read on its axis


class Series(NamedTuple):
    """`x` and `y` are those of `rows`. One that is `on_right` has an axis of its own; `texts` label bars."""

    field: Field
    run: str | None
    name: str
    shape: Literal["bars", "line", "points"]
    rows: RowNumbers
    x: Numbers
    y: Numbers
    on_right: bool = False
    texts: Sequence[str] = ()
    unit: str = ""  # where it is not the field's own


class Level(NamedTuple):
    name: str
    value: float


@dataclass(frozen=True)
class Chart:
    """With `names`, these stand along the x axis at 0, 1, 2 and so on."""

    series: Sequence[Series]
    levels: Sequence[Level]
    marks: Sequence[Level]
    names: Sequence[str]
    x_title: str
    y_title: str
    x_is_date: bool

    @property
    def right_title(self) -> str:
        return ", ".join(
            f"{each.field.heading} ({each.unit or each.field.unit})" for each in self.series if each.on_right
        )

    def bar_places(self, series: Series) -> tuple[Numbers, float]:
        """The middles of its bars, and their width."""
        bars = [each for each in self.series if each.shape == "bars"]
        steps = np.diff(np.unique(np.concatenate([each.x for each in bars])))
        width = 0.75 * float(steps.min() if len(steps) else 1) / len(bars)
        number = next(number for number, each in enumerate(bars) if each is series)
        return series.x + (number - (len(bars) - 1) / 2) * width, width


def has_data(calculation: Calculation, plot: Plot, run: str | None) -> bool:
    return any(True for _ in _series(calculation, plot, run))


def chart_of(calculation: Calculation, plot: Plot, run: str | None) -> Chart | None:
    """None while there is nothing to draw. Given no `run`, a column of the runs is drawn once for each."""
    series = list(_series(calculation, plot, run))
    if not series:
        return None
    names = []
    if plot.x is None and (plot.labels is not None or not isinstance(series[0].field.rows, OpenRows)):
        in_use = np.unique(np.concatenate([each.rows[~np.isnan(each.y)] for each in series]))
        series = [each._replace(x=np.searchsorted(in_use, each.rows).astype(float)) for each in series]
        names = [
            (plot.labels and result_text(calculation, Cell(plot.labels, series[0].run, row)))
            or row_label(calculation, series[0].field.rows, row)
            for row in in_use.tolist()
        ]
    if sum(len(each.rows) for each in series if each.shape == "bars") <= _MOST_LABELLED_BARS:
        series = [_labelled(calculation, each) if each.shape == "bars" else each for each in series]
    if not plot.levels and not plot.bars and not plot.points:
        highest = [float(np.nanmax(abs(each.y))) for each in series]
        flat = {each.field for each in series} - {
            each.field for each, top in zip(series, highest, strict=True) if not 0 < top < _FLAT * max(highest)
        }
        series = [
            each._replace(on_right=True, name=f"{each.name} (right axis)") if each.field in flat else each
            for each in series
        ]
    levels = []
    for field, value, text in _singles(calculation, plot.levels, run):
        level = f"{text} {named(calculation, field.unit)}".strip()
        levels.append(Level(level if level == field.heading else f"{field.heading}: {level}", value))
    marks = [Level(field.heading, value) for field, value, _ in _singles(calculation, plot.marks, run)]
    x = plot.x
    x_title = plot.series[0].rows.title if x is None else f"{x.label} ({x.unit})" if x.unit else x.label
    is_date = isinstance(x, Date) or (isinstance(x, Formula) and x.as_date)
    marks.sort(key=lambda mark: mark.value)
    return Chart(series, levels, marks, names, x_title, named(calculation, plot.y_title), is_date)


def axis_units(calculation: Calculation, plot: Plot) -> tuple[tuple[str, str], tuple[str, str]]:
    """Of x and of y: the equations' unit, and the one that the job shows."""
    x_unit, (y_unit, *others) = plot.x.unit if plot.x else "", {field.unit for field in (*plot.series, *plot.levels)}
    y_shown = y_unit if others or y_unit not in plot.y_title else result_unit(calculation, y_unit)
    return (x_unit, result_unit(calculation, x_unit)), (y_unit, y_shown)


def shown_chart(calculation: Calculation, plot: Plot, run: str | None) -> Chart | None:
    """In the job's system of units."""
    chart = chart_of(calculation, plot, run)
    if chart is None or calculation.state.unit_system != "SI":
        return chart
    (x_unit, x_shown), (y_unit, y_shown) = axis_units(calculation, plot)
    chart = replace(
        chart,
        series=[each._replace(x=units.convert(each.x, x_unit, x_shown)) for each in chart.series],
        marks=[each._replace(value=units.convert(each.value, x_unit, x_shown)) for each in chart.marks],
        x_title=chart.x_title.replace(f"({x_unit})", f"({x_shown})"),
    )
    if y_shown == y_unit:
        return chart
    series = [
        each._replace(
            y=units.convert(each.y, y_unit, y_shown),
            texts=_labelled(calculation, each, y_shown).texts if each.texts else (),
            unit=y_shown,
        )
        for each in chart.series
    ]
    levels = [
        Level(
            f"{field.heading}: {value_text(field, value, y_shown)} {named(calculation, y_shown)}",
            units.convert(value, y_unit, y_shown),
        )
        for field, value, _ in _singles(calculation, plot.levels, run)
    ]
    y_title = named(calculation, y_shown.join(plot.y_title.rsplit(y_unit, 1)))
    return replace(chart, series=series, levels=levels, y_title=y_title)


def _series(calculation: Calculation, plot: Plot, run: str | None) -> Iterator[Series]:
    for field in plot.series:
        for its_run in calculation.runs_of(field, run):
            y = np.atleast_1d(calculation.values(field, its_run)).astype(float)
            x = np.atleast_1d(calculation.values(plot.x, its_run or run)) if plot.x else np.arange(1.0, len(y) + 1)
            # An input keeps what was entered where it is no longer asked for.
            y[np.isnan(x) | (calculation.applies(field, its_run) == 0)] = np.nan
            if not np.isnan(y).all():
                name = field.heading + (f", {calculation.state.run_name(its_run)}" if its_run and not run else "")
                if field in plot.lines:
                    rows = _telling_rows(y)
                    yield Series(field, its_run, name, "line", rows, x[rows], y[rows])
                else:
                    rows = np.flatnonzero(~np.isnan(y))
                    yield Series(
                        field, its_run, name, "bars" if field in plot.bars else "points", rows, x[rows], y[rows]
                    )


def _labelled(calculation: Calculation, bars: Series, unit: str | None = None) -> Series:
    return bars._replace(
        texts=[result_text(calculation, Cell(bars.field, bars.run, row), unit) for row in bars.rows.tolist()]
    )


def _singles(calculation: Calculation, fields: Sequence[Field], run: str | None) -> Iterator[tuple[Field, float, str]]:
    for field in fields:
        for cell in (Cell(field, its_run) for its_run in calculation.runs_of(field, run)):
            if isinstance(value := calculation.value(cell), float):
                yield field, value, result_text(calculation, cell)


def _telling_rows(y: Numbers) -> RowNumbers:
    """Of a long column, the rows that draw the same picture: each stretch's extremes, and both sides of each gap."""
    size = len(y) // _STRETCHES
    if size < 3:
        return np.arange(len(y))
    stretches = np.pad(y, (0, -len(y) % size), constant_values=np.nan).reshape(-1, size)
    starts = np.arange(0, len(y), size)
    lowest = np.where(np.isnan(stretches), np.inf, stretches).argmin(axis=1)
    highest = np.where(np.isnan(stretches), -np.inf, stretches).argmax(axis=1)
    edges = np.flatnonzero(np.diff(np.isnan(y)))
    return np.unique(np.concatenate([[0, len(y) - 1], starts + lowest, starts + highest, edges, edges + 1]))
