"""The cord wood charge of Method 28WHH-PTS, its kindling, and the oven-dried slices that give its moisture."""

from core.declare import (
    PERCENT,
    WARNING,
    Check,
    Field,
    FixedRows,
    Formula,
    Input,
    Operand,
    Table,
    Term,
    Tolerance,
    YesNo,
    between,
    total,
    when,
)
from forms.m28whh_pts import equations
from forms.m28whh_pts.method import PTS
from forms.shared.hydronic.run.fuel import PIECE_WEIGHTS, Charge, Pieces, average_in_range, readings_in_range
from forms.shared.hydronic.setup.appliance import LEAST_DENSITY, Firebox
from forms.shared.method28.instruments import FUEL_BALANCE
from forms.shared.run_log import provided
from forms.shared.validity import requirement

LAB_SCALE = Tolerance(0.01, cite=PTS.section("6.7"), independent=True)
DRYING = PTS.section("12.2.1")
LOAD = PTS.section("12.2.3")
COLD_START = PTS.section("12.4.2.2")
SAMPLES = FixedRows("Sample", {f"{n}": f"Piece {n}" for n in (1, 2, 3)})
SLICES = FixedRows("Slice", {f"{n}{cut}": f"Piece {n}, slice {cut}" for n in SAMPLES.keys for cut in "abc"})


class CordPieces(Pieces):
    def __init__(self, firebox: Firebox, cold: Term) -> None:
        super().__init__(PTS, firebox)
        self.small = YesNo("Smaller start-up fuel", default=False, applies=cold, cite=COLD_START)
        self.thickness = Input("", "Thickness", "in", above=0, plausible=(0.2, 12), applies=provided(cold, self.small))
        self.thick_enough = Check(
            "Start-up fuel is larger than 2 in",
            self.thickness > 2,
            applies=provided(cold, self.small),
            heading="Over 2 in",
            cite=COLD_START,
            consequence="Count the piece as kindling.",
        )


class Slices(Table):
    def __init__(self) -> None:
        super().__init__("slices", "Oven-dried slices", SLICES, per_run=True)
        self.thickness = Input("", "Thickness", "in", above=0, plausible=(0.1, 3))
        self.wet = Input(
            "W_SliceWet", "Wet weight", "lb", above=0, plausible=(0.02, 5), decimals=3, tolerance=LAB_SCALE
        )
        self.dry = Input(
            "W_SliceDry", "Dry weight", "lb", above=0, plausible=(0.02, 5), decimals=3, tolerance=LAB_SCALE
        )
        self.moisture = Formula.of("Moisture", equations.slice_moisture(self.wet, self.dry), decimals=2)
        self.weighted = Formula(
            "(W·MC)_slice", "Wet × moisture", "lb·%", self.wet * self.moisture,
            decimals=3, cite=PTS.eq(6), working=True,
        )  # fmt: skip
        self.right_thickness = requirement(
            "The slice is ½ to ¾ in thick", between(self.thickness, 0.5, 0.75), DRYING, heading="½–¾ in"
        )
        self.in_range = readings_in_range(PTS, "A slice's moisture", self.moisture)


class Drying(Table):
    def __init__(self) -> None:
        super().__init__("drying", "Drying", per_run=True)
        self.begun = Input("", "Time between cutting the slices and the run", "hr", at_least=0, plausible=(None, 48))
        self.timely = requirement("The moisture measurement began within 4 hours", self.begun <= 4, DRYING)
        self.oven = Input("", "Oven set to", "°F", plausible=(150, 300))
        self.right_oven = Check(
            "The oven was at 220 °F",
            between(self.oven, 215, 225),
            weight=WARNING,
            cite=DRYING,
            consequence="Note it in the discussion of the run.",
            note="The method gives no tolerance. Fluebook allows 5 °F, which takes in an oven set to 105 °C.",
        )
        self.hours = Input("", "Time in the oven", "hr", at_least=0, plausible=(1, 200))
        self.constant = YesNo("The weight had stopped changing", optional=True, applies=self.hours < 24)
        self.dried = requirement(
            "The slices dried for 24 hours or to constant weight",
            when(self.hours >= 24, True, self.constant),
            DRYING,
            says="The slices dried for {hours}, and not to constant weight",
            shows={"hours": self.hours},
        )


class CordCharge(Charge):
    def __init__(self, firebox: Firebox, pieces: CordPieces, slices: Slices, cold: Term) -> None:
        super().__init__(PTS, firebox, pieces)
        self.load = Formula("W_load", "Fuel load, without kindling", "lb", total(pieces.weight), decimals=2, cite=LOAD)
        self.kindling = Input(
            "W_k", "Kindling and paper", "lb", at_least=0, plausible=(None, 50), applies=cold, tolerance=FUEL_BALANCE
        )
        fired = when(cold, self.load + self.kindling, self.load)
        self.weight = Formula("W_fuel", "Fuel charge, as fired", "lb", fired, decimals=2, cite=PTS.section("12.5.1"))
        average = equations.average_moisture(slices.weighted, slices.wet)
        self.moisture = Formula.of("Average moisture, dry basis", average, decimals=2)
        self.moisture_in_range = average_in_range(PTS, "The average moisture", self.moisture)
        self.measure(self.load, LEAST_DENSITY)
        self.dense_enough = requirement("The load is at least 10 lb/ft³", self.density >= LEAST_DENSITY, LOAD)

        def share(symbol: str, label: str, weight: Operand) -> Formula:
            rule = PERCENT * weight / self.load
            return Formula(symbol, f"{label}, of the load", "%", rule, decimals=1, applies=cold, cite=COLD_START)

        self.kindling_share = share("s_k", "Kindling", self.kindling)
        self.little_kindling = requirement(
            "Kindling and paper are at most 10 % of the load", self.kindling_share <= 10, COLD_START, cold
        )
        self.small_share = share("s_small", "Smaller start-up fuel", total(pieces.weight, where=pieces.small))
        self.little_small_fuel = requirement(
            "Smaller start-up fuel is at most 10 % of the load", self.small_share <= 10, COLD_START, cold
        )


class Samples(Table):
    def __init__(self, average_piece: Field) -> None:
        super().__init__("samples", "Pieces that the slices are cut from", SAMPLES, per_run=True)
        self.weight = Input("", "Weight", "lb", above=0, plausible=PIECE_WEIGHTS, decimals=2)
        self.typical = requirement(
            "The piece is within 1.0 lb of the load's average piece",
            between(self.weight, average_piece - 1, average_piece + 1), DRYING, heading="Within 1.0 lb",
        )  # fmt: skip
