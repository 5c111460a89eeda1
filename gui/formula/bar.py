"""The line above the sheet: which cell this is, and its formula or its entry."""

from PySide6.QtCore import QEvent, QObject, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLineEdit, QToolButton, QWidget

from core.formulas.written import Token, explain, plain, rule_in_symbols
from core.inputs.state import Cell
from core.model.fields import Check, Entry, Formula
from core.views.display import cell_text, rows_text, text_to_edit, unit_text
from gui.document import Document
from gui.widgets.symbols import draw_tokens


class _Line(QWidget):
    tokens: tuple[Token, ...] = ()

    def show_tokens(self, tokens: list[Token]) -> None:
        self.tokens = tuple(tokens)
        self.setAccessibleName(plain(tokens))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            draw_tokens(painter, self.rect().adjusted(4, 0, -4, 0), self.tokens)


class FormulaBar(QFrame):
    finished = Signal()

    def __init__(self, document: Document, back: QAction, forward: QAction) -> None:
        super().__init__()
        self._document = document
        self._cell: Cell | None = None
        self.name, self.formula, self.entry = _Line(), _Line(), QLineEdit()
        self.setObjectName("formulaBar")
        self.setFixedHeight(self.fontMetrics().height() + 16)
        bold = self.font()
        bold.setBold(True)
        self.name.setFont(bold)
        self.name.setFixedWidth(15 * self.fontMetrics().height())
        self.entry.setAccessibleName("Entry of the current cell")
        self.entry.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.entry.setMaxLength(1_000_000)
        self.entry.installEventFilter(self)
        self.entry.textEdited.connect(self._keep_draft)
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 2, 6, 3)
        row.setSpacing(2)
        for action in (back, forward):
            button = QToolButton()
            button.setDefaultAction(action)
            button.setIconSize(QSize(14, 14))
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            row.addWidget(button)
        rule = QFrame()
        rule.setFixedWidth(1)
        rule.setStyleSheet("background: palette(mid)")
        for widget in (self.name, rule):
            row.addWidget(widget)
        row.addSpacing(6)
        row.addWidget(self.formula, 1)
        row.addWidget(self.entry, 1)
        self._timer = QTimer(self, singleShot=True, interval=20)
        self._timer.timeout.connect(self.show_formula)
        document.changed.connect(self.refresh)
        document.cell_changed.connect(self.refresh)
        document.typing_must_end.connect(self._enter)
        self.refresh()

    def refresh(self) -> None:
        cell, calculation = self._document.cell, self._document.job.calculation
        self._cell = cell = cell if cell and self._document.holds(cell) else None
        typed_in = cell is not None and isinstance(cell.field, Entry) and not cell.field.locked
        self.entry.setHidden(not typed_in)
        self.formula.setHidden(typed_in)
        if cell is None:
            self.name.show_tokens([])
            self.formula.show_tokens([])
            return
        field, row = cell.field, rows_text(calculation, cell.field, [cell.row])
        name = (
            [Token(field.symbol, symbol=True)] if field.symbol else [Token(word + " ") for word in field.label.split()]
        )
        run = calculation.state.run_name(cell.run) if cell.run and len(calculation.state.runs) > 1 else ""
        self.name.show_tokens([*(Token(f"{part} · ") for part in (run, row) if part), *name])
        if typed_in:
            self.entry.setText(text_to_edit(calculation, cell))
            self.entry.setCursorPosition(0)
        else:
            self.formula.show_tokens([])
            self._timer.start()

    def show_formula(self) -> None:
        """After a moment, so that an edit is painted first."""
        cell, calculation = self._cell, self._document.job.calculation
        if cell and self._document.holds(cell) and cell.row < calculation.row_count(cell.field.rows, cell.run):
            field = cell.field
            # One line has room for the equation that gave the value; the panel has the whole rule.
            is_number = isinstance(field, Formula) and isinstance(calculation.value(cell), float)
            taken = explain(calculation, cell) if is_number else None
            rule = taken.symbols if taken else rule_in_symbols(calculation, cell)
            rule = rule or [Token(f"{cell_text(calculation, cell)} {unit_text(calculation, field, cell.run)}")]
            self.formula.show_tokens(rule if isinstance(field, Check) else [Token("= "), *rule])

    def _keep_draft(self, text: str) -> None:
        self._document.set_draft((self._cell, text) if self._cell else None)

    def _enter(self) -> None:
        if self._cell and self.entry.isModified():
            self.entry.setModified(False)
            self._document.set_draft(None)
            self._document.enter(self._cell, self.entry.text())
            self.refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut and self.window().isActiveWindow():
            self._enter()
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() == Qt.Key.Key_Escape:
                self._document.set_draft(None)
                self.refresh()
            if event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab):
                self._enter()
                self.finished.emit()
                return True
        return False
