"""Progress for a person at a terminal. A script that reads the output sees none of it."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from core.progress import Progress

_QUIET_SECONDS, _PAUSE_SECONDS = 0.5, 0.1


@contextmanager
def shown_progress() -> Iterator[Progress]:
    """One line, which is written over and in the end wiped. Ctrl+C cancels."""
    due, width = time.monotonic() + _QUIET_SECONDS, 0

    def show(share: float, doing: str) -> None:
        nonlocal due, width
        if time.monotonic() >= due and sys.stderr.isatty():
            due, width = time.monotonic() + _PAUSE_SECONDS, shutil.get_terminal_size().columns - 1
            print(f"{share:4.0%} {doing}"[:width].ljust(width), end="\r", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)
