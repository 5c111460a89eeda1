from math import sqrt
from statistics import mean

import pytest

import forms
from core.jobs.address import find_cell
from core.review.findings import findings
from core.views.display import cell_text
from tests.jobs import get, outcome, put, put_column

# The example: ΔH, minutes, reference ft³, metered ft³, reference °F, and the mean of the meter's two °F.
RUNS = [
    (0.5, 13, 5.145, 5.212, 70, 74),
    (1.0, 10, 5.571, 5.660, 70, 77),
    (1.5, 10, 6.790, 6.917, 70, 80),
    (2.0, 10, 7.802, 7.969, 70.5, 82),
    (3.0, 10, 9.511, 9.720, 70.5, 84),
]


@pytest.fixture
def job():
    return forms.example("meter-calibration")


def meter_factor(dh, _, true, metered, t_w, t_m, offset=459.67):
    return 1.002 * true * 29.85 * (t_m + offset) / (metered * (29.85 + dh / 13.6) * (t_w + offset))


def orifice_coefficient(dh, minutes, true, _, t_w, t_m, offset=459.67):
    return 0.0317 * dh / (29.85 * (t_m + offset)) * ((t_w + offset) * minutes / (1.002 * true)) ** 2


def level_runs(job, table, factors):
    """Runs with no pressure or temperature to correct for, so that each Y is the ratio of its volumes."""
    put(job, "reference.factor", 1)
    same = {"pressure": 0, "reference_before": 0, "meter_before": 0, "meter_after": 10, "inlet": None}
    for key, value in (same | {"reference_degrees": 70, "outlet": 70}).items():
        put_column(job, f"{table}.{key}", [value] * len(factors))
    put_column(job, f"{table}.reference_after", [10 * factor for factor in factors])


@pytest.mark.parametrize(("edition", "offset"), [("today", 459.67), ("older", 460)])
def test_y_and_delta_h_are_the_means_of_the_runs(job, edition, offset):
    put(job, "standard.edition", edition)
    assert get(job, "result.factor") == pytest.approx(mean(meter_factor(*run, offset) for run in RUNS), rel=1e-9)
    assert get(job, "result.orifice") == pytest.approx(mean(orifice_coefficient(*run, offset) for run in RUNS))
    assert cell_text(job.calculation, find_cell(job, "result.due")) == "2026-08-02"


def test_a_meter_with_one_thermometer(job):
    put(job, "readings.inlet", None, row=1)
    assert get(job, "readings.factor", row=1) == pytest.approx(meter_factor(*RUNS[0][:5], 72))


@pytest.mark.parametrize(("apart", "expected"), [(0.0199, "pass"), (0.02, "pass"), (0.0201, "fail")])
def test_each_y_is_within_0_02_of_the_mean(job, apart, expected):
    level_runs(job, "readings", [1 - apart, 1, 1, 1, 1 + apart])
    assert [outcome(job, "scatter.factor_close", row=row) for row in (1, 2, 5)] == [expected, "pass", expected]


@pytest.mark.parametrize(("apart", "expected"), [(0.199, "pass"), (0.2, "pass"), (0.201, "fail")])
def test_each_delta_h_is_within_0_20_of_the_mean(job, apart, expected):
    wanted = [1.8 - apart, 1.8, 1.8, 1.8, 1.8 + apart]
    minutes = [run[1] * sqrt(value / orifice_coefficient(*run)) for run, value in zip(RUNS, wanted, strict=True)]
    put_column(job, "readings.minutes", minutes)
    assert [outcome(job, "scatter.orifice_close", row=row) for row in (1, 2, 5)] == [expected, "pass", expected]
    assert get(job, "result.verdict") == {"pass": "Acceptable", "fail": "Not acceptable"}[expected]
    put(job, "readings.minutes", None, row=2)
    assert get(job, "result.verdict") is None


@pytest.mark.parametrize(("volume", "expected"), [(5, "pass"), (0.14 / 0.3048**3, "pass"), (4.94, "fail")])
def test_a_run_draws_five_cubic_feet_or_0_14_cubic_metres(job, volume, expected):
    put(job, "reference.factor", 1)
    put(job, "readings.reference_after", 100 + volume, row=1)
    assert outcome(job, "readings.ample", row=1) == expected


@pytest.mark.parametrize(("meter", "start"), [("reference", 100), ("meter", 412.35)])
@pytest.mark.parametrize(("volume", "expected"), [(0.001, "pass"), (0, "fail"), (-5, "fail")])
def test_a_meter_that_did_not_advance_gives_no_factor(job, meter, start, volume, expected):
    put(job, f"readings.{meter}_after", start + volume, row=1)
    assert outcome(job, "readings.forward", row=1) == expected
    assert (get(job, "result.factor") is None) == (expected == "fail")


def test_a_meter_without_an_orifice_needs_no_times(job):
    put(job, "meter.has_orifice", False)
    put_column(job, "readings.minutes", [None] * 5)
    assert outcome(job, "before.possible") == "fail"
    assert get(job, "after_use.to_use") is None
    put(job, "meter.after", "reference")
    assert findings(job.calculation) == []
    assert get(job, "result.orifice") is None
    assert get(job, "after_use.to_use") == pytest.approx(mean(meter_factor(*run) for run in RUNS))


