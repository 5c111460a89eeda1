from core.jobs.record_summary import record_document, record_lines
from core.storage.job_file import load_job, save_job
from tests.jobs import put
from tests.judged_form import FORM, judged_job


def told(job):
    return [line.partition(". ")[2] for line in record_lines(job) if "was deleted on" in line]


def test_a_run_that_gave_results_is_listed_with_them_until_undo_brings_it_back(tmp_path):
    job = judged_job((3, 4, 11))
    before = job.state
    job.remove_run("run3")
    save_job(job, tmp_path / "job.fluebook")
    again = load_job(tmp_path / "job.fluebook", lambda _: FORM)
    assert told(job) == told(again) == ["It gave: Emission rate 11 g/hr"]
    assert record_document(again)["deleted_runs"][0]["name"] == "Run 3"
    job.restore(before, "Undo")
    assert told(job) == []


def test_emptying_it_first_does_not_hide_it():
    job = judged_job((3, 4, 11))
    put(job, "sampling.rate", None, 3)
    job.remove_run("run3")
    assert told(job) == ["Measurements had been entered in it"]


def test_an_empty_run_and_an_untouched_copy_are_not_listed():
    job = judged_job()
    job.remove_run(job.add_run().id)
    job.remove_run(job.copy_run("run1").id)
    assert told(job) == []
    copy = job.copy_run("run1")
    put(job, "sampling.rate", 12, copy.name)
    job.remove_run(copy.id)
    assert told(job) == ["It gave: Emission rate 12 g/hr"]
