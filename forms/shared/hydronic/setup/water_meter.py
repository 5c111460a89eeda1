"""The verification of the load-side water meter against water collected and weighed."""

from core.declare import Check, FixedRows, Formula, Input, Table, between
from forms.shared.hydronic.setup.constants import percent_off, water_density
from forms.shared.hydronic.texts import PTS, Method

OCCASIONS = FixedRows(
    "Verification", {"before": "Before the run", "during": "During the run", "after": "After the run"}
)


class FlowVerification(Table):
    def __init__(self, text: Method) -> None:
        super().__init__("flow_check", "Verification of the water meter", OCCASIONS, per_run=True)
        cite = PTS.section("10.2.1")
        self.indicated = Input("V_f", "Flow that the meter indicates", "gal/min", above=0, heading="Indicated")
        self.collected = Input("W", "Water collected", "lb", above=0, heading="Collected")
        self.time = Input("t", "Collection time", "min", above=0, heading="Time")
        self.temperature = Input("T3", "Water temperature at the meter", "°F", heading="Water")
        self.density = Formula(
            "σ", "Density", "lb/gal", water_density(self.temperature), decimals=4, cite=text.on("density")
        )
        self.weighed = Formula(
            "V_w",
            "Flow by weighing",
            "gal/min",
            self.collected / (self.density * self.time),
            decimals=3,
            heading="By weighing",
            cite=cite,
        )
        self.off = Formula("", "Difference", "%", percent_off(self.weighed, self.indicated), decimals=2, cite=cite)
        self.agrees = Check(
            "The flow by weighing is within 1 % of the meter's",
            between(self.off, -1, 1),
            heading="Within 1 %",
            cite=cite,
            consequence="The heat output cannot be relied on: calibrate the meter.",
        )
