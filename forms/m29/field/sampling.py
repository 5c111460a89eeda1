"""What the tester records at the stack, and the leak correction that follows from it."""

from core.declare import (
    Check,
    Choice,
    Formula,
    Grid,
    Input,
    OpenRows,
    Sheet,
    Table,
    Text,
    Tolerance,
    add,
    at,
    between,
    cases,
    convert,
    entered,
    entered_or,
    greater,
    lesser,
    previous,
    row_count,
    row_number,
    sqrt,
    total,
    when,
)
from forms.m29.scope import from_tester, full_field
from forms.shared.details import RunStatus
from forms.shared.metals import M29
from forms.shared.method5.equations import (
    M2,
    M3,
    M5,
    allowed_leak,
    circle_area_ft2,
    factor_change,
    factor_to_use,
    leaked_volume,
)
from forms.shared.method19.equations import AMBIENT_O2

IN_METER_FACTOR = Tolerance(cite="Covered by the meter factor")
METER = Tolerance(percent=2, cite=M5.section("6.1.1.9"))
PITOT = Tolerance(percent=3, cite="ASTM D3796 §1.2")
IMPINGER_BALANCE = Tolerance(0.5, cite=M29.section("10.4"), independent=True)


class Equipment(Table):
    shape = Choice("Stack shape", {"round": "Round", "rectangular": "Rectangular"}, default="round")
    diameter = Input("D", "Stack diameter", "in", above=0, applies=shape.is_("round"))
    length = Input("L", "Stack length", "in", above=0, applies=shape.is_("rectangular"))
    width = Input("W", "Stack width", "in", above=0, applies=shape.is_("rectangular"))
    area = Formula(
        "A_s",
        "Stack area",
        "ft²",
        cases(shape, {"round": circle_area_ft2(diameter), "rectangular": convert(length * width, "in²", "ft²")}),
        cite=M2.eq("2-8"),
    )
    pitot = Input("C_p", "Pitot tube coefficient", above=0, at_most=1.1, tolerance=PITOT)
    nozzle_1 = Input("D_n1", "Nozzle diameter", "in", above=0)
    nozzle_2 = Input("D_n2", "Nozzle diameter, second measurement", "in", above=0, optional=True)
    nozzle_3 = Input("D_n3", "Nozzle diameter, third measurement", "in", above=0, applies=entered(nozzle_2))
    nozzle = Formula(
        "D_n",
        "Mean nozzle diameter",
        "in",
        when(entered(nozzle_2), add(nozzle_1, nozzle_2, nozzle_3) / 3, nozzle_1),
        decimals=4,
        cite=M5.section("10.1"),
    )
    nozzle_round = Check(
        "The three nozzle diameters are within 0.004 in",
        greater(nozzle_1, nozzle_2, nozzle_3) - lesser(nozzle_1, nozzle_2, nozzle_3) <= 0.004,
        applies=entered(nozzle_2),
        cite=M5.section("10.1"),
        consequence="Reshape, sharpen and recalibrate the nozzle.",
    )
    meter_before = Input("Y_pre", "Meter factor before the test", above=0, tolerance=METER)
    meter_after = Input("Y_post", "Meter factor after the test", above=0, optional=True, tolerance=METER)
    meter_steady = Check(
        "The meter factor moved by at most 5 %",
        abs(factor_change(meter_before, meter_after)) <= 5,
        applies=entered(meter_after),
        warning=True,
        cite=M5.section("10.3.3"),
        consequence="The factor that gives the lower volume is used.",
    )
    meter = Formula(
        "Y",
        "Meter factor used",
        "",
        when(entered(meter_after), factor_to_use(meter_steady, meter_before, meter_after), meter_before),
        decimals=4,
        cite=M5.section("10.3.3"),
    )


equipment = Equipment("equipment", "Stack and sampling train", applies=full_field)
status = RunStatus("40 CFR 60.8(f)")


