"""A run's heat input and output, and its load against the category."""

from core.declare import Check, Constant, Field, Formula, Table, Term, at, between, greater, lookup, maximum, minimum
from forms.shared.hydronic.run.fuel import Charge
from forms.shared.hydronic.run.periods import AveragingPeriods
from forms.shared.hydronic.run.water import HeatDrawn
from forms.shared.hydronic.setup.appliance import Appliance
from forms.shared.hydronic.setup.categories import Categories, Conditions, Order
from forms.shared.hydronic.setup.constants import Constants, dry_weight, water_specific_heat
from forms.shared.hydronic.texts import Method
from forms.shared.run_log import RunLog
from forms.shared.validity import requirement


class HeatInput(Table):
    def __init__(self, text: Method, constants: Constants, charge: Charge) -> None:
        super().__init__("input", "Heat input", per_run=True)
        cite = text.on("heat input")
        self.dry = Formula("W_dry", "Dry fuel", "lb", dry_weight(charge.weight, charge.moisture), decimals=2, cite=cite)
        self.hhv = Formula("Q_in", "Heat input", "Btu", self.dry * constants.hhv, decimals=0, cite=cite)
        self.lhv = Formula(
            "Q_in,LHV", "Heat input, LHV", "Btu", self.dry * constants.lhv, decimals=0, cite=text.on("heat input LHV")
        )


class HeatOutput(Table):
    """`supply` and `back` are the logged temperatures whose mean is the appliance's. Each method adds the total."""

    def __init__(
        self,
        text: Method,
        constants: Constants,
        appliance: Appliance,
        log: RunLog,
        drawn: HeatDrawn,
        supply: Field,
        back: Field,
    ) -> None:
        super().__init__("output", "Heat output", per_run=True)
        self.text = text
        cite = text.on("heat output")
        self.hours = Formula("Θ", "Test duration", "hr", log.minutes / 60, decimals=3, cite=text.section("13.1"))
        self.drawn = Formula(
            "Q_load", "Heat drawn by the load", "Btu", log.once_timed(at(drawn.so_far, log.end)), decimals=0, cite=cite
        )
        self.initial = Formula(
            "TI_avg", "Appliance at the start", "°F", (at(supply, log.start) + at(back, log.start)) / 2,
            decimals=2, cite=text.eq(1),
        )  # fmt: skip
        self.final = Formula(
            "TF_avg", "Appliance at the end", "°F", (at(supply, log.end) + at(back, log.end)) / 2,
            decimals=2, cite=text.eq(2),
        )  # fmt: skip
        self.specific_heat = Formula(
            "C_pa", "Specific heat at their mean", "Btu/lb·°F", water_specific_heat((self.initial + self.final) / 2),
            decimals=5, cite=text.on("mean specific heat"),
        )  # fmt: skip
        capacity = constants.heat_capacity(appliance.weight, appliance.water, self.specific_heat)
        self.in_appliance = Formula(
            "Q_app",
            "Heat stored in the appliance",
            "Btu",
            capacity * (self.final - self.initial),
            decimals=0,
            cite=cite,
        )

    def sum_up(self, *stored: Field) -> None:
        text = self.text
        everything = sum(stored, self.drawn + self.in_appliance)
        self.total = Formula("Q_out", "Heat output", "Btu", everything, decimals=0, cite=text.on("heat output"))
        self.positive = Check(
            "The heat output is above zero",
            self.total > 0,
            cite=text.on("heat output"),
            consequence="No result can be based on it. Look at the sign of ΔT, or whether T3 and T4 are swapped.",
        )
        self.rate = Formula(
            "Q_rate", "Heat output rate", "Btu/hr", self.total / self.hours, decimals=0, cite=text.on("output rate")
        )


class LoadAverages(Table):
    def __init__(self, text: Method, log: RunLog, tens: AveragingPeriods, drawn: HeatDrawn) -> None:
        super().__init__("load_10", "Load on 10-minute averages", log.rows)
        self.rate = Formula(
            "Q_10",
            "Load, 10-minute average",
            "Btu/hr",
            60 * tens.per_minute(drawn.so_far),
            decimals=0,
            applies=log.closes,
            heading="10-minute load",
            cite=text.section("12.5.1.4"),
        )


