"""What keys and clicks do in a grid."""

from functools import partial

from PySide6.QtCore import QEvent, QItemSelectionModel, QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QMenu

from core import units
from core.inputs.state import Cell
from core.model.fields import YesNo
from core.model.rows import ONE_ROW
from core.views.bench.blocks import Block, Showing
from core.views.display import row_label, text_to_edit
from gui.document import Document
from gui.grid import moves
from gui.grid.editing import commands, entry_units
from gui.grid.editor import CellEditor
from gui.grid.headings import has_unit_choice, unit_width
from gui.grid.looks import choices_of, problem_of
from gui.grid.model import Index, Spot
from gui.grid.painting import MARK, PADDING, CellPainter
from gui.grid.table import GridTable
from gui.widgets.messages import menu_text

Key, Modifier = Qt.Key, Qt.KeyboardModifier
_ARROWS = {Key.Key_Up: (-1, 0), Key.Key_Down: (1, 0), Key.Key_Left: (0, -1), Key.Key_Right: (0, 1)}
_MOVING_ON = (Key.Key_Tab, Key.Key_Backtab, Key.Key_Return, Key.Key_Enter)


class GridView(GridTable):
    moved = Signal()
    left = Signal(int, bool, bool)  # upwards or downwards; in search of an input; and of one of the same run

    def __init__(self, document: Document, block: Block, run: str | None, showing: Showing, pens: CellPainter) -> None:
        self.editor: CellEditor | None = None
        self._tabbed_from: int | None = None
        super().__init__(document, block, run, showing, pens)
        self._first_text: str | None = None
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.line_heading.unit_clicked.connect(self._offer_units)
        document.typing_must_end.connect(self.finish_typing)

    @property
    def cell(self) -> Cell | None:
        return self.cells.cell_at(self.spot)

    def begin_typing(self, typed: str | None = None) -> None:
        """With the character that was typed, or else with what the cell holds."""
        cell = self.cell
        if cell is None or not self.cells.line_at(self.spot).takes_entry:
            self.document.notify(commands.NOT_AN_INPUT if cell else commands.NOT_USED)
            return
        self.scrollTo(self.currentIndex())
        self.moved.emit()
        box = self.box_of(self.spot)
        text = text_to_edit(self.cells.calculation, cell) if typed is None else typed
        self._first_text = text if typed is None else None
        self.editor = CellEditor(self.viewport(), box, cell, text, replacing=typed is not None)
        self.editor.ended.connect(self._end_typing)
        self.editor.typed.connect(self._keep_draft)
        if typed:
            self._keep_draft(self.editor.text)

    def finish_typing(self) -> None:
        self._end_typing(True, None)

    def _keep_draft(self, text: str) -> None:
        self.document.set_draft((self.editor.cell, text) if self.editor else None)

    def _end_typing(self, keep: bool, key: QKeyEvent | None) -> None:
        editor, self.editor = self.editor, None
        if editor is None:
            return
        text = editor.text
        if self.window().focusWidget() is editor.widget:  # also while another window is active
            self.setFocus()
        editor.close()
        self.document.set_draft(None)
        if key is not None and key.key() in _MOVING_ON[2:] and key.modifiers() & Modifier.ControlModifier:
            commands.fill_with(self, text, "Fill")
            return
        if keep and text != self._first_text:
            self.document.notify("")  # what was said of the last entry is no longer news
            if not entry_units.enter(self, editor.cell, text):
                return
            if problem := problem_of(self.cells.calculation, editor.cell):
                self.document.notify(f"{editor.cell.field.label}: {problem}")
        if key is not None and not self.is_empty:
            self.keyPressEvent(key)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _MOVING_ON[:2]:
            self.keyPressEvent(event)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, held, text = event.key(), event.modifiers(), event.text()
        control, alt = bool(held & Modifier.ControlModifier), bool(held & Modifier.AltModifier)
        if self.editor is not None or self.is_empty:
            return
        if key in _MOVING_ON:
            self._move_on(-1 if key == Key.Key_Backtab or held & Modifier.ShiftModifier else 1, key in _MOVING_ON[:2])
        elif key == Key.Key_F2 or (key == Key.Key_Down and alt):
            self.begin_typing()
        elif key == Key.Key_Backspace:
            self.begin_typing("")
        elif key == Key.Key_Space:
            self._press_space(held)
        elif key in _ARROWS:
            self._press_arrow(event, *_ARROWS[Key(key)])
        elif text and text.isprintable() and control == alt:  # AltGr, which types µ or @, counts as both
            self.begin_typing(text)
        else:
            super().keyPressEvent(event)

    def _press_space(self, held: Qt.KeyboardModifier) -> None:
        spot, cells = self.spot, self.cells
        if held & Modifier.ControlModifier:
            self.select(Spot(0, spot.column), Spot(cells.rowCount() - 1, spot.column))
        elif held & Modifier.ShiftModifier:
            self.select(Spot(spot.row, 0), Spot(spot.row, cells.columnCount() - 1))
        elif (cell := self.cell) and isinstance(cell.field, YesNo):
            commands.fill_with(self, "no" if cells.calculation.value(cell) else "yes", f"Edit {cell.field.label}")
        else:
            self.begin_typing()

    def _press_arrow(self, event: QKeyEvent, down: int, right: int) -> None:
        start, extending = self.spot, bool(event.modifiers() & Modifier.ShiftModifier)
        if event.modifiers() & Modifier.ControlModifier:
            rows, columns = self._selected()
            anchor = Spot(rows[0] + rows[-1] - start.row, columns[0] + columns[-1] - start.column)
            edge = moves.edge_of_data(self.cells, start, down, right)
            self.stand_on(anchor if extending else edge)
            if extending:
                self.selectionModel().setCurrentIndex(
                    self.cells.index(*edge), QItemSelectionModel.SelectionFlag.NoUpdate
                )
                self.select(anchor, edge)
        elif not extending and not 0 <= start.row + down < self.cells.rowCount():
            self.left.emit(down, False, False)
        else:
            super().keyPressEvent(event)
        event.accept()

    def _move_on(self, step: int, sideways: bool) -> None:
        start, began = self.spot, self._tabbed_from
        if sideways:
            target = moves.next_entry(self.cells, start, step)
        elif self.cells.wants_entry(start):
            target = moves.after_enter(self.cells, start, step, began)
        else:
            target = Spot(start.row + step, start.column) if 0 <= start.row + step < self.cells.rowCount() else None
        if target is not None:
            self.stand_on(target)
            if sideways and target.row == start.row:
                self._tabbed_from = min(target.column, start.column if began is None else began)
            return
        self._tabbed_from = None  # the grid may be entered again at this very cell
        self.left.emit(step, sideways or self.cells.wants_entry(start), not sideways and began is None)
        beside = Spot(start.row + step * (not sideways), start.column + step * sideways)
        if self.is_current and self.spot == start and self.cells.hasIndex(*beside):
            self.stand_on(beside)

    def currentChanged(self, current: Index, previous: Index) -> None:
        self._tabbed_from = None
        super().currentChanged(current, previous)
        if current.isValid() and self.is_current:
            self.moved.emit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if not self.currentIndex().isValid() and not self.is_empty:
            self.stand_on(Spot(0, 0))
        # Qt's own handler would only repaint every cell.
        if not self.is_current and not self.is_empty and event.reason() != Qt.FocusReason.MouseFocusReason:
            self.moved.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.finish_typing()
        point = event.position().toPoint()
        index = self.indexAt(point)
        rows, columns = self._selected()
        inside = self.is_current and index.row() in rows and index.column() in columns
        if not index.isValid() or (inside and event.button() == Qt.MouseButton.RightButton):
            return
        super().mousePressEvent(event)
        self.moved.emit()
        line, box = self.cells.line_at(self.spot), self.box_of(self.spot)
        if event.button() != Qt.MouseButton.LeftButton or not line.takes_entry:
            return
        beyond = point.x() - box.right()
        if choices_of(line.field) and -MARK - PADDING <= beyond <= 0:
            self.begin_typing()
        elif self.cells.single and has_unit_choice(line) and 0 < beyond <= unit_width(self.pens, line) + 2 * PADDING:
            self._offer_units(self.spot.row, event.globalPosition().toPoint())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Modifier.ControlModifier:
            event.ignore()  # the page zooms
        else:
            super().wheelEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.editor is None:
            super().mouseMoveEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.editor is None and self.indexAt(event.position().toPoint()).isValid():
            self.begin_typing()

    def add_units(self, menu: QMenu, line: int) -> None:
        column = self.cells.lines[line]
        for unit in units.alternatives(column.field.unit) if has_unit_choice(column) else ():
            action = menu.addAction(unit, partial(self._set_unit, line, unit))
            action.setCheckable(True)
            action.setChecked(unit == column.unit)

    def add_row_inputs(self, menu: QMenu) -> None:
        """An item for each input that can take the number of the current row."""
        calculation = self.cells.calculation
        number = self.cells.line_and_record(self.spot)[1] + 1
        for cell in self.cells.row_inputs():
            of = "" if cell.field.rows is ONE_ROW else f" ({row_label(calculation, cell.field.rows, cell.row)})"
            title = f"Use row {number:,} as: {cell.field.label}{of}"
            action = menu.addAction(menu_text(title), partial(self._pick_row, cell, number))
            action.setEnabled(number <= calculation.row_count(self.cells.block.rows, self.cells.run))

    def _pick_row(self, cell: Cell, number: int) -> None:
        if self.document.enter(cell, number):
            self.document.notify(f"{cell.field.label}: {number:,}")

    def _offer_units(self, line: int, where: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.add_units(menu, line)
        menu.popup(where)

    def _set_unit(self, line: int, unit: str) -> None:
        self.finish_typing()
        entry_units.choose(self, self.cells.lines[line], unit)
