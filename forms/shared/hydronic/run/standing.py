"""What a run's checks come to, for the series to take into account."""

from collections.abc import Sequence
from functools import reduce

from core.declare import Check, Field, FixedRows, Formula, Operand, Outcome, Sheet, Table, by_row, known, tally, total
from forms.shared.validity import binding, checks_on


class SheetChecks(Table):
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        checks = {sheet: found for sheet in sheets if (found := binding(checks_on([sheet])))}
        rows = FixedRows("Sheet", {sheet.key: sheet.title for sheet in checks})
        super().__init__("sheet_checks", "Checks on each sheet", rows, per_run=True, note="Warnings are not counted.")

        def counted(label: str, outcome: Outcome) -> Formula:
            counts = {sheet.key: tally(outcome, *found) for sheet, found in checks.items()}
            return Formula("", label, "", by_row(counts), cite="40 CFR 60.533(b)(5)")

        self.failed = counted("Failed", Outcome.FAIL)
        self.open = counted("Not evaluated", Outcome.NOT_EVALUATED)


class Review(Table):
    """These always have a value, so that an unfinished run that is left out holds nothing up."""

    def __init__(
        self,
        checks: SheetChecks,
        *,
        results: Sequence[Field],
        voiding: Sequence[Check],
        capacity: Sequence[Check],
        overheating: Check,
        combustion: Check,
    ) -> None:
        super().__init__("review", "Standing of the run", per_run=True)
        cite = checks.failed.cite

        def any_fails(label: str, heading: str, *these: Check) -> Formula:
            source = these[0].cite if len({check.cite for check in these}) == 1 else cite
            return Formula("", label, "", tally(Outcome.FAIL, *these) > 0, heading=heading, cite=source)

        has_results = reduce(Operand.__and__, map(known, results))
        self.finished = Formula(
            "", "Has its emissions and efficiency", "", has_results, heading="Has results", cite=cite
        )
        self.failed = Formula("", "Failed checks", "", total(checks.failed), cite=cite)
        self.open = Formula("", "Checks not evaluated", "", total(checks.open), heading="Open checks", cite=cite)
        self.invalid = any_fails("A failed check invalidates it", "Invalid", *voiding)
        self.short_of_capacity = any_fails("Failed to validate the capacity", "Short of capacity", *capacity)
        self.overheated = any_fails("The appliance overheated", "Overheated", overheating)
        self.stopped = any_fails("Combustion stopped", "Stopped", combustion)
