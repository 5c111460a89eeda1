"""The monitor, its path lengths, and conversions between opacity and optical density."""

from core.declare import Choice, Formula, Input, OpenRows, Table, Text, YesNo, entered, when
from forms.ps1 import equations as eq
from forms.ps1.equations import CURRENT, OPACITY, PS1

PRINTED_LIMITS = {"error": 3, "response": 10, "drift": 2}
_PATH = (6, 600)


class Monitor(Table):
    source = Text("Source and location", optional=True)
    model = Text("Monitor's make and model")
    serial = Text("Serial number", optional=True)
    corrected = YesNo(
        "The monitor reports the opacity at the outlet",
        default=True,
        option=True,
        note="With Yes, its readings are compared with the attenuators' values corrected to the outlet.",
    )


class Scope(Table):
    error = YesNo("Calibration error", default=True)
    response = YesNo("Response time", default=True)
    drift = YesNo("Zero and calibration drift", default=True)


class Paths(Table):
    monitor = Input(
        "L_1",
        "Monitor path length",
        "in",
        above=0,
        plausible=_PATH,
        cite=PS1.section("2.18.1"),
        note="The depth of effluent in the beam. Do not double it for a double-pass monitor.",
    )
    shape = Choice("Shape of the outlet", {"round": "Round", "rectangular": "Rectangular"}, default="round")
    _round = shape.is_("round")
    diameter = Input("D", "Inside diameter of the outlet", "in", above=0, plausible=_PATH, applies=_round)
    length = Input("L", "Length of the outlet", "in", above=0, plausible=_PATH, applies=~_round)
    width = Input("W", "Width of the outlet", "in", above=0, plausible=_PATH, applies=~_round)
    outlet = Formula(
        "L_2",
        "Emission outlet path length",
        "in",
        when(_round, diameter, eq.equivalent_diameter(length, width)),
        decimals=2,
        cite=PS1.section("2.18.2"),
    )
    ratio = Formula(
        "r", "Path length correction factor", "", outlet / monitor, decimals=3, cite=eq.opacity_at_outlet.cite
    )


monitor = Monitor("monitor", "Monitor")
scope = Scope("scope", "Tests in this job")
paths = Paths("paths", "Path lengths")


def _limit(key: str, symbol: str, label: str, unit: str, item: int) -> Input:
    printed = PRINTED_LIMITS[key]
    return Input(
        symbol,
        label,
        unit,
        default=printed,
        above=0,
        plausible=(printed / 3, printed * 2),
        cite=CURRENT.section(f"13.3({item})"),
    )


class Limits(Table):
    error = _limit("error", "Er_max", "Calibration error allowed", OPACITY, 2)
    response = _limit("response", "t_max", "Response time allowed", "s", 3)
    drift = _limit("drift", "d_max", "Daily drift allowed", OPACITY, 6)


limits = Limits("limits", "Limits", note="Those of the specification. Type over one where another applies.")


class Conversions(Table):
    opacity = Input(
        "Op_1", "Opacity over the monitor path", OPACITY, at_least=0, below=100, plausible=(0, 99), optional=True
    )
    _given = entered(opacity)
    transmittance = Formula.of("Transmittance", eq.transmittance(opacity), decimals=1, applies=_given)
    density = Formula.of("Optical density", eq.optical_density(opacity), symbol="D_1", decimals=4, applies=_given)
    outlet = Formula.of(
        "Opacity at the outlet",
        eq.opacity_at_outlet(opacity, paths.ratio),
        decimals=1,
        applies=_given,
        unconfirmed=True,
    )
    outlet_density = Formula.of(
        "Optical density at the outlet", eq.optical_density(outlet), symbol="D_2", decimals=4, applies=_given
    )


conversions = Conversions("convert", "Opacity and optical density", OpenRows("Value", per_run=False))
