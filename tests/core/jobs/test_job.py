from datetime import date

import numpy as np
import pytest

from core.errors import FluebookError
from core.inputs.state import Cell
from core.jobs.address import find_cell
from core.jobs.job import Job
from tests.jobs import get, put, put_column
from tests.records import contents, origin
from tests.sample_form import FORM, LOG, filled_job, gas, log, metals, setup, status


@pytest.fixture
def job():
    return filled_job()


def problem(job, cell):
    return job.calculation.input_column(cell.field, cell.run).problems.get(cell.row)


@pytest.mark.parametrize(
    ("key", "row", "typed", "kept"),
    [
        ("status.volume", None, " 0.0042 ", 0.0042),
        ("status.volume", None, 12, 12.0),
        ("status.volume", None, "  ", None),
        ("status.volume", None, float("nan"), None),
        ("metals.reading", "Pb", "< 0.0020", "<0.002"),
        ("status.sample_id", None, "=1+1", "=1+1"),
        ("status.sample_id", None, "007", "007"),
        ("status.included", None, False, "no"),
        ("status.included", None, "Y", "yes"),
        ("setup.non_detects", None, "its LIMIT", "limit"),
        ("setup.day", None, date(2026, 3, 4), "2026-03-04"),
    ],
)
def test_an_entry_is_kept_in_one_spelling(job, key, row, typed, kept):
    cell = find_cell(job, key, 1, row)
    job.set(cell, typed)
    assert (job.entry(cell), problem(job, cell)) == (kept, None)


@pytest.mark.parametrize(
    ("key", "row", "typed", "said"),
    [
        ("status.volume", None, "1,234", "type the one that you mean"),
        ("status.volume", None, "<5", "a measured number is needed"),
        ("metals.reading", "Pb", "ND", "needs its detection limit"),
        ("metals.reading", "Pb", "<0", "must be above 0"),
        ("log.temperature", 2, "25 °C", "this column is entered in °F"),
        ("status.included", None, "perhaps", "neither yes nor no"),
        ("setup.non_detects", None, "zero", "is not one of"),
        ("setup.day", None, "03/04/2026", "type the one that you mean"),
        ("setup.day", None, "1026-03-04", "not plausible"),
    ],
)
def test_what_cannot_be_used_is_kept_as_typed_with_a_reason(job, key, row, typed, said):
    cell = find_cell(job, key, 1, row)
    job.set(cell, typed)
    assert job.entry(cell) == typed and job.value(cell) is None
    assert said in problem(job, cell)


def test_a_single_value_takes_the_unit_typed_after_it(job):
    put(job, "status.volume", "0.25 L")
    assert job.entry(Cell(status.volume, "run1")) == 0.25
    assert get(job, "status.volume") == 250


def test_switching_to_si_changes_only_what_is_blank():
    job = Job(FORM)
    put(job, "log.temperature", 68, row=1)
    job.set_unit_system("SI")
    put(job, "log.temperature", 20, run=2, row=1)
    assert [job.state.unit(log.temperature, run) for run in ("run1", "run2")] == ["°F", "°C"]
    assert get(job, "log.temperature", 1, 1) == get(job, "log.temperature", 2, 1) == 68


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        (lambda job: job.set(Cell(gas.volume, "run1"), 1), "cannot be entered"),
        (lambda job: job.set(Cell(setup.cube), 1), "cannot be entered"),
        (lambda job: job.set_column(metals.reading, "run1", [1, 2, 3, 4]), "room for 3 rows"),
        (lambda job: job.set(Cell(status.volume, "run9"), 1), "no run"),
        (lambda job: job.set_unit(log.meter, "run1", "kg"), "cannot be entered in kg"),
        (lambda job: job.rename_run("run1", " run  2"), "already a run called"),
        (lambda job: job.add_run(" "), "1 to 60 printable characters"),
        (lambda job: job.splice_rows(LOG, "run1", 0, insert=10**6), "room for 1000000 rows"),
        (lambda job: job.set_note(Cell(metals.reading, "run1", 3), "a note"), "has no row"),
        (lambda job: job.set_uncertainty(status.start, 1), "not a measured input"),
        (lambda job: job.set_uncertainty(status.volume, float("nan")), "a number from 0 up"),
        (lambda job: job.set_uncertainty(log.meter, 1, independent=True), "common to its whole log"),
        (lambda job: find_cell(job, "status.volum"), "try status.volume"),
        (lambda job: find_cell(job, "status.volume"), "Name a run"),
        (lambda job: find_cell(job, "metals.reading", 1, "Hg"), "one of the rows Pb, Cd, Zn"),
        (lambda job: find_cell(job, "log.meter", 1, 0), "a row number, from 1"),
    ],
)
def test_an_impossible_edit_is_refused_and_changes_nothing(job, edit, said):
    state, record = job.state, job.record
    with pytest.raises(FluebookError, match=said):
        edit(job)
    assert job.state is state and job.record is record


