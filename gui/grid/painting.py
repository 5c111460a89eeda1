"""Drawing one cell. Each kind differs in shape or type as well as in colour."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QBrush, QFont, QFontMetrics, QPainter, QPen

from gui.appearance import icons
from gui.appearance.theme import colours
from gui.grid.looks import Look, Style
from gui.widgets.symbols import declared_tokens, draw_tokens, tokens_width

PADDING = 7
MARK = 14
UNCONFIRMED = "†"
_DAGGER = 11  # its width, with a gap
LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
WRAPPED = Qt.TextFlag.TextWordWrap.value


class CellPainter:
    """Made anew when the theme or the font changes."""

    def __init__(self, font: QFont) -> None:
        self.shades = shades = colours()
        self.font, self.bold, italic = QFont(font), QFont(font), QFont(font)
        self.bold.setBold(True)
        italic.setItalic(True)
        self.metrics = QFontMetrics(font)
        self.em = self.metrics.height()
        self.row_height = self.em + 9
        self._fonts = {Style.DEFAULT: italic, Style.FILLED_IN: italic, Style.INVALID: self.bold, Style.BAD: self.bold}
        self._metrics = {style: QFontMetrics(self._fonts.get(style, font)) for style in Style}
        self._inks = {
            Style.INPUT: shades.input_text,
            Style.INVALID: shades.bad,
            Style.RESULT: shades.text,
            Style.GOOD: shades.good,
            Style.WARNING: shades.warn,
            Style.BAD: shades.bad,
        }
        entry, none = (QBrush(shades.input_fill), QPen(shades.input_edge)), QPen(Qt.PenStyle.NoPen)
        self._boxes = {
            Style.INPUT: entry,
            Style.DEFAULT: entry,
            Style.FILLED_IN: (QBrush(shades.paper), QPen(shades.input_edge, 1, Qt.PenStyle.DashLine)),
            Style.MISSING: entry,
            Style.INVALID: (QBrush(shades.bad_fill), QPen(shades.bad)),
            Style.UNUSED: (QBrush(shades.line, Qt.BrushStyle.BDiagPattern), QPen(shades.line)),
            Style.WARNING: (QBrush(shades.warn_fill), none),
            Style.BAD: (QBrush(shades.bad_fill), none),
        }

    def width_of(self, look: Look) -> int:
        if look.formula:
            return tokens_width(look.formula, self.font) + 2 * PADDING + 2
        if look.mark_only:
            return MARK + 2 * PADDING
        marks = (MARK + 3) * bool(look.mark) + _DAGGER * look.unconfirmed
        return self._metrics[look.style].horizontalAdvance(look.text) + marks + 2 * PADDING + 2

    def draw(self, painter: QPainter, area: QRect, look: Look, *, chooser: bool = False) -> bool:
        """False if a number had no room. It is then not drawn at all, since a part of a number is another number."""
        style = look.style
        if box := self._boxes.get(style):
            painter.setBrush(box[0])
            painter.setPen(box[1])
            painter.drawRect(area.adjusted(1, 1, -3, -3))
        if look.noted:
            corner = area.topRight()
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self.shades.accent)
            painter.drawPolygon([corner, corner + QPoint(-8, 0), corner + QPoint(0, 8)])
        inside = area.adjusted(PADDING, 0, -PADDING, -1)
        if look.mark_only:
            self.draw_mark(painter, look.mark, area.center().x() - MARK // 2, area)
            return True
        if chooser and style is not Style.UNUSED:
            self.draw_mark(painter, "down", area.right() - MARK - 4, area)
            inside.setRight(inside.right() - MARK + 2)
        if look.mark:
            self.draw_mark(painter, look.mark, area.left() + 4, area)
            inside.setLeft(inside.left() + MARK + 1)
        if not look.text and not look.formula:
            return True
        painter.setFont(self._fonts.get(style, self.font))
        if look.unconfirmed:
            painter.setPen(self.shades.warn)
            painter.drawText(inside, LEFT, UNCONFIRMED)
            inside.setLeft(inside.left() + _DAGGER)
        painter.setPen(self._inks.get(style, self.shades.muted))
        if look.formula or look.declared:
            draw_tokens(painter, inside, look.formula or declared_tokens(look.text))
            return True
        text, metrics = look.text, self._metrics[style]
        if "\n" not in text and metrics.horizontalAdvance(text) <= inside.width():
            painter.drawText(inside, RIGHT if look.right else LEFT, text)
        elif look.right and style is not Style.INVALID:
            painter.drawText(inside, RIGHT, "…")
            return False
        elif area.height() > self.row_height:
            painter.drawText(inside, LEFT | WRAPPED, text)
        else:
            self.draw_elided(painter, inside, " ".join(text.split()))
        return True

    def draw_mark(self, painter: QPainter, name: str, x: int, beside: QRect) -> None:
        icons.mark(name, self.shades).paint(painter, x, beside.top() + (beside.height() - MARK) // 2, MARK, MARK)

    def draw_elided(self, painter: QPainter, area: QRect, text: str) -> None:
        painter.drawText(area, LEFT, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, area.width()))

    def wrapped_height(self, text: str, width: int) -> int:
        return self.metrics.boundingRect(0, 0, width, 0, WRAPPED, text).height()