class Conditions(Table):
    barometric = Input(
        "P_bar", "Barometric pressure", "inHg", above=0, tolerance=Tolerance(0.1, cite=M5.section("6.1.2"))
    )
    static = Input("P_g", "Static pressure", "inH2O")
    o2 = Input("%O_2", "Oxygen, dry", "% vol", at_least=0, at_most=AMBIENT_O2, tolerance=Tolerance(0.3, cite=M3.name))
    co2 = Input(
        "%CO_2", "Carbon dioxide, dry", "% vol", at_least=0, at_most=100, tolerance=Tolerance(0.3, cite=M3.name)
    )
    meter_start = Input("V_0", "Meter reading at the start", "ft³", at_least=0, decimals=3, tolerance=IN_METER_FACTOR)
    own_nozzle = Input("D_n,run", "Nozzle diameter, if this run had another", "in", above=0, optional=True)
    own_pitot = Input(
        "C_p,run", "Pitot coefficient, if this run had another", above=0, at_most=1.1, optional=True, tolerance=PITOT
    )
    own_meter = Input("Y_run", "Meter factor, if this run had another", above=0, optional=True, tolerance=METER)


conditions = Conditions("field", "Conditions", per_run=True, applies=full_field)


class Traverse(Table):
    point = Text("Point", optional=True, aliases=("point", "traverse point"))
    minute = Input("θ_i", "Minutes at the point's end", "min", above=0, heading="Time", aliases=("minute", "time"))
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
    )
    velocity_head = Input(
        "Δp",
        "Velocity head",
        "inH2O",
        at_least=0,
        tolerance=Tolerance(0.01, cite="One division of the manometer"),
        aliases=("dp", "delta p"),
    )
    orifice = Input("ΔH", "Orifice pressure", "inH2O", at_least=0, heading="Orifice", aliases=("dH", "delta H"))
    stack = Input(
        "t_s",
        "Stack temperature",
        "°F",
        heading="Stack",
        aliases=("stack",),
        tolerance=Tolerance(percent=1.5, cite=M2.section("6.3")),
    )
    meter_temperature = Input(
        "t_m",
        "Meter temperature",
        "°F",
        heading="Meter",
        note="Where the meter has an inlet and an outlet sensor, the mean of the two.",
        aliases=("meter", "meter temp"),
        tolerance=Tolerance(5.4, cite=M5.section("6.1.1.9")),
    )
    filter = Input("t_f", "Filter exit temperature", "°F", optional=True, heading="Filter", aliases=("filter",))
    root = Formula("√Δp", "Root of the velocity head", "", sqrt(velocity_head), decimals=4, heading="Root")
    in_order = Check(
        "Time and meter reading rise from point to point",
        when(
            row_number() > 1,
            (minute > previous(minute)) & (meter >= previous(meter)),
            meter >= conditions.meter_start,
        ),
        heading="In order",
        cite=M5.section("8.5.1"),
        consequence="Look for a mistyped reading: the last row gives the run's time and volume.",
    )
    filter_hot = Check(
        "The filter exit is at 248 ± 25 °F",
        between(filter, 223, 273),
        applies=entered(filter),
        heading="Filter heat",
        cite=M5.section("8.5"),
        consequence="The run is outside the method unless the rule sets another temperature.",
    )


traverse = Traverse("traverse", "Traverse points", OpenRows("Point", per_run=True), applies=full_field)


class Changes(Table):
    minute = Input("θ_c", "Minutes at the change", "min", above=0)
    leak = Input("L_i", "Leak before the change", "cfm", at_least=0, decimals=3)
    advance = Input(
        "V_c",
        "Meter advance during the leak check",
        "ft³",
        at_least=0,
        decimals=3,
        note="0 if the meter readings already leave it out.",
    )
    period = Formula(
        "θ_i", "Minutes since the last change", "min", when(row_number() > 1, minute - previous(minute), minute)
    )


changes = Changes("changes", "Component changes", OpenRows("Change", per_run=True, at_least=0), applies=full_field)


