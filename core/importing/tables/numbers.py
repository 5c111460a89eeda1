"""Columns of numbers: which mark is the decimal one, and what each cell is worth."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.importing.notation.spellings import clean, is_unit, kind_of, split_suffix
from core.importing.tables.cells import CHUNK, JOINT, Cells
from core.parsing import DecimalMark, ParseError, parse_number

_MARKS: tuple[DecimalMark, DecimalMark] = (".", ",")
_START, _END = r"(?<![\d.,])", r"(?![\d.,])"
# One mark before three digits: a decimal mark, or one between thousands.
_EITHER = {m: re.compile(rf"{_START}(?<!\d[ '’\xa0\u202f])[1-9]\d{{0,2}}[{m}]\d{{3}}(?![\d.,eE])") for m in _MARKS}
_PROOF = {
    mark: re.compile(
        rf"{_START}(?!{_EITHER[mark].pattern})(?:(?:\d*|\d{{1,3}}(?:[{other}]\d{{3}})+)[{mark}]\d+"
        rf"|\d{{1,3}}(?:[{other}]\d{{3}}){{2,}}){_END}"
    )
    for mark, other in (_MARKS, _MARKS[::-1])
}
_PLAIN = re.compile(r" *[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)? *", re.A)
_NOT_PLAIN = re.compile(r"[^0-9.eE+\- \0]")
_SWAP = str.maketrans(".,", ",.")


@dataclass(frozen=True)
class Numbers:
    """`unreadable` are the cells that hold neither a number nor a mark; `units` those written after numbers."""

    values: NDArray[np.float64]
    marked: list[int]
    unreadable: list[int]
    units: dict[str, list[int]]


def proven_marks(cells: Cells) -> set[DecimalMark]:
    """The marks that some cell can only mean as a decimal mark."""
    present = [mark for mark in _MARKS if any(mark in chunk for chunk in cells.chunks)]
    return {
        mark
        for mark, other in (_MARKS, _MARKS[::-1])
        if any(_may_prove(chunk, mark, other) and _PROOF[mark].search(chunk) for chunk in cells.chunks if present)
    }


def _may_prove(chunk: str, mark: str, other: str) -> bool:
    return mark in chunk or bool(other in chunk and re.search(rf"[{other}]\d{{3}}[{other}]", chunk))


def first_doubt(cells: Cells, mark: DecimalMark) -> tuple[int, str] | None:
    """The first cell in which `mark` has two readings."""
    for number, chunk in enumerate(cells.chunks):
        if mark in chunk and (found := _EITHER[mark].search(chunk)):
            return number * CHUNK + chunk.count(JOINT, 0, found.start()), found[0]
    return None


def number_in(text: str, decimal: DecimalMark) -> float:
    """`decimal` settles 1,234 and 1.234; any other number says by itself what it means. Raises ParseError."""
    if any(pattern.search(text) for pattern in _EITHER.values()):
        return parse_number(text, decimal)
    return parse_number(text, "," if _PROOF[","].search(text) else ".")


def read_chunk(chunk: str, first: int, decimal: DecimalMark, into: Numbers) -> None:
    """Plain numbers, which are nearly all, go straight to float; the common parser reads the others."""
    with_points = chunk if decimal == "." else chunk.translate(_SWAP)
    cells = with_points.split(JOINT)
    stop = first + len(cells)
    if not _NOT_PLAIN.search(with_points):
        try:
            into.values[first:stop] = list(map(float, cells))
            return
        except ValueError:
            pass
    plain = _PLAIN.fullmatch
    into.values[first:stop] = [float(cell) if plain(cell) else np.nan for cell in cells]
    written = chunk.split(JOINT)
    for offset in np.flatnonzero(np.isnan(into.values[first:stop])).tolist():
        if written[offset]:
            _read_cell(written[offset], first + offset, decimal, into)


def _read_cell(cell: str, index: int, decimal: DecimalMark, into: Numbers) -> None:
    kind = kind_of(cell)
    if kind == "mark":
        into.marked.append(index)
    elif kind != "empty":
        digits, unit = split_suffix(clean(cell))
        has_unit = bool(unit) and is_unit(unit)
        try:
            into.values[index] = number_in(digits if has_unit else clean(cell), decimal)
        except ParseError:
            into.unreadable.append(index)
            return
        if has_unit:
            into.units.setdefault(unit, []).append(index)