@pytest.mark.parametrize(
    ("percent", "expected", "used"),
    [
        (4.99, "pass", 1),
        (5, "pass", 1),
        (5.01, "fail", 1),
        (-4.99, "pass", 1),
        (-5, "pass", 1),
        (-5.01, "fail", 0.9499),
    ],
)
def test_beyond_five_percent_the_lower_factor_is_used(job, percent, expected, used):
    for key, value in {"meter.full": False, "meter.after": "reference", "earlier.factor": 0.98}.items():
        put(job, key, value)
    after = 0.98 * (1 + percent / 100)
    level_runs(job, "later_readings", [after - 0.003, after, after + 0.003])
    assert outcome(job, "after_use.held") == expected
    assert get(job, "after_use.to_use") == pytest.approx(0.98 * used)


@pytest.mark.parametrize(("setting", "expected"), [(1.79, "warning"), (1.8, "pass"), (1.81, "warning")])
def test_post_test_runs_share_one_setting(job, setting, expected):
    put(job, "meter.after", "reference")
    put(job, "later_readings.pressure", setting, row=2)
    assert outcome(job, "setting.single") == expected


def check_values(job, orifice):
    for run, volume in enumerate([45.212, 46.385, 47.391], 1):
        pressures = [get(job, "points.pressure", run, row) for row in range(1, 13)]
        temperature = 77.5 + 2 * run + 459.67
        under_the_root = 0.0319 * temperature / (orifice * (29.62 + mean(pressures) / 13.6)) * 29 / 29.9
        yield 60 / volume * sqrt(under_the_root) * mean(map(sqrt, pressures))


def test_y_qa_of_each_run(job):
    expected = list(check_values(job, mean(orifice_coefficient(*run) for run in RUNS)))
    assert [get(job, "run_check.factor", run) for run in (1, 2, 3)] == pytest.approx(expected)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("percent", "expected"), [(4.99, "pass"), (5, "pass"), (5.01, "fail")])
def test_y_qa_confirms_y_within_five_percent(job, percent, expected, sign):
    factor = mean(check_values(job, 1.75)) / (1 + sign * percent / 100)
    for key, value in {"meter.full": False, "earlier.factor": factor, "earlier.orifice": 1.75}.items():
        put(job, key, value)
    assert outcome(job, "after_use.confirmed") == expected
    assert get(job, "after_use.to_use") == (factor if expected == "pass" else None)


def test_y_qa_confirms_nothing_after_a_leak(job):
    put(job, "field.tight", False, run=2)
    assert [outcome(job, "field.leak_free", run) for run in (1, 2)] == ["pass", "fail"]
    assert get(job, "after_use.to_use") is None


def test_y_qa_needs_three_runs(job):
    job.copy_run(job.runs[0].id)
    for expected in ("pass", "pass", "fail"):
        assert outcome(job, "before.three_runs") == expected
        assert (get(job, "after_use.to_use") is None) == (expected == "fail")
        job.remove_run(job.runs[-1].id)


@pytest.mark.parametrize("after", ["reference", "orifice"])
def test_a_calibration_that_is_not_acceptable_gives_no_factor_to_use(job, after):
    put(job, "meter.after", after)
    assert get(job, "after_use.to_use") is not None
    put(job, "readings.meter_after", get(job, "readings.meter_after", row=1) + 0.3, row=1)
    assert (get(job, "result.verdict"), get(job, "after_use.to_use")) == ("Not acceptable", None)


def assert_is_not_accepted(job):
    assert get(job, "acceptance.outcome") == "Incomplete"
    assert [get(job, key) for key in ("result.verdict", "after_use.to_use", "certificate.factor")] == [None] * 3


def test_a_factor_of_ten_is_never_acceptable(job):
    assert (get(job, "result.verdict"), get(job, "certificate.factor")) == ("Acceptable", get(job, "result.factor"))
    put(job, "reference.factor", 9.98)
    put(job, "limits.factor", 1)
    assert outcome(job, "readings.credible", row=1) == "fail"
    assert any("Did you mean 0.998" in finding.message for finding in findings(job.calculation))
    assert_is_not_accepted(job)


@pytest.mark.parametrize("settings", [[1.5] * 5, [1, 1, 2, 2, 2]])
def test_fewer_than_three_orifice_settings_are_no_calibration(job, settings):
    put_column(job, "readings.pressure", settings)
    put_column(job, "readings.minutes", [r[1] * sqrt(r[0] / new) for r, new in zip(RUNS, settings, strict=True)])
    assert outcome(job, "result.ranged") == "fail"
    assert_is_not_accepted(job)


def test_half_a_cubic_foot_is_no_calibration(job):
    put(job, "readings.reference_after", 100.5145, row=1)
    put(job, "readings.meter_after", 412.35 + 0.5212, row=1)
    put(job, "readings.minutes", 1.3, row=1)
    assert get(job, "readings.factor", row=1) == pytest.approx(meter_factor(*RUNS[0]))
    assert_is_not_accepted(job)


def test_times_in_seconds_give_an_unusual_orifice_coefficient(job):
    assert outcome(job, "result.usual") == "pass"
    put_column(job, "readings.minutes", [run[1] for run in RUNS], unit="s")
    assert outcome(job, "result.usual") == "warning"


def test_turning_to_the_reference_meter_does_not_hide_a_y_qa_that_failed(job):
    put(job, "field.volume", 30, run=2)
    assert get(job, "later_verdict.outcome") == "Does not meet"
    put(job, "meter.after", "reference")
    assert (get(job, "later_verdict.outcome"), get(job, "later_verdict.reserved") > 0) == ("Meets", True)
