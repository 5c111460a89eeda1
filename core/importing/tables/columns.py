"""From cells as written to columns of values. Whatever has two readings is settled by other cells, or asked."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from core import units
from core.importing.files.source import Source
from core.importing.notation import times
from core.importing.notation.spellings import kind_of, known_unit, letters, squeezed, words
from core.importing.options import Notice, Question, ReadOptions, counted, quoted, rows_text
from core.importing.tables import numbers
from core.importing.tables.body import Body
from core.importing.tables.cells import CHUNK
from core.importing.tables.table import Column, ColumnKind
from core.parsing import DateOrder, DecimalMark
from core.progress import Progress

BAD_VALUES = (-999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999, -999999)
_NON_DETECT = re.compile(r" *(?:[<≤]|(?:n\.?d|bdl|u|no[nt].?detect(?:ed)?)\b)", re.I)
_SUSPECT_VALUES = (999.9, 9999, 9999.9, 99999, 7999, -7999, 6999, -6999, 32767, -32768, 65535)
_OVERLOAD = 9e37  # what bench meters send for an open input
_MILLISECONDS = ("ms", "msec", "millisecond", "milliseconds", "millisec", "millis", "millitm", "timems")
_SCALE_IN_HEADING = re.compile(r"(?<![a-z\d])[x×*] ?(?:0[.,]0*1|10+)(?!\d)|(?<=[(\[])(?:0[.,]0*1|1/10+)(?= ?[^\d\s)])")
_TIME_WORDS = frozenset(("date", "time", "timestamp", "datetime", "day", "serial", "epoch", "unix"))


@dataclass(frozen=True)
class Dialect:
    """What is known of the whole file. `separator` is None for a workbook."""

    source: Source
    separator: str | None
    options: ReadOptions
    bad_values: tuple[float, ...]


def read_columns(body: Body, dialect: Dialect, progress: Progress) -> tuple[list[Column], list[Question]]:
    """A column whose dates or times are in question stays text."""
    rows = np.array(body.rows, np.int64)
    blank = np.full(len(rows), np.nan)
    columns = []
    taken: set[str] = set()
    for position, (heading, unit, cells) in enumerate(zip(body.names, body.units, body.columns(), strict=True)):
        sample = cells.sample()
        if heading or sample:
            name = heading or f"Column {letters(position)}"
            while name.casefold() in taken:
                name = f"{name} (column {letters(position)})"
            taken.add(name.casefold())
            columns.append(Column(name, heading, unit, _kind(sample), blank, cells, dialect.source, rows, position))
    proofs = {c: numbers.proven_marks(c.cells) for c in columns if c.kind == "number" or _has_non_detects(c)}
    in_file = set[DecimalMark]().union(*proofs.values())
    orders = {c: times.date_orders(c.cells) for c in columns if c.kind == "moment"}
    read, questions = [], []
    for count, column in enumerate(columns):

        def report(share: float = 0, count: int = count) -> None:
            progress((count + share) / len(columns), "Reading the values")

        report()
        try:
            if column.kind == "number":
                column = _with_numbers(_with_mark(column, proofs[column], in_file, dialect), dialect, report)
            elif column.kind == "moment":
                column = _with_moments(column, *orders[column], [fit for fit, _ in orders.values()], dialect)
            elif column.kind == "clock":
                column = _with_clock(column, dialect.options)
            elif column in proofs:
                column = _with_mark(column, proofs[column], in_file, dialect)
            else:
                column = replace(column, decimal=dialect.options.decimal or ("," if in_file == {","} else "."))
        except Question as question:
            questions.append(question)
            column = replace(column, kind="text")
        read.append(column)
    return _with_milliseconds(read), questions


def _with_milliseconds(columns: list[Column]) -> list[Column]:
    """A column of them belongs to the clock on its left, if that counts whole seconds."""
    for index, (clock, part) in enumerate(pairwise(columns)):
        is_part = part.kind == "number" and squeezed(part.heading) in _MILLISECONDS and not (part.values >= 1000).any()
        if is_part and clock.kind in ("moment", "clock") and not np.nansum(clock.values % 1):
            columns[index] = replace(clock, values=clock.values + np.nan_to_num(part.values) / 1000)
            columns[index + 1] = replace(part, part_of=clock.name)
    return columns


def _kind(sample: list[str]) -> ColumnKind:
    counts = Counter(map(kind_of, sample))
    kinds: tuple[ColumnKind, ...] = ("number", "moment", "clock", "text")
    return max(kinds, key=lambda kind: counts[kind] * (0.6 if kind == "text" else 1))


def _has_non_detects(column: Column) -> bool:
    """Results that are mostly words still have numbers among them, whose decimal mark must be settled."""
    return any(_NON_DETECT.match(cell) for cell in column.cells.sample())


def _place(column: Column, index: int) -> str:
    return f"row {column.rows[index]}, column {quoted(column.name)}"


def _with_mark(column: Column, own: set[DecimalMark], in_file: set[DecimalMark], dialect: Dialect) -> Column:
    if dialect.options.decimal:
        return replace(column, decimal=dialect.options.decimal)
    proven = own or in_file
    mark: DecimalMark = "," if proven == {","} else "."
    other: DecimalMark = "." if mark == "," else ","
    doubt = numbers.first_doubt(column.cells, other)
    if len(proven) == 1:
        # A workbook's own numbers prove nothing about its text, nor one quoted cell about a file of commas.
        weak = dialect.separator is None if mark == "." else dialect.separator == "," and not own
        if not (doubt and weak):
            if doubt:
                read_as = f"{_place(column, doubt[0])}: {doubt[1]} is read as {doubt[1].replace(other, '')}"
                why = f"because “{mark}” is the decimal mark in other {'rows' if own else 'columns'}"
                return replace(column, decimal=mark, assumption=Notice(f"{read_as}, {why}", True))
            return replace(column, decimal=mark)
    elif proven or dialect.separator == ";":
        doubt = doubt or numbers.first_doubt(column.cells, ".")
    if doubt is None:
        return column
    index, text = doubt
    whole, fraction = re.sub("[.,]", "", text), text.replace(",", ".")
    as_point, as_comma = (whole, fraction) if "," in text else (fraction, whole)
    raise Question(
        f"{_place(column, index)}: “{text}” could be {whole} or {fraction}",
        "decimal",
        {".": f"{as_point} (decimal point)", ",": f"{as_comma} (decimal comma)"},
    )


def _with_numbers(column: Column, dialect: Dialect, report: Callable[[float], None]) -> Column:
    found = numbers.Numbers(np.full(len(column.rows), np.nan), [], [], {})
    for count, chunk in enumerate(column.cells.chunks):
        report(count / len(column.cells.chunks))
        numbers.read_chunk(chunk, count * CHUNK, column.decimal, found)
    values, unit = found.values, column.stated_unit
    if found.units:
        unit = column.unit or max(found.units, key=lambda each: len(found.units[each]))
        for spelling, indices in found.units.items():
            if (known_unit(spelling) or units.folded(spelling)) != (known_unit(unit) or units.folded(unit)):
                values[indices] = np.nan
                found.unreadable.extend(indices)
    # A counter of records passes through every number.
    marks = () if squeezed(column.heading) == "record" else (*BAD_VALUES, *dialect.bad_values)
    bad = np.isin(values, (*marks, *dialect.options.bad_values)) | (abs(values) >= _OVERLOAD)
    values[bad] = np.nan
    column = replace(column, values=values, stated_unit=column.stated_unit or unit * (not column.unit))
    column = _with_gaps(column, sorted([*found.marked, *np.flatnonzero(bad).tolist()]), sorted(found.unreadable))
    if scale := _SCALE_IN_HEADING.search(f"{column.heading} ({column.stated_unit})"):
        text = (
            f"{quoted(column.name)} may be scaled, by {quoted(scale[0].strip())}; its numbers are taken as they stand"
        )
        column = replace(column, notices=(*column.notices, Notice(text, True)))
    return _as_moments(_with_suspects(column))


def _with_gaps(column: Column, marked: list[int], unreadable: list[int]) -> Column:
    notices = list(column.notices)
    wanted = {"number": "not a number", "moment": "not a date", "clock": "not a time"}[column.kind]
    for indices, what in ((marked, "marked as bad"), (unreadable, wanted)):
        if indices:
            gaps, where = counted(len(indices), "gap"), rows_text(column.rows[indices].tolist())
            example = quoted(column.written(indices[0]))
            notices.append(Notice(f"{quoted(column.name)} has {gaps}, {what} ({example}): {where}", True))
    return replace(column, notices=tuple(notices))


def _with_suspects(column: Column) -> Column:
    """A number that some loggers use as a mark, and that stands far from the others, is kept and pointed out."""
    suspect = np.isin(column.values, _SUSPECT_VALUES)
    others = abs(column.values[~suspect & ~np.isnan(column.values)]) if suspect.any() else np.empty(0)
    if not len(others) or abs(column.values[suspect]).min() < 2 * others.max():
        return column
    where = rows_text(column.rows[suspect].tolist())
    text = f"{quoted(column.name)} has {column.values[suspect][0]:g} in {where}; if that marks a bad value, say so"
    return replace(column, notices=(*column.notices, Notice(text, True)))


def _as_moments(column: Column) -> Column:
    """Spreadsheet serials, Unix times and 20260314, under a heading that speaks of dates or times."""
    known = column.values[~np.isnan(column.values)]
    named = _TIME_WORDS.intersection(words(column.heading))
    if not named or not len(known) or "elapsed" in words(column.heading):
        return column
    low, high = known.min(), known.max()
    if 6e8 < low <= high < 4.2e9 and known_unit(column.unit) in (None, "s") and column.unit != "ms":
        return replace(column, kind="moment", values=column.values + times.UNIX_EPOCH)
    if known_unit(column.unit) or column.unit == "ms":
        return column
    if 19500101 <= low <= high <= 22001231:
        return replace(column, kind="moment", values=times.moment_seconds(column.cells, "mdy"))
    # Under a bare "Time", whole numbers of this size may as well be seconds since midnight.
    close = len(known) > 1 and np.median(abs(np.diff(known))) < 0.05
    if 20_000 < low <= high < 80_000 and (named - {"time", "timestamp"} or close):
        seconds = column.values * times.DAY
        whole = np.round(seconds)
        snapped = whole if np.nanmax(abs(seconds - whole)) < 0.05 else np.round(seconds, 3)
        return replace(column, kind="moment", values=snapped)
    return column


def _with_moments(
    column: Column, own: set[DateOrder], doubt: tuple[int, str] | None, in_file: list[set[DateOrder]], dialect: Dialect
) -> Column:
    fitting = own.intersection(*in_file) or own
    order = dialect.options.dates or min(fitting)
    if doubt and len(fitting) > 1 and not dialect.options.dates:
        choices = {str(each): label for each, label in times.ORDERS.items() if each in fitting}
        raise Question(f"{_place(column, doubt[0])}: {doubt[1]}", "dates", choices)
    return _with_times(column, times.moment_seconds(column.cells, order))


def _with_clock(column: Column, options: ReadOptions) -> Column:
    sample = [parts for parts in map(times.clock_parts, column.cells.sample()) if parts]
    two_parts = not any(parts[3] or parts[5] for parts in sample)
    said = f"{column.heading} {column.stated_unit}".casefold()
    minutes_first = options.clock == "m:ss" if options.clock else "m:ss" in said and "h:m" not in said
    minutes_first |= any(parts[4] for parts in sample)
    if two_parts and not (options.clock or minutes_first or "h:m" in said):
        hours = [int(parts[1]) for parts in sample]
        if hours[0] == 0 or max(hours) > 24 or column.is_duration:
            example = next((parts[0] for parts in sample if parts[0].strip("0:")), sample[0][0])
            raise Question(
                f"column {quoted(column.name)}: “{example}” could be hours and minutes, or minutes and seconds",
                "clock",
                {"h:mm": "Hours and minutes", "m:ss": "Minutes and seconds"},
            )
    seconds = np.array([times.clock_seconds(cell, minutes_first) for cell in column.cells])
    if not (minutes_first or column.is_duration or any(parts[5] for parts in sample)):
        seconds = times.across_noon(seconds)
    return _with_times(column, times.across_midnight(seconds, 3600 if two_parts and minutes_first else times.DAY))


def _with_times(column: Column, seconds: NDArray[np.float64]) -> Column:
    kinds = {index: kind_of(column.cells[index]) for index in np.flatnonzero(np.isnan(seconds)).tolist()}
    marked = [index for index, kind in kinds.items() if kind == "mark"]
    unreadable = [index for index, kind in kinds.items() if kind not in ("mark", "empty")]
    return _with_gaps(replace(column, values=seconds), marked, unreadable)