class Leaks(Table):
    before = Input("L_0", "Leak before the run", "cfm", at_least=0, decimals=3, optional=True)
    after = Input("L_p", "Leak after the run", "cfm", at_least=0, decimals=3)
    minutes = Formula("θ", "Sampling time", "min", at(traverse.minute, row_count(traverse.minute)), decimals=1)
    metered = Formula(
        "V_m,read",
        "Volume as metered",
        "ft³",
        at(traverse.meter, row_count(traverse.meter)) - conditions.meter_start - total(changes.advance),
        decimals=3,
    )
    allowed = Formula(
        "L_a", "Allowed leak", "cfm", allowed_leak(metered, minutes), decimals=4, cite=M5.section("8.4.4")
    )
    last_period = Formula("θ_p", "Minutes since the last change", "min", minutes - total(changes.period), decimals=1)
    tight_before = Check(
        "The leak before the run is at most L_a",
        before <= allowed,
        applies=entered(before),
        cite=M5.section("8.4.2"),
        consequence="Mend the leak before sampling.",
    )
    tight_after = Check(
        "The leak after the run is at most L_a",
        after <= allowed,
        warning=True,
        cite=M5.section("8.4.4, §12.3"),
        consequence="The volume is corrected; the other course is to void the run.",
    )


leaks = Leaks("leaks", "Leak checks", per_run=True, applies=full_field)


class ChangeLeaks(Table):
    leaked = Formula(
        "V_leak,i",
        "Volume leaked",
        "ft³",
        leaked_volume(changes.leak, leaks.allowed, changes.period),
        decimals=3,
        cite=M5.section("12.3"),
    )
    tight = Check(
        "The leak before a change is at most L_a",
        changes.leak <= leaks.allowed,
        warning=True,
        heading="Leak within L_a",
        cite=M5.section("8.4.3, §12.3"),
        consequence="The volume is corrected; the other course is to void the run.",
    )
    in_order = Check(
        "Changes are in order and within the run",
        (changes.period > 0) & (changes.minute < leaks.minutes),
        heading="In order",
        cite=M5.section("12.3"),
        consequence="Mend the times: the leak correction rests on them.",
    )


change_leaks = ChangeLeaks("change_leaks", "Leaks at changes", changes.rows, applies=full_field)


class Impingers(Table):
    contents = Text("Contents", optional=True)
    initial = Input("W_i", "Weight before", "g", at_least=0, decimals=1, tolerance=IMPINGER_BALANCE)
    final = Input("W_f", "Weight after", "g", at_least=0, decimals=1, tolerance=IMPINGER_BALANCE)
    gain = Formula("ΔW", "Gain", "g", final - initial, decimals=1)


impingers = Impingers("impingers", "Impingers and silica gel", OpenRows("Impinger", per_run=True), applies=full_field)


class TesterResults(Table):
    volume = Input(
        "V_m(std)",
        "Dry standard gas volume",
        "dscf",
        above=0,
        tolerance=METER,
    )
    flow = Input("Q_sd", "Dry standard stack flow", "dscfm", above=0, optional=True)
    o2 = Input("%O_2", "Oxygen, dry", "% vol", at_least=0, at_most=AMBIENT_O2, optional=True)
    co2 = Input("%CO_2", "Carbon dioxide, dry", "% vol", at_least=0, at_most=100, optional=True)
    isokinetic = Input("I", "Isokinetic rate", "%", above=0, optional=True)
    minutes = Input("θ", "Sampling time", "min", above=0, optional=True)
    points = Input("n_p", "Traverse points", at_least=1, whole=True, optional=True)


tester = TesterResults("tester", "The tester's results", per_run=True, applies=from_tester)

nozzle_used = entered_or(conditions.own_nozzle, equipment.nozzle)
pitot_used = entered_or(conditions.own_pitot, equipment.pitot)
meter_used = entered_or(conditions.own_meter, equipment.meter)

FIELD_SHEET = Sheet(
    "field",
    "Field data",
    status,
    tester,
    conditions,
    traverse,
    Grid("Component changes", changes, change_leaks, note="A row for each filter or impinger changed in the run."),
    leaks,
    impingers,
)