class Load(Table):
    """`actual` is the average load that the method judges the category on."""

    def __init__(
        self,
        text: Method,
        appliance: Appliance,
        categories: Categories,
        conditions: Conditions,
        actual: Term,
        cite: str,
    ) -> None:
        super().__init__("load", "Load and category", per_run=True)
        ranges, category = text.section("4.3"), conditions.category
        self.actual = Formula("Q_act", "Actual load", "Btu/hr", actual, decimals=0, cite=cite)
        self.share = Formula(
            "", "Actual load, of the rating", "%", 100 * self.actual / appliance.rated, decimals=2, cite=ranges
        )
        share = self.share.as_expr()
        self.in_gap = Formula(
            "",
            "It lies between this category and the next",
            "",
            (share > 15) & (share < 16) & category.is_("I", "II")
            | (share > 24) & (share < 25) & category.is_("II", "III"),
            cite=ranges,
        )
        least, most = (lookup(end, categories.name, category) for end in (categories.least, categories.most))
        self.in_category = Check(
            "The load is within its category",
            between(share, least, most),
            applies=~self.in_gap,
            cite=ranges,
            consequence="Assign the run to the category of its load, or repeat it.",
        )
        self.clear_of_gaps = Check(
            "The load is not in a gap between categories",
            ~self.in_gap,
            warning=True,
            cite=ranges,
            consequence="No category holds 15 to 16 % or 24 to 25 % of the rating. Explain the choice in the report.",
        )


class Steadiness(Table):
    def __init__(
        self,
        text: Method,
        appliance: Appliance,
        conditions: Conditions,
        order: Order,
        log: RunLog,
        averages: LoadAverages,
        load: Load,
    ) -> None:
        super().__init__("steadiness", "Target band and capacity validation", per_run=True)
        band, validation = text.section("12.5.1.4"), text.section("12.5.4")

        def rate(label: str, rule: Term) -> Formula:
            return Formula("", label, "Btu/hr", rule, decimals=0, cite=band)

        self.band_low = rate("Target − 5 %", 0.95 * conditions.target)
        self.band_high = rate("Target + 5 %", 1.05 * conditions.target)
        self.lowest = rate("Lowest 10-minute load", minimum(averages.rate, where=log.closes))
        self.highest = rate("Highest 10-minute load", maximum(averages.rate, where=log.closes))

        def furthest(label: str, aim: Field, cite: str, applies: Term = True) -> Formula:
            off = 100 * greater(self.highest - aim, aim - self.lowest) / aim
            return Formula(
                "", f"Furthest 10-minute load from {label}", "%", off, decimals=2, applies=applies, cite=cite
            )

        self.off_target = furthest("the target", conditions.target, band)
        self.in_band = Check(
            "Every 10-minute load is within 5 % of the target",
            self.off_target <= 5,
            warning=True,
            cite=band,
            consequence="The water flow should have been adjusted. Say so in the report.",
        )
        not_validated = "The rated capacity is not validated: end the tests, or go on with a lower rating."
        self.off_rating = furthest("the rating", appliance.rated, validation, order.validates)
        self.throughout = Check(
            "The load is within 10 % of the rating throughout",
            self.off_rating <= 10,
            applies=order.validates,
            cite=validation,
            consequence=not_validated,
        )
        self.on_average = Check(
            "The average load is within 5 % of the rating",
            between(load.share, 95, 105),
            applies=order.validates,
            cite=validation,
            consequence=not_validated,
        )


class Temperatures(Table):
    def __init__(self, text: Method, log: RunLog, back: Field) -> None:
        super().__init__("temperatures", "Water temperatures", per_run=True)
        cite = text.section("12.5")
        self.lowest_return = Formula(
            f"{back.symbol}_min", "Lowest return water", "°F", minimum(back, where=log.in_run), decimals=1, cite=cite
        )
        self.least_return = Constant("", "Least return water", "°F", 120, cite=cite)
        self.warm_return = requirement(
            "The return water is at least 120 °F", self.lowest_return >= self.least_return, cite
        )
