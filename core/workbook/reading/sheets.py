"""A worksheet's cells, and all about it that can change what a reader sees of them.

openpyxl would need one pass for the formulas and another for their results, and an object for each of millions of
cells. Here a formula that is filled down a column is kept once, and rows that repeat the one before are not parsed.
"""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser

from core.progress import Progress
from core.workbook.canvas import ErrorValue, Stored
from core.workbook.reading.package import (
    LARGEST_ELEMENT,
    Package,
    explained,
    is_set,
    rich_text,
    tag_of,
    too_large,
    unescaped,
)
from core.workbook.references import CONSTANTS, Pattern, column_number

_LAST_ROW = 1_048_576
_SHORTEST_LOG = 60
_ROW_END = b"</row>"
_KEPT = ("col", "mergeCell", "conditionalFormatting", "sheetView", "sheetFormatPr", "drawing")
_OVERLAYS = ("legacyDrawing", "picture", "oleObject", "control")
_VALUE = re.compile(rb"<v>[^<&]*</v>")
_PLACE = re.compile(rb'( r="[A-Z]*)([0-9]+)(?=")')
_CELL = re.compile(
    rb'<c r="([A-Z]+)\0"(?: s="\d+")?(?: t="(\w+)")?(?:/>|>(<f t="shared" si="\d+"/>)?(<v/>|<is>.*?</is>)</c>)'
)


@dataclass
class SheetCells:
    """By column, each a list from the first row on. A formula whose result is not stored has the value None.

    `styles` has each row at which a column's style changes; `heights` those rows that are hidden (0) or state one.
    """

    values: dict[int, list[Stored]] = field(default_factory=lambda: defaultdict(list))
    formulas: dict[int, list[Pattern | None]] = field(default_factory=lambda: defaultdict(list))
    styles: dict[int, list[tuple[int, int]]] = field(default_factory=lambda: defaultdict(list))
    heights: dict[int, float] = field(default_factory=dict)
    settings: list[Element] = field(default_factory=list)

    def value(self, row: int, column: int) -> Stored:
        cells = self.values.get(column, ())
        return cells[row] if 0 <= row < len(cells) else None

    def formula(self, row: int, column: int) -> Pattern | None:
        cells = self.formulas.get(column, ())
        return cells[row] if 0 <= row < len(cells) else None

    def down(self, row: int, column: int, length: int) -> list[Stored]:
        found = self.values.get(column, [])[row : row + length]
        return found + [None] * (length - len(found))

    def styles_down(self, rows: range, column: int) -> Iterator[tuple[int, int]]:
        """The first of these rows, and each at which the style changes, with the style's number."""
        changes = self.styles.get(column, [])
        at = bisect_right(changes, (rows.start, _LAST_ROW))
        yield rows.start, changes[at - 1][1] if at else 0
        while at < len(changes) and changes[at][0] < rows.stop:
            yield changes[at]
            at += 1


def read_sheets(package: Package, names: list[str], progress: Progress) -> dict[str, SheetCells]:
    total, done = sum(map(package.size, names)) or 1, 0

    def reporter(name: str) -> Callable[[int], None]:
        def report(count: int) -> None:
            nonlocal done
            done += count
            progress(done / total, f"Reading {name}")

        return report

    return {name: read_sheet(package, name, reporter(name)) for name in names}


def read_sheet(package: Package, name: str, on_bytes: Callable[[int], None] = lambda count: None) -> SheetCells:
    reader = _Reader(package)
    with explained():
        rest = b""
        for chunk in package.chunks(package.parts[name]):
            rest = reader.take(rest + chunk)
            on_bytes(len(chunk))
        reader.parse(rest)
        reader.parser.close()
    return reader.cells


class _Repeat:
    """Matches rows that differ from one which was parsed in nothing but their number and their values."""

    def __init__(self, skeleton: bytes) -> None:
        self.cells = [
            (column_number(name.decode()), kind, shared, held) for name, kind, shared, held in _CELL.findall(skeleton)
        ]
        is_plain = len(self.cells) == skeleton.count(b"<c ") and b"<!" not in skeleton and b"<?" not in skeleton
        pattern = re.escape(skeleton).replace(b"\0", rb"(\d+)", 1).replace(b"\0", rb"\1")
        self.pattern = re.compile(pattern.replace(b"<v/>", rb"<v>([^<&]*)</v>")) if is_plain else None


_repeat = lru_cache(64)(_Repeat)


