"""Y_qa: the dry gas meter against its own orifice, from the data of the field runs."""

from core.declare import RUNS, Check, Formula, Input, OpenRows, Table, YesNo, empty, mean, row_count, sqrt, when
from forms.meter_calibration.comparison import calibration
from forms.meter_calibration.meter import ALT_009, BY_ORIFICE, earlier, limits, meter, standard
from forms.shared.method5.equations import absolute_pressure

_CITE = ALT_009.name


class Before(Table):
    orifice = Formula(
        "ΔH@",
        "Orifice coefficient before the test",
        "inH2O",
        when(
            meter.has_orifice, when(meter.full, calibration.orifice, earlier.orifice), empty("the meter has no orifice")
        ),
        decimals=3,
    )
    possible = Check(
        "The meter has an orifice", meter.has_orifice, cite=_CITE, consequence="Check it against the reference meter."
    )


class FieldRun(Table):
    minutes = Input("θ", "Sampling time", "min", above=0)
    volume = Input("V_m", "Metered volume, not corrected by Y", "ft³", above=0, decimals=3)
    barometer = Input("P_bar", "Barometric pressure", "inHg", above=0, decimals=2)
    weight = Input("M_d", "Dry molecular weight of the stack gas", "lb/lb-mol", above=0)
    tight = YesNo("The metering system, and the train from pump to orifice, passed their leak checks")
    leak_free = Check(
        "Both leak checks passed", tight, cite=_CITE, consequence="Y_qa cannot show a leak: use the reference meter."
    )


class Points(Table):
    pressure = Input("ΔH", "Orifice pressure", "inH2O", at_least=0, aliases=["delta H", "dH", "orifice"])
    degrees = Input("t_m", "Meter temperature", "°F", aliases=["meter temperature", "meter_F"])
    root = Formula("√ΔH", "Square root of ΔH", "√inH2O", sqrt(pressure), decimals=3)


before = Before("before", "Orifice", applies=BY_ORIFICE)
field_run = FieldRun("field", "Field run", per_run=True, applies=BY_ORIFICE)
points = Points(
    "points",
    "Traverse points",
    OpenRows("Point", per_run=True),
    applies=BY_ORIFICE,
    note="A row for each equal period.",
)


class RunCheck(Table):
    pressure = Formula("ΔH_avg", "Mean orifice pressure", "inH2O", mean(points.pressure), decimals=3)
    root = Formula("(√ΔH)_avg", "Mean of √ΔH", "√inH2O", mean(points.root), decimals=4)
    temperature = Formula(
        "T_m", "Meter temperature, absolute", "°R", mean(points.degrees) + standard.offset, decimals=1
    )
    factor = Formula(
        "Y_qa",
        "Calibration check value",
        "",
        field_run.minutes / field_run.volume
        * sqrt(
            limits.check_constant * temperature * 29
            / (before.orifice * absolute_pressure(field_run.barometer, pressure) * field_run.weight)
        )
        * root,
        decimals=4,
        cite=_CITE,
    )  # fmt: skip


run_check = RunCheck("run_check", "Check value of the run", per_run=True, applies=BY_ORIFICE)


class Runs(Table):
    factor = Formula("Y_qa", "Calibration check value", "", run_check.factor, decimals=4)
    leak_free = Formula("", "Leak checks passed", "", field_run.tight)


runs = Runs("runs", "Field runs", RUNS, applies=BY_ORIFICE)
three_runs = before.add(
    "three_runs",
    Check("There are at least three runs", row_count(runs.factor) >= 3, cite=_CITE, consequence="Add the other runs."),
)
