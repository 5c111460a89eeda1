"""What an entry means: from what was typed, pasted or imported to a value, or to the reason it has none."""

import math
import re
from datetime import date, datetime
from numbers import Real

from core import units
from core.inputs.entries import Raw
from core.model.fields import Choice, Date, Entry, Input, Reading, YesNo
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


def number_text(number: float) -> str:
    """The shortest spelling that reads back as the same number."""
    return repr(float(number) + 0.0).removesuffix(".0")


def to_raw(field: Entry, value: object, unit: str) -> Raw:
    """The form in which a value is stored. What cannot be understood is kept exactly as typed."""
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
        below, number = read_number(field, text, unit)
        return f"<{number_text(number)}" if below else number
    if isinstance(field, Date):
        return moment_text(_moment(text))
    if isinstance(field, Choice):
        return read_choice(field, text)
    if isinstance(field, YesNo):
        return "yes" if read_flag(text) else "no"
    return text


def split_unit(text: str, like: str) -> tuple[str, str | None]:
    """Take a unit off the end of "25 °C", if it is one that converts to `like`."""
    match = re.fullmatch(r"(.*?\d\.?) ?([^\d\s.,+-].*)", tidy(text))
    unit = units.recognise(match[2], like) if match and like else None
    return (match[1], unit) if match and unit else (text, None)


def read_number(field: Input, text: str, unit: str) -> tuple[bool, float]:
    """Whether it is a non-detect, and its number."""
    if isinstance(field, Reading) and tidy(text).upper().replace(".", "") in (
        "ND",
        "BDL",
        "U",
        "<",
        "<DL",
        "<MDL",
    ):
        raise ParseError("a non-detect needs its detection limit, such as <0.002")
    rest, typed_unit = split_unit(text, unit)
    if typed_unit not in (None, unit):
        raise ParseError(f"“{text.strip()}” is in {typed_unit}, but this column is entered in {unit}")
    below, digits = split_non_detect(rest)
    if below and not isinstance(field, Reading):
        raise ParseError(f"“{text.strip()}” is a non-detect, and a measured number is needed here")
    try:
        number = parse_number(digits)
    except Ambiguous as error:
        raise ParseError(f"{error}; type the one that you mean") from None
    if below and number <= 0:
        raise ParseError("a detection limit must be above 0")
    return below, number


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
    raise ParseError(f"“{text.strip()}” is not one of: {'; '.join(field.choices.values())}")


def read_flag(text: str) -> bool:
    word = tidy(text).casefold()
    if word not in (*_YES, *_NO):
        raise ParseError(f"“{text.strip()}” is neither yes nor no")
    return word in _YES
