"""Replacing a file so that a failure leaves the old one whole."""

import os
import shutil
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from core.errors import FluebookError

_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4)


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
        _rename(scratch, target)
    except OSError as error:
        raise FluebookError(f"{path}: cannot be written: {describe(error)}") from error
    finally:
        with suppress(OSError):
            scratch.unlink(missing_ok=True)


def _rename(scratch: Path, target: Path) -> None:
    """Windows refuses while either file is open, and a virus scanner opens every new one for a moment."""
    for pause in _PAUSES if sys.platform == "win32" else ():
        with suppress(PermissionError):
            scratch.replace(target)
            return
        time.sleep(pause)
    scratch.replace(target)
