import numpy as np
import pytest

from core.errors import FluebookError
from core.inputs.entries import Origin
from core.jobs.address import find_cell
from core.jobs.history import cell_history
from core.jobs.merging import merge
from core.jobs.signing import sign_off, signed_by
from core.storage.job_file import job_from_bytes
from core.storage.writing import job_text
from tests.jobs import get, put, put_column
from tests.sample_form import LOG, filled_job, find_form, log, status


def reopened(job):
    return job_from_bytes(job_text(job).encode(), find_form)


def merged(my_edit, their_edit, take_theirs=False, base=None):
    """The merged job as its file gives it back, and its clashes."""
    base = reopened(base or filled_job())
    mine, theirs = base.copy(), base.copy()
    mine.user, theirs.user = "me", "colleague"
    my_edit(mine)
    their_edit(theirs)
    found = merge(base, mine, reopened(theirs))
    if take_theirs:
        found = merge(base, mine, reopened(theirs), {clash.key for clash in found.clashes})
    return reopened(found.job), [clash[1:] for clash in found.clashes]


def temperatures(job):
    return job.state.column(log.temperature, "run1").as_list()


def heat(row, value):
    return lambda job: put(job, "log.temperature", value, row=row)


def splice(start, **how):
    return lambda job: job.splice_rows(LOG, "run1", start, **how)


def test_edits_of_one_column_are_both_kept_with_their_notes_files_and_authors():
    def theirs(job):
        job.set_column(log.temperature, "run1", [71.0], origin=Origin("logger.csv", "ab", np.array([5])))
        job.set_note(find_cell(job, "log.temperature", 1, 3), "Door open")

    job, clashes = merged(heat(3, None), theirs)
    column = job.state.column(log.temperature, "run1")
    assert (temperatures(job), column.notes, column.origin(0)[1]) == ([71, 80, None, 90], {2: "Door open"}, 5)
    assert [cell_history(job, find_cell(job, "log.temperature", 1, row))[0].who for row in (1, 3)] == [
        "colleague",
        "me",
    ]
    assert not clashes


def test_the_same_edit_by_both_is_no_clash():
    assert merged(heat(2, 81), heat(2, 81))[1] == []


@pytest.mark.parametrize(("take_theirs", "kept", "dropped"), [(False, 81, 82), (True, 82, 81)])
def test_a_clash_goes_as_chosen_and_the_history_keeps_the_other_value(take_theirs, kept, dropped):
    job, clashes = merged(heat(2, 81), heat(2, 82), take_theirs)
    assert clashes == [("Run 1 · Log · row 2 · Temperature", "81 °F", "82 °F", "colleague")]
    last = cell_history(job, find_cell(job, "log.temperature", 1, 2))[0]
    assert (temperatures(job)[1], last.before, last.after) == (kept, f"{dropped} °F", f"{kept} °F")


def test_a_number_never_takes_on_the_unit_that_the_other_chose():
    job, clashes = merged(heat(2, 81), lambda job: job.set_unit(log.temperature, "run1", "°C"))
    assert (len(clashes), job.state.unit(log.temperature, "run1"), temperatures(job)[1]) == (1, "°F", 81)


def test_two_imports_of_a_long_column_are_one_clash():
    edits = [lambda job, value=value: put_column(job, "log.temperature", [value] * 500) for value in (1.0, 2.0)]
    job, clashes = merged(*edits, take_theirs=True)
    assert (len(clashes), temperatures(job)) == (1, [2] * 500)


@pytest.mark.parametrize("order", [1, -1])
def test_an_edit_stays_with_its_reading_when_the_other_moves_rows(order):
    def edit(job):
        heat(3, 86)(job)
        put(job, "status.start", 3)

    job, clashes = merged(*[edit, splice(0, remove=1)][::order])
    assert (temperatures(job), get(job, "status.start"), clashes) == ([80, 86, 90], 2, [])


@pytest.mark.parametrize(("take_theirs", "left"), [(False, [70, 80, 86, 90]), (True, [70, 80, 90])])
def test_deleting_a_row_that_the_other_edited_is_a_clash(take_theirs, left):
    job, clashes = merged(heat(3, 86), splice(2, remove=1), take_theirs)
    assert (temperatures(job), len(clashes)) == (left, 1)


def test_a_third_person_is_not_misled_by_a_deletion_that_a_merge_gave_up():
    base = reopened(filled_job())
    second, _ = merged(heat(1, 71), splice(0, remove=1), base=base)
    third = base.copy()
    heat(3, 86)(third)
    assert temperatures(merge(base, third, second).job) == [71, 80, 86, 90]


def add_run(name, key, value):
    return lambda job: (job.add_run(name), put(job, key, value, name))


def test_runs_that_both_added_are_one_only_if_they_have_one_name():
    job, clashes = merged(add_run("Mine", "status.volume", 1), add_run("Theirs", "status.volume", 2))
    assert ([get(job, "status.volume", run) for run in ("Mine", "Theirs")], clashes) == ([1, 2], [])
    assert [line.who for line in cell_history(job, find_cell(job, "status.volume", "Theirs"))] == ["colleague"]
    job, clashes = merged(add_run("Run 3", "status.volume", 1), add_run("Run 3", "status.sample_id", "S3"))
    assert (len(job.runs), get(job, "status.volume", 3), get(job, "status.sample_id", 3)) == (3, 1, "S3")


def test_two_runs_never_get_one_name():
    job, _ = merged(lambda job: job.rename_run("run1", "High"), lambda job: job.rename_run("run2", "high"))
    assert [run.name for run in job.runs] == ["High", "high (2)"]


def test_a_deleted_run_goes_unless_the_other_worked_on_it():
    def remove(job):
        job.remove_run("run1")

    assert merged(lambda job: put(job, "status.volume", 5, 2), remove)[0].state.run_ids == ("run2",)
    job, clashes = merged(heat(2, 81), remove)
    assert clashes == [("Run 1", "edited", "deleted", "colleague")]
    assert (temperatures(job), get(job, "status.volume")) == ([70, 81, 85, 90], 300)
    assert merged(heat(2, 81), remove, take_theirs=True)[0].state.run_ids == ("run2",)
    with pytest.raises(FluebookError, match="every run"):
        merged(lambda job: job.remove_run("run2"), remove)


def test_deviations_that_both_recorded_are_two():
    edits = [lambda job, text=text: put(job, "deviations.what", text, row=1) for text in ("Mine", "Theirs")]
    job, clashes = merged(*edits)
    assert ([get(job, "deviations.what", row=row) for row in (1, 2)], clashes) == (["Theirs", "Mine"], [])


def test_settings_of_both_are_kept():
    job, _ = merged(
        lambda job: job.set_uncertainty(status.volume, 2.0),
        lambda job: (job.set_unit_system("SI"), job.set_checked(job.form.fields["setup.factor"], True)),
    )
    assert (job.state.uncertainties[status.volume].absolute, job.state.unit_system) == (2, "SI")
    assert job.state.checked == {"setup.factor"}


@pytest.mark.parametrize("order", [1, -1])
def test_a_signature_outlives_a_merge_only_if_it_covers_the_result(order):
    def sign(job):
        sign_off(job, "Simulated reviewer")

    assert signed_by(merged(*[sign, lambda job: None][::order])[0]) == "Simulated reviewer"
    job, _ = merged(*[sign, heat(2, 81)][::order])
    assert (job.record.signature, job.record.history[-1].edits[-1].after) == (None, "withdrawn")
