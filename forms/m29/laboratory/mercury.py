"""Fractions 1B, 2B, 3A, 3B and 3C: mercury."""

from core.declare import (
    ONE_ROW,
    Check,
    Constant,
    Formula,
    Input,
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
from forms.m29.laboratory.additions import mercury_additions
from forms.m29.laboratory.analysis import READING_NOTE, Analysis, Result, detection_limit
from forms.m29.laboratory.blank_rule import BlankRule
from forms.m29.laboratory.calibration import mercury_curve
from forms.m29.laboratory.volumes import Volumes, blank_volumes, run_volumes
from forms.m29.rows import MERCURY_FRACTIONS
from forms.m29.scope import options, with_mercury
from forms.shared.metals import M29

RULE = M29.section("12.7.3")
ANALYSIS = M29.section("11.1.3")


class MercuryFractions(Analysis):
    def __init__(self, volumes: Volumes, *, blank: bool) -> None:
        super().__init__(
            "mercury_blank" if blank else "mercury",
            "Mercury blanks" if blank else "Mercury fractions",
            MERCURY_FRACTIONS,
            with_mercury,
            Tolerance(percent=15, cite=M29.section("9.2.3"), instrument="mercury analyser"),
            blank=blank,
        )
        by_quantity, by_reading, by_mass = (options.mercury_basis.is_(key) for key in ("quantity", "reading", "mass"))
        quantity, marked = self.declare_reading(
            ("Q", "Mercury in the aliquot", "µg"),
            by_quantity,
            lambda response: mercury_curve.read(response, "Hg"),
            mercury_additions.found("Hg", row_label()),
        )
        self.limit = detection_limit("µg", by_quantity)
        self.concentration = Reading(
            "C",
            "Concentration in the aliquot",
            "µg/ml",
            applies=by_reading,
            heading="Reading",
            note=f"Of the aliquot as taken, before it is made up for digestion. {READING_NOTE}",
            tolerance=self.tolerance,
        )
        self.concentration_limit = detection_limit("µg/ml", by_reading)
        self.aliquot = Input("V_al", "Aliquot digested", "ml", above=0, applies=by_quantity, heading="Aliquot")
        self.dilution = Input("F_d", "Dilution factor", default=1, at_least=1, applies=~by_mass, heading="Dilution")
        self.analysed = Formula(
            "V_f",
            "Volume of the fraction analysed",
            "ml",
            self.aliquot / self.dilution,
            applies=by_quantity,
            heading="Analysed",
            cite=M29.section("12.1"),
        )
        whole = (volumes.fraction_1, volumes.fraction_2, volumes.fraction_3a, volumes.fraction_3b, volumes.fraction_3c)
        self.volume = Formula(
            "V_soln",
            "Volume of the fraction",
            "ml",
            by_row(dict(zip(MERCURY_FRACTIONS.keys, whole, strict=True))),
            decimals=1,
            applies=~by_mass,
            heading="Volume",
        )
        results = {
            "quantity": Result(
                quantity, marked, self.limit, entered(self.limit), lambda found: found / self.analysed * self.volume
            ),
            "reading": Result(
                self.concentration,
                self.concentration.is_below,
                self.concentration_limit,
                entered(self.concentration_limit),
                lambda found: found * self.dilution * self.volume,
            ),
            "mass": self.declare_reported(by_mass),
        }
        self.conclude(
            options.mercury_basis,
            results,
            "Hg_b" if blank else "Hg",
            "Mass in the blank" if blank else "Mass collected",
            M29.eq("29-5 to 29-7"),
        )
        self.aliquot_size = Check(
            "A blank's aliquot is 10 ml" if blank else "The aliquot is 1 to 10 ml",
            self.aliquot.equals(10) if blank else between(self.aliquot, 1, 10),
            applies=by_quantity,
            heading="Aliquot size",
            cite=M29.section("9.1") if blank else ANALYSIS,
            consequence="Digest and analyse an aliquot of that size.",
        )
        self.in_range = Check(
            "The aliquot holds less than 1 µg",
            quantity < 1,
            applies=by_quantity,
            heading="Below 1 µg",
            cite=ANALYSIS,
            consequence="Take a smaller aliquot, or dilute with 0.15 % HNO₃, and analyse again.",
        )
        top = mercury_curve.curves.top.row("Hg")
        self.calibrated = Check(
            "The aliquot is within the calibration curve",
            quantity <= top,
            applies=by_quantity & known(top),
            heading="Within the curve",
            cite=ANALYSIS,
            consequence="Dilute with 0.15 % HNO₃ and analyse again.",
        )
        if not blank:
            self.largest_aliquot = Check(
                "A non-detect was sought in a 10 ml aliquot",
                self.analysed >= 10,
                applies=by_quantity & when(known(self.non_detect), self.non_detect, False),
                warning=True,
                heading="10 ml if low",
                cite=f"{ANALYSIS}, Note 1",
                consequence="Analyse 10 ml, undiluted, for a lower detection limit.",
            )


mercury = MercuryFractions(run_volumes, blank=False)
mercury_blank = MercuryFractions(blank_volumes, blank=True)


class MercuryBlanks(Table):
    mass = Formula("Hg_fhb + Hg_bhb", "Mercury in the five blanks", "µg", total(mercury_blank.mass), cite=RULE)
    floor = Constant("Hg_0", "Floor of the mercury correction", "µg", 0.6, cite=RULE)


mercury_blanks = MercuryBlanks("mercury_blanks", "Mercury blank", applies=with_mercury & options.blanks)


class MercuryTotal(Table):
    front = Formula("Hg_fh", "Front half", "µg", mercury.mass.row("1B"), cite=M29.eq("29-5"))
    back = Formula(
        "Hg_bh",
        "Back half",
        "µg",
        mercury.mass.row("2B") + mercury.mass.row("3A") + mercury.mass.row("3B") + mercury.mass.row("3C"),
        cite=M29.eq("29-8"),
    )
    non_detects = Formula("n_ND", "Fractions below detection", "", count(mercury.non_detect))
    is_less = Formula("", "Has a non-detect", "", non_detects > 0)
    collected = Formula("Hg_c", "Both halves", "µg", front + back, less_than=is_less, cite=M29.eq("29-9"))
    detected = Formula("Hg_d", "Of which detected", "µg", total(mercury.mass, ~mercury.non_detect))
    limit_mass = Formula("Hg_DL", "Detection limit of the five fractions", "µg", total(mercury.limit_mass))


mercury_total = MercuryTotal("mercury_total", "Mercury in the train", per_run=True, applies=with_mercury)
mercury_rule = BlankRule(
    "mercury_rule",
    "Mercury: blank correction",
    ONE_ROW,
    applies=with_mercury,
    symbol="Hg_b",
    sample=mercury_total.collected,
    detected=mercury_total.detected,
    limit=mercury_total.limit_mass,
    blank=mercury_blanks.mass,
    floor=mercury_blanks.floor,
    floor_name="0.6 µg",
    cite=RULE,
)
