"""Eq. 5F-4 to 5F-6: the weighings and titrations of one sample, or of the water blank."""

from core.declare import (
    IMPOSSIBLE,
    WARNING,
    Check,
    Expr,
    FixedRows,
    Formula,
    Grid,
    Input,
    Operand,
    Table,
    Term,
    Tolerance,
    between,
    mean,
)
from forms.m5f import equations
from forms.m5f.equations import M5F, replicate_tolerance

TITRATION = M5F.section("16.1.3.4")
PORTIONS = FixedRows("Portion", {"a": "Portion 1", "b": "Portion 2"})
BALANCE = Tolerance(0.1, cite="Method 5 §6.3.4", independent=True)
BURETTE = Tolerance(0.1, cite=f"Half the agreement of {TITRATION}", independent=True)


_FILTER, _BEAKER = (50, 100_000), (500, 300_000)  # mg; a filter may be weighed in its dish


def _weight(symbol: str, label: str, usual: tuple[float, float]) -> Input:
    return Input(symbol, label, "mg", at_least=0, decimals=1, plausible=usual, tolerance=BALANCE)


def _titrant(symbol: str, label: str) -> Input:
    return Input(symbol, label, "ml", at_least=0, decimals=2, plausible=(0.02, 50), tolerance=BURETTE)


def _volume(symbol: str, label: str, usual: float) -> Input:
    return Input(
        symbol, label, "ml", default=usual, above=0, plausible=(usual / 5, usual * 5), cite=M5F.section("16.1.5.1")
    )


class Volumes(Table):
    def __init__(self, key: str, per_run: bool, applies: Term | None) -> None:
        super().__init__(key, "Volumes", per_run=per_run, applies=applies)
        self.extract = _volume("V_f", "Extracted sample", 500)
        self.evaporated = _volume("V_d", "Filtrate evaporated", 200)
        self.to_column = _volume("V_i", "Filtrate put on the ion exchange column", 20)
        self.eluate = _volume("V_e", "Eluate collected", 50)
        self.titrated = _volume("V_a", "Eluate titrated", 20)
        self.possible = Check(
            "No more is taken from the extract or the eluate than it holds",
            (self.evaporated + 2 * self.to_column <= self.extract) & (self.titrated <= self.eluate),
            weight=IMPOSSIBLE,
            says="More is taken from the extract or the eluate than it holds",
            cite=TITRATION,
            consequence="Look for a mistyped volume.",
        )


class Solids(Table):
    def __init__(self, key: str, volumes: Volumes, *, with_sample_filter: bool) -> None:
        super().__init__(key, "Insoluble and dissolved matter", per_run=volumes.per_run, applies=volumes.applies)
        self.analytical_filter = _weight("m_a", "Clean analytical filter", _FILTER)
        if with_sample_filter:
            self.sample_filter = _weight("m_f", "Clean sample filter", _FILTER)
        self.filtered = _weight(
            "m_r", f"{'Both filters' if with_sample_filter else 'Filter'} and insoluble matter", _FILTER
        )
        tare = self.sample_filter if with_sample_filter else 0
        caught = equations.insoluble_matter(self.filtered, self.analytical_filter, tare)
        self.insoluble = Formula.of("Insoluble particulate matter", caught, decimals=1)
        self.beaker = _weight("m_b", "Beaker", _BEAKER)
        self.dried = _weight("m_e", "Beaker and residue of the filtrate", _BEAKER)
        residue = equations.dissolved_matter(self.dried, self.beaker, volumes.extract, volumes.evaporated)
        self.dissolved = Formula.of("Dissolved particulate matter", residue, decimals=1)
        self.likely = Check(
            "The filter and the beaker gained a likely mass",
            between(self.insoluble, -2, 5000) & between(self.dissolved, -2, 5000),
            weight=WARNING,
            says="{insoluble} of insoluble and {dissolved} of dissolved matter is unusual",
            shows={"insoluble": self.insoluble, "dissolved": self.dissolved},
            cite=M5F.eq("5F-4 and 5F-5"),
            consequence="Check the weights and their units.",
            working=True,
        )


class Titrations(Table):
    def __init__(self, key: str, volumes: Volumes, normality: Operand, blank: Operand, weight: Operand) -> None:
        super().__init__(key, "Titrations", PORTIONS, per_run=volumes.per_run, applies=volumes.applies)
        self.resin_use = Input(
            "n",
            "Aliquots through this resin, with this one",
            at_least=1,
            whole=True,
            plausible=(None, 40),
            optional=True,
        )
        self.first = _titrant("V_t1", "Titrant, first titration")
        self.second = _titrant("V_t2", "Titrant, repeat")
        self.titrant = Formula("V_t", "Titrant, mean", "ml", (self.first + self.second) / 2, decimals=3, cite=TITRATION)
        sulfate = equations.ammonium_sulfate(
            self.titrant, blank, normality, weight, volumes.eluate, volumes.extract, volumes.titrated, volumes.to_column
        )
        self.sulfate = Formula.of("Ammonium sulfate", sulfate, symbol="m_s,i", decimals=2)
        self.repeatable = Check(
            "The titrations agree within 1 % or 0.2 ml, whichever is larger",
            abs(self.first - self.second) <= replicate_tolerance(self.titrant),
            says="The two titrations differ by {value}; {limit} is allowed",
            cite=TITRATION,
            consequence="Titrate again.",
        )
        self.resin_fresh = Check(
            "The resin has taken at most 20 aliquots",
            self.resin_use <= 20,
            says="The resin has taken {value} aliquots; {limit} are allowed",
            cite=TITRATION,
            consequence="Regenerate or replace the resin, and repeat this portion.",
        )


class Sulfate(Table):
    def __init__(self, key: str, titrations: Titrations) -> None:
        super().__init__(key, "Ammonium sulfate", per_run=titrations.per_run, applies=titrations.applies)
        portions = titrations.sulfate
        self.mass = Formula("m_s", "Ammonium sulfate, mean", "mg", mean(portions), decimals=2, cite=TITRATION)
        apart = abs(portions.row("a") - portions.row("b"))
        self.difference = Formula(
            "Δm_s", "Difference between the portions", "mg", apart, decimals=2, cite=TITRATION, working=True
        )
        self.reproducible = Check(
            "The portions agree within 5 % of their mean",
            self.difference <= 0.05 * abs(self.mass),
            weight=WARNING,
            says="The portions differ by {value} of sulfate; {limit} is expected",
            cite=TITRATION,
            consequence="Repeat the ion exchange and the titrations.",
        )


class Analysis:
    """The water blank is the one analysis that belongs to the job, and it has no sample filter."""

    def __init__(
        self, normality: Operand, titration_blank: Operand, weight: Operand, *, blank_applies: Term | None = None
    ) -> None:
        of_sample = blank_applies is None
        prefix = "" if of_sample else "blank_"
        self.volumes = Volumes(f"{prefix}volumes", of_sample, blank_applies)
        self.solids = Solids(f"{prefix}solids", self.volumes, with_sample_filter=of_sample)
        self.titrations = Titrations(f"{prefix}titrations", self.volumes, normality, titration_blank, weight)
        self.sulfate = Sulfate(f"{prefix}sulfate", self.titrations)
        self.blocks = (self.volumes, self.solids, Grid("Titrations", self.titrations, across=True), self.sulfate)

    def nonsulfate(self, blank: Term) -> Expr:
        return equations.nonsulfate_matter(self.solids.insoluble, self.solids.dissolved, self.sulfate.mass, blank)
