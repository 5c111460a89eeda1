"""A short name for a job's inputs, which changes when any of them does.

It is taken of what was entered, never of a default or a converted value, so that every release gives the same.
"""

import hashlib
import json
from weakref import WeakKeyDictionary

import numpy as np

from core.inputs import typed
from core.inputs.entries import Entries
from core.jobs.job import Job
from core.model.fields import Entry, Input
from core.model.rows import FixedRows
from core.record.changes import row_name

_DIGESTS: WeakKeyDictionary[Entries, dict[Entry, str]] = WeakKeyDictionary()


def fingerprint(job: Job) -> str:
    """Of the method, the runs' names and every entry with its unit, such as "3F2A-09BC-77D1-E450"."""
    state = job.state
    numbers = {None: 0} | {run: number for number, run in enumerate(state.run_ids, 1)}
    columns = []
    for (field, run), column in state.entries.items():
        if isinstance(field, Entry) and len(column):
            digests = _DIGESTS.setdefault(column, {})
            if field not in digests:
                digests[field] = _column_digest(field, column)
            columns.append((numbers[run], field.key, column.unit or "", digests[field]))
    return _short([job.form.key, [run.name for run in state.runs], sorted(columns)])


def annex_fingerprint(job: Job) -> str:
    """Of what a reviewer signs beside the inputs: notes, checked constants, uncertainties and drawings."""
    state = job.state
    notes = [
        (run or "", field.key, str(row_name(field, row)), note)
        for (field, run), column in state.entries.items()
        for row, note in column.notes.items()
    ]
    stated = [(field.key, own.absolute, own.percent, own.independent) for field, own in state.uncertainties.items()]
    drawings = [(each.sha256, each.caption, each.item) for each in state.attachments]
    return _short([sorted(notes), sorted(state.checked), sorted(stated), drawings])


def _short(content: object) -> str:
    digits = hashlib.sha256(json.dumps(content).encode("ascii")).hexdigest().upper()
    return "-".join(digits[start : start + 4] for start in range(0, 16, 4))


def _column_digest(field: Entry, column: Entries) -> str:
    numbers, texts = column.numbers + 0.0, []
    for row, text in column.texts.items():
        # "25 °C" becomes a number on reopening, if its column has been switched to °C since it was typed.
        raw = typed.to_raw(field, text, column.unit or "") if isinstance(field, Input) else text
        if isinstance(raw, float):
            numbers[row] = raw + 0.0
        else:
            texts.append((row_name(field, row), raw))
    rows = np.flatnonzero(~np.isnan(numbers))
    if isinstance(field.rows, FixedRows):
        return _short([sorted(texts), sorted((field.rows.keys[row], float(numbers[row])) for row in rows)])
    content = rows.astype("<i8").tobytes() + numbers[rows].astype("<f8").tobytes()
    return _short([sorted(texts), hashlib.sha256(content).hexdigest()])
