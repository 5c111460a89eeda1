"""The equations of a run, each way of logging it, and the options of Method 28WHH-PTS."""

import random

import numpy as np
import pytest

from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.jobs.address import find_field
from core.review.findings import Severity, findings
from tests.forms.hydronic.heaters import (
    NO_SPACERS,
    PTS,
    ROWS,
    TANK,
    WHH,
    burning,
    density,
    edit,
    flow_for,
    heater,
    specific_heat,
)
from tests.jobs import get, put_column

BOTH = pytest.mark.parametrize("key", [WHH, PTS])
HOURS = 100 / 60
DRAWN = 100_000 * HOURS
STORED = (500 * 0.1 + 2000 * specific_heat(130)) * 50


def values(job, key):
    return job.calculation.values(find_field(job, key), job.runs[0].id)


def each_phase(job, name):
    return [get(job, f"phases.{name}", row=phase) for phase in ("startup", "steady", "end")]


def test_crib_moisture_weighs_pieces_and_spacers_and_takes_extra_readings():
    job = edit(
        edit(heater(WHH), NO_SPACERS), {"charge.spacers": 4, ("pieces.weight", 1): 12, ("readings.reading_7", 1): 26}
    )
    assert get(job, "charge.weight") == 70
    assert get(job, "charge.moisture") == pytest.approx((12 * 21 + 54 * 20 + 4 * 10) / 70)


def test_slices_are_weighted_by_their_wet_weight():
    job = edit(heater(PTS), {("slices.wet", "1a"): 2.5, ("slices.dry", "1a"): 2})
    assert get(job, "charge.moisture") == pytest.approx((2.5 * 25 + 8 * 1.2 * 20) / (2.5 + 8 * 1.2))


def test_piece_length_example_of_method_28whh_pts_section_12_2():
    assert get(edit(heater(PTS), {"firebox.depth": 46}), "firebox.piece_length") == 36


@BOTH
def test_a_row_closes_its_interval_and_the_first_adds_nothing(key):
    job = edit(heater(key), {("water.rate", 1): 999, ("water.tunnel_co", 1): 9999, ("log.minute", 101): 99.5})
    edit(job, {("water.rate", 101): flow_for(300_000), ("water.tunnel_co", 101): 500})
    assert get(job, "output.total") == pytest.approx((99 * 100_000 + 0.5 * 300_000) / 60)
    assert get(job, "co.total") == pytest.approx(700 * 3.3e-5 * (99 * 100 + 0.5 * 500))


@BOTH
def test_a_totalizer_and_a_pair_of_sensors_give_the_same_heat(key):
    job = edit(
        heater(key),
        {
            "conditions.flow_meter": "total",
            "conditions.difference": "pair",
            "water.rate": [None] * ROWS,
            "water.rise": [None] * ROWS,
            "log.minute": [row / 2 for row in range(ROWS)],
            "water.total": [4000 + flow_for(100_000) * row / 2 for row in range(ROWS)],
            "water.t4": [110] * ROWS,
        },
    )
    assert get(job, "output.total") == pytest.approx(DRAWN / 2)
    assert get(edit(job, {("water.total", 60): 0}), "output.total") is None


@BOTH
def test_the_same_run_in_si(key):
    job = heater(key)
    put_column(job, "water.rate", [flow_for(100_000) * 3.785411784] * ROWS, unit="L/min")
    put_column(job, "water.t3", [(60 - 32) / 1.8] * ROWS, unit="°C")
    put_column(job, "water.rise", [50 / 1.8] * ROWS, unit="Δ°C")
    put_column(job, "pieces.weight", [get(job, "pieces.weight", row=1) * 0.45359237] * 10, unit="kg")
    assert get(job, "efficiency.delivered") == pytest.approx(100 * DRAWN / 430_000)


@BOTH
def test_rows_outside_the_run_need_nothing_and_change_nothing(key):
    job = edit(heater(key), {"span.first": 11, "span.last": 91, ("water.t3", 3): None, ("log.minute", 99): None})
    edit(job, burning((10, 60), (90, 0)) | {("log.scale", 2): None})
    assert get(job, "output.total") == pytest.approx(100_000 * 80 / 60)
    assert [get(job, f"steadiness.{end}") for end in ("lowest", "highest")] == pytest.approx([100_000] * 2)
    assert [f.cell.field.key for f in findings(job.calculation) if f.severity is not Severity.MISSING] == [
        "basis.tested"
    ]