def _skeleton(row: bytes, number: int) -> bytes:
    """A row without its values and its number. Nothing, if a cell names another row."""
    parts = _PLACE.split(_VALUE.sub(b"<v/>", row))
    if set(parts[2::3]) != {b"%d" % number}:
        return b""
    parts[2::3] = [b"\0"] * (len(parts) // 3)
    return b"".join(parts)


def _numbers(texts: Sequence[bytes]) -> list[Stored]:
    """Where they repeat they share their objects, which are most of a long log's memory."""
    distinct = set(texts)
    if 2 * len(distinct) > len(texts):
        return list(map(float, texts))
    return list(map({text: float(text) for text in distinct}.__getitem__, texts))


class _Reader:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.cells = SheetCells()
        self.parser: Any = XMLPullParser(["end"])
        self.number = -1  # of the last row
        self._shared: dict[str, Pattern] = {}
        self._words: dict[tuple[str, str], Stored] = {}
        self._skeletons: set[int] = set()
        self._repeat: _Repeat | None = None
        self._held = 0

    def take(self, data: bytes) -> bytes:
        """Reads all whole rows, and gives back what is left."""
        at = 0
        while True:
            at = self._take_repeats(data, at)
            end = data.find(_ROW_END, at) + len(_ROW_END)
            if end < len(_ROW_END):
                if len(data) - at < LARGEST_ELEMENT >> 3:
                    return data[at:]
                end = len(data)
            row, at, before = data[at:end], end, self.number
            self.parse(row)
            opening = b'<row r="%d"' % (self.number + 1)
            is_one_row = self.number == before + 1 and row.startswith(opening) and row.count(b"<row") == 1
            skeleton = b""
            if is_one_row and self.number > _SHORTEST_LOG and b"</f>" not in row:
                skeleton = _skeleton(row, self.number + 1)
            self._repeat = _repeat(skeleton) if skeleton and hash(skeleton) in self._skeletons else None
            self._skeletons.add(hash(skeleton))

    def _take_repeats(self, data: bytes, at: int) -> int:
        repeat, rows = self._repeat, list[tuple[bytes, ...]]()
        while repeat and repeat.pattern and (found := repeat.pattern.match(data, at)):
            if int(found[1]) != self.number + 2 + len(rows):
                break
            rows.append(found.groups())
            at = found.end()
        if not repeat or not rows:
            return at
        self.package.count(len(rows) * len(repeat.cells))
        _, *texts = zip(*rows, strict=True)
        last, held_texts = self.number, iter(texts)
        for column, kind, shared, held in repeat.cells:
            if shared:
                self.cells.formulas[column] += [self.cells.formula(last, column)] * len(rows)
            values: list[Stored]
            if held != b"<v/>":
                values = [self.cells.value(last, column)] * len(rows)
            elif kind in (b"", b"n") and b"" not in (numbers := next(held_texts)):
                values = _numbers(numbers)
            else:
                words = numbers if kind in (b"", b"n") else next(held_texts)
                known = {word: self._value(kind.decode() or "n", word.decode()) for word in set(words)}
                values = list(map(known.__getitem__, words))
            self._put(self.cells.values[column], last + 1, values)
        if last in self.cells.heights:
            self.cells.heights |= dict.fromkeys(range(last + 1, last + 1 + len(rows)), self.cells.heights[last])
        self.number += len(rows)
        return at

    def parse(self, data: bytes) -> None:
        self.parser.feed(data)
        self._held += len(data)
        for _, element in self.parser.read_events():
            ending = element.tag[-2:]
            if ending in ("}c", "}v", "}f", "}t", "is"):
                continue
            if (tag := tag_of(element)) == "row":
                self._row(element)
                element.clear()
                self._held = 0
            elif tag in _KEPT or tag in _OVERLAYS:
                self.cells.settings.append(element)
                self.package.count(1)
        if self._held > LARGEST_ELEMENT:
            raise too_large()

    def _row(self, row: Element) -> None:
        cells, column = self.cells, -1
        number = self.number = int(row.get("r", self.number + 2)) - 1
        if not 0 <= number < _LAST_ROW:
            raise ValueError
        if is_set(row, "hidden") or "ht" in row.attrib:
            cells.heights[number] = 0.0 if is_set(row, "hidden") else float(row.attrib["ht"])
        for cell in row:
            place = cell.get("r")
            column = column_number(place.rstrip("0123456789")) if place else column + 1
            if not len(cell):
                continue
            style, styles = int(cell.get("s", 0)), cells.styles[column]
            if not styles or styles[-1][1] != style:
                styles.append((number, style))
            value: Stored = None
            for part in cell:
                if (tag := part.tag[-2:]) == "}v":
                    value = self._value(cell.get("t", "n"), part.text or "")
                elif tag == "}f" and part.text not in CONSTANTS:
                    self._put(cells.formulas[column], number, [self._pattern(part, column)])
                elif tag == "is":
                    value = self.package.kept(rich_text(part))
            if value is not None:
                self._put(cells.values[column], number, [value])
        self.package.count(len(row))

    def _value(self, kind: str, text: str) -> Stored:
        if kind == "n":
            return float(text) if text else None
        if kind == "s":
            return self.package.strings[int(text)]
        if kind == "b":
            return text in ("1", "true")
        if (kind, text) not in self._words:
            self._words[kind, text] = ErrorValue(text[:20]) if kind == "e" else self.package.kept(unescaped(text))
        return self._words[kind, text]

    def _put(self, cells: list[Any], row: int, contents: list[Any]) -> None:
        if len(cells) > row:
            raise ValueError
        if len(cells) < row:
            self.package.count(row - len(cells))
            cells += [None] * (row - len(cells))
        cells += contents

    def _pattern(self, element: Element, column: int) -> Pattern:
        text, kind, row = element.text or "", element.get("t"), self.number
        if kind == "shared" and not text:
            first = self._shared[element.attrib["si"]]
            return (
                first if first.column == column else Pattern(self.package.kept(first.moved(row, column)), row, column)
            )
        found = self.cells.formula(row - 1, column)
        if found is None or found.is_array != (kind == "array") or not found.is_written(text, row):
            found = Pattern(self.package.kept(unescaped(text)), row, column, kind == "array")
        if kind == "shared":
            self._shared[element.attrib["si"]] = found
        return found
