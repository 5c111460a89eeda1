"""The records of firing a run: the pretest burn, loading, and overheating."""

from core.declare import PERCENT, Check, Field, Formula, Input, Table, Term, YesNo, between, entered
from forms.shared.hydronic.method import Method
from forms.shared.hydronic.setup.categories import Conditions
from forms.shared.validity import requirement


def minutes(label: str, most: float = 600, *, optional: bool = False) -> Input:
    return Input("", label, "min", at_least=0, plausible=(None, most), optional=optional)


class Pretest(Table):
    def __init__(self, text: Method, charge: Field, applies: Term = True) -> None:
        super().__init__("pretest", "Start-up and pretest burn", per_run=True, applies=applies)
        startup, burn = text.section("12.4"), text.on("pretest")
        adjustments, coals = text.on("pretest adjustments"), text.on("coal bed")

        self.cycles = Input(
            "", "Cycles of the operating control in start-up", at_least=0, plausible=(None, 40), whole=True
        )
        self.cycled = requirement("The control cycled at least twice", self.cycles >= 2, startup)
        self.scale_verified = YesNo("Scale zeroed and verified with dead weights")
        self.scale_ready = requirement(
            "The scale was verified", self.scale_verified, startup, says="The scale was not verified with dead weights"
        )

        self.charge = Input("W_pre", "Pretest fuel charge", "lb", above=0, plausible=(5, 1500))
        off = PERCENT * (self.charge - charge) / charge
        self.charge_off = Formula("d_pre", "Pretest charge, off the test charge", "%", off, decimals=1, cite=burn)
        self.charge_alike = requirement(
            "The pretest charge is within 10 % of the test charge", between(self.charge_off, -10, 10), burn
        )
        self.draw_set = minutes("Heat draw set, before the start", 1440)
        self.draw_steady = requirement("The heat draw was set at least an hour before", self.draw_set >= 60, burn)
        self.charcoaled = YesNo("The fuel bed had charcoaled")
        self.bed_ready = requirement(
            "Charcoaling was achieved", self.charcoaled, burn, says="The fuel bed had not charcoaled"
        )

        self.last_fuel = minutes("Fuel last added or removed, before the start", 1440)
        self.fuel_left_alone = requirement(
            "No fuel was added or removed in the last 15 minutes", self.last_fuel >= 15, adjustments
        )
        self.door_open = Input("", "Door open in the last 15 minutes", "s", at_least=0, plausible=(None, 900))
        self.door_shut = requirement("The door was open for at most 1 minute", self.door_open <= 60, adjustments)

        self.raked = minutes("Coals levelled, before loading", 120, optional=True)
        self.raked_in_time = requirement(
            "The coals were levelled 15 to 20 minutes before loading", between(self.raked, 15, 20), coals,
            entered(self.raked),
        )  # fmt: skip
        self.unraked = YesNo("The coals were not levelled", optional=True, applies=~entered(self.raked))
        self.raking_known = requirement(
            "The coals were levelled in time, or not at all", self.unraked, coals, ~entered(self.raked),
            evidence=True, added=True,
        )  # fmt: skip
        self.coal_bed = Input(
            "W_coal", "Coal bed at loading", "lb", at_least=0, plausible=(None, 300), tolerance=text.platform_scale
        )
        share = PERCENT * self.coal_bed / charge
        self.coal_share = Formula("s_coal", "Coal bed, of the test charge", "%", share, decimals=1, cite=coals)
        self.coal_bed_right = requirement(
            "The coal bed is 10 to 20 % of the test charge", between(self.coal_share, 10, 20), coals
        )
        self.loading = minutes("Time taken to load the charge", 30)
        self.loaded_quickly = requirement("Loading took at most 5 minutes", self.loading <= 5, text.section("12.5.1"))


class Operation(Table):
    def __init__(self, text: Method, conditions: Conditions) -> None:
        super().__init__("operation", "Operation", per_run=True)
        self.weighed = minutes("Charge weighed, before loading")
        self.weighed_lately = requirement(
            "The charge was weighed within 30 minutes before loading", self.weighed <= 30, text.section("12.5.1")
        )
        self.overheated = YesNo(
            "The appliance overheated",
            note="Such as an hour or more of rising water temperature above the upper set point, a tripped safety "
            "control, boiling, or an open relief valve.",
        )
        self.no_overheating = Check(
            "The appliance did not overheat", ~self.overheated, applies=~conditions.superseded,
            says="The appliance overheated", cite=text.section("12.5.7"),
            consequence="It cannot be rated, even if the run is void. If the cause lay outside it, record a deviation.",
        )  # fmt: skip
