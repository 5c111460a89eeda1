"""What must hold for every method."""

import pytest

import forms
from core.calc import trace
from core.formulas import written
from core.inputs.state import Cell
from core.jobs.job import Job
from core.review.findings import Severity, findings
from core.storage.job_file import load_job, save_job
from core.storage.writing import job_text
from core.views import display

KEYS = [info.key for info in forms.available()]


@pytest.mark.parametrize("key", KEYS)
def test_validation_cases_agree(key):
    cases = forms.validation_cases(key)
    assert cases
    for case in cases:
        comparisons = case.compare(case.job(forms.find_form(key), lambda: forms.example(key)))
        assert comparisons
        assert [c for c in comparisons if not c.agrees] == [], f"{case.title} ({case.source})"


@pytest.mark.parametrize("key", KEYS)
def test_example_is_complete_and_has_no_errors(key):
    faults = (Severity.INVALID, Severity.ERROR, Severity.MISSING)
    assert [str(f) for f in findings(forms.example(key).calculation) if f.severity in faults] == []


@pytest.mark.parametrize("key", KEYS)
def test_empty_job_only_asks_for_inputs(key):
    job = Job(forms.find_form(key))
    assert {f.severity for f in findings(job.calculation)} <= {Severity.MISSING, Severity.WARNING}
    for field in job.form.headline:
        for run in job.calculation.runs_of(field):
            assert not isinstance(job.value(Cell(field, run)), float), field


@pytest.mark.parametrize("key", KEYS)
def test_example_survives_saving(key, tmp_path):
    job = forms.example(key)
    save_job(job, tmp_path / "job.fluebook")
    again = load_job(tmp_path / "job.fluebook", forms.find_form)
    assert job_text(again) == job_text(job)


@pytest.mark.parametrize("filled", [True, False])
@pytest.mark.parametrize("key", KEYS)
def test_every_cell_has_a_value_or_says_why_not(key, filled):
    job = forms.example(key) if filled else Job(forms.find_form(key))
    calculation = job.calculation
    for field, run in calculation.slots():
        length = calculation.row_count(field.rows, run)
        if length and run in (None, job.runs[0].id):
            cell = Cell(field, run, length - 1)
            written.explain(calculation, cell)
            assert display.cell_text(calculation, cell) or trace.why_empty(calculation, cell), cell
