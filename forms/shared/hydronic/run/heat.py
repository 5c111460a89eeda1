"""A run's heat input and output, and its return water."""

from core.declare import IMPOSSIBLE, MIN_PER_HR, Check, Constant, Field, Formula, Table, at, minimum, total
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.method import Method
from forms.shared.hydronic.run.fuel import Charge, dry_weight
from forms.shared.run_log import RunLog
from forms.shared.validity import requirement


class HeatInput(Table):
    def __init__(self, bench: Bench, charge: Charge) -> None:
        super().__init__("input", "Heat input", per_run=True)
        equations, constants, fuel = bench.text.equations, bench.constants, (charge.weight, charge.moisture)
        self.dry = Formula("W_dry", "Dry fuel", "lb", dry_weight(*fuel), decimals=2, cite=bench.text.section("13.1"))
        self.hhv = Formula.of("Heat input", equations.heat_input(*fuel, constants.hhv), decimals=0)
        self.lhv = Formula.of("Heat input, LHV", equations.heat_input_lhv(*fuel, constants.lhv), decimals=0)


class HeatOutput(Table):
    """`supply` and `back` are the logged temperatures whose mean is the appliance's. Each method calls `sum_up`."""

    def __init__(self, bench: Bench, supply: Field, back: Field) -> None:
        super().__init__("output", "Heat output", per_run=True)
        log, appliance, text = bench.log, bench.appliance, bench.text
        self._equations = equations = text.equations
        self.hours = Formula(
            "Θ", "Test duration", "hr", log.minutes / MIN_PER_HR, decimals=3, cite=text.section("13.1")
        )
        self.drawn = Formula(
            "Q_load", "Heat drawn by the load", "Btu", log.once_timed(total(bench.drawn.heat)),
            decimals=0, cite=equations.heat_output.cite,
        )  # fmt: skip
        initial = equations.initial_temperature(at(supply, log.start), at(back, log.start))
        self.initial = Formula.of("Appliance at the start", initial, decimals=2)
        final = equations.final_temperature(at(supply, log.end), at(back, log.end))
        self.final = Formula.of("Appliance at the end", final, decimals=2)
        self.specific_heat = Formula.of(
            "Specific heat at their mean", equations.mean_specific_heat(self.initial, self.final), decimals=5
        )
        stored = equations.appliance_heat(
            appliance.weight, bench.constants.steel, self.specific_heat, appliance.water, self.final, self.initial
        )
        self.in_appliance = Formula.of("Heat stored in the appliance", stored, decimals=0)

    def sum_up(self, *stored: Field) -> None:
        equations = self._equations
        self.total = Formula.of(
            "Heat output", equations.heat_output(self.drawn, self.in_appliance, *stored), decimals=0
        )
        self.positive = Check(
            "The heat output is above zero", self.total > 0, weight=IMPOSSIBLE, cite=self.total.cite, working=True,
            consequence="Look at the sign of ΔT, or whether T3 and T4 are swapped.",
        )  # fmt: skip
        self.rate = Formula.of("Heat output rate", equations.output_rate(self.total, self.hours), decimals=0)


class Temperatures(Table):
    def __init__(self, text: Method, log: RunLog, back: Field) -> None:
        super().__init__("temperatures", "Water temperatures", per_run=True)
        cite = text.section("12.5")
        self.lowest_return = Formula(
            f"{back.symbol}_min", "Lowest return water", "°F", minimum(back, where=log.in_run), decimals=1, cite=cite
        )
        self.least_return = Constant("", "Least return water allowed", "°F", 120, cite=cite, working=True)
        self.warm_return = requirement(
            "The return water is at least 120 °F", self.lowest_return >= self.least_return, cite
        )
