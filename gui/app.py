"""Starting the window."""

import os
import signal
import sys
import threading
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from core.errors import FluebookError
from core.version import VERSION
from gui import settings
from gui.appearance import icons, theme
from gui.crashes import CrashGuard
from gui.main_window import MainWindow

_DISPLAYS = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")


def prepare_application() -> QApplication:
    application = QApplication.instance() or QApplication(sys.argv[:1])
    assert isinstance(application, QApplication)
    application.setApplicationName("Fluebook")
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("fluebook")
    application.setStyle("Fusion")
    application.setWindowIcon(icons.application_icon())
    theme.choose_font(application)
    theme.apply_theme(application, settings.setting("appearance"))
    # Python's usual turn of 5 ms would make every repaint wait for an autosave or an export, many times over.
    # Windows counts whole milliseconds, and would take less for no wait at all.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0005)
    return application


def run(path: Path | None) -> int:
    if sys.platform.startswith("linux") and not any(map(os.environ.get, _DISPLAYS)):
        raise FluebookError("the window needs a display; `fluebook --help` lists the commands that need none")
    application = prepare_application()
    # Qt's loop would swallow Ctrl+C in a terminal. Unsaved work is in its recovery copy.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = MainWindow()
    CrashGuard(window).install()
    window.show_as_last_time()
    if path is not None:
        QTimer.singleShot(0, window, lambda: window.open_file(path))
    else:
        # The calculations load while the analyst chooses a job.
        QTimer.singleShot(200, window, threading.Thread(target=import_module, args=["core.documents"]).start)
    return application.exec()
