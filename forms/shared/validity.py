"""What the checks of a run add up to."""

from collections.abc import Iterable, Sequence
from typing import Unpack

from core.declare import WARNING, Check, CheckOptions, Formula, Outcome, Sheet, Term, first_of, tally

DEVIATION = "Repeat it, or record an approved deviation."
VOID = "Leave the run out, and repeat it."

VERDICTS = {
    "Valid": Outcome.PASS,
    "Void": Outcome.FAIL,
    "Deviates": Outcome.WARNING,
    "Not all checked": Outcome.NOT_EVALUATED,
}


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


def validity(voiding: Sequence[Check], checks: Sequence[Check]) -> Term:
    """One of VERDICTS. `checks` are all that bear on the run; warnings among them change nothing."""
    void = [(tally(Outcome.FAIL, *voiding) > 0, "Void")] if voiding else []
    return first_of(
        *void,
        (tally(Outcome.FAIL, *binding(checks)) > 0, "Deviates"),
        (tally(Outcome.NOT_EVALUATED, *binding(checks)) > 0, "Not all checked"),
        otherwise="Valid",
    )


def validity_formula(label: str, rule: Term, cite: str) -> Formula:
    note = "Void: a check failed that voids the run. Deviates: another requirement was not met."
    return Formula("", label, "", rule, verdicts=VERDICTS, cite=cite, note=note)
