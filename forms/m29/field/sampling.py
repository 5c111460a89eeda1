"""What the tester records at the stack, and the leak checks that follow from it."""

from core.declare import (
    IMPOSSIBLE,
    VOIDS,
    WARNING,
    Check,
    Date,
    Expr,
    Formula,
    Grid,
    Input,
    OpenRows,
    Operand,
    Sheet,
    Table,
    Term,
    Text,
    Tolerance,
    at,
    between,
    entered,
    first_of,
    previous,
    quantity,
    row_count,
    row_number,
    sqrt,
    total,
    when,
)
from forms.m29.field.equipment import METER, PITOT, filter_heat
from forms.m29.field.records import by_averages, by_points, meter_as_volume, meter_at_points, records, two_sensors
from forms.m29.field.water import WATER_TABLES
from forms.m29.scope import from_tester, full_field, with_field
from forms.shared.details import RunStatus
from forms.shared.method5 import ranges
from forms.shared.method5.equations import M2, M3, M5, allowed_leak, leaked_volume
from forms.shared.method19.equations import AMBIENT_O2

IN_METER_FACTOR = Tolerance(cite="Covered by the meter factor")
BAROMETER = Tolerance(0.1, cite=M5.section("6.1.2"))
MANOMETER = Tolerance(0.01, cite="One division of the manometer")
ANALYSER = Tolerance(0.3, cite=M3.name)

status = RunStatus("40 CFR 60.8(f)")


class Clock(Table):
    started = Date("Start of sampling", time=True, optional=True)
    ended = Date("End of sampling", time=True, optional=True)


clock = Clock("clock", "Clock times", per_run=True, applies=with_field)


def _oxygen(symbol: str, applies: Term = True, *, optional: bool = False) -> Input:
    return Input(
        symbol,
        "Oxygen, dry",
        "% vol",
        at_least=0,
        at_most=AMBIENT_O2,
        plausible=ranges.OXYGEN,
        tolerance=ANALYSER,
        applies=applies,
        optional=optional,
    )


def _carbon_dioxide(symbol: str, applies: Term = True, *, optional: bool = False) -> Input:
    return Input(
        symbol,
        "Carbon dioxide, dry",
        "% vol",
        at_least=0,
        at_most=100,
        plausible=ranges.CARBON_DIOXIDE,
        tolerance=ANALYSER,
        applies=applies,
        optional=optional,
    )


def _dial(symbol: str, label: str, applies: Term) -> Input:
    return Input(symbol, label, "ft³", at_least=0, decimals=3, tolerance=IN_METER_FACTOR, applies=applies)


def _stack_temperature(symbol: str, label: str) -> Input:
    tolerance = Tolerance(percent=1.5, cite=M2.section("6.3"))
    return Input(
        symbol,
        label,
        "°F",
        heading="Stack",
        aliases=("stack",),
        plausible=ranges.STACK_TEMPERATURE,
        tolerance=tolerance,
    )


def _meter_temperature(symbol: str, label: str, where: str = "") -> Input:
    return Input(
        symbol,
        f"{label}, {where}" if where else label,
        "°F",
        heading=f"Meter {where}".strip(),
        aliases=(f"meter {where}", f"dgm {where}", where) if where else ("meter", "meter temp"),
        plausible=ranges.METER_TEMPERATURE,
        tolerance=Tolerance(5.4, cite=M5.section("6.1.1.9")),
        applies=two_sensors if where else ~two_sensors,
    )


def _filter_temperature(symbol: str, label: str) -> Input:
    return Input(
        symbol, label, "°F", optional=True, heading="Filter", aliases=("filter",), plausible=ranges.FILTER_TEMPERATURE
    )


def _is_held(temperature: Operand) -> Expr:
    # The method also prints ± 14 °C, which is the wider of its two figures.
    margin = quantity(25.2, "Δ°F")
    return between(temperature, filter_heat.target - margin, filter_heat.target + margin)


def _leak(symbol: str, label: str, *, optional: bool = True) -> Input:
    return Input(symbol, label, "cfm", at_least=0, decimals=3, plausible=ranges.LEAK, optional=optional)


def _minutes(symbol: str, *, optional: bool = False) -> Input:
    return Input(symbol, "Sampling time", "min", above=0, plausible=ranges.SAMPLING_TIME, optional=optional)


def _points(symbol: str) -> Input:
    return Input(symbol, "Traverse points", at_least=1, whole=True, plausible=(4, 100), optional=True)


