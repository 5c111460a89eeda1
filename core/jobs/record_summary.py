"""What `fluebook calc` and the Python interface say of a job's record."""

from collections.abc import Iterator
from typing import Any

from core.jobs.fingerprint import fingerprint
from core.jobs.job import Job
from core.jobs.signing import signature_text, signed_by
from core.jobs.stored_results import moved_notice, moved_results
from core.version import VERSION

CHANGED_OUTSIDE = "The inputs in this file were changed outside Fluebook since it was last saved"


def record_lines(job: Job) -> Iterator[str]:
    yield f"Fluebook {VERSION}; fingerprint of the inputs {fingerprint(job)}"
    yield signature_text(job)
    yield from map(str, [*job.deleted_runs, *job.cleared_failures])
    if job.record.changed_outside:
        yield CHANGED_OUTSIDE
    if moved := moved_results(job):
        yield from ("", f"{moved_notice(job, moved)}:")
        yield from (f"  {each}" for each in moved)


def record_document(job: Job) -> dict[str, Any]:
    return {
        "version": VERSION,
        "fingerprint": fingerprint(job),
        "signed_by": signed_by(job),
        "changed_outside": job.record.changed_outside,
        "deleted_runs": [
            {"name": name, "when": event.when.isoformat(), "who": event.who, "results": results or None}
            for name, event, results in job.deleted_runs
        ],
        "cleared_failures": [
            {"place": entry.place, "when": event.when.isoformat(), "who": event.who, "failure": failure}
            for entry, event, failure in job.cleared_failures
        ],
        "moved": [
            {"key": cell.field.key, "place": place, "before": before, "after": after}
            for cell, place, before, after in moved_results(job)
        ],
    }
