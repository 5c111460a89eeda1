"""What thermal storage and a cold start add to a run's heat balance."""

from core.declare import Check, Choice, Constant, Field, Formula, Input, Table, Term, between, cases, when
from forms.m28whh_pts.burned import BoilerReadings
from forms.m28whh_pts.storage import LEAST_START, Start, Storage, Tank
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.run.fuel import Charge
from forms.shared.hydronic.run.heat import HeatInput, HeatOutput, Temperatures
from forms.shared.hydronic.run.water import WaterReadings
from forms.shared.hydronic.setup.constants import Constants
from forms.shared.hydronic.texts import PTS
from forms.shared.method28.instruments import FUEL_BALANCE
from forms.shared.run_log import RunLog, provided
from forms.shared.validity import requirement


class DrawDownOption(Table):
    def __init__(self) -> None:
        super().__init__("draw_down_option", "Time for the stored heat to be used")
        self.basis = Choice(
            "Θ4 of a run is based on",
            {"output": "Heat output rate, as printed", "load": "The load"},
            default="output",
            option=True,
            cite=PTS.eq(21),
            note="At a low load the tank lasts far longer than Eq. 21 says, so this moves the g/hr greatly.",
        )


class StoredHeatOutput(HeatOutput):
    def __init__(self, bench: Bench, boiler: BoilerReadings, tank: Tank, start: Start, storage: Storage) -> None:
        super().__init__(PTS, bench.constants, bench.appliance, bench.log, bench.drawn, boiler.t5, boiler.t6)
        capacity = bench.constants.heat_capacity(tank.weight, tank.water, self.specific_heat)
        stored = when(start.stores, capacity * (storage.final - storage.initial), 0)
        self.in_tank = Formula("Q_tank", "Heat stored in the tank", "Btu", stored, decimals=0, cite=PTS.eq(10))
        self.sum_up(self.in_tank)


class DrawDown(Table):
    def __init__(self, option: DrawDownOption, start: Start, heat: StoredHeatOutput, load: Field) -> None:
        super().__init__("draw_down", "Time for the stored heat to be used", per_run=True)
        cite = PTS.eq(21)

        def hours(label: str, rate: Field) -> Formula:
            return Formula("", label, "hr", when(start.stores, heat.in_tank / rate, 0), decimals=3, cite=cite)

        self.printed = hours("At the heat output rate, as printed", heat.rate)
        self.at_load = hours("At the load", load)
        chosen = cases(option.basis, {"output": self.printed, "load": self.at_load})
        self.hours = Formula("Θ_4", "Time for the stored heat to be used", "hr", chosen, decimals=3, cite=cite)
        self.gained = Check(
            "The tank did not lose heat",
            heat.in_tank >= 0,
            applies=start.stores,
            warning=True,
            cite=cite,
            consequence="Θ4 is negative, which raises the g/hr. Look at the tank's temperatures.",
        )


class CharCorrectedInput(HeatInput):
    def __init__(self, constants: Constants, charge: Charge, cold: Term) -> None:
        super().__init__(PTS, constants, charge)
        cite = PTS.section("12.5.3.3")
        self.char = Input(
            "W_Remaining", "Char left, sifted from the ash", "lb", at_least=0, applies=cold, tolerance=FUEL_BALANCE,
            cite=cite, note="0 if none is left.",
        )  # fmt: skip
        self.char_share = Formula(
            "", "Char, of the charge", "%", 100 * self.char / charge.weight, decimals=2, applies=cold, cite=cite
        )
        self.char_value = Constant("HHV_char", "Heating value of the char", "Btu/lb", 12500, applies=cold, cite=cite)
        corrected = when(provided(cold, self.char_share > 1), self.hhv - self.char * self.char_value, self.hhv)
        self.corrected = Formula(
            "Q_InCorrected", "Heat input, less any char", "Btu", corrected, decimals=0, cite=PTS.eq(9)
        )


class StorageTemperatures(Temperatures):
    def __init__(self, log: RunLog, water: WaterReadings, boiler: BoilerReadings, start: Start, initial: Field) -> None:
        super().__init__(PTS, log, boiler.t6)
        cite = PTS.section("12.5")
        self.cold_start = requirement(
            "The boiler starts a cold run at 125 to 135 °F",
            between(initial, LEAST_START, 135),
            PTS.section("12.4.2.1"),
            start.cold,
        )
        drop = log.whole.mean(water.t1) - log.whole.mean(water.t2)
        self.drop = Formula(
            "", "Mean drop across the exchanger, T1 − T2", "Δ°F", drop, decimals=1, applies=start.stores, cite=cite
        )
        self.right_drop = requirement(
            "The drop across the exchanger averages 30 ± 5 °F", between(self.drop, 25, 35), cite, start.stores
        )
