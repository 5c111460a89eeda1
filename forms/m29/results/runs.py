"""The conditions and results of the runs, side by side."""

from collections.abc import Sequence

from core.declare import RUNS, Formula, KeyResult, Outcome, Sheet, Table, Term, entered_or, tally
from forms.m29.field.sampling import clock, status
from forms.m29.field.stack_gas import gas, moisture
from forms.m29.quality_control.balances import flow_touched
from forms.m29.results.averages import average_detection, average_marks, on_average
from forms.m29.results.emissions import emissions, in_run
from forms.m29.results.marks import run_marks
from forms.m29.scope import full_field, pollutants, with_field
from forms.shared.validity import binding, checks_on

_ON_FIRST_PAGE = ("ug", "ug_dscm", "mg_dscm")


def _of_pollutants(unit: str) -> KeyResult:
    flags = (run_marks.detection, average_marks.detection)
    return KeyResult(in_run[unit], on_average[unit], average_marks.caution, pollutants.name, *flags)


DATES = (status.date, clock.started, clock.ended)
KEY_RESULTS = (
    *map(KeyResult, (gas.minutes, gas.volume_dscf, gas.flow_dscfm, moisture.stack_fahrenheit, moisture.percent)),
    *map(KeyResult, (gas.o2, gas.co2, gas.isokinetic)),
    *map(_of_pollutants, _ON_FIRST_PAGE),
)
FURTHER_RESULTS = (
    *(_of_pollutants(unit) for unit in in_run if unit not in _ON_FIRST_PAGE),
    KeyResult(emissions.detection, average_detection, analyte=pollutants.name),
)


def _kept(label: str, rule: Term, unit: str = "", applies: Term = True) -> Formula:
    """For scripts that read the runs as one table."""
    return Formula("", label, unit, rule, applies=applies, retired=True)


def _copy(field: Formula, applies: Term = True) -> Formula:
    return _kept(field.label, field, field.unit, applies)


class Standing(Table):
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        super().__init__("standing", "Checks of this run", per_run=True)
        checks = checks_on(sheets)
        self.failed = _kept("Failures", tally(Outcome.FAIL, *binding(checks)))
        self.warned = _kept("Warnings", tally(Outcome.WARNING, *(c for c in checks if c.unmet is Outcome.WARNING)))


class Runs(Table):
    def __init__(self, standing: Standing) -> None:
        super().__init__("runs", "Runs", RUNS)
        self.date = Formula("", "Date", "", status.date, as_date=True, retired=True)
        self.included = _kept("Counts in the average", status.included)
        self.reason = _kept("Why not", entered_or(status.reason, "No reason given"), applies=~status.included)
        self.volume = _copy(gas.volume_dscf, with_field)
        self.flow = _copy(gas.flow_dscfm, with_field)
        self.temperature = _copy(moisture.stack_fahrenheit, full_field)
        self.moisture = _copy(moisture.percent, full_field)
        self.o2 = _copy(gas.o2, with_field)
        self.co2 = _copy(gas.co2, with_field)
        self.isokinetic = _copy(gas.isokinetic, with_field)
        self.balance = _kept("Field balance", "Failed its audit", applies=flow_touched)
        self.failed = _copy(standing.failed)
        self.warned = _copy(standing.warned)
