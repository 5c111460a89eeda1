"""The rows of an .xlsx workbook's sheets, as text that has one reading."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

from core.errors import Cancelled, FluebookError
from core.importing.files.source import MOST_COLUMNS, MOST_UNPACKED_BYTES, Row
from core.importing.files.workbook_formulas import Formulas
from core.importing.notation.spellings import letters
from core.importing.notation.times import clock_text
from core.importing.options import Notice, counted, listed
from core.model.rows import MOST_ROWS
from core.progress import Progress

_LAST_ROW = 1_048_576
_TOO_LONG = f"has more than {MOST_ROWS:,} rows; split it"
_NUMBER_CELL = re.compile(rb'<c(?: [rs]="\w+"| t="n")*><v>')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_NO_RESULT = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f [^>]*/>)\s*(?:<(?:\w+:)?v ?/>|<(?:\w+:)?v></|</)")


@contextmanager
def _reading() -> Iterator[None]:
    """A damaged package can fail in any part of zipfile, the XML parser or openpyxl."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (FluebookError, Cancelled):
        raise
    except Exception as error:
        raise FluebookError("is damaged, or not an .xlsx workbook; save it again as .xlsx or CSV") from error


class Workbook:
    def __init__(self, content: bytes, progress: Progress) -> None:
        self._content, self._progress = content, progress
        with _reading(), zipfile.ZipFile(io.BytesIO(content)) as package:
            check_unpacked_size(package)
            self._too_long = _too_long(package, progress)
            if self._too_long and sum(map(_is_sheet, package.namelist())) == 1:
                raise FluebookError(_TOO_LONG)
            self._uncalculated = _may_be_uncalculated(package, progress)
            self._book = self._open(data_only=True)
            sheets = self._book.worksheets
            self.sheets: list[str] = [sheet.title for sheet in sheets]
            self.visible: list[str] = [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]
        self._calculated: dict[tuple[str, int, int], str] = {}

    def notices(self, sheet: str) -> list[Notice]:
        own = {(row, column): fault for (name, row, column), fault in self._calculated.items() if name == sheet}
        faults = [f"{letters(column - 1)}{row} ({fault})" for (row, column), fault in own.items() if fault]
        texts = [f"The workbook stores no result for {counted(len(own), 'formula')}, which Fluebook has calculated"]
        texts += [f"Formulas that give an error, and so leave a gap: {listed(faults)}"] * bool(faults)
        return [Notice(text, True) for text in texts if own]

    def _open(self, *, data_only: bool) -> Any:
        import openpyxl

        return openpyxl.load_workbook(io.BytesIO(self._content), read_only=True, data_only=data_only, keep_links=False)

    @cached_property
    def _formulas(self) -> Formulas:
        return Formulas(self._open(data_only=False), self._book, self._progress)

    def rows(self, name: str, progress: Progress) -> Iterator[Row]:
        with _reading():
            sheet = self._book[name]
            if sheet._worksheet_path in self._too_long:
                raise FluebookError(_TOO_LONG)
            expected = sheet.max_row or _LAST_ROW
            # Some programs state a size that is too small, and rows beyond it would be lost.
            sheet.reset_dimensions()
            cells_of_rows = enumerate(sheet.iter_rows(), 1)
        while True:
            with _reading():
                batch = [self._row(name, *row) for _, row in zip(range(256), cells_of_rows, strict=False)]
            if not batch:
                return
            if batch[-1][0] > _LAST_ROW + 256:
                raise FluebookError("is damaged: a sheet has more rows than a workbook can hold")
            progress(min(1.0, batch[-1][0] / expected), "Reading the rows")
            yield from batch

    def _row(self, sheet: str, number: int, cells: Any) -> Row:
        texts = []
        for position, cell in enumerate(cells[: MOST_COLUMNS + 1], 1):
            value = cell.value
            if self._uncalculated and not value and self._formulas.lacks_result(sheet, number, position):
                value = self._formulas.result(sheet, number, position)
                self._calculated[sheet, number, position] = self._formulas.fault(sheet, number, position)
            texts.append("" if value is None else cell_text(value, cell.number_format or ""))
        while texts and not texts[-1]:
            texts.pop()
        return number, texts


def check_unpacked_size(package: zipfile.ZipFile) -> None:
    unpacked = sum(part.file_size for part in package.infolist())
    if unpacked > MOST_UNPACKED_BYTES:
        raise FluebookError(
            f"unpacks to {unpacked >> 20:,} MB, and the limit is {MOST_UNPACKED_BYTES >> 20:,} MB; "
            "save the sheet as CSV"
        )


def _is_sheet(part: str) -> bool:
    return part.startswith("xl/worksheets/") and part.endswith(".xml")


def _too_long(package: zipfile.ZipFile, progress: Progress) -> set[str]:
    """The sheets with too many rows of numbers, counted without parsing them."""
    found = set()
    for name in filter(_is_sheet, package.namelist()):
        if package.getinfo(name).file_size > 20 * MOST_ROWS:
            count, rest = 0, b""
            with package.open(name) as part:
                while piece := part.read(1 << 22):
                    progress(0, "Opening the workbook")
                    *rows, rest = (rest[-(1 << 20) :] + piece).split(b"</row>")
                    count += sum(1 for row in rows if _NUMBER_CELL.search(row))
            if count > MOST_ROWS:
                found.add(name)
    return found


def _may_be_uncalculated(package: zipfile.ZipFile, progress: Progress) -> bool:
    """Programs other than spreadsheets store no result for a formula, or 0 and a request to calculate."""
    names = package.namelist()
    asks = "xl/workbook.xml" in names and b'fullCalcOnLoad="1"' in package.read("xl/workbook.xml")
    for name in names:
        if _is_sheet(name):
            with package.open(name) as part:
                tail = b""
                while piece := part.read(1 << 22):
                    progress(0, "Opening the workbook")
                    if _FORMULA.search(tail + piece) and (asks or _NO_RESULT.search(tail + piece)):
                        return True
                    tail = piece[-4096:]
    return False


def cell_text(value: object, number_format: str = "") -> str:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        percent = "%" in number_format and "%" in re.sub(r'"[^"]*"|\\.', "", number_format)
        text = f"{value * 100:.15g}" if percent else repr(value).removesuffix(".0")
        # A fourth decimal keeps 1.234 from being taken for a thousand and more.
        return text + "0" * bool(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text)) + "%" * percent
    if isinstance(value, datetime) and value.year <= 1900:
        value = timedelta(days=value.timetuple().tm_yday, hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        return clock_text(value.total_seconds())
    if isinstance(value, date | time):
        return str(value)
    return str(value).replace("\0", "").replace("_x000D_", "")
