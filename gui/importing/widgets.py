"""The small parts that the import dialog's pages share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QTableView,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from gui.appearance.theme import colours
from gui.widgets import messages

_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_WIDEST = 260


class Picker(QComboBox):
    """A list of {value: label}. It speaks only when the analyst picks, and the wheel scrolls the page past it."""

    picked = Signal(object)

    def __init__(self, name: str, choices: Mapping[Any, str] | None = None, width: int = 8) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(width)
        self.setMaxVisibleItems(20)
        self.setPlaceholderText("Choose…")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._choices: dict[Any, str] = {}
        self.offer(choices or {}, next(iter(choices or {}), None))
        self.activated.connect(lambda: self.picked.emit(self.value))

    @property
    def value(self) -> Any:
        return list(self._choices)[self.currentIndex()] if self.currentIndex() >= 0 else None

    def offer(self, choices: Mapping[Any, str], value: Any) -> None:
        if list(choices.items()) != list(self._choices.items()):
            self._choices = dict(choices)
            self.clear()
            self.addItems(list(choices.values()))
        self.show_value(value)

    def show_value(self, value: Any) -> None:
        self.setCurrentIndex(list(self._choices).index(value) if value in self._choices else -1)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(600, self.view().sizeHintForColumn(0) + 30))
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Typed(QLineEdit):
    """A line that speaks when the analyst has finished changing it."""

    entered = Signal(str)

    def __init__(self, name: str, placeholder: str = "", width: int = 0) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setPlaceholderText(placeholder)
        if width:
            self.setFixedWidth(width)
        self.editingFinished.connect(self._finish)

    def _finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.entered.emit(self.text().strip())


def button(text: str, pressed: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.clicked.connect(lambda: pressed())
    return made


def labelled(text: str, *widgets: QWidget) -> QWidget:
    box = QWidget()
    box.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
    row = QHBoxLayout(box)
    row.setContentsMargins(0, 0, 6, 0)
    row.addWidget(messages.label(text))
    for widget in widgets:
        row.addWidget(widget)
    return box


def line_of(*widgets: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    row.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        row.addWidget(widget)
    row.addStretch()
    return row


def choice_table(name: str, *headings: str) -> QTableWidget:
    """A table whose cells hold pickers."""
    table = QTableWidget(0, len(headings))
    table.setAccessibleName(name)
    table.setHorizontalHeaderLabels(headings)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 11)
    table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
    table.horizontalHeader().setHighlightSections(False)
    table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
    table.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
    table.setTabKeyNavigation(False)
    table.setWordWrap(False)
    table.setShowGrid(False)
    return table


def text_item(text: str, *, muted: bool = False, tip: str = "") -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    item.setToolTip(messages.tip(tip or text))
    if muted:
        item.setForeground(colours().muted)
    return item


class _Cells(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.headings: Sequence[str] = ()
        self.count = 0
        self.row_name: Callable[[int], object] = str
        self.cell: Callable[[int, int], tuple[str, str]] = lambda row, column: ("", "")

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.count

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        return self.headings[section] if orientation == Qt.Orientation.Horizontal else str(self.row_name(section))

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        text, look = self.cell(index.row(), index.column())
        if role == Qt.ItemDataRole.DisplayRole:
            return text
        if role == Qt.ItemDataRole.ToolTipRole and len(text) > 20:
            return messages.tip(text)
        if role == Qt.ItemDataRole.ForegroundRole:
            return {"gap": colours().warn, "muted": colours().muted}.get(look)
        if role == Qt.ItemDataRole.BackgroundRole and look == "gap":
            return colours().warn_fill
        if role == Qt.ItemDataRole.TextAlignmentRole and look in ("number", "gap"):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None


class Preview(QTableView):
    """Read-only, and of any length: a cell is fetched when it is drawn."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._cells = _Cells()
        self._cells.setParent(self)
        self.setModel(self._cells)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setHighlightSections(False)

    def fill(
        self,
        headings: Sequence[str],
        count: int,
        row_name: Callable[[int], object],
        cell: Callable[[int, int], tuple[str, str]],
    ) -> None:
        """`cell` gives the text and its look: "", "number", "gap" or "muted"."""
        cells, width = self._cells, self.fontMetrics().horizontalAdvance
        cells.beginResetModel()
        cells.headings, cells.count, cells.row_name, cells.cell = headings, count, row_name, cell
        cells.endResetModel()
        for column, heading in enumerate(headings):
            texts = [*heading.split("\n"), *(cell(row, column)[0] for row in range(min(count, 40)))]
            self.setColumnWidth(column, min(_WIDEST, max(map(width, texts), default=0) + 20))
