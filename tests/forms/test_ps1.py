import math
import statistics

import pytest

import forms
from tests.jobs import get, outcome, put, put_column

T_975 = {5: 2.776445, 6: 2.570582, 7: 2.446912}  # Student's t for n readings
MEETS, FAILS = "Meets the limits tested", "Does not meet the limits"


@pytest.fixture
def job():
    return forms.example("ps1")


def mean_plus_confidence(differences):
    n = len(differences)
    return abs(statistics.mean(differences)) + T_975[n] * statistics.stdev(differences) / math.sqrt(n)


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


@pytest.mark.parametrize(("last", "expected"), [(11.9, "pass"), (12, "pass"), (12.1, "fail")])
def test_response_time_is_the_mean_of_both_directions(job, last, expected):
    put_column(job, "steps.upscale", [8] * 5)
    put_column(job, "steps.downscale", [12] * 4 + [last])
    assert outcome(job, "response.acceptable") == expected


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("kind", "value"), [("zero", 0), ("upscale", 30)])
@pytest.mark.parametrize(("drift", "expected"), [(1.9, "pass"), (2, "pass"), (2.1, "fail")])
def test_drift_limit_under_both_rules(job, kind, value, drift, expected, sign):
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


@pytest.mark.parametrize(("day", "expected"), [(11, "warning"), (12, "pass"), (13, "warning")])
def test_a_check_is_made_every_day(job, day, expected):
    put(job, "days.time", f"2026-05-{day} 10:00", row=1)
    assert [outcome(job, "days.daily", row=row) for row in (1, 2, 3)] == [expected, expected, "pass"]


def test_the_verdict_waits_for_the_tests_that_are_in_the_job(job):
    put(job, "days.zero", None, row=7)
    assert get(job, "summary.verdict") is None
    put(job, "scope.drift", False)
    assert get(job, "summary.verdict") == MEETS
    put(job, "scope.error", False)
    put(job, "scope.response", False)
    assert get(job, "summary.verdict") is None


def test_a_missed_day_shows_in_the_verdict(job):
    put(job, "days.time", "2026-05-13 10:00", row=1)
    assert get(job, "summary.verdict") == "Meets the limits, with a day missing or repeated"
