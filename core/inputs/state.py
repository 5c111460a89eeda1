"""Everything that the analyst has put into a job at one moment. Immutable: undo is a return to an old one."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from operator import is_, is_not
from typing import NamedTuple

from core.inputs.entries import NO_ENTRIES, Entries
from core.model.fields import Constant, Field, Input, Tolerance
from core.model.rows import OpenRows
from core.units import UnitSystem, in_system

# A field, and the id of its run or None for a field of the job.
Slot = tuple[Field, str | None]


class Run(NamedTuple):
    id: str
    name: str


class Cell(NamedTuple):
    field: Field
    run: str | None = None
    row: int = 0


@dataclass(frozen=True)
class Attachment:
    """A PNG or JPEG picture. `item` is the key of the report item that it answers, if any."""

    name: str
    caption: str
    item: str
    content: bytes = field(repr=False)

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


@dataclass(frozen=True, eq=False)
class Splice:
    """Rows taken out and put in at `start`."""

    rows: OpenRows
    run: str | None
    start: int
    removed: int
    added: int


@dataclass(frozen=True, eq=False)
class JobState:
    runs: tuple[Run, ...] = ()
    entries: Mapping[Slot, Entries] = field(default_factory=dict)
    unit_system: UnitSystem = "US"
    checked: frozenset[str] = frozenset()  # keys of unconfirmed fields that the lab has held against the source
    uncertainties: Mapping[Field, Tolerance] = field(default_factory=dict)  # the lab's own, in the equations' units
    attachments: tuple[Attachment, ...] = ()
    splices: tuple[Splice, ...] = ()  # all that led here, so that the history can tell moved cells from changed ones

    @cached_property
    def run_ids(self) -> tuple[str, ...]:
        return tuple(run.id for run in self.runs)

    def run_name(self, run: str) -> str:
        return self.runs[self.run_ids.index(run)].name

    def column(self, field: Field, run: str | None) -> Entries:
        return self.entries.get((field, run), NO_ENTRIES)

    def unit(self, field: Field, run: str | None) -> str:
        """The unit that a field is entered in, or calculated in."""
        return self.column(field, run).unit or self.usual_unit(field)

    def usual_unit(self, field: Field) -> str:
        # A constant is shown as its source prints it.
        takes_system = isinstance(field, Input) and not isinstance(field, Constant)
        return in_system(field.unit, self.unit_system) if takes_system else field.unit

    def changed_slots(self, other: "JobState") -> Iterator[Slot]:
        if self.entries is not other.entries:
            mine, theirs = self.entries, other.entries
            if len(mine) == len(theirs) and all(map(is_, mine, theirs)):
                # An edit keeps the keys and their order, so that none has to be looked up.
                yield from compress(mine, map(is_not, mine.values(), theirs.values()))
            else:
                yield from (slot for slot, column in mine.items() if theirs.get(slot) is not column)
                yield from (slot for slot in theirs if slot not in mine)
