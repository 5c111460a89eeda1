"""The limits that ASTM E2515 and Method 5G have in common, and ways to put a result exactly on one."""

from datetime import date, timedelta

import forms
from tests.forms.wood.stoves import above, at_least, at_most, below, within

TEN_INTERVALS = list(range(0, 101, 10))
PELLETS = {"heater.burned": "scale", "heater.kind": "Pellet stove"}


def day(_, days_after_new_year):
    return {"run.date": date(2026, 1, 1) + timedelta(days=days_after_new_year)}


def one_interval_at(letter, minutes=TEN_INTERVALS, interval=5):
    """In a steady tunnel, PR is an interval's volume over the mean volume: give one interval this PR."""

    def enter(stove, percent):
        count = len(minutes) - 1
        steps = [(count - percent / 100) / (count - 1)] * count
        steps[interval - 1] = percent / 100
        stove.steady(minutes, **{letter: 0.1})
        return {f"train_{letter}.meter": [sum(steps[:row]) for row in range(count + 1)]}

    return enter


def share_within(stove, percent):
    """Of 100 intervals, the others are at 115 % of the usual volume."""
    steps = [1] * percent + [1.15] * (100 - percent)
    stove.steady(list(range(0, 1001, 10)), a=0.1)
    return {"train_a.meter": [sum(steps[:row]) for row in range(101)]}


def two_intervals_at(stove, percent):
    """Two of ten intervals at this PR, which decides whether 80 or 100 % of them are within 90 to 110 %."""
    steps = [percent / 100] * 2 + [(10 - percent / 50) / 8] * 8
    stove.steady(TEN_INTERVALS, a=0.1)
    return {"train_a.meter": [sum(steps[:row]) for row in range(11)]}


def drift(stove, percent):
    steps = [1, 1, 1 + percent / 100, 1]
    stove.steady([0, 10, 20, 30, 40], a=0.1)
    return {"train_a.meter": [sum(steps[:row]) for row in range(5)]}


def sampling_at(stove, cfm):
    stove.steady(TEN_INTERVALS, a=cfm)
    return {}


def face_velocity(stove, feet_a_minute):
    """A face of 2 in has π/144 ft²."""
    stove.steady(TEN_INTERVALS, a=feet_a_minute * 3.141592653589793 / 144)
    return {"layout.exposed": "2 in"}


def scaled(result, *columns):
    """For a result that goes with the root of these columns of Δp."""

    def enter(stove, wanted):
        factor = (wanted / stove[result]) ** 2
        return {column: [float(dp) * factor for dp in stove.column(column)] for column in columns}

    return enter


def one_percent(reference, cell):
    return lambda stove, percent: {cell: stove[reference] * percent / 100}


def density(stove, pounds_a_cubic_foot):
    return {"fuel.charge": pounds_a_cubic_foot * stove["heater.firebox"]}


def scaled_by(result, cell):
    return lambda stove, wanted: {cell: stove[cell] * wanted / stove[result]}


def faster_than_traverse(stove, times):
    return scaled("flow.velocity@run", "tunnel_log.dp")(stove, times * stove["pitot.velocity"])


def every(stove, minutes):
    stove.steady([minutes * row for row in range(5)])
    return {}


def lasting(stove, minutes):
    return every(stove, minutes / 4)


def one_interval_of(stove, minutes):
    stove.steady([0, 10, 20, 20 + minutes, 30 + minutes])
    return {}


def running_on(stove, minutes):
    stove.steady([0, 1, 2, 3, 4, 4 + minutes])
    return {"log.scale": [4, 3, 2, 1, 0, 0]}


