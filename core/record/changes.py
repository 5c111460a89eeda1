"""What differs between two states. Every edit is recorded from this, whichever way it came."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from core.calc.inputs import default_of
from core.inputs.entries import NO_ENTRIES, Entries, Raw
from core.inputs.state import Attachment, JobState, Splice
from core.model.fields import Choice, Entry, Field
from core.model.form import Form
from core.model.rows import ONE_ROW, FixedRows, OpenRows
from core.record.deleted_runs import RUN, last_results
from core.record.events import NOTE, OTHER, ROWS, ROWS_UNDONE, UNIT, VALUE, Edit
from core.views.display import entered_text, value_text
from core.views.tolerances import tolerance_of, tolerance_text

# More changed cells than this in one open column make one edit.
MOST_SINGLE_EDITS = 24
# Of more replaced rows than this only a summary is kept: each undo of an import would copy a log into the file.
MOST_REPLACED_KEPT = 2000


def row_name(field: Field, row: int) -> str | int:
    return field.rows.keys[row] if isinstance(field.rows, FixedRows) else row + 1


def entry_text(field: Field, raw: Raw, unit: str | None, row: int) -> str:
    if isinstance(raw, float):
        return f"{entered_text(raw)} {unit or ''}".strip()
    if raw is not None:
        return field.choices.get(raw, raw) if isinstance(field, Choice) else f"{raw} {unit}" if unit else raw
    default = default_of(field, row) if isinstance(field, Entry) else None
    return "" if default is None else " ".join(filter(None, [value_text(field, default), field.unit, "(default)"]))


def edits_between(form: Form, before: JobState, after: JobState) -> tuple[Edit, ...]:
    writer = EditWriter(form, {run.id: run.name for run in (*before.runs, *after.runs)})
    edits = [*_settings(form, before, after), *_source_files(before, after)]
    for splice, kind in _splices_between(before, after):
        columns = dict(before.entries)
        for (field, run), column in before.entries.items():
            if field.rows is splice.rows and (run == splice.run or not splice.rows.per_run):
                emptied = column.spliced(splice.start, splice.removed, splice.removed)
                edits += writer.cells(field, run, column, emptied)
                columns[field, run] = column.spliced(splice.start, splice.removed, splice.added)
        edits += writer.rows(splice, kind)
        before = replace(before, entries=columns)
    for field, run in after.changed_slots(before):
        old, new = before.column(field, run), after.column(field, run)
        old_unit, new_unit = before.unit(field, run), after.unit(field, run)
        if old_unit != new_unit and len(old) and len(new):
            edits.append(Edit(UNIT, f"{writer.place(field, run)} · unit", old_unit, new_unit, field.key, run))
        edits += writer.cells(field, run, old, new)
    return tuple(edits)


def _splices_between(before: JobState, after: JobState) -> Iterator[tuple[Splice, str]]:
    shared = sum(mine is theirs for mine, theirs in zip(before.splices, after.splices, strict=False))
    for undone in reversed(before.splices[shared:]):
        yield replace(undone, removed=undone.added, added=undone.removed), ROWS_UNDONE
    for done in after.splices[shared:]:
        yield done, ROWS


def _source_files(before: JobState, after: JobState) -> Iterator[Edit]:
    """A cell forgets its file when it is overwritten, and the history does not."""

    def files(column: Entries) -> set[tuple[str, str]]:
        return {(origin.file, origin.sha256) for origin in column.origins}

    new = (files(after.column(*slot)) - files(before.column(*slot)) for slot in after.changed_slots(before))
    for name, digest in sorted(set().union(*new)):
        yield Edit(OTHER, "Source file", "", f"{name}, SHA-256 {digest}")


def _settings(form: Form, before: JobState, after: JobState) -> Iterator[Edit]:
    if before.unit_system != after.unit_system:
        yield Edit(OTHER, "Units for new entries", before.unit_system, after.unit_system)
    old_runs, new_runs = dict(before.runs), dict(after.runs)
    for run in old_runs | new_runs:
        if old_runs.get(run) != new_runs.get(run):
            yield Edit(OTHER, RUN, old_runs.get(run, ""), new_runs.get(run, ""), run=run)
        if run not in new_runs:
            yield from last_results(form, before, run)
    for key in sorted(before.checked ^ after.checked):
        was, now = ("checked" if key in state.checked else "not checked" for state in (before, after))
        yield Edit(OTHER, f"{form.fields[key].label if key in form.fields else key} · against its source", was, now)
    for field in {**before.uncertainties, **after.uncertainties}:
        if before.uncertainties.get(field) != after.uncertainties.get(field):
            was, now = (tolerance_text(field, tolerance_of(state, field)) for state in (before, after))
            yield Edit(OTHER, f"{form.homes[field][1].title} · {field.label} · uncertainty", was, now)
    old, new = ({each.sha256: each for each in state.attachments} for state in (before, after))
    for digest in old | new:
        if old.get(digest) != new.get(digest):
            yield Edit(OTHER, "Drawing", _drawing_text(old.get(digest)), _drawing_text(new.get(digest)))


def _drawing_text(drawing: Attachment | None) -> str:
    if drawing is None:
        return ""
    return f"{drawing.caption} ({', '.join(filter(None, [drawing.name, drawing.item]))})"


class EditWriter:
    def __init__(self, form: Form, run_names: Mapping[str, str]) -> None:
        self.form = form
        self.run_names = run_names

    def place(self, field: Field, run: str | None, rows: str = "") -> str:
        parts = [self.run_names.get(run or "", ""), self.form.homes[field][1].title, rows, field.label]
        return " · ".join(filter(None, parts))

    def table(self, rows: OpenRows, run: str | None) -> str:
        field = next(field for field in self.form.fields.values() if field.rows is rows)
        return " · ".join(filter(None, [self.run_names.get(run or ""), self.form.homes[field][1].title]))

    def cells(self, field: Field, run: str | None, old: Entries, new: Entries) -> Iterator[Edit]:
        rows = new.changed_rows(old)
        if len(rows) > MOST_SINGLE_EDITS and not isinstance(field.rows, FixedRows):
            yield self._block(field, run, old, new, rows[0], rows[-1] + 1)
        else:
            for row in rows:
                texts = [entry_text(field, column.get(row), column.unit, row) for column in (old, new)]
                yield replace(self.cell(VALUE, field, run, row, *texts), source=_source(new, row))
        for row in sorted({row for row, _ in old.notes.items() ^ new.notes.items()}):
            yield self.cell(NOTE, field, run, row, old.notes.get(row, ""), new.notes.get(row, ""))

    def rows(self, splice: Splice, kind: str) -> Iterator[Edit]:
        field = next(field for field in self.form.fields.values() if field.rows is splice.rows)
        table = self.table(splice.rows, splice.run)
        for count, done in ((-splice.removed, "deleted"), (splice.added, "inserted")):
            if count:
                place = f"{table} · {_span(splice.start, splice.start + abs(count))}"
                yield Edit(kind, place, "", done, field.key, splice.run, splice.start + 1, count)

    def cell(self, kind: str, field: Field, run: str | None, row: int, before: str = "", after: str = "") -> Edit:
        rows = field.rows
        label = rows.labels[rows.keys[row]] if isinstance(rows, FixedRows) else f"row {row + 1}"
        place = self.place(field, run, "" if rows is ONE_ROW else label) + " · note" * (kind == NOTE)
        return Edit(kind, place, before, after, field.key, run, row_name(field, row))

    def _block(self, field: Field, run: str | None, old: Entries, new: Entries, start: int, stop: int) -> Edit:
        replaced, written = old.part(start, stop), new.part(start, stop)
        return Edit(
            VALUE,
            self.place(field, run, _span(start, stop)),
            column_summary(replaced),
            column_summary(written),
            field.key,
            run,
            start + 1,
            stop - start,
            _source(new, start),
            NO_ENTRIES if not len(replaced) else replaced if len(replaced) <= MOST_REPLACED_KEPT else None,
        )


def _span(start: int, stop: int) -> str:
    return f"row {stop}" if stop == start + 1 else f"rows {start + 1}–{stop}"


def _source(column: Entries, row: int) -> str:
    origin = column.origin(row)
    return origin[0].file if origin else ""


def column_summary(column: Entries) -> str:
    numbers = column.numbers[~np.isnan(column.numbers)]
    count = len(numbers) + len(column.texts)
    text = f"{count:,} value{'s' * (count > 1)}" if count else ""
    if len(numbers):
        text += f", {numbers.min():.8g} to {numbers.max():.8g} {column.unit or ''}"
    return text.strip()
