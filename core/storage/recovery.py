"""Copies of unsaved work, kept in the user's folder until the job is saved or closed on purpose."""

from __future__ import annotations

import json
from contextlib import suppress
from dataclasses import dataclass, replace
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
    from core.storage.reading import FormFinder

_ABOUT, _BASE = ".json", ".base"


@dataclass(frozen=True)
class Unsaved:
    """`copy` is an ordinary job file. `original` is the file that was being edited, when it had this `digest`."""

    copy: Path
    name: str
    original: Path | None
    digest: str
    when: datetime


def keep_copy(token: str, job: Job, name: str, original: Path | None) -> None:
    """With the job as its file held it, so that recovered work can be merged with what a colleague has saved since."""
    from core.storage import job_file  # the start screen lists copies, and loads no NumPy

    try:
        copy = user_folder("recovery") / f"{token}{SUFFIX}"
    except OSError as error:
        raise FluebookError(f"the folder for recovery copies cannot be made: {describe(error)}") from error
    known = original and job_file.known_version(job, original)
    about = json.dumps({"name": name, "original": original and str(original), "digest": known and known.digest})
    if about != _text_of(copy.with_suffix(_ABOUT)):
        if original and known:
            job_file.save_job(job_file.job_as_known(job, original), copy.with_suffix(_BASE), results=False)
        with replacing(copy.with_suffix(_ABOUT)) as scratch:
            scratch.write_text(about, encoding="utf-8")
    job_file.save_job(job, copy, results=False, replace=True)


def recovered_job(unsaved: Unsaved, find_form: FormFinder) -> Job:
    from core.jobs.job import FileVersion, Job
    from core.storage.job_file import load_job, real_path

    job = load_job(unsaved.copy, find_form)
    job.files = {}
    if unsaved.original:
        try:
            base = load_job(unsaved.copy.with_suffix(_BASE), find_form)
        except FluebookError:
            # With no earlier state to go by, a merge asks about every cell that the two have filled in otherwise.
            base = Job(job.form, replace(job.state, entries={}))
        job.files[real_path(unsaved.original)] = FileVersion(unsaved.digest, base.state, base.record)
    return job


def discard_copy(token: str) -> None:
    with suppress(OSError):
        for suffix in (SUFFIX, _ABOUT, _BASE):
            (user_folder("recovery") / f"{token}{suffix}").unlink(missing_ok=True)


def unsaved_work_on(path: Path) -> Unsaved | None:
    for unsaved in unsaved_work():
        with suppress(OSError):
            if unsaved.original and unsaved.original.samefile(path):
                return unsaved
    return None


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
        about = json.loads(_text_of(copy.with_suffix(_ABOUT)))
        original = Path(about["original"]) if about["original"] else None
        return Unsaved(copy, str(about["name"]), original, str(about.get("digest") or ""), when)
    except (ValueError, LookupError, TypeError):
        return Unsaved(copy, "Untitled", None, "", when)


def _text_of(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""
