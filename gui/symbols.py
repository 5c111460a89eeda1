"""Symbols and formulas with real subscripts, as markup or straight onto a painter."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QPointF, QRect
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from core.views.written import Token
from gui.messages import html


def symbol_html(symbol: str) -> str:
    base, _, subscript = symbol.partition("_")
    return html(base) + (f"<sub>{html(subscript)}</sub>" if subscript else "")


def token_html(token: Token) -> str:
    return symbol_html(token.text) if token.symbol else html(token.text)


def _pieces(tokens: Sequence[Token], font: QFont) -> Iterator[tuple[str, QFont, bool]]:
    small = QFont(font)
    small.setPointSizeF(font.pointSizeF() * 0.8)
    for token in tokens:
        base, _, subscript = token.text.partition("_") if token.symbol else (token.text, "", "")
        yield base, font, False
        if subscript:
            yield subscript, small, True


def tokens_width(tokens: Sequence[Token], font: QFont) -> int:
    return round(sum(QFontMetricsF(its).horizontalAdvance(text) for text, its, _ in _pieces(tokens, font)))


def draw_tokens(painter: QPainter, area: QRect, tokens: Sequence[Token]) -> None:
    """On one line from the left, ending in "…" where the room does."""
    font = QFont(painter.font())
    metrics = QFontMetricsF(font)
    x, baseline = float(area.left()), area.top() + (area.height() + metrics.ascent() - metrics.descent()) / 2
    end = area.right() + 2 - (metrics.horizontalAdvance("…") if tokens_width(tokens, font) > area.width() else 0)
    for text, its_font, lowered in _pieces(tokens, font):
        width = QFontMetricsF(its_font).horizontalAdvance(text)
        fits = x + width <= end
        painter.setFont(its_font)
        painter.drawText(QPointF(x, round(baseline + lowered * metrics.descent())), text if fits else "…")
        if not fits:
            break
        x += width
    painter.setFont(font)
