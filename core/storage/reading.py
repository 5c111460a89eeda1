"""A job from its JSON document. Whatever does not fit is refused with its place, never dropped."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from core import units
from core.errors import FluebookError
from core.inputs import typed
from core.inputs.entries import Entries, Origin
from core.inputs.state import JobState, Run, Slot
from core.jobs.job import LONGEST_RUN_NAME, Job
from core.model.fields import Entry, Field, Input
from core.model.form import Form
from core.model.rows import MOST_ROWS, ONE_ROW, FixedRows, OpenRows
from core.storage.json_types import damaged, expect, expect_object
from core.storage.reading_record import read_attachments, read_record, read_uncertainties
from core.storage.writing import FORMAT, FORMAT_VERSION

FormFinder = Callable[[str], Form]

_COLUMN_KEYS = {"label", "unit", "default", "default_unit", "notes", "imported"}
_SECTIONS = {
    *("format", "version", "written_by", "method", "method_title", "fingerprint", "signature", "unit_system"),
    *("checked", "inputs", "runs", "uncertainties", "results", "history", "attachments"),
}


def job_from_document(document: Any, find_form: FormFinder) -> Job:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise FluebookError("is not a Fluebook job")
    version = expect(document.get("version"), int, "version")
    if version > FORMAT_VERSION:
        raise FluebookError(f"has format {version}, from a newer Fluebook; this one reads up to {FORMAT_VERSION}")
    if version < 1:
        raise damaged("version", f"there is no format {version}")
    expect_object(document, _SECTIONS, "its top level")
    form = find_form(expect(document.get("method"), str, "method"))
    system = document.get("unit_system")
    if system not in ("US", "SI"):
        raise damaged("unit_system", "US or SI is needed")
    entries = _inputs(form, document.get("inputs"), None)
    runs = []
    for number, written in enumerate(expect(document.get("runs"), list, "runs"), 1):
        where = f"run {number}"
        expect_object(written, (*Run._fields, "inputs"), where)
        run = Run(*(expect(written.get(key), str, f"{where}, {key}") for key in Run._fields))
        if not 0 < len(run.name) <= LONGEST_RUN_NAME or not run.id:
            raise damaged(where, f"an id and a name of 1 to {LONGEST_RUN_NAME} characters are needed")
        entries |= _inputs(form, written.get("inputs"), run)
        runs.append(run)
    if not runs or not len(runs) == len({run.id for run in runs}) == len({run.name.casefold() for run in runs}):
        raise damaged("runs", "at least one is needed, each with an id and a name of its own")
    checked = frozenset(expect(key, str, "checked") for key in expect(document.get("checked", []), list, "checked"))
    uncertainties = read_uncertainties(form, document.get("uncertainties", {}))
    attachments = read_attachments(document.get("attachments", []))
    job = Job(form, JobState(tuple(runs), entries, system, checked, uncertainties, attachments))
    job.record = read_record(job, document)
    return job


def _inputs(form: Form, written: object, run: Run | None) -> dict[Slot, Entries]:
    prefix = f"{run.name}, " if run else ""
    entries: dict[Slot, Entries] = {}
    for key, column in expect(written, dict, f"{prefix}inputs").items():
        field = form.fields.get(key)
        if field is None or field.per_run != (run is not None):
            raise FluebookError(f"is damaged or from a newer Fluebook: {prefix}{key}: {form.title} has no such field")
        read = _column(field, expect(column, dict, prefix + key), prefix + key)
        if len(read) or read.notes or read.unit:
            entries[field, run.id if run else None] = read
    return entries


def _column(field: Field, written: dict[str, Any], where: str) -> Entries:
    values_key = "value" if field.rows is ONE_ROW else "values"
    editable = isinstance(field, Entry) and not field.locked
    expect_object(written, _COLUMN_KEYS | ({values_key} if editable else set()), where)
    unit = written.get("unit")
    if (unit is not None or (field.unit and values_key in written)) and unit not in units.alternatives(field.unit):
        raise damaged(where, f"its unit must be one of: {', '.join(units.alternatives(field.unit)) or 'none'}")
    column = Entries(unit=unit)
    if isinstance(field, Entry) and values_key in written:
        values = _values(field, written[values_key], where)
        if isinstance(field, Input) and set(map(type, values)) <= {float, type(None)}:
            numbers = np.array(values, float)
            column = column.written(0, numbers) if not np.isinf(numbers).any() else column
        if not len(column):
            column = column.written(0, [_raw(field, value, unit or "", where) for value in values])
    notes = expect(written.get("notes", {}), dict, f"{where}, notes")
    origins = expect(written.get("imported", []), list, f"{where}, imported")
    return replace(
        column,
        notes={_row(field, key, where): expect(note, str, f"{where}, notes") for key, note in notes.items()},
        origins=tuple(_origin(origin, f"{where}, imported") for origin in origins),
    )


def _values(field: Field, written: object, where: str) -> list[object]:
    if isinstance(field.rows, FixedRows):
        by_row = {_row(field, key, where): value for key, value in expect(written, dict, where).items()}
        return [by_row.get(row) for row in range(len(field.rows.keys))]
    values = expect(written, list, where) if isinstance(field.rows, OpenRows) else [written]
    if len(values) > MOST_ROWS:
        raise damaged(where, f"more than {MOST_ROWS} rows")
    return values


def _raw(field: Entry, value: object, unit: str, where: str) -> float | str | None:
    if isinstance(value, list | dict):
        raise damaged(where, "a value must be a number or text")
    return typed.to_raw(field, value, unit)


def _row(field: Field, key: str, where: str) -> int:
    if isinstance(field.rows, FixedRows):
        if key in field.rows.index:
            return field.rows.index[key]
    elif key.isdecimal() and len(key) < 9 and 0 < int(key) <= (1 if field.rows is ONE_ROW else MOST_ROWS):
        return int(key) - 1
    raise damaged(where, f"there is no row “{key}”")


def _origin(written: object, where: str) -> Origin:
    origin = expect_object(written, ("file", "sha256", "rows"), where)
    spans = [[expect(n, int, where) for n in expect(s, list, where)] for s in expect(origin.get("rows"), list, where)]
    if any(len(s) != 4 or min(s[:3]) < 1 or s[0] + s[1] > MOST_ROWS + 1 or max(map(abs, s)) > 1e9 for s in spans):
        raise damaged(where, "its rows are out of range")
    rows = np.zeros(max((first + length - 1 for first, length, _, _ in spans), default=0), np.int64)
    for first, length, source, step in spans:
        rows[first - 1 : first - 1 + length] = source + step * np.arange(length)
    return Origin(expect(origin.get("file"), str, where), expect(origin.get("sha256"), str, where), rows)
