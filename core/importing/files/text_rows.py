"""The rows of a text file, whatever separates its cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from core.errors import FluebookError
from core.importing.files.source import Row
from core.importing.notation.spellings import is_comment, is_value
from core.model.rows import MOST_ROWS
from core.progress import Progress

# In order of preference. "aligned" is two or more spaces; "none" is a single column.
SEPARATORS = {"tab": "\t", ";": ";", "|": "|", ",": ",", "aligned": "", "space": " ", "none": ""}
SEPARATOR_NAMES = {
    "tab": "tabs", ";": "semicolons", "|": "bars", ",": "commas", "aligned": "runs of spaces", "space": "spaces",
    "none": "one column",
}  # fmt: skip

_SAMPLE_LINES = 300
_LONGEST_LINE = 1 << 17
_ROOM_FOR_HEADINGS = 1_000
_DECLARED = re.compile(r'"?sep=(.)"?[\s,;]*', re.I)
_DIGIT = re.compile(r"\d")
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table)", re.I)


class TextFile:
    def __init__(self, content: bytes, encoding: str, separator: str | None) -> None:
        self._content, self._encoding = content, encoding
        self.line_ends = line_ends = max(content.count(b"\n"), content.count(b"\r"))
        if line_ends > 2 * (MOST_ROWS + _ROOM_FOR_HEADINGS) or (
            line_ends > MOST_ROWS + _ROOM_FOR_HEADINGS and not re.search(rb"\r\r|\n\r?\n|\0", content[:4096])
        ):
            raise FluebookError(f"has {line_ends:,} lines, and the limit is {MOST_ROWS:,} rows; split it")
        sample = list(islice(filter(str.strip, self._lines(io.BytesIO(content))), _SAMPLE_LINES))
        if not sample:
            raise FluebookError("is empty")
        if _MARKUP.match(sample[0]):
            raise FluebookError("is a web page or XML; open it in a spreadsheet program and save it as .xlsx or CSV")
        declared = _DECLARED.fullmatch(sample[0])
        named = {sign: name for name, sign in SEPARATORS.items()}.get(declared[1]) if declared else None
        self.separator = separator or named or _find_separator(sample)

    def rows(self, progress: Progress) -> Iterator[Row]:
        stream = io.BytesIO(self._content)
        for count, row in enumerate(_rows(self._lines(stream), self.separator)):
            if not count % 4096 and not stream.closed:
                progress(stream.tell() / len(self._content), "Reading the rows")
            yield row

    def lines_with_digits(self, after: int) -> int:
        """Counted without parsing, so that a table that is far too large is refused at once."""
        lines = islice(self._lines(io.BytesIO(self._content)), after, None)
        return sum(1 for line in lines if _DIGIT.search(line))

    def _lines(self, stream: io.BytesIO) -> Iterator[str]:
        text = io.TextIOWrapper(stream, self._encoding, "replace", newline=None)
        number = 0
        try:
            while line := text.readline(_LONGEST_LINE):
                number += 1
                if len(line) == _LONGEST_LINE and line.strip("\0"):
                    raise FluebookError(f"line {number} is too long to be a row of a table")
                # A logger that loses power leaves NULs; DOS ended its files with Ctrl-Z.
                yield line.lstrip("\ufeff").rstrip("\0\x1a").replace("\0", "\ufffd")
        except UnicodeError:
            raise FluebookError(f"is not {self._encoding} text") from None


def _rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    if separator in ("aligned", "none"):
        for number, line in enumerate(lines, 1):
            cells = re.split(r"\s{2,}|\t", line.strip()) if separator == "aligned" else [line.strip()]
            yield number, [cell.strip('"') for cell in cells]
        return
    sign = SEPARATORS[separator]
    if separator == "space":
        lines = (line.strip().replace("\t", " ") + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=sign, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num > number and any(_swallows_rows(cell, sign) for cell in cells):
                raise csv.Error
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise FluebookError(f"line {number}: a quotation mark opens a cell and is not closed") from None


def _swallows_rows(cell: str, sign: str) -> bool:
    """A remark may run over several lines, but those lines do not look like readings."""
    lines = [line.split(sign) for line in cell.split("\n")[1:]]
    return any(len(parts) > 1 and 2 * sum(map(is_value, parts)) >= len(parts) for parts in lines)


def _find_separator(sample: list[str]) -> str:
    """The one that leaves the most cells readable as values."""
    lines = [line[:4000] for line in sample if not is_comment([line])] or sample
    single_values = [bool(re.fullmatch(r'\s*"?[-+]?\d+(,\d+)?"?\s*', line)) for line in lines]
    first = single_values.index(True) if any(single_values) else 0
    if first and all(single_values[first:]) and "," not in lines[first - 1]:
        return "none"
    return max(SEPARATORS, key=lambda separator: _score(lines, separator))


def _score(lines: list[str], separator: str) -> float:
    stronger = {"tab": "", ";": "\t", "|": "\t;", ",": "\t;|"}.get(separator, "\t;|")
    score = 0.0
    for line in lines:
        # Line by line, so that a stray quotation mark spoils only its own.
        cells = next(_rows([line], separator))[1]
        if len(cells) > 1 or separator == "none":
            unquoted = re.sub(r'"[^"]*"', "", line).strip()
            spoilt = sum(sign in unquoted for sign in stronger)
            if separator in ("aligned", "space"):
                spoilt += sum(cell.strip(",") != cell or ("," in cell and not is_value(cell)) for cell in cells) * 2
            score += (sum(map(is_value, cells)) + 0.01) / (1 + 3 * spoilt)
    # Spaces also stand inside dates and names, and any line of digits and commas is one long number.
    return score * {"space": 0.45, "aligned": 0.9, "none": 0.4}.get(separator, 1)
