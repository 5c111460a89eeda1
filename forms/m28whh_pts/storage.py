"""The thermal storage: the least that the manufacturer allows, the tank that was used, and its heat in a run."""

from dataclasses import replace

from core.declare import WARNING, Check, Formula, Input, Table, Term, YesNo, between, entered, quantity, when
from forms.m28whh_pts import equations
from forms.m28whh_pts.method import PTS
from forms.shared.hydronic.readings.firing import minutes
from forms.shared.validity import requirement

LEAST_START = 125  # °F
HOT_WATER_DENSITY = quantity(8.25, "lb/gal")  # for cross-checks only
TANK_SIZES = (20, 5000)  # gal that are plausible
TANK_WATER = (90, 212)  # °F
HOT_START = PTS.section("12.4.1.4")
MIXING = f"{HOT_START} and §12.4.2.3"
TOP_SENSOR = replace(PTS.water_sensor, instrument="Tank sensor TS1")
BOTTOM_SENSOR = replace(PTS.water_sensor, instrument="Tank sensor TS2")


class MinimumStorage(Table):
    def __init__(self) -> None:
        super().__init__("minimum_storage", "Minimum external thermal storage")
        cite = PTS.section("14.1.4")
        self.volume = Input(
            "V_min", "Least volume that the manufacturer specifies", "gal", above=0, plausible=TANK_SIZES, cite=cite
        )
        self.lowest = Formula("T_low", "Storage temperature, from", "°F", LEAST_START, cite=cite)
        self.setpoint = Input(
            "T_set", "Manufacturer's set point", "°F", above=LEAST_START, plausible=(140, 212), cite=cite
        )
        self.density = Formula.of(
            "Density at 125 °F", equations.water_density(self.lowest), symbol="σ_min", working=True
        )
        specific_heat = equations.specific_heat((self.lowest + self.setpoint) / 2)
        self.specific_heat = Formula.of(
            "Specific heat at the mean temperature", specific_heat, symbol="C_p,min", decimals=5, working=True
        )
        self.energy = Formula(
            "Q_min",
            "Heat stored from 125 °F to the set point",
            "Btu",
            self.volume * self.density * self.specific_heat * (self.setpoint - self.lowest),
            decimals=0,
            cite=cite,
        )


class Tank(Table):
    def __init__(self, minimum: MinimumStorage) -> None:
        super().__init__("tank", "Storage tank used in the tests")
        self.weight = Input(
            "W_StorageTank",
            "Weight of the empty tank",
            "lb",
            above=0,
            plausible=(30, 10_000),
            tolerance=PTS.platform_scale,
        )
        self.water = Input(
            "W_WaterStorage",
            "Weight of its water at the start temperature",
            "lb",
            above=0,
            plausible=(150, 42_000),
            tolerance=PTS.platform_scale,
        )
        self.volume = Input("V_tank", "Volume of the tank", "gal", above=0, plausible=TANK_SIZES)
        self.water_fits = Check(
            "The tank's water fills its volume",
            between(self.water, 0.9 * self.volume * HOT_WATER_DENSITY, 1.05 * self.volume * HOT_WATER_DENSITY),
            weight=WARNING, cite=PTS.eq(10), working=True,
            says="The tank's water, {value}, is at odds with its {volume}, which would hold {limit}",
            shows={"volume": self.volume}, consequence="Check both, and their units.",
        )  # fmt: skip
        self.small_enough = Check(
            "The tank is no larger than the manufacturer's minimum",
            self.volume <= minimum.volume,
            cite=PTS.section("8.2"),
            consequence="Test with the least storage that is allowed, or raise that minimum.",
        )
        self.pump = Input(
            "V_pump",
            "Nominal flow of the destratification pump",
            "gal/min",
            above=0,
            plausible=(1, 300),
            cite=PTS.section("9.6"),
        )


