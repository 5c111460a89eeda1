"""The equations of Method 5F's titration procedure (§16.1), in its order. Masses are in mg and volumes in ml."""

from core.declare import Expr, Source, equation, greater, quantity

M5F = Source("Method 5F")
M6 = Source("Method 6")


@equation(M5F.section("16.1.3.4"), "ΔV_max", "ml")
def replicate_tolerance(V_t: Expr) -> Expr:
    """How far two titrations may differ: 1 % of their mean or 0.2 ml, whichever is larger."""
    return greater(0.01 * V_t, quantity(0.2, "ml"))


@equation(f"{M5F.section('16.1.4')}; {M6.section('10.5')}", "N", "meq/ml")
def normality(N_acid: Expr, V_acid: Expr, V_Ba: Expr) -> Expr:
    """Of the barium perchlorate, of which V_Ba neutralises the standard acid."""
    return N_acid * V_acid / V_Ba


@equation(M5F.eq("5F-4"), "m_p", "mg")
def insoluble_matter(m_r: Expr, m_a: Expr, m_f: Expr) -> Expr:
    """Both filters with what they hold, less the clean analytical filter and the clean sample filter."""
    return m_r - m_a - m_f


@equation(M5F.eq("5F-5"), "m_d", "mg")
def dissolved_matter(m_e: Expr, m_b: Expr, V_f: Expr, V_d: Expr) -> Expr:
    """The residue in the beaker m_b, scaled from the filtrate evaporated to the whole extract."""
    return (m_e - m_b) * V_f / V_d


@equation(M5F.eq("5F-6"), "m_s", "mg")
def ammonium_sulfate(V_t: Expr, V_c: Expr, N: Expr, W: Expr, V_e: Expr, V_f: Expr, V_a: Expr, V_i: Expr) -> Expr:
    """V_a of the eluate V_e is titrated, and V_i of the extract V_f was put on the column."""
    return (V_t - V_c) * N * W * V_e * V_f / (V_a * V_i)


@equation(M5F.eq("5F-7"), "m_n", "mg")
def nonsulfate_matter(m_p: Expr, m_d: Expr, m_s: Expr, m_bk: Expr) -> Expr:
    return m_p + m_d - m_s - m_bk
