"""A table that has been read: named columns of numbers, times or text, each cell with its row in the file."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from core.importing.files.source import Source
from core.importing.notation.spellings import letters, split_unit, words
from core.importing.notation.times import clock_text, moment_text
from core.importing.options import Notice
from core.importing.tables.cells import JOINT, Cells
from core.parsing import DecimalMark

ColumnKind = Literal["number", "moment", "clock", "text"]


@dataclass(frozen=True, eq=False)
class Column:
    """`name` is the heading, made unique. `values` has NaN for a gap, and seconds for a moment or a clock time."""

    name: str
    heading: str
    stated_unit: str  # from a row of units, or from the cells
    kind: ColumnKind
    values: NDArray[np.float64]
    cells: Cells
    source: Source
    rows: NDArray[np.int64]  # 0 where a joined file has no reading
    position: int  # in the file, from 0
    decimal: DecimalMark = "."
    signal: str = ""  # the channel's own name, from the settings above the table
    part_of: str = ""  # the column of times whose milliseconds it holds
    notices: tuple[Notice, ...] = ()  # about its gaps, which a file of results explains in its own way
    assumption: Notice | None = None
    picked: NDArray[np.int64] | None = None  # which of `cells` each row is, once rows were selected

    @property
    def unit(self) -> str:
        """As the file spells it. An ending such as the C of "Filter C" is a likely unit, no more."""
        return self.stated_unit or split_unit(self.heading)[1]

    @property
    def letter(self) -> str:
        return letters(self.position)

    @property
    def is_empty(self) -> bool:
        return not any(chunk.strip(JOINT + " ") for chunk in self.cells.chunks)

    @property
    def is_duration(self) -> bool:
        """Whether a column such as 0:05:00 is a length of time, not a time of day."""
        return bool({"elapsed", "duration", "et", "runtime", "minute", "minutes"}.intersection(words(self.heading)))

    def written(self, index: int) -> str:
        at = index if self.picked is None else int(self.picked[index])
        return self.cells[at] if at >= 0 else ""

    def value(self, index: int) -> float | str | None:
        if self.kind == "text":
            return self.written(index) or None
        number = float(self.values[index])
        if number != number:
            return None
        return number if self.kind == "number" else (moment_text if self.kind == "moment" else clock_text)(number)

    def taken(self, indices: NDArray[np.int64]) -> "Column":
        """These rows, in this order; -1 gives a gap."""
        found = indices >= 0
        return replace(
            self,
            values=np.where(found, self.values[indices], np.nan),
            rows=np.where(found, self.rows[indices], 0),
            picked=np.where(found, indices if self.picked is None else self.picked[indices], -1),
        )


@dataclass(frozen=True, eq=False)
class Table:
    columns: list[Column]
    rows: NDArray[np.int64]
    notices: list[Notice] = field(default_factory=list)
    captions: dict[int, str] = field(default_factory=dict)  # by row, the sample that a block of rows is headed with

    def __len__(self) -> int:
        return len(self.rows)
