"""The volumes of the analytical fractions, of a run or of the reagent blanks."""

from core.declare import Check, Date, Formula, Input, Table, Term, Tolerance, between, empty, entered, when
from forms.m29.scope import counting, options, with_mercury
from forms.shared.metals import M29

metals_by_reading = counting.other_metals & options.metals_basis.is_("reading")
mercury_by_volume = with_mercury & ~options.mercury_basis.is_("mass")


def _volume(symbol: str, label: str, section: str, within: float, applies: Term, default: float | None = None) -> Input:
    cite = M29.section(section)
    tolerance = Tolerance(within, cite=cite, independent=True)
    return Input(symbol, label, "ml", default=default, above=0, tolerance=tolerance, applies=applies, cite=cite)


class Volumes(Table):
    def __init__(self, key: str, *, blank: bool) -> None:
        super().__init__(key, "Volumes", per_run=not blank, applies=options.blanks if blank else None)
        separate, combined = metals_by_reading & ~options.combined, metals_by_reading & options.combined
        self.fraction_1 = _volume("V_soln,1", "Analytical Fraction 1", "8.3.3", 0.1, separate | mercury_by_volume)
        self.fraction_2 = _volume("V_soln,2", "Sample Fraction 2", "8.3.4", 0.5, separate | mercury_by_volume)
        self.aliquot_2b = Input(
            "V_2B",
            "Aliquot taken for Fraction 2B",
            "ml",
            at_least=0,
            applies=separate,
            note="0 if none was taken.",
            cite=M29.section("8.3.4"),
        )
        self.aliquot_fits = Check(
            "Aliquot 2B is less than Sample Fraction 2",
            self.aliquot_2b < self.fraction_2,
            applies=separate,
            cite=M29.section("8.3.4"),
            consequence="Mend the volumes.",
        )
        self.aliquot_size = Check(
            "Aliquot 2B is 75 to 100 ml",
            between(self.aliquot_2b, 75, 100),
            applies=separate & with_mercury,
            warning=True,
            cite=M29.section("8.3.4"),
            consequence="F_a allows for the volume taken; report the deviation.",
        )
        self.aliquot_factor = Formula(
            "F_a",
            "Aliquot factor",
            "",
            when(
                self.aliquot_fits,
                self.fraction_2 / (self.fraction_2 - self.aliquot_2b),
                empty("aliquot 2B leaves nothing of Sample Fraction 2"),
            ),
            decimals=4,
            applies=separate,
            cite=M29.section("12.1"),
        )
        self.fraction_2a = _volume("V_a", "Analytical Fraction 2A", "8.3.4.1", 0.1, separate)
        self.combined = _volume("V_c", "Fractions 1A and 2A combined", "12.6.1", 0.1, combined)
        self.share = Input(
            "p",
            "Share of each whole half that was combined",
            above=0,
            at_most=1,
            applies=combined,
            note="Of all of Analytical Fraction 1, and of F_a × V_a: 0.2 for a fifth of each.",
            cite=M29.section("12.6.1"),
        )
        self.fraction_3a = _volume("V_soln,3A", "Analytical Fraction 3A", "8.3.5", 0.5, mercury_by_volume)
        self.fraction_3b: Input | Formula
        if blank:
            self.fraction_3b = Formula(
                "V_soln,3B",
                "Analytical Fraction 3B: 133 ml, calculated as",
                "ml",
                400,
                applies=mercury_by_volume,
                cite=M29.section("9.1.4"),
            )
        else:
            self.fraction_3b = _volume("V_soln,3B", "Analytical Fraction 3B", "8.3.5", 0.5, mercury_by_volume, 500)
        self.fraction_3c = _volume("V_soln,3C", "Analytical Fraction 3C", "8.3.5", 0.5, mercury_by_volume, 500)


class HoldingTimes(Table):
    def __init__(self, key: str, *, blank: bool) -> None:
        applies = with_mercury & options.blanks if blank else with_mercury
        super().__init__(key, "Times for Fractions 3B and 3C", per_run=not blank, applies=applies)
        self.filtered = Date("Fraction 3B filtered", time=True, symbol="t_1")
        self.analysed = Date("Fraction 3B analysed", time=True, symbol="t_2")
        self.hours = Formula("Δt", "Time between them", "hr", (self.analysed - self.filtered) * 24, decimals=1)
        self.in_time = Check(
            "Fraction 3B is analysed within 48 hours of filtering",
            between(self.hours, 0, 48),
            cite=M29.section("9.1.4" if blank else "8.3.5"),
            consequence="Mercury may have been lost: report the deviation.",
        )
        self.digestion = Input("t_d", "Digestion of the MnO₂ for Fraction 3C", "hr", at_least=0, optional=True)
        self.digested = Check(
            "The MnO₂ digests for at least 24 hours",
            self.digestion >= 24,
            applies=entered(self.digestion),
            cite=M29.section("8.3.5"),
            consequence="Mercury may have stayed on the filter: report the deviation.",
        )


run_volumes = Volumes("volumes", blank=False)
blank_volumes = Volumes("blank_volumes", blank=True)
run_times = HoldingTimes("times", blank=False)
blank_times = HoldingTimes("blank_times", blank=True)
