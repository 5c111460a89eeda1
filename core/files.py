"""Replacing a file so that a failure leaves the old one whole."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from core.errors import FluebookError


def describe(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "permission denied (is it open in another program, or read-only?)"
    return (error.strerror or str(error)).lower()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path beside `path`, which takes its place only if the block succeeds."""
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".fluebook-{uuid.uuid4().hex[:12]}.tmp"
    try:
        if not target.parent.is_dir():
            raise FluebookError(f"{path}: cannot be written: its folder does not exist")
        if target.exists() and not target.is_file():
            raise FluebookError(f"{path}: cannot be written: it is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        with suppress(OSError):
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        raise FluebookError(f"{path}: cannot be written: {describe(error)}") from error
    finally:
        with suppress(OSError):
            scratch.unlink(missing_ok=True)
