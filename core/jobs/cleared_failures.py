"""Entries that were cleared while they failed a check. The inputs cannot show that, so the history keeps it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from core.calc.engine import Calculation
from core.inputs.entries import Entries
from core.inputs.state import Cell, JobState
from core.model.fields import Check, Field, Outcome
from core.model.form import Form
from core.record.events import NOTE, OTHER, ROWS, VALUE, Edit, Event
from core.review.checks import statement

_FAILED = "Failed before its entry was cleared"  # the place of these edits, as job files hold them


class ClearedFailure(NamedTuple):
    entry: Edit
    event: Event
    failure: str

    def __str__(self) -> str:
        why = f" ({self.event.reason})" if self.event.reason else ""
        cleared = f"{self.entry.place}, {self.entry.before}, was cleared on {self.event.when:%Y-%m-%d}"
        return f"{cleared} by {self.event.who}{why}. A check had failed: {self.failure}"


def failures_lost(calculation: Calculation, before: JobState, edits: Sequence[Edit]) -> Iterator[Edit]:
    """For a change that only clears entries or deletes rows, the edit that keeps what no longer fails."""
    cleared = [edit for edit in edits if edit.kind == VALUE and not edit.after]
    if not cleared or any(edit.kind not in (ROWS, NOTE) and (edit.kind != VALUE or edit.after) for edit in edits):
        return
    form, earlier, failed = calculation.form, calculation.what_if(before), Outcome.FAIL.value
    slots = {(form.fields[edit.key], edit.run) for edit in cleared}
    runs = {run for _, run in slots}
    for check in _checks_that_use(form, (field for field, _ in slots)):
        for run in calculation.runs_of(check, next(iter(runs)) if len(runs) == 1 else None):
            if earlier.tally(check, run, failed) > calculation.tally(check, run, failed):
                still = calculation.rows_with(check, run, failed)
                row = next(row for row in earlier.rows_with(check, run, failed) if row not in still)
                entry = cleared[0]
                held = _filled(before.column(form.fields[entry.key], entry.run))
                failure = f"{statement(earlier, Cell(check, run, row))} ({check.cite})"
                yield Edit(OTHER, _FAILED, failure, key=entry.key, run=entry.run, count=held)
                return


def cleared_failures(form: Form, state: JobState, history: Sequence[Event]) -> list[ClearedFailure]:
    """Those whose column still holds fewer entries than it did: a slip that is typed again is none of them."""
    found = {}
    for event in history:
        for edit in event.edits:
            if edit.place == _FAILED and edit.key in form.fields and edit.run in (None, *state.run_ids):
                entry = next((each for each in event.edits if each.kind == VALUE), None)
                if entry and _filled(state.column(form.fields[edit.key], edit.run)) < edit.count:
                    found[entry.place, edit.before] = ClearedFailure(entry, event, edit.before)
    return list(found.values())


def _filled(column: Entries) -> int:
    return len({*np.flatnonzero(~np.isnan(column.numbers)).tolist(), *column.texts})


def _checks_that_use(form: Form, entries: Iterable[Field]) -> list[Check]:
    reached, pending = set(), list(entries)
    while pending:
        if (field := pending.pop()) not in reached:
            reached.add(field)
            pending += form.users[field]
    return [check for check in form.checks if check in reached and not check.retired]
