"""Planning the import of a table into a grid: a log, traverse points, or any other open rows."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from core import units
from core.errors import FluebookError
from core.importing.grids.destinations import Destination, file_unit, match_columns, unit_choices
from core.importing.grids.joining import Join, aligned
from core.importing.options import Notice, Question, counted, listed, quoted, rows_text
from core.importing.plan import Plan, Write
from core.importing.reading import DataFile
from core.importing.tables import timeline
from core.importing.tables.numbers import number_in
from core.importing.tables.table import Column
from core.inputs.entries import Raw
from core.inputs.state import Cell
from core.inputs.typed import number_text
from core.jobs.job import Job
from core.model.fields import Date, Entry, Input, Reading
from core.model.rows import MOST_ROWS
from core.parsing import ParseError, split_non_detect

NO_COLUMN = "none"


@dataclass(frozen=True)
class TableMapping:
    """The analyst's choices, by field key; other fields are matched by name. `every` is in seconds."""

    columns: Mapping[str, str | None] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    every: float | None = None
    first_row: int | None = None
    last_row: int | None = None
    append: bool = False

    def answered(self, question: Question, answer: str) -> "TableMapping":
        if question.option == "unit":
            return replace(self, units={**self.units, question.subject: answer})
        return replace(self, columns={**self.columns, question.subject: None if answer == NO_COLUMN else answer})


@dataclass(frozen=True, eq=False)
class Link:
    """A field and the column that fills it. `unit` is that of the column, and None while it is in question."""

    field: Entry
    column: Column
    unit: str | None
    is_assumed: bool = False


