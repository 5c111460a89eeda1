"""How non-detects, the blanks and quality control bear on a result."""

from collections.abc import Callable

from core.declare import (
    Category,
    Expr,
    Field,
    Formula,
    Grid,
    Operand,
    Outcome,
    Table,
    Term,
    by_row,
    known,
    mean,
    tally,
    total,
    when,
)
from forms.m29.laboratory.catch import catch
from forms.m29.quality_control import balances
from forms.m29.quality_control.failures import any_covered, any_mended, failures, marks
from forms.m29.rows import POLLUTANTS
from forms.m29.scope import in_sum, pollutants

DETECTION_KEY = (
    "ADL: every fraction is above its detection limit. DLL: some are below it. BDL: all are. "
    "BDL after blank: the metal was detected, but the blank takes it under the detection limit."
)
_FLAGS = {"all": "ADL", "none": "BDL", "some": "DLL"}
_QUALITY = {
    "failed": "Failed",
    "unshown": "Not shown",
    "covered": "Deviation",
    "mended": "Failed, then mended",
    "sound": "No failure",
}


def of_pollutant(column: Field, of_sum: Callable[[Field, Operand], Expr], of_particulate: Term) -> Expr:
    return by_row({"PM": of_particulate, **{key: of_sum(column, member) for key, member in in_sum.items()}}, column)


def _step(symbol: str, label: str, heading: str, rule: Term, decimals: int | None = None) -> Formula:
    return Formula(symbol, label, "", rule, decimals=decimals, heading=heading, working=True)


class Marks(Table):
    """Every table of results shows `detection` and `quality`."""

    def __init__(self, key: str, title: str, below: Term, masked: Term, failed: Term, *, per_run: bool) -> None:
        super().__init__(key, title, POLLUTANTS, per_run=per_run, applies=pollutants.reported)
        self.below = _step("s_ND", "Share of its fractions not detected", "Share not detected", below, 2)
        self.is_less = _step("", "Has a non-detect", "Has a non-detect", self.below > 0)
        self.masked = _step("s_b", "Share that the blank takes below detection", "Masked by blank", masked, 2)
        self.failed = _step("n_fail", "Parts touched by failed quality control", "Parts touched", failed)
        detected = ((self.below.equals(0), "all"), (self.below.equals(1), "none"))
        self.flag = Category("Detection, before the blank", _FLAGS, *detected, otherwise="some", retired=True)
        self.detection = Category(
            "Detection",
            {**_FLAGS, "masked": "BDL after blank", "partly": "Partly BDL after blank"},
            (self.masked.equals(1), "masked"),
            (self.masked > 0, "partly"),
            *detected,
            otherwise="some",
            note=DETECTION_KEY,
        )
        self.caution = Formula("", "Caution", "", self.detection, applies=self.masked > 0, retired=True)
        unaudited = tally(Outcome.NOT_EVALUATED, balances.audited.analytical) if per_run else balances.unaudited
        self.quality = Category(
            "Quality control",
            _QUALITY,
            (when(known(self.failed), self.failed > 0, False), "failed"),
            (of_pollutant(failures.unshown, total, unaudited) > 0, "unshown"),
            (when(any_covered, of_pollutant(failures.covered, total, 0) > 0, False), "covered"),
            (when(any_mended, of_pollutant(failures.mended, total, 0) > 0, False), "mended"),
            otherwise="sound",
            heading="QC",
            verdicts={"failed": Outcome.FAIL, "unshown": Outcome.NOT_EVALUATED, "covered": Outcome.WARNING},
        )

    @property
    def workings(self) -> Grid:
        return Grid(
            "Workings of the marks",
            self.below,
            self.is_less,
            self.masked,
            self.failed,
            self.flag,
            self.caution,
            workings=True,
        )


run_marks = Marks(
    "run_marks",
    "Marks",
    of_pollutant(catch.below, mean, 0),
    of_pollutant(catch.masked, mean, 0),
    of_pollutant(marks.failed, total, when(balances.analytical_failed, 1, 0)),
    per_run=True,
)
