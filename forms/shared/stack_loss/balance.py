"""The flue gas readings, and the balance of atoms and heat at each."""

from core.declare import (
    PERCENT,
    Check,
    Formula,
    Input,
    Operand,
    Table,
    Term,
    add,
    because,
    convert,
    empty,
    following,
    previous,
    when,
)
from forms.shared.run_log import THERMOCOUPLE, RunLog
from forms.shared.stack_loss import equations
from forms.shared.stack_loss.constants import FuelProperties, Gases
from forms.shared.stack_loss.equations import CLAUSE


class FlueLog(Table):
    def __init__(self, log: RunLog, applies: Term) -> None:
        super().__init__("flue", "Flue gas", log.rows, applies=applies)
        self.temperature = Input(
            "t_f", "Flue temperature", "°F", heading="Flue", decimals=1, applies=log.in_run, tolerance=THERMOCOUPLE,
            plausible=(40, 1500), along=log.minute,
            aliases=["flue_F", "flue", "stack", "flue gas temperature", "stack temp"],
        )  # fmt: skip
        # An analyser's zero may drift a little below nothing. The upper bound catches a column in ppm.
        self.co2 = Input(
            "d", "CO2 in the dry flue gas", "% vol", heading="CO2", at_least=-1, at_most=30, decimals=2,
            plausible=(None, 21), along=log.minute, applies=log.in_run, aliases=["flue_CO2_pct", "CO2", "flue CO2"],
        )  # fmt: skip
        self.co = Input(
            "e", "CO in the dry flue gas", "% vol", heading="CO", at_least=-1, at_most=30, decimals=3,
            plausible=(None, 10), along=log.minute, applies=log.in_run, aliases=["flue_CO_pct", "CO", "flue CO"],
        )  # fmt: skip


class Balance(Table):
    def __init__(
        self, log: RunLog, flue: FlueLog, fuel: FuelProperties, gases: Gases, remaining_lb: Operand, moisture: Operand
    ) -> None:
        super().__init__("slm_rows", "Flue gas balance", log.rows, applies=flue.applies)
        d, e, a, b, c, heats = flue.co2, flue.co, fuel.a, fuel.b, fuel.c, gases.heats

        dry = convert(remaining_lb, "lb", "kg") / (1 + moisture / PERCENT)
        self.remaining = m = Formula(
            "m", "Dry fuel remaining", "kg", dry, decimals=3, heading="Fuel left", applies=log.in_run, cite=CLAUSE
        )
        before = when(log.number.equals(log.start + 1), previous(m), (previous(m) + m) / 2)
        after = when(log.number.equals(log.end), m, (m + following(m)) / 2)
        self.weight = w = Formula(
            "w", "Dry fuel burned around the reading", "kg", when(log.closes, before - after, 0),
            decimals=4, heading="Burned", cite=CLAUSE,
        )  # fmt: skip
        counts = ~w.equals(0)
        self.burning = Check(
            "The flue gas holds CO2 or CO", d + e > 0, heading="CO2 or CO", applies=counts, cite=CLAUSE,
            says="The flue gas holds neither CO2 nor CO while fuel burns, so the stack loss cannot be calculated",
            consequence="Correct the reading.", working=True,
        )  # fmt: skip

        def step(label: str, heading: str, rule: Term, decimals: int = 3, *, retired: bool = False) -> Formula:
            return Formula.of(label, rule, heading=heading, decimals=decimals, applies=log.in_run, retired=retired)

        excess = equations.excess_air(fuel.ultimate, d, e)
        self.excess = step(
            "Excess air", "Excess air", when(d + e > 0, excess, empty("the flue gas holds neither CO2 nor CO"))
        )
        self.oxygen = g = step("O2 in the dry flue gas", "O2", equations.oxygen(fuel.ultimate, self.excess, d, e), 2)
        self.nitrogen = h = step("N2 in the dry flue gas", "N2", equations.nitrogen(d, e, g), 2)
        self.fuel = x = step("Fuel for 100 mol of dry gas", "Fuel", equations.fuel(d, e, g, h, a, b, c))
        self.methane = k = step("CH4 for 100 mol of dry gas", "CH4", equations.methane(a, x, d, e))
        self.water = j = step("Water formed for 100 mol of dry gas", "Water", equations.water_formed(b, x, k))
        self.scale = n = step("Dry gas for a kg of dry fuel", "Dry gas", equations.dry_gas(x, a, b, c))
        self.vapour = step(
            "Water vapour, with the fuel's moisture", "Vapour", equations.water_vapour(n, j, moisture), 2
        )
        middle = convert((flue.temperature + log.room) / 2, "°F", "K")
        self.middle = Formula(
            "T_mid", "Mean of the flue and room temperatures", "K", middle,
            decimals=1, heading="Mean temp.", applies=log.in_run, cite=CLAUSE,
        )  # fmt: skip
        shares = {"CO2": d, "O2": g, "CO": e, "N2": h, "CH4": k}
        dry_gas = n * add(*(share * gases.capacity(gas, self.middle) for gas, share in shares.items()))
        capacity = dry_gas + self.vapour * gases.capacity("H2O", self.middle)
        self.capacity = Formula(
            "C_f", "Heat capacity of the flue gas", "J/(kg·K)", capacity,
            decimals=0, heading="Capacity", applies=log.in_run, cite=CLAUSE,
        )  # fmt: skip
        rise = convert(flue.temperature - log.room, "Δ°F", "Δ°C")
        chemical = equations.chemical_loss(n, heats.co, e, heats.methane, k)
        sensible = equations.sensible_loss(self.capacity, rise, heats.water, self.vapour)
        self.chemical = step("Chemical loss", "Chemical", chemical, 0, retired=True)
        self.sensible = step("Sensible and latent loss", "Sensible", sensible, 0, retired=True)

        def weighted(symbol: str, label: str, heading: str, unit: str, rule: Term, decimals: int) -> Formula:
            rule = when(w.equals(0), because("No fuel burned around this reading", 0), rule)
            return Formula(
                symbol, f"{label} around the reading", unit, rule, heading=heading, decimals=decimals, cite=CLAUSE
            )

        self.chemical_part = weighted("wL_c", "Chemical loss", "Chemical", "kJ", w * chemical, 1)
        self.sensible_part = weighted("wL_s", "Sensible and latent loss", "Sensible", "kJ", w * sensible, 1)
        self.co_part = weighted("m_CO", "CO", "CO", "g", equations.carbon_monoxide(w, n, e), 3)
