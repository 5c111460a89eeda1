"""The train's readings, and the volume and moisture of the gas that it drew."""

from core.declare import Check, Formula, Input, OpenRows, Table, Tolerance, empty, maximum, total, when
from forms.m5h.setup import M5H, constants, meter, standard
from forms.shared.method5 import equations as method5
from forms.shared.method5.equations import M5
from forms.shared.run_log import RunLog
from forms.shared.validity import DEVIATION

_LEAKS = M5.section("12.3")
log = RunLog(M5H.name)


class Train(Table):
    tracer = Input("S", "SO2 tracer in the stack", "ppm", heading="SO2", above=0, aliases=["SO2", "tracer"])
    meter = Input(
        "V", "Meter reading", "ft³", heading="Meter", decimals=3, logged="sampled", aliases=["meter_ft3", "DGM"]
    )
    degrees = Input("t_m", "Meter temperature", "°F", heading="Meter temp.", aliases=["meter_F", "DGM temp"])
    pressure = Input("ΔH", "Orifice pressure", "inH2O", heading="Orifice", decimals=2, aliases=["dH", "orifice"])
    front = Input("t_1", "Front filter temperature", "°F", heading="Front filter", aliases=["front filter", "filter 1"])
    back = Input("t_2", "Back filter temperature", "°F", heading="Back filter", aliases=["back filter", "filter 2"])


train = Train("train", "Sampling train", log.rows, applies=log.in_run)


class Conditions(Table):
    barometer = Input(
        "P_bar",
        "Barometric pressure",
        "inHg",
        at_least=10,
        at_most=40,
        decimals=2,
        tolerance=Tolerance(0.1, cite=M5.section("6.1.2")),
    )
    leak = Input("L_p", "Leak rate after the run", "cfm", at_least=0, decimals=3, cite=_LEAKS)
    impingers = Input("m_imp", "Water gained by the impingers", "g", note="A millilitre counts as a gram.")
    silica = Input("m_sg", "Water gained by the silica gel", "g")


class Changes(Table):
    minutes = Input("θ_i", "Sampling time since the start or the last change", "min", above=0, heading="Period")
    leak = Input("L_i", "Leak rate before the change", "cfm", at_least=0, decimals=3, cite=_LEAKS)


conditions = Conditions("conditions", "Recorded once", per_run=True)
changes = Changes(
    "changes",
    "Filter changes",
    OpenRows("Change", per_run=True, at_least=0),
    note="Only if a component was changed during the run.",
)


class Metered(Table):
    volume = Formula("V_m", "Metered volume", "ft³", log.whole.rise(train.meter), decimals=3, cite=M5.section("12.1"))
    allowed = Formula(
        "L_a",
        "Leak rate allowed",
        "cfm",
        method5.allowed_leak(volume, log.minutes),
        decimals=4,
        cite=M5.section("12.1"),
    )
    last = Formula(
        "θ_p", "Sampling time after the last change", "min", log.minutes - total(changes.minutes), decimals=1
    )
    fits = Check("The changes lie within the run", last >= 0, cite=_LEAKS, consequence="Correct their times.")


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
        warning=True,
        cite=_LEAKS,
        consequence="The volume is corrected for it. The run may be voided instead.",
    )
    net = Formula("V_mc", "Volume after any leak correction", "ft³", metered.volume - leaked, decimals=3, cite=_LEAKS)
    temperature = Formula(
        "T_m", "Mean meter temperature", "°R", log.whole.mean(train.degrees) + standard.offset, decimals=1
    )
    orifice = Formula("ΔH_avg", "Mean orifice pressure", "inH2O", log.whole.mean(train.pressure), decimals=3)
    pressure = Formula(
        "P_m", "Meter pressure", "inHg", method5.absolute_pressure(conditions.barometer, orifice), decimals=3
    )
    dry = Formula(
        "V_m(std)",
        "Standard volume",
        "dscf",
        when(
            (net > 0) & metered.fits,
            method5.standard_volume(standard.k1, net, meter.factor, pressure, temperature),
            empty("the meter readings, leaks and changes leave no volume"),
        ),
        decimals=3,
        cite=M5.eq("5-1"),
    )
    vapour = Formula(
        "V_w(std)",
        "Water vapour",
        "scf",
        standard.k2 * (conditions.impingers + conditions.silica),
        decimals=3,
        cite=M5.eq("5-2"),
    )
    moisture = Formula(
        "B_ws", "Moisture fraction", "", method5.moisture_fraction(vapour, dry), decimals=4, cite=M5.eq("5-3")
    )


class Filters(Table):
    front = Formula("t_1,max", "Front filter, highest", "°F", maximum(train.front, where=log.in_run), decimals=0)
    front_cool = Check(
        "The front filter stays within its limit",
        front <= constants.hottest_front,
        cite=M5H.name,
        consequence=DEVIATION,
    )
    back = Formula("t_2,max", "Back filter, highest", "°F", maximum(train.back, where=log.in_run), decimals=0)
    back_cool = Check(
        "The back filter stays within its limit", back <= constants.hottest_back, cite=M5H.name, consequence=DEVIATION
    )


volume = Volume("volume", "Standard volume and moisture", per_run=True)
filters = Filters("filters", "Filter temperatures", per_run=True)
