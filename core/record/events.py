"""The record of a job. Unlike its state, the record only grows: undo adds to it."""

import getpass
import os
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from core.calc.engine import Value
from core.errors import FluebookError
from core.inputs.entries import Entries
from core.inputs.state import JobState

# The kinds of edit. The first three belong to cells, and the last two move them.
VALUE, NOTE, UNIT, OTHER, ROWS, ROWS_UNDONE = KINDS = ("value", "note", "unit", "other", "rows", "rows undone")

UNKNOWN_USER = "unknown"


class ReasonNeeded(FluebookError):
    """An edit of a signed job came without a reason."""


@dataclass(frozen=True)
class Edit:
    """One thing that changed, in the words of that moment, so that it outlives renamed runs and rearranged forms.

    `row` is a fixed row's key or a number from 1. An edit of many rows covers `count` of them from there and keeps
    the values that it `replaced`, unless they are too many; those that it wrote are in the job, or in a later edit.
    For inserted rows `count` is their number, and for deleted ones its negative.
    """

    kind: str
    place: str
    before: str = ""
    after: str = ""
    key: str = ""
    run: str | None = None
    row: str | int = 1
    count: int = 1
    source: str = ""
    replaced: Entries | None = None


@dataclass(frozen=True, eq=False)
class Event:
    when: datetime
    who: str
    action: str
    edits: tuple[Edit, ...] = ()
    reason: str = ""


@dataclass(frozen=True)
class Signature:
    """`annex` is to notes, drawings and uncertainties what `fingerprint` is to the inputs."""

    who: str
    when: datetime
    comment: str
    fingerprint: str
    annex: str


@dataclass(frozen=True, eq=False)
class StoredResults:
    """Results by run id ("" for the job), field key and row name ("" for a single value).

    Results that were read from a file have the `state` that they came from, unless its inputs were changed since.
    """

    version: str
    fingerprint: str
    values: Mapping[str, Mapping[str, Mapping[str, Value]]]
    state: JobState | None


@dataclass(frozen=True, eq=False)
class Record:
    """`changed_outside` is not stored: it says that this opening found the inputs changed by another program."""

    history: tuple[Event, ...] = ()
    signature: Signature | None = None
    results: StoredResults | None = None
    changed_outside: bool = False


def now() -> datetime:
    return datetime.now().astimezone().replace(microsecond=0)


def current_user() -> str:
    try:
        return os.environ.get("FLUEBOOK_USER", "").strip() or getpass.getuser()
    except (ImportError, KeyError, OSError):
        return UNKNOWN_USER
