"""Keeps a recovery copy of unsaved work, from another thread, within a second of each change."""

from contextlib import suppress

from PySide6.QtCore import QObject, QTimer, Signal

from core.errors import FluebookError
from core.progress import Progress
from core.storage.recovery import discard_copy, keep_copy
from gui.document import Document
from gui.widgets.tasks import Task

_DELAY_MS, _SOON_MS = 1000, 30


class Autosave(QObject):
    kept = Signal(str)  # why it failed, or nothing

    def __init__(self, parent: QObject, document: Document, token: str) -> None:
        super().__init__(parent)
        self._document = document
        self._token = token
        self._task: Task | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._keep)
        for signal in (document.changed, document.record_changed, document.draft_changed):
            signal.connect(self._schedule)

    def keep_now(self) -> bool:
        """Waits for it. False if it failed."""
        self._wait()
        self._keep()
        return self._wait()

    def discard(self) -> None:
        self._timer.stop()
        self._wait()
        discard_copy(self._token)

    def _schedule(self) -> None:
        # Not restarted by the next change: steady typing must not put it off.
        if not self._timer.isActive():
            self._timer.start(_DELAY_MS)
        elif _SOON_MS < self._timer.remainingTime() < _DELAY_MS // 2:
            # Just after a keystroke, the copy is written before the next one and does not hold up its repaint.
            self._timer.start(_SOON_MS)

    def _keep(self) -> None:
        document = self._document
        if self._task is not None:
            self._timer.start(_DELAY_MS)
            return
        if not document.is_modified and document.draft is None:
            discard_copy(self._token)
            return
        job, draft = document.job.copy(), document.draft
        token, name, path = self._token, document.name, document.path

        def work(progress: Progress) -> None:
            if draft is not None:
                with suppress(FluebookError), job.editing(f"Edit {draft[0].field.label}"):
                    job.set(*draft)
            keep_copy(token, job, name, path)

        self._task = Task(self, work)
        self._task.ended.connect(self._wait)

    def _wait(self) -> bool:
        task, self._task = self._task, None
        if task is None:
            return True
        task.blockSignals(True)
        task.join()
        task.deleteLater()
        try:
            task.result()
        except FluebookError as error:
            self.kept.emit(str(error))
            return False
        self.kept.emit("")
        return True
