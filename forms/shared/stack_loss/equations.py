"""The stack-loss method, in the order of its steps. It has not been compared with the printed standard."""

from core.declare import PERCENT, Expr, equation, lesser, quantity

CLAUSE = "CSA B415.1-10 clause 13.7"
N2_PER_O2 = 3.77
J_PER_KJ = quantity(1000, "J/kJ")


def _molar(grams: float) -> Expr:
    return quantity(grams, "g/mol")


# The fuel, from its dry mass percentages C, H and O


@equation(CLAUSE, "LHV", "kJ/kg")
def lower_heating_value(HHV: Expr, H: Expr) -> Expr:
    """Less the heat of evaporating the 9 lb of water that each lb of hydrogen forms."""
    return HHV - quantity(2.326, "kJ·lb/kg·Btu") * quantity(10.3, "Btu/lb·%") * 9 * H


@equation(CLAUSE, "a", "mol/100 g")
def carbon_atoms(C: Expr) -> Expr:
    """In 100 g of dry fuel."""
    return C / _molar(12)


@equation(CLAUSE, "b", "mol/100 g")
def hydrogen_atoms(H: Expr) -> Expr:
    """In 100 g of dry fuel."""
    return H / _molar(1)


@equation(CLAUSE, "c", "mol/100 g")
def oxygen_atoms(O_: Expr) -> Expr:
    """In 100 g of dry fuel."""
    return O_ / _molar(16)


@equation(CLAUSE, "U", "% vol")
def ultimate_co2(a: Expr, b: Expr, c: Expr) -> Expr:
    """The CO2 of the dry flue gas with no excess air."""
    return PERCENT * a / (a + N2_PER_O2 * (2 * a + b / 2 - c) / 2)


# Each reading, from the dry flue gas's CO2, d, and CO, e, in %


@equation(CLAUSE, "EA")
def excess_air(U: Expr, d: Expr, e: Expr) -> Expr:
    """As a fraction of the air that the fuel needs."""
    return U / (d + e) - 1


@equation(CLAUSE, "g", "% vol")
def oxygen(U: Expr, EA: Expr, d: Expr, e: Expr) -> Expr:
    """O2 in the dry flue gas."""
    return (U + quantity(20.94, "% vol") * EA) / (1 + EA) - d - e / 2


@equation(CLAUSE, "h", "% vol")
def nitrogen(d: Expr, e: Expr, g: Expr) -> Expr:
    """N2 in the dry flue gas."""
    return PERCENT - d - e - g


@equation(CLAUSE, "x", "100 g/100 mol")
def fuel(d: Expr, e: Expr, g: Expr, h: Expr, a: Expr, b: Expr, c: Expr) -> Expr:
    """The dry fuel that gives 100 mol of dry gas."""
    return (8 * d + 4 * g + 6 * e - 4 * h / N2_PER_O2) / (4 * a - b + 2 * c)


@equation(CLAUSE, "k", "mol/100 mol")
def methane(a: Expr, x: Expr, d: Expr, e: Expr) -> Expr:
    """The carbon that is neither CO2 nor CO. It may come out slightly negative."""
    return a * x - d - e


@equation(CLAUSE, "j", "mol/100 mol")
def water_formed(b: Expr, x: Expr, k: Expr) -> Expr:
    """From the hydrogen that is not in CH4."""
    return (b * x - 4 * k) / 2


@equation(CLAUSE, "n", "100 mol/kg")
def dry_gas(x: Expr, a: Expr, b: Expr, c: Expr) -> Expr:
    """For each kg of dry fuel."""
    return 1 / (quantity(0.001, "kg/g") * x * (_molar(12) * a + _molar(1) * b + _molar(16) * c))


@equation(CLAUSE, "n_H2O", "mol/kg")
def water_vapour(n: Expr, j: Expr, MC: Expr) -> Expr:
    """With the fuel's moisture MC, in % dry basis."""
    return n * j + MC * quantity(10, "g/kg·%") / _molar(18)


@equation(CLAUSE, "c_p", "J/(mol·K)")
def molar_heat_capacity(A: Expr, T: Expr, B: Expr) -> Expr:
    """Of one gas. T is the mean of the flue and room temperatures, in K."""
    return A * T + B


@equation(CLAUSE, "L_c", "kJ/kg")
def chemical_loss(n: Expr, h_CO: Expr, e: Expr, h_CH4: Expr, k: Expr) -> Expr:
    """h_CO and h_CH4 are the heats of combustion, in J/mol."""
    return n * (h_CO * e + h_CH4 * k) / J_PER_KJ


@equation(CLAUSE, "L_s", "kJ/kg")
def sensible_loss(C_f: Expr, ΔT_f: Expr, h_H2O: Expr, n_H2O: Expr) -> Expr:
    """C_f is the sum of each gas's moles × c_p, and ΔT_f the flue less the room, in K. It includes the latent loss."""
    return (C_f * ΔT_f + h_H2O * n_H2O) / J_PER_KJ


@equation(CLAUSE, "m_CO", "g")
def carbon_monoxide(w: Expr, n: Expr, e: Expr) -> Expr:
    """From the w kg of dry fuel that burned around a reading."""
    return _molar(28) * w * n * e


# The run, with each reading's losses weighted by w


@equation(CLAUSE, "I", "kJ")
def heat_input(Δm: Expr, HHV: Expr) -> Expr:
    """Δm is the dry fuel burned, in kg."""
    return Δm * HHV


@equation(CLAUSE, "CE", "%")
def combustion_efficiency(ΣwL_c: Expr, I_: Expr) -> Expr:
    """It is held to 99.5 %."""
    return lesser(99.5, PERCENT * (1 - ΣwL_c / I_))


@equation(CLAUSE, "η_SLM", "%")
def overall_efficiency(CE: Expr, ΣwL_s: Expr, I_: Expr) -> Expr:
    """On the higher heating value."""
    return CE - PERCENT * ΣwL_s / I_


@equation(CLAUSE, "HTE", "%")
def heat_transfer_efficiency(η_SLM: Expr, CE: Expr) -> Expr:
    """The share of the released heat that is not lost up the flue."""
    return PERCENT * η_SLM / CE