class Start(Table):
    def __init__(self, cold_category: Term) -> None:
        super().__init__("start", "Hot or cold start", per_run=True)
        self.cold = Formula("", "Cold-to-cold run", "", cold_category, cite=PTS.section("4.3.4"), working=True)
        self.with_storage = YesNo("The hot run uses the storage", applies=~self.cold, cite=HOT_START)
        self.stores = Formula(
            "",
            "Storage is used",
            "",
            when(self.cold, True, self.with_storage),
            cite=PTS.section("12.4.2.3"),
            working=True,
        )
        self.emptied = YesNo("All ash and charcoal removed before the start", applies=self.cold)
        self.firebox_empty = requirement(
            "The firebox was empty at the start",
            self.emptied,
            PTS.section("12.4.2.2"),
            applies=self.cold,
            says="Ash or charcoal was left in the firebox at the start",
        )


class Storage(Table):
    def __init__(self, tank: Tank, start: Start) -> None:
        super().__init__("storage", "Storage tank", per_run=True, applies=start.stores)
        ending = PTS.section("12.5.3.2")
        self.mixed_before = minutes("Tank mixed, before the start")
        self.turnovers_before = Formula(
            "n_before",
            "Tank volumes pumped before",
            "",
            self.mixed_before * tank.pump / tank.volume,
            decimals=2,
            cite=MIXING,
        )
        self.pumped_before = requirement(
            "More than 1.5 tank volumes were pumped before the start", self.turnovers_before > 1.5, MIXING
        )
        self.start_top = Input(
            "TIS_1", "Top of the tank at the start", "°F", plausible=TANK_WATER, tolerance=TOP_SENSOR
        )
        self.start_bottom = Input(
            "TIS_2", "Bottom of the tank at the start", "°F", plausible=TANK_WATER, tolerance=BOTTOM_SENSOR
        )
        self.uniform = requirement(
            "Top and bottom differ by less than 1 °F at the start",
            abs(self.start_top - self.start_bottom) < 1,
            MIXING,
            says="The top and the bottom of the tank differ by {value} at the start; less than 1 °F is required",
        )
        initial = equations.initial_storage_temperature(self.start_top, self.start_bottom)
        self.initial = Formula.of("Tank at the start", initial, decimals=2)
        self.warm_enough = requirement("The tank starts at 125 °F or more", self.initial >= LEAST_START, MIXING)
        self.second_tank = Input(
            "",
            "Lowest return water from a second tank in the pre-burn",
            "°F",
            plausible=TANK_WATER,
            optional=True,
            applies=~start.cold,
        )
        used, unused = ~start.cold & entered(self.second_tank), ~start.cold & ~entered(self.second_tank)
        self.second_tank_warm = requirement(
            "Water from the second tank returns at 125 °F or more", self.second_tank >= LEAST_START, HOT_START, used
        )
        self.one_tank = YesNo("No second tank was used", optional=True, applies=unused)
        self.tanks_known = requirement(
            "A second tank was warm enough, or not used", self.one_tank, HOT_START, unused, evidence=True, added=True
        )
        self.mixed_after = minutes("Tank mixed, after the end")
        self.turnovers_after = Formula(
            "n_after",
            "Tank volumes pumped after",
            "",
            self.mixed_after * tank.pump / tank.volume,
            decimals=2,
            cite=ending,
        )
        self.pumped_after = requirement(
            "More than 1.5 tank volumes were pumped after the end", self.turnovers_after > 1.5, ending
        )
        self.end_top = Input("TFS_1", "Top of the tank at the end", "°F", plausible=TANK_WATER, tolerance=TOP_SENSOR)
        self.end_bottom = Input(
            "TFS_2", "Bottom of the tank at the end", "°F", plausible=TANK_WATER, tolerance=BOTTOM_SENSOR
        )
        final = equations.final_storage_temperature(self.end_top, self.end_bottom)
        self.final = Formula.of("Tank at the end", final, decimals=2)
        start.add(
            "unrecorded",
            requirement(
                "No tank temperatures are on record", ~(entered(self.start_top) | entered(self.end_top)),
                HOT_START, ~start.stores, evidence=True, working=True,
                says="Tank temperatures are on record, though the run is said not to use the storage",
            ),
        )  # fmt: skip
