"""The stack-loss method's balance of atoms and heat at each reading, and the constants that it needs."""

from dataclasses import dataclass

from core.declare import (
    Check,
    Choice,
    Constant,
    Expr,
    Field,
    FixedRows,
    Formula,
    Input,
    Table,
    Term,
    add,
    cases,
    convert,
    empty,
    following,
    previous,
    when,
)
from core.model.expr import expr
from forms.shared.run_log import THERMOCOUPLE, RunLog

CLAUSE = "CSA B415.1-10 clause 13.7"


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
    "hhv": ("HHV", "Higher heating value", "kJ/kg"),
}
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
                    applies=self.wood.is_("own"),
                )  # fmt: skip
                self.add(f"own_{name}", own)
                values = {key: getattr(wood, name) for key, wood in _WOODS.items()} | {"own": own}
                self.add(name, Formula(symbol, label, unit, cases(self.wood, values), cite=cite, unconfirmed=True))
        lhv = self.hhv - 2.326 * 10.3 * 9 * self.hydrogen
        self.lhv = Formula("LHV", "Lower heating value", "kJ/kg", lhv, decimals=0, cite=CLAUSE, unconfirmed=True)
        self.a = a = Formula("a", "Carbon atoms", "mol/100 g", self.carbon / 12, cite=CLAUSE)
        self.b = b = Formula("b", "Hydrogen atoms", "mol/100 g", self.hydrogen, cite=CLAUSE)
        self.c = c = Formula("c", "Oxygen atoms", "mol/100 g", self.oxygen / 16, cite=CLAUSE)
        ultimate = 100 * a / (a + 3.77 * (2 * a + b / 2 - c) / 2)
        # The whole balance follows from U, so its mark reaches the CO as well as the efficiencies.
        self.ultimate = Formula("U", "CO2 with no excess air", "% vol", ultimate, cite=CLAUSE, unconfirmed=True)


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
        self.slope = Constant("A", "Slope of the heat capacity", "J/(mol·K²)", slopes, cite=CLAUSE, unconfirmed=True)
        self.base = Constant("B", "Base of the heat capacity", "J/(mol·K)", bases, cite=CLAUSE, unconfirmed=True)
        self.heats = _Heats()

    def capacity(self, gas: str, kelvin: Field) -> Expr:
        return self.slope.row(gas) * kelvin + self.base.row(gas)


class FlueLog(Table):
    def __init__(self, log: RunLog, applies: Term) -> None:
        super().__init__("flue", "Flue gas", log.rows, applies=applies)
        self.temperature = Input(
            "t_f", "Flue temperature", "°F", heading="Flue", decimals=1, applies=log.in_run, tolerance=THERMOCOUPLE,
            aliases=["flue_F", "flue", "stack", "flue gas temperature", "stack temp"],
        )  # fmt: skip
        # An analyser's zero may drift a little below nothing. The upper bound catches a column in ppm.
        self.co2 = Input(
            "d", "CO2 in the dry flue gas", "% vol", heading="CO2", at_least=-1, at_most=30, decimals=2,
            applies=log.in_run, aliases=["flue_CO2_pct", "CO2", "flue CO2"],
        )  # fmt: skip
        self.co = Input(
            "e", "CO in the dry flue gas", "% vol", heading="CO", at_least=-1, at_most=30, decimals=3,
            applies=log.in_run, aliases=["flue_CO_pct", "CO", "flue CO"],
        )  # fmt: skip


