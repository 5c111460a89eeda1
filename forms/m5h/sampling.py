"""The train's readings, and the volume and moisture of the gas that it drew."""

from collections.abc import Callable

from core.declare import (
    IMPOSSIBLE,
    WARNING,
    Check,
    Expr,
    Field,
    Formula,
    Input,
    OpenRows,
    Table,
    Tolerance,
    because,
    between,
    empty,
    entered,
    entered_or,
    greater,
    maximum,
    row_count,
    total,
    when,
)
from forms.m5h.equations import M5H
from forms.m5h.setup import constants, meter, standard
from forms.shared.dilution.trains import LEAK_RATE, METER_GAS, ORIFICE, VACUUM
from forms.shared.method5 import equations as method5
from forms.shared.method5.equations import M5
from forms.shared.proportional import leak_check_volume
from forms.shared.run_log import RunLog
from forms.shared.validity import DEVIATION, requirement

_LEAKS = M5.section("12.3")
_CHANGES = M5H.section("8.10.7")
log = RunLog(M5H.section("8.9.2"))


def _logged(symbol: str, label: str, unit: str, heading: str, usual: tuple[float, float], *aliases: str) -> Input:
    return Input(symbol, label, unit, heading=heading, plausible=usual, along=log.minute, aliases=aliases)


class Train(Table):
    tracer = Input(
        "S", "SO2 tracer in the stack", "ppm", heading="SO2", above=0, plausible=(20, 5000), along=log.minute,
        aliases=["SO2", "tracer"],
    )  # fmt: skip
    meter = Input(
        "V", "Meter reading", "ft³", heading="Meter", decimals=3, logged="sampled", plausible=(0, None),
        along=log.minute, aliases=["meter_ft3", "DGM"],
    )  # fmt: skip
    degrees = _logged("t_m", "Meter temperature", "°F", "Meter temp.", METER_GAS, "meter_F", "DGM temp")
    pressure = _logged("ΔH", "Orifice pressure", "inH2O", "Orifice", ORIFICE, "dH", "orifice")
    front = _logged("t_1", "Front filter temperature", "°F", "Front filter", (60, 350), "front filter", "filter 1")
    back = _logged("t_2", "Back filter temperature", "°F", "Back filter", (32, 120), "back filter", "filter 2")


train = Train("train", "Sampling train", log.rows, applies=log.in_run)


class Conditions(Table):
    barometer = Input(
        "P_bar",
        "Barometric pressure",
        "inHg",
        at_least=10,
        at_most=40,
        plausible=(20, 31.5),
        decimals=2,
        tolerance=Tolerance(0.1, cite=M5.section("6.1.2")),
    )
    leak = Input("L_p", "Leak rate after the run", "cfm", at_least=0, plausible=LEAK_RATE, decimals=3, cite=_LEAKS)
    vacuum = Input("P_v", "Highest vacuum while sampling", "inHg", at_least=0, plausible=VACUUM, optional=True)
    leak_vacuum = Input("", "Vacuum of the leak check afterwards", "inHg", at_least=0, plausible=VACUUM, optional=True)
    strong = requirement(
        "The leak check was at 5 inHg or more, and at no less than the highest vacuum",
        leak_vacuum >= greater(5, vacuum), M5H.section("8.5.3"), added=True,
    )  # fmt: skip
    impingers = Input(
        "m_imp", "Water gained by the impingers", "g", plausible=(0, 1000), note="A millilitre counts as a gram."
    )
    silica = Input("m_sg", "Water gained by the silica gel", "g", plausible=(0, 150))


class Changes(Table):
    minutes = Input(
        "θ_i", "Sampling time since the start or the last change", "min", above=0, plausible=(1, 1500), heading="Period"
    )
    leak = Input("L_i", "Leak rate before the change", "cfm", at_least=0, plausible=LEAK_RATE, decimals=3, cite=_LEAKS)
    took = Input(
        "θ_c", "Time that the change took", "min", at_least=0, plausible=(0, 60), optional=True, heading="Took"
    )
    quick = requirement("The change took at most 10 minutes", took <= 10, _CHANGES, heading="In time", added=True)
    before = Input("V_lc,1", "Meter before the leak check", "ft³", at_least=0, plausible=(0, None), optional=True)
    after = Input("V_lc,2", "Meter after it", "ft³", at_least=0, plausible=(0, None), optional=True)


conditions = Conditions("conditions", "Recorded once", per_run=True)
changes = Changes(
    "changes",
    "Filter changes",
    OpenRows("Change", per_run=True, at_least=0),
    note="Only if a component was changed during the run. Give the meter's readings if the log runs on through the "
    "check.",
)
_passed = when(entered(changes.before) | entered(changes.after), changes.after - changes.before, 0)
changes.add(
    "forward",
    Check(
        "The meter did not run backwards in the leak check", _passed >= 0, weight=IMPOSSIBLE, cite=_LEAKS,
        says="The meter reads less after the leak check than before it", consequence="Correct the readings.",
        working=True,
    ),
)  # fmt: skip
_changed = row_count(changes.minutes) > 0
_in_leak_checks = train.add(
    "in_leak_checks",
    Formula(
        "V_lc", "Volume in leak checks so far", "ft³",
        leak_check_volume(changes, "meter", _passed, entered_or(changes.after, 0), train.meter, _LEAKS), decimals=3,
        heading="Leak checks", applies=_changed, cite=_LEAKS, working=True,
    ),
)  # fmt: skip


