"""An unexpected error is logged to a file and shown plainly, and the work is kept."""

import faulthandler
import platform
import sys
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6 import __version__ as qt_version
from PySide6.QtCore import QObject, Qt, Signal

from core.folders import user_folder
from core.version import VERSION
from gui.frame import Frame
from gui.widgets.text_dialog import TextDialog

_LARGEST_LOG = 1 << 20


def log_path() -> Path:
    return user_folder("logs") / "errors.log"


class CrashGuard(QObject):
    _caught = Signal(str, str)

    def __init__(self, window: Frame) -> None:
        super().__init__(window)
        self._window = window
        self._seen: set[str] = set()
        self._showing = False
        # The error may come from the middle of a repaint, where no dialog can open.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.catch
        with suppress(OSError):
            if log_path().exists() and log_path().stat().st_size > _LARGEST_LOG:
                log_path().replace(log_path().with_suffix(".old"))
        # Apart, because Windows cannot rename a log that another window has open.
        with suppress(OSError):
            faulthandler.enable(log_path().open("ab"))

    def catch(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        where = "It could not be written to the log."
        if details in self._seen:
            return
        self._seen.add(details)
        with suppress(OSError), log_path().open("a", encoding="utf-8", errors="backslashreplace") as log:
            when = datetime.now().astimezone().isoformat(" ", "seconds")
            log.write(f"\n{when}  Fluebook {VERSION}, Qt {qt_version}, {platform.platform()}\n{details}")
            where = f"The details are logged in {log_path()}"
        self._caught.emit(details, where)

    def _show(self, details: str, where: str) -> None:
        if self._showing:
            self._seen.discard(details)
            return
        self._showing = True
        autosave, kept = self._window.files.autosave, ""
        if autosave is not None:
            kept = "Your job is still open. Save it before you go on. "
            with suppress(Exception):
                kept += "A recovery copy holds any unsaved work. " * autosave.keep_now()
        headline = "Fluebook met an unexpected error, and the last action may not have been completed"
        TextDialog(self._window, "Unexpected error", "invalid", headline, kept + where, details).exec()
        self._showing = False
