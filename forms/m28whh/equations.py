"""Method 28WHH §13, in the method's order and with its symbols."""

from core.declare import PERCENT, Expr, Source, empirical, equation, quantity, total

WHH = Source("Method 28WHH")
EIGHT_HOURS = quantity(8, "hr")


def dry(W_fuel: Expr, MC: Expr) -> Expr:
    """The dry fuel, as it stands in Eq. 4, 5 and 15."""
    return W_fuel / (1 + MC / PERCENT)


# §13.1 Nomenclature


@equation(WHH.eq(1), "TI_avg", "°F")
def initial_temperature(T1: Expr, T2: Expr) -> Expr:
    """T1 and T2 are the supply side of the heat exchanger at the start of the test."""
    return (T1 + T2) / 2


@equation(WHH.eq(2), "TF_avg", "°F")
def final_temperature(T1: Expr, T2: Expr) -> Expr:
    """T1 and T2 are the supply side of the heat exchanger at the end of the test."""
    return (T1 + T2) / 2


# §13.3 Average fuel load moisture content


@equation(WHH.eq(3), "MC_ave", "%", {"WMC_i": "(W·MC)_i"})
def average_moisture(WMC_i: Expr, W_sp: Expr, MC_sp: Expr, W_fuel: Expr) -> Expr:
    """Each piece's weight times its moisture, then the spacers'. Weights are in lb, moisture in % dry basis."""
    return (total(WMC_i) + W_sp * MC_sp) / W_fuel


# §13.4 Heat input


@equation(WHH.eq(4), "Q_in", "Btu")
def heat_input(W_fuel: Expr, MC: Expr, HHV: Expr) -> Expr:
    """W_fuel is the charge in lb, MC its moisture in % dry basis, and HHV is in Btu/lb."""
    return dry(W_fuel, MC) * HHV


@equation(WHH.eq(5), "Q_in,LHV", "Btu")
def heat_input_lhv(W_fuel: Expr, MC: Expr, LHV: Expr) -> Expr:
    """The same, on the lower heating value."""
    return dry(W_fuel, MC) * LHV


# §13.5.1 Heat output


@equation(WHH.eq(6), "Q_i", "Btu")
def interval_heat(C_pi: Expr, ΔT_i: Expr, M_i: Expr, t_i: Expr) -> Expr:
    """The term of the sum: the heat that the load draws in an interval of t_i minutes."""
    return C_pi * ΔT_i * M_i * t_i


@equation(WHH.eq(6), "Q_app", "Btu")
def appliance_heat(W_app: Expr, C_steel: Expr, C_pa: Expr, W_water: Expr, TF_avg: Expr, TI_avg: Expr) -> Expr:
    """The last term: the change in the heat that the appliance and its water hold."""
    return (W_app * C_steel + C_pa * W_water) * (TF_avg - TI_avg)


@equation(WHH.eq(6), "Q_out", "Btu")
def heat_output(Q_load: Expr, Q_app: Expr) -> Expr:
    """Q_load is the sum of Q_i over the run."""
    return Q_load + Q_app


@equation(WHH.eq(7), "M_i", "lb/min")
def mass_flow(V_fi: Expr, σ_i: Expr) -> Expr:
    """V_fi is in gal/min, and σ_i in lb/gal."""
    return V_fi * σ_i


@equation(WHH.eq(8), "σ_i", "lb/gal")
def water_density(T3: Expr) -> Expr:
    """T3 is in °F. The method prints “Σ_i” for σ_i."""
    return empirical(62.56 - 0.0003413 * T3 - 0.00006225 * T3**2, "lb/ft³") * quantity(0.1337, "ft³/gal")


@equation(WHH.eq(9), "C_pi", "Btu/lb·°F")
def specific_heat(T3: Expr) -> Expr:
    """Of water at T3 °F."""
    return empirical(1.0014 - 0.000003485 * T3, "Btu/lb·°F")


@equation(WHH.eq(10), "C_pa", "Btu/lb·°F")
def mean_specific_heat(TI_avg: Expr, TF_avg: Expr) -> Expr:
    """Of the appliance's water, midway between its temperatures at the start and at the end."""
    return empirical(1.0014 - 0.000003485 * (TI_avg + TF_avg) / 2, "Btu/lb·°F")


