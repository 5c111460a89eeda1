"""Cell addresses, and formulas taken apart into their arithmetic and the cells that they read.

Rows and columns count from 0 here, and from 1 and A only in text.
"""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

_TOKEN = re.compile(
    r"""(?P<text>"(?:[^"]|"")*")
    |(?:(?P<sheet>'(?:[^']|'')+'|[\w.\[\]]+)!)?
        (?P<first>\$?[A-Z]{1,3}\$?[0-9]{1,7})(?::(?P<last>\$?[A-Z]{1,3}\$?[0-9]{1,7}))?(?![\w(.])
    |(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:E[+-]?[0-9]+)?)
    |(?P<flag>TRUE|FALSE)(?:\(\)|\b)
    |(?P<name>[^\W\d][\w.]*)(?![\w.(!])
    |(?P<other>[\w.]+|\S)""",
    re.VERBOSE | re.IGNORECASE,
)
# LibreOffice saves a plain flag or error as such a formula.
CONSTANTS = ("TRUE()", "FALSE()", "TRUE", "FALSE", "#N/A")
_DIGITS = b"0123456789"
_CORNER = re.compile(r"(\$?)([A-Za-z]+)(\$?)([0-9]+)")


@cache
def column_name(column: int) -> str:
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@cache
def column_number(name: str) -> int:
    if not (name.isascii() and name.isalpha() and len(name) <= 3):
        raise ValueError(f"{name} is no column")
    return (column_number(name[:-1]) + 1 if name[1:] else 0) * 26 + ord(name[-1].upper()) - ord("A")


@lru_cache(1 << 14)
def address(row: int, column: int, fixed: bool = False) -> str:
    return f"${column_name(column)}${row + 1}" if fixed else f"{column_name(column)}{row + 1}"


@cache
def sheet_prefix(name: str) -> str:
    return f"{name}!" if re.fullmatch("[A-Z][a-z]{3,}", name) else "'" + name.replace("'", "''") + "'!"


class Area(NamedTuple):
    """One cell or a range. No `sheet` means the formula's own."""

    sheet: str | None
    top: int
    left: int
    bottom: int
    right: int

    @property
    def is_cell(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    def text(self, seen_from: str = "", fixed: bool = False) -> str:
        prefix = "" if self.sheet in (None, seen_from) else sheet_prefix(self.sheet)
        last = "" if self.is_cell else f":{address(self.bottom, self.right, fixed)}"
        return prefix + address(self.top, self.left, fixed) + last


class _Corner(NamedTuple):
    row: int
    column: int
    row_moves: bool
    column_moves: bool


class Pattern:
    """A formula, as it is in its own cell and as it would be if filled down or across from there.

    `shape` is its arithmetic in one spelling, whichever program saved it, with A1, A2… for the areas and the
    names that it reads.
    """

    def __init__(self, text: str, row: int, column: int, is_array: bool = False) -> None:
        self.row, self.column, self.is_array = row, column, is_array
        self._text = text
        self._reads: list[tuple[str | None, _Corner, _Corner] | str] = []
        self._template: tuple[str, list[int]] | None = None
        numbers: dict[object, int] = {}
        shape = []
        for quoted, sheet, first, last, number, flag, name, other in _TOKEN.findall(text):
            if first:
                key = (sheet[1:-1].replace("''", "'") if sheet[:1] == "'" else sheet or None, first, last or first)
                if key not in numbers:
                    numbers[key] = len(numbers) + 1
                    self._reads.append((key[0], _corner(key[1]), _corner(key[2])))
                shape.append(f"A{numbers[key]}")
            elif name:
                if name.upper() not in numbers:
                    numbers[name.upper()] = len(numbers) + 1
                    self._reads.append(name.upper())
                shape.append(f"A{numbers[name.upper()]}")
            else:
                shape.append(quoted or (f"{float(number):.15G}" if number else (flag or other).upper()))
        self.shape = "".join(shape)

    def areas(self, row: int) -> list[Area | str]:
        """A name is given in capitals."""
        down, found = row - self.row, list[Area | str]()
        for read in self._reads:
            if isinstance(read, str):
                found.append(read)
            else:
                sheet, a, b = read
                found.append(Area(sheet, a.row + down * a.row_moves, a.column, b.row + down * b.row_moves, b.column))
        return found

    def reads_like(self, other: "Pattern", row: int, sheet: str | None = None) -> bool:
        """Whether the two are the same formula in this row of the sheet."""

        def areas(pattern: Pattern) -> list[Area | str]:
            found = pattern.areas(row)
            return [each._replace(sheet=each.sheet or sheet) if isinstance(each, Area) else each for each in found]

        return self.shape == other.shape and areas(self) == areas(other)

    def moved(self, row: int, column: int) -> str:
        def move(corner: re.Match[str]) -> str:
            old = _corner(corner[0])
            name = column_name(max(0, old.column + (column - self.column) * old.column_moves))
            return f"{corner[1]}{name}{corner[3]}{old.row + 1 + (row - self.row) * old.row_moves}"

        return "".join(piece if isinstance(piece, str) else move(piece) for piece in self._pieces())

    def is_written(self, text: str, row: int) -> bool:
        """Whether that is the formula in this row."""
        return text.encode(errors="replace").translate(None, _DIGITS) == self._text.encode(errors="replace").translate(
            None, _DIGITS
        ) and (self.text(row) == text)

    def text(self, row: int) -> str:
        if row == self.row:
            return self._text
        template, offsets = self._template or self._make_template()
        return template.format(*[row + offset for offset in offsets])

    def _make_template(self) -> tuple[str, list[int]]:
        offsets: dict[int, int] = {}
        parts = []
        for piece in self._pieces():
            if isinstance(piece, str):
                parts.append(piece.replace("{", "{{").replace("}", "}}"))
            elif piece[3]:
                parts.append(piece[0])
            else:
                parts.append(f"{piece[1]}{piece[2]}{{{offsets.setdefault(int(piece[4]) - self.row, len(offsets))}}}")
        self._template = "".join(parts), list(offsets)
        return self._template

    def _pieces(self) -> Iterable[str | re.Match[str]]:
        """The text, cut at each corner of an area."""
        done = 0
        for token in _TOKEN.finditer(self._text):
            if token["first"]:
                for corner in _CORNER.finditer(self._text, token.start("first"), token.end()):
                    yield from (self._text[done : corner.start()], corner)
                    done = corner.end()
        yield self._text[done:]


@lru_cache(1 << 14)
def _corner(text: str) -> _Corner:
    match = _CORNER.fullmatch(text)
    assert match is not None
    return _Corner(int(match[4]) - 1, column_number(match[2]), not match[3], not match[1])
