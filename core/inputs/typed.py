"""What an entry means: from what was typed, pasted or imported to a value, or to the reason it has none."""

import math
import re
from datetime import date, datetime
from numbers import Real
from typing import NamedTuple

from core import units
from core.inputs.arithmetic import is_arithmetic, worked_out
from core.inputs.entries import Raw, WithZeros
from core.inputs.qualifiers import is_not_detected, is_rejected, split_qualifier
from core.model.expr import Expr
from core.model.fields import Choice, Date, Entry, Input, Reading, YesNo
from core.model.rows import OpenRows
from core.parsing import (
    Ambiguous,
    ParseError,
    moment_text,
    parse_moment,
    parse_number,
    split_non_detect,
    tidy,
    to_serial,
)

_YES = ("yes", "y", "true", "1", "x", "✓")
_NO = ("no", "n", "false", "0")
_ENDS_IN_ZERO = re.compile(r"[.,](\d{,11}0)(?![\d.,eE])", re.A)
_DURATION = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", re.A)


class Entered(NamedTuple):
    """What a number's text says. A non-detect's number is its limit, and NaN where the text gives none."""

    number: float
    below: bool = False
    qualifier: str = ""
    formula: Expr | None = None
    is_plain: bool = True  # the number and its “<” say it all, so the text need not be kept


def number_text(number: float) -> str:
    """The shortest spelling that reads back as the same number."""
    return repr(float(number) + 0.0).removesuffix(".0")


def to_raw(field: Entry, value: object, unit: str) -> Raw:
    """The form in which a value is stored. Arithmetic, qualified results and typos are kept exactly as typed."""
    if isinstance(value, bool):
        value = "yes" if value else "no"
    elif isinstance(value, date):
        value = moment_text(value)
    elif isinstance(value, int) and not (isinstance(field, Input) and abs(value) < 2**53):
        value = str(value)
    elif isinstance(value, Real):
        number = float(value)
        if math.isnan(number):
            return None
        if isinstance(field, Input) and math.isfinite(number):
            return number
        value = number_text(number)
    text = "" if value is None else str(value)
    if not tidy(text):
        return None
    try:
        return _tidied(field, text, unit)
    except ParseError:
        return text


def _tidied(field: Entry, text: str, unit: str) -> Raw:
    if isinstance(field, Input):
        found = read_number(field, text, unit)
        if not found.is_plain:
            return text
        return f"<{number_text(found.number)}" if found.below else _as_typed(field, found.number, text)
    if isinstance(field, Date):
        return moment_text(_moment(text))
    if isinstance(field, Choice):
        return read_choice(field, text)
    if isinstance(field, YesNo):
        return "yes" if read_flag(text) else "no"
    return text


def _as_typed(field: Input, number: float, text: str) -> float:
    """A long log keeps no spellings, which would slow it."""
    decimals = _ENDS_IN_ZERO.search(text)
    if not decimals or (isinstance(field.rows, OpenRows) and field.rows.log):
        return number
    kept = WithZeros(number)
    kept.text = f"{number + 0.0:.{len(decimals[1])}f}"
    # In 1,000,000 the zeros are no decimals.
    return kept if float(kept.text) == number and text.count(decimals[0][0]) == 1 else number


def split_unit(text: str, like: str) -> tuple[str, str | None]:
    """Take a unit off the end of "25 °C", if it is one that converts to `like`."""
    match = re.fullmatch(r"(.*?\d\.?) ?([^\d\s.,+-].*)", tidy(text))
    unit = units.recognise(match[2], like) if match and like else None
    return (match[1], unit) if match and unit else (text, None)


def read_number(field: Input, text: str, unit: str) -> Entered:
    if isinstance(field, Reading):
        return _read_result(text, unit)
    if is_not_detected(text) or split_non_detect(text)[0]:
        raise ParseError(f"“{text.strip()}” is a non-detect, and a measured number is needed here")
    if units.dimension(field.unit) == "time" and (clock := _DURATION.fullmatch(tidy(text))):
        return Entered(units.convert(_seconds(clock, field), "s", unit), is_plain=False)
    return _read_amount(text, unit)


def _read_result(text: str, unit: str) -> Entered:
    if is_not_detected(text):
        return Entered(math.nan, True, "UJ" * (tidy(text).upper() == "UJ"), is_plain=False)
    if tidy(text).startswith(">"):
        raise ParseError(f"“{text.strip()}” is over the instrument's range; dilute the sample and analyse it again")
    rest, qualifier, marked = split_qualifier(text)
    if is_rejected(qualifier):
        raise ParseError(f"“{text.strip()}” is marked R: the laboratory rejected it")
    bare = _without_unit(rest, unit)
    below, digits = split_non_detect(bare)
    found = _read_amount(digits if below else rest, unit)
    if (below or marked) and found.number <= 0:
        raise ParseError("a detection limit must be above 0")
    is_plain = found.is_plain and (rest == text or (not qualifier and split_non_detect(text)[0] and not below))
    return Entered(found.number, below or marked, qualifier, found.formula, is_plain)


def _read_amount(text: str, unit: str) -> Entered:
    if is_arithmetic(text):
        value, formula = worked_out(text)
        return Entered(value, formula=formula, is_plain=False)
    try:
        return Entered(parse_number(_without_unit(text, unit)))
    except Ambiguous as error:
        raise ParseError(f"{error}; type the one that you mean") from None


def _without_unit(text: str, unit: str) -> str:
    rest, typed_unit = split_unit(text, unit)
    if typed_unit not in (None, unit):
        raise ParseError(f"“{text.strip()}” is in {typed_unit}, but this column is entered in {unit}")
    return rest


def _seconds(clock: re.Match[str], field: Input) -> float:
    """0:30 is half an hour, as in a spreadsheet; in a field of seconds it is half a minute."""
    first, second = int(clock[1]), int(clock[2])
    if clock[3] is None and field.unit == "s":
        return first * 60.0 + second
    return first * 3600 + second * 60 + float(clock[3] or 0)


def _moment(text: str) -> date:
    try:
        return parse_moment(text)
    except Ambiguous as error:
        raise ParseError(f"{error}; type the one that you mean") from None


def read_date(field: Date, text: str) -> float:
    moment = _moment(text)
    if not 1950 <= moment.year <= 2200:
        raise ParseError(f"the year {moment.year} is not plausible")
    if field.time and not isinstance(moment, datetime):
        raise ParseError(f"the time of day is needed too, such as {moment} 14:30")
    return to_serial(moment) if field.time else float(math.floor(to_serial(moment)))


def read_choice(field: Choice, text: str) -> str:
    if text in field.choices:
        return text
    wanted = units.folded(text)
    for key, label in field.choices.items():
        if wanted in (units.folded(label), units.folded(key)):
            return key
    listed = "; ".join(field.choices.values())
    among = f": {listed}" if len(listed) <= 600 else f" its {len(field.choices)} choices"
    raise ParseError(f"“{text.strip()}” is not one of{among}")


def read_flag(text: str) -> bool:
    word = tidy(text).casefold()
    if word not in (*_YES, *_NO):
        raise ParseError(f"“{text.strip()}” is neither yes nor no")
    return word in _YES
