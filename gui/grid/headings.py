"""A grid's headings: each field's name, symbol and unit, and each row's name."""

from PySide6.QtCore import QEvent, QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QToolTip, QWidget

from core import units
from core.formulas.written import Token
from core.views.bench.blocks import Line
from core.views.display import place
from gui.grid.model import GridModel
from gui.grid.painting import LEFT, MARK, PADDING, RIGHT, WRAPPED, CellPainter
from gui.widgets.messages import tip
from gui.widgets.symbols import draw_declared, draw_tokens, tokens_width

_CENTRED = Qt.AlignmentFlag.AlignCenter.value
_ON_THE_FOOT = (Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom).value


def has_unit_choice(line: Line) -> bool:
    return line.takes_entry and len(units.alternatives(line.field.unit)) > 1


def symbol_tokens(line: Line) -> list[Token]:
    return [Token(line.symbol, symbol=True)] if line.symbol else []


def unit_width(pens: CellPainter, line: Line) -> int:
    return pens.metrics.horizontalAdvance(line.unit_text) + MARK * has_unit_choice(line)


def draw_unit(painter: QPainter, pens: CellPainter, area: QRect, line: Line) -> None:
    painter.setFont(pens.font)
    painter.setPen(pens.shades.muted)
    painter.drawText(area, LEFT, line.unit_text)
    if has_unit_choice(line):
        pens.draw_mark(painter, "down", area.left() + pens.metrics.horizontalAdvance(line.unit_text), area)


class Heading(QHeaderView):
    def __init__(self, parent: QWidget, orientation: Qt.Orientation, cells: GridModel, pens: CellPainter) -> None:
        super().__init__(orientation, parent)
        self.cells = cells
        self.pens = pens
        self.on_top = orientation == Qt.Orientation.Horizontal
        self.thickness = 0
        self.chosen = range(0)
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(pens.em)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Interactive if self.on_top else QHeaderView.ResizeMode.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(0, self.thickness) if self.on_top else QSize(self.thickness, 0)

    def sectionSizeFromContents(self, section: int) -> QSize:
        return self.sizeHint()

    def choose(self, sections: range) -> None:
        if sections != self.chosen:
            before, self.chosen = self.chosen, sections
            if len(before) > 1 or len(sections) > 1:
                self.viewport().update()
            else:
                for section in (*before, *sections):
                    self.updateSection(section)

    def hint(self, section: int) -> str:
        raise NotImplementedError

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            section = self.logicalIndexAt(event.pos())
            QToolTip.showText(event.globalPos(), tip(self.hint(section)) if section >= 0 else "", self)
            return True
        return super().viewportEvent(event)

    def _draw_ground(self, painter: QPainter, area: QRect, section: int) -> None:
        shades, plain = self.pens.shades, self.cells.single
        painter.fillRect(area, shades.chosen if section in self.chosen else shades.paper if plain else shades.heading)
        painter.setPen(shades.border if self.on_top else shades.line)
        painter.drawLine(area.bottomLeft(), area.bottomRight())
        if not plain:
            painter.setPen(shades.line)
            painter.drawLine(area.topRight(), area.bottomRight())
        painter.setFont(self.pens.font)
        painter.setPen(shades.text)


class LineHeading(Heading):
    """`symbol_room` and `unit_room` are heights in a heading on top, and widths in one at the side."""

    unit_clicked = Signal(int, QPoint)
    symbol_room = unit_room = 0

    def hint(self, section: int) -> str:
        field = self.cells.lines[section].field
        return "\n".join(filter(None, (field.label, field.note, field.cite)))

    def paintSection(self, painter: QPainter, area: QRect, section: int) -> None:
        self._draw_ground(painter, area, section)
        line = self.cells.lines[section]
        title, symbol, unit = self._parts(area, line)
        if line.converted:
            painter.setPen(self.pens.shades.muted)
            title.adjust(0 if self.on_top else self.pens.em, 0, 0, 0)
        draw_declared(painter, title, _ON_THE_FOOT if self.on_top else LEFT, self.cells.line_title(section))
        painter.setPen(self.pens.shades.accent)
        draw_tokens(painter, symbol, symbol_tokens(line))
        if self.unit_room:
            draw_unit(painter, self.pens, unit, line)

    def _parts(self, area: QRect, line: Line) -> tuple[QRect, QRect, QRect]:
        both = self.symbol_room + self.unit_room
        if not self.on_top:
            title = area.adjusted(PADDING, 0, -both * bool(line.symbol or line.unit_text) - PADDING, -1)
            symbol = QRect(area.right() - both, area.top(), self.symbol_room, area.height() - 1)
            return title, symbol, QRect(area.right() - self.unit_room, area.top(), self.unit_room, area.height() - 1)

        def centred(width: int, top: int, height: int) -> QRect:
            return QRect(area.left() + max(2, (area.width() - width) // 2), top, min(width + 2, area.width()), height)

        foot = area.bottom() - 3
        return (
            area.adjusted(3, 0, -3, -both - 4),
            centred(tokens_width(symbol_tokens(line), self.pens.font), foot - both, self.symbol_room),
            centred(unit_width(self.pens, line), foot - self.unit_room, self.unit_room),
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        section = self.logicalIndexAt(point)
        if section >= 0 and event.button() == Qt.MouseButton.LeftButton:
            start, size, line = (
                self.sectionViewportPosition(section),
                self.sectionSize(section),
                self.cells.lines[section],
            )
            area = QRect(start, 0, size, self.height()) if self.on_top else QRect(0, start, self.width(), size)
            if has_unit_choice(line) and self._parts(area, line)[2].contains(point):
                self.unit_clicked.emit(section, event.globalPosition().toPoint())
                return
        super().mousePressEvent(event)


class RecordHeading(Heading):
    def __init__(self, parent: QWidget, orientation: Qt.Orientation, cells: GridModel, pens: CellPainter) -> None:
        super().__init__(parent, orientation, cells, pens)
        self.flags: dict[int, str] = {}

    def find_flags(self) -> None:
        """Marks the rows that an input names."""
        calculation, flags = self.cells.calculation, {}
        for cell in self.cells.row_inputs():
            if isinstance(number := calculation.value(cell), float):
                flags[int(number) - 1] = place(calculation, cell)
        if flags != self.flags:
            self.flags = flags
            self.viewport().update()

    def hint(self, section: int) -> str:
        return "Type or paste here to add rows" if self.cells.is_spare(section) else self.flags.get(section, "")

    def paintSection(self, painter: QPainter, area: QRect, section: int) -> None:
        self._draw_ground(painter, area, section)
        title = self.cells.record_title(section)
        numbered = title.isdigit() or self.cells.is_spare(section)
        if numbered:
            painter.setPen(self.pens.shades.muted)
        align = _CENTRED if self.on_top else RIGHT if numbered else LEFT
        painter.drawText(area.adjusted(PADDING, 0, -PADDING, -1), align | WRAPPED, title)
        if section in self.flags:
            self.pens.draw_mark(painter, "flag", area.left() + 2, area)