def common(paired):
    """`paired` are the entries that put two probes in the tunnel."""
    return [
        *at_most("tunnel.short", "tunnel.length", 30),
        *within("layout.spaced", "layout.spacing", 25 / 25.4, 4),
        *at_least("layout.far_enough", "layout.apart", 25 / 25.4, given=paired),
        *at_most("layout.central", "layout.off_centre", 1, given=paired),
        *at_most("sampling.slow@A", face_velocity, 30, given=paired),
        *within("calibration_of_run.in_date@meter_A", day, 11, 192, step=1),  # 12 January to 12 July
        *within("calibration_of_run.in_date@balance", day, 19, 200, step=1),
        *below("pitot.steady", "pitot.change", 5),
        *at_least(
            "pitot.complete", lambda _, n: {"traverse.dp": [0.04] * n, "traverse.temperature": [90] * n}, 8, step=1
        ),
        *below("facility.no_draft", "facility.draft", 1.25 / 249.08891, step=0.0001),
        *above("facility.no_draft", "facility.draft", -1.25 / 249.08891, step=0.0001),
        *within("balance.accurate", lambda s, mg: {"balance.reading": s["balance.weight"] + mg}, -0.1, 0.1),
        *above("timing.advances@2", "log.minute@2", 0),
        *at_most("log_gaps.often@log.room", every, 10.2),
        *at_most("log_gaps.unbroken@log.room", one_interval_of, 20.4),
        *at_most("log_gaps.complete@log.room", one_interval_of, 10.2, unmet="warning"),
        *at_most("burn_end.prompt", running_on, 1.52, unmet="warning"),
        *at_most("burn_end.timely", running_on, 10.5),
        *at_least("method_28.warm", "log.room@5", 64.4),
        *at_most("method_28.cool", "log.room@5", 90),
        *at_most("method_28.fresh", "method_28.age", 4),
        *at_least("method_28.enough", lambda _, n: {"moisture.reading": [21] * n}, 3, step=1),
        *within("moisture.in_range@2", "moisture.reading@2", 19, 25),
        *within(
            "moisture.in_range@1",
            lambda _, m: {"moisture.reading": [m - 4, m, m + 4]},
            19,
            25,
            given={"moisture.piece": [1] * 3},
        ),
        *at_least("moisture.thrice@1", lambda _, n: {"moisture.piece": [1] * n}, 3, step=1),
        *within("method_28.audit_weight", one_percent("fuel.charge", "preparation.weight"), 20, 80),
        *at_most("method_28.audit", "preparation.reading", 10.2, given={"fuel.charge": 20}),
        *at_least("method_28.audit", "preparation.reading", 10 - 0.05 / 0.45359237, given={"fuel.charge": 8}),
        *at_most("method_28.pellets_dry", lambda _, m: {"moisture.reading": [m]}, 25, given=PELLETS),
        *at_least("method_28.pellets_long", lasting, 120 / 1.02, given=PELLETS),
        *at_most("preparation.sized", "heater.firebox", 0.043 / 0.3048**3, given={"preparation.lumber": "small"}),
        *above("preparation.sized", "heater.firebox", 1.5),
        *at_most("preparation.sized", "heater.firebox", 0.085 / 0.3048**3),
        *above("preparation.sized", "heater.firebox", 3, given={"preparation.lumber": "large"}),
        *within("fuel.tared", one_percent("fuel.charge", "log.scale@1"), 90, 110, unmet="warning"),
        *within("fuel.likely", scaled_by("fuel.rate", "fuel.charge"), 0.2, 15, unmet="warning"),
        *within("pitot.likely", scaled("pitot.factor", "traverse.dp"), 0.7, 1.1, unmet="warning"),
        *within("flow.as_traversed@run", faster_than_traverse, 0.75, 1.33, unmet="warning"),
        *within("sampling.likely@A", sampling_at, 0.02, 1.5, unmet="warning"),
        *at_least(
            "sampling.forward@A", lambda s, ft3: {"train_a.meter@3": s["train_a.meter@2"] + ft3}, 0, unmet="warning"
        ),
        *above("span.ordered", "span.last", 5, step=1, given={"span.first": 5}),
        *above("tunnel_intervals.flowing@3", "tunnel_log.dp@3", 0),
        *within("rate_a.bounded@6", one_interval_at("a"), 80, 120),
        *within("rate_b.bounded@6", one_interval_at("b"), 80, 120, given=paired),
        *at_least("rates.mostly_close@A", share_within, 90, step=1),
        *within("rates.mostly_close@A", two_intervals_at, 90, 110),
        *within("rates.held@A", drift, -10, 10, unmet="warning"),
        *at_most("sampling.cool@A", "train_a.filter@7", 90),
        *above("volumes.drew@A", lambda s, ft3: {"train_a.meter@1": float(s.column("train_a.meter")[-1]) - ft3}, 0),
        *below("fuel.burned_out", "log.scale@9", 0.05, given={"span.last": 9}),
        *within("firing.seasoned", lambda _, percent: {"moisture.reading": [percent - 1, percent + 1]}, 19, 25),
        *within("firing.loaded", density, 100.8 * 0.3048**3 / 0.45359237, 7.7),
        *within("firing.bedded", one_percent("fuel.charge", "firing.coals"), 20, 25),
        *within("firing.balanced", "firing.surface_end", 300 - 126, 300 + 126, given={"firing.surface_start": 300}),
        *above(
            "slm_rows.burning@9",
            "flue.co2@9",
            0,
            given={"slm_source.source": "logged", "flue.co@9": 0, "log.scale@8": 14},
        ),
        *above("slm_totals.fell", "log.scale@1", 0, given={"slm_source.source": "logged"}),
    ]


CONFIRMATIONS = {
    "facility.clean": "facility.cleaned",
    "facility.no_spill": "facility.captured",
    "facility.pitot_tight": "facility.pitot_held",
    "preparation.calibrated": "preparation.meter",
}
RECORDS = {"tunnel.both": "tunnel.diameter_2"}
# Tested in test_series.py and test_verdicts.py.
OF_THE_SERIES = {
    "run.explained", "standing.marked", "standing.caused", "categories.enough", "categories.filled",
    "categories.fastest", "slow_burning.shown", "verdict.rounding_decides", "limit.sampled", "method_28.pellet_heater",
}  # fmt: skip


def checks_of(key):
    """But for the stack loss's own, which have their tests elsewhere."""
    return {check.key for check in forms.find_form(key).checks if not check.key.startswith(("slm", "flue."))}
