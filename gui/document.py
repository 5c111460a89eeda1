"""An open job: the one way to edit it, its undo steps, and where the analyst stands in it."""

from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication

from core.errors import Cancelled, FluebookError
from core.inputs.state import Cell, JobState
from core.jobs.job import Change, Job
from core.jobs.templates import questions_of
from core.model.rows import RUNS
from gui.widgets import messages

_MOST_STEPS = 200


class Page(NamedTuple):
    """A page's key, or the title of one that holds no sheet, and the run of its logs if it has any."""

    key: str
    run: str | None = None


class _Step(NamedTuple):
    change: Change
    cursor: Cell | None
    is_corner: bool  # the cursor is where a paste or a fill began, whatever that changed


class Document(QObject):
    changed = Signal()
    record_changed = Signal()
    file_changed = Signal()
    cell_changed = Signal()
    draft_changed = Signal()
    cell_wanted = Signal(object)
    page_wanted = Signal()  # to have the keyboard again
    typing_must_end = Signal()
    notified = Signal(str)

    def __init__(self, job: Job, path: Path | None = None, name: str = "Untitled") -> None:
        super().__init__()
        self.job = job
        self.path = path
        self.name = path.stem if path else name
        self.page = Page("")
        self.cell: Cell | None = None
        self.draft: tuple[Cell, str] | None = None  # typed and not yet entered
        self._done: deque[_Step] = deque(maxlen=_MOST_STEPS)
        self._undone: deque[_Step] = deque()
        self._saved: object = (job.state, job.record)
        self._editing = self._travelling = False
        self.setup_moved = False  # the last undo or redo may have shown or hidden rows unnoticed
        self._corner: Cell | None = None
        job.listeners.append(self._follow)
        job.record_listeners.append(self._follow_record)
        job.ask_reason = self._ask_reason

    @property
    def is_modified(self) -> bool:
        return self._saved != (self.job.state, self.job.record)

    def mark_saved(self, path: Path) -> None:
        self.path, self.name, self._saved = path, path.stem, (self.job.state, self.job.record)
        self.file_changed.emit()

    def mark_unsaved(self) -> None:
        self._saved = None
        self.file_changed.emit()

    def edit(self, label: str, change: Callable[[Job], object], at: Cell | None = None) -> bool:
        """Make `change` one undo step, whole or not at all, that leads back to `at`. False if it was not made."""
        if self._editing:
            change(self.job)
            return True
        state, record = self.job.state, self.job.record
        self._editing, self._corner = True, at
        try:
            with self.job.editing(label):
                change(self.job)
        except Cancelled:
            return False
        except FluebookError as error:
            messages.tell(QApplication.activeWindow(), label, messages.sentence(str(error)))
            return False
        finally:
            self._editing, self._corner = False, None
        if self.job.state is not state:
            self.changed.emit()
        if self.job.record is not record:
            self.record_changed.emit()
        return True

    def enter(self, cell: Cell, value: object) -> bool:
        return self.edit(f"Edit {cell.field.label}", lambda job: job.set(cell, value))

    @property
    def undo_label(self) -> str:
        return self._done[-1].change.label if self._done else ""

    @property
    def redo_label(self) -> str:
        return self._undone[-1].change.label if self._undone else ""

    def undo(self) -> None:
        if self._done:
            self._travel(self._done, self._undone, self._done[-1].change.before, f"Undo: {self.undo_label}")

    def redo(self) -> None:
        if self._undone:
            self._travel(self._undone, self._done, self._undone[-1].change.after, f"Redo: {self.redo_label}")

    def go_to(self, cell: Cell) -> None:
        self.cell_wanted.emit(cell)

    def stand_on(self, cell: Cell | None) -> None:
        if cell != self.cell:
            self.cell = cell
            self.cell_changed.emit()

    def set_draft(self, draft: tuple[Cell, str] | None) -> None:
        self.draft = draft
        self.draft_changed.emit()

    def finish_typing(self) -> None:
        self.typing_must_end.emit()

    def notify(self, text: str) -> None:
        self.notified.emit(text)

    def holds(self, cell: Cell) -> bool:
        """False for a cell of a run that has been removed."""
        runs = self.job.state.run_ids
        return cell.run in (None, *runs) and (cell.field.rows is not RUNS or cell.row < len(runs))

    def _travel(self, source: deque[_Step], target: deque[_Step], state: JobState, label: str) -> None:
        step = source.pop()
        target.append(step)
        self._travelling = True
        try:
            went = self.edit(label, lambda job: job.restore(state, label))
        finally:
            self._travelling = False
        if not went:
            source.append(target.pop())
            return
        if cell := _changed_cell(step):
            self.go_to(cell)
        switched = {field for field, _ in step.change.after.changed_slots(step.change.before)}
        names = [field.label for field in questions_of(self.job.form) if field in switched and len(switched) > 1]
        self.setup_moved = bool(names)
        self.notify(label + f". This also changed the job's set-up: {messages.listed(names)}" * bool(names))

    def _follow(self, change: Change) -> None:
        if not self._travelling:
            self._done.append(_Step(change, self._corner or self.cell, self._corner is not None))
            self._undone.clear()
            self.setup_moved = False
        if not self._editing:
            self.changed.emit()

    def _follow_record(self) -> None:
        if not self._editing:
            self.record_changed.emit()

    def _ask_reason(self, label: str) -> str | None:
        prompt = f"This job has been signed off, and the edit withdraws the signature.\n\nReason for “{label}”:"
        return messages.ask_text(QApplication.activeWindow(), "The job is signed off", prompt)


def _changed_cell(step: _Step) -> Cell | None:
    """Where to look to see what a step did."""
    before, after = step.change.before, step.change.after
    if (before.runs, before.unit_system) != (after.runs, after.unit_system):
        return None
    slots = list(after.changed_slots(before))
    if step.cursor and (
        step.is_corner or (step.cursor.field, step.cursor.run) in slots or before.splices != after.splices
    ):
        return step.cursor
    for slot in slots:
        if rows := after.column(*slot).changed_rows(before.column(*slot)):
            return Cell(*slot, rows[0])
    return None
