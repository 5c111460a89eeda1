"""How non-detects and failed quality control bear on a result."""

from collections.abc import Callable

from core.declare import (
    Expr,
    Field,
    Formula,
    Grid,
    Operand,
    Outcome,
    Table,
    Term,
    by_row,
    first_of,
    mean,
    total,
    when,
)
from forms.m29.laboratory.catch import catch
from forms.m29.quality_control import balances
from forms.m29.quality_control.coverage import marks
from forms.m29.rows import POLLUTANTS
from forms.m29.scope import in_sum, pollutants

DETECTION_KEY = "ADL: every fraction above its detection limit. DLL: some below. BDL: all below."


def of_pollutant(column: Field, of_sum: Callable[[Field, Operand], Expr], of_particulate: Term) -> Expr:
    return by_row({"PM": of_particulate, **{key: of_sum(column, member) for key, member in in_sum.items()}}, column)


class Marks(Table):
    """How non-detects and failed quality control bear on a result."""

    def __init__(self, key: str, title: str, below: Term, failed: Term, *, per_run: bool) -> None:
        super().__init__(key, title, POLLUTANTS, per_run=per_run, applies=pollutants.reported)
        self.below = Formula(
            "s_ND", "Share of its parts below detection", "", below, decimals=2, heading="Share not detected"
        )
        self.is_less = Formula("", "Shown with “<”", "", self.below > 0)
        self.failed = Formula("n_QC", "Parts touched by failed quality control", "", failed, heading="Parts touched")
        self.flag = Formula(
            "",
            "Detection",
            "",
            first_of((self.below.equals(0), "ADL"), (self.below.equals(1), "BDL"), otherwise="DLL"),
            note=DETECTION_KEY,
        )
        self.quality = Formula(
            "",
            "Quality control",
            "",
            when(self.failed > 0, "Failed", "No failure"),
            heading="QC",
            verdicts={"Failed": Outcome.FAIL},
        )

    @property
    def workings(self) -> Grid:
        return Grid("Workings of the marks", self.below, self.is_less, self.failed, workings=True)


run_marks = Marks(
    "run_marks",
    "Marks",
    of_pollutant(catch.below, mean, 0),
    of_pollutant(marks.failed, total, when(balances.analytical_failed, 1, 0)),
    per_run=True,
)
