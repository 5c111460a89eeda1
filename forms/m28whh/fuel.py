"""The crib fuel charge of Method 28WHH: oak 4 × 4s with spacers, and their moisture meter readings."""

from core.declare import (
    RUNS,
    Constant,
    Date,
    Formula,
    Input,
    Rows,
    Table,
    Tolerance,
    YesNo,
    add,
    entered,
    entered_or,
    greater,
    known,
    lesser,
    maximum,
    minimum,
    total,
    when,
)
from forms.m28whh.equations import average_moisture
from forms.m28whh.method import WHH
from forms.shared.hydronic.run.fuel import Charge, Pieces, average_in_range, readings_in_range
from forms.shared.hydronic.setup.appliance import Firebox
from forms.shared.hydronic.setup.calibration import calibrated_before
from forms.shared.hydronic.setup.categories import Order
from forms.shared.method28.instruments import FUEL_BALANCE
from forms.shared.validity import requirement

READING = WHH.section("12.2.1")
MOISTURE_METER = Tolerance(1, cite=WHH.section("6.7"), instrument="Moisture meter")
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
                    plausible=(5, 60),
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
        count = add(REQUIRED_READINGS, *(when(entered(reading), 1, 0) for reading in extra))
        self.count = Formula("n_MC", "Readings", "", count, cite=READING, retired=True)
        mean = add(*required, *(entered_or(reading, 0) for reading in extra)) / count
        self.mean = Formula(
            "MC_i", "Average moisture of the piece", "%", mean, decimals=2, heading="Average", cite=READING
        )
        every = [*required, *(entered_or(reading, required[0]) for reading in extra)]
        self.lowest = Formula("MC_low", "Lowest", "%", lesser(*every), decimals=1, cite=READING, working=True)
        self.highest = Formula("MC_high", "Highest", "%", greater(*every), decimals=1, cite=READING, working=True)
        self.weighted = Formula(
            "(W·MC)_i", "Weight × moisture", "lb·%", pieces.weight * self.mean,
            decimals=2, cite=average_moisture.cite, working=True,
        )  # fmt: skip
        self.readings_in_range = readings_in_range(WHH, "Each moisture reading", self.lowest, self.highest)
        self.mean_in_range = average_in_range(WHH, "A piece's average moisture", self.mean)


class CribCharge(Charge):
    def __init__(self, firebox: Firebox, pieces: Pieces, moisture: PieceMoisture) -> None:
        super().__init__(WHH, firebox, pieces)
        terms = WHH.section("13.1")
        self.spacers = Input(
            "W_sp", "Weight of all spacers", "lb", at_least=0, plausible=(None, 60), tolerance=FUEL_BALANCE
        )
        self.spacer_moisture = Constant("MC_sp", "Moisture of the spacers", "%", 10, cite=terms)
        self.weight = Formula(
            "W_fuel", "Fuel charge", "lb", total(pieces.weight) + self.spacers, decimals=2, cite=terms
        )
        average = average_moisture(moisture.weighted, self.spacers, self.spacer_moisture, self.weight)
        self.moisture = Formula.of("Average moisture, dry basis", average, decimals=2)
        self.measure(self.weight)
        self.half_piece = Formula("", "Half a piece", "lb", self.piece / 2, cite=self.piece.cite, retired=True)


class MoistureMeter(Table):
    def __init__(self, instruments: Table, day: Date) -> None:
        super().__init__("moisture_meter", "Moisture meter", per_run=True)
        cite = WHH.section("10.4")
        calibrated = instruments.add("moisture_meter", Date("Moisture meter last calibrated", optional=True, cite=cite))
        self.calibrated = calibrated_before("moisture meter", calibrated, day)
        self.checked = YesNo("The meter was checked before this use", optional=True, cite=cite)
        self.was_checked = requirement(
            "The moisture meter was checked",
            self.checked,
            cite,
            says="The moisture meter was not checked before use",
            added=True,
        )
        self.read = Input("", "Moisture read, before the run", "hr", at_least=0, plausible=(None, 48), optional=True)
        self.timely = requirement(
            "The moisture was read within 4 hours of the run", self.read <= 4, READING, added=True
        )


class Configurations(Table):
    """Every charge of a series is built alike."""

    def __init__(self, charge: Charge, order: Order) -> None:
        super().__init__("configuration", "Configuration of the charges")
        cite = WHH.section("12.2.3")
        self.of_runs = Table("configurations", "Pieces in each charge", RUNS)
        number = when(known(charge.weight), charge.pieces)
        counts = self.of_runs.add("pieces", Formula("n_pieces", "Pieces", "", number, cite=cite, working=True))
        fewest, most = minimum(counts, where=order.counts), maximum(counts, where=order.counts)
        self.alike = requirement(
            "Every charge has the same number of pieces", (most - fewest).equals(0), cite,
            says="The charges have {fewest} to {most} pieces; all must be built alike",
            shows={"fewest": fewest, "most": most},
        )  # fmt: skip
