"""The panel that says where the current cell comes from and where it goes."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent

from core.inputs.state import Cell
from gui.document import Document
from gui.formula.account import CellAccount
from gui.formula.linked_text import LinkedText, Links, muted

# Long enough for the grid to be painted first, and for a held arrow key not to wait for the panel.
_PAUSE_MS = 40


class FormulaPanel(LinkedText):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Formula")
        self._shown: Cell | None = None
        self.document().setDocumentMargin(12)
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self.refresh)
        document.changed.connect(self._timer.start)
        document.cell_changed.connect(self._timer.start)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._timer.start()

    def refresh(self) -> None:
        document, cell = self.source_document, self.source_document.cell
        if not self.isVisible():
            return
        if cell is None or not document.holds(cell):
            self.show_text(muted("Click any cell of a sheet to see where it comes from."), Links(), keep_place=False)
        else:
            account = CellAccount(document.job, cell)
            self.show_text(account.text, account.links, keep_place=cell == self._shown)
        self._shown = cell
