"""The one parser for numbers and dates that are typed, pasted or imported."""

import math
import re
import unicodedata
from datetime import date, datetime, timedelta
from typing import Literal

DecimalMark = Literal[".", ","]
DateOrder = Literal["mdy", "dmy", "ymd"]

_EXCEL_EPOCH = datetime(1899, 12, 30)
_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip

_NUMBER = re.compile(r"([+-]?) ?([0-9.,][0-9.,' ]*?)(?:[eE]([+-]?[0-9]+)| ?[x×*] ?10\^([+-]?[0-9]+))?")
_CLOCK = re.compile(
    r"(?:^|[ T,]+)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)?$", re.IGNORECASE | re.ASCII
)


class ParseError(ValueError):
    """Text that is not what was asked for. The message gives the cause, not the place."""


class Ambiguous(ParseError):
    """Text with two readings, such as 1,234 or 03/04/2026."""


def tidy(text: str) -> str:
    """Plain spaces and minus signs, and no invisible characters."""
    if not text.isascii():
        text = re.sub("[−–‒]", "-", text).replace("’", "'")
        text = "".join(c for c in text if unicodedata.category(c) != "Cf")
    return " ".join(text.split())


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """Read a number as people write it. With no `decimal` given, a lone point is a decimal point."""
    match = _NUMBER.fullmatch(tidy(text))
    if not match:
        raise ParseError(f"“{text.strip()}” is not a number")
    sign, digits, exponent, power = match.groups()
    whole, _, fraction = digits.partition(decimal or _decimal_mark(digits))
    grouped = re.fullmatch(r"[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*", whole)
    if grouped:
        whole = whole.replace(grouped[1], "")
    if not (whole + fraction).isdigit():
        raise ParseError(f"“{text.strip()}” is not a number")
    number = float(f"{sign}{whole}.{fraction}e{exponent or power or 0}")
    if not math.isfinite(number):
        raise ParseError(f"“{text.strip()}” is too large")
    return number


def _decimal_mark(digits: str) -> DecimalMark:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise Ambiguous(f"“{digits}” could be {digits.replace(',', '')} or {digits.replace(',', '.')}")
    return "," if digits.count(",") == 1 and digits.rfind(",") > digits.rfind(".") else "."


def split_non_detect(text: str) -> tuple[bool, str]:
    """Separate the “<” of a result below its detection limit from the number that follows."""
    match = re.fullmatch(r"(?:ND ?)?[<≤] ?(.+)|ND ?\(<? ?(.+)\)|(.*\d) ?U", tidy(text), re.IGNORECASE)
    return (True, next(filter(None, match.groups()))) if match else (False, text)


def parse_moment(text: str, order: DateOrder | None = None) -> date | datetime:
    """Read a date, which comes back as a datetime only if it has a time of day."""
    plain = tidy(text)
    clock = _CLOCK.search(plain)
    try:
        day = _parse_day(plain[: clock.start()] if clock else plain, order)
        return datetime(day.year, day.month, day.day) + _time_of_day(clock) if clock else day
    except Ambiguous:
        raise
    except (ValueError, OverflowError):
        raise ParseError(f"“{text.strip()}” is not a date; write it as 2026-03-14 or 14 Mar 2026") from None


def _time_of_day(clock: re.Match[str]) -> timedelta:
    hour, minute, second = int(clock[1]), int(clock[2]), float((clock[3] or "0").replace(",", "."))
    if hour > (12 if clock[4] else 23) or minute > 59 or second >= 60:
        raise ValueError
    if clock[4]:
        hour = hour % 12 + (12 if clock[4].lower() == "p" else 0)
    return timedelta(hours=hour, minutes=minute, seconds=second)


def _parse_day(text: str, order: DateOrder | None) -> date:
    if re.fullmatch(r"(19|20)\d{6}", text):
        return date(int(text[:4]), int(text[4:6]), int(text[6:]))
    first, second, third = re.split(r"[-/., ]+", text.strip(" .,"))
    if len(first) == 4 and first.isdigit():
        return date(int(first), _month(second), int(third))
    if order == "ymd":
        if len(first) != 2 or len(third) != 2 or not second.isdigit():
            raise ValueError
        return date(_year(first), int(second), int(third))
    if len(third) not in (2, 4):
        raise ValueError
    year = _year(third)
    if first.isdigit() and second.isdigit():
        if order is None and int(first) != int(second) and all(1 <= int(n) <= 12 for n in (first, second)):
            as_us, as_european = date(year, int(first), int(second)), date(year, int(second), int(first))
            raise Ambiguous(f"“{text}” could be {as_us} or {as_european}")
        day_first = order == "dmy" if order else int(first) > 12
    else:
        day_first = first.isdigit()
    return date(year, _month(second), int(first)) if day_first else date(year, _month(first), int(second))


def _year(text: str) -> int:
    return int(text) if len(text) == 4 else int(text) + (2000 if int(text) < 70 else 1900)


def _month(text: str) -> int:
    named = [n for n, name in enumerate(_MONTHS, 1) if len(text) >= 3 and name.startswith(text.lower())]
    return named[0] if named else int(text)


def to_serial(moment: date | datetime) -> float:
    """Days since 1899-12-30, as spreadsheets count them."""
    if not isinstance(moment, datetime):
        moment = datetime(moment.year, moment.month, moment.day)
    return (moment.replace(tzinfo=None) - _EXCEL_EPOCH) / timedelta(days=1)


def from_serial(serial: float) -> datetime:
    return _EXCEL_EPOCH + timedelta(milliseconds=round(serial * 86_400_000))


def moment_text(moment: date | datetime) -> str:
    if not isinstance(moment, datetime):
        return moment.isoformat()
    return moment.replace(tzinfo=None).isoformat(" ", "seconds" if moment.second else "minutes")
