"""The volumes of the analytical fractions, of a run or of the reagent blanks, and their holding times."""

from core.declare import (
    IMPOSSIBLE,
    WARNING,
    Check,
    Date,
    Expr,
    Formula,
    Input,
    Table,
    Term,
    Tolerance,
    because,
    between,
    empty,
    entered,
    quantity,
    when,
)
from forms.m29 import equations
from forms.m29.laboratory import containers
from forms.m29.laboratory.ways import Ways, blank_ways, run_ways
from forms.m29.scope import options, with_mercury, with_other_metals
from forms.shared.metals import M29


def _volume(
    symbol: str,
    label: str,
    section: str,
    within: float,
    plausible: tuple[float, float],
    applies: Term,
    default: float | None = None,
) -> Input:
    cite = M29.section(section)
    tolerance = Tolerance(within, cite=cite, independent=True)
    return Input(
        symbol,
        label,
        "ml",
        default=default,
        above=0,
        plausible=plausible,
        tolerance=tolerance,
        applies=applies,
        cite=cite,
    )


def _as_received(volume: Input, used: Expr, container: str, section: str) -> Check:
    received = containers.samples.volume.row(container)
    return Check(
        f"{volume.label} is within 5 % of what Container {container} held",
        between(volume, 0.95 * received, 1.05 * received),
        applies=used & entered(received),
        weight=WARNING,
        cite=M29.section(section),
        says=f"{volume.label} is {{value}}, but Container {container} held {{received}}",
        shows={"received": received},
        working=True,
        consequence="The fraction is all that the container held: look for a mistyped volume.",
    )


class Volumes(Table):
    def __init__(self, key: str, ways: Ways, *, blank: bool) -> None:
        super().__init__(key, "Volumes", per_run=not blank, applies=options.blanks if blank else None)
        separate = with_other_metals & ~options.combined
        front, back = (separate & way.in_any_row("reading") for way in (ways.front, ways.back))
        combined = with_other_metals & options.combined & ways.combined.in_any_row("reading")

        def mercury(fraction: str) -> Expr:
            return with_mercury & ~ways.mercury.is_("mass", fraction)

        with_2, with_3a = back | mercury("2B"), mercury("3A")
        self.fraction_1 = _volume("V_soln,1", "Analytical Fraction 1", "8.3.3", 0.1, (30, 600), front | mercury("1B"))
        self.fraction_2 = _volume("V_soln,2", "Sample Fraction 2", "8.3.4", 0.5, (200, 5000), with_2)
        self.aliquot_2b = Input(
            "V_2B",
            "Aliquot taken for Fraction 2B",
            "ml",
            at_least=0,
            plausible=(0, 250),
            applies=back,
            note="0 if none was taken.",
            cite=M29.section("8.3.4"),
        )
        both = entered(self.aliquot_2b) & entered(self.fraction_2)
        self.overdrawn = when(both, self.aliquot_2b >= self.fraction_2, False)
        self.aliquot_fits = Check(
            "Aliquot 2B is less than Sample Fraction 2",
            self.aliquot_2b < self.fraction_2,
            applies=when(back, True, self.overdrawn),
            weight=IMPOSSIBLE,
            working=True,
            cite=M29.section("8.3.4"),
            says="An aliquot of {value} cannot be taken from {whole}",
            shows={"whole": self.fraction_2},
            consequence="Mend the volumes.",
        )
        self.aliquot_size = Check(
            "Aliquot 2B is 75 to 100 ml",
            between(self.aliquot_2b, 75, 100),
            applies=back & with_mercury,
            weight=WARNING,
            cite=M29.section("8.3.4"),
            says="Aliquot 2B is {value}; the method takes 75 to 100 ml",
            consequence="F_a allows for the volume taken; report the deviation.",
        )
        self.aliquot_factor = Formula.of(
            "Aliquot factor",
            when(
                self.aliquot_2b < self.fraction_2,
                equations.aliquot_factor(self.fraction_2, self.aliquot_2b),
                empty("aliquot 2B leaves nothing of Sample Fraction 2"),
            ),
            decimals=4,
            applies=back,
        )
        self.fraction_2a = _volume("V_a", "Analytical Fraction 2A", "8.3.4.1", 0.1, (25, 400), back)
        self.combined = _volume("V_comb", "Fractions 1A and 2A combined", "12.6.1", 0.1, (10, 600), combined)
        self.share = Input(
            "p",
            "Share of each whole half that was combined",
            above=0,
            at_most=1,
            plausible=(0.04, 1),
            applies=combined,
            note="Of all of Analytical Fraction 1, and of F_a × V_a: 0.2 for a fifth of each.",
            cite=M29.section("12.6.1"),
        )
        self.fraction_3a = _volume("V_soln,3A", "Analytical Fraction 3A", "8.3.5", 0.5, (50, 1000), with_3a)
        self.fraction_3b: Input | Formula
        if blank:
            self.fraction_3b = Formula(
                "V_soln,3B",
                "Analytical Fraction 3B",
                "ml",
                because("The blank measures 133 ml, and the method has it calculated with 400 ml", quantity(400, "ml")),
                applies=mercury("3B"),
                cite=M29.section("9.1.4"),
            )
        else:
            self.fraction_3b = _volume(
                "V_soln,3B", "Analytical Fraction 3B", "8.3.5", 0.5, (200, 1500), mercury("3B"), 500
            )
        self.fraction_3c = _volume("V_soln,3C", "Analytical Fraction 3C", "8.3.5", 0.5, (100, 1500), mercury("3C"), 500)
        if not blank:
            self.whole_of_4 = _as_received(self.fraction_2, with_2, "4", "8.3.4")
            self.whole_of_5a = _as_received(self.fraction_3a, with_3a, "5A", "8.3.5")


class HoldingTimes(Table):
    def __init__(self, key: str, *, blank: bool) -> None:
        applies = with_mercury & options.blanks if blank else with_mercury
        super().__init__(key, "Times for Fractions 3B and 3C", per_run=not blank, applies=applies)
        self.filtered = Date("Fraction 3B filtered", time=True, symbol="t_filt")
        self.analysed = Date("Fraction 3B analysed", time=True, symbol="t_an")
        self.hours = Formula(
            "t_hold", "Time between them", "hr", (self.analysed - self.filtered) * quantity(24, "hr/day"), decimals=1
        )
        self.in_time = Check(
            "3B is analysed within 48 hr of filtering",
            between(self.hours, 0, 48),
            cite=M29.section("9.1.4" if blank else "8.3.5"),
            says="Fraction 3B was analysed {value} after filtering; 48 hr are allowed",
            consequence="Check both times. If they are right, mercury may have been lost: record a deviation.",
        )
        self.digestion = Input("t_d", "MnO₂ digested for", "hr", at_least=0, plausible=(1, 500))
        self.digested = Check(
            "The MnO₂ digests for at least 24 hours",
            self.digestion >= 24,
            cite=M29.section("8.3.5"),
            says="The MnO₂ digested for {value}; 24 hr are required",
            consequence="Mercury may have stayed on the filter: record a deviation.",
        )


run_volumes = Volumes("volumes", run_ways, blank=False)
blank_volumes = Volumes("blank_volumes", blank_ways, blank=True)
run_times = HoldingTimes("times", blank=False)
blank_times = HoldingTimes("blank_times", blank=True)
