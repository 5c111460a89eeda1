"""The heat output and the efficiency for an 8-hour burn, interpolated between two categories."""

from collections.abc import Mapping

from core.declare import Field, Formula, Outcome, Table, Term, count, lookup, maximum, minimum, when
from forms.shared.hydronic.rating.weighting import Standing
from forms.shared.hydronic.setup.categories import CATEGORIES
from forms.shared.hydronic.texts import WHH

HOURS = 8
LONGER, SHORTER = WHH.section("13.7.2.2"), WHH.section("13.7.2.3")
NONE_LONGER = "Not determinable: no category lasted 8 hours or more"
NONE_SHORTER = "Not determinable: no category lasted 8 hours or less"


class Sides(Table):
    def __init__(self, duration: Field) -> None:
        super().__init__("sides", "Durations for the 8-hour rating", CATEGORIES)
        self.longer = Formula("", "Lasted 8 hours or more", "", duration >= HOURS, cite=LONGER)
        self.shorter = Formula("", "Lasted 8 hours or less", "", duration <= HOURS, cite=SHORTER)


class EightHours(Table):
    def __init__(self, standing: Standing, sides: Sides, results: Mapping[str, Formula]) -> None:
        super().__init__("eight_hours", "8-hour rating")
        duration, load, efficiency = results["hours"], results["load"], results["efficiency"]
        spanned = when(count(sides.longer) > 0, when(count(sides.shorter) > 0, "Determined", NONE_SHORTER), NONE_LONGER)
        self.status = Formula(
            "",
            "The 8-hour rating is",
            "",
            standing.once_ratable(spanned),
            verdicts=dict.fromkeys((NONE_LONGER, NONE_SHORTER), Outcome.WARNING),
            cite=WHH.section("13.7.2"),
        )

        def value(symbol: str, label: str, like: Formula, rule: Term, cite: str) -> Formula:
            determined = self.status.equals("Determined")
            return Formula(symbol, label, like.unit, rule, decimals=like.decimals, applies=determined, cite=cite)

        self.y1 = value("Y1", "Duration just above 8 hours", duration, minimum(duration, where=sides.longer), LONGER)
        self.x1 = value("X1", "Its actual load", load, lookup(load, duration, self.y1), LONGER)
        self.eta1 = value(
            "η_del1", "Its delivered efficiency", efficiency, lookup(efficiency, duration, self.y1), LONGER
        )
        self.y2 = value("Y2", "Duration just below 8 hours", duration, maximum(duration, where=sides.shorter), SHORTER)
        self.x2 = value("X2", "Its actual load", load, lookup(load, duration, self.y2), SHORTER)
        self.eta2 = value(
            "η_del2", "Its delivered efficiency", efficiency, lookup(efficiency, duration, self.y2), SHORTER
        )

        def interpolated(first: Field, second: Field) -> Term:
            slope = (second - first) / (self.y2 - self.y1)
            return when(self.y1.equals(HOURS), first, first + (HOURS - self.y1) * slope)

        self.output = value("Q_out-8hr", "8-hour heat output", load, interpolated(self.x1, self.x2), WHH.eq(21))
        self.efficiency = value(
            "η_avg-8hr", "8-hour efficiency", efficiency, interpolated(self.eta1, self.eta2), WHH.eq(22)
        )
