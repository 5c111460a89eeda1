"""From an instrument's or a laboratory's result to the mass in a fraction, non-detects included."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from core.declare import (
    IMPOSSIBLE,
    WARNING,
    Check,
    Choice,
    Expr,
    Field,
    Formula,
    Grid,
    Input,
    Operand,
    Reading,
    Table,
    Term,
    Tolerance,
    because,
    cases,
    entered,
    first_of,
    known,
    total_over_runs,
    when,
)
from forms.m29.field.sampling import status
from forms.m29.laboratory.ways import Way
from forms.m29.scope import options
from forms.shared.metals import M29

READING_NOTE = "Type “<0.002” or “0.002 U” for a non-detect with that detection limit, or “ND” to take the known one."
REPLACED = "If the result is now given in another way, go back to the first and clear this entry."
# Runs differ by less than this factor; a slip of units or of the decimal point makes a greater one.
SPREAD = 12


@dataclass(frozen=True)
class Result:
    """One way in which a result can be given, and its mass. `limit` holds where it is not `marked` with a “<”."""

    value: Operand
    marked: Operand
    limit: Operand
    has_limit: Operand
    mass: Term
    to_mass: Callable[[Operand], Term]

    @property
    def is_non_detect(self) -> Expr:
        return first_of(
            (self.marked, because("The laboratory reports it as not detected", True)),
            (self.has_limit, self.value < self.limit),
            otherwise=self.value <= 0,
        )

    @property
    def limit_mass(self) -> Term:
        return self.to_mass(when(self.marked, self.value, self.limit))


def detection_limit(unit: str, highest: float, applies: Term) -> Input:
    return Input(
        "DL",
        "Detection limit",
        unit,
        above=0,
        plausible=(None, highest),
        optional=True,
        applies=applies,
        note="A result below it is a non-detect. “ND”, and a result of zero or less, cannot do without it.",
    )


def dilution_factor(applies: Term) -> Input:
    return Input(
        "F_d", "Dilution factor", default=1, at_least=1, plausible=(1, 500), applies=applies, heading="Dilution"
    )


class Analysis(Table):
    """A table with a result in each row. A subclass declares the ways to give one, then calls `conclude`."""

    def __init__(self, way: Way, title: str, tolerance: Tolerance) -> None:
        super().__init__(way.results_key, title, way.rows, per_run=way.per_run, applies=way.used)
        self.way = way
        self.given = way.given
        self.is_blank = way.is_blank
        self.tolerance = tolerance

    @property
    def grid(self) -> Grid:
        return Grid(self.title, self.way, self)

    def declare_reading(
        self,
        names: tuple[str, str, str],
        highest: float,
        asked: Operand,
        from_curve: Callable[[Field], Expr],
        from_additions: Expr,
    ) -> tuple[Expr, Expr]:
        """`names` are symbol, label and unit. Gives the reading, entered or derived, and whether it is marked “<”."""
        symbol, label, unit = names
        sources = {"entered": "Entered", "curve": "Curve"} | ({} if self.is_blank else {"additions": "Additions"})
        self.source = Choice("Comes from", sources, default="entered", applies=asked & options.derived)
        is_entered = ~options.derived | self.source.is_("entered")
        self.response = Input(
            "R", "Response", applies=asked & options.derived & self.source.is_("curve"), tolerance=self.tolerance
        )
        self.reading = Reading(
            symbol,
            label,
            unit,
            plausible=(None, highest),
            applies=asked & is_entered,
            heading="Reading",
            note=READING_NOTE,
            tolerance=self.tolerance,
        )
        on_curve = because("It is read from the calibration curve", from_curve(self.response))
        by_additions = because("It is found by standard additions", from_additions)
        self.derived = Formula(
            symbol,
            f"{label}, derived",
            unit,
            on_curve if self.is_blank else when(self.source.is_("curve"), on_curve, by_additions),
            applies=asked & ~is_entered,
            heading="Derived",
            cite=M29.section("9.2, §10.3"),
        )
        if not self.is_blank:
            self.by_additions = asked & options.derived & self.source.is_("additions")
        return when(is_entered, self.reading, self.derived), when(is_entered, self.reading.is_below, False)

    def stands(self, asked: Operand, entry: Input, is_wrong: Operand) -> Expr:
        """Where a check of `entry` applies: a wrong entry is not put right by giving the result in another way."""
        return when(asked, True, when(entered(entry), is_wrong, False))

    def declare_reported(self) -> Result:
        asked = self.way.is_("mass")
        self.reported = Reading(
            "m_lab",
            "Reported for the whole fraction",
            "µg",
            plausible=(None, 500 if self.is_blank else 100_000),
            applies=asked,
            heading="Reported",
            note=READING_NOTE,
            tolerance=self.tolerance,
        )
        self.reported_limit = self.reported.limit = limit = detection_limit("µg", 200, asked)
        mass = because("The laboratory reports the mass itself, so no volume or dilution is applied", self.reported)
        return Result(self.reported, self.reported.is_below, limit, entered(limit), mass, lambda mass: mass)

    def conclude(self, results: Mapping[str, Result], symbol: str, name: str, cite: str) -> None:
        part = symbol.partition("_")[2]

        def as_given(term: Callable[[Result], Term]) -> Expr:
            *branches, (_, last) = ((self.way.is_(way), term(result)) for way, result in results.items())
            return first_of(*branches, otherwise=last)

        self.non_detect = Formula(f"ND_{part}", "Not detected", "", as_given(lambda r: r.is_non_detect), working=True)
        times_limit = as_given(lambda result: result.value / result.limit)
        is_raw = as_given(lambda result: ~result.marked & result.has_limit & (result.value > 0))
        self.readable = Check(
            "A result is not under a hundredth of its detection limit",
            times_limit >= 0.01,
            applies=when(known(self.non_detect), self.non_detect & is_raw, False),
            weight=WARNING,
            heading="Readable",
            cite=M29.section("13.2"),
            says="The result is {times} of its detection limit, finer than an instrument reads",
            shows={"times": times_limit},
            consequence="Check the column's unit.",
            working=True,
        )
        measured = as_given(lambda result: result.mass)
        if self.is_blank:
            nothing = because("The blank is a non-detect, so it corrects nothing", 0)
            mass = when(self.non_detect, nothing, because("The metal was detected in the blank", measured))
            self.mass = Formula(symbol, f"Mass in the blank, {name}", "µg", mass, heading="Mass", cite=cite)
            return
        self.limit_mass = limit = Formula(
            f"{symbol},DL",
            "Detection limit as a mass",
            "µg",
            as_given(lambda result: result.limit_mass),
            heading="Limit as mass",
            cite=M29.section("13.3.3"),
            working=True,
        )
        counted = {
            "limit": because("Nothing was detected, so the detection limit is counted", limit),
            "half": because("Nothing was detected, so half the detection limit is counted", limit / 2),
            "zero": because("Nothing was detected, so none of the detection limit is counted", 0 * limit),
        }
        self.mass = Formula(
            symbol,
            f"Mass collected, {name}",
            "µg",
            when(~self.non_detect, because("The metal was detected", measured), cases(options.non_detects, counted)),
            less_than=self.non_detect,
            heading="Mass collected",
            cite=cite,
        )
        not_positive = when(known(self.non_detect), as_given(lambda r: ~r.marked & (r.value <= 0)), False)
        self.limit_known = Check(
            "A result of zero or less has its detection limit",
            as_given(lambda result: result.has_limit),
            applies=not_positive,
            heading="Has its limit",
            working=True,
            cite=M29.section("13.2"),
            says="A result of zero or less is a non-detect, and this one has no detection limit",
            consequence="Enter the detection limit.",
        )
        self.near_zero = Check(
            "A negative result is within ten detection limits of zero",
            times_limit >= -10,
            applies=not_positive,
            weight=IMPOSSIBLE,
            heading="Near zero",
            working=True,
            cite=M29.section("13.2"),
            says="The result is {times} times its detection limit below zero, which is no non-detect",
            shows={"times": -times_limit},
            consequence="Look for a stray minus sign, or calibrate again.",
        )


class RunsCounted(Table):
    number = Formula("n", "Runs that count", "", total_over_runs(1, status.included), key="counted.runs", working=True)


runs_counted = RunsCounted("runs_compared", "Runs that count")


class Comparison:
    """Holds each run's mass in a fraction against the other runs', which shows most slips."""

    def __init__(self, sample: Analysis) -> None:
        mass = sample.mass
        self.of_job = Table(f"{sample.key}_runs", f"{sample.title}, in all runs", sample.rows, applies=sample.applies)
        in_all = Formula(
            f"Σ{mass.symbol}", "In the runs that count", "µg", total_over_runs(mass, status.included), working=True
        )
        self.of_job.add("mass", in_all)
        self.of_run = Table(
            f"{sample.key}_compared",
            f"{sample.title}, beside the other runs",
            sample.rows,
            per_run=True,
            applies=sample.applies,
        )
        ratio = Formula(
            f"q_{mass.symbol.partition('_')[2]}",
            "Times the mean of the other runs",
            "",
            mass * (runs_counted.number - 1) / (in_all - mass),
            digits=3,
            applies=status.included & (mass > 0) & (in_all > mass),
            working=True,
        )
        self.of_run.add("ratio", ratio)
        self.of_run.add(
            "like_others",
            Check(
                f"The mass is within a factor of {SPREAD} of the other runs' mean",
                (ratio <= SPREAD) & (ratio * SPREAD >= 1),
                applies=known(ratio),
                weight=WARNING,
                heading="Like other runs",
                cite=M29.section("13.4"),
                says="This run has {mass}, which is {ratio} times the mean of the other runs",
                shows={"mass": mass, "ratio": ratio},
                consequence="Look for a slip in the result, its unit, the dilution or a volume.",
                working=True,
            ),
        )
        self.grid = Grid(self.of_run.title, self.of_run, workings=True)
