"""Quality control samples, a row for each metal in each. Their limits follow the metal's technique."""

from collections.abc import Mapping

from core.declare import (
    PERCENT,
    WARNING,
    Check,
    Choice,
    Expr,
    Field,
    Formula,
    Input,
    OpenRows,
    Operand,
    Reading,
    Table,
    Term,
    Text,
    at,
    because,
    between,
    count,
    entered,
    entered_or,
    first_of,
    greater,
    join,
    known,
    position,
    row_label,
    row_number,
    when,
)
from forms.m29.quality_control.by_additions import all_by_additions
from forms.m29.quality_control.repeats import Record, Repeats
from forms.m29.rows import METALS, POLLUTANTS
from forms.m29.scope import hide_if_elsewhere, metals, options, pollutants, with_metals
from forms.shared.metals import M29

UNIT = "µg/ml"
PLASMA = ("icap", "icp_ms")
# Below this many detection limits, the percent between two analyses is mostly noise.
NEAR_LIMIT = 5


class Lookups(Table):
    technique = Formula("", "Technique", "", metals.technique, retired=True)
    limit = Formula("", "Detection limit", UNIT, metals.limit, retired=True)


lookups = Lookups("pollutant_settings", "Pollutants", POLLUTANTS, applies=known(metals.analysed))


def _found(symbol: str, label: str, applies: Term = True) -> Reading:
    return Reading(symbol, label, UNIT, plausible=(None, 200), applies=applies)


def _mass(symbol: str, label: str) -> Reading:
    """In place of a concentration, where the laboratory reports µg."""
    return Reading(symbol, f"{label}, as a mass", "µg", plausible=(None, 1e5), optional=True)


def _apart(first: Reading, second: Reading, limit: Operand | None = None) -> Expr:
    absent = [
        each.is_below | (each <= 0 if limit is None else when(known(limit), each < limit, each <= 0))
        for each in (first, second)
    ]
    return when(
        absent[0] & absent[1],
        because("Neither analysis detects the metal, so they agree", 0),
        PERCENT * abs(first - second) / (abs(first) + abs(second)),
    )


def _near_a_non_detect(first: Reading, second: Reading) -> Expr:
    marked = first_of((first.is_below, first), (second.is_below, second))
    return when(first.is_below | second.is_below, greater(first, second) < NEAR_LIMIT * marked, False)


def _recovery(spiked: Reading, unspiked: Reading, added: Input) -> Expr:
    return PERCENT * (when(spiked.is_below, 0, spiked) - when(unspiked.is_below, 0, unspiked)) / added


def _own_limit() -> Input:
    return Input("DL", "Detection limit, if not the metal's", UNIT, above=0, plausible=(None, 0.5), optional=True)


class Control(Table):
    """A subclass declares its results, then calls `judge`."""

    def __init__(self, key: str, title: str, note: str) -> None:
        super().__init__(key, title, OpenRows("Result", per_run=False, at_least=0), note=note, applies=with_metals)
        self.sample = Text("Sample", optional=True)
        self.metal = Choice("Metal", METALS.labels)
        self.technique = Formula("", "Technique", "", self.of_metal(metals.technique), retired=True)
        self.judgement = Table(f"{key}_judged", f"{title}: workings", self.rows, applies=with_metals)
        self.counted: Operand = self.metal.equals(row_label())

    def of_metal(self, column: Field) -> Expr:
        return at(column, position(pollutants.name, self.metal))

    def uses(self, technique: str) -> Expr:
        return self.of_metal(metals.technique).equals(metals.technique.word(technique))

    def judge(
        self,
        label: str,
        condition: Term,
        section: str,
        *,
        says: str,
        shows: Mapping[str, Term],
        then: str,
        by_repeat: bool,
        applies: Term = True,
    ) -> None:
        """The method mends a failure `by_repeat`, or else by standard additions."""
        condition = when(known(self.metal), condition)
        self.judgement.add("met", Formula("", "Within its limit", "", condition, retired=True))
        if by_repeat:
            repeats = Repeats(self, condition, self.metal.equals(self.metal))
            self.counted &= ~repeats.flag
            self.repeat = repeats.flag
            mended, how = repeats.mended, "A later repeat is within the limit"
            then += " Enter the new result in a row of its own, marked as a repeat."
        else:
            mended = when(options.derived, self.of_metal(all_by_additions), False)
            how = "Every sample was then analysed by standard additions"
        self.record = Record(
            self,
            self.judgement,
            label,
            condition,
            mended,
            how,
            applies=applies,
            cite=M29.section(section),
            says="{metal}: " + says,
            shows={"metal": self.metal, **shows},
            consequence=then,
        )

    @property
    def made(self) -> Expr:
        """In a table of metals: how many rows name the metal. A repeat stands for the row that it mends."""
        return count(self.counted)

    def having(self, result: str) -> Expr:
        """In a table of metals: how many of the metal's rows have this result."""
        return count(self.metal.equals(row_label()) & self.record.result.is_(result))


