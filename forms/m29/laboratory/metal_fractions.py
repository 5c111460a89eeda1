"""Fractions 1A and 2A, by themselves or combined: every metal but mercury."""

from collections.abc import Callable
from dataclasses import dataclass

from core.declare import (
    Check,
    Constant,
    Expr,
    Formula,
    Input,
    Operand,
    Reading,
    Table,
    Term,
    Tolerance,
    entered,
    entered_or,
    known,
    row_label,
    when,
)
from forms.m29.laboratory.additions import metal_additions
from forms.m29.laboratory.analysis import Analysis, Result, detection_limit
from forms.m29.laboratory.blank_rule import BlankRule
from forms.m29.laboratory.calibration import metal_curves
from forms.m29.laboratory.volumes import Volumes, blank_volumes, run_volumes
from forms.m29.rows import METALS_BUT_MERCURY
from forms.m29.scope import counting, metals, options
from forms.shared.metals import M29
from forms.shared.method5.equations import circle_area

RULE = M29.section("12.6.3")
# The metals whose lines iron and aluminium disturb.
DISTURBED = ("As", "Cd", "Cr", "Pb")


class Floors(Table):
    filter_diameter = Input("D_f", "Diameter of the sample filter", "in", above=0)
    per_area = Constant("k_A", "Blank allowed for each square inch of filter", "µg/in²", 1.4, cite=RULE)
    front = Formula("A", "Floor of the front-half correction", "µg", per_area * circle_area(filter_diameter), cite=RULE)
    back = Constant("B", "Floor of the back-half correction", "µg", 1, cite=RULE)


floors = Floors("floors", "Floors of the blank corrections", applies=options.blanks & counting.other_metals)


@dataclass(frozen=True)
class Kind:
    """What tells the front half, the back half and the two combined apart. `to_mass` takes an undiluted reading."""

    key: str
    name: str
    fraction: str
    reading_symbol: str
    mass_symbol: str
    cite: str
    applies: Operand
    to_mass: Callable[[Operand, Volumes], Expr]
    floor: Term
    floor_name: str


class Fraction(Analysis):
    def __init__(self, kind: Kind, *, blank: bool) -> None:
        super().__init__(
            f"{kind.key}_blank" if blank else kind.key,
            f"{kind.name}: {'blank for ' if blank else ''}Fraction {kind.fraction}",
            METALS_BUT_MERCURY,
            kind.applies & metals.analysed,
            Tolerance(percent=10, cite=M29.section("10.2"), instrument="spectrometer"),
            blank=blank,
        )
        by_reading = options.metals_basis.is_("reading")
        value, marked = self.declare_reading(
            (kind.reading_symbol, "Concentration read", "µg/ml"),
            by_reading,
            metal_curves.read,
            metal_additions.found(row_label(), kind.fraction),
        )
        self.limit = detection_limit("µg/ml", by_reading)
        self.dilution = Input("F_d", "Dilution factor", default=1, at_least=1, applies=by_reading, heading="Dilution")
        volumes = blank_volumes if blank else run_volumes
        read = Result(
            value,
            marked,
            entered_or(self.limit, metals.limit),
            entered(self.limit) | entered(metals.limit),
            lambda concentration: kind.to_mass(concentration * self.dilution, volumes),
        )
        self.conclude(
            options.metals_basis,
            {"reading": read, "mass": self.declare_reported(~by_reading)},
            kind.mass_symbol + ("b,m" if blank else ""),
            "Mass in the blank" if blank else "Mass collected",
            kind.cite,
        )
        self.linear = Check(
            "The reading is within the linear range",
            value <= metals.linear_limit,
            applies=by_reading & known(metals.linear_limit),
            heading="Linear range",
            cite=M29.section("13.1"),
            consequence="Dilute the sample and analyse it again.",
        )
        self.calibrated = Check(
            "The reading is within the calibration curve",
            value <= metal_curves.curves.top,
            applies=by_reading & known(metal_curves.curves.top),
            warning=True,
            heading="Within the curve",
            cite=M29.section("12.1, §13.1"),
            consequence="Dilute the sample, or show that the response is linear that far.",
        )


class Interferents(Table):
    def __init__(self, kind: Kind) -> None:
        first, *others = (metals.analysed.row(s) & metals.technique.row(s).equals("ICAP") for s in DISTURBED)
        for other in others:
            first |= other
        title = f"Iron and aluminium in Fraction {kind.fraction}, as analysed"
        super().__init__(f"{kind.key}_interferents", title, per_run=True, applies=kind.applies & first)
        self.iron = Reading("C_Fe", "Iron", "µg/ml", optional=True)
        self.aluminium = Reading("C_Al", "Aluminium", "µg/ml", optional=True)
        self.low = Check(
            "Iron and aluminium are each below 50 ppm",
            when(entered(self.iron), self.iron < 50, True) & when(entered(self.aluminium), self.aluminium < 50, True),
            applies=entered(self.iron) | entered(self.aluminium),
            cite=M29.section("11.1.1"),
            consequence="Dilute the sample to lessen their interference with As, Cd, Cr and Pb.",
        )


class Half:
    def __init__(self, kind: Kind) -> None:
        self.kind = kind
        self.sample = sample = Fraction(kind, blank=False)
        self.blank = Fraction(kind, blank=True)
        self.interferents = Interferents(kind)
        self.rule = BlankRule(
            f"{kind.key}_rule",
            f"{kind.name}: blank correction",
            METALS_BUT_MERCURY,
            applies=sample.applies,
            symbol=f"{kind.mass_symbol}b",
            sample=sample.mass,
            detected=when(sample.non_detect, 0, sample.mass),
            limit=sample.limit_mass,
            blank=self.blank.mass,
            floor=kind.floor,
            floor_name=kind.floor_name,
            cite=RULE,
        )


front = Half(
    Kind(
        "front",
        "Front half",
        "1A",
        "C_a1",
        "M_fh",
        M29.eq("29-2"),
        ~options.combined,
        lambda concentration, volumes: concentration * volumes.fraction_1,
        floors.front,
        "A",
    )
)
back = Half(
    Kind(
        "back",
        "Back half",
        "2A",
        "C_a2",
        "M_bh",
        M29.eq("29-3"),
        ~options.combined,
        lambda concentration, volumes: concentration * volumes.aliquot_factor * volumes.fraction_2a,
        floors.back,
        "1 µg",
    )
)
combined = Half(
    Kind(
        "combined",
        "Both halves",
        "1A + 2A",
        "C_a",
        "M_c",
        M29.section("12.6.1"),
        options.combined,
        lambda concentration, volumes: concentration * volumes.combined / volumes.share,
        floors.front + floors.back,
        "A + 1 µg",
    )
)
HALVES = (front, back, combined)
