"""Volume, moisture, velocity and flow of one run (Methods 2 to 5)."""

from core.declare import (
    Check,
    Expr,
    Formula,
    Operand,
    Sheet,
    Source,
    Table,
    between,
    convert,
    empty,
    entered,
    exp,
    lesser,
    mean,
    row_count,
    total,
    when,
)
from forms.m29.field.sampling import (
    change_leaks,
    conditions,
    equipment,
    impingers,
    leaks,
    meter_used,
    nozzle_used,
    pitot_used,
    tester,
    traverse,
)
from forms.m29.scope import full_field, standard, with_field
from forms.shared.metals import M29
from forms.shared.method5 import equations as method5
from forms.shared.method5.equations import M2, M3, M4, M5

IAPWS = Source("IAPWS SR1-86 (1992)")
CRITICAL_TEMPERATURE_K = 647.096
CRITICAL_PRESSURE_KPA = 22064


def saturation_pressure(below_critical: Operand) -> Expr:
    """Of water, in kPa; `below_critical` is 1 − T/T_c."""
    series = (
        -7.85951783 * below_critical
        + 1.84408259 * below_critical**1.5
        - 11.7866497 * below_critical**3
        + 22.6807411 * below_critical**3.5
        - 15.9618719 * below_critical**4
        + 1.80122502 * below_critical**7.5
    )
    return CRITICAL_PRESSURE_KPA * exp(series / (1 - below_critical))


class Volume(Table):
    leaked = Formula(
        "V_leak",
        "Volume leaked",
        "ft³",
        total(change_leaks.leaked) + method5.leaked_volume(leaks.after, leaks.allowed, leaks.last_period),
        decimals=3,
        cite=M5.section("12.3"),
    )
    corrected = Formula(
        "V_m",
        "Volume after the leak correction",
        "ft³",
        when(leaks.metered > leaked, leaks.metered - leaked, empty("the meter readings leave no volume")),
        decimals=3,
        cite=M5.section("12.3"),
    )
    positive = Check(
        "Gas was sampled",
        leaks.metered > leaked,
        cite=M5.section("12.3"),
        consequence="Look at the meter readings and the leak rates.",
    )
    orifice = Formula("ΔH", "Mean orifice pressure", "inH2O", mean(traverse.orifice), decimals=3)
    temperature = Formula(
        "T_m", "Mean meter temperature", "°R", mean(traverse.meter_temperature) + standard.offset, decimals=1
    )
    dry_standard = Formula(
        "V_m(std)",
        "Dry standard gas volume",
        "dscf",
        method5.standard_volume(
            standard.k1, corrected, meter_used, method5.absolute_pressure(conditions.barometric, orifice), temperature
        ),
        decimals=3,
        cite=M5.eq("5-1"),
    )


volume = Volume("volume", "Gas volume", per_run=True, applies=full_field)


class Moisture(Table):
    water = Formula("V_lc", "Water collected", "g", total(impingers.gain), decimals=1)
    vapour = Formula("V_w(std)", "Water vapour", "scf", standard.k2 * water, decimals=3, cite=M5.eq("5-2"))
    measured = Formula(
        "B_ws,m", "Moisture measured", "", method5.moisture_fraction(vapour, volume.dry_standard), cite=M5.eq("5-3")
    )
    stack_fahrenheit = Formula("t_s", "Mean stack temperature", "°F", mean(traverse.stack), decimals=1)
    pressure = Formula(
        "P_s",
        "Stack pressure",
        "inHg",
        method5.absolute_pressure(conditions.barometric, conditions.static),
        decimals=3,
        cite=M2.section("12.1"),
    )
    below_critical = Formula(
        "τ",
        "Distance below water's critical temperature",
        "",
        1 - convert(stack_fahrenheit, "°F", "K") / CRITICAL_TEMPERATURE_K,
        cite=IAPWS.name,
    )
    vapour_pressure = Formula(
        "P_sat",
        "Saturation pressure of water",
        "inHg",
        convert(saturation_pressure(below_critical), "kPa", "inHg"),
        applies=below_critical > 0,
        cite=IAPWS.eq(1),
    )
    saturated = Formula(
        "B_ws,sat",
        "Moisture at saturation",
        "",
        when(below_critical > 0, lesser(vapour_pressure / pressure, 1), 1),
        cite=M4.section("4.1"),
    )
    fraction = Formula("B_ws", "Moisture used", "", lesser(measured, saturated), cite=M5.section("12.5"))
    unsaturated = Check(
        "The measured moisture is at most that of saturated gas",
        measured <= saturated,
        warning=True,
        cite=M5.section("12.5"),
        consequence="Droplets were collected, so the moisture at saturation is used.",
    )
    gained = Check(
        "The impingers did not lose weight in all",
        water >= 0,
        cite=M5.eq("5-2"),
        consequence="Look for swapped or mistyped weights.",
    )


