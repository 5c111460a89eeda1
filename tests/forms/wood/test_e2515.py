"""ASTM E2515's options and special cases. Expected values are worked out here from the example's inputs."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from core.review.findings import Severity, findings
from tests.forms.wood.stoves import Stove

# The example's results, from its validation case.
FLOW, VOLUME_A, VOLUME_B, VOLUME_ROOM, TOTAL = 159.64849, 37.012768, 35.971537, 36.636588, 7.4006125
ROOM = 0.2 / VOLUME_ROOM  # mg/dscf


def grams(mg_dscf):
    return approx(mg_dscf / 1000 * FLOW * 247, rel=1e-6)


def messages(stove, severity):
    return [str(finding) for finding in findings(stove.job.calculation) if finding.severity is severity]


def test_the_example_is_valid():
    stove = Stove("e2515")
    assert [stove.get("standing.validity", run) for run in (1, 2, 3, 4)] == ["Valid"] * 4
    assert stove["series.verdict"] == "Meets the limit"


def test_an_empty_log_gives_no_stack_losses_of_zero():
    stove = Stove("e2515", empty=True)
    assert [stove[key] for key in ("slm.co", "slm_totals.chemical", "slm_totals.sensible")] == [None] * 3


def test_a_small_negative_probe_catch_is_zero_and_both_alternatives_are_shown():
    stove = Stove("e2515", {"final.weight_2@B_gaskets": 3600.8})  # filters 6.5, gaskets −0.1, probe −0.2
    assert stove["trains.mass@B"] == grams(6.4 / VOLUME_B - ROOM)
    assert stove["trains.zeroed@B"] == grams(6.5 / VOLUME_B - ROOM)
    assert stove["trains.as_weighed@B"] == grams(6.2 / VOLUME_B - 0.1 / VOLUME_ROOM)


@pytest.mark.parametrize("entries", [{"room.sampled": False}, {"room.end": 92.86}])
def test_without_a_room_blank_nothing_is_subtracted_or_asked_for(entries):
    stove = Stove(
        "e2515", entries | {"room.temperature": None, "tare.weight_1@room_probe": None, "meters.factor@room": None}
    )
    for run in (2, 3, 4):
        stove.update({"room.sampled": False}, run)
    assert stove["trains.mass@A"] == grams(7.3 / VOLUME_A)
    assert stove.outcome("room.present") == "fail"
    assert messages(stove, Severity.MISSING) == []


def test_dirty_room_air_gives_a_negative_result():
    stove = Stove("e2515", {"final.weight_2@room_filters": 127.9})
    assert stove["trains.mass@A"] == grams(7.3 / VOLUME_A - 10 / VOLUME_ROOM)


def test_the_last_weighing_counts():
    stove = Stove("e2515", {"final.weight_4@A_filters": 246.0})
    assert stove["final_result.catch@A_filters"] == approx(6.2)
    assert stove["final_result.change@A_filters"] == approx(0.6)


def test_a_typo_in_the_last_weighing_never_falls_back_to_an_earlier_one():
    assert Stove("e2515", {"final.weight_3@A_filters": "246..6"})["pm.total"] is None


def test_a_leak_voids_the_run_and_is_not_corrected():
    stove = Stove("e2515", {"volumes.leak@A": 0.02})
    assert (stove["standing.validity"], stove["standing.used"]) == ("Void", False)
    assert stove["volumes.standard@A"] == approx(VOLUME_A)


def test_as_printed_one_leak_is_corrected_by_eq_7():
    stove = Stove("e2515", {"volumes.leak@A": 0.01, "pm_options.leaks": "printed"})
    corrected = 37.578 - (0.01 - 0.04 * 37.578 / 247) * 247
    assert stove["volumes.standard@A"] == approx(VOLUME_A * corrected / 37.578)
    assert stove["standing.validity"] == "Valid"


@pytest.mark.parametrize(
    ("entries", "verdict"), [({"train_a.filter@9": 95}, "Deviates"), ({"room.leak": None}, "Not all checked")]
)
def test_other_checks_do_not_void_the_run(entries, verdict):
    stove = Stove("e2515", entries)
    assert (stove["standing.validity"], stove["standing.used"]) == (verdict, True)


def test_the_wet_molecular_weight():
    assert Stove("e2515", {"pm_options.weight": "wet"})["pm.flow"] == approx(FLOW * sqrt(29 / 28.78))


def test_the_mean_of_the_roots():
    stove = Stove("e2515", {"pm_options.averaging": "roots", "tunnel_log.dp": [0.04, 0.09] * 124})
    assert stove["flow.root@run"] == approx(0.25)
    assert stove.update({"pm_options.averaging": "printed"})["flow.root@run"] == approx(sqrt(0.065))


def test_the_pitot_factor_takes_each_point_at_its_own_temperature():
    readings = {"traverse.dp": [0.04, 0.04], "traverse.temperature": [40, 140], "centre.dp": [0.0625]}
    stove = Stove("e2515", readings | {"centre.temperature": [90]})
    assert stove["pitot.factor"] == approx(0.2 * (sqrt(500) + sqrt(600)) / 2 / (0.25 * sqrt(550)))
    assert stove.update({"centre.temperature": []})["pitot.factor"] is None
    assert stove.update({"traverse.temperature": []})["pitot.factor"] == approx(0.8)


@pytest.mark.parametrize(
    ("inches", "shares"), [(6, [6.7, 25.0, 75.0, 93.3]), (12, [4.4, 14.6, 29.6, 70.4, 85.4, 95.6])]
)
def test_traverse_points_are_those_of_figures_5_and_6(inches, shares):
    stove = Stove("e2515", {"tunnel.diameter_1": inches, "tunnel.diameter_2": inches})
    assert list(stove.column("traverse_positions.share")[: len(shares)]) == approx(shares, abs=0.05)
    assert stove["traverse_positions.depth@1"] == approx(max(0.5, inches * shares[0] / 100), abs=0.01)


def test_a_filter_change_gives_the_first_hour_and_the_sum_of_both_sets():
    stove = Stove("e2515", {"pm_options.first_hour": "change", "room.sampled": False})
    stove.steady(list(range(0, 181, 10)), a=0.2, b=0.2)
    for key, catch in (("A_hour", 6), ("A_rest", 3)):
        for part, gain in (("filters", catch), ("gaskets", 0), ("probe", 0)):
            stove.update({f"tare.weight_1@{key}_{part}": 100, f"final.weight_1@{key}_{part}": 100 + gain})
    pressure = 29.87 - 0.16 / 13.6
    velocity = 0.93343215 * 85.49 * 0.99 * sqrt(0.05 * 550 / (pressure * 29))
    flow = 60 * 0.98 * velocity * pi * 6.03**2 / 576 * 528 / 550 * pressure / 29.92
    sampled = 17.64 * 0.2 * 1.0043 * (29.87 + 1 / 13.6) / 530
    assert stove["pm.first_hour_rate"] == approx(0.006 * flow / sampled)
    assert stove["trains.mass@A"] == approx(0.009 * flow / sampled)
    assert stove.outcome("leaks.tight@A_hour") == "not evaluated"
    assert stove.outcome("leaks.tight@C") is None


def test_rows_outside_the_run_change_nothing():
    stove = Stove("e2515")
    rows, run = stove.job.form.fields["log.minute"].rows, stove.job.runs[0].id
    stove.job.splice_rows(rows, run, 0, insert=3)
    stove.update({"span.first": 4, "span.last": 251, "tunnel_log.dp@2": -0.001, "log.minute@255": 300, "flue.co2@1": 0})
    assert (stove["pm.total"], stove["pm.first_hour"], stove["slm.co"]) == approx((TOTAL, 5.1070635, 166.21197))
    assert [f for f in findings(stove.job.calculation) if f.severity is not Severity.WARNING] == []


def test_a_typo_in_the_log_is_named_by_its_row_and_leaves_no_result():
    stove = Stove("e2515", {"tunnel_log.dp@100": "n/a"})
    assert stove["pm.total"] is None
    assert ["row 100" in message for message in messages(stove, Severity.INVALID)] == [True]


def test_a_meter_reading_that_falls_is_named_by_its_row():
    (message,) = Stove("e2515", {"train_b.meter@105": 400}).findings("sampling.forward")
    assert "falls in row 105" in message


def test_a_pellet_stove_burns_what_the_scale_lost():
    stove = Stove("e2515", {"heater.burned": "scale", "fuel.charge": None, "log.scale@1": 20})
    assert stove["fuel.dry"] == approx(20 * 0.45359237 / 1.217)
    assert messages(stove, Severity.MISSING) == []


def test_the_stack_loss_weights_add_up_to_the_fuel_burned():
    stove = Stove("e2515").steady([0, 10, 20, 30])
    stove.update({"log.scale": [10, 7, 3, 1], "moisture.reading": [0]})
    assert stove.column("slm_rows.weight") / 0.45359237 == approx([0, 5, 3, 1])
    assert stove.update({"span.last": 2}).column("slm_rows.weight") / 0.45359237 == approx([0, 3, 0, 0])


def test_what_follows_from_the_stack_loss():
    stove, overall, combustion, co = Stove("e2515"), 78.089638, 97.866706, 166.21197
    on_lhv = overall * 19810 / (19810 - 2.326 * 10.3 * 9 * 6.87)
    output = overall / 100 * 1.2494203 * 19810
    expected = {
        "efficiency_lhv": on_lhv,
        "transfer": 100 * overall / combustion,
        "transfer_lhv": 100 * on_lhv / combustion,
        "output_si": output,
        "output": output / 1.05505585,
        "co_per_hour": co * 60 / 247,
        "co_per_minute": co / 247,
    }
    assert {name: stove[f"slm.{name}"] for name in expected} == approx(expected)


def test_combustion_efficiency_is_held_to_99_5_percent():
    assert Stove("e2515", {"flue.co": [0] * 248})["slm.combustion"] == 99.5


def test_a_reading_without_flue_gas_matters_only_where_fuel_burned():
    stove = Stove("e2515").steady([0, 10, 20, 30, 40]).update({"log.scale": [9, 5, 5, 5, 0]})
    expected = stove["slm.efficiency"]
    assert stove.update({"flue.co2@3": 0, "flue.co@3": 0})["slm.efficiency"] == expected is not None
    assert stove.update({"flue.co2@4": 0, "flue.co@4": 0})["slm.efficiency"] is None
    assert list(np.flatnonzero(stove.column("slm_rows.burning") == 0) + 1) == [4]


def test_a_fuel_of_its_own_analysis():
    oak = {"carbon": 50, "hydrogen": 6.6, "oxygen": 42.9, "hhv": 19887}
    own = Stove("e2515", {"slm_fuel.wood": "own"} | {f"slm_fuel.own_{name}": value for name, value in oak.items()})
    assert own["slm.efficiency"] == Stove("e2515", {"slm_fuel.wood": "oak"})["slm.efficiency"] != approx(78.089638)


def test_without_flue_gas_the_particulate_stands_alone():
    stove = Stove("e2515", {"slm_source.source": "none", "flue.co2": [], "flue.co": [], "flue.temperature": []})
    assert (stove["pm.total"], stove["slm.efficiency"]) == (approx(TOTAL), None)
    assert messages(stove.update({"limit.standard": "own", "limit.own": 3}), Severity.MISSING) == []
