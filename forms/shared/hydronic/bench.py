"""The tables that both methods fill in before their fuel and their heat balance differ."""

from forms.shared.details import Laboratory, RunStatus
from forms.shared.hydronic.method import Method
from forms.shared.hydronic.readings.firing import Operation
from forms.shared.hydronic.readings.periods import AveragingPeriods, Clock, LoadAverages
from forms.shared.hydronic.readings.water import HeatDrawn, WaterReadings
from forms.shared.hydronic.setup.appliance import Appliance, Firebox
from forms.shared.hydronic.setup.calibration import FlowVerification, Instruments
from forms.shared.hydronic.setup.categories import Categories, Conditions, Order
from forms.shared.hydronic.setup.constants import Constants
from forms.shared.run_log import RunLog


class Bench:
    """`wood` is what the method's fuel must be."""

    def __init__(self, text: Method, wood: str) -> None:
        self.text = text
        self.lab = Laboratory()
        self.constants = Constants(text)
        self.appliance = Appliance(text)
        self.firebox = Firebox(text, wood)
        self.instruments = Instruments(text)
        self.categories = Categories(text, self.appliance)

        self.status = RunStatus(text.section("12.6"), needs_date=True)
        self.conditions = Conditions(text, self.appliance, self.status)
        self.operation = Operation(text, self.conditions)
        self.flow_check = FlowVerification(text)

        self.log = RunLog(text.section("12.5.1"), longest_interval=1, scale_tolerance=text.platform_scale)
        self.order = Order(text, self.status, self.conditions, self.log)
        self.clock = Clock(self.log, text.section("12.5.1.3.5"))
        self.water = WaterReadings(text, self.log, self.conditions)
        self.drawn = HeatDrawn(text, self.log, self.conditions, self.water)
        self.tens = AveragingPeriods("tens", self.log, self.clock, 10, text.section("12.5.1.4"))
        self.load_averages = LoadAverages(self.log, self.tens, self.drawn.so_far)