@BOTH
def test_a_reading_that_cannot_be_filled_in_is_named_and_never_zero(key):
    job = edit(heater(key), {("water.rise", 101): None})
    assert get(job, "output.total") is None
    assert [found.rows for found in findings(job.calculation) if found.cell.field.key == "water.rise"] == [(100,)]


@pytest.mark.parametrize("key", [WHH, PTS])
def test_a_run_without_an_interval_has_no_totals_of_zero(key):
    job = edit(heater(key), {"span.last": 1})
    assert (get(job, "output.drawn"), get(job, "co.total")) == (None, None)


def test_heat_stored_in_the_appliance():
    job = edit(heater(WHH), {("water.t1", 101): 180, ("water.t2", 101): 160})
    assert get(job, "output.total") == pytest.approx(DRAWN + (1000 * 0.1 + 500 * specific_heat(162.5)) * 15)


@BOTH
def test_no_emissions_by_output_without_an_output(key):
    job = edit(heater(key), {"water.rise": [-50] * ROWS})
    assert get(job, "emissions.per_million_btu") is None


@BOTH
def test_entered_results_say_so(key):
    job = heater(key)
    assert [get(job, f"origins.{name}") for name in ("particulate", "stack_loss")] == ["Entered", "Entered"]


def test_ten_minute_periods_are_consecutive_and_the_last_reaches_back():
    job = edit(heater(WHH), {"span.last": 26, "water.rate": [flow_for(1000 * minute) for minute in range(ROWS)]})
    # The means of minutes 1 to 10, 11 to 20, and 16 to 25.
    assert values(job, "load_10.rate")[1:26] == pytest.approx([5500] * 10 + [15_500] * 10 + [20_500] * 5)


def test_co_is_averaged_over_each_minute_of_a_faster_log():
    job = edit(heater(PTS), {"log.minute": [row / 6 for row in range(ROWS)], "water.tunnel_co": list(range(ROWS))})
    assert values(job, "co_1.rate")[1:13] == pytest.approx(700 * 3.3e-5 * np.repeat([3.5, 9.5], 6))


def test_energy_release_with_an_entered_efficiency():
    job = edit(heater(PTS), burning((0, 60), (10, 48), (20, 48), (100, 0)))
    assert values(job, "release.rate")[[5, 15, 25]] == pytest.approx([lb / 1.2 * 8600 * 0.8 for lb in (72, 0, 36)])


def test_energy_release_takes_each_periods_own_efficiency():
    def logged(flue):
        readings = {"flue.temperature": flue, "flue.co2": [9] * ROWS, "flue.co": [0.5] * ROWS}
        return edit(heater(PTS), {"slm_source.source": "logged"} | readings)

    cool, hot = (get(logged([fahrenheit] * ROWS), "slm.efficiency") for fahrenheit in (250, 500))
    job = logged([250] * 51 + [500] * 50)
    assert cool > hot + 5
    assert values(job, "release.rate")[[45, 55]] == pytest.approx([36 / 1.2 * 8600 * eta / 100 for eta in (cool, hot)])


@pytest.mark.parametrize(("option", "sign"), [("subtracted", -1), ("printed", 1), ("none", 0)])
def test_density_term_of_equation_5(option, sign):
    job = edit(heater(PTS), {"boiler.correction": option, ("boiler_water.t5", 51): 185, ("boiler_water.t6", 51): 175})
    assert get(job, "burned.weight", row=51) == pytest.approx(30 + sign * 60 * (density(130) - density(180)))


