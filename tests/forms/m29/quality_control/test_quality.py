"""Curves, standard additions, and the results that a failure touches."""

import statistics

import pytest
from pytest import approx

from tests.jobs import get, outcome, put, put_column


def fill(job, table, columns, rows, run=1):
    for number, column in enumerate(columns.split()):
        put_column(job, f"{table}.{column}", [row[number] for row in rows], run)


def replace_standards(job, rows):
    job.splice_rows(job.form.fields["calibration_standards.metal"].rows, None, 0, remove=48)
    fill(job, "calibration_standards", "metal amount first second", rows)


def lead_by_additions(job, fraction, half, first_row=1):
    put(job, "options.derived", True)
    for row, (added, response) in enumerate([(0, 0.2), (0.1, 0.3), (0.2, 0.4)], first_row):
        for key, value in {"metal": "Pb", "fraction": fraction, "added": added, "response": response}.items():
            put(job, f"additions.{key}", value, row=row)
    put(job, f"{half}.source", "additions", row="Pb")


def test_each_metal_has_its_own_line_and_readings_are_taken_from_it(job):
    replace_standards(
        job, [("Pb", 0, 10, 14), ("Cd", 0, 0, None), ("Pb", 1, 1000, 1040), ("Cd", 2, 9, None), ("Pb", 3, 2950, None)]
    )
    slope, intercept = statistics.linear_regression([0, 1, 3], [12, 1020, 2950])
    assert get(job, "calibration_curves.slope", row="Pb") == approx(slope)
    assert get(job, "calibration_curves.slope", row="Cd") == approx(4.5)
    assert get(job, "calibration_curves.correlation", row="Pb") == approx(
        statistics.correlation([0, 1, 3], [12, 1020, 2950])
    )
    assert get(job, "calibration_back.found", row=3) == approx((1020 - intercept) / slope)
    put(job, "options.derived", True)
    put(job, "front.source", "curve", row="Pb")
    assert get(job, "front.mass", row="Pb") is None
    put(job, "front.response", 500, row="Pb")
    assert get(job, "front.mass", row="Pb") == approx((500 - intercept) / slope * 300)


def test_a_curve_of_trace_standards(job):
    replace_standards(job, [("Pb", 0, 0, None), ("Pb", 1e-5, 0.0002, None)])
    assert get(job, "calibration_curves.slope", row="Pb") == approx(20)


def test_one_standard_makes_no_line(job):
    replace_standards(job, [("Pb", 1, 100, None)])
    assert get(job, "calibration_curves.slope", row="Pb") is None
    assert outcome(job, "calibration_curves.enough", row="Pb") == "fail"


def test_mercury_from_its_curve(job):
    amounts = [0, 0.2, 0.4, 0.6, 0.8, 1]
    fill(job, "mercury_calibration_standards", "first second", [(0.5 * q + 0.009, 0.5 * q + 0.011) for q in amounts])
    put(job, "options.derived", True)
    put(job, "mercury.source", "curve", row="3B")
    put(job, "mercury.response", 0.16, row="3B")
    assert get(job, "mercury.mass", row="3B") == approx(0.3 / 10 * 500)


def test_standard_additions_give_a_fractions_result(job):
    lead_by_additions(job, "1A", "front")
    assert get(job, "front.mass", row="Pb") == approx(0.2 * 300)
    assert outcome(job, "additions_results.sound", row=1) == "pass"
    put(job, "additions.added", 0.05, row=1)
    assert outcome(job, "additions_results.sound", row=1) == "fail"


def test_additions_to_another_fraction_are_not_used(job):
    lead_by_additions(job, "2A", "front")
    assert get(job, "front.mass", row="Pb") is None


def test_mercury_by_standard_additions(job):
    put(job, "options.derived", True)
    fill(job, "mercury_additions", "fraction added response", [("3C", 0, 0.05), ("3C", 0.2, 0.15)])
    put(job, "mercury.source", "additions", row="3C")
    assert get(job, "mercury.mass", row="3C") == approx(0.1 / 5 * 500)


@pytest.mark.parametrize(
    ("key", "row", "value", "required", "runs"),
    [
        ("check_standards.found", 9, 0.7, "Calibrate again", (1, 2, 3)),
        ("control_samples.found", 9, "<0.001", "Calibrate again", (1, 2, 3)),
        ("duplicates.second", 9, 1, "Repeat the analyses", (1, 2, 3)),
        ("interference.found", 9, 0.2, "Use standard additions", (1, 2, 3)),
        ("front.reading", "Pb", 60, "Dilute and analyse again", (1,)),
    ],
)
def test_a_failure_says_what_is_required_and_marks_only_its_metal(job, key, row, value, required, runs):
    assert get(job, "verdicts.quality", row=1) == "No failure"
    put(job, key, value, row=row)
    assert [run for run in (1, 2, 3) if get(job, "marks.required", run, "Pb") == required] == list(runs)
    assert [get(job, "verdicts.quality", row=n) for n in (1, 2)] == ["Failed", "No failure"]


def test_a_failure_marks_a_sum_that_holds_its_metal(job):
    put(job, "check_standards.found", 0.7, row=5)
    assert get(job, "average_marks.quality", row="A") == "Failed"


def test_standard_additions_on_both_halves_answer_a_failed_interference_check(job):
    put(job, "interference.found", 0.2, row=9)
    lead_by_additions(job, "1A", "front")
    assert get(job, "run_marks.quality", row="Pb") == "Failed"
    lead_by_additions(job, "2A", "back", first_row=4)
    assert [get(job, "run_marks.quality", run, "Pb") for run in (1, 2)] == ["No failure", "Failed"]


def test_iron_touches_only_its_four_metals_and_only_by_icap(job):
    for metal in ("Pb", "Zn"):
        put(job, "metals.technique", "icap", row=metal)
    put(job, "front_interferents.iron", 80)
    assert [get(job, "marks.disturbed", row=metal) for metal in ("Pb", "Zn", "Cd")] == [True, False, False]


def test_mercury_off_scale_and_a_failed_mercury_spike_mark_mercury(job):
    put(job, "mercury.reading", 1.2, row="3B")
    assert get(job, "marks.required", row="Hg") == "Dilute and analyse again"
    put(job, "spikes.spiked", 0.01, row=1)
    assert get(job, "marks.required", run=2, row="Hg") == "Use standard additions"


def test_failed_balances_mark_particulate_and_the_runs(job):
    assert get(job, "runs.balance") is None
    put(job, "audits.measured", 2.001, row=4)
    assert get(job, "average_marks.quality", row="PM") == "Failed"
    put(job, "audits.measured", 501, row=1)
    assert get(job, "runs.balance") == "Failed its audit"
