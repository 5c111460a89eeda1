"""Results for the formulas of a workbook that was saved without them."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np

from core.errors import Cancelled, FluebookError
from core.importing.notation.spellings import letters
from core.parsing import to_serial
from core.progress import Progress

MOST_FORMULAS = 5_000
_MOST_CELLS = 500_000
_REMEDY = "open the workbook in a spreadsheet program and save it again"

_Address = tuple[str, int, int]


class Formulas:
    """`written` and `stored` are the same workbook, opened for its formulas and for their results."""

    def __init__(self, written: Any, stored: Any, progress: Progress) -> None:
        self._progress = progress
        self._values = dict(_cells(stored, progress, formulas=False))
        formulas = dict(_cells(written, progress, formulas=True))
        # Where one result is stored, the zeros and blanks among the others are results too.
        self._open = {} if any(self._values.get(address) for address in formulas) else formulas
        self._open |= {a: f for a, f in formulas.items() if a not in self._values}
        self._results: dict[_Address, Any] = {}
        self._sheets = {sheet.title.upper() for sheet in stored.worksheets}
        self._faults: dict[_Address, str] = {}  # what gave an error to a formula
        if len(self._open) > MOST_FORMULAS:
            raise FluebookError(f"has {len(self._open):,} formulas without a stored result; {_REMEDY}")

    def lacks_result(self, sheet: str, row: int, column: int) -> bool:
        return (sheet.upper(), row, column) in self._open

    def result(self, sheet: str, row: int, column: int) -> Any:
        try:
            return self._value((sheet.upper(), row, column), frozenset())
        except Cancelled:
            raise
        except Exception as error:
            # The library's faults have no common class.
            place = f"sheet “{sheet}”, cell {letters(column - 1)}{row}"
            raise FluebookError(f"{place}: the formula has no stored result; {_REMEDY}") from error

    def fault(self, sheet: str, row: int, column: int) -> str:
        """Why a formula's result is an error, if something that it uses is the cause."""
        return self._faults.get((sheet.upper(), row, column), "")

    def _value(self, address: _Address, within: frozenset[_Address]) -> Any:
        if address not in self._open:
            return self._values.get(address)
        if address in within:
            raise ValueError("circular")
        if address not in self._results:
            self._progress(len(self._results) / len(self._open), "Calculating the workbook's formulas")
            self._results[address] = self._calculate(address, within | {address})
        return self._results[address]

    def _calculate(self, address: _Address, within: frozenset[_Address]) -> Any:
        import formulas

        function = formulas.Parser().ast(self._open[address])[1].compile()
        result = function(*(self._range(name, address, within) for name in function.inputs))
        value = np.asarray(getattr(result, "value", result), object).ravel()[0]
        if isinstance(value, formulas.XlError):
            return str(value)
        self._faults.pop(address, None)
        return value.item() if isinstance(value, np.generic) else value

    def _range(self, name: str, user: _Address, within: frozenset[_Address]) -> Any:
        from formulas.tokens.operand import Error
        from openpyxl.utils.cell import range_boundaries
        from schedula import EMPTY

        sheet, _, cells = name.rpartition("!")
        sheet = sheet.strip("'").upper() or user[0]
        left, top, right, bottom = (int(edge or 0) for edge in range_boundaries(cells))
        if not (left and top) or (right - left + 1) * (bottom - top + 1) > _MOST_CELLS or "[" in sheet:
            raise ValueError("not a plain range")
        block = np.empty((bottom - top + 1, right - left + 1), object)
        for down, across in np.ndindex(block.shape):
            value = self._value((sheet, top + down, left + across), within) if sheet in self._sheets else "#REF!"
            if isinstance(value, str) and value in Error.errors:
                place = f"{sheet}!" * (sheet != user[0]) + f"{letters(left + across - 1)}{top + down}"
                cause = f"{place} holds {value}" if sheet in self._sheets else f"there is no sheet {sheet}"
                self._faults.setdefault(user, cause)
                value = Error.errors[value]
            block[down, across] = EMPTY if value is None else _as_days(value)
        return block


def _as_days(value: Any) -> Any:
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        return value / timedelta(days=1)
    return to_serial(value) if isinstance(value, date) else value


def _cells(book: Any, progress: Progress, *, formulas: bool) -> Iterator[tuple[_Address, Any]]:
    count = 0
    for sheet in book.worksheets:
        sheet.reset_dimensions()
        for row in sheet.iter_rows():
            count += len(row) + 1
            if count > 10 * _MOST_CELLS:
                raise FluebookError(f"is large, and has formulas that were never calculated; {_REMEDY}")
            progress(0, "Looking for formulas")
            for cell in row:
                # A formula whose stored result is empty text has been calculated.
                value = "" if cell.value is None and cell.data_type == "str" else cell.value
                if value is not None and (cell.data_type == "f") == formulas:
                    yield (sheet.title.upper(), cell.row, cell.column), value
