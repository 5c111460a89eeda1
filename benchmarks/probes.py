"""One piece of work, in a process of its own: python -m benchmarks.probes NAME FILE.

Each prints the seconds that its work took, without reading its input where that is no part of the work.
"""

import math
import statistics
import sys
import time
from pathlib import Path

import forms
from benchmarks.clock import timed
from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.storage.job_file import load_job

_SIZE_LIMITS = ("max_input_bytes", "max_expanded_bytes", "max_part_bytes")


def recalculation(path: Path) -> float:
    job = load_job(path, forms.find_form)
    return statistics.median(timed(Calculation(job.form, job.state).calculate_all) for _ in range(5))


def _witness(book: Path) -> tuple[str, int, int, float]:
    """The place, counted from 1, and the value of a result that rests on a whole log."""
    from core.workbook.writing.locating import area_in_workbook

    job = load_job(book.with_name(book.name.split(".")[0] + ".fluebook"), forms.find_form)
    field, run = job.form.fields["output.total"], job.runs[0].id
    area = area_in_workbook(job, Cell(field, run))
    assert area is not None and area.sheet is not None
    return area.sheet, area.top + 1, area.left + 1, float(job.calculation.values(field, run))


def _require(found: object, wanted: float) -> None:
    if not isinstance(found, int | float) or not math.isclose(found, wanted, rel_tol=1e-9):
        sys.exit(f"calculates {found!r} where Fluebook has {wanted}")


def ironcalc(book: Path) -> float:
    from ironcalc import load_from_xlsx

    model = load_from_xlsx(str(book))
    seconds = timed(model.evaluate)
    sheet, row, column, value = _witness(book)
    number = [each["name"] for each in model.get_worksheets_properties()].index(sheet)
    _require(model.get_cell_value(number, row, column), value)
    return seconds


def formualizer(book: Path) -> float:
    from formualizer import load_workbook

    model = load_workbook(str(book), load_limits=dict.fromkeys(_SIZE_LIMITS, 1 << 34))
    seconds = timed(model.evaluate_all)
    sheet, row, column, value = _witness(book)
    _require(model.get_value(sheet, row, column), value)
    return seconds


def export(path: Path) -> float:
    from core.workbook.writing.writer import export_workbook

    job = load_job(path, forms.find_form)
    return timed(lambda: export_workbook(job, path.with_suffix(".xlsx")))


def xlsxwriter(book: Path) -> float:
    """The same cells, with no format, width, chart or validation."""
    from xlsxwriter import Workbook

    from core.workbook.reading.package import opened
    from core.workbook.reading.sheets import read_sheet

    plain, seconds = Workbook(str(book.with_name("plain.xlsx"))), 0.0
    with opened(book) as package:
        for name in package.parts:
            cells, sheet = read_sheet(package, name), plain.add_worksheet(name)
            for column in sorted({*cells.values, *cells.formulas}):
                rows = range(max(len(cells.values[column]), len(cells.formulas[column])))
                texts = [
                    formula and "=" + formula.text(row) for row in rows for formula in [cells.formula(row, column)]
                ]
                values = cells.down(0, column, len(rows))
                start = time.perf_counter()
                for row, text, value in zip(rows, texts, values, strict=True):
                    if text:
                        sheet.write_formula(row, column, text, None, value or 0)
                    elif value is not None:
                        (sheet.write_string if isinstance(value, str) else sheet.write_number)(row, column, value)
                seconds += time.perf_counter() - start
    return seconds + timed(plain.close)


def audit(book: Path) -> float:
    from core.workbook.auditing.audit import audit

    forms.find_form("m28whh")
    return timed(lambda: audit(book, forms.find_form).differences and sys.exit("the audit finds a difference"))


def formulas(book: Path) -> float:
    from formulas import ExcelModel

    return timed(lambda: ExcelModel().loads(str(book)).finish().calculate())


def edit(path: Path) -> float:
    from benchmarks.editing import slow_edit

    return slow_edit(path)


PROBES = {
    each.__name__: each for each in (recalculation, ironcalc, formualizer, export, xlsxwriter, audit, formulas, edit)
}

if __name__ == "__main__":
    print(PROBES[sys.argv[1]](Path(sys.argv[2])))
