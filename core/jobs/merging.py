"""Two people's edits of one job, put together. What only one changed is taken; what both changed is a clash."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import count, takewhile
from typing import NamedTuple, TypeVar

import numpy as np

from core.errors import FluebookError
from core.inputs.entries import Entries, Origin
from core.inputs.state import Attachment, JobState, Run, Slot
from core.jobs.job import LONGEST_RUN_NAME, Job
from core.jobs.signing import is_signed
from core.model.fields import Field, Input
from core.model.rows import OpenRows
from core.record.changes import MOST_SINGLE_EDITS, EditWriter, column_summary, entry_text
from core.record.events import NOTE, OTHER, ROWS, ROWS_UNDONE, VALUE, Edit, Event, now
from core.views.tolerances import tolerance_text

Part = TypeVar("Part")
Key = TypeVar("Key", bound=Hashable)
Table = tuple[OpenRows, str | None]

MERGE = "Merge with the saved file"


class Clash(NamedTuple):
    """`who` made the change that is in the file, as far as its history says."""

    key: Hashable
    place: str
    mine: str
    theirs: str
    who: str


class Merged(NamedTuple):
    """`unsigned` names the reviewer whose sign-off does not cover the merged job, and is withdrawn in it."""

    job: Job
    clashes: list[Clash]
    unsigned: str


def events_since(base: Job, job: Job) -> tuple[Event, ...]:
    def told(event: Event) -> object:
        return event.when, event.who, event.action, [(edit.place, edit.after) for edit in event.edits]

    pairs = zip(base.record.history, job.record.history, strict=False)
    return job.record.history[len(list(takewhile(lambda pair: told(pair[0]) == told(pair[1]), pairs))) :]


def merge(base: Job, mine: Job, theirs: Job, take_theirs: Collection[Hashable] = ()) -> Merged:
    """Both began as `base`. A clash goes my way unless its key is in `take_theirs`; the history keeps both values."""
    if theirs.form is not mine.form:
        raise FluebookError(f"now holds a job of {theirs.form.title}, which cannot be merged with this one")
    mine = _with_their_run_ids(base, mine, theirs)
    merger = _Merger(base, mine, theirs, take_theirs)
    state = merger.state()
    old, own, other = (job.record.signature for job in (base, mine, theirs))
    job = Job(mine.form, state, replace(theirs.record, signature=other if own == old else own or other))
    job.user, job.files = mine.user, mine.files | theirs.files
    if own and not is_signed(job) and other not in (None, old):
        job.record = replace(job.record, signature=other)
    unsigned = job.record.signature.who if job.record.signature and not is_signed(job) else ""
    edits = (*merger.decisions, *[Edit(OTHER, "Signature", unsigned, "withdrawn")] * bool(unsigned))
    reason = "Edits made at the same time were merged in after the sign-off" * bool(unsigned)
    history = (*theirs.record.history, *events_since(theirs, mine), Event(now(), mine.user, MERGE, edits, reason))
    job.record = replace(job.record, history=history, signature=None if unsigned else job.record.signature)
    return Merged(job, merger.clashes, unsigned)


def _with_their_run_ids(base: Job, mine: Job, theirs: Job) -> Job:
    """Runs that both added are one run if they have one name, and otherwise must not share an id."""
    added = {run.name.casefold(): run.id for run in theirs.runs if run.id not in base.state.run_ids}
    used = {*theirs.state.run_ids, *(edit.run for event in events_since(base, theirs) for edit in event.edits)}
    free = (f"run{n}" for n in count(1) if f"run{n}" not in {*used, *mine.state.run_ids, *base.state.run_ids})
    ids: dict[str | None, str] = {
        run.id: added.get(run.name.casefold()) or (next(free) if run.id in used else run.id)
        for run in mine.runs
        if run.id not in base.state.run_ids
    }
    runs = tuple(Run(ids.get(run.id, run.id), run.name) for run in mine.runs)
    if runs == mine.runs:
        return mine
    entries = {(field, ids.get(run, run)): column for (field, run), column in mine.state.entries.items()}
    history = tuple(
        replace(event, edits=tuple(replace(edit, run=ids.get(edit.run, edit.run)) for edit in event.edits))
        for event in mine.record.history
    )
    moved = Job(mine.form, replace(mine.state, runs=runs, entries=entries), replace(mine.record, history=history))
    moved.user, moved.files = mine.user, mine.files
    return moved


class _Merger:
    """Everything comes in threes: as it was, as I have it, as they have it."""

    def __init__(self, base: Job, mine: Job, theirs: Job, take_theirs: Collection[Hashable]) -> None:
        self.form, self.take_theirs = mine.form, take_theirs
        self.sides = [base.state, mine.state, theirs.state]
        self.my_events, self.their_events = events_since(base, mine), events_since(base, theirs)
        self.names = {run.id: run.name for side in self.sides for run in side.runs}
        self.writer = EditWriter(self.form, self.names)
        self.clashes: list[Clash] = []
        self.decisions: list[Edit] = []

    def state(self) -> JobState:
        runs = self._runs()
        scopes = {None, *(run.id for run in runs)}
        self.sides = [
            replace(side, runs=runs, entries={slot: each for slot, each in side.entries.items() if slot[1] in scopes})
            for side in self.sides
        ]
        self._align_rows()
        base, mine, theirs = self.sides
        slots = dict.fromkeys(slot for side in self.sides for slot in side.entries)
        uncertainties = self._mapping(
            [side.uncertainties for side in self.sides],
            lambda field: f"{self.writer.place(field, None)} · uncertainty",
            tolerance_text,
        )
        drawings: list[Mapping[str, Attachment]] = [{a.sha256: a for a in side.attachments} for side in self.sides]
        return JobState(
            runs,
            {slot: self._column(*slot) for slot in slots},
            theirs.unit_system if mine.unit_system == base.unit_system else mine.unit_system,
            base.checked ^ ((base.checked ^ mine.checked) | (base.checked ^ theirs.checked)),
            uncertainties,
            tuple(self._mapping(drawings, lambda _: "Drawing", lambda _, each: each.caption or each.name).values()),
        )

    def _takes_theirs(self, about: Edit, mine: str, theirs: str, tag: Hashable = None) -> bool:
        key = (about.kind, about.place, about.key, about.run, tag)
        edits = [(event, edit) for event in reversed(self.their_events) for edit in event.edits]
        near = [(event, edit) for event, edit in edits if edit.run == about.run and about.key in ("", edit.key)]
        who = next((event.who for event, edit in near if edit.row == about.row), near[0][0].who if near else "")
        self.clashes.append(Clash(key, about.place, mine, theirs, who))
        dropped, kept = (mine, theirs) if key in self.take_theirs else (theirs, mine)
        self.decisions.append(replace(about, before=dropped, after=kept))
        return key in self.take_theirs

    def _mapping(
        self, sides: Sequence[Mapping[Key, Part]], place: Callable[[Key], str | Edit], text: Callable[[Key, Part], str]
    ) -> dict[Key, Part]:
        merged = {}
        for key in {**sides[2], **sides[1]}:
            old, mine, theirs = (side.get(key) for side in sides)
            kept = theirs if mine == old else mine
            if old != mine != theirs != old:
                about = place(key)
                texts = ["" if each is None else text(key, each) for each in (mine, theirs)]
                if self._takes_theirs(Edit(OTHER, about) if isinstance(about, str) else about, texts[0], texts[1], key):
                    kept = theirs
            if kept is not None:
                merged[key] = kept
        return merged

    def _runs(self) -> tuple[Run, ...]:
        base = self.sides[0]
        names = [dict(side.runs) for side in self.sides]
        for run, name in base.runs:
            if (run in names[1]) == (run in names[2]):
                continue
            keeper, deleter = (1, 2) if run in names[1] else (2, 1)
            slots = {slot for side in self.sides for slot in side.entries if slot[1] == run}
            stays = False
            if names[keeper][run] != name or self._differ(base, self.sides[keeper], slots):
                texts = ("edited", "deleted") if keeper == 1 else ("deleted", "edited")
                stays = self._takes_theirs(Edit(OTHER, name, run=run), *texts) == (keeper == 2)
            if stays:
                names[deleter][run] = name
                self._copy(base, deleter, slots)
            else:
                del names[keeper][run]
        merged = self._mapping(names, lambda run: f"{names[0].get(run, '')} · name", lambda _, name: name)
        if not merged:
            raise FluebookError("cannot be merged with this job: between you, every run has been deleted")
        runs: dict[str, Run] = {}
        for run in sorted(merged, key=list(self.names).index):
            tries = (merged[run][: LONGEST_RUN_NAME - 5] + f" ({n})" if n > 1 else merged[run] for n in count(1))
            name = next(name for name in tries if name.casefold() not in runs)
            runs[name.casefold()] = Run(run, name)
        return tuple(runs.values())

    def _align_rows(self) -> None:
        """Rows that one side inserted or deleted are moved on the other too, so that an edit stays with its reading."""
        moves = [{}, self._moves(self.my_events), self._moves(self.their_events)]
        for table in moves[1] | moves[2]:
            made = [side.get(table, []) for side in moves]
            kept = self._align(table, made)
            if kept != [*made[2], *made[1]]:
                # The history lists the moves of both, and a later merge goes by it.
                self.decisions += [*map(_undone, reversed([*made[2], *made[1]])), *kept]
        self._keep_both_deviations(self.form.deviations.run.rows)

    def _align(self, table: Table, moves: Sequence[list[Edit]]) -> list[Edit]:
        """Returns the moves that the merged table has gone through."""
        mover, other = (1, 2) if moves[1] else (2, 1)
        slots, base, stayed = self._slots(table), self.sides[0], self.sides[other]
        if not self._differ(base, stayed, slots) or not self._differ(self.sides[mover], stayed, slots):
            return moves[mover]
        moved = [self._moved(state, table, moves[mover]) for state in (base, stayed)]
        if not moves[other] and self._changes(moved[0], moved[1], slots) == self._changes(base, stayed, slots):
            self.sides[0], self.sides[other] = moved
            return moves[mover]
        # Both moved rows, or one deleted a row that the other changed: the table is taken whole from either.
        about = Edit(OTHER, f"{self.writer.table(*table)} · whole table", run=table[1])
        mine, theirs = ("rows inserted or deleted" if moves[side] else "edited" for side in (1, 2))
        winner = 2 if self._takes_theirs(about, mine, theirs, table) else 1
        self._copy(base, 3 - winner, slots)
        return moves[winner]

    def _keep_both_deviations(self, rows: object) -> None:
        """Each is a record of its own, though both were typed into the first free row."""
        slots = {slot for side in self.sides for slot in side.entries if slot[0].rows is rows}
        old, mine, theirs = (max((len(side.column(*slot)) for slot in slots), default=0) for side in self.sides)
        if old < min(mine, theirs) and self._differ(self.sides[1], self.sides[2], slots):
            lowered = {slot: self.sides[1].column(*slot).spliced(old, 0, theirs - old) for slot in slots}
            self.sides[1] = replace(self.sides[1], entries={**self.sides[1].entries, **lowered})

    def _moves(self, events: Sequence[Event]) -> dict[Table, list[Edit]]:
        found: dict[Table, list[Edit]] = {}
        for edit in (edit for event in events for edit in event.edits if edit.kind in (ROWS, ROWS_UNDONE)):
            field = self.form.fields.get(edit.key)
            if field and isinstance(field.rows, OpenRows) and edit.run in (None, *self.sides[0].run_ids):
                found.setdefault((field.rows, edit.run), []).append(edit)
        return found

    def _moved(self, state: JobState, table: Table, edits: Sequence[Edit]) -> JobState:
        job = Job(self.form, state)
        with job.unrecorded():
            for edit in edits:
                job.splice_rows(*table, int(edit.row) - 1, remove=max(-edit.count, 0), insert=max(edit.count, 0))
        return job.state

    def _slots(self, table: Table) -> set[Slot]:
        """With the inputs that point at its rows."""
        rows, run = table
        return {
            (field, of)
            for side in self.sides
            for field, of in side.entries
            if (field.rows is rows or (isinstance(field, Input) and field.row_of is rows)) and run in (None, of)
        }

    def _copy(self, source: JobState, side: int, slots: Collection[Slot]) -> None:
        columns = {slot: source.column(*slot) for slot in slots}
        self.sides[side] = replace(self.sides[side], entries={**self.sides[side].entries, **columns})

    @staticmethod
    def _changes(one: JobState, other: JobState, slots: Collection[Slot]) -> int:
        pairs = [(one.column(*slot), other.column(*slot)) for slot in slots]
        return sum(len(_changed_values(a, b)) + len(a.notes.items() ^ b.notes.items()) for a, b in pairs)

    def _differ(self, one: JobState, other: JobState, slots: Collection[Slot]) -> bool:
        return self._changes(one, other, slots) > 0

    def _column(self, field: Field, run: str | None) -> Entries:
        old, mine, theirs = columns = [side.column(field, run) for side in self.sides]
        notes = self._mapping(
            [column.notes for column in columns], lambda row: self.writer.cell(NOTE, field, run, row), lambda _, n: n
        )
        my_rows, their_rows = _changed_values(old, mine), _changed_values(old, theirs)
        if not my_rows or not their_rows:
            only_my_way = not their_rows and (mine.unit, mine.spellings) != (old.unit, old.spellings)
            kept = mine if my_rows or only_my_way else theirs
            return kept if kept.notes == notes else replace(kept, notes=notes)
        both = sorted(my_rows & their_rows & _changed_values(mine, theirs))
        whole, texts = Edit(OTHER, self.writer.place(field, run), key=field.key, run=run), _texts(field, mine, theirs)
        if len(mine) and len(theirs) and mine.unit != theirs.unit:
            # A column has one unit, so numbers typed for two cannot stand in it together.
            return replace(theirs if self._takes_theirs(whole, *texts) else mine, notes=notes)
        if len(both) > MOST_SINGLE_EDITS:
            whole = replace(whole, place=f"{whole.place} · {len(both):,} rows from row {both[0] + 1}")
            my_rows -= set(both) if self._takes_theirs(whole, *texts) else set()
        else:
            for row in both:
                own, other = (entry_text(field, column.get(row), column.unit, row) for column in (mine, theirs))
                if self._takes_theirs(self.writer.cell(VALUE, field, run, row), own, other):
                    my_rows.remove(row)
        unit = theirs.unit if len(theirs) else mine.unit
        return replace(_with_rows(theirs, mine, sorted(my_rows)), unit=unit, notes=notes)


def _undone(move: Edit) -> Edit:
    return replace(move, kind=ROWS_UNDONE, count=-move.count, after="inserted" if move.count < 0 else "deleted")


def _changed_values(old: Entries, new: Entries) -> set[int]:
    """Another unit changes every value."""
    rows = set(new.changed_rows(old))
    if old.unit != new.unit:
        rows |= {*np.flatnonzero(~np.isnan(new.numbers)).tolist(), *new.texts}
    return rows


def _texts(field: Field, *columns: Entries) -> list[str]:
    return [entry_text(field, c.get(0), c.unit, 0) if len(c) == 1 else column_summary(c) for c in columns]


def _with_rows(target: Entries, source: Entries, rows: list[int]) -> Entries:
    """With these rows of `source`, each with its spelling and the file that it came from."""
    if not rows:
        return target
    taken = np.zeros(max(len(target), len(source), rows[-1] + 1), bool)
    taken[rows] = True

    def origins(column: Entries, kept: bool) -> list[Origin]:
        masks = [taken[: len(origin.rows)] == kept for origin in column.origins]
        return [replace(o, rows=o.rows[: len(mask)] * mask) for o, mask in zip(column.origins, masks, strict=True)]

    values = [(source if take else target).get(row) for row, take in enumerate(taken.tolist())]
    spellings = {row: text for row, text in target.spellings.items() if not taken[row]}
    spellings |= {row: text for row, text in source.spellings.items() if taken[row]}
    sources = tuple(origin for origin in (*origins(target, False), *origins(source, True)) if origin.rows.any())
    return replace(Entries().written(0, values), spellings=spellings, origins=sources)
