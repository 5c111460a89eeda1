"""Dry flue gas from a carbon balance, as Methods 28A and 5H both work it out."""

from core.declare import PERCENT, Expr, Formula, Source, cases, equation, quantity
from forms.shared.method28.heater import Heater

M28A = Source("Method 28A")


class TypedHeater(Heater):
    """A heater whose type enters the carbon balance, and so is required."""

    def __init__(self) -> None:
        super().__init__(typed=True)
        self.hydrocarbons = Formula(
            "Y_HC",
            "Assumed mole fraction of hydrocarbons, as CH4",
            "",
            cases(self.type, {"non-catalytic": 0.0132, "catalytic": 0.0088, "pellet": 0.0080}),
            decimals=4,
            cite=M28A.section("12.1"),
        )


@equation(M28A.eq("28A-5"), "N_T", "g-mol/kg", {"CO2": "%CO_2", "CO": "%CO"})
def dry_gas_moles(CO2: Expr, CO: Expr, Y_HC: Expr) -> Expr:
    """Dry exhaust gas for each kg of dry wood."""
    return quantity(42.5, "g-mol/kg") / (CO2 / PERCENT + CO / PERCENT + Y_HC)