class TableImport:
    def __init__(
        self,
        job: Job,
        data: DataFile,
        destination: Destination,
        run: str | None,
        mapping: TableMapping,
        join: Join | None = None,
    ) -> None:
        self._job, self._table, self._destination, self._mapping, self._join = (
            job,
            data.table,
            destination,
            mapping,
            join,
        )
        self._run = run if destination.rows.per_run else None
        self._file_name = data.source.name
        self.columns = [*data.table.columns, *(join.columns if join else ())]
        self.plan = Plan(f"Import {data.source.name}" + (f" and {join.data.source.name}" if join else ""))
        self.links: dict[Entry, Link] = {}
        self.row_count = 0
        self.start = 0
        try:
            self._link()
            self._write()
        except Question as question:
            self.plan.ask(question)
        except FluebookError as error:
            self.plan.problems.append(str(error))
        used = {link.column.name for link in self.links.values()}
        if unused := [quoted(c.name) for c in self.columns if c.name not in used and not c.is_empty]:
            self.plan.notices.append(Notice(f"Columns that are not imported: {listed(unused, 12)}"))
        self.plan.notices += data.table.notices + (join.notices if join else [])

    def _link(self) -> None:
        chosen = self._mapping.columns
        by_name = {column.name: column for column in self.columns}
        matches = match_columns([c for c in self.columns if c.name not in chosen.values()], self._destination)
        for entry in self._destination.fields:
            name = chosen.get(entry.key, matches.sure.get(entry.key))
            if name is not None:
                if name not in by_name:
                    raise FluebookError(f"there is no column {quoted(name)}; there are {listed(list(by_name), 30)}")
                self.links[entry] = self._with_unit(entry, by_name[name])
            elif entry.key in matches.rivals and entry.key not in chosen:
                rivals = matches.rivals[entry.key]
                cause = f"{' and '.join(map(quoted, rivals[:4]))} could each be “{entry.label}”"
                choices = {name: name for name in rivals} | {NO_COLUMN: "None of them"}
                self.plan.ask(Question(cause, "map", choices, entry.key))
        if not self.links and not self.plan.questions:
            raise FluebookError(f"no column is matched with one of “{self._destination.title}”")

    def _with_unit(self, entry: Entry, column: Column) -> Link:
        if not (isinstance(entry, Input) and entry.unit):
            return Link(entry, column, "")
        if column.kind != "number":
            return Link(entry, column, "s" if column.kind != "text" else entry.unit)
        spelling, unit = file_unit(column, entry)
        if unit := self._mapping.units.get(entry.key, unit):
            if unit not in unit_choices(entry):
                raise FluebookError(f"“{entry.label}” cannot be in {unit}; it takes {', '.join(unit_choices(entry))}")
            return Link(entry, column, unit)
        # Seconds taken for minutes look like an ordinary log, so the unit of a time is never assumed.
        if not spelling and units.dimension(entry.unit) != "time":
            return Link(entry, column, self._job.state.unit(entry, self._run), is_assumed=True)
        cause = f"is in {quoted(spelling)}, which “{entry.label}” does not take" if spelling else "names no unit"
        choices = {each: each for each in unit_choices(entry)}
        self.plan.ask(Question(f"column {quoted(column.name)} {cause}", "unit", choices, entry.key))
        return Link(entry, column, None)

    def _write(self) -> None:
        mapping, table, plan = self._mapping, self._table, self.plan
        kept = np.flatnonzero((table.rows >= (mapping.first_row or 0)) & (table.rows <= (mapping.last_row or np.inf)))
        if not len(kept):
            raise FluebookError(f"the rows to take lie outside the table, which has {rows_text(table.rows.tolist())}")
        links = [link for link in self.links.values() if link.unit is not None]
        if not links:
            return
        for link in links:
            self._check_kind(link)
        time = next((link for link in links if link.field is self._destination.elapsed), None)
        if self._destination.elapsed in self.links and time is None and (mapping.every or self._join):
            return
        seconds = self._seconds(time, kept) if time else None
        partners = self._partners(links, time, kept)
        ends = self._ends(seconds, kept)
        self.row_count = len(kept if ends is None else ends)
        held = max(len(self._job.state.column(entry, self._run)) for entry in self._destination.fields)
        self.start = held if mapping.append else 0
        if self.start + self.row_count > MOST_ROWS:
            raise FluebookError(f"a grid has room for {MOST_ROWS:,} rows")
        for link in links:
            own = link.column in table.columns
            column = link.column.taken(kept if own or partners is None else partners)
            plan.writes.append(
                self._column_write(replace(link, column=column), seconds if link is time else None, ends)
            )
            plan.notices += link.column.notices
        plan.first_cell = Cell(links[0].field, self._run, self.start)
        where = f"{self._job.state.run_name(self._run)}, " if self._run else ""
        size = f"{counted(self.row_count, 'row')} of {counted(len(links), 'column')}"
        plan.summary = f"{size} into {where}{self._destination.title}"
        plan.notices[:0] = [*self._other_run(), *self._idle(links), *self._remarks(links, held)]

    def _other_run(self) -> Iterator[Notice]:
        """The logs of a series look alike, and the run that happens to be open is offered first."""
        named = _run_number(self._file_name)
        chosen = self._job.state.run_name(self._run) if self._run else ""
        if named is not None and _run_number(chosen) not in (named, None):
            yield Notice(f"The file's name says run {named}, but it goes into “{chosen}”", True)

    def _idle(self, links: list[Link]) -> Iterator[Notice]:
        """Columns that an option keeps hidden and out of every result."""
        for link in links:
            condition = link.field.applies
            flags = self._job.calculation.applies(link.field, self._run)
            # One flag for the whole column: rows that are yet to come cannot change it.
            if condition is not None and np.ndim(flags) == 0 and flags == 0:
                used = dict.fromkeys(each for node in condition.walk() for each in node.fields)
                homes = self._job.form.homes
                options = [f"“{o.label}” on {homes[o][0].title}" for o in used if isinstance(o, Entry)]
                text = f"{quoted(link.column.name)} is entered, but not used as the job is set up"
                yield Notice(text + f"; see {listed(options)}" * bool(options), True)

    def _check_kind(self, link: Link) -> None:
        entry, column = link.field, link.column
        if not isinstance(entry, Input) or column.kind == "number":
            return
        if column.kind == "text" or units.dimension(entry.unit) != "time":
            holds = "text" if column.kind == "text" else "dates or times"
            raise FluebookError(f"column {quoted(column.name)} holds {holds}, and “{entry.label}” needs numbers")
        is_length = column.kind == "clock" and (column.is_duration or timeline.first_known(column.values) < 3600)
        if entry.logged != "elapsed" and not is_length:
            raise FluebookError(f"column {quoted(column.name)} holds times of day, and “{entry.label}” is a duration")

    def _seconds(self, time: Link, kept: NDArray[np.int64]) -> timeline.Seconds:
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
        if len(back := timeline.backward_steps(seconds)):
            text = f"time goes backwards in {rows_text(column.rows[kept[back]].tolist())} of the file"
            if self._mapping.every:
                raise FluebookError(f"the {text}, so the rows cannot be reduced; take only those before or after")
            self.plan.notices.append(Notice(f"The {text}", True))
        pauses, repeats = timeline.uneven_steps(seconds)
        longer = f"jumps by more than its usual {timeline.usual_step(seconds):.4g} s"
        for found, what in ((pauses, longer), (repeats, "stands still")):
            if len(found):
                where = rows_text(column.rows[kept[found]].tolist())
                self.plan.notices.append(Notice(f"The time {what} in {where} of the file", True))
        return seconds

    def _partners(self, links: list[Link], time: Link | None, kept: NDArray[np.int64]) -> NDArray[np.int64] | None:
        """For each row, the row of the joined file."""
        joined = [link for link in links if link.column not in self._table.columns]
        if self._join is None or not joined:
            return None
        if summed := [link for link in joined if isinstance(link.field, Input) and link.field.logged == "summed"]:
            raise FluebookError(f"“{summed[0].field.label}” is summed over intervals, so it cannot be joined by time")
        partners, notices = aligned(self._table, (time.column, str(time.unit)) if time else None, self._join, kept)
        self.plan.notices += notices
        return partners

    def _ends(self, seconds: timeline.Seconds | None, kept: NDArray[np.int64]) -> NDArray[np.int64] | None:
        if not self._mapping.every:
            return None
        if seconds is None or np.isnan(seconds).all():
            raise FluebookError("rows can only be reduced to an interval in a log whose time is imported too")
        ends = timeline.interval_ends(seconds, self._mapping.every)
        text = (
            f"{counted(len(kept), 'row')} are reduced to {len(ends):,}. Readings are averaged over the interval that a "
            "row closes, without its gaps; totalizers and scales are taken at its end"
        )
        self.plan.notices.append(Notice(text))
        return ends

    def _column_write(self, link: Link, seconds: timeline.Seconds | None, ends: NDArray[np.int64] | None) -> Write:
        entry, column = link.field, link.column
        shown = column if ends is None else column.taken(ends)
        surplus = 0 if self.start else max(0, len(self._job.state.column(entry, self._run)) - self.row_count)
        rows = np.concatenate([shown.rows, np.zeros(surplus, np.int64)])
        if not isinstance(entry, Input):
            texts = [*_texts(shown, entry), *[None] * surplus]
            return Write(entry, self._run, self.start, texts, None, column.source, rows)
        numbers, unit = column.values.copy(), str(link.unit)
        limits = _limits(column) if isinstance(entry, Reading) and ends is None else {}
        numbers[list(limits)] = list(limits.values())
        own_unit = self._job.state.unit(entry, self._run)
        if units.dimension(entry.unit) == "time":
            if column.kind != "number" and seconds is not None:
                numbers = seconds
            if unit != own_unit:
                numbers, unit = numbers * timeline.TIME_UNITS[unit] / timeline.TIME_UNITS[own_unit], own_unit
        elif self.start and len(self._job.state.column(entry, self._run)):
            numbers, unit = units.convert(numbers, unit, own_unit), own_unit
        if ends is not None:
            gaps = column.rows[np.isnan(numbers) & (column.rows > 0)].tolist()
            if gaps and entry.logged in ("averaged", "elapsed"):
                effect = "the averages pass over them" if entry.logged == "averaged" else "they join the next interval"
                text = f"{quoted(column.name)} has no value in {rows_text(gaps)} of the file; {effect}"
                self.plan.notices.append(Notice(text, True))
            numbers = timeline.reduced(numbers, ends, entry.logged)
            if entry.logged in ("averaged", "summed"):
                numbers = np.round(numbers, 10)
        numbers = np.concatenate([numbers, np.full(surplus, np.nan)])
        if empty := np.flatnonzero(np.isnan(numbers[: self.row_count])).tolist():
            where = rows_text([self.start + index + 1 for index in empty])
            self.plan.notices.append(Notice(f"“{entry.label}” stays empty in {where} of the grid", True))
        if not limits:
            return Write(entry, self._run, self.start, numbers, unit or None, column.source, rows)
        values: list[Raw] = [f"<{number_text(n)}" if i in limits else n for i, n in enumerate(numbers.tolist())]
        return Write(entry, self._run, self.start, values, unit or None, column.source, rows)

    def _remarks(self, links: list[Link], held: int) -> list[Notice]:
        state, run, remarks = self._job.state, self._run, []
        if assumed := [f"{quoted(link.column.name)} in {link.unit}" for link in links if link.is_assumed]:
            remarks.append(f"The file names no unit, so this is assumed: {listed(assumed, 30)}")
        filled = [entry for entry in self._destination.fields if len(state.column(entry, run))]
        if not self.start and any(entry in self.links for entry in filled):
            remarks.append(f"The imported columns replace what the grid holds ({counted(held, 'row')})")
        if not self.start and (others := [entry.label for entry in filled if entry not in self.links]):
            remarks.append(f"These columns of the grid stay as they are, row by row: {listed(others)}")
        if self.start and self._destination.elapsed in self.links:
            remarks.append("The added rows keep the file's own time; see that it carries on from the rows above")
        pointers = [e for e in self._job.form.entries if isinstance(e, Input) and e.row_of is self._destination.rows]
        if not self.start and (set_ := [e.label for e in pointers if len(state.column(e, run if e.per_run else None))]):
            remarks.append(f"These keep their row numbers, so look at them again: {listed([f'“{s}”' for s in set_])}")
        return [Notice(text, True) for text in remarks]


def _run_number(name: str) -> int | None:
    numbers = re.findall(r"(?<![a-z])run[ _-]*(\d{1,3})(?!\d)", name.lower())
    return int(numbers[0]) if len(numbers) == 1 else None


def _texts(column: Column, entry: Entry) -> list[Raw]:
    if isinstance(entry, Date) and column.kind == "moment":
        texts = (column.value(index) for index in range(len(column.rows)))
        return [str(text)[: 19 if entry.time else 10] if text else None for text in texts]
    return [column.written(index) or None for index in range(len(column.rows))]


def _limits(column: Column) -> dict[int, float]:
    """The detection limits of the cells that are written as non-detects."""
    limits = {}
    for index in np.flatnonzero(np.isnan(column.values)).tolist():
        below, digits = split_non_detect(column.written(index))
        try:
            if below:
                limits[index] = number_in(digits, column.decimal)
        except ParseError:
            continue
    return limits
