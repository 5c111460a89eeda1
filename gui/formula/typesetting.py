"""An equation with its fractions, roots and powers, as markup whose symbols stay links."""

from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from PySide6.QtGui import QFont

from core.formulas.notation import Bracket, Fraction, Math, Piece, Raised, Root, Token, flat
from gui.appearance.theme import colours
from gui.widgets.symbols import tokens_width

_TABLE = '<table cellspacing="0" cellpadding="0" style="border-collapse:collapse"{}>{}</table>'


class Typesetter(NamedTuple):
    """`styled` gives a token's markup, and `room` is the width in pixels."""

    styled: Callable[[Token], str]
    font: QFont
    room: int

    def line(self, lead: Math, math: Math) -> str:
        """A fraction stands over its bar if there is room for it; a line that is too long breaks at an operator."""
        if not any(map(_is_tall, math)) or any(self._width([piece]) > self.room for piece in math if _is_tall(piece)):
            return f'<p style="margin:2px 0 2px 14px; text-indent:-14px">{self._inline([*lead, *math])}</p>'
        return "".join(self._row(row) for row in self._broken([*lead, *math]))

    def _broken(self, math: Math) -> Iterator[list[Piece]]:
        row: list[Piece] = []
        for piece in math:
            if len(row) > 1 and self._width([*row, piece]) > self.room:
                at = max((n for n, each in enumerate([*row, piece]) if _is_operator(each)), default=0) or len(row)
                yield row[:at]
                row = row[at:]
            row.append(piece)
        yield row

    def _width(self, math: Math) -> int:
        def of(piece: Piece) -> int:
            if isinstance(piece, Fraction):
                return max(map(self._width, piece)) + 10
            if isinstance(piece, Bracket | Root) and (_is_tall(piece) or getattr(piece, "optional", False)):
                return self._width(piece.inside) + 16
            return tokens_width(flat([piece]), self.font)

        return sum(map(of, math))

    def _inline(self, math: Math) -> str:
        parts = []
        for piece in math:
            if isinstance(piece, Token):
                parts.append(self.styled(piece))
            elif isinstance(piece, Raised):
                parts.append(f'<sup style="font-size:large">{self._inline(_bare(piece.inside))}</sup>')
            elif isinstance(piece, Fraction):
                parts.append(self._inline([*piece.above, Token(" / "), *piece.below]))
            else:
                opening, closing = ("√(", ")") if isinstance(piece, Root) else (piece.opening, piece.closing)
                parts.append(self._inline([Token(opening), *piece.inside, Token(closing)]))
        return "".join(parts)

    def _row(self, math: Math, centred: bool = False) -> str:
        cells = []
        for is_tall, group in groupby(math, _is_tall):
            pieces = list(group)
            cells += [cell for piece in pieces for cell in self._tall(piece)] if is_tall else [self._inline(pieces)]
        row = "".join(f'<td valign="middle" style="white-space:pre">{cell}</td>' for cell in cells)
        return _TABLE.format(' align="center"' * centred, f"<tr>{row}</tr>")

    def _tall(self, piece: Piece) -> list[str]:
        def under_a_bar(math: Math) -> str:
            style = f"border-top:1px solid {colours().text.name()}; padding:1px 3px"
            return f'<tr><td align="center" style="{style}">{side(math)}</td></tr>'

        def side(math: Math) -> str:
            math = _bare(math)
            return (
                self._row(math, centred=True)
                if any(map(_is_tall, math))
                else f'<span style="white-space:pre">{self._inline(math)}</span>'
            )

        if isinstance(piece, Fraction):
            above = f'<tr><td align="center" style="padding:1px 3px">{side(piece.above)}</td></tr>'
            return [_TABLE.format("", above + under_a_bar(piece.below))]
        assert isinstance(piece, Root | Bracket)
        scale = 2.2 if any(map(_is_tall, piece.inside)) else 1.2
        size = f"font-size:{self.font.pointSizeF() * scale:.0f}pt; font-weight:200"
        if isinstance(piece, Root):
            return [f'<span style="{size}">√</span>', _TABLE.format("", under_a_bar(piece.inside))]
        opening, closing = (f'<span style="{size}">{self.styled(Token(each))}</span>' for each in piece[1:3])
        return [opening, self._row(piece.inside), closing]


def _is_tall(piece: Piece) -> bool:
    return isinstance(piece, Fraction | Root) or (isinstance(piece, Bracket) and any(map(_is_tall, piece.inside)))


def _is_operator(piece: Piece) -> bool:
    return isinstance(piece, Token) and piece.text[:1] == " "


def _bare(math: Math) -> Math:
    """Without the brackets that only a single line needs."""
    return [
        each for piece in math for each in (piece.inside if isinstance(piece, Bracket) and piece.optional else [piece])
    ]
