"""Inputs that are possible but unusual, and what was probably meant."""

import math
from collections.abc import Mapping

import numpy as np

from core import units
from core.calc.engine import Calculation
from core.calc.scope import item
from core.model.fields import Field, Input, Range
from core.model.operators import NOISE
from core.model.rows import FixedRows
from core.views.display import brief

_SLIPS = (10, 100, 1000, 0.1, 0.01, 0.001, -1)
# The units that get mixed up at the bench. Any other would fit a wide range by chance.
_MISTAKEN_FOR = {
    "in": ("mm", "ft"), "mm": ("in",), "ft": ("in", "m"), "m": ("ft", "mm"), "in²": ("ft²",), "ft²": ("in²",),
    "mg": ("g",), "g": ("mg", "kg"), "µg": ("mg", "ng"), "kg": ("lb", "g"), "lb": ("kg",), "ml": ("L",),
    "°F": ("°C", "°R"), "°C": ("°F", "K"), "°R": ("°F",), "K": ("°C",), "min": ("hr", "s"), "hr": ("min",),
    "inHg": ("mmHg", "hPa", "kPa"), "mmHg": ("inHg", "kPa"), "inH2O": ("mmH2O",), "mmH2O": ("inH2O",),
    "ft³": ("L", "m³"), "m³": ("ft³", "L"), "dscf": ("dscm",), "dscm": ("dscf",), "cfm": ("L/min",),
    "µg/ml": ("µg/L",), "µg/L": ("µg/ml",), "% vol": ("ppm",), "ppm": ("% vol",), "ft/s": ("ft/min",),
    "ft/min": ("ft/s",), "Btu/lb": ("kJ/kg",), "kJ/kg": ("MJ/kg", "Btu/lb"),
}  # fmt: skip


def range_of(field: Input, row: int) -> tuple[float, float]:
    """In the equation's unit, with infinity for an open end."""
    ends: Range | None = None
    if isinstance(field.plausible, Mapping) and isinstance(field.rows, FixedRows):
        ends = field.plausible.get(field.rows.keys[row])
    elif isinstance(field.plausible, tuple):
        ends = field.plausible
    low, high = ends or (None, None)
    return -math.inf if low is None else low, math.inf if high is None else high


def unusual_rows(calculation: Calculation, field: Field, run: str | None) -> list[int]:
    if not isinstance(field, Input) or field.plausible is None:
        return []
    column = calculation.input_column(field, run)
    by_row = isinstance(field.plausible, Mapping)
    low, high = np.array([range_of(field, row) for row in range(len(column.values) if by_row else 1)]).T
    outside = (column.values < low - NOISE) | (column.values > high + NOISE)
    rows: list[int] = np.flatnonzero(outside & column.filled & (calculation.applies(field, run) != 0)).tolist()
    return rows


def unusual_text(calculation: Calculation, field: Input, run: str | None, row: int) -> tuple[str, str]:
    """What is unusual, and the question to ask the analyst."""
    unit = calculation.state.unit(field, run)
    typed = float(item(calculation.input_column(field, run).as_entered, row))
    low, high = (units.convert(end, field.unit, unit) for end in range_of(field, row))
    usual = (
        f"at most {brief(high, 3)}"
        if math.isinf(low)
        else f"at least {brief(low, 3)}"
        if math.isinf(high)
        else f"{brief(low, 3)} to {brief(high, 3)}"
    )
    after = f" {unit}".rstrip()
    statement = f"{field.label}: {brief(typed, 9)}{after} is unusual; {usual}{after} is expected"
    others = [other for other in _MISTAKEN_FOR.get(unit, ()) if low <= units.convert(typed, other, unit) <= high]
    # A temperature is not mistyped by a factor of ten as often as it is read from the other scale.
    slips = () if others and units.dimension(unit) == "temperature" else _SLIPS
    meant = [typed * slip for slip in slips if low <= typed * slip <= high]
    guesses = [f"{brief(typed, 9)} {other}" for other in others[:1]]
    guesses += [brief(number, 9) + after for number in meant[:1] if not others or len(meant) == 1]
    if len(guesses) == 2 and math.isclose(meant[0], units.convert(typed, others[0], unit)):
        del guesses[1]
    return statement, f"Did you mean {' or '.join(guesses)}?" if guesses else "Check the value and its unit."
