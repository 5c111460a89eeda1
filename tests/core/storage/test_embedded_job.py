import random

import numpy as np
import pytest

from core.errors import FluebookError
from core.inputs.state import Cell, JobState
from core.jobs.history import history_lines
from core.jobs.job import Job
from core.jobs.signing import is_signed
from core.storage.embedded_job import pack, take_edits, unpack
from tests.jobs import get, put
from tests.records import contents, job_with_everything
from tests.sample_form import FORM, find_form, log, metals


@pytest.fixture
def job(tmp_path):
    return job_with_everything(tmp_path)


def through_a_spreadsheet(job):
    """The values alone, cut to 15 digits, with the defaults written out."""
    read = Job(FORM, JobState(job.runs))
    for field in (field for field in FORM.entries if not field.locked):
        for run in job.calculation.runs_of(field):
            cells = (Cell(field, run, row) for row in range(job.calculation.row_count(field.rows, run)))
            values = [job.value(cell) if job.entry(cell) is None else job.entry(cell) for cell in cells]
            values = [float(f"{value:.15g}") if isinstance(value, float) else value for value in values]
            read.set_column(field, run, values, unit=job.state.unit(field, run))
    return read


def test_an_unchanged_workbook_gives_back_the_signed_job(job):
    again = unpack(pack(job), find_form)
    take_edits(again, through_a_spreadsheet(job))
    assert contents(again) == contents(job) and history_lines(again) == history_lines(job) and is_signed(again)


def test_a_long_log_fits_cells_and_keeps_all_its_digits():
    job = Job(FORM)
    job.set_column(log.meter, "run1", np.random.default_rng(1).random(5000))
    pieces = pack(job)
    assert len(pieces) > 1 and all(len(piece) < 32_767 and piece.isascii() for piece in pieces)
    again = unpack(pieces, find_form)
    take_edits(again, through_a_spreadsheet(job))
    assert contents(again) == contents(job)


def test_edits_in_the_workbook_are_recorded_and_withdraw_the_signature(job):
    again, read = unpack(pack(job), find_form), through_a_spreadsheet(job)
    put(read, "log.temperature", 26, row=2)
    put(read, "metals.reading", 0.001, row="Cd")
    put(read, "metals.dilution", 5, row="Zn")
    put(read, "status.volume", None, run=2)
    put(read, "leaks.rate", 0.02, run=2, row=1)
    take_edits(again, read)
    lines = history_lines(again)[len(history_lines(job)) :]
    assert {(line.who, line.action) for line in lines} == {("unknown", "Edited in the workbook")}
    assert {(line.before, line.after) for line in lines} == {
        ("25 °C", "26 °C"),
        ("<0.001 µg/ml", "0.001 µg/ml"),
        ("1 (default)", "5"),
        ("300 ml", ""),
        ("0.o2 cfm", "0.02 cfm"),
        ("Reviewer B", "withdrawn"),
    }
    column = again.state.column(log.temperature, "run1")
    assert column.origin(1) is None and column.origin(3)[1] == 9
    assert again.state.column(metals.reading, "run1").notes and again.state.attachments


def test_a_unit_changed_in_the_workbook_is_taken(job):
    again, read = unpack(pack(job), find_form), through_a_spreadsheet(job)
    read.set_unit(metals.reading, "run1", "µg/L")
    take_edits(again, read)
    assert get(again, "metals.reading", row="Zn") == pytest.approx(0.0015)


def test_a_damaged_copy_is_refused(job):
    (piece,), chance = pack(job), random.Random(1)
    for at in (chance.randrange(4, len(piece) - 4) for _ in range(20)):
        for damaged in (piece[:at], piece[:at] + "é" + piece[at:], piece[:at] + "AAAA" + piece[at:]):
            with pytest.raises(FluebookError, match="is damaged"):
                unpack([damaged], find_form)
