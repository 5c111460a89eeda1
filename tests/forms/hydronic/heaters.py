"""Small hydronic heater jobs in round numbers, in which no check fails.

A run lasts 100 minutes and burns 60 lb at 20 % moisture (50 lb dry, 430,000 Btu) at a steady 0.6 lb/min. Its load
is steady, the appliance ends as warm as it began, and particulate and stack loss are entered, so that
their own checks are not shown.
"""

from functools import cache

import numpy as np

import forms
from core.inputs.state import JobState, Run
from core.jobs.job import Job
from core.review.conclusions import verdict_lines
from tests.jobs import get, put, put_column

WHH, PTS = "m28whh", "m28whh-pts"
ROWS = 101
LOADS = {"I": 14_000, "II": 20_000, "III": 40_000, "IV": 100_000}
GRAMS = {"I": 1, "II": 2, "III": 3, "IV": 4}
FOUR = ("IV", "III", "II", "I")
SLICES = [piece + cut for piece in "123" for cut in "abc"]


def density(fahrenheit):
    return (62.56 - 0.0003413 * fahrenheit - 0.00006225 * fahrenheit**2) * 0.1337


def specific_heat(fahrenheit):
    return 1.0014 - 0.000003485 * fahrenheit


def flow_for(load):
    """The gal/min at 60 °F that carry `load` Btu/hr with a rise of 50 °F."""
    return load / 60 / 50 / density(60) / specific_heat(60)


def edit(job, values, run=1):
    """A key may be (key, row). A list fills a column from its first row."""
    with job.unrecorded():
        for key, value in values.items():
            if isinstance(value, list):
                put_column(job, key, value, run)
            elif isinstance(key, tuple):
                put(job, key[0], value, run, key[1])
            else:
                put(job, key, value, run)
    return job


def at_load(load):
    return {"water.rate": [flow_for(load)] * ROWS}


def burning(*points):
    """The scale, straight between (minute, lb) points."""
    minutes, pounds = zip(*points, strict=True)
    return {"log.scale": np.interp(range(ROWS), minutes, pounds).tolist()}


def lasting(hours):
    return {"log.minute": [row * hours * 0.6 for row in range(ROWS)]}


def left_out(void=False):
    cause = "sample" if void else None
    return {"run.included": False, "run.reason": "For the test", "conditions.void": void, "run.cause": cause}


def deviation(check, run=None, row=1):
    texts = {"check": check, "run": run, "what": "A departure", "why": "A cause", "approved_by": "The agency"}
    return {(f"deviations.{name}", row): text for name, text in (texts | {"approved_on": "2026-03-03"}).items()}


def example(key):
    return Job(forms.find_form(key), _example_state(key))


@cache
def _example_state(key):
    return forms.example(key).state


def verdicts(job):
    """The outcomes against the 2015 weighted limit, the 2015 rate and the 2020 limit."""
    outcomes = [verdict.outcome for verdict in job.form.verdicts]
    return [key for each in outcomes for key, words in each.choices.items() if words == get(job, each.key)]


def remarks(job, verdict=0):
    return "\n".join(remark.text for remark in verdict_lines(job.calculation)[verdict].remarks)


def heater(key, *categories):
    return Job(forms.find_form(key), _state(key, categories or ("IV",)))


@cache
def _state(key, categories):
    runs = tuple(Run(f"run{n}", f"Run {n}") for n in range(1, len(categories) + 1))
    job = edit(Job(forms.find_form(key), JobState(runs)), _JOB | (_STORAGE_JOB if key == PTS else {}))
    for number, category in enumerate(categories, 1):
        edit(job, _run(category) | (_STORAGE_RUN if key == PTS else _CRIB_RUN), number)
        if key == PTS and category in ("I", "II"):
            edit(job, _COLD, number)
    return job.state


