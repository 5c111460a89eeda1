"""Method 28's requirements beyond the charge itself: the heater's preparation, the room, and the fuel's records."""

from core.declare import (
    PAPERWORK,
    PERCENT,
    Check,
    Choice,
    Formula,
    Input,
    Source,
    Table,
    Term,
    YesNo,
    between,
    cases,
    convert,
    count,
    entered,
    entered_or,
    greater,
    maximum,
    mean,
    minimum,
    row_count,
    when,
)
from forms.shared.method28.burn_end import BurnEnd
from forms.shared.method28.equations import M28
from forms.shared.method28.fuel import Fuel
from forms.shared.method28.heater import Heater
from forms.shared.run_log import CLOCK_ALLOWANCE, RunLog, provided
from forms.shared.validity import requirement

M28R = Source("Method 28R")


class Preparation(Table):
    """Done once for the series. Under Method 28R (`revised`), every heater is conditioned for 50 hours."""

    def __init__(self, heater: Heater, *, revised: bool = False) -> None:
        super().__init__("preparation", "Before the series", applies=heater.fired_by_method_28)
        crib, volume = heater.by_charge, heater.firebox
        self.hours = Input(
            "θ_cond", "Conditioning at a medium burn rate", "hr", at_least=0, plausible=(1, 500), optional=True
        )
        # Fifty hours are enough for any type, known or not.
        least = 50 if revised else when(self.hours >= 50, 50, when(heater.is_of("catalytic"), 50, 10))
        self.conditioned = requirement(
            "The heater was conditioned for long enough", self.hours >= least,
            M28R.section("2.1.4") if revised else M28.section("8.2"), added=True,
        )  # fmt: skip
        sizes = {"small": "2 × 4", "both": "2 × 4 and 4 × 4, about half of each by weight", "large": "4 × 4"}
        self.lumber = Choice("Lumber of the charge", sizes, optional=True, applies=crib)
        small, large = convert(0.043, "m³", "ft³"), convert(0.085, "m³", "ft³")
        suits = cases(
            self.lumber, {"small": volume <= small, "both": (volume > 1.5) & (volume <= large), "large": volume > 3}
        )
        self.sized = requirement(
            "The lumber suits the firebox", suits, M28.section("7.1.4"), crib, added=True, measured=volume,
            allowed="2 × 4 up to 1.5 ft³, 4 × 4 above 3 ft³, and both between",
            says="Lumber of {lumber} does not suit a firebox of {value}: it must be {limit}",
            shows={"lumber": self.lumber},
        )  # fmt: skip
        self.weight = Input(
            "W_cal", "Weight for the audit of the scale", "lb", above=0, plausible=(0.5, 80), optional=True
        )
        self.reading = Input("W_read", "What the scale read for it", "lb", above=0, plausible=(0.5, 80), optional=True)
        self.meter = YesNo("The moisture meter was calibrated", optional=True, applies=crib)
        self.calibrated = Check(
            "The moisture meter was calibrated before the series", self.meter, weight=PAPERWORK, added=True,
            applies=crib, cite=M28.section("10.4"), says="The moisture meter was not calibrated before the series",
            consequence="Record an approved deviation.",
        )  # fmt: skip


