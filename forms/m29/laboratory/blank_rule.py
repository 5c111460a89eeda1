"""The rule that limits a blank correction. The front half, the back half and mercury differ only in its floor."""

from core.declare import (
    WARNING,
    Category,
    Check,
    Formula,
    Operand,
    Rows,
    Table,
    Term,
    because,
    first_of,
    known,
    quantity,
    when,
)
from forms.m29.equations import allowed_correction
from forms.m29.scope import options

_SUBTRACTED = {
    "nothing": "Nothing",
    "detected": "All that was detected",
    "blank": "The whole blank",
    "floor": "The floor",
    "share": "5 % of the sample",
}


class BlankRule(Table):
    """`found` is what was detected of `sample`, unless all of it is `absent`. `limit` is its detection limit."""

    def __init__(
        self,
        key: str,
        title: str,
        rows: Rows,
        *,
        applies: Term | None,
        symbol: str,
        part: str,
        sample: Formula,
        found: Operand,
        absent: Operand | None = None,
        limit: Formula,
        blank: Operand,
        floor: Operand,
        floor_name: str,
        cite: str,
    ) -> None:
        super().__init__(key, title, rows, per_run=True, applies=applies)
        detected = found if absent is None else when(absent, quantity(0, "µg"), found)
        self.allowed = allowed = Formula(
            f"{symbol},max",
            f"Correction allowed, {part}",
            "µg",
            allowed_correction(blank.as_expr(), floor.as_expr(), sample.as_expr()),
            applies=options.blanks,
            heading="Allowed",
            cite=cite,
            working=True,
        )
        is_limited = options.blank_limit.is_("detected")
        nothing = because("Nothing was detected in the sample, so nothing is subtracted", 0)
        held = because(
            "Only {detected} was detected, less than the {allowed} allowed, so only that is subtracted",
            found,
            detected=found,
            allowed=allowed,
        )
        self.applied = applied = Formula(
            symbol,
            f"Blank correction, {part}",
            "µg",
            first_of(
                (~options.blanks, because("No reagent blanks were analysed, so nothing is subtracted", 0)),
                *([] if absent is None else [(when(is_limited, absent & (allowed > 0), False), nothing)]),
                (when(is_limited, found < allowed, False), held),
                otherwise=because("The correction that is allowed is subtracted in full", allowed),
            ),
            heading="Correction",
            cite=cite,
        )
        self.subtracted = Category(
            "What is subtracted",
            _SUBTRACTED,
            (applied.equals(0), "nothing"),
            (applied < allowed, "detected"),
            (applied.equals(blank), "blank"),
            (applied.equals(floor), "floor"),
            otherwise="share",
            applies=options.blanks,
            heading="Subtracted",
            cite=cite,
        )
        self.within_sample = Check(
            "The blank correction is at most the detected mass",
            allowed <= detected,
            applies=options.blanks,
            weight=WARNING,
            heading="Within the sample",
            working=True,
            cite=cite,
            says="The blank allows a correction of {value}, but only {detected} was detected",
            shows={"detected": detected},
            consequence="Look for contamination of the blank.",
        )
        self.above_limit = Check(
            "The corrected mass is not below the detection limit",
            sample - applied >= limit,
            applies=when(known(limit) & known(applied), applied > 0, False),
            weight=WARNING,
            heading="Above its limit",
            working=True,
            cite=cite,
            says="After the blank {value} is left, under the detection limit of {least}",
            shows={"least": limit},
            consequence="The result cannot be told from the blank.",
        )
        self._keep_released(sample, blank, floor, floor_name)

    def _keep_released(self, sample: Formula, blank: Operand, floor: Operand, floor_name: str) -> None:
        self.blank = Formula("", "Blank measured", "µg", blank, applies=options.blanks, retired=True)
        self.twentieth = Formula("", "5 % of the sample", "µg", 0.05 * sample, applies=options.blanks, retired=True)
        self.net = Formula("", "Corrected mass", "µg", sample - self.applied, less_than=sample.less_than, retired=True)
        branch = first_of(
            (blank.equals(0), "Nothing in the blank"),
            (self.applied < self.allowed, "Held to the detected mass"),
            (blank <= floor, f"Whole blank, within {floor_name}"),
            (self.twentieth <= floor, f"I: {floor_name}"),
            (blank <= self.twentieth, "II (a): whole blank"),
            otherwise="II (b): 5 % of the sample",
        )
        self.branch = Formula("", "Rule applied", "", branch, applies=options.blanks, retired=True)
