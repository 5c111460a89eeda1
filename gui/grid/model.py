"""A block's cells as a virtual table: nothing is made for a cell until it is shown."""

from collections.abc import Callable, Hashable, Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from core.calc.engine import Calculation
from core.formulas.written import plain
from core.inputs.state import Cell
from core.model.fields import Field, Input
from core.model.rows import OpenRows
from core.views.bench.blocks import Block, Line, Shape, Showing
from core.views.display import row_label
from gui.document import Document
from gui.grid.looks import Look, is_asked_for, look_of

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_MOST_REMEMBERED = 500  # for each line
Known = TypeVar("Known")


class Spot(NamedTuple):
    row: int
    column: int


class Area(NamedTuple):
    lines: range
    records: range


def _new_stamp(calculation: Calculation, field: Field, run: str | None) -> object:
    return object()


class GridModel(QAbstractTableModel):
    def __init__(self, parent: QObject, document: Document, block: Block, run: str | None, showing: Showing) -> None:
        super().__init__(parent)
        self.document = document
        self.block = block
        self.run = run
        self.showing = showing
        self.across = block.across
        self.single = block.single
        self._adopt(self._lay_out())

    @property
    def calculation(self) -> Calculation:
        return self.document.job.calculation

    def _lay_out(self) -> Shape:
        return self.block.shape(self.calculation, self.run, self.showing)

    def _adopt(self, shape: Shape) -> None:
        self.shape, self.lines = shape, shape.lines
        self.can_grow = isinstance(self.block.rows, OpenRows) and any(line.takes_entry for line in self.lines)
        # Open rows end in a blank one to type into.
        self.records = range(len(shape.records) + 1) if self.can_grow else shape.records
        self._size = self.spot(len(self.lines), len(self.records))
        self._stamps = self._take_stamps()
        self._known: list[dict[Hashable, Any]] = [{} for _ in self.lines]

    def _take_stamps(self) -> list[list[object]]:
        """For each line, or each of its listed cells: the same object until what it shows or rests on is edited."""
        stamp = cache(lambda field, run: self.calculation.derived(field, run, _new_stamp))
        return [[cell and stamp(*cell[:2]) for cell in line.cells or [line.cell(0)]] for line in self.lines]

    def remembered(self, line: int, key: Hashable, make: Callable[[], Known]) -> Known:
        """What is shown of a line is worked out once, and again only after an edit that reaches it."""
        known = self._known[line]
        if key not in known:
            if len(known) > _MOST_REMEMBERED:
                known.clear()
            known[key] = make()
        found: Known = known[key]
        return found

    def refresh(self) -> list[Area] | None:
        """Follow an edit. Gives the cells that it may have changed, or None if the table has changed its shape."""
        shape = self._lay_out()
        if shape == self.shape:
            return list(self._forget_what_changed())
        old, new = len(self.shape.records), len(shape.records)
        if shape.lines != self.lines or self.across or not isinstance(shape.records, range):
            self.beginResetModel()
            self._adopt(shape)
            self.endResetModel()
        elif new > old:
            self.beginInsertRows(_ROOT, old + self.can_grow, new + self.can_grow - 1)
            self._adopt(shape)
            self.endInsertRows()
        else:
            self.beginRemoveRows(_ROOT, new + self.can_grow, old + self.can_grow - 1)
            self._adopt(shape)
            self.endRemoveRows()
        return None

    def _forget_what_changed(self) -> Iterator[Area]:
        before, self._stamps = self._stamps, self._take_stamps()
        for line, (old, new) in enumerate(zip(before, self._stamps, strict=True)):
            if old != new and self.lines[line].cells is None:
                self._known[line].clear()
                yield Area(range(line, line + 1), range(len(self.records)))
            elif old != new:
                for record in (n for n in self.records if old[n] is not new[n]):
                    self._known[line].pop(record, None)
                    yield Area(range(line, line + 1), range(record, record + 1))

    def spot(self, line: int, record: int) -> Spot:
        return Spot(line, record) if self.across else Spot(record, line)

    def line_and_record(self, spot: Spot) -> tuple[int, int]:
        return (spot.row, spot.column) if self.across else (spot.column, spot.row)

    def line_at(self, spot: Spot) -> Line:
        return self.lines[spot.row if self.across else spot.column]

    def cell_in(self, line: int, record: int) -> Cell | None:
        return self.lines[line].cell(self.records[record])

    def cell_at(self, spot: Spot) -> Cell | None:
        return self.cell_in(*self.line_and_record(spot))

    def spot_of(self, cell: Cell) -> Spot | None:
        """A row beyond the last open one counts as the last."""
        row = min(cell.row, len(self.records) - 1) if isinstance(self.records, range) else cell.row
        for number, line in enumerate(self.lines):
            if line.cells is not None:
                if cell in line.cells:
                    return self.spot(number, line.cells.index(cell))
            elif (line.field, line.run) == (cell.field, cell.run) and row in self.records:
                return self.spot(number, self.records.index(row))
        return None

    def look(self, row: int, column: int) -> Look:
        line, record = (row, column) if self.across else (column, row)
        return self.remembered(line, record, lambda: self.fresh_look(line, record))

    def fresh_look(self, line: int, record: int) -> Look:
        look = look_of(self.calculation, self.lines[line], self.cell_in(line, record), self.showing.formulas)
        return look._replace(mark_only=False) if look.mark_only and self.across else look

    def wants_entry(self, spot: Spot) -> bool:
        """Whether Tab and Enter stop here."""
        cell = self.cell_at(spot)
        if cell is None or not self.line_at(spot).takes_entry:
            return False
        return self.can_grow or is_asked_for(self.calculation, cell)

    def is_spare(self, record: int) -> bool:
        return self.can_grow and record == len(self.records) - 1

    def record_title(self, record: int) -> str:
        if self.shape.titles:
            return self.shape.titles[record]
        return "+" if self.is_spare(record) else row_label(self.calculation, self.block.rows, self.records[record])

    def line_title(self, line: int) -> str:
        return self.lines[line].title

    @cached_property
    def _row_fields(self) -> list[Input]:
        inputs = (field for field in self.calculation.form.entries if isinstance(field, Input))
        return [f for f in inputs if f.row_of is self.block.rows and not isinstance(f.rows, OpenRows)]

    def row_inputs(self) -> list[Cell]:
        """The single inputs that hold the number of one of these rows, such as a run's start and end."""
        return [
            Cell(field, run, row)
            for field in self._row_fields
            for run in self.calculation.runs_of(field, self.run)
            for row in range(self.calculation.row_count(field.rows, run))
            if is_asked_for(self.calculation, Cell(field, run, row))
        ]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._size.row

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._size.column

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            return None
        look = self.look(index.row(), index.column())
        return plain(list(look.formula)) or look.text

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            return None
        if (orientation == Qt.Orientation.Vertical) == self.across:
            return self.line_title(section) if 0 <= section < len(self.lines) else None
        return self.record_title(section) if 0 <= section < len(self.records) else None
