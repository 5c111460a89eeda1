"""The fuel burned, with the correction for the water that leaves the scale, and the end of a cold run."""

from core.declare import (
    MIN_PER_HR,
    PERCENT,
    WARNING,
    Check,
    Choice,
    Field,
    Formula,
    Input,
    Table,
    at,
    because,
    between,
    cases,
)
from forms.m28whh_pts import equations
from forms.m28whh_pts.method import PTS
from forms.m28whh_pts.storage import HOT_WATER_DENSITY, Start
from forms.shared.hydronic.readings.periods import Clock
from forms.shared.hydronic.readings.water import water_temperature
from forms.shared.hydronic.run.burning import Ending
from forms.shared.run_log import RunLog, provided

END = PTS.section("12.5.3")
TOO_SOON = "The run ended too soon. Check the end row, or repeat the run."


class Boiler(Table):
    def __init__(self, supply_side: Field) -> None:
        super().__init__("boiler", "Water on the scale")
        self.correction = Choice(
            "Density term of Eq. 5",
            {"subtracted": "Subtracted", "printed": "Added, as printed", "none": "None: expansion tank on the scale"},
            default="subtracted",
            option=True,
            cite=PTS.eq(5),
            note="Water that warms leaves the scale as burned fuel does. The printed sign doubles that error.",
        )
        self.corrects = ~self.correction.is_("none")
        self.volume = Input(
            "V_boiler",
            "Volume of the water on the scale",
            "gal",
            above=0,
            plausible=(5, 1000),
            applies=self.corrects,
            cite=PTS.eq(5),
        )
        self.volume_fits = Check(
            "The water on the scale is most of that in the supply side",
            between(self.volume * HOT_WATER_DENSITY, 0.3 * supply_side, 1.1 * supply_side),
            weight=WARNING, applies=self.corrects, cite=PTS.eq(5), working=True,
            says="{volume} of water is on the scale, which is at odds with the {weight} in the supply side",
            shows={"volume": self.volume, "weight": supply_side}, consequence="Check both, and their units.",
        )  # fmt: skip


class BoilerReadings(Table):
    def __init__(self, log: RunLog) -> None:
        super().__init__("boiler_water", "Boiler water", log.rows)
        self.t5 = water_temperature(PTS, log, "T5", "Water leaving the boiler", "Boiler out")
        self.t6 = water_temperature(PTS, log, "T6", "Water returning to the boiler", "Boiler return")
        log.every(1, PTS.section("12.5.1.1"), self.t5, self.t6)


class FuelBurned(Table):
    def __init__(self, log: RunLog, boiler: Boiler, water: BoilerReadings, charge: Field) -> None:
        super().__init__("burned", "Fuel burned", log.rows, applies=log.in_run)
        self.density = Formula.of(
            "Density of the boiler's water", equations.water_density((water.t5 + water.t6) / 2), symbol="σ_boiler",
            decimals=4, applies=boiler.corrects, heading="Density",
        )  # fmt: skip
        initial = at(log.scale, log.start)
        operands = (initial, log.scale, boiler.volume, at(self.density, log.start), self.density)
        rules = {
            "subtracted": equations.fuel_burned(*operands),
            "printed": equations.fuel_burned_as_printed(*operands),
            "none": because("The expansion tank is on the scale, so no water leaves it", initial - log.scale),
        }
        self.weight = Formula.of("Fuel burned", cases(boiler.correction, rules), decimals=2)
        self.remaining = Formula("W_left", "Fuel remaining", "lb", charge - self.weight, decimals=2, cite=END)


class ColdEnd(Table):
    def __init__(self, start: Start) -> None:
        super().__init__("cold_end", "End of a cold run", per_run=True, applies=start.cold)
        self.reason = Choice(
            "The run ended because",
            {
                "burned": "(a) Under 1 % of the fuel was left",
                "off": "(b) The control switched off, not by overheat",
                "slow": "(c) No off mode, and the burn slowed",
            },
            cite=END,
        )
        self.slowed = provided(start.cold, self.reason.is_("slow"))

    def judge(self, log: RunLog, clock: Clock, charge: Field, remaining: Field, ending: Ending) -> None:
        slow = self.reason.is_("slow")
        self.left = Formula(
            "s_left", "Fuel left, of the charge", "%", PERCENT * ending.left / charge, decimals=2, cite=END
        )
        self.burned_out = Check(
            "Less than 1 % of the fuel is left",
            self.left < 1,
            applies=self.reason.is_("burned"),
            cite=END,
            consequence=TOO_SOON,
        )
        self.mostly_burned = Check(
            "At least 90 % of the fuel is consumed", self.left <= 10, applies=slow, cite=END, consequence=TOO_SOON
        )
        self.earlier = Formula(
            "",
            "Row 10 minutes before the end",
            "",
            clock.row_at(log.minutes - 10),
            applies=slow,
            cite=END,
            working=True,
        )
        rate = MIN_PER_HR * (at(remaining, self.earlier) - ending.left) / (log.minutes - at(clock.time, self.earlier))
        self.rate = Formula(
            "BR_end", "Burn rate in the last 10 minutes", "lb/hr", rate, decimals=2, applies=slow, cite=END
        )
        self.slow_enough = Check(
            "The burn rate was below 1.0 lb/hr for 10 minutes",
            self.rate < 1,
            applies=slow,
            cite=END,
            consequence=TOO_SOON,
        )
