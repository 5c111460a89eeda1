"""Fractions 1B, 2B, 3A, 3B and 3C: mercury."""

from collections.abc import Callable

from core.declare import (
    ONE_ROW,
    WARNING,
    Check,
    Constant,
    Equation,
    Expr,
    Formula,
    Grid,
    Input,
    Operand,
    Reading,
    Table,
    Tolerance,
    between,
    by_row,
    count,
    entered,
    known,
    row_label,
    total,
    when,
)
from forms.m29 import equations
from forms.m29.laboratory.additions import mercury_additions
from forms.m29.laboratory.analysis import (
    READING_NOTE,
    REPLACED,
    Analysis,
    Comparison,
    Result,
    detection_limit,
    dilution_factor,
)
from forms.m29.laboratory.blank_rule import BlankRule
from forms.m29.laboratory.calibration import mercury_curve
from forms.m29.laboratory.volumes import Volumes, blank_volumes, run_volumes
from forms.m29.laboratory.ways import Way, blank_ways, run_ways
from forms.m29.scope import options, with_mercury
from forms.shared.metals import M29

RULE = M29.section("12.7.3")
ANALYSIS = M29.section("11.1.3")


def _by_fraction(volumes: Volumes, term: Callable[[Equation, Operand], Operand]) -> Expr:
    """A term of each fraction's equation and volume."""
    fractions = {
        "1B": (equations.mercury_in_fraction_1, volumes.fraction_1),
        "2B": (equations.mercury_in_fraction_2, volumes.fraction_2),
        "3A": (equations.mercury_in_fraction_3, volumes.fraction_3a),
        "3B": (equations.mercury_in_fraction_3, volumes.fraction_3b),
        "3C": (equations.mercury_in_fraction_3, volumes.fraction_3c),
    }
    return by_row({fraction: term(*operands) for fraction, operands in fractions.items()})


class MercuryFractions(Analysis):
    def __init__(self, way: Way, volumes: Volumes) -> None:
        blank = way.is_blank
        tolerance = Tolerance(percent=15, cite=M29.section("9.2.3"), instrument="mercury analyser")
        super().__init__(way, "Mercury blanks" if blank else "Mercury fractions", tolerance)
        by_quantity, by_reading, by_mass = map(way.is_, ("quantity", "reading", "mass"))
        found, marked = self.declare_reading(
            ("Q", "Mercury in the aliquot", "µg"),
            0.1 if blank else 2,
            by_quantity,
            lambda response: mercury_curve.read(response, "Hg"),
            mercury_additions.found("Hg", row_label()),
        )
        self.limit = self.reading.limit = detection_limit("µg", 0.05, by_quantity)
        self.concentration = Reading(
            "C_Hg",
            "Concentration in the aliquot",
            "µg/ml",
            plausible=(None, 0.01 if blank else 1),
            applies=by_reading,
            heading="Reading",
            note=f"Of the aliquot as taken, before it is made up for digestion. {READING_NOTE}",
            tolerance=self.tolerance,
        )
        self.concentration_limit = self.concentration.limit = detection_limit("µg/ml", 0.02, by_reading)
        self.aliquot = Input(
            "V_al", "Aliquot digested", "ml", above=0, plausible=(0.5, 20), applies=by_quantity, heading="Aliquot"
        )
        self.dilution = dilution_factor(~by_mass)
        self.analysed = Formula.of(
            "Volume of the fraction analysed",
            equations.volume_analysed(self.aliquot, self.dilution),
            applies=by_quantity,
            heading="Analysed",
            working=True,
        )
        whole = _by_fraction(volumes, lambda _, volume: volume)
        self.volume = Formula("", "Volume of the fraction", "ml", whole, applies=~by_mass, retired=True)
        results = {
            "quantity": Result(
                found,
                marked,
                self.limit,
                entered(self.limit),
                _by_fraction(volumes, lambda equation, volume: equation(found, self.analysed, volume)),
                lambda limit: limit / self.analysed * whole,
            ),
            "reading": Result(
                self.concentration,
                self.concentration.is_below,
                self.concentration_limit,
                entered(self.concentration_limit),
                self.concentration * self.dilution * whole,
                lambda limit: limit * self.dilution * whole,
            ),
            "mass": self.declare_reported(),
        }
        self.conclude(results, "Hg_i,blank" if blank else "Hg_i", "one fraction", M29.eq("29-5 to 29-7"))
        of_its_size = self.aliquot.equals(10) if blank else between(self.aliquot, 1, 10)
        self.aliquot_size = Check(
            "A blank's aliquot is 10 ml" if blank else "The aliquot is 1 to 10 ml",
            of_its_size,
            applies=self.stands(by_quantity, self.aliquot, ~of_its_size),
            heading="Aliquot size",
            cite=M29.section("9.1") if blank else ANALYSIS,
            says="The aliquot is {value}; the method takes " + ("10 ml of a blank" if blank else "1 to 10 ml"),
            consequence=f"Digest and analyse an aliquot of that size. {REPLACED}",
        )
        self.in_range = Check(
            "The aliquot holds less than 1 µg",
            found < 1,
            applies=self.stands(by_quantity, self.reading, self.reading >= 1),
            heading="Below 1 µg",
            cite=ANALYSIS,
            says="The aliquot holds {value} of mercury; it must hold less than 1 µg",
            consequence=f"Take a smaller aliquot, or dilute with 0.15 % HNO₃, and analyse again. {REPLACED}",
        )
        top = mercury_curve.curves.top.row("Hg")
        self.calibrated = Check(
            "The aliquot is within the calibration curve",
            found <= top,
            applies=by_quantity & known(top),
            heading="Within the curve",
            cite=ANALYSIS,
            says="The aliquot holds {value}, more than the highest standard, {top}",
            shows={"top": top},
            consequence="Dilute with 0.15 % HNO₃ and analyse again.",
        )
        if not blank:
            self.largest_aliquot = Check(
                "A non-detect was sought in a 10 ml aliquot",
                self.analysed >= 10,
                applies=by_quantity & when(known(self.non_detect), self.non_detect, False),
                weight=WARNING,
                heading="10 ml if low",
                working=True,
                cite=f"{ANALYSIS}, Note 1",
                says="No mercury was found, but only {value} of the fraction was analysed",
                consequence="Analyse 10 ml, undiluted, for a lower detection limit.",
            )


