"""Which cells of which checks the recorded deviations cover."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from core.inputs.state import Cell, JobState, Splice
from core.model.fields import Check, Field
from core.model.form import Form
from core.model.rows import MOST_ROWS, ONE_ROW, RUNS, FixedRows

_SPAN = re.compile(r"(?:rows? )?(\d{1,7})(?: ?[-–] ?(\d{1,7}))?")


class Deviation(NamedTuple):
    """A row of the table. `rows` is None for every row. One with a `fault` covers nothing."""

    row: int
    check: Check
    runs: tuple[str | None, ...]
    rows: frozenset[int] | None
    fault: str

    def covers(self, cell: Cell) -> bool:
        run = cell.run if self.check.per_run else None
        in_rows = self.rows is None or cell.row in self.rows
        return not self.fault and cell.field is self.check and run in self.runs and in_rows


def read_deviations(form: Form, state: JobState, length: int, value: Callable[[Cell], object]) -> Iterator[Deviation]:
    table = form.deviations
    keys = {label: key for key, label in table.check.choices.items()}
    for row in range(length):
        given = {field: value(Cell(field, None, row)) for field in table.fields}
        if given[table.check] is None:
            continue
        check = form.fields[keys[str(given[table.check])]]
        assert isinstance(check, Check)
        runs, rows, fault = (state.run_ids if check.per_run else (None,)), None, ""
        if (name := _plain(given[table.run])) and check.per_run:
            runs = tuple(run.id for run in state.runs if _plain(run.name) in (name, f"run {name}"))
            fault = "" if runs else f"no run is called “{given[table.run]}”"
        if (listed := _plain(given[table.where])) and check.rows is not ONE_ROW:
            rows = _rows(check, state, listed)
            fault = fault if rows else f"“{check.table.title}” has no row “{given[table.where]}”"
        record = (table.what, table.why, table.approved_by, table.approved_on)
        if lacking := [f"“{field.label}”" for field in record if not _plain(given[field])]:
            fault = f"it lacks {' and '.join(lacking)}"
        yield Deviation(row, check, runs, rows, fault)


def rows_after(deviation: Deviation, splice: Splice) -> str:
    """What the deviation must name to cover the same rows afterwards; empty if what it names still serves."""
    if deviation.check.rows is not splice.rows or not deviation.rows:
        return ""
    if splice.rows.per_run and splice.run not in deviation.runs:
        return ""
    end, shift = splice.start + splice.removed, splice.added - splice.removed
    kept = sorted(row + shift * (row >= end) for row in deviation.rows if not splice.start <= row < end)
    if set(kept) == deviation.rows:
        return ""
    # These two texts name no row, so the deviation covers nothing, with a finding, until it is put right.
    if splice.rows.per_run and len(deviation.runs) > 1:
        return f"{_spans(sorted(deviation.rows))} (moved in one run)"
    return _spans(kept) or f"{_spans(sorted(deviation.rows))} (deleted)"


def _spans(rows: list[int]) -> str:
    groups = ([row + 1 for _, row in group] for _, group in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{group[0]}-{group[-1]}" if len(group) > 1 else str(group[0]) for group in groups)


def _plain(text: object) -> str:
    return "" if text is None else " ".join(str(text).split()).casefold()


def _rows(check: Field, state: JobState, listed: str) -> frozenset[int]:
    """Empty unless every name in the list is a row."""
    names: dict[str, int] = {}
    if isinstance(check.rows, FixedRows):
        names = {_plain(name): row for row, pair in enumerate(check.rows.labels.items()) for name in pair}
    elif check.rows is RUNS:
        names = {_plain(run.name): row for row, run in enumerate(state.runs)}
    rows: set[int] = set()
    for name in [listed] if listed in names else filter(None, map(str.strip, re.split("[,;]", listed))):
        if name in names:
            rows.add(names[name])
        elif not names and (span := _SPAN.fullmatch(name)):
            rows.update(range(max(int(span[1]), 1) - 1, min(int(span[2] or span[1]), MOST_ROWS)))
        else:
            return frozenset()
    return frozenset(rows)
