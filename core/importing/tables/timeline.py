"""A log's time: its steps, and reducing the rows to a longer interval."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.importing.notation.spellings import unit_like, words
from core.importing.notation.times import DAY
from core.importing.tables.table import Column
from core.model.fields import Logged

Seconds = NDArray[np.float64]
Indices = NDArray[np.int64]

TIME_UNITS = {"ms": 0.001, "s": 1.0, "min": 60.0, "hr": 3600.0, "days": DAY}
_TIME_WORDS = frozenset(("time", "elapsed", "et", "t", "x", "timestamp"))


def time_unit(spelling: str) -> str | None:
    return {"ms": "ms", "msec": "ms", "d": "days", "days": "days"}.get(spelling.casefold()) or unit_like(spelling, "s")


def own_time_unit(column: Column) -> str | None:
    return time_unit(column.unit or column.heading)


def _is_date_only(column: Column) -> bool:
    return column.kind == "moment" and not np.nansum(column.values % DAY)


def time_column(columns: Sequence[Column]) -> Column | None:
    """A clock if there is one, else a count of seconds or minutes."""

    def rank(column: Column) -> int:
        if column.kind in ("moment", "clock"):
            return 2 if _is_date_only(column) else 4
        if column.kind != "number" or column.is_empty or column.part_of:
            return 0
        if _TIME_WORDS.issuperset(words(column.heading) or ["?"]):
            return 3 if own_time_unit(column) else int(not column.unit)
        named = _TIME_WORDS.intersection(words(column.heading)) or time_unit(column.heading)
        return 3 if named and own_time_unit(column) else 0

    best = max(columns, key=rank, default=None)
    return best if best and rank(best) else None


def dates_beside(column: Column, beside: Sequence[Column]) -> Column | None:
    return next((other for other in beside if _is_date_only(other) and other.source is column.source), None)


def clock_seconds(column: Column, beside: Sequence[Column]) -> tuple[Seconds, bool]:
    """A clock's readings and whether they are dated, by themselves or by a column of dates beside them."""
    dates = dates_beside(column, beside)
    if column.kind == "moment" or dates is None or column.is_duration:
        return column.values, column.kind == "moment"
    # A date that is written only where it changes, or once for the whole run, leaves the clock to count the days.
    days = dates.values[~np.isnan(dates.values)]
    if not len(days) or days.min() == days.max() or len(days) < len(dates.values):
        return (column.values + days[0], True) if len(days) else (column.values, False)
    return dates.values + column.values % DAY, True


def first_known(seconds: Seconds) -> float:
    known = seconds[~np.isnan(seconds)]
    return float(known[0]) if len(known) else np.nan


def usual_step(seconds: Seconds) -> float:
    steps = np.diff(seconds[~np.isnan(seconds)])
    return float(np.quantile(steps[steps > 0], 0.5, method="lower")) if (steps > 0).any() else 0.0


def backward_steps(seconds: Seconds) -> Indices:
    known = np.flatnonzero(~np.isnan(seconds))
    return known[1:][np.diff(seconds[known]) < 0]


def uneven_steps(seconds: Seconds) -> tuple[Indices, Indices]:
    """The rows after a pause in which readings are missing, and those that repeat the time before them."""
    known = np.flatnonzero(~np.isnan(seconds))
    steps = np.diff(seconds[known])
    return known[1:][steps > 1.75 * usual_step(seconds)], known[1:][steps == 0]


def interval_ends(seconds: Seconds, interval: float) -> Indices:
    """The first row, the first row at or past each multiple of `interval` after it, and the last row."""
    known = np.flatnonzero(~np.isnan(seconds))
    # A logger's clock jitters: 59.98 s closes the first minute.
    slack = 0.25 * min(usual_step(seconds), interval)
    counts = np.floor((seconds[known] - seconds[known[0]] + slack) / interval)
    return np.unique(np.concatenate([known[:1], known[1:][np.diff(counts) > 0], known[-1:]]))


def reduced(values: NDArray[np.float64], ends: Indices, how: Logged, is_read: NDArray[np.bool_]) -> NDArray[np.float64]:
    """Each row stands for the interval that it closes. A mean passes over gaps; a sum only over other files' rows."""
    if how in ("elapsed", "sampled"):
        return values[ends]
    starts = np.concatenate([ends[:1], ends[:-1] + 1])
    inside = values[: ends[-1] + 1]
    if how == "summed":
        own = is_read[: len(inside)]
        return np.where(
            np.add.reduceat(own, starts, dtype=int), np.add.reduceat(np.where(own, inside, 0), starts), np.nan
        )
    counts = np.add.reduceat((~np.isnan(inside)).astype(np.float64), starts)
    return np.add.reduceat(np.nan_to_num(inside), starts) / np.where(counts, counts, np.nan)
