"""Checks of the field data and the weighings: evidence that is withheld, and slips of the pen."""

import pytest
from pytest import approx

import forms
from core.errors import FluebookError
from core.jobs import supplies
from core.review.conclusions import verdict_lines
from core.review.findings import Severity, findings
from forms.m29.field.equipment import METER_SUPPLIES
from tests.jobs import get, outcome, put, put_column

PASS, FAIL, WARN, OPEN = "pass", "fail", "warning", "not evaluated"
DSCF = 92.734749  # Run 1 of the simulated programme, whose meter factor is 0.9873
TESTER = {"options.field_data": "tester", "tester.leak": 0.004, "tester.meter_change": 0.4}
AVERAGES = {"records.readings": "averages", "filter_range.lowest": 240, "filter_range.highest": 255}
ANALYSIS = {"basis.source": "analysis", "fuel_analysis.heating_value": 19595} | {
    f"fuel_analysis.{element}": share
    for element, share in {"carbon": 85.2, "hydrogen": 12.8, "nitrogen": 0.01, "sulfur": 0.12, "oxygen": 1.84}.items()
}
NET, PER_TON = {"records.weights": "net"}, {("limits.unit", 1): "lb_ton"}
CLOCK = {"clock.started": "2026-05-12 09:00"}

# The check and its row; the input and its row; the outcome for each of its values; other inputs, by key, row and run.
FIELD_CHECKS = [
    ("equipment.meter_checked", None, "equipment.meter_after", None, {0.99: PASS, None: OPEN}, {}),
    ("equipment.nozzle_round", None, "equipment.nozzle_2", None, {0.26: FAIL, None: OPEN}, {}),
    ("field.own_meter_checked", None, "field.own_meter_after", None, {1: PASS, None: OPEN}, {"field.own_meter": 1}),
    ("traverse.filter_hot", 2, "traverse.filter", 2, {300: FAIL, None: OPEN}, {}),
    (
        "traverse.filter_hot",
        2,
        "traverse.filter",
        2,
        {248: FAIL, 294: FAIL, 295: PASS, 345: PASS, 346: FAIL},
        {"filter_heat.target": 320},
    ),
    ("filter_range.held", None, "filter_range.highest", None, {"134 °C": PASS, "134.1 °C": FAIL, None: OPEN}, AVERAGES),
    ("filter_range.held", None, "filter_range.lowest", None, {223: PASS, 222: FAIL}, AVERAGES),
    ("leaks.checked", None, "leaks.after", None, {0.5: PASS, None: OPEN}, {}),
    ("tester.checked", None, "tester.leak", None, {0.01: PASS, None: OPEN}, TESTER),
    ("tester.uncorrected", None, "tester.leak", None, {0.02: PASS, 0.021: WARN}, TESTER),
    ("tester.uncorrected", None, "tester.meter_change", None, {-5: PASS, -5.1: WARN}, TESTER),
    ("gas.is_isokinetic", None, "tester.isokinetic", None, {120: FAIL, None: OPEN}, TESTER),
    ("gas.long_enough", None, "tester.minutes", None, {24: PASS, 23.9: WARN}, TESTER | {"tester.points": 12}),
    ("gas.fits_clock", None, "clock.ended", None, {"2026-05-12 11:00": PASS, "2026-05-12 10:58": WARN}, CLOCK),
    # Run 1's barometer reads 29.94 inHg, its first impinger starts at 602.5 g, and its gas has 9.6 % O2.
    (
        "moisture.near_barometer",
        None,
        "field.absolute",
        None,
        {26.94: PASS, 26.9: WARN},
        {"records.pressure": "absolute"},
    ),
    ("impingers.likely", 1, "impingers.final", 1, {492.5: PASS, 492.4: WARN}, {}),
    ("composition.consistent", None, "field.co2", None, {4.12: PASS, 4.1: WARN, 35: PASS, 36: WARN}, {}),
    # Its filter's tare is 415.9 mg.
    ("weighings.likely", "filter", "weighings.final", "filter", {415.4: PASS, 413.6: WARN, 5416: WARN}, {}),
    ("weighings.tare_constant", "filter", "weighings.tare_before", "filter", {417: FAIL, None: OPEN}, {}),
    ("acetone.weighed_again", None, "records.weights", None, {"repeated": None, "last": OPEN, "net": OPEN}, {}),
    ("particulate.scalable", None, "acetone.volume", None, {100: PASS, None: OPEN}, {}),
    (
        "particulate.weighable",
        None,
        "weighings.net",
        "rinse",
        {0.1: PASS, 0.0031: WARN},
        {"records.weights": "net", ("weighings.net", "filter"): 0},
    ),
    (
        "particulate.weighable",
        None,
        "weighings.net",
        "rinse",
        {0.03: PASS, 0.031: WARN},
        NET | {("weighings.net", "filter"): 4},
    ),
    ("runs_alike.flow", None, "tester.flow", None, {5000: PASS, 5001: WARN}, TESTER | {("tester.flow", None, 2): 1000}),
    ("runs_alike.process", None, "process.rate", None, {6: PASS, 0.3: WARN}, PER_TON | {("process.rate", None, 2): 30}),
    (
        "runs_alike.heat",
        None,
        "process.heat",
        None,
        {90: PASS, 2286: WARN},
        {"basis.factor": "heat", ("process.heat", None, 3): 95},
    ),
    ("basis.in_percent", None, "basis.reference_o2", None, {0: PASS, 3: PASS, 0.07: WARN}, {}),
    ("factors.likely", None, "fuel_analysis.heating_value", None, {19595: PASS, 9595: WARN}, ANALYSIS),
]


