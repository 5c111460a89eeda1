"""The record of a job: its notes, the files that it was imported from, and its history."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from core.inputs.state import Cell, Slot
from core.jobs.history import HEADINGS, HistoryLine, event_lines
from core.jobs.job import Job
from core.jobs.stored_results import moved_notice, moved_results
from core.record.events import OTHER, ROWS, VALUE, Edit, Event
from core.report import words
from core.report.typeset import text as t
from core.report.typeset.blocks import Prose
from core.report.typeset.pages import Block
from core.report.typeset.tables import Box, Head, Table
from core.views.display import cell_text, place

_MOST_FIRST_ENTRIES = 3


def notes(job: Job, slots: Sequence[Slot] | None = None) -> Iterator[Table]:
    """Of the whole job, or of some of its columns."""
    calculation = job.calculation
    rows = [
        [Box(t.plain(text)) for text in (place(calculation, cell), cell_text(calculation, cell), note)]
        for field, run in calculation.slots()
        if slots is None or (field, run) in slots
        for row, note in sorted(job.state.column(field, run).notes.items())
        for cell in [Cell(field, run, row)]
    ]
    if rows:
        yield Table([Head(t.plain("Where")), Head(t.plain("Value")), Head(t.plain("Note"), grows=True)], rows)


def moved(job: Job) -> Iterator[Block]:
    if results := moved_results(job):
        yield Prose(t.plain(f"{moved_notice(job, results)}."), keeps_with_next=True)
        heads = [Head(t.plain("Result"), grows=True), *(Head(t.plain(title), "right", 90) for title in ("Was", "Is"))]
        yield Table(heads, [[Box(t.plain(text)) for text in (each.place, each.before, each.after)] for each in results])


def imported_files(job: Job) -> Iterator[Block]:
    calculation = job.calculation
    files: dict[tuple[str, str], dict[str, None]] = {}
    for field, run in calculation.slots():
        for origin in job.state.column(field, run).origins:
            where = place(calculation, Cell(field, run), with_row=False, with_field=False)
            files.setdefault((origin.file, origin.sha256), {})[where] = None
    rows = [
        [Box(t.on_lines(t.plain(name), t.plain(digest, t.MONO, t.GREY))), Box(t.plain("; ".join(places)))]
        for (name, digest), places in files.items()
    ]
    if rows:
        yield Table([Head(t.plain("File and its SHA-256"), least=280), Head(t.plain("Went into"), grows=True)], rows)


def _is_first_entry(event: Event, edit: Edit) -> bool:
    return edit.kind in (VALUE, ROWS) and edit.count > 0 and not edit.before and not event.reason


def _in_brief(event: Event) -> Event:
    """A run that is copied or deleted is told as that, and not cell by cell."""
    whole = {edit.run for edit in event.edits if edit.kind == OTHER and edit.run and not (edit.before and edit.after)}
    return replace(event, edits=tuple(edit for edit in event.edits if edit.kind == OTHER or edit.run not in whole))


def _history_lines(job: Job) -> Iterator[HistoryLine]:
    """Every change in full. Many first entries in a row, by one person on one day, are one line."""
    edits = [
        (line, bool(event.edits) and _is_first_entry(event, event.edits[number]))
        for event in map(_in_brief, job.record.history)
        for number, line in enumerate(event_lines(event))
    ]
    for (_, _, are_new), group in groupby(edits, lambda each: (each[0].who, each[0].when[:10], each[1])):
        lines = [line for line, _ in group]
        if are_new and len(lines) > _MOST_FIRST_ENTRIES:
            actions = "; ".join(list(dict.fromkeys(line.action for line in lines))[:4])
            told = f"{len(lines):,} first entries, up to {lines[-1].when[11:19]}"
            yield HistoryLine(lines[0].when, lines[0].who, actions, told, "", "", "")
        else:
            yield from lines


def history(job: Job) -> Iterator[Block]:
    lines = list(_history_lines(job))
    if not lines:
        return
    used = [number for number in range(len(HEADINGS)) if any(line[number] for line in lines)]
    rows = [[Box(t.plain(line[number])) for number in used] for line in lines]
    heads = [Head(t.plain(HEADINGS[number]), least=0 if number else 100) for number in used]
    note = words.faint(
        "Every change to an entry is listed; the workbook also lists each first entry, and each cell of a run that "
        "was copied or deleted. "
        "The history is a record, and not access control."
    )
    yield Table(heads, rows, note=note, size=6.6)
