"""ASTM E2515's results: from each filter set's catch to the emissions of a train, and the trains' agreement."""

from collections.abc import Mapping

from core.declare import (
    IMPOSSIBLE,
    PERCENT,
    VOIDS,
    Check,
    Expr,
    Field,
    FixedRows,
    Formula,
    Table,
    Term,
    add,
    because,
    by_row,
    empty,
    greater,
    quantity,
    when,
)
from forms.shared.dilution import equations
from forms.shared.dilution.e2515.room_blank import RoomBlank
from forms.shared.dilution.e2515.weighing import COMPONENTS, Weighing
from forms.shared.dilution.texts import E2515, Constants
from forms.shared.dilution.trains import Metering, Volumes
from forms.shared.dilution.tunnel import Flow
from forms.shared.validity import VOID

MG_PER_G = quantity(1000, "mg/g")


class Catches(Table):
    def __init__(
        self, sets: Metering, volumes: Volumes, weighing: Weighing, flow: Flow, room: RoomBlank, constants: Constants
    ) -> None:
        super().__init__(
            "catch", "Catch and emissions of each filter set", sets.rows, per_run=True, applies=sets.applies
        )
        cite, rule = E2515.on("nomenclature"), E2515.section("10.2.2")
        filters, gaskets, probe = (by_row({key: weighing.of(key, part) for key in sets.samples}) for part in COMPONENTS)
        self.filters = Formula("m_f", "On the filters", "mg", filters, decimals=1, cite=cite)
        self.gaskets = Formula("m_g", "On the gaskets", "mg", gaskets, decimals=1, cite=cite)
        self.probe_weighed = Formula("m_p,w", "In the probe, as weighed", "mg", probe, decimals=1, cite=cite)
        self.probe_sound = Check(
            "A negative probe catch is at most 5 % of the rest",
            self.probe_weighed >= -0.05 * greater(self.filters + self.gaskets, 0),
            cite=rule,
            says="The probe lost weight: its catch is {value}, and {limit} is allowed",
            consequence="Weigh the probe again.",
        )
        counted = when(
            self.probe_weighed < 0,
            because("The probe lost weight, which counts as no catch", 0),
            because("The probe lost no weight, so it counts as weighed", self.probe_weighed),
        )
        self.probe = Formula("m_p", "In the probe, as counted", "mg", counted, decimals=1, cite=rule)
        self.total = Formula.of(
            "Total catch", equations.total_catch(self.probe, self.filters, self.gaskets), decimals=1
        )

        def concentration(catch: Term) -> Expr:
            return equations.tunnel_concentration(constants.k2, catch, volumes.standard)

        self.concentration = Formula.of("Concentration in the tunnel", concentration(self.total))
        # In mg, so as to stay clear of the rounding of a comparison.
        in_tunnel, in_room = (MG_PER_G * each for each in (self.concentration, room.concentration))
        self.above_room = Check(
            "The tunnel holds at least as much as the room air", in_tunnel >= in_room, cite=E2515.eq(15),
            measured=self.concentration, allowed="at least {room}", shows={"room": room.concentration},
            says="The result is negative: the tunnel holds {value}, and the room air {room}",
            consequence="Check the weighings of this filter set and of the room blank.",
        )  # fmt: skip
        rate = sets.each(lambda sample: flow.rate.row(sample.part))
        self.flow = Formula("Q_std", "Tunnel flow while it sampled", "dscfm", rate, decimals=2, retired=True)

        def emissions(symbol: str, label: str, tunnel: Term, room_air: Field, *, working: bool = True) -> Formula:
            grams = equations.total_emissions(tunnel, room_air, rate, sets.minutes)
            return Formula.of(label, grams, symbol=symbol, decimals=3, working=working)

        self.mass = emissions("E_T", "Emissions", self.concentration, room.concentration, working=False)
        weighed = concentration(self.probe_weighed + self.filters + self.gaskets)
        self.as_weighed = emissions("E_T,w", "With every part as weighed", weighed, room.as_weighed)
        zeroed = concentration(self.probe + greater(self.filters, 0) + greater(self.gaskets, 0))
        self.zeroed = emissions("E_T,0", "With every negative part as zero", zeroed, room.concentration)


class TrainResults(Table):
    """`made_of` gives each train's filter sets: those it has where the condition holds, and else its one set."""

    def __init__(
        self, catches: Catches, made_of: Mapping[str, tuple[Term | None, list[str]]], dry_fuel_kg: Term, applies: Term
    ) -> None:
        rows = FixedRows("Train", {letter: f"Train {letter}" for letter in made_of})
        super().__init__("trains", "Emissions by each train", rows, per_run=True, applies=applies)
        self.made_of = made_of

        def summed(symbol: str, label: str, column: Field) -> Formula:
            return Formula(symbol, label, "g", self.total_of(column), decimals=3, cite=E2515.eq(15))

        self.positive = Check(
            "A train's total catch is not negative", self.total_of(catches.total) >= 0, weight=IMPOSSIBLE,
            cite=E2515.eq(12), says="The total catch is negative: {value}", working=True,
            consequence="Check the weights: final and tare may be exchanged.",
        )  # fmt: skip
        self.mass = summed("E_T", "Total emissions", catches.mass)
        self.factor = Formula.of(
            "For each kg of dry fuel", equations.emission_factor(self.mass, dry_fuel_kg), decimals=3
        )
        self.as_weighed = summed("E_T,w", "With every part as weighed", catches.as_weighed)
        self.zeroed = summed("E_T,0", "With every negative part as zero", catches.zeroed)

    def total_of(self, column: Field) -> Expr:
        """A column of the filter sets, added up for each train."""
        totals = {}
        for letter, (changed, keys) in self.made_of.items():
            parts = add(*(column.row(key) for key in keys))
            totals[letter] = parts if changed is None else when(changed, parts, column.row(letter))
        return by_row(totals)


class Agreement(Table):
    def __init__(self, trains: TrainResults) -> None:
        super().__init__("agreement", "Agreement of the trains", per_run=True, applies=trains.applies)
        cite, a, b = E2515.section("11.7"), trains.mass.row("A"), trains.mass.row("B")
        self.mean = Formula("E_T,avg", "Mean of the two trains", "g", (a + b) / 2, decimals=3, cite=cite)
        off = when(self.mean.equals(0), empty("the mean is zero"), PERCENT * abs(a - self.mean) / abs(self.mean))
        self.percent = Formula("δ_E", "Each train's distance from the mean", "%", off, decimals=2, cite=cite)
        apart = abs(trains.factor.row("A") - trains.factor.row("B"))
        self.apart = Formula("ΔEF", "Difference between the trains", "g/kg", apart, decimals=3, cite=cite)
        close = when(self.mean.equals(0), False, self.percent <= 7.5)
        self.agree = Check(
            "The trains are within 7.5 % of their mean, or within 0.5 g/kg of each other",
            when(close, True, self.apart <= 0.5),
            weight=VOIDS,
            cite=cite,
            measured=self.percent,
            allowed="at most 7.5 %, or 0.5 g/kg apart (here {apart})",
            says="The trains are {value} from their mean and {apart} apart; 7.5 % or 0.5 g/kg is allowed",
            shows={"apart": self.apart},
            consequence=VOID,
        )
