"""The headline results with their uncertainties, the budget of each, and the uncertainties of the inputs."""

from PySide6.QtCore import QRect
from PySide6.QtGui import QHideEvent, QPainter, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QPushButton,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.uncertainty.budget import BASIS, Budget
from core.uncertainty.propagation import budgets
from core.uncertainty.summary import as_shown
from core.views.display import rounded
from gui.appearance.theme import colours
from gui.document import Document
from gui.record.input_uncertainties import ABSOLUTE, InputUncertainties
from gui.record.parts import Follower, Index, Lines, LinesView
from gui.widgets import messages
from gui.widgets.tasks import Task

_SHARE = 3
_HOW = "Type your own ± over the method's, in the unit shown or in percent of the reading. It holds for all runs."


class _ShareBar(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        cell: QRect = option.rect
        length = round((cell.width() - 8) * float(index.data().removesuffix(" %")) / 100)
        painter.fillRect(QRect(cell.left() + 4, cell.bottom() - 3, length, 3), colours().accent)


class UncertaintyPage(Follower):
    def __init__(self, document: Document) -> None:
        super().__init__(document.changed)
        self._document = document
        self._budgets: list[Budget] = []
        self.task: Task | None = None
        self._interrupted = False
        self.results = LinesView(Lines(("Result", "Value", "Relative"), right=(2,)))
        self.budget = LinesView(Lines(("Input", "Uncertainty", "Effect", "Share of variance"), right=(2, _SHARE)))
        self.budget.setItemDelegateForColumn(_SHARE, _ShareBar(self))
        self.budget.doubleClicked.connect(self._go_to_input)
        self.stated = InputUncertainties(document)
        self.inputs = LinesView(self.stated, widest=22)
        self.inputs.setSelectionBehavior(LinesView.SelectionBehavior.SelectItems)
        for view in (self.results, self.inputs):
            view.setSelectionMode(LinesView.SelectionMode.SingleSelection)
        self.results.selectionModel().currentRowChanged.connect(self._show_budget)
        self.inputs.selectionModel().currentRowChanged.connect(self._offer_reset)
        self.reset = QPushButton("Use the method's tolerance")
        self.reset.clicked.connect(self._reset)
        self.status, self.caveat = messages.label(role="muted"), messages.label(role="muted", wrap=True)
        self._budget_title = messages.label(role="muted")
        results = _heading(messages.label("Results", "heading"), self.status)
        budget = _heading(messages.label("Budget", "heading"), self._budget_title)
        how = _heading(messages.label(_HOW, "muted", wrap=True), self.reset)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(_column(results, self.results, budget, self.budget, self.caveat), "Results and budgets")
        self.tabs.addTab(_column(how, self.inputs), "Inputs")
        self.page_layout("Uncertainty", BASIS).addWidget(self.tabs, 1)

    def refresh(self) -> None:
        self.inputs.fill(self.stated.current_lines())
        self._offer_reset()
        self._stop()
        job = self._document.job.copy()
        self.task = Task(self, lambda progress: [as_shown(job.calculation, each) for each in budgets(job, progress)])
        self.task.progressed.connect(self._show_progress)
        self.task.ended.connect(self._show_results)
        self._show_progress(0)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._interrupted and self.task is None:
            self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._interrupted = self.task is not None
        self._stop()

    def _stop(self) -> None:
        if self.task:
            self.task.cancel()
            self.task.blockSignals(True)
            self.task.deleteLater()
            self.task = None

    def _show_progress(self, share: float) -> None:
        self.status.setText(f"Calculating… {share:.0%}")
        # What they show is of the job before the edit.
        self.results.setEnabled(False)
        self.budget.setEnabled(False)

    def _show_results(self) -> None:
        assert self.task is not None
        self._budgets, row = self.task.result(), self.results.currentIndex().row()
        self._stop()
        percents = ("" if each.percent is None else f"± {rounded(each.percent, digits=2)} %" for each in self._budgets)
        self.results.fill([(b.label, b.text, percent) for b, percent in zip(self._budgets, percents, strict=True)])
        self.results.setMaximumHeight(
            (len(self._budgets) + 1) * self.results.verticalHeader().defaultSectionSize() + 12
        )
        self.results.setEnabled(True)
        self.budget.setEnabled(True)
        self.results.setCurrentIndex(self.results.lines.index(min(max(row, 0), len(self._budgets) - 1), 0))
        self.status.setText("" if self._budgets else "No headline result has a value yet")
        self._show_budget()

    def _chosen(self) -> Budget | None:
        row = self.results.currentIndex().row()
        return self._budgets[row] if 0 <= row < len(self._budgets) else None

    def _show_budget(self) -> None:
        budget = self._chosen()
        self._budget_title.setText(budget.label if budget else "")
        self.budget.fill(
            [(c.label, c.stated, budget.effect_text(c), f"{c.share:.1f} %") for c in budget.contributions]
            if budget
            else []
        )
        self.caveat.setText(budget.caveat if budget else "")

    def _go_to_input(self, index: Index) -> None:
        budget = self._chosen()
        listed = [f for f in budget.contributions[index.row()].fields if f in self.stated.fields] if budget else []
        if listed:
            self.inputs.setCurrentIndex(self.stated.index(self.stated.fields.index(listed[0]), ABSOLUTE))
            self.tabs.setCurrentIndex(1)
            self.inputs.setFocus()

    def _offer_reset(self) -> None:
        row = self.inputs.currentIndex().row()
        self.reset.setEnabled(row >= 0 and self.stated.fields[row] in self._document.job.state.uncertainties)

    def _reset(self) -> None:
        field = self.stated.fields[self.inputs.currentIndex().row()]
        self._document.edit(f"Uncertainty of {field.label}", lambda job: job.reset_uncertainty(field))


def _heading(title: QWidget, beside: QWidget) -> QWidget:
    heading = QWidget()
    layout = QHBoxLayout(heading)
    layout.setContentsMargins(0, 6, 0, 0)
    layout.addWidget(title, 1)
    layout.addWidget(beside)
    return heading


def _column(*widgets: QWidget) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(3)
    for widget in widgets:
        layout.addWidget(widget, int(isinstance(widget, LinesView)))
    return column
