"""Dry flue gas from a carbon balance, as Methods 28A and 5H both work it out."""

from core.declare import Choice, Expr, Formula, Input, Operand, Source, Table, Term, Text, cases

M28A = Source("Method 28A")


class WoodAppliance(Table):
    def __init__(self) -> None:
        super().__init__("appliance", "Appliance")
        self.manufacturer = Text("Manufacturer", optional=True)
        self.model = Text("Model")
        self.serial = Text("Serial number", optional=True)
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


def gas_reading(gas: str, applies: Term = True) -> Input:
    return Input(
        f"%{gas}",
        f"{gas}, dry",
        "% vol",
        at_least=0,
        at_most=25,
        applies=applies,
        aliases=[gas, f"{gas}_pct", f"flue {gas}"],
    )


def dry_gas_moles(co2_percent: Operand, co_percent: Operand, hydrocarbons: Operand) -> Expr:
    """Eq. 28A-5: g-mol of dry exhaust gas for each kg of dry wood."""
    return 42.5 / (co2_percent / 100 + co_percent / 100 + hydrocarbons)
