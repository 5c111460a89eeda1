"""An uncertainty budget, as the window and the exports print it."""

import math
from dataclasses import dataclass

from core.inputs.state import Cell
from core.model.fields import Input
from core.views.display import rounded

BASIS = (
    "Each ± is at the confidence level of the inputs' uncertainties, which is taken as 95 %. The contributions are "
    "combined as the root of the sum of their squares. Inputs with no stated uncertainty count as exact, and the "
    "variation of the source from run to run is not included."
)


@dataclass(frozen=True)
class Contribution:
    """`effect` is the ± that this input alone gives the result, and `share` its percentage of the variance."""

    label: str
    stated: str
    source: str
    effect: float
    share: float
    fields: tuple[Input, ...]


@dataclass(frozen=True)
class Budget:
    """`contributions` are ranked, largest first. With none, nothing is known of the uncertainty: it is not zero.

    `unstated` names the entered inputs that matter to the result but have no uncertainty, and so were counted as exact.
    """

    cell: Cell
    label: str
    unit: str
    value: float
    less_than: bool
    contributions: tuple[Contribution, ...]
    unstated: tuple[str, ...] = ()

    def effect_text(self, contribution: Contribution) -> str:
        return f"± {rounded(float(f'{contribution.effect:.1e}'), digits=2)} {self.unit}".strip()

    @property
    def caveat(self) -> str:
        return f"Counted as exact, for want of an uncertainty: {'; '.join(self.unstated)}." if self.unstated else ""

    @property
    def uncertainty(self) -> float | None:
        return math.hypot(*(each.effect for each in self.contributions)) if self.contributions else None

    @property
    def percent(self) -> float | None:
        return None if self.uncertainty is None or not self.value else 100 * self.uncertainty / abs(self.value)

    @property
    def text(self) -> str:
        """Such as "13.00 ± 0.44 g": two digits of the uncertainty, and the value to the same place."""
        mark = "<" * self.less_than
        if self.uncertainty is None:
            return f"{mark}{rounded(self.value)} {self.unit}".strip() + " (no uncertainty stated)"
        places = 1 - math.floor(math.log10(float(f"{self.uncertainty:.1e}")))
        value, spread = (
            rounded(number, places) if places >= 0 else rounded(round(number, places), 0)
            for number in (self.value, self.uncertainty)
        )
        return f"{mark}{value} ± {spread} {self.unit}".strip()
