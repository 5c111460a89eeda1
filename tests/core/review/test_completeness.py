import pytest

from core.jobs.address import find_cell
from core.jobs.attachments import describe_attachment
from core.review.completeness import completeness, runs_left_out
from tests.core.report.reading import pipe_job
from tests.jobs import outcome, put, put_column


@pytest.fixture
def job(tmp_path):
    return pipe_job(tmp_path)


def lacking(job):
    return {status.item.key: status.lacks for status in completeness(job.calculation).missing_items}


def test_failed_check_makes_no_draft(job):
    assert outcome(job, "flow.slow", 2) == "fail"
    state = completeness(job.calculation)
    assert (state.is_draft, state.summary, state.reasons) == (False, "", [])


def test_optional_text_that_an_item_names_is_required(job):
    put(job, "pipe.story", "  ")
    (status,) = completeness(job.calculation).missing_items
    assert (status.lacks, status.cell) == ("waits for Pipe · How it was measured", find_cell(job, "pipe.story"))


def test_drawing_must_be_tied_to_its_item(job):
    describe_attachment(job, job.state.attachments[0], "Something else", "")
    assert lacking(job) == {"drawing": "no drawing is attached"}


def test_item_names_the_input_that_its_results_wait_for(job):
    put(job, "pipe.diameter", None)
    assert lacking(job) == {"worked": "waits for Pipe · Diameter"}
    assert completeness(job.calculation).summary == "1 missing input, 1 missing report item"


def test_run_that_is_left_out_may_be_unfinished_but_needs_its_reason(job):
    put_column(job, "log.speed", [None] * 3, 2)
    assert set(lacking(job)) == {"plot", "worked"}
    put(job, "run.included", False, 2)
    assert completeness(job.calculation).reasons == ["Run 2 · Run: Why it is left out is missing"]
    put(job, "run.reason", "Power cut", 2)
    assert not completeness(job.calculation).is_draft
    assert runs_left_out(job.calculation) == {"run2": "Power cut"}


def test_typo_in_a_run_that_is_left_out_still_makes_a_draft(job):
    put(job, "run.included", False, 2)
    put(job, "run.reason", "Power cut", 2)
    put(job, "log.speed", "1o", 2, 1)
    assert completeness(job.calculation).summary == "1 invalid input"
