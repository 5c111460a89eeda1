"""A wood heater's pass has to be earned: runs left out, the conditions of a limit, and other ways of fuelling."""

import pytest
from pytest import approx

import forms
from core.jobs import supplies
from tests.forms.wood.stoves import Stove
from tests.jobs import get

HIGH = {
    "final.weight_3@A_filters": 340,
    "final.weight_3@B_filters": 338,
    "final.weight_2@A_filters": 340,
    "final.weight_2@B_filters": 338,
}
LEFT_OUT = {"run.included": False, "run.reason": "high"}


@pytest.mark.parametrize("key", ["e2515", "m5g", "m5h"])
def test_the_example_meets_its_limit_cleanly(key):
    assert Stove(key).verdict.is_clean


def test_a_high_run_is_not_void_without_a_cause():
    stove = Stove("e2515").copy_run(HIGH)
    assert stove.verdict.key == "fails"
    stove.update(LEFT_OUT | {"standing.declared_void": True}, 5)
    assert (stove.outcome("standing.caused", 5), stove.verdict.key) == ("warning", "incomplete")
    stove.update({"run.cause": "equipment"}, 5)
    assert (stove.outcome("standing.caused", 5), stove.verdict.key, stove.verdict.is_clean) == ("pass", "meets", False)
    assert stove.job.runs[4].name in stove.remarks
    assert "Counting it would fail the limit" in stove.remarks


@pytest.mark.parametrize("deleted", [{"fuel.charge": None}, {"moisture.reading": []}, {"log.minute": []}])
def test_runs_that_are_left_out_still_count_against_the_series_without_their_burn_rate(deleted):
    stove = Stove("e2515").copy_run(LEFT_OUT).copy_run(LEFT_OUT)
    assert stove.verdict.key == "incomplete"
    assert stove.update(deleted, 5).update(deleted, 6).verdict.key == "incomplete"


@pytest.mark.parametrize(
    ("key", "entries", "check"),
    [
        ("m5g", {"heater.kind": "catalytic"}, "limit.suits"),
        ("m5g", {"heater.kind": "Hybrid stove with a catalyst"}, "limit.suits"),
        ("m5g", {"heater.type": "catalytic"}, "limit.suits"),
        ("m5g", {"heater.type": "non-catalytic", "heater.kind": "Catalytic"}, "limit.suits"),
        ("m5g", {"limit.standard": "catalytic"}, "limit.suits"),
        ("m5h", {"heater.type": "catalytic"}, "limit.suits"),
        ("m5g", {"limit.standard": "2015"}, "limit.sampled"),
        ("m5h", {"limit.standard": "2020"}, "limit.sampled"),
        ("e2515", {"limit.standard": "noncatalytic"}, "limit.sampled"),
        ("e2515", {"limit.standard": "2020_cord"}, "limit.cord_wood"),
        ("e2515", {"pm_options.leaks": "printed"}, "limit.leaks"),
        ("e2515", {"pm_options.first_hour": "none"}, "limit.first_hour"),
    ],
)
def test_no_verdict_is_given_against_a_limit_that_does_not_apply(key, entries, check):
    stove = Stove(key, entries)
    assert (stove.outcome(check), stove.verdict.key, stove["series.verdict"]) == ("fail", "not_judged", "Not judged")


@pytest.mark.parametrize(
    ("key", "entries", "limit", "outcome"),
    [
        ("m5g", {}, 7.5, "meets"),
        ("m5g", {"heater.kind": None}, 7.5, "incomplete"),
        ("m5g", {"heater.kind": "Insert", "heater.type": "non-catalytic"}, 7.5, "meets"),
        ("m5g", {"heater.kind": "catalytic", "limit.standard": "catalytic"}, 4.1, "meets"),
        ("e2515", {"pm_options.leaks": "printed", "limit.standard": "own", "limit.own": 3}, 3, "meets"),
    ],
)
def test_a_limit_that_applies(key, entries, limit, outcome):
    stove = Stove(key, entries)
    assert (stove["limit.value"], stove.verdict.key) == (limit, outcome)


@pytest.mark.parametrize(
    ("key", "entries", "check", "outcome"),
    [
        ("e2515", {"slm_source.source": "none"}, "emissions.efficiency", "not evaluated"),
        ("e2515", {"room.sampled": False}, "room.present", "fail"),
        ("e2515", {"heater.burned": "scale"}, "method_28.pellet_heater", "fail"),
        ("e2515", {"preparation.hours": None}, "preparation.conditioned", "not evaluated"),
        ("m5g", {"meters.after@A": None}, "meters.checked@A", "not evaluated"),
    ],
)
def test_a_switch_or_a_blank_leaves_a_reservation(key, entries, check, outcome):
    stove = Stove(key, entries)
    assert (stove.outcome(check), stove.verdict.key, stove.verdict.is_clean) == (outcome, "meets", False)


def test_a_filter_change_for_the_first_hour_warns_under_the_federal_limits():
    assert Stove("e2515", {"pm_options.first_hour": "change"}).outcome("limit.third_train") == "warning"


def test_the_first_hour_needs_its_data_under_the_federal_limits():
    assert Stove("e2515", {}).outcome("emissions.hour_shown") == "pass"
    assert (
        Stove("e2515", {"final.weight_2@C_probe": None, "final.weight_1@C_probe": None}).outcome("emissions.hour_shown")
        == "not evaluated"
    )


def test_rounding_that_would_decide_is_named():
    stove = Stove("e2515", {"limit.standard": "own", "limit.own": 1.8})
    average = stove["series.average"]
    assert 1.8 < average < 1.85
    assert (stove.verdict.key, stove.outcome("verdict.rounding_decides")) == ("fails", "warning")
    assert stove.update({"rounding.to_limit": True}).verdict.key == "meets"


