"""What the pages of the record are built from."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, SignalInstance
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QVBoxLayout, QWidget

from gui.grid.editing.clipboard import block_text
from gui.widgets import messages

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_NO_PARENT = QModelIndex()


class Follower(QWidget):
    """It catches up with the job only while it can be seen, so that it costs an edit nothing."""

    def __init__(self, *signals: SignalInstance) -> None:
        super().__init__()
        self._stale = True
        for signal in signals:
            signal.connect(self._follow)

    def refresh(self) -> None:
        raise NotImplementedError

    def page_layout(self, title: str, note: str) -> QVBoxLayout:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(18, 14, 18, 12)
        layout.addWidget(messages.label(title, "title"))
        layout.addWidget(messages.label(note, "muted", wrap=True))
        return layout

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._stale:
            self._stale = False
            self.refresh()

    def _follow(self) -> None:
        self._stale = not self.isVisible()
        if not self._stale:
            self.refresh()


class Lines(QAbstractTableModel):
    """Rows of text. The columns in `right` hold numbers."""

    def __init__(self, headings: Sequence[str], right: Sequence[int] = ()) -> None:
        super().__init__()
        self.headings, self.right = headings, right
        self.lines: Sequence[Sequence[str]] = []

    def show(self, lines: Sequence[Sequence[str]]) -> None:
        """With as many rows as before, the cursor stays where it is."""
        if lines and len(lines) == len(self.lines):
            self.lines = lines
            self.dataChanged.emit(self.index(0, 0), self.index(len(lines) - 1, len(self.headings) - 1))
        else:
            self.beginResetModel()
            self.lines = lines
            self.endResetModel()

    def text(self, row: int, column: int) -> str:
        return self.lines[row][column]

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return len(self.headings)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return self._alignment(index.column())
        text = self.text(index.row(), index.column())
        if role == Role.ToolTipRole:
            return messages.tip(text)
        return text if role in (Role.DisplayRole, Role.EditRole) else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Role.TextAlignmentRole:
            return self._alignment(section)
        return self.headings[section] if role == Role.DisplayRole else None

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if column in self.right else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter


class LinesView(QTableView):
    """The column `wide` takes the room that the others leave, each at most `widest` letters. Copy gives whole lines."""

    def __init__(self, lines: Lines, wide: int = 0, widest: int = 36) -> None:
        super().__init__()
        self.lines, self._wide, self._widest = lines, wide, widest
        self.setModel(lines)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.setStyleSheet("QHeaderView::section { padding: 2px 5px } QTableView::item { padding: 0 3px }")
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(wide, QHeaderView.ResizeMode.Stretch)

    def fill(self, lines: Sequence[Sequence[str]]) -> None:
        self.lines.show(lines)
        width = self.fontMetrics().horizontalAdvance
        for column, heading in enumerate(self.lines.headings):
            if column != self._wide:
                cells = (self.lines.text(row, column) for row in range(min(len(lines), 100)))
                texts = {heading, *(part[: self._widest] for cell in cells for part in cell.splitlines())}
                self.setColumnWidth(column, max(map(width, texts)) + 20)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            rows = sorted({index.row() for index in self.selectedIndexes()})
            QGuiApplication.clipboard().setText(block_text([self.lines.lines[row] for row in rows]))
        else:
            super().keyPressEvent(event)
