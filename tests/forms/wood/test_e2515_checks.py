"""Each of ASTM E2515's limits, from both sides and exactly on it."""

from datetime import datetime, timedelta

import pytest

from tests.forms.wood import limits as shared
from tests.forms.wood.stoves import Stove, above, at_least, at_most, below, each, within

PRINTED = {"pm_options.leaks": "printed"}
COARSE = {"tunnel.gauge": "coarse"}
DURING = {"leaks_during.train@1": "A", "leaks_during.before@1": 120, "leaks_during.after@1": 121}
RECORDS = shared.RECORDS | {
    "pressure.barometer_read": "pressure.barometric_after",
    "pressure.static_read": "pressure.static_after",
    "facility.humidity_read": "facility.humidity_after",
}
START = datetime(2026, 3, 1, 8, 10)
ROOM_MINUTES = 247
ALLOWED_A = 0.04 * 37.578 / 247  # 4 % of train A's rate, which is less than 0.010 cfm


def hours(cell, since):
    return lambda _, length: {since: START, cell: START + timedelta(hours=length)}


def weighings(stage):
    a = "@A_gaskets"
    return [
        *at_least(f"{stage}_result.dry{a}", hours(f"{stage}.time_1{a}", f"{stage}.since{a}"), 24, step=1 / 60),
        *at_least(f"{stage}_result.rested{a}", hours(f"{stage}.time_2{a}", f"{stage}.time_1{a}"), 6, step=1 / 60),
        *within(
            f"{stage}_result.constant{a}", f"{stage}.weight_1{a}", 3641.9, 3642.3, step=0.1,
            given={f"{stage}.weight_2{a}": 3642.1},
        ),
        *within(f"{stage}_room.tempered", f"{stage}_room.temperature", 14.4 * 1.8 + 32, 25.6 * 1.8 + 32),
    ]  # fmt: skip


def room_rate(_, cfm):
    return {"room.start": 0, "room.end": cfm * ROOM_MINUTES}


def emissions_of(stove, a, b):
    """The filter catches that give these grams; nothing is on a gasket or a probe, and there is no room blank."""
    entries = {"room.sampled": False}
    for letter, grams in (("A", a), ("B", b)):
        catch = 1000 * grams * stove[f"volumes.standard@{letter}"] / (stove["pm.flow"] * stove["span.minutes"])
        entries[f"final.weight_3@{letter}_filters"] = stove[f"tare_result.weight@{letter}_filters"] + catch
        for part in ("gaskets", "probe"):
            entries[f"final.weight_2@{letter}_{part}"] = stove[f"tare_result.weight@{letter}_{part}"]
    return entries


def room_against_train(stove, ratio):
    """Train A's concentration as a multiple of the room air's 0.2 mg."""
    catch = ratio * 0.2 * stove["volumes.standard@A"] / stove["room_blank.standard"]
    return {"final.weight_3@A_filters": 239.8 + catch - 0.5}


def first_hour_ends(stove, minute):
    stove.steady([0, 10, 20, 30, 40, 50, minute, 70], a=0.1)
    return {}


