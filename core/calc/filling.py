"""A log's column that was read less often than the log has rows: between two readings it moves in a straight line."""

from typing import Literal

import numpy as np

from core.model.operators import Values


def readings_around(filled: Values) -> tuple[Values, Values]:
    """For each blank row between two readings, the row of the one before and of the one after; elsewhere -1."""
    rows = np.arange(len(filled))
    before = np.maximum.accumulate(np.where(filled, rows, -1))
    after = np.minimum.accumulate(np.where(filled, rows, len(rows))[::-1])[::-1]
    between = ~filled & (before >= 0) & (after < len(rows))
    return np.where(between, before, -1), np.where(between, after, -1)


def filled_in(values: Values, filled: Values, times: Values) -> Values:
    """A typo beside a blank leaves that without a value."""
    if filled.all():
        return values
    before, after = readings_around(filled)
    rise, span = values[after] - values[before], times[after] - times[before]
    line = values[before] + rise * (times - times[before]) / np.where(span == 0, np.nan, span)
    return np.where(before >= 0, line, values)


def gap_rows(
    filled: Values, times: Values, selected: Values, which: Literal["longest", "usual"]
) -> tuple[int, int] | None:
    """The two readings with the longest or the median time between them, of those that span selected rows."""
    rows = np.flatnonzero(filled)
    selected_before = np.concatenate([[0], np.cumsum(selected)])
    first, last = rows[:-1], rows[1:]
    inside = (selected_before[last] > selected_before[first]) & (selected_before[last + 1] > selected_before[first + 1])
    first, last = first[inside], last[inside]
    if not len(first):
        return None
    gaps = times[last] - times[first]
    # A time that is missing makes the gap unknown, and `argmax` finds that one first.
    usual = which == "usual" and not np.isnan(gaps).any()
    chosen = np.argsort(gaps, kind="stable")[(len(gaps) - 1) // 2] if usual else np.argmax(gaps)
    return int(first[chosen]), int(last[chosen])
