"""The equations of ASTM E2515 §11, in its order and in inch-pound units. Capital T is an absolute temperature."""

from core.declare import PERCENT, S_PER_MIN, Expr, equation, sqrt
from forms.shared.dilution.texts import E2515
from forms.shared.method5.equations import MERCURY_GRAVITY, PITOT_CONSTANT, STANDARD_PRESSURE

_METER = {"dH": "ΔH"}


@equation(E2515.eq(1), "F_p")
def pitot_factor(V_strav: Expr, V_scent: Expr) -> Expr:
    """For a pitot tube that stands at the centre: the traverse's mean velocity over the centre's."""
    return V_strav / V_scent


# Eq. 2 is the constant K_p.


@equation(E2515.eq(3), "Q_std", "dscfm")
def tunnel_flow(B_ws: Expr, v_s: Expr, A: Expr, T_std: Expr, T_s: Expr, P_s: Expr) -> Expr:
    return S_PER_MIN * (1 - B_ws) * v_s * A * (T_std * P_s / (T_s * STANDARD_PRESSURE))


@equation(E2515.eq(4), "T_mi", "°R", {"begin": "T_mi(b)", "end": "T_mi(e)"})
def interval_meter_temperature(begin: Expr, end: Expr) -> Expr:
    return (begin + end) / 2


@equation(E2515.eq(5), "T_si", "°R", {"begin": "T_si(b)", "end": "T_si(e)"})
def interval_tunnel_temperature(begin: Expr, end: Expr) -> Expr:
    return (begin + end) / 2


@equation(E2515.eq(6), "V_m(std)", "dscf", _METER)
def sample_volume(K_1: Expr, V_m: Expr, Y: Expr, P_bar: Expr, dH: Expr, T_m: Expr) -> Expr:
    return K_1 * V_m * Y * (P_bar + dH / MERCURY_GRAVITY) / T_m


@equation(E2515.eq(7), "V_mc", "ft³", {"theta": "θ"})
def corrected_volume(V_m: Expr, L_p: Expr, L_a: Expr, theta: Expr) -> Expr:
    """Where the leak L_p exceeds L_a, this takes the place of V_m in Eq. 6."""
    return V_m - (L_p - L_a) * theta


@equation(E2515.eq(8), "V_mr(std)", "dscf", _METER)
def room_volume(K_1: Expr, V_mr: Expr, Y: Expr, P_bar: Expr, dH: Expr, T_m: Expr) -> Expr:
    return K_1 * V_mr * Y * (P_bar + dH / MERCURY_GRAVITY) / T_m


@equation(E2515.eq(9), "v_s", "ft/s", {"root_dp": "√Δp_avg"})
def tunnel_velocity(F_p: Expr, C_p: Expr, root_dp: Expr, T_s: Expr, P_s: Expr, M_s: Expr) -> Expr:
    return F_p * PITOT_CONSTANT * C_p * root_dp * sqrt(T_s / (P_s * M_s))


@equation(E2515.eq(10), "v_si", "ft/s", {"dp_i": "Δp_i"})
def interval_velocity(F_p: Expr, C_p: Expr, dp_i: Expr, T_si: Expr, P_s: Expr, M_s: Expr) -> Expr:
    return F_p * PITOT_CONSTANT * C_p * sqrt(dp_i) * sqrt(T_si / (P_s * M_s))


@equation(E2515.eq(11), "Δp_i", "inH2O", {"begin": "Δp_i(b)", "end": "Δp_i(e)"})
def interval_pressure(begin: Expr, end: Expr) -> Expr:
    return (begin + end) / 2


@equation(E2515.eq(12), "m_n", "mg")
def total_catch(m_p: Expr, m_f: Expr, m_g: Expr) -> Expr:
    """Of the probe, the filters and the gaskets."""
    return m_p + m_f + m_g


@equation(E2515.eq(13), "c_s", "g/dscf")
def tunnel_concentration(K_2: Expr, m_n: Expr, V_m_std: Expr) -> Expr:
    return K_2 * m_n / V_m_std


@equation(E2515.eq(14), "c_r", "g/dscf")
def room_concentration(K_2: Expr, m_r: Expr, V_mr_std: Expr) -> Expr:
    return K_2 * m_r / V_mr_std


@equation(E2515.eq(15), "E_T", "g", {"theta": "θ"})
def total_emissions(c_s: Expr, c_r: Expr, Q_std: Expr, theta: Expr) -> Expr:
    return (c_s - c_r) * Q_std * theta


@equation(E2515.eq(16), "PR", "%", {"theta": "θ", "dt": "Δt"})
def proportional_rate(
    theta: Expr, V_mi: Expr, v_s: Expr, T_m: Expr, T_si: Expr, dt: Expr, V_m: Expr, v_si: Expr, T_s: Expr, T_mi: Expr
) -> Expr:
    """The interval's real length Δt stands for the printed 10 minutes."""
    return theta * V_mi * v_s * T_m * T_si / (dt * V_m * v_si * T_s * T_mi) * PERCENT


@equation(E2515.section("11.7"), "EF", "g/kg")
def emission_factor(E_T: Expr, W_d: Expr) -> Expr:
    """For each kg of dry fuel burned."""
    return E_T / W_d
