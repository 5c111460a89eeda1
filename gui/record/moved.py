"""The results that this release calculates otherwise than the one that saved the job."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from core.jobs.stored_results import Moved, moved_notice, moved_results
from gui.document import Document
from gui.record.parts import Index, Lines, LinesView
from gui.widgets import messages

_NOTE = "The next save writes this list into the history. Double-click a result to go to it."


class MovedDialog(QDialog):
    def __init__(self, parent: QWidget | None, document: Document, moved: list[Moved]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Results that moved")
        self.resize(760, 380)
        self._document, self._moved = document, moved
        self.table = LinesView(Lines(("Result", "As saved", "Now"), right=(1, 2)))
        self.table.fill([(each.place, each.before, each.after) for each in moved])
        self.table.doubleClicked.connect(self._go)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        notice = messages.label(messages.sentence(moved_notice(document.job, moved)), wrap=True)
        layout = QVBoxLayout(self)
        for widget in (notice, self.table, messages.label(_NOTE, "muted", wrap=True), buttons):
            layout.addWidget(widget)

    def _go(self, index: Index) -> None:
        if self._document.holds(cell := self._moved[index.row()].cell):
            self._document.go_to(cell)
            self.accept()


def show_moved(parent: QWidget | None, document: Document) -> None:
    if moved := moved_results(document.job):
        dialog = MovedDialog(parent, document, moved)
        dialog.exec()
        dialog.deleteLater()
    else:
        messages.tell(
            parent, "Results that moved", "No result has moved since the last save. Earlier moves are in the history."
        )
