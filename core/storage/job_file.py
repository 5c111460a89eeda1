"""Reading and writing a `.fluebook` file."""

import hashlib
import json
import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from core.errors import FileChanged, FluebookError
from core.files import describe, replacing
from core.jobs.job import FileVersion, Job
from core.jobs.merging import merge
from core.jobs.stored_results import record_to_save
from core.model.rows import MOST_ROWS
from core.storage.reading import FormFinder, job_from_document
from core.storage.writing import job_pieces

LARGEST_BYTES = 1 << 30
_TOO_LARGE = "is larger than the 1 GiB that a job file may have"
# A smaller file fits into memory whatever it holds, and is then refused with the name of its long column.
_SURELY_FITS = 1 << 25
_LONG_LIST = re.compile(rb"\[[^][{}\"]{%d,}" % MOST_ROWS)


def save_job(job: Job, path: Path, *, results: bool = True, replace: bool = False) -> None:
    """With the job's results, unless a quick save such as an autosave leaves those of the last one.

    Without `replace`, raises FileChanged if the job has read or written this file and it has been changed since.
    """
    saved = Job(job.form, job.state, record_to_save(job) if results else job.record)
    pieces, known, digest = job_pieces(saved), None if replace else known_version(job, path), hashlib.sha256()

    def is_unchanged() -> None:
        if known is None:
            return
        with suppress(FileNotFoundError), path.open("rb") as file:
            if hashlib.file_digest(file, "sha256").hexdigest() != known.digest:
                raise FileChanged(f"{path}: has been changed since it was opened, and was not overwritten")

    for piece in pieces:
        digest.update(piece)
    _write(pieces, path, is_unchanged)
    job.record = saved.record
    job.files[real_path(path)] = FileVersion(digest.hexdigest(), job.state, job.record)


def save_merged(job: Job, path: Path, find_form: FormFinder) -> None:
    """Takes in what others have saved meanwhile. Where that needs a person to decide, neither job nor file changes."""
    merged = job.copy()
    while True:
        with suppress(FileChanged):
            save_job(merged, path)
            break
        theirs = load_job(path, find_form)
        try:
            merged, clashes, unsigned = merge(job_as_known(job, path), job, theirs)
        except FluebookError as error:
            raise FileChanged(f"{path}: {error}") from None
        if clashes:
            told = [f"{c.place} is “{c.mine}” here and “{c.theirs}” in the file" for c in clashes[:5]]
            told += [f"and {len(clashes) - 5} more"] * (len(clashes) > 5)
            raise FileChanged(
                f"{path}: was not saved, since both changed the same: {' '.join('; '.join(told).split())}"
            )
        if unsigned:
            raise FileChanged(f"{path}: was not saved, since merging would withdraw the sign-off by {unsigned}")
    with job.unrecorded():
        job.restore(merged.state, "Merge")
    job.keep(merged.record)
    job.files = merged.files


def real_path(path: Path) -> Path:
    return Path(os.path.realpath(path))


def known_version(job: Job, path: Path) -> FileVersion | None:
    if exact := job.files.get(real_path(path)):
        return exact
    for other, version in job.files.items():
        with suppress(OSError):
            if other.samefile(path):  # in other capitals, or by another way to the drive
                return version
    return None


def job_as_known(job: Job, path: Path) -> Job:
    """The job that the file held when this one last read or wrote it."""
    known = known_version(job, path)
    assert known is not None
    return Job(job.form, known.state, known.record)


def save_example(job: Job, path: Path) -> None:
    """The inputs alone, with no history, user's name, signature or results."""
    _write(job_pieces(job, with_record=False), path)


def _write(pieces: list[bytes], path: Path, last_check: Callable[[], None] | None = None) -> None:
    if sum(map(len, pieces)) > LARGEST_BYTES:
        raise FluebookError(f"{path}: cannot be written: the job {_TOO_LARGE}")
    with replacing(path, last_check) as scratch, scratch.open("wb") as file:
        file.writelines(pieces)


def load_job(path: Path, find_form: FormFinder) -> Job:
    try:
        if path.exists() and not path.is_file():
            raise FluebookError("is not a Fluebook job")
        if path.stat().st_size > LARGEST_BYTES:
            raise FluebookError(_TOO_LARGE)
        content = path.read_bytes()
        job = job_from_bytes(content, find_form)
    except OSError as error:
        raise FluebookError(f"{path}: cannot be read: {describe(error)}") from error
    except MemoryError:
        raise FluebookError(f"{path}: cannot be read: it needs more memory than this PC has free") from None
    except FluebookError as error:
        raise FluebookError(f"{path}: {' '.join(str(error).split())}") from error
    job.files[real_path(path)] = FileVersion(hashlib.sha256(content).hexdigest(), job.state, job.record)
    return job


def job_from_bytes(content: bytes, find_form: FormFinder) -> Job:
    return job_from_document(json_document(content), find_form)


def json_document(content: bytes) -> Any:
    if not content or content.isspace():
        raise FluebookError("is empty")
    for found in _LONG_LIST.finditer(content) if len(content) > _SURELY_FITS else ():
        if content.count(b",", *found.span()) > MOST_ROWS:
            line = content.count(b"\n", 0, found.start()) + 1
            raise FluebookError(f"is too large: line {line}: a column has more than {MOST_ROWS:,} rows")
    try:
        # Given bytes, json finds a byte-order mark or UTF-16 by itself: Notepad leaves both.
        return json.loads(content, object_pairs_hook=_without_repeats, parse_constant=_no_number)
    except json.JSONDecodeError as error:
        raise FluebookError(f"is damaged, or not a Fluebook job: line {error.lineno}: {error.msg}") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise FluebookError(f"is damaged or not a job: line {line} is not UTF-8 text; save it as UTF-8") from None
    except (RecursionError, ValueError):
        raise FluebookError("is damaged, or not a Fluebook job") from None


def _no_number(word: str) -> NoReturn:
    raise FluebookError(f"is damaged: {word} is not a number; an empty cell is written as null")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise FluebookError(f"is damaged: “{key}” stands twice")
        found[key] = value
    return found