def enter(job, entries):
    for key, value in entries.items():
        key, row, *run = key if isinstance(key, tuple) else (key, None)
        put(job, key, value, *run, row=row)


@pytest.mark.parametrize(("check", "row", "key", "key_row", "outcomes", "setting"), FIELD_CHECKS)
def test_check(job, check, row, key, key_row, outcomes, setting):
    enter(job, setting)
    found = {}
    for value in outcomes:
        put(job, key, value, row=key_row)
        found[value] = outcome(job, check, row=row)
    assert found == outcomes


@pytest.mark.parametrize(("own_after", "used"), [(None, 0.90), (0.99, 0.9873), (0.92, 0.92)])
def test_a_runs_own_factor_does_not_escape_a_meter_that_moved(job, own_after, used):
    enter(job, {"equipment.meter_after": 0.90, "field.own_meter": 0.9873, "field.own_meter_after": own_after})
    assert get(job, "volume.dry_standard") == approx(DSCF * used / 0.9873)


def warnings(job):
    return {(f.cell.field.key, f.message) for f in findings(job.calculation) if f.severity is Severity.WARNING}


@pytest.mark.parametrize(
    ("key", "value", "meant"),
    [
        ("field.o2", 0.96, "9.6"),
        ("factors.dry_entered", 957, "9570"),
        ("equipment.diameter", 7.52, "7.52 ft"),
        ("field.barometric", 760, "760 mmHg"),
        ("equipment.nozzle_1", 6.35, "6.35 mm"),
    ],
)
def test_a_slip_is_questioned_and_still_used(job, key, value, meant):
    before = warnings(job)
    put(job, key, value)
    assert any(at == key and f"Did you mean {meant}" in message for at, message in warnings(job) - before)
    assert get(job, key) == value


def test_weighings_in_grams_under_milligrams_are_questioned(job):
    before = warnings(job)
    for key in ("tare_before", "tare", "before", "final"):
        put_column(job, f"weighings.{key}", [get(job, f"weighings.{key}", row=r) / 1000 for r in ("filter", "rinse")])
    new = warnings(job) - before
    assert any(at == "weighings.tare" and "0.4159 g" in message for at, message in new)
    assert "particulate.weighable" in dict(new)


@pytest.mark.parametrize(
    ("entries", "verdict"),
    [
        ({"equipment.meter_after": None}, "Incomplete"),
        ({("traverse.filter", row): None for row in range(1, 25)}, "Meets"),
        ({"records.weights": "last"}, "Meets"),
    ],
)
def test_evidence_that_is_withheld_is_named_in_the_verdict(job, entries, verdict):
    enter(job, entries)
    particulate = verdict_lines(job.calculation)[-1]
    assert get(job, "verdict.outcome", row=5) == verdict
    assert not particulate.is_clean
    assert particulate.remarks


def test_deleting_the_testers_isokinetic_rate_is_no_better_than_its_failure(job):
    put(job, "options.field_data", "tester")
    for run in (1, 2, 3):
        for key, value in {"volume": 92, "o2": 9.6, "co2": 10.1, "isokinetic": 99}.items():
            put(job, f"tester.{key}", value, run)
    found = []
    for rate in (99, 120, None):
        put(job, "tester.isokinetic", rate)
        found.append(get(job, "verdict.outcome", row=1))
    assert found == ["Meets", "Incomplete", "Incomplete"]


def supplied(job, supply, calibration):
    [taker] = supplies.takers(job, supply)
    supplies.take(job, supply, supplies.Giver(calibration, "console.fluebook", "0" * 64), {taker: None})


def test_a_meter_calibration_supplies_its_factors_only_where_it_settles_them(job):
    calibration = forms.example("meter-calibration")
    for supply in METER_SUPPLIES:
        supplied(job, supply, calibration)
    taken = [get(job, f"equipment.{key}") for key in ("meter_before", "orifice", "calibrated", "meter_after")]
    given = [
        get(calibration, key) for key in ("result.factor", "result.orifice", "calibration.date", "after_use.after")
    ]
    assert taken == approx(given)
    assert "console.fluebook" in get(job, "equipment.meter_source")
    put(calibration, "field.tight", False)
    with pytest.raises(FluebookError, match="no such results"):
        supplied(job, METER_SUPPLIES[1], calibration)