def _run(category):
    verification = {"indicated": 2, "collected": 2 * density(60), "time": 1, "temperature": 60}
    steady = {
        "log.room": 70,
        "water.t3": 60,
        "water.rise": 50,
        "water.tunnel_co": 100,
        "water.t1": 170,
        "water.t2": 140,
    }
    return {
        "run.date": "2026-03-02",
        "conditions.category": category,
        "conditions.chosen_load": LOADS[category],
        "conditions.settings": "As shipped",
        "in_date.analysers": True,
        "pretest.unraked": True,
        "pm_entered.source": "Another job",
        "slm_entered.source": "Another job",
        "pieces.length": [24] * 10,
        "pieces.section": ["4 × 4"] * 10,
        "pretest.cycles": 2,
        "pretest.scale_verified": True,
        "pretest.charge": 60,
        "pretest.draw_set": 90,
        "pretest.charcoaled": True,
        "pretest.last_fuel": 30,
        "pretest.door_open": 20,
        "pretest.coal_bed": 9,
        "pretest.loading": 2,
        "operation.weighed": 10,
        "operation.overheated": False,
        "adjustment.times": 0,
        "ending.seen": True,
        **{(f"flow_check.{name}", row): v for name, v in verification.items() for row in ("before", "during", "after")},
        "log.minute": list(range(ROWS)),
        **burning((0, 60), (100, 0)),
        **at_load(LOADS[category]),
        **{key: [value] * ROWS for key, value in steady.items()},
        "pm_entered.total": GRAMS[category],
        "pm_entered.flow": 700,
        "pm_entered.first_hour": 0.5,
        "slm_source.source": "entered",
        "slm_entered.efficiency": 80,
        "slm_entered.co": 200,
    }


_JOB = {
    "appliance.manufacturer": "Maker",
    "appliance.model": "Model",
    "appliance.rated": 100_000,
    "appliance.weight": 1000,
    "appliance.water": 500,
    "appliance.conditioning": 60,
    "appliance.controls": True,
    "appliance.chimney": 15,
    "appliance.lowest_rate": True,
    "firebox.oak": True,
    "instruments.meter": "2026-01-15",
    "instruments.least_flow": 0.1,
    "instruments.most_flow": 8,
    "firebox.volume": 6,
    "firebox.depth": 30,
    "instruments.sensors": "2026-01-15",
    "instruments.scales": "2026-01-15",
    "pm_options.source": "entered",
}
# 56 lb at 20 5/7 % and 4 lb of spacers at 10 % make 60 lb at 20 %.
_CRIB_RUN = {
    "pieces.weight": [5.6] * 10,
    "charge.spacers": 4,
    **{f"readings.reading_{n}": [145 / 7] * 10 for n in range(1, 6)},
    "instruments.moisture_meter": "2026-01-15",
    "moisture_meter.checked": True,
    "moisture_meter.read": 1,
}
# The same charge of cord wood.
NO_SPACERS = {"pieces.weight": [6] * 10, "charge.spacers": 0} | {
    f"readings.reading_{n}": [20] * 10 for n in range(1, 6)
}
_STORAGE_JOB = {
    "minimum_storage.volume": 300,
    "minimum_storage.setpoint": 185,
    "tank.weight": 500,
    "tank.water": 2000,
    "tank.volume": 240,
    "tank.pump": 12,
    "boiler.volume": 60,
}
_STORAGE_RUN = {
    "pieces.weight": [6] * 10,
    "start.with_storage": False,
    "boiler_water.t5": [135] * ROWS,
    "boiler_water.t6": [125] * ROWS,
    **{(f"slices.{name}", row): v for name, v in {"wet": 1.2, "dry": 1, "thickness": 0.6}.items() for row in SLICES},
    **{("samples.weight", row): 6 for row in "123"},
    "drying.begun": 1,
    "drying.oven": 220,
    "drying.hours": 24,
    "pm_entered.phase_startup": 0.5,
    "pm_entered.phase_steady": 0.3,
    "pm_entered.phase_end": 0.2,
}
TANK = {
    "storage.mixed_before": 40,
    "storage.mixed_after": 40,
    "storage.start_top": 126,
    "storage.start_bottom": 126,
    "storage.end_top": 176,
    "storage.end_bottom": 176,
}
_COLD = TANK | {"start.emptied": True, "charge.kindling": 0, "input.char": 0, "cold_end.reason": "burned"}
