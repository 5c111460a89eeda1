"""The rule that limits a blank correction. The front half, the back half and mercury differ only in its floor."""

from core.declare import Check, Formula, Operand, Rows, Table, Term, first_of, greater, known, lesser, when
from forms.m29.scope import options


class BlankRule(Table):
    """`detected` is the part of `sample` that is no non-detect, and `limit` its detection limit where known."""

    def __init__(
        self,
        key: str,
        title: str,
        rows: Rows,
        *,
        applies: Term | None,
        symbol: str,
        sample: Formula,
        detected: Term,
        limit: Formula,
        blank: Operand,
        floor: Term,
        floor_name: str,
        cite: str,
    ) -> None:
        super().__init__(key, title, rows, per_run=True, applies=applies)
        self.blank = Formula(f"{symbol},m", "Blank measured", "µg", blank, applies=options.blanks)
        self.twentieth = Formula("M_5", "5 % of the sample", "µg", 0.05 * sample, applies=options.blanks, cite=cite)
        self.allowed = Formula(
            f"{symbol},max",
            "Correction allowed",
            "µg",
            lesser(self.blank, greater(floor, self.twentieth)),
            applies=options.blanks,
            heading="Allowed",
            cite=cite,
        )
        is_limited = options.blank_limit.is_("detected")
        self.applied = Formula(
            symbol,
            "Blank correction",
            "µg",
            when(options.blanks, when(is_limited, lesser(self.allowed, detected), self.allowed), 0),
            heading="Correction",
            cite=cite,
        )
        self.branch = Formula(
            "",
            "Rule applied",
            "",
            first_of(
                (self.blank.equals(0), "Nothing in the blank"),
                (self.applied < self.allowed, "Held to the detected mass"),
                (self.blank <= floor, f"Whole blank, within {floor_name}"),
                (self.twentieth <= floor, f"I: {floor_name}"),
                (self.blank <= self.twentieth, "II (a): whole blank"),
                otherwise="II (b): 5 % of the sample",
            ),
            applies=options.blanks,
            cite=cite,
        )
        self.net = Formula(
            f"{sample.symbol},net", "Corrected mass", "µg", sample - self.applied, less_than=sample.less_than, cite=cite
        )
        self.within_sample = Check(
            "The blank correction is at most the detected mass",
            self.allowed <= detected,
            applies=options.blanks,
            warning=True,
            heading="Within the sample",
            cite=cite,
            consequence="The blank is high for this sample: look for contamination.",
        )
        self.above_limit = Check(
            "The corrected mass is not below the detection limit",
            self.net >= limit,
            applies=when(known(limit) & known(self.applied), self.applied > 0, False),
            warning=True,
            heading="Above its limit",
            cite=cite,
            consequence="The result cannot be told from the blank; say so in the report.",
        )
