"""The conditioning period, and daily drift over the operational test period."""

from core.declare import (
    LIMIT,
    VOIDS,
    WARNING,
    Check,
    Choice,
    Date,
    FixedRows,
    Formula,
    Input,
    OpenRows,
    Table,
    YesNo,
    by_row,
    floor,
    greater,
    maximum,
    minimum,
    previous,
    quantity,
    row_number,
    when,
)
from forms.ps1.equations import CURRENT, OPACITY, PS1
from forms.ps1.optics import limits, scope
from forms.ps1.statistics import Statistics

_ZERO, _UPSCALE = PS1.section("2.13"), PS1.section("2.14")
_CONDITIONING, _OPERATIONAL = PS1.section("2.16"), PS1.section("2.17")
_HOURS = quantity(24, "hr/day")
KINDS = FixedRows("Drift", {"zero": "Zero drift", "upscale": "Calibration drift"})


class Rule(Table):
    judged = Choice(
        "Drift is judged by",
        {"statistical": "The mean plus the confidence coefficient", "daily": "The largest day's drift"},
        default="statistical",
        cite=CURRENT.section("8.1(4)"),
        option=True,
    )


class Periods(Table):
    conditioning_start = Date("Conditioning began", time=True, symbol="t_c")
    start = Date("Operational test began", time=True, symbol="t_0", note="Conditioning ends here.")
    undisturbed = YesNo("Both periods passed without unscheduled maintenance, repair or adjustment")
    zero = Input("Op_z", "Zero calibration value", OPACITY, default=0, at_least=0, below=100, cite=_ZERO)
    upscale = Input(
        "Op_u", "Upscale calibration value", OPACITY, above=0, at_most=100, plausible=(2, 100), cite=PS1.section("2.11")
    )
    conditioning = Formula("θ_c", "Conditioning period", "hr", _HOURS * (start - conditioning_start), decimals=1)
    conditioned = Check(
        "Conditioning lasted at least 168 hours",
        conditioning >= 168,
        weight=VOIDS,
        cite=_CONDITIONING,
        consequence="The operational test began too early: check the dates, or repeat it.",
    )
    unattended = Check(
        "There was no unscheduled maintenance, repair or adjustment",
        undisturbed,
        weight=VOIDS,
        says="The monitor had unscheduled maintenance, repair or adjustment",
        cite=PS1.section("2.16, §2.17"),
        consequence="Repeat the period in which it took place.",
    )
    low_zero = Check(
        "The zero calibration value is at most 10 % opacity",
        zero <= 10,
        weight=VOIDS,
        cite=_ZERO,
        consequence="Repeat the test with a lower value.",
    )


rule = Rule("drift_rule", "Drift", applies=scope.drift)
periods = Periods("periods", "Test periods", applies=scope.drift)


class Days(Table):
    time = Date("Date and time", time=True, symbol="t")
    zero = Input("R_z", "Zero reading", OPACITY, at_most=100, plausible=(-10, 20), decimals=1)
    upscale = Input("R_u", "Upscale reading", OPACITY, at_most=100, plausible=(1, 100), decimals=1)
    elapsed = Formula("θ", "Time into the test", "hr", _HOURS * (time - periods.start), decimals=1, heading="Elapsed")
    zero_drift = Formula("d_z", "Zero drift", OPACITY, zero - periods.zero, decimals=2, cite=_ZERO)
    upscale_drift = Formula("d_u", "Calibration drift", OPACITY, upscale - periods.upscale, decimals=2, cite=_UPSCALE)
    in_percent = Check(
        "The zero reading is zero, or no finer than a monitor shows",
        zero.equals(0) | (abs(zero) >= 0.01),
        weight=WARNING,
        says="The zero reading is only {reading}",
        shows={"reading": zero},
        heading="In percent",
        cite=_ZERO,
        consequence="Is it a fraction? Enter it in percent opacity.",
        working=True,
    )
    daily = Check(
        "Each check falls on the day after the one before",
        (floor(time) - floor(when(row_number() > 1, previous(time), periods.start))).equals(1),
        heading="Next day",
        weight=WARNING,
        says="This check does not fall on the day after the one before, so it gives no 24-hour drift",
        measured_in="day",
        cite=_OPERATIONAL,
        consequence="Check the date.",
    )


days = Days(
    "days",
    "Daily checks",
    OpenRows("Day", per_run=False, at_least=7),
    applies=scope.drift,
    note="The readings at the end of each 24 hours, before any adjustment.",
)


class Operation(Table):
    end = Formula("t_N", "Operational test ended", "", maximum(days.time), as_date=True, cite=_OPERATIONAL)
    hours = Formula("θ_t", "Operational test period", "hr", maximum(days.elapsed), decimals=1, cite=_OPERATIONAL)
    complete = Check(
        "The operational test lasted at least 168 hours",
        hours >= 168,
        weight=VOIDS,
        cite=_OPERATIONAL,
        consequence="Continue it.",
    )


operation = Operation("operation", "Length of the test", applies=scope.drift)


class Drift(Statistics):
    def __init__(self) -> None:
        columns = {"zero": days.zero_drift, "upscale": days.upscale_drift}
        cite = CURRENT.section("8.1(4)")
        super().__init__("drift", "Drift", KINDS, columns, scope.drift, "24-hour drift error")
        extremes = {row: greater(maximum(column), -minimum(column)) for row, column in columns.items()}
        self.largest = Formula("d_worst", "Largest day's drift", OPACITY, by_row(extremes), decimals=2, cite=cite)
        judged = when(rule.judged.is_("daily"), self.largest, self.error)
        self.judged = Formula("d", "Drift that is judged", OPACITY, judged, decimals=2, cite=cite)
        self.acceptable = Check(
            "The drift is within its limit",
            self.judged <= limits.drift,
            weight=LIMIT,
            cite=limits.drift.cite,
            consequence="Correct the monitor and repeat the operational test.",
        )


drift = Drift()
