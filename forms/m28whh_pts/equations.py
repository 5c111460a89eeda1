"""Method 28WHH-PTS §12.2.1 and §13, in the method's order. What it reprints from Method 28WHH is declared there."""

from core.declare import PERCENT, Expr, Source, equation, total
from forms.m28whh import equations as whh

PTS = Source("Method 28WHH-PTS")


@equation(PTS.section("12.2.1"), "MC_slice", "%")
def slice_moisture(W_SliceWet: Expr, W_SliceDry: Expr) -> Expr:
    """On a dry basis, from a slice's weights before and after drying."""
    return PERCENT * (W_SliceWet - W_SliceDry) / W_SliceDry


# §13.1 Nomenclature


@equation(PTS.eq(1), "TI_avg", "°F")
def initial_temperature(T5: Expr, T6: Expr) -> Expr:
    """T5 and T6 are the water that leaves and enters the boiler at the start of the test."""
    return (T5 + T6) / 2


@equation(PTS.eq(2), "TF_avg", "°F")
def final_temperature(T5: Expr, T6: Expr) -> Expr:
    """T5 and T6 are the water that leaves and enters the boiler at the end of the test."""
    return (T5 + T6) / 2


@equation(PTS.eq(3), "TIS_avg", "°F")
def initial_storage_temperature(TIS_1: Expr, TIS_2: Expr) -> Expr:
    """At the start of the test, though the method prints “end”."""
    return (TIS_1 + TIS_2) / 2


@equation(PTS.eq(4), "TFS_avg", "°F")
def final_storage_temperature(TFS_1: Expr, TFS_2: Expr) -> Expr:
    """At the end of the test."""
    return (TFS_1 + TFS_2) / 2


# §13.3 Weight of fuel that has been burned


@equation(PTS.eq(5), "W_FuelBurned", "lb")
def fuel_burned_as_printed(
    W_ScaleInitial: Expr, W_Scale: Expr, V_boiler: Expr, σ_initial: Expr, σ_boiler: Expr
) -> Expr:
    """V_boiler is the water on the scale in gal, and σ its density in lb/gal."""
    return (W_ScaleInitial - W_Scale) + V_boiler * (σ_initial - σ_boiler)


@equation(PTS.eq(5), "W_FuelBurned", "lb")
def fuel_burned(W_ScaleInitial: Expr, W_Scale: Expr, V_boiler: Expr, σ_initial: Expr, σ_boiler: Expr) -> Expr:
    """With the sign mended: water that warms leaves the scale, as burned fuel does."""
    return (W_ScaleInitial - W_Scale) - V_boiler * (σ_initial - σ_boiler)


# §13.4 Average fuel load moisture content


@equation(PTS.eq(6), "MC", "%", {"WMC": "(W·MC)_slice"})
def average_moisture(WMC: Expr, W_SliceWet: Expr) -> Expr:
    """The method prints “−” for the “×” between each slice's wet weight and its moisture."""
    return total(WMC) / total(W_SliceWet)


# §13.5 Heat input

heat_input = whh.heat_input.cited(PTS.eq(7))
heat_input_lhv = whh.heat_input_lhv.cited(PTS.eq(8))


@equation(PTS.eq(9), "Q_InCorrected", "Btu")
def corrected_heat_input(Q_in: Expr, W_Remaining: Expr, HHV_char: Expr) -> Expr:
    """W_Remaining is the char in lb, and HHV_char is 12,500 Btu/lb."""
    return Q_in - W_Remaining * HHV_char


# §13.6.1 Heat output

interval_heat = whh.interval_heat.cited(PTS.eq(10))
appliance_heat = whh.appliance_heat.cited(PTS.eq(10))


@equation(PTS.eq(10), "Q_tank", "Btu")
def storage_heat(
    W_StorageTank: Expr, C_steel: Expr, W_WaterStorage: Expr, C_pa: Expr, TFS_avg: Expr, TIS_avg: Expr
) -> Expr:
    """The last term: the change in the heat that the tank and its water hold."""
    return (W_StorageTank * C_steel + W_WaterStorage * C_pa) * (TFS_avg - TIS_avg)


@equation(PTS.eq(10), "Q_out", "Btu")
def heat_output(Q_load: Expr, Q_app: Expr, Q_tank: Expr) -> Expr:
    """Q_load is the sum of Q_i over the run."""
    return Q_load + Q_app + Q_tank


mass_flow = whh.mass_flow.cited(PTS.eq(11))
water_density = whh.water_density.cited(PTS.eq(12))
specific_heat = whh.specific_heat.cited(PTS.eq(13))
mean_specific_heat = whh.mean_specific_heat.cited(PTS.eq(14))
totalized_flow = whh.totalized_flow.cited(PTS.eq(15))

# §13.6.2 Heat output rate

output_rate = whh.output_rate.cited(PTS.eq(16))

# §13.6.3 Emission rates and emission factors

per_megajoule = whh.per_megajoule.cited(PTS.eq(17))
per_million_btu = whh.per_million_btu.cited(PTS.eq(18))
per_kilogram = whh.per_kilogram.cited(PTS.eq(19))


@equation(PTS.eq(20), "E_g/hr", "g/hr")
def per_hour(E_T: Expr, Θ: Expr, Θ_4: Expr) -> Expr:
    """Θ is Θ_1 + Θ_2 + Θ_3, the burn, and Θ_4 the time for the stored heat to be used, both in hours."""
    return E_T / (Θ + Θ_4)


@equation(PTS.eq(21), "Θ_4", "hr")
def draw_down_time(Q_tank: Expr, Q_out: Expr, Θ: Expr) -> Expr:
    """Q_tank is the last term of Eq. 10."""
    return Q_tank / (Q_out / Θ)


@equation(PTS.section("13.6.3"), "E_i,g/kg", "g/kg")
def phase_per_kilogram(E_i: Expr, W_fuel_i: Expr, MC: Expr) -> Expr:
    """E_i is a phase's particulate in g, and W_fuel,i the fuel burned in it, in kg."""
    return E_i / whh.dry(W_fuel_i, MC)


@equation(PTS.section("13.6.3"), "E_i,g/hr", "g/hr")
def phase_per_hour(E_i: Expr, Θ_i: Expr) -> Expr:
    """Θ_i is the phase's length in hours."""
    return E_i / Θ_i


# §13.6.4 Delivered efficiency


@equation(PTS.eq(22), "η_del", "%")
def delivered_efficiency(Q_out: Expr, Q_InCorrected: Expr) -> Expr:
    """On the higher heating value."""
    return Q_out / Q_InCorrected * PERCENT


delivered_efficiency_lhv = whh.delivered_efficiency_lhv.cited(PTS.eq(23))

# §13.6.6 Carbon monoxide emissions

co_rate = whh.co_rate.cited(PTS.eq(24))

# §13.7 Weighted average emissions and efficiency

weighted_efficiency = whh.weighted_efficiency.cited(PTS.eq(25))
weighted_emissions = whh.weighted_emissions.cited(PTS.eq(26))
