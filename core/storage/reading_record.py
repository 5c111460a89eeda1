"""The sections of a job file beside its inputs. Each may be absent."""

import base64
import binascii
from dataclasses import replace
from datetime import datetime
from typing import Any

import numpy as np

from core.calc.engine import Value
from core.errors import FluebookError
from core.inputs.entries import Entries, Raw
from core.inputs.state import Attachment
from core.jobs.fingerprint import fingerprint
from core.jobs.job import Job
from core.model.fields import Field, Tolerance
from core.model.form import Form
from core.record.events import KINDS, OTHER, UNKNOWN_USER, Edit, Event, Record, Signature, StoredResults, now
from core.storage.json_types import damaged, expect, expect_number, expect_object, texts
from core.views.tolerances import own_tolerance

_EDIT_KEYS = ("kind", "where", "from", "to", "field", "run", "row", "count", "file", "replaced", "replaced_unit")


def read_uncertainties(form: Form, written: object) -> dict[Field, Tolerance]:
    found = {}
    for key, each in expect(written, dict, "uncertainties").items():
        where = f"uncertainties, {key}"
        stated = expect_object(each, ("label", "absolute", "unit", "percent", "independent"), where)
        field = form.fields.get(key)
        if field is None or stated.get("unit", "") != field.unit:
            raise damaged(where, f"{form.title} has no such field in that unit")
        absolute, percent = (expect_number(stated.get(part, 0), where) for part in ("absolute", "percent"))
        independent = expect(stated.get("independent", False), bool, where)
        try:
            found[field] = own_tolerance(field, absolute, percent, independent)
        except FluebookError as error:
            raise damaged(where, str(error)) from None
    return found


def read_attachments(written: object) -> tuple[Attachment, ...]:
    found = []
    for number, each in enumerate(expect(written, list, "attachments"), 1):
        where, keys = f"attachment {number}", ("name", "caption", "item", "sha256", "base64")
        name, caption, item, digest, encoded = texts(expect_object(each, keys, where), keys, where)
        try:
            attachment = Attachment(name, caption, item, base64.b64decode(encoded, validate=True))
        except (binascii.Error, ValueError):
            raise damaged(where, "its picture cannot be read") from None
        if attachment.sha256 != digest:
            raise damaged(where, "its picture does not match its checksum")
        found.append(attachment)
    return tuple(found)


def read_record(job: Job, document: dict[str, Any]) -> Record:
    events = enumerate(expect(document.get("history", []), list, "history"), 1)
    history = tuple(_event(each, f"history, entry {number}") for number, each in events)
    signature = _signature(document["signature"]) if "signature" in document else None
    results = _results(document["results"]) if "results" in document else None
    if results and results.fingerprint == fingerprint(job):
        results = replace(results, state=job.state)
    written = expect(document.get("fingerprint", ""), str, "fingerprint")
    changed = written not in ("", fingerprint(job))
    if changed:
        edit = Edit(OTHER, "Fingerprint of the inputs", written, fingerprint(job))
        history += (Event(now(), UNKNOWN_USER, "Found changed outside Fluebook", (edit,)),)
    return Record(history, signature, results, changed)


def _moment(text: str, where: str) -> datetime:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise damaged(where, "a date and time is needed") from None


def _event(written: object, where: str) -> Event:
    keys = ("when", "who", "action", "reason")
    found = expect_object(written, (*keys, "edits"), where)
    when, who, action, reason = texts(found, keys, where)
    edits = tuple(_edit(each, where) for each in expect(found.get("edits", []), list, where))
    return Event(_moment(when, where), who, action, edits, reason)


def _edit(written: object, where: str) -> Edit:
    found = expect_object(written, _EDIT_KEYS, where)
    kind, place, before, after, key, run, source, unit = texts(
        found, ("kind", "where", "from", "to", "field", "run", "file", "replaced_unit"), where
    )
    if kind not in KINDS:
        raise damaged(where, f"“{kind}” is no kind of edit")
    row = found.get("row", 1)
    row = row if isinstance(row, str) else expect(row, int, f"{where}, row")
    count = expect(found.get("count", 1), int, f"{where}, count")
    replaced = _replaced(expect(found["replaced"], list, where), unit, where) if "replaced" in found else None
    return Edit(kind, place, before, after, key, run or None, row, count, source, replaced)


def _replaced(values: list[Any], unit: str, where: str) -> Entries:
    column = Entries(unit=unit or None)
    if set(map(type, values)) <= {float} and np.isfinite(numbers := np.array(values, float)).all():
        return column.written(0, numbers)
    raws: list[Raw] = [each if each is None or isinstance(each, str) else expect_number(each, where) for each in values]
    return column.written(0, raws)


def _signature(written: object) -> Signature:
    keys = ("who", "when", "comment", "fingerprint", "annex")
    who, when, *rest = texts(expect_object(written, keys, "signature"), keys, "signature")
    return Signature(who, _moment(when, "signature"), *rest)


def _results(written: object) -> StoredResults:
    found = expect_object(written, ("version", "fingerprint", "job", "runs"), "results")
    version, inputs = texts(found, ("version", "fingerprint"), "results")
    scopes = {"": found.get("job", {})} | expect(found.get("runs", {}), dict, "results, runs")
    values = {
        run: {key: _result(each, f"results, {key}") for key, each in expect(fields, dict, "results").items()}
        for run, fields in scopes.items()
    }
    return StoredResults(version, inputs, values, None)


def _result(written: object, where: str) -> dict[str, Value]:
    rows = written if isinstance(written, dict) else {"": written}
    return {
        name: value if isinstance(value, str | bool) else expect_number(value, where)
        for name, value in rows.items()
        if value is not None
    }
