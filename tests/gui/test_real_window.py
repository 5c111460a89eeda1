"""The program as it is started on a desktop. The offscreen platform of the other tests never loads the xcb plugin."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

import forms
from core.inputs.state import Cell
from core.storage.job_file import load_job, save_example
from installers.virtual_screen import virtual_screen

ROOT = Path(__file__).parents[2]


def eventually(condition):
    end = time.monotonic() + 90
    while not (result := condition()):
        assert time.monotonic() < end
        time.sleep(0.1)
    return result


@pytest.fixture
def display():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("needs Xvfb and xdotool")
    with virtual_screen() as name:
        yield name


def test_it_starts_under_x_takes_typing_and_saves(display, tmp_path):
    path = tmp_path / "stack.fluebook"
    save_example(forms.example("m29"), path)
    first = Cell(forms.find_form("m29").sheets[0].grids[0].fields[0])
    environment = os.environ | {"DISPLAY": display, "QT_QPA_PLATFORM": "xcb"}

    def xdotool(*words):
        return subprocess.run(["xdotool", *words], env=environment, capture_output=True, text=True).stdout.strip()

    with subprocess.Popen([sys.executable, "-m", "fluebook", path], cwd=ROOT, env=environment) as program:
        try:
            window = eventually(lambda: program.poll() or xdotool("search", "--onlyvisible", "--name", "^stack "))
            assert program.poll() is None
            xdotool("windowfocus", "--sync", window)
            xdotool("sleep", "0.5", "type", "Typed under X")
            xdotool("key", "Return", "ctrl+s")
            eventually(lambda: load_job(path, forms.find_form).value(first) == "Typed under X")
            eventually(lambda: "•" not in xdotool("getwindowname", window))
            # With no window manager, nothing gives the focus back after the dialog of a slow save.
            xdotool("sleep", "0.5", "windowfocus", "--sync", window, "sleep", "0.5", "key", "ctrl+q")
            assert program.wait(60) == 0
        finally:
            program.kill()
    assert [each.name for each in tmp_path.iterdir()] == ["stack.fluebook"]


def test_starting_loads_no_heavy_library():
    script = (
        "import sys, fluebook.cli, gui.app; application = gui.app.prepare_application();"
        "window = gui.app.MainWindow(); assert 'numpy' not in sys.modules;"
        "window.files.open_example('m29'); window.show(); window.workspace.panel('Formula').refresh();"
        "heavy = {'matplotlib', 'pandas', 'scipy', 'openpyxl', 'formulas', 'reportlab', 'xlsxwriter'};"
        "print(*heavy & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert done.stdout.strip() == ""
