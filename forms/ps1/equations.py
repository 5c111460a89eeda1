"""Performance Specification 1: the definitions of its 1983 text, then the statistics of the current edition."""

from core.declare import PERCENT, Expr, Source, equation, log10, mean, sqrt, stdev
from forms.shared.method5 import equations as method_1

PS1 = Source("PS 1 (1983)")
CURRENT = Source("PS 1")
OPACITY = "% opacity"


@equation(PS1.section("2.4"), "Tr", "%")
def transmittance(Op: Expr) -> Expr:
    return PERCENT - Op


@equation(PS1.section("2.5"), "D")
def optical_density(Op: Expr) -> Expr:
    return -log10(1 - Op / PERCENT)


@equation(PS1.section("2.5"), "Op", OPACITY)
def opacity_of_density(D: Expr) -> Expr:
    """The same definition, solved for the opacity."""
    return PERCENT * (1 - 10**-D)


equivalent_diameter = method_1.equivalent_diameter.cited(PS1.section("2.18.2"))


@equation(f"{CURRENT.name}, path length correction", "Op_2", OPACITY)
def opacity_at_outlet(Op_1: Expr, r: Expr) -> Expr:
    """Op_1 is the opacity over the monitor path, and r the outlet's path length over the monitor's."""
    return PERCENT * (1 - (1 - Op_1 / PERCENT) ** r)


@equation(CURRENT.eq("1-3"), "d_avg", OPACITY)
def mean_difference(d: Expr) -> Expr:
    return mean(d)


@equation(CURRENT.eq("1-4"), "S_d", OPACITY)
def standard_deviation(d: Expr) -> Expr:
    return stdev(d)


@equation(CURRENT.eq("1-5"), "CC", OPACITY, {"t": "t_0.975"})
def confidence_coefficient(t: Expr, S_d: Expr, n: Expr) -> Expr:
    """At 95 %, for n readings."""
    return t * S_d / sqrt(n)


@equation(CURRENT.eq("1-6"), "Er", OPACITY)
def error(d_avg: Expr, CC: Expr) -> Expr:
    """The calibration error, or the 24-hour drift error."""
    return abs(d_avg) + abs(CC)
