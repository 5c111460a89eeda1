"""Field data and what is made of it. Every expected value is worked out here."""

import math

import pytest
from pytest import approx

from core.inputs.state import Cell
from core.model.fields import Input
from core.review.findings import Severity, findings
from core.units import convert, in_system
from tests.jobs import get, put, put_column

METERED = 301.273 - 205.774
DSCF, DSCFM, LEAD = 92.734749, 100563.12, 111.23533  # Run 1 of the simulated programme


def test_leaks_are_corrected_period_by_period(job):
    put_column(job, "changes.minute", [30, 80])
    put_column(job, "changes.leak", [0.05, 0.01])
    put_column(job, "changes.advance", [0.2, 0.1])
    put(job, "leaks.after", 0.03)
    assert get(job, "volume.corrected") == approx(METERED - 0.3 - 0.03 * 30 - 0 * 50 - 0.01 * 40)


def test_a_saturated_stack_takes_the_lower_moisture(job):
    put_column(job, "traverse.stack", [140] * 24)
    put(job, "impingers.final", 1200, row=1)
    assert get(job, "moisture.measured") > 0.25
    assert get(job, "moisture.fraction") == approx(5.890 / (29.94 - 0.85 / 13.6), rel=2e-4)


def test_a_stack_above_the_critical_temperature_cannot_saturate(job):
    put_column(job, "traverse.stack", [900] * 24)
    assert get(job, "moisture.fraction") == approx(19.066788 / (DSCF + 19.066788))


def test_older_constants(job):
    put(job, "standard.edition", "older")
    meter = [76, 76, 78, 77, 77, 78, 78, 79, 79, 79, 78, 80, 81, 81, 80, 80, 82, 82, 81, 81, 82, 84, 83, 84]
    assert get(job, "volume.temperature") == approx(sum(meter) / 24 + 460)
    assert get(job, "moisture.vapour") == approx(0.04707 * 404.3)


@pytest.mark.parametrize(("after", "used"), [(0.94, 0.9873), (0.93, 0.93), (1.05, 0.9873)])
def test_a_meter_factor_that_moved_gives_the_lower_volume(job, after, used):
    put(job, "equipment.meter_after", after)
    assert get(job, "volume.dry_standard") == approx(DSCF * used / 0.9873)


def test_a_run_can_have_equipment_of_its_own(job):
    put(job, "field.own_nozzle", 0.502)
    put(job, "field.own_pitot", 0.42)
    assert get(job, "flow.isokinetic") == approx(99.346683 / 4 * 2)
    put(job, "field.own_meter", 1)
    assert get(job, "volume.dry_standard") == approx(DSCF / 0.9873)


def test_a_rectangular_stack(job):
    put(job, "equipment.shape", "rectangular")
    put(job, "equipment.length", 48)
    put(job, "equipment.width", 36)
    assert get(job, "flow.dry_standard") == approx(DSCFM * 12 / (math.pi * 90.25**2 / 4 / 144))


def test_the_testers_results_stand_in_for_the_field_sheets(job):
    put(job, "options.field_data", "tester")
    for key, value in {"volume": 100, "flow": 50_000, "o2": 10}.items():
        put(job, f"tester.{key}", value)
    assert get(job, "emissions.ug_dscm_o2", row="Pb") == approx(LEAD / (100 * 0.3048**3) * 13.9 / 10.9)
    assert get(job, "emissions.g_hr", row="Pb") == approx(LEAD / 1e6 / 100 * 50_000 * 60)
    assert get(job, "emissions.ug_dscm_co2", row="Pb") is None


def test_oxygen_above_that_of_air_is_marked_and_masses_stay(job):
    put(job, "field.o2", 21)
    [bad] = [f for f in findings(job.calculation) if f.severity is Severity.INVALID]
    assert "at most 20.9" in bad.message
    assert get(job, "emissions.ug_dscm_o2", row="Pb") is None
    assert get(job, "emissions.ug_dscm", row="Pb") == approx(42.359944)


