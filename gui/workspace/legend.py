"""A sample of each kind of cell, for the status bar."""

from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui.grid.looks import Look, Style
from gui.grid.painting import CellPainter

_SAMPLES = (
    Look("Entered", Style.INPUT),
    Look("Default", Style.DEFAULT),
    Look("≈Filled in", Style.FILLED_IN),
    Look("Missing", Style.MISSING, "missing"),
    Look("Invalid", Style.INVALID, "invalid"),
    Look("Calculated", Style.RESULT),
    Look("Unconfirmed", Style.RESULT, unconfirmed=True),
)


class Legend(QWidget):
    def _pens(self) -> CellPainter:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.88)
        return CellPainter(font)

    def sizeHint(self) -> QSize:
        pens = self._pens()
        return QSize(sum(pens.width_of(look) + 2 for look in _SAMPLES), pens.row_height - 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        pens, x = self._pens(), 0
        with QPainter(self) as painter:
            for look in _SAMPLES:
                pens.draw(painter, QRect(x, 1, pens.width_of(look), self.height()), look)
                x += pens.width_of(look) + 2
