"""A data file's bytes: the limits on them, their fingerprint, and what kind of file they are."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from core.errors import FluebookError
from core.files import describe

MOST_BYTES = 200 * 2**20
MOST_UNPACKED_BYTES = 1000 * 2**20
MOST_COLUMNS = 2_000
MOST_CELLS = 60_000_000

# A row's number in the file, from 1, and its cells.
Row = tuple[int, list[str]]

_OTHER_KINDS = {
    b"%PDF": "is a PDF; ask for the same data as CSV or .xlsx",
    b"\x1f\x8b": "is compressed; unpack it first",
    b"\x89PNG": "is a picture, not a table",
    b"\xff\xd8\xff": "is a picture, not a table",
    b"TDSm": "is a binary LabVIEW file; export it as .lvm or CSV",
    b'"TOB': "is a binary Campbell file; convert it to TOA5",
}


@dataclass(frozen=True)
class Source:
    name: str
    sha256: str


@dataclass(frozen=True)
class Pasted:
    """Text from the clipboard, which is read as a file is."""

    text: str
    name: str = "Clipboard"

    def __str__(self) -> str:
        return self.name


def load(place: Path | Pasted) -> tuple[Source, bytes]:
    """Read once, so that the fingerprint is that of the values even while a logger is still writing."""
    try:
        content = place.text.encode("utf-8", "replace") if isinstance(place, Pasted) else _content(place)
    except OSError as error:
        raise FluebookError(f"cannot be read: {describe(error)}") from error
    _check_size(len(content))
    if not content or content.isspace():
        raise FluebookError("is empty")
    for start, cause in _OTHER_KINDS.items():
        if content.startswith(start):
            raise FluebookError(cause)
    return Source(place.name, hashlib.sha256(content).hexdigest()), content


def _content(path: Path) -> bytes:
    if path.exists() and not path.is_file():
        raise FluebookError("is not an ordinary file")
    _check_size(path.stat().st_size)
    return path.read_bytes()


def _check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise FluebookError(f"has {size:,} bytes, and the limit is {MOST_BYTES >> 20} MB ({MOST_BYTES:,}); split it")


def is_zipped(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def is_excel_97(content: bytes) -> bool:
    return content.startswith(b"\xd0\xcf\x11\xe0")
