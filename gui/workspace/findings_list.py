"""What needs attention, each in full and each a link to its cell."""

from collections import Counter
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from core.model.fields import Check, Outcome
from core.review.findings import Finding, Severity
from gui.appearance import icons
from gui.appearance.theme import colours
from gui.document import Document
from gui.grid.model import Index
from gui.widgets import messages
from gui.workspace.review import MARKS

_ROOT = QModelIndex()
_GROUPS = {
    "invalid": (Severity.INVALID, Severity.ERROR),
    "fail": (Severity.FAIL,),
    "warning": (Severity.WARNING,),
    "missing": (Severity.MISSING,),
}
_WRAPPED = Qt.TextFlag.TextWordWrap.value
_MARK, _GAP = 14, 8


class _Model(QAbstractListModel):
    shown: tuple[Finding, ...] = ()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        finding = self.shown[index.row()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return messages.tip("\n".join(f"{part.place}: {part.fault}" for part in finding.parts[:12]))
        return str(finding) if role == Qt.ItemDataRole.DisplayRole else None


class _WholeLines(QStyledItemDelegate):
    """The place and the message, each wrapped in its column."""

    def __init__(self, view: QListView, model: _Model) -> None:
        super().__init__(view)
        self._view, self._model = view, model

    def _columns(self, index: Index, top: int) -> list[tuple[QRect, str]]:
        finding, metrics = self._model.shown[index.row()], self._view.fontMetrics()
        left = _MARK + 2 * _GAP
        room = max(self._view.width() - self._view.verticalScrollBar().sizeHint().width() - left - _GAP, 100)
        first = min(room * 3 // 10, 16 * metrics.height())
        parts = (
            (left, first, finding.place),
            (left + first + _GAP, room - first - _GAP, " ".join(finding.message.split())),
        )
        return [
            (QRect(x, top + 3, width, metrics.boundingRect(0, 0, width, 0, _WRAPPED, text).height()), text)
            for x, width, text in parts
        ]

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, max(area.height() for area, _ in self._columns(index, 0)) + 7)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        shades, area = colours(), option.rect
        if option.state & (QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_MouseOver):
            painter.fillRect(area, shades.chosen)
        icons.mark(MARKS[self._model.shown[index.row()].severity]).paint(painter, _GAP, area.top() + 4, _MARK, _MARK)
        for (place, text), ink in zip(self._columns(index, area.top()), (shades.accent, shades.text), strict=True):
            painter.setPen(ink)
            painter.drawText(place, _WRAPPED, text)
        painter.setPen(shades.line)
        painter.drawLine(area.topLeft(), area.topRight())


class FindingsList(QWidget):
    folded = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._findings: list[Finding] = []
        self._counts: Counter[Outcome] = Counter()
        self._model = _Model(self)
        self.list = QListView()
        self.list.setModel(self._model)
        self.list.setItemDelegate(_WholeLines(self.list, self._model))
        self.list.setAccessibleName("Needs attention")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setResizeMode(QListView.ResizeMode.Adjust)
        self.list.setWordWrap(True)
        self.list.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setMinimumHeight(self.fontMetrics().height())
        self.list.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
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
        button.setIconSize(QSize(_MARK, _MARK))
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

    def wanted_height(self, most: int) -> int:
        """For as many whole findings as fit, and always the first."""
        height = 0
        for row in range(min(len(self.shown), 4) * self._fold.isChecked()):
            if height and height + self.list.sizeHintForRow(row) > most:
                break
            height += self.list.sizeHintForRow(row)
        return self._head.sizeHint().height() + height

    def show_findings(self, findings: list[Finding], counts: Counter[Outcome]) -> None:
        self._findings, self._counts = findings, counts
        self._fill()

    def go_to_next(self) -> None:
        if self.shown:
            index = self._model.index((self.list.currentIndex().row() + 1) % len(self.shown), 0)
            self.list.setCurrentIndex(index)
            self._go(index)

    def _title(self, mark: str, found: list[Finding]) -> str:
        """Checks are counted as everywhere else: once in each run that counts."""
        single = [part for finding in found for part in finding.parts or [finding]]
        if mark == "invalid":
            return messages.counted(sum(len(finding.rows) for finding in single), "invalid cell")
        if mark == "fail":
            return (
                messages.counted(count, "failed check")
                if (count := self._counts[Outcome.FAIL])
                else "Failed in a run that is left out"
            )
        if mark == "warning":
            count = self._counts[Outcome.WARNING] + sum(not isinstance(finding.cell.field, Check) for finding in single)
            return messages.counted(count, "warning") if count else "Remarks"
        return "Still to enter"

    def _fill(self) -> None:
        wanted: set[Severity] = set()
        for mark, severities in _GROUPS.items():
            found = [finding for finding in self._findings if finding.severity in severities]
            self.filters[mark].setText(self._title(mark, found))
            self.filters[mark].setHidden(not found)
            wanted.update(severities * self.filters[mark].isChecked())
        self._all_clear.setHidden(bool(self._findings))
        self._fold.setIcon(icons.icon("down" if self._fold.isChecked() else "up"))
        shown = tuple(finding for finding in self._findings if finding.severity in wanted)
        hidden = not shown or not self._fold.isChecked()
        if shown != self.shown or hidden != self.list.isHidden():
            self._replace(shown)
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

    def _go(self, index: QModelIndex) -> None:
        """A line that stands for several cells leads to each in turn."""
        finding = self.shown[index.row()]
        cells = [part.cell for part in finding.parts or [finding]]
        here = self._document.cell
        self._document.go_to(cells[(cells.index(here) + 1) % len(cells)] if here in cells else cells[0])
