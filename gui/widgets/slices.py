"""Work in the window's own thread, a few milliseconds at a time, so that typing never waits."""

import time
from collections.abc import Iterator

from PySide6.QtCore import QObject, QTimer, Signal

_SLICE_SECONDS = 0.006


class InSlices(QObject):
    finished = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._steps: Iterator[None] | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._go_on)

    @property
    def is_current(self) -> bool:
        return self._steps is None

    def start(self, steps: Iterator[None], after_ms: int = 0) -> None:
        """In place of whatever is left to do."""
        self._steps = steps
        self._timer.start(after_ms)

    def stop(self) -> None:
        self._steps = None
        self._timer.stop()

    def finish(self) -> None:
        """All that is left, now."""
        self._go_on(float("inf"))

    def _go_on(self, seconds: float = _SLICE_SECONDS) -> None:
        steps, end = self._steps, time.perf_counter() + seconds
        self.stop()
        if steps is None:
            return
        for _ in steps:
            if self._steps is not None:  # a step has started it anew
                return
            if time.perf_counter() > end:
                self.start(steps)
                return
        self.finished.emit()
