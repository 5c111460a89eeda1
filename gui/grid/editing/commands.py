"""Clearing, filling and copying cells, and inserting and deleting rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from core.calc.engine import Calculation
from core.errors import Cancelled
from core.inputs.state import Cell
from core.inputs.typed import number_text
from core.jobs.job import Job
from core.model.fields import Check, Date, Field, Formula, Input
from core.model.operators import Kind
from core.model.rows import OpenRows
from core.units import conversion
from core.views.bench.blocks import Line
from core.views.display import cell_text, is_less_than, text_to_edit
from core.views.layout import rows_title
from gui.grid.editing import clipboard
from gui.grid.looks import is_asked_for
from gui.grid.model import GridModel
from gui.grid.table import GridTable
from gui.widgets import messages

# Which of the copied lines were inputs, as a string of 0 and 1 after "down" or "along".
OWN_FORMAT = "application/x-fluebook-inputs"
_MOST_CELLS_AS_HTML = 20_000
_PLAIN_NUMBERS = re.compile(r"[0-9.eE+-]*")
NOT_AN_INPUT = "This cell is calculated or fixed by the method. The panel on the right shows where it comes from."
NOT_USED = "This cell is not used as the job is set up."


class Write(NamedTuple):
    """Texts for a line's cells, from a record on."""

    line: int
    record: int
    texts: Sequence[str]


def texts_of(cells: GridModel, line: int, records: range) -> list[str]:
    """Inputs as typed, and results with their digits rather than as rounded for display."""
    calculation, its = cells.calculation, cells.lines[line]
    if its.cells is None:
        return _column_texts(calculation, its, its.field, its.run, cells.records[records.start : records.stop])
    listed = its.cells[records.start : records.stop]
    return [_column_texts(calculation, its, cell.field, cell.run, [cell.row])[0] if cell else "" for cell in listed]


def _column_texts(
    calculation: Calculation, line: Line, field: Field, run: str | None, rows: Sequence[int]
) -> list[str]:
    if line.takes_entry:
        column = calculation.state.column(field, run)
        entries = column.as_list()

        def as_typed(cell: Cell) -> str:
            raw = entries[cell.row] if cell.row < len(entries) else None
            if isinstance(raw, float) and cell.row not in column.spellings:
                return number_text(raw)
            # A value that is filled in between readings must not come back as a reading.
            blank = raw is None and (getattr(field, "along", None) or not is_asked_for(calculation, cell))
            return "" if blank else text_to_edit(calculation, cell)

        return [as_typed(Cell(field, run, row)) for row in rows]
    dated = isinstance(field, Date) or (isinstance(field, Formula) and field.as_date)
    if field.kind is not Kind.NUMBER or dated or isinstance(field, Check):
        return [cell_text(calculation, Cell(field, run, row)) for row in rows]
    numbers = numbers_of(calculation, line, field, run).tolist()
    texts = [f"{numbers[row]:.12g}" if row < len(numbers) and numbers[row] == numbers[row] else "" for row in rows]
    if isinstance(field, Input) or (isinstance(field, Formula) and field.less_than):
        below = (
            text and is_less_than(calculation, Cell(field, run, row)) for row, text in zip(rows, texts, strict=True)
        )
        return [f"<{text}" if flag else text for flag, text in zip(below, texts, strict=True)]
    return texts


def numbers_of(calculation: Calculation, line: Line, field: Field, run: str | None) -> NDArray[np.float64]:
    """A column's values in the unit of its line."""
    numbers: NDArray[np.float64] = np.atleast_1d(calculation.values(field, run))
    return conversion(field.unit, line.unit).apply(numbers)


def _write(job: Job, cells: GridModel, write: Write) -> list[tuple[int, int]]:
    """Gives the lines and records where a value met a cell that is not used."""
    line, record, texts = cells.lines[write.line], write.record, write.texts
    if cells.can_grow:
        is_logged = isinstance(line.field, Input) and getattr(line.field.rows, "log", False)
        numbers = _plain_numbers(texts) if is_logged else None
        job.set_column(line.field, line.run, texts if numbers is None else numbers, start=record)
        return []
    lost = []
    for number, text in enumerate(texts, record):
        if cell := cells.cell_in(write.line, number):
            job.set(cell, text)
        elif text.strip():
            lost.append((write.line, number))
    return lost


def _unused(cells: GridModel, write: Write) -> list[tuple[int, int]]:
    """Asked once all is written, since one value of a block may switch on the cell of another."""
    line, places = cells.lines[write.line], enumerate(write.texts, write.record)
    if cells.can_grow:
        off = np.flatnonzero(np.atleast_1d(cells.calculation.applies(line.field, line.run) == 0))
        return (
            [(write.line, n) for n, text in places if text.strip() and n in rows] if (rows := set(off.tolist())) else []
        )
    found = ((number, cells.cell_in(write.line, number)) for number, text in places if text.strip())
    return [(write.line, number) for number, cell in found if cell and not is_asked_for(cells.calculation, cell)]


