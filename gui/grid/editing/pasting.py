"""Pasting: by the names in the block where it has any, and else from the current cell on."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QApplication

from core.model.rows import FixedRows
from core.views.bench.laboratory import LabGrid
from core.views.display import brief
from gui.grid.editing import clipboard
from gui.grid.editing.commands import OWN_FORMAT, Write, direction, enter, fill_with, place_name, texts_of
from gui.grid.editing.placing import Placed, place_by_names
from gui.grid.model import Area, GridModel, Spot
from gui.grid.table import GridTable
from gui.widgets import messages
from gui.widgets.messages import counted, listed


def paste(table: GridTable, preview: Callable[[], object]) -> None:
    """`preview` opens the clipboard in the importer."""
    content, cells = QApplication.clipboard().mimeData(), table.cells
    if content is None or not content.text():
        table.document.notify("The clipboard holds no text to paste.")
        return
    block = clipboard.parse_block(content.text())
    copied, _, inputs = bytes(content.data(OWN_FORMAT).data()).decode(errors="replace").partition(" ")
    if len(block) == len(block[0]) == 1:
        fill_with(table, block[0][0], "Paste")
    elif not copied and (placed := place_by_names(cells, block, table.area)):
        if placed.doubts and (cells.can_grow or isinstance(cells.block, LabGrid)):
            preview()
        else:
            _paste_named(table, placed)
    elif turned := block if copied else _the_right_way(table, block):
        _paste_in_place(table, turned, inputs if copied == direction(cells) else "")


def _paste_named(table: GridTable, placed: Placed) -> None:
    if placed.doubts:
        buttons = ("Paste the rest", messages.CANCEL) if placed.writes else ("OK",)
        text = "\n".join(placed.doubts[:6]) + "\n\nNothing was pasted." * (not placed.writes)
        if messages.choose(table, "Paste", text, *buttons) != "Paste the rest":
            return
    left_out = f" Left out, as the job does not use them: {listed(placed.unused)}." * bool(placed.unused)
    if not placed.writes:
        messages.tell(table, "Paste", f"Nothing was pasted.{left_out}")
    elif enter(table, "Paste", placed.writes, partial(_may_leave_out, table)):
        count = sum(len(write.texts) for write in placed.writes)
        table.document.notify(f"Pasted {counted(count, 'cell')} by their names.{left_out}")


def _may_leave_out(table: GridTable, places: list[str]) -> bool:
    text = f"The block has values for cells that are not used as the job is set up: {listed(places, '; ')}."
    return bool(messages.choose(table, "Paste", text, messages.CANCEL, "Leave these out"))


def _the_right_way(table: GridTable, block: clipboard.Block) -> clipboard.Block | None:
    """A row of bare values may be meant for the named rows below the cell, as a laboratory's metals are."""
    cells, (row, column) = table.cells, table.spot
    is_lab = isinstance(cells.block, LabGrid)
    if len(block) > 1 or not (is_lab or (isinstance(cells.block.rows, FixedRows) and not cells.across)):
        return block
    count, below = len(block[0]), cells.rowCount() - row
    if count > below or (count < below and not is_lab):
        return block

    def names(rows: Sequence[int], columns: Sequence[int]) -> str:
        spots = (cells.line_and_record(Spot(r, c)) for r in rows for c in columns)
        return listed([place_name(cells, *spot) for spot in spots], "; ")

    down = names(range(row, row + count), [column])
    across = names([row], range(column, min(column + count, cells.columnCount())))
    question = (
        f"The row has {counted(count, 'value')} and no names. Where do they go?\n\nDown: {down}\n\nAcross: {across}"
    )
    answer = messages.choose(table, "Paste", question, messages.CANCEL, "Down", "Across")
    return {"Down": [[text] for text in block[0]], "Across": block}.get(answer or "")


def _paste_in_place(table: GridTable, block: clipboard.Block, inputs: str) -> None:
    cells, (lines, records) = table.cells, table.area
    texts = block if cells.across else [list(line) for line in zip(*block, strict=True)]
    if own := len(inputs) == len(texts) and "1" in inputs:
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
    skipped, shape = sum(not cells.lines[line].takes_entry for line in targets), cells.lines
    into = _rows_named(cells, targets, range(records.start, records.start + count))
    if into and table.document.setup_moved:
        question = f"Undo or Redo has changed which rows are shown, and the block has no names. Paste it{into}?"
        if not messages.choose(table, "Paste", question, messages.CANCEL, "Paste"):
            return
    writes = [Write(line, records.start, its) for line, its in zip(targets, texts, strict=True)]
    if enter(table, "Paste", writes, partial(_may_leave_out, table)):
        if shape == cells.lines:
            last = min(records.start + count, len(cells.records)) - 1
            table.select(cells.spot(targets[0], min(records.start, last)), cells.spot(targets[-1], last))
        left_out = f"; {counted(skipped * count, 'calculated cell')} kept their formulas" * bool(skipped)
        table.document.notify(f"Pasted {counted((len(targets) - skipped) * count, 'cell')}{into}{left_out}")


def _rows_named(cells: GridModel, lines: Sequence[int], records: range) -> str:
    if isinstance(cells.block, LabGrid):
        return f" into {listed(list(map(cells.line_title, lines)))}"
    named = isinstance(cells.block.rows, FixedRows) and not cells.across
    return f" into {listed(list(map(cells.record_title, records)))}" if named else ""


def _targets(table: GridTable, area: Area, texts: list[list[str]], only_inputs: bool) -> list[int] | None:
    """The lines that a block goes to: those that it covers, or the inputs alone where results stand between them."""
    cells, noun = table.cells, "row" if table.cells.across else "column"
    ahead = range(area.lines.start, len(cells.lines))
    covered = list(ahead[: len(texts)])
    inputs = [line for line in ahead if cells.lines[line].takes_entry][: len(texts)]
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
    text = f"The block has {counted(size, noun)}, and from this cell on there is room for {room:,}."
    messages.tell(table, "Paste", f"{text} Nothing was pasted.")