class Conditions(Table):
    barometric = Input("P_bar", "Barometric pressure", "inHg", above=0, plausible=ranges.BAROMETER, tolerance=BAROMETER)
    static = Input(
        "P_g", "Static pressure", "inH2O", plausible=ranges.STATIC_PRESSURE, applies=records.pressure.is_("static")
    )
    absolute = Input(
        "P_s,read",
        "Stack pressure, absolute",
        "inHg",
        above=0,
        plausible=(15, 35),
        tolerance=BAROMETER,
        applies=records.pressure.is_("absolute"),
    )
    o2 = _oxygen("%O_2,read", records.gas.is_("mean"))
    co2 = _carbon_dioxide("%CO_2,read", records.gas.is_("mean"))
    meter_start = _dial("V_0", "Meter reading at the start", ~meter_as_volume)
    meter_end = _dial("V_end", "Meter reading at the end", ~meter_as_volume & ~meter_at_points)
    metered = Input(
        "V_net",
        "Volume metered, before any correction",
        "ft³",
        above=0,
        decimals=3,
        plausible=ranges.GAS_SAMPLED,
        tolerance=IN_METER_FACTOR,
        applies=meter_as_volume,
    )
    own_nozzle = Input(
        "D_n,run", "Nozzle diameter, if this run had another", "in", above=0, plausible=ranges.NOZZLE, optional=True
    )
    own_pitot = Input(
        "C_p,run",
        "Pitot coefficient, if this run had another",
        above=0,
        at_most=1.1,
        plausible=ranges.PITOT_COEFFICIENT,
        optional=True,
        tolerance=PITOT,
    )
    own_meter = Input(
        "Y_run",
        "Meter factor, if this run had another meter",
        above=0,
        plausible=ranges.METER_FACTOR,
        optional=True,
        tolerance=METER,
    )
    own_meter_after = Input(
        "Y_run,post",
        "That meter's factor after the test",
        above=0,
        plausible=ranges.METER_FACTOR,
        optional=True,
        tolerance=METER,
        applies=entered(own_meter),
    )
    own_meter_checked = Check(
        "The run's own meter was checked after the test",
        entered(own_meter_after),
        applies=entered(own_meter),
        evidence=True,
        added=True,
        cite=M5.section("10.3.2"),
        consequence="Enter that meter's factor after the test: it decides which factor is used.",
    )


conditions = Conditions("field", "Conditions", per_run=True, applies=full_field)


class Analyses(Table):
    o2 = _oxygen("%O_2,i")
    co2 = _carbon_dioxide("%CO_2,i")


analyses = Analyses(
    "gas_analyses", "Gas analyses", OpenRows("Analysis", per_run=True), applies=full_field & records.gas.is_("analyses")
)


class Traverse(Table):
    point = Text("Point", optional=True, aliases=("point", "traverse point"))
    minute = Input(
        "θ_i",
        "Minutes at the point's end",
        "min",
        above=0,
        plausible=(0.5, 1500),
        heading="Time",
        aliases=("minute", "time"),
    )
    meter = Input(
        "V_i",
        "Meter reading at the point's end",
        "ft³",
        at_least=0,
        decimals=3,
        heading="Meter",
        logged="sampled",
        tolerance=IN_METER_FACTOR,
        aliases=("meter", "dgm", "volume"),
        applies=meter_at_points,
    )
    velocity_head = Input(
        "Δp",
        "Velocity head",
        "inH2O",
        at_least=0,
        plausible=ranges.VELOCITY_HEAD,
        tolerance=MANOMETER,
        aliases=("dp", "delta p"),
    )
    orifice = Input(
        "ΔH_i",
        "Orifice pressure",
        "inH2O",
        at_least=0,
        plausible=ranges.ORIFICE_PRESSURE,
        heading="Orifice",
        aliases=("dH", "delta H", "ΔH"),
    )
    stack = _stack_temperature("t_s", "Stack temperature")
    meter_temperature = _meter_temperature("t_m", "Meter temperature")
    inlet = _meter_temperature("t_m,in", "Meter temperature", "inlet")
    outlet = _meter_temperature("t_m,out", "Meter temperature", "outlet")
    filter = _filter_temperature("t_f", "Filter exit temperature")
    root = Formula(
        "√Δp",
        "Root of the velocity head",
        "√inH2O",
        sqrt(velocity_head),
        decimals=4,
        heading="Root",
        working=True,
        cite=M2.eq("2-7"),
    )
    in_order = Check(
        "Time and meter reading rise from point to point",
        when(
            row_number() > 1,
            (minute > previous(minute)) & when(meter_at_points, meter >= previous(meter), True),
            when(meter_at_points, meter >= conditions.meter_start, True),
        ),
        heading="In order",
        says="The time or the meter reading does not rise from the point before",
        measured=minute,
        allowed="rising",
        cite=M5.section("8.5.1"),
        consequence="Look for a mistyped reading: the last row gives the run's time and volume.",
    )
    filter_hot = Check(
        "The filter is within 25 °F of its set temperature",
        _is_held(filter),
        heading="Filter heat",
        says="The filter was at {value}; {limit} is required",
        allowed="{target}, ± 25 °F or 14 °C",
        shows={"target": filter_heat.target},
        cite=M5.section("8.5"),
        consequence="If the rule sets another temperature, enter it under Stack and train.",
    )


