"""The crib fuel charge of Method 28WHH: oak 4 × 4s with spacers, and their moisture meter readings."""

from core.declare import (
    Check,
    Constant,
    Formula,
    Input,
    Rows,
    Table,
    add,
    between,
    entered,
    entered_or,
    greater,
    lesser,
    row_count,
    total,
    when,
)
from forms.shared.hydronic.run.fuel import WRONG_MOISTURE, Charge, Pieces
from forms.shared.hydronic.setup.appliance import Firebox
from forms.shared.hydronic.texts import WHH
from forms.shared.method28.instruments import FUEL_BALANCE, MOISTURE_METER

FUEL = WHH.section("12.2")
REQUIRED_READINGS = 5
MOST_READINGS = 8


class MoistureReadings(Table):
    def __init__(self, rows: Rows) -> None:
        super().__init__("readings", "Moisture meter readings, dry basis", rows, note="At least five on each piece.")
        self.all = [
            self.add(
                f"reading_{n}",
                Input(
                    f"MC_{n}",
                    f"Moisture reading {n}",
                    "%",
                    at_least=0,
                    decimals=1,
                    heading=f"No. {n}",
                    optional=n > REQUIRED_READINGS,
                    tolerance=MOISTURE_METER,
                ),
            )
            for n in range(1, MOST_READINGS + 1)
        ]


class PieceMoisture(Table):
    def __init__(self, pieces: Pieces, readings: MoistureReadings) -> None:
        super().__init__("piece_moisture", "Moisture of each piece", pieces.rows)
        required, extra = readings.all[:REQUIRED_READINGS], readings.all[REQUIRED_READINGS:]
        self.count = Formula(
            "n", "Readings", "", add(REQUIRED_READINGS, *(when(entered(r), 1, 0) for r in extra)), cite=FUEL
        )
        self.mean = Formula(
            "MC_i",
            "Average moisture of the piece",
            "%",
            add(*required, *(entered_or(r, 0) for r in extra)) / self.count,
            decimals=2,
            heading="Average",
            cite=WHH.section("13.1"),
        )
        every = [*required, *(entered_or(r, required[0]) for r in extra)]
        self.lowest = Formula("", "Lowest reading", "%", lesser(*every), decimals=1, heading="Lowest", cite=FUEL)
        self.highest = Formula("", "Highest reading", "%", greater(*every), decimals=1, heading="Highest", cite=FUEL)
        self.weighted = Formula("", "Weight × moisture", "lb·%", pieces.weight * self.mean, decimals=2, cite=WHH.eq(3))
        self.readings_in_range = Check(
            "Every moisture reading is 18 to 28 %",
            (self.lowest >= 18) & (self.highest <= 28),
            heading="Readings 18–28 %",
            cite=FUEL,
            consequence=WRONG_MOISTURE,
        )
        self.mean_in_range = Check(
            "The piece's average moisture is 19 to 25 %",
            between(self.mean, 19, 25),
            heading="Average 19–25 %",
            cite=FUEL,
            consequence=WRONG_MOISTURE,
        )


class CribCharge(Charge):
    def __init__(self, firebox: Firebox, pieces: Pieces, moisture: PieceMoisture) -> None:
        super().__init__()
        self.spacers = Input("W_sp", "Weight of all spacers", "lb", at_least=0, tolerance=FUEL_BALANCE)
        self.spacer_moisture = Constant("MC_sp", "Moisture of the spacers", "%", 10, cite=WHH.section("13.1"))
        self.weight = Formula(
            "W_fuel", "Fuel charge", "lb", total(pieces.weight) + self.spacers, decimals=2, cite=WHH.section("13.1")
        )
        self.moisture = Formula(
            "MC_ave",
            "Average moisture, dry basis",
            "%",
            (total(moisture.weighted) + self.spacers * self.spacer_moisture) / self.weight,
            decimals=2,
            cite=WHH.eq(3),
        )
        self.density = Formula("", "Loading density", "lb/ft³", self.weight / firebox.volume, decimals=2, cite=FUEL)
        self.half_piece = Formula(
            "",
            "Half a piece, with its spacers",
            "lb",
            self.weight / row_count(pieces.weight) / 2,
            decimals=2,
            cite=FUEL,
        )
        self.near_target = Check(
            "The charge is within half a piece of the target",
            between(self.weight, firebox.target - self.half_piece, firebox.target + self.half_piece),
            cite=FUEL,
            consequence="Another number of pieces is nearer the target.",
        )
