"""A declared plot, drawn on a matplotlib figure for the window."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from core.calc.engine import Calculation
from core.calc.trace import Cause, why_empty
from core.inputs.state import Cell
from core.model.fields import Entry, Field
from core.model.rows import OpenRows
from core.model.sheets import Plot
from core.parsing import from_serial
from core.views.charts import COLOURS, Chart, RowNumbers, shown_chart
from core.views.display import gap_text

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.backend_bases import PickEvent
    from matplotlib.figure import Figure

_LONGEST_NAME = 80
_MOST_MARKED_POINTS = 40
_MARKERS = "os^Dv<>P"
_DASHES = ("-", "--", "-.", ":")
_HATCHES = ("", "////", "....", "xxxx", "\\\\\\\\", "++")


class _Theme(NamedTuple):
    paper: str
    ink: str
    faint: str
    colours: tuple[str, ...]


_LIGHT = _Theme("#ffffff", "#1c1c1c", "#dcdcdc", COLOURS)
_DARK = _Theme("#242424", "#e8e8e8", "#484848", ("#63b8f0", "#f5a04a", "#4cd0a4", "#e69cc6", "#e8dc5a", "#bbbbbb"))


_drawn: WeakKeyDictionary[Artist, tuple[Field, str | None, RowNumbers]] = WeakKeyDictionary()


def plot_title(calculation: Calculation, plot: Plot) -> str:
    subject = plot.subject and calculation.value(Cell(plot.subject))
    return f"{plot.title}: {subject}" if subject else plot.title


def draw_plot(figure: Figure, calculation: Calculation, plot: Plot, run: str | None, dark: bool = False) -> None:
    """Replace what the figure holds. Given no `run`, a column of the runs is drawn once for each."""
    from matplotlib.text import Text

    theme = _DARK if dark else _LIGHT
    figure.clear()
    figure.set_facecolor(theme.paper)
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot()
    title = plot_title(calculation, plot) + (f" · {calculation.state.run_name(run)[:_LONGEST_NAME]}" if run else "")
    axes.set_title(title, color=theme.ink, fontsize=10, fontweight="bold", loc="left", pad=15 if plot.marks else 6)
    if chart := shown_chart(calculation, plot, run):
        _draw(axes, chart, theme)
    else:
        axes.set_axis_off()
        note = textwrap.fill(f"Nothing to draw yet. {_why_nothing(calculation, plot, run)}", 70)
        axes.text(0.5, 0.5, note, color=theme.ink, fontsize=9, ha="center", va="center", transform=axes.transAxes)
    for text in figure.findobj(Text):
        text.set_parse_math(False)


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


def _draw(axes: Axes, chart: Chart, theme: _Theme) -> None:
    right = axes.twinx() if chart.right_title else axes
    key: list[tuple[Any, str]] = []
    for number, each in enumerate(chart.series):
        draw = _draw_bars if each.shape == "bars" else _draw_line
        key.append((draw(right if each.on_right else axes, chart, number, theme), each.name))
    for number, (name, value) in enumerate(chart.levels):
        key.append((axes.axhline(value, color=theme.ink, linewidth=0.8, linestyle=(0, (7, 2, *(1, 2) * number))), name))
    _draw_marks(axes, chart, theme)
    _draw_frame(axes, chart.y_title, theme)
    if right is not axes:
        _draw_frame(right, chart.right_title, theme)
        right.spines["right"].set_visible(True)
    _draw_x_axis(axes, chart, theme)
    if len(key) > 1:
        handles, names = zip(*((handle, name[:_LONGEST_NAME]) for handle, name in key), strict=True)
        columns = max(1, min(4, int(16 * axes.figure.bbox.width / axes.figure.dpi) // (max(map(len, names)) + 8)))
        style: dict[str, Any] = {"frameon": False, "fontsize": 8, "labelcolor": theme.ink, "handlelength": 3}
        axes.figure.legend(handles, names, loc="outside lower center", ncols=columns, **style)


def _draw_marks(axes: Axes, chart: Chart, theme: _Theme) -> None:
    """Their names stand above the data, on a second line where two would touch."""
    for _, value in chart.marks:
        axes.axvline(value, color=theme.ink, linewidth=0.7, linestyle=":")
    letter = np.ptp(axes.get_xlim()) / (15 * axes.figure.bbox.width / axes.figure.dpi)
    free_from = -np.inf
    for name, value in chart.marks:
        half = letter * len(name) / 2
        raised = value - half < free_from
        free_from = free_from if raised else value + half
        style: dict[str, Any] = {"ha": "center", "va": "bottom", "fontsize": 7, "color": theme.ink}
        axes.text(value, 1.01, name + "\n" * bool(raised), transform=axes.get_xaxis_transform(), **style)


def _draw_bars(axes: Axes, chart: Chart, number: int, theme: _Theme) -> Any:
    series = chart.series[number]
    middles, width = chart.bar_places(series)
    bars = axes.bar(
        middles,
        series.y,
        width,
        color=theme.colours[number % len(theme.colours)],
        edgecolor=theme.paper,
        linewidth=0.4,
        hatch=_HATCHES[number % len(_HATCHES)],
        picker=True,
    )
    for bar, row in zip(bars, series.rows, strict=True):
        _drawn[bar] = (series.field, series.run, np.array([row]))
    if series.texts:
        # A limit's line passes behind the figures.
        backing = {"facecolor": theme.paper, "edgecolor": "none", "pad": 0.8}
        axes.bar_label(bars, list(series.texts), color=theme.ink, fontsize=7, padding=2, bbox=backing)
        axes.margins(y=0.12)
    return bars


def _draw_line(axes: Axes, chart: Chart, number: int, theme: _Theme) -> Artist:
    series = chart.series[number]
    present = np.pad(~np.isnan(series.y), 1)
    marked = present[1:-1].copy()
    if series.shape == "line" and len(series.y) > _MOST_MARKED_POINTS:
        # A reading between two gaps has no line to show it. A few more markers tell the lines apart.
        marked &= ~present[:-2] & ~present[2:]
        step = len(series.y) // 10
        marked[step * (number % 4 + 1) // 5 :: step] |= len(chart.series) > 1
    (line,) = axes.plot(
        series.x,
        series.y,
        color=theme.colours[number % len(theme.colours)],
        linestyle=_DASHES[number % len(_DASHES)] if series.shape == "line" else "none",
        linewidth=1.1,
        marker=_MARKERS[number % len(_MARKERS)],
        markersize=3.5,
        markevery=marked.tolist(),
        picker=True,
        pickradius=5,
    )
    _drawn[line] = (series.field, series.run, series.rows)
    return line


def _draw_frame(axes: Axes, title: str, theme: _Theme) -> None:
    axes.set_facecolor(theme.paper)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[:].set_color(theme.ink)
    axes.tick_params(colors=theme.ink, labelsize=8)
    axes.ticklabel_format(useOffset=False, scilimits=(-5, 8))
    axes.set_ylabel(title, color=theme.ink, fontsize=9)


def _draw_x_axis(axes: Axes, chart: Chart, theme: _Theme) -> None:
    axes.set_axisbelow(True)
    axes.grid(axis="y", color=theme.faint, linewidth=0.5)
    axes.set_xlabel(chart.x_title, color=theme.ink, fontsize=9)
    if chart.x_is_date:
        axes.xaxis.set_major_formatter(lambda serial, _: f"{from_serial(serial):%Y-%m-%d%n%H:%M}")
        axes.locator_params(axis="x", nbins=6)
    if names := [name[:_LONGEST_NAME] for name in chart.names]:
        room = 80 // len(names)
        if max((len(word) for name in names for word in name.split()), default=0) <= room:
            axes.set_xticks(range(len(names)), [textwrap.fill(name, max(room, 1)) for name in names])
        else:
            axes.set_xticks(range(len(names)), [textwrap.fill(name, 24) for name in names], rotation=45, ha="right")
        axes.set_xlim(-0.7, len(names) - 0.3)
