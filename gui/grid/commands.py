"""What the Edit menu does to the selected cells of a grid. Each is one undo step."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from core.jobs.job import Job
from core.model.fields import Check, Date, Formula, Input
from core.model.operators import Kind
from core.model.rows import OpenRows
from core.views.display import brief, cell_text, is_less_than
from gui.grid import clipboard
from gui.grid.looks import takes_entry
from gui.grid.model import Area, GridModel
from gui.grid.table import GridTable
from gui.widgets import messages

# Which of the copied lines were inputs, as a string of 0 and 1 after "down" or "along".
_OWN_FORMAT = "application/x-fluebook-inputs"
_MOST_CELLS_AS_HTML = 20_000
_PLAIN_NUMBERS = re.compile(r"[0-9.eE+-]*")
NOT_AN_INPUT = "This cell is calculated or fixed by the method. The panel on the right shows where it comes from."


def texts_of(cells: GridModel, line: int, records: range) -> list[str]:
    """Inputs as entered, and results with their digits rather than as rounded for display."""
    calculation, column = cells.calculation, cells.lines[line]
    field = column.field
    rows = cells.records[records.start : records.stop]
    dated = isinstance(field, Date) or (isinstance(field, Formula) and field.as_date)
    if field.kind is not Kind.NUMBER or dated or isinstance(field, Check):
        return [cell_text(calculation, column.cell(row)) for row in rows]
    if takes_entry(column):
        entries = calculation.state.column(field, column.run).as_list()
        raws = ((row, entries[row] if row < len(entries) else None) for row in rows)
        return [
            repr(raw).removesuffix(".0") if isinstance(raw, float) else cell_text(calculation, column.cell(row))
            for row, raw in raws
        ]
    numbers = np.atleast_1d(calculation.values(field, column.run)).tolist()
    texts = [f"{numbers[row]:.12g}" if row < len(numbers) and numbers[row] == numbers[row] else "" for row in rows]
    if isinstance(field, Input) or (isinstance(field, Formula) and field.less_than):
        below = (text and is_less_than(calculation, column.cell(row)) for row, text in zip(rows, texts, strict=True))
        return [f"<{text}" if flag else text for flag, text in zip(below, texts, strict=True)]
    return texts


def _write(job: Job, cells: GridModel, line: int, record: int, texts: Sequence[str]) -> None:
    column = cells.lines[line]
    if isinstance(cells.records, range) and not cells.single:
        numbers = _plain_numbers(texts) if isinstance(column.field, Input) else None
        job.set_column(column.field, column.run, texts if numbers is None else numbers, start=record)
    else:
        for row, text in zip(cells.records[record:], texts, strict=False):
            job.set(column.cell(row), text)


def _plain_numbers(texts: Sequence[str]) -> NDArray[np.float64] | None:
    """A logger's column at once. Anything but bare digits goes through the parser cell by cell."""
    if not _PLAIN_NUMBERS.fullmatch("".join(texts)):
        return None
    try:
        numbers = np.array([float(text or "nan") for text in texts])
    except ValueError:
        return None
    return None if np.isinf(numbers).any() else numbers


def _enter(table: GridTable, label: str, record: int, texts: dict[int, list[str]]) -> bool:
    cells = table.cells
    inputs = {line: its for line, its in texts.items() if takes_entry(cells.lines[line])}
    if not inputs:
        table.document.notify(NOT_AN_INPUT)
        return False

    def write_all(job: Job) -> None:
        for line, its in inputs.items():
            _write(job, cells, line, record, its)

    return table.document.edit(label, write_all)


def fill_with(table: GridTable, text: str, label: str) -> None:
    lines, records = table.area
    _enter(table, label, records.start, {line: [text] * len(records) for line in lines})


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
        _enter(table, label, targets.start, {line: first * len(targets) for line, first in firsts.items()})
    else:
        _enter(table, label, records.start, dict.fromkeys(targets, texts_of(cells, source, records)))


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
            texts.insert(0, [cells.grid.rows.title, *map(cells.record_title, records)])
            flags.insert(0, [True] * len(texts[0]))
    block = texts if cells.across else list(zip(*texts, strict=True))
    content = QMimeData()
    content.setText(clipboard.block_text(block))
    if any(wordy) and len(lines) * len(records) <= _MOST_CELLS_AS_HTML:
        content.setHtml(clipboard.block_html(block, flags if cells.across else list(zip(*flags, strict=True))))
    if not headings:
        inputs = "".join("01"[takes_entry(cells.lines[line])] for line in lines)
        content.setData(_OWN_FORMAT, f"{_direction(cells)} {inputs}".encode())
    QApplication.clipboard().setMimeData(content)
    table.document.notify(f"Copied {messages.counted(len(lines) * len(records), 'cell')}")


