import pytest

from core.errors import Cancelled, FluebookError
from core.inputs.state import Cell
from core.jobs.fingerprint import fingerprint
from core.jobs.history import history_lines
from core.jobs.signing import is_signed, sign_off, signature_text
from core.record.events import ReasonNeeded
from core.storage.job_file import job_from_bytes
from core.storage.writing import job_text
from tests.jobs import get, put
from tests.sample_form import LOG, filled_job, find_form, log, setup, status

INPUT_EDITS = {
    "last digit": lambda job: put(job, "status.volume", 300.00000000000006),
    "non-detect": lambda job: put(job, "metals.reading", 0.001, row="Cd"),
    "text": lambda job: put(job, "setup.site", "Elsewhere"),
    "option": lambda job: put(job, "setup.non_detects", "half"),
    "unit": lambda job: job.set_unit(log.meter, "run1", "L"),
    "rows": lambda job: job.splice_rows(LOG, "run1", 0, insert=1),
    "run": lambda job: job.add_run(),
    "name": lambda job: job.rename_run("run1", "Cold"),
}
OTHER_EDITS = {
    "note": lambda job: job.set_note(Cell(setup.site), "A note"),
    "uncertainty": lambda job: job.set_uncertainty(status.volume, 1),
    "constant": lambda job: job.set_checked(setup.factor, True),
}
EDITS = INPUT_EDITS | OTHER_EDITS


@pytest.fixture
def job():
    job = filled_job()
    sign_off(job, " Reviewer  B ", "All in order")
    return job


def test_a_sign_off_is_recorded_with_the_fingerprint(job):
    assert signature_text(job).startswith("Signed off by Reviewer B on 2")
    assert history_lines(job)[-1][5:] == (f"Reviewer B, for inputs {fingerprint(job)}", "All in order")
    with pytest.raises(FluebookError, match="needs the reviewer's name"):
        sign_off(job, " ")


@pytest.mark.parametrize("edit", EDITS.values(), ids=EDITS)
def test_an_edit_needs_a_reason_and_withdraws_the_signature(job, edit):
    state = job.state
    with pytest.raises(ReasonNeeded):
        edit(job)
    with pytest.raises(ReasonNeeded), job.editing("Edit", "  "):
        edit(job)
    assert job.state is state and is_signed(job)
    with job.editing("Edit", "Misread"):
        edit(job)
    assert signature_text(job) == "Not signed off"
    assert history_lines(job)[-1][3:] == ("Signature", "Reviewer B", "withdrawn", "Misread")


def test_the_reason_is_asked_once_and_no_answer_cancels(job):
    answers = [None, "Misread"]
    job.ask_reason = lambda label: answers.pop(0)
    with pytest.raises(Cancelled):
        put(job, "status.volume", 1)
    assert is_signed(job) and get(job, "status.volume") == 300
    with job.editing("Paste"):
        put(job, "status.volume", 1)
        put(job, "status.volume", 2, run=2)
    put(job, "status.volume", 3)
    assert [event.reason for event in job.record.history[-2:]] == ["Misread", ""]


def test_undo_does_not_bring_the_signature_back(job):
    signed = job.state
    with job.editing("Edit", "Misread"):
        put(job, "status.volume", 1)
    job.restore(signed, "Undo")
    assert not is_signed(job)


def test_a_signature_is_withdrawn_only_with_a_reason(job):
    with pytest.raises(ReasonNeeded):
        job.withdraw_signature("")
    job.withdraw_signature("Signed too early")
    assert job.record.signature is None and history_lines(job)[-1].reason == "Signed too early"


def test_a_number_changed_in_a_text_editor_is_noticed_and_voids_the_signature(job):
    again = job_from_bytes(job_text(job).replace('"value": 300.0', '"value": 30.0', 1).encode(), find_form)
    assert again.record.changed_outside and not is_signed(again)
    assert "no longer valid" in signature_text(again)
    later = job_from_bytes(job_text(again).encode(), find_form)
    assert not later.record.changed_outside and not is_signed(later)
    assert [line.action for line in history_lines(later)].count("Found changed outside Fluebook") == 1


def test_a_note_changed_in_a_text_editor_voids_the_signature():
    job = filled_job()
    job.set_note(Cell(setup.site), "Rained")
    sign_off(job, "Reviewer B")
    assert not is_signed(job_from_bytes(job_text(job).replace("Rained", "Dry").encode(), find_form))


@pytest.mark.parametrize("name", EDITS)
def test_the_fingerprint_follows_the_inputs_and_nothing_else(name):
    job = filled_job()
    EDITS[name](job)
    assert (fingerprint(job) != fingerprint(filled_job())) == (name in INPUT_EDITS)


def test_a_typo_that_a_change_of_unit_mends_keeps_the_fingerprint_on_reopening():
    job = filled_job()
    put(job, "log.temperature", "25 °C", row=2)
    job.set_unit(log.temperature, "run1", "°C")
    assert not job_from_bytes(job_text(job).encode(), find_form).record.changed_outside