def sampled(rise: Callable[[Field], Expr]) -> Expr:
    """The `rise` of the meter's reading over some rows."""
    less = because("What passed the meter in a leak check is not sample", rise(train.meter) - rise(_in_leak_checks))
    return when(_changed, less, rise(train.meter))


class Metered(Table):
    volume = Formula("V_m", "Metered volume", "ft³", sampled(log.whole.rise), decimals=3, cite=M5.section("12.1"))
    allowed = Formula(
        "L_a",
        "Leak rate allowed",
        "cfm",
        method5.allowed_leak(volume, log.minutes),
        decimals=4,
        cite=M5.section("12.1"),
    )
    last = Formula(
        "θ_p",
        "Sampling time after the last change",
        "min",
        log.minutes - total(changes.minutes),
        decimals=1,
        working=True,
    )
    fits = Check(
        "The changes lie within the run", last >= 0, cite=_LEAKS, consequence="Correct their times.", working=True
    )
    once = requirement(
        "A component was changed at most once", row_count(changes.minutes) <= 1, _CHANGES,
        says="Components were changed {value} times; once is allowed",
    )  # fmt: skip
    rate = Formula("q", "Mean sampling rate", "cfm", volume / log.minutes, decimals=3, cite=M5H.section("8.10.5"))
    usual = requirement("The sampling rate is 0.1 to 0.5 cfm", between(rate, 0.1, 0.5), M5H.section("8.10.5"))


metered = Metered("metered", "Metered volume", per_run=True)
leaked = changes.add(
    "leaked",
    Formula(
        "V_L,i",
        "Volume taken off",
        "ft³",
        method5.leaked_volume(changes.leak, metered.allowed, changes.minutes),
        decimals=3,
        cite=_LEAKS,
    ),
)


class Volume(Table):
    leaked = Formula(
        "V_L",
        "Volume taken off for leaks",
        "ft³",
        total(leaked) + method5.leaked_volume(conditions.leak, metered.allowed, metered.last),
        decimals=3,
        cite=_LEAKS,
    )
    tight = Check(
        "No leak is above the rate allowed",
        leaked <= 0,
        weight=WARNING,
        says="A leak is above the rate allowed, and {value} is taken off the volume",
        cite=_LEAKS,
        consequence="The volume is corrected for it. The run may be voided instead.",
    )
    net = Formula("V_mc", "Volume after any leak correction", "ft³", metered.volume - leaked, decimals=3, cite=_LEAKS)
    temperature = Formula(
        "T_m", "Mean meter temperature", "°R", log.whole.mean(train.degrees) + standard.offset, decimals=1
    )
    orifice = Formula("ΔH_avg", "Mean orifice pressure", "inH2O", log.whole.mean(train.pressure), decimals=3)
    pressure = Formula(
        "P_m", "Meter pressure", "inHg", method5.absolute_pressure(conditions.barometer, orifice), retired=True
    )
    dry = Formula(
        "V_m(std)",
        "Standard volume",
        "dscf",
        when(
            (net > 0) & metered.fits,
            method5.dry_gas_volume(standard.k1, net, meter.factor, conditions.barometer, orifice, temperature),
            empty("the meter readings, leaks and changes leave no volume"),
        ),
        decimals=3,
        cite=M5.eq("5-1"),
    )
    vapour = Formula(
        "V_w(std)",
        "Water vapour",
        "scf",
        method5.water_vapour_volume(standard.k2, conditions.impingers + conditions.silica),
        decimals=3,
        cite=M5.eq("5-2"),
    )
    moisture = Formula(
        "B_ws", "Moisture fraction", "", method5.moisture_fraction(vapour, dry), decimals=4, cite=M5.eq("5-3")
    )


class Filters(Table):
    front = Formula(
        "t_1,max", "Highest temperature of the front filter", "°F", maximum(train.front, where=log.in_run), decimals=0
    )
    front_cool = Check(
        "The front filter stays within its limit",
        front <= constants.hottest_front,
        cite=M5H.section("2.1"),
        consequence=DEVIATION,
    )
    back = Formula(
        "t_2,max", "Highest temperature of the back filter", "°F", maximum(train.back, where=log.in_run), decimals=0
    )
    back_cool = Check(
        "The back filter stays within its limit",
        back <= constants.hottest_back,
        cite=M5H.section("2.1"),
        consequence=DEVIATION,
    )


volume = Volume("volume", "Standard volume and moisture", per_run=True)
filters = Filters("filters", "Filter temperatures", per_run=True)
