"""A grid on the screen: its size and its picture. `GridView` adds what the keys and the mouse do."""

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QModelIndex, QRect, Qt, QTimer
from PySide6.QtGui import QColor, QFocusEvent, QHelpEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QFrame, QHeaderView, QTableView, QToolTip, QWidget

from core.model.operators import Kind
from core.model.rows import OpenRows
from core.views.bench.blocks import Block, Showing
from gui.document import Document
from gui.grid.headings import LineHeading, RecordHeading, draw_unit
from gui.grid.looks import Style, choices_of, hint_for
from gui.grid.model import Area, GridModel, Index, Spot
from gui.grid.painting import LEFT, PADDING, WRAPPED, CellPainter
from gui.grid.sizing import measure, remark_height, remark_start, remark_text, value_width
from gui.widgets.messages import tip

# A shorter grid stands whole on its page: one scroll bar is easier than two.
_MOST_ROWS_UNSCROLLED = 60


class _Corner(QWidget):
    def __init__(self, table: "GridTable", title: str) -> None:
        super().__init__(table)
        self._pens, self._title = table.pens, title
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            shades, area = self._pens.shades, self.rect()
            painter.fillRect(area, shades.heading)
            painter.setPen(shades.border)
            painter.drawLine(area.bottomLeft(), area.bottomRight())
            painter.setPen(shades.muted)
            foot = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom
            painter.drawText(area.adjusted(PADDING, 0, 0, -5), foot, self._title)


