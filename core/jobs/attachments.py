"""Drawings and photographs that are kept inside the job."""

import io
import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from core.errors import FluebookError
from core.files import describe
from core.inputs.state import Attachment
from core.jobs.job import Job

LARGEST_MB = 10
MOST_MB = 50
_MB = 1_000_000
_MOST_PIXELS = 60_000_000


def read_picture(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise FluebookError("is not an ordinary file")
        with path.open("rb") as file:
            content = file.read(LARGEST_MB * _MB + 1)
        check_picture(content)
    except OSError as error:
        raise FluebookError(f"{path}: cannot be read: {describe(error)}") from error
    except FluebookError as error:
        raise FluebookError(f"{path}: {error}") from error
    return content


def attach(job: Job, path: Path, caption: str = "", item: str = "") -> Attachment:
    """`item` is the key of the report item that the drawing answers."""
    content = read_picture(path)
    attachment, present = Attachment(path.name, caption.strip() or path.stem, item, content), job.state.attachments
    if same := [each for each in present if each.sha256 == attachment.sha256]:
        raise FluebookError(f"{path}: is already attached, as “{same[0].caption}”")
    if sum(len(each.content) for each in (*present, attachment)) > MOST_MB * _MB:
        raise FluebookError(f"{path}: does not fit: a job holds at most {MOST_MB} MB of drawings")
    _store(job, (*present, attachment), "Attach drawing")
    return attachment


def describe_attachment(job: Job, attachment: Attachment, caption: str, item: str) -> None:
    described = replace(attachment, caption=caption.strip() or attachment.caption, item=item)
    present = job.state.attachments
    _store(job, (described if each.sha256 == attachment.sha256 else each for each in present), "Describe drawing")


def detach(job: Job, attachment: Attachment) -> None:
    _store(job, (each for each in job.state.attachments if each.sha256 != attachment.sha256), "Remove drawing")


def check_picture(content: bytes) -> None:
    """Decode all of it now, so that a report never meets a picture that it cannot draw."""
    from PIL import Image

    if len(content) > LARGEST_MB * _MB:
        raise FluebookError(f"is larger than {LARGEST_MB} MB; save it at a lower resolution")
    too_large = FluebookError(f"has more than {_MOST_PIXELS // _MB} megapixels; save it at a lower resolution")
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as image,
        ):
            if image.width * image.height > _MOST_PIXELS:
                raise too_large
            image.load()
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise FluebookError("is not a PNG or JPEG picture, or is damaged") from None


def _store(job: Job, attachments: Iterable[Attachment], label: str) -> None:
    if (kept := tuple(attachments)) != job.state.attachments:
        job.restore(replace(job.state, attachments=kept), label)
