"""A job as JSON text that a person can read without the program."""

import base64
from bisect import bisect_right
from collections.abc import Callable, Mapping
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from core.inputs.entries import NO_ENTRIES, Entries, Origin
from core.inputs.state import Attachment
from core.jobs.fingerprint import fingerprint
from core.jobs.job import Job
from core.model.fields import Entry, Field, Tolerance
from core.model.rows import ONE_ROW, FixedRows
from core.record.events import Edit, Event, Record, StoredResults
from core.storage.json_layout import indented, line, with_values
from core.version import VERSION

FORMAT = "fluebook-job"
# Version 2 only adds to version 1, so both are read alike.
FORMAT_VERSION = 2

Part = TypeVar("Part", Event, StoredResults, Attachment)

# None of these ever changes, so that an autosave writes only the edited column anew.
_COLUMNS: WeakKeyDictionary[Entries, dict[Field, bytes]] = WeakKeyDictionary()
_WRITTEN: WeakKeyDictionary[Event | StoredResults | Attachment, bytes] = WeakKeyDictionary()


def job_text(job: Job, *, with_record: bool = True) -> str:
    return b"".join(job_pieces(job, with_record=with_record)).decode("utf-8")


def job_pieces(job: Job, *, with_record: bool = True) -> list[bytes]:
    """The file's content. It calculates nothing: the results are those of the last save."""
    state, record = job.state, job.record if with_record else Record()
    signature = record.signature and vars(record.signature) | {"when": record.signature.when.isoformat()}
    document = {
        "format": FORMAT,
        "version": FORMAT_VERSION,
        "written_by": f"Fluebook {VERSION}",
        "method": job.form.key,
        "method_title": job.form.title,
        "fingerprint": with_record and fingerprint(job),
        "signature": signature,
        "unit_system": state.unit_system,
        "checked": line(sorted(state.checked)),
        "inputs": _inputs(job, None),
        "runs": [{"id": run.id, "name": run.name, "inputs": _inputs(job, run.id)} for run in state.runs],
        "uncertainties": {field.key: _uncertainty(field, own) for field, own in state.uncertainties.items()},
        "results": record.results and _once(record.results, _results, b" "),
        "history": [_once(event, _event, b"  ") for event in record.history],
        "attachments": [_once(each, _attachment, b"  ") for each in state.attachments],
    }
    return [*indented({key: part for key, part in document.items() if part or key == "inputs"}), b"\n"]


def _once(part: Part, describe: Callable[[Part], object], margin: bytes) -> bytes:
    written = _WRITTEN.get(part)
    if written is None:
        written = _WRITTEN[part] = b"".join(indented(describe(part), margin))
    return written


def _inputs(job: Job, run: str | None) -> dict[str, bytes]:
    found = {}
    for field in job.form.fields.values():
        column = job.state.column(field, run)
        has_default = isinstance(field, Entry) and field.default is not None
        chosen_unit = column.unit not in (None, job.state.usual_unit(field))
        if field.per_run == (run is not None) and (len(column) or column.notes or chosen_unit or has_default):
            lines = {} if column is NO_ENTRIES else _COLUMNS.setdefault(column, {})
            if field not in lines:
                lines[field] = _column(field, column)
            found[field.key] = lines[field]
    return found


def _column(field: Field, column: Entries) -> bytes:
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
    if column.notes:
        written["notes"] = by_row(column.notes)
    if column.origins:
        written["imported"] = [{"file": o.file, "sha256": o.sha256, "rows": _spans(o)} for o in column.origins]
    if len(column) and field.rows is ONE_ROW:
        written["value"] = column.spellings.get(0, column.get(0))
    elif len(column) and isinstance(field.rows, FixedRows):
        values = {row: value for row, value in enumerate(column.as_list()) if value is not None}
        written["values"] = by_row({**values, **column.spellings})
    elif len(column):
        return with_values(written, "values", column)
    return line(written)


def _uncertainty(field: Field, own: Tolerance) -> bytes:
    stated = {"absolute": own.absolute, "unit": field.unit, "percent": own.percent, "independent": own.independent}
    return line({"label": field.label} | stated)


def _attachment(attachment: Attachment) -> dict[str, object]:
    about: dict[str, object] = {"name": attachment.name, "caption": attachment.caption, "item": attachment.item}
    return about | {"sha256": attachment.sha256, "base64": b'"' + base64.b64encode(attachment.content) + b'"'}


def _results(results: StoredResults) -> dict[str, Any]:
    scopes = {
        run: {key: line(rows.get("", rows or None)) for key, rows in fields.items()}
        for run, fields in results.values.items()
    }
    return {"version": results.version, "fingerprint": results.fingerprint, "job": scopes.pop("", {}), "runs": scopes}


def _event(event: Event) -> object:
    written: dict[str, Any] = {"when": event.when.isoformat(), "who": event.who, "action": event.action}
    if event.reason:
        written["reason"] = event.reason
    if len(event.edits) > 1:
        return written | {"edits": [line(_edit(edit)) for edit in event.edits]}
    return line(written | {"edits": [_edit(edit) for edit in event.edits]})


def _edit(edit: Edit) -> dict[str, Any]:
    written: dict[str, Any] = {"kind": edit.kind, "where": edit.place, "from": edit.before, "to": edit.after}
    written |= {key: text for key, text in {"field": edit.key, "run": edit.run, "file": edit.source}.items() if text}
    written |= {key: number for key, number in {"row": edit.row, "count": edit.count}.items() if number != 1}
    if edit.replaced is not None:
        if edit.replaced.unit:
            written["replaced_unit"] = edit.replaced.unit
        written["replaced"] = edit.replaced.as_list()
    return written


def _spans(origin: Origin) -> list[list[int]]:
    """[first row here, number of rows, first row in the file, step in the file]"""
    rows = origin.rows
    # The rows from which the step in the file is another than before. Between them nothing needs looking at.
    bends = np.append(np.flatnonzero(np.diff(rows, 2)) + 1, len(rows) - 1).tolist()
    spans, first = [], 0
    while first < len(rows):
        last = bends[min(bisect_right(bends, first), len(bends) - 1)]
        if not rows[first]:
            first = first + 1 if rows[last] or last == first else last
            continue
        last -= not rows[last]
        spans.append(
            [first + 1, last - first + 1, int(rows[first]), int(rows[first + 1] - rows[first]) if last > first else 1]
        )
        first = last + 1
    return spans