traverse = Traverse("traverse", "Traverse points", OpenRows("Point", per_run=True), applies=by_points)


class Averages(Table):
    minutes = _minutes("θ_read")
    points = _points("n_p,read")
    root = Input(
        "(√Δp)_read",
        "Mean root of the velocity head",
        "√inH2O",
        above=0,
        plausible=(0.05, 3.2),
        optional=True,
        note="Method 2 averages the roots. Leave it empty if only the mean velocity head is given.",
    )
    velocity_head = Input(
        "Δp_avg",
        "Mean velocity head",
        "inH2O",
        above=0,
        plausible=(0.003, 10),
        tolerance=MANOMETER,
        applies=~entered(root),
    )
    orifice = Input("ΔH_read", "Mean orifice pressure", "inH2O", at_least=0, plausible=ranges.ORIFICE_PRESSURE)
    stack = _stack_temperature("t_s,read", "Mean stack temperature")
    meter_temperature = _meter_temperature("t_m,avg", "Mean meter temperature")
    inlet = _meter_temperature("t_m,in,avg", "Mean meter temperature", "inlet")
    outlet = _meter_temperature("t_m,out,avg", "Mean meter temperature", "outlet")


averages = Averages("field_averages", "Averages of the traverse", per_run=True, applies=by_averages)


class TesterResults(Table):
    volume = Input(
        "V_m(std),read", "Dry standard gas volume", "dscf", above=0, plausible=ranges.GAS_SAMPLED, tolerance=METER
    )
    flow = Input("Q_sd,read", "Dry standard stack flow", "dscfm", above=0, plausible=(200, 4e6), optional=True)
    o2 = _oxygen("%O_2,t", optional=True)
    co2 = _carbon_dioxide("%CO_2,t", optional=True)
    isokinetic = Input("I_read", "Isokinetic rate", "%", above=0, plausible=(50, 150), optional=True)
    minutes = _minutes("θ_t", optional=True)
    points = _points("n_p,t")
    leak = _leak("L_p,t", "Leak after the run")
    meter_change = Input("ΔY_t", "Change of the meter factor over the test", "%", plausible=(-15, 15), optional=True)
    checked = Check(
        "The leak check and the meter's check after the test are recorded",
        entered(leak) & entered(meter_change),
        evidence=True,
        added=True,
        cite=M5.section("8.4.4, §10.3.2"),
        consequence="Enter both from the tester's report.",
    )
    uncorrected = Check(
        "The leak and the meter's change call for no correction",
        (leak <= 0.020) & (abs(meter_change) <= 5),
        applies=entered(leak) & entered(meter_change),
        weight=WARNING,
        says="With a leak of {leak} and a meter change of {change}, the tester's volume has to be a corrected one",
        shows={"leak": leak, "change": meter_change},
        cite=M5.section("10.3.3, §12.3"),
        consequence="Make sure that the tester corrected it.",
    )


tester = TesterResults("tester", "The tester's results", per_run=True, applies=from_tester)


class FilterRange(Table):
    lowest = _filter_temperature("t_f,min", "Lowest filter temperature")
    highest = _filter_temperature("t_f,max", "Highest filter temperature")
    held = Check(
        "The filter stayed within 25 °F of its set temperature",
        _is_held(lowest) & _is_held(highest),
        added=True,
        says="The filter was at {lowest} to {highest}; {limit} is required",
        allowed="{target}, ± 25 °F or 14 °C",
        shows={"target": filter_heat.target, "lowest": lowest, "highest": highest},
        cite=M5.section("8.5"),
        consequence="If the rule sets another temperature, enter it under Stack and train.",
    )


