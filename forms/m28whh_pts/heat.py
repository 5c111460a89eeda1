"""What thermal storage and a cold start add to a run's heat balance."""

from core.declare import (
    PERCENT,
    WARNING,
    Check,
    Choice,
    Constant,
    Field,
    Formula,
    Input,
    Operand,
    Table,
    because,
    between,
    cases,
    first_of,
    when,
)
from forms.m28whh_pts import equations
from forms.m28whh_pts.burned import BoilerReadings
from forms.m28whh_pts.method import PTS
from forms.m28whh_pts.storage import LEAST_START, Start, Storage, Tank
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.readings.water import WaterReadings
from forms.shared.hydronic.run.fuel import Charge
from forms.shared.hydronic.run.heat import HeatInput, HeatOutput, Temperatures
from forms.shared.method28.instruments import FUEL_BALANCE
from forms.shared.run_log import RunLog
from forms.shared.validity import requirement

_NO_STORAGE = because("The run does not use the storage", 0)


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
        super().__init__(bench, boiler.t5, boiler.t6)
        stored = equations.storage_heat(
            tank.weight, bench.constants.steel, tank.water, self.specific_heat, storage.final, storage.initial
        )
        self.in_tank = Formula.of("Heat stored in the tank", when(start.stores, stored, _NO_STORAGE), decimals=0)
        self.sum_up(self.in_tank)


class DrawDown(Table):
    def __init__(self, option: DrawDownOption, start: Start, heat: StoredHeatOutput, load: Field) -> None:
        super().__init__("draw_down", "Time for the stored heat to be used", per_run=True)
        cite = PTS.eq(21)
        printed = when(start.stores, equations.draw_down_time(heat.in_tank, heat.total, heat.hours), _NO_STORAGE)
        at_load = when(start.stores, because("It is based on the load", heat.in_tank / load), _NO_STORAGE)
        self.hours = Formula.of(
            "Time for the stored heat to be used", cases(option.basis, {"output": printed, "load": at_load}), decimals=3
        )
        self.printed = Formula.of(
            "It would be, as printed", printed, symbol="Θ_4,out", decimals=3, shown=option.basis.is_("load")
        )
        self.at_load = Formula(
            "Θ_4,load",
            "It would be, at the load",
            "hr",
            at_load,
            decimals=3,
            shown=option.basis.is_("output"),
            cite=cite,
        )
        self.gained = Check(
            "The tank did not lose heat", heat.in_tank >= 0, applies=start.stores, weight=WARNING, cite=cite,
            says="The heat stored in the tank is {value}, which makes Θ4 negative and raises the g/hr",
            consequence="Check the tank's temperatures.",
        )  # fmt: skip


class CharCorrectedInput(HeatInput):
    """`left` is the fuel that the scale shows at the end."""

    def __init__(self, bench: Bench, charge: Charge, cold: Operand, left: Field) -> None:
        super().__init__(bench, charge)
        cite = PTS.section("12.5.3.3")
        self.char = Input(
            "W_Remaining", "Char left, sifted from the ash", "lb", at_least=0, plausible=(None, 100), applies=cold,
            tolerance=FUEL_BALANCE, cite=cite, note="0 if none is left.",
        )  # fmt: skip
        self.char_fits = Check(
            "The char is about what the scale shows at the end", between(self.char, left - 2, left + 2),
            weight=WARNING, applies=cold, cite=cite, working=True,
            says="The char, {value}, is at odds with the {left} of fuel that the scale shows at the end",
            shows={"left": left}, consequence="Check the char's weight and the end row.",
        )  # fmt: skip
        share = PERCENT * self.char / charge.weight
        self.char_share = Formula("s_char", "Char, of the charge", "%", share, decimals=2, applies=cold, cite=cite)
        self.char_value = Constant("HHV_char", "Heating value of the char", "Btu/lb", 12500, applies=cold, cite=cite)
        less_char = equations.corrected_heat_input(self.hhv, self.char, self.char_value)
        corrected = first_of(
            (~cold, because("A hot run takes no correction for char", self.hhv)),
            (
                self.char_share > 1,
                because("The char is {share} of the charge, above 1 %", less_char, share=self.char_share),
            ),
            otherwise=because("The char is {share} of the charge, not above 1 %", self.hhv, share=self.char_share),
        )
        self.corrected = Formula.of("Heat input, less any char", corrected, decimals=0)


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
            "ΔT_12", "Mean drop across the exchanger, T1 − T2", "Δ°F", drop, decimals=1, applies=start.stores, cite=cite
        )
        self.right_drop = requirement(
            "The drop across the exchanger averages 30 ± 5 °F", between(self.drop, 25, 35), cite, start.stores
        )
