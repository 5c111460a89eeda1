"""Calibration curves: standards, the fitted line, and the standards read back from it."""

from core.declare import (
    PERCENT,
    WARNING,
    Check,
    Choice,
    Expr,
    Field,
    FixedRows,
    Formula,
    Grid,
    Input,
    OpenRows,
    Plot,
    Sheet,
    Table,
    Term,
    cases,
    count,
    entered,
    known,
    lookup,
    maximum,
    minimum,
    row_label,
    when,
)
from forms.m29.laboratory.line_fit import LineFit
from forms.m29.rows import METALS_BUT_MERCURY
from forms.m29.scope import hide_if_elsewhere, metals, options, with_mercury, with_other_metals
from forms.shared.metals import M29


class Standards(Table):
    def __init__(self, key: str, analytes: FixedRows, symbol: str, unit: str, applies: Term) -> None:
        super().__init__(key, "Standards", OpenRows("Standard", per_run=False, at_least=0), applies=applies)
        self.metal = Choice("Metal", analytes.labels, default=analytes.keys[0] if len(analytes.keys) == 1 else None)
        self.amount = Input(symbol, "Standard", unit, at_least=0, plausible=(0, 200 if unit == "µg/ml" else 2))
        self.first = Input("R_1", "Response", note="Counts, intensity or absorbance.")
        self.second = Input("R_2", "Duplicate response", optional=True)
        self.is_duplicated = Formula("", "In duplicate", "", entered(self.second), working=True)
        self.response = Formula(
            "R",
            "Mean response",
            "",
            when(self.is_duplicated, (self.first + self.second) / 2, self.first),
            digits=5,
            cite=M29.section("10.3"),
            working=True,
        )
        self.alike = Check(
            "A standard's two responses are within 20 % of their mean",
            PERCENT * abs(self.first - self.second) / abs(self.first + self.second) <= 20,
            applies=self.is_duplicated & (self.amount > 0),
            weight=WARNING,
            heading="Responses agree",
            measured_in="%",
            working=True,
            cite=M29.section("10.3"),
            says="The two responses are {value} from their mean",
            consequence="Look for a mistyped response, or run the standard again.",
        )


class Calibration:
    """The curves of some metals, whose standards are given in one unit."""

    def __init__(self, key: str, title: str, analytes: FixedRows, symbol: str, unit: str, applies: Term) -> None:
        self.standards = standards = Standards(f"{key}_standards", analytes, symbol, unit, applies)
        cite = M29.section("10.2, §10.3")
        self.fit = fit = LineFit(f"{key}_fit", standards.metal, standards.amount, standards.response, cite, applies)

        self.back = back = Table(f"{key}_back", "Read back", standards.rows, applies=applies)
        found = back.add(
            "found", Formula(f"{symbol}'", "Read back", unit, (standards.response - fit.intercept) / fit.slope)
        )
        off = back.add(
            "deviation",
            Formula(
                "d",
                "Deviation",
                "%",
                PERCENT * (found - standards.amount) / standards.amount,
                decimals=1,
                applies=standards.amount > 0,
            ),
        )
        back.add(
            "close",
            Check(
                "A standard reads back within 10 %",
                abs(off) <= 10,
                applies=standards.amount > 0,
                weight=WARNING,
                heading="Within 10 %",
                note="The method sets this limit for the plasma's hourly check; here it is a guide for any curve.",
                cite=M29.section("10.2"),
                says="The standard reads back {off} off its value",
                shows={"off": off},
                consequence="Look at that standard, or calibrate again.",
            ),
        )

        self.counts = Table(f"{key}_counts", "Curves", analytes, applies=applies)
        own = standards.metal.equals(row_label())
        points = Formula("n_std", "Standards", "", count(own), applies=count(own) > 0, heading="Points")
        self.points = self.counts.add("points", points)
        self.made = self.counts.add(
            "made",
            Check(
                "The calibration is recorded",
                known(points),
                applies=metals.analysed & ~options.controls_elsewhere,
                evidence=True,
                heading="Recorded",
                cite=cite,
                says="No calibration standards are recorded",
                consequence="Enter or import them.",
            ),
        )
        self.curves = Curves(f"{key}_curves", analytes, self, known(points))

        self.shown = Table(f"{key}_shown", "Plot", applies=applies)
        self.drawn = Table(f"{key}_drawn", "Plot", standards.rows, applies=applies)
        chosen: Term = True
        pick = None
        if len(analytes.keys) > 1:
            pick = self.shown.add("metal", Choice("Curve to plot", analytes.labels, default="Pb", working=True))
            chosen = standards.metal.equals(pick)
        x = self.drawn.add(
            "amount", Formula(symbol, "Standard", unit, when(chosen, standards.amount), heading="Plotted")
        )
        y = self.drawn.add("response", Formula("R", "Response", "", when(chosen, standards.response)))
        line = self.drawn.add("line", Formula("R_fit", "Fitted line", "", when(chosen, fit.intercept + fit.slope * x)))

        hide_if_elsewhere(standards.amount, standards, back, fit, self.shown, self.drawn)
        self.sheet = Sheet(
            key,
            title,
            Grid("Standards", standards, back, note="A row for each standard of each metal, the blank included."),
            Grid("Curves", self.counts, self.curves),
            *([self.shown] if self.shown.fields else []),
            Plot(title, "Response", x=x, points=[y], lines=[line], cite=cite, subject=pick),
            Grid("Least squares", fit, self.drawn, workings=True),
        )

    def read(self, response: Field, row: str | None = None) -> Expr:
        """The amount that a response stands for, on the curve of the matching row or of `row`."""
        slope, intercept = (f.row(row) if row else f for f in (self.curves.slope, self.curves.intercept))
        return (response - intercept) / slope


