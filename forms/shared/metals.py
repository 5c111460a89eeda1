"""The metals of Method 29, and its detection limit equation."""

from core.declare import Expr, Operand, Source, Term

M29 = Source("Method 29")

# In the order of §1.1.
METAL_NAMES = {
    "Sb": "Antimony", "As": "Arsenic", "Ba": "Barium", "Be": "Beryllium", "Cd": "Cadmium", "Cr": "Chromium",
    "Co": "Cobalt", "Cu": "Copper", "Pb": "Lead", "Mn": "Manganese", "Hg": "Mercury", "Ni": "Nickel",
    "P": "Phosphorus", "Se": "Selenium", "Ag": "Silver", "Tl": "Thallium", "Zn": "Zinc",
}  # fmt: skip


def in_stack_detection_limit(analytical_limit: Operand, liquid_volume: Term, gas_volume: Term) -> Expr:
    """Eq. 29-1, in µg/m³ from µg/ml, ml and dscm."""
    return analytical_limit * liquid_volume / gas_volume
