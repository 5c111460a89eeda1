"""Dry flue gas from a carbon balance, as Methods 28A and 5H both work it out."""

from core.declare import Choice, Expr, Formula, Operand, Source, cases
from forms.shared.method28.fuel import Heater

M28A = Source("Method 28A")


class TypedHeater(Heater):
    """A heater whose type enters the carbon balance, and so is a choice instead of free text."""

    def __init__(self) -> None:
        super().__init__()
        self.fields.remove(self.kind)
        self.type = Choice(
            "Type", {"non-catalytic": "Non-catalytic", "catalytic": "Catalytic", "pellet": "Pellet-fired"}
        )
        self.hydrocarbons = Formula(
            "Y_HC",
            "Assumed mole fraction of hydrocarbons, as CH4",
            "",
            cases(self.type, {"non-catalytic": 0.0132, "catalytic": 0.0088, "pellet": 0.0080}),
            decimals=4,
            cite=M28A.section("12.1"),
        )


def dry_gas_moles(co2_percent: Operand, co_percent: Operand, hydrocarbons: Operand) -> Expr:
    """Eq. 28A-5: g-mol of dry exhaust gas for each kg of dry wood."""
    return 42.5 / (co2_percent / 100 + co_percent / 100 + hydrocarbons)
