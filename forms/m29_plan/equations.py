"""What a plan needs beside Eq. 29-1 and Methods 1 to 5: the same relations, solved for the sample."""

from core.declare import MIN_PER_HR, PERCENT, PI, Expr, equation, sqrt
from forms.shared.metals import M29
from forms.shared.method5.equations import M1, M5


@equation(M1.section("11.3.4"), "s", "%")
def grid_position(i: Expr, n: Expr) -> Expr:
    """Where point i of n lies in a rectangular duct, in percent of its depth: the middle of an equal area."""
    return PERCENT * (i - 0.5) / n


@equation(M5.section("8.2.1"), "D_ideal", "in")
def ideal_nozzle(q: Expr, G: Expr) -> Expr:
    """The nozzle that draws the rate q isokinetically, where G passes through each square inch of the stack."""
    return sqrt(4 * q / G / PI)


@equation(M29.section("13.3.2"), "C_req", "dscm")
def gas_needed(k: Expr, C: Expr, r: Expr) -> Expr:
    """By Eq. 29-1, a limit that is r times the detection limit with the gas C is k times it with this much."""
    return k * C / r


@equation(M29.section("13.3.3.1"), "θ", "min")
def run_time(C: Expr, q: Expr) -> Expr:
    """To sample C at q for each hour."""
    return MIN_PER_HR * C / q
