"""The requirements that ASTM E2515 has and Method 5G lacks, added to the tables that the two share."""

from core.declare import (
    PAPERWORK,
    WARNING,
    Check,
    Choice,
    Formula,
    Input,
    Table,
    Term,
    between,
    cases,
    convert,
    known,
    maximum,
    minimum,
)
from forms.shared.dilution.conditions import Facility
from forms.shared.dilution.e2515.room_blank import HIGHEST_RATE
from forms.shared.dilution.equipment import Barometer, Layout, Meters
from forms.shared.dilution.operation import Operation
from forms.shared.dilution.texts import E2515
from forms.shared.dilution.trains import Metering
from forms.shared.dilution.tunnel import Flow, Traverse
from forms.shared.run_log import RunLog
from forms.shared.validity import requirement


def check_equipment(layout: Layout, meters: Meters, instruments: Barometer) -> None:
    layout.add(
        "standard_filter",
        Check(
            "The filters are 47 mm across", between(layout.filter, 46.5, 47.5), weight=WARNING,
            cite=E2515.section("7.1.1"),
            consequence="Four-inch filters are allowed in federal certification; another size needs approval.",
        ),
    )  # fmt: skip
    probe = layout.add("probe", Input("", "Length of the probes", "in", above=0, plausible=(4, 48)))
    layout.add(
        "probe_right",
        requirement(
            "The probes are 12 to 18 in long",
            between(probe, convert(0.3, "m", "in"), 18),
            E2515.section("6.1.1.1"),
            allowed="12 to 18 in (0.30 to 0.45 m)",
        ),
    )
    monitor = layout.add(
        "monitor", Input("", "Distance from the room thermometer to the appliance", "ft", above=0, plausible=(1, 30))
    )
    layout.add(
        "monitor_right",
        requirement(
            "The room thermometer is 1 to 2 m (3.3 to 6.6 ft) away",
            between(monitor, convert(1.0, "m", "ft"), 6.6),
            E2515.section("9.7.1"),
            allowed="3.3 to 6.6 ft (1 to 2 m)",
        ),
    )

    meter = meters.add(
        "uncertainty", Input("", "Uncertainty of the calibration", "%", at_least=0, plausible=(0.05, 10))
    )
    meters.add(
        "certain",
        requirement("The meter is calibrated to 1 %", meter <= 1, E2515.section("8.1.1"), heading="Within 1 %"),
    )
    barometer = instruments.add(
        "barometer", Input("", "Uncertainty of the barometer", "inHg", at_least=0, plausible=(0, 0.5))
    )
    instruments.add(
        "barometer_certain",
        requirement("The barometer is right to 0.05 inHg", barometer <= 0.05, E2515.on("barometer")),
    )
    sensors = instruments.add(
        "sensors", Input("", "Largest error of a temperature sensor", "Δ°F", at_least=0, plausible=(0, 20))
    )
    instruments.add(
        "sensors_certain",
        requirement("The temperature sensors are right to 4 °F", sensors <= 4, E2515.section("6.1.1.2")),
    )


def check_room(facility: Facility, log: RunLog) -> None:
    for when_read in ("before", "after"):
        speed = Input("", f"Air speed near the appliance {when_read} the run", "ft/min", at_least=0, plausible=(0, 200))
        facility.add(f"air_{when_read}", speed)
        facility.add(
            f"still_{when_read}",
            requirement(
                f"The air moved at less than 50 ft/min {when_read} the run", speed < 50, E2515.section("9.7.2")
            ),
        )
    cite = E2515.section("9.7.3")
    before, after = (
        facility.add(
            f"humidity_{read}",
            Input("", f"Relative humidity {read} the run", "%", at_least=0, at_most=100, plausible=(2, 100), cite=cite),
        )
        for read in ("before", "after")
    )
    facility.add(
        "humidity_read",
        Check(
            "The humidity was read before and after the run", known(before) & known(after), weight=PAPERWORK,
            evidence=True, cite=cite, consequence="Enter it.", working=True,
        ),
    )  # fmt: skip
    cite = E2515.section("9.7.1")
    coldest = facility.add(
        "coldest",
        Formula(
            "",
            "Lowest room temperature",
            "°F",
            minimum(log.room, where=log.in_run),
            decimals=1,
            cite=cite,
            working=True,
        ),
    )
    facility.add("warm", requirement("The room stayed at or above 55 °F", coldest >= 55, cite))
    hottest = facility.add(
        "hottest",
        Formula(
            "",
            "Highest room temperature",
            "°F",
            maximum(log.room, where=log.in_run),
            decimals=1,
            cite=cite,
            working=True,
        ),
    )
    facility.add("cool", requirement("The room stayed at or below 90 °F", hottest <= 90, cite))


class FlowLimits(Table):
    def __init__(self, gauge: Choice, traverse: Traverse, flow: Flow, applies: Term) -> None:
        super().__init__("flow_limits", "Limits on the flow", per_run=True, applies=applies)
        cite = E2515.section("9.2.1")
        least = cases(gauge, {"fine": 800, "coarse": 1500})
        self.least = Formula("v_min", "Least velocity for this gauge", "ft/min", least, cite=cite, working=True)
        either = cases(gauge, {"fine": self.least, "coarse": convert(7.6, "m/s", "ft/min")})
        self.traverse_fast = requirement("The traverse reached the least velocity", traverse.speed >= either, cite)
        speed = convert(flow.velocity.row("run"), "ft/s", "ft/min")
        self.speed = Formula(
            "", "Mean velocity of the run", "ft/min", speed, decimals=0, cite=E2515.eq(9), working=True
        )
        self.run_fast = requirement("The run reached the least velocity", self.speed >= either, cite)
        self.readable = requirement(
            "A gauge that reads to 0.005 inH2O is used only from 0.10 inH2O up",
            flow.dp.row("run") >= 0.10,
            E2515.section("6.1.5"),
            gauge.is_("coarse"),
        )
        self.capture = Input(
            "Q_cap",
            "Least flow that captures all the smoke",
            "dscfm",
            above=0,
            plausible=(20, 2000),
            cite=E2515.on("capture"),
        )
        self.moderate = requirement(
            "The flow is at most five times the least that captures the smoke",
            flow.rate.row("run") <= 5 * self.capture,
            E2515.section("9.2.2"),
            says="The tunnel's flow is {value}; five times the least that captures the smoke allows {limit}",
        )


def check_rates(operation: Operation, trains: Metering) -> None:
    cite = E2515.section("4.2")
    operation.add(
        "gentle", requirement("The mean sampling rate is at most 0.25 cfm", trains.rate <= HIGHEST_RATE, cite)
    )
    operation.add(
        "always_gentle",
        Check(
            "No interval was sampled at more than 0.25 cfm", operation.peak <= HIGHEST_RATE, weight=WARNING, cite=cite,
            consequence="Check the meter readings.",
        ),
    )  # fmt: skip
