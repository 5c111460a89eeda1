"""A spreadsheet formula with gaps for the cells that it reads."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from core.model.expr import Expr
from core.model.fields import Field
from core.model.operators import Values

# What a cell shows where it does not apply. Arithmetic on it fails, as it should.
NO_VALUE = "–"
NOT_SHOWN = "not shown"
_LONGEST_LITERAL = 255

# An input as entered; a value in the equation's unit; the “<” before either; another term in the field's rows;
# and how many cells of a check are not met, or not shown.
Part = Literal["entry", "value", "mark", "term", "unmet", "unshown"]


class Key(NamedTuple):
    """Names a column of cells."""

    field: Field
    run: str | None
    part: Part = "value"
    term: Expr | None = None


@dataclass(frozen=True, eq=False)
class CellGap:
    """`rows` has the row that is read for each row of the template."""

    key: Key
    rows: Values


@dataclass(frozen=True, eq=False)
class ListGap:
    """Cells in any arrangement, as the arguments of SUM. No `rows` means the formula's own."""

    keys: tuple[Key, ...]
    rows: Values | None


@dataclass(frozen=True, eq=False)
class RangeGap:
    """Those that are read `by_position` must stand below one another, with none left out."""

    key: Key
    first: int
    last: int
    by_position: bool = True


class RunNameGap(NamedTuple):
    run: str


class RowNumberGap:
    """The cell that numbers the formula's own row."""


class BlankGap:
    """The cell's own want of a value, which is an error only if a formula that reads it would pass over a dash."""


Gap = CellGap | ListGap | RangeGap | RunNameGap | RowNumberGap | BlankGap


@dataclass(frozen=True, eq=False)
class Template:
    """For these `rows` of a column. `text` has {0}, {1}… for its gaps, and `rule` is what it was made from."""

    rows: Values
    text: str
    gaps: tuple[Gap, ...]
    is_array: bool
    rule: Expr


def quoted(text: str) -> str:
    if len(text) > _LONGEST_LITERAL:
        return f"({quoted(text[:_LONGEST_LITERAL])}&{quoted(text[_LONGEST_LITERAL:])})"
    return '"' + text.replace('"', '""') + '"'


def literal(number: float) -> str:
    """Spreadsheet programs keep 15 digits of a number in a formula."""
    return f"{number + 0.0:.15G}"
