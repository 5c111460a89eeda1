"""Reading and writing a `.fluebook` file."""

import json
from pathlib import Path
from typing import Any, NoReturn

from core.errors import FluebookError
from core.files import describe, replacing
from core.jobs.job import Job
from core.jobs.stored_results import record_to_save
from core.storage.reading import FormFinder, job_from_document
from core.storage.writing import job_pieces

LARGEST_BYTES = 1 << 30


def save_job(job: Job, path: Path, *, results: bool = True) -> None:
    """With the job's results, unless a quick save such as an autosave leaves those of the last one."""
    saved = Job(job.form, job.state, record_to_save(job) if results else job.record)
    _write(job_pieces(saved), path)
    job.record = saved.record


def save_example(job: Job, path: Path) -> None:
    """The inputs alone, with no history, user's name, signature or results."""
    _write(job_pieces(job, with_record=False), path)


def _write(pieces: list[bytes], path: Path) -> None:
    with replacing(path) as scratch, scratch.open("wb") as file:
        file.writelines(pieces)


def load_job(path: Path, find_form: FormFinder) -> Job:
    try:
        if path.exists() and (not path.is_file() or path.stat().st_size > LARGEST_BYTES):
            raise FluebookError("is not a Fluebook job")
        return job_from_bytes(path.read_bytes(), find_form)
    except OSError as error:
        raise FluebookError(f"{path}: cannot be read: {describe(error)}") from error
    except FluebookError as error:
        raise FluebookError(f"{path}: {' '.join(str(error).split())}") from error


def job_from_bytes(content: bytes, find_form: FormFinder) -> Job:
    return job_from_document(json_document(content), find_form)


def json_document(content: bytes) -> Any:
    if not content.strip():
        raise FluebookError("is empty")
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
