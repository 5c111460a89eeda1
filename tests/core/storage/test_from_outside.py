"""The record as the command line and the Python interface give it."""

import json
import re
from pathlib import Path

import pytest

import fluebook
import forms
from core.storage.job_file import save_job
from fluebook.cli import main
from tests import sample_form


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(forms, "find_form", sample_form.find_form)
    save_job(sample_form.filled_job(), tmp_path / "job.fluebook")
    return tmp_path / "job.fluebook"


def calc(capsys, path, *flags):
    assert main(["calc", str(path), *flags]) == 0
    return capsys.readouterr().out


def rewrite(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def test_moved_results_are_reported(path, capsys):
    assert "differ" not in calc(capsys, path) and json.loads(calc(capsys, path, "--json"))["moved"] == []
    rewrite(path, '"gas.volume": 16.0', '"gas.volume": 15.5')
    moved = "Run 1 · Gas · Gas volume: was 15.5 ft³, is now 16 ft³"
    assert "1 result differs" in calc(capsys, path) and moved in calc(capsys, path)
    assert [each["key"] for each in json.loads(calc(capsys, path, "--json"))["moved"]] == ["gas.volume"]
    assert fluebook.open(path).moved_results() == [moved]


def test_inputs_changed_in_an_editor_are_reported(path, capsys):
    rewrite(path, '"value": 300.0', '"value": 30.0')
    assert "changed outside Fluebook" in calc(capsys, path)


def test_a_signed_job_is_edited_only_with_a_reason(path, capsys):
    job = fluebook.open(path)
    job.sign_off("Reviewer B")
    job.save(path)
    assert "Signed off by Reviewer B" in calc(capsys, path) and job.fingerprint in calc(capsys, path)
    with pytest.raises(fluebook.FluebookError, match="needs a reason"):
        job.set("status.volume", 250, run=1)
    assert job.signed_by == "Reviewer B"
    with job.editing("Misread"):
        job.set("status.volume", 250, run=1)
        job.set_note("status.volume", "From the flask", run=1)
    assert job.signed_by is None and job.note("status.volume", run=1) == "From the flask"
    assert [(line["after"], line["reason"]) for line in job.history()[-3:]] == [
        ("250 ml", "Misread"),
        ("From the flask", "Misread"),
        ("withdrawn", "Misread"),
    ]


def test_uncertainty_is_given_on_request(path, capsys):
    job = fluebook.open(path)
    job.set_uncertainty("log.meter", percent=2)
    assert [each["uncertainty"] for each in job.uncertainty("gas.volume")] == pytest.approx([0.02 * 16, 0.02 * 17])
    job.save(path)
    assert json.loads(calc(capsys, path, "--json", "--uncertainty"))["uncertainty"] == job.uncertainty()
    assert "Log · Meter reading (± 2 %)" in calc(capsys, path, "--uncertainty")


def test_the_job_in_the_manual_opens(tmp_path):
    page = (Path(__file__).parents[3] / "docs" / "job-format.md").read_text("utf-8")
    (tmp_path / "job.fluebook").write_text(re.search("```json(.*?)```", page, re.DOTALL)[1], "utf-8")
    assert fluebook.open(tmp_path / "job.fluebook").get("titrant.typed") == 0.01003
