"""Method 28A §12, in the method's order and with its symbols. §12.8, the burn rate, is Method 28's."""

from core.declare import Expr, equation, quantity
from forms.shared import flue_gas
from forms.shared.flue_gas import M28A
from forms.shared.method5 import equations as method_3

AMBIENT_O2 = quantity(20.9, "% vol")
_GASES = {"CO2": "%CO_2", "O2": "%O_2", "CO": "%CO"}


@equation(M28A.eq("28A-1"), "F_o", "", _GASES)
def fuel_factor(O2: Expr, CO2: Expr) -> Expr:
    """Both are adjusted for CO."""
    return (AMBIENT_O2 - O2) / CO2


@equation(M28A.eq("28A-2"), "%CO_2(adj)", "% vol", _GASES)
def adjusted_co2(CO2: Expr, CO: Expr) -> Expr:
    return CO2 + CO


@equation(M28A.eq("28A-3"), "%O_2(adj)", "% vol", _GASES)
def adjusted_o2(O2: Expr, CO: Expr) -> Expr:
    return O2 - 0.5 * CO


dry_molecular_weight = method_3.dry_molecular_weight.cited(M28A.eq("28A-4"))

# Eq. 28A-5, which Method 5H prints too.
dry_gas_moles = flue_gas.dry_gas_moles


@equation(M28A.eq("28A-6"), "A/F")
def air_to_fuel(N_T: Expr, M_d: Expr) -> Expr:
    """N_T is in g-mol/kg and M_d in g/g-mol. Each kg of wood puts 510 g of carbon into the gas."""
    return (N_T * M_d - quantity(510, "g/kg")) / quantity(1000, "g/kg")