def enter(
    table: GridTable, label: str, writes: Sequence[Write], agree: Callable[[list[str]], bool] | None = None
) -> bool:
    """Nothing goes into a cell that is not used. `agree` is given the names of those, and may call it off."""
    cells, unused = table.cells, set[tuple[int, int]]()
    inputs = [write for write in writes if cells.lines[write.line].takes_entry]
    if not inputs:
        table.document.notify(NOT_AN_INPUT)
        return False

    def write_all(job: Job, checking: bool) -> None:
        lost = [place for write in inputs for place in _write(job, cells, write)]
        if checking:
            unused.update(lost, *(_unused(cells, write) for write in inputs))
            if unused:
                raise Cancelled

    corner = cells.cell_in(
        *(min(part.start, len(all_) - 1) for part, all_ in zip(table.area, (cells.lines, cells.records), strict=True))
    )
    done = table.document.edit(label, partial(write_all, checking=True), at=corner)
    if not unused:
        return done
    if agree and not agree([place_name(cells, *place) for place in sorted(unused)[:1000]]):
        return False
    inputs = [part for write in inputs for part in _around(write, unused)]
    if not inputs:
        table.document.notify(NOT_USED)
    return bool(inputs) and table.document.edit(label, partial(write_all, checking=False), at=corner)


def _around(write: Write, unused: set[tuple[int, int]]) -> Iterator[Write]:
    for skipped, stretch in groupby(enumerate(write.texts, write.record), lambda each: (write.line, each[0]) in unused):
        if not skipped:
            numbers, texts = zip(*stretch, strict=True)
            yield Write(write.line, numbers[0], texts)


def place_name(cells: GridModel, line: int, record: int) -> str:
    title = f"row {record + 1}" if cells.can_grow else cells.record_title(record)
    return " ".join(f"{cells.line_title(line)}{', ' * bool(title)}{title}".split())


def _plain_numbers(texts: Sequence[str]) -> NDArray[np.float64] | None:
    """A logger's column at once. Anything but bare digits goes through the parser cell by cell."""
    if not _PLAIN_NUMBERS.fullmatch("".join(texts)):
        return None
    try:
        numbers = np.array([float(text or "nan") for text in texts])
    except ValueError:
        return None
    return None if np.isinf(numbers).any() else numbers


def fill_with(table: GridTable, text: str, label: str) -> None:
    lines, records = table.area
    enter(table, label, [Write(line, records.start, [text] * len(records)) for line in lines])


def clear(table: GridTable) -> None:
    fill_with(table, "", "Clear")


def fill(table: GridTable, *, down: bool) -> None:
    """From the selection's first row or column; for a single one, from the one before it."""
    cells, (lines, records) = table.cells, table.area
    label = "Fill down" if down else "Fill right"
    along_records = down != cells.across
    span = records if along_records else lines
    source, targets = (span.start, span[1:]) if len(span) > 1 else (span.start - 1, span)
    if source < 0:
        return
    if along_records:
        firsts = {line: texts_of(cells, line, range(source, source + 1)) for line in lines}
        enter(table, label, [Write(line, targets.start, first * len(targets)) for line, first in firsts.items()])
    else:
        texts = texts_of(cells, source, records)
        enter(table, label, [Write(line, records.start, texts) for line in targets])


def copy(table: GridTable, *, headings: bool = False) -> None:
    cells, (lines, records) = table.cells, table.area
    if len(records) > 1 and cells.is_spare(records[-1]):
        records = records[:-1]
    texts = [texts_of(cells, line, records) for line in lines]
    wordy = [cells.lines[line].field.kind is Kind.TEXT for line in lines]
    flags = [[flag] * len(records) for flag in wordy]
    if headings:
        for line, its_texts, its_flags in zip(lines, texts, flags, strict=True):
            unit = cells.lines[line].unit
            its_texts.insert(0, " ".join(cells.line_title(line).split()) + f" ({unit})" * bool(unit))
            its_flags.insert(0, True)
        if not cells.single:
            texts.insert(0, [corner_title(cells), *(" ".join(cells.record_title(n).split()) for n in records)])
            flags.insert(0, [True] * len(texts[0]))
    block = texts if cells.across else list(zip(*texts, strict=True))
    content = QMimeData()
    content.setText(clipboard.block_text(block))
    if any(wordy) and len(lines) * len(records) <= _MOST_CELLS_AS_HTML:
        content.setHtml(clipboard.block_html(block, flags if cells.across else list(zip(*flags, strict=True))))
    if not headings:
        inputs = "".join("01"[cells.lines[line].takes_entry] for line in lines)
        content.setData(OWN_FORMAT, f"{direction(cells)} {inputs}".encode())
    QApplication.clipboard().setMimeData(content)
    table.document.notify(f"Copied {messages.counted(len(lines) * len(records), 'cell')}")


def cut(table: GridTable) -> None:
    copy(table)
    clear(table)


def corner_title(cells: GridModel) -> str:
    return "" if cells.shape.titles else rows_title(cells.block.grid)


def direction(cells: GridModel) -> str:
    return "down" if cells.across else "along"


def splice_rows(table: GridTable, *, insert: bool) -> None:
    rows, records = table.cells.block.rows, table.area.records
    if not isinstance(rows, OpenRows) or not table.cells.can_grow:
        table.document.notify("The rows of this table cannot be inserted or deleted.")
        return
    count = len(range(records.start, min(records.stop, len(table.cells.records) - 1)))
    if not count:
        table.document.notify("Type or paste in the last row to add rows.")
        return
    added, removed = (count, 0) if insert else (0, count)
    label = f"{'Insert' if insert else 'Delete'} {messages.counted(count, 'row')}"
    run = table.cells.run
    table.document.edit(label, lambda job: job.splice_rows(rows, run, records.start, remove=removed, insert=added))