class Balance(Table):
    def __init__(
        self, log: RunLog, flue: FlueLog, fuel: FuelProperties, gases: Gases, remaining_lb: Term, moisture: Term
    ) -> None:
        super().__init__("slm_rows", "Flue gas balance", log.rows, applies=flue.applies)
        d, e, a, b, c, heats = flue.co2, flue.co, fuel.a, fuel.b, fuel.c, gases.heats

        def column(
            symbol: str, label: str, heading: str, unit: str, rule: Term, decimals: int, applies: Term
        ) -> Formula:
            return Formula(symbol, label, unit, rule, heading=heading, decimals=decimals, applies=applies, cite=CLAUSE)

        dry = convert(expr(remaining_lb), "lb", "kg") / (1 + expr(moisture) / 100)
        self.remaining = m = column("m", "Dry fuel remaining", "Fuel left", "kg", dry, 3, log.in_run)
        before = when(log.number.equals(log.start + 1), previous(m), (previous(m) + m) / 2)
        after = when(log.number.equals(log.end), m, (m + following(m)) / 2)
        burned = when(log.closes, before - after, 0)
        self.weight = w = column("w", "Dry fuel burned around the reading", "Burned", "kg", burned, 4, True)
        counts = ~w.equals(0)
        self.burning = Check(
            "The flue gas holds CO2 or CO", d + e > 0, heading="CO2 or CO", applies=counts, cite=CLAUSE,
            consequence="The stack loss cannot be calculated: correct the reading.",
        )  # fmt: skip

        def step(symbol: str, label: str, heading: str, unit: str, rule: Term, decimals: int = 3) -> Formula:
            return column(symbol, label, heading, unit, rule, decimals, log.in_run)

        excess = when(d + e > 0, fuel.ultimate / (d + e) - 1, empty("the flue gas holds neither CO2 nor CO"))
        self.excess = step("EA", "Excess air", "Excess air", "", excess)
        oxygen = (fuel.ultimate + 20.94 * self.excess) / (1 + self.excess) - d - e / 2
        self.oxygen = g = step("g", "O2 in the dry flue gas", "O2", "% vol", oxygen, 2)
        self.nitrogen = h = step("h", "N2 in the dry flue gas", "N2", "% vol", 100 - d - e - g, 2)
        atoms = (8 * d + 4 * g + 6 * e - 4 * h / 3.77) / (4 * a - b + 2 * c)
        self.fuel = x = step("x", "Fuel for 100 mol of dry gas", "Fuel", "100 g", atoms)
        self.methane = k = step("k", "CH4 for 100 mol of dry gas", "CH4", "mol", a * x - d - e)
        self.water = j = step("j", "Water formed for 100 mol of dry gas", "Water", "mol", (b * x - 4 * k) / 2)
        hundreds = 1 / (0.001 * x * (12 * a + b + 16 * c))
        self.scale = n = step("n", "Dry gas for a kg of dry fuel", "Dry gas", "100 mol/kg", hundreds)
        vapour = n * j + expr(moisture) * 10 / 18
        self.vapour = step("n_H2O", "Water vapour, with the fuel's moisture", "Vapour", "mol/kg", vapour, 2)
        middle = convert((flue.temperature + log.room) / 2, "°F", "K")
        self.middle = step("T", "Mean of the flue and room temperatures", "Mean temp.", "K", middle, 1)
        shares = {"CO2": d, "O2": g, "CO": e, "N2": h, "CH4": k}
        dry_gas = n * add(*(share * gases.capacity(gas, self.middle) for gas, share in shares.items()))
        capacity = dry_gas + self.vapour * gases.capacity("H2O", self.middle)
        self.capacity = step("C", "Heat capacity of the flue gas", "Capacity", "J/(kg·K)", capacity, 0)
        chemical = n * (heats.co * e + heats.methane * k) / 1000
        self.chemical = step("L_c", "Chemical loss", "Chemical", "kJ/kg", chemical, 0)
        rise = convert(flue.temperature - log.room, "Δ°F", "Δ°C")
        sensible = (self.capacity * rise + heats.water * self.vapour) / 1000
        self.sensible = step("L_s", "Sensible and latent loss", "Sensible", "kJ/kg", sensible, 0)

        def weighted(symbol: str, label: str, heading: str, unit: str, rule: Term, decimals: int) -> Formula:
            return column(symbol, label, heading, unit, when(counts, rule, 0), decimals, True)

        self.chemical_part = weighted(
            "wL_c", "Chemical loss around the reading", "Chemical", "kJ", w * self.chemical, 1
        )
        self.sensible_part = weighted(
            "wL_s", "Sensible loss around the reading", "Sensible", "kJ", w * self.sensible, 1
        )
        self.co_part = weighted("m_CO", "CO around the reading", "CO", "g", 28 * w * n * e, 3)
