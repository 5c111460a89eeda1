"""Each test's result, and whether the monitor meets those that the job holds."""

from core.declare import Check, Formula, Outcome, Table, empty, first_of, maximum, tally
from forms.ps1.calibration import error, response
from forms.ps1.drift import days, drift, operation, periods
from forms.ps1.optics import OPACITY, PERFORMANCE, scope

_TABLES = (error, response, periods, operation, drift)
_REQUIRED = [field for table in _TABLES for field in table.fields if isinstance(field, Check)]
_MEETS, _FAILS = "Meets the limits tested", "Does not meet the limits"
_NOT_DAILY = "Meets the limits, with a day missing or repeated"


class Summary(Table):
    error = Formula(
        "Er_worst", "Largest calibration error", OPACITY, maximum(error.error), decimals=2, applies=scope.error
    )
    response = Formula("t_r", "Response time", "s", response.time, decimals=1, applies=scope.response)
    zero = Formula("d_z", "Zero drift", OPACITY, drift.judged.row("zero"), decimals=2, applies=scope.drift)
    upscale = Formula("d_u", "Calibration drift", OPACITY, drift.judged.row("upscale"), decimals=2, applies=scope.drift)
    failed = Formula("n_fail", "Requirements not met", "", tally(Outcome.FAIL, *_REQUIRED))
    pending = Formula("n_open", "Requirements not yet evaluated", "", tally(Outcome.NOT_EVALUATED, *_REQUIRED))
    verdict = Formula(
        "",
        "Verdict",
        "",
        first_of(
            (failed > 0, _FAILS),
            (pending > 0, empty("some tests are not complete")),
            (tally(Outcome.WARNING, days.daily) > 0, _NOT_DAILY),
            (scope.error | scope.response | scope.drift, _MEETS),
            otherwise=empty("the job holds no test"),
        ),
        verdicts={_MEETS: Outcome.PASS, _NOT_DAILY: Outcome.WARNING, _FAILS: Outcome.FAIL},
        cite=PERFORMANCE,
    )


summary = Summary("summary", "Performance")
