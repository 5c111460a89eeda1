"""Whether the window that left a lock or a recovery copy behind is still running."""

import sqlite3
import uuid
from contextlib import closing, suppress
from pathlib import Path

from core.folders import user_folder


def _path(token: str) -> Path:
    return user_folder("running") / token


class Presence:
    """Holds a file lock, which the system lets go of however the program ends.

    SQLite takes that lock on every platform, and unlike a process number it cannot pass to another program.
    """

    def __init__(self) -> None:
        self.token = uuid.uuid4().hex
        self._held: sqlite3.Connection | None = None
        # A user folder that cannot be written must not keep a job from opening.
        with suppress(OSError, sqlite3.Error):
            self._held = sqlite3.connect(_path(self.token), isolation_level=None, check_same_thread=False)
            self._held.execute("PRAGMA journal_mode = OFF")
            self._held.execute("BEGIN EXCLUSIVE")

    def end(self) -> None:
        if self._held is not None:
            self._held.close()
            with suppress(OSError):
                _path(self.token).unlink()


def is_running(token: str) -> bool:
    try:
        if not token.isalnum() or not _path(token).exists():
            return False
        with closing(sqlite3.connect(_path(token), timeout=0, isolation_level=None)) as probe:
            probe.execute("PRAGMA schema_version")
        _path(token).unlink()
    except sqlite3.OperationalError:
        return True
    except (OSError, sqlite3.Error):
        pass
    return False
