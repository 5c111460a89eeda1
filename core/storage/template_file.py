"""A template's file: a job's document with only its set-up, inside a format and version of its own."""

import json
from pathlib import Path

from core.errors import FluebookError
from core.files import describe, replacing
from core.jobs import TEMPLATE_SUFFIX
from core.jobs.job import Job
from core.jobs.templates import job_like
from core.storage.job_file import json_document
from core.storage.reading import FormFinder, job_from_document
from core.storage.writing import job_text

FORMAT, FORMAT_VERSION = "fluebook-template", 1
_LARGEST_BYTES = 20_000_000


def save_template(job: Job, path: Path) -> None:
    document = json.loads(job_text(job_like(job), with_record=False))
    text = json.dumps({"format": FORMAT, "version": FORMAT_VERSION, "job": document}, indent=1, ensure_ascii=False)
    with replacing(path) as scratch:
        scratch.write_text(text + "\n", encoding="utf-8", errors="backslashreplace")


def job_from_template(path: Path, find_form: FormFinder) -> Job:
    try:
        if path.exists() and (not path.is_file() or path.stat().st_size > _LARGEST_BYTES):
            raise FluebookError("is not a Fluebook template")
        document = json_document(path.read_bytes())
        if not isinstance(document, dict) or document.get("format") != FORMAT or "job" not in document:
            raise FluebookError(f"is not a Fluebook template ({TEMPLATE_SUFFIX})")
        if document.get("version") != FORMAT_VERSION:
            raise FluebookError(f"is a template of version {document.get('version')}; it needs a newer Fluebook")
        return job_like(job_from_document(document["job"], find_form))
    except OSError as error:
        raise FluebookError(f"{path}: cannot be read: {describe(error)}") from error
    except FluebookError as error:
        raise FluebookError(f"{path}: {' '.join(str(error).split())}") from error