def test_phases_end_at_the_first_readings_with_15_and_80_percent_burned():
    job = heater(PTS)
    assert each_phase(job, "minutes") == [15, 65, 20]
    assert each_phase(job, "co") == pytest.approx([700 * 100 * 3.3e-5 * minutes for minutes in (15, 65, 20)])
    assert each_phase(job, "per_hour") == pytest.approx([0.5 * 60 / 15, 0.3 * 60 / 65, 0.2 * 60 / 20])
    kilograms = 50 * 0.45359237 * np.array([0.15, 0.65, 0.2])
    assert each_phase(job, "per_kilogram") == pytest.approx([0.5, 0.3, 0.2] / kilograms)
    edit(job, {("log.scale", 16): 51.01, ("log.scale", 71): 12})
    assert each_phase(job, "minutes") == [16, 54, 30]


def test_filter_change_times_override_the_phases():
    job = edit(heater(PTS), {"boundaries.startup_changed": 17, "boundaries.steady_changed": 78.4})
    assert each_phase(job, "minutes") == [17, 61, 22]
    assert each_phase(edit(job, {"boundaries.steady_changed": 12}), "minutes") == [None] * 3


def test_kindling_counts_as_fuel_only_in_a_cold_run():
    cold, hot = (edit(heater(PTS, category), {"charge.kindling": 3}) for category in ("I", "III"))
    assert [get(job, "charge.weight") for job in (cold, hot)] == [63, 60]
    assert get(cold, "charge.density") == 10


@pytest.mark.parametrize(
    ("category", "char", "less"), [("I", 0.59, 0), ("I", 0.6, 0), ("I", 0.61, 7625), ("II", 2, 25_000), ("III", 2, 0)]
)
def test_char_above_one_percent_lowers_the_heat_input_of_a_cold_run(category, char, less):
    job = edit(heater(PTS, category), {"input.char": char})
    output = get(job, "output.total")
    assert get(job, "efficiency.delivered") == pytest.approx(100 * output / (430_000 - less))
    assert get(job, "efficiency.delivered_lhv") == pytest.approx(100 * output / (50 * 7988))
    assert get(job, "emissions.per_kilogram") == pytest.approx(get(job, "emissions.total") / (50 * 0.45359237))


@pytest.mark.parametrize(
    ("option", "rate"), [("output", (14_000 * HOURS + STORED) / HOURS), ("load", 14_000)], ids=["printed", "load"]
)
def test_time_for_the_stored_heat_to_be_used(option, rate):
    job = edit(heater(PTS, "I"), {"draw_down_option.basis": option})
    assert get(job, "load.actual") == pytest.approx(14_000)
    assert get(job, "draw_down.hours") == pytest.approx(STORED / rate)
    assert get(job, "draw_down.at_load") == pytest.approx(STORED / 14_000)
    assert get(job, "emissions.per_hour") == pytest.approx(1 / (HOURS + STORED / rate))


@pytest.mark.parametrize(("used", "stored"), [(False, 0), (True, STORED)])
def test_a_hot_run_stores_heat_only_if_it_uses_the_tank(used, stored):
    job = edit(heater(PTS), TANK | {"start.with_storage": used})
    assert get(job, "output.total") == pytest.approx(DRAWN + stored)
    assert get(job, "draw_down.hours") == pytest.approx(stored / (DRAWN + stored) * HOURS)


def test_minimum_storage_in_btu():
    assert get(heater(PTS), "minimum_storage.energy") == pytest.approx(300 * density(125) * specific_heat(155) * 60)


def test_after_any_edits_every_value_is_that_of_a_fresh_calculation():
    chance = random.Random(28)
    job = heater(PTS, "IV", "I")
    filled = [Cell(field, run, 0) for (field, run), entries in job.state.entries.items() if len(entries)]
    for step in range(60):
        cell = chance.choice(filled)
        cell = cell._replace(row=chance.randrange(len(job.state.column(cell.field, cell.run)) or 1))
        before = job.state
        job.set(cell, chance.choice([None, "abc", 0, 1, 30, 130]))
        # Asking for only part of the job leaves the rest in doubt over several edits.
        get(job, chance.choice(["series.status", "output.total", "review.open"]))
        if step % 6 == 0:
            fresh = Calculation(job.form, job.state)
            for slot in fresh.slots():
                np.testing.assert_array_equal(job.calculation.values(*slot), fresh.values(*slot), str(slot))
            assert findings(job.calculation) == findings(fresh)
        if step % 4:
            job.restore(before, "Undo")
