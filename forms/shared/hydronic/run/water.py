"""The water side of the log: its readings, and the heat that the load draws in each interval."""

from core.declare import Check, Formula, Input, Table, cases, empty, previous, running_total, when
from forms.shared.hydronic.setup.categories import Conditions
from forms.shared.hydronic.setup.constants import water_density, water_specific_heat
from forms.shared.hydronic.texts import CO_ANALYZER, FLOW_METER, THERMOPILE, WATER_SENSOR, Method
from forms.shared.run_log import RunLog, provided


def water_temperature(log: RunLog, symbol: str, label: str, heading: str) -> Input:
    return Input(
        symbol,
        label,
        "°F",
        heading=heading,
        decimals=1,
        applies=log.in_run,
        tolerance=WATER_SENSOR,
        aliases=[symbol, f"{symbol}_F"],
    )


class WaterReadings(Table):
    def __init__(self, log: RunLog, conditions: Conditions) -> None:
        super().__init__("water", "Water and tunnel CO", log.rows)
        self.rate = Input(
            "V_f", "Water flow on the load side", "gal/min", at_least=0, heading="Water flow", tolerance=FLOW_METER,
            applies=provided(conditions.flow_meter.is_("rate"), log.in_run),
            aliases=["water_gpm", "water flow", "water flow rate", "load flow", "gpm"],
        )  # fmt: skip
        self.total = Input(
            "V_i", "Water meter's total", "gal", heading="Water total", tolerance=FLOW_METER, logged="sampled",
            applies=provided(conditions.flow_meter.is_("total"), log.in_run),
            aliases=["water_gal", "water total", "water volume", "totalizer", "water meter"],
        )  # fmt: skip
        self.t3 = Input(
            "T3", "Water entering the load side", "°F", heading="Load in", decimals=1, applies=log.in_run,
            aliases=["T3", "T3_F", "load inlet"],
        )  # fmt: skip
        self.rise = Input(
            "ΔT", "Temperature rise across the load side", "Δ°F", heading="Load rise", tolerance=THERMOPILE,
            applies=provided(conditions.difference.is_("thermopile"), log.in_run),
            aliases=["deltaT_F", "delta T", "dT", "thermopile"],
        )  # fmt: skip
        # The method limits the error of the difference, so all of it is given to one of the pair.
        self.t4 = Input(
            "T4", "Water leaving the load side", "°F", heading="Load out", tolerance=THERMOPILE,
            applies=provided(conditions.difference.is_("pair"), log.in_run), aliases=["T4", "T4_F", "load outlet"],
        )  # fmt: skip
        self.tunnel_co = Input(
            "CO_s", "CO in the dilution tunnel, dry", "ppm", heading="Tunnel CO", tolerance=CO_ANALYZER,
            applies=provided(conditions.tunnel_co, log.in_run), aliases=["tunnel_CO_ppm", "tunnel CO"],
        )  # fmt: skip
        self.t1 = water_temperature(log, "T1", "Water entering the exchanger's supply side", "Supply in")
        self.t2 = water_temperature(log, "T2", "Water leaving the exchanger's supply side", "Supply out")


class HeatDrawn(Table):
    """A row closes an interval and supplies its readings."""

    def __init__(self, text: Method, log: RunLog, conditions: Conditions, water: WaterReadings) -> None:
        super().__init__("drawn", "Heat drawn in each interval", log.rows)
        closes, output = log.closes, text.on("heat output")
        step = water.total - previous(water.total)
        from_total = when(step >= 0, step / log.interval, empty("the water meter's total falls in this row"))
        self.total_rises = Check(
            "The water meter's total does not fall",
            step >= 0,
            applies=provided(conditions.flow_meter.is_("total"), closes),
            heading="Total rises",
            cite=text.on("totalizer"),
            consequence="Correct the reading. After a reset or a rollover, add the lost volume to the later rows.",
        )
        self.flow = Formula(
            "V_fi", "Water flow", "gal/min", cases(conditions.flow_meter, {"rate": water.rate, "total": from_total}),
            decimals=3, applies=closes, cite=text.on("totalizer"),
        )  # fmt: skip
        self.density = Formula(
            "σ_i", "Density", "lb/gal", water_density(water.t3), decimals=4, applies=closes, cite=text.on("density")
        )
        self.mass_flow = Formula(
            "M_i",
            "Mass flow",
            "lb/min",
            self.flow * self.density,
            decimals=3,
            applies=closes,
            cite=text.on("mass flow"),
        )
        self.specific_heat = Formula(
            "C_pi", "Specific heat", "Btu/lb·°F", water_specific_heat(water.t3),
            decimals=5, applies=closes, cite=text.on("specific heat"),
        )  # fmt: skip
        rise = cases(conditions.difference, {"thermopile": water.rise, "pair": water.t4 - water.t3})
        self.heat = Formula(
            "Q_i", "Heat drawn in the interval", "Btu",
            when(closes, self.specific_heat * rise * self.mass_flow * log.interval, 0),
            decimals=1, heading="Heat", cite=output,
        )  # fmt: skip
        self.so_far = Formula(
            "ΣQ_i", "Heat drawn so far", "Btu", running_total(self.heat), decimals=0, heading="So far", cite=output
        )
