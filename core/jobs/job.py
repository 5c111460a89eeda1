"""A job: a form, its inputs, and the edits that can be made to them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from core import units
from core.calc.deviations import rows_after
from core.calc.engine import Calculation, Value
from core.errors import Cancelled, FluebookError
from core.inputs import typed
from core.inputs.entries import Entries, Origin, Raw
from core.inputs.state import Cell, JobState, Run, Slot, Splice
from core.jobs.cleared_failures import ClearedFailure, cleared_failures, failures_lost
from core.model.fields import Entry, Field, Input
from core.model.form import Form
from core.model.rows import MOST_ROWS, ONE_ROW, RUNS, OpenRows
from core.record.changes import edits_between
from core.record.deleted_runs import COPY_RUN, DeletedRun, deleted_runs
from core.record.events import OTHER, Edit, Event, ReasonNeeded, Record, current_user, now
from core.views.tolerances import own_tolerance, sharing_tolerance

LONGEST_RUN_NAME = 60


@dataclass(frozen=True)
class Change:
    """One step for undo and for the history."""

    label: str
    before: JobState
    after: JobState


@dataclass(frozen=True)
class FileVersion:
    """What a file held when a job last read or wrote it. `digest` is the SHA-256 of its bytes."""

    digest: str
    state: JobState
    record: Record


class Job:
    def __init__(self, form: Form, state: JobState | None = None, record: Record | None = None) -> None:
        runs = tuple(Run(f"run{n}", f"Run {n}") for n in range(1, form.runs + 1))
        self.form = form
        self.calculation = Calculation(form, state or JobState(runs))
        self.listeners: list[Callable[[Change], None]] = []
        self.record = record or Record()
        self.record_listeners: list[Callable[[], None]] = []
        self.user = current_user()
        self.files: dict[Path, FileVersion] = {}  # by real path
        # Given an edit's label, asks why a signed job is to be changed. No answer cancels the edit.
        self.ask_reason: Callable[[str], str | None] | None = None
        self._label: str | None = None
        self._reason = ""
        self._recording = True

    @property
    def state(self) -> JobState:
        return self.calculation.state

    @property
    def runs(self) -> tuple[Run, ...]:
        return self.state.runs

    @property
    def deleted_runs(self) -> list[DeletedRun]:
        return deleted_runs(self.form, self.state, self.record.history)

    @property
    def cleared_failures(self) -> list[ClearedFailure]:
        return cleared_failures(self.form, self.state, self.record.history)

    def copy(self) -> Job:
        """A job that later edits to this one do not reach, for use in another thread."""
        twin = Job(self.form, self.state, self.record)
        twin.user, twin.files = self.user, dict(self.files)
        return twin

    def value(self, cell: Cell) -> Value:
        return self.calculation.value(cell)

    def entry(self, cell: Cell) -> Raw:
        """An input as it was entered; None where it is blank or left at its default."""
        return self.state.column(*self._slot(cell.field, cell.run)).get(cell.row)

    @contextmanager
    def editing(self, label: str, reason: str = "") -> Iterator[None]:
        """Make the edits inside one change, which happens whole or not at all. A signed job needs a `reason`."""
        if self._label is not None:
            self._reason = self._reason or reason.strip()
            yield
            return
        before, record = self.state, self.record
        self._label, self._reason = label, reason.strip()
        try:
            yield
            if self.state is not before:
                if self._recording and (edits := edits_between(self.form, before, self.state)):
                    if not label.startswith("Undo"):  # taking back what was just typed withholds nothing
                        edits += tuple(failures_lost(self.calculation, before, edits))
                    self._add_event(label, edits, self._reason, withdrawing=True)
                for listener in list(self.listeners):
                    listener(Change(label, before, self.state))
        except BaseException:
            self.calculation.move_to(before)
            self.record = record
            raise
        finally:
            self._label = None

    @contextmanager
    def unrecorded(self) -> Iterator[None]:
        """For filling a job that is being read in, or a scratch copy: no history is kept and no reason asked."""
        recording, self._recording = self._recording, False
        try:
            yield
        finally:
            self._recording = recording

    def restore(self, state: JobState, label: str) -> None:
        """Go to another state, as undo and redo do. Every edit ends here."""
        with self.editing(label):
            signature = self.record.signature
            if signature and self._recording and not self._reason and edits_between(self.form, self.state, state):
                if self.ask_reason is None:
                    raise ReasonNeeded(f"{signature.who} has signed this job off, so an edit needs a reason")
                self._reason = (self.ask_reason(self._label or label) or "").strip()
                if not self._reason:
                    raise Cancelled
            self.calculation.move_to(state)

    def log(self, action: str, reason: str = "") -> None:
        """Put something into the history that is no edit, such as where the job came from."""
        self._add_event(action, (), reason, withdrawing=False)

    def withdraw_signature(self, reason: str) -> None:
        if self.record.signature:
            if not reason.strip():
                raise ReasonNeeded("Withdrawing a signature needs a reason")
            self._add_event("Withdraw signature", (), reason.strip(), withdrawing=True)

    def keep(self, record: Record) -> None:
        self.record = record
        for listener in list(self.record_listeners):
            listener()

    def _add_event(self, action: str, edits: tuple[Edit, ...], reason: str, *, withdrawing: bool) -> None:
        signature = self.record.signature
        if signature and withdrawing:
            edits, signature = (*edits, Edit(OTHER, "Signature", signature.who, "withdrawn")), None
        history = (*self.record.history, Event(now(), self.user, action, edits, reason))
        self.keep(replace(self.record, history=history, signature=signature))

    def set(self, cell: Cell, value: object) -> None:
        """Enter text as typed, a number in the column's unit, a date, a bool, or None to clear."""
        unit = None
        if cell.field.rows is ONE_ROW and isinstance(cell.field, Input) and isinstance(value, str):
            unit = typed.split_unit(value, cell.field.unit)[1]
        self.set_column(cell.field, cell.run, [value], start=cell.row, unit=unit)

    def set_column(
        self,
        field: Field,
        run: str | None,
        values: Sequence[object] | NDArray[np.float64],
        *,
        start: int = 0,
        unit: str | None = None,
        origin: Origin | None = None,
    ) -> None:
        """Enter values from row `start` down. A `unit` becomes the unit of the whole column."""
        if not isinstance(field, Entry) or field.locked:
            raise FluebookError(f"{field.label} cannot be entered: it is calculated, or fixed by the method")
        slot = self._slot(field, run)
        room = self._room(*slot)
        if start < 0 or start + len(values) > room:
            raise FluebookError(f"{field.label} has room for {room} row{'s' * (room > 1)}")
        unit = self._usable_unit(field, unit or self.state.unit(*slot))
        old = self.state.column(*slot)
        if isinstance(values, np.ndarray) and isinstance(field, Input) and not np.isinf(values).any():
            new = old.written(start, values, origin)
        else:
            new = old.written(start, [typed.to_raw(field, value, unit) for value in values], origin)
        if origin or unit != self.state.unit(*slot) or new.changed_rows(old):
            self._store({slot: replace(new, unit=unit or None)}, f"Edit {field.label}")

    def set_unit(self, field: Field, run: str | None, unit: str) -> None:
        """Say which unit a column is entered in. Its numbers stay as they were typed."""
        self.set_column(field, run, [], unit=unit)

    def set_unit_system(self, system: units.UnitSystem) -> None:
        """Choose the units of what is still blank. What has been entered keeps its unit."""
        if system not in ("US", "SI"):
            raise FluebookError(f"“{system}” is neither US nor SI")
        old = self.state
        entries = {
            (field, run): replace(column, unit=None)
            if not len(column) and column.unit == units.in_system(field.unit, old.unit_system)
            else column
            for (field, run), column in old.entries.items()
        }
        if system != old.unit_system:
            self.restore(replace(old, entries=entries, unit_system=system), f"Enter in {system} units")

    def set_note(self, cell: Cell, note: str) -> None:
        slot = self._slot(cell.field, cell.run)
        if not 0 <= cell.row < self._room(*slot):
            raise FluebookError(f"{cell.field.label} has no row {cell.row + 1}")
        column = self.state.column(*slot)
        notes = {row: text for row, text in {**column.notes, cell.row: note}.items() if text.strip()}
        if notes != column.notes:
            self._store({slot: replace(column, notes=notes)}, f"Note on {cell.field.label}")

    def set_checked(self, field: Field, checked: bool) -> None:
        """Record that the lab has held an unconfirmed constant or equation against its printed source."""
        keys = self.state.checked | {field.key} if checked else self.state.checked - {field.key}
        if keys != self.state.checked:
            self.restore(replace(self.state, checked=keys), f"Mark {field.label}")

    def set_uncertainty(
        self, field: Field, absolute: float = 0.0, percent: float = 0.0, independent: bool | None = None
    ) -> None:
        """The lab's own ± for an input in all runs, in the field's declared unit and in percent of the reading."""
        shared = sharing_tolerance(self.form, field)
        own = {each: own_tolerance(each, absolute, percent, independent) for each in shared}
        stated = {**self.state.uncertainties, **own}
        if stated != self.state.uncertainties:
            self.restore(replace(self.state, uncertainties=stated), f"Uncertainty of {field.label}")

    def reset_uncertainty(self, field: Field) -> None:
        """Go back to the method's tolerance."""
        if field in self.state.uncertainties:
            shared = sharing_tolerance(self.form, field)
            stated = {other: own for other, own in self.state.uncertainties.items() if other not in shared}
            self.restore(replace(self.state, uncertainties=stated), f"Uncertainty of {field.label}")

    def splice_rows(self, rows: OpenRows, run: str | None, start: int, *, remove: int = 0, insert: int = 0) -> None:
        """Remove or insert rows. Inputs and deviations that name a row by its number keep pointing at it."""
        run = self._known(run) if rows.per_run else None
        if min(start, remove, insert) < 0 or self.calculation.row_count(rows, run) - remove + insert > MOST_ROWS:
            raise FluebookError(f"A table has room for {MOST_ROWS} rows, counted from 1")
        changed = dict(self.state.entries)
        for (field, its_run), column in self.state.entries.items():
            if rows.per_run and its_run != run:
                continue
            if field.rows is rows:
                changed[field, its_run] = column.spliced(start, remove, insert)
            elif isinstance(field, Input) and field.row_of is rows:
                numbers = column.numbers
                moved = np.where(numbers > start + remove, numbers - remove + insert, numbers)
                moved[(numbers > start) & (numbers <= start + remove)] = np.nan
                moved_list = [column.texts.get(r, None if n != n else n) for r, n in enumerate(moved.tolist())]
                changed[field, its_run] = column.written(0, moved_list)
        steps = [(remove, 0)] * bool(remove) + [(0, insert)] * bool(insert)
        splices = (*self.state.splices, *(Splice(rows, run, start, *step) for step in steps))
        where = (self.form.deviations.where, None)
        for deviation in self.calculation.deviations:
            if text := rows_after(deviation, Splice(rows, run, start, remove, insert)):
                changed[where] = changed[where].written(deviation.row, [text])
        self.restore(replace(self.state, entries=changed, splices=splices), "Delete rows" if remove else "Insert rows")

    def add_run(self, name: str | None = None) -> Run:
        """An empty run, entered in the same units as the last."""
        return self._append_run(name, self.runs[-1].id, lambda column: Entries(unit=column.unit), "Add run")

    def copy_run(self, run: str, name: str | None = None) -> Run:
        return self._append_run(name, self._known(run), lambda column: column, COPY_RUN)

    def rename_run(self, run: str, name: str) -> None:
        renamed = Run(self._known(run), self._free_name(name, run))
        runs = tuple(renamed if old.id == run else old for old in self.runs)
        if runs != self.runs:
            cells = self._naming(run)
            with self.editing("Rename run"):
                self.restore(replace(self.state, runs=runs), "Rename run")
                for cell in cells:
                    self.set(cell, renamed.name)

    def remove_run(self, run: str) -> None:
        runs = tuple(old for old in self.runs if old.id != self._known(run))
        if not runs:
            raise FluebookError("A job needs at least one run")
        row = self.state.run_ids.index(run)
        entries = {
            (field, of): column.spliced(row, 1, 0) if field.rows is RUNS else column
            for (field, of), column in self.state.entries.items()
            if of != run
        }
        # Else the next run, which gets the same name, would inherit its deviations.
        cells, gone = self._naming(run), f"{self.state.run_name(run)} (deleted)"
        with self.editing("Remove run"):
            self.restore(replace(self.state, runs=runs, entries=entries), "Remove run")
            for cell in cells:
                self.set(cell, gone)

    def _naming(self, run: str) -> list[Cell]:
        """The cells in which deviations name this run: they know it by its name."""
        table, row = self.form.deviations, self.state.run_ids.index(run)
        cells = [
            Cell(table.where if deviation.check.rows is RUNS else table.run, None, deviation.row)
            for deviation in self.calculation.deviations
            if deviation.runs == (run,) or (deviation.check.rows is RUNS and deviation.rows == frozenset([row]))
        ]
        return list(filter(self.entry, cells))

    def _append_run(self, name: str | None, model: str, take: Callable[[Entries], Entries], label: str) -> Run:
        names = {run.name.casefold() for run in self.runs}
        # A new run must not inherit the history of a removed one.
        ids = {*self.state.run_ids, *(edit.run for event in self.record.history for edit in event.edits)}
        run = Run(
            next(f"run{n}" for n in count(len(self.runs) + 1) if f"run{n}" not in ids),
            next(f"Run {n}" for n in count(len(self.runs) + 1) if f"run {n}" not in names)
            if name is None
            else self._free_name(name),
        )
        taken: dict[Slot, Entries] = {
            (field, run.id): take(column) for (field, of), column in self.state.entries.items() if of == model
        }
        self.restore(replace(self.state, runs=(*self.runs, run), entries={**self.state.entries, **taken}), label)
        return run

    def _free_name(self, name: str, own: str | None = None) -> str:
        name = " ".join(name.split())
        if not 0 < len(name) <= LONGEST_RUN_NAME or not name.isprintable():
            raise FluebookError(f"A run's name needs 1 to {LONGEST_RUN_NAME} printable characters")
        if any(run.name.casefold() == name.casefold() and run.id != own for run in self.runs):
            raise FluebookError(f"There is already a run called “{name}”")
        return name

    def _known(self, run: str | None) -> str:
        if run is None or run not in self.state.run_ids:
            raise FluebookError(f"The job has no run with the id {run}")
        return run

    def _slot(self, field: Field, run: str | None) -> Slot:
        return field, self._known(run) if field.per_run else None

    def _room(self, field: Field, run: str | None) -> int:
        return MOST_ROWS if isinstance(field.rows, OpenRows) else self.calculation.row_count(field.rows, run)

    def _usable_unit(self, field: Field, unit: str) -> str:
        if unit not in units.alternatives(field.unit):
            choices = ", ".join(units.alternatives(field.unit)) or "no unit"
            raise FluebookError(f"{field.label} cannot be entered in {unit}; it takes {choices}")
        return unit

    def _store(self, columns: Mapping[Slot, Entries], label: str) -> None:
        self.restore(replace(self.state, entries={**self.state.entries, **columns}), label)
