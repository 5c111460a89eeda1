import math
import statistics

import pytest

import forms
from core.review.conclusions import verdict_lines
from tests.jobs import get, outcome, put, put_column

T_975 = {5: 2.776445, 6: 2.570582, 7: 2.446912}  # Student's t for n readings
MEETS, FAILS = "Meets the limits tested", "Does not meet the limits"
RESERVED = f"{MEETS}, with reservations"


@pytest.fixture
def job():
    return forms.example("ps1")


def mean_plus_confidence(differences):
    n = len(differences)
    return abs(statistics.mean(differences)) + T_975[n] * statistics.stdev(differences) / math.sqrt(n)


def verdicts(job):
    return {line.subject: line for line in verdict_lines(job.calculation)}


def column(job, key, rows):
    return [get(job, key, row=row) for row in range(1, rows + 1)]


def test_optical_density_grows_with_the_path(job):
    assert get(job, "paths.outlet") == 2 * 90 * 60 / (90 + 60) == 72
    assert column(job, "convert.transmittance", 4) == [90, 80, 50, 10]
    assert column(job, "convert.density", 4)[2:] == pytest.approx([math.log10(2), 1])
    assert get(job, "convert.outlet_density", row=4) == pytest.approx(72 / 96)
    assert get(job, "convert.outlet", row=4) == pytest.approx(100 * (1 - 0.1**0.75))
    put(job, "paths.shape", "round")
    put(job, "paths.diameter", f"{192 * 0.0254} m")
    assert get(job, "convert.outlet", row=3) == pytest.approx(75)


def test_an_opaque_plume_has_no_density(job):
    put(job, "convert.opacity", 100, row=1)
    assert get(job, "convert.density", row=1) is None


@pytest.mark.parametrize(("corrected", "ratio"), [(True, 0.75), (False, 1)])
@pytest.mark.parametrize(("level", "opacity"), [("low", 0.2), ("mid", 0.35), ("high", 0.6)])
def test_calibration_error(job, level, opacity, corrected, ratio):
    put(job, "monitor.corrected", corrected)
    expected = 100 * (1 - (1 - opacity) ** ratio)
    differences = [reading - expected for reading in column(job, f"readings.{level}", 5)]
    assert get(job, "error.error", row=level) == pytest.approx(mean_plus_confidence(differences))


def test_attenuators_can_be_certified_in_optical_density(job):
    put(job, "certificates.given_as", "density")
    put(job, "attenuators.density", 0.4, row="high")
    assert get(job, "attenuators.expected", row="high") == pytest.approx(100 * (1 - 10**-0.3))


def test_a_sixth_reading_changes_t(job):
    put(job, "monitor.corrected", False)
    put_column(job, "readings.low", [20.1, 20.4, 19.8, 20.0, 20.3, 20.6])
    assert get(job, "error.error", row="low") == pytest.approx(mean_plus_confidence([0.1, 0.4, -0.2, 0, 0.3, 0.6]))
    assert get(job, "summary.verdict") is None


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("offset", "expected"), [(2.99, "pass"), (3, "pass"), (3.01, "fail")])
def test_calibration_error_limit(job, offset, expected, sign):
    put_column(job, "readings.mid", [100 * (1 - 0.65**0.75) + sign * offset] * 5)
    assert outcome(job, "error.acceptable", row="mid") == expected
    assert get(job, "summary.verdict") == (MEETS if expected == "pass" else FAILS)


@pytest.mark.parametrize("slow", ["upscale", "downscale"])
@pytest.mark.parametrize(("seconds", "expected"), [(9.9, "meets"), (10, "meets"), (10.1, "fails"), (14, "fails")])
def test_each_direction_is_held_to_the_response_time(job, slow, seconds, expected):
    for direction in ("upscale", "downscale"):
        put_column(job, f"steps.{direction}", [seconds if direction == slow else 5] * 5)
    assert verdicts(job)["Response time"].key == expected
    assert get(job, "summary.verdict") == (MEETS if expected == "meets" else FAILS)


@pytest.mark.parametrize(
    ("readings", "expected"), [([2, 2, 2, 2, 2, 0, 2], "fails"), ([0, 0, 0, 2.2, 0, 0, 0], "meets")]
)
def test_drift_is_the_current_editions_drift_error(job, readings, expected):
    put_column(job, "days.zero", readings)
    assert get(job, "summary.zero") == pytest.approx(mean_plus_confidence(readings))
    assert verdicts(job)["Zero drift"].key == expected


