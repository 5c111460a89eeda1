"""The heat output and the efficiency for an 8-hour burn, interpolated between two categories."""

from collections.abc import Mapping

from core.declare import (
    Category,
    Equation,
    Field,
    Formula,
    Outcome,
    Table,
    Term,
    because,
    count,
    lookup,
    maximum,
    minimum,
    when,
)
from forms.m28whh.equations import EIGHT_HOURS, eight_hour_efficiency, eight_hour_output
from forms.m28whh.method import WHH
from forms.shared.hydronic.rating.standing import SeriesStanding
from forms.shared.hydronic.setup.categories import CATEGORIES
from forms.shared.run_log import provided

LONGER, SHORTER = WHH.section("13.7.2.2"), WHH.section("13.7.2.3")
_UNDETERMINED = {
    "shorter": "Not determinable: no category lasted 8 hours or more",
    "longer": "Not determinable: no category lasted 8 hours or less",
}


class Sides(Table):
    def __init__(self, duration: Field) -> None:
        super().__init__("sides", "Durations for the 8-hour rating", CATEGORIES)
        self.longer = Formula("", "Lasted 8 hours or more", "", duration >= EIGHT_HOURS, cite=LONGER, working=True)
        self.shorter = Formula("", "Lasted 8 hours or less", "", duration <= EIGHT_HOURS, cite=SHORTER, working=True)


class EightHours(Table):
    def __init__(self, series: SeriesStanding, results: Mapping[str, Formula]) -> None:
        super().__init__("eight_hours", "8-hour rating")
        duration, load, efficiency = results["hours"], results["load"], results["efficiency"]
        self.sides = sides = Sides(duration)
        cite = WHH.section("13.7.2")
        spanned = provided(series.stands, (count(sides.longer) > 0) & (count(sides.shorter) > 0))
        self.spanned = Formula("", "Durations lie on both sides of 8 hours", "", spanned, cite=cite, working=True)
        self.undetermined = Category(
            "8-hour rating", _UNDETERMINED, (count(sides.longer) > 0, "longer"), otherwise="shorter",
            verdicts=dict.fromkeys(_UNDETERMINED, Outcome.WARNING), applies=series.stands & ~self.spanned, cite=cite,
        )  # fmt: skip
        in_words = when(self.spanned, "Determined", self.undetermined)
        self.status = Formula("", "The 8-hour rating is", "", in_words, cite=cite, retired=True)

        def point(symbol: str, label: str, like: Formula, rule: Term, cite: str) -> Formula:
            return Formula(symbol, label, like.unit, rule, decimals=like.decimals, applies=self.spanned, cite=cite)

        self.y1 = point("Y1", "Duration just above 8 hours", duration, minimum(duration, where=sides.longer), LONGER)
        self.x1 = point("X1", "Its actual load", load, lookup(load, duration, self.y1), LONGER)
        self.eta1 = point(
            "η_del1", "Its delivered efficiency", efficiency, lookup(efficiency, duration, self.y1), LONGER
        )
        self.y2 = point("Y2", "Duration just below 8 hours", duration, maximum(duration, where=sides.shorter), SHORTER)
        self.x2 = point("X2", "Its actual load", load, lookup(load, duration, self.y2), SHORTER)
        self.eta2 = point(
            "η_del2", "Its delivered efficiency", efficiency, lookup(efficiency, duration, self.y2), SHORTER
        )

        def rating(label: str, printed: Equation, first: Formula, second: Formula) -> Formula:
            exactly = because("A category lasted exactly 8 hours", first)
            rule = when(self.y1.equals(EIGHT_HOURS), exactly, printed(first, second, self.y1, self.y2))
            return Formula.of(label, rule, decimals=first.decimals, applies=self.spanned)

        self.output = rating("8-hour heat output", eight_hour_output, self.x1, self.x2)
        self.efficiency = rating("8-hour efficiency", eight_hour_efficiency, self.eta1, self.eta2)
