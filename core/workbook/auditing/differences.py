"""What an audit finds."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from core.workbook.canvas import ErrorValue, Stored
from core.workbook.references import sheet_prefix


class Fault(Enum):
    """Causes first, so that what merely follows from them comes last."""

    WORKBOOK = "workbook"
    SIGNED = "changed after signing"
    HIDDEN = "hidden"
    DISGUISED = "disguised"
    OVERWRITTEN = "overwritten"
    FORMULA = "formula changed"
    CONTENT = "content changed"
    RESULT = "wrong result"
    FOLLOWS = "differs from Fluebook's result"


@dataclass(frozen=True)
class Difference:
    """`cell` is such as "D12", and empty for a whole sheet. `quantity` says what the cell is, if it is the form's."""

    fault: Fault
    sheet: str
    cell: str
    quantity: str
    message: str

    @property
    def place(self) -> str:
        return sheet_prefix(self.sheet) + self.cell if self.cell else self.sheet

    def __str__(self) -> str:
        where = self.place + f" ({self.quantity})" * bool(self.quantity)
        return ": ".join(filter(None, [where, self.message]))


class Audit(NamedTuple):
    """`notes` tell what is no fault but should be known, such as inputs that were edited after the export."""

    differences: list[Difference]
    formulas_checked: int
    notes: list[str]

    @property
    def summary(self) -> str:
        count = len(self.differences)
        found = f"{count:,} difference{'s' * (count > 1)} found" if count else "no difference found"
        return f"{self.formulas_checked:,} formulas recalculated; {found}"


def shown(value: Stored) -> str:
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, ErrorValue | bool):
        return str(value).upper()
    return f"“{brief(value)}”" if value else "nothing"


def brief(text: str) -> str:
    text = " ".join("".join(each if each.isprintable() else " " for each in text[:400]).split())
    return text if len(text) <= 300 else text[:299] + "…"
