"""Every check of the two hydronic heater forms, on both sides of its limit and on it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import pytest

import forms
from core.model.fields import Check
from core.review.findings import Severity, findings
from tests.forms.hydronic.heaters import (
    FOUR,
    NO_SPACERS,
    PTS,
    ROWS,
    SLICES,
    TANK,
    WHH,
    at_load,
    burning,
    density,
    edit,
    flow_for,
    heater,
    left_out,
    verdicts,
)
from tests.jobs import outcome

BOTH = (WHH, PTS)
PASS, FAIL, WARN, NOT_SHOWN = "pass", "fail", "warning", "not evaluated"


@dataclass
class Trial:
    """`vary` is an input's key, or turns a value into edits. `outcomes` gives each value's; None does not apply."""

    check: str
    vary: str | tuple | Callable
    outcomes: dict
    keys: tuple = BOTH
    category: str = "IV"
    given: dict = field(default_factory=dict)
    row: str | int | None = None


def at_least(limit, step, unmet=FAIL):
    return {limit - step: unmet, limit: PASS, limit + step: PASS}


def at_most(limit, step, unmet=FAIL):
    return at_least(limit, -step, unmet)


def above(limit, step):
    return {limit - step: FAIL, limit: FAIL, limit + step: PASS}


def below(limit, step):
    return above(limit, -step)


def within(low, high, step, unmet=FAIL):
    return at_least(low, step, unmet) | at_most(high, step, unmet)


def share(percent):
    return at_load(1000 * percent)


def one_period_at(percent):
    """Minutes 20 to 30 run at this share of the rating."""
    return {"water.rate": [flow_for(1000 * (percent if 20 < row <= 30 else 100)) for row in range(ROWS)]}


def one_piece_at(moisture):
    return {(f"readings.reading_{n}", 2): moisture for n in range(1, 6)}


def slices_at(moisture):
    return {("slices.wet", row): 1 + moisture / 100 for row in SLICES}


def slow_hour(pounds):
    return burning((0, 60), (20, 30), (80, 30 - pounds), (100, 0))


def ending_with(pounds):
    return burning((0, 60), (100, pounds))


def empty_for(minutes):
    return {("log.scale", 100): 0, ("log.minute", 101): 99 + minutes}


CONFIRMED = {True: PASS, False: FAIL}
CALIBRATED = {"2025-09-01": FAIL, "2025-09-02": PASS, "2026-03-02": PASS, "2026-03-03": FAIL}
BEFORE = {"2020-01-01": PASS, "2026-03-02": PASS, "2026-03-03": FAIL, None: NOT_SHOWN}
ADJUSTED = {"adjustment.times": 1, "adjustment.time": 70}
STORING = TANK | {"start.with_storage": True}
SLOWED = {"cold_end.reason": "slow"}
DELIVERED = 100 * (100_000 * 100 / 60) / 430_000
FLUE = {
    "slm_source.source": "logged",
    "flue.temperature": [300] * ROWS,
    "flue.co2": [9] * ROWS,
    "flue.co": [0.1] * ROWS,
}
DRY_KG = 50 * 0.45359237
COLD = {"keys": (PTS,), "category": "I"}
CORD = {"keys": (PTS,)}
CRIB = {"keys": (WHH,)}

TRIALS = [
    # The appliance and its instruments
    Trial("appliance.conditioned", "appliance.conditioning", at_least(50, 0.1)),
    Trial("appliance.controls_kept", "appliance.controls", CONFIRMED),
    Trial("appliance.chimney_right", "appliance.chimney", within(14.5, 15.5, 0.1) | {None: NOT_SHOWN}),
    Trial("appliance.low_enough", "appliance.lowest_rate", CONFIRMED),
    Trial("firebox.right_wood", "firebox.oak", CONFIRMED),
    Trial("in_date.meter", "instruments.meter", BEFORE),
    Trial("in_date.in_range", "instruments.least_flow", at_most(flow_for(100_000), 0.01)),
    Trial("in_date.in_range", "instruments.most_flow", at_least(flow_for(100_000), 0.01)),
    Trial("in_date.in_range", "instruments.most_flow", at_least(2, 0.01),
          given={"conditions.flow_meter": "total", "water.total": [500 + 2 * row for row in range(ROWS)]}),
    Trial("in_date.analysers_right", "in_date.analysers", CONFIRMED | {None: NOT_SHOWN}),
    Trial("moisture_meter.calibrated", "instruments.moisture_meter", BEFORE, **CRIB),
    Trial("moisture_meter.was_checked", "moisture_meter.checked", CONFIRMED, **CRIB),
    Trial("moisture_meter.timely", "moisture_meter.read", at_most(4, 0.1) | {None: NOT_SHOWN}, **CRIB),
    # 240 gal at 8.25 lb/gal are 1,980 lb, and 500 lb are 60.6 gal.
    Trial("tank.water_fits", "tank.water", within(1782, 2079, 1, WARN), **CORD),
    Trial("boiler.volume_fits", "boiler.volume", {18: WARN, 19: PASS, 66: PASS, 67: WARN}, **CORD),
    Trial("input.char_fits", "input.char", at_most(2, 0.1, WARN), **COLD),
    Trial("input.char_fits", ending_with, at_most(2, 0.1, WARN), given={"boiler.correction": "none"}, **COLD),
    Trial("charge.of_limit", "limits.wood", {"crib": PASS, "cord": FAIL}, **CRIB),
    Trial("charge.of_limit", "limits.wood", {"crib": FAIL, "cord": PASS}, given=NO_SPACERS, **CRIB),
    Trial("limits.of_fuel", "limits.wood", {"crib": FAIL, "cord": PASS}, **CORD),
    Trial("limits.first_hour", "pm_options.first_hour", {"train": PASS, "change": PASS, "none": FAIL}),
    Trial("limits.first_hour_shown", "pm_options.first_hour", {"train": PASS, "none": NOT_SHOWN},
          given={f"limits.{name}": 0.3 for name in ("weighted_2015", "crib_2020", "cord_2020")}
          | {"limits.rate_2015": 9}),
    Trial("limits.no_leak_correction", "pm_options.leaks", {"void": PASS, "printed": FAIL},
          given={"pm_options.source": "sheets"}),
    Trial("firebox.dense_enough", "firebox.density", at_least(10, 0.01)),
    Trial("in_date.sensors", "instruments.sensors", CALIBRATED),
    Trial("in_date.scales", "instruments.scales", CALIBRATED),
    Trial("flow_check.agrees", lambda off: {("flow_check.collected", "during"): 2 * density(60) * (1 + off / 100)},
          within(-1, 1, 0.01), row="during"),
    Trial("tank.small_enough", "tank.volume", at_most(300, 1), **CORD),
    # Fuel
    Trial("pieces.right_length", ("pieces.length", 2), within(23.5, 24.5, 0.1, WARN), row=2),
    Trial("piece_moisture.readings_in_range", ("readings.reading_3", 2), within(18, 28, 0.1), row=2, **CRIB),
    Trial("piece_moisture.readings_in_range", ("readings.reading_8", 2), within(18, 28, 0.1), row=2, **CRIB),
    Trial("piece_moisture.mean_in_range", one_piece_at, within(19, 25, 0.1), row=2, **CRIB),
    Trial("charge.near_target", "firebox.volume", within(5.7, 6.3, 0.01), **CRIB),
    # One piece fewer would be nearer a target below 57 lb, but 54 lb is too light for more than 5.4 ft³.
    Trial("charge.near_target", "firebox.volume", {5.39: FAIL, 5.4: FAIL, 5.41: PASS} | at_most(6.3, 0.01), **CORD),
    Trial("charge.near_target", "firebox.density", within(11.4, 12.6, 0.01), given={"firebox.volume": 5}, **CORD),
    Trial("charge.dense_enough", "firebox.volume", at_most(6, 0.01), **CORD),
    Trial("charge.dense_enough", "firebox.volume", at_most(6, 0.01), given={"charge.kindling": 5}, **COLD),
    Trial("charge.moisture_in_range", slices_at, within(19, 25, 0.1), **CORD),
    Trial("slices.in_range", ("slices.wet", "2b"), within(1.18, 1.28, 0.001), row="2b", **CORD),
    Trial("slices.right_thickness", ("slices.thickness", "2b"), within(0.5, 0.75, 0.01), row="2b", **CORD),
    Trial("samples.typical", ("samples.weight", "3"), within(5, 7, 0.01), row="3", **CORD),
    Trial("drying.timely", "drying.begun", at_most(4, 0.1), **CORD),
    Trial("drying.right_oven", "drying.oven", within(215, 225, 1, WARN), **CORD),
    Trial("drying.dried", "drying.hours", at_least(24, 0.1), given={"drying.constant": False}, **CORD),
    Trial("drying.dried", "drying.constant", CONFIRMED, given={"drying.hours": 10}, **CORD),
    Trial("charge.little_kindling", "charge.kindling", at_most(6, 0.01), **COLD),
    Trial("charge.little_small_fuel", lambda lb: {("pieces.weight", 1): lb, ("pieces.weight", 2): 12 - lb},
          at_most(6, 0.01), given={("pieces.small", 1): True}, **COLD),
    Trial("pieces.thick_enough", ("pieces.thickness", 1), above(2, 0.1), given={("pieces.small", 1): True}, row=1,
          **COLD),
    # Before the run
    Trial("pretest.cycled", "pretest.cycles", at_least(2, 1)),
    Trial("pretest.scale_ready", "pretest.scale_verified", CONFIRMED),
    Trial("pretest.charge_alike", "pretest.charge", within(54, 66, 0.1)),
    Trial("pretest.draw_steady", "pretest.draw_set", at_least(60, 1)),
    Trial("pretest.bed_ready", "pretest.charcoaled", CONFIRMED),
    Trial("pretest.fuel_left_alone", "pretest.last_fuel", at_least(15, 0.5)),
    Trial("pretest.door_shut", "pretest.door_open", at_most(60, 1)),
    Trial("pretest.raked_in_time", "pretest.raked", within(15, 20, 0.5) | {None: None}),
    Trial("pretest.raking_known", "pretest.unraked", {True: PASS, False: NOT_SHOWN, None: NOT_SHOWN}),
    Trial("storage.tanks_known", "storage.one_tank", {True: PASS, None: NOT_SHOWN}, given=STORING, **CORD),
    Trial("start.unrecorded", "storage.end_top", {None: PASS, 170: NOT_SHOWN}, **CORD),
    Trial("adjustment.unrecorded", "adjustment.time", {None: PASS, 70: NOT_SHOWN}),
    Trial("pretest.coal_bed_right", "pretest.coal_bed", within(6, 12, 0.1)),
    Trial("pretest.coal_bed_right", "pretest.coal_bed", {0: None}, **COLD),
    Trial("pretest.loaded_quickly", "pretest.loading", at_most(5, 0.1)),
    Trial("operation.weighed_lately", "operation.weighed", at_most(30, 1)),
    Trial("start.firebox_empty", "start.emptied", CONFIRMED, **COLD),
    Trial("temperatures.cold_start", lambda f: {("boiler_water.t5", 1): f + 2, ("boiler_water.t6", 1): f - 2},
          within(125, 135, 0.1), **COLD),
    Trial("storage.pumped_before", "storage.mixed_before", above(30, 0.1), **COLD),
    Trial("storage.pumped_after", "storage.mixed_after", above(30, 0.1), **COLD),
    Trial("storage.uniform", "storage.start_top", above(125, 0.1) | below(127, 0.1), **COLD),
    Trial("storage.warm_enough", lambda f: {"storage.start_top": f + 0.2, "storage.start_bottom": f - 0.2},
          at_least(125, 0.1), **COLD),
    Trial("storage.second_tank_warm", "storage.second_tank", at_least(125, 0.1) | {None: None}, given=STORING, **CORD),
    # During the run
    Trial("log_gaps.often", lambda step: {"log.minute": [step * row for row in range(ROWS)]}, at_most(1.02, 0.01),
          row="water.t3"),
    Trial("log_gaps.often", lambda step: {"log.minute": [step * row for row in range(ROWS)]}, at_most(10.2, 0.01),
          row="log.scale"),
    Trial("drawn.total_rises", ("water.total", 3), at_least(1, 0.1), row=3,
          given={"conditions.flow_meter": "total", "water.total": list(range(ROWS))}),
    Trial("combustion.tared", ("log.scale", 1), within(59, 61, 0.1, WARN)),
    Trial("temperatures.warm_return", ("water.t2", 40), at_least(120, 0.1), **CRIB),
    Trial("temperatures.warm_return", ("boiler_water.t6", 40), at_least(120, 0.1), **CORD),
    Trial("temperatures.warm_return", ("water.t2", 40), {100: PASS}, **CORD),
    Trial("temperatures.right_drop", lambda drop: {"water.t2": [170 - drop] * ROWS}, within(25, 35, 0.1), **COLD),
    Trial("temperatures.right_drop", "start.with_storage", {True: PASS, False: None}, **CORD),
    Trial("operation.no_overheating", "operation.overheated", {True: FAIL, False: PASS}),
    Trial("combustion.kept_burning", slow_hour, at_least(1, 0.1), given={"combustion.in_demand": True}),
    Trial("combustion.kept_burning", "combustion.in_demand", {True: FAIL, False: PASS, None: "not evaluated"},
          given=slow_hour(0)),
    Trial("combustion.kept_burning", lambda minutes: burning((0, 60), (20, 30), (20 + minutes, 30), (100, 0)),
          {59: PASS, 60: FAIL, 61: FAIL}, given={"combustion.in_demand": True}),
    Trial("combustion.kept_burning", "cold_end.reason", {"slow": PASS, "off": FAIL},
          given=burning((0, 60), (30, 5), (100, 4.5)) | {"combustion.in_demand": True}, **COLD),
    Trial("adjustment.once", "adjustment.times", at_most(1, 1)),
    Trial("adjustment.during", "adjustment.time", at_most(100, 1), given=ADJUSTED),
    Trial("adjustment.late_enough", "adjustment.time", above(60, 1), given=ADJUSTED),
    Trial("adjustment.stalled", lambda lb: burning((0, 60), (60, 20), (70, 20 - lb), (100, 0)), below(1, 0.1),
          given=ADJUSTED),
    Trial("adjustment.demanded", "adjustment.in_demand", CONFIRMED, given=ADJUSTED),
    Trial("adjustment.quick", "adjustment.seconds", below(60, 1), given=ADJUSTED),
    # The load
    Trial("load.in_category", share, {14.99: PASS, 15: PASS, 15.01: None, 15.99: None, 16: FAIL}, category="I"),
    Trial("load.in_category", share, {15: FAIL, 15.01: None, 16: PASS, 24: PASS, 24.01: None, 25: FAIL}, category="II"),
    Trial("load.in_category", share, {15.5: FAIL, 24: FAIL, 24.99: None, 25: PASS} | at_most(50, 0.01), category="III"),
    Trial("load.in_category", share, within(95, 105, 0.01)),
    Trial("load.clear_of_gaps", share, {15: PASS, 15.01: WARN, 15.99: WARN, 16: PASS, 24.5: PASS}, category="I"),
    Trial("load.clear_of_gaps", share, {15.5: WARN, 24: PASS, 24.01: WARN, 24.99: WARN, 25: PASS}, category="II"),
    Trial("steadiness.in_band", one_period_at, within(95, 105, 0.01, WARN)),
    Trial("steadiness.throughout", one_period_at, within(90, 110, 0.01)),
    Trial("steadiness.throughout", ("water.rate", 25), {flow_for(50_000): PASS}),
    Trial("steadiness.throughout", share, {40: None}, category="III"),
    Trial("steadiness.on_average", share, within(95, 105, 0.01)),
    Trial("output.positive", lambda rise: {"water.rise": [rise] * ROWS}, above(0, 1)),
    # The end of the run
    Trial("ending.consumed", ending_with, {-0.1: PASS, 0: PASS} | below(0.05, 0.01)),
    Trial("ending.consumed", ending_with, {2: None}, **COLD),
    Trial("ending.held", empty_for, at_least(0.5, 0.05), given={"ending.seen": False}),
    Trial("ending.held", "ending.seen", CONFIRMED),
    Trial("burn_end.prompt", empty_for, {1.5: PASS, 1.6: WARN}),
    Trial("burn_end.timely", empty_for, at_most(10.5, 0.1)),
    Trial("burn_end.prompt", lambda minute: burning((0, 60), (minute - 1, 1), (minute, 0.5), (100, 0.5)),
          {98: WARN, 99: PASS}, **COLD),
    Trial("cold_end.burned_out", ending_with, below(0.6, 0.01), **COLD),
    Trial("cold_end.mostly_burned", ending_with, at_most(6, 0.01), given=SLOWED, **COLD),
    Trial("cold_end.slow_enough", lambda rate: burning((0, 60), (90, 3), (100, 3 - rate / 6)), below(1, 0.01),
          given=SLOWED, **COLD),
    Trial("boundaries.ordered", "boundaries.startup_changed", below(80, 1) | {0.5: FAIL, 1: PASS}, **CORD),
    Trial("boundaries.ordered", "boundaries.steady_changed", above(15, 1) | below(100, 1), **CORD),
    Trial("boundaries.startup_on_reading", "boundaries.startup_changed", at_most(16.01, 0.005, WARN), **CORD),
    Trial("boundaries.steady_on_reading", "boundaries.steady_changed", at_most(81.01, 0.005, WARN), **CORD),
    Trial("draw_down.gained", lambda f: {"storage.end_top": f, "storage.end_bottom": f}, at_least(126, 0.1, WARN),
          **COLD),
    # Results
    Trial("efficiency.plausible", "slm_entered.efficiency", at_least(DELIVERED, 0.01, WARN)),
    Trial("efficiency.credible", "slm_entered.efficiency", at_least(DELIVERED - 2, 0.01), **CORD),
    Trial("efficiency.discussed", "efficiency.discussion", {None: FAIL, "A reason": PASS},
          given={"slm_entered.efficiency": 38}),
    Trial("efficiency.discussed", "efficiency.discussion", {None: None}),
    Trial("efficiency.determined", "slm_source.source", {"logged": PASS, "entered": NOT_SHOWN, "none": NOT_SHOWN},
          given=FLUE),
    Trial("efficiency.determined", ("flue.co2", ROWS), {9: PASS, None: NOT_SHOWN}, given=FLUE),
    Trial("co.measured", ("water.tunnel_co", ROWS), {100: PASS, None: NOT_SHOWN}),
    Trial("slm.usual", lambda percent: {"flue.co2": [percent] * ROWS}, {9: PASS, 0.09: WARN}, given=FLUE),
    Trial("co.measured", "conditions.tunnel_co", {True: PASS, False: NOT_SHOWN}),
    # The tunnel gives 700 dscfm × 100 ppm × 3.3e-5 × 100 min = 231 g.
    Trial("co.agrees", "slm_entered.co", within(231 / 5, 231 * 5, 1, WARN)),
    Trial("emissions.usual", "pm_entered.total", within(0.02 * DRY_KG, 60 * DRY_KG, 0.01, WARN)),
    Trial("efficiency.possible", lambda percent: at_load(percent * 1000 * 100 / DELIVERED), at_most(100, 0.01)),
    Trial("efficiency.possible", "input.char", {40: FAIL}, **COLD),
    Trial("left_out.shows_appliance", "operation.overheated", {False: PASS, None: FAIL}, given=left_out(void=True)),
    Trial("run_standing.void_caused", "run.cause", {"sample": PASS, None: WARN}, given=left_out(void=True)),
]  # fmt: skip

# These need several runs, and are in test_series.py and test_verdicts.py.
OF_THE_SERIES = {
    "basis.two_thirds", "evidence.twice", "evidence.high_enough", "evidence.realistic", "evidence.reasoned",
    "evidence.never_completed", "attempts.in_category", "basis.tested", "basis.finished", "configuration.alike",
    "series.never_overheated", "series.validated", "waived.has_target",
    "series.capacity_first", "verdict.each_run_2015", "verdict.each_run_2020", "waived.in_category",
}  # fmt: skip


@pytest.mark.parametrize(
    ("key", "trial"), [pytest.param(key, trial, id=f"{key} {trial.check}") for trial in TRIALS for key in trial.keys]
)
def test_check(key, trial):
    job = edit(heater(key, trial.category), trial.given)
    found = {}
    for value in trial.outcomes:
        edit(job, trial.vary(value) if callable(trial.vary) else {trial.vary: value})
        found[value] = outcome(job, trial.check, row=trial.row)
    assert found == trial.outcomes


@pytest.mark.parametrize("key", BOTH)
def test_no_check_goes_untried(key):
    own = {
        name
        for name, declared in forms.find_form(key).fields.items()
        if isinstance(declared, Check)
        and not declared.retired
        and type(declared.table).__module__.startswith(("forms.shared.hydronic", "forms.m28whh"))
    }
    assert own - {trial.check for trial in TRIALS if key in trial.keys} - OF_THE_SERIES == set()


@pytest.mark.parametrize("key", BOTH)
def test_the_jobs_that_the_trials_start_from_fail_nothing(key):
    job = heater(key, *FOUR)
    assert [str(found) for found in findings(job.calculation) if found.severity is not Severity.MISSING] == []
    assert verdicts(job) == ["meets", "meets", "fails" if key == WHH else "meets"]


@pytest.mark.parametrize("key", BOTH)
def test_the_first_run_at_capacity_that_is_not_void_must_validate_it_and_so_must_a_void_one_before(key):
    job = heater(key, "IV", "IV")
    assert [outcome(job, "steadiness.throughout", run) for run in (1, 2)] == [PASS, None]
    edit(job, left_out(void=True))
    assert [outcome(job, "steadiness.throughout", run) for run in (1, 2)] == [PASS, PASS]
