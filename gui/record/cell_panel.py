"""The current cell's note, origin and history."""

from collections.abc import Iterator

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QTextBrowser, QVBoxLayout

from core.inputs.state import Cell
from core.jobs.history import cell_history
from core.jobs.job import Job
from core.model.fields import Entry
from core.views.display import place
from gui.appearance.theme import colours
from gui.document import Document
from gui.record.parts import Follower
from gui.widgets import messages
from gui.widgets.messages import html

_MOST_SHOWN = 50


class _NoteEditor(QPlainTextEdit):
    finished = Signal()
    abandoned = Signal()
    left = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        breaks_line = event.modifiers() & (Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.AltModifier)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if breaks_line:
                self.insertPlainText("\n")
            else:
                self.finished.emit()
                self.left.emit()
        elif event.key() == Qt.Key.Key_Escape:
            self.abandoned.emit()
            self.left.emit()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self.finished.emit()


class CellPanel(Follower):
    def __init__(self, document: Document) -> None:
        super().__init__(document.cell_changed, document.changed)
        self._document = document
        self._cell: Cell | None = None
        self._shown_note = ""
        self.place = messages.label(role="heading", wrap=True)
        self.note = _NoteEditor()
        self.note.setPlaceholderText("Type a note, then press Enter")
        self.note.setAccessibleName("Note")
        self.note.setTabChangesFocus(True)
        self.note.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 12)
        self.note.finished.connect(self._keep_note)
        self.note.abandoned.connect(self._show_note)
        self.note.left.connect(document.page_wanted)
        document.typing_must_end.connect(self._keep_note)
        self.story = QTextBrowser()
        self.story.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusProxy(self.note)
        layout = QVBoxLayout(self)
        for widget in (self.place, self.note, self.story):
            layout.addWidget(widget)

    def refresh(self) -> None:
        self._keep_note()
        job, cell = self._document.job, self._document.cell
        self._cell = cell = cell if cell and self._document.holds(cell) else None
        self.place.setText(place(job.calculation, cell) if cell else "No cell is chosen")
        self.note.setEnabled(cell is not None)
        self._show_note()
        self.story.setHtml("".join(_story(job, cell)) if cell else "")

    def _show_note(self) -> None:
        cell = self._cell
        notes = self._document.job.state.column(cell.field, cell.run).notes if cell else {}
        self.note.setPlainText(notes.get(cell.row, "") if cell else "")
        self._shown_note = self.note.toPlainText()

    def _keep_note(self) -> None:
        cell, note = self._cell, self.note.toPlainText()
        if cell and note != self._shown_note and self._document.holds(cell):
            # First, since asking for a reason takes the focus, which leads here again.
            self._shown_note = note
            if not self._document.edit(f"Note on {cell.field.label}", lambda job: job.set_note(cell, note.strip())):
                self._show_note()


def _story(job: Job, cell: Cell) -> Iterator[str]:
    def muted(text: str) -> str:
        return f'<span style="color:{colours().muted.name()}">{html(text)}</span>'

    if found := job.state.column(cell.field, cell.run).origin(cell.row):
        origin, row = found
        digest = " ".join(origin.sha256[start : start + 32] for start in range(0, len(origin.sha256), 32))
        checksum = muted(f"SHA-256 {digest}")
        yield f"<p><b>Imported</b> from {html(origin.file)}, row {row:,}<br><small>{checksum}</small></p>"
    lines = cell_history(job, cell)
    for line in lines[:_MOST_SHOWN]:
        change = f"{html(line.before) or muted('empty')} → <b>{html(line.after) or muted('empty')}</b>"
        reason = f"<br>Reason: {html(line.reason)}" if line.reason else ""
        yield f"<p>{change}{reason}<br>{muted(line.action)}<br>{muted(f'{line.who}, {line.when}')}</p>"
    if len(lines) > _MOST_SHOWN:
        yield f"<p>{muted(f'{len(lines) - _MOST_SHOWN} earlier changes are on the History page.')}</p>"
    if not lines:
        calculated = "This cell is calculated; the inputs that it uses each have a history."
        yield f"<p>{muted('No change is recorded for this cell.' if isinstance(cell.field, Entry) else calculated)}</p>"
