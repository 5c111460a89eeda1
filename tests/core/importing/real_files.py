"""Holds the importer's results against the cells of real exports, which are not kept here.

    python -m tests.core.importing.real_files FILE[=SHEET] ...

The cells are read apart from the importer. Each number must stand in the row that it is said to come from, and its
element in that row or above its column. Such files are under data_files/ in the GitHub repository USEPA/lims.
"""

import csv
import re
import sys
from pathlib import Path

from python_calamine import CalamineWorkbook

from core.importing.options import ReadOptions
from core.importing.reading import read_data_file


def cells_of(path, data):
    if data.sheet:
        return CalamineWorkbook.from_path(path).get_sheet_by_name(data.sheet).to_python(skip_empty_area=False)
    with path.open(encoding=data.encoding, newline="") as stream:
        return list(csv.reader(stream, delimiter="\t" if data.separator == "tab" else data.separator))


def holds(cell, number):
    found = re.search(r"-?\d*\.?\d+(?:[eE][-+]?\d+)?", str(cell).replace(",", ""))
    return bool(found) and abs(float(found[0]) - number) <= 1e-12 * abs(number)


def is_in_place(result, rows, heading_rows):
    row, symbol = rows[result.row - 1], re.compile(rf"(?<![A-Za-z]){result.analyte}(?![a-z])")

    def heading(column):
        """A merged heading stands in its first cell."""
        return [next((c for c in rows[n - 1][column::-1] if c != ""), "") for n in heading_rows]

    columns = [column for column, cell in enumerate(row) if holds(cell, result.value)]
    return any(symbol.search(str(cell)) for column in columns for cell in (*row, *heading(column)))


def check(argument):
    name, _, sheet = argument.partition("=")
    data = read_data_file(Path(name), ReadOptions(sheet=sheet or None))
    rows = cells_of(Path(name), data)
    numbers = [r for r in data.lab.results if r.value is not None and not r.below] if data.lab else []
    astray = [r for r in numbers if not is_in_place(r, rows, data.heading_rows)]
    print(f"{name}: {len(numbers):,} numbers, {len(astray):,} astray", *(f"{r.analyte} in {r.row}" for r in astray[:5]))
    return bool(numbers) and not astray


if __name__ == "__main__":
    passed = [check(argument) for argument in sys.argv[1:]]
    sys.exit(not (passed and all(passed)))
