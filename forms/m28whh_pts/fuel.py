"""The cord wood charge of Method 28WHH-PTS, its kindling, and the oven-dried slices that give its moisture."""

from core.declare import (
    Check,
    Field,
    FixedRows,
    Formula,
    Input,
    Table,
    Term,
    YesNo,
    between,
    mean,
    total,
    when,
)
from forms.shared.hydronic.run.fuel import WRONG_MOISTURE, Charge, Pieces
from forms.shared.hydronic.setup.appliance import LEAST_DENSITY, Firebox
from forms.shared.hydronic.texts import LAB_SCALE, PTS
from forms.shared.method28.instruments import FUEL_BALANCE
from forms.shared.run_log import provided
from forms.shared.validity import DEVIATION, requirement

DRYING = PTS.section("12.2.1")
LOAD = PTS.section("12.2.3")
COLD_START = PTS.section("12.4.2.2")
SAMPLES = FixedRows("Sample", {f"{n}": f"Piece {n}" for n in (1, 2, 3)})
SLICES = FixedRows("Slice", {f"{n}{cut}": f"Piece {n}, slice {cut}" for n in SAMPLES.keys for cut in "abc"})


class CordPieces(Pieces):
    def __init__(self, firebox: Firebox, cold: Term) -> None:
        super().__init__(PTS, firebox)
        self.small = YesNo("Smaller start-up fuel", default=False, applies=cold, cite=COLD_START)
        self.thickness = Input("", "Thickness", "in", above=0, applies=provided(cold, self.small))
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
        self.thickness = Input("", "Thickness", "in", above=0)
        self.wet = Input("W_SliceWet", "Wet weight", "lb", above=0, decimals=3, tolerance=LAB_SCALE)
        self.dry = Input("W_SliceDry", "Dry weight", "lb", above=0, decimals=3, tolerance=LAB_SCALE)
        self.moisture = Formula(
            "MC_slice", "Moisture", "%", 100 * (self.wet - self.dry) / self.dry, decimals=2, cite=DRYING
        )
        self.weighted = Formula("", "Wet × moisture", "lb·%", self.wet * self.moisture, decimals=3, cite=PTS.eq(6))
        self.right_thickness = Check(
            "The slice is ½ to ¾ in thick",
            between(self.thickness, 0.5, 0.75),
            heading="½–¾ in",
            cite=DRYING,
            consequence=DEVIATION,
        )
        self.in_range = Check(
            "The slice's moisture is 18 to 28 %",
            between(self.moisture, 18, 28),
            heading="18–28 %",
            cite=DRYING,
            consequence=WRONG_MOISTURE,
        )


class Drying(Table):
    def __init__(self) -> None:
        super().__init__("drying", "Drying", per_run=True)
        self.begun = Input("", "Time between cutting the slices and the run", "hr", at_least=0)
        self.timely = requirement("The moisture measurement began within 4 hours", self.begun <= 4, DRYING)
        self.oven = Input("", "Oven set to", "°F")
        self.right_oven = Check(
            "The oven was at 220 °F",
            between(self.oven, 215, 225),
            warning=True,
            cite=DRYING,
            consequence="Report the deviation.",
            note="The method gives no tolerance. Fluebook allows 5 °F, which takes in an oven set to 105 °C.",
        )
        self.hours = Input("", "Time in the oven", "hr", at_least=0)
        self.constant = YesNo("The weight had stopped changing", applies=self.hours < 24)
        self.dried = requirement(
            "The slices dried for 24 hours or to constant weight", when(self.hours < 24, self.constant, True), DRYING
        )


class CordCharge(Charge):
    def __init__(self, firebox: Firebox, pieces: CordPieces, slices: Slices, cold: Term) -> None:
        super().__init__()
        self.load = Formula("W_load", "Fuel load, without kindling", "lb", total(pieces.weight), decimals=2, cite=LOAD)
        self.kindling = Input("W_k", "Kindling and paper", "lb", at_least=0, applies=cold, tolerance=FUEL_BALANCE)
        self.weight = Formula(
            "W_fuel",
            "Fuel charge, as fired",
            "lb",
            self.load + when(cold, self.kindling, 0),
            decimals=2,
            cite=PTS.section("12.5.1"),
        )
        self.moisture = Formula(
            "MC",
            "Average moisture, dry basis",
            "%",
            total(slices.weighted) / total(slices.wet),
            decimals=2,
            cite=PTS.eq(6),
        )
        self.moisture_in_range = Check(
            "The average moisture is 19 to 25 %",
            between(self.moisture, 19, 25),
            cite=DRYING,
            consequence=WRONG_MOISTURE,
        )
        self.density = Formula("", "Loading density", "lb/ft³", self.load / firebox.volume, decimals=2, cite=LOAD)
        self.dense_enough = requirement("The load is at least 10 lb/ft³", self.density >= LEAST_DENSITY, LOAD)
        self.piece = Formula("W_piece", "Average piece", "lb", mean(pieces.weight), decimals=2, cite=DRYING)
        fewer_is_too_light = (self.load - self.piece) / firebox.volume < LEAST_DENSITY
        self.near_target = Check(
            "The number of pieces is the nearest to the target",
            (self.load >= firebox.target - self.piece / 2)
            & ((self.load <= firebox.target + self.piece / 2) | fewer_is_too_light),
            cite=LOAD,
            consequence="Another number of pieces is nearer the target.",
        )
        self.kindling_share = Formula(
            "", "Kindling, of the load", "%", 100 * self.kindling / self.load, decimals=1, applies=cold, cite=COLD_START
        )
        self.little_kindling = requirement(
            "Kindling and paper are at most 10 % of the load", self.kindling_share <= 10, COLD_START, applies=cold
        )
        self.small_share = Formula(
            "",
            "Smaller start-up fuel, of the load",
            "%",
            100 * total(pieces.weight, where=pieces.small) / self.load,
            decimals=1,
            applies=cold,
            cite=COLD_START,
        )
        self.little_small_fuel = requirement(
            "Smaller start-up fuel is at most 10 % of the load", self.small_share <= 10, COLD_START, applies=cold
        )


class Samples(Table):
    def __init__(self, average_piece: Field) -> None:
        super().__init__("samples", "Pieces that the slices are cut from", SAMPLES, per_run=True)
        self.weight = Input("", "Weight", "lb", above=0, decimals=2)
        self.typical = Check(
            "The piece is within 1.0 lb of the load's average piece",
            between(self.weight, average_piece - 1, average_piece + 1),
            heading="Within 1.0 lb",
            cite=DRYING,
            consequence=DEVIATION,
        )
