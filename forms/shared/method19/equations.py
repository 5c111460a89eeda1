"""The equations of Method 19, in its order, and the corrections to a reference O₂ or CO₂ that rules add to them."""

from core.declare import PERCENT, Expr, Source, empirical, equation, quantity

M19 = Source("Method 19")

AMBIENT_O2 = 20.9  # % by volume
_AIR = quantity(AMBIENT_O2, "% vol")
_GASES = {"O2": "%O_2", "CO2": "%CO_2", "O2_ref": "%O_2,ref", "CO2_ref": "%CO_2,ref"}
# Method 29 has an F_d of its own, the dilution factor.
_FACTORS = {**_GASES, "F_d": "F_dry", "F_c": "F_carbon"}
_ELEMENTS = {"H": "%H", "C": "%C", "S": "%S", "N": "%N", "oxygen": "%O"}


@equation(M19.eq("19-1"), "E", "lb/MMBtu", _FACTORS)
def rate_by_oxygen(C_d: Expr, F_d: Expr, O2: Expr) -> Expr:
    """C_d is in lb/dscf, and F_dry is the method's F_d."""
    return C_d * F_d * _AIR / (_AIR - O2)


@equation(M19.eq("19-6"), "E", "lb/MMBtu", _FACTORS)
def rate_by_carbon_dioxide(C_d: Expr, F_c: Expr, CO2: Expr) -> Expr:
    """C_d is in lb/dscf, and F_carbon is the method's F_c."""
    return C_d * F_c * PERCENT / CO2


@equation(M19.eq("19-13"), "F_dry", "dscf/MMBtu", _ELEMENTS)
def dry_f_factor(H: Expr, C: Expr, S: Expr, N: Expr, oxygen: Expr, GCV: Expr) -> Expr:
    """The elements are in percent by mass, and the gross calorific value in Btu/lb."""
    return empirical(10**6 * (3.64 * H + 1.53 * C + 0.57 * S + 0.14 * N - 0.46 * oxygen) / GCV, "dscf/MMBtu")


@equation(M19.eq("19-15"), "F_carbon", "scf/MMBtu", _ELEMENTS)
def carbon_f_factor(C: Expr, GCV: Expr) -> Expr:
    return empirical(10**6 * 0.321 * C / GCV, "scf/MMBtu")


@equation(M19.name, "k_O2", "", _GASES)
def oxygen_factor(O2: Expr, O2_ref: Expr) -> Expr:
    """What a concentration is multiplied by, to be as it would be at the reference oxygen."""
    return (_AIR - O2_ref) / (_AIR - O2)


@equation(M19.name, "k_CO2", "", _GASES)
def carbon_dioxide_factor(CO2: Expr, CO2_ref: Expr) -> Expr:
    """The same for a reference carbon dioxide."""
    return CO2_ref / CO2
