"""Joining a second file, which has a clock of its own, to a log."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.errors import FluebookError
from core.importing.notation.times import DAY
from core.importing.options import Notice, Question, counted, quoted, rows_text
from core.importing.reading import DataFile
from core.importing.tables import timeline
from core.importing.tables.table import Column, Table


@dataclass(frozen=True, eq=False)
class Join:
    """`offset` is added to the second file's times, in seconds. `unit` is that of a time column that names none."""

    data: DataFile
    offset: float = 0.0
    unit: str | None = None

    @cached_property
    def time(self) -> Column | None:
        return timeline.time_column(self.data.table.columns)

    @cached_property
    def columns(self) -> list[Column]:
        name = self.data.source.name
        return [
            replace(column, name=f"{name}: {column.name}", notices=tuple(map(self._named, column.notices)))
            for column in self.data.table.columns
            if column is not self.time and column.kind not in ("moment", "clock")
        ]

    @property
    def notices(self) -> list[Notice]:
        return [self._named(notice) for notice in (*self.data.table.notices, *(self.time.notices if self.time else ()))]

    def _named(self, notice: Notice) -> Notice:
        return replace(notice, text=f"{self.data.source.name}: {notice.text}")


def aligned(
    table: Table, time: tuple[Column, str] | None, join: Join, kept: NDArray[np.int64]
) -> tuple[NDArray[np.int64], list[Notice]]:
    """For each kept row of `table`, the second file's row that is nearest in time, or -1. `time` has its unit."""
    name = join.data.source.name
    clock = timeline.time_column(table.columns)
    if join.time is None:
        raise FluebookError(f"{name} has no column of times to join by")
    if clock and _is_clock(clock) and _is_clock(join.time):
        own, dated = timeline.clock_seconds(clock, table.columns)
        other, other_dated = timeline.clock_seconds(join.time, join.data.table.columns)
        if not (dated and other_dated):
            other = other + DAY * np.round((timeline.first_known(own) - timeline.first_known(other)) / DAY)
        how = Notice(f"{name} is joined by the time of day; each row takes its nearest reading")
    elif time is None:
        raise FluebookError(f"{name} can only be joined to a log whose time is imported too")
    else:
        own = _elapsed(time[0], time[1], table)
        other = _elapsed(join.time, join.unit or timeline.own_time_unit(join.time), join.data.table)
        how = Notice(f"The two files share no clock, so {name} is taken to start when the first file does", True)
    partners = timeline.nearest(own[kept], other + join.offset)
    if (partners < 0).all():
        raise FluebookError(f"no time in {name} is near one in the first file; give the difference of their clocks")
    notices = [how]
    if alone := table.rows[kept][partners < 0].tolist():
        text = f"{name} has no reading near {counted(len(alone), 'row')} of the first file: {rows_text(alone)}"
        notices.append(Notice(text, True))
    if len(back := timeline.backward_steps(other)):
        raise FluebookError(f"{name}: the time goes backwards in {rows_text(join.time.rows[back].tolist())}")
    return partners, notices


def _is_clock(column: Column) -> bool:
    return column.kind == "moment" or (column.kind == "clock" and not column.is_duration)


def _elapsed(column: Column, unit: str | None, table: Table) -> timeline.Seconds:
    if column.kind != "number":
        seconds = timeline.clock_seconds(column, table.columns)[0]
        return seconds - timeline.first_known(seconds) if _is_clock(column) else seconds
    if unit is None:
        cause = f"column {quoted(column.name)} of {column.source.name} names no unit"
        raise Question(cause, "join_unit", {each: each for each in timeline.TIME_UNITS})
    return column.values * timeline.TIME_UNITS[unit]
