"""The panel that says where the current cell comes from and where it goes."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent, QShowEvent

from core.errors import FluebookError
from core.inputs.state import Cell
from core.jobs.job import Job
from core.progress import Progress
from gui.document import Document
from gui.formula.account import CellAccount
from gui.formula.linked_text import LinkedText, Links, muted
from gui.widgets.messages import html
from gui.widgets.tasks import Task

# Long enough for the grid to be painted first, and for a held arrow key not to wait for the panel.
_PAUSE_MS = 40
_MARGIN = 12


class FormulaPanel(LinkedText):
    """To find a cell in the workbook, all of it is laid out. That is done on request, in another thread."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, "Formula")
        self._shown: Cell | None = None
        self._copy: Job | None = None  # for the workbook; it serves until the next edit
        self._in_workbook: dict[Cell, str] = {}
        self._task: Task | None = None
        self.document().setDocumentMargin(_MARGIN)
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._timer.timeout.connect(self.refresh)
        document.changed.connect(self._follow_edit)
        document.cell_changed.connect(self._timer.start)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._timer.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if abs(event.size().width() - event.oldSize().width()) > self.verticalScrollBar().sizeHint().width():
            self._timer.start()

    def _follow_edit(self) -> None:
        self._copy, self._in_workbook = None, {}
        self._timer.start()

    def refresh(self) -> None:
        document, cell = self.source_document, self.source_document.cell
        if not self.isVisible():
            return
        if cell is None or not document.holds(cell):
            self.show_text(muted("Click any cell of a page to see where it comes from."), Links(), keep_place=False)
        else:
            room = self.width() - self.verticalScrollBar().sizeHint().width() - 2 * _MARGIN - 16
            account = CellAccount(document.job, cell, self.font(), room)
            account.add_section("In the workbook", self._workbook_text(cell, account.links))
            self.show_text(account.text, account.links, keep_place=cell == self._shown)
        self._shown = cell

    def _workbook_text(self, cell: Cell, links: Links) -> str:
        if self._copy is None:
            return links.to(self.show_workbook, "Show its cell and formula")
        if cell not in self._in_workbook and self._task is None:
            job, found = self._copy, self._in_workbook

            def work(progress: Progress) -> None:
                found[cell] = _in_the_workbook(job, cell)

            self._task = Task(self, work)
            self._task.ended.connect(self._finish)
        return self._in_workbook.get(cell, muted("Laying out the workbook…"))

    def show_workbook(self) -> None:
        self._copy = self.source_document.job.copy()
        self.refresh()

    def _finish(self) -> None:
        task, self._task = self._task, None
        assert task is not None
        task.deleteLater()
        task.result()
        self.refresh()


def _in_the_workbook(job: Job, cell: Cell) -> str:
    from core.workbook.writing.locating import address_in_workbook, formula_in_workbook

    try:
        address, formula = address_in_workbook(job, cell), formula_in_workbook(job, cell)
    except FluebookError as error:
        return muted(str(error))
    return muted(address or "It is not exported, as the job is set up.") + f"<br><code>{html(formula)}</code>" * bool(
        formula
    )
