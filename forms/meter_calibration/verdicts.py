"""Whether the calibration is acceptable and held, and the factor that a test may then use."""

from core.declare import (
    Check,
    CheckCounts,
    Expr,
    Field,
    Formula,
    Outcome,
    Reservation,
    Standing,
    Table,
    Verdict,
    because,
    count,
    empty,
    entered,
    first_of,
    known,
    tally,
    total_over_runs,
    when,
)
from forms.meter_calibration.after_use import after_use
from forms.meter_calibration.comparison import calibration, conditions, later_readings, readings, scatter
from forms.meter_calibration.field_check import before, field_run
from forms.meter_calibration.meter import BY_REFERENCE, CHECKED_AFTER, FULL, VARIATION, earlier, meter
from forms.shared.method5.equations import M5, factor_to_use


def _checks(*tables: Table) -> list[Check]:
    return [field for table in tables for field in table.fields if isinstance(field, Check)]


standing = Standing(_checks(readings, calibration))
later_counts = CheckCounts(
    "later_counts", "Checks after the test that are not met", _checks(later_readings, before, field_run)
)

# In a table of its own, since that of the readings does not apply while their check is switched off.
later_entered = Table("later_entered", "Post-test runs with a reading", later_readings.rows, applies=~CHECKED_AFTER)
_has_reading = later_entered.add(
    "any", Formula("", "Has a reading", "", entered(later_readings.meter_after), working=True)
)
_FIELD_RUNS = total_over_runs(when(entered(field_run.volume), 1, 0))
_AGREEMENT = (scatter.factor_close, scatter.orifice_close)
full_verdict = Verdict(
    "acceptance",
    "Verdict on the calibration",
    standing,
    cite=FULL,
    subject="Full calibration",
    applies=meter.full,
    meets=first_of(
        (tally(Outcome.FAIL, *_AGREEMENT) > 0, False),
        (tally(Outcome.NOT_EVALUATED, *_AGREEMENT) > 0, empty("the calibration runs are not complete")),
        otherwise=True,
    ),
    reservations={
        "hidden": Reservation(
            "A post-test check is switched off, but has readings",
            count(_has_reading) + _FIELD_RUNS > 0,
            applies=~CHECKED_AFTER,
            says="The post-test check is switched off although readings are entered for it, and these are not judged",
            cite=VARIATION,
        )
    },
    words={"meets": "Acceptable", "fails": "Not acceptable"},
)
later_verdict = Verdict(
    "later_verdict",
    "Verdict on the post-test check",
    standing,
    cite=VARIATION,
    subject="Change of Y over the test",
    applies=CHECKED_AFTER,
    result=after_use.size,
    limit=after_use.most,
    meets=when(BY_REFERENCE, after_use.held, after_use.confirmed),
    parts=[(True, later_counts)],
    reservations={
        "set_aside": Reservation(
            "Field runs for Y_qa are entered, but their result is not shown",
            _FIELD_RUNS,
            applies=BY_REFERENCE,
            cite=M5.section("16.3.2.2"),
        )
    },
)
verdict_text = calibration.add(
    "verdict", full_verdict.in_words(meets="Acceptable", fails="Not acceptable", label="The calibration is")
)

_UNUSABLE = when(meter.full, ~full_verdict.outcome.is_("meets"), False)
_NOT_ACCEPTED = empty("the full calibration is not shown to be acceptable")
factor_for_test = after_use.add(
    "to_use",
    Formula(
        "Y_test",
        "Meter factor to use for the test",
        "",
        first_of(
            (_UNUSABLE, _NOT_ACCEPTED),
            (later_verdict.outcome.is_("incomplete"), empty("the post-test check is incomplete")),
            (BY_REFERENCE, factor_to_use(after_use.held, after_use.before, after_use.after)),
            (after_use.confirmed, because("The mean Y_qa confirms the factor before the test", after_use.before)),
            otherwise=empty("Y_qa has not confirmed the calibration: check the meter against the reference meter"),
        ),
        decimals=4,
        cite=VARIATION,
    ),
)


def _certified(own: Field, typed: Field) -> Expr:
    return first_of((_UNUSABLE, _NOT_ACCEPTED), (meter.full, own), otherwise=typed)


class Certificate(Table):
    """What a test takes from this job. A calibration or a check that settles no factor gives it nothing."""

    factor = Formula("", "Meter factor", "", _certified(calibration.factor, earlier.factor), retired=True)
    orifice = Formula(
        "", "Orifice coefficient", "inH2O", _certified(calibration.orifice, earlier.orifice), retired=True
    )
    date = Formula(
        "", "Date of the calibration", "", _certified(conditions.date, earlier.date), as_date=True, retired=True
    )
    after = Formula("", "Meter factor after the test", "", when(known(factor_for_test), after_use.after), retired=True)


certificate = Certificate("certificate", "For a test")
