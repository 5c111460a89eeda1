"""Eq. 5F-4 to 5F-6: the weighings and titrations of one sample, or of the water blank."""

from core.declare import (
    Check,
    Expr,
    FixedRows,
    Formula,
    Grid,
    Input,
    Operand,
    Source,
    Table,
    Term,
    Tolerance,
    entered,
    greater,
    mean,
)

M5F = Source("Method 5F")
TITRATION = M5F.section("16.1.3.4")
PORTIONS = FixedRows("Portion", {"a": "Portion 1", "b": "Portion 2"})
BALANCE = Tolerance(0.1, cite="Method 5 §6.3.4", independent=True)
BURETTE = Tolerance(0.1, cite=f"Half the agreement of {TITRATION}", independent=True)


def replicate_tolerance(mean_ml: Operand) -> Expr:
    return greater(0.01 * mean_ml, 0.2)


def _weight(symbol: str, label: str) -> Input:
    return Input(symbol, label, "mg", at_least=0, decimals=1, tolerance=BALANCE)


def _volume(symbol: str, label: str, usual: float) -> Input:
    return Input(symbol, label, "ml", default=usual, above=0, cite=M5F.section("16.1.5.1"))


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
            cite=TITRATION,
            consequence="One of these volumes is entered wrongly.",
        )


class Solids(Table):
    def __init__(self, key: str, volumes: Volumes, *, with_sample_filter: bool) -> None:
        super().__init__(key, "Insoluble and dissolved matter", per_run=volumes.per_run, applies=volumes.applies)
        self.analytical_filter = _weight("m_a", "Clean analytical filter")
        if with_sample_filter:
            self.sample_filter = _weight("m_f", "Clean sample filter")
        self.filtered = _weight("m_r", f"{'Both filters' if with_sample_filter else 'Filter'} and insoluble matter")
        caught = self.filtered - self.analytical_filter
        if with_sample_filter:
            caught -= self.sample_filter
        self.insoluble = Formula("m_p", "Insoluble particulate matter", "mg", caught, decimals=1, cite=M5F.eq("5F-4"))
        self.beaker = _weight("m_b", "Beaker")
        self.dried = _weight("m_e", "Beaker and residue of the filtrate")
        self.dissolved = Formula(
            "m_d",
            "Dissolved particulate matter",
            "mg",
            (self.dried - self.beaker) * volumes.extract / volumes.evaporated,
            decimals=1,
            cite=M5F.eq("5F-5"),
        )


class Titrations(Table):
    def __init__(self, key: str, volumes: Volumes, normality: Operand, blank: Operand, weight: Operand) -> None:
        super().__init__(key, "Titrations", PORTIONS, per_run=volumes.per_run, applies=volumes.applies)
        self.resin_use = Input("n", "Aliquots through this resin, with this one", at_least=1, whole=True, optional=True)
        self.first = Input("V_t1", "Titrant, first titration", "ml", at_least=0, decimals=2, tolerance=BURETTE)
        self.second = Input("V_t2", "Titrant, repeat", "ml", at_least=0, decimals=2, tolerance=BURETTE)
        self.titrant = Formula("V_t", "Titrant, mean", "ml", (self.first + self.second) / 2, decimals=3, cite=TITRATION)
        self.sulfate = Formula(
            "m_s",
            "Ammonium sulfate",
            "mg",
            (self.titrant - blank) * normality * weight * volumes.eluate * volumes.extract
            / (volumes.titrated * volumes.to_column),
            decimals=2,
            cite=M5F.eq("5F-6"),
        )  # fmt: skip
        self.repeatable = Check(
            "The titrations agree within 1 % or 0.2 ml, whichever is larger",
            abs(self.first - self.second) <= replicate_tolerance(self.titrant),
            cite=TITRATION,
            consequence="Titrate again.",
        )
        self.resin_fresh = Check(
            "The resin has taken at most 20 aliquots",
            self.resin_use <= 20,
            applies=entered(self.resin_use),
            cite=TITRATION,
            consequence="Regenerate or replace the resin, and repeat this portion.",
        )


class Sulfate(Table):
    def __init__(self, key: str, titrations: Titrations) -> None:
        super().__init__(key, "Ammonium sulfate", per_run=titrations.per_run, applies=titrations.applies)
        portions = titrations.sulfate
        self.mass = Formula("m_s", "Ammonium sulfate, mean", "mg", mean(portions), decimals=2, cite=M5F.eq("5F-6"))
        apart = abs(portions.row("a") - portions.row("b"))
        self.difference = Formula("Δm_s", "Difference between the portions", "mg", apart, decimals=2, cite=TITRATION)
        self.reproducible = Check(
            "The portions agree within 5 % of their mean",
            self.difference <= 0.05 * abs(self.mass),
            warning=True,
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
        self.nonsulfate = self.solids.insoluble + self.solids.dissolved - self.sulfate.mass
        self.blocks = (self.volumes, self.solids, Grid("Titrations", self.titrations, across=True), self.sulfate)
