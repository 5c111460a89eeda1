"""The table of recorded deviations, which every form has."""

from collections import Counter
from collections.abc import Sequence

from core.model.fields import Check, Choice, Date, Text
from core.model.rows import OpenRows
from core.model.tables import Table


class Deviations(Table):
    """A complete row covers the failures of one check. No rule reads the table: the engine does."""

    def __init__(self, checks: Sequence[Check], has_runs: bool) -> None:
        super().__init__(
            "deviations",
            "Recorded deviations",
            OpenRows("Deviation", per_run=False, at_least=0),
            note="A check that a deviation covers no longer counts as failed. The verdict and every export list it.",
        )
        self.check = Choice("Check that is not met", _names(checks), heading="Check")
        self.run = Text("Run", optional=True, applies=has_runs, note="Its name. Blank for every run.")
        self.where = Text("Rows", optional=True, note="Such as “Pb, Cd” or “3, 7-9”. Blank for every row.")
        self.what = Text("What was done")
        self.why = Text("Why")
        self.approved_by = Text("Approved by")
        self.approved_on = Date("Approved on")


def _names(checks: Sequence[Check]) -> dict[str, str]:
    names = {check.key: f"{check.table.title}: {check.label}" for check in checks}
    times = Counter(names.values())
    return {key: name if times[name] == 1 else f"{name} ({key})" for key, name in names.items()}
