"""A grid with its title, its note and its own commands. Workings are folded away until they are asked for."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QMenu, QToolButton, QVBoxLayout, QWidget

from core.model.fields import Check, Entry
from gui.grid.view import GridView
from gui.widgets.symbols import declared_label


class GridSection(QWidget):
    import_wanted = Signal(object)
    folded = Signal()

    def __init__(self, view: GridView, *, titled: bool) -> None:
        super().__init__()
        grid, self._view = view.cells.grid, view
        self.is_open = True
        self._head = QHBoxLayout()
        self._parts: list[QWidget] = [declared_label(grid.note, "muted"), view] if grid.note else [view]
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 10, 0, 0)
        column.setSpacing(4)
        column.addLayout(self._head)
        for part in self._parts:
            column.addWidget(part)
        column.setAlignment(view, Qt.AlignmentFlag.AlignLeft)
        if titled:
            self._head.addWidget(declared_label(grid.title, "heading"))
        if view.cells.can_grow:
            self._button("Import…").clicked.connect(lambda: self.import_wanted.emit(grid))
        if view.cells.row_inputs():
            button = self._button("Use the current row as…")
            self._menu = QMenu(button)
            self._menu.aboutToShow.connect(self._list_row_inputs)
            button.setMenu(self._menu)
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        if grid.workings and not any(isinstance(field, Entry | Check) for field in grid.fields):
            self._fold = self._button("")
            self._fold.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self._fold.clicked.connect(self._toggle)
            self.set_open(False)
        self._head.addStretch()

    def set_open(self, is_open: bool) -> None:
        if is_open != self.is_open:
            self.is_open = is_open
            self._fold.setText("Hide the workings" if is_open else "Show the workings")
            for part in self._parts:
                part.setHidden(not is_open)

    def _toggle(self) -> None:
        self.set_open(not self.is_open)
        self.folded.emit()

    def _button(self, text: str) -> QToolButton:
        button = QToolButton()
        button.setText(text)
        button.setProperty("role", "link")
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.setCursor(Qt.CursorShape.PointingHandCursor)
        self._head.addWidget(button)
        return button

    def _list_row_inputs(self) -> None:
        self._menu.clear()
        self._view.add_row_inputs(self._menu)
