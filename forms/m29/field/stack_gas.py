"""Volume, moisture, velocity and flow of one run (Methods 2 to 5)."""

from core.declare import (
    IMPOSSIBLE,
    PERCENT,
    S_PER_MIN,
    VOIDS,
    WARNING,
    Check,
    Expr,
    Field,
    Formula,
    Sheet,
    Table,
    because,
    between,
    convert,
    empty,
    entered,
    entered_or,
    first_of,
    known,
    lesser,
    mean,
    quantity,
    row_count,
    sqrt,
    total,
    when,
)
from forms.m29.field.equipment import equipment, isokinetic_constant
from forms.m29.field.records import by_points, records, two_sensors
from forms.m29.field.sampling import (
    analyses,
    averages,
    change_leaks,
    clock,
    conditions,
    has_changes,
    leaks,
    tester,
    traverse,
)
from forms.m29.field.water import WATER_COLLECTED
from forms.m29.scope import full_field, standard, with_field
from forms.shared.metals import M29
from forms.shared.method5 import equations as method5
from forms.shared.method5.equations import M2, M3, M5
from forms.shared.method19.equations import AMBIENT_O2


def _mean(of_points: Field, given: Field) -> Expr:
    return when(by_points, mean(of_points), given)


def _share(analysed: Field, given: Field) -> Expr:
    return when(records.gas.is_("analyses"), mean(analysed), given)


_OWN, _OWN_AFTER = conditions.own_meter, conditions.own_meter_after
_OWN_METER_FACTOR = first_of(
    (entered(_OWN_AFTER), method5.factor_to_use(abs(method5.factor_change(_OWN, _OWN_AFTER)) <= 5, _OWN, _OWN_AFTER)),
    (
        when(entered(equipment.meter_after), ~equipment.meter_steady, False),
        because(
            "The test's meter moved by over 5 %, and no check shows that this one held, so the lower factor is used",
            lesser(_OWN, equipment.meter),
        ),
    ),
    otherwise=_OWN,
)
_LEAKED_AT_THE_END = when(
    entered(leaks.after),
    method5.leaked_volume(leaks.after, leaks.allowed, when(has_changes, leaks.last_period, leaks.minutes)),
    because("No leak rate is recorded after the run, so nothing is taken off for it", 0),
)
_METER_DEGREES = when(
    two_sensors,
    (_mean(traverse.inlet, averages.inlet) + _mean(traverse.outlet, averages.outlet)) / 2,
    _mean(traverse.meter_temperature, averages.meter_temperature),
)


class Volume(Table):
    leaked = Formula.of(
        "Volume leaked",
        when(has_changes, total(change_leaks.leaked) + _LEAKED_AT_THE_END, _LEAKED_AT_THE_END),
        decimals=3,
    )
    positive = Check(
        "Gas was sampled",
        leaks.metered > leaked,
        weight=IMPOSSIBLE,
        says="The meter readings give {value}, and the leak takes off {leaked}",
        shows={"leaked": leaked},
        working=True,
        cite=M5.section("12.3"),
        consequence="Look at the meter readings and the leak rates.",
    )
    corrected = Formula(
        "V_m",
        "Volume after the leak correction",
        "ft³",
        when(leaks.metered > leaked, leaks.metered - leaked, empty("the meter readings leave no volume")),
        decimals=3,
        cite=M5.section("12.3"),
    )
    meter = Formula(
        "Y_own",
        "Factor used for the run's own meter",
        "",
        _OWN_METER_FACTOR,
        decimals=4,
        applies=entered(_OWN),
        cite=M5.section("10.3.3"),
    )
    orifice = Formula(
        "ΔH", "Mean orifice pressure", "inH2O", _mean(traverse.orifice, averages.orifice), decimals=3, working=True
    )
    temperature = Formula(
        "T_m", "Mean meter temperature", "°R", _METER_DEGREES + standard.offset, decimals=1, working=True
    )
    dry_standard = Formula.of(
        "Dry standard gas volume",
        method5.dry_gas_volume(
            standard.k1,
            corrected,
            when(entered(_OWN), meter, equipment.meter),
            conditions.barometric,
            orifice,
            temperature,
        ),
        decimals=3,
    )


volume = Volume("volume", "Gas volume", per_run=True, applies=full_field)


