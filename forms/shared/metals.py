"""The metals of Method 29, and their analytical detection limits."""

from core.declare import Source

M29 = Source("Method 29")

# In the order of §1.1.
METAL_NAMES = {
    "Sb": "Antimony", "As": "Arsenic", "Ba": "Barium", "Be": "Beryllium", "Cd": "Cadmium", "Cr": "Chromium",
    "Co": "Cobalt", "Cu": "Copper", "Pb": "Lead", "Mn": "Manganese", "Hg": "Mercury", "Ni": "Nickel",
    "P": "Phosphorus", "Se": "Selenium", "Ag": "Silver", "Tl": "Thallium", "Zn": "Zinc",
}  # fmt: skip

# §13.2, in ng/ml. A technique lists only the metals for which the method gives a limit.
_ICAP = {
    "Sb": 32, "As": 53, "Ba": 2, "Be": 0.3, "Cd": 4, "Cr": 7, "Co": 7, "Cu": 6, "Pb": 42, "Mn": 2, "Ni": 15,
    "P": 75, "Se": 75, "Ag": 7, "Tl": 40, "Zn": 2,
}  # fmt: skip
ANALYTICAL_LIMITS: dict[str, dict[str, float]] = {
    "icap": _ICAP,
    "icp_ms": {metal: round(limit / (3 if metal == "Be" else 10), 2) for metal, limit in _ICAP.items()},
    "aas": {
        "Sb": 200, "As": 2, "Ba": 100, "Be": 5, "Cd": 5, "Cr": 50, "Co": 50, "Cu": 20, "Pb": 100, "Mn": 10,
        "Ni": 40, "Se": 2, "Ag": 10, "Tl": 100, "Zn": 5,
    },
    "gfaas": {"Sb": 3, "As": 1, "Be": 0.2, "Cd": 0.1, "Cr": 1, "Co": 1, "Pb": 1, "Se": 2, "Tl": 1},
}  # fmt: skip
TECHNIQUES = {"icap": "ICAP", "icp_ms": "ICP-MS", "aas": "Direct AAS", "gfaas": "GFAAS"}
