"""A check that fails, is mended as the method prescribes, and stays in the record."""

from collections.abc import Mapping

from core.declare import (
    WARNING,
    Category,
    Check,
    Formula,
    Operand,
    Outcome,
    Table,
    Term,
    YesNo,
    count,
    has_outcome,
    maximum,
    row_number,
    when,
)

RESULTS = {"failed": "Failed", "covered": "Deviation recorded", "mended": "Failed, then mended", "other": "None"}


class Repeats:
    """Adds the mark of a repeat to a table. A row is `mended` by a later repeat that is `met`, among those `alike`."""

    def __init__(self, table: Table, met: Term, alike: Operand) -> None:
        self.flag = table.add(
            "repeat",
            YesNo(
                "Repeats a failed one",
                default=False,
                heading="Repeat",
                note="Made after the correction that the method asks for. The failed row stays above it.",
            ),
        )
        any_repeat = count(self.flag) > 0
        good = when(self.flag, when(met, row_number(), 0), 0)
        row = table.add(
            "good_repeat", Formula("i_rep", "Row, if a good repeat", "", good, applies=any_repeat, working=True)
        )
        self.mended = when(any_repeat, maximum(row, alike) > row_number(), False)


class Record:
    """Adds the check, under `name`. Where it fails and is `mended`, a warning that says `how` takes its place.

    `steps` is a table of workings with the same rows.
    """

    def __init__(
        self,
        table: Table,
        steps: Table,
        label: str,
        condition: Operand,
        mended: Term,
        how: str,
        *,
        cite: str,
        says: str,
        shows: Mapping[str, Term],
        consequence: str,
        applies: Term = True,
        name: str = "check",
    ) -> None:
        cleared = when(mended, ~condition, False)
        self.check = table.add(
            name,
            Check(
                label,
                condition,
                applies=when(applies, ~cleared, False),
                heading="Check",
                cite=cite,
                says=says,
                shows=shows,
                consequence=consequence,
            ),
        )
        self.kept = table.add(
            "mended",
            Check(
                f"{label}, before a failure is mended",
                condition,
                applies=cleared,
                weight=WARNING,
                heading="Before mending",
                cite=cite,
                says=f"{says}. {how}",
                shows=shows,
                consequence="Nothing more is needed; the failure stays in the record.",
            ),
        )
        self.result = steps.add(
            "result",
            Category(
                "Failure",
                RESULTS,
                (has_outcome(self.check, Outcome.FAIL), "failed"),
                (has_outcome(self.check, Outcome.COVERED), "covered"),
                (has_outcome(self.kept, Outcome.WARNING), "mended"),
                otherwise="other",
                working=True,
            ),
        )
