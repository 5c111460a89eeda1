"""Charts in a row, drawn in lines and type, so that they are sharp in print and quick to make."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.parsing import from_serial
from core.report.typeset import text as t
from core.report.typeset.pages import Block, Pages
from core.report.typeset.tables import CAPTION_SIZE
from core.report.typeset.text import Rich
from core.views.charts import COLOURS, Chart, Numbers, Series
from core.views.display import brief

_SIZE = 6.8
_STEP = _SIZE * t.LEADING
_GAP = 14.0
_SAMPLE = 19.0  # the length of a line in the key
_DASHES = ("", "3 1", "4 1 1 1", "1 1")
_MOST_MARKED_POINTS = 40


class Panel(NamedTuple):
    title: Rich
    chart: Chart


class _Scale(NamedTuple):
    """Values from `low` to `high`, between two places on the page."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, values: Numbers | float) -> Numbers:
        share = (np.asarray(values) - self.low) / (self.high - self.low)
        return np.asarray(self.start + share * (self.end - self.start), float)


def round_ticks(low: float, high: float, most: int) -> list[float]:
    """Round numbers, evenly spaced, that take in both ends."""
    if high - low <= 1e-9 * max(abs(low), abs(high)):
        low, high = low - (abs(low) / 10 or 0), high + (abs(high) / 10 or 1)
    unit = 10.0 ** math.floor(math.log10((high - low) / most))
    for step in (unit * each for each in (1, 2, 5, 10, 20)):
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        if last - first <= most:
            break
    return [number * step for number in range(first, last + 1)]


def _y_ticks(chart: Chart, on_right: bool) -> list[float]:
    shown = [each for each in chart.series if each.on_right == on_right]
    values = np.concatenate([*(each.y for each in shown), [] if on_right else [each.value for each in chart.levels]])
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    if any(each.shape == "bars" for each in shown):
        return round_ticks(min(0, 1.12 * low), max(0, 1.12 * high), 6)
    spare = (high - low) * 0.03
    return round_ticks(max(low - spare, 0) if low >= 0 else low - spare, high + spare, 6)


def _level_dashes(number: int) -> str:
    return "6 2" + " 1 2" * number


