"""Each test's result against its limit."""

from functools import reduce

from core.declare import (
    CheckCounts,
    Effect,
    Formula,
    Grid,
    Input,
    Operand,
    Outcome,
    Reservation,
    Standing,
    Table,
    Verdict,
    YesNo,
    add,
    count,
    entered,
    maximum,
    tally,
    when,
)
from forms.ps1.calibration import attenuators, error, readings, response, steps
from forms.ps1.drift import days, drift, operation, periods, rule
from forms.ps1.equations import CURRENT, OPACITY
from forms.ps1.optics import PRINTED_LIMITS, limits, scope

_DRIFT_CHECKS = [periods.conditioned, periods.unattended, periods.low_zero, operation.complete]
_ACCEPTABLE = [error.acceptable, response.acceptable, drift.acceptable]
_FAILS = "Does not meet the limits"


class Summary(Table):
    error = Formula(
        "Er_worst", "Largest calibration error", OPACITY, maximum(error.error), decimals=2, applies=scope.error
    )
    zero = Formula("Er_z", "Zero drift", OPACITY, drift.judged.row("zero"), decimals=2, applies=scope.drift)
    upscale = Formula(
        "Er_u", "Calibration drift", OPACITY, drift.judged.row("upscale"), decimals=2, applies=scope.drift
    )
    response = Formula("t_r", "Response time", "s", response.time, applies=scope.response, retired=True)
    failed = Formula("", "Requirements not met", "", tally(Outcome.FAIL, *_DRIFT_CHECKS, *_ACCEPTABLE), retired=True)
    pending = Formula(
        "", "Requirements not evaluated", "", tally(Outcome.NOT_EVALUATED, *_DRIFT_CHECKS, *_ACCEPTABLE), retired=True
    )


summary = Summary("summary", "Performance")
standing = Standing([attenuators.recorded])
of_drift = CheckCounts("drift_checks", "Checks of the drift test that are not met", _DRIFT_CHECKS)


def _has_reading(key: str, first: Input, *others: Input) -> Formula:
    """In a table of its own, since that of the readings does not apply while their test is switched off."""
    table = Table(f"{key}_entered", f"{first.table.title}: rows with a reading", first.rows)
    rule = reduce(Operand.__or__, map(entered, others), entered(first))
    return table.add("any", Formula("", "Has a reading", "", rule, working=True))


# The specification asks for all three tests, so a test that is switched off bears on the verdicts of the others.
_READINGS = {
    scope.error: _has_reading("error", *readings.shown.values()),
    scope.response: _has_reading("response", steps.upscale, steps.downscale),
    scope.drift: _has_reading("drift", days.zero, days.upscale),
}
_off = add(*(when(switch, 0, 1) for switch in _READINGS))
ROWS_ENTERED = [Grid(flag.table.title, flag, workings=True) for flag in _READINGS.values()]
omissions = Table("omissions", "Tests left out")
untested = omissions.add(
    "untested",
    Reservation(
        "Tests that the job does not hold",
        _off,
        effect=Effect.NOTED,
        says="The job leaves out {n:test|tests} of the specification's three",
        shows={"n": _off},
        cite=CURRENT.section("13.3"),
    ),
)
hidden = omissions.add(
    "hidden",
    Reservation(
        "Tests that are switched off, but have readings",
        add(*(when(switch, 0, when(count(given) > 0, 1, 0)) for switch, given in _READINGS.items())),
        says="A test is switched off although readings are entered for it, and these are not judged",
    ),
)
irregular = omissions.add(
    "irregular",
    Reservation(
        "Daily checks that do not fall on the next day",
        tally(Outcome.WARNING, days.daily),
        says="A day of the drift test is missing or repeated",
        cite=days.daily.cite,
    ),
)


def _verdict(key: str, subject: str, result: Formula, limit: str, switch: YesNo, **more: Reservation) -> Verdict:
    allowed: Input = getattr(limits, limit)
    laxer = Reservation(
        "The limit is laxer than the specification's",
        allowed > PRINTED_LIMITS[limit],
        says=f"The limit was raised from the specification's {PRINTED_LIMITS[limit]} {allowed.unit}",
    )
    return Verdict(
        f"{key}_verdict",
        subject,
        standing,
        cite=allowed.cite,
        subject=subject,
        result=result,
        limit=allowed,
        applies=switch,
        reservations={"laxer": laxer, "untested": untested, "hidden": hidden, **more},
        parts=[(True, of_drift)] if switch is scope.drift else [],
    )


def _drift_verdict(key: str, result: Formula) -> Verdict:
    statistic = drift.error.row(key)
    by_option = Reservation(
        "It is met only by the largest day's drift",
        rule.judged.is_("daily") & (result <= limits.drift) & (statistic > limits.drift),
        says="It is judged by the largest day's drift; the 24-hour drift error, {error}, is above the limit",
        shows={"error": statistic},
        cite=rule.judged.cite,
    )
    return _verdict(key, result.label, result, "drift", scope.drift, by_option=by_option, irregular=irregular)


verdicts = (
    _verdict("error", "Calibration error", summary.error, "error", scope.error),
    _verdict("response", "Response time", response.slower, "response", scope.response),
    _drift_verdict("zero", summary.zero),
    _drift_verdict("upscale", summary.upscale),
)
_released = verdicts[0].in_words(
    meets="Meets the limits tested", fails=_FAILS, incomplete=when(summary.failed > 0, _FAILS), also=verdicts[1:]
)
summary.add("verdict", _released)
