"""A job as JSON text that a person can read without the program."""

import json
from collections.abc import Mapping
from typing import Any
from weakref import WeakKeyDictionary

from core.jobs.entries import NO_ENTRIES, Entries, Origin
from core.jobs.job import Job
from core.model.fields import Entry, Field
from core.model.rows import ONE_ROW, FixedRows
from core.version import VERSION

FORMAT = "fluebook-job"
FORMAT_VERSION = 1


class Line(str):
    """JSON that is already written, and stays on one line."""


# Entries never change, so autosave writes only the edited column of a long log anew.
_LINES: WeakKeyDictionary[Entries, dict[Field, Line]] = WeakKeyDictionary()


def job_text(job: Job) -> str:
    state = job.state
    document = {
        "format": FORMAT,
        "version": FORMAT_VERSION,
        "written_by": f"Fluebook {VERSION}",
        "method": job.form.key,
        "method_title": job.form.title,
        "unit_system": state.unit_system,
        "checked": line(sorted(state.checked)),
        "inputs": _inputs(job, None),
        "runs": [{"id": run.id, "name": run.name, "inputs": _inputs(job, run.id)} for run in state.runs],
    }
    return _indented(document, "") + "\n"


def line(value: object) -> Line:
    return Line(json.dumps(value, ensure_ascii=False, allow_nan=False))


def _indented(value: object, margin: str) -> str:
    inner = margin + " "
    if isinstance(value, dict) and value:
        items = (f"{inner}{line(key)}: {_indented(each, inner)}" for key, each in value.items())
        return "{\n" + ",\n".join(items) + f"\n{margin}}}"
    if isinstance(value, list) and value:
        return "[\n" + ",\n".join(inner + _indented(each, inner) for each in value) + f"\n{margin}]"
    return value if isinstance(value, Line) else line(value)


def _inputs(job: Job, run: str | None) -> dict[str, Line]:
    found = {}
    for field in job.form.fields.values():
        column = job.state.column(field, run)
        has_default = isinstance(field, Entry) and field.default is not None
        chosen_unit = column.unit not in (None, job.state.usual_unit(field))
        if field.per_run == (run is not None) and (len(column) or column.notes or chosen_unit or has_default):
            lines = {} if column is NO_ENTRIES else _LINES.setdefault(column, {})
            if field not in lines:
                lines[field] = line(_column(field, column))
            found[field.key] = lines[field]
    return found


def _column(field: Field, column: Entries) -> dict[str, Any]:
    def by_row(cells: Mapping[int, object]) -> dict[str, object]:
        rows = field.rows
        return {rows.keys[r] if isinstance(rows, FixedRows) else str(r + 1): cells[r] for r in sorted(cells)}

    written: dict[str, Any] = {"label": field.label}
    if column.unit:
        written["unit"] = column.unit
    if isinstance(field, Entry) and field.default is not None:
        # For the reader: the value in force where nothing is entered.
        written["default"] = dict(field.default) if isinstance(field.default, Mapping) else field.default
        if field.unit:
            written["default_unit"] = field.unit
    if values := column.as_list():
        if field.rows is ONE_ROW:
            written["value"] = values[0]
        elif isinstance(field.rows, FixedRows):
            written["values"] = by_row({row: value for row, value in enumerate(values) if value is not None})
        else:
            written["values"] = values
    if column.notes:
        written["notes"] = by_row(column.notes)
    if column.origins:
        written["imported"] = [{"file": o.file, "sha256": o.sha256, "rows": _spans(o)} for o in column.origins]
    return written


def _spans(origin: Origin) -> list[list[int]]:
    """[first row here, number of rows, first row in the file, step in the file]"""
    spans: list[list[int]] = []
    for row, source in enumerate(origin.rows.tolist(), 1):
        last = spans[-1] if spans else None
        if source and last and row == last[0] + last[1] and (last[1] == 1 or source == last[2] + last[1] * last[3]):
            last[3] = (source - last[2]) // last[1]
            last[1] += 1
        elif source:
            spans.append([row, 1, source, 1])
    return spans
