"""Sheets: how a form's fields are arranged for people. They add no arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from core.errors import DeclarationError
from core.model.fields import Field
from core.model.rows import ONE_ROW
from core.model.tables import Table


class Grid:
    """Tables or single fields with the same rows, side by side.

    `across` turns it so that fields run down and rows across, which is how a one-row table always stands.
    `row_labels=False` leaves out the rows' names, for a printed table that has its own first column.
    `workings` marks steps that no reviewer reads row by row: a report gives only their worked calculation.
    A `note` helps whoever fills the grid in; a `legend` is printed beneath it for whoever reads it.
    `on_summary` puts a table of the job with a few fixed rows on a workbook's first sheet too.
    """

    def __init__(
        self,
        title: str,
        *parts: Table | Field,
        across: bool = False,
        note: str = "",
        row_labels: bool = True,
        workings: bool = False,
        legend: str = "",
        on_summary: bool = False,
    ) -> None:
        self.title = title
        self.fields = tuple(f for part in parts for f in (part.fields if isinstance(part, Table) else [part]))
        if len({(field.rows, field.table.per_run) for field in self.fields}) != 1:
            raise DeclarationError(f"the fields of “{title}” must share their rows, and the job or a run")
        self.rows = self.fields[0].rows
        self.per_run = self.fields[0].table.per_run
        self.across = across or self.rows is ONE_ROW
        self.note = note
        self.row_labels = row_labels
        self.workings = workings
        self.legend = legend
        self.on_summary = on_summary


@dataclass(frozen=True, eq=False)
class Plot:
    """Columns with the same rows, against `x` or, without one, against the rows' names.

    `lines`, `points` and `bars` are columns. `levels` are single values drawn as horizontal lines (limits),
    `marks` single values of x drawn as vertical ones (phases).
    """

    title: str
    y_title: str
    x: Field | None = None
    lines: Sequence[Field] = ()
    points: Sequence[Field] = ()
    bars: Sequence[Field] = ()
    levels: Sequence[Field] = ()
    marks: Sequence[Field] = ()
    labels: Field | None = None  # a text column that names the bars
    cite: str = ""
    subject: Field | None = None  # a single text of the job that follows the title

    @property
    def series(self) -> tuple[Field, ...]:
        return (*self.bars, *self.lines, *self.points)

    @property
    def fields(self) -> tuple[Field, ...]:
        return (*filter(None, (self.x, self.labels, self.subject)), *self.series, *self.levels, *self.marks)


SheetRole = Literal["work", "details", "summary", "reference"]


class Sheet:
    """One page of the bench work. A report prints "details" and "summary" sheets before all others."""

    def __init__(
        self, key: str, title: str, *blocks: Table | Grid | Plot, role: SheetRole = "work", note: str = ""
    ) -> None:
        self.key = key
        self.title = title
        self.role = role
        self.note = note
        self.blocks = tuple(Grid(b.title, b, note=b.note) if isinstance(b, Table) else b for b in blocks)
        self.grids = tuple(block for block in self.blocks if isinstance(block, Grid))
        self.plots = tuple(block for block in self.blocks if isinstance(block, Plot))
        scopes = {grid.per_run for grid in self.grids}
        if len(scopes) > 1:
            raise DeclarationError(f"the sheet “{title}” mixes tables of the job with tables of a run")
        self.per_run = scopes.pop() if scopes else any(p.series[0].per_run for p in self.plots)
