"""A declared plot, drawn on a matplotlib figure for the window and the report alike."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from core.calc.engine import Calculation
from core.calc.trace import Cause, why_empty
from core.inputs.state import Cell
from core.model.fields import Date, Entry, Field, Formula
from core.model.rows import OpenRows
from core.model.sheets import Plot
from core.parsing import from_serial
from core.views.display import gap_text, result_text, row_label

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.backend_bases import PickEvent
    from matplotlib.figure import Figure

Numbers = NDArray[np.float64]
RowNumbers = NDArray[np.intp]

_STRETCHES = 1500  # about the pixels across a plot
_MOST_MARKED_POINTS = 40
_MOST_LABELLED_BARS = 20
_MARKERS = "os^Dv<>P"
_DASHES = ("-", "--", "-.", ":")
_HATCHES = ("", "////", "....", "xxxx", "\\\\\\\\", "++")


class _Theme(NamedTuple):
    paper: str
    ink: str
    faint: str
    colours: tuple[str, ...]


# Hues that people with a colour deficiency can tell apart.
_LIGHT = _Theme("#ffffff", "#1c1c1c", "#dcdcdc", ("#0b5c99", "#c8500a", "#00805c", "#a8507f", "#946a00", "#555555"))
_DARK = _Theme("#242424", "#e8e8e8", "#484848", ("#63b8f0", "#f5a04a", "#4cd0a4", "#e69cc6", "#e8dc5a", "#bbbbbb"))


class _Series(NamedTuple):
    field: Field
    run: str | None
    name: str
    x: Numbers
    y: Numbers


_drawn: WeakKeyDictionary[Artist, tuple[Field, str | None, RowNumbers]] = WeakKeyDictionary()


def draw_plot(figure: Figure, calculation: Calculation, plot: Plot, run: str | None, dark: bool = False) -> None:
    """Replace what the figure holds. Given no `run`, a column of the runs is drawn once for each."""
    from matplotlib.text import Text

    theme = _DARK if dark else _LIGHT
    figure.clear()
    figure.set_facecolor(theme.paper)
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot()
    axes.set_title(plot.title, color=theme.ink, fontsize=10, fontweight="bold", loc="left", pad=15 if plot.marks else 6)
    series = list(_series(calculation, plot, run))
    if series:
        _draw(axes, calculation, plot, run, series, theme)
    else:
        axes.set_axis_off()
        note = textwrap.fill(f"Nothing to draw yet. {_why_nothing(calculation, plot, run)}", 70)
        axes.text(0.5, 0.5, note, color=theme.ink, fontsize=9, ha="center", va="center", transform=axes.transAxes)
    for text in figure.findobj(Text):
        text.set_parse_math(False)


def has_data(calculation: Calculation, plot: Plot, run: str | None) -> bool:
    return any(True for _ in _series(calculation, plot, run))


def cell_for(pick_event: PickEvent) -> Cell:
    """The cell behind the point or bar that was clicked."""
    field, run, rows = _drawn[pick_event.artist]
    if len(rows) == 1:
        return Cell(field, run, int(rows[0]))
    event: Any = pick_event
    # A click on a line names the start of each stretch that it hit; the stretch's end may be nearer.
    near = np.minimum(np.concatenate([event.ind, event.ind + 1]), len(rows) - 1)
    pixels = event.artist.get_transform().transform(event.artist.get_xydata()[near])
    distances = np.hypot(*(pixels - (event.mouseevent.x, event.mouseevent.y)).T)
    return Cell(field, run, int(rows[near[np.nanargmin(distances)]]))


def _series(calculation: Calculation, plot: Plot, run: str | None) -> Iterator[_Series]:
    for field in plot.series:
        for its_run in calculation.runs_of(field, run):
            y = np.atleast_1d(calculation.values(field, its_run)).astype(float)
            x = calculation.values(plot.x, its_run or run) if plot.x else np.arange(1.0, len(y) + 1)
            y[np.isnan(x)] = np.nan
            if not np.isnan(y).all():
                name = (
                    f"{field.heading}, {calculation.state.run_name(its_run)}" if its_run and not run else field.heading
                )
                yield _Series(field, its_run, name, np.atleast_1d(x), y)


def _why_nothing(calculation: Calculation, plot: Plot, run: str | None) -> str:
    first = plot.series[0]
    its_run = calculation.runs_of(first, run)[0]
    entries = calculation.form.entries_on.get(first.rows, []) if isinstance(first.rows, OpenRows) else []
    is_blank = bool(entries) and not any(np.any(calculation.filled(entry, its_run)) for entry in entries)
    # The first row of a log closes no interval, so its results never apply; the last row says more.
    cells = [
        Cell(field, of, row)
        for field in filter(None, (*plot.series, plot.x))
        for of in calculation.runs_of(field, run)[:1]
        for row in (0, max(0, calculation.row_count(field.rows, of) - 1))
    ]
    gaps = [(cell, gap) for cell in cells for gap in why_empty(calculation, cell)[:1]]
    awaited = [(cell, gap) for cell, gap in gaps if gap.cause is not Cause.NOT_APPLICABLE]
    is_switched_off = isinstance(first, Entry) and gaps and gaps[0][1].cause is Cause.NOT_APPLICABLE
    if not gaps or (is_blank and not isinstance(first, Entry)):
        return f"Enter or import “{(entries[0] if entries else first).table.title}” first."
    cell, gap = (gaps if is_switched_off else awaited or gaps)[0]
    text = gap_text(calculation, gap, cell)
    return f"{cell.field.label}: {text[0].lower()}{text[1:]}." if gap.cell == cell else f"{text}."


def _draw(
    axes: Axes, calculation: Calculation, plot: Plot, run: str | None, series: list[_Series], theme: _Theme
) -> None:
    bars = [each for each in series if each.field in plot.bars]
    in_use = np.arange(len(series[0].y))
    by_name = plot.x is None and (plot.labels is not None or not isinstance(series[0].field.rows, OpenRows))
    if by_name:
        in_use = np.flatnonzero([any(not np.isnan(each.y[row : row + 1]).all() for each in series) for row in in_use])
        places = np.full(max(len(each.y) for each in series), np.nan)
        places[in_use] = np.arange(len(in_use))
        series = [each._replace(x=places[: len(each.y)]) for each in series]
    key: list[tuple[Any, str]] = []
    for number, each in enumerate(series):
        if number < len(bars):
            key.append((_draw_bars(axes, calculation, each, number, len(bars), theme), each.name))
        else:
            key.append((_draw_line(axes, each, number, each.field in plot.lines, len(series) == 1, theme), each.name))
    for number, (field, value, text) in enumerate(_singles(calculation, plot.levels, run)):
        dashes = (0, (7, 2, *(1, 2) * number))
        line = axes.axhline(value, color=theme.ink, linewidth=0.8, linestyle=dashes)
        level = f"{text} {field.unit}".strip()
        key.append((line, level if level == field.heading else f"{field.heading}: {level}"))
    _draw_marks(axes, list(_singles(calculation, plot.marks, run)), theme)
    _draw_frame(axes, plot, theme)
    if by_name:
        _name_rows(axes, calculation, plot, series[0], in_use)
    if len(key) > 1:
        handles, names = zip(*key, strict=True)
        columns = max(1, min(4, int(16 * axes.figure.bbox.width / axes.figure.dpi) // (max(map(len, names)) + 8)))
        style: dict[str, Any] = {"frameon": False, "fontsize": 8, "labelcolor": theme.ink, "handlelength": 3}
        axes.figure.legend(handles, names, loc="outside lower center", ncols=columns, **style)


def _draw_marks(axes: Axes, marks: list[tuple[Field, float, str]], theme: _Theme) -> None:
    """Their names stand above the data, on a second line where two would touch."""
    for _, value, _ in marks:
        axes.axvline(value, color=theme.ink, linewidth=0.7, linestyle=":")
    letter = np.ptp(axes.get_xlim()) / (15 * axes.figure.bbox.width / axes.figure.dpi)
    free_from = -np.inf
    for field, value, _ in sorted(marks, key=lambda mark: mark[1]):
        half = letter * len(field.heading) / 2
        raised = value - half < free_from
        free_from = free_from if raised else value + half
        style: dict[str, Any] = {"ha": "center", "va": "bottom", "fontsize": 7, "color": theme.ink}
        axes.text(value, 1.01, field.heading + "\n" * bool(raised), transform=axes.get_xaxis_transform(), **style)


def _singles(calculation: Calculation, fields: Sequence[Field], run: str | None) -> Iterator[tuple[Field, float, str]]:
    for field in fields:
        for cell in (Cell(field, its_run) for its_run in calculation.runs_of(field, run)):
            if isinstance(value := calculation.value(cell), float):
                yield field, value, result_text(calculation, cell)


def _draw_bars(axes: Axes, calculation: Calculation, series: _Series, number: int, count: int, theme: _Theme) -> Any:
    rows = np.flatnonzero(~np.isnan(series.y))
    steps = np.diff(np.unique(series.x[~np.isnan(series.x)]))
    width = 0.75 * (steps.min() if len(steps) else 1) / count
    bars = axes.bar(
        series.x[rows] + (number - (count - 1) / 2) * width,
        series.y[rows],
        width,
        color=theme.colours[number % len(theme.colours)],
        edgecolor=theme.paper,
        linewidth=0.4,
        hatch=_HATCHES[number % len(_HATCHES)],
        picker=True,
    )
    for bar, row in zip(bars, rows, strict=True):
        _drawn[bar] = (series.field, series.run, np.array([row]))
    if len(rows) * count <= _MOST_LABELLED_BARS:
        texts = [result_text(calculation, Cell(series.field, series.run, row)) for row in rows.tolist()]
        # A limit's line passes behind the figures.
        backing = {"facecolor": theme.paper, "edgecolor": "none", "pad": 0.8}
        axes.bar_label(bars, texts, color=theme.ink, fontsize=7, padding=2, bbox=backing)
        axes.margins(y=0.12)
    return bars


def _draw_line(axes: Axes, series: _Series, number: int, joined: bool, alone: bool, theme: _Theme) -> Artist:
    rows = _telling_rows(series.y)
    present = np.pad(~np.isnan(series.y[rows]), 1)
    marked = present[1:-1].copy()
    if joined and len(rows) > _MOST_MARKED_POINTS:
        # A reading between two gaps has no line to show it. A few more markers tell the lines apart.
        marked &= ~present[:-2] & ~present[2:]
        step = len(rows) // 10
        marked[step * (number % 4 + 1) // 5 :: step] |= not alone
    (line,) = axes.plot(
        series.x[rows],
        series.y[rows],
        color=theme.colours[number % len(theme.colours)],
        linestyle=_DASHES[number % len(_DASHES)] if joined else "none",
        linewidth=1.1,
        marker=_MARKERS[number % len(_MARKERS)],
        markersize=3.5,
        markevery=marked.tolist(),
        picker=True,
        pickradius=5,
    )
    _drawn[line] = (series.field, series.run, rows)
    return line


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


def _draw_frame(axes: Axes, plot: Plot, theme: _Theme) -> None:
    axes.set_facecolor(theme.paper)
    axes.set_axisbelow(True)
    axes.grid(axis="y", color=theme.faint, linewidth=0.5)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(theme.ink)
    axes.tick_params(colors=theme.ink, labelsize=8)
    axes.ticklabel_format(useOffset=False, scilimits=(-5, 8))
    axes.set_ylabel(plot.y_title, color=theme.ink, fontsize=9)
    x = plot.x
    title = plot.series[0].rows.title if x is None else f"{x.label} ({x.unit})" if x.unit else x.label
    axes.set_xlabel(title, color=theme.ink, fontsize=9)
    if isinstance(x, Date) or (isinstance(x, Formula) and x.as_date):
        axes.xaxis.set_major_formatter(lambda serial, _: f"{from_serial(serial):%Y-%m-%d%n%H:%M}")
        axes.locator_params(axis="x", nbins=6)


def _name_rows(axes: Axes, calculation: Calculation, plot: Plot, first: _Series, rows: RowNumbers) -> None:
    names = [
        (plot.labels and result_text(calculation, Cell(plot.labels, first.run, row)))
        or row_label(calculation, first.field.rows, row)
        for row in rows.tolist()
    ]
    room = 80 // len(names)
    if max((len(word) for name in names for word in name.split()), default=0) <= room:
        axes.set_xticks(range(len(names)), [textwrap.fill(name, max(room, 1)) for name in names])
    else:
        axes.set_xticks(range(len(names)), [textwrap.fill(name, 24) for name in names], rotation=45, ha="right")
    axes.set_xlim(-0.7, len(names) - 0.3)
