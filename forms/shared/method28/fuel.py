"""A wood heater's test fuel charge, and the burn rate and category of a run."""

from core.declare import (
    Check,
    Choice,
    Formula,
    Input,
    OpenRows,
    Plot,
    Source,
    Table,
    Term,
    Text,
    YesNo,
    at,
    between,
    cases,
    convert,
    empty,
    first_of,
    mean,
    when,
)
from forms.shared.method28.instruments import FUEL_BALANCE, MOISTURE_METER
from forms.shared.run_log import RunLog
from forms.shared.validity import requirement

M28 = Source("Method 28")


class Heater(Table):
    """With `other_fuelling`, the job can say that it follows another method than Method 28."""

    def __init__(self, *, other_fuelling: bool = False) -> None:
        super().__init__("heater", "Wood heater")
        self.manufacturer = Text("Manufacturer", optional=True)
        self.model = Text("Model")
        self.serial = Text("Serial number", optional=True)
        self.kind = Text("Type of appliance", optional=True)
        self.by_method_28: Term = True
        if other_fuelling:
            fuelling = Choice(
                "Fuelling and weighting", {"m28": "Method 28", "other": "Another method: no weighted average"},
                default="m28", option=True,
            )  # fmt: skip
            self.by_method_28 = self.add("fuelling", fuelling).is_("m28")
        self.firebox = Input("V_fb", "Usable firebox volume", "ft³", above=0, applies=self.by_method_28)
        self.burned = Choice(
            "The fuel burned in a run is", {"charge": "The test charge", "scale": "The fall of the scale reading"},
            default="charge", option=True, note="A pellet stove has no test charge.",
        )  # fmt: skip


class Fuel(Table):
    def __init__(self, heater: Heater, log: RunLog) -> None:
        super().__init__("fuel", "Fuel and burn rate", per_run=True)
        by_charge, cite = heater.burned.is_("charge"), M28.name
        self.readings = Table(
            "moisture", "Fuel moisture", OpenRows("Reading", per_run=True), note="Every reading, or their mean alone."
        )
        reading = self.readings.add(
            "reading",
            Input(
                "M_i",
                "Moisture, dry basis",
                "%",
                at_least=0,
                at_most=200,
                tolerance=MOISTURE_METER,
                aliases=["moisture"],
            ),
        )
        self.charge = Input(
            "W_c", "Test fuel charge, as fired", "lb", above=0, decimals=1, tolerance=FUEL_BALANCE, applies=by_charge
        )
        self.moisture = Formula("M", "Mean moisture, dry basis", "%", mean(reading), decimals=1, cite=cite)
        fall = -log.whole.rise(log.scale)
        wet = cases(
            heater.burned, {"charge": self.charge, "scale": when(fall > 0, fall, empty("the scale did not fall"))}
        )
        self.wet = Formula("W_w", "Fuel burned, as fired", "lb", wet, decimals=2, cite=cite)
        dry = convert(self.wet.as_expr(), "lb", "kg") / (1 + self.moisture / 100)
        self.dry = Formula("W_d", "Dry fuel burned", "kg", dry, decimals=3, cite=cite)
        self.rate = Formula("BR", "Dry burn rate", "kg/hr", 60 * self.dry / log.minutes, decimals=3, cite=cite)
        self.left = Formula(
            "W_N",
            "Scale reading in the end row",
            "lb",
            at(log.scale, log.end),
            decimals=2,
            applies=by_charge,
            cite=cite,
        )
        self.burned_out = Check(
            "The charge was burned when the run ended", between(self.left, -0.1, 0.1), warning=True, applies=by_charge,
            cite=cite, consequence="The burn rate takes the whole charge as burned: check the end row and the tare.",
        )  # fmt: skip
        self.plot = Plot("Fuel weight", "Scale reading, lb", x=log.elapsed, lines=[log.scale])
        self.firing = Firing(heater, self)


class Firing(Table):
    def __init__(self, heater: Heater, fuel: Fuel) -> None:
        super().__init__("firing", "Method 28 conditions", per_run=True, applies=heater.by_method_28)
        cite, crib = M28.name, heater.burned.is_("charge")
        self.maximum = YesNo(
            "Run at the maximum burn rate", default=False, cite=cite,
            note="Such a run is in Category 4 even if it burns no more than 1.90 kg/hr.",
        )  # fmt: skip
        category = first_of(
            (self.maximum, 4), (fuel.rate < 0.80, 1), (fuel.rate <= 1.25, 2), (fuel.rate <= 1.90, 3), otherwise=4
        )
        self.category = Formula("", "Burn rate category", "", category, cite=cite)
        self.seasoned = requirement("The fuel's moisture is 19 to 25 %", between(fuel.moisture, 19, 25), cite, crib)
        self.density = Formula(
            "", "Loading density", "lb/ft³", fuel.charge / heater.firebox, decimals=2, applies=crib, cite=cite
        )
        self.loaded = requirement("The loading density is 7 ± 0.7 lb/ft³", between(self.density, 6.3, 7.7), cite, crib)
        self.coals = Input("", "Coal bed at loading", "lb", at_least=0, decimals=1, applies=crib)
        self.coal_share = Formula(
            "", "Coal bed, of the charge", "%", 100 * self.coals / fuel.charge, decimals=1, applies=crib, cite=cite
        )
        self.bedded = requirement(
            "The coal bed is 20 to 25 % of the charge", between(self.coal_share, 20, 25), cite, crib
        )
        self.surface_start = Input("", "Mean surface temperature at the start", "°F")
        self.surface_end = Input("", "Mean surface temperature at the end", "°F")
        change = convert(self.surface_end - self.surface_start, "Δ°F", "Δ°C")
        self.surface_change = Formula("", "Change of the surface temperature", "Δ°C", change, decimals=1, cite=cite)
        self.balanced = Check(
            "The surface temperature changed by at most 70 °C",
            between(self.surface_change, -70, 70),
            cite=cite,
            consequence="The run is reported, but left out of the weighted average.",
        )