mercury = MercuryFractions(run_ways.mercury, run_volumes)
mercury_comparison = Comparison(mercury)
mercury_blank = MercuryFractions(blank_ways.mercury, blank_volumes)


class MercuryBlanks(Table):
    mass = Formula("Hg_blank", "Mercury in the five blanks", "µg", total(mercury_blank.mass), cite=RULE)
    floor = Constant("A_Hg", "Floor of the mercury correction", "µg", 0.6, cite=RULE)


mercury_blanks = MercuryBlanks("mercury_blanks", "Mercury blank", applies=with_mercury & options.blanks)


class MercuryTotal(Table):
    front = Formula("Hg_fh", "Front half", "µg", mercury.mass.row("1B"), cite=M29.eq("29-5"), retired=True)
    back = Formula.of("Back half", equations.back_half_mercury(*map(mercury.mass.row, ("2B", "3A", "3B", "3C"))))
    non_detects = Formula("n_ND", "Fractions not detected", "", count(mercury.non_detect), working=True)
    is_less = Formula("", "Has a non-detect", "", non_detects > 0, working=True)
    collected = Formula("Hg_c", "Both halves", "µg", mercury.mass.row("1B") + back, less_than=is_less, cite=RULE)
    detected = Formula("Hg_d", "Of which detected", "µg", total(mercury.mass, ~mercury.non_detect), working=True)
    limit_mass = Formula(
        "Hg_DL", "Detection limit of the five fractions", "µg", total(mercury.limit_mass), working=True
    )


mercury_total = MercuryTotal("mercury_total", "Mercury in the train", per_run=True, applies=with_mercury)
TOTAL_GRIDS = (
    Grid(
        mercury_total.title,
        mercury_total.back,
        mercury_total.collected,
        mercury_total.detected,
        mercury_total.limit_mass,
    ),
    Grid("Marks of the mercury", mercury_total.front, mercury_total.non_detects, mercury_total.is_less, workings=True),
)
mercury_rule = BlankRule(
    "mercury_rule",
    "Mercury: blank correction",
    ONE_ROW,
    applies=with_mercury,
    symbol="Hg_b",
    part="mercury",
    sample=mercury_total.collected,
    found=mercury_total.detected,
    limit=mercury_total.limit_mass,
    blank=mercury_blanks.mass,
    floor=mercury_blanks.floor,
    floor_name="0.6 µg",
    cite=RULE,
)
