"""Failed checks, bad inputs and missing ones. A click goes to the cell."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QToolButton, QTreeView, QVBoxLayout, QWidget

from core.review.findings import Finding, Severity
from gui.appearance import icons
from gui.appearance.theme import colours
from gui.document import Document
from gui.grid.model import Index
from gui.widgets import messages
from gui.workspace.review import MARKS

_ROOT = QModelIndex()
_GROUPS = {
    "invalid": ("invalid cell", (Severity.INVALID, Severity.ERROR)),
    "fail": ("failed check", (Severity.FAIL,)),
    "warning": ("warning", (Severity.WARNING,)),
    "missing": ("missing input", (Severity.MISSING,)),
}


class _Model(QAbstractTableModel):
    shown: tuple[Finding, ...] = ()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 2

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        finding, first = self.shown[index.row()], index.column() == 0
        if role == Qt.ItemDataRole.DisplayRole:
            return finding.place if first else " ".join(finding.message.split())
        if role == Qt.ItemDataRole.DecorationRole and first:
            return icons.mark(MARKS[finding.severity])
        if role == Qt.ItemDataRole.ForegroundRole and first:
            return colours().muted
        return messages.tip(str(finding)) if role == Qt.ItemDataRole.ToolTipRole else None


class FindingsList(QWidget):
    folded = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._findings: list[Finding] = []
        self._model = _Model(self)
        self.list = QTreeView()
        self.list.setModel(self._model)
        self.list.setAccessibleName("Needs attention")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setIconSize(QSize(14, 14))
        self.list.setMinimumHeight(2 * self.fontMetrics().height())
        self.list.setStyleSheet("QTreeView::item { padding: 2px 4px; }")
        self.list.clicked.connect(self._go)
        self.list.activated.connect(self._go)
        self._head = QWidget()
        head = QHBoxLayout(self._head)
        head.setContentsMargins(6, 2, 6, 2)
        self._fold = self._button("Needs attention", head)
        self._fold.setToolTip("Show or hide the list")
        self.filters = {mark: self._button("", head) for mark in _GROUPS}
        for mark, button in self.filters.items():
            button.setIcon(icons.mark(mark))
            button.setToolTip("Show or hide these")
        self._all_clear = messages.label("Nothing: no check fails and no input is missing.", "muted")
        head.addWidget(self._all_clear)
        head.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._head)
        layout.addWidget(self.list)
        self._fill()
        self._all_clear.hide()

    def _button(self, text: str, row: QHBoxLayout) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setIconSize(QSize(14, 14))
        button.setCheckable(True)
        button.setChecked(True)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.setProperty("role", "filter")
        button.toggled.connect(self._fill)
        row.addWidget(button)
        return button

    @property
    def shown(self) -> tuple[Finding, ...]:
        return self._model.shown

    @property
    def wanted_height(self) -> int:
        rows = min(len(self.shown), 3) * self._fold.isChecked()
        return self._head.sizeHint().height() + rows * max(self.list.sizeHintForRow(0), 0) + 4 * bool(rows)

    def show_findings(self, findings: list[Finding]) -> None:
        self._findings = findings
        self._fill()

    def go_to_next(self) -> None:
        if self.shown:
            index = self._model.index((self.list.currentIndex().row() + 1) % len(self.shown), 0)
            self.list.setCurrentIndex(index)
            self._go(index)

    def _fill(self) -> None:
        wanted: set[Severity] = set()
        for mark, (noun, severities) in _GROUPS.items():
            found = [finding for finding in self._findings if finding.severity in severities]
            count = len(found) if mark in ("fail", "warning") else sum(len(finding.rows) for finding in found)
            self.filters[mark].setText(messages.counted(count, noun))
            self.filters[mark].setHidden(not count)
            wanted.update(severities * self.filters[mark].isChecked())
        self._all_clear.setHidden(bool(self._findings))
        self._fold.setIcon(icons.icon("down" if self._fold.isChecked() else "up"))
        shown = tuple(finding for finding in self._findings if finding.severity in wanted)
        if shown != self.shown:
            self._replace(shown)
        hidden = not shown or not self._fold.isChecked()
        if hidden != self.list.isHidden():
            self.list.setHidden(hidden)
            self.setMaximumHeight(self._head.sizeHint().height() if hidden else 10_000)
            self.folded.emit()

    def _replace(self, shown: tuple[Finding, ...]) -> None:
        row, position = self.list.currentIndex().row(), self.list.verticalScrollBar().value()
        mended = 0 <= row < len(self.shown) and (row >= len(shown) or shown[row].cell != self.shown[row].cell)
        self._model.beginResetModel()
        self._model.shown = shown
        self._model.endResetModel()
        self.list.setCurrentIndex(self._model.index(row - mended, 0))
        self.list.verticalScrollBar().setValue(position)
        widest = max((self.fontMetrics().horizontalAdvance(finding.place) for finding in shown[:50]), default=0)
        self.list.setColumnWidth(0, min(widest + 44, 22 * self.fontMetrics().height()))

    def _go(self, index: QModelIndex) -> None:
        self._document.go_to(self.shown[index.row()].cell)
