"""The air-to-fuel ratio of the run's average gas, or of each of the bags that disagree."""

from core.declare import PERCENT, WARNING, Check, Field, Formula, Table, Term, between, empty, greater, lesser, when
from forms.m28a import equations as eq
from forms.m28a.sampling import AVERAGED, average, bags
from forms.m28a.setup import heater
from forms.shared.flue_gas import M28A

_RANGE = M28A.section("9.1.3")


class AirToFuel(Table):
    def __init__(self, key: str, title: str, co2: Field, o2: Field, co: Field, applies: Term) -> None:
        super().__init__(key, title, co2.rows, per_run=True, applies=applies)
        self.co2_adjusted = Formula.of("Adjusted CO2", eq.adjusted_co2(co2, co), decimals=3)
        self.o2_adjusted = Formula.of("Adjusted O2", eq.adjusted_o2(o2, co), decimals=3)
        self.fuel_factor = Formula.of("Fuel factor", eq.fuel_factor(self.o2_adjusted, self.co2_adjusted), decimals=3)
        self.plausible = Check(
            "The fuel factor is from 1.000 to 1.120",
            between(self.fuel_factor, 1.000, 1.120),
            weight=WARNING,
            cite=_RANGE,
            consequence="Look for a measuring error. If none is found, repeat the run or report the range at F_o 1.05.",
        )
        self.ratio = self._declare_ratio("", "", "", co2, o2, co, True)
        self.measured = tuple(self.fields)

        doubtful = ~self.plausible
        self.o2_implied = Formula(
            "%O_2′",
            "O2 at F_o 1.05, holding the adjusted CO2",
            "% vol",
            eq.AMBIENT_O2 - 1.05 * self.co2_adjusted + 0.5 * co,
            decimals=3,
            applies=doubtful,
            cite=_RANGE,
        )
        holding_co2 = self._declare_ratio("_holding_co2", "′", ", CO2 held", co2, self.o2_implied, co, doubtful)
        implied = (eq.AMBIENT_O2 - self.o2_adjusted) / 1.05 - co
        self.co2_implied = Formula(
            "%CO_2″",
            "CO2 at F_o 1.05, holding the adjusted O2",
            "% vol",
            when(implied >= 0, implied, empty("at F_o 1.05 this O2 leaves no room for any CO2")),
            decimals=3,
            applies=doubtful,
            cite=_RANGE,
        )
        holding_o2 = self._declare_ratio("_holding_o2", "″", ", O2 held", self.co2_implied, o2, co, doubtful)
        low = when(self.plausible, self.ratio, lesser(holding_co2, holding_o2))
        high = when(self.plausible, self.ratio, greater(holding_co2, holding_o2))
        self.low = Formula("A/F_low", "Lowest air-to-fuel ratio that it may be", "", low, decimals=2, cite=_RANGE)
        self.high = Formula("A/F_high", "Highest air-to-fuel ratio that it may be", "", high, decimals=2, cite=_RANGE)

    def _declare_ratio(
        self, suffix: str, mark: str, case: str, co2: Field, o2: Field, co: Field, applies: Term
    ) -> Formula:
        def declare(name: str, symbol: str, label: str, unit: str, rule: Term, decimals: int, cite: str) -> Formula:
            formula = Formula(symbol + mark, label + case, unit, rule, decimals=decimals, applies=applies, cite=cite)
            return self.add(name + suffix, formula)

        n2 = declare("n2", "%N_2", "N2, by difference", "% vol", PERCENT - co2 - o2 - co, 3, M28A.section("12.5"))
        dry_weight = eq.dry_molecular_weight(co2, o2, n2 + co)
        weight = declare("weight", "M_d", "Dry molecular weight", "g/g-mol", dry_weight, 3, M28A.eq("28A-4"))
        exhaust = eq.dry_gas_moles(co2, co, heater.hydrocarbons)
        moles = declare("moles", "N_T", "Dry exhaust gas", "g-mol/kg", exhaust, 1, M28A.eq("28A-5"))
        return declare("ratio", "A/F", "Air-to-fuel ratio", "", eq.air_to_fuel(moles, weight), 2, eq.air_to_fuel.cite)


of_average = AirToFuel("gas", "Air-to-fuel ratio", average.co2, average.o2, average.co, AVERAGED)
of_each_bag = AirToFuel("each_bag", "Air-to-fuel ratio of each bag", bags.co2, bags.o2, bags.co, ~AVERAGED)