def test_a_negative_catch_of_the_method_5h_train_is_void_and_lowers_nothing():
    stove = Stove("m5g", {"containers.final@1": 600})
    assert (stove["standing.validity"], stove["series.average"]) == ("Void", None)


def test_spoiled_flue_readings_take_no_run_out_of_the_average():
    stove = Stove("e2515").copy_run(HIGH | {"flue.temperature": [-300] * 248})
    assert stove.get("slm.efficiency", 5) > 100
    assert (stove.get("standing.used", 5), stove.verdict.key) == (True, "fails")


def faults_of(letter):
    return [
        {f"volumes.leak@{letter}": 0.02},
        {f"final.weight_2@{letter}_probe": 100_000},
        {f"final.weight_3@{letter}_filters": 200},
        {f"train_{letter.lower()}.meter@31": 1000},
    ]


@pytest.mark.parametrize("fault", faults_of("C"))
def test_a_fault_of_train_c_voids_only_the_first_hour(fault):
    stove = Stove("e2515", fault)
    assert (stove["standing.used"], stove["pm.first_hour_rate"], stove.outcome("pm.hour_stands")) == (
        True,
        None,
        "fail",
    )
    assert (stove.verdict.key, stove.verdict.is_clean) == ("meets", False)


@pytest.mark.parametrize("fault", faults_of("B"))
def test_the_same_fault_of_train_b_voids_the_run(fault):
    stove = Stove("e2515", fault)
    assert (stove["standing.validity"], stove.verdict.key) == ("Void", "incomplete")


def test_a_leak_check_that_is_withheld_bars_a_pass():
    stove = Stove("e2515", {"volumes.leak@A": None})
    assert (stove.outcome("train_faults.sound"), stove.verdict.key) == ("not evaluated", "incomplete")


def test_a_deviation_covers_a_leak():
    stove = Stove("e2515", {"volumes.leak@A": 0.02})
    record = {
        "check": "leaks.tight",
        "run": "Run 1",
        "what": "Leak",
        "why": "Torn afterwards",
        "approved_by": "Agency",
        "approved_on": "2026-04-01",
    }
    stove.update({f"deviations.{name}": [text] for name, text in record.items()})
    assert (stove["standing.used"], stove.verdict.key, stove.verdict.is_clean) == (True, "meets", False)


def test_a_meter_calibration_supplies_its_factor_and_date():
    stove, giver = Stove("e2515"), forms.example("meter-calibration")
    (supply,) = stove.job.form.workflow.supplies
    train_b = supplies.takers(stove.job, supply)[1]
    supplies.take(stove.job, supply, supplies.Giver(giver, "meter.fluebook", "0" * 64), {train_b: None})
    given = [get(giver, key) for key in ("result.factor", "calibration.date")]
    assert [stove["meters.factor@B"], stove["calibration.date@meter_B"]] == approx(given)
    assert "meter.fluebook" in stove["meters.source@B"]


def own_rule(fuelling, weights, categories):
    stove = Stove("e2515", {"heater.fuelling": fuelling, "own_rule.source": "Approval letter, clause 4"})
    stove.update({"own_categories.name": [f"Burn {n}" for n in weights], "own_categories.weight": list(weights)})
    for run, category in enumerate(categories, 1):
        stove.update({"own_run.category": category}, run)
    return stove


def rates(stove):
    return [stove.get("emissions.rate", run) for run in (1, 2, 3, 4)]


def test_cord_wood_is_averaged_by_the_laboratorys_categories_and_marked_so():
    stove = own_rule("cord", (40, 45, 15), (2, 1, 2, 3)).update({"limit.standard": "2020_cord", "firing.coals": 9})
    a, b, c, d = rates(stove)
    assert stove["series.average"] == approx(0.40 * b + 0.45 * (a + c) / 2 + 0.15 * d)
    assert (stove["limit.value"], stove.verdict.key, stove.verdict.is_clean) == (2.5, "meets", True)
    assert "the laboratory's own entries, from Approval letter, clause 4" in stove.remarks


def test_a_single_burn_rate_is_the_mean_of_its_runs_and_keeps_the_crib_checks():
    stove = own_rule("single", (1,), (1, 1, 1, 1))
    assert (stove["series.average"], stove.verdict.key) == (approx(sum(rates(stove)) / 4), "fails")
    assert stove.update({"firing.coals": 9}).outcome("firing.bedded") == "fail"


def test_pellets_are_weighed_by_the_scale():
    stove = own_rule("pellet", (1,), (1, 1, 1, 1)).update(
        {"fuel.charge": None, "log.scale@1": 20, "limit.standard": "2015"}
    )
    assert (stove["fuel.wet"], stove.verdict.key, stove.verdict.is_clean) == (20, "meets", True)


@pytest.mark.parametrize(
    ("entries", "check"),
    [
        ({"own_rule.source": None}, "own_rule.cited"),
        ({"own_categories.least@1": 3}, "own_average.filled@1"),
        ({"own_run.category": 7}, "own_runs.placed"),
        ({"own_run.category": None}, "own_runs.placed"),
        (LEFT_OUT, None),
    ],
)
def test_the_laboratorys_own_rule_must_be_cited_and_followed(entries, check):
    stove = own_rule("cord", (1, 1), (1, 1, 2, 2)).update({"limit.standard": "2020_cord"})
    assert stove.verdict.key == "meets"
    assert stove.update(entries).verdict.key == "incomplete"
    assert check is None or stove.outcome(check) != "pass"
