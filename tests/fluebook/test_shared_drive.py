"""Several programs, one job file."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import fluebook
from core.storage import job_file
from core.storage.job_file import load_job, save_job
from fluebook.cli import main
from tests import sample_form

ROOT = Path(__file__).parents[2]
NAME, NORMALITY = "lab.name", "titrant.typed"


@pytest.fixture
def path(tmp_path):
    fluebook.new("m5f").save(tmp_path / "job.fluebook")
    return tmp_path / "job.fluebook"


def test_the_second_save_is_refused_and_can_be_merged(path):
    first, second = fluebook.open(path), fluebook.open(path)
    first.set(NAME, "First")
    first.save(path)
    saved = path.read_bytes()
    second.set(NORMALITY, 0.0101)
    with pytest.raises(fluebook.FileChanged, match="has been changed since it was opened"):
        second.save(path.parent / ".." / path.parent.name / path.name)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (saved, [path])
    second.save(path, if_changed="merge")
    second.save(path)
    assert [(job.get(NAME), job.get(NORMALITY)) for job in (second, fluebook.open(path))] == [("First", 0.0101)] * 2


def test_a_change_of_the_same_size_and_time_is_noticed(path):
    job, before = fluebook.open(path), path.stat()
    path.write_bytes(path.read_bytes().replace(b"Run 1", b"Run A"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    with pytest.raises(fluebook.FileChanged):
        job.save(path)


def test_a_merge_decides_neither_a_clash_nor_a_sign_off(path):
    first, second, third = (fluebook.open(path) for _ in range(3))
    first.set(NAME, "First")
    first.sign_off("Simulated reviewer")
    first.save(path)
    second.set(NAME, "Second")
    third.set(NORMALITY, 0.0101)
    for job, said in ((second, "“Second” here and “First” in the file"), (third, "sign-off by Simulated reviewer")):
        with pytest.raises(fluebook.FileChanged, match=said):
            job.save(path, if_changed="merge")
    assert (fluebook.open(path).signed_by, second.get(NAME), third.get(NAME)) == ("Simulated reviewer", "Second", None)
    second.save(path, if_changed="replace")
    assert fluebook.open(path).get(NAME) == "Second"


def test_a_job_may_be_saved_twice_over_another_and_where_its_file_has_gone(path, tmp_path):
    for _ in range(2):
        fluebook.example("m5f").save(path)
    fluebook.new("m5f").save(tmp_path / "other.fluebook")
    other = fluebook.open(tmp_path / "other.fluebook")
    for name in ("One", "Two"):
        other.set(NAME, name)
        other.save(path)
    path.unlink()
    other.save(path)
    assert fluebook.open(path).get(NAME) == "Two"


def test_an_import_does_not_overwrite_a_save_made_while_it_ran(tmp_path, monkeypatch, capsys):
    path, data, record_to_save = tmp_path / "job.fluebook", tmp_path / "log.csv", job_file.record_to_save
    save_job(sample_form.filled_job(), path)
    data.write_text("minute,Temperature (°F)\n0,60\n10,61\n", encoding="utf-8")
    theirs = path.read_bytes().replace(b"Simulated site", b"Another site")
    monkeypatch.setattr("forms.find_form", sample_form.find_form)
    monkeypatch.setattr(job_file, "record_to_save", lambda job: path.write_bytes(theirs) and record_to_save(job))
    assert main(["import", str(path), str(data), "--run", "1"]) == 2
    assert "has been changed since it was opened" in capsys.readouterr().err
    assert path.read_bytes() == theirs


EDITOR = """
import random, sys
from pathlib import Path
from core.storage.job_file import load_job, save_merged
from tests.sample_form import find_form, log

path, number = Path(sys.argv[1]), int(sys.argv[2])
chance, job = random.Random(number), load_job(path, find_form)
print(flush=True)
input()
for row in chance.sample(range(number, 60, 2), 30):
    job.set_column(log.temperature, "run1", [1000.0 + row], start=row)
    save_merged(job, path, find_form)
    if chance.random() < 0.2:
        job = load_job(path, find_form)
"""


def test_two_processes_that_edit_one_job_lose_no_edit(tmp_path):
    save_job(sample_form.filled_job(), path := tmp_path / "job.fluebook")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    editors = [subprocess.Popen([sys.executable, "-c", EDITOR, path, n], cwd=ROOT, **pipes) for n in "01"]
    for editor in editors:
        editor.stdout.readline()
    for editor in editors:
        editor.stdin.write(b"\n")
        editor.stdin.flush()
    for editor in editors:
        editor.communicate(timeout=120)
    assert [editor.returncode for editor in editors] == [0, 0]
    job = load_job(path, sample_form.find_form)
    assert job.state.column(sample_form.log.temperature, "run1").as_list() == [1000 + row for row in range(60)]
    told = [edit.after for event in job.record.history for edit in event.edits if len(edit.after) == len("1000 °F")]
    assert sorted(each for each in told if each.endswith("°F")) == [f"{1000 + row} °F" for row in range(60)]
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_output_to_a_full_disk_is_one_line(path):
    with Path("/dev/full").open("w", encoding="utf-8") as full:
        command = [sys.executable, "-m", "fluebook", "calc", path]
        done = subprocess.run(command, cwd=ROOT, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "fluebook: the output cannot be written: no space left on the disk\n")
