"""A simulated Method 28A job as the first release saved it. The file is never to be written again."""

from pathlib import Path

import pytest

import forms
from core.jobs.address import find_cell, find_field
from core.jobs.attachments import check_picture
from core.jobs.history import cell_history
from core.jobs.signing import signed_by
from core.jobs.stored_results import moved_results
from core.storage.job_file import load_job
from tests.jobs import get


@pytest.fixture(scope="module")
def job():
    return load_job(Path(__file__).with_name("version1.fluebook"), forms.find_form)


def test_it_gives_the_results_of_its_case_and_none_has_moved(job):
    assert get(job, "determination.low") == pytest.approx(19.693317, rel=1e-5)
    assert get(job, "determination.burn_rate") == pytest.approx(2.7301075, rel=1e-5)
    assert job.record.results.state is job.state and moved_results(job) == []


def test_its_fingerprint_and_signature_still_hold(job):
    assert not job.record.changed_outside and signed_by(job) == "Reviewer B"


def test_its_record_is_whole(job):
    charge = find_cell(job, "fuel.charge")
    assert [(line.who, line.before, line.after) for line in cell_history(job, charge)] == [
        ("Analyst A", "", "Weighed twice; ± 0.05 lb <b>"),
        ("Analyst A", "13.7 lb", "17.3 lb"),
        ("Analyst A", "17.3 lb", "13.7 lb"),
    ]
    assert job.state.uncertainties[charge.field].absolute == 0.05
    room = job.state.column(find_field(job, "log.room"), "run1")
    origin, row = room.origin(2)
    assert (room.get(2), room.unit, origin.file, row) == (21.5, "°C", "simulated-room.csv", 23)
    (drawing,) = job.state.attachments
    check_picture(drawing.content)
    assert drawing.caption == "The hood"
