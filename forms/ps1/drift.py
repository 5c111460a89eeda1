"""The conditioning period, and daily drift over the operational test period."""

from core.declare import (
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
    row_number,
    when,
)
from forms.ps1.optics import OPACITY, PERFORMANCE, PS1, limits, scope
from forms.ps1.statistics import Statistics

_ZERO, _UPSCALE = PS1.section("2.13"), PS1.section("2.14")
_CONDITIONING, _OPERATIONAL = PS1.section("2.16"), PS1.section("2.17")
KINDS = FixedRows("Drift", {"zero": "Zero drift", "upscale": "Calibration drift"})


class Rule(Table):
    judged = Choice(
        "Drift is judged by",
        {"daily": "The largest day's drift", "statistical": "The mean plus the confidence coefficient"},
        default="daily",
        option=True,
    )


class Periods(Table):
    conditioning_start = Date("Conditioning began", time=True, symbol="t_c")
    start = Date("Operational test began", time=True, symbol="t_0", note="Conditioning ends here.")
    undisturbed = YesNo("Both periods passed without unscheduled maintenance, repair or adjustment")
    zero = Input("Op_z", "Zero calibration value", OPACITY, default=0, at_least=0, below=100, cite=_ZERO)
    upscale = Input("Op_u", "Upscale calibration value", OPACITY, above=0, at_most=100, cite=PS1.section("2.11"))
    conditioning = Formula("θ_c", "Conditioning period", "hr", 24 * (start - conditioning_start), decimals=1)
    conditioned = Check(
        "Conditioning lasted at least 168 hours",
        conditioning >= 168,
        cite=_CONDITIONING,
        consequence="The operational test began too early.",
    )
    unattended = Check(
        "There was no unscheduled maintenance, repair or adjustment",
        undisturbed,
        cite=PS1.section("2.16, §2.17"),
        consequence="The period in which it took place does not count.",
    )
    low_zero = Check(
        "The zero calibration value is at most 10 % opacity",
        zero <= 10,
        cite=_ZERO,
        consequence="It cannot stand in for zero.",
    )


rule = Rule("drift_rule", "Drift", applies=scope.drift)
periods = Periods("periods", "Test periods", applies=scope.drift)


class Days(Table):
    time = Date("Date and time", time=True, symbol="t")
    zero = Input("R_z", "Zero reading", OPACITY, at_most=100, decimals=1)
    upscale = Input("R_u", "Upscale reading", OPACITY, at_most=100, decimals=1)
    elapsed = Formula("θ", "Time into the test", "hr", 24 * (time - periods.start), decimals=1, heading="Elapsed")
    zero_drift = Formula("d_z", "Zero drift", OPACITY, zero - periods.zero, decimals=2, cite=_ZERO)
    upscale_drift = Formula("d_u", "Calibration drift", OPACITY, upscale - periods.upscale, decimals=2, cite=_UPSCALE)
    daily = Check(
        "Each check falls on the day after the one before",
        (floor(time) - floor(when(row_number() > 1, previous(time), periods.start))).equals(1),
        heading="Next day",
        warning=True,
        cite=_OPERATIONAL,
        consequence="A day is missing or repeated, so this is no 24-hour drift.",
    )


days = Days(
    "days",
    "Daily checks",
    OpenRows("Day", per_run=False, at_least=7),
    applies=scope.drift,
    note="The readings at the end of each 24 hours, before any adjustment.",
)


class Operation(Table):
    hours = Formula("θ_t", "Operational test period", "hr", maximum(days.elapsed), decimals=1, cite=_OPERATIONAL)
    complete = Check(
        "The operational test lasted at least 168 hours", hours >= 168, cite=_OPERATIONAL, consequence="Continue it."
    )


operation = Operation("operation", "Length of the test", applies=scope.drift)


class Drift(Statistics):
    def __init__(self) -> None:
        columns = {"zero": days.zero_drift, "upscale": days.upscale_drift}
        cite = PS1.section("2.13, §2.14")
        super().__init__("drift", "Drift", KINDS, columns, scope.drift, cite)
        extremes = {row: greater(maximum(column), -minimum(column)) for row, column in columns.items()}
        self.largest = Formula("d_worst", "Largest day's drift", OPACITY, by_row(extremes), decimals=2, cite=cite)
        judged = when(rule.judged.is_("daily"), self.largest, self.error)
        self.judged = Formula("d", "Drift that is judged", OPACITY, judged, decimals=2, cite=cite)
        self.acceptable = Check(
            "The drift is within its limit",
            self.judged <= limits.drift,
            cite=PERFORMANCE,
            consequence="Correct the monitor and repeat the operational test.",
        )


drift = Drift()
