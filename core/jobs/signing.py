"""A reviewer's sign-off. It is a record of who vouched for which inputs, and keeps nobody out."""

from dataclasses import replace

from core.errors import FluebookError
from core.jobs.fingerprint import annex_fingerprint, fingerprint
from core.jobs.history import time_text
from core.jobs.job import Job
from core.record.events import OTHER, Edit, Event, Signature, now


def sign_off(job: Job, reviewer: str, comment: str = "") -> None:
    reviewer = " ".join(reviewer.split())
    if not reviewer:
        raise FluebookError("A sign-off needs the reviewer's name")
    signature = Signature(reviewer, now(), comment.strip(), fingerprint(job), annex_fingerprint(job))
    earlier = job.record.signature
    edit = Edit(OTHER, "Signature", earlier.who if earlier else "", f"{reviewer}, for inputs {signature.fingerprint}")
    event = Event(signature.when, job.user, "Sign off", (edit,), signature.comment)
    job.keep(replace(job.record, history=(*job.record.history, event), signature=signature))


def is_signed(job: Job) -> bool:
    """Whether the job has a signature that still fits what is in it."""
    signature = job.record.signature
    return signature is not None and (signature.fingerprint, signature.annex) == (
        fingerprint(job),
        annex_fingerprint(job),
    )


def signed_by(job: Job) -> str | None:
    return job.record.signature.who if job.record.signature and is_signed(job) else None


def signature_text(job: Job) -> str:
    signature = job.record.signature
    if signature is None:
        return "Not signed off"
    signed = f"by {signature.who} on {time_text(signature.when)}"
    if is_signed(job):
        return f"Signed off {signed}"
    return f"The sign-off {signed} is no longer valid: the job was changed afterwards"
