"""A run's emissions, carbon monoxide and efficiency."""

from core.declare import (
    IMPOSSIBLE,
    PAPERWORK,
    WARNING,
    Check,
    Field,
    Formula,
    Table,
    Term,
    Text,
    at,
    between,
    convert,
    empty,
    entered,
    known,
    running_total,
    when,
)
from forms.shared.dilution.particulate import Particulate
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.method import TESTING, Method
from forms.shared.hydronic.run.fuel import Charge
from forms.shared.hydronic.run.heat import HeatInput, HeatOutput
from forms.shared.run_log import provided
from forms.shared.stack_loss import StackLoss
from forms.shared.validity import requirement


class Emissions(Table):
    """`later` is any time after the burn over which the method also spreads the particulate."""

    def __init__(self, text: Method, particulate: Particulate, charge: Charge, heat: HeatOutput, *later: Field) -> None:
        super().__init__("emissions", "Particulate emissions", per_run=True)
        equations, mass, cite = text.equations, particulate.total, text.section("13.2")
        self.total = Formula("E_T", "Total particulate", "g", mass, decimals=2, cite=cite, retired=True)
        self.origin = Formula("", "E_T is", "", particulate.origin, cite=cite, retired=True)

        def by_output(rule: Term) -> Formula:
            rule = when(heat.total > 0, rule, empty("the heat output is not above zero"))
            return Formula.of("Particulate by heat output", rule, decimals=4)

        self.per_megajoule = by_output(equations.per_megajoule(mass, heat.total))
        self.per_million_btu = by_output(equations.per_million_btu(mass, heat.total))
        by_fuel = equations.per_kilogram(mass, convert(charge.weight, "lb", "kg"), charge.moisture)
        self.per_kilogram = Formula.of("Particulate by dry fuel", by_fuel, decimals=3)
        self.usual = Check(
            "The particulate is usual for wood", between(self.per_kilogram, 0.02, 60), weight=WARNING,
            applies=provided(known(mass), mass > 0), cite=cite, working=True,
            consequence="Check the units of the weighings, the tunnel's flow and the fuel.",
        )  # fmt: skip
        self.per_hour = Formula.of("Particulate rate", equations.per_hour(mass, heat.hours, *later), decimals=2)


class Efficiency(Table):
    def __init__(
        self, text: Method, fuel: HeatInput, heat_input: Field, heat: HeatOutput, stack_loss: StackLoss
    ) -> None:
        super().__init__("efficiency", "Efficiency", per_run=True)
        equations, comparison, method = text.equations, text.on("efficiency comparison"), text.on("stack loss")
        self.delivered = Formula.of(
            "Delivered efficiency", equations.delivered_efficiency(heat.total, heat_input), decimals=2
        )
        self.possible = Check(
            "The delivered efficiency is 0 to 100 %", between(self.delivered, 0, 100), weight=IMPOSSIBLE,
            applies=when(known(heat.total), heat.total > 0, True), cite=self.delivered.cite,
            says="The delivered efficiency is {value}, which cannot be",
            consequence="Check the water flow, ΔT and the weights of the fuel.",
        )  # fmt: skip
        self.delivered_lhv = Formula.of(
            "Delivered efficiency, LHV", equations.delivered_efficiency_lhv(heat.total, fuel.lhv), decimals=2
        )
        self.stack_loss = Formula(
            "η_SLM", "Stack-loss efficiency", "%", stack_loss.efficiency, cite=method, retired=True
        )
        origin = when(stack_loss.wanted, stack_loss.origin, "Not determined")
        self.origin = Formula("", "η_SLM is", "", origin, cite=method, retired=True)
        self.determined = requirement(
            "The stack-loss efficiency is worked out from the flue gas",
            stack_loss.logged & known(stack_loss.efficiency), method, evidence=True,
            says="The job lacks the flue gas readings that show the stack-loss efficiency",
        )  # fmt: skip
        self.excess = Formula(
            "Δη", "Delivered less stack-loss efficiency", "points", self.delivered - stack_loss.efficiency,
            decimals=2, cite=comparison,
        )  # fmt: skip
        self.both = {"delivered": self.delivered, "stack": stack_loss.efficiency}
        self.plausible = Check(
            "Delivered efficiency is not above stack-loss efficiency", self.excess <= 0, weight=WARNING,
            says="The delivered efficiency, {delivered}, is above the stack-loss efficiency, {stack}", shows=self.both,
            consequence="Check both, and give the reasons.", cite=comparison,
        )  # fmt: skip
        above = provided(known(self.excess), self.excess > 0)
        self.discussion = Text("Why delivered efficiency is the higher", long=True, applies=above, cite=comparison)
        self.discussed = Check(
            "The higher delivered efficiency is discussed", entered(self.discussion), weight=PAPERWORK, applies=above,
            says="No reason is given why the delivered efficiency is above the stack-loss efficiency",
            consequence="Give the reasons.", cite=comparison,
        )  # fmt: skip


class CoRates(Table):
    def __init__(self, bench: Bench, flow: Field) -> None:
        super().__init__("co_log", "Carbon monoxide in the tunnel", bench.log.rows)
        log, logged = bench.log, bench.conditions.tunnel_co
        self.rate = Formula.of(
            "CO emission rate", bench.text.equations.co_rate(flow, bench.water.tunnel_co),
            decimals=3, applies=provided(logged, log.closes), heading="CO rate",
        )  # fmt: skip
        self.so_far = Formula(
            "CO_sofar", "CO so far", "g", running_total(when(log.closes, self.rate * log.interval, 0)),
            decimals=2, shown=logged, cite=bench.text.on("CO total"),
        )  # fmt: skip


class CarbonMonoxide(Table):
    def __init__(self, bench: Bench, rates: CoRates, stack_loss: StackLoss) -> None:
        super().__init__("co", "Carbon monoxide", per_run=True)
        log, cite, logged = bench.log, bench.text.on("CO total"), bench.conditions.tunnel_co
        self.total = Formula(
            "CO_T", "Total CO, from the tunnel", "g", log.once_timed(at(rates.so_far, log.end)),
            decimals=1, applies=logged, cite=cite,
        )  # fmt: skip
        self.rate = Formula(
            "CO_avg", "Mean CO rate, from the tunnel", "g/min", self.total / log.minutes,
            decimals=3, applies=logged, cite=cite,
        )  # fmt: skip
        self.measured = requirement(
            "CO was measured in the tunnel", known(self.total), cite, evidence=True,
            says="The job lacks the readings of CO in the tunnel",
        )  # fmt: skip
        self.agrees = Check(
            "The tunnel's CO is of the size of the stack loss's",
            between(self.total, stack_loss.co / 5, stack_loss.co * 5), weight=WARNING,
            applies=known(self.total) & known(stack_loss.co), cite=cite, working=True,
            says="The tunnel gives {value} of CO, and the stack loss {stack}", shows={"stack": stack_loss.co},
            consequence="Check the units of both CO columns.",
        )  # fmt: skip
        self.stack_total = Formula("CO_SLM", "Total CO, by stack loss", "g", stack_loss.co, cite=TESTING, retired=True)
        self.stack_rate = Formula(
            "", "Mean CO rate, by stack loss", "g/min", stack_loss.co_per_minute, cite=TESTING, retired=True
        )
