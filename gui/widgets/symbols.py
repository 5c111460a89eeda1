"""Symbols and formulas with real subscripts, as markup or straight onto a painter."""

import re
from collections.abc import Iterator, Sequence

from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QStaticText, QTextOption, QTransform
from PySide6.QtWidgets import QLabel

from core.formulas.written import Token
from gui.widgets.messages import html, label

_SYMBOL = re.compile(r"(\w+_\w+(?:,\w+)*(?:\(\w+\))?)")


def declared_tokens(text: str) -> list[Token]:
    """A form's own words, with the symbols among them. Never for what a user typed."""
    return [Token(part, symbol=bool(number % 2)) for number, part in enumerate(_SYMBOL.split(text))]


def declared_html(text: str) -> str:
    return "".join(map(token_html, declared_tokens(text)))


def declared_label(text: str, role: str) -> QLabel:
    made = label("", role, wrap=role == "muted")
    made.setTextFormat(Qt.TextFormat.RichText if "_" in text else Qt.TextFormat.PlainText)
    made.setText(declared_html(text) if "_" in text else text)
    return made


def draw_declared(painter: QPainter, area: QRect, flags: int, text: str) -> None:
    """As `drawText` does with these alignment flags and word wrap."""
    if "_" not in text:
        painter.drawText(area, flags | Qt.TextFlag.TextWordWrap.value, text)
        return
    setting = QStaticText(declared_html(text))
    setting.setTextFormat(Qt.TextFormat.RichText)
    setting.setTextOption(QTextOption(Qt.AlignmentFlag(flags) & Qt.AlignmentFlag.AlignHorizontal_Mask))
    setting.setTextWidth(area.width())
    setting.prepare(QTransform(), painter.font())
    spare = area.height() - round(setting.size().height())
    painter.drawStaticText(
        area.left(), area.top() + (spare if flags & Qt.AlignmentFlag.AlignBottom else spare // 2), setting
    )


def symbol_html(symbol: str) -> str:
    if symbol.count("_") > 1 and " " in symbol:
        return " ".join(map(symbol_html, symbol.split(" ")))
    base, _, subscript = symbol.partition("_")
    return html(base) + (f'<sub style="font-size:large">{html(subscript)}</sub>' if subscript else "")


def token_html(token: Token) -> str:
    return symbol_html(token.text) if token.symbol else html(token.text)


def _pieces(tokens: Sequence[Token], font: QFont) -> Iterator[tuple[str, QFont, bool]]:
    small = QFont(font)
    small.setPointSizeF(font.pointSizeF() * 0.8)
    for token in tokens:
        is_several = token.symbol and token.text.count("_") > 1
        for text in re.split("( )", token.text) if is_several else [token.text]:
            base, _, subscript = text.partition("_") if token.symbol else (text, "", "")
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