@dataclass(eq=False)
class Panels(Block):
    """`styled` sets a form's wording."""

    panels: Sequence[Panel]
    across: int
    caption: Rich
    styled: Callable[[str], Rich]
    places: Sequence[Hashable] = ()

    def __post_init__(self) -> None:
        self.before = 10 if self.caption else 4

    @property
    def _height(self) -> float:
        return 140 if self.across == 1 else 120

    def _width(self, pages: Pages) -> float:
        return (pages.width + _GAP) / self.across - _GAP

    def least_height(self, pages: Pages) -> float:
        keys = max(len(self._key(each.chart, self._width(pages))) for each in self.panels)
        return bool(self.caption) * (CAPTION_SIZE * t.LEADING + 2) + self._height + keys * _STEP

    def draw(self, pages: Pages) -> None:
        top, width = pages.take(self.least_height(pages)), self._width(pages)
        pages.mark(self.places)
        if self.caption:
            pages.write(t.one_line(self.caption, CAPTION_SIZE, pages.width), CAPTION_SIZE, pages.left, top)
            top -= CAPTION_SIZE * t.LEADING + 2
        for number, panel in enumerate(self.panels):
            left = pages.left + number * (width + _GAP)
            self._draw_panel(pages, panel, left, top, width)
            self._draw_key(pages, panel.chart, left, top - self._height, width)

    def _draw_panel(self, pages: Pages, panel: Panel, left: float, top: float, width: float) -> None:
        chart = panel.chart
        pages.write(t.one_line(panel.title, 7.5, width), 7.5, left, top)
        top -= 11 * bool(panel.title)
        _write(pages, self.styled(chart.y_title), left, top, 0, width * (0.55 if chart.right_title else 1))
        _write(pages, self.styled(chart.right_title), left + width, top, 1, width * 0.45)
        bottom = top + 11 * bool(panel.title) - self._height + 2 * _STEP + 4
        top -= _STEP + 5 + _STEP * bool(chart.marks)
        ticks = [_y_ticks(chart, side) for side in (False, True)[: 1 + bool(chart.right_title)]]
        margins = [max(t.width_of(_number(tick), _SIZE) for tick in each) + 4 for each in ticks]
        x = self._x_axis(pages, chart, left + margins[0], left + width - (margins[1:] or [6])[0], bottom)
        scales = [_Scale(each[0], each[-1], bottom, top) for each in ticks]
        for side, (scale, its_ticks) in enumerate(zip(scales, ticks, strict=True)):
            for tick in its_ticks:
                y = float(scale(tick))
                pages.rule(x.end - 2 if side else x.start, x.end, y, 0.25, t.INK if side else t.RULE)
                _write(pages, _number(tick), x.end + 3 if side else x.start - 3, y + _SIZE * 0.65, 1 - side)
        for number, (_, value) in enumerate(chart.levels):
            y = float(scales[0](value))
            pages.stroke([(x.start, y), (x.end, y)], 0.6, dashes=_level_dashes(number))
        free_from = -math.inf
        for name, value in chart.marks:
            place, half = float(x(value)), t.width_of(self.styled(name), _SIZE) / 2
            raised = place - half < free_from
            free_from = free_from if raised else place + half
            pages.stroke([(place, bottom), (place, top)], 0.5, dashes="1 1.5")
            _write(pages, self.styled(name), place, top + _STEP * (1 + raised), 0.5)
        for number, series in enumerate(chart.series):
            (_draw_bars if series.shape == "bars" else _draw_line)(pages, chart, number, x, scales[series.on_right])
        frame = [(x.start, top), (x.start, bottom), (x.end, bottom), *[(x.end, top)] * bool(chart.right_title)]
        pages.stroke(frame, 0.5)

    def _x_axis(self, pages: Pages, chart: Chart, left: float, right: float, y: float) -> _Scale:
        if chart.names:
            scale = _Scale(-0.6, len(chart.names) - 0.4, left, right)
            labels = list(enumerate(t.plain(name[:80]) for name in chart.names))
            room = (right - left) / len(labels) + _SIZE
            for number, text in labels:
                _write(pages, text, float(scale(number)), y - 2, 0.5, room)
        else:
            values = np.concatenate([*(each.x for each in chart.series), [each.value for each in chart.marks]])
            low, high = float(np.nanmin(values)), float(np.nanmax(values))
            spare = ((high - low) or 1) * (0 if all(each.shape == "line" for each in chart.series) else 0.08)
            ticks = round_ticks(
                low - spare, high + spare, max(3, int((right - left) // (75 if chart.x_is_date else 32)))
            )
            ends = (low - spare, high + spare) if high > low else (ticks[0], ticks[-1])
            scale = _Scale(*ends, left, right)
            for tick in (each for each in ticks if ends[0] - 1e-9 <= each <= ends[1] + 1e-9):
                place = float(scale(tick))
                pages.stroke([(place, y), (place, y - 2)], 0.4)
                text = t.plain(f"{from_serial(tick):%Y-%m-%d %H:%M}") if chart.x_is_date else _number(tick)
                _write(pages, text, place, y - 2, 0.5)
        _write(pages, self.styled(chart.x_title), (left + right) / 2, y - 2 - _STEP, 0.5, right - left)
        return scale

    def _key(self, chart: Chart, width: float) -> list[list[tuple[int, t.Line]]]:
        """Line by line, the number of each series or level, and its name."""
        names = [t.plain(each.name[:80]) for each in chart.series] + [self.styled(each.name) for each in chart.levels]
        lines: list[list[tuple[int, t.Line]]] = []
        used = math.inf
        for number, name in list(enumerate(names))[len(chart.series) == 1 :]:
            line = t.one_line(name, _SIZE, width - _SAMPLE)
            if used + _SAMPLE + line.width > width:
                lines.append([])
                used = 0
            lines[-1].append((number, line))
            used += _SAMPLE + line.width + 8
        return lines

    def _draw_key(self, pages: Pages, chart: Chart, left: float, top: float, width: float) -> None:
        for row, entries in enumerate(self._key(chart, width)):
            x, y = left, top - row * _STEP - _SIZE * 0.65
            for number, line in entries:
                sample = [(x, y), (x + _SAMPLE - 3, y)]
                if number >= len(chart.series):
                    pages.stroke(sample, 0.6, dashes=_level_dashes(number - len(chart.series)))
                elif chart.series[number].shape == "line":
                    pages.stroke(sample, 0.9, _colour(number), _DASHES[number % len(_DASHES)])
                else:
                    _draw_point(
                        pages, x + 10, y, 2.4, number * (chart.series[number].shape == "points"), _colour(number)
                    )
                pages.write(line, _SIZE, x + _SAMPLE, top - row * _STEP)
                x += _SAMPLE + line.width + 8


def _colour(number: int) -> str:
    return COLOURS[number % len(COLOURS)]


def _number(value: float) -> Rich:
    return t.plain(brief(value, 9).replace("-", "−"))


def _write(pages: Pages, text: Rich, x: float, top: float, anchor: float, room: float = 200) -> None:
    """`anchor` is the share of the text that lies left of `x`."""
    line = t.one_line(text, _SIZE, room)
    pages.write(line, _SIZE, x - anchor * line.width, top)


def _draw_bars(pages: Pages, chart: Chart, number: int, x: _Scale, y: _Scale) -> None:
    series: Series = chart.series[number]
    middles, width = chart.bar_places(series)
    width, base = min(float(x(width) - x(0)), 46), float(y(0))
    for index, (middle, end) in enumerate(zip(x(middles).tolist(), y(series.y).tolist(), strict=True)):
        pages.shade(middle - width / 2, end, width, end - base, _colour(number))
        if series.texts:
            text, top = t.plain(series.texts[index]), max(end, base) + _STEP + 1
            size = t.width_of(text, _SIZE) + 2
            pages.shade(middle - size / 2, top - 1, size, _SIZE + 0.5, "#ffffff")  # a limit's line passes behind
            _write(pages, text, middle, top, 0.5)


def _draw_point(pages: Pages, x: float, y: float, half: float, number: int, colour: str) -> None:
    """Squares, diamonds and triangles tell the series apart in a black and white copy."""
    if number % 3 == 0:
        pages.shade(x - half, y + half, 2 * half, 2 * half, colour)
    else:
        corners = [(0, 1), (1, 0), (0, -1), (-1, 0)] if number % 3 == 1 else [(0, 1), (1, -1), (-1, -1)]
        pages.stroke([(x + 1.2 * half * a, y + 1.2 * half * b) for a, b in (*corners, *corners[:2])], 0.7, colour)


def _draw_line(pages: Pages, chart: Chart, number: int, x: _Scale, y: _Scale) -> None:
    series, colour = chart.series[number], _colour(number)
    points = np.column_stack([x(series.x), y(series.y)])
    present = np.flatnonzero(~np.isnan(series.y))
    for stretch in np.split(present, np.flatnonzero(np.diff(present) > 1) + 1):
        if series.shape == "line" and len(stretch) > 1:
            pages.stroke(points[stretch].tolist(), 0.7, colour, _DASHES[number % len(_DASHES)])
        if series.shape == "points" or len(stretch) == 1 or len(present) <= _MOST_MARKED_POINTS:
            half = 1.8 if series.shape == "points" else 1.1
            for across, up in points[stretch].tolist():
                _draw_point(pages, across, up, half, number, colour)
