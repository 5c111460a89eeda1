"""The box that a cell is typed in, with the list of its choices if it has any."""

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QTextCursor
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QPlainTextEdit, QWidget

from core import units
from core.inputs.state import Cell
from core.model.fields import Text
from gui.grid.looks import choices_of

Key = Qt.Key
_ALWAYS_LEAVE = (Key.Key_Return, Key.Key_Enter, Key.Key_Tab, Key.Key_Backtab)
_UP_AND_DOWN = {Key.Key_Up: -1, Key.Key_Down: 1}
_MOST_LISTED = 12
_LONGEST_TEXT = 1_000_000


class CellEditor(QObject):
    """One that began with a typed character ends on any arrow key, as in a spreadsheet."""

    typed = Signal(str)
    ended = Signal(bool, object)  # whether to keep the text, and the key press that ended it

    def __init__(self, viewport: QWidget, box: QRect, cell: Cell, text: str, *, replacing: bool) -> None:
        super().__init__(viewport)
        self.cell = cell
        self._replacing = replacing
        self._choices = choices_of(cell.field)
        self._list: QListWidget | None = None
        self.widget: QLineEdit | QPlainTextEdit
        if isinstance(cell.field, Text) and (cell.field.long or "\n" in text):
            self.widget = QPlainTextEdit(text, viewport)
            self.widget.document().setDocumentMargin(2)
            self.widget.moveCursor(QTextCursor.MoveOperation.End)
        else:
            self.widget = QLineEdit(viewport)
            self.widget.setMaxLength(_LONGEST_TEXT)
            self.widget.setText(text)
        self.widget.setObjectName("cellEditor")
        self.widget.setAccessibleName(cell.field.label)
        self.widget.setFont(viewport.font())
        self.widget.setGeometry(box)
        self.widget.show()
        self.widget.setFocus()
        self.widget.installEventFilter(self)
        self.widget.textChanged.connect(self._follow_typing)
        if self._choices:
            self._list = QListWidget(viewport.window())
            self._list.setObjectName("choices")
            self._list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            self._list.itemClicked.connect(self._take)
            self._offer(text if replacing else "", text)
            if not replacing:
                self.widget.selectAll()

    @property
    def text(self) -> str:
        if self._list is not None and self._list.currentRow() >= 0:
            return self._list.currentItem().text()
        return self._typed_text()

    def close(self) -> None:
        self.widget.removeEventFilter(self)
        for widget in filter(None, (self.widget, self._list)):
            widget.hide()
            widget.deleteLater()
        self.deleteLater()

    def _typed_text(self) -> str:
        return self.widget.text() if isinstance(self.widget, QLineEdit) else self.widget.toPlainText()

    def _follow_typing(self) -> None:
        if self._list is not None:
            self._offer(self._typed_text(), "")
        self.typed.emit(self.text)

    def _offer(self, typed: str, present: str) -> None:
        assert self._list is not None
        wanted = units.folded(typed)
        fitting = [choice for choice in self._choices if wanted in units.folded(choice)]
        if wanted:
            fitting.sort(key=lambda c: (units.folded(c) != wanted, not units.folded(c).startswith(wanted)))
        self._list.clear()
        self._list.addItems(fitting)
        self._list.setCurrentRow(0 if wanted else fitting.index(present) if present in fitting else -1)
        window = self.widget.window()
        width = max(self.widget.width(), self._list.sizeHintForColumn(0) + 24)
        height = self._list.sizeHintForRow(0) * min(len(fitting), _MOST_LISTED) + 2
        corner = self.widget.mapTo(window, QPoint(0, self.widget.height()))
        if corner.y() + height > window.height():
            corner.setY(corner.y() - self.widget.height() - height)
        self._list.setGeometry(max(0, min(corner.x(), window.width() - width)), corner.y(), width, height)
        self._list.setVisible(bool(fitting))
        self._list.raise_()

    def _take(self, item: QListWidgetItem) -> None:
        self.ended.emit(True, None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent) and event.lostFocus():
            if event.reason() not in (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason):
                self.ended.emit(True, None)
            return False
        if isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Undo):
            # As in a spreadsheet, it takes back the whole entry and not its last keys.
            if event.type() == QEvent.Type.KeyPress:
                self.ended.emit(False, None)
            event.accept()
            return True
        return isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self._press(event)

    def _press(self, event: QKeyEvent) -> bool:
        key, one_line = Key(event.key()), isinstance(self.widget, QLineEdit)
        if key == Key.Key_Escape:
            self.ended.emit(False, None)
        elif key in _ALWAYS_LEAVE[:2] and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            if isinstance(self.widget, QPlainTextEdit):
                self.widget.insertPlainText("\n")
        elif key in _UP_AND_DOWN and self._list is not None and self._list.count():
            self._list.setCurrentRow(max(0, min(self._list.currentRow() + _UP_AND_DOWN[key], self._list.count() - 1)))
        elif key == Key.Key_F2:
            self._replacing = not self._replacing
        elif key in _ALWAYS_LEAVE or (
            one_line and (key in _UP_AND_DOWN or (self._replacing and key in (Key.Key_Left, Key.Key_Right)))
        ):
            self.ended.emit(True, event)
        else:
            return False
        return True
