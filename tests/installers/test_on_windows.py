"""What Windows does differently, imitated here."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from core import files
from core.errors import FluebookError
from fluebook import cli
from gui.widgets.file_dialogs import safe_name
from installers import ROOT


class AsWindows:
    """Stands for `sys` in one module, so that the libraries still see the real platform."""

    platform = "win32"

    def __getattr__(self, name):
        return getattr(sys, name)


@pytest.fixture
def job(tmp_path):
    path = str(tmp_path / "job.fluebook")
    assert cli.main(["example", "m29", path]) == 0
    return path


def save_while_held(monkeypatch, path, refusals):
    rename, answers = Path.replace, iter([False] * refusals + [True])

    def held(scratch, target):
        if not next(answers):
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        return rename(scratch, target)

    path.write_bytes(b"old")
    monkeypatch.setattr(files, "sys", AsWindows())
    monkeypatch.setattr(Path, "replace", held)
    with files.replacing(path) as scratch:
        scratch.write_bytes(b"new")


def test_a_save_outlasts_a_virus_scanner(monkeypatch, tmp_path):
    save_while_held(monkeypatch, tmp_path / "job", refusals=2)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]


def test_a_file_that_stays_open_is_left_whole(monkeypatch, tmp_path):
    with pytest.raises(FluebookError, match="open in another program"):
        save_while_held(monkeypatch, tmp_path / "book", refusals=1000)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_redirected_output_is_utf8(monkeypatch, job):
    monkeypatch.setattr(cli, "sys", AsWindows())
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := io.BytesIO(), encoding="cp1252"))
    assert cli.main(["calc", job]) == 0
    assert "µg" in written.getvalue().decode("utf-8")


def test_a_reader_that_has_gone_is_no_error(monkeypatch, job, tmp_path):
    class ClosedPipe(io.FileIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(cli, "sys", AsWindows())
    with ClosedPipe(tmp_path / "pipe", "w") as pipe:
        monkeypatch.setattr(sys, "stdout", pipe)
        assert cli.main(["calc", job]) == 0


def test_the_windowed_program_has_no_streams(monkeypatch, job):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert (cli.main(["calc", job]), cli.main(["calc", job + ".absent"])) == (0, 2)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("AUX", "AUX_"),
        ("com1.2", "com1_.2"),
        ("Aux boiler", "Aux boiler"),
        ('Unit 2: "A/B"?.', "Unit 2 A B"),
        ("x" * 119 + ". more", "x" * 119),
    ],
)
def test_an_offered_name_is_one_that_windows_allows(text, name):
    assert safe_name(text) == name


def test_no_file_is_opened_in_the_local_code_page(tmp_path):
    script = """
import warnings
warnings.filterwarnings("error", category=EncodingWarning, module=r"(core|forms|gui|fluebook)\\b")
from fluebook.cli import main
for words in ("example ps1 Δµ.fluebook", "export Δµ.fluebook Δµ.xlsx", "export Δµ.xlsx Δµ.pdf"):
    assert main(words.split()) == 0
import gui.app
application, window = gui.app.prepare_application(), gui.app.MainWindow()
window.files.open_example("ps1")
window.open_manual()
"""
    command = [sys.executable, "-X", "warn_default_encoding", "-c", script]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(ROOT)}, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert {path.name for path in tmp_path.iterdir()} == {"Δµ.fluebook", "Δµ.xlsx", "Δµ.pdf"}
