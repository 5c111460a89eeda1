"""Each operator once: how it is computed, and how it is written for people and for spreadsheets."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, IntEnum
from functools import reduce
from typing import Any

import numpy as np

# One value or a column of them. Numbers are float64, flags 1.0 or 0.0, both NaN where there is no value.
# Text is str or None, in an array of objects.
Values = Any

NAN = np.float64("nan")
YES = np.float64(1)
NO = np.float64(0)

# A comparison rounds the difference of its two sides to this many decimals, which removes float noise.
NOISE_DECIMALS = 9
NOISE = 0.5 * 10.0**-NOISE_DECIMALS


class Kind(Enum):
    NUMBER = "number"
    FLAG = "flag"
    TEXT = "text"


class Binding(IntEnum):
    """How tightly a piece of formula holds together; a looser one needs brackets inside a tighter one."""

    CHOICE = 0
    OR = 1
    AND = 2
    COMPARISON = 3
    JOIN = 4
    SUM = 5
    PRODUCT = 6
    POWER = 7
    ATOM = 8


@dataclass(frozen=True, eq=False)
class Operator:
    """`written` and `spreadsheet` are infix signs, or templates with {} for the list of arguments."""

    written: str
    spreadsheet: str
    compute: Callable[..., Values]
    binding: Binding = Binding.ATOM
    takes: Kind | None = Kind.NUMBER
    gives: Kind = Kind.NUMBER
    fault: str = ""
    keeps_whole: bool = False


def finite(values: Values) -> Values:
    """A spreadsheet has no infinity: it is an error there, and no value here."""
    if isinstance(values, np.ndarray):
        infinite = np.isinf(values)
        return np.where(infinite, NAN, values) if infinite.any() else values
    return NAN if math.isinf(values) else values


def absent(values: Values) -> Values:
    if isinstance(values, np.ndarray):
        return np.equal(values, np.array(None)) if values.dtype == object else np.isnan(values)
    return values is None or values != values


def flag(test: Values, unknown: Values) -> Values:
    if isinstance(test, np.ndarray) or isinstance(unknown, np.ndarray):
        return np.where(unknown, NAN, test)
    return NAN if unknown else YES if test else NO


def _power(base: Values, exponent: Values) -> Values:
    # NumPy answers 1 for NaN⁰, 1^NaN and 0⁰; the zero terms carry the NaN, and Excel refuses 0⁰.
    undefined = flag(False, (base == 0) & (exponent == 0))
    return finite(base**exponent + (base * 0 + exponent * 0 + undefined))


def _student_t(both_tails: Values, freedom: Values) -> Values:
    from scipy.special import stdtrit

    usable = (both_tails > 0) & (both_tails <= 1) & (freedom >= 1)
    return stdtrit(np.floor(freedom), 1 - both_tails / 2) + flag(False, np.logical_not(usable))


def _add_months(serial: Values, months: Values) -> Values:
    unusable = np.logical_not((serial >= 61) & (serial < 1e6) & (abs(months) < 1e4))
    epoch = np.datetime64("1899-12-30")
    day = epoch + np.where(unusable, 61, serial).astype(int)
    month = day.astype("datetime64[M]")
    later = month + np.where(unusable, 0, months).astype(int)
    same_day = later.astype("datetime64[D]") + (day - month.astype("datetime64[D]"))
    last_day = (later + 1).astype("datetime64[D]") - 1
    return (np.minimum(same_day, last_day) - epoch).astype(float) + flag(False, unusable)


def _round(number: Values, decimals: Values) -> Values:
    scale = 10.0 ** np.trunc(decimals)
    return finite(np.sign(number) * np.floor(abs(number) * scale + 0.5 + NOISE) / scale)


def _join_row(*parts: str | float | None) -> str | None:
    if any(absent(part) for part in parts):
        return None
    return "".join(part if isinstance(part, str) else f"{part:.0f}" for part in parts) or None


def _join(*parts: Values) -> Values:
    return np.frompyfunc(_join_row, len(parts), 1)(*parts)


def _mentions(texts: Values, word: str) -> Values:
    pattern = re.compile(rf"(?<![\w-]){re.escape(word)}(?!\w)", re.IGNORECASE)
    found = np.frompyfunc(lambda text: NAN if absent(text) else np.float64(bool(pattern.search(text))), 1, 1)(texts)
    return found.astype(float) if isinstance(found, np.ndarray) else found


def _fold(pair: Callable[[Values, Values], Values]) -> Callable[..., Values]:
    return lambda *values: reduce(pair, values)


_LOGARITHM = "the logarithm of a number that is not positive"

ADD = Operator(" + ", "+", operator.add, Binding.SUM, keeps_whole=True)
SUBTRACT = Operator(" − ", "-", operator.sub, Binding.SUM, keeps_whole=True)
MULTIPLY = Operator(" × ", "*", operator.mul, Binding.PRODUCT, keeps_whole=True)
DIVIDE = Operator(" / ", "/", lambda a, b: finite(a / b), Binding.PRODUCT, fault="division by zero")
POWER = Operator("^", "^", _power, Binding.POWER, fault="a power that has no value")
NEGATE = Operator("−({})", "(-({}))", operator.neg, keeps_whole=True)
ABS = Operator("|{}|", "ABS({})", abs, keeps_whole=True)
SQRT = Operator("√({})", "SQRT({})", np.sqrt, fault="the square root of a negative number")
EXP = Operator("exp({})", "EXP({})", lambda x: finite(np.exp(x)), fault="a number too large to hold")
LN = Operator("ln({})", "LN({})", lambda x: finite(np.log(x)), fault=_LOGARITHM)
LOG10 = Operator("log₁₀({})", "LOG10({})", lambda x: finite(np.log10(x)), fault=_LOGARITHM)
FLOOR = Operator("floor({})", f"INT(ROUND({{}},{NOISE_DECIMALS}))", lambda x: np.floor(x + NOISE))
ROUND = Operator("round({})", "ROUND({})", _round)
LESSER = Operator("min({})", "MIN({})", _fold(np.minimum), keeps_whole=True)
GREATER = Operator("max({})", "MAX({})", _fold(np.maximum), keeps_whole=True)
STUDENT_T = Operator("t({})", "TINV({})", _student_t, fault="a t value for too few readings")
ADD_MONTHS = Operator("add months({})", "EDATE({})", _add_months, fault="a date out of range")
AND = Operator(" and ", "AND({})", _fold(operator.mul), Binding.AND, Kind.FLAG, Kind.FLAG)
OR = Operator(" or ", "OR({})", _fold(np.maximum), Binding.OR, Kind.FLAG, Kind.FLAG)
NOT = Operator("not ({})", "NOT({})", lambda x: 1 - x, takes=Kind.FLAG, gives=Kind.FLAG)
# Texts belong to the set-up, so fitting always answers this one and no spreadsheet sees it.
MENTIONS = Operator(" mentions ", "", _mentions, Binding.COMPARISON, Kind.TEXT, Kind.FLAG)
JOIN = Operator(" & ", "&", _join, Binding.JOIN, None, Kind.TEXT)


@dataclass(frozen=True, eq=False)
class Relation:
    written: str
    spreadsheet: str
    holds: Callable[[Values], Values]  # of left − right


BELOW = Relation("<", "<", lambda difference: difference <= -NOISE)
AT_MOST = Relation("≤", "<=", lambda difference: difference < NOISE)
ABOVE = Relation(">", ">", lambda difference: difference >= NOISE)
AT_LEAST = Relation("≥", ">=", lambda difference: difference > -NOISE)
EQUALS = Relation("=", "=", lambda difference: abs(difference) < NOISE)


@dataclass(frozen=True, eq=False)
class Statistic:
    written: str
    spreadsheet: str
    compute: Callable[[Values], Values]
    fewest_rows: int


TOTAL = Statistic("Σ", "SUM", np.sum, 0)
MEAN = Statistic("mean", "AVERAGE", np.mean, 1)
MINIMUM = Statistic("lowest", "MIN", np.min, 1)
MAXIMUM = Statistic("highest", "MAX", np.max, 1)
STDEV = Statistic("standard deviation", "STDEV", lambda values: np.std(values, ddof=1), 2)
COUNT = Statistic("number of rows", "COUNTIFS", len, 0)
FIRST_ROW = Statistic("first row", "MATCH", lambda numbers: numbers[0], 1)
