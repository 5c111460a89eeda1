"""Fractions 1A and 2A, by themselves or combined: every metal but mercury."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from operator import or_

from core.declare import (
    PI,
    WARNING,
    Check,
    Constant,
    Equation,
    Formula,
    Grid,
    Input,
    Operand,
    Reading,
    Table,
    Tolerance,
    entered,
    entered_or,
    greater,
    known,
    row_label,
    when,
)
from forms.m29 import equations
from forms.m29.laboratory.additions import metal_additions
from forms.m29.laboratory.analysis import REPLACED, Analysis, Comparison, Result, detection_limit, dilution_factor
from forms.m29.laboratory.blank_rule import BlankRule
from forms.m29.laboratory.calibration import metal_curves
from forms.m29.laboratory.volumes import Volumes, blank_volumes, run_volumes
from forms.m29.laboratory.ways import Way, blank_ways, run_ways
from forms.m29.rows import METALS_BUT_MERCURY
from forms.m29.scope import metals, options, with_other_metals
from forms.shared.metals import M29

RULE = M29.section("12.6.3")
# The metals whose lines iron and aluminium disturb.
DISTURBED = ("As", "Cd", "Cr", "Pb")


class Floors(Table):
    filter_diameter = Input("D_f", "Diameter of the sample filter", "in", above=0, plausible=(1.5, 6))
    per_area = Constant("k_A", "Blank allowed for each square inch of filter", "µg/in²", 1.4, cite=RULE)
    area = Formula("S_f", "Area of the sample filter", "in²", PI * filter_diameter**2 / 4, working=True)
    front = Formula.of("Floor of the front-half correction", equations.front_half_floor(per_area, area))
    back = Constant("A_bh", "Floor of the back-half correction", "µg", 1, cite=RULE)


floors = Floors("floors", "Floors of the blank corrections", applies=options.blanks & with_other_metals)


@dataclass(frozen=True)
class Kind:
    """What tells the front half, the back half and the two combined apart.

    `equation` takes the reading, its dilution and then the `volumes`.
    """

    key: str
    name: str
    fraction: str
    equation: Equation
    volumes: Callable[[Volumes], tuple[Operand, ...]]
    applies: Operand
    floor: Operand
    floor_name: str


class Fraction(Analysis):
    def __init__(self, kind: Kind, way: Way, volumes: Volumes) -> None:
        title = f"{kind.name}: {'blank for ' if way.is_blank else ''}Fraction {kind.fraction}"
        super().__init__(way, title, Tolerance(percent=10, cite=M29.section("10.2"), instrument="spectrometer"))
        by_reading = way.is_("reading")
        symbol = next(iter(kind.equation.symbols.values()))
        value, marked = self.declare_reading(
            (symbol, "Concentration read", "µg/ml"),
            1 if way.is_blank else 200,
            by_reading,
            metal_curves.read,
            metal_additions.found(row_label(), kind.fraction),
        )
        self.limit = detection_limit("µg/ml", 0.5, by_reading)
        self.reading.limit = (self.limit, metals.limit)
        self.dilution = dilution_factor(by_reading)
        operands = (self.dilution, *kind.volumes(volumes))
        read = Result(
            value,
            marked,
            entered_or(self.limit, metals.limit),
            entered(self.limit) | entered(metals.limit),
            kind.equation(value, *operands),
            lambda limit: kind.equation.body(limit, *operands),
        )
        self.conclude(
            {"reading": read, "mass": self.declare_reported()},
            kind.equation.symbol + (",blank" if way.is_blank else ""),
            kind.name.lower(),
            kind.equation.cite,
        )
        self.linear = Check(
            "The reading is within the linear range",
            value <= metals.linear_limit,
            applies=when(
                known(metals.linear_limit),
                self.stands(by_reading, self.reading, self.reading > metals.linear_limit),
                False,
            ),
            heading="Linear range",
            cite=M29.section("13.1"),
            says="The reading, {value}, is above the linear range, which ends at {top}",
            shows={"top": metals.linear_limit},
            consequence=f"Dilute the sample and analyse it again. {REPLACED}",
        )
        self.calibrated = Check(
            "The reading is within the calibration curve",
            value <= metal_curves.curves.top,
            applies=by_reading & known(metal_curves.curves.top),
            weight=WARNING,
            heading="Within the curve",
            cite=M29.section("12.1, §13.1"),
            says="The reading, {value}, is above the highest standard, {top}",
            shows={"top": metal_curves.curves.top},
            consequence="Dilute the sample, or show that the response is linear that far.",
        )


class Interferents(Table):
    def __init__(self, kind: Kind, way: Way) -> None:
        icap = metals.technique.word("icap")
        at_risk = reduce(or_, (metals.analysed.row(s) & metals.technique.row(s).equals(icap) for s in DISTURBED))
        title = f"Iron and aluminium in Fraction {kind.fraction}, as analysed"
        super().__init__(f"{kind.key}_interferents", title, per_run=True, applies=kind.applies & at_risk)
        self.iron = Reading("C_Fe", "Iron", "µg/ml", plausible=(None, 5000), optional=True)
        self.aluminium = Reading("C_Al", "Aluminium", "µg/ml", plausible=(None, 5000), optional=True)
        required = way.in_any_row("reading") & ~options.controls_elsewhere
        self.iron.shown = self.aluminium.shown = required | entered(self.iron) | entered(self.aluminium)
        higher = greater(entered_or(self.iron, 0), entered_or(self.aluminium, 0))
        self.low = Check(
            "Iron and aluminium are each below 50 µg/ml",
            higher < 50,
            applies=entered(self.iron) | entered(self.aluminium),
            cite=M29.section("11.1.1"),
            says="Iron or aluminium is at {value}; from 50 µg/ml they disturb As, Cd, Cr and Pb",
            consequence="Dilute the sample and analyse it again.",
        )
        self.analysed = Check(
            "Iron and aluminium are analysed",
            entered(self.iron) & entered(self.aluminium),
            applies=required,
            evidence=True,
            cite=M29.section("11.1.1"),
            says="Iron and aluminium are not both recorded, though As, Cd, Cr or Pb is analysed by ICAP",
            consequence="Enter them.",
        )


class Half:
    def __init__(self, kind: Kind, of_run: Way, of_blank: Way) -> None:
        self.kind = kind
        self.sample = sample = Fraction(kind, of_run, run_volumes)
        self.comparison = Comparison(sample)
        self.blank = Fraction(kind, of_blank, blank_volumes)
        self.interferents = Interferents(kind, of_run)
        self.rule = BlankRule(
            f"{kind.key}_rule",
            f"{kind.name}: blank correction",
            METALS_BUT_MERCURY,
            applies=sample.applies,
            symbol=f"{kind.equation.symbol}b",
            part=kind.name.lower(),
            sample=sample.mass,
            found=sample.mass,
            absent=sample.non_detect,
            limit=sample.limit_mass,
            blank=self.blank.mass,
            floor=kind.floor,
            floor_name=kind.floor_name,
            cite=RULE,
        )

    @property
    def blocks(self) -> tuple[Grid | Table, ...]:
        return self.sample.grid, self.rule, self.interferents, self.comparison.grid


front = Half(
    Kind(
        "front",
        "Front half",
        "1A",
        equations.front_half_mass,
        lambda volumes: (volumes.fraction_1,),
        ~options.combined,
        floors.front,
        "A",
    ),
    run_ways.front,
    blank_ways.front,
)
back = Half(
    Kind(
        "back",
        "Back half",
        "2A",
        equations.back_half_mass,
        lambda volumes: (volumes.aliquot_factor, volumes.fraction_2a),
        ~options.combined,
        floors.back,
        "1 µg",
    ),
    run_ways.back,
    blank_ways.back,
)
combined = Half(
    Kind(
        "combined",
        "Both halves",
        "1A + 2A",
        equations.combined_mass,
        lambda volumes: (volumes.combined, volumes.share),
        options.combined,
        floors.front + floors.back,
        "A + 1 µg",
    ),
    run_ways.combined,
    blank_ways.combined,
)
HALVES = (front, back, combined)
