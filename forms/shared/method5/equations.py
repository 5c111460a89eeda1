"""The equations of Methods 1 to 5, in the methods' order and in US units. Capital T is an absolute temperature."""

from core.declare import (
    PERCENT,
    PI,
    S_PER_MIN,
    Expr,
    Operand,
    Source,
    because,
    convert,
    empirical,
    equation,
    exp,
    greater,
    lesser,
    quantity,
    sqrt,
    when,
)

M1 = Source("Method 1")
M2 = Source("Method 2")
M3 = Source("Method 3")
M4 = Source("Method 4")
M5 = Source("Method 5")
IAPWS = Source("IAPWS SR1-86 (1992)")

STANDARD_PRESSURE = quantity(29.92, "inHg", "P_std")
MERCURY_GRAVITY = quantity(13.6, "inH2O/inHg")
WATER_WEIGHT = quantity(18.0, "lb/lb-mol")
PITOT_CONSTANT = quantity(85.49, "(ft/s)·(lb/lb-mol·inHg/°R/inH2O)^0.5", "K_p")
LEAK_CEILING = quantity(0.020, "cfm")
WATER_CRITICAL_TEMPERATURE = quantity(647.096, "K", "T_c")


def circle_area(diameter: Operand) -> Expr:
    return PI * diameter**2 / 4


def circle_area_ft2(diameter_in: Operand) -> Expr:
    return convert(circle_area(diameter_in), "in²", "ft²")


def absolute_pressure(barometric: Operand, gauge_inh2o: Operand) -> Expr:
    return barometric + gauge_inh2o / MERCURY_GRAVITY


# Method 1: the traverse


@equation(M1.section("11.3.1"), "s", "%")
def traverse_position(i: Expr, n: Expr) -> Expr:
    """Where point i of the n on a diameter lies, in percent of it: the middle of a ring of equal area."""
    half = quantity(50, "%")
    from_centre = half * sqrt(abs(n - 2 * i + 1) / n)
    return when(
        i <= n / 2,
        because("The point lies before the centre", half - from_centre),
        because("The point lies beyond the centre", half + from_centre),
    )


@equation(M1.eq("1-1"), "D_e", "in")
def equivalent_diameter(L: Expr, W: Expr) -> Expr:
    """Of a rectangular duct."""
    return 2 * L * W / (L + W)


# Method 2: velocity and flow


@equation(M2.section("12.1"), "P_s", "inHg")
def stack_pressure(P_bar: Expr, P_g: Expr) -> Expr:
    """The static pressure P_g is in inH2O."""
    return absolute_pressure(P_bar, P_g)


@equation(M2.eq("2-6"), "M_s", "lb/lb-mol")
def wet_molecular_weight(M_d: Expr, B_ws: Expr) -> Expr:
    return M_d * (1 - B_ws) + WATER_WEIGHT * B_ws


@equation(M2.eq("2-7"), "v_s", "ft/s", {"root_dp": "(√Δp)_avg"})
def stack_velocity(C_p: Expr, root_dp: Expr, T_s: Expr, P_s: Expr, M_s: Expr) -> Expr:
    return PITOT_CONSTANT * C_p * root_dp * sqrt(T_s / (P_s * M_s))


@equation(M2.eq("2-8"), "Q_sd", "dscf/hr", {"A": "A_s"})
def hourly_flow(B_ws: Expr, v_s: Expr, A: Expr, T_std: Expr, T_s: Expr, P_s: Expr) -> Expr:
    """Dry stack gas at standard conditions. The area is in ft²."""
    return quantity(3600, "s/hr") * (1 - B_ws) * v_s * A * (T_std / T_s) * (P_s / STANDARD_PRESSURE)


@equation(M2.eq("2-8"), "Q_sd", "dscfm", {"A": "A_s"})
def flow_per_minute(B_ws: Expr, v_s: Expr, A: Expr, T_std: Expr, T_s: Expr, P_s: Expr) -> Expr:
    """The same for a minute, as reports give it."""
    return S_PER_MIN * (1 - B_ws) * v_s * A * (T_std / T_s) * (P_s / STANDARD_PRESSURE)


# Method 3: molecular weight


@equation(M3.eq("3-1"), "M_d", "lb/lb-mol", {"CO2": "%CO_2", "O2": "%O_2", "N2": "%N_2"})
def dry_molecular_weight(CO2: Expr, O2: Expr, N2: Expr) -> Expr:
    """%N_2 includes carbon monoxide, which weighs the same."""
    per_percent = "lb/lb-mol/%"
    return quantity(0.440, per_percent) * CO2 + quantity(0.320, per_percent) * O2 + quantity(0.280, per_percent) * N2


# Method 4: moisture of saturated gas


@equation(IAPWS.eq(1), "τ", "", {"T": "T_K"})
def below_critical(T: Expr) -> Expr:
    """How far a temperature in K lies below water's critical one."""
    return 1 - T / WATER_CRITICAL_TEMPERATURE


@equation(IAPWS.eq(1), "P_sat", "kPa", {"tau": "τ"})
def saturation_pressure(tau: Expr) -> Expr:
    """Of water."""
    series = (
        -7.85951783 * tau
        + 1.84408259 * tau**1.5
        - 11.7866497 * tau**3
        + 22.6807411 * tau**3.5
        - 15.9618719 * tau**4
        + 1.80122502 * tau**7.5
    )
    return empirical(22064 * exp(series / (1 - tau)), "kPa")


@equation(M4.section("4.1"), "B_ws,sat")
def saturated_moisture(P_sat: Expr, P_s: Expr) -> Expr:
    return lesser(P_sat / P_s, 1)


# Method 5: the sampling train


