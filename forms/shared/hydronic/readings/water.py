"""The water side of the log: its readings, and the heat that the load draws in each interval."""

from core.declare import Check, Expr, Formula, Input, Table, cases, empty, previous, running_total, when
from forms.shared.hydronic.method import Method
from forms.shared.hydronic.setup.calibration import COOLING_WATER, FLOWS
from forms.shared.hydronic.setup.categories import Conditions
from forms.shared.run_log import RunLog, provided

HOT_WATER = (60, 212)  # °F that are plausible


def water_temperature(text: Method, log: RunLog, symbol: str, label: str, heading: str) -> Input:
    return Input(
        symbol, label, "°F", heading=heading, decimals=1, plausible=HOT_WATER, applies=log.in_run, along=log.minute,
        tolerance=text.water_sensor, aliases=[symbol, f"{symbol}_F"],
    )  # fmt: skip


class WaterReadings(Table):
    def __init__(self, text: Method, log: RunLog, conditions: Conditions) -> None:
        super().__init__("water", "Water and tunnel CO", log.rows)
        meter, difference = conditions.flow_meter, conditions.difference
        self.rate = Input(
            "V_f", "Water flow on the load side", "gal/min", at_least=0, plausible=(None, FLOWS[1]),
            heading="Water flow", tolerance=text.water_meter, along=log.minute,
            applies=provided(meter.is_("rate"), log.in_run),
            aliases=["water_gpm", "water flow", "water flow rate", "load flow", "gpm"],
        )  # fmt: skip
        self.total = Input(
            "V_i", "Water meter's total", "gal", heading="Water total", tolerance=text.water_meter, logged="sampled",
            along=log.minute, applies=provided(meter.is_("total"), log.in_run),
            aliases=["water_gal", "water total", "water volume", "totalizer", "water meter"],
        )  # fmt: skip
        self.t3 = Input(
            "T3", "Water entering the load side", "°F", heading="Load in", decimals=1, plausible=COOLING_WATER,
            along=log.minute, applies=log.in_run, aliases=["T3", "T3_F", "load inlet"],
        )  # fmt: skip
        self.rise = Input(
            "ΔT", "Temperature rise across the load side", "Δ°F", heading="Load rise", plausible=(-5, 170),
            tolerance=text.thermopile, along=log.minute, applies=provided(difference.is_("thermopile"), log.in_run),
            aliases=["deltaT_F", "delta T", "dT", "thermopile"],
        )  # fmt: skip
        # The method limits the error of the difference, so all of it is given to one of the pair.
        self.t4 = Input(
            "T4", "Water leaving the load side", "°F", heading="Load out", plausible=(33, 212),
            tolerance=text.thermopile, along=log.minute, applies=provided(difference.is_("pair"), log.in_run),
            aliases=["T4", "T4_F", "load outlet"],
        )  # fmt: skip
        self.tunnel_co = Input(
            "CO_s", "CO in the dilution tunnel, dry", "ppm", heading="Tunnel CO", plausible=(-20, 10_000),
            tolerance=text.co_analyser, along=log.minute, applies=provided(conditions.tunnel_co, log.in_run),
            aliases=["tunnel_CO_ppm", "tunnel CO"],
        )  # fmt: skip
        self.t1 = water_temperature(text, log, "T1", "Water entering the exchanger's supply side", "Supply in")
        self.t2 = water_temperature(text, log, "T2", "Water leaving the exchanger's supply side", "Supply out")
        water = (self.rate, self.total, self.t3, self.rise, self.t4, self.t1, self.t2)
        log.every(1, text.section("12.5.1.1"), *water)
        log.every(1, text.on("CO total"), self.tunnel_co)
        self.mean_flow: Expr = cases(
            meter, {"rate": log.whole.mean(self.rate), "total": log.whole.rise(self.total) / log.minutes}
        )


class HeatDrawn(Table):
    """A row closes an interval and supplies its readings."""

    def __init__(self, text: Method, log: RunLog, conditions: Conditions, water: WaterReadings) -> None:
        super().__init__("drawn", "Heat drawn in each interval", log.rows)
        equations, closes, totalized = text.equations, log.closes, conditions.flow_meter.is_("total")
        before = previous(water.total)
        self.total_rises = Check(
            "The water meter's total does not fall", water.total >= before, applies=provided(totalized, closes),
            heading="Total rises", says="The water meter's total falls from {before} to {value}",
            shows={"before": before}, cite=equations.totalized_flow.cite, working=True,
            consequence="Correct the reading. After a reset or a rollover, add the lost volume to the later rows.",
        )  # fmt: skip
        from_total = when(
            water.total >= before,
            equations.totalized_flow(water.total, before, log.interval),
            empty("the water meter's total falls in this row"),
        )
        self.flow = Formula.of(
            "Water flow", when(totalized, from_total, water.rate), decimals=3, applies=closes, shown=totalized
        )
        self.density = Formula.of("Density", equations.water_density(water.t3), decimals=4, applies=closes)
        mass_flow = equations.mass_flow(when(totalized, self.flow, water.rate), self.density)
        self.mass_flow = Formula.of("Mass flow", mass_flow, decimals=3, applies=closes)
        self.specific_heat = Formula.of("Specific heat", equations.specific_heat(water.t3), decimals=5, applies=closes)
        rise = cases(conditions.difference, {"thermopile": water.rise, "pair": water.t4 - water.t3})
        heat = equations.interval_heat(self.specific_heat, rise, self.mass_flow, log.interval)
        self.heat = Formula.of("Heat drawn in the interval", when(closes, heat, 0), decimals=1, heading="Heat")
        self.so_far = Formula(
            "Q_sofar", "Heat drawn so far", "Btu", running_total(self.heat),
            decimals=0, heading="So far", cite=self.heat.cite,
        )  # fmt: skip