class Conditions(Table):
    """Of a run. It adds columns to the log and to the moisture readings, so declare it before their sheets."""

    def __init__(self, heater: Heater, preparation: Preparation | None, fuel: Fuel, log: RunLog) -> None:
        super().__init__("method_28", "Method 28 records", per_run=True, applies=heater.fired_by_method_28)
        crib, pellets = heater.by_charge, ~heater.by_charge
        self.burn_end = BurnEnd(log, log.scale, M28.section("8.13"), applies=crib)
        cite = M28.section("6.12.1")
        self.warm = requirement(
            "The room stayed at or above 65 °F", minimum(log.room, where=log.in_run) >= convert(18.0, "°C", "°F"), cite,
            allowed="at least 65 °F (18 °C)", says="The room fell to {value}; {limit} is required",
        )  # fmt: skip
        self.cool = requirement(
            "The room stayed at or below 90 °F", maximum(log.room, where=log.in_run) <= 90, cite,
            says="The room rose to {value}; {limit} is allowed",
        )  # fmt: skip

        cite = M28.section("8.8.1")
        self.age = Input(
            "θ_M", "Moisture read, before the start", "hr", at_least=0, plausible=(0, 48), optional=True, applies=crib
        )
        self.fresh = requirement(
            "The moisture was read within 4 hours before the run", self.age <= 4, cite, crib, added=True
        )
        readings = when(fuel.moisture >= 0, row_count(fuel.reading))
        self.enough = requirement(
            "The moisture was read at least three times", readings >= 3, cite, crib,
            says="Only {n:moisture reading is|moisture readings are} entered; each piece needs three",
            shows={"n": readings},
        )  # fmt: skip
        _check_pieces(fuel, provided(heater.fired_by_method_28, crib))

        if preparation:
            self._audit_scale(preparation, fuel, crib)

        self.pellet_heater = requirement(
            "A heater without a test charge is a pellet heater", heater.is_of("pellet"), M28.section("16.1"), pellets,
            says="The fuel burned is taken from the scale, which Method 28 allows only for a pellet heater",
        )  # fmt: skip
        self.pellets_dry = requirement(
            "The pellets' moisture is at most 25 %", fuel.moisture <= 25, M28.section("16.1.1"), pellets
        )
        self.pellets_long = requirement(
            "A pellet run lasts 2 hours", log.minutes >= 120 / CLOCK_ALLOWANCE, M28.section("16.1.6.3"), pellets,
            allowed="120 min",
        )  # fmt: skip

    def _audit_scale(self, preparation: Preparation, fuel: Fuel, crib: Term) -> None:
        cite = M28.section("10.1")
        share = PERCENT * preparation.weight / fuel.wet
        self.audit_weight = requirement(
            "The scale's audit weight is 20 to 80 % of the charge", between(share, 20, 80), cite, crib, added=True,
            measured_in="%", says="The scale's audit weight is {value} of the charge; {limit} is required",
        )  # fmt: skip
        error = abs(preparation.reading - preparation.weight)
        self.audit = requirement(
            "The scale passed its audit", error <= greater(convert(0.05, "kg", "lb"), 0.01 * fuel.wet), cite,
            added=True,
            says="The scale was off by {value} in its audit; {limit} is allowed",
        )  # fmt: skip


def _check_pieces(fuel: Fuel, applies: Term) -> None:
    """A reading without the number of its piece stands for a piece of its own."""
    table, cite = fuel.readings, M28.section("8.8.1")
    piece = table.add(
        "piece", Input("", "Piece", at_least=1, whole=True, plausible=(1, 30), optional=True, applies=applies)
    )
    numbered = provided(applies, entered(piece))
    key = table.add("of_piece", Formula("", "Piece", "", entered_or(piece, 0), retired=True))
    same = key.equals(key)
    of_piece = Formula(
        "M_p", "Mean of its piece", "%", mean(fuel.reading, where=same), decimals=1, applies=numbered, cite=cite,
        working=True,
    )  # fmt: skip
    table.add("mean", of_piece)
    table.add(
        "thrice",
        requirement(
            "Each piece was read three times", count(same) >= 3, cite, numbered, "Three readings", working=True,
            says="Piece {piece} has only {n:reading|readings}; 3 are required",
            shows={"piece": piece, "n": count(same)},
        ),
    )  # fmt: skip
    table.add(
        "in_range",
        Check(
            "Each piece's moisture is 19 to 25 %", between(when(entered(piece), of_piece, fuel.reading), 19, 25),
            applies=applies, heading="19 to 25 %", cite=M28.section("7.1.2"), working=True,
            says="A piece has {value} of moisture; {limit} is required",
            consequence="If this is one of several readings of a piece, number the pieces.",
        ),
    )  # fmt: skip
