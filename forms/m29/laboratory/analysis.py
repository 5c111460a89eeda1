"""From an instrument's or a laboratory's result to the mass in a fraction, non-detects included."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from core.declare import (
    Check,
    Choice,
    Expr,
    Field,
    Formula,
    Input,
    Operand,
    Reading,
    Rows,
    Table,
    Term,
    Tolerance,
    cases,
    entered,
    known,
    when,
)
from forms.m29.scope import counting, options
from forms.shared.metals import M29

READING_NOTE = "Type “<0.002” for a non-detect with that detection limit."


@dataclass(frozen=True)
class Result:
    """One way in which a result can be given. `limit` holds where the result is not `marked` with a “<”."""

    value: Operand
    marked: Operand
    limit: Operand
    has_limit: Operand
    to_mass: Callable[[Operand], Term]

    @property
    def is_non_detect(self) -> Expr:
        return when(self.marked, True, when(self.has_limit, self.value < self.limit, self.value <= 0))

    @property
    def needs_limit(self) -> Expr:
        return ~self.marked & (self.value <= 0)

    @property
    def limit_mass(self) -> Term:
        return when(self.marked, self.to_mass(self.value), self.to_mass(self.limit))


def detection_limit(unit: str, applies: Term) -> Input:
    return Input(
        "DL",
        "Detection limit",
        unit,
        above=0,
        optional=True,
        applies=applies,
        note="A result below it is a non-detect. One of zero or less cannot do without it.",
    )


class Analysis(Table):
    """A table with a result in each row. A subclass declares the ways to give one, then calls `conclude`."""

    def __init__(
        self, key: str, title: str, rows: Rows, applies: Operand, tolerance: Tolerance, *, blank: bool
    ) -> None:
        super().__init__(key, title, rows, per_run=not blank, applies=applies & options.blanks if blank else applies)
        self.is_blank = blank
        self.tolerance = tolerance

    def declare_reading(
        self, names: tuple[str, str, str], asked: Operand, from_curve: Callable[[Field], Expr], from_additions: Expr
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
            applies=asked & is_entered,
            heading="Reading",
            note=READING_NOTE,
            tolerance=self.tolerance,
        )
        on_curve = from_curve(self.response)
        self.derived = Formula(
            symbol,
            f"{label}, derived",
            unit,
            on_curve if self.is_blank else when(self.source.is_("curve"), on_curve, from_additions),
            applies=asked & ~is_entered,
            heading="Derived",
            cite=M29.section("9.2, §10.3"),
        )
        self.by_additions = False if self.is_blank else asked & options.derived & self.source.is_("additions")
        return when(is_entered, self.reading, self.derived), when(is_entered, self.reading.is_below, False)

    def declare_reported(self, asked: Term) -> Result:
        self.reported = Reading(
            "m",
            "Reported for the whole fraction",
            "µg",
            applies=asked,
            heading="Reported",
            note=READING_NOTE,
            tolerance=self.tolerance,
        )
        self.reported_limit = limit = detection_limit("µg", asked)
        return Result(self.reported, self.reported.is_below, limit, entered(limit), lambda mass: mass)

    def conclude(self, basis: Choice, results: Mapping[str, Result], symbol: str, label: str, cite: str) -> None:
        self.non_detect = Formula(
            "ND", "Non-detect", "", cases(basis, {key: result.is_non_detect for key, result in results.items()})
        )
        measured = cases(basis, {key: result.to_mass(result.value) for key, result in results.items()})
        if self.is_blank:
            self.mass = Formula(symbol, label, "µg", when(self.non_detect, 0, measured), cite=cite)
            return
        self.limit_mass = Formula(
            "M_DL",
            "Detection limit for the whole fraction",
            "µg",
            cases(basis, {key: result.limit_mass for key, result in results.items()}),
            heading="Limit as mass",
            cite=cite,
        )
        self.mass = Formula(
            symbol,
            label,
            "µg",
            when(self.non_detect, counting.non_detect_share * self.limit_mass, measured),
            less_than=self.non_detect,
            cite=cite,
        )
        self.limit_known = Check(
            "A result of zero or less has its detection limit",
            cases(basis, {key: result.has_limit for key, result in results.items()}),
            applies=when(
                known(self.non_detect),
                cases(basis, {key: result.needs_limit for key, result in results.items()}),
                False,
            ),
            heading="Has its limit",
            cite=M29.section("13.2"),
            consequence="It is a non-detect: enter the detection limit.",
        )