filter_range = FilterRange("filter_range", "Filter temperature", per_run=True, applies=by_averages | from_tester)


class Changes(Table):
    minute = Input("θ_c", "Minutes at the change", "min", above=0, plausible=(0.5, 1500))
    leak = _leak("L_i", "Leak before the change", optional=False)
    advance = Input(
        "V_c",
        "Meter advance during the leak check",
        "ft³",
        at_least=0,
        decimals=3,
        plausible=(None, 3),
        note="0 if the meter readings already leave it out.",
    )
    period = Formula(
        "Δθ_c",
        "Minutes since the last change",
        "min",
        when(row_number() > 1, minute - previous(minute), minute),
        working=True,
    )


changes = Changes("changes", "Component changes", OpenRows("Change", per_run=True, at_least=0), applies=full_field)
has_changes = row_count(changes.minute) > 0
_LAST = row_count(traverse.minute)


class Leaks(Table):
    before = _leak("L_0", "Leak before the run")
    after = _leak("L_p", "Leak after the run")
    minutes = Formula(
        "θ", "Sampling time", "min", when(by_points, at(traverse.minute, _LAST), averages.minutes), decimals=1
    )
    metered = Formula(
        "V_m,read",
        "Volume as metered",
        "ft³",
        first_of(
            (meter_as_volume, conditions.metered),
            (meter_at_points, at(traverse.meter, _LAST) - conditions.meter_start),
            otherwise=conditions.meter_end - conditions.meter_start,
        )
        - total(changes.advance),
        decimals=3,
        cite=M5.section("12.1"),
    )
    allowed = Formula.of("Allowed leak", allowed_leak(metered, minutes), decimals=4)
    last_period = Formula(
        "θ_p",
        "Minutes after the last change",
        "min",
        minutes - total(changes.period),
        decimals=1,
        working=True,
        shown=has_changes,
    )
    tight_before = Check(
        "The leak before the run is within the allowed rate",
        before <= allowed,
        applies=entered(before),
        weight=WARNING,
        says="The train leaked {value} before the run; {limit} is allowed",
        note="The method only recommends this check. The one after the run decides.",
        cite=M5.section("8.4.2"),
        consequence="Mend a leak before sampling.",
    )
    checked = Check(
        "The leak after the run is recorded",
        entered(after),
        evidence=True,
        weight=VOIDS,
        cite=M5.section("8.4.4"),
        consequence="Enter the leak rate. Until then the volume is not corrected for any leak.",
    )
    tight_after = Check(
        "The leak after the run is within the allowed rate",
        after <= allowed,
        applies=entered(after),
        weight=WARNING,
        says="The train leaked {value} after the run, where {limit} is allowed, so the volume is corrected",
        cite=M5.section("8.4.4, §12.3"),
        consequence="Keep the corrected run, or void it.",
    )


leaks = Leaks("leaks", "Leak checks", per_run=True, applies=full_field)


class ChangeLeaks(Table):
    leaked = Formula.of(
        "Volume leaked", leaked_volume(changes.leak, leaks.allowed, changes.period), symbol="V_leak,i", decimals=3
    )
    tight = Check(
        "The leak before a change is within the allowed rate",
        changes.leak <= leaks.allowed,
        weight=WARNING,
        heading="Leak allowed",
        says="The train leaked {value} before the change, where {limit} is allowed, so the volume is corrected",
        cite=M5.section("8.4.3, §12.3"),
        consequence="Keep the corrected run, or void it.",
    )
    in_order = Check(
        "Changes are in order and within the run",
        (changes.period > 0) & (changes.minute < leaks.minutes),
        weight=IMPOSSIBLE,
        heading="In order",
        says="A change at {value} is out of order, or not within the run's {minutes}",
        measured=changes.minute,
        allowed="rising, and below {minutes}",
        shows={"minutes": leaks.minutes},
        cite=M5.section("12.3"),
        consequence="Mend the times: the leak correction rests on them.",
    )


change_leaks = ChangeLeaks("change_leaks", "Leaks at changes", changes.rows, applies=full_field)

FIELD_SHEET = Sheet(
    "field",
    "Field data",
    status,
    clock,
    tester,
    conditions,
    analyses,
    traverse,
    averages,
    filter_range,
    Grid("Component changes", changes, change_leaks, note="A row for each filter or impinger changed in the run."),
    leaks,
    *WATER_TABLES,
)
