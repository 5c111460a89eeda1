"""Quality control samples, a row for each metal in each. Their limits follow the metal's technique."""

from collections.abc import Mapping

from core.declare import (
    Check,
    Choice,
    Expr,
    Formula,
    Input,
    OpenRows,
    Reading,
    Table,
    Term,
    Text,
    between,
    count,
    entered,
    first_of,
    known,
    lookup,
    row_label,
    when,
)
from forms.m29.rows import METALS, POLLUTANTS
from forms.m29.scope import ALL_TECHNIQUES, metals, pollutants
from forms.shared.metals import M29

UNIT = "µg/ml"
PLASMA = ("icap", "icp_ms")


class Lookups(Table):
    """The metals' settings beside the pollutants' names, so that a row that names a metal can find them."""

    technique = Formula("", "Technique", "", metals.technique)
    limit = Formula("A", "Detection limit", UNIT, metals.limit)


lookups = Lookups("pollutant_settings", "Pollutants", POLLUTANTS, applies=known(metals.analysed))


class Control(Table):
    """A subclass declares its results, then calls `judge`."""

    def __init__(self, key: str, title: str, note: str) -> None:
        super().__init__(key, title, OpenRows("Result", per_run=False, at_least=0), note=note)
        self.sample = Text("Sample", optional=True)
        self.metal = Choice("Metal", METALS.labels)
        self.technique = Formula("", "Technique", "", lookup(lookups.technique, pollutants.name, self.metal))

    def by_technique(self, values: Mapping[str, Term], otherwise: Term) -> Expr:
        branches = ((self.technique.equals(ALL_TECHNIQUES[key]), value) for key, value in values.items())
        return first_of(*branches, otherwise=otherwise)

    def judge(self, label: str, condition: Term, section: str, consequence: str, *, warning: bool = False) -> None:
        self.judgement = Table(f"{self.key}_judged", f"{self.title}: within the limit", self.rows)
        self.met = self.judgement.add("met", Formula("", "Within its limit", "", condition))
        self.check = Check(
            label, condition, heading="Check", cite=M29.section(section), consequence=consequence, warning=warning
        )

    @property
    def made(self) -> Expr:
        """In a table of metals: how many rows name the metal."""
        return count(self.metal.equals(row_label()))

    @property
    def failed(self) -> Expr:
        return count(self.metal.equals(row_label()) & ~self.met) > 0


class KnownSamples(Control):
    def __init__(
        self, key: str, title: str, note: str, limits: Mapping[str, float], otherwise: float, section: str, then: str
    ) -> None:
        super().__init__(key, title, note)
        self.true = Input("C_true", "True value", UNIT, above=0)
        self.found = Reading("C", "Found", UNIT)
        self.deviation = Formula(
            "d", "Deviation", "%", 100 * (when(self.found.is_below, 0, self.found) - self.true) / self.true, decimals=1
        )
        self.limit = Formula("d_max", "Limit", "%", self.by_technique(limits, otherwise), cite=M29.section(section))
        self.judge(
            f"{title} are within their limit of the true value", abs(self.deviation) <= self.limit, section, then
        )


check_standards = KnownSamples(
    "check_standards",
    "Check standards",
    "Within 10 % on a plasma. For atomic absorption the method sets none, so the control sample's limit is used.",
    {"icap": 10, "icp_ms": 10, "cvaas": 15},
    20,
    "10.2",
    "Calibrate again in full, and repeat the analyses since the last good check.",
)
control_samples = KnownSamples(
    "control_samples",
    "Quality control samples",
    "From a source other than the calibration standards. Within 25 % on a plasma, 20 % by AAS or GFAAS, 15 % by CVAAS.",
    {"icap": 25, "icp_ms": 25, "cvaas": 15},
    20,
    "9.2",
    "Calibrate again.",
)
interference = KnownSamples(
    "interference",
    "Interference checks",
    "At the start of a plasma analysis. Within 25 %.",
    {},
    25,
    "9.2.1",
    "Analyse by the method of standard additions.",
)


class CalibrationBlanks(Control):
    def __init__(self) -> None:
        super().__init__(
            "calibration_blanks", "Calibration blanks", "The method sets no limit, so a detected blank only warns."
        )
        self.found = Reading("C", "Found", UNIT)
        self.own_limit = Input("DL", "Detection limit, if not the metal's", UNIT, above=0, optional=True)
        limit = when(entered(self.own_limit), self.own_limit, lookup(lookups.limit, pollutants.name, self.metal))
        self.check = Check(
            "Calibration blanks are not above the detection limit",
            when(self.found.is_below | (self.found <= 0), True, self.found <= limit),
            warning=True,
            heading="Check",
            cite=M29.section("9.2.1"),
            consequence="Look for carry-over or drift, and calibrate again if it persists.",
        )


class Duplicates(Control):
    def __init__(self) -> None:
        super().__init__(
            "duplicates",
            "Duplicates",
            "The method's 20 % is for a plasma; it serves here for atomic absorption too. Two non-detects agree.",
        )
        self.first = Reading("C_1", "First analysis", UNIT)
        self.second = Reading("C_2", "Second analysis", UNIT)
        self.limit = Formula("DL", "Detection limit", UNIT, lookup(lookups.limit, pollutants.name, self.metal))
        first, second = (
            found.is_below | when(known(self.limit), found < self.limit, found <= 0)
            for found in (self.first, self.second)
        )
        absent = first & second
        self.average = Formula("C", "Average", UNIT, (self.first + self.second) / 2)
        self.deviation = Formula(
            "d",
            "Deviation from the average",
            "%",
            when(absent, 0, 100 * abs(self.first - self.second) / (abs(self.first) + abs(self.second))),
            decimals=1,
            heading="Deviation",
            note="Half the relative percent difference.",
        )
        self.judge("Duplicates are within 20 % of their average", self.deviation <= 20, "9.2.1", "Repeat all analyses.")


class Spikes(Control):
    def __init__(self) -> None:
        super().__init__("spikes", "Matrix spikes", "Recovery is 75 to 125 %. A non-detect counts as zero.")
        self.half = Choice("Sample spiked", {"front": "Front half", "back": "Back half", "combined": "Combined"})
        self.unspiked = Reading("C", "Without the spike", UNIT)
        self.added = Input("C_add", "Added", UNIT, above=0)
        self.spiked = Reading("C_sp", "With the spike", UNIT)
        spiked, unspiked = (when(reading.is_below, 0, reading) for reading in (self.spiked, self.unspiked))
        self.recovery = Formula("R", "Recovery", "%", 100 * (spiked - unspiked) / self.added, decimals=1)
        self.judge(
            "Spike recovery is 75 to 125 %",
            between(self.recovery, 75, 125),
            "9.2.2, §9.2.3",
            "Analyse every sample by the method of standard additions.",
        )

    def made_on(self, half: str) -> Expr:
        return count(self.metal.equals(row_label()) & self.half.is_(half)) > 0


calibration_blanks = CalibrationBlanks()
duplicates = Duplicates()
spikes = Spikes()
CONTROLS = (check_standards, calibration_blanks, control_samples, interference, duplicates, spikes)
judgements = [control.judgement for control in CONTROLS if control is not calibration_blanks]
