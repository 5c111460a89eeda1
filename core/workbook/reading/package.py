"""The cells of an .xlsx file, read as data: nothing is run, and nothing outside the file is looked at.

openpyxl would need one pass for the formulas and another for their results, and an object for each of millions of
cells. Here a formula that is filled down a column is kept once.
"""

import posixpath
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser
from xml.parsers import expat

from core.errors import FluebookError
from core.files import describe
from core.workbook.canvas import ErrorValue, Stored
from core.workbook.references import Pattern, column_number

# Four runs of a day, logged each second, unpack to about 3 GB.
_LARGEST_BYTES = 8 << 30
_MOST_CELLS = 60_000_000
_LARGEST_ELEMENT = 32 << 20
_MOST_TEXT = 1 << 29
# Its own workbooks unpack to some 20 times their size.
_MOST_COMPRESSED, _SMALL = 200, 32 << 20
_LAST_ROW = 1_048_576
_CHUNK = 1 << 18
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ParseError, expat.ExpatError, LookupError, ValueError)


@dataclass
class SheetCells:
    """By column, each a list from the first row on. A formula whose result is not stored has the value None."""

    values: dict[int, list[Stored]] = field(default_factory=lambda: defaultdict(list))
    formulas: dict[int, list[Pattern | None]] = field(default_factory=lambda: defaultdict(list))

    def value(self, row: int, column: int) -> Stored:
        cells = self.values.get(column, ())
        return cells[row] if 0 <= row < len(cells) else None

    def formula(self, row: int, column: int) -> Pattern | None:
        cells = self.formulas.get(column, ())
        return cells[row] if 0 <= row < len(cells) else None

    def down(self, row: int, column: int, length: int) -> list[Stored]:
        found = self.values.get(column, [])[row : row + length]
        return found + [None] * (length - len(found))


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._cells = self._text = 0
        unpacked = sum(part.file_size for part in archive.infolist())
        packed = sum(part.compress_size for part in archive.infolist())
        if unpacked > min(_LARGEST_BYTES, max(_SMALL, _MOST_COMPRESSED * packed)):
            raise _too_large()
        book = next((path for kind, path in self._relations("").values() if kind == "officeDocument"), None)
        if book is None:
            raise FluebookError("is not an .xlsx workbook")
        relations = self._relations(book)
        self.parts: dict[str, str] = {}
        self.counts_from_1904 = False
        for element in self._elements(book, "sheet", "workbookPr"):
            if element.tag.endswith("sheet"):
                key = next((value for name, value in element.attrib.items() if name.endswith("}id")), "")
                self.parts[_unescaped(element.attrib["name"])] = relations[key][1]
            elif element.get("date1904") in ("1", "true"):
                self.counts_from_1904 = True
        shared = [path for kind, path in relations.values() if kind == "sharedStrings"]
        self._strings = [self._kept(_rich_text(element)) for path in shared for element in self._elements(path, "si")]

    def size(self, sheet: str) -> int:
        with _explained():
            return self._archive.getinfo(self.parts[sheet]).file_size

    def read(self, sheet: str, on_bytes: Callable[[int], None] = lambda count: None) -> SheetCells:
        with _explained():
            return self._read(sheet, on_bytes)

    def _read(self, sheet: str, on_bytes: Callable[[int], None]) -> SheetCells:
        cells = SheetCells()
        shared: dict[str, Pattern] = {}
        words: dict[str, Stored] = {}
        number = -1
        for row in self._elements(self.parts[sheet], "row", on_bytes=on_bytes):
            number, column = int(row.get("r", number + 2)) - 1, -1
            if not 0 <= number < _LAST_ROW:
                raise ValueError
            for cell in row:
                place = cell.get("r")
                column = column_number(place.rstrip("0123456789")) if place else column + 1
                value: Stored = None
                for part in cell:
                    if (tag := part.tag[-2:]) == "}v":
                        kind, text = cell.get("t"), part.text
                        if kind is None or kind == "n":
                            value = float(text) if text else None
                        elif kind == "str" and text in words:
                            value = words[text]
                        else:
                            value = self._value(kind, text or "")
                            if kind == "str":
                                words[text or ""] = value
                    elif tag == "}f":
                        patterns = cells.formulas[column]
                        self._put(patterns, number, _pattern(part, number, column, patterns, shared, self._kept))
                    elif tag == "is":
                        value = self._kept(_rich_text(part))
                if value is not None:
                    values = cells.values[column]
                    if len(values) == number:
                        values.append(value)
                    else:
                        self._put(values, number, value)
            self._count(len(row))
        return cells

    def _value(self, kind: str, text: str) -> Stored:
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return text in ("1", "true")
        return ErrorValue(text[:20]) if kind == "e" else self._kept(_unescaped(text))

    def _put(self, cells: list[Any], row: int, content: object) -> None:
        if len(cells) > row:
            raise ValueError
        if len(cells) < row:
            self._count(row - len(cells))
            cells += [None] * (row - len(cells))
        cells.append(content)

    def _count(self, cells: int) -> None:
        self._cells += cells
        if self._cells > _MOST_CELLS:
            raise _too_large()

    def _kept(self, text: str) -> str:
        self._text += len(text) + 50
        if self._text > _MOST_TEXT:
            raise _too_large()
        return text

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the path of each part of this file that `part` refers to."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            each.attrib["Id"]: (
                each.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, each.attrib["Target"])).lstrip("/"),
            )
            for each in (self._elements(listing, "Relationship") if listing in self._archive.namelist() else ())
            if each.get("TargetMode") != "External"
        }

    def _elements(self, part: str, *names: str, on_bytes: Callable[[int], None] | None = None) -> Iterator[Element]:
        parser: Any = XMLPullParser(["end"])
        guard = _DoctypeGuard()
        wanted: dict[str, bool] = {}
        held = 0
        with self._archive.open(part) as stream:
            while chunk := stream.read(_CHUNK):
                guard.feed(chunk)
                parser.feed(chunk)
                held += len(chunk)
                for _, element in parser.read_events():
                    if element.tag not in wanted:
                        wanted[element.tag] = element.tag.rpartition("}")[2] in names
                    if wanted[element.tag]:
                        yield element
                        element.clear()
                        held = 0
                if held > _LARGEST_ELEMENT:
                    raise _too_large()
                if on_bytes:
                    on_bytes(len(chunk))
        parser.close()


