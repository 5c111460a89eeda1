"""Column widths and row heights that fit a grid's headings and a sample of its cells."""

from typing import NamedTuple

from core.inputs.state import Cell
from core.model.fields import Date, Text
from core.model.operators import Kind
from core.model.rows import OpenRows
from core.views.bench.blocks import Line, RunsInColumns
from core.views.bench.laboratory import LabGrid
from gui.grid.headings import symbol_tokens, unit_width
from gui.grid.looks import choices_of, remark_on
from gui.grid.model import GridModel
from gui.grid.painting import MARK, PADDING, CellPainter
from gui.widgets.symbols import tokens_width

_SAMPLED = 20
_MOST_TEXT_LINES = 12


class Sizes(NamedTuple):
    widths: list[int]
    heights: dict[int, int]  # of the rows that are higher than usual
    top: int
    side: int
    symbol_room: int
    unit_room: int


def measure(cells: GridModel, pens: CellPainter, room: int) -> Sizes:
    """`room` is the width that the page has for the grid."""
    return _lines_down(cells, pens, room) if cells.across else _lines_along(cells, pens, room)


def value_width(cells: GridModel, pens: CellPainter, line: int, room: int) -> int:
    """The width of a single value's box, which leaves the rest of its row to the unit and a remark."""
    return cells.remembered(line, ("width", room), lambda: _value_width(cells, pens, line, room))


def _value_width(cells: GridModel, pens: CellPainter, line: int, room: int) -> int:
    column, look = cells.lines[line], cells.look(line, 0)
    if look.formula or (isinstance(column.field, Text) and column.takes_entry):
        return room
    shared = max(_entry_width(pens, each) for each in cells.lines if not isinstance(each.field, Text) or each is column)
    own = max(_entry_width(pens, column), pens.width_of(look))
    return min(room, max(9 * pens.em, shared * (shared <= 13 * pens.em), own))


def remark_start(cells: GridModel, pens: CellPainter, line: int, room: int) -> int:
    """Where the remark on a single value begins. Remarks stand in one column, unless one needs more room."""
    unit = unit_width(pens, cells.lines[line])
    earliest = value_width(cells, pens, line, room) + PADDING + unit + pens.em // 2 * bool(unit)
    latest = room - pens.metrics.horizontalAdvance(remark_text(cells, line)) - 4
    return max(earliest, min(14 * pens.em, latest))


def remark_height(cells: GridModel, pens: CellPainter, line: int, room: int) -> int:
    """The height of row that shows the whole remark, or 0 if there is no place for one."""
    remark, width = remark_text(cells, line), room - remark_start(cells, pens, line, room) - 2
    if not remark or width < 4 * pens.em:
        return 0
    return min(pens.wrapped_height(remark, width), _MOST_TEXT_LINES * pens.em) + 9


def remark_text(cells: GridModel, line: int) -> str:
    return cells.remembered(line, "remark", lambda: remark_on(cells.calculation, Cell(*cells.lines[line][:2])))


def _entry_width(pens: CellPainter, line: Line) -> int:
    if not line.takes_entry:
        return 0
    if choices := choices_of(line.field):
        return max(map(pens.metrics.horizontalAdvance, choices)) + MARK + 2 * PADDING + 4
    if isinstance(line.field, Date):
        return pens.metrics.horizontalAdvance("2000-00-00" + " 00:00" * line.field.time) + 2 * PADDING + 4
    if line.field.kind is Kind.TEXT:
        return (16 if isinstance(line.field, Text) and line.field.long else 8) * pens.em
    return 0


