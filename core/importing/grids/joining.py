"""Joining files that have clocks of their own: the log gets a row for each time at which any of them has a reading."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.errors import FluebookError
from core.importing.notation.times import DAY
from core.importing.options import Notice, Question, quoted, rows_text
from core.importing.reading import DataFile
from core.importing.tables import timeline
from core.importing.tables.table import Column, Table
from core.importing.tables.timeline import Indices, Seconds

# Two readings count as one moment within this share of the finer step, as a logger's clock may be off by so much.
_JITTER, _LEAST_JITTER, _MOST_JITTER = 0.02, 0.05, 1.0
# Loggers are started and stopped by hand, one after the other.
_NEAR_SHARE, _MOST_NEAR = 0.75, 60.0


@dataclass(frozen=True, eq=False)
class Join:
    """`offset` is added to the file's times, in seconds. `unit` is that of a time column that names none."""

    data: DataFile
    offset: float = 0.0
    unit: str | None = None
    label: str = ""  # where the file's name does not tell it from another

    @property
    def name(self) -> str:
        return self.label or self.data.source.name

    @cached_property
    def time(self) -> Column | None:
        return timeline.time_column(self.data.table.columns)

    @cached_property
    def columns(self) -> list[Column]:
        return [
            replace(column, name=f"{self.name}: {column.name}", notices=tuple(map(self._named, column.notices)))
            for column in self.data.table.columns
            if column is not self.time and column.kind not in ("moment", "clock") and not column.part_of
        ]

    @property
    def notices(self) -> list[Notice]:
        return [self._named(notice) for notice in (*self.data.table.notices, *(self.time.notices if self.time else ()))]

    def _named(self, notice: Notice) -> Notice:
        return replace(notice, text=f"{self.name}: {notice.text}")


def told_apart(joins: list[Join]) -> list[Join]:
    """Loggers often give every file the same name."""
    names = [join.data.source.name for join in joins]
    return [
        replace(join, label=f"{name} ({at + 1})" if names.count(name) > 1 else "")
        for at, (join, name) in enumerate(zip(joins, names, strict=True))
    ]


def times_of(join: Join, table: Table, kept: Indices, seconds: Seconds) -> tuple[Seconds, Notice]:
    """The joined file's times as the log counts them, which are `seconds` for the `kept` rows of the first file."""
    clock = timeline.time_column(table.columns)
    if join.time is None:
        raise FluebookError(f"{join.name} has no column of times to join by")
    if clock and _is_clock(clock) and _is_clock(join.time):
        own, dated = timeline.clock_seconds(clock, table.columns)
        other, other_dated = timeline.clock_seconds(join.time, join.data.table.columns)
        if not (dated and other_dated):
            other = other + DAY * np.round((timeline.first_known(own) - timeline.first_known(other)) / DAY)
        other = other - timeline.first_known(own[kept] - seconds)
        how = Notice(f"{join.name} is joined by the time of day")
    else:
        other = _elapsed(join, join.time)
        if clock and _is_clock(clock):
            own = timeline.clock_seconds(clock, table.columns)[0]
            other = other + timeline.first_known(own) - timeline.first_known(own[kept] - seconds)
        how = Notice(f"The files share no clock, so {join.name} is taken to start when the first file does", True)
    if len(back := timeline.backward_steps(other)):
        raise FluebookError(f"{join.name}: the time goes backwards in {rows_text(join.time.rows[back].tolist())}")
    return np.round(other + join.offset, 4), how


def _is_clock(column: Column) -> bool:
    return column.kind == "moment" or (column.kind == "clock" and not column.is_duration)


def _elapsed(join: Join, column: Column) -> Seconds:
    if column.kind != "number":
        seconds = timeline.clock_seconds(column, join.data.table.columns)[0]
        return seconds - timeline.first_known(seconds) if _is_clock(column) else seconds
    if (unit := join.unit or timeline.own_time_unit(column)) is None:
        cause = f"column {quoted(column.name)} of {join.name} names no unit"
        raise Question(cause, "join_unit", {each: each for each in timeline.TIME_UNITS})
    return column.values * timeline.TIME_UNITS[unit]


class Union:
    """The rows of a log. It keeps all of the first series, and gains the others' times that lie between its ends.

    `rows[n]` has for each row of the log the index in series n that is read at that time, or -1.
    """

    def __init__(self, first: Seconds) -> None:
        self.seconds = first
        self.rows: list[Indices] = [np.arange(len(first))]
        self._step = timeline.usual_step(first)

    def add(self, times: Seconds) -> None:
        """Of several readings at one moment the first is taken."""
        steps = [step for step in (self._step, timeline.usual_step(times)) if step]
        self._step = min(steps, default=0)
        jitter = min(max(_JITTER * self._step, _LEAST_JITTER), _MOST_JITTER, self._step / 4 or _LEAST_JITTER)
        known = np.flatnonzero(~np.isnan(self.seconds))
        own = self.seconds[known]
        after = np.searchsorted(own, times).clip(0, len(own) - 1)
        closest = np.where(abs(own[(after - 1).clip(0)] - times) <= abs(own[after] - times), (after - 1).clip(0), after)
        is_same = abs(own[closest] - times) <= jitter
        matched = np.full(len(self.seconds), -1)
        matched[known[closest[is_same]][::-1]] = np.flatnonzero(is_same)[::-1]
        new = np.flatnonzero(~is_same & (times > own[0]) & (times < own[-1]))
        new = new[np.diff(times[new], prepend=-np.inf) > 0]
        before = known[after[new]]
        self.seconds = np.insert(self.seconds, before, times[new])
        self.rows = [*(np.insert(rows, before, -1) for rows in self.rows), np.insert(matched, before, new)]


def nearest(times: Seconds, values: Seconds, at: float) -> int | None:
    """The reading that may stand for a time just before a file's first reading, or just after its last."""
    apart = abs(times - at) + 0 * values
    reach = min(_NEAR_SHARE * timeline.usual_step(times), _MOST_NEAR)
    return int(np.nanargmin(apart)) if (apart <= reach).any() else None


def between(times: Seconds, values: Seconds, at: float) -> tuple[str, int] | None:
    """The straight line between the readings on either side of a time: its arithmetic, and the later reading."""
    known = np.flatnonzero(~np.isnan(times + values))
    after = int(np.searchsorted(times[known], at))
    if not 0 < after < len(known):
        return None
    (start, end), (first, last) = times[known[after - 1 : after + 1]], values[known[after - 1 : after + 1]]
    sum_ = f"={first:.12g}+({last:.12g}-{first:.12g})*{at - start:.10g}/{end - start:.10g}".replace("--", "+")
    return sum_, int(known[after])
