"""Long work in another thread, with progress and a way to cancel. The work gets a copy of the job, never the job."""

import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QDialog, QHBoxLayout, QProgressBar, QPushButton, QToolButton, QVBoxLayout, QWidget

from core.errors import Cancelled, FluebookError
from core.progress import Progress
from gui.widgets import messages

Result = TypeVar("Result")

_STEPS = 1000
_UNNOTICED_SECONDS = 0.25


class _Work(Generic[Result]):
    """All that the thread touches. It holds nothing of Qt's."""

    result: Result

    def __init__(self, work: Callable[[Progress], Result]) -> None:
        self.work = work
        self.share, self.doing, self.cancelled = 0.0, "", False
        self.error: BaseException | None = None

    def run(self) -> None:
        try:
            self.result = self.work(self.report)
        except BaseException as error:
            self.error = error

    def report(self, share: float, doing: str) -> None:
        if self.cancelled:
            raise Cancelled
        self.share, self.doing = share, doing


class Task(QObject):
    """Starts at once. Its signals come in the window's thread."""

    progressed = Signal(float, str)
    ended = Signal()

    def __init__(self, parent: QObject | None, work: Callable[[Progress], Any]) -> None:
        super().__init__(parent)
        self._work = _Work(work)
        self._thread = threading.Thread(target=self._work.run, daemon=True)
        self._thread.start()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._look)
        self._timer.start(40)

    def cancel(self) -> None:
        self._work.cancelled = True

    def join(self, seconds: float | None = None) -> bool:
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def result(self) -> Any:
        """Raises what the work raised."""
        if self._work.error is not None:
            raise self._work.error
        return self._work.result

    def _look(self) -> None:
        if self._thread.is_alive():
            self.progressed.emit(self._work.share, self._work.doing)
        else:
            self._timer.stop()
            self.ended.emit()


class _Bar(QProgressBar):
    def __init__(self, task: Task) -> None:
        super().__init__()
        self.setTextVisible(False)
        self.setRange(0, 0)
        task.progressed.connect(self._show)

    def _show(self, share: float, doing: str) -> None:
        self.setMaximum(_STEPS if share else 0)
        self.setValue(round(share * _STEPS))


class _Waiting(QDialog):
    def __init__(self, parent: QWidget | None, title: str, task: Task, cancellable: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Fluebook")
        self.setMinimumWidth(400)
        self._cancellable = cancellable
        self._doing = messages.label("", "muted")
        cancel = QPushButton(messages.CANCEL)
        cancel.setAutoDefault(False)
        cancel.setEnabled(cancellable)
        cancel.clicked.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (messages.label(title, "heading"), _Bar(task), self._doing):
            layout.addWidget(widget)
        layout.addWidget(cancel, alignment=Qt.AlignmentFlag.AlignRight)
        task.progressed.connect(self._show)
        task.ended.connect(self.accept)

    def _show(self, share: float, doing: str) -> None:
        self._doing.setText(doing)

    def reject(self) -> None:
        if self._cancellable:
            super().reject()


def wait_for(
    parent: QWidget | None, title: str, work: Callable[[Progress], Result], *, cancellable: bool = True
) -> Result:
    """The work's result, or its exception, or Cancelled. A dialog shows only if the wait can be noticed."""
    task = Task(parent, work)
    try:
        if not task.join(_UNNOTICED_SECONDS):
            dialog = _Waiting(parent, title, task, cancellable)
            finished = dialog.exec()
            dialog.deleteLater()
            if not finished and cancellable:
                task.cancel()
                raise Cancelled
            task.join()
        result: Result = task.result()
        return result
    finally:
        task.deleteLater()


class TaskStrip(QWidget):
    """Work that goes on while the analyst does, shown in the status bar."""

    notified = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.running: list[Task] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)

    def start(self, title: str, work: Callable[[Progress], Result], done: Callable[[Result], object]) -> None:
        task = Task(self, work)
        bar, cancel = _Bar(task), QToolButton()
        bar.setFixedWidth(120)
        cancel.setText(messages.CANCEL)
        cancel.setProperty("role", "link")
        cancel.clicked.connect(task.cancel)
        widgets = (messages.label(title), bar, cancel)
        for widget in widgets:
            self._row.addWidget(widget)

        def end() -> None:
            self.running.remove(task)
            for widget in widgets:
                widget.hide()
                widget.deleteLater()
            task.deleteLater()
            try:
                result = task.result()
            except Cancelled:
                self.notified.emit(f"{title}: cancelled. Nothing was changed.")
            except FluebookError as error:
                messages.tell(self.window(), title, messages.sentence(str(error)))
            else:
                done(result)

        self.running.append(task)
        task.ended.connect(end)

    def stop_all(self) -> None:
        """Waits, so that no half-written scratch file stays behind."""
        for task in self.running:
            task.cancel()
        for task in self.running:
            task.join(10)
