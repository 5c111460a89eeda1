"""Cells in the order of the pages: the next that is empty, and those that hold a text."""

from collections.abc import Iterator

import numpy as np

from core.calc.engine import Calculation
from core.importing.lab.elements import split_analyte
from core.importing.notation.spellings import squeezed
from core.inputs.state import Cell
from core.model.fields import Entry, Field
from core.model.operators import Kind, absent
from core.model.rows import FixedRows
from core.parsing import ParseError, parse_number
from core.review.runs import runs_left_out
from core.views.bench.blocks import Shape, Showing
from core.views.bench.pages import bench_pages
from core.views.display import cell_text, row_label
from core.views.layout import in_use

_SHORT = 200  # rows; a longer column is searched by its numbers alone


def _shapes(calculation: Calculation, showing: Showing) -> Iterator[tuple[str, Shape]]:
    for key, page in bench_pages(calculation.form, len(calculation.state.runs)).items():
        for block in page.blocks:
            for run in calculation.state.run_ids if block.by_run else (None,):
                yield key, block.shape(calculation, run, showing)


def _missing_rows(calculation: Calculation, field: Field, run: str | None) -> list[int]:
    if not isinstance(field, Entry) or field.optional:
        return []
    blank = absent(calculation.values(field, run)) & ~calculation.filled(field, run)
    rows: list[int] = np.flatnonzero(blank & (calculation.applies(field, run) == 1)).tolist()
    return rows


def next_missing(calculation: Calculation, page: str, after: Cell | None) -> Cell | None:
    """The next required input that is empty, going down each column as Enter does, and round to the first page."""
    left_out, order = runs_left_out(calculation), list[tuple[Cell, bool]]()
    start, seen_page = None, False
    for key, shape in _shapes(calculation, Showing()):
        if key == page and not seen_page:
            start, seen_page = len(order), True
        if shape.titles:
            cells = [cell for record in shape.records for line in shape.lines if (cell := line.cell(record))]
        else:
            cells = [cell for line in shape.lines for cell in _candidates(calculation, line.field, line.run, after)]
        for cell in cells:
            missing = cell.row in calculation.derived(cell.field, cell.run, _missing_rows)
            order.append((cell, missing and cell.run not in left_out))
            if cell == after:
                start = len(order)
    return next((cell for cell, missing in order[start:] + order[:start] if missing), None)


def _candidates(calculation: Calculation, field: Field, run: str | None, here: Cell | None) -> list[Cell]:
    """Enough of a column's cells to tell what comes next: the first empty one, and the first beyond `here`."""
    missing = calculation.derived(field, run, _missing_rows)
    rows = set(missing[:1])
    if here and (here.field, here.run) == (field, run):
        rows |= {here.row, next((row for row in missing if row > here.row), here.row)}
    return [Cell(field, run, row) for row in sorted(rows)]


def find(calculation: Calculation, text: str) -> Iterator[Cell]:
    """Cells whose value has the text, and each run's first cell of the fields whose label or symbol has its words.

    A word may also name a row, as in "Pb dilution".
    """
    words, seen = text.casefold().split(), set()
    for _, shape in _shapes(calculation, Showing(workings=True)) if words else ():
        for line in shape.lines:
            for field, run in dict.fromkeys(cell[:2] for cell in line.cells or [line.cell(0)] if cell):
                if (field, run) not in seen:
                    seen.add((field, run))
                    rows = _named_rows(calculation, field, run, words) or _rows_holding(calculation, field, run, text)
                    yield from (Cell(field, run, row) for row in rows)


def _named_rows(calculation: Calculation, field: Field, run: str | None, words: list[str]) -> list[int]:
    name = f"{field.label} {field.heading}".casefold()
    rest = [word for word in words if word not in name and squeezed(word) != (squeezed(field.symbol) or None)]
    used = np.flatnonzero(in_use(calculation, field, run) & np.ones(calculation.row_count(field.rows, run), bool))
    rows: list[int] = used.tolist()
    if not rest:
        return rows[:1]
    if not isinstance(field.rows, FixedRows):
        return []
    wanted = {
        " ".join(rest),
        *(found[0].casefold() for word in rest[:1] if len(rest) == 1 and (found := split_analyte(word))),
    }
    return [row for row in rows if row_label(calculation, field.rows, row).casefold() in wanted]


def _rows_holding(calculation: Calculation, field: Field, run: str | None, text: str) -> list[int]:
    count, wanted = calculation.row_count(field.rows, run), text.strip().casefold()
    if count <= _SHORT or field.kind is Kind.TEXT:
        used = np.flatnonzero(in_use(calculation, field, run) & np.ones(count, bool)).tolist()
        return [row for row in used if wanted in cell_text(calculation, Cell(field, run, row)).casefold()]
    try:
        number = parse_number(wanted)
    except ParseError:
        return []
    values = calculation.as_entered(field, run) if isinstance(field, Entry) else calculation.values(field, run)
    rows: list[int] = np.flatnonzero(np.abs(values - number) <= 0.5 * 10.0 ** -len(wanted.partition(".")[2])).tolist()
    return rows