def cut(table: GridTable) -> None:
    copy(table)
    clear(table)


def _direction(cells: GridModel) -> str:
    return "down" if cells.across else "along"


def paste(table: GridTable) -> None:
    content, cells, (lines, records) = QApplication.clipboard().mimeData(), table.cells, table.area
    if content is None or not content.text():
        table.document.notify("The clipboard holds no text to paste.")
        return
    block = clipboard.parse_block(content.text())
    texts = block if cells.across else [list(line) for line in zip(*block, strict=True)]
    if len(texts) == len(texts[0]) == 1:
        fill_with(table, texts[0][0], "Paste")
        return
    direction, _, inputs = bytes(content.data(_OWN_FORMAT).data()).decode(errors="replace").partition(" ")
    own = direction == _direction(cells) and len(inputs) == len(texts) and "1" in inputs
    if own:
        texts = [its for its, flag in zip(texts, inputs, strict=True) if flag == "1"]
    if len(texts[0]) == 1:
        texts = [its * len(records) for its in texts]
    count = len(texts[0])
    if not cells.can_grow and count > len(cells.records) - records.start:
        _refuse(table, count, len(cells.records) - records.start, "column" if cells.across else "row")
        return
    targets = _targets(table, Area(lines, range(records.start, records.start + count)), texts, own)
    if targets is None:
        return
    skipped = sum(not takes_entry(cells.lines[line]) for line in targets)
    shape = cells.lines
    if _enter(table, "Paste", records.start, dict(zip(targets, texts, strict=True))):
        if shape == cells.lines:
            last = min(records.start + count, len(cells.records)) - 1
            table.select(cells.spot(targets[0], min(records.start, last)), cells.spot(targets[-1], last))
        left_out = f"; {messages.counted(skipped * count, 'calculated cell')} kept their formulas" * bool(skipped)
        table.document.notify(f"Pasted {messages.counted((len(targets) - skipped) * count, 'cell')}{left_out}")


def _targets(table: GridTable, area: Area, texts: list[list[str]], only_inputs: bool) -> list[int] | None:
    """The lines that a block goes to: those that it covers, or the inputs alone where results stand between them."""
    cells, noun = table.cells, "row" if table.cells.across else "column"
    ahead = range(area.lines.start, len(cells.lines))
    covered = list(ahead[: len(texts)])
    inputs = [line for line in ahead if takes_entry(cells.lines[line])][: len(texts)]
    if len(inputs) == len(texts) and (only_inputs or inputs == covered):
        return inputs
    if len(covered) < len(texts) or only_inputs:
        _refuse(table, len(texts), len(inputs if only_inputs else ahead), noun)
        return None
    results = {line: its for line, its in zip(covered, texts, strict=True) if line not in inputs}
    if len(inputs) < len(texts) or all(
        not any(its) or _agree(its, texts_of(cells, line, area.records)) for line, its in results.items()
    ):
        return covered
    if all(cells.lines[line].converted for line in results):
        return inputs
    names = ", ".join(f"“{cells.lines[line].field.label}”" for line in results)
    options = {"Into the inputs, in order": inputs, f"{noun.capitalize()} for {noun}": covered}
    question = (
        f"The block would cover {names}, which Fluebook calculates.\n\nPaste its {noun}s into the inputs in their "
        f"order, or {noun} for {noun}, leaving out what falls on a result?"
    )
    return options.get(messages.choose(table, "Paste", question, *options, messages.CANCEL) or "")


def _agree(pasted: list[str], present: list[str]) -> bool:
    """Whether these are the grid's own results, back from a spreadsheet that may have rounded them."""

    def shortened(text: str) -> str:
        try:
            return brief(float(text), 3)
        except (ValueError, ArithmeticError):
            return text

    return any(present) and all(shortened(a) == shortened(b) for a, b in zip(pasted[:50], present, strict=False))


def _refuse(table: GridTable, size: int, room: int, noun: str) -> None:
    text = f"The block has {messages.counted(size, noun)}, and from this cell on there is room for {room:,}."
    messages.tell(table, "Paste", f"{text} Nothing was pasted.")


def splice_rows(table: GridTable, *, insert: bool) -> None:
    rows, records = table.cells.grid.rows, table.area.records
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
