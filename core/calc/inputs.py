"""Turns a column of entries into values. A typo or an impossible number gets a reason and no value."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core import units
from core.inputs import typed
from core.inputs.entries import Entries, padded
from core.model import operators as ops
from core.model.expr import Expr
from core.model.fields import Choice, Date, Entry, Input, YesNo
from core.model.operators import Kind, Values
from core.model.rows import FixedRows
from core.parsing import ParseError

_LARGEST = 1e15
_MUST_BE = {ops.AT_LEAST: "at least", ops.ABOVE: "above", ops.AT_MOST: "at most", ops.BELOW: "below"}


@dataclass(frozen=True)
class InputColumn:
    """Arrays, one item for each row. `as_entered` is in the entry's unit and `values` in the equation's."""

    values: Values
    as_entered: Values
    filled: Values
    below: Values
    problems: Mapping[int, str]
    qualifiers: Mapping[int, str]
    formulas: Mapping[int, Expr]  # in the entry's unit


def default_of(field: Entry, row: int) -> float | str | bool | None:
    default = field.default
    if isinstance(default, Mapping) and isinstance(field.rows, FixedRows):
        default = default.get(field.rows.keys[row])
    value: float | str | bool | None = field.choices[default] if isinstance(field, Choice) and default else default
    return value


def read_column(field: Entry, entries: Entries, unit: str, length: int, limits: Mapping[Input, Values]) -> InputColumn:
    """`limits` are the detection limits beside the column, row by row."""
    numbers = padded(entries.numbers, length)
    filled = ~np.isnan(numbers)
    typed_in: Values = np.full(length, None, object) if field.kind is Kind.TEXT else numbers
    below = np.zeros(length)
    problems: dict[int, str] = {}
    qualifiers: dict[int, str] = {}
    formulas: dict[int, Expr] = {}
    for row, text in entries.texts.items():
        filled[row] = True
        try:
            if not isinstance(field, Input):
                typed_in[row] = _read_text(field, text)
                continue
            found = typed.read_number(field, text, unit)
            if found.number != found.number:
                found = _with_limit(found, limits, row, unit)
            typed_in[row], below[row] = found.number, found.below
            if found.qualifier:
                qualifiers[row] = found.qualifier
            if found.formula is not None:
                formulas[row] = found.formula
        except ParseError as error:
            problems[row] = str(error)
    values = typed_in
    if isinstance(field, Input):
        values = units.convert(typed_in, unit, field.unit)
        impossible = _impossible(field, values, unit)
        values[list(impossible)] = typed_in[list(impossible)] = np.nan
        problems |= impossible
    if field.default is not None and not filled.all():
        per_row = isinstance(field.default, Mapping)
        defaults = [default_of(field, row) for row in range(length if per_row else 1)]
        values = np.where(filled, values, np.array(defaults, values.dtype))
        typed_in = values if unit == field.unit else np.where(filled, typed_in, units.convert(values, field.unit, unit))
    return InputColumn(values, typed_in, filled, below, problems, qualifiers, formulas)


def _with_limit(found: typed.Entered, limits: Mapping[Input, Values], row: int, unit: str) -> typed.Entered:
    for field, values in limits.items():
        if (limit := float(values[row] if np.ndim(values) else values)) > 0:
            formula = units.convert(field.as_expr(), field.unit, unit)
            return found._replace(number=units.convert(limit, field.unit, unit), formula=formula)
    raise ParseError("a non-detect needs its detection limit, such as <0.002" + ", or typed beside it" * bool(limits))


def _read_text(field: Entry, text: str) -> float | str:
    if isinstance(field, Date):
        return typed.read_date(field, text)
    if isinstance(field, YesNo):
        return float(typed.read_flag(text))
    return field.choices[typed.read_choice(field, text)] if isinstance(field, Choice) else text


def _impossible(field: Input, values: Values, unit: str) -> dict[int, str]:
    reasons = dict.fromkeys(np.flatnonzero(abs(values) > _LARGEST).tolist(), "is too large")
    for relation, bound in field.bounds.items():
        broken = np.flatnonzero(~(relation.holds(values - bound) | np.isnan(values)))
        if len(broken):
            limit = f"{units.convert(bound, field.unit, unit):g} {unit}".strip()
            reasons |= dict.fromkeys(broken.tolist(), f"must be {_MUST_BE[relation]} {limit}")
    if field.whole:
        reasons |= dict.fromkeys(np.flatnonzero(values % 1 > 0).tolist(), "must be a whole number")
    return reasons
