"""The requirements that ASTM E2515 has and Method 5G lacks, added to the tables that the two share."""

from core.declare import (
    Check,
    Choice,
    Expr,
    Formula,
    Input,
    Table,
    Term,
    between,
    cases,
    convert,
    lesser,
    maximum,
    minimum,
    when,
)
from forms.shared.dilution.conditions import Facility
from forms.shared.dilution.e2515.room_blank import HIGHEST_RATE
from forms.shared.dilution.equipment import Barometer, Layout, Meters
from forms.shared.dilution.operation import Operation
from forms.shared.dilution.texts import E2515
from forms.shared.dilution.trains import Metering, Volumes
from forms.shared.dilution.tunnel import Flow, Traverse
from forms.shared.run_log import RunLog
from forms.shared.validity import VOID, requirement


def check_equipment(layout: Layout, meters: Meters, instruments: Barometer) -> None:
    layout.add(
        "standard_filter",
        Check(
            "The filters are 47 mm across", between(layout.filter, 46.5, 47.5), warning=True,
            cite=E2515.section("7.1.1"), consequence="Another size needs the regulator's approval.",
        ),
    )  # fmt: skip
    probe = layout.add("probe", Input("", "Length of the probes", "in", above=0))
    layout.add(
        "probe_right", requirement("The probes are 12 to 18 in long", between(probe, 12, 18), E2515.section("6.1.1.1"))
    )
    monitor = layout.add("monitor", Input("", "Distance from the room thermometer to the appliance", "ft", above=0))
    layout.add(
        "monitor_right",
        requirement(
            "The room thermometer is 1 to 2 m (3.3 to 6.6 ft) away",
            between(monitor, convert(1.0, "m", "ft"), 6.6),
            E2515.section("9.7.1"),
        ),
    )

    meter = meters.add("uncertainty", Input("", "Uncertainty of the calibration", "%", at_least=0))
    meters.add(
        "certain",
        requirement("The meter is calibrated to 1 %", meter <= 1, E2515.section("8.1.1"), heading="Within 1 %"),
    )
    barometer = instruments.add("barometer", Input("", "Uncertainty of the barometer", "inHg", at_least=0))
    instruments.add(
        "barometer_certain",
        requirement("The barometer is right to 0.05 inHg", barometer <= 0.05, E2515.on("barometer")),
    )
    sensors = instruments.add("sensors", Input("", "Largest error of a temperature sensor", "Δ°F", at_least=0))
    instruments.add(
        "sensors_certain",
        requirement("The temperature sensors are right to 4 °F", sensors <= 4, E2515.section("6.1.1.2")),
    )


def check_room(facility: Facility, log: RunLog) -> None:
    for when_read in ("before", "after"):
        speed = Input("", f"Air speed near the appliance {when_read} the run", "ft/min", at_least=0)
        facility.add(f"air_{when_read}", speed)
        facility.add(
            f"still_{when_read}",
            requirement(
                f"The air moved at less than 50 ft/min {when_read} the run", speed < 50, E2515.section("9.7.2")
            ),
        )
    for when_read in ("before", "after"):
        facility.add(
            f"humidity_{when_read}",
            Input(
                "", f"Relative humidity {when_read} the run", "%", at_least=0, at_most=100, cite=E2515.section("9.7.3")
            ),
        )
    cite = E2515.section("9.7.1")
    coldest = facility.add(
        "coldest",
        Formula("", "Lowest room temperature", "°F", minimum(log.room, where=log.in_run), decimals=1, cite=cite),
    )
    facility.add("warm", requirement("The room stayed at or above 55 °F", coldest >= 55, cite))
    hottest = facility.add(
        "hottest",
        Formula("", "Highest room temperature", "°F", maximum(log.room, where=log.in_run), decimals=1, cite=cite),
    )
    facility.add("cool", requirement("The room stayed at or below 90 °F", hottest <= 90, cite))


class FlowLimits(Table):
    def __init__(self, gauge: Choice, traverse: Traverse, flow: Flow, applies: Term) -> None:
        super().__init__("flow_limits", "Limits on the flow", per_run=True, applies=applies)
        cite = E2515.section("9.2.1")
        least = cases(gauge, {"fine": 800, "coarse": 1500})
        self.least = Formula("v_min", "Least velocity for this gauge", "ft/min", least, cite=cite)
        self.traverse_fast = requirement("The traverse reached the least velocity", traverse.speed >= self.least, cite)
        speed = convert(flow.velocity.row("run"), "ft/s", "ft/min")
        self.speed = Formula("", "Mean velocity of the run", "ft/min", speed, decimals=0, cite=E2515.eq(9))
        self.run_fast = requirement("The run reached the least velocity", self.speed >= self.least, cite)
        self.readable = requirement(
            "A gauge that reads to 0.005 inH2O is used only from 0.10 inH2O up",
            flow.dp.row("run") >= 0.10,
            E2515.section("6.1.5"),
            gauge.is_("coarse"),
        )
        self.capture = Input(
            "Q_cap", "Least flow that captures all the smoke", "dscfm", above=0, cite=E2515.on("capture")
        )
        self.moderate = requirement(
            "The flow is at most five times that", flow.rate.row("run") <= 5 * self.capture, E2515.section("9.2.2")
        )


def check_rates(operation: Operation, trains: Metering) -> None:
    cite = E2515.section("4.2")
    operation.add(
        "gentle", requirement("The mean sampling rate is at most 0.25 cfm", trains.rate <= HIGHEST_RATE, cite)
    )
    operation.add(
        "always_gentle",
        Check(
            "No interval was sampled at more than 0.25 cfm", operation.peak <= HIGHEST_RATE, warning=True, cite=cite,
            consequence="Say so in the report.",
        ),
    )  # fmt: skip


class Leaks(Table):
    """`voids` is where any leak above L_a voids the run."""

    def __init__(self, volumes: Volumes, voids: Expr) -> None:
        super().__init__("leaks", "Leak checks", volumes.rows, per_run=True, applies=volumes.applies)
        before, after = E2515.on("pretest leak"), E2515.on("leak")
        self.pretest_vacuum = Input("", "Vacuum of the leak check beforehand", "inHg", at_least=0)
        self.pretest = Input("L_0", "Leak rate beforehand", "cfm", at_least=0, decimals=3, cite=before)
        self.pretest_strong = requirement(
            "The check beforehand was at 15 inHg, or at no less than the highest vacuum",
            self.pretest_vacuum >= lesser(convert(380.0, "mmHg", "inHg"), volumes.vacuum),
            before,
        )
        self.pretest_tight = requirement("The train was tight beforehand", self.pretest <= volumes.allowed, before)
        self.strong = requirement(
            "The check afterwards was at no less than the highest vacuum", volumes.leak_vacuum >= volumes.vacuum, after
        )
        self.tight = Check(
            "The train leaked no more than allowed", volumes.leak <= volumes.allowed, applies=voids,
            cite=f"{after}; 40 CFR 60.534(c)", consequence=VOID,
        )  # fmt: skip
        self.uncorrected = Check(
            "The volume needs no leak correction", volumes.leak <= volumes.allowed, warning=True,
            applies=~voids, cite=after, consequence="It is corrected by Eq. 7.",
        )  # fmt: skip
        self.over = Formula(
            "", "Leaked more than allowed", "", when(volumes.leak > volumes.allowed, 1, 0),
            applies=~voids, cite=after, note="1 for yes, 0 for no.",
        )  # fmt: skip
