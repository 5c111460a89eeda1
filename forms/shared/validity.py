"""Declaring and gathering checks."""

from collections.abc import Iterable
from typing import Unpack

from core.declare import WARNING, Check, CheckOptions, Sheet, Term

DEVIATION = "Repeat it, or record an approved deviation."
VOID = "Leave the run out, and repeat it."


def requirement(  # type: ignore[misc]  # three of the options can also be given by position
    label: str, condition: Term, cite: str, applies: Term = True, heading: str = "", **options: Unpack[CheckOptions]
) -> Check:
    """A check for which the method names no consequence of its own."""
    options.update({"cite": cite, "applies": applies, "heading": heading or label})
    return Check(label, condition, consequence=DEVIATION, **options)


def checks_on(sheets: Iterable[Sheet]) -> list[Check]:
    return [field for sheet in sheets for grid in sheet.grids for field in grid.fields if isinstance(field, Check)]


def binding(checks: Iterable[Check]) -> list[Check]:
    """Those that fail, and do not merely warn."""
    return [check for check in checks if check.weight is not WARNING]
