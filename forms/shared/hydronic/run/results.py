"""A run's emissions, carbon monoxide and efficiency."""

from core.declare import (
    Check,
    Field,
    Formula,
    Table,
    Term,
    Text,
    at,
    convert,
    empty,
    entered,
    known,
    running_total,
    when,
)
from forms.shared.hydronic.run.heat import HeatInput, HeatOutput
from forms.shared.hydronic.run.water import WaterReadings
from forms.shared.hydronic.setup.categories import Conditions
from forms.shared.hydronic.setup.constants import Constants
from forms.shared.hydronic.texts import Method
from forms.shared.run_log import RunLog, provided
from forms.shared.stack_loss import StackLoss
from forms.shared.validity import requirement


class Emissions(Table):
    """`hours` is the time over which the method spreads the particulate."""

    def __init__(
        self,
        text: Method,
        constants: Constants,
        mass: Field,
        origin: Field,
        fuel: HeatInput,
        heat: HeatOutput,
        hours: Term,
    ) -> None:
        super().__init__("emissions", "Particulate emissions", per_run=True)
        self.total = Formula("E_T", "Total particulate", "g", mass, decimals=2, cite=text.section("13.2"))
        self.origin = Formula("", "E_T is", "", origin, cite=text.section("13.2"))

        def by_output(rule: Term) -> Term:
            return when(heat.total > 0, rule, empty("the heat output is not above zero"))

        self.per_megajoule = Formula(
            "E_g/MJ", "Particulate by heat output", "g/MJ", by_output(self.total / (heat.total * constants.megajoules)),
            decimals=4, cite=text.on("g/MJ"),
        )  # fmt: skip
        self.per_million_btu = Formula(
            "E_lb/MMBtu", "Particulate by heat output", "lb/MMBtu",
            by_output(self.total / constants.grams / (heat.total * 1e-6)), decimals=4, cite=text.on("lb/MMBtu"),
        )  # fmt: skip
        self.per_kilogram = Formula(
            "E_g/kg", "Particulate by dry fuel", "g/kg", self.total / convert(fuel.dry.as_expr(), "lb", "kg"),
            decimals=3, cite=text.on("g/kg"),
        )  # fmt: skip
        self.per_hour = Formula(
            "E_g/hr", "Particulate rate", "g/hr", self.total / hours, decimals=2, cite=text.on("g/hr")
        )


class Efficiency(Table):
    def __init__(
        self, text: Method, fuel: HeatInput, heat_input: Field, heat: HeatOutput, stack_loss: StackLoss
    ) -> None:
        super().__init__("efficiency", "Efficiency", per_run=True)
        comparison, method = text.on("efficiency comparison"), text.on("stack loss")
        self.delivered = Formula(
            "η_del", "Delivered efficiency", "%", heat.total / heat_input * 100, decimals=2, cite=text.on("efficiency")
        )
        self.delivered_lhv = Formula(
            "η_del,LHV", "Delivered efficiency, LHV", "%", heat.total / fuel.lhv * 100,
            decimals=2, cite=text.on("efficiency LHV"),
        )  # fmt: skip
        self.stack_loss = Formula("η_SLM", "Stack-loss efficiency", "%", stack_loss.efficiency, decimals=2, cite=method)
        origin = when(stack_loss.wanted, stack_loss.origin, "Not determined")
        self.origin = Formula("", "η_SLM is", "", origin, cite=method)
        self.determined = requirement("The stack-loss efficiency was determined", stack_loss.wanted, method)
        self.excess = Formula(
            "", "Delivered less stack-loss efficiency", "points", self.delivered - self.stack_loss,
            decimals=2, cite=comparison,
        )  # fmt: skip
        self.plausible = Check(
            "Delivered efficiency is not above stack-loss efficiency",
            self.excess <= 0,
            warning=True,
            cite=comparison,
            consequence="The report must discuss the reasons.",
        )
        above = provided(known(self.excess), self.excess > 0)
        self.discussion = Text("Why delivered efficiency is the higher", long=True, applies=above, cite=comparison)
        self.discussed = Check(
            "The higher delivered efficiency is discussed",
            entered(self.discussion),
            applies=above,
            cite=comparison,
            consequence="Give the reasons.",
        )


class CoRates(Table):
    def __init__(
        self, text: Method, constants: Constants, log: RunLog, conditions: Conditions, water: WaterReadings, flow: Field
    ) -> None:
        super().__init__("co_log", "Carbon monoxide in the tunnel", log.rows)
        logged = provided(conditions.tunnel_co, log.closes)
        self.rate = Formula(
            "CO_g/min", "CO emission rate", "g/min", flow * water.tunnel_co * constants.co,
            decimals=3, applies=logged, heading="CO rate", cite=text.on("CO rate"),
        )  # fmt: skip
        self.so_far = Formula(
            "ΣCO", "CO so far", "g", running_total(when(log.closes, self.rate * log.interval, 0)),
            decimals=2, cite=text.on("CO total"),
        )  # fmt: skip


class CarbonMonoxide(Table):
    def __init__(self, text: Method, log: RunLog, conditions: Conditions, rates: CoRates, stack_loss: Field) -> None:
        super().__init__("co", "Carbon monoxide", per_run=True)
        cite, logged, by_stack_loss = text.on("CO total"), conditions.tunnel_co, "40 CFR 60.5476"
        self.measured = Check(
            "CO was measured in the tunnel",
            logged,
            warning=True,
            cite=cite,
            consequence="The method's CO results cannot be given. Report the deviation.",
        )
        self.total = Formula(
            "CO_T",
            "Total CO, from the tunnel",
            "g",
            log.once_timed(at(rates.so_far, log.end)),
            decimals=1,
            applies=logged,
            cite=cite,
        )
        self.rate = Formula(
            "",
            "Mean CO rate, from the tunnel",
            "g/min",
            self.total / log.minutes,
            decimals=3,
            applies=logged,
            cite=cite,
        )
        self.stack_total = Formula("CO_SLM", "Total CO, by stack loss", "g", stack_loss, decimals=1, cite=by_stack_loss)
        self.stack_rate = Formula(
            "", "Mean CO rate, by stack loss", "g/min", self.stack_total / log.minutes, decimals=3, cite=by_stack_loss
        )