def test_a_vent_of_plain_air_has_rates_but_no_corrections(job):
    put(job, "field.o2", 20.9)
    put(job, "field.co2", 0)
    assert get(job, "emissions.lb_hr", row="Pb") > 0
    assert [get(job, f"emissions.{key}", row="Pb") for key in ("ug_dscm_o2", "ug_dscm_co2", "lb_mmbtu")] == [None] * 3
    assert not [f for f in findings(job.calculation) if f.severity is Severity.ERROR]


def test_the_same_test_entered_in_si(job):
    converted = 0
    for field, run in list(job.calculation.slots()):
        if isinstance(field, Input) and not field.locked and (unit := in_system(field.unit, "SI")) != field.unit:
            values = [job.value(Cell(field, run, row)) for row in range(len(job.state.column(field, run)))]
            job.set_column(field, run, [v and convert(v, field.unit, unit) for v in values], unit=unit)
            converted += bool(values)
    assert converted > 30
    assert get(job, "average.lb_hr", row="Pb") == approx(0.015572075)
    assert get(job, "average.lb_mmbtu", row="Pb") == approx(4.566953e-05)


def column(job, key):
    return [get(job, key, row=row) for row in range(1, 25)]


def results(job):
    return [get(job, key) for key in ("gas.volume_dscf", "gas.flow_dscfm", "gas.isokinetic")]


def test_averages_give_what_the_points_give(job):
    by_points, heads = results(job), column(job, "traverse.velocity_head")
    means = {key: sum(column(job, f"traverse.{key}")) / 24 for key in ("orifice", "stack", "meter_temperature")}
    for key, value in (means | {"minutes": 120, "root": sum(map(math.sqrt, heads)) / 24}).items():
        put(job, f"field_averages.{key}", value)
    put(job, "field.meter_end", 301.273)
    put(job, "records.readings", "averages")
    assert results(job) == approx(by_points)
    put(job, "field_averages.root", None)
    put(job, "field_averages.velocity_head", 0.81)
    assert get(job, "flow.root") == approx(0.9)


@pytest.mark.parametrize(
    ("way", "choice", "entries", "unused"),
    [
        ("meter", "ends", {"field.meter_end": 301.273}, "traverse.meter"),
        ("meter", "net", {"field.metered": METERED}, "field.meter_start"),
        ("pressure", "absolute", {"field.absolute": 29.94 - 0.85 / 13.6}, "field.static"),
        ("water", "totals", {"water_totals.weighed": 404.3}, "impingers.final"),
        ("water", "totals", {"water_totals.liquid": 404.3 / 0.9982}, "impingers.final"),
        ("water", "totals", {"water_totals.liquid": 300, "water_totals.weighed": 404.3 - 299.46}, "impingers.final"),
    ],
)
def test_another_way_of_giving_the_same_data(job, way, choice, entries, unused):
    expected = results(job)
    put(job, f"records.{way}", choice)
    assert None in results(job)
    for key, value in entries.items():
        put(job, key, value)
    put_column(job, unused, [None])
    assert results(job) == approx(expected)


def test_inlet_and_outlet_temperatures_are_averaged(job):
    expected, degrees = results(job), column(job, "traverse.meter_temperature")
    put(job, "records.sensors", "two")
    put_column(job, "traverse.inlet", [each + 7 for each in degrees])
    put_column(job, "traverse.outlet", [each - 7 for each in degrees])
    assert results(job) == approx(expected)


def test_without_a_leak_rate_the_volume_is_uncorrected_and_nothing_passes(job):
    put(job, "leaks.after", None, run=2)
    assert get(job, "volume.corrected", run=2) == get(job, "leaks.metered", run=2)
    assert get(job, "verdict.outcome", row=1) == "Incomplete"


@pytest.mark.parametrize(("density", "cap"), [(0.7845, 0.7845), (None, 0.79)])
def test_net_weights_less_the_capped_blank(job, density, cap):
    put(job, "records.weights", "net")
    put_column(job, "weighings.net", [0.0077, 0.0032], unit="g")
    put(job, "acetone_weighings.net", 2, row="blank")
    put(job, "particulate.rinse_volume", 100)
    put(job, "acetone.density", density)
    assert get(job, "particulate.mass") == approx(7.7 + 3.2 - cap)
