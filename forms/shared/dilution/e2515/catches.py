"""ASTM E2515's results: from each filter set's catch to the emissions of a train, and the trains' agreement."""

from collections.abc import Mapping

from core.declare import Check, Expr, Field, FixedRows, Formula, Table, Term, add, by_row, empty, greater, when
from forms.shared.dilution.e2515.room_blank import RoomBlank
from forms.shared.dilution.e2515.weighing import COMPONENTS, Weighing
from forms.shared.dilution.texts import E2515, Constants
from forms.shared.dilution.trains import Metering, Volumes
from forms.shared.dilution.tunnel import Flow
from forms.shared.validity import VOID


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
            consequence=VOID,
        )
        self.probe = Formula(
            "m_p", "In the probe, as counted", "mg", greater(self.probe_weighed, 0), decimals=1, cite=rule
        )
        self.total = Formula(
            "m_n", "Total catch", "mg", self.probe + self.filters + self.gaskets, decimals=1, cite=E2515.eq(12)
        )

        def concentration(catch: Term) -> Expr:
            return constants.k2 * catch / volumes.standard

        self.concentration = Formula(
            "c_s", "Concentration in the tunnel", "g/dscf", concentration(self.total), cite=E2515.eq(13)
        )
        self.above_room = Check(
            "The tunnel holds at least as much as the room air",
            1000 * self.concentration >= 1000 * room.concentration,  # in mg, so as to stay clear of the rounding
            warning=True,
            cite=E2515.eq(15),
            consequence="The result is negative, and is shown as it is.",
        )
        rate = sets.each(lambda sample: flow.rate.row(sample.part))
        self.flow = Formula("Q_std", "Tunnel flow while it sampled", "dscfm", rate, decimals=2, cite=E2515.eq(3))

        def emissions(symbol: str, label: str, tunnel: Expr | Field, room_air: Field) -> Formula:
            grams = (tunnel - room_air) * self.flow * sets.minutes
            return Formula(symbol, label, "g", grams, decimals=3, cite=E2515.eq(15))

        self.mass = emissions("E_T", "Emissions", self.concentration, room.concentration)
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

        self.mass = summed("E_T", "Total emissions", catches.mass)
        self.factor = Formula(
            "EF", "For each kg of dry fuel", "g/kg", self.mass / dry_fuel_kg, decimals=3, cite=E2515.section("11.7")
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
        off = when(self.mean.equals(0), empty("the mean is zero"), 100 * abs(a - self.mean) / abs(self.mean))
        self.percent = Formula("", "Each train's distance from the mean", "%", off, decimals=2, cite=cite)
        apart = abs(trains.factor.row("A") - trains.factor.row("B"))
        self.apart = Formula("", "Difference between the trains", "g/kg", apart, decimals=3, cite=cite)
        close = when(self.mean.equals(0), False, self.percent <= 7.5)
        self.agree = Check(
            "The trains are within 7.5 % of their mean, or within 0.5 g/kg of each other",
            when(close, True, self.apart <= 0.5),
            cite=cite,
            consequence=VOID,
        )
