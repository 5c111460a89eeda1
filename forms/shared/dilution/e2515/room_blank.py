"""ASTM E2515's room air blank: the dust that the dilution air brings with it."""

from core.declare import (
    Check,
    Field,
    Formula,
    Grid,
    Input,
    Table,
    Term,
    YesNo,
    add,
    between,
    empty,
    greater,
    known,
    when,
)
from forms.shared.dilution.e2515.weighing import COMPONENTS, Weighing
from forms.shared.dilution.texts import E2515, Constants
from forms.shared.method5.equations import absolute_pressure, allowed_leak, standard_volume
from forms.shared.validity import requirement

LEAK_CEILING = 0.010  # cfm
HIGHEST_RATE = 0.25  # cfm


class RoomSample(Table):
    def __init__(self, minutes: Field, applies: Term) -> None:
        super().__init__("room", "Room air sample", per_run=True, applies=applies)
        self.sampled = on = YesNo("Room air was sampled", default=True, cite=E2515.section("4.3"))
        cite = E2515.on("nomenclature")
        self.start = Input("V_r,1", "Meter reading at the start", "ft³", at_least=0, decimals=3, applies=on)
        self.end = Input("V_r,2", "Meter reading at the end", "ft³", at_least=0, decimals=3, applies=on)
        self.volume = Formula(
            "V_mr", "Metered volume", "ft³", when(on, self.end - self.start, 0), decimals=3, cite=cite
        )
        self.forward = Check(
            "The meter did not run backwards", self.volume >= 0, applies=on, cite=E2515.on("readings"),
            consequence="Correct the meter readings.",
        )  # fmt: skip
        self.taken = Formula("", "There is a room blank", "", ~self.volume.equals(0), cite=E2515.section("4.3"))
        self.present = Check(
            "A room air blank was taken", self.taken, warning=True, cite=E2515.section("4.3"),
            consequence="Nothing is subtracted for room air. Report this deviation.",
        )  # fmt: skip
        # Asked for until the meter is known not to have moved.
        self.in_use = used = when(known(self.taken), self.taken, on)
        self.temperature = Input("t_m", "Mean meter temperature", "°F", applies=used, tolerance=E2515.thermometer)
        self.pressure = Input("ΔH", "Mean meter pressure", "inH2O", decimals=2, applies=used)
        self.rate = Formula(
            "q_r", "Mean sampling rate", "cfm", self.volume / minutes, decimals=3, applies=used, cite=cite
        )
        self.slow = requirement(
            "Room air was sampled at no more than 0.25 cfm", self.rate <= HIGHEST_RATE, E2515.section("4.3"), used
        )
        operation = E2515.on("operation")
        self.first_rate = Input("q_r,1", "Flow meter at the start", "cfm", above=0, applies=used)
        self.far_rate = Input("q_r,x", "Flow meter reading farthest from that", "cfm", at_least=0, applies=used)
        change = 100 * (self.far_rate - self.first_rate) / self.first_rate
        self.change = Formula("", "Change of the rate", "%", change, decimals=1, applies=used, cite=operation)
        self.steady = requirement(
            "The rate stayed within 20 % of the initial rate", between(self.change, -20, 20), operation, used
        )
        self.leak = Input("L_p", "Leak rate afterwards", "cfm", at_least=0, decimals=3, applies=used)
        allowed = allowed_leak(self.volume, minutes, LEAK_CEILING)
        self.allowed = Formula("L_a", "Leak rate allowed", "cfm", allowed, decimals=4, applies=used, cite=cite)
        self.tight = requirement(
            "The room air train leaked no more than allowed", self.leak <= self.allowed, E2515.section("9.8.5"), used
        )
        self.distance = Input("", "Distance from its inlet to the hood", "ft", at_least=0, applies=used)
        self.near = requirement(
            "The inlet is within 10 ft of the hood", self.distance <= 10, E2515.section("9.5.2"), used
        )

    @property
    def grids(self) -> list[Grid]:
        split = self.fields.index(self.rate)
        return [Grid(self.title, *self.fields[:split]), Grid("Checks of the room air train", *self.fields[split:])]


class RoomBlank(Table):
    def __init__(
        self, sample: RoomSample, weighing: Weighing, constants: Constants, factor: Term, barometric: Field
    ) -> None:
        super().__init__("room_blank", "Room air blank", per_run=True, applies=sample.applies)
        taken, catches = sample.taken, [weighing.of("room", component) for component in COMPONENTS]
        pressure, temperature = absolute_pressure(barometric, sample.pressure), sample.temperature + constants.offset
        standard = standard_volume(constants.k1, sample.volume, factor, pressure, temperature)
        self.standard = Formula(
            "V_mr(std)", "Standard volume", "dscf", when(sample.volume > 0, standard, empty("the meter ran backwards")),
            decimals=3, applies=taken, cite=E2515.eq(8),
        )  # fmt: skip
        self.mass = Formula(
            "m_r", "Catch, each negative part as zero", "mg", add(*(greater(catch, 0) for catch in catches)),
            decimals=1, applies=taken, cite=E2515.section("10.2"),
        )  # fmt: skip
        self.concentration = Formula(
            "c_r", "Concentration in room air", "g/dscf", when(taken, constants.k2 * self.mass / self.standard, 0),
            cite=E2515.eq(14),
        )  # fmt: skip
        self.as_weighed = Formula(
            "c_r,w", "The same with the parts as weighed", "g/dscf",
            when(taken, constants.k2 * add(*catches) / self.standard, 0), cite=E2515.eq(14),
        )  # fmt: skip
