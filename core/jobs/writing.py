"""A job as JSON text that a person can read without the program."""

import base64
import json
from collections.abc import Mapping
from typing import Any
from weakref import WeakKeyDictionary

from core.jobs.entries import NO_ENTRIES, Entries, Origin
from core.jobs.job import Job
from core.jobs.state import Attachment
from core.model.fields import Entry, Field, Tolerance
from core.model.rows import ONE_ROW, FixedRows
from core.record.events import Edit, Event, Record, StoredResults
from core.record.fingerprint import fingerprint
from core.version import VERSION

FORMAT = "fluebook-job"
FORMAT_VERSION = 1


class Line(str):
    """JSON that is already written, and stays on one line."""


# Entries never change, so autosave writes only the edited column of a long log anew.
_LINES: WeakKeyDictionary[Entries, dict[Field, Line]] = WeakKeyDictionary()
_RECORDED: WeakKeyDictionary[Event | StoredResults, Line] = WeakKeyDictionary()


def job_text(job: Job, *, with_record: bool = True) -> str:
    """It calculates nothing: the results are those of the last save."""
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
        "results": record.results and _recorded(record.results, " "),
        "history": [_recorded(event, "  ") for event in record.history],
        "attachments": [_attachment(each) for each in state.attachments],
    }
    return _indented({key: part for key, part in document.items() if part or key == "inputs"}, "") + "\n"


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


def _uncertainty(field: Field, own: Tolerance) -> Line:
    stated = {"absolute": own.absolute, "unit": field.unit, "percent": own.percent, "independent": own.independent}
    return line({"label": field.label} | stated)


def _attachment(attachment: Attachment) -> dict[str, str]:
    about = {"name": attachment.name, "caption": attachment.caption, "item": attachment.item}
    return about | {"sha256": attachment.sha256, "base64": Line(f'"{base64.b64encode(attachment.content).decode()}"')}


def _recorded(part: Event | StoredResults, margin: str) -> Line:
    if part not in _RECORDED:
        _RECORDED[part] = Line(_indented(_event(part) if isinstance(part, Event) else _results(part), margin))
    return _RECORDED[part]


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
    spans: list[list[int]] = []
    for row, source in enumerate(origin.rows.tolist(), 1):
        last = spans[-1] if spans else None
        if source and last and row == last[0] + last[1] and (last[1] == 1 or source == last[2] + last[1] * last[3]):
            last[3] = (source - last[2]) // last[1]
            last[1] += 1
        elif source:
            spans.append([row, 1, source, 1])
    return spans
