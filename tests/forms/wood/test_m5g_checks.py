"""Each of Method 5G's limits, from both sides and exactly on it."""

import pytest

from tests.forms.wood import limits as shared
from tests.forms.wood.stoves import Stove, at_least, at_most, below, each, within

DUAL = {"options.train": "dual"}
CONFIRMATIONS = shared.CONFIRMATIONS | {"calibration_notes.tight": "calibration_notes.metering"}
traverse_flow = shared.scaled("pitot.flow", "traverse.dp")


def weighings(suffix, given):
    weights = given | {f"containers{suffix}.tare@1": 700.1, f"containers{suffix}.final@1": 720.1}
    limits = []
    for stage, last in (("tare", 700.1), ("final", 720.1)):
        table = stage + suffix
        limits += at_least(f"{table}.dry@1", f"{table}.dried@1", 24, given=given)
        limits += at_least(f"{table}.rested@1", f"{table}.pause@1", 6, given=given)
        limits += within(f"{table}.constant@1", f"{table}.earlier@1", last - 0.5, last + 0.5, step=0.1, given=weights)
    return limits


def analysis(suffix, given):
    # 0.001 % of 53 ml of acetone at 0.7845 g/ml is 0.415785 mg.
    wash = given | {f"analysis{suffix}.wash_volume": 80}
    empty = {f"containers{suffix}.{weight}@{row}": 500 for weight in ("tare", "final") for row in ("1", "1A", "2")}
    return [
        *within(
            f"containers{suffix}.likely@1",
            f"containers{suffix}.final@1",
            498,
            2500,
            unmet="warning",
            given=given | empty,
        ),
        *at_most(f"analysis{suffix}.pure", "analysis.residue", 0.415785, unmet="warning", given=wash),
        *at_least(
            f"catch{suffix}.positive", f"containers{suffix}.final@1", 500, given=wash | empty | {"analysis.residue": 0}
        ),
        *at_most(
            f"analysis{suffix}.intact",
            lambda _, ml: {f"analysis{suffix}.lost": max(ml, 0)},
            0,
            unmet="warning",
            given=given,
        ),
    ]


def diameter(_, inches):
    return {"tunnel.diameter_1": inches, "tunnel.diameter_2": inches}


def burn_rate_with_large_flow(stove, kg_hr):
    stove.update(traverse_flow(stove, 200))
    return {"fuel.charge": stove["fuel.charge"] * kg_hr / stove["fuel.rate"]}


def dilution(stove, ratio):
    return {"fuel.charge": stove["fuel.charge"] * stove["flow_limits.dilution"] / ratio}


def adjusted_rates(stove, a, b):
    """Both trains run alike; their filter catches give these adjusted g/hr."""
    stove.steady(shared.TEN_INTERVALS, a=0.2, b=0.2)
    stove.update({"analysis.whole": True, "meters.factor@B": 1, "volumes.leak@B": 0})
    entries = {}
    for letter, suffix, adjusted in (("A", "", a), ("B", "_b", b)):
        catch = 1000 * (adjusted / 1.82) ** (1 / 0.83) * stove[f"volumes.standard@{letter}"] / stove["flow.rate@run"]
        entries |= {
            f"containers{suffix}.{weight}@{row}": 100 for weight in ("tare", "final") for row in ("1", "1A", "2")
        }
        entries[f"containers{suffix}.final@1"] = 100 + catch
    return entries


LIMITS = [
    *shared.common(DUAL),
    *at_least("preparation.conditioned", "preparation.hours", 10),
    *at_least("preparation.conditioned", "preparation.hours", 50, given={"heater.kind": "Catalytic stove"}),
    *at_least("tunnel.wide", diameter, 150 / 25.4),
    *below("tunnel.own_coefficient", "tunnel.pitot", 0.99, given={"tunnel.type_s": True}),
    *at_least("layout.large", "layout.filter", 100),
    *within("meters.steady@A", shared.one_percent("meters.factor@A", "meters.after@A"), 95, 105, unmet="warning"),
    *within("balance.suitable", "balance.weight", 687.1 / 2, 687.1 * 1.5),
    *within("flow_limits.usual", traverse_flow, 126, 4.4 / 0.3048**3),
    *at_least("flow_limits.fast", shared.scaled("pitot.speed", "traverse.dp"), 720, given=diameter(None, 8)),
    *below("flow_limits.measurable", dilution, 150, unmet="warning", given=diameter(None, 8)),
    *at_most("sampling.cool@A", "train_a.filter@7", 248, given={"options.train": "5h"}),
    *below("sampling.dry@A", "sampling.dryer@A", 68),
    *within("sampling.usual_rate@A", shared.sampling_at, 0.4, 0.6, unmet="warning"),
    *at_least("leaks.strong@A", "volumes.leak_vacuum@A", 5),
    *at_least("leaks.strong@A", "volumes.leak_vacuum@A", 9, given={"volumes.vacuum@A": 9}),
    *at_most("leaks.tight@A", "volumes.leak@A", 0.020, step=1e-5, unmet="warning"),
    *at_most(
        "leaks.tight@A", lambda s, cfm: shared.sampling_at(s, 0.4) | {"volumes.leak@A": cfm}, 0.016, unmet="warning"
    ),
    *at_most("leaks.pretest_tight@A", "leaks.pretest@A", 0.020, step=1e-5, unmet="warning"),
    *at_least("analysis.enough", "analysis.blank_volume", 45, unmet="warning"),
    *analysis("", {}),
    *analysis("_b", DUAL),
    *weighings("", {}),
    *weighings("_b", DUAL),
    # A catch of 80 mg allows 0.8 mg.
    *at_most("final.constant@1", "final.earlier@1", 767.9, step=0.1, given={"containers.final@1": 767.1}),
    *at_least(
        "gas.collected",
        "water_readings.silica@Final",
        200,
        given={"options.moisture": "measured", "water_readings.silica@Initial": 200},
    ),
    *at_most("agreement.agree", lambda s, off: adjusted_rates(s, 10 + off, 10 - off), 0.75, given=DUAL),
    *at_most("agreement.agree", lambda s, off: adjusted_rates(s, 3 + off, 3 - off), 0.075 * 7.5, given=DUAL),
]


@each(LIMITS)
def test_limit(limit):
    limit.hold("m5g")


@pytest.mark.parametrize(("kg_hr", "outcome"), [(2.999, "fail"), (3, "fail"), (3.001, None)])
def test_a_larger_flow_needs_a_burn_rate_above_3_kg_an_hour(kg_hr, outcome):
    stove = Stove("m5g")
    assert stove.update(burn_rate_with_large_flow(stove, kg_hr)).outcome("flow_limits.usual") == outcome


@pytest.mark.parametrize(("check", "answer"), CONFIRMATIONS.items())
def test_confirmation(check, answer):
    assert Stove("m5g", {answer: True}).outcome(check) == "pass"
    assert Stove("m5g", {answer: False}).outcome(check) == "fail"


def test_a_printed_limit_that_is_typed_over_bars_a_pass():
    stove = Stove("m5g", {"tunnel_constants.hot_filter": 300})
    assert (stove.outcome("tunnel_constants.unchanged"), stove.verdict.key) == ("fail", "incomplete")


def test_no_check_is_left_untested():
    tested = {limit.check.partition("@")[0] for limit in LIMITS} | {*CONFIRMATIONS, *shared.RECORDS}
    rest = shared.checks_of("m5g") - tested - shared.OF_THE_SERIES - {"tunnel_constants.unchanged"}
    assert rest == {"limit.suits", "meters.checked"}, "these are in test_verdicts.py"
