"""Whether the meter held its calibration over a test, and the factor to use."""

from core.declare import Check, Formula, Table, count, empty, first_of, mean, when
from forms.meter_calibration.comparison import BAD, calibration, later_readings, verdict
from forms.meter_calibration.field_check import runs, three_runs
from forms.meter_calibration.meter import (
    AFTER_USE,
    ALT_009,
    BY_ORIFICE,
    BY_REFERENCE,
    CHECKED_AFTER,
    VARIATION,
    earlier,
    limits,
    meter,
)
from forms.shared.method5.equations import factor_change, factor_to_use


class AfterUse(Table):
    before = Formula(
        "Y", "Meter factor before the test", "", when(meter.full, calibration.factor, earlier.factor), decimals=4
    )
    after = Formula(
        "Y_post",
        "Mean of the post-test values",
        "",
        when(BY_REFERENCE, mean(later_readings.factor), mean(runs.factor)),
        decimals=4,
        cite=AFTER_USE,
    )
    change = Formula("ΔY", "Change", "%", factor_change(before, after), decimals=2, cite=VARIATION)
    held = Check(
        "Y has changed by at most 5 %",
        abs(change) <= 5,
        applies=BY_REFERENCE,
        cite=VARIATION,
        consequence="Recalibrate in full. Void the test series, or use the factor that gives the lower volume.",
    )
    confirmed = Check(
        "The mean Y_qa agrees with Y",
        abs(change) <= limits.check,
        applies=BY_ORIFICE,
        cite=ALT_009.name,
        consequence="Recalibrate in full against the reference meter.",
    )
    to_use = Formula(
        "Y_test",
        "Meter factor to use for the test",
        "",
        first_of(
            (when(meter.full, verdict.equals(BAD), False), empty("the full calibration is not acceptable")),
            (BY_REFERENCE, factor_to_use(held, before, after)),
            (confirmed & three_runs & count(~runs.leak_free).equals(0), before),
            otherwise=empty("Y_qa has not confirmed the calibration: check the meter against the reference meter"),
        ),
        decimals=4,
        cite=VARIATION,
    )


after_use = AfterUse("after_use", "Post-test check", applies=CHECKED_AFTER)
