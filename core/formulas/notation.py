"""Mathematics as a small tree, which can be typeset or read on one line.

In a symbol, what follows the first underscore is a subscript: V_m(std), C_a1.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from core.calc.trace import Link


class Token(NamedTuple):
    """A piece of a formula. Only the text of a `symbol` has a subscript; all other text is plain."""

    text: str
    link: Link | None = None
    symbol: bool = False


class Fraction(NamedTuple):
    above: Math
    below: Math


class Root(NamedTuple):
    inside: Math


class Raised(NamedTuple):
    """The exponent of what stands before it."""

    inside: Math


class Bracket(NamedTuple):
    """One that is `optional` is needed on a single line only, as around a denominator."""

    inside: Math
    opening: str = "("
    closing: str = ")"
    optional: bool = False


Piece = Token | Fraction | Root | Raised | Bracket
Math = Sequence[Piece]
Tokens = list[Token]


def flat(math: Math) -> Tokens:
    """On one line."""
    return list(_flat(math))


def plain(math: Math) -> str:
    return "".join(token.text for token in _flat(math))


def joined(separator: str, parts: Iterable[Math]) -> list[Piece]:
    return [piece for part in parts for piece in (Token(separator), *part)][1:]


def _flat(math: Math) -> Iterator[Token]:
    for piece in math:
        match piece:
            case Token():
                yield piece
            case Fraction(above, below):
                yield from _flat([*above, Token(" / "), *below])
            case Root(inside):
                yield from _flat([Token("√"), Bracket(inside)])
            case Raised(inside):
                yield from _flat([Token("^"), *inside])
            case Bracket(inside, opening, closing):
                yield from _flat([Token(opening), *inside, Token(closing)])
