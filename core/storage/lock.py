"""A note beside a job file that says who has it open. It warns; it prevents nothing."""

import json
import os
import platform
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from core.record.events import current_user, now
from core.storage.presence import is_running

_LONGEST_NOTE = 4096


class Holder(NamedTuple):
    user: str
    computer: str
    since: str
    token: str

    @property
    def is_here(self) -> bool:
        return (self.user, self.computer) == (current_user(), platform.node())

    def __str__(self) -> str:
        if self.is_here:
            return "It is open in another Fluebook window on this PC."
        if not self.user:
            return "It is marked as open on another PC."
        return f"{self.user} has had it open on {self.computer} since {self.since}."


def lock_path(path: Path) -> Path:
    real = Path(os.path.realpath(path))
    return real.with_name(f".{real.name}.lock")


def _read(path: Path) -> Holder | None:
    try:
        with lock_path(path).open("rb") as file:
            written = json.loads(file.read(_LONGEST_NOTE))
        return Holder(*(str(written[key]) for key in Holder._fields))
    except OSError:
        return None
    except (ValueError, KeyError, TypeError, RecursionError):
        return Holder("", "", "", "")


def other_holder(path: Path, token: str = "") -> Holder | None:
    """Who has the file open, apart from the window with this `token` and one that crashed on this PC."""
    holder = _read(path)
    if holder is None or (token and holder.token == token) or (holder.is_here and not is_running(holder.token)):
        return None
    return holder


def take_lock(path: Path, token: str) -> None:
    """In a folder that cannot be written there is no lock, and no save to protect either."""
    holder = Holder(current_user(), platform.node(), f"{now():%Y-%m-%d %H:%M}", token)
    with suppress(OSError):
        lock_path(path).unlink(missing_ok=True)
        with lock_path(path).open("x", encoding="utf-8") as file:
            json.dump(holder._asdict(), file)


def release_lock(path: Path, token: str) -> None:
    holder = _read(path)
    if holder and holder.token == token:
        with suppress(OSError):
            lock_path(path).unlink()
