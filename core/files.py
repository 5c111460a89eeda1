"""Replacing a file so that a failure leaves the old one whole."""

import errno
import os
import shutil
import sys
import time
import uuid
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

from core.errors import FluebookError

_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4)
_STALE_SCRATCH_SECONDS = 3600
_LONGEST_TURN_SECONDS = 10.0
_ACCESS_LIST = "system.posix_acl_access"
_IN_USE = "it is open in another program, such as Excel or a PDF viewer; close it there and try again"
_CAUSES = {
    errno.ENOSPC: "no space left on the disk",
    errno.EDQUOT: "no space left in your share of the disk",
    errno.EROFS: "the disk is read-only",
    errno.EBUSY: _IN_USE,
    errno.ETXTBSY: _IN_USE,
}


def describe(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "permission denied (is it open in another program, or read-only?)"
    return _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()


@contextmanager
def replacing(path: Path, last_check: Callable[[], None] | None = None) -> Iterator[Path]:
    """Yield a scratch path beside `path`, which takes its place only if the block succeeds.

    `last_check` may raise to keep the old file. No other writer with such a check comes between it and the renaming.
    """
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".fluebook-{uuid.uuid4().hex[:12]}.tmp"
    try:
        if obstacle := _obstacle(target):
            raise FluebookError(f"{path}: cannot be written: {obstacle}")
        yield scratch
        _sync(scratch, os.O_RDWR)
        _copy_access(target, scratch)
        with _turn(target) if last_check else nullcontext():
            if last_check:
                last_check()
            _rename(scratch, target)
    except OSError as error:
        cause = describe(error)
        with suppress(OSError):
            cause = _obstacle(target) or cause
        raise FluebookError(f"{path}: cannot be written: {cause}") from error
    finally:
        with suppress(OSError):
            scratch.unlink(missing_ok=True)
    # The new name must be on the disk before a recovery copy is given up. Windows keeps it with the file.
    with suppress(OSError):
        _sync(*((target, os.O_RDWR) if sys.platform == "win32" else (target.parent, os.O_RDONLY)))
    _remove_stale_scratch(target)


def _obstacle(target: Path) -> str:
    if not target.parent.is_dir():
        return "its folder does not exist, or its drive is not connected"
    if target.exists() and not target.is_file():
        return "it is not an ordinary file"
    if not os.access(target.parent, os.W_OK):
        return "permission denied: its folder is read-only"
    if target.exists() and not os.access(target, os.W_OK):
        return "permission denied: it is read-only"
    return ""


def _sync(path: Path, flags: int) -> None:
    descriptor = os.open(path, flags)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _copy_access(old: Path, new: Path) -> None:
    """So that colleagues can still write to it. Each part is tried alone: only an administrator may name the owner."""
    with suppress(OSError):
        if sys.platform != "win32":
            os.chown(new, -1, old.stat().st_gid)
    with suppress(OSError):
        shutil.copymode(old, new)
    with suppress(OSError):
        if sys.platform == "linux":
            os.setxattr(new, _ACCESS_LIST, os.getxattr(old, _ACCESS_LIST))
    with suppress(OSError):
        if sys.platform != "win32":
            os.chown(new, old.stat().st_uid, -1)


@contextmanager
def _turn(target: Path) -> Iterator[None]:
    """One writer at a time. Making a file that must not exist yet is the one lock that every shared drive has."""
    marker = target.with_name(f".fluebook-{zlib.crc32(os.fsencode(target.name.casefold())):08x}.tmp")
    holder, since = None, time.monotonic()
    while True:
        try:
            marker.touch(exist_ok=False)
            break
        except (FileExistsError, PermissionError):  # Windows denies access to a file that is being deleted
            seen = None
            with suppress(OSError):
                seen = marker.stat().st_mtime_ns
            if seen != holder:
                holder, since = seen, time.monotonic()
            elif time.monotonic() - since > _LONGEST_TURN_SECONDS:
                if seen is None:
                    raise
                # Its writer was killed. This is timed here, since the clocks of two PCs differ.
                marker.unlink(missing_ok=True)
            time.sleep(0.01)
    try:
        yield
    finally:
        with suppress(OSError):
            marker.unlink()


def _rename(scratch: Path, target: Path) -> None:
    """Windows refuses while either file is open, and a virus scanner opens every new one for a moment."""
    for pause in _PAUSES if sys.platform == "win32" else ():
        with suppress(PermissionError):
            scratch.replace(target)
            return
        time.sleep(pause)
    try:
        scratch.replace(target)
    except PermissionError as error:
        if error.errno == errno.EPERM:
            raise
        # The folder took the scratch file and the target is not read-only, so something holds it.
        raise OSError(errno.EBUSY, _IN_USE) from error


def _remove_stale_scratch(written: Path) -> None:
    """What killed saves have left. Their age is taken from the file just written, so by the drive's own clock."""
    with suppress(OSError):
        oldest = written.stat().st_mtime - _STALE_SCRATCH_SECONDS
        for left in written.parent.glob(".fluebook-*.tmp"):
            with suppress(OSError):
                if left.stat().st_mtime < oldest:
                    left.unlink()