@equation(M5.section("7.2"), "W_a,max", "mg", {"rho_a": "ρ_a"})
def solvent_blank_cap(V_aw: Expr, rho_a: Expr) -> Expr:
    """0.001 % of the solvent's weight, which is 0.01 mg for each gram."""
    return quantity(0.01, "mg/g") * V_aw * rho_a


@equation(M5.section("8.4.4"), "L_a", "cfm", {"theta": "θ"})
def allowed_leak(V_m: Expr, theta: Expr, L_max: Expr = LEAK_CEILING) -> Expr:
    """The ceiling or 4 % of the mean sampling rate, whichever is less."""
    return lesser(L_max, 0.04 * V_m / theta)


@equation(f"{M5.name}, Figure 5-5", "Y_i", "", {"dH": "ΔH"})
def meter_factor(V_w: Expr, P_bar: Expr, T_m: Expr, V_m: Expr, dH: Expr, T_w: Expr) -> Expr:
    """A dry gas meter against a reference meter, whose volume is V_w."""
    return V_w * P_bar * T_m / (V_m * absolute_pressure(P_bar, dH) * T_w)


@equation(f"{M5.name}, Figure 5-5", "ΔH@_i", "inH2O", {"K": "K_@", "dH": "ΔH", "theta": "θ"})
def orifice_coefficient(K: Expr, dH: Expr, P_bar: Expr, T_m: Expr, T_w: Expr, theta: Expr, V_w: Expr) -> Expr:
    """The orifice pressure that passes 0.75 cfm of air at standard conditions."""
    return K * dH / (P_bar * T_m) * (T_w * theta / V_w) ** 2


@equation(M5.section("10.3.3"), "ΔY", "%")
def factor_change(Y_pre: Expr, Y_post: Expr) -> Expr:
    """How far a meter's factor moved over a test series."""
    return PERCENT * (Y_post - Y_pre) / Y_pre


def factor_to_use(steady: Operand, before: Operand, after: Operand) -> Expr:
    """§10.3.3."""
    return when(
        steady,
        because("The factor after the test, {after}, is within 5 % of the one before it", before, after=after),
        because(
            "The factor moved by more than 5 %, so the one that gives the lower volume is used", lesser(before, after)
        ),
    )


@equation(M5.section("11.2.1"), "Δm_max", "mg")
def constant_weight_tolerance(m: Expr) -> Expr:
    """How far two weighings at least 6 hours apart may differ: 0.5 mg or 1 % of the catch m."""
    return greater(quantity(0.5, "mg"), 0.01 * m)


@equation(M5.eq("5-1"), "V_m(std)", "dscf", {"dH": "ΔH"})
def dry_gas_volume(K_1: Expr, V_m: Expr, Y: Expr, P_bar: Expr, dH: Expr, T_m: Expr) -> Expr:
    """The metered gas at standard conditions."""
    return K_1 * V_m * Y * absolute_pressure(P_bar, dH) / T_m


@equation(M5.section("12.3"), "V_leak", "ft³", {"theta": "θ"})
def leaked_volume(L: Expr, L_a: Expr, theta: Expr) -> Expr:
    """What a leak L above the allowed rate takes off the volume metered in its period."""
    return greater(L - L_a, 0) * theta


@equation(M5.eq("5-2"), "V_w(std)", "scf")
def water_vapour_volume(K_2: Expr, V_lc: Expr) -> Expr:
    """V_lc is the water collected, in g."""
    return K_2 * V_lc


@equation(M5.eq("5-3"), "B_ws")
def moisture_fraction(V_w_std: Expr, V_m_std: Expr) -> Expr:
    return V_w_std / (V_m_std + V_w_std)


@equation(M5.eq("5-4 and 5-5"), "W_a", "mg", {"V_a": "V_ab"})
def solvent_blank(m_a: Expr, V_a: Expr, V_aw: Expr) -> Expr:
    """The residue that the solvent itself brought into a wash of V_aw. A blank that lost weight brought none."""
    return greater(m_a, 0) * V_aw / V_a


@equation(M5.section("12.8"), "m_n", "mg")
def particulate_catch(m_f: Expr, m_r: Expr, W_a: Expr) -> Expr:
    """The gains of the filter and the rinse, less the acetone blank."""
    return m_f + m_r - W_a


@equation(M5.eq("5-6"), "c_s", "mg/dscm")
def particulate_concentration(m_n: Expr, V_m_std: Expr) -> Expr:
    """V_m(std) is in dscm."""
    return m_n / V_m_std


@equation(M5.eq("5-8"), "I", "%", {"theta": "θ"})
def isokinetic_rate(
    K_5: Expr, T_s: Expr, V_m_std: Expr, P_s: Expr, v_s: Expr, A_n: Expr, theta: Expr, B_ws: Expr
) -> Expr:
    """The gas's speed in the nozzle, in percent of that in the stack."""
    return K_5 * T_s * V_m_std / (P_s * v_s * A_n * theta * (1 - B_ws))


@equation(M5.section("16.3"), "Y_qa", "", {"theta": "θ", "dH_at": "ΔH@", "dH": "ΔH_avg", "root_dH": "(√ΔH)_avg"})
def check_value(
    theta: Expr, V_m: Expr, K_qa: Expr, T_m: Expr, dH_at: Expr, P_bar: Expr, dH: Expr, M_d: Expr, root_dH: Expr
) -> Expr:
    """The meter's factor as its own orifice gives it, from one field run."""
    air = quantity(29, "lb/lb-mol")
    return theta / V_m * sqrt(K_qa * T_m * air / (dH_at * absolute_pressure(P_bar, dH) * M_d)) * root_dH
