from core.jobs.record_summary import record_document, record_lines
from core.storage.job_file import load_job, save_job
from tests.jobs import put
from tests.judged_form import FORM, judged_job


def test_an_entry_cleared_while_it_failed_is_listed_until_it_is_entered_again(tmp_path):
    job = judged_job()
    put(job, "leaks.rate", 0.5, 2, "b")
    put(job, "leaks.rate", None, 2, "b")
    save_job(job, tmp_path / "job.fluebook")
    again = load_job(tmp_path / "job.fluebook", lambda _: FORM)
    (line,) = (line for line in record_lines(again) if "was cleared" in line)
    assert line.startswith("Run 2 · Leak checks · Train B · Leak rate, 0.5 cfm, was cleared on")
    assert "0.02" in record_document(again)["cleared_failures"][0]["failure"]
    put(again, "leaks.rate", 0.005, 2, "b")
    assert again.cleared_failures == []


def test_clearing_a_sound_entry_or_undoing_a_slip_is_not_listed():
    job = judged_job()
    put(job, "leaks.rate", None, 2, "b")
    blank = job.state
    put(job, "leaks.rate", 0.5, 2, "b")
    job.restore(blank, "Undo: Edit Leak rate")
    assert job.cleared_failures == []