class Moisture(Table):
    water = Formula("V_lc", "Water collected", "g", WATER_COLLECTED, decimals=1, cite=M5.section("12.4"))
    vapour = Formula.of("Water vapour", method5.water_vapour_volume(standard.k2, water), decimals=3, working=True)
    measured = Formula.of(
        "Moisture measured", method5.moisture_fraction(vapour, volume.dry_standard), symbol="B_ws,m", working=True
    )
    stack_fahrenheit = Formula(
        "t_s,avg", "Mean stack temperature", "°F", _mean(traverse.stack, averages.stack), decimals=1
    )
    pressure = Formula.of(
        "Stack pressure",
        when(
            records.pressure.is_("static"),
            method5.stack_pressure(conditions.barometric, conditions.static),
            conditions.absolute,
        ),
        decimals=3,
        working=True,
    )
    near_barometer = Check(
        "The stack pressure is within 3 inHg of the barometer",
        abs(pressure - conditions.barometric) <= 3,
        applies=records.pressure.is_("absolute"),
        weight=WARNING,
        says="The stack pressure is {value} from the barometer's, which is unusual",
        cite=M2.section("12.1"),
        consequence="Check both pressures and their units.",
    )
    below_critical = Formula.of(
        "Distance below water's critical temperature",
        method5.below_critical(convert(stack_fahrenheit, "°F", "K")),
        working=True,
    )
    vapour_pressure = Formula(
        "P_sat",
        "Saturation pressure of water",
        "inHg",
        convert(method5.saturation_pressure(below_critical), "kPa", "inHg"),
        applies=below_critical > 0,
        cite=method5.saturation_pressure.cite,
        working=True,
    )
    saturated = Formula.of(
        "Moisture at saturation",
        when(
            below_critical > 0,
            because(
                "Saturated gas holds vapour up to water's saturation pressure",
                method5.saturated_moisture(vapour_pressure, pressure),
            ),
            because("The stack is hotter than water can be, so the gas cannot saturate", 1),
        ),
        working=True,
    )
    fraction = Formula(
        "B_ws",
        "Moisture, as a share of the gas",
        "",
        because("The lower of the measured moisture and that of saturated gas is used", lesser(measured, saturated)),
        cite=M5.section("12.5"),
        working=True,
    )
    percent = Formula("B_ws,%", "Moisture", "%", PERCENT * fraction, decimals=2, cite=M5.section("12.5"))
    unsaturated = Check(
        "The measured moisture is at most that of saturated gas",
        measured <= saturated,
        weight=WARNING,
        says="The measured moisture, {value}, is above that of saturated gas, {saturated}, which is used instead",
        shows={"saturated": saturated},
        cite=M5.section("12.5"),
        consequence="Unless the stack carries droplets, look for a mistyped weight or temperature.",
    )
    gained = Check(
        "The impingers did not lose weight in all",
        water >= 0,
        weight=IMPOSSIBLE,
        says="The water collected comes to {value}",
        working=True,
        cite=M5.eq("5-2"),
        consequence="Look for swapped or mistyped weights.",
    )


moisture = Moisture("moisture", "Moisture", per_run=True, applies=full_field)


class Composition(Table):
    o2 = Formula(
        "%O_2",
        "Oxygen",
        "% vol",
        when(full_field, _share(analyses.o2, conditions.o2), tester.o2),
        decimals=2,
        key="gas.o2",
    )
    co2 = Formula(
        "%CO_2",
        "Carbon dioxide",
        "% vol",
        when(full_field, _share(analyses.co2, conditions.co2), tester.co2),
        decimals=2,
        key="gas.co2",
    )
    # Method 3B's fuel factor is 1.0 to 1.84. Kilns, which add carbon dioxide, and fuels rich in hydrogen widen that.
    consistent = Check(
        "Oxygen and carbon dioxide agree with each other",
        between(AMBIENT_O2 - o2, 0.35 * co2 - 1, 2.5 * co2 + 1),
        applies=known(o2) & known(co2),
        weight=WARNING,
        says="{o2} of O₂ with {co2} of CO₂ is unusual: a fuel takes 1 to 2 % of oxygen for each 1 % of CO₂",
        shows={"o2": o2, "co2": co2},
        measured_in="% vol",
        cite="Method 3B §12.3",
        consequence="Check both values.",
        working=True,
    )


composition = Composition("composition", "Gas composition", per_run=True, applies=with_field)
_ROOT = first_of(
    (by_points, mean(traverse.root)),
    (entered(averages.root), averages.root),
    otherwise=because(
        "Only the mean velocity head is given, so its root stands for the mean of the roots",
        sqrt(averages.velocity_head),
    ),
)


