"""Columns of dates and clock times, as seconds. A moment counts from the day that spreadsheets count from."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from core.parsing import DateOrder, ParseError, from_serial, parse_moment, to_serial

DAY = 86_400.0
UNIX_EPOCH = 25_569 * DAY

ORDERS: dict[DateOrder, str] = {"mdy": "Month first", "dmy": "Day first", "ymd": "Year first"}

_CLOCK = re.compile(
    r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?([.,]\d+|(?<=:\d\d:\d\d):\d{3})? ?(?:([ap])\.? ?m\.?)?", re.I | re.A
)
_STAMP = re.compile(r"(.{6,}?)(?:[ ,_]+(?:at )?|T)(\d{1,2}:\d\d[\d:.,]*(?: ?[ap]\.? ?m\.?)?)(.*)", re.I | re.A)
# Before and after noon, as Windows writes them in other languages.
_HALVES = {
    "AM": "dop vorm vm fm ap de öö sa pg πμ ص 上午 午前 오전",
    "PM": "odp pop nachm nm em ip du ös ch ptg μμ م 下午 午後 오후",
}
_HALF_OF = {word: half for half, words in _HALVES.items() for word in words.split()}
_WORD = r"[^\W\d_]{1,5}\.?(?:[^\W\d_]\.)?"
_BESIDE_CLOCK = re.compile(rf"(?:({_WORD}) ?)?(\d{{1,2}}:\d\d[\d:.,]*) ?({_WORD})?$")
_ZONE = re.compile(r" ?(?:Z|UTC|GMT)? ?(?:([-+])(\d\d):?(\d\d)?)?", re.I | re.A)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", re.I)
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b", re.I)


def _with_am_pm(text: str) -> str:
    if (text.isascii() and text[-1:].isdigit()) or not (found := _BESIDE_CLOCK.search(text)):
        return text
    before, after = (_HALF_OF.get((word or "").replace(".", "").casefold()) for word in (found[1], found[3]))
    return f"{text[: found.start(2 if after else 1)]}{found[2]} {after or before}" if after or before else text


def clock_parts(text: str) -> re.Match[str] | None:
    return _CLOCK.fullmatch(_with_am_pm(text))


@lru_cache(maxsize=1 << 17)
def clock_seconds(text: str, minutes_first: bool = False) -> float:
    """A time of day or a duration; NaN for anything else. `minutes_first` reads 12:30 as 12 min 30 s."""
    match = clock_parts(text)
    if not match:
        return np.nan
    first, second, third, fraction, half = match.groups()
    part = float("." + fraction[1:]) if fraction else 0.0
    if third is None and not half and (minutes_first or fraction):
        return int(first) * 60 + int(second) + part
    if half and int(first) > 12:
        return np.nan
    hours = int(first) % 12 + 12 * (half.lower() == "p") if half else int(first)
    return hours * 3600 + int(second) * 60 + int(third or 0) + part


def _split(text: str) -> tuple[str, str, float | None]:
    """The day, the time of day, and the zone's offset in seconds if one is written."""
    stamp = _STAMP.fullmatch(_with_am_pm(text))
    if not stamp:
        return text, "0:00", None
    day, clock, rest = stamp.groups()
    if not rest:
        return day, clock, None
    if zone := _ZONE.fullmatch(rest):
        return day, clock, (-1 if zone[1] == "-" else 1) * (int(zone[2] or 0) * 3600.0 + int(zone[3] or 0) * 60)
    return day + rest, clock, None  # the year last, as in "Sat Mar 14 09:30:00 2026"


@lru_cache(maxsize=4096)
def _day_seconds(text: str, order: DateOrder) -> float:
    try:
        return to_serial(parse_moment(_ORDINAL.sub("", _WEEKDAY.sub("", text)), order)) * DAY
    except ParseError:
        # A year of four digits, or a month's name, says by itself where it stands.
        return _day_seconds(text, "mdy") if order == "ymd" and not re.fullmatch(r"[\d\W]{,8}", text) else np.nan


