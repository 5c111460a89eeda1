"""The equations of Method 5H §12. They have not been compared with the printed method, and so bear no numbers.

Its gas volume and moisture are those of Method 5, and its moles of exhaust gas those of Method 28A.
"""

from core.declare import PERCENT, Expr, Source, equation

M5H = Source("Method 5H")
_CITE = M5H.section("12")


@equation(_CITE, "c_s", "g/dscm")
def concentration(m_n: Expr, V_m_std: Expr) -> Expr:
    """The catch is in g, and the volume in dscm."""
    return m_n / V_m_std


@equation(_CITE, "Q_sd", "dscm/hr")
def stack_flow(K_V: Expr, N_T: Expr, BR: Expr) -> Expr:
    """From the moles of dry exhaust gas for each kg of wood, and the dry burn rate."""
    return K_V * N_T * BR


@equation(_CITE, "E", "g/hr")
def emission_rate(c_s: Expr, Q_sd: Expr) -> Expr:
    return c_s * Q_sd


@equation(_CITE, "PR", "%", {"theta": "θ", "SV": "SV_i", "dt": "Δt", "total": "ΣSV_i"})
def proportional_rate(theta: Expr, SV: Expr, dt: Expr, total: Expr) -> Expr:
    """S is the tracer's concentration, which rises as the stack's flow falls."""
    return PERCENT * theta * SV / (dt * total)