def test_a_pass_that_rests_on_the_option_or_on_a_raised_limit_says_so(job):
    put_column(job, "days.zero", [2, 2, 2, 2, 2, 0, 2])
    put(job, "drift_rule.judged", "daily")
    assert "drift error, 2.413 % opacity, is above the limit" in verdicts(job)["Zero drift"].remarks[0].text
    put(job, "drift_rule.judged", None)
    put(job, "limits.drift", 2.5)
    assert "raised from the specification's 2 % opacity" in verdicts(job)["Zero drift"].remarks[0].text
    assert get(job, "summary.verdict") == RESERVED


@pytest.mark.parametrize(("apart", "expected"), [(1.9, "pass"), (2, "pass"), (2.1, "fail"), (-2.1, "fail")])
def test_the_recorders_average(job, apart, expected):
    put(job, "attenuators.averaged", 100 * (1 - 0.65**0.75) + apart, row="mid")
    assert outcome(job, "attenuators.recorded", row="mid") == expected
    assert verdicts(job)["Calibration error"].is_clean == (expected == "pass")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("kind", "value"), [("zero", 0), ("upscale", 30)])
@pytest.mark.parametrize(("drift", "expected"), [(1.9, "pass"), (2, "pass"), (2.1, "fail")])
def test_drift_limit_under_both_rules(job, kind, value, drift, expected, sign):
    put(job, "drift_rule.judged", "daily")
    put(job, f"days.{kind}", value + sign * drift, row=3)
    assert outcome(job, "drift.acceptable", row=kind) == expected
    put(job, "drift_rule.judged", "statistical")
    drifts = [reading - value for reading in column(job, f"days.{kind}", 7)]
    assert get(job, f"summary.{kind}") == pytest.approx(mean_plus_confidence(drifts))
    assert outcome(job, "drift.acceptable", row=kind) == "pass"
    put_column(job, f"days.{kind}", [value + sign * drift] * 7)
    assert outcome(job, "drift.acceptable", row=kind) == expected


@pytest.mark.parametrize(
    ("key", "row", "check", "values"),
    [
        (
            "periods.conditioning_start",
            None,
            "periods.conditioned",
            [f"2026-05-04 {t}" for t in ("08:59", "09:00", "09:01")],
        ),
        ("days.time", 7, "operation.complete", [f"2026-05-18 {t}" for t in ("09:01", "09:00", "08:59")]),
        ("periods.zero", None, "periods.low_zero", [9.9, 10, 10.1]),
        ("periods.undisturbed", None, "periods.unattended", [True, True, False]),
    ],
)
def test_conditions_of_the_drift_test(job, key, row, check, values):
    for value, expected in zip(values, ("pass", "pass", "fail"), strict=True):
        put(job, key, value, row=row)
        assert outcome(job, check) == expected
    assert get(job, "summary.verdict") == FAILS
    assert [line.key == "meets" for line in verdicts(job).values()] == [True, True, False, False]


@pytest.mark.parametrize(("day", "expected"), [(11, "warning"), (12, "pass"), (13, "warning")])
def test_a_check_is_made_every_day(job, day, expected):
    put(job, "days.time", f"2026-05-{day} 10:00", row=1)
    assert [outcome(job, "days.daily", row=row) for row in (1, 2, 3)] == [expected, expected, "pass"]


def test_the_verdict_waits_for_the_tests_that_are_in_the_job(job):
    put(job, "days.zero", None, row=7)
    assert get(job, "summary.verdict") is None
    put(job, "scope.drift", False)
    assert get(job, "summary.verdict") == RESERVED
    for key in ("days.zero", "days.upscale"):
        put_column(job, key, [None] * 7)
    assert get(job, "summary.verdict") == MEETS
    assert [line.remarks[0].text for line in verdicts(job).values()] == 2 * [
        "The job leaves out 1 test of the specification's three (PS 1 §13.3)"
    ]
    put(job, "scope.error", False)
    put(job, "scope.response", False)
    assert get(job, "summary.verdict") is None


def test_a_missed_day_shows_in_the_verdict(job):
    put(job, "days.time", "2026-05-13 10:00", row=1)
    assert get(job, "summary.verdict") == RESERVED
    assert "missing or repeated" in verdicts(job)["Zero drift"].remarks[0].text
