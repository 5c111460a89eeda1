"""The tables that both methods fill in before their fuel and their heat balance differ."""

from collections.abc import Sequence

from core.declare import Field, Plot, Sheet, Table
from forms.shared.details import Laboratory, RunStatus
from forms.shared.hydronic.run.firing import Operation
from forms.shared.hydronic.run.heat import LoadAverages, Steadiness, Temperatures
from forms.shared.hydronic.run.periods import AveragingPeriods, Clock
from forms.shared.hydronic.run.water import HeatDrawn, WaterReadings
from forms.shared.hydronic.setup.appliance import Appliance, Firebox, InDate, Instruments
from forms.shared.hydronic.setup.categories import Categories, Conditions, Order
from forms.shared.hydronic.setup.constants import Constants
from forms.shared.hydronic.setup.water_meter import FlowVerification
from forms.shared.hydronic.texts import PLATFORM_SCALE, Method
from forms.shared.run_log import RunLog


class Bench:
    def __init__(self, text: Method) -> None:
        self.text = text
        self.lab = Laboratory()
        self.constants = Constants(text)
        self.appliance = Appliance(text)
        self.firebox = Firebox(text)
        self.instruments = Instruments()
        self.categories = Categories(text, self.appliance)

        self.status = RunStatus(text.section("12.6"), needs_date=True)
        self.conditions = Conditions(text, self.appliance, self.status)
        self.order = Order(text, self.status, self.conditions)
        self.in_date = InDate(self.instruments, self.status.date)
        self.operation = Operation(text)
        self.flow_check = FlowVerification(text)

        self.log = RunLog(text.section("12.5.1.1"), longest_interval=1, scale_tolerance=PLATFORM_SCALE)
        self.clock = Clock(self.log, text.section("12.5.1.3.5"))
        self.water = WaterReadings(self.log, self.conditions)
        self.drawn = HeatDrawn(text, self.log, self.conditions, self.water)
        self.tens = AveragingPeriods("tens", self.log, self.clock, 10, text.section("12.5.1.4"))
        self.load_averages = LoadAverages(text, self.log, self.tens, self.drawn)

    def job_sheet(self, *tables: Table) -> Sheet:
        return Sheet("job", "Laboratory and appliance", self.lab, self.appliance, self.firebox, *tables, role="details")

    def setup_sheet(self, *tables: Table) -> Sheet:
        return Sheet("setup", "Set-up", self.status, self.conditions, *tables, self.in_date)

    def constants_sheet(self) -> Sheet:
        return Sheet("constants", "Categories and constants", self.categories, self.constants, role="reference")

    def load_plot(self, steadiness: Steadiness) -> Plot:
        return Plot(
            "Heat output against its target band",
            "Load (Btu/hr)",
            x=self.log.elapsed,
            lines=[self.load_averages.rate],
            levels=[steadiness.band_high, self.conditions.target, steadiness.band_low],
            cite=self.text.section("12.5.1.4"),
        )

    def water_plot(self, lines: Sequence[Field], temperatures: Temperatures) -> Plot:
        return Plot(
            "Water temperatures",
            "Temperature (°F)",
            x=self.log.elapsed,
            lines=[*lines, self.water.t1, self.water.t2, self.water.t3, self.water.t4],
            levels=[temperatures.least_return],
            cite=self.text.section("12.5"),
        )

    def fuel_plot(self, remaining: Field, marks: Sequence[Field] = ()) -> Plot:
        return Plot("Fuel weight", "Fuel remaining (lb)", x=self.log.elapsed, lines=[remaining], marks=marks)