class _DoctypeGuard:
    """No workbook declares a document type, which is where entities that swell or point elsewhere are defined."""

    def __init__(self) -> None:
        self._parser = expat.ParserCreate()
        self._parser.StartDoctypeDeclHandler = self._refuse
        self._parser.StartElementHandler = self._stand_down
        self._watching = True

    def feed(self, chunk: bytes) -> None:
        for start in range(0, len(chunk), 512):
            if not self._watching:
                return
            self._parser.Parse(chunk[start : start + 512])

    def _refuse(self, *_: object) -> None:
        raise FluebookError("is damaged: it declares a document type, which no workbook does")

    def _stand_down(self, *_: object) -> None:
        self._watching = False


def _pattern(
    element: Element,
    row: int,
    column: int,
    above: list[Pattern | None],
    shared: dict[str, Pattern],
    kept: Callable[[str], str],
) -> Pattern:
    text, kind = element.text or "", element.get("t")
    if kind == "shared" and not text:
        first = shared[element.attrib["si"]]
        return first if first.column == column else Pattern(kept(first.moved(row, column)), row, column)
    found = above[-1] if above else None
    if found is None or found.is_array != (kind == "array") or found.text(row) != text:
        found = Pattern(kept(_unescaped(text)), row, column, kind == "array")
    if kind == "shared":
        shared[element.attrib["si"]] = found
    return found


def _rich_text(element: Element) -> str:
    runs = [element, *(part for part in element if part.tag.endswith("}r"))]
    return _unescaped("".join(part.text or "" for run in runs for part in run if part.tag.endswith("}t")))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _too_large() -> FluebookError:
    return FluebookError("unpacks to far more than a Fluebook workbook does, and is not read")


@contextmanager
def opened(path: Path) -> Iterator[Package]:
    """Every FluebookError from inside gets the name of the file in front."""
    try:
        if path.exists() and not path.is_file():
            raise FluebookError("is not an .xlsx workbook")
        with path.open("rb") as file:
            if file.read(2) != b"PK":
                raise FluebookError("is not an .xlsx workbook, or is locked with a password")
            with _explained():
                package = Package(zipfile.ZipFile(file))
            yield package
    except OSError as error:
        raise FluebookError(f"{path}: cannot be read: {describe(error)}") from error
    except FluebookError as error:
        raise FluebookError(f"{path}: {' '.join(str(error).split())}") from error


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, RuntimeError) as error:
        raise FluebookError("is damaged: it cannot be read as an .xlsx workbook") from error
