"""The meter, and which of its calibrations a job holds."""

from core.declare import Choice, Constant, Date, Input, Source, Table, Text, YesNo, when
from forms.shared.method5.equations import M5
from forms.shared.method5.standard import StandardConditions

ALT_009 = Source("EPA ALT-009")
FULL, AFTER_USE, VARIATION = M5.section("10.3.1"), M5.section("10.3.2"), M5.section("10.3.3")

standard = StandardConditions()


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
    factor = Input("Y", "Meter factor", above=0, decimals=4)
    orifice = Input("ΔH@", "Orifice coefficient", "inH2O", above=0, decimals=3, applies=BY_ORIFICE)
    date = Date("Date of that calibration", optional=True)


class Reference(Table):
    name = Text("Reference meter")
    factor = Input("Y_w", "Its own correction factor", default=1, above=0, decimals=4, note="From its certificate.")


class Limits(Table):
    factor = Constant(
        "ΔY_max", "A run's Y may differ from the mean by", "", 0.02, applies=meter.full, unconfirmed=True, cite=FULL
    )
    orifice = Constant(
        "ΔΔH@_max",
        "A run's ΔH@ may differ from the mean by",
        "inH2O",
        0.20,
        applies=WITH_ORIFICE_FACTOR,
        unconfirmed=True,
        cite=FULL,
    )
    volume = Constant(
        "V_w,min", "Least volume in a run", "ft³", 5, applies=meter.full | BY_REFERENCE, unconfirmed=True, cite=FULL
    )
    orifice_constant = Constant(
        "K_@",
        "Constant in ΔH@",
        "",
        0.0317,
        applies=WITH_ORIFICE_FACTOR,
        unconfirmed=True,
        cite=f"{M5.name}, Figure 5-5",
    )
    check_constant = Constant("K_qa", "Constant in Y_qa", "", 0.0319, applies=BY_ORIFICE, cite=ALT_009.name)
    check = Constant(
        "ΔY_qa,max", "Y_qa may differ from Y by", "%", 5, applies=BY_ORIFICE, unconfirmed=True, cite=ALT_009.name
    )


earlier = Earlier("earlier", "Calibration before the test", applies=~meter.full & CHECKED_AFTER)
reference = Reference("reference", "Reference meter", applies=meter.full | BY_REFERENCE)
limits = Limits("limits", "Constants and limits")
