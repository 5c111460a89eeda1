"""Uses an installed Fluebook as an analyst would, by keyboard under Xvfb, with no Python on its PATH.

python -m installers.try_linux OUT [PROGRAM]    OUT is a new folder, for the files and a screenshot of each step
"""

import argparse
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import ImageGrab

from installers import ROOT, WINDOWED_PROGRAM
from installers.trying import expect, try_commands, wait_until
from installers.virtual_screen import virtual_screen

_MOST_PAGES = 20
_WHEEL_DOWN = "5"
_MAIN_WINDOW = "Method 29.*Fluebook$"
# Under X11, copied text lasts only as long as the program that copied it.
_COPY = """
import sys
from PySide6.QtGui import QGuiApplication
application = QGuiApplication([])
application.clipboard().setText(sys.argv[1])
print(flush=True)
application.exec()
"""


class Screen:
    """There is no window manager, so the keyboard is handed to each window by name."""

    def __init__(self, display: str, out: Path) -> None:
        self.display, self._out, self._shots = display, out, 0

    def do(self, *words: str) -> str:
        command = ["env", f"DISPLAY={self.display}", "xdotool", *words]
        return subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()

    def find(self, title: str) -> list[str]:
        return self.do("search", "--onlyvisible", "--name", title).split()

    def turn_to(self, title: str) -> None:
        wait_until(f"a window shows “{title}”", lambda: self.find(title))
        self.do("windowfocus", "--sync", self.find(title)[-1], "sleep", "1")

    def press(self, *keys: str) -> None:
        self.do("key", "--delay", "300", *keys)

    def enter(self, text: str) -> None:
        self.do("type", text)
        self.press("Return")

    def name_file(self, title: str, path: Path) -> None:
        self.turn_to(title)
        self.enter(str(path))

    def shoot(self, name: str) -> None:
        time.sleep(2)
        self._shots += 1
        ImageGrab.grab(xdisplay=self.display).save(self._out / f"{self._shots}-{name}.png")


@contextmanager
def running(*command: str | Path, environment: dict[str, str] | None = None) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


def do_first_job(screen: Screen, job: Path) -> None:
    """As docs/first-job.md tells it."""
    screen.turn_to("^Fluebook$")
    screen.shoot("start")
    screen.press("alt+f", "n", "Return")
    screen.turn_to("^New job")
    fourth_metal = ("Tab",) * 4 + ("space",)
    screen.press("alt+n", *fourth_metal, *fourth_metal)
    screen.press("alt+r", "ctrl+a", "1", "shift+Tab", "space", "shift+Tab", "End")
    screen.shoot("questions")
    screen.press("Return")
    screen.turn_to(_MAIN_WINDOW)
    screen.press("ctrl+Next", "ctrl+Next")
    containers, volumes = ("A", "B", "C", "y", "y"), ("300", "=475+25", "100", "150")
    for text in (*containers, "1", "1", *volumes, *containers, *volumes, "3.25"):
        screen.do("type", text)
        screen.press("F7")
    table = (ROOT / "docs/first-job.md").read_text(encoding="utf-8").partition("```text\n")[2].partition("```")[0]
    on_screen = os.environ | {"DISPLAY": screen.display, "QT_QPA_PLATFORM": "xcb"}
    with running(sys.executable, "-c", _COPY, table, environment=on_screen) as copier:
        expect("the laboratory's table is copied", copier.stdout and copier.stdout.readline())
        screen.press("ctrl+v", "ctrl+s")
        screen.name_file("Save the job", job)
    wait_until("the first job is saved", job.exists)
    screen.turn_to(_MAIN_WINDOW)
    screen.shoot("first-job")
    screen.press("ctrl+w")


def use_window(screen: Screen, window: subprocess.Popen[str], out: Path) -> None:
    def has_loaded(library: str) -> bool:
        return library in Path(f"/proc/{window.pid}/maps").read_text(encoding="utf-8")

    job, book, report = (out / f"window.{suffix}" for suffix in ("fluebook", "xlsx", "pdf"))
    screen.turn_to("^Fluebook$")
    screen.press("alt+f", "x", "Return")
    screen.turn_to(_MAIN_WINDOW)
    screen.enter("Typed in the package")
    screen.press("ctrl+s")
    screen.name_file("Save the job", job)
    wait_until("the edit is saved", lambda: job.exists() and b"Typed in the package" in job.read_bytes())
    screen.turn_to(_MAIN_WINDOW)
    screen.shoot("edited")

    for _ in range(_MOST_PAGES):
        if not has_loaded("/matplotlib/"):
            screen.do("key", "ctrl+Next", "sleep", "2", "mousemove", "1032", "400")
            screen.do("click", "--repeat", "8", "--delay", "100", _WHEEL_DOWN, "sleep", "1")
    wait_until("a page loads the plot's renderer", lambda: has_loaded("_backend_agg"))
    screen.shoot("plot")

    for keys, title, path in (("ctrl+e", "Export the workbook", book), ("ctrl+shift+e", "Export the report", report)):
        screen.press(keys)
        screen.name_file(title, path)
        wait_until(f"{path.name} is exported", path.exists)
        screen.turn_to(_MAIN_WINDOW)
    screen.press("alt+f", "u")
    screen.name_file("Audit a workbook", book)
    for title, name, then in (
        ("Audit of", "audit", ("alt+h", "s")),
        ("^Self-test", "self-test", ("F1",)),
    ):
        screen.turn_to(title)
        screen.shoot(name)
        screen.press("Escape")
        screen.turn_to(_MAIN_WINDOW)
        screen.press(*then)
    records = list(out.glob("home/validation/*.txt"))
    expect("the self-test keeps a record that says PASSED", records and b"PASSED" in records[0].read_bytes())
    screen.turn_to("Fluebook manual")
    screen.shoot("manual")
    screen.turn_to(_MAIN_WINDOW)
    screen.press("ctrl+q")
    wait_until("the window quits cleanly", lambda: window.poll() == 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("out", metavar="OUT", type=Path)
    parser.add_argument("program", metavar="PROGRAM", type=Path, nargs="?", default=Path("/usr/bin/fluebook"))
    arguments = parser.parse_args()
    out, program = arguments.out.resolve(), arguments.program.absolute()
    expect(f"{program} is installed", program.is_file())
    expect(f"{out} is new", not out.exists())
    (nothing := out / "empty").mkdir(parents=True)
    environment = {"PATH": str(nothing), "HOME": str(out), "FLUEBOOK_HOME": str(out / "home"), "LANG": "C.UTF-8"}
    with virtual_screen() as display:
        screen = Screen(display, out)
        windowed = program.resolve().with_name(WINDOWED_PROGRAM)
        with running(windowed, environment=environment | {"DISPLAY": screen.display}) as window:
            try:
                do_first_job(screen, out / "first.fluebook")
                use_window(screen, window, out)
            except SystemExit:
                screen.shoot("failed")
                raise
    expect("no error is logged", not any(log.read_bytes() for log in out.glob("home/logs/*")))
    first = subprocess.run([program, "calc", out / "first.fluebook"], env=environment, capture_output=True, check=False)
    expect("the first job has the manual's totals", b"113.8" in first.stdout and b"<9.758" in first.stdout)
    audit = subprocess.run([program, "verify", out / "window.xlsx"], env=environment, capture_output=True, check=False)
    expect("the window's workbook passes the audit", audit.returncode == 0)
    try_commands(program, out, environment, record=out)


if __name__ == "__main__":
    main()
