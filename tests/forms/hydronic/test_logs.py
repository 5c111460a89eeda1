"""Logs as laboratories keep them: instruments at their own intervals, dropped readings, jitter and uneven rows."""

import random

import numpy as np
import pytest

from core.jobs.address import find_field
from core.model.fields import Input
from core.review.findings import Severity, findings
from tests.forms.hydronic.heaters import PTS, ROWS, WHH, edit, example, flow_for, heater, verdicts
from tests.jobs import get, outcome

BOTH = pytest.mark.parametrize("key", [WHH, PTS])
RESULTS = [
    "emissions.per_million_btu", "emissions.per_hour", "pm.first_hour_rate", "efficiency.delivered", "slm.efficiency",
    "co.total", "slm.co",
]  # fmt: skip
TRAINS, SCALE, FLUE = ("tunnel_log.", "train_"), ("log.scale",), ("flue.", "log.room")


def logged(job, run, prefixes=("",)):
    """The log's columns that hold readings, by key."""
    rows = find_field(job, "log.minute").rows
    fields = (field for field in job.form.entries_on[rows] if isinstance(field, Input))
    columns = {f.key: job.calculation.values(f, job.runs[run - 1].id) for f in fields if f.key.startswith(prefixes)}
    return {key: values for key, values in columns.items() if not np.isnan(values).all()}


def keeping(values, kept):
    """With the first and the last reading, which are always taken."""
    last = np.flatnonzero(~np.isnan(values))[-1]
    return [float(v) if row <= last and (row in (0, last) or kept(row)) else None for row, v in enumerate(values)]


def results(job):
    return {(key, run): get(job, key, run) for key in RESULTS for run in range(1, len(job.runs) + 1)}


def failures(job):
    return [str(found) for found in findings(job.calculation) if found.severity is not Severity.WARNING]


@pytest.mark.parametrize(
    ("key", "thinned"),
    [(WHH, TRAINS), (WHH, SCALE), (WHH, FLUE), (PTS, TRAINS + SCALE + FLUE)],
    ids=["trains", "scale", "flue", "all, with storage"],
)
def test_readings_every_ten_minutes_come_within_one_percent_of_the_full_log_and_flue_co_within_two(key, thinned):
    full, job = example(key), example(key)
    for run in range(1, len(job.runs) + 1):
        columns = logged(job, run, thinned)
        edit(job, {name: keeping(values, lambda row: row % 10 == 0) for name, values in columns.items()}, run)
    for (name, run), value in results(job).items():
        assert value == pytest.approx(get(full, name, run), rel=0.02 if name == "slm.co" else 0.01), (name, run)
    assert results(job) != results(full)
    assert get(job, "weighted.per_million_btu") == pytest.approx(get(full, "weighted.per_million_btu"), rel=0.01)
    assert verdicts(job) == verdicts(full)
    assert failures(job) == []


@BOTH
def test_water_every_ten_minutes_gives_a_result_and_fails_a_check(key):
    job = edit(heater(key), {"water.rise": [50 if row % 10 == 0 else None for row in range(ROWS)]})
    assert get(job, "output.total") == pytest.approx(100_000 * 100 / 60)
    assert outcome(job, "log_gaps.often", row="water.rise") == "fail"


@BOTH
def test_a_dropped_reading_is_filled_in_with_a_warning_and_a_long_gap_fails(key):
    job = edit(heater(key), {"water.rise": [row + 1 for row in range(ROWS)]})
    whole = get(job, "output.total")
    edit(job, {("water.rise", 37): None})
    assert get(job, "output.total") == pytest.approx(whole)
    assert [outcome(job, f"log_gaps.{name}", row="water.rise") for name in ("complete", "unbroken")] == [
        "warning",
        "pass",
    ]
    assert outcome(edit(job, {("water.rise", 38): None}), "log_gaps.unbroken", row="water.rise") == "fail"


@BOTH
def test_jitter_of_the_logger_s_clock_changes_nothing(key):
    full, job, chance = example(key), example(key), random.Random(15)
    for run in range(1, len(job.runs) + 1):
        minutes = logged(job, run, ("log.minute",))["log.minute"]
        edit(job, {"log.minute": [float(minute) + chance.uniform(-5e-4, 5e-4) for minute in minutes]}, run)
    assert results(job) == pytest.approx(results(full), rel=2e-4)
    assert get(job, "steadiness.off_rating") == pytest.approx(get(full, "steadiness.off_rating"), abs=0.01)
    assert len(findings(job.calculation)) == len(findings(full.calculation))


@BOTH
def test_uneven_rows_count_by_their_minutes(key):
    # 50 rows of half a minute at 60,000 Btu/hr and 200 ppm, then 50 of a minute at 120,000 Btu/hr and 100 ppm.
    minutes = [row / 2 if row <= 50 else row - 25 for row in range(ROWS)]
    rates = [flow_for(60_000 if row <= 50 else 120_000) for row in range(ROWS)]
    co = [200 if row <= 50 else 100 for row in range(ROWS)]
    job = edit(heater(key), {"log.minute": minutes, "water.rate": rates, "water.tunnel_co": co})
    assert get(job, "output.total") == pytest.approx((25 * 60_000 + 50 * 120_000) / 60)
    assert get(job, "co.total") == pytest.approx(700 * 3.3e-5 * (25 * 200 + 50 * 100))
