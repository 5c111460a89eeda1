"""The rows of Excel 97 and OpenDocument workbooks.

The library gives neither a cell's format nor its error, so those are looked up apart. An .xlsx workbook is not read in
this way, since its formulas are needed too.
"""

import io
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import Any
from xml.etree import ElementTree

from core.errors import FluebookError
from core.importing.files.source import MOST_COLUMNS, Row, is_excel_97, is_zipped
from core.importing.files.workbook_rows import cell_text, check_unpacked_size
from core.importing.options import Notice
from core.progress import Progress

# By row and column, counted from 0: the error that a cell shows, or its number format if that has a percent sign.
_Marks = dict[tuple[int, int], str]
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_MOST_MARKS = 5_000_000


def is_other_workbook(content: bytes) -> bool:
    if is_zipped(content):
        with suppress(Exception), zipfile.ZipFile(io.BytesIO(content)) as package:
            return bool({"content.xml", "xl/workbook.bin"}.intersection(package.namelist()))
    return is_excel_97(content)


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (FluebookError, KeyboardInterrupt):
        raise
    except BaseException as error:  # the library's panics are no ordinary exceptions
        raise FluebookError(
            "is damaged, has a password, or is not an Excel 97 or OpenDocument workbook; save it as .xlsx or CSV"
        ) from error


class OtherWorkbook:
    def __init__(self, content: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._content, self._is_open_document = content, False
        with _reading():
            if is_zipped(content):
                with zipfile.ZipFile(io.BytesIO(content)) as package:
                    check_unpacked_size(package)
                    self._is_open_document = "content.xml" in package.namelist()
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def rows(self, name: str, progress: Progress) -> Iterator[Row]:
        with _reading():
            rows = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        by_row: dict[int, dict[int, str]] = defaultdict(dict)
        for (row, column), mark in (self._marks or {}).get(name, {}).items():
            by_row[row + 1][column] = mark
        rows += [[]] * (max(by_row, default=0) - len(rows))
        for number, values in enumerate(rows, 1):
            if not number % 256:
                progress(number / len(rows), "Reading the rows")
            texts = [cell_text(value) for value in values[: MOST_COLUMNS + 1]]
            for column, mark in by_row.get(number, {}).items():
                texts += [""] * (column + 1 - len(texts))
                texts[column] = cell_text(values[column], mark) if "%" in mark and texts[column] else mark
            while texts and not texts[-1]:
                texts.pop()
            yield number, texts

    def notices(self, sheet: str) -> list[Notice]:
        text = "The cells' formats cannot be read, so one shown as 20.9 % is read as 0.209, and an error as a blank"
        return [Notice(text, True)] * (self._marks is None)

    @cached_property
    def _marks(self) -> dict[str, _Marks] | None:
        with suppress(Exception):
            return _open_document_marks(self._content) if self._is_open_document else _excel_97_marks(self._content)
        return None


def _excel_97_marks(content: bytes) -> dict[str, _Marks]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    formats = [book.format_map[style.format_key].format_str or "" for style in book.xf_list]

    def mark(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        return formats[cell.xf_index] if cell.ctype == xlrd.XL_CELL_NUMBER and "%" in formats[cell.xf_index] else ""

    return {
        sheet.name: {
            (row, column): text
            for row in range(sheet.nrows)
            for column, cell in enumerate(sheet.row(row))
            if (text := mark(cell))
        }
        for sheet in book.sheets()
    }


def _open_document_marks(content: bytes) -> dict[str, _Marks]:
    found: dict[str, _Marks] = {}
    marks: _Marks = {}
    row = 0
    with zipfile.ZipFile(io.BytesIO(content)) as package, package.open("content.xml") as part:
        for _, element in ElementTree.iterparse(part):
            if element.tag == f"{_TABLE}table":
                found[element.get(f"{_TABLE}name", "")], marks, row = marks, {}, 0
            elif element.tag == f"{_TABLE}table-row":
                rows = range(row, row + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                for column, mark in _marked_cells(element):
                    if len(marks) + len(rows) > _MOST_MARKS:
                        raise OverflowError
                    marks |= {(each, column): mark for each in rows}
                row = rows.stop
                element.clear()
    return found


def _marked_cells(row: ElementTree.Element) -> Iterator[tuple[int, str]]:
    end = 0
    for cell in row:
        start, end = end, end + int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        shown = "".join(cell.itertext()).strip() if cell.get(f"{_TABLE}formula") else ""
        is_percent = cell.get(_VALUE_TYPE) == "percentage"
        if mark := shown if shown.startswith(("#", "Err:")) else "%" * is_percent:
            yield from ((column, mark) for column in range(start, min(end, MOST_COLUMNS + 1)))