class Flow(Table):
    inert = Formula(
        "%N_2",
        "Nitrogen and carbon monoxide",
        "% vol",
        100 - composition.co2 - composition.o2,
        decimals=2,
        cite=M3.section("12.2"),
        working=True,
    )
    possible = Check(
        "Oxygen and carbon dioxide add up to at most 100 %",
        composition.o2 + composition.co2 <= 100,
        weight=IMPOSSIBLE,
        says="Oxygen and carbon dioxide add up to {value}",
        cite=M3.section("12.2"),
        consequence="Mend the gas composition.",
        working=True,
    )
    dry_weight = Formula.of(
        "Dry molecular weight", method5.dry_molecular_weight(composition.co2, composition.o2, inert), working=True
    )
    wet_weight = Formula.of(
        "Wet molecular weight", method5.wet_molecular_weight(dry_weight, moisture.fraction), working=True
    )
    temperature = Formula(
        "T_s",
        "Stack temperature, absolute",
        "°R",
        moisture.stack_fahrenheit + standard.offset,
        decimals=1,
        working=True,
    )
    root = Formula(
        "(√Δp)_avg", "Mean root of the velocity head", "√inH2O", _ROOT, decimals=4, cite=M2.eq("2-7"), working=True
    )
    velocity = Formula.of(
        "Stack gas velocity",
        method5.stack_velocity(
            entered_or(conditions.own_pitot, equipment.pitot), root, temperature, moisture.pressure, wet_weight
        ),
    )
    actual = Formula(
        "Q_a", "Actual stack flow", "acfm", S_PER_MIN * velocity * equipment.area, decimals=0, cite=M2.section("12.1")
    )
    dry_standard = Formula.of(
        "Dry standard stack flow",
        method5.flow_per_minute(
            moisture.fraction, velocity, equipment.area, standard.temperature, temperature, moisture.pressure
        ),
        decimals=0,
    )
    nozzle_area = Formula(
        "A_n",
        "Nozzle area",
        "ft²",
        method5.circle_area_ft2(entered_or(conditions.own_nozzle, equipment.nozzle)),
        cite=M5.section("12.1"),
        working=True,
    )
    isokinetic = Formula.of(
        "Isokinetic rate",
        method5.isokinetic_rate(
            isokinetic_constant,
            temperature,
            volume.dry_standard,
            moisture.pressure,
            velocity,
            nozzle_area,
            leaks.minutes,
            moisture.fraction,
        ),
        decimals=1,
    )


flow = Flow("flow", "Velocity and flow", per_run=True, applies=full_field)


VOLUME_DSCF = when(full_field, volume.dry_standard, tester.volume)
FLOW_DSCFM = when(full_field, flow.dry_standard, tester.flow)


def _either(field: Formula, label: str, given: Field) -> Formula:
    return Formula(
        field.symbol, label, field.unit, when(full_field, field, given), decimals=field.decimals, working=True
    )


class Gas(Table):
    """What the emissions rest on, from the field sheets or from the tester."""

    volume_dscf = _either(volume.dry_standard, "Gas sampled", tester.volume)
    volume_dscm = Formula(
        "V_m(std),SI", "Gas sampled, metric", "dscm", convert(VOLUME_DSCF, "dscf", "dscm"), cite=M29.section("12.2")
    )
    flow_dscfm = _either(flow.dry_standard, "Stack flow", tester.flow)
    o2, co2 = composition.o2, composition.co2
    minutes = _either(leaks.minutes, "Sampling time", tester.minutes)
    points = Formula(
        "n_p",
        "Traverse points",
        "",
        first_of((by_points, row_count(traverse.minute)), (full_field, averages.points), otherwise=tester.points),
        working=True,
    )
    isokinetic = _either(flow.isokinetic, "Isokinetic rate", tester.isokinetic)
    is_isokinetic = Check(
        "The isokinetic rate is 90 to 110 %",
        between(when(full_field, flow.isokinetic, tester.isokinetic), 90, 110),
        weight=VOIDS,
        says="Sampling was {value} isokinetic; {limit} is required",
        cite=M29.section("12.9") + "; " + M5.section("12.12"),
        consequence="Look for a mistyped reading. Else repeat the run, or record its acceptance as a deviation.",
    )
    long_enough = Check(
        "Each point is sampled for at least 2 minutes",
        minutes / points >= 2,
        applies=known(points) & known(minutes),
        weight=WARNING,
        measured_in="min",
        says="Each point has {value} on average; {limit} is required",
        cite=M5.section("8.2.4"),
        consequence="That is no fault if a point has several rows. Else record a deviation.",
    )
    fits_clock = Check(
        "The sampling time fits between the clock times",
        quantity(1440, "min/day") * (clock.ended - clock.started) + 1 >= minutes,
        applies=entered(clock.started) & entered(clock.ended) & known(minutes),
        weight=WARNING,
        says="{minutes} of sampling do not fit between {started} and {ended}",
        shows={"minutes": minutes, "started": clock.started, "ended": clock.ended},
        measured=minutes,
        allowed="from {started} to {ended}",
        cite=M5.section("8.5.1"),
        consequence="Check the clock times and the sampling time.",
        working=True,
    )


gas = Gas("gas", "Basis of the emissions", per_run=True, applies=with_field)

GAS_SHEET = Sheet("gas", "Stack gas", volume, moisture, composition, flow, gas)
