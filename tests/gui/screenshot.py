"""Pictures of an example's sheets: python -m tests.gui.screenshot KEY FOLDER [SHEET ...] [--dark] [--blank] [--tall]"""

import argparse
import os
import tempfile
from pathlib import Path


def settle(window):
    from PySide6.QtTest import QTest

    QTest.qWait(80)
    while window.has_job and not window.workspace.review.is_current:
        QTest.qWait(10)
    for plot in getattr(window.workspace.page, "plots", ()) if window.has_job else ():
        plot.draw()
    QTest.qWait(80)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("key")
    parser.add_argument("folder", type=Path)
    parser.add_argument("sheets", nargs="*", help="page keys; all if none is given")
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--blank", action="store_true", help="a new job instead of the example")
    parser.add_argument("--tall", action="store_true", help="the whole sheet alone instead of the window")
    arguments = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ["FLUEBOOK_HOME"] = home
        from gui.app import prepare_application
        from gui.main_window import MainWindow

        prepare_application()
        window = MainWindow()
        window.set_appearance("dark" if arguments.dark else "light")
        window.resize(1366, 705)  # what a 1366 × 768 screen leaves
        window.show()
        (window.files.new if arguments.blank else window.files.open_example)(arguments.key)
        arguments.folder.mkdir(parents=True, exist_ok=True)
        for number, page in enumerate(list(window.workspace.navigator.items_of_pages)):
            if page in (arguments.sheets or [page]):
                window.workspace.open_page(page)
                settle(window)
                shown = window.workspace.page
                path = arguments.folder / f"{arguments.key}-{number:02}-{page.replace(' ', '-')}.png"
                (shown.widget() if arguments.tall and hasattr(shown, "widget") else window).grab().save(str(path))
                print(path)
        window.close()


if __name__ == "__main__":
    main()