def looks_like_moment(text: str) -> bool:
    day = _split(text)[0]
    if day == text and re.fullmatch(r"[\d, ]*\.?[\d, ]*|\d+\.\d{3}\.\d{3}.*", text):
        return False
    return any(_day_seconds(day, order) > 0 for order in ORDERS)


def date_orders(cells: Iterable[str]) -> tuple[set[DateOrder], tuple[int, str] | None]:
    """The orders that fit the most cells, and the first cell that they read differently, with its readings."""
    firsts: dict[str, int] = {}
    for index, cell in enumerate(cells):
        firsts.setdefault(_split(cell)[0], index)
    days = {order: np.array([_day_seconds(day, order) for day in firsts]) for order in ORDERS}
    readable = ~np.isnan(list(days.values())).all(axis=0)
    if all(np.array_equal(days["mdy"], each, equal_nan=True) for each in days.values()):
        return set(ORDERS), None
    if np.array_equal(days["ymd"], days["mdy"], equal_nan=True):
        days["ymd"] = np.full(len(firsts), np.nan)
    fitting = [order for order in ORDERS if not np.isnan(days[order][readable]).any()]
    if fitting:
        # From one row to the next it is the day that moves on, not the year.
        spans = {order: np.ptp(days[order][readable]) / DAY for order in fitting}
        if min(spans.values()) < 62:
            by_year = [order for order in fitting if spans[order] > 360]
            fitting = [order for order in fitting if order not in by_year]
    orders = fitting or [order for order in ORDERS if not np.isnan(days[order]).all()]
    for position, (day, index) in enumerate(firsts.items()):
        readings = dict.fromkeys(moment_text(days[order][position])[:10] for order in orders)
        if len(readings) > 1 and "" not in readings:
            return set(orders), (index, f"“{day}” could be {' or '.join(readings)}")
        if len(readings) > 1:
            return set(orders), (index, "its dates are written in different orders")
    return set(orders), None


def moment_seconds(cells: Iterable[str], order: DateOrder) -> NDArray[np.float64]:
    """On the clock of the first cell, if zones are written: a change to summer time then leaves no gap."""
    seconds = []
    home = None
    for cell in cells:
        day, clock, zone = _split(cell)
        time = clock_seconds(clock)
        if zone is not None:
            home = zone if home is None else home
        shift = 0.0 if zone is None or home is None else home - zone
        seconds.append(_day_seconds(day, order) + time + shift if time <= DAY else np.nan)
    return np.array(seconds)


def across_midnight(seconds: NDArray[np.float64], turn: float = DAY) -> NDArray[np.float64]:
    """A clock that falls by more than half a turn has come round."""
    known = ~np.isnan(seconds)
    result = seconds.copy()
    if known.any() and seconds[known].max() <= turn:
        result[known] += turn * np.cumsum(np.diff(seconds[known], prepend=seconds[known][0]) < -turn / 2)
    return result


def across_noon(seconds: NDArray[np.float64]) -> NDArray[np.float64]:
    """A clock that stays within 1:00 to 12:59, and falls from the one hour to the other, counts twelve hours."""
    known = ~np.isnan(seconds)
    result = seconds.copy()
    if known.any() and 3600 <= seconds[known].min() <= seconds[known].max() < 13 * 3600:
        result[known] += DAY / 2 * np.cumsum(np.diff(seconds[known], prepend=seconds[known][0]) <= -11 * 3600)
    return result


def moment_text(seconds: float) -> str:
    with suppress(OverflowError, ValueError):
        moment = from_serial(seconds / DAY)
        return moment.isoformat(" ", "milliseconds" if moment.microsecond else "seconds")
    return ""


def clock_text(seconds: float) -> str:
    minutes, rest = divmod(round(seconds, 3), 60)
    return f"{int(minutes // 60):02}:{int(minutes % 60):02}:{rest:06.3f}".removesuffix(".000")
