"""Where each cell has been put, and so what its formula reads."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from core.model.fields import Field
from core.model.operators import Values
from core.model.rows import ONE_ROW, FixedRows
from core.workbook.canvas import Canvas
from core.workbook.references import Area, address, sheet_prefix
from core.workbook.translating.content import Column, Content
from core.workbook.translating.names import names_for
from core.workbook.translating.stored import blank_for
from core.workbook.translating.template import (
    CellGap,
    Gap,
    Key,
    ListGap,
    RangeGap,
    RowNumberGap,
    RunNameGap,
    Template,
    quoted,
)

LACKING, CHANGED = "inputs_lacking", "inputs_changed"


@dataclass(eq=False)
class Place:
    """The row and the column on the sheet for each row of a column; -1 for those that the workbook lacks."""

    canvas: Canvas
    rows: Values
    columns: Values

    def area(self, first: int, last: int | None = None) -> Area:
        last = first if last is None else last
        row, column = self.rows.item, self.columns.item
        return Area(self.canvas.name, row(first), column(first), row(last), column(last))


class Placement:
    def __init__(self, content: Content) -> None:
        self.content = content
        self.places: dict[Key, Place] = {}
        self.names: dict[str, Area] = {}  # those that every sheet knows
        self.run_of: dict[str, str] = {}  # by a sheet's name
        self.run_names: dict[str, Area] = {}

    def put(self, column: Column, index: int | slice, canvas: Canvas, row: int | Values, at: int) -> None:
        if column.key not in self.places:
            self.places[column.key] = Place(canvas, *np.full((2, len(column.needed)), -1, np.int32))
        place = self.places[column.key]
        place.rows[index], place.columns[index] = row, at

    @cached_property
    def _names(self) -> dict[Field, str]:
        placed = {key.field for key in self.places if key.field.rows is ONE_ROW}
        # A run's own quantity has the first claim on a symbol that a blank's shares.
        fields = sorted(self.content.calculation.form.fields.values(), key=lambda field: not field.per_run)
        return names_for((field for field in fields if field in placed), (LACKING, CHANGED))

    @cached_property
    def _numbers(self) -> dict[str, set[tuple[int, int]]]:
        """The cells that a range in a sum must not run over."""
        taken: dict[str, set[tuple[int, int]]] = defaultdict(set)
        for key, place in self.places.items():
            if key.part != "mark" and place.canvas.repeated is None:
                taken[place.canvas.name].update(zip(place.rows.tolist(), place.columns.tolist(), strict=True))
        return taken

    def reference(self, key: Key, row: int, seen_from: Canvas, fixed: bool = False) -> str:
        """A single value goes by its name wherever that can mean only one cell."""
        place = self.places[key]
        is_named = key.field in self._names and key == self.content.key(key.field, key.run)
        if is_named and key.run in (None, self.run_of.get(seen_from.name)):
            name = self._names[key.field]
            (self.names if key.run is None else seen_from.names)[name] = place.area(row)
            return name
        cell = address(place.rows.item(row), place.columns.item(row), fixed)
        return cell if place.canvas is seen_from else sheet_prefix(place.canvas.name) + cell

    def formula(self, column: Column, template: Template, position: int, moving: list[bool] | None = None) -> str:
        """Of the template's row at this position. `moving` says of each gap whether it follows a fill down."""
        canvas, row = self.places[column.key].canvas, int(template.rows[position])
        in_table = column.setup.scope.rows is not ONE_ROW
        texts = []
        for number, gap in enumerate(template.gaps):
            if isinstance(gap, CellGap):
                moves = moving[number] if moving else _is_in_step(column, gap, row)
                texts.append(self.reference(gap.key, int(gap.rows[position]), canvas, in_table and not moves))
            else:
                texts.append(self._filled(column, gap, row, canvas, in_table))
        return template.text.format(*texts)

    def stretches(self, column: Column, template: Template) -> Iterator[tuple[range, str]]:
        """In a log: the rows down which one formula can be filled, each with that of the first."""
        rows = template.rows
        breaks = rows[1:] - rows[:-1] != 1
        moving = []
        for gap in template.gaps:
            steps = gap.rows[1:] - gap.rows[:-1] if isinstance(gap, CellGap) else np.zeros(len(breaks))
            moves = bool(np.count_nonzero(steps == 1) > np.count_nonzero(steps == 0))
            if len(rows) == 1:
                moves = isinstance(gap, CellGap) and _is_in_step(column, gap, int(rows[0]))
            moving.append(moves)
            breaks |= steps != moves
        for start, stop in pairwise([0, *(np.flatnonzero(breaks) + 1).tolist(), len(rows)]):
            yield range(rows[start], rows[stop - 1] + 1), self.formula(column, template, start, moving)

    def _filled(self, column: Column, gap: Gap, row: int, canvas: Canvas, in_table: bool) -> str:
        match gap:
            case RangeGap(key, first, last):
                return self.places[key].area(first, last).text(canvas.name, in_table)
            case ListGap(keys, rows):
                areas = [area for key in keys for area in self._pieces(key, np.array([row]) if rows is None else rows)]
                return ",".join(a.text(canvas.name, in_table and rows is not None) for a in self._joined(areas))
            case RunNameGap(run):
                return self.run_names[run].text(canvas.name, fixed=True)
            case RowNumberGap():
                return address(int(self.places[column.key].rows[row]), 0)
        return "NA()" if column.requires_error else quoted(blank_for(column))

    def _pieces(self, key: Key, rows: Values) -> Iterator[Area]:
        place = self.places[key]
        if len(rows) == 1:
            yield place.area(rows[0])
            return
        apart = (np.diff(place.rows[rows]) != 1) | (np.diff(place.columns[rows]) != 0)
        for start, stop in pairwise([0, *(np.flatnonzero(apart) + 1).tolist(), len(rows)]):
            yield place.area(rows[start], rows[stop - 1])

    def _joined(self, areas: list[Area]) -> list[Area]:
        """Neighbours in one row or one column become one range, where no other number stands between them."""
        joined: list[Area] = []
        for area in sorted(areas):
            if joined and (between := _between(joined[-1], area)) is not None:
                is_log = area.sheet not in self._numbers
                if not (between and is_log) and self._numbers.get(area.sheet or "", set()).isdisjoint(between):
                    joined[-1] = joined[-1]._replace(bottom=area.bottom, right=area.right)
                    continue
            joined.append(area)
        return joined


def _is_in_step(column: Column, gap: CellGap, row: int) -> bool:
    """Whether it is the matching row's cell, which takes no $."""
    own, other = column.setup.scope.rows, gap.key.field.rows
    if len(gap.rows) > 1:
        return bool(gap.rows[0] != gap.rows[1])
    if isinstance(own, FixedRows) and isinstance(other, FixedRows):
        return own.keys[row] == other.keys[int(gap.rows[0])]
    return other is own and abs(int(gap.rows[0]) - row) <= 1


def _between(one: Area, other: Area) -> list[tuple[int, int]] | None:
    if one.sheet != other.sheet:
        return None
    if one.left == one.right == other.left == other.right:
        return [(row, one.left) for row in range(one.bottom + 1, other.top)]
    if one.top == one.bottom == other.top == other.bottom:
        return [(one.top, column) for column in range(one.right + 1, other.left)]
    return None
