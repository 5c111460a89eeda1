"""The equations of Method 5G §12, in its order. Its gas volume and flow are those of Methods 5 and 2."""

from core.declare import Expr, empirical, equation, greater
from forms.shared.dilution import equations as e2515
from forms.shared.dilution.texts import M5G


@equation(M5G.eq("5G-1"), "m_aw", "mg")
def wash_blank(m_a: Expr, V_aw: Expr, V_a: Expr) -> Expr:
    """The residue that the acetone itself brought into the wash. A blank that lost weight brought none."""
    return greater(m_a, 0) * V_aw / V_a


@equation(M5G.eq("5G-2"), "c_s", "g/dscf")
def concentration(K_2: Expr, m_n: Expr, V_m_std: Expr) -> Expr:
    return K_2 * m_n / V_m_std


@equation(M5G.eq("5G-3"), "E", "g/hr")
def emission_rate(c_s: Expr, Q_sd: Expr) -> Expr:
    return c_s * Q_sd


@equation(M5G.eq("5G-4"), "E_adj", "g/hr")
def adjusted_rate(K_3: Expr, E: Expr) -> Expr:
    """A fitted formula: K_3 is 1.82 only with E in g/hr."""
    return empirical(K_3 * E**0.83, "g/hr")


# PR = θ V_mi v_s T_m T_si / (10 V_m v_si T_s T_mi) × 100, which ASTM E2515 took over.
proportional_rate = M5G.prints(e2515.proportional_rate, "proportional rate")
