"""A whole job inside an export, so that history, notes, origins, drawings and sign-off survive the way back."""

import base64
import binascii
import zlib
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from core.errors import FluebookError
from core.inputs.entries import Entries, Raw
from core.inputs.state import Run
from core.jobs.job import Job
from core.jobs.stored_results import record_to_save
from core.model.fields import Entry
from core.model.operators import Kind, absent
from core.record.events import UNKNOWN_USER
from core.storage.job_file import LARGEST_BYTES, job_from_bytes
from core.storage.reading import FormFinder
from core.storage.writing import job_pieces

# A spreadsheet cell holds 32,767 characters.
_PIECE = 30_000
# Keeps a piece from looking like a formula or a number.
_MARK = "j:"
# Spreadsheet programs keep 15 digits, and a date's time to about a microsecond.
_SAME = 1e-13


def pack(job: Job) -> list[str]:
    """The job file, compressed, as pieces of ASCII text that each fit a cell."""
    content = b"".join(job_pieces(Job(job.form, job.state, record_to_save(job))))
    text = base64.b64encode(zlib.compress(content, 1)).decode("ascii")
    return [_MARK + text[start : start + _PIECE] for start in range(0, len(text), _PIECE)]


def unpack(pieces: Iterable[str], find_form: FormFinder) -> Job:
    """The job exactly as it was exported. The message of an error follows the name of the file."""
    unpacker = zlib.decompressobj()
    try:
        packed = base64.b64decode("".join(piece.removeprefix(_MARK) for piece in pieces), validate=True)
        content = unpacker.decompress(packed, LARGEST_BYTES)
    except (binascii.Error, ValueError, zlib.error):
        content = b""
    if not content or not unpacker.eof:
        raise FluebookError("is damaged: its copy of the job's history and notes cannot be read")
    return job_from_bytes(content, find_form)


def take_edits(exported: Job, read: Job) -> None:
    """Bring into `exported` what differs in `read`, a job filled from a workbook's cells, as one recorded edit.

    Runs are matched by their order. A default that is written out, or a number cut to 15 digits, is no difference.
    """
    if len(exported.runs) != len(read.runs):
        raise FluebookError(f"is damaged: it was exported with {len(exported.runs)} runs, and has {len(read.runs)}")
    pairs = list(zip(exported.runs, read.runs, strict=True))
    ids: dict[str | None, str | None] = {None: None} | {mine.id: theirs.id for mine, theirs in pairs}
    entries = dict(exported.state.entries)
    for field, run in exported.calculation.slots():
        if isinstance(field, Entry) and not field.locked:
            column = _merged(field, exported, run, read, ids[run])
            if column is not exported.state.column(field, run):
                entries[field, run] = column
    runs = tuple(Run(mine.id, theirs.name) for mine, theirs in pairs)
    if entries != exported.state.entries or runs != exported.runs:
        label, user, exported.user = "Edited in the workbook", exported.user, UNKNOWN_USER
        with exported.editing(label, "Changed outside Fluebook" if exported.record.signature else ""):
            exported.restore(replace(exported.state, runs=runs, entries=entries), label)
        exported.user = user


def _merged(field: Entry, exported: Job, run: str | None, read: Job, read_run: str | None) -> Entries:
    old, new = exported.state.column(field, run), read.state.column(field, read_run)
    unit = read.state.unit(field, read_run)
    length = max(len(old), len(new))
    same = _same_values(field, exported, run, read, read_run, length)
    if unit != exported.state.unit(field, run):
        return old if same.all() else replace(new, unit=unit, notes=old.notes)
    rows = [row for row in new.changed_rows(old) if not same[row] and not _same_raw(old.get(row), new.get(row))]
    if not rows:
        return old
    column = replace(old, unit=unit or None)
    for stretch in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1):
        column = column.written(int(stretch[0]), [new.get(row) for row in stretch.tolist()])
    return column


def _same_values(
    field: Entry, exported: Job, run: str | None, read: Job, read_run: str | None, length: int
) -> NDArray[np.bool_]:
    """The rows that mean the same in both jobs. A typo means nothing, and is compared as it was typed."""
    old, new = exported.calculation.input_column(field, run), read.calculation.input_column(field, read_run)
    shared = min(length, len(old.values), len(new.values))
    mine, theirs = old.values[:shared], new.values[:shared]
    same = mine == theirs if field.kind is Kind.TEXT else np.isclose(mine, theirs, rtol=_SAME, atol=0)
    same &= ~absent(mine) & (old.below[:shared] == new.below[:shared])
    same |= ~old.filled[:shared] & ~new.filled[:shared]
    return np.concatenate([same, np.zeros(length - shared, bool)])


def _same_raw(old: Raw, new: Raw) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return abs(old - new) <= _SAME * abs(old)
    return isinstance(old, str) and isinstance(new, str) and old.split() == new.split()
