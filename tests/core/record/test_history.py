from datetime import datetime, timedelta

import numpy as np
import pytest

from core.inputs.state import Cell
from core.jobs.history import cell_history, history_lines
from core.jobs.job import Job
from core.storage.job_file import job_from_bytes
from core.storage.writing import job_text
from tests.jobs import put, put_column
from tests.records import origin
from tests.sample_form import FORM, LOG, find_form, log, metals, setup, status


@pytest.fixture
def job(monkeypatch):
    monkeypatch.setenv("FLUEBOOK_USER", "Analyst A")
    return Job(FORM)


def steps(job, cell):
    """The same after reopening."""
    found = [(line.before, line.after) for line in cell_history(job, cell)]
    again = job_from_bytes(job_text(job).encode(), find_form)
    assert [(line.before, line.after) for line in cell_history(again, cell)] == found
    return found


def test_it_keeps_who_changed_what_when_from_what_to_what(job):
    put(job, "metals.reading", 0.5, run=2, row="Cd")
    put(job, "metals.reading", "<0.002", run=2, row="Cd")
    line = history_lines(job)[-1]
    assert line[1:] == ("Analyst A", "Edit Reading", "Run 2 · Metals · Cd · Reading", "0.5 µg/ml", "<0.002 µg/ml", "")
    assert abs(datetime.now().astimezone() - datetime.strptime(line.when, "%Y-%m-%d %H:%M:%S %z")) < timedelta(hours=1)


@pytest.mark.parametrize(
    ("edit", "place", "before", "after"),
    [
        (
            lambda job: put(job, "setup.non_detects", "half"),
            "Set-up · A non-detect counts as",
            "Its limit (default)",
            "Half",
        ),
        (lambda job: job.set_note(Cell(setup.site), "Moved"), "Set-up · Site · note", "", "Moved"),
        (lambda job: job.rename_run("run1", "Cold"), "Run", "Run 1", "Cold"),
        (lambda job: job.remove_run("run2"), "Run", "Run 2", ""),
        (lambda job: job.set_unit_system("SI"), "Units for new entries", "US", "SI"),
        (
            lambda job: job.set_checked(setup.factor, True),
            "Made-up factor · against its source",
            "not checked",
            "checked",
        ),
        (
            lambda job: job.set_uncertainty(status.volume, 2),
            "Run · Solution volume · uncertainty",
            "± 0.5 ml",
            "± 2 ml",
        ),
        (lambda job: job.splice_rows(LOG, "run1", 0, insert=2), "Run 1 · Log · rows 1–2", "", "inserted"),
    ],
)
def test_every_kind_of_edit_is_recorded(job, edit, place, before, after):
    edit(job)
    assert [line[3:6] for line in history_lines(job)] == [(place, before, after)]


def test_undo_adds_to_the_history(job):
    empty = job.state
    put(job, "status.volume", 300)
    job.restore(empty, "Undo")
    assert steps(job, Cell(status.volume, "run1")) == [("300 ml", ""), ("", "300 ml")]


def test_a_cell_shows_only_its_own_history(job):
    put_column(job, "metals.reading", [1, 2, 3])
    put_column(job, "metals.reading", [4, 5, 6], run=2)
    put(job, "metals.reading", 7, row="Cd")
    job.set_unit(metals.reading, "run1", "µg/L")
    assert steps(job, Cell(metals.reading, "run1", 1)) == [("µg/ml", "µg/L"), ("2 µg/ml", "7 µg/ml"), ("", "2 µg/ml")]


def test_a_cell_keeps_its_history_through_pastes(job):
    put_column(job, "log.minute", list(range(100)))
    put(job, "log.minute", 0.5, row=51)
    put_column(job, "log.minute", [2 * n for n in range(100)])
    assert steps(job, Cell(log.minute, "run1", 50)) == [("0.5 min", "100 min"), ("50 min", "0.5 min"), ("", "50 min")]
    assert steps(job, Cell(log.minute, "run1", 0)) == [("", "0 min")]


def test_a_cell_keeps_its_history_when_rows_move(job):
    put_column(job, "log.minute", [10, 20, 30])
    job.splice_rows(LOG, "run1", 0, remove=1)
    job.splice_rows(LOG, "run1", 1, insert=2)
    assert steps(job, Cell(log.minute, "run1", 3)) == [("", "30 min")]
    assert steps(job, Cell(log.minute, "run1", 1)) == []
    assert ("Run 1 · Log · row 1 · Elapsed time", "10 min", "") in [line[3:6] for line in history_lines(job)]


def test_a_deleted_row_that_undo_brings_back_has_its_history_again(job):
    put_column(job, "log.minute", [10, 20, 30])
    whole = job.state
    job.splice_rows(LOG, "run1", 1, remove=1)
    job.restore(whole, "Undo")
    assert steps(job, Cell(log.minute, "run1", 1)) == [("", "20 min"), ("20 min", ""), ("", "20 min")]
    assert steps(job, Cell(log.minute, "run1", 2)) == [("", "30 min")]


def test_a_new_run_does_not_inherit_the_history_of_a_removed_one(job):
    put(job, "status.volume", 300, run=2)
    job.remove_run("run2")
    assert steps(job, Cell(status.volume, job.add_run().id)) == []


def test_a_day_of_seconds_is_one_small_event_however_often_it_is_undone(job):
    empty = job.state
    with job.editing("Import logger.csv"):
        for field in (log.minute, log.meter):
            job.set_column(field, "run1", np.arange(86_400.0), origin=origin(np.arange(86_400) + 2))
    assert len(job.record.history) == 1
    assert [line[3:6] for line in history_lines(job)] == [
        ("Source file", "", f"logger.csv, SHA-256 {'ab' * 32}"),
        ("Run 1 · Log · rows 1–86400 · Elapsed time", "", "86,400 values, 0 to 86399 min"),
        ("Run 1 · Log · rows 1–86400 · Meter reading", "", "86,400 values, 0 to 86399 ft³"),
    ]
    full, size = job.state, len(job_text(job))
    job.restore(empty, "Undo")
    job.restore(full, "Redo")
    assert len(job_text(job)) < size + 2000
    summary = "one of 86,400 values, 0 to 86399 min"
    assert steps(job, Cell(log.minute, "run1", 7)) == [("", "7 min"), (summary, ""), ("", summary)]


def test_a_scratch_job_keeps_no_history(job):
    with job.unrecorded():
        put(job, "status.volume", 300)
    assert history_lines(job) == []