class GridTable(QTableView):
    def __init__(self, document: Document, block: Block, run: str | None, showing: Showing, pens: CellPainter) -> None:
        super().__init__()
        self.document = document
        self.pens = pens
        self.cells = cells = GridModel(self, document, block, run, showing)
        self.is_current = False
        self._placing = False
        self._ringed = Spot(0, 0)
        self._room = (0, 0)
        self._hidden_top = 0
        self._heights: dict[int, int] = {}
        self._corner = _Corner(self, "" if block.across or isinstance(block.rows, OpenRows) else block.rows.title)
        sides = [Qt.Orientation.Horizontal, Qt.Orientation.Vertical]
        self.line_heading = LineHeading(self, sides[block.across], cells, pens)
        self.record_heading = RecordHeading(self, sides[not block.across], cells, pens)
        self._top, self._side = (self.line_heading, self.record_heading)[:: -1 if block.across else 1]
        self.setHorizontalHeader(self._top)
        self.setVerticalHeader(self._side)
        self._side.setDefaultSectionSize(pens.row_height)
        self.setModel(cells)
        self.setFont(pens.font)
        self.setAccessibleName(block.title)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setCornerButtonEnabled(True)
        for button in self.findChildren(QAbstractButton):
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._top.sectionResized.connect(self._fit_frame)
        self._top.sectionHandleDoubleClicked.disconnect()
        self.record_heading.find_flags()

    @property
    def is_empty(self) -> bool:
        return not self.cells.lines or not self.cells.records

    @property
    def spot(self) -> Spot:
        index = self.currentIndex()
        return Spot(max(index.row(), 0), max(index.column(), 0))

    @property
    def area(self) -> Area:
        """What is selected."""
        rows, columns = self._selected()
        return Area(rows, columns) if self.cells.across else Area(columns, rows)

    def _selected(self) -> tuple[range, range]:
        # Asking for the selected indexes would visit every cell of a long log.
        parts = self.selectionModel().selection().toList()
        if not parts:
            row, column = self.spot
            return range(row, row + 1), range(column, column + 1)
        rows = range(min(part.top() for part in parts), max(part.bottom() for part in parts) + 1)
        return rows, range(min(part.left() for part in parts), max(part.right() for part in parts) + 1)

    def stand_on(self, spot: Spot) -> None:
        self._placing = True
        self.setCurrentIndex(self.cells.index(*spot))
        self._placing = False
        self.scrollTo(self.currentIndex())

    def selectionCommand(self, index: Index, event: QEvent | None = None) -> QItemSelectionModel.SelectionFlag:
        # Qt would extend the selection if Shift happened to be down, as it is for Shift+Tab.
        if self._placing:
            return QItemSelectionModel.SelectionFlag.ClearAndSelect
        return super().selectionCommand(index, event)

    def select(self, first: Spot, last: Spot) -> None:
        selection = QItemSelection(self.cells.index(*first), self.cells.index(*last))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def set_current(self, current: bool) -> None:
        self.is_current = current
        self._show_selection()

    def refresh(self) -> None:
        old = self.spot
        cell = None if self.is_empty or not self.currentIndex().isValid() else self.cells.cell_at(old)
        lines = self.cells.lines
        reached = self.cells.refresh()
        reshaped = reached is None
        if reshaped and cell and not self.is_empty and not self.currentIndex().isValid():
            near = Spot(min(old.row, self.cells.rowCount() - 1), min(old.column, self.cells.columnCount() - 1))
            self.stand_on(self.cells.spot_of(cell) or near)
        if reshaped or (
            self.is_current and not self.is_empty and self.cells.line_at(self.spot).field.kind is Kind.TEXT
        ):
            self._measure(keep_widths=lines == self.cells.lines)
        self.record_heading.find_flags()
        if reached is None:
            self.viewport().update()
        for (line,), records in reached or ():
            first, last = self.cells.spot(line, records.start), self.cells.spot(line, records.stop - 1)
            self.viewport().update(self._room_of(first).united(self._room_of(last)))

    def fit(self, width: int, height: int) -> None:
        """Take at most this much of the page; what is left over scrolls under the headings."""
        if (width, height) != self._room:
            remeasure = not self._room[0] or (width != self._room[0] and self.cells.across)
            self._room = (width, height)
            if remeasure:
                self._measure(keep_widths=False)
            else:
                self._fit_frame()

    def _measure(self, keep_widths: bool) -> None:
        if self.is_empty or not self._room[0]:
            return
        sizes = measure(self.cells, self.pens, self._room[0])
        self.line_heading.symbol_room, self.line_heading.unit_room = sizes.symbol_room, sizes.unit_room
        self._top.thickness, self._side.thickness = sizes.top, sizes.side
        for column, width in enumerate(sizes.widths):
            kept = self.columnWidth(column) if keep_widths and not self.cells.across else 0
            self._top.resizeSection(column, max(width, kept))
        for row, height in (dict.fromkeys(self._heights, self.pens.row_height) | sizes.heights).items():
            self._side.resizeSection(row, height)
        self._heights = sizes.heights
        self._fit_frame()
        self.updateGeometries()

    def _fit_frame(self) -> None:
        most_width, most_height = self._room
        width, height = self._side.thickness + self._top.length(), self._top.thickness + self._side.length()
        if self.cells.rowCount() <= _MOST_ROWS_UNSCROLLED:
            most_height = 2 * height
        bar = self.verticalScrollBar().sizeHint().width()
        too_high = height + bar * (width > most_width) > most_height
        too_wide = width + bar * too_high > most_width
        on, off = Qt.ScrollBarPolicy.ScrollBarAlwaysOn, Qt.ScrollBarPolicy.ScrollBarAlwaysOff
        self.setVerticalScrollBarPolicy(on if too_high else off)
        self.setHorizontalScrollBarPolicy(on if too_wide else off)
        self.setFixedSize(min(width + bar * too_high, most_width), min(height + bar * too_wide, most_height))

    def keep_heading_in_view(self, hidden_top: int) -> None:
        """The page has scrolled this much of the grid out of sight; its heading stays behind."""
        self._hidden_top = max(0, min(hidden_top, self.viewport().height() - self.pens.row_height))
        self._top.move(self._top.x(), self._hidden_top)
        self._corner.setGeometry(0, self._hidden_top, self._side.thickness, self._top.thickness)
        self._top.raise_()
        self._corner.raise_()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        if self.model() is not None:
            self.keep_heading_in_view(self._hidden_top)

    def _room_of(self, spot: Spot) -> QRect:
        return QRect(
            self.columnViewportPosition(spot.column),
            self.rowViewportPosition(spot.row),
            self.columnWidth(spot.column),
            self.rowHeight(spot.row),
        )

    def box_of(self, spot: Spot) -> QRect:
        """Where a cell's value stands in the viewport."""
        box = self._room_of(spot)
        if self.cells.single:
            box.setWidth(value_width(self.cells, self.pens, spot.row, box.width()))
        return box

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        self._show_selection()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, QModelIndex())
        self._show_selection()

    def _show_selection(self) -> None:
        rows, columns = self._selected() if self.is_current else (range(0), range(0))
        for down, along in ((self._side.chosen, self._top.chosen), (rows, columns)):
            if len(down) * len(along) > 1:
                self.viewport().update()
        # The ring is drawn around the current cell, which Qt may not have selected yet.
        for spot in (self._ringed, self.spot):
            self.viewport().update(self._room_of(spot))
        self._ringed = self.spot
        self._side.choose(rows)
        self._top.choose(columns)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        """Qt would repaint every cell as the editor opens, though none looks otherwise without the focus."""

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            index, hint = self.indexAt(event.pos()), ""
            if index.isValid() and (cell := self.cells.cell_at(Spot(index.row(), index.column()))):
                hint = hint_for(self.cells.calculation, cell)
            QToolTip.showText(event.globalPos(), tip(hint), self)
            return True
        return super().viewportEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        """All cells in one pass, which takes a fraction of the time of a delegate's call for each."""
        dirty, region, cells, pens = event.rect(), event.region(), self.cells, self.pens
        rows = _sections(self._side, dirty.top(), dirty.bottom())
        columns = _sections(self._top, dirty.left(), dirty.right())
        if not rows or not columns:
            return
        right, bottom = sum(columns[-1][1:]) - 1, sum(rows[-1][1:]) - 1
        choosers = [line.takes_entry and bool(choices_of(line.field)) for line in cells.lines]
        with QPainter(self.viewport()) as painter:
            painter.setPen(pens.shades.line)
            for _, y, height in rows:
                painter.drawLine(dirty.left(), y + height - 1, right, y + height - 1)
            for _, x, width in () if cells.single else columns:
                painter.drawLine(x + width - 1, dirty.top(), x + width - 1, bottom)
            for row, y, height in rows:
                for column, x, width in columns:
                    if not region.intersects(box := QRect(x, y, width, height)):
                        continue
                    look = cells.look(row, column)
                    if cells.single:
                        box = self._draw_beside(painter, row, box)
                    chooser = choosers[row if cells.across else column] and look.style is not Style.EMPTY
                    if not pens.draw(painter, box, look, chooser=chooser):
                        self._widen(column, pens.width_of(look))
            if self.is_current:
                self._draw_selection(painter)

    def _widen(self, column: int, width: int) -> None:
        if not self.cells.single:
            QTimer.singleShot(0, self, lambda: self.setColumnWidth(column, max(width, self.columnWidth(column))))

    def _draw_beside(self, painter: QPainter, row: int, whole: QRect) -> QRect:
        """A single value's unit and remark. Returns the room that is left for the value."""
        spot, pens = Spot(row, 0), self.pens
        box, line = self.box_of(spot), self.cells.lines[row]
        rest = whole.adjusted(box.width() + PADDING, 0, -2, -1)
        if rest.width() > pens.em:
            draw_unit(painter, pens, rest, line)
        if height := remark_height(self.cells, pens, row, whole.width()):
            rest.setLeft(whole.left() + remark_start(self.cells, pens, row, whole.width()))
            invalid = self.cells.look(row, 0).style is Style.INVALID
            painter.setPen(pens.shades.bad if invalid else pens.shades.muted)
            painter.drawText(rest, LEFT | WRAPPED, remark_text(self.cells, row))
            if height > whole.height():  # an edit elsewhere has made the remark longer
                QTimer.singleShot(0, self, lambda: self._measure(keep_widths=True))
        return box

    def _draw_selection(self, painter: QPainter) -> None:
        rows, columns = self._selected()
        accent = self.pens.shades.accent
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if len(rows) > 1 or len(columns) > 1:
            whole = self.box_of(Spot(rows[0], columns[0])).united(self.box_of(Spot(rows[-1], columns[-1])))
            whole = whole.intersected(self.viewport().rect().adjusted(-2, -2, 2, 2))
            painter.fillRect(whole, QColor(accent.red(), accent.green(), accent.blue(), 36))
            painter.setPen(accent)
            painter.drawRect(whole.adjusted(0, 0, -1, -1))
        painter.setPen(QPen(accent, 2, j=Qt.PenJoinStyle.MiterJoin))
        painter.drawRect(self.box_of(self.spot).adjusted(1, 1, -1, -1))


def _sections(heading: QHeaderView, start: int, end: int) -> list[tuple[int, int, int]]:
    """The number, position and size of each section between two pixels."""
    first, last = heading.logicalIndexAt(max(start, 0)), heading.logicalIndexAt(end)
    numbers = range(first, heading.count() if last < 0 else last + 1) if first >= 0 else ()
    return [(number, heading.sectionViewportPosition(number), heading.sectionSize(number)) for number in numbers]