def test_grouped_edits_are_one_change_that_can_be_undone(job):
    changes, before = [], contents(job)
    job.listeners.append(changes.append)
    with job.editing("Paste"):
        put(job, "log.meter", 120, row=4)
        put(job, "status.volume", 100)
    assert [change.label for change in changes] == ["Paste"]
    assert get(job, "gas.volume") == 20
    job.restore(changes[0].before, "Undo Paste")
    assert contents(job) == before and get(job, "gas.volume") == 16


def test_grouped_edits_happen_whole_or_not_at_all(job):
    before, record = contents(job), job.record
    with pytest.raises(FluebookError), job.editing("Paste"):
        put(job, "log.meter", 120, row=4)
        assert get(job, "gas.volume") == 20
        put(job, "gas.volume", 1)
    assert contents(job) == before and job.record is record and get(job, "gas.volume") == 16


def test_typing_the_same_value_is_no_change(job):
    state = job.state
    put(job, "status.volume", "300.0")
    assert job.state is state


def test_a_copy_is_not_reached_by_later_edits(job):
    twin = job.copy()
    put(job, "log.meter", 120, row=4)
    assert get(twin, "gas.volume") == 16


def test_runs_are_added_copied_and_removed(job):
    assert [job.copy_run("run1").name, job.add_run().name] == ["Run 3", "Run 4"]
    job.remove_run("run1")
    assert [get(job, "status.volume", name) for name in ("Run 2", "Run 3", "Run 4")] == [300, 300, None]
    assert get(job, "gas.volume", "Run 3") == 16


def test_the_last_run_stays(job):
    job.remove_run("run1")
    with pytest.raises(FluebookError, match="at least one run"):
        job.remove_run("run2")


def test_notes_origins_and_row_numbers_follow_their_rows(job):
    job.set_column(log.meter, "run1", np.array([1.0, 2, 3, 4]), origin=origin([11, 12, 13, 14]))
    job.set_note(Cell(log.meter, "run1", 2), "the third")
    put(job, "status.start", 3)
    job.splice_rows(LOG, "run1", 0, remove=1)
    job.splice_rows(LOG, "run1", 1, insert=2)
    column = job.state.column(log.meter, "run1")
    assert column.as_list() == [2, None, None, 3, 4]
    assert column.notes == {3: "the third"} and column.origin(3)[1] == 13 and column.origin(1) is None
    assert get(job, "status.start") == 4
    assert len(job.state.column(log.meter, "run2")) == 4


def test_typing_over_an_imported_cell_ends_its_origin(job):
    job.set_column(log.meter, "run1", np.array([1.0, 2]), start=1, origin=origin([7, 8]))
    imported = job.state
    put_column(job, "log.meter", [100, 5])
    assert job.state.column(log.meter, "run1").origin(1) is None
    assert job.state.column(log.meter, "run1").origin(2)[1] == 8
    assert imported.column(log.meter, "run1").origin(1)[1] == 7
