"""The meter, and which of its calibrations a job holds."""

from core.declare import Choice, Constant, Date, Input, Table, Text, YesNo, quantity, when
from forms.shared.method5 import ranges
from forms.shared.method5.equations import M5, meter_factor
from forms.shared.method5.standard import StandardConditions

FULL, AFTER_USE, VARIATION = M5.section("10.3.1"), M5.section("10.3.2"), M5.section("10.3.3")
ORIFICE_CHECK = M5.section("16.3")
FIGURE = meter_factor.cite
# Both constants are (0.75 cfm)² × 29.92 inHg over a standard temperature.
IN_ORIFICE_UNITS = quantity(1, "inHg·cfm²/°R")

standard = StandardConditions(with_volumes=False)


class Meter(Table):
    name = Text("Meter or console")
    has_orifice = YesNo("It has an orifice meter", default=True, note="With No, there is no ΔH@.")
    full = YesNo("This job holds its full calibration", default=True, option=True, cite=FULL)
    after = Choice(
        "Post-test check",
        {"none": "None", "reference": "Against the reference meter", "orifice": "Y_qa, from the field runs"},
        default="none",
        option=True,
    )


meter = Meter("meter", "Meter")
BY_REFERENCE, BY_ORIFICE = meter.after.is_("reference"), meter.after.is_("orifice")
CHECKED_AFTER = ~meter.after.is_("none")
WITH_ORIFICE_FACTOR = when(meter.full, meter.has_orifice, False)


class Earlier(Table):
    factor = Input("Y_earlier", "Meter factor", above=0, decimals=4, plausible=ranges.METER_FACTOR)
    orifice = Input(
        "ΔH@_earlier",
        "Orifice coefficient",
        "inH2O",
        above=0,
        decimals=3,
        plausible=ranges.ORIFICE_COEFFICIENT,
        applies=BY_ORIFICE,
    )
    date = Date("Date of that calibration", optional=True)
    source = Text("Its record", optional=True)


class Reference(Table):
    name = Text("Reference meter")
    factor = Input(
        "Y_w",
        "Its own correction factor",
        default=1,
        above=0,
        decimals=4,
        plausible=(0.95, 1.05),
        note="From its certificate.",
    )


class Limits(Table):
    factor = Constant(
        "ΔY_max", "A run's Y may differ from the mean by", "", 0.02, applies=meter.full, unconfirmed=True, cite=FIGURE
    )
    orifice = Constant(
        "ΔΔH@_max",
        "A run's ΔH@ may differ from the mean by",
        "inH2O",
        0.20,
        applies=WITH_ORIFICE_FACTOR,
        unconfirmed=True,
        cite=FIGURE,
    )
    volume = Input(
        "V_w,min",
        "Least volume in a run",
        "ft³",
        default=5,
        at_least=4.9,
        plausible=(None, 20),
        applies=meter.full | BY_REFERENCE,
        cite=FULL,
        note="A laboratory may ask for more than the method.",
    )
    orifice_constant = Constant(
        "K_@", "Constant in ΔH@", "", 0.0317, applies=WITH_ORIFICE_FACTOR, unconfirmed=True, cite=FIGURE
    )
    check_constant = Constant("K_qa", "Constant in Y_qa", "", 0.0319, applies=BY_ORIFICE, cite=ORIFICE_CHECK)
    check = Input(
        "ΔY_qa,max",
        "Y_qa may differ from Y by",
        "%",
        default=5,
        above=0,
        at_most=5,
        plausible=(1, None),
        applies=BY_ORIFICE,
        cite=M5.section("16.3.2.1"),
        note="A laboratory may allow less than the method.",
    )


earlier = Earlier("earlier", "Calibration before the test", applies=~meter.full & CHECKED_AFTER)
reference = Reference("reference", "Reference meter", applies=meter.full | BY_REFERENCE)
limits = Limits("limits", "Constants and limits")
