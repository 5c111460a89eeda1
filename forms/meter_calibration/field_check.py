"""Y_qa: the dry gas meter against its own orifice, from the data of the field runs."""

from core.declare import (
    IMPOSSIBLE,
    RUNS,
    VOIDS,
    Check,
    Formula,
    Input,
    OpenRows,
    Table,
    YesNo,
    empty,
    mean,
    row_count,
    sqrt,
    when,
)
from forms.meter_calibration.comparison import calibration
from forms.meter_calibration.meter import BY_ORIFICE, IN_ORIFICE_UNITS, ORIFICE_CHECK, earlier, limits, meter, standard
from forms.shared.method5 import ranges
from forms.shared.method5.equations import check_value


class Before(Table):
    orifice = Formula(
        "ΔH@_pre",
        "Orifice coefficient before the test",
        "inH2O",
        when(
            meter.has_orifice, when(meter.full, calibration.orifice, earlier.orifice), empty("the meter has no orifice")
        ),
        decimals=3,
        working=True,
    )
    possible = Check(
        "The meter has an orifice",
        meter.has_orifice,
        weight=IMPOSSIBLE,
        says="Y_qa needs an orifice, and the meter has none",
        working=True,
        cite=ORIFICE_CHECK,
        consequence="Check it against the reference meter.",
    )


class FieldRun(Table):
    minutes = Input("θ", "Sampling time", "min", above=0, plausible=ranges.SAMPLING_TIME)
    volume = Input(
        "V_m", "Metered volume, not corrected by Y", "ft³", above=0, decimals=3, plausible=ranges.GAS_SAMPLED
    )
    barometer = Input("P_bar", "Barometric pressure", "inHg", above=0, decimals=2, plausible=ranges.BAROMETER)
    weight = Input("M_d", "Dry molecular weight of the stack gas", "lb/lb-mol", above=0, plausible=(27, 35))
    tight = YesNo("The metering system, and the train from pump to orifice, passed their leak checks")
    leak_free = Check(
        "Both leak checks passed",
        tight,
        weight=VOIDS,
        says="A leak check failed, and Y_qa cannot show a leak",
        cite=ORIFICE_CHECK,
        consequence="Check the meter against the reference meter.",
    )


class Points(Table):
    pressure = Input(
        "ΔH",
        "Orifice pressure",
        "inH2O",
        at_least=0,
        plausible=ranges.ORIFICE_PRESSURE,
        aliases=["delta H", "dH", "orifice"],
    )
    degrees = Input(
        "t_m", "Meter temperature", "°F", plausible=ranges.METER_TEMPERATURE, aliases=["meter temperature", "meter_F"]
    )
    root = Formula("√ΔH", "Square root of ΔH", "√inH2O", sqrt(pressure), decimals=3, working=True)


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
    factor = Formula.of(
        "Calibration check value",
        check_value(
            field_run.minutes,
            field_run.volume,
            limits.check_constant * IN_ORIFICE_UNITS,
            temperature,
            before.orifice,
            field_run.barometer,
            pressure,
            field_run.weight,
            root,
        ),
        decimals=4,
    )


run_check = RunCheck("run_check", "Check value of the run", per_run=True, applies=BY_ORIFICE)


class Runs(Table):
    factor = Formula("Y_qa", "Calibration check value", "", run_check.factor, working=True)
    leak_free = Formula("", "Leak checks passed", "", field_run.tight, working=True)


runs = Runs("runs", "Field runs", RUNS, applies=BY_ORIFICE)
three_runs = before.add(
    "three_runs",
    Check(
        "There are at least three runs",
        row_count(runs.factor) >= 3,
        weight=VOIDS,
        says="Only {n:run is|runs are} entered; 3 are required",
        shows={"n": row_count(runs.factor)},
        cite=ORIFICE_CHECK,
        consequence="Add the other runs.",
    ),
)
