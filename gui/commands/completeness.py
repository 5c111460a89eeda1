"""What the report must hold and what it still lacks, with a place to write its statements."""

from pathlib import Path

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFileDialog,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from core.inputs.state import Cell
from core.jobs.attachments import attach
from core.model.fields import Text
from core.model.report_items import ReportItem
from core.review.completeness import ItemStatus, completeness
from core.views.display import cell_text, place
from gui.appearance import icons
from gui.document import Document
from gui.widgets import messages

_INPUTS = ReportItem("", "Every input that the calculation needs", "")


def show_completeness(parent: QWidget | None, document: Document) -> None:
    document.finish_typing()
    dialog = CompletenessDialog(parent, document)
    dialog.exec()
    dialog.deleteLater()


class CompletenessDialog(QDialog):
    """What is typed is entered when another statement is chosen and when the dialog closes, also by Escape."""

    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self._statuses: list[ItemStatus] = []
        self._statements: list[Cell] = []
        self._shown: Cell | None = None
        self.setWindowTitle("Completeness of the report")
        self.resize(900, 600)
        self.summary, self.hint = messages.label(role="heading", wrap=True), messages.label(role="muted", wrap=True)
        self.items, self.statement, self.text = QTreeWidget(), QComboBox(), QPlainTextEdit()
        self.items.setHeaderLabels(["Item", "Clause", "State"])
        self.items.setRootIsDecorated(False)
        self.items.setAccessibleName("Required items")
        self.statement.setAccessibleName("Statement")
        self.statement.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.text.setAccessibleName("Text of the statement")
        self.text.setTabChangesFocus(True)
        self.enter, self.attach = QPushButton("&Enter text"), QPushButton("&Attach drawing…")
        self.go, close = QPushButton("&Go to the cell"), QPushButton("Close")
        buttons, layout = QHBoxLayout(), QVBoxLayout(self)
        for button in (self.enter, self.attach, self.go, close):
            button.setAutoDefault(False)
            buttons.addWidget(button)
        buttons.insertStretch(3)
        for widget, stretch in (
            (self.summary, 0),
            (self.items, 3),
            (self.statement, 0),
            (self.hint, 0),
            (self.text, 1),
        ):
            layout.addWidget(widget, stretch)
        layout.addLayout(buttons)
        self._refresh()
        for column in (0, 1):
            self.items.resizeColumnToContents(column)
        self.items.currentItemChanged.connect(self._choose_item)
        self.statement.activated.connect(self._choose_statement)
        self.enter.clicked.connect(self._store)
        self.attach.clicked.connect(self._attach)
        self.go.clicked.connect(self._go)
        close.clicked.connect(self.accept)
        first = next((row for row, status in enumerate(self._statuses) if status.lacks), 0)
        self.items.setCurrentIndex(self.items.model().index(first, 0))

    def done(self, result: int) -> None:
        self._store()
        super().done(result)

    @property
    def _status(self) -> ItemStatus:
        return self._statuses[self.items.currentIndex().row()]

    def _refresh(self) -> None:
        state = completeness(self._document.job.calculation)
        inputs = (
            ItemStatus(_INPUTS, str(state.faults[0]), state.faults[0].cell) if state.faults else ItemStatus(_INPUTS)
        )
        self._statuses = [inputs, *state.items]
        self.summary.setText(f"Exports are drafts: {state.summary}." if state.is_draft else "Nothing is missing.")
        for row, (item, lacks, _) in enumerate(self._statuses):
            line = self.items.topLevelItem(row) or QTreeWidgetItem(self.items)
            told = lacks[:1].upper() + lacks[1:] or "Complete"
            for column, text in enumerate((item.title, item.cite, told)):
                line.setText(column, text)
                line.setToolTip(column, messages.tip(text))
            line.setIcon(0, icons.mark("missing" if lacks else "pass"))
        self.go.setEnabled(self._status.cell is not None)

    def _choose_item(self) -> None:
        self._store()
        calculation, (item, _, awaited) = self._document.job.calculation, self._status
        self._statements = [
            Cell(field, run)
            for field in item.places
            if isinstance(field, Text)
            for run in calculation.runs_of(field)
            if calculation.applies(field, run) != 0
        ]
        self.statement.clear()
        self.statement.addItems([place(calculation, cell) for cell in self._statements])
        if awaited in self._statements:
            self.statement.setCurrentIndex(self._statements.index(awaited))
        self.attach.setEnabled(item.attachment)
        self.go.setEnabled(awaited is not None)
        self._choose_statement()

    def _choose_statement(self) -> None:
        self._store()
        self._shown = cell = self._statements[self.statement.currentIndex()] if self._statements else None
        self.text.setPlainText(cell_text(self._document.job.calculation, cell) if cell else self._status.item.statement)
        self.text.document().setModified(False)
        self.hint.setText(cell.field.note if cell else "This item needs no text of yours.")
        self.text.setReadOnly(cell is None)
        for widget in (self.statement, self.enter):
            widget.setEnabled(cell is not None)

    def _store(self) -> None:
        typed = self.text.document()
        if self._shown and typed.isModified() and self._document.enter(self._shown, self.text.toPlainText()):
            typed.setModified(False)
            self._refresh()

    def _attach(self) -> None:
        document, item = self._document, self._status.item
        folder = str(document.path.parent) if document.path else ""
        name, _ = QFileDialog.getOpenFileName(self, item.title, folder, "Pictures (*.png *.jpg *.jpeg)")
        if name and document.edit("Attach drawing", lambda job: attach(job, Path(name), item.title, item.key)):
            self._refresh()

    def _go(self) -> None:
        cell = self._status.cell
        self.accept()
        if cell:
            self._document.go_to(cell)
