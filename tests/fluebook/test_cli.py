import json
import os
import subprocess
import sys

import pytest

import fluebook
from fluebook.cli import main


@pytest.fixture
def example(tmp_path):
    path = tmp_path / "job.fluebook"
    assert main(["example", "m29", str(path)]) == 0
    return path


def changed(path, key, value, run=1, row=None):
    job = fluebook.open(path)
    job.set(key, value, run, row)
    job.save(path)
    return str(path)


def test_calc_prints_verdicts_and_warnings(example, capsys):
    assert main(["calc", str(example), "--strict"]) == 0
    printed = capsys.readouterr().out
    assert "Meets 0.00056 lb/MMBtu" in printed and "Run 2 · Leak checks" in printed


def test_calc_gives_unrounded_json(example, capsys):
    main(["calc", str(example), "--json"])
    results = json.loads(capsys.readouterr().out)
    assert results["runs"]["Run 1"]["volume.dry_standard"]["value"] == pytest.approx(92.734749, rel=1e-7)


def test_strict_makes_a_failed_check_an_exit_status(example):
    path = changed(example, "times.digestion", 2)
    assert (main(["calc", path]), main(["calc", path, "--strict"])) == (0, 1)


def test_an_impossible_input_names_file_place_and_cause(example, capsys):
    assert main(["calc", changed(example, "field.o2", 21, run=2)]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert all(part in line for part in ("job.fluebook", "Run 2", "Oxygen", "at most 20.9"))


@pytest.mark.parametrize(
    "words",
    [
        ["calc", "{}.absent"],
        ["calc", "{folder}"],
        ["example", "m99", "{}.new"],
        ["example", "m29", "{}"],
        ["export", "{}", "{}.docx"],
        ["export", "{}", "{}/below/book.xlsx"],
    ],
)
def test_what_cannot_be_used_gets_one_line_and_changes_nothing(example, capsys, words):
    before = example.read_bytes()
    assert main([word.format(example, folder=example.parent) for word in words]) == 2
    assert len(capsys.readouterr().err.splitlines()) == 1
    assert example.read_bytes() == before


def test_calc_loads_no_heavy_library_and_suits_a_console_without_greek(example):
    script = (
        "import sys; from fluebook.cli import main; main(sys.argv[1:]);"
        "print({'PySide6', 'matplotlib', 'pandas', 'scipy', 'openpyxl', 'formulas', 'reportlab'} & set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "calc", example],
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
        check=True,
    )
    assert b"Method 29" in done.stdout
    assert done.stdout.splitlines()[-1] == b"set()"


@pytest.mark.parametrize("on_a_terminal", [True, False])
def test_progress_shows_only_on_a_terminal(tmp_path, capsys, monkeypatch, on_a_terminal):
    monkeypatch.setattr("fluebook.terminal._QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: on_a_terminal)
    main(["example", "m5f", str(tmp_path / "job.fluebook")])
    assert main(["export", str(tmp_path / "job.fluebook"), str(tmp_path / "book.xlsx")]) == 0
    assert ("0% Fitting the formulas" in capsys.readouterr().err) == on_a_terminal
