"""From entering a value to the repainted sheet, in the real window, with autosave and the review of checks running."""

import statistics
import sys
import time
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from core.jobs.address import find_cell
from gui.app import prepare_application
from gui.main_window import MainWindow

# Each stands on a sheet that shows results of it: a reading in the longest log, a fuel piece, and a filter's weight.
INPUTS = (("water.t3", 100), ("log.scale", 100), ("pieces.weight", 1), ("pressure.barometric_before", None))
_EDITS, _PAUSE_MS = 25, 170


def _pause(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def slow_edit(path: Path) -> float:
    """The time that 95 % of the edits stay within."""
    prepare_application()
    window = MainWindow()
    window.resize(1366, 705)
    window.show()
    window.files.open(path)
    document, saves, times = window.document, list[str](), []
    window.files.autosaved.connect(saves.append)
    for key, row in INPUTS:
        cell = find_cell(document.job, key, len(document.job.runs), row)
        value = document.job.value(cell)
        assert isinstance(value, float)
        document.go_to(cell)
        _pause(1500)
        for number in range(1, _EDITS + 1):
            start = time.perf_counter()
            document.enter(cell, f"{value + number / 1000:.3f}")
            QApplication.sendPostedEvents()
            QApplication.processEvents()
            times.append(time.perf_counter() - start)
            _pause(_PAUSE_MS)
        print(
            f"{key}: median {statistics.median(times[-_EDITS:]):.4f} s, worst {max(times[-_EDITS:]):.4f}",
            file=sys.stderr,
        )
    window.files.adopt(None)
    if not saves or any(saves):
        sys.exit("autosave did not run")
    return statistics.quantiles(times, n=20)[-1]
