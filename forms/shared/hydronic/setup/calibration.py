"""The calibration of the instruments, and the water meter's verification against water collected and weighed."""

from core.declare import PERCENT, Check, Date, FixedRows, Formula, Input, Table, Term, YesNo, add_months, between
from forms.shared.hydronic.method import Method
from forms.shared.validity import requirement

FLOWS = (0.05, 60)  # gal/min that are plausible
COOLING_WATER = (33, 150)  # °F
OCCASIONS = FixedRows(
    "Verification", {"before": "Before the run", "during": "During the run", "after": "After the run"}
)


class Instruments(Table):
    def __init__(self, text: Method) -> None:
        super().__init__("instruments", "Calibration of the water instruments and scales")
        meter = text.section("10.2.1")
        self.sensors = Date("Water temperature sensors last calibrated", cite=text.section("10.1"))
        self.scales = Date("Platform and fuel scales last calibrated", cite=text.section("10.3"))
        self.meter = Date("Water meter last calibrated", optional=True, cite=meter)
        self.least_flow = Input(
            "",
            "Least flow of that calibration",
            "gal/min",
            at_least=0,
            plausible=(None, FLOWS[1]),
            optional=True,
            cite=meter,
        )
        self.most_flow = Input(
            "", "Greatest flow of that calibration", "gal/min", above=0, plausible=(0.5, 200), optional=True, cite=meter
        )


class InDate(Table):
    """`flow` is the run's mean water flow, and `analysed` says whether it used a gas analyser."""

    def __init__(self, text: Method, instruments: Instruments, day: Date, flow: Term, analysed: Term) -> None:
        super().__init__("in_date", "Calibrations in force", per_run=True)
        meter, gases = instruments.meter, text.on("gas analysers")

        def current(what: str, calibrated: Date) -> Check:
            return requirement(
                f"The {what} were calibrated in the six months before the run",
                between(day, calibrated, add_months(calibrated, 6)), calibrated.cite,
                says=f"The {what} were calibrated on {{then}}, not in the six months before the run on {{day}}",
                shows={"then": calibrated, "day": day},
            )  # fmt: skip

        self.sensors = current("water sensors", instruments.sensors)
        self.scales = current("scales", instruments.scales)
        self.meter = calibrated_before("water meter", meter, day)
        self.flow = Formula("V_f,avg", "Mean water flow", "gal/min", flow, decimals=2, cite=meter.cite)
        self.in_range = requirement(
            "The water meter was calibrated at the run's flow",
            between(self.flow, instruments.least_flow, instruments.most_flow), meter.cite,
            says="The mean water flow, {value}, is outside the meter's calibration, {limit}", added=True,
        )  # fmt: skip
        self.analysers = YesNo(
            "Gas analysers calibrated, and their drift checked, to CSA B415.1", optional=True, applies=analysed
        )
        self.analysers_right = requirement(
            "The gas analysers were calibrated", self.analysers, gases, analysed,
            says="The gas analysers were not calibrated to CSA B415.1", added=True,
        )  # fmt: skip


def calibrated_before(instrument: str, calibrated: Date, day: Date) -> Check:
    """For an instrument whose calibration the method gives no term."""
    return requirement(
        f"The {instrument} was calibrated before the run", calibrated <= day, calibrated.cite,
        says=f"The {instrument} was calibrated on {{then}}, after the run on {{day}}", added=True,
        shows={"then": calibrated, "day": day},
    )  # fmt: skip


class FlowVerification(Table):
    def __init__(self, text: Method) -> None:
        super().__init__("flow_check", "Verification of the water meter", OCCASIONS, per_run=True)
        cite = text.section("10.2.1")
        self.indicated = Input(
            "V_ind", "Flow that the meter indicates", "gal/min", above=0, plausible=FLOWS, heading="Indicated"
        )
        self.collected = Input("W_col", "Water collected", "lb", above=0, plausible=(1, 1000), heading="Collected")
        self.time = Input("t_col", "Collection time", "min", above=0, plausible=(0.2, 30), heading="Time")
        self.temperature = Input(
            "T_col", "Water temperature at the meter", "°F", plausible=COOLING_WATER, heading="Water"
        )
        density = text.equations.water_density(self.temperature)
        self.density = Formula.of("Density", density, symbol="σ_col", decimals=4, working=True)
        self.weighed = Formula(
            "V_col", "Flow by weighing", "gal/min", self.collected / (self.density * self.time),
            decimals=3, heading="By weighing", cite=cite,
        )  # fmt: skip
        off = PERCENT * (self.weighed - self.indicated) / self.indicated
        self.off = Formula("d_col", "Difference", "%", off, decimals=2, cite=cite)
        self.agrees = Check(
            "The flow by weighing is within 1 % of the meter's", between(self.off, -1, 1), heading="Within 1 %",
            says="The flow by weighing differs from the water meter's by {value}; 1 % is allowed",
            consequence="Calibrate the meter, and repeat the run.", cite=cite,
        )  # fmt: skip
