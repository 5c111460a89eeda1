"""The fuel burned, with the correction for the water that leaves the scale, and the end of a cold run."""

from core.declare import Check, Choice, Field, Formula, Input, Table, at, cases
from forms.m28whh_pts.storage import Start
from forms.shared.hydronic.run.burning import Ending
from forms.shared.hydronic.run.periods import Clock
from forms.shared.hydronic.run.water import water_temperature
from forms.shared.hydronic.setup.constants import water_density
from forms.shared.hydronic.texts import PTS
from forms.shared.run_log import RunLog, provided

END = PTS.section("12.5.3")
TOO_SOON = "The run ended too soon."


class Boiler(Table):
    def __init__(self) -> None:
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
            "V_boiler", "Volume of the water on the scale", "gal", above=0, applies=self.corrects, cite=PTS.eq(5)
        )


class BoilerReadings(Table):
    def __init__(self, log: RunLog) -> None:
        super().__init__("boiler_water", "Boiler water", log.rows)
        self.t5 = water_temperature(log, "T5", "Water leaving the boiler", "Boiler out")
        self.t6 = water_temperature(log, "T6", "Water returning to the boiler", "Boiler return")


class FuelBurned(Table):
    def __init__(self, log: RunLog, boiler: Boiler, water: BoilerReadings, charge: Field) -> None:
        super().__init__("burned", "Fuel burned", log.rows, applies=log.in_run)
        self.density = Formula(
            "σ_boiler", "Density of the boiler's water", "lb/gal", water_density((water.t5 + water.t6) / 2),
            decimals=4, applies=boiler.corrects, heading="Density", cite=PTS.eq(12),
        )  # fmt: skip
        lost = at(log.scale, log.start) - log.scale
        expelled = boiler.volume * (at(self.density, log.start) - self.density)
        rule = cases(boiler.correction, {"subtracted": lost - expelled, "printed": lost + expelled, "none": lost})
        self.weight = Formula("W_FuelBurned", "Fuel burned", "lb", rule, decimals=2, cite=PTS.eq(5))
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
        self.left = Formula("", "Fuel left, of the charge", "%", 100 * ending.left / charge, decimals=2, cite=END)
        self.burned_out = Check(
            "Less than 1 % of the fuel is left",
            self.left < 1,
            applies=self.reason.is_("burned"),
            cite=END,
            consequence=TOO_SOON,
        )
        self.mostly_burned = Check(
            "At least 90 % of the fuel is consumed", 100 - self.left >= 90, applies=slow, cite=END, consequence=TOO_SOON
        )
        self.earlier = Formula(
            "", "Row 10 minutes before the end", "", clock.row_at(log.minutes - 10), applies=slow, cite=END
        )
        rate = 60 * (at(remaining, self.earlier) - ending.left) / (log.minutes - at(clock.time, self.earlier))
        self.rate = Formula("", "Burn rate since then", "lb/hr", rate, decimals=2, applies=slow, cite=END)
        self.slow_enough = Check(
            "The burn rate was below 1.0 lb/hr for 10 minutes",
            self.rate < 1,
            applies=slow,
            cite=END,
            consequence=TOO_SOON,
        )
