"""A run's load against its category, its target and the rated capacity."""

from core.declare import PERCENT, WARNING, Check, Field, Formula, Table, Term, between, cases, greater, maximum, minimum
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.setup.categories import CATEGORIES


class Load(Table):
    """`actual` is the average load that the method judges the category on."""

    def __init__(self, bench: Bench, actual: Term, cite: str) -> None:
        super().__init__("load", "Load and category", per_run=True)
        ranges, category = bench.text.section("4.3"), bench.conditions.category
        self.actual = Formula("Q_act", "Actual load", "Btu/hr", actual, decimals=0, cite=cite)
        self.share = share = Formula(
            "s_load",
            "Actual load, of the rating",
            "%",
            PERCENT * self.actual / bench.appliance.rated,
            decimals=2,
            cite=ranges,
        )
        lower, upper = (share > 15) & (share < 16), (share > 24) & (share < 25)
        self.in_gap = Formula(
            "", "It lies between this category and the next", "",
            cases(category, {"I": lower, "II": lower | upper, "III": upper, "IV": False}), cite=ranges, working=True,
        )  # fmt: skip
        least, most = (
            cases(category, {key: end.row(key) for key in CATEGORIES.keys})
            for end in (bench.categories.least, bench.categories.most)
        )
        self.in_category = Check(
            "The load is within its category", between(share, least, most), applies=~self.in_gap,
            says="The load is {value} of the rating, so the run does not fill Category {category}, which is {limit}",
            shows={"category": category}, cite=ranges,
            consequence="Assign the run to the category of its load, or leave it out as void and repeat it.",
        )  # fmt: skip
        self.clear_of_gaps = Check(
            "The load is not in a gap between categories", ~self.in_gap, weight=WARNING, measured=share,
            allowed="not between 15 and 16 %, or 24 and 25 %", cite=ranges, working=True,
            says="The load is {value} of the rating, which lies between two categories",
            consequence="Explain the choice in the discussion of the run.",
        )  # fmt: skip


class Steadiness(Table):
    def __init__(self, bench: Bench, load: Load) -> None:
        super().__init__("steadiness", "Target band and capacity validation", per_run=True)
        band, validation = bench.text.section("12.5.1.4"), bench.text.section("12.5.4")
        target, validates, tens = bench.conditions.target, bench.order.validates, bench.load_averages.rate

        def rate(symbol: str, label: str, rule: Term, *, working: bool = False) -> Formula:
            return Formula(symbol, label, "Btu/hr", rule, decimals=0, cite=band, working=working)

        self.band_low = rate("Q_low", "Target − 5 %", 0.95 * target, working=True)
        self.band_high = rate("Q_high", "Target + 5 %", 1.05 * target, working=True)
        self.lowest = rate("Q_10,min", "Lowest 10-minute load", minimum(tens, where=bench.log.closes))
        self.highest = rate("Q_10,max", "Highest 10-minute load", maximum(tens, where=bench.log.closes))

        def furthest(name: str, aim: Field, cite: str, applies: Term = True) -> Formula:
            off = PERCENT * greater(self.highest - aim, aim - self.lowest) / aim
            label = f"Furthest 10-minute load from the {name}"
            return Formula(f"d_{name}", label, "%", off, decimals=2, applies=applies, cite=cite)

        self.off_target = furthest("target", target, band)
        self.in_band = Check(
            "Every 10-minute load is within 5 % of the target", self.off_target <= 5, weight=WARNING, cite=band,
            consequence="Check the water readings, and note it in the discussion of the run.",
        )  # fmt: skip
        not_validated = (
            "The capacity is not validated, even if the run is void. Restart at a lower rating or, if the cause lay "
            "outside the appliance, record a deviation."
        )
        self.off_rating = furthest("rating", bench.appliance.rated, validation, validates)
        self.throughout = Check(
            "The load is within 10 % of the rating throughout", self.off_rating <= 10, applies=validates,
            cite=validation, consequence=not_validated,
        )  # fmt: skip
        self.on_average = Check(
            "The average load is within 5 % of the rating", between(load.share, 95, 105), applies=validates,
            cite=validation, consequence=not_validated,
        )  # fmt: skip