class KnownSamples(Control):
    def __init__(
        self,
        key: str,
        title: str,
        note: str,
        limits: Mapping[str, float],
        otherwise: float,
        section: str,
        then: str,
        *,
        by_repeat: bool = True,
    ) -> None:
        super().__init__(key, title, note)
        self.true = Input("C_true", "True value", UNIT, above=0, plausible=(1e-5, 200))
        self.found = _found("C_found", "Found")
        found = when(self.found.is_below, 0, self.found)
        self.deviation = Formula("d", "Deviation", "%", PERCENT * (found - self.true) / self.true, decimals=1)
        limit = first_of(*((self.uses(key), percent) for key, percent in limits.items()), otherwise=otherwise)
        self.limit = Formula("d_max", "Limit", "%", limit, cite=M29.section(section))
        self.judge(
            f"{title} are within their limit of the true value",
            abs(self.deviation) <= self.limit,
            section,
            says=f"the {title.lower().removesuffix('s')} is {{off}} off its true value; {{most}} is allowed",
            shows={"off": abs(self.deviation), "most": self.limit},
            then=then,
            by_repeat=by_repeat,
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
    "Analyse every sample by the method of standard additions.",
    by_repeat=False,
)


class CalibrationBlanks(Control):
    def __init__(self) -> None:
        super().__init__(
            "calibration_blanks", "Calibration blanks", "The method sets no limit, so a detected blank only warns."
        )
        self.found = _found("C_found", "Found")
        self.own_limit = self.found.limit = _own_limit()
        limit = entered_or(self.own_limit, self.of_metal(metals.limit))
        self.check = Check(
            "Calibration blanks are not above the detection limit",
            when(self.found.is_below | (self.found <= 0), True, self.found <= limit),
            weight=WARNING,
            heading="Check",
            cite=M29.section("9.2.1"),
            says="{metal}: the calibration blank reads {value}, above the detection limit of {most}",
            shows={"metal": self.metal, "most": limit},
            measured=self.found,
            allowed="not detected",
            consequence="Look for carry-over or drift, and calibrate again if it persists.",
        )
        self.is_read = Check(
            "A calibration blank has its result",
            known(self.found),
            applies=~known(self.found),
            evidence=True,
            heading="Has a result",
            working=True,
            cite=M29.section("9.2.1"),
            consequence="Enter it.",
        )


