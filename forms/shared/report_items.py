"""What a wood heater's or a hydronic heater's test report must hold, and the text that the lab writes for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from core.declare import Date, Part, Place, Plot, ReportItem, Sheet, Source, Table, Text
from forms.shared.details import Laboratory, RunStatus

_NONE = "Write “None” if there were none."


class _Discussion(Table):
    def __init__(self, cite: str) -> None:
        super().__init__("discussion", "Discussion of the run", per_run=True)
        self.validity = Text("Appropriateness and validity of the run", long=True, cite=cite)
        self.anomalies = Text("Anomalies", long=True, cite=cite, note=_NONE)
        self.unused = Text("Data not used in the calculations", long=True, cite=cite, note=_NONE)


class Certification:
    """The items of an application for a certificate. `sheet` belongs after the other sheets of a run."""

    def __init__(self, *, hydronic: bool = False) -> None:
        self._application = "40 CFR 60.5475(b)(5)" if hydronic else "40 CFR 60.533(b)(5)"
        self._testing = "40 CFR 60.5476" if hydronic else "40 CFR 60.534"
        self._discussion = _Discussion(self._application)
        self.sheet = Sheet("discussion", "Discussion", self._discussion)

    def items(
        self,
        status: RunStatus,
        *,
        categories: Sequence[Place],
        summary: Sequence[Place],
        carbon_monoxide: Sequence[Place] = (),
        first_hour: Sequence[Place] = (),
    ) -> list[ReportItem]:
        """`summary` shows emissions, efficiency and heat output, and `categories` the burn categories reached."""
        text, cite = self._discussion, self._application
        items = [
            ReportItem("raw_data", "Raw data of every run", cite, [Part.RAW_DATA]),
            ReportItem("calculations", "Calculations", cite, [Part.CALCULATIONS]),
            ReportItem("validity", "Discussion of each run's validity", cite, [text.validity], every_run=True),
            ReportItem("anomalies", "Discussion of anomalies", cite, [text.anomalies], every_run=True),
            ReportItem("unused_data", "Data not used in the calculations", cite, [text.unused], every_run=True),
            ReportItem(
                "unused_runs",
                "Unused and unfinished runs, and why",
                cite,
                [Part.VALIDITY, status.reason],
                every_run=True,
            ),
            ReportItem("categories", "Burn categories reached", cite, categories),
            ReportItem("summary", "Summary of emissions, efficiency and heat output", cite, summary),
            ReportItem("carbon_monoxide", "Carbon monoxide emissions", self._testing, carbon_monoxide),
            ReportItem("first_hour", "Emissions in the first hour", self._testing, first_hour),
        ]
        return [item for item in items if item.places]


class _Description(Table):
    def __init__(self, partial_storage: bool) -> None:
        super().__init__("report", "Description of the test")
        self.appliance = Text("Description of the appliance", long=True)
        self.condition = Text("Its condition", long=True)
        self.received = Date("Date of receipt")
        if partial_storage:
            self.storage = Text(
                "The external thermal storage that is required",
                long=True,
                note="Describe it. Its least volume and stored energy are calculated.",
            )
        self.procedures = Text("Test procedures", long=True)
        self.equipment = Text("Test equipment", long=True)
        self.fuel = Text("Sourcing, handling and storage of the test fuel", long=True)
        self.deviations = Text(
            "Deviations, additions and exclusions", long=True, note=f"Say what each means for data quality. {_NONE}"
        )
        self.conditions = Text("Environmental and other test conditions", long=True)
        self.participants = Text("Participants, their roles, and observers", long=True)
        self.records = Text(
            "Where the records are kept",
            long=True,
            note="Raw data and calibration records must be kept for seven years.",
        )


@dataclass(frozen=True)
class StoragePlaces:
    """What only the method for partial thermal storage asks for."""

    periods: Sequence[Place]  # Θ1 to Θ4, and each period's CO and particulate
    co_plot: Plot
    energy_plot: Plot
    minimum: Sequence[Place]  # the least storage, in gallons and in Btu


class HydronicReport:
    """Section 14 of either hydronic heater method. `sheet` belongs among the sheets of the job."""

    def __init__(self, method: Source, *, partial_storage: bool) -> None:
        self._method = method
        self._text = _Description(partial_storage)
        self.sheet = Sheet("report", "Report text", self._text, role="details")

    def items(
        self,
        lab: Laboratory,
        status: RunStatus,
        *,
        firebox: Sequence[Place],
        fuel: Sequence[Place],
        duration: Sequence[Place] = (),
        results: Sequence[Place],
        tables: Mapping[str, Place],
        storage: StoragePlaces | None = None,
    ) -> list[ReportItem]:
        """`tables` goes by number, as "1A". With partial storage, `storage` takes the place of `duration`."""
        text = self._text
        items: list[ReportItem] = []

        def add(
            clauses: tuple[int, int], key: str, title: str, *places: Place, drawing: bool = False, statement: str = ""
        ) -> None:
            """`clauses` are the item's number in §14.1 of the plain method and of the one for partial storage."""
            cite = self._method.section(f"14.1.{clauses[storage is not None]}")
            items.append(ReportItem(key, title, cite, places, drawing, statement))

        add((2, 2), "laboratory", "Name and location of the laboratory", lab.name, lab.address)
        add(
            (3, 3),
            "appliance",
            "The appliance, its condition and receipt",
            text.appliance,
            text.condition,
            text.received,
        )
        add((3, 3), "dates", "Dates of the tests", status.date)
        if storage:
            add((0, 4), "storage", "Least external thermal storage required", text.storage, *storage.minimum)
        only_this = "The results in this report apply only to the specific appliance that was tested."
        add((4, 5), "scope", "Statement on what the results apply to", statement=only_this)
        in_full = "This report shall not be reproduced except in full without the laboratory's written approval."
        add((5, 6), "reproduction", "Statement on reproduction", statement=in_full)
        add((6, 7), "procedures", "Test procedures and equipment", text.procedures, text.equipment)
        add((6, 7), "schematic", "Schematic of the test equipment", drawing=True)
        add((6, 7), "fuel_handling", "Sourcing, handling and storage of the fuel", text.fuel)
        add((7, 8), "deviations", "Deviations from the method, and test conditions", text.deviations, text.conditions)
        add((8, 9), "participants", "Participants and observers", text.participants)
        located = "fuel charge" if storage else "fuel gate"
        add((9, 10), "firebox", f"Firebox size and location of the {located}", *firebox, drawing=True)
        add((10, 11), "firebox_volume", "Drawings and calculation of the firebox volume", *firebox, drawing=True)
        add((11, 12), "fuel_charge", "Piece size, moisture and weight of each fuel charge", *fuel)
        add((12, 13), "data", "All data of each run, also as a spreadsheet", Part.RAW_DATA)
        add((12, 13), "formulas", "Formulas of all calculations", Part.CALCULATIONS)
        if storage:
            add((0, 14), "periods", "Length, CO and particulate of each period", *storage.periods)
        else:
            add((13, 0), "duration", "Duration of each run", *duration)
        add((14, 15), "results", "Delivered efficiency and emissions, by category and weighted", *results)
        for number, table in tables.items():
            add((15, 16), f"table_{number.lower()}", f"Table {number}", table)
        add((16, 17), "uncertainty", "Uncertainty of emissions and efficiency", Part.UNCERTAINTY)
        if storage:
            add((0, 18), "co_plot", "Plot of the CO emission rate of each run", storage.co_plot)
            add((0, 19), "energy_plot", "Plot of the energy release rate of each run", storage.energy_plot)
        add((17, 20), "records", "Where the records are kept, as they must be for seven years", text.records)
        return items