class Curves(Table):
    def __init__(self, key: str, analytes: FixedRows, calibration: Calibration, applies: Term) -> None:
        super().__init__(key, "Curves", analytes, applies=applies)
        standards, fit = calibration.standards, calibration.fit
        own = standards.metal.equals(row_label())

        def of_line(column: Formula, digits: int = 5) -> Formula:
            found = lookup(column, standards.metal, row_label())
            return Formula(column.symbol, column.label, column.unit, found, cite=column.cite, digits=digits)

        self.slope = of_line(fit.slope)
        self.intercept = of_line(fit.intercept)
        self.correlation = of_line(fit.correlation, digits=6)
        self.top = Formula(
            f"{standards.amount.symbol},max", "Highest standard", standards.amount.unit, maximum(standards.amount, own)
        )
        self.fewest = Formula(
            "n_min",
            "Points required",
            "",
            cases(metals.technique, {"gfaas": 5, "cvaas": 6}, otherwise=2),
            cite=M29.section("7.5.33 to §7.5.35"),
            working=True,
        )
        self.enough = Check(
            "The curve has enough standards",
            calibration.points >= self.fewest,
            heading="Enough standards",
            cite=M29.section("7.5.33 to §7.5.35"),
            says="The curve has {n:point|points}; its technique needs {fewest}",
            shows={"n": calibration.points, "fewest": self.fewest},
            consequence="ICAP needs a blank and one standard, GFAAS five standards, mercury a blank and five.",
        )
        self.has_blank = Check(
            "The lowest standard is a blank",
            minimum(standards.amount, own).equals(0),
            applies=metals.technique.is_("icap", "cvaas"),
            heading="Has a blank",
            cite=M29.section("7.5.33, §7.5.34"),
            says="The curve has no blank",
            consequence="Add a standard of zero.",
        )
        self.duplicated = Check(
            "An atomic absorption curve is run in duplicate",
            count(own & ~standards.is_duplicated).equals(0),
            applies=metals.technique.is_("aas", "gfaas", "cvaas"),
            heading="In duplicate",
            cite=M29.section("10.3"),
            says="Some standards have only one response",
            consequence="Run the curve again and enter both responses.",
        )
        self.rising = Check(
            "The response rises with the standard",
            self.slope > 0,
            heading="Rises",
            working=True,
            cite=M29.section("10.2, §10.3"),
            says="The response does not rise with the standard",
            consequence="Calibrate again.",
        )
        self.straight = Check(
            "The curve's correlation is at least 0.995",
            self.correlation >= 0.995,
            heading="Straight",
            note="The method gives no figure; this is the customary one.",
            cite=M29.section("10.2, §10.3"),
            says="The curve's correlation is {value}; at least 0.995 is required",
            consequence="Look for a mistyped standard, or calibrate again.",
        )


MERCURY_ALONE = FixedRows("Metal", ["Hg"])

metal_curves = Calibration("calibration", "Calibration", METALS_BUT_MERCURY, "C_cal", "µg/ml", with_other_metals)
mercury_curve = Calibration("mercury_calibration", "Mercury calibration", MERCURY_ALONE, "Q_cal", "µg", with_mercury)
