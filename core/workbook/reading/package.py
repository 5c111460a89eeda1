"""The parts of an .xlsx file, read as data: nothing is run, and nothing outside the file is looked at."""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser
from xml.parsers import expat

from core.errors import FluebookError
from core.files import describe

# Four runs of a day, logged each second, unpack to about 3 GB.
_LARGEST_BYTES = 8 << 30
_MOST_CELLS = 60_000_000
LARGEST_ELEMENT = 32 << 20
_MOST_TEXT = 1 << 29
# Its own workbooks unpack to some 20 times their size.
_MOST_COMPRESSED, _SMALL = 200, 32 << 20
_CHUNK = 1 << 20
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ParseError, expat.ExpatError, LookupError, ValueError)


def tag_of(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def is_set(element: Element, attribute: str) -> bool:
    return element.get(attribute) in ("1", "true")


def relation_of(element: Element) -> str:
    return next((value for name, value in element.attrib.items() if name.endswith("}id")), "")


class Package:
    """`names` go by the sheet that has them, or None, and by their own name in capitals."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._cells = self._text = 0
        unpacked = sum(part.file_size for part in archive.infolist())
        packed = sum(part.compress_size for part in archive.infolist())
        if unpacked > min(_LARGEST_BYTES, max(_SMALL, _MOST_COMPRESSED * packed)):
            raise too_large()
        book = next((path for kind, path in self.relations("").values() if kind == "officeDocument"), None)
        if book is None:
            raise FluebookError("is not an .xlsx workbook")
        self.related = self.relations(book)
        self.parts: dict[str, str] = {}
        self.hidden: set[str] = set()
        self.names: dict[tuple[str | None, str], str] = {}
        self.calculation: dict[str, str] = {}
        self.counts_from_1904 = False
        for element in self.elements(book, "sheet", "workbookPr", "definedName", "calcPr"):
            self._note(element)
        self.strings = [
            self.kept(rich_text(each)) for path in self.paths("sharedStrings") for each in self.elements(path, "si")
        ]

    def _note(self, element: Element) -> None:
        tag, name = tag_of(element), unescaped(element.get("name", ""))
        if tag == "sheet":
            self.parts[name] = self.related[relation_of(element)][1]
            if element.get("state", "visible") != "visible":
                self.hidden.add(name)
        elif tag == "definedName":
            number = element.get("localSheetId")
            self.names[None if number is None else list(self.parts)[int(number)], name.upper()] = element.text or ""
        elif tag == "calcPr":
            self.calculation = dict(element.attrib)
        else:
            self.counts_from_1904 = is_set(element, "date1904")

    def paths(self, kind: str) -> list[str]:
        return [path for its_kind, path in self.related.values() if its_kind == kind]

    def size(self, sheet: str) -> int:
        with explained():
            return self._archive.getinfo(self.parts[sheet]).file_size

    def count(self, cells: int) -> None:
        self._cells += cells
        if self._cells > _MOST_CELLS:
            raise too_large()

    def kept(self, text: str) -> str:
        self._text += len(text) + 50
        if self._text > _MOST_TEXT:
            raise too_large()
        return text

    def relations(self, part: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the path of each part of this file that `part` refers to."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            each.attrib["Id"]: (
                each.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, each.attrib["Target"])).lstrip("/"),
            )
            for each in (self.elements(listing, "Relationship") if listing in self._archive.namelist() else ())
            if each.get("TargetMode") != "External"
        }

    def chunks(self, part: str) -> Iterator[bytes]:
        guard = _DoctypeGuard()
        with self._archive.open(part) as stream:
            while chunk := stream.read(_CHUNK):
                guard.feed(chunk)
                yield chunk

    def elements(self, part: str, *names: str) -> Iterator[Element]:
        """Each is emptied once the next is asked for."""
        parser: Any = XMLPullParser(["end"])
        held = 0
        for chunk in self.chunks(part):
            parser.feed(chunk)
            held += len(chunk)
            for _, element in parser.read_events():
                if tag_of(element) in names:
                    yield element
                    element.clear()
                    held = 0
            if held > LARGEST_ELEMENT:
                raise too_large()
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


def rich_text(element: Element) -> str:
    runs = [element, *(part for part in element if part.tag.endswith("}r"))]
    return unescaped("".join(part.text or "" for run in runs for part in run if part.tag.endswith("}t")))


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def too_large() -> FluebookError:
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
            with explained():
                package = Package(zipfile.ZipFile(file))
            yield package
    except OSError as error:
        raise FluebookError(f"{path}: cannot be read: {describe(error)}") from error
    except FluebookError as error:
        raise FluebookError(f"{path}: {' '.join(str(error).split())}") from error


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, RuntimeError) as error:
        raise FluebookError("is damaged: it cannot be read as an .xlsx workbook") from error
