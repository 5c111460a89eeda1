"""Find, over labels, symbols and values."""

from itertools import islice

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QVBoxLayout, QWidget

from core.inputs.state import Cell
from core.views.display import cell_text, place, unit_text
from gui.document import Document
from gui.widgets import messages
from gui.workspace.searching import find

_MOST_FOUND = 200
_PAUSE_MS = 250


class FindPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.found: list[Cell] = []
        self.entry, self.list = QLineEdit(placeholderText="A label, a symbol or a value"), QListWidget()
        self.count = messages.label("Enter goes to the next; Esc stays there.", "muted", wrap=True)
        self.entry.setAccessibleName("Find")
        self.list.setObjectName("found")
        self.list.setAccessibleName("Found")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setWordWrap(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self._search)
        self.entry.textChanged.connect(lambda: self._timer.start())
        document.changed.connect(self._timer.start)
        for signal in (self.list.clicked, self.list.activated):
            signal.connect(lambda index: document.go_to(self.found[index.row()]))
        self.setFocusProxy(self.entry)
        column = QVBoxLayout(self)
        for widget in (self.entry, self.count, self.list):
            column.addWidget(widget)

    def showEvent(self, event: object) -> None:
        self._timer.start()

    def _search(self) -> None:
        self._timer.stop()
        if not self.isVisible():
            return
        calculation, before = self._document.job.calculation, (self.found, self.list.currentRow())
        self.found = list(islice(find(calculation, self.entry.text()), _MOST_FOUND))
        self.list.clear()
        for cell in self.found:
            value = cell_text(calculation, cell)[:80]
            shown = f"\n{value} {unit_text(calculation, cell.field, cell.run)}" * bool(value)
            self.list.addItem(place(calculation, cell) + shown)
        self.list.setCurrentRow(before[1] if before[0] == self.found else -1)
        if self.entry.text().strip():
            count = messages.counted(len(self.found), "cell") + " or more" * (len(self.found) == _MOST_FOUND)
            self.count.setText(f"{count}. Enter goes to the next; Esc stays there." if self.found else "Not found.")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._document.page_wanted.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.entry.hasFocus():
            if self._timer.isActive():
                self._search()
            if self.found:
                back = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
                row = (max(self.list.currentRow(), 0) - 1 if back else self.list.currentRow() + 1) % len(self.found)
                self.list.setCurrentRow(row)
                self._document.go_to(self.found[row])
                self.entry.setFocus()
        else:
            super().keyPressEvent(event)
