import pytest

from core import declare as d
from core.jobs.history import history_lines
from core.jobs.job import Job
from core.jobs.stored_results import moved_notice, moved_results
from core.storage.job_file import load_job, save_job
from tests.jobs import put


def release(factor=2.0, default=1.0):
    class Sample(d.Table):
        mass = d.Input("m", "Mass", "g")
        share = d.Input("s", "Share", default=default)
        half = d.Formula("h", "Half", "g", mass / 2)
        result = d.Formula("E", "Emission", "g", mass * factor * share)
        low = d.Check("Low", result <= 20, cite="§1", consequence="Void.")

    table = Sample("sample", "Sample", per_run=True)
    return d.Form(d.FormInfo("made-up", "Made up", "", 0), [d.Sheet("s", "Sheet", table)], headline=[table.result])


@pytest.fixture
def path(tmp_path):
    job = Job(release())
    put(job, "sample.mass", 10)
    save_job(job, tmp_path / "job.fluebook")
    return tmp_path / "job.fluebook"


def opened(path, **changes):
    return load_job(path, lambda key: release(**changes))


def test_nothing_moves_in_the_same_release_or_by_float_noise(path):
    assert moved_results(opened(path)) == moved_results(opened(path, factor=2 + 1e-13)) == []


@pytest.mark.parametrize("change", [{"factor": 2.2}, {"default": 1.1}])
def test_a_release_that_calculates_otherwise_says_which_results_moved(path, change):
    job = opened(path, **change)
    moved = moved_results(job)
    assert list(map(str, moved)) == [
        "Run 1 · Sample · Emission: was 20 g, is now 22 g",
        "Run 1 · Sample · Low: was pass, is now fail",
    ]
    assert "2 results differ" in moved_notice(job, moved)


def test_a_small_move_gets_the_digits_that_show_it(path):
    assert moved_results(opened(path, factor=1.999999))[0][2:] == ("20 g", "19.99999 g")


def test_an_edit_is_no_move_and_hides_none(path):
    same, other = opened(path), opened(path, factor=1.5)
    for job in (same, other):
        put(job, "sample.mass", 4)
    assert moved_results(same) == []
    assert [each[2:] for each in moved_results(other)] == [("20 g", "15 g")]


def test_an_autosave_does_not_pass_old_results_off_as_those_of_new_inputs(path):
    job = opened(path)
    put(job, "sample.mass", 4)
    save_job(job, path, results=False)
    assert moved_results(opened(path)) == []


def test_saving_moves_the_notice_into_the_history(path):
    save_job(opened(path, factor=1.5), path)
    job = opened(path, factor=1.5)
    assert moved_results(job) == []
    assert history_lines(job)[-1][2:6] == ("Results moved", "Run 1 · Sample · Emission", "20 g", "15 g")
