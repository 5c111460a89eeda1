from pathlib import Path

import numpy as np
import pytest

import forms
from core.errors import FluebookError
from core.inputs.state import Cell
from core.jobs.job import Job
from core.jobs.supplies import Giver, giving_runs, offered, take, takers
from core.jobs.templates import job_like, setup_of
from core.model.fields import Date, Input, Reading
from core.review.conclusions import verdict_lines
from core.storage.template_file import job_from_template, save_template

KEYS = [info.key for info in forms.available()]


@pytest.mark.parametrize("key", KEYS)
def test_a_template_keeps_the_set_up_and_can_give_no_result(key, tmp_path):
    example = forms.example(key)
    save_template(example, tmp_path / "t")
    job = job_from_template(tmp_path / "t", forms.find_form)
    kept = {field for (field, _), column in job.state.entries.items() if len(column)}
    assert kept == {field for (field, _), column in example.state.entries.items() if len(column)} & setup_of(job.form)
    assert not [field for field in kept if isinstance(field, Reading) or (isinstance(field, Date) and field.per_run)]
    assert not [line for line in verdict_lines(job.calculation) if line.key in ("meets", "fails")]
    if "lab.name" in job.form.fields:
        assert job.form.fields["lab.name"] in kept


def test_a_template_of_the_first_version_opens():
    job = job_from_template(Path(__file__).with_name("version1.fluebook-template"), forms.find_form)
    assert job.value(Cell(job.form.fields["lab.name"])) == "Example Laboratory (simulated data)"
    assert not job_like(job).record.history


@pytest.mark.parametrize("key", KEYS)
def test_every_supply_fills_its_inputs_with_the_givers_values(key):
    for supply in forms.find_form(key).workflow.supplies:
        job, giver = Job(forms.find_form(key)), Giver(forms.example(supply.method), "giver.fluebook", "0" * 64)
        taker, run = takers(job, supply)[-1], giving_runs(giver.job, supply)[0]
        take(job, supply, giver, {taker: run})
        for entry, source in offered(giver.job, supply, run).items():
            cell = Cell(
                entry,
                taker.run if entry.per_run else None,
                taker.row * np.ndim(job.calculation.values(entry, taker.run)),
            )
            assert not job.calculation.input_column(entry, cell.run).problems
            if isinstance(entry, Input) and (value := giver.job.value(source)) is not None:
                assert (entry.unit, job.value(cell)) == (source.field.unit, pytest.approx(value, rel=1e-11))
                assert job.state.column(entry, cell.run).origin(cell.row)[0].file == giver.description
        empty = Giver(Job(giver.job.form), "empty.fluebook", "0" * 64)
        with pytest.raises(FluebookError, match="no such results"):
            take(job, supply, empty, {taker: giving_runs(empty.job, supply)[0]})
