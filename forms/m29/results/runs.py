"""The runs side by side: their conditions, and whether they met the method."""

from collections.abc import Sequence

from core.declare import RUNS, Formula, Outcome, Sheet, Table, Term, entered_or, tally
from forms.m29.field.sampling import status
from forms.m29.field.stack_gas import gas, moisture
from forms.m29.quality_control.coverage import flow_touched
from forms.m29.scope import full_field, with_field
from forms.shared.validity import binding, checks_on


class Standing(Table):
    """Counts the outcomes of every check on a run's sheets."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        super().__init__("standing", "Checks of this run", per_run=True)
        checks = checks_on(sheets)
        self.failed = Formula("", "Failures", "", tally(Outcome.FAIL, *binding(checks)))
        self.warned = Formula(
            "", "Warnings", "", tally(Outcome.WARNING, *(c for c in checks if c.unmet is Outcome.WARNING))
        )


def _shown(field: Formula, applies: Term = True) -> Formula:
    return Formula(field.symbol, field.label, field.unit, field, decimals=field.decimals, applies=applies)


class Runs(Table):
    def __init__(self, standing: Standing) -> None:
        super().__init__("runs", "Runs", RUNS)
        self.date = Formula("", "Date", "", status.date, as_date=True)
        self.included = Formula("", "Counts in the average", "", status.included)
        self.reason = Formula("", "Why not", "", entered_or(status.reason, "No reason given"), applies=~status.included)
        self.volume = _shown(gas.volume_dscf, with_field)
        self.flow = _shown(gas.flow_dscfm, with_field)
        self.temperature = _shown(moisture.stack_fahrenheit, full_field)
        self.moisture = Formula("B_ws", "Moisture", "%", 100 * moisture.fraction, decimals=1, applies=full_field)
        self.o2 = _shown(gas.o2, with_field)
        self.co2 = _shown(gas.co2, with_field)
        self.isokinetic = _shown(gas.isokinetic, with_field)
        self.balance = Formula(
            "",
            "Field balance",
            "",
            "Failed its audit",
            applies=flow_touched,
            note="Moisture, flow and the rates rest on it.",
            verdicts={"Failed its audit": Outcome.FAIL},
        )
        self.failed = _shown(standing.failed)
        self.warned = _shown(standing.warned)
