"""Logs as laboratories keep them. Expected values are the examples' own cases, or are worked out here."""

import random

import numpy as np
import pytest
from pytest import approx

from core.review.findings import Severity, findings
from tests.forms.wood.stoves import Stove

# Run 1 of the ASTM E2515 example, from its validation case.
TOTAL, FIRST_HOUR = 7.4006125, 5.1070635


def faults(stove):
    return {f.cell.field.key for f in findings(stove.job.calculation) if f.severity is not Severity.WARNING}


@pytest.mark.parametrize(
    ("minutes", "mean"),
    [
        ([0, 10, 20, 30], (80 + 90 + 110 + 100) / 4),
        ([0, 10, 20, 23], (80 + 90 + 110 + 100) / 4),
        ([0, 10.1, 19.98, 30], (80 + 90 + 110 + 100) / 4),
        ([0, 2, 12, 22], (2 * 85 + 10 * 100 + 10 * 105) / 22),
    ],
)
def test_even_readings_count_alike_and_others_by_time(minutes, mean):
    stove = Stove("m5g").steady(minutes, a=0.5).update({"tunnel_log.temperature": [80, 90, 110, 100]})
    assert stove["flow.temperature@run"] == approx(460 + mean)


def test_each_period_has_its_own_spacing():
    minutes = [*range(61), 70, 80]
    stove = Stove("e2515").steady(minutes).update({"tunnel_log.temperature": [80] * 60 + [141, 100, 100]})
    assert stove["flow.temperature@hour"] == approx(460 + 81)
    assert stove["flow.temperature@run"] == approx(460 + (59 * 80 + 110.5 + 10 * 120.5 + 10 * 100) / 80)
    assert stove.findings("log_gaps.complete") == []


def test_a_dropped_reading_is_filled_in_with_one_warning():
    stove = Stove("e2515", {"tunnel_log.dp@100": None, "tunnel_log.dp@200": None})
    assert stove["tunnel_log.dp@100"] == approx((stove["tunnel_log.dp@99"] + stove["tunnel_log.dp@101"]) / 2)
    assert (stove["pm.total"], len(stove.findings("log_gaps.complete"))) == (approx(TOTAL, rel=2e-4), 1)
    assert stove.verdict.is_clean


def test_a_long_gap_fails():
    stove = Stove("e2515", {f"train_a.filter@{row}": None for row in range(100, 121)})
    assert (faults(stove), stove.verdict.is_clean) == ({"log_gaps.unbroken"}, False)


@pytest.mark.parametrize("instrument", ["train_", "log.scale", "flue.", "tunnel_log."])
def test_an_instrument_that_is_read_every_10_minutes(instrument):
    stove = Stove("e2515")
    efficiency = stove["slm.efficiency"]
    for key, column in stove.log_columns().items():
        if key.startswith(instrument):
            stove.update({key: [x if row % 10 == 0 or row == 247 else None for row, x in enumerate(column)]})
    assert [stove[key] for key in ("pm.total", "pm.first_hour")] == approx([TOTAL, FIRST_HOUR], rel=0.01)
    assert (stove["slm.efficiency"], faults(stove)) == (approx(efficiency, rel=0.01), set())
    assert stove.findings("log_gaps.complete") == []


def test_jitter_changes_nothing():
    generator, stove = random.Random(1), Stove("e2515")
    stove.update({"log.minute": [0, *(t + generator.uniform(-1, 1) / 6000 for t in range(1, 247)), 247]})
    assert (stove["pm.total"], stove["pm.first_hour_rate"], faults(stove)) == (approx(TOTAL), approx(FIRST_HOUR), set())


@pytest.mark.parametrize("minute", [59.98, 60.02])
def test_minute_60_a_little_off_does_not_move_the_first_hour(minute):
    stove = Stove("e2515", {"log.minute@61": minute})
    assert (stove["pm.first_hour_rate"], stove.outcome("hour.whole")) == (approx(FIRST_HOUR), "pass")


@pytest.mark.parametrize(("last", "ends"), [(34, [10, 20, 34]), (35, [10, 20, 30, 35]), (4, [4])])
def test_a_last_interval_under_5_minutes_joins_the_one_before(last, ends):
    stove = Stove("m5g").steady(range(last + 1), a=0.5)
    assert np.flatnonzero(stove.column("ten_minutes.ends")).tolist() == ends


