"""Equations with their fractions, roots and powers, and the step of a worked calculation that holds them."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from core.formulas.notation import Bracket, Fraction, Math, Piece, Raised, Root, Token
from core.report.typeset import text as t
from core.report.typeset.pages import Block, Pages
from core.report.typeset.text import Line, Rich

_SIZE, _SIDE_SIZE = 8.4, 7.2
_ABOVE, _BELOW, _AXIS = 0.86, 0.34, 0.31  # in ems: a line's reach from its baseline, and the height of a fraction bar
_LABEL_WIDTH = 146.0
_INDENT = 14.0

Point = tuple[float, float]


class Setting(NamedTuple):
    """Type and strokes, placed from the start of a baseline."""

    width: float = 0
    above: float = 0
    below: float = 0
    texts: tuple[tuple[Line, float, Point], ...] = ()
    strokes: tuple[tuple[Point, ...], ...] = ()

    def placing(self, other: Setting, x: float, y: float = 0) -> Setting:
        return Setting(
            max(self.width, x + other.width),
            max(self.above, y + other.above),
            max(self.below, other.below - y),
            self.texts + tuple((line, size, (x + a, y + b)) for line, size, (a, b) in other.texts),
            self.strokes + tuple(tuple((x + a, y + b) for a, b in stroke) for stroke in other.strokes),
        )

    def then(self, other: Setting) -> Setting:
        return self.placing(other, self.width)

    def draw(self, pages: Pages, left: float, baseline: float) -> None:
        for line, size, (x, y) in self.texts:
            pages.write(line, size, left + x, baseline + y + size)
        for stroke in self.strokes:
            pages.stroke([(left + x, baseline + y) for x, y in stroke], 0.45)


def set_text(text: Rich, size: float) -> Setting:
    width = t.width_of(text, size)
    return Setting(width, _ABOVE * size, _BELOW * size, ((Line(text, width), size, (0, 0)),))


def _lines_of(text: Rich, size: float, width: float) -> list[Setting]:
    return [set_text(line.spans, size) for line in t.wrap(text, size, width)]


class Typesetter(NamedTuple):
    """`styled` gives a token its type."""

    styled: Callable[[Token], Rich]
    size: float = _SIZE

    def set(self, math: Math) -> Setting:
        found, text = Setting(), Rich()
        for piece in math:
            if isinstance(piece, Token):
                text += self.styled(piece)
            else:
                found = (found.then(set_text(text, self.size)) if text else found).then(self._piece(piece))
                text = ()
        return found.then(set_text(text, self.size)) if text else found

    def _piece(self, piece: Fraction | Root | Raised | Bracket) -> Setting:
        size = self.size
        if isinstance(piece, Fraction):
            above, below = self.set(piece.above), self.set(piece.below)
            width, bar = max(above.width, below.width) + 4, _AXIS * size
            found = Setting(width, strokes=(((0.5, bar), (width - 0.5, bar)),))
            found = found.placing(above, (width - above.width) / 2, bar + above.below + 0.6)
            return found.placing(below, (width - below.width) / 2, bar - below.above - 0.8)
        if isinstance(piece, Raised):
            return Setting().placing(self._replace(size=size * t.SMALL).set(piece.inside), 0.3, 0.42 * size)
        inside = self.set(piece.inside)
        top, bottom = inside.above + 0.6, 1 - inside.below
        if isinstance(piece, Root):
            sign = ((0.5, bottom + 3.5), (2, bottom + 4.3), (3.6, bottom), (6, top), (inside.width + 8, top))
            return Setting(inside.width + 9, top + 1, strokes=(sign,)).placing(inside, 7)
        if piece.optional:
            return inside
        if inside.above + inside.below < 1.7 * size:
            opening, closing = (set_text(t.plain(each), size) for each in (piece.opening, piece.closing))
            return opening.then(inside).then(closing)
        bend = 0 if piece.opening == "|" else 2.6
        arc = [(1 + bend * (n / 4 - 1) ** 2, bottom + (top - 1 - bottom) * n / 8) for n in range(9)]
        width = inside.width + 2 * (bend + 2.4)
        return Setting(width, strokes=(tuple(arc), tuple((width - x, y) for x, y in arc))).placing(inside, bend + 2.4)

    def _unbreakable(self, math: Math, width: float) -> Iterator[Setting]:
        """A line may break before an operator or a word. What is wider than a line is taken apart."""
        group: list[Piece] = []
        for piece in self._narrow(math, width):
            if group and isinstance(piece, Token) and piece.text[:1] == " ":
                yield self.set(group)
                group = []
            group.append(piece)
        yield self.set(group)

    def _narrow(self, math: Math, width: float) -> Iterator[Piece]:
        for piece in math:
            if isinstance(piece, Token):
                is_whole = piece.symbol or len(piece.text) < 5
                yield from [piece] if is_whole else map(Token, re.findall(r" *[^ ]+(?: +$)?| +", piece.text))
            elif isinstance(piece, Raised) or self._piece(piece).width <= width - 30:
                yield piece
            elif isinstance(piece, Fraction):
                sides = [[_needed(each) for each in side] for side in piece]
                yield from self._narrow([*sides[0], Token(" / "), *sides[1]], width)
            else:
                opening, closing = ("√(", ")") if isinstance(piece, Root) else (piece.opening, piece.closing)
                yield from self._narrow([Token(opening), *piece.inside, Token(closing)], width)

    def lines(self, sides: Sequence[Math | Rich], width: float) -> list[Setting]:
        """Each side starts a new line unless all of it fits on the last."""
        lines = [Setting()]
        for side in sides:
            is_text = bool(side) and isinstance(side[0], t.Span)
            text = tuple(span for span in side if isinstance(span, t.Span))
            math = [piece for piece in side if not isinstance(piece, t.Span)]
            parts = _lines_of(text, self.size, width - _INDENT) if is_text else list(self._unbreakable(math, width))
            if lines[-1].width > 3 * _INDENT and lines[-1].width + sum(part.width for part in parts) > width:
                lines.append(Setting(_INDENT))
            for part in parts:
                if lines[-1].width + part.width > width:
                    lines.append(Setting(min(2 * _INDENT, max(0, width - part.width))))
                lines[-1] = lines[-1].then(part)
        return lines


def _needed(piece: Piece) -> Piece:
    return piece._replace(optional=False) if isinstance(piece, Bracket) else piece


@dataclass(eq=False)
class Step(Block):
    """A label at the left; at the right, equations and beneath them remarks. An equation is a list of sides."""

    label: Rich
    equations: Sequence[Sequence[Math | Rich]]
    remarks: Callable[[], Rich]
    styled: Callable[[Token], Rich]
    places: Sequence[Hashable] = ()
    effort: float = 0.3
    _columns: list[list[Setting]] = field(default_factory=list, init=False)

    def least_height(self, pages: Pages) -> float:
        if not self._columns:
            width = pages.width - _LABEL_WIDTH
            right = []
            for number, sides in enumerate(self.equations):
                right += Typesetter(self.styled, 7.6 if number else _SIZE).lines(sides, width)
            right = [line._replace(below=line.below + 2) for line in right]
            label = _lines_of(t.clipped(self.label), _SIDE_SIZE, _LABEL_WIDTH - 10)
            self._columns = [label, right + _lines_of(t.clipped(self.remarks(), 2500), _SIDE_SIZE, width)]
        return max(sum(line.above + line.below for line in column) for column in self._columns) + 7

    def draw(self, pages: Pages) -> None:
        top = pages.take(self.least_height(pages))
        pages.mark(self.places)
        for left, column in zip((0, _LABEL_WIDTH), self._columns, strict=True):
            y = top - 4
            for line in column:
                line.draw(pages, pages.left + left, y - line.above)
                y -= line.above + line.below
        pages.rule(pages.left, pages.left + pages.width, pages.y)
