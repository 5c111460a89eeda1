"""Whether the meter held its calibration over a test."""

from core.declare import LIMIT, Check, Formula, Table, mean, quantity, when
from forms.meter_calibration.comparison import calibration, later_readings
from forms.meter_calibration.field_check import runs
from forms.meter_calibration.meter import (
    AFTER_USE,
    BY_ORIFICE,
    BY_REFERENCE,
    CHECKED_AFTER,
    VARIATION,
    earlier,
    limits,
    meter,
)
from forms.shared.method5.equations import factor_change


class AfterUse(Table):
    before = Formula(
        "Y_pre", "Meter factor before the test", "", when(meter.full, calibration.factor, earlier.factor), decimals=4
    )
    after = Formula(
        "Y_post",
        "Meter factor after the test",
        "",
        when(BY_REFERENCE, mean(later_readings.factor), mean(runs.factor)),
        decimals=4,
        cite=AFTER_USE,
    )
    change = Formula.of("Change", factor_change(before, after), decimals=2)
    size = Formula("ΔY_abs", "Size of the change", "%", abs(change), decimals=2, cite=VARIATION, working=True)
    most = Formula(
        "ΔY_lim",
        "Change allowed",
        "%",
        when(BY_REFERENCE, quantity(5, "%"), limits.check),
        cite=VARIATION,
        working=True,
    )
    held = Check(
        "Y has changed by at most 5 %",
        size <= most,
        applies=BY_REFERENCE,
        weight=LIMIT,
        says="Y has changed by {value}; {limit} is allowed",
        cite=VARIATION,
        consequence="Recalibrate in full. Void the test series, or use the factor that gives the lower volume.",
    )
    confirmed = Check(
        "The mean Y_qa agrees with Y",
        size <= most,
        applies=BY_ORIFICE,
        weight=LIMIT,
        says="The mean Y_qa is {value} from Y; {limit} is allowed",
        cite=limits.check.cite,
        consequence="Recalibrate in full against the reference meter.",
    )


after_use = AfterUse("after_use", "Post-test check", applies=CHECKED_AFTER)
