"""Trying changes on a form's example. FLUEBOOK_THOROUGH=1 tries many more of them."""

import os
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

import forms
from core.inputs.entries import NO_ENTRIES
from core.model.fields import Input
from tests.jobs import put_column

KEYS = [info.key for info in forms.available()]
# What turns an example that fails into one with a pass to lose.
_TO_PASS = {"m28a": {"bags.co2": [1.8, 1.8], "bags.o2": [18.9, 18.9], "bags.co": [0.1, 0.1]}}
THOROUGH = bool(os.environ.get("FLUEBOOK_THOROUGH"))


@cache
def example(key):
    """Shared: put its state back with `move_to`."""
    job = forms.example(key)
    for field, values in _TO_PASS.get(key, {}).items():
        put_column(job, field, values)
    return job.calculation, job.state


def allowed(key, kind):
    """The fields that allowed/<form>.txt excuses from one test, in lines of "kind field.key: reason"."""
    path = Path(__file__).parent / "allowed" / f"{key}.txt"
    lines = [line.partition(": ") for line in path.read_text(encoding="utf-8").splitlines()] if path.exists() else []
    return {name.split()[1] for name, _, reason in lines if reason and name.startswith(f"{kind} ")}


def measured_slots(calculation):
    """Each numeric input that is in use, in the first run that has it."""
    slots = {}
    for field, run in calculation.slots():
        if isinstance(field, Input) and not field.row_of and field not in slots:
            numbers = calculation.state.column(field, run).numbers
            if np.nansum(abs(numbers)) and np.any(calculation.applies(field, run) == 1):
                slots[field] = run
    return list(slots.items())


def changed(state, columns):
    return replace(state, entries={**state.entries, **columns})


def scaled(state, slot, factor, row=None):
    column = state.column(*slot)
    numbers = column.numbers.copy()
    numbers[slice(None) if row is None else row] *= factor
    return changed(state, {slot: replace(column, numbers=numbers)})


def cleared(state, slots):
    return changed(state, dict.fromkeys(slots, NO_ENTRIES))


def entered(state, slot, value):
    return changed(state, {slot: state.column(*slot).written(0, [value])})