moisture = Moisture("moisture", "Moisture", per_run=True, applies=full_field)


class Flow(Table):
    inert = Formula("%N_2", "Nitrogen and carbon monoxide", "% vol", 100 - conditions.co2 - conditions.o2, decimals=2)
    possible = Check(
        "Oxygen and carbon dioxide add up to at most 100 %",
        inert >= 0,
        cite=M3.section("12.2"),
        consequence="Mend the gas composition.",
    )
    dry_weight = Formula(
        "M_d",
        "Dry molecular weight",
        "lb/lb-mol",
        method5.dry_molecular_weight(conditions.co2, conditions.o2, inert),
        cite=M3.eq("3-1"),
    )
    wet_weight = Formula(
        "M_s",
        "Wet molecular weight",
        "lb/lb-mol",
        method5.wet_molecular_weight(dry_weight, moisture.fraction),
        cite=M2.eq("2-6"),
    )
    temperature = Formula("T_s", "Stack temperature", "°R", moisture.stack_fahrenheit + standard.offset, decimals=1)
    root = Formula("√Δp", "Mean root of the velocity head", "", mean(traverse.root), decimals=4)
    velocity = Formula(
        "v_s",
        "Stack gas velocity",
        "ft/s",
        method5.stack_velocity(pitot_used, root, temperature, moisture.pressure, wet_weight),
        cite=M2.eq("2-7"),
    )
    dry_standard = Formula(
        "Q_sd",
        "Dry standard stack flow",
        "dscfm",
        method5.dry_standard_flow(
            60, moisture.fraction, velocity, equipment.area, standard.temperature, temperature, moisture.pressure
        ),
        decimals=0,
        cite=M2.eq("2-8"),
    )
    nozzle_area = Formula("A_n", "Nozzle area", "ft²", method5.circle_area_ft2(nozzle_used))
    isokinetic = Formula(
        "I",
        "Isokinetic rate",
        "%",
        0.09450
        * temperature
        * volume.dry_standard
        / (moisture.pressure * velocity * nozzle_area * leaks.minutes * (1 - moisture.fraction)),
        decimals=1,
        cite=M5.eq("5-8"),
    )


flow = Flow("flow", "Velocity and flow", per_run=True, applies=full_field)


class Gas(Table):
    """What the emissions rest on, from the field sheets or from the tester."""

    volume_dscf = Formula(
        "V_m(std)", "Gas sampled", "dscf", when(full_field, volume.dry_standard, tester.volume), decimals=3
    )
    volume_dscm = Formula(
        "V_m(std)", "Gas sampled, metric", "dscm", convert(volume_dscf, "dscf", "dscm"), cite=M29.section("12.2")
    )
    flow_dscfm = Formula("Q_sd", "Stack flow", "dscfm", when(full_field, flow.dry_standard, tester.flow), decimals=0)
    o2 = Formula("%O_2", "Oxygen", "% vol", when(full_field, conditions.o2, tester.o2), decimals=2)
    co2 = Formula("%CO_2", "Carbon dioxide", "% vol", when(full_field, conditions.co2, tester.co2), decimals=2)
    isokinetic = Formula("I", "Isokinetic rate", "%", when(full_field, flow.isokinetic, tester.isokinetic), decimals=1)
    minutes = Formula("θ", "Sampling time", "min", when(full_field, leaks.minutes, tester.minutes), decimals=1)
    points = Formula("n_p", "Traverse points", "", when(full_field, row_count(traverse.minute), tester.points))
    is_isokinetic = Check(
        "The isokinetic rate is 90 to 110 %",
        between(isokinetic, 90, 110),
        applies=full_field | entered(tester.isokinetic),
        cite=M29.section("12.9") + "; " + M5.section("12.12"),
        consequence="Repeat the run, unless the Administrator accepts it.",
    )


gas = Gas("gas", "Basis of the emissions", per_run=True, applies=with_field)

GAS_SHEET = Sheet("gas", "Stack gas", volume, moisture, flow, gas)
