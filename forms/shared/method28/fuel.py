"""A wood heater's test fuel charge, and the burn rate and category of a run."""

from core.declare import (
    PERCENT,
    VOIDS,
    WARNING,
    Check,
    Formula,
    Input,
    OpenRows,
    Plot,
    Table,
    YesNo,
    at,
    because,
    between,
    convert,
    empty,
    first_of,
    mean,
    when,
)
from forms.shared.method28 import equations
from forms.shared.method28.burn_end import SHOWS_AS_ZERO
from forms.shared.method28.equations import M28
from forms.shared.method28.heater import Heater
from forms.shared.method28.instruments import FUEL_BALANCE, MOISTURE_METER
from forms.shared.run_log import RunLog
from forms.shared.validity import requirement

_SURFACE = (60, 1000)  # °F


class Fuel(Table):
    def __init__(self, heater: Heater, log: RunLog) -> None:
        super().__init__("fuel", "Fuel and burn rate", per_run=True)
        by_charge = heater.by_charge
        self.readings = Table(
            "moisture", "Fuel moisture", OpenRows("Reading", per_run=True),
            note="Every reading with the number of its piece, or else each piece's mean.",
        )  # fmt: skip
        reading = Input(
            "M_i", "Moisture, dry basis", "%", at_least=0, at_most=200, plausible=(2, 50), tolerance=MOISTURE_METER,
            aliases=["moisture"],
        )  # fmt: skip
        self.reading = self.readings.add("reading", reading)
        self.charge = Input(
            "W_c", "Test fuel charge, as fired", "lb", above=0, plausible=(2, 100), decimals=1, tolerance=FUEL_BALANCE,
            applies=by_charge,
        )  # fmt: skip
        self.moisture = Formula(
            "M", "Mean moisture, dry basis", "%", mean(reading), decimals=1, cite=M28.section("8.8.1")
        )
        fall = at(log.scale, log.start) - at(log.scale, log.end)
        wet = when(by_charge, self.charge, when(fall > 0, fall, empty("the scale did not fall")))
        self.wet = Formula("W_w", "Fuel burned, as fired", "lb", wet, decimals=2, cite=M28.section("8.13, §16.1.7"))
        self.dry = Formula.of("Dry fuel burned", equations.dry_fuel(self.wet, self.moisture), decimals=3)
        self.rate = Formula.of("Dry burn rate", equations.burn_rate(self.dry, log.minutes), decimals=3)
        self.likely = Check(
            "The burn rate is that of a room heater", between(self.rate, 0.2, 15), weight=WARNING, working=True,
            cite=M28.section("12"), consequence="Check the fuel's weight, the times and their units.",
        )  # fmt: skip
        cite = M28.section("8.13")
        left = at(log.scale, log.end)
        self.left = Formula(
            "W_N", "Scale at the end", "lb", left, decimals=2, applies=by_charge, cite=cite, working=True
        )
        self.burned_out = Check(
            "The charge was burned when the run ended", self.left < SHOWS_AS_ZERO, applies=by_charge, cite=cite,
            allowed="0.0 lb or less", says="The run ended with {value} of the charge left on the scale",
            consequence="The burn rate takes the whole charge as burned: check the end row and the scale's tare.",
        )  # fmt: skip
        self.tared = Check(
            "The scale fell by the charge", between(fall, 0.9 * self.charge, 1.1 * self.charge), weight=WARNING,
            applies=by_charge, cite=cite, working=True, shows={"charge": self.charge},
            says="The scale fell by {value} over the run, but the charge weighed {charge}",
            consequence="Check the charge, the start and end rows, and the scale's unit.",
        )  # fmt: skip
        self.plot = Plot("Fuel weight", "Scale reading, lb", x=log.elapsed, lines=[log.scale])
        self.firing = Firing(heater, self)


class Firing(Table):
    def __init__(self, heater: Heater, fuel: Fuel) -> None:
        super().__init__("firing", "Method 28 conditions", per_run=True, applies=heater.fired_by_method_28)
        crib, weighted, rate = heater.by_charge, heater.by_method_28, fuel.rate
        self.maximum = YesNo(
            "Run at the maximum setting", default=False, applies=weighted, cite=M28.section("8.1.1.1"),
            note="Such a run is in Category 4 even if it burns no more than 1.90 kg/hr.",
        )  # fmt: skip
        category = first_of(
            (self.maximum, because("The heater ran at its maximum setting", 4)),
            (rate < 0.80, because("The burn rate, {rate}, is below 0.80 kg/hr", 1, rate=rate)),
            (rate <= 1.25, because("The burn rate, {rate}, is from 0.80 to 1.25 kg/hr", 2, rate=rate)),
            (rate <= 1.90, because("The burn rate, {rate}, is above 1.25 and at most 1.90 kg/hr", 3, rate=rate)),
            otherwise=because("The burn rate, {rate}, is above 1.90 kg/hr", 4, rate=rate),
        )
        self.category = Formula("Cat", "Burn rate category", "", category, applies=weighted, cite=M28.section("8.1.1"))
        self.seasoned = requirement(
            "The fuel's moisture is 19 to 25 %", between(fuel.moisture, 19, 25), M28.section("7.1.2"), crib
        )
        cite = M28.section("8.8.4")
        self.density = Formula(
            "ρ_load", "Loading density", "lb/ft³", fuel.charge / heater.firebox, decimals=2, applies=crib, cite=cite
        )
        self.loaded = requirement(
            "The loading density is 7 ± 0.7 lb/ft³", between(self.density, convert(100.8, "kg/m³", "lb/ft³"), 7.7),
            cite,
            crib, allowed="6.3 to 7.7 lb/ft³",
        )  # fmt: skip
        cite = M28.section("8.12.1.1")
        self.coals = Input(
            "W_coal", "Coal bed at loading", "lb", at_least=0, plausible=(0.3, 30), decimals=1, applies=crib
        )
        share = PERCENT * self.coals / fuel.charge
        self.coal_share = Formula(
            "", "Coal bed, of the charge", "%", share, decimals=1, applies=crib, cite=cite, working=True
        )
        self.bedded = requirement(
            "The coal bed is 20 to 25 % of the charge", between(self.coal_share, 20, 25), cite, crib
        )
        cite = M28.section("8.14, §12.4")
        self.surface_start = Input("t_surf,1", "Mean surface temperature at the start", "°F", plausible=_SURFACE)
        self.surface_end = Input("t_surf,2", "Mean surface temperature at the end", "°F", plausible=_SURFACE)
        change = convert(self.surface_end - self.surface_start, "Δ°F", "Δ°C")
        self.surface_change = Formula(
            "", "Change of the surface temperature", "Δ°C", change, decimals=1, cite=cite, working=True
        )
        self.balanced = Check(
            "The surface temperature changed by at most 70 °C", between(self.surface_change, -70, 70), weight=VOIDS,
            cite=cite, consequence="Replace the run with another in its category.",
        )  # fmt: skip
