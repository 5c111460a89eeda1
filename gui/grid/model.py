"""A grid's cells as a virtual table: nothing is made for a cell until it is shown.

A *line* is one of the grid's columns of a field and a *record* one of its rows. They are the table's columns and
rows, or the other way round where the grid stands across.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from core.calc.engine import Calculation
from core.formulas.written import plain
from core.inputs.state import Cell
from core.model.fields import Field, Input
from core.model.rows import ONE_ROW, OpenRows
from core.model.sheets import Grid
from core.views.display import row_label
from core.views.layout import Column, GridLayout, lay_out
from gui.document import Document
from gui.grid.looks import Look, is_asked_for, look_of, takes_entry

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_MOST_REMEMBERED = 500  # for each line
Known = TypeVar("Known")


@dataclass(frozen=True)
class Showing:
    formulas: bool = False
    everything: bool = False  # also what does not apply


class Spot(NamedTuple):
    row: int
    column: int


class Area(NamedTuple):
    lines: range
    records: range


def _new_stamp(calculation: Calculation, field: Field, run: str | None) -> object:
    return object()


class GridModel(QAbstractTableModel):
    def __init__(self, parent: QObject, document: Document, grid: Grid, run: str | None, showing: Showing) -> None:
        super().__init__(parent)
        self.document = document
        self.grid = grid
        self.run = run
        self.showing = showing
        self.across = grid.across
        self.single = grid.rows is ONE_ROW
        self._known: list[tuple[object, dict[Hashable, Any]]] = []
        self._adopt(self._lay_out())

    @property
    def calculation(self) -> Calculation:
        return self.document.job.calculation

    def _lay_out(self) -> GridLayout:
        return lay_out(self.calculation, self.grid, self.run, everything=self.showing.everything)

    def _adopt(self, layout: GridLayout) -> None:
        self.lines = layout.columns
        self.can_grow = isinstance(self.grid.rows, OpenRows) and any(map(takes_entry, self.lines))
        # Open rows end in a blank one to type into.
        self.records = range(len(layout.rows) + 1) if self.can_grow else layout.rows
        self._size = self.spot(len(self.lines), len(self.records))
        self._known = [(self._stamp(line), {}) for line in self.lines]

    def _stamp(self, line: Column) -> object:
        """The same object for as long as nothing that the line shows or rests on is edited."""
        return self.calculation.derived(line.field, line.run, _new_stamp)

    def remembered(self, line: int, key: Hashable, make: Callable[[], Known]) -> Known:
        """What is shown of a line is worked out once, and again only after an edit that reaches it."""
        known = self._known[line][1]
        if key not in known:
            if len(known) > _MOST_REMEMBERED:
                known.clear()
            known[key] = make()
        found: Known = known[key]
        return found

    def refresh(self) -> list[int] | None:
        """Follow an edit. Gives the lines that it may have changed, or None if the table has changed its shape."""
        layout = self._lay_out()
        records = range(len(layout.rows) + 1) if self.can_grow else layout.rows
        if (layout.columns, records) == (self.lines, self.records):
            reached = [n for n, line in enumerate(self.lines) if self._stamp(line) is not self._known[n][0]]
            for number in reached:
                self._known[number] = self._stamp(self.lines[number]), {}
            return reached
        old, new = len(self.records), len(records)
        if layout.columns != self.lines or self.across or not isinstance(records, range):
            self.beginResetModel()
            self._adopt(layout)
            self.endResetModel()
        elif new > old:
            self.beginInsertRows(_ROOT, old, new - 1)
            self._adopt(layout)
            self.endInsertRows()
        else:
            self.beginRemoveRows(_ROOT, new, old - 1)
            self._adopt(layout)
            self.endRemoveRows()
        return None

    def spot(self, line: int, record: int) -> Spot:
        return Spot(line, record) if self.across else Spot(record, line)

    def line_and_record(self, spot: Spot) -> tuple[int, int]:
        return (spot.row, spot.column) if self.across else (spot.column, spot.row)

    def line_at(self, spot: Spot) -> Column:
        return self.lines[spot.row if self.across else spot.column]

    def cell_at(self, spot: Spot) -> Cell:
        line, record = self.line_and_record(spot)
        return self.lines[line].cell(self.records[record])

    def spot_of(self, cell: Cell) -> Spot | None:
        """A row beyond the last open one counts as the last."""
        row = min(cell.row, len(self.records) - 1) if isinstance(self.records, range) else cell.row
        for line, column in enumerate(self.lines):
            if (column.field, column.run) == (cell.field, cell.run) and row in self.records:
                return self.spot(line, self.records.index(row))
        return None

    def look(self, row: int, column: int) -> Look:
        line, record = (row, column) if self.across else (column, row)
        formulas = self.showing.formulas
        return self.remembered(
            line, record, lambda: look_of(self.calculation, self.lines[line], self.records[record], formulas)
        )

    def wants_entry(self, spot: Spot) -> bool:
        """Whether Tab and Enter stop here."""
        if not takes_entry(self.line_at(spot)):
            return False
        return self.can_grow or is_asked_for(self.calculation, self.cell_at(spot))

    def is_spare(self, record: int) -> bool:
        return self.can_grow and record == len(self.records) - 1

    def record_title(self, record: int) -> str:
        return "+" if self.is_spare(record) else row_label(self.calculation, self.grid.rows, self.records[record])

    def line_title(self, line: int) -> str:
        field, run, unit, converted = self.lines[line]
        title = field.label if self.across else field.heading
        if field.each_run and run and self.run is None:
            name = self.calculation.state.run_name(run)
            title = f"{title}, {name}" if self.across else f"{title}\n{name}"
        return f"in {unit}" if converted else title

    def row_inputs(self) -> list[Cell]:
        """The single inputs that hold the number of one of these rows, such as a run's start and end."""
        return [
            Cell(field, run, row)
            for field in self.calculation.form.entries
            if isinstance(field, Input) and field.row_of is self.grid.rows and not isinstance(field.rows, OpenRows)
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
