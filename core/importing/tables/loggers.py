"""Loggers whose files say how they are laid out."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

import numpy as np

from core.errors import FluebookError
from core.importing.files.source import Row
from core.importing.notation.spellings import clean, is_comment, kind_of, squeezed, words
from core.importing.notation.times import moment_seconds
from core.importing.options import quoted
from core.importing.tables.headings import Heading, units_in
from core.importing.tables.table import Column
from core.parsing import DecimalMark, ParseError, parse_number

_TIME_WORDS = frozenset(("time", "date", "timestamp", "datetime", "elapsed", "seconds", "minutes", "minute"))
_LABVIEW_KEYS = frozenset(
    ("channels", "samples", "date", "time", "yunitlabel", "xunitlabel", "ydimension", "xdimension", "x0", "deltax",
     "notes", "endofheader", "startspecial", "endspecial")
)  # fmt: skip


@dataclass(frozen=True)
class Logger:
    """Without a `heading`, it is looked for as in any table."""

    name: str
    rows: Iterator[Row]
    heading: Heading | None = None
    decimal: DecimalMark | None = None
    bad_values: tuple[float, ...] = ()


def recognise(rows: Iterator[Row]) -> Logger:
    top = list(islice(rows, 200))
    rows = chain(top, rows)
    filled = [(number, cells) for number, cells in top if any(map(str.strip, cells))]
    firsts = [squeezed(cells[0]) for _, cells in filled]
    if "toa5" in firsts[:-3]:
        return _campbell(filled[firsts.index("toa5") :], rows)
    if "labviewmeasurement" in firsts and "xvalue" in firsts:
        return _labview(filled[: firsts.index("xvalue") + 1], rows)
    if {"units", "headers"} <= {first for first, (_, cells) in zip(firsts, filled, strict=True) if is_comment(cells)}:
        return Logger("LEMS log", rows)
    return Logger("Table", rows)


def below_settings(sample: list[Row]) -> list[Row]:
    """From a log's headings on, where numbers stand above them: a block of settings can look like a table."""
    kinds = [[kind_of(cell) for cell in cells] for _, cells in sample]
    has_values = [bool({"number", "moment", "clock"}.intersection(row)) for row in kinds]
    for index, (_, cells) in enumerate(sample[:200]):
        times = [at for at, cell in enumerate(cells[:4]) if _TIME_WORDS.intersection(words(cell))]
        first = next((at for at in range(index + 1, min(index + 5, len(sample))) if has_values[at]), None)
        if times and first and not has_values[index] and kinds[index].count("text") > 1:
            below = kinds[first : first + 3]
            if len(below) > 1 and all(len(row) > times[0] and "text" not in row[: times[0] + 2] for row in below):
                start = next((at + 1 for at in range(index, -1, -1) if has_values[at]), 0)
                return sample[start:]
            if all(len(row) >= len(cells) - 1 for row in below):
                break
    return sample


def with_signal_names(columns: list[Column], settings: list[Row]) -> list[Column]:
    """A row of settings such as “CH1, Room” names the channel CH1."""
    named = {
        clean(cells[0]): clean(cells[1]) for _, cells in settings if len(cells) > 2 and kind_of(cells[1]) == "text"
    }
    return [replace(c, signal=named.get(c.heading, "")) if c.heading[-1:].isdigit() else c for c in columns]


def _campbell(top: list[Row], rows: Iterator[Row]) -> Logger:
    names, units, processing = top[1:4]
    used = [names[0], units[0]] + [processing[0]] * (not clean(processing[1][0])[:1].isdigit())
    heading = Heading([clean(cell) for cell in names[1]], units_in(units[1]), used, used[-1], names[1])
    # The ends of the range of the logger's two-byte numbers.
    return Logger("Campbell TOA5", rows, heading, ".", (7999, -7999, 6999, -6999))


def _labview(top: list[Row], rows: Iterator[Row]) -> Logger:
    settings = {squeezed(cells[0]): [clean(cell) for cell in cells] for _, cells in top}
    decimal: DecimalMark = "," if settings.get("decimalseparator", [])[1:2] == [","] else "."
    number, written = top[-1]
    names = [clean(cell) for cell in written]
    units = [*settings.get("yunitlabel", []), *[""] * len(names)][: len(names)]
    is_time = squeezed("".join(settings.get("xdimension", ["", "Time"])[1:2])) == "time"
    x_unit = "".join(settings.get("xunitlabel", [])[1:2]) or "s" * is_time
    units = [x_unit if squeezed(name) == "xvalue" else unit for name, unit in zip(names, units, strict=True)]
    heading = Heading(names, units, [number], number, written)
    return Logger("LabVIEW measurement", _with_x(rows, number, decimal), heading, decimal)


def _with_x(rows: Iterator[Row], heading_row: int, decimal: DecimalMark) -> Iterator[Row]:
    """Fill an empty X column from X0 and Delta_X. Each later segment has a header, and a start, of its own."""
    segment: dict[str, Row] = {}
    first_start = start = step = np.nan
    count = 0
    for number, cells in rows:
        key = squeezed(cells[0]) if cells and cells[0].lstrip()[:1] not in "-0123456789" else ""
        if key in _LABVIEW_KEYS:
            segment[key], count = (number, cells), 0
            if number > heading_row:
                continue
        elif number > heading_row and len(cells) > 1 and not cells[0].strip() and any(map(str.strip, cells)):
            if not count:
                stamp = " ".join(clean("".join(segment.get(k, (0, []))[1][1:2])) for k in ("date", "time"))
                began = float(np.nan_to_num(moment_seconds([stamp], "mdy")[0]))
                first_start = began if np.isnan(first_start) else first_start
                step = _setting(segment, "deltax", "Delta_X", decimal)
                start = _setting(segment, "x0", "X0", decimal) or round(began - first_start, 6)
            cells[0] = f"{start + count * step:.12e}".replace(".", decimal)
            count += 1
        yield number, cells


def _setting(segment: dict[str, Row], key: str, name: str, decimal: DecimalMark) -> float:
    if key not in segment:
        raise FluebookError(f"has neither times nor {name} in its LabVIEW header")
    number, cells = segment[key]
    try:
        found = {parse_number(cell, decimal) for cell in cells[1:] if cell.strip()}
    except ParseError:
        found = set()
    if len(found) != 1:
        raise FluebookError(f"line {number}: {name} must be one number for all channels, not {quoted(' '.join(cells))}")
    return found.pop()