def test_the_proportional_rate_is_judged_on_10_minutes_however_fine_the_log():
    stove = Stove("m5g").steady(range(101), a=0.5)
    stove.update({"train_a.meter": [0.5 * t + 0.15 * (t % 2) for t in range(101)]})
    assert [stove[key] for key in ("rate_a.percent@2", "rate_a.percent@3", "rates.most@A")] == approx([130, 70, 100])
    assert (stove.outcome("rates.mostly_close@A"), stove["standing.used"]) == ("pass", True)
    stove.update({"train_a.meter": [0.5 * t + 0.15 * min(max(t - 20, 0), 10) for t in range(101)]})
    assert stove["rates.most@A"] == approx(100 * 6.5 / 5.15)
    assert (stove.outcome("rate_a.bounded@31"), stove["standing.used"]) == ("fail", False)


def run_on(stove, minutes, run):
    """The log goes on at its last readings and its last sampling rate, with the scale at zero."""
    columns = stove.log_columns(run)
    rows = round(minutes / (columns["log.minute"][-1] - columns["log.minute"][-2]))
    for key, column in columns.items():
        if column[-1] is not None:
            rise = column[-1] - column[-2] if key.endswith((".minute", ".meter")) else 0
            stove.update({key: column + [column[-1] + rise * row for row in range(1, rows + 1)]}, run)
    return len(columns["log.minute"])


@pytest.mark.parametrize("key", ["e2515", "m5g", "m5h"])
def test_sampling_on_after_the_burn_fails_and_the_end_row_is_offered(key):
    stove = Stove(key)
    rate = stove.get("emissions.rate", 2)
    end = run_on(stove, 30, run=2)
    (message,) = stove.findings("burn_end.timely")
    assert "for 30 min" in message
    assert f"row {end}." in message
    assert not stove.verdict.is_clean
    assert stove.update({"span.last": end}, 2).get("emissions.rate", 2) == approx(rate)
    assert stove.verdict.is_clean


@pytest.mark.parametrize(
    ("scale", "minutes"),
    [([0, 5, 3, 1, 0, 0], 1), ([5, 0, 3, 2, 1, 0], 0), ([5, 0, 0, 0.1, 0.1, 0], 4), ([5, 1, 0.04, -0.1, 0, 0], 3)],
)
def test_the_burn_ends_the_first_time_that_the_scale_stays_at_zero(scale, minutes):
    assert Stove("m5g").steady(range(6)).update({"log.scale": scale})["burn_end.run_on"] == minutes


def test_a_log_by_the_second_needs_30_of_them_at_zero():
    stove = Stove("m5g").steady([second / 60 for second in range(200)])
    stove.update({"log.scale": [1] * 50 + [0] * 20 + [0.1] * 30 + [0] * 100})
    assert (stove["burn_end.first"], stove["burn_end.offered"]) == (101, 131)


def test_what_passes_the_meter_in_a_leak_check_is_not_sample():
    stove = Stove("e2515")
    meter, rates = stove.column("train_b.meter").tolist(), stove.column("rate_b.percent")[1:].tolist()
    stove.update({"train_b.meter": [x + 0.8 * (row > 60) + 0.5 * (row > 150) for row, x in enumerate(meter)]})
    assert stove["pm.total"] < 0.99 * TOTAL
    checks = {
        "train": ["B", "B"],
        "before": [meter[60], meter[150] + 0.8],
        "after": [meter[60] + 0.8, meter[150] + 1.3],
    }
    stove.update({f"leaks_during.{name}": column for name, column in (checks | {"leak": [0.001, 0.002]}).items()})
    assert [stove["pm.total"], *stove.column("rate_b.percent")[1:]] == approx([TOTAL, *rates])
    assert stove.verdict.is_clean
    assert stove.update({"leaks_during.leak@2": 0.02})["standing.validity"] == "Void"


@pytest.mark.parametrize("kind", ["total", "rate"])
def test_a_mass_flow_controller_needs_no_meter_temperature_or_pressure(kind):
    stove = Stove("m5g", {"meter_kind.kind": kind, "meter_kind.reference": "0 °C"}).steady(range(0, 101, 10), a=0.5)
    stove.update({"train_a.temperature": [], "train_a.pressure": []})
    if kind == "rate":
        stove.update({"train_a.meter": [], "train_a.flow": [0.5] * 11})
    assert stove["volumes.standard@A"] == approx(50 * 1.0083 * 528 / 492)
    assert (stove["rates.least@A"], stove["rates.most@A"]) == approx((100, 100))
