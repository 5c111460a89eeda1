"""Planning the import of a table into a grid: a log, traverse points, or any other open rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core import units
from core.errors import FluebookError
from core.importing.grids.destinations import Destination
from core.importing.grids.joining import Join, Union, between, nearest, times_of
from core.importing.grids.linking import Link, TableMapping, check_kind, link_columns
from core.importing.grids.remarks import idle_columns, other_run, replaced_values
from core.importing.options import Notice, Question, Use, counted, listed, quoted, rows_text
from core.importing.plan import Plan, Write, without_noise
from core.importing.reading import DataFile
from core.importing.tables import timeline
from core.importing.tables.numbers import number_in
from core.importing.tables.table import Column
from core.importing.tables.timeline import Indices, Seconds
from core.inputs.entries import Raw, padded
from core.inputs.qualifiers import split_qualifier, with_qualifier
from core.inputs.state import Cell
from core.inputs.typed import number_text
from core.jobs.job import Job
from core.model.fields import Date, Entry, Input, Reading
from core.model.rows import MOST_ROWS
from core.parsing import ParseError, split_non_detect

_MOST_INSERTIONS = 5_000


@dataclass(frozen=True, eq=False)
class Trace:
    """A column on the log's time, to be plotted. `file` is 0 for the first, and -1 for the grid's own."""

    file: int
    label: str
    seconds: Seconds
    values: Seconds


class TableImport:
    def __init__(
        self,
        job: Job,
        data: DataFile,
        destination: Destination,
        run: str | None,
        mapping: TableMapping,
        joins: Sequence[Join] = (),
    ) -> None:
        self._job, self._table, self._destination = job, data.table, destination
        self._mapping, self._joins = mapping, joins
        self._run = run if destination.rows.per_run else None
        self._names = [data.source.name, *(join.name for join in joins)]
        self._file_of = dict.fromkeys(data.table.columns, 0)
        self._file_of |= {column: at for at, join in enumerate(joins, 1) for column in join.columns}
        self._held = max(len(job.state.column(entry, self._run)) for entry in destination.fields)
        self._is_merged = mapping.merge == "yes" and not mapping.append and bool(self._held)
        self._times: dict[int, Seconds] = {}  # each file's, as the log counts them
        self._taken: dict[int, Indices] = {}  # each file's row for each row of the log, or -1
        self._old_rows = np.arange(self._held)  # the grid's row for each row of the log, or -1
        self.columns = list(self._file_of)
        self.plan = Plan(f"Import {' and '.join(self._names)}")
        self.links: dict[Entry, Link] = {}
        self.filled_in: dict[Entry, NDArray[np.bool_]] = {}  # the rows that the grid will fill in
        self.traces: list[Trace] = []
        self.row_count = 0
        self.start = self._held if mapping.append else 0
        try:
            self.links = link_columns(self.columns, destination, mapping, job.state, self._run, self.plan)
            if not self.links and not self.plan.questions:
                raise FluebookError(f"no column is matched with one of “{destination.title}”")
            self._write()
        except Question as question:
            self.plan.ask(question)
        except FluebookError as error:
            self.plan.problems.append(str(error))
        if unused := [quoted(use.name) for use in self.uses if not use.is_used and use.text != "empty"]:
            self.plan.notices.append(Notice(f"Columns that are not imported: {listed(unused, 100)}"))
        self.plan.notices += [*data.table.notices, *(notice for join in joins for notice in join.notices)]

    @property
    def uses(self) -> list[Use]:
        filled = {link.column.name: f"“{entry.label}”" for entry, link in self.links.items()}
        time = self.links.get(self._destination.elapsed) if self._destination.elapsed else None
        if time and time.column.kind == "clock" and (dates := timeline.dates_beside(time.column, self._table.columns)):
            filled.setdefault(dates.name, f"the days of {filled[time.column.name]}")
        filled |= {c.name: f"the milliseconds of {filled[c.part_of]}" for c in self.columns if c.part_of in filled}
        return [
            Use(c.letter, c.name, c.name in filled, filled.get(c.name, "empty" if c.is_empty else "no field takes it"))
            for c in self.columns
        ]

    def held(self, entry: Entry, row: int) -> Raw:
        """What the grid holds now in the cell that this row of the import goes into."""
        old = int(self._old_rows[row]) if not self.start and row < len(self._old_rows) else -1
        return self._job.state.column(entry, self._run).get(old) if old >= 0 else None

    def _write(self) -> None:
        mapping, table, plan = self._mapping, self._table, self.plan
        kept = np.flatnonzero((table.rows >= (mapping.first_row or 0)) & (table.rows <= (mapping.last_row or np.inf)))
        if not len(kept):
            raise FluebookError(f"the rows to take lie outside the table, which has {rows_text(table.rows.tolist())}")
        links = [link for link in self.links.values() if link.unit is not None]
        for link in links:
            check_kind(link)
        time = next((link for link in links if link.field is self._destination.elapsed), None)
        needs_time = mapping.every or self._joins or self._is_merged
        if not links or (self._destination.elapsed in self.links and time is None and needs_time):
            return
        if needs_time and time is None:
            raise FluebookError("rows can only be joined or reduced in a log whose time is imported too")
        self._taken[0] = kept
        seconds = self._aligned(self._seconds(time, kept), links) if time else None
        ends = self._ends(seconds)
        self.row_count = len(self._taken[0] if ends is None else ends)
        if self.start + self.row_count > MOST_ROWS:
            raise FluebookError(f"a grid has room for {MOST_ROWS:,} rows")
        for link in links:
            plan.writes.append(self._column_write(link, seconds, ends))
            plan.notices += link.column.notices
        if len(kept) < len(table):
            plan.notices.append(Notice(f"Left out on request: {rows_text(np.delete(table.rows, kept).tolist())}"))
        plan.first_cell = Cell(links[0].field, self._run, self.start)
        where = f"{self._job.state.run_name(self._run)}, " if self._run else ""
        size = f"{counted(self.row_count, 'row')} of {counted(len(links), 'column')}"
        plan.summary = f"{size} into {where}{self._destination.title}"
        state, old_rows = self._job.state, self._old_rows if self._is_merged else None
        plan.replaced = [text for write in plan.writes if (text := replaced_values(state, write, old_rows))]
        plan.notices[:0] = self._remarks(links, seconds)
        plan.notices[:0] = [*other_run(state, self._run, self._names[0]), *idle_columns(self._job, self._run, links)]

    def _seconds(self, time: Link, kept: Indices) -> Seconds:
        column = time.column
        if column not in self._table.columns:
            raise FluebookError("the time must come from the first file")
        if column.kind == "number":
            seconds = column.values[kept] * timeline.TIME_UNITS[str(time.unit)]
        else:
            seconds = timeline.clock_seconds(column, self._table.columns)[0][kept]
            if column.kind == "moment" or not column.is_duration:
                seconds = np.round(seconds - timeline.first_known(seconds), 4)
                start = next((column.written(int(i)) for i in kept[~np.isnan(seconds)][:1]), "")
                self.plan.notices.append(Notice(f"The time is counted from {start}"))
        if np.isnan(seconds).all():
            raise FluebookError(f"column {quoted(column.name)} has no time in the rows that are taken")
        if len(back := timeline.backward_steps(seconds)):
            text = f"time goes backwards in {rows_text(column.rows[kept[back]].tolist())} of the file"
            if self._mapping.every or self._joins or self._is_merged:
                raise FluebookError(f"the {text}, so the rows cannot be reduced or joined; take those before or after")
            self.plan.notices.append(Notice(f"The {text}", True))
        pauses, repeats = timeline.uneven_steps(seconds)
        longer = f"jumps by more than its usual {timeline.usual_step(seconds):.4g} s"
        for found, what in ((pauses, longer), (repeats, "stands still")):
            if len(found):
                where = rows_text(column.rows[kept[found]].tolist())
                self.plan.notices.append(Notice(f"The time {what} in {where} of the file", True))
        return seconds

    def _held_seconds(self) -> Seconds:
        elapsed = self._destination.elapsed
        assert elapsed is not None
        values = padded(np.atleast_1d(self._job.calculation.values(elapsed, self._run)), self._held)
        return np.round(units.convert(values, elapsed.unit, "s"), 4)

    def _aligned(self, seconds: Seconds, links: list[Link]) -> Seconds:
        """The time of each row of the log, which has one for every reading of every file."""
        if not (self._joins or self._is_merged):
            return seconds + self._mapping.offset
        kept, files = self._taken[0], {self._file_of[link.column] for link in links}
        self._times[0] = np.full(len(self._table), np.nan)
        self._times[0][kept] = seconds + self._mapping.offset
        for file, join in enumerate(self._joins, 1):
            if file in files:
                try:
                    self._times[file], how = times_of(join, self._table, kept, seconds + self._mapping.offset)
                except Question as question:
                    question.subject = str(file)
                    raise
                self.plan.notices.append(how)
        self.traces = list(self._traces(links))
        union = Union(self._held_seconds() if self._is_merged else self._times[0][kept])
        if np.isnan(union.seconds).all() or len(timeline.backward_steps(union.seconds)):
            raise FluebookError("the grid's own times are missing or go backwards, so nothing can be joined to it")
        size, added = len(union.seconds), [file for file in self._times if file or self._is_merged]
        for file in added:
            union.add(self._times[file])
        self._taken |= dict(zip(added, union.rows[1:], strict=True))
        if self._is_merged:
            self._insert_rows(union.rows[0])
        else:
            self._taken[0] = np.where(union.rows[0] < 0, -1, kept[union.rows[0]])
        for file in added:
            self._name_outside(file, union.seconds)
        in_log = [e for e in self._destination.fields if e in self.links or self._job.state.column(e, self._run)]
        summed = [entry for entry in in_log if isinstance(entry, Input) and entry.logged == "summed"]
        if summed and len(union.seconds) > size and not self._mapping.every:
            raise FluebookError(f"“{summed[0].label}” is summed over each interval, so no rows can be put between")
        return union.seconds

    def _traces(self, links: list[Link]) -> Iterator[Trace]:
        for entry in self._destination.fields:
            if isinstance(entry, Input) and entry is not self._destination.elapsed:
                column, link = self._job.state.column(entry, self._run), self.links.get(entry)
                if link in links and link:
                    file = self._file_of[link.column]
                    yield Trace(file, entry.label, self._times[file], link.column.values)
                elif self._is_merged and len(column):
                    yield Trace(-1, entry.label, self._held_seconds(), padded(column.numbers, self._held))

    def _insert_rows(self, old_rows: Indices) -> None:
        self._old_rows = old_rows
        places, counts = np.unique(np.cumsum(old_rows >= 0)[old_rows < 0], return_counts=True)
        if self._mapping.every or len(places) > _MOST_INSERTIONS:
            raise FluebookError("to reduce a log, or to join so long a file, import all its files at once")
        spans = zip(places[::-1].tolist(), counts[::-1].tolist(), strict=True)
        self.plan.insertions = [(self._destination.rows, self._run, row, count) for row, count in spans]

    def _name_outside(self, file: int, seconds: Seconds) -> None:
        times, name = self._times[file], self._names[file]
        if not np.nanmin(times) <= np.nanmax(seconds) or not np.nanmax(times) >= np.nanmin(seconds):
            raise FluebookError(f"no time in {name} lies within the log's; give the difference of their clocks")
        rows = (self._joins[file - 1].data.table if file else self._table).rows
        is_left = np.ones(len(times), bool) if file else ~np.isnan(times)
        is_left[self._taken[file][self._taken[file] >= 0]] = False
        is_outside = (times < np.nanmin(seconds)) | (times > np.nanmax(seconds))
        for flags, why in ((is_outside, "before or after the log"), (~is_outside, "without a time of their own")):
            if left := rows[is_left & flags].tolist():
                self.plan.notices.append(Notice(f"{name}: left out, as readings {why}: {rows_text(left)}"))

    def _ends(self, seconds: Seconds | None) -> Indices | None:
        if not self._mapping.every or seconds is None:
            return None
        own = np.flatnonzero(self._taken[0] >= 0)
        ends = own[timeline.interval_ends(seconds[own], self._mapping.every)]
        text = (
            f"{counted(len(seconds), 'row')} are reduced to {len(ends):,}. Readings are averaged over the interval "
            "that a row closes, without its gaps; totalizers and scales are taken at its end"
        )
        self.plan.notices.append(Notice(text))
        return ends

    def _column_write(self, link: Link, seconds: Seconds | None, ends: Indices | None) -> Write:
        entry, file = link.field, self._file_of[link.column]
        column = link.column.taken(self._taken[file])
        shown = column if ends is None else column.taken(ends)
        surplus = 0 if self.start else max(0, len(self._job.state.column(entry, self._run)) - self.row_count)
        rows = np.concatenate([shown.rows, np.zeros(surplus, np.int64)])
        if not isinstance(entry, Input):
            return Write(
                entry, self._run, self.start, [*_texts(shown, entry), *[None] * surplus], None, column.source, rows
            )
        if entry is self._destination.elapsed and seconds is not None:
            return self._time_write(link, seconds if ends is None else seconds[ends], rows)
        numbers, unit = self._converted(link, column.values)
        if ends is not None:
            gaps = column.rows[np.isnan(numbers) & (column.rows > 0)].tolist()
            if gaps and entry.logged == "averaged":
                text = (
                    f"{quoted(column.name)} has no value in {rows_text(gaps)} of the file; the averages pass over them"
                )
                self.plan.notices.append(Notice(text, True))
            numbers = np.round(timeline.reduced(numbers, ends, entry.logged, column.rows > 0), 10)
        texts = _results(column) if isinstance(entry, Reading) and ends is None else {}
        if seconds is not None and (file or self._is_merged):
            numbers = numbers.copy()
            texts |= self._on_the_line(
                link, numbers, seconds if ends is None else seconds[ends], rows, ends is not None
            )
        self._name_blanks(entry, np.isnan(numbers) & ~np.isin(np.arange(len(numbers)), list(texts)), shown.rows > 0)
        numbers = padded(numbers, len(rows))
        values = [texts.get(row, number) for row, number in enumerate(numbers.tolist())] if texts else numbers
        return Write(entry, self._run, self.start, values, unit or None, column.source, rows)

    def _converted(self, link: Link, numbers: Seconds) -> tuple[Seconds, str]:
        """A column keeps the file's unit, unless it is a time or is added to rows that have another."""
        unit, own = str(link.unit), self._job.state.unit(link.field, self._run)
        if units.dimension(link.field.unit) == "time" and unit != own:
            return numbers * timeline.TIME_UNITS[unit] / timeline.TIME_UNITS[own], own
        if self.start and len(self._job.state.column(link.field, self._run)):
            return units.convert(numbers, unit, own), own
        return numbers, unit

    def _time_write(self, link: Link, seconds: Seconds, rows: Indices) -> Write:
        entry, unit = link.field, self._job.state.unit(link.field, self._run)
        numbers = seconds / timeline.TIME_UNITS[unit]
        if link.column.kind == "number" and link.unit == unit:
            numbers = np.array([without_noise(number) for number in numbers.tolist()])
        if empty := np.flatnonzero(np.isnan(numbers)).tolist():
            where = rows_text([self.start + index + 1 for index in empty])
            self.plan.notices.append(Notice(f"“{entry.label}” stays empty in {where} of the grid", True))
        if not self._is_merged:
            return Write(entry, self._run, self.start, padded(numbers, len(rows)), unit, link.column.source, rows)
        held = (self.held(entry, row) for row in range(len(numbers)))
        values = [new if old is None else old for old, new in zip(held, numbers.tolist(), strict=True)]
        return Write(entry, self._run, 0, values, unit, link.column.source, np.where(self._old_rows < 0, rows, 0))

    def _on_the_line(
        self, link: Link, numbers: Seconds, seconds: Seconds, rows: Indices, reduced: bool
    ) -> dict[int, str]:
        """The grid fills a blank between two readings. Where it will not have them both, the arithmetic is entered.

        An end row that lies just beyond the file's readings gets the nearest of them, in `numbers`.
        """
        entry, times = link.field, self._times[self._file_of[link.column]]
        assert isinstance(entry, Input)
        blank = np.flatnonzero(np.isnan(numbers)).tolist()
        wanted = [row for row in blank if row in (0, len(numbers) - 1) or (reduced and entry.logged == "sampled")]
        values, texts = self._converted(link, link.column.values)[0], {}
        for row in wanted if entry.logged != "summed" else ():
            found = between(times, values, seconds[row])
            # A row in whose interval nothing was read stays blank, so that the gap can be judged.
            if found and (row in (0, len(numbers) - 1) or times[found[1] - 1] > seconds[row - 1]):
                texts[row], rows[row] = found[0], link.column.rows[found[1]]
            elif row in (0, len(numbers) - 1) and (near := nearest(times, values, seconds[row])) is not None:
                numbers[row], rows[row] = values[near], link.column.rows[near]
                apart = f"{abs(times[near] - seconds[row]):.3g} s {'earlier' if row else 'later'}"
                text = (
                    f"“{entry.label}” has no reading in the {'last' if row else 'first'} row; that of {apart} is taken"
                )
                self.plan.notices.append(Notice(text, True))
        if texts:
            where = rows_text([self.start + row + 1 for row in texts])
            text = f"“{entry.label}” in {where} of the grid is worked out from the readings before and after"
            self.plan.notices.append(Notice(text))
        return texts

    def _name_blanks(self, entry: Input, is_blank: NDArray[np.bool_], is_read: NDArray[np.bool_]) -> None:
        known = np.flatnonzero(~is_blank)
        is_filled = self.filled_in[entry] = np.zeros(len(is_blank), bool)
        if entry.along and len(known):
            is_filled[known[0] : known[-1]] = is_blank[known[0] : known[-1]]
        for flags, what, warning in (
            (is_blank & ~is_filled, "stays empty", True),
            (is_filled & is_read, "lacks a reading, and is filled in on a straight line,", True),
            (is_filled & ~is_read, "is filled in on a straight line", False),
        ):
            if flags.any():
                where = rows_text((np.flatnonzero(flags) + self.start + 1).tolist())
                why = ", since only blanks between two readings are filled in" * (bool(entry.along) and "empty" in what)
                self.plan.notices.append(Notice(f"“{entry.label}” {what} in {where} of the grid{why}", warning))

    def _remarks(self, links: list[Link], seconds: Seconds | None) -> list[Notice]:
        state, run, remarks = self._job.state, self._run, []
        replaces = not (self.start or self._is_merged)
        if assumed := [f"{quoted(link.column.name)} in {link.unit}" for link in links if link.is_assumed]:
            remarks.append(f"The file names no unit, so this is assumed: {listed(assumed, 30)}")
        filled = [entry for entry in self._destination.fields if len(state.column(entry, run))]
        others = [entry.label for entry in filled if entry not in self.links]
        if replaces and any(entry in self.links for entry in filled):
            remarks.append(f"The imported columns replace what the grid holds ({counted(self._held, 'row')})")
        if replaces and others:
            remarks.append(f"These columns of the grid stay as they are, row by row: {listed(others)}")
        if others and seconds is not None and self._destination.elapsed in filled and not self.start:
            held = self._held_seconds()
            if self._is_merged or len(held) != len(seconds) or not np.allclose(held, seconds, 0, 0.05):
                choices = {"yes": "Join it to the grid's rows by time", "no": "Replace the times, row by row"}
                cause = "the file's times are not those of the columns that the grid holds"
                self.plan.offers.append(Question(cause, "merge", choices))
        if self._is_merged:
            remarks.append(f"The file's time is counted from the grid's 0, and shifted by {self._mapping.offset:g} s")
        if self.start and self._destination.elapsed in self.links and not self._mapping.offset:
            remarks.append("The added rows keep the file's own time; see that it carries on from the rows above")
        pointers = [e for e in self._job.form.entries if isinstance(e, Input) and e.row_of is self._destination.rows]
        if replaces and (set_ := [e.label for e in pointers if len(state.column(e, run if e.per_run else None))]):
            remarks.append(f"These keep their row numbers, so look at them again: {listed([f'“{s}”' for s in set_])}")
        return [Notice(text, True) for text in remarks]


def _texts(column: Column, entry: Entry) -> list[Raw]:
    if isinstance(entry, Date) and column.kind == "moment":
        texts = (column.value(index) for index in range(len(column.rows)))
        return [str(text)[: 19 if entry.time else 10] if text else None for text in texts]
    return [column.written(index) or None for index in range(len(column.rows))]


def _results(column: Column) -> dict[int, str]:
    """The cells that are written as non-detects, or with a qualifier."""
    texts = {}
    for index in np.flatnonzero(np.isnan(column.values)).tolist():
        rest, qualifier, is_marked = split_qualifier(column.written(index))
        below, digits = split_non_detect(rest)
        try:
            if below or is_marked or qualifier:
                number = number_text(number_in(digits, column.decimal))
                texts[index] = with_qualifier("<" * (below or is_marked) + number, qualifier)
        except ParseError:
            continue
    return texts
