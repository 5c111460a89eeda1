"""The thermal storage: the least that the manufacturer allows, the tank that was used, and its heat in a run."""

from dataclasses import replace

from core.declare import Check, Formula, Input, Table, Term, YesNo, entered, when
from forms.shared.hydronic.setup.constants import water_density, water_specific_heat
from forms.shared.hydronic.texts import PLATFORM_SCALE, PTS, WATER_SENSOR
from forms.shared.validity import requirement

LEAST_START = 125  # °F
MIXING = f"{PTS.section('12.4.1.4')} and §12.4.2.3"
TOP_SENSOR = replace(WATER_SENSOR, instrument="Tank sensor TS1")
BOTTOM_SENSOR = replace(WATER_SENSOR, instrument="Tank sensor TS2")


class MinimumStorage(Table):
    def __init__(self) -> None:
        super().__init__("minimum_storage", "Minimum external thermal storage")
        cite = PTS.section("14.1.4")
        self.volume = Input("V_min", "Least volume that the manufacturer specifies", "gal", above=0, cite=cite)
        self.lowest = Formula("T_low", "Storage temperature, from", "°F", LEAST_START, cite=cite)
        self.setpoint = Input("T_set", "Manufacturer's set point", "°F", above=LEAST_START, cite=cite)
        self.density = Formula("σ", "Density at 125 °F", "lb/gal", water_density(self.lowest), cite=PTS.eq(12))
        self.specific_heat = Formula(
            "C_p",
            "Specific heat at the mean temperature",
            "Btu/lb·°F",
            water_specific_heat((self.lowest + self.setpoint) / 2),
            decimals=5,
            cite=PTS.eq(13),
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
        self.weight = Input("W_StorageTank", "Weight of the empty tank", "lb", above=0, tolerance=PLATFORM_SCALE)
        self.water = Input(
            "W_WaterStorage", "Weight of its water at the start temperature", "lb", above=0, tolerance=PLATFORM_SCALE
        )
        self.volume = Input("V_tank", "Volume of the tank", "gal", above=0)
        self.small_enough = Check(
            "The tank is no larger than the manufacturer's minimum",
            self.volume <= minimum.volume,
            cite=PTS.section("8.2"),
            consequence="The results do not hold for the least storage that is allowed.",
        )
        self.pump = Input(
            "V_pump", "Nominal flow of the destratification pump", "gal/min", above=0, cite=PTS.section("9.6")
        )


class Start(Table):
    def __init__(self, cold_category: Term) -> None:
        super().__init__("start", "Hot or cold start", per_run=True)
        self.cold = Formula("", "Cold-to-cold run", "", cold_category, cite=PTS.section("4.3.4"))
        self.with_storage = YesNo("The hot run uses the storage", applies=~self.cold, cite=PTS.section("12.4.1.4"))
        self.stores = Formula(
            "", "Storage is used", "", when(self.cold, True, self.with_storage), cite=PTS.section("12.4.2.3")
        )
        self.emptied = YesNo("All ash and charcoal removed before the start", applies=self.cold)
        self.firebox_empty = requirement(
            "The firebox was empty at the start", self.emptied, PTS.section("12.4.2.2"), applies=self.cold
        )


class Storage(Table):
    def __init__(self, tank: Tank, start: Start) -> None:
        super().__init__("storage", "Storage tank", per_run=True, applies=start.stores)
        ending = PTS.section("12.5.3.2")
        self.mixed_before = Input("", "Tank mixed, before the start", "min", at_least=0)
        self.turnovers_before = Formula(
            "", "Tank volumes pumped before", "", self.mixed_before * tank.pump / tank.volume, decimals=2, cite=MIXING
        )
        self.pumped_before = requirement(
            "More than 1.5 tank volumes were pumped before the start", self.turnovers_before > 1.5, MIXING
        )
        self.start_top = Input("TIS_1", "Top of the tank at the start", "°F", tolerance=TOP_SENSOR)
        self.start_bottom = Input("TIS_2", "Bottom of the tank at the start", "°F", tolerance=BOTTOM_SENSOR)
        self.uniform = requirement(
            "Top and bottom differ by less than 1 °F at the start", abs(self.start_top - self.start_bottom) < 1, MIXING
        )
        self.initial = Formula(
            "TIS_avg", "Tank at the start", "°F", (self.start_top + self.start_bottom) / 2, decimals=2, cite=PTS.eq(3)
        )
        self.warm_enough = requirement("The tank starts at 125 °F or more", self.initial >= LEAST_START, MIXING)
        self.second_tank = Input(
            "",
            "Lowest return water from a second tank in the pre-burn",
            "°F",
            optional=True,
            applies=~start.cold,
            note="Blank if no second tank was used.",
        )
        self.second_tank_warm = requirement(
            "Water from the second tank returns at 125 °F or more",
            self.second_tank >= LEAST_START,
            PTS.section("12.4.1.4"),
            applies=~start.cold & entered(self.second_tank),
        )
        self.mixed_after = Input("", "Tank mixed, after the end", "min", at_least=0)
        self.turnovers_after = Formula(
            "", "Tank volumes pumped after", "", self.mixed_after * tank.pump / tank.volume, decimals=2, cite=ending
        )
        self.pumped_after = requirement(
            "More than 1.5 tank volumes were pumped after the end", self.turnovers_after > 1.5, ending
        )
        self.end_top = Input("TFS_1", "Top of the tank at the end", "°F", tolerance=TOP_SENSOR)
        self.end_bottom = Input("TFS_2", "Bottom of the tank at the end", "°F", tolerance=BOTTOM_SENSOR)
        self.final = Formula(
            "TFS_avg", "Tank at the end", "°F", (self.end_top + self.end_bottom) / 2, decimals=2, cite=PTS.eq(4)
        )
