"""The rows of Excel 97 and OpenDocument workbooks.

An .xlsx workbook is not read in this way: the library gives neither a cell's format nor its formula or its error.
"""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from core.errors import FluebookError
from core.importing.files.source import MOST_COLUMNS, Row, is_excel_97, is_zipped
from core.importing.files.workbook_rows import cell_text, check_unpacked_size
from core.importing.options import Notice
from core.progress import Progress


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

        with _reading():
            if is_zipped(content):
                with zipfile.ZipFile(io.BytesIO(content)) as package:
                    check_unpacked_size(package)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def rows(self, name: str, progress: Progress) -> Iterator[Row]:
        with _reading():
            rows = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        for number, values in enumerate(rows, 1):
            if not number % 256:
                progress(number / len(rows), "Reading the rows")
            texts = [cell_text(value) for value in values[: MOST_COLUMNS + 1]]
            while texts and not texts[-1]:
                texts.pop()
            yield number, texts

    def notices(self, sheet: str) -> list[Notice]:
        return [Notice("In this kind of workbook a cell shown as 20.9 % is read as 0.209, and an error as a blank")]
