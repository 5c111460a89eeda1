"""The monitor, its path lengths, and conversions between opacity and optical density."""

from core.declare import (
    Choice,
    Constant,
    Expr,
    Formula,
    Input,
    OpenRows,
    Operand,
    Source,
    Table,
    Text,
    YesNo,
    entered,
    log10,
    when,
)
from forms.shared.method5.equations import equivalent_diameter

PS1 = Source("PS 1")
OPACITY = "% opacity"
DENSITY, PATH_CORRECTION = PS1.section("2.5"), f"{PS1.name}, path correction"
PERFORMANCE = PS1.section("5")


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
        cite=PS1.section("2.18.1"),
        note="The depth of effluent in the beam. Do not double it for a double-pass monitor.",
    )
    shape = Choice("Shape of the outlet", {"round": "Round", "rectangular": "Rectangular"}, default="round")
    _round = shape.is_("round")
    diameter = Input("D", "Inside diameter of the outlet", "in", above=0, applies=_round)
    length = Input("L", "Length of the outlet", "in", above=0, applies=~_round)
    width = Input("W", "Width of the outlet", "in", above=0, applies=~_round)
    outlet = Formula(
        "L_2",
        "Emission outlet path length",
        "in",
        when(_round, diameter, equivalent_diameter(length, width)),
        decimals=2,
        cite=PS1.section("2.18.2"),
    )
    ratio = Formula("r", "Path length correction factor", "", outlet / monitor, decimals=3, cite=PATH_CORRECTION)


monitor = Monitor("monitor", "Monitor")
scope = Scope("scope", "Tests in this job")
paths = Paths("paths", "Path lengths")


class Limits(Table):
    error = Constant("CE_max", "Calibration error allowed", OPACITY, 3, cite=PERFORMANCE, unconfirmed=True)
    response = Constant("t_max", "Response time allowed", "s", 10, cite=PERFORMANCE, unconfirmed=True)
    drift = Constant("d_max", "Daily drift allowed", OPACITY, 2, cite=PERFORMANCE, unconfirmed=True)


limits = Limits("limits", "Limits")


def opacity_of(density: Operand) -> Expr:
    return 100 * (1 - 10**-density)


def density_of(opacity: Operand) -> Expr:
    return -log10(1 - opacity / 100)


def at_outlet(opacity: Operand) -> Expr:
    return 100 * (1 - (1 - opacity / 100) ** paths.ratio)


class Conversions(Table):
    opacity = Input("Op_1", "Opacity over the monitor path", OPACITY, at_least=0, below=100, optional=True)
    _given = entered(opacity)
    transmittance = Formula(
        "Tr", "Transmittance", "%", 100 - opacity, decimals=1, applies=_given, cite=PS1.section("2.4")
    )
    density = Formula("D_1", "Optical density", "", density_of(opacity), decimals=4, applies=_given, cite=DENSITY)
    outlet = Formula(
        "Op_2",
        "Opacity at the outlet",
        OPACITY,
        at_outlet(opacity),
        decimals=1,
        applies=_given,
        unconfirmed=True,
        cite=PATH_CORRECTION,
    )
    outlet_density = Formula(
        "D_2", "Optical density at the outlet", "", density_of(outlet), decimals=4, applies=_given, cite=DENSITY
    )


conversions = Conversions("convert", "Opacity and optical density", OpenRows("Value", per_run=False))