def _sample(cells: GridModel) -> list[int]:
    count = len(cells.records)
    return list(range(count)) if count <= 2 * _SAMPLED else [*range(_SAMPLED // 2), count // 2, count - 2]


def _content_width(cells: GridModel, pens: CellPainter, line: int, record: int) -> int:
    widest = (32 if cells.showing.formulas else 18) * pens.em
    look = cells.look(*cells.spot(line, record))
    return min(widest, max(pens.width_of(look), _entry_width(pens, cells.lines[line])))


def _title_width(pens: CellPainter, title: str, width: int, margin: int) -> int:
    """At least `width`, and enough for the title to wrap to three lines."""
    words = title.replace("-", "- ").split()
    width = max(width, max(map(pens.metrics.horizontalAdvance, words), default=0) + margin + 2)
    while pens.wrapped_height(title, width - margin) > 3.5 * pens.em and width < 20 * pens.em:
        width += pens.em // 2
    return width


def _text_height(cells: GridModel, pens: CellPainter, line: int, record: int, width: int) -> int:
    if cells.lines[line].field.kind is not Kind.TEXT:
        return 0
    look = cells.look(*cells.spot(line, record))
    inside = width - 2 * PADDING - MARK * bool(look.mark or choices_of(cells.lines[line].field))
    return min(pens.wrapped_height(look.text, inside), _MOST_TEXT_LINES * pens.em) + 9 if look.text else 0


def _lines_along(cells: GridModel, pens: CellPainter, room: int) -> Sizes:
    sample, widths = _sample(cells), []
    for number, line in enumerate(cells.lines):
        labels = max(tokens_width(symbol_tokens(line), pens.font), unit_width(pens, line)) + 10
        least = (4 if line.takes_entry else 3) * pens.em
        width = max(least, labels, *(_content_width(cells, pens, number, record) for record in sample))
        widths.append(_title_width(pens, cells.line_title(number), width, 6))
    symbol_room = (pens.em + 4) * any(line.symbol for line in cells.lines)
    unit_room = (pens.em + 1) * any(line.unit for line in cells.lines)
    titles = [cells.record_title(record) for record in sample]
    corner = "" if isinstance(cells.block.rows, OpenRows) else cells.block.rows.title
    side = max(map(pens.metrics.horizontalAdvance, [*titles, corner, "000"])) + 2 * PADDING + 2
    side = min(side + MARK * bool(cells.row_inputs()), 20 * pens.em) * cells.block.row_labels
    air = max(0, min(3 * pens.em // 2, (room - side - sum(widths) - pens.em) // len(widths)))
    widths = [width + air for width in widths]
    title_height = max(pens.wrapped_height(cells.line_title(n), width - 6) for n, width in enumerate(widths))
    heights = {}
    for record, title in zip(sample, titles, strict=True):
        texts = (_text_height(cells, pens, line, record, width) for line, width in enumerate(widths))
        heights[record] = max(
            pens.row_height, pens.wrapped_height(title, side - 2 * PADDING) + 9 if side else 0, *texts
        )
    top = title_height + symbol_room + unit_room + 10
    return Sizes(widths, heights, top, side, symbol_room, unit_room)


def _lines_down(cells: GridModel, pens: CellPainter, room: int) -> Sizes:
    lines = range(len(cells.lines))
    symbol_room = max(tokens_width(symbol_tokens(line), pens.font) for line in cells.lines)
    symbol_room += 10 * bool(symbol_room)
    if cells.single:
        # The same for every grid, so that the values of a sheet stand in one column.
        side = max(14 * pens.em, min(27 * pens.em, room // 2))
        symbol_room, unit_room, top = symbol_room and max(symbol_room, 4 * pens.em), 0, 0
        widths = [max(room - side, 12 * pens.em)]
    else:
        unit_room = max(unit_width(pens, line) for line in cells.lines)
        unit_room += 8 * bool(unit_room)
        titles = [cells.record_title(record) for record in range(len(cells.records))]
        contents = [max(_content_width(cells, pens, n, record) for n in lines) for record in range(len(titles))]
        if abreast := isinstance(cells.block, RunsInColumns):
            # Alike in every grid, so that a run's values stand in one column down the page.
            side = max(16 * pens.em, min(27 * pens.em, room - 8 * pens.em * len(titles)))
            share = max(6 * pens.em, min(10 * pens.em, (room - side) // len(titles)))
            numbers = [n for n in lines if cells.lines[n].field.kind is not Kind.TEXT]
            contents = [max(share, 0, *(_content_width(cells, pens, n, r) for n in numbers)) for r in cells.records]
        if is_lab := isinstance(cells.block, LabGrid):
            # Alike in every layer, so that a sample's values stand in one column.
            names = max(pens.metrics.horizontalAdvance(part) for title in titles for part in title.split("\n"))
            contents = [max(width, min(names + 2 * PADDING + 4, 8 * pens.em), 5 * pens.em) for width in contents]
        widths = [
            _title_width(pens, title, max(9 * pens.em // 2, width), 2 * PADDING)
            for title, width in zip(titles, contents, strict=True)
        ]
        tops = (pens.wrapped_height(title, width - 2 * PADDING) for title, width in zip(titles, widths, strict=True))
        top = (max(tops, default=0) + 11) * cells.block.row_labels
        longest = max(pens.metrics.horizontalAdvance(cells.line_title(line)) for line in lines) + 2 * PADDING + 4
        spare = room - sum(widths) - symbol_room - unit_room
        if abreast:
            side = max(min(side, room - sum(widths)), 11 * pens.em + symbol_room + unit_room)
        else:
            side = min(longest, max(14 * pens.em, min(24 * pens.em, spare))) + symbol_room + unit_room
            side = max(side, 8 * pens.em * is_lab)
    heights = {}
    for line in lines:
        beside = (symbol_room + unit_room) * bool(cells.lines[line].symbol or cells.lines[line].unit_text)
        title = pens.wrapped_height(cells.line_title(line), side - beside - 2 * PADDING) + 9
        texts = (_text_height(cells, pens, line, record, width) for record, width in enumerate(widths))
        field = cells.lines[line].field
        least = pens.row_height + pens.em * (isinstance(field, Text) and field.long and cells.single)
        remark = remark_height(cells, pens, line, widths[0]) if cells.single else 0
        heights[line] = max(least, title, remark, *texts)
    return Sizes(widths, heights, top, side, symbol_room, unit_room)
