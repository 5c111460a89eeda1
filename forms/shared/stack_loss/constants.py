"""The fuel's analysis, and the heats of the flue gases."""

from dataclasses import dataclass

from core.declare import Choice, Constant, Expr, Field, FixedRows, Formula, Input, Table, cases
from forms.shared.stack_loss import equations
from forms.shared.stack_loss.equations import CLAUSE


@dataclass(frozen=True)
class FuelAnalysis:
    """Dry mass percentages, and the higher heating value in kJ/kg."""

    carbon: float
    hydrogen: float
    oxygen: float
    hhv: float


OAK_HYDRONIC = FuelAnalysis(50.0, 6.6, 43.2, 19_990)
_WOODS = {"fir": FuelAnalysis(48.73, 6.87, 43.9, 19_810), "oak": FuelAnalysis(50, 6.6, 42.9, 19_887)}
_PROPERTIES = {
    "carbon": ("C", "Carbon in the fuel", "%"),
    "hydrogen": ("H", "Hydrogen in the fuel", "%"),
    "oxygen": ("O", "Oxygen in the fuel", "%"),
    "hhv": ("HHV_SLM", "Higher heating value for the stack loss", "kJ/kg"),
}
_USUAL = {"carbon": (40, 60), "hydrogen": (4, 9), "oxygen": (30, 50), "hhv": (15_000, 25_000)}
# A and B of the mean molar heat capacity A·T + B, in J/(mol·K).
_HEAT_CAPACITIES = {
    "CO2": (0.029, 29.54),
    "O2": (0.009, 26.782),
    "CO": (0.0056, 27.162),
    "N2": (0.0062, 26.626),
    "CH4": (0.056, 18.471),
    "H2O": (0.0057, 32.859),
}


class FuelProperties(Table):
    carbon: Field
    hydrogen: Field
    oxygen: Field
    hhv: Field

    def __init__(self, fuel: FuelAnalysis | None, cite: str) -> None:
        super().__init__("slm_fuel", "Dry fuel")
        if fuel:
            for name, (symbol, label, unit) in _PROPERTIES.items():
                self.add(name, Constant(symbol, label, unit, getattr(fuel, name), cite=cite))
        else:
            woods = {"fir": "Douglas fir", "oak": "Oak", "own": "Its own analysis"}
            self.wood = Choice("Fuel for the stack loss", woods, default="fir", option=True, cite=cite)
            for name, (symbol, label, unit) in _PROPERTIES.items():
                own = Input(
                    "", f"{label}, as analysed", unit, above=0, at_most=100 if unit == "%" else None,
                    plausible=_USUAL[name],
                    applies=self.wood.is_("own"),
                )  # fmt: skip
                self.add(f"own_{name}", own)
                values = {key: getattr(wood, name) for key, wood in _WOODS.items()} | {"own": own}
                self.add(name, Formula(symbol, label, unit, cases(self.wood, values), cite=cite, unconfirmed=True))
        lhv = equations.lower_heating_value(self.hhv, self.hydrogen)
        self.lhv = Formula.of(
            "Lower heating value for the stack loss", lhv, symbol="LHV_SLM", decimals=0, unconfirmed=True
        )
        self.a = Formula.of("Carbon atoms", equations.carbon_atoms(self.carbon), working=True)
        self.b = Formula.of("Hydrogen atoms", equations.hydrogen_atoms(self.hydrogen), working=True)
        self.c = Formula.of("Oxygen atoms", equations.oxygen_atoms(self.oxygen), working=True)
        # The whole balance follows from U, so its mark reaches the CO as well as the efficiencies.
        ultimate = equations.ultimate_co2(self.a, self.b, self.c)
        self.ultimate = Formula.of("CO2 with no excess air", ultimate, unconfirmed=True, working=True)


class _Heats(Table):
    def __init__(self) -> None:
        super().__init__("slm_heats", "Heats of combustion and evaporation")
        self.co = Constant("h_CO", "Heat of burning CO", "J/mol", 282_993, cite=CLAUSE, unconfirmed=True)
        self.methane = Constant("h_CH4", "Heat of burning CH4", "J/mol", 890_156, cite=CLAUSE, unconfirmed=True)
        self.water = Constant("h_H2O", "Heat of evaporating water", "J/mol", 43_969, cite=CLAUSE, unconfirmed=True)


class Gases(Table):
    def __init__(self) -> None:
        super().__init__("slm_gases", "Heat capacity, A × T + B", FixedRows("Gas", list(_HEAT_CAPACITIES)))
        slopes, bases = ({gas: pair[n] for gas, pair in _HEAT_CAPACITIES.items()} for n in (0, 1))
        self.slope = Constant("A_cp", "Slope of the heat capacity", "J/(mol·K²)", slopes, cite=CLAUSE, unconfirmed=True)
        self.base = Constant("B_cp", "Base of the heat capacity", "J/(mol·K)", bases, cite=CLAUSE, unconfirmed=True)
        self.heats = _Heats()
        # Under names of their own they keep the formula of a log's every row short.
        self.named = Table("slm_capacities", "The same constants, by name")
        self._of_gas = {
            gas: [
                self.named.add(
                    f"{letter}_{gas}".lower(),
                    Formula(
                        f"{letter}_{gas}", f"{letter} of {gas}", column.unit, column.row(gas), cite=CLAUSE, working=True
                    ),
                )
                for letter, column in (("A", self.slope), ("B", self.base))
            ]
            for gas in _HEAT_CAPACITIES
        }

    def capacity(self, gas: str, kelvin: Field) -> Expr:
        slope, base = self._of_gas[gas]
        return equations.molar_heat_capacity(slope, kelvin, base)
