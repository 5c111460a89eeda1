"""The method of standard additions, whose result can stand in for a fraction's reading."""

from collections.abc import Iterable

from core.declare import (
    Check,
    Choice,
    Expr,
    Formula,
    Grid,
    Input,
    OpenRows,
    Sheet,
    Table,
    Term,
    join,
    lookup,
    minimum,
)
from forms.m29.laboratory.line_fit import LineFit
from forms.m29.rows import MERCURY_FRACTIONS, METALS_BUT_MERCURY
from forms.m29.scope import options, with_mercury, with_other_metals
from forms.shared.metals import M29

CITE = M29.section("9.2")


class Portions(Table):
    def __init__(self, key: str, symbols: tuple[str, ...], fractions: Iterable[str], unit: str, applies: Term) -> None:
        super().__init__(key, "Portions", OpenRows("Portion", per_run=True, at_least=0), applies=applies)
        self.metal = Choice("Metal", symbols, default=symbols[0] if len(symbols) == 1 else None)
        self.fraction = Choice("Fraction", fractions)
        self.added = Input(
            "x_add",
            "Added",
            unit,
            at_least=0,
            plausible=(0, 100 if unit == "µg/ml" else 1),
            note="In the solution as analysed. All portions have one dilution, which the fraction's sheet applies.",
        )
        self.response = Input("R_net", "Response less the blank's", plausible=(None, 1e10), heading="Net response")
        self.series = Formula("", "Series", "", join(self.metal, " in ", self.fraction), working=True)


class Additions:
    def __init__(self, key: str, title: str, portions: Portions) -> None:
        self.portions = portions
        applies = portions.applies
        fit = LineFit(f"{key}_fit", portions.series, portions.added, portions.response, CITE, applies)
        results = Table(f"{key}_results", title, portions.rows, applies=applies)
        self.result = results.add(
            "result", Formula("x_0", "In the sample", portions.added.unit, fit.intercept / fit.slope, cite=CITE)
        )
        self.sound = results.add(
            "sound",
            Check(
                "The series has a portion with nothing added, and rises",
                minimum(portions.added, portions.series.equals(portions.series)).equals(0) & (fit.slope > 0),
                heading="Series is sound",
                cite=CITE,
                says="The series lacks a portion with nothing added, or its response does not rise",
                consequence="Analyse the sample by itself and with additions again.",
            ),
        )
        self.blocks = (Grid(title, portions, results), Grid(f"{title}: least squares", fit, workings=True))

    def found(self, metal: Term, fraction: Term) -> Expr:
        return lookup(self.result, self.portions.series, join(metal, " in ", fraction))


metal_additions = Additions(
    "additions",
    "Metals",
    Portions(
        "additions", METALS_BUT_MERCURY.keys, ("1A", "2A", "1A + 2A"), "µg/ml", options.derived & with_other_metals
    ),
)
mercury_additions = Additions(
    "mercury_additions",
    "Mercury",
    Portions("mercury_additions", ("Hg",), MERCURY_FRACTIONS.keys, "µg", options.derived & with_mercury),
)

ADDITIONS_SHEET = Sheet(
    "additions",
    "Standard additions",
    *metal_additions.blocks,
    *mercury_additions.blocks,
    note="A row for each portion. To use a result, choose “Additions” beside the fraction's reading.",
)