LIMITS = [
    *shared.common({}),
    *within("layout.standard_filter", "layout.filter", 46.5, 47.5, unmet="warning"),
    *within("layout.probe_right", "layout.probe", 300 / 25.4, 18),
    *within("layout.monitor_right", "layout.monitor", 1 / 0.3048, 6.6),
    *at_most("meters.certain@B", "meters.uncertainty@B", 1),
    *at_most("calibration_notes.barometer_certain", "calibration_notes.barometer", 0.05),
    *at_most("calibration_notes.sensors_certain", "calibration_notes.sensors", 4),
    *weighings("tare"),
    *weighings("final"),
    # A catch of 50 mg allows 0.5 mg.
    *at_most(
        "final_result.constant@A_filters",
        "final.weight_2@A_filters",
        290.3,
        step=0.1,
        given={"final.weight_3@A_filters": 289.8},
    ),
    *below("tare_room.brief", "tare_room.exposure", 2),
    *at_most("final_room.brief", "final_room.exposure", 2),
    *at_least(
        "pitot.complete",
        lambda _, n: {"traverse.dp": [0.04] * n, "traverse.temperature": [90] * n},
        12,
        step=1,
        given={"tunnel.diameter_1": "300 mm", "tunnel.diameter_2": "300 mm"},
    ),
    *below("facility.still_before", "facility.air_before", 50),
    *below("facility.still_after", "facility.air_after", 50),
    *at_least("facility.warm", "log.room@5", 55),
    *at_most("facility.cool", "log.room@5", 90),
    *within("balance.suitable", "balance.weight", 241.0 / 4, 241.0 * 3 / 4),
    *at_least("flow_limits.traverse_fast", shared.scaled("pitot.speed", "traverse.dp"), 800),
    *at_least(
        "flow_limits.traverse_fast", shared.scaled("pitot.speed", "traverse.dp"), 7.6 * 60 / 0.3048, given=COARSE
    ),
    *at_least("flow_limits.run_fast", shared.scaled("flow_limits.speed", "tunnel_log.dp"), 800),
    *at_least(
        "flow_limits.run_fast", shared.scaled("flow_limits.speed", "tunnel_log.dp"), 7.6 * 60 / 0.3048, given=COARSE
    ),
    *at_least("flow_limits.readable", lambda _, dp: {"tunnel_log.dp": [dp] * 248}, 0.10, given=COARSE),
    *at_most("flow_limits.moderate", lambda s, times: {"flow_limits.capture": s["pm.flow"] / times}, 5),
    *within("rate_c.bounded@6", shared.one_interval_at("c", list(range(0, 61, 10))), 80, 120),
    *below("sampling.dry@B", "sampling.dryer@B", 80.6),
    *at_most("sampling.gentle@A", shared.sampling_at, 0.25),
    *at_most("sampling.always_gentle@A", shared.sampling_at, 0.25, unmet="warning"),
    *at_least("leaks.pretest_strong@A", "leaks.pretest_vacuum@A", 2.5),
    *at_least("leaks.pretest_strong@A", "leaks.pretest_vacuum@A", 380 / 25.4, given={"volumes.vacuum@A": 20}),
    *at_least("leaks.strong@A", "volumes.leak_vacuum@A", 2.5),
    *at_most("leaks.pretest_tight@A", "leaks.pretest@A", ALLOWED_A, step=1e-5),
    *at_most("leaks.tight@A", "volumes.leak@A", ALLOWED_A, step=1e-5),
    *at_most("leaks.tight@A", "volumes.leak@A", 0.010, step=1e-5, given={"train_a.meter@1": 0}),
    *at_most("leaks.uncorrected@A", "volumes.leak@A", ALLOWED_A, step=1e-5, unmet="warning", given=PRINTED),
    *at_most("agreement.one_tight", "volumes.leak@A", ALLOWED_A, step=1e-5, given=PRINTED | {"volumes.leak@B": 0.02}),
    *at_least("room.forward", "room.end", 92.86),
    *at_most("room.slow", room_rate, 0.25),
    *within("room.steady", shared.one_percent("room.first_rate", "room.far_rate"), 80, 120),
    *at_most("room.tight", "room.leak", 0.004, step=1e-5, given=room_rate(None, 0.1)),
    *at_most("room.near", "room.distance", 3.1 / 0.3048),
    # 8.0 mg on filters and gaskets allows −0.4 mg in the probe.
    *at_least(
        "catch.probe_sound@A", "final.weight_2@A_probe", 118654.5, step=0.1, given={"final.weight_3@A_filters": 247.5}
    ),
    *at_least("catch.above_room@A", room_against_train, 1),
    *at_most("agreement.agree", lambda s, off: emissions_of(s, 100 + off, 100 - off), 7.5),
    *at_most("agreement.agree", lambda s, g_kg: emissions_of(s, 2 + g_kg * s["fuel.dry"], 2), 0.5),
    *at_least("hour.whole", first_hour_ends, 58.8, unmet="warning"),
    *below("hour.whole", first_hour_ends, 61.2, unmet="warning"),
    *at_least("preparation.conditioned", "preparation.hours", 50),
    *within("room.agrees", lambda s, times: {"room.first_rate": s["room.rate"] / times}, 1 / 1.5, 1.5, unmet="warning"),
    *at_least("trains.positive@A", "final.weight_3@A_filters", 239.3, step=0.1),
    *above("pm.possible", lambda s, grams: emissions_of(s, grams, grams), 0),
    *at_most("leaks_during.tight@1", "leaks_during.leak@1", 0.04 * (37.578 - 1) / 247, step=1e-5, given=DURING),
    *at_least("leaks_during.placed@1", "leaks_during.before@1", 114.037, given=DURING),
    *within("leaks_during.placed@1", "leaks_during.after@1", 120, 151.615, given=DURING),
]


@each(LIMITS)
def test_limit(limit):
    limit.hold("e2515")


@pytest.mark.parametrize(("check", "answer"), [*shared.CONFIRMATIONS.items(), ("room.present", "room.sampled")])
def test_confirmation(check, answer):
    assert Stove("e2515", {answer: True}).outcome(check) == "pass"
    assert Stove("e2515", {answer: False}).outcome(check) == "fail"


@pytest.mark.parametrize(("check", "record"), RECORDS.items())
def test_a_record_that_lacks_is_not_shown(check, record):
    assert [Stove("e2515", given).outcome(check) for given in ({}, {record: None})] == ["pass", "not evaluated"]


def test_no_check_is_left_untested():
    tested = {limit.check.partition("@")[0] for limit in LIMITS} | {*shared.CONFIRMATIONS, *RECORDS, "room.present"}
    assert shared.checks_of("e2515") - tested - shared.OF_THE_SERIES == {
        *(f"limit.{name}" for name in ("cord_wood", "leaks", "first_hour", "third_train")),
        *("own_rule.cited", "own_runs.placed", "own_average.filled"),
        *("emissions.efficiency", "emissions.hour_shown", "train_faults.sound", "pm.hour_stands"),
    }, "these are in test_verdicts.py"
