"""The equations of Method 28 §12. The weighting has not been compared with the printed method."""

from core.declare import MIN_PER_HR, PERCENT, Expr, Source, convert, equation

M28 = Source("Method 28")


@equation(M28.eq("28-1"), "E_w", "g/hr", {"KE": "ΣKE_i", "K": "ΣK_i"})
def weighted_average(KE: Expr, K: Expr) -> Expr:
    """The sums are over the runs that are used."""
    return KE / K


@equation(M28.section("12.3"), "K_i", "", {"faster": "P_i+1", "slower": "P_i−1", "n": "n_i"})
def run_weight(faster: Expr, slower: Expr, n: Expr) -> Expr:
    """P is that of Table 28-1 for the next faster and the next slower run. Runs of equal burn rate share the weight."""
    return (faster - slower) / n


@equation(M28.section("12"), "W_d", "kg")
def dry_fuel(W_w: Expr, M: Expr) -> Expr:
    """From the weight as fired, in lb, and the moisture on a dry basis."""
    return convert(W_w, "lb", "kg") / (1 + M / PERCENT)


@equation(M28.section("12"), "BR", "kg/hr", {"theta": "θ"})
def burn_rate(W_d: Expr, theta: Expr) -> Expr:
    return MIN_PER_HR * W_d / theta
