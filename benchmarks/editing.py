"""From the Enter key to the repainted sheet, in the real window, with autosave and the review of checks running."""

import statistics
import sys
import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from benchmarks.clock import takes_cpu_time
from core.jobs.address import find_cell
from gui.app import prepare_application
from gui.main_window import MainWindow

# Two readings in the longest log, a row of a short table, and a single value.
INPUTS = (("water.t3", 100), ("log.scale", 100), ("pieces.weight", 1), ("pressure.barometric_before", None))
_EDITS, _PAUSE_MS = 25, 170


def _pause(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def _focused() -> QWidget:
    widget = QApplication.focusWidget()
    assert widget is not None
    return widget


def slow_edit(path: Path) -> float:
    """The time that 95 % of the edits stay within."""
    clock = time.thread_time if takes_cpu_time() else time.perf_counter
    prepare_application()
    window = MainWindow()
    window.resize(1366, 705)
    window.show()
    window.files.open(path)
    _pause(300)
    window.activateWindow()  # there is no window manager to do it
    QTest.qWaitForWindowActive(window)
    document, saves, times = window.document, list[str](), []
    window.files.autosaved.connect(saves.append)
    for key, row in INPUTS:
        cell = find_cell(document.job, key, len(document.job.runs), row)
        value = document.job.value(cell)
        assert isinstance(value, float)
        document.go_to(cell)
        _pause(1500)
        for number in range(1, _EDITS + 1):
            document.go_to(cell)
            typed = f"{value + number / 1000:.3f}"
            for character in typed:
                QTest.keyClicks(_focused(), character)
            _pause(_PAUSE_MS)
            start = clock()
            QTest.keyClick(_focused(), Qt.Key.Key_Return)
            QApplication.sendPostedEvents()
            QApplication.processEvents()
            times.append(clock() - start)
            assert document.job.value(cell) == float(typed)
            _pause(_PAUSE_MS)
        print(
            f"{key}: median {statistics.median(times[-_EDITS:]):.4f} s, worst {max(times[-_EDITS:]):.4f}",
            file=sys.stderr,
        )
    window.files.adopt(None)
    if not saves or any(saves):
        sys.exit("autosave did not run")
    return statistics.quantiles(times, n=20)[-1]