@equation(WHH.eq(11), "V_fi", "gal/min", {"V_before": "V_i−1"})
def totalized_flow(V_i: Expr, V_before: Expr, Δt: Expr) -> Expr:
    """From a totalizing meter's readings in gal, Δt minutes apart."""
    return (V_i - V_before) / Δt


# §13.5.2 Heat output rate


@equation(WHH.eq(12), "Q_rate", "Btu/hr")
def output_rate(Q_out: Expr, Θ: Expr) -> Expr:
    """Θ is the length of the run in hours."""
    return Q_out / Θ


# §13.5.3 Emission rates and emission factors


@equation(WHH.eq(13), "E_g/MJ", "g/MJ")
def per_megajoule(E_T: Expr, Q_out: Expr) -> Expr:
    """E_T is the run's particulate in g, and Q_out is in Btu."""
    return E_T / (Q_out * quantity(0.001055, "MJ/Btu"))


@equation(WHH.eq(14), "E_lb/MMBtu", "lb/MMBtu")
def per_million_btu(E_T: Expr, Q_out: Expr) -> Expr:
    """E_T is in g, and Q_out in Btu."""
    return E_T / quantity(453.59, "g/lb") / (Q_out * quantity(1e-6, "MMBtu/Btu"))


@equation(WHH.eq(15), "E_g/kg", "g/kg")
def per_kilogram(E_T: Expr, W_fuel: Expr, MC: Expr) -> Expr:
    """W_fuel is in kg here."""
    return E_T / dry(W_fuel, MC)


@equation(WHH.eq(16), "E_g/hr", "g/hr")
def per_hour(E_T: Expr, Θ: Expr) -> Expr:
    """E_T is in g, and Θ in hours."""
    return E_T / Θ


# §13.5.4 Delivered efficiency


@equation(WHH.eq(17), "η_del", "%")
def delivered_efficiency(Q_out: Expr, Q_in: Expr) -> Expr:
    """On the higher heating value."""
    return Q_out / Q_in * PERCENT


@equation(WHH.eq(18), "η_del,LHV", "%")
def delivered_efficiency_lhv(Q_out: Expr, Q_in_LHV: Expr) -> Expr:
    """On the lower heating value."""
    return Q_out / Q_in_LHV * PERCENT


# §13.6 Weighted average emissions and efficiency


@equation(WHH.eq(19), "η_avg", "%")
def weighted_efficiency(
    η_I: Expr, F_I: Expr, η_II: Expr, F_II: Expr, η_III: Expr, F_III: Expr, η_IV: Expr, F_IV: Expr
) -> Expr:
    """Σ η_i × F_i over the four categories, with the factors of Table 2."""
    return η_I * F_I + η_II * F_II + η_III * F_III + η_IV * F_IV


@equation(WHH.eq(20), "E_avg", "lb/MMBtu")
def weighted_emissions(
    E_I: Expr, F_I: Expr, E_II: Expr, F_II: Expr, E_III: Expr, F_III: Expr, E_IV: Expr, F_IV: Expr
) -> Expr:
    """Σ E_i × F_i, in whichever unit the emissions have."""
    return E_I * F_I + E_II * F_II + E_III * F_III + E_IV * F_IV


# §13.7 Average heat output and efficiency for an 8-hour burn


@equation(WHH.eq(21), "Q_out-8hr", "Btu/hr")
def eight_hour_output(X1: Expr, X2: Expr, Y1: Expr, Y2: Expr) -> Expr:
    """X1 and X2 are the actual loads of the durations Y1, just above 8 hours, and Y2, just below."""
    return X1 + (EIGHT_HOURS - Y1) * ((X2 - X1) / (Y2 - Y1))


@equation(WHH.eq(22), "η_avg-8hr", "%")
def eight_hour_efficiency(η_del1: Expr, η_del2: Expr, Y1: Expr, Y2: Expr) -> Expr:
    """η_del1 and η_del2 are the delivered efficiencies of those durations."""
    return η_del1 + (EIGHT_HOURS - Y1) * ((η_del2 - η_del1) / (Y2 - Y1))


# §13.8 Carbon monoxide emissions


@equation(WHH.eq(23), "CO_g/min", "g/min")
def co_rate(Q_std: Expr, CO_s: Expr) -> Expr:
    """Q_std is the tunnel's flow in dscfm, and CO_s its CO in ppm, dry."""
    return Q_std * CO_s * quantity(3.30e-5, "g/dscf·ppm")
