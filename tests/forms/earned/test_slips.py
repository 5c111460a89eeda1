"""A slip of a unit or a decimal point does not go unremarked, and a right job draws no such remark."""

import numpy as np
import pytest

import forms
from core.model import operators as ops
from core.model.fields import Calculated, Check, Constant, Input
from core.model.operators import Kind
from core.review.findings import cell_findings, column_findings
from core.review.plausibility import unusual_rows
from tests.forms.earned.trials import KEYS, THOROUGH, allowed, example, measured_slots, scaled

FACTORS = (1000, 0.001, 25.4, 0.01)


def is_cross_checked(form, field, steps=3):
    users = [user for user in form.users[field] if isinstance(user, Calculated) and not user.retired]
    return steps > 0 and any(isinstance(user, Check) or is_cross_checked(form, user, steps - 1) for user in users)


@pytest.mark.parametrize("key", KEYS)
def test_every_numeric_input_has_a_plausible_range_or_a_cross_check(key):
    form = forms.find_form(key)
    bare = [
        field.key
        for field in form.entries
        if isinstance(field, Input)
        and not (isinstance(field, Constant) or field.row_of or field.retired or field.plausible)
        and not (field.whole and {ops.AT_MOST, ops.BELOW} & set(field.bounds))
        and not is_cross_checked(form, field)
    ]
    assert sorted(set(bare) - allowed(key, "range")) == []


@pytest.mark.parametrize("key", KEYS)
def test_nothing_in_the_example_is_called_unusual(key):
    calculation = forms.example(key).calculation
    inputs = [(field, run) for field, run in calculation.slots() if isinstance(field, Input)]
    assert {field.key for field, run in inputs if unusual_rows(calculation, field, run)} == set()


def headline(calculation):
    form = calculation.form
    fields = [*form.headline, *(verdict.result for verdict in form.verdicts if verdict.result)]
    numbers = (field for field in fields if field.kind is Kind.NUMBER)
    return np.hstack([calculation.values(field, run) for field in numbers for run in calculation.runs_of(field)])


def remarks(calculation):
    return {(each.severity, each.cell.field, each.cell.run, each.rows) for each in cell_findings(calculation)}


def slips(calculation):
    """In a whole column, as when a unit is mistaken, and in its largest number alone."""
    for slot in measured_slots(calculation):
        numbers = calculation.state.column(*slot).numbers
        rows = [None, int(np.nanargmax(abs(numbers)))] if np.count_nonzero(~np.isnan(numbers)) > 1 else [None]
        yield from ((slot, factor, row) for row in rows for factor in FACTORS)


@pytest.mark.parametrize("key", KEYS)
def test_under_one_in_fifty_slips_that_move_a_result_by_a_fifth_is_silent(key):
    calculation, start = example(key)
    calculation.move_to(start)
    before, told = headline(calculation), remarks(calculation)

    def moves(slot, factor, row):
        calculation.move_to(scaled(start, slot, factor, row))
        after = headline(calculation)
        return after.shape != before.shape or bool(np.any(abs(after - before) > abs(before) / 5))

    silent, caught, moving = [], [], 0
    for slip in list(slips(calculation)):
        slot, factor, row = slip
        calculation.move_to(scaled(start, *slip))
        own = {(each.severity, *slot, each.rows) for each in column_findings(calculation, *slot)}
        if own - told:
            caught.append(slip)
        elif moves(*slip):
            moving += 1
            if remarks(calculation) <= told:
                silent.append(f"{slot[0].key} × {factor}" + ("" if row is None else f" in row {row + 1}"))
    # Those that the cell itself remarks on only add to the total, so they are tried only while that matters.
    for slip in caught:
        if THOROUGH or moving <= 50 * len(silent):
            moving += moves(*slip)
    calculation.move_to(start)
    print(f"{key}: {len(silent)} silent of {moving}")
    assert not silent or 50 * len(silent) < moving, f"{len(silent)} of {moving}: {'; '.join(silent)}"