class Duplicates(Control):
    def __init__(self) -> None:
        super().__init__(
            "duplicates",
            "Duplicates",
            "The method's 20 % is for a plasma; it serves here for atomic absorption too. Two non-detects agree.",
        )
        masses = _mass("M_1", "First analysis"), _mass("M_2", "Second analysis")
        by_mass = entered(masses[0]) | entered(masses[1])
        self.first = first = _found("C_1", "First analysis", ~by_mass)
        self.second = second = _found("C_2", "Second analysis", ~by_mass)
        self.own_limit = first.limit = second.limit = _own_limit()
        self.first_mass, self.second_mass = masses
        of_metal = self.of_metal(metals.limit)
        limit = Formula(
            "DL", "Detection limit", UNIT, entered_or(self.own_limit, of_metal), key="duplicates.limit", working=True
        )
        self.limit = self.judgement.add("limit", limit)
        self.average = Formula("", "Average", UNIT, (first + second) / 2, retired=True)
        self.deviation = Formula(
            "d",
            "Deviation from the average",
            "%",
            when(by_mass, _apart(*masses), _apart(first, second, self.limit)),
            decimals=1,
            heading="Deviation",
            note="Half the relative percent difference.",
        )
        near = first_of(
            (by_mass, _near_a_non_detect(*masses)),
            (known(self.limit), greater(first, second) < NEAR_LIMIT * self.limit),
            otherwise=_near_a_non_detect(first, second),
        )
        self.is_near = self.judgement.add(
            "is_near", Formula("", f"Under {NEAR_LIMIT} detection limits", "", near, working=True)
        )
        agree = self.deviation <= 20
        shows = {"off": self.deviation}
        self.judge(
            "Duplicates are within 20 % of their average",
            agree,
            "9.2.1",
            says="the duplicates are {off} from their average; 20 % is allowed",
            shows=shows,
            then="Repeat all analyses.",
            by_repeat=True,
            applies=agree | ~self.is_near,
        )
        self.near_limit = Check(
            "Duplicates near the detection limit are within 20 % of their average",
            agree,
            applies=when(known(self.is_near), self.is_near & ~agree, False),
            weight=WARNING,
            heading="Near the limit",
            working=True,
            cite=M29.section("9.2.1, §13.3.2"),
            says="{metal}: the duplicates are {off} from their average, but so near the detection limit that a "
            "percentage means little",
            shows={"metal": self.metal, **shows},
            consequence="If you can, duplicate a sample that holds more.",
        )
        named = entered(self.sample) & ~self.repeat
        self.series = Formula("", "Analysis", "", join(self.metal, " in ", self.sample), applies=named, working=True)
        self.distinct = Check(
            "Each duplicate of a metal is of another sample",
            position(self.series, self.series).equals(row_number()),
            applies=named & ~(self.uses("icap") | self.uses("icp_ms")),
            weight=WARNING,
            heading="Another sample",
            working=True,
            cite=M29.section("9.2.2, §9.2.3"),
            says="{series} is duplicated more than once, and every sample needs a duplicate of its own",
            shows={"series": self.series},
            consequence="Check the sample names, and mark a repeat as one.",
        )


class Spikes(Control):
    def __init__(self) -> None:
        super().__init__("spikes", "Matrix spikes", "Recovery is 75 to 125 %. A non-detect counts as zero.")
        self.half = Choice("Sample spiked", {"front": "Front half", "back": "Back half", "combined": "Combined"})
        unspiked, spiked = _mass("M_0", "Without the spike"), _mass("M_sp", "With the spike")
        added = Input("M_add", "Added, as a mass", "µg", above=0, plausible=(1e-3, 1e5), optional=True)
        by_mass = entered(unspiked) | entered(spiked)
        self.unspiked = _found("C_0", "Without the spike", ~by_mass)
        self.added = Input("C_add", "Added", UNIT, above=0, plausible=(1e-5, 200), applies=~by_mass)
        self.spiked = _found("C_sp", "With the spike", ~by_mass)
        self.unspiked_mass, self.added_mass, self.spiked_mass = unspiked, added, spiked
        recovery = when(by_mass, _recovery(spiked, unspiked, added), _recovery(self.spiked, self.unspiked, self.added))
        self.recovery = Formula("Rec", "Recovery", "%", recovery, decimals=1)
        self.judge(
            "Spike recovery is 75 to 125 %",
            between(self.recovery, 75, 125),
            "9.2.2, §9.2.3",
            says="the spike's recovery is {recovery}; 75 to 125 % is required",
            shows={"recovery": self.recovery},
            then="Analyse every sample by the method of standard additions.",
            by_repeat=False,
        )

    def made_on(self, half: str) -> Expr:
        return count(self.metal.equals(row_label()) & self.half.is_(half)) > 0


calibration_blanks = CalibrationBlanks()
duplicates = Duplicates()
spikes = Spikes()
JUDGED = (check_standards, control_samples, interference, duplicates, spikes)
CONTROLS = (check_standards, calibration_blanks, *JUDGED[1:])
for _control in CONTROLS:
    hide_if_elsewhere(_control.metal, _control)
