"""The history as lines of text, for the window and the exports."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from core.inputs.state import Cell
from core.jobs.job import Job
from core.record.changes import entry_text, row_name
from core.record.events import NOTE, OTHER, ROWS, ROWS_UNDONE, UNIT, VALUE, Edit, Event

HEADINGS = ("When", "Who", "Action", "Where", "From", "To", "Reason")


class HistoryLine(NamedTuple):
    when: str
    who: str
    action: str
    place: str
    before: str
    after: str
    reason: str


def time_text(when: datetime) -> str:
    """With its offset from UTC, since a job travels between time zones."""
    return f"{when:%Y-%m-%d %H:%M:%S %z}".strip()


def event_lines(event: Event) -> list[HistoryLine]:
    return [_line(event, edit, edit.before, edit.after) for edit in event.edits or [Edit(OTHER, "")]]


def history_lines(job: Job) -> list[HistoryLine]:
    """Oldest first."""
    return [line for event in job.record.history for line in event_lines(event)]


def cell_history(job: Job, cell: Cell) -> list[HistoryLine]:
    """Newest first: the edits of one cell's value, note and unit, wherever its row stood at the time."""
    field = cell.field
    cell = cell._replace(run=cell.run if field.per_run else None)
    column = job.state.column(field, cell.run)
    value = column.get(cell.row)
    later = entry_text(field, value, column.unit, cell.row)
    lines = []
    for event, edit, row in _edits_of_column(job, cell):
        if edit.replaced is not None and isinstance(edit.row, int):
            if 0 <= (offset := row + 1 - edit.row) < edit.count:
                earlier = entry_text(field, edit.replaced.get(offset), edit.replaced.unit, row)
                if earlier != later:
                    lines.append(_line(event, edit, earlier, later))
                later = earlier
        elif edit.kind == VALUE and edit.count > 1 and isinstance(edit.row, int):
            if 0 <= row + 1 - edit.row < edit.count:
                earlier = f"one of {edit.before}"
                lines.append(_line(event, edit, earlier, later))
                later = earlier
        elif edit.kind == UNIT or (edit.kind in (VALUE, NOTE) and edit.row == row_name(field, row)):
            lines.append(_line(event, edit, edit.before, edit.after))
            if edit.kind == VALUE:
                later = edit.before
            elif edit.kind == UNIT and later.endswith(f" {edit.after}"):
                later = later.removesuffix(edit.after) + edit.before
    return lines


def _edits_of_column(job: Job, cell: Cell) -> Iterator[tuple[Event, Edit, int]]:
    """Back in time, each with the row that the cell had then, until its row is made."""
    row = cell.row
    # While above 0 the row is gone: an undo brought it back, and the deletion that it undid is still to be met.
    undone = 0
    for event in reversed(job.record.history):
        for edit in reversed(event.edits):
            if edit.kind not in (ROWS, ROWS_UNDONE):
                if edit.key == cell.field.key and edit.run == cell.run and not undone:
                    yield event, edit, row
                continue
            moved = job.form.fields.get(edit.key)
            same_rows = moved is not None and moved.rows is cell.field.rows and edit.run in (None, cell.run)
            if not same_rows or not isinstance(edit.row, int):
                continue
            if undone:
                undone += 1 if edit.kind == ROWS_UNDONE else -1
            elif row >= edit.row - 1 + max(edit.count, 0):
                row -= edit.count
            elif row >= edit.row - 1:
                if edit.kind == ROWS:
                    return
                undone = 1


def _line(event: Event, edit: Edit, before: str, after: str) -> HistoryLine:
    named = not edit.source or edit.source in event.action
    action = event.action if named else f"{event.action} (from {edit.source})"
    return HistoryLine(time_text(event.when), event.who, action, edit.place, before, after, event.reason)
