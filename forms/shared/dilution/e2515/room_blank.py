"""ASTM E2515's room air blank: the dust that the dilution air brings with it."""

from core.declare import (
    PERCENT,
    WARNING,
    Check,
    Field,
    Formula,
    Grid,
    Input,
    Table,
    Term,
    YesNo,
    add,
    because,
    between,
    convert,
    empty,
    greater,
    known,
    quantity,
    when,
)
from forms.shared.dilution import equations
from forms.shared.dilution.e2515.weighing import COMPONENTS, Weighing
from forms.shared.dilution.equipment import MeterKind
from forms.shared.dilution.texts import E2515, Constants
from forms.shared.dilution.trains import LEAK_RATE, METER_GAS, ORIFICE
from forms.shared.method5.equations import allowed_leak
from forms.shared.run_log import provided
from forms.shared.validity import requirement

LEAK_CEILING = 0.010  # cfm
HIGHEST_RATE = 0.25  # cfm


class RoomSample(Table):
    def __init__(self, minutes: Field, kind: MeterKind, applies: Term) -> None:
        super().__init__("room", "Room air sample", per_run=True, applies=applies)
        self.sampled = on = YesNo("Room air was sampled", default=True, cite=E2515.section("4.3"))
        cite = E2515.on("nomenclature")
        self.start = Input(
            "V_r,1", "Meter reading at the start", "ft³", at_least=0, decimals=3, plausible=(0, None), applies=on
        )
        self.end = Input(
            "V_r,2", "Meter reading at the end", "ft³", at_least=0, decimals=3, plausible=(0, None), applies=on
        )
        self.volume = Formula(
            "V_mr", "Metered volume", "ft³", when(on, self.end - self.start, 0), decimals=3, cite=cite
        )
        self.forward = Check(
            "The meter did not run backwards", self.volume >= 0, applies=on, cite=E2515.on("readings"),
            consequence="Correct the meter readings.", working=True,
        )  # fmt: skip
        self.taken = Formula(
            "", "There is a room blank", "", ~self.volume.equals(0), cite=E2515.section("4.3"), working=True
        )
        self.present = Check(
            "A room air blank was taken", self.taken, cite=E2515.section("4.3"),
            says="No room air was sampled, so nothing is subtracted for it",
            consequence="Enter the blank, or record an approved deviation.",
        )  # fmt: skip
        # Asked for until the meter is known not to have moved.
        self.in_use = used = when(known(self.taken), self.taken, on)
        self.kind, by_gas_meter = kind, provided(kind.gas_meter, used)
        self.temperature = Input(
            "t_mr",
            "Mean meter temperature",
            "°F",
            plausible=METER_GAS,
            applies=by_gas_meter,
            tolerance=E2515.thermometer,
        )
        self.pressure = Input(
            "ΔH_r", "Mean meter pressure", "inH2O", plausible=ORIFICE, decimals=2, applies=by_gas_meter
        )
        self.rate = Formula(
            "q_r", "Mean sampling rate", "cfm", self.volume / minutes, decimals=3, applies=used, cite=cite
        )
        self.slow = requirement(
            "Room air was sampled at no more than 0.25 cfm", self.rate <= HIGHEST_RATE, E2515.section("4.3"), used
        )
        operation = E2515.on("operation")
        self.first_rate = Input("q_r,1", "Flow meter at the start", "cfm", above=0, plausible=(0.02, 1), applies=used)
        self.far_rate = Input(
            "q_r,x", "Flow meter reading farthest from that", "cfm", at_least=0, plausible=(0.02, 1), applies=used
        )
        self.agrees = Check(
            "The meter agrees with the flow meter", between(self.rate, self.first_rate / 1.5, 1.5 * self.first_rate),
            weight=WARNING, applies=used, cite=operation, working=True,
            says="The meter readings give {value}, but the flow meter read {flow}", shows={"flow": self.first_rate},
            consequence="Check the meter readings and their unit.",
        )  # fmt: skip
        change = PERCENT * (self.far_rate - self.first_rate) / self.first_rate
        self.change = Formula(
            "", "Change of the rate", "%", change, decimals=1, applies=used, cite=operation, working=True
        )
        self.steady = requirement(
            "The rate stayed within 20 % of the initial rate", between(self.change, -20, 20), operation, used
        )
        self.leak = Input(
            "L_pr", "Leak rate afterwards", "cfm", at_least=0, plausible=LEAK_RATE, decimals=3, applies=used
        )
        allowed = allowed_leak.cited(cite, "L_ar")(self.volume, minutes, quantity(LEAK_CEILING, "cfm"))
        self.allowed = Formula.of("Leak rate allowed", allowed, decimals=4, applies=used)
        self.tight = requirement(
            "The room air train leaked no more than allowed", self.leak <= self.allowed, E2515.section("9.8.5"), used
        )
        self.distance = Input(
            "", "Distance from its inlet to the hood", "ft", at_least=0, plausible=(0, 50), applies=used
        )
        self.near = requirement(
            "The inlet is within 10 ft of the hood",
            self.distance <= convert(3.1, "m", "ft"),
            E2515.section("9.5.2"),
            used,
            allowed="at most 10 ft (3.1 m)",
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
        by_gas_meter = equations.room_volume(
            constants.k1, sample.volume, factor, barometric, sample.pressure, sample.temperature + constants.offset
        )
        standard = sample.kind.standard_volume(by_gas_meter, sample.volume, factor)
        self.standard = Formula.of(
            "Standard volume", when(sample.volume > 0, standard, empty("the meter ran backwards")), decimals=3,
            applies=taken,
        )  # fmt: skip
        self.mass = Formula(
            "m_r", "Catch, each negative part as zero", "mg", add(*(greater(catch, 0) for catch in catches)),
            decimals=1, applies=taken, cite=E2515.section("10.2"),
        )  # fmt: skip

        def concentration(mass: Term) -> Term:
            none = because("No room air was sampled, so nothing is subtracted", 0)
            found = equations.room_concentration(constants.k2, mass, self.standard)
            return when(taken, because("Room air was sampled during the run", found), none)

        self.concentration = Formula.of("Concentration in room air", concentration(self.mass))
        self.as_weighed = Formula.of(
            "Concentration with the parts as weighed", concentration(add(*catches)), symbol="c_r,w", working=True
        )
