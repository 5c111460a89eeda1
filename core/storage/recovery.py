"""Copies of unsaved work, kept in the user's folder until the job is saved or closed on purpose."""

from __future__ import annotations

import json
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from core.errors import FluebookError
from core.files import describe, replacing
from core.folders import user_folder
from core.jobs import SUFFIX
from core.storage.presence import is_running

if TYPE_CHECKING:
    from core.jobs.job import Job

# A file's time of last change and its size, which tell whether somebody else has saved it.
Stamp = tuple[int, int]


def stamp_of(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


@dataclass(frozen=True)
class Unsaved:
    """`copy` is an ordinary job file. `original` is the file that was being edited, as it stood at `stamp`."""

    copy: Path
    name: str
    original: Path | None
    stamp: Stamp | None
    when: datetime


def keep_copy(token: str, job: Job, name: str, original: Path | None, stamp: Stamp | None) -> None:
    from core.storage.job_file import save_job  # the start screen lists copies, and loads no NumPy

    try:
        copy = user_folder("recovery") / f"{token}{SUFFIX}"
        with replacing(copy.with_suffix(".json")) as scratch:
            about = {"name": name, "original": original and str(original), "stamp": stamp}
            scratch.write_text(json.dumps(about), encoding="utf-8")
    except OSError as error:
        raise FluebookError(f"the folder for recovery copies cannot be made: {describe(error)}") from error
    save_job(job, copy, results=False)


def discard_copy(token: str) -> None:
    with suppress(OSError):
        for suffix in (SUFFIX, ".json"):
            (user_folder("recovery") / f"{token}{suffix}").unlink(missing_ok=True)


def unsaved_work() -> list[Unsaved]:
    """What windows that no longer run have left behind, the latest first."""
    found = []
    with suppress(OSError):
        for copy in user_folder("recovery").glob(f"*{SUFFIX}"):
            if not is_running(copy.stem):
                found.append(_described(copy))
    return sorted(found, key=lambda unsaved: unsaved.when, reverse=True)


def _described(copy: Path) -> Unsaved:
    when = datetime.fromtimestamp(copy.stat().st_mtime)
    try:
        about = json.loads(copy.with_suffix(".json").read_bytes())
        original = Path(about["original"]) if about["original"] else None
        stamp = (int(about["stamp"][0]), int(about["stamp"][1])) if about["stamp"] else None
        return Unsaved(copy, str(about["name"]), original, stamp, when)
    except (OSError, ValueError, LookupError, TypeError):
        return Unsaved(copy, "Untitled", None, None, when)
