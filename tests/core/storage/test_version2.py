"""A simulated Method 29 job with what format 2 added. The file is never to be written again."""

import json
from pathlib import Path

import forms
from core.jobs.address import find_cell
from core.jobs.signing import signed_by
from core.storage.job_file import load_job
from core.storage.writing import job_text
from tests.jobs import get


def test_its_notations_its_deviation_and_its_signature_hold():
    job = load_job(Path(__file__).with_name("version2.fluebook"), forms.find_form)
    cells = [find_cell(job, "front.reading", 1, metal) for metal in ("Pb", "Cd", "Ni", "Cr")]
    assert [job.value(cell) for cell in cells] == [0.52, 0.002, 0.375, 0.121]
    assert [job.entry(cell) for cell in cells[:3]] == ["0.52 J", "<0.002", "=0.5-0.125"]
    assert job.state.column(cells[3].field, "run1").spellings == {cells[3].row: "0.1210"}
    assert get(job, "deviations.what", row=1) == "The probe was rinsed twice"
    assert not job.record.changed_outside and signed_by(job) == "Simulated reviewer"


def test_a_job_of_format_1_is_saved_as_format_2():
    job = load_job(Path(__file__).with_name("version1.fluebook"), forms.find_form)
    assert json.loads(job_text(job))["version"] == 2
