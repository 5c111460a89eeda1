"""Ways to be rid of a failure that take more than one step, on the examples."""

import pytest

import fluebook
from core.inputs.state import Cell
from core.jobs.job import Job
from tests.forms.earned.trials import example
from tests.released.test_201c128 import released


def job_of(key):
    calculation, start = example(key)
    return Job(calculation.form, start)


def scripted(key):
    return fluebook.Job(job_of(key))


def test_a_least_time_that_was_not_met_and_a_replaced_reading_are_listed_once_cleared():
    job = scripted("m29")
    job.set("permit.least_minutes", 240)
    job.set("permit.least_minutes", None)
    job.set("front.reading", 900, "Run 1", "Pb")
    job.set("options.mixed", True)
    job.set("front.given", "mass", "Run 1", "Pb")
    job.set("front.reported", 100, "Run 1", "Pb")
    job.set("front.reading", None, "Run 1", "Pb")
    time, reading = (each["failure"] for each in job.results()["cleared_failures"])
    assert "the permit requires 240 min" in time
    assert "900 µg/ml, is above the linear range" in reading


@pytest.mark.parametrize(
    ("fault", "option", "check"),
    [
        (("blank_volumes.aliquot_2b", 400), ("options.blanks", False), ("unused_blanks.sound",)),
        (("mercury_blank.reading", 2, None, "1B"), ("options.blanks", False), ("unused_blanks.sound",)),
        (
            ("front_blank.reading", 60, None, "Pb"),
            ("options.blanks", False),
            ("unused_blank_readings.sound", None, "Pb"),
        ),
        (("back.reading", 60, "Run 2", "Pb"), ("options.combined", True), ("unused_readings.sound", "Run 2", "Pb")),
        (("volumes.aliquot_2b", 900, "Run 1"), ("options.combined", True), ("volumes.aliquot_fits", "Run 1")),
    ],
)
def test_an_option_does_not_set_a_failed_analysis_aside(fault, option, check):
    job = scripted("m29")
    job.set(*option)
    assert job.get(*check) is None
    job.set(*fault)
    assert job.get(*check) == "fail"


def deviate(job, check, where=None, run=None):
    given = {"check": check, "where": where, "run": run, "what": "W", "why": "Y", "approved_by": "A"}
    for key, value in {**given, "approved_on": "2026-05-01"}.items():
        job.set(Cell(job.form.fields[f"deviations.{key}"], None, 0), value)


@pytest.mark.parametrize(
    ("run", "splice", "rows"),
    [
        ("1", {"start": 0, "insert": 2}, {4, 8, 9}),
        ("1", {"start": 7, "insert": 1}, {2, 6, 8}),
        ("1", {"start": 2, "remove": 1}, {5, 6}),
        ("1", {"start": 20, "remove": 1}, {2, 6, 7}),
        ("1", {"start": 2, "remove": 6}, set()),
        ("2", {"start": 0, "insert": 2}, {2, 6, 7}),
        (None, {"start": 0, "insert": 2}, set()),
    ],
)
def test_a_deviation_keeps_to_its_rows_or_covers_none(run, splice, rows):
    job = job_of("m29")
    deviate(job, "traverse.filter_hot", "3, 7-8", run)
    job.splice_rows(job.form.fields["traverse.filter"].rows, job.runs[0].id, **splice)
    (deviation,) = job.calculation.deviations
    assert (deviation.rows, bool(deviation.fault)) == (rows, not rows)


def test_a_new_run_does_not_inherit_the_deviation_of_a_deleted_one():
    job = job_of("m29")
    deviate(job, "traverse.filter_hot", run="Run 3")
    job.remove_run(job.runs[2].id)
    assert job.add_run().name == "Run 3"
    assert job.calculation.deviations[0].runs == ()


@pytest.mark.parametrize(("key", "verdict"), [("e2515", "verdict"), ("m28whh-pts", "weighted_2015")])
def test_a_first_hour_without_data_bars_a_pass_of_a_federal_limit(key, verdict):
    job = scripted(key)
    job.set_column("train_c.meter", [], "Run 2")
    assert job.get(f"{verdict}.outcome") == "Incomplete"


def test_a_federal_limit_that_is_raised_is_a_reservation():
    job = scripted("m5g")
    job.set("limit.noncatalytic", 75)
    assert job.get("series.verdict") == "Meets the limit, with reservations"


def test_a_failed_post_test_check_is_not_hidden_by_switching_it_off():
    job = scripted("meter-calibration")
    job.set("field.volume", 30, "Run 1")
    job.set("meter.after", "none")
    assert job.get("result.verdict") == "Acceptable, with reservations"


def test_nor_is_one_against_the_reference_meter():
    job = scripted("meter-calibration")
    job.set("meter.after", "none")
    for run in job.runs:
        job.set("field.volume", None, run)
    job.set_column("later_readings.meter_after", [])
    assert job.get("result.verdict") == "Acceptable"
    job.set("later_readings.meter_after", 100, row=1)
    assert job.get("result.verdict") == "Acceptable, with reservations"


def test_a_heater_of_no_stated_type_keeps_its_text_only_in_a_job_of_the_release(tmp_path):
    (tmp_path / "old.fluebook").write_bytes(released()["m5g.fluebook"])
    for job, text in ((fluebook.open(tmp_path / "old.fluebook"), "Meets the limit"), (scripted("m5g"), "Incomplete")):
        with job.editing("No type"):
            job.set("heater.kind", "Freestanding stove")
        assert (job.get("verdict.outcome"), job.get("series.verdict")) == ("Incomplete", text)
