"""Audits of the field and analytical balances."""

from core.declare import (
    PERCENT,
    Check,
    Choice,
    Date,
    Expr,
    Formula,
    Input,
    OpenRows,
    Operand,
    Outcome,
    Sheet,
    Table,
    add_months,
    between,
    cases,
    count,
    entered,
    floor,
    known,
    tally,
    total_over_runs,
    when,
)
from forms.m29.field.particulate import weighings
from forms.m29.field.sampling import status
from forms.m29.quality_control.repeats import Record, Repeats
from forms.m29.scope import full_field, options
from forms.shared.metals import M29

CITE = M29.section("10.4, §10.5")
in_use = full_field | options.particulate


class Calibration(Table):
    day = Date("Last multipoint calibration of the analytical balance", optional=True)
    points = Input(
        "n_cal", "Points in that calibration", whole=True, at_least=0, plausible=(1, 30), applies=entered(day)
    )
    enough = Check(
        "The calibration has at least five points",
        points >= 5,
        applies=entered(day),
        cite=M29.section("10.5"),
        says="The balance was calibrated at {n:point|points}; 5 are required",
        shows={"n": points},
        consequence="Calibrate across the balance's range before use.",
    )


calibration = Calibration("balance", "Analytical balance", applies=options.particulate)


class Audits(Table):
    day = Date("Date")
    balance = Choice("Balance", {"field": "Field", "analytical": "Analytical"})
    certified = Input("W_c", "Certified mass", "g", above=0, plausible=(0.05, 5000))
    measured = Input("W_m", "Measured", "g", plausible=(0.05, 5000))
    load = Input(
        "W_l",
        "A loaded impinger, or a filter",
        "g",
        above=0,
        plausible=(0.05, 5000),
        optional=True,
        heading="Usual load",
        note="Needed only if the weight is under 500 g for the field balance, or outside 1 to 5 g for the analytical.",
    )
    error = Formula("e_W", "Error", "g", measured - certified, decimals=4)
    limit = Formula("e_max", "Limit", "g", cases(balance, {"field": 0.5, "analytical": 0.0005}), decimals=4, cite=CITE)
    suitable = Check(
        "The weight suits the balance",
        cases(
            balance,
            {
                "field": (certified >= 500) | when(entered(load), abs(certified - load) <= 50, False),
                "analytical": between(certified, 1, 5)
                | when(entered(load), between(PERCENT * certified / load, 50, 150), False),
            },
        ),
        heading="Weight suits",
        cite=CITE,
        says="A weight of {weight} does not suit this balance",
        shows={"weight": certified},
        consequence="Field: 500 g or more, or within 50 g of a loaded impinger. "
        "Analytical: 1 to 5 g, or 50 to 150 % of a filter.",
    )
    in_date = Check(
        "The analytical balance was calibrated in the six months before",
        between(day, calibration.day, add_months(calibration.day, 6)),
        applies=options.particulate & balance.is_("analytical"),
        heading="Calibrated",
        cite=M29.section("10.5"),
        says="The audit of {day} is not within the six months after the calibration of {calibrated}",
        shows={"day": day, "calibrated": calibration.day},
        consequence="Make a multipoint calibration before use.",
    )


audits = Audits(
    "audits",
    "Daily audits",
    OpenRows("Audit", per_run=False, at_least=0),
    applies=in_use,
    note="A row for each day of use of each balance.",
)
_accurate = abs(audits.error) <= audits.limit
_repeats = Repeats(audits, _accurate, audits.balance.equals(audits.balance) & audits.day.equals(audits.day))
_recalibrated = when(entered(calibration.day), calibration.day >= audits.day, False)
audit_judgements = Table("audits_judged", "Daily audits: workings", audits.rows, applies=in_use)
record = Record(
    audits,
    audit_judgements,
    "The balance reads the weight within its limit",
    _accurate,
    when(_repeats.mended, audits.balance.is_("field") | _recalibrated, False),
    "It was corrected, and passed a repeat that day",
    name="accurate",
    cite=CITE,
    says="The balance reads the weight {off} off; {most} is allowed",
    shows={"off": abs(audits.error), "most": audits.limit},
    consequence="Correct the balance, and enter the new audit as a repeat. An analytical one needs a multipoint "
    "calibration first.",
)
audit_judgements.add("met", Formula("", "Within its limit", "", _accurate, retired=True))


def _failed(balance: str) -> Expr:
    failures = count(audits.balance.is_(balance) & record.result.is_("failed"))
    return when(tally(Outcome.FAIL, record.check) > 0, failures > 0, False)


def _unmet(balance: str) -> Formula:
    of_it = audits.balance.is_(balance)
    failed, covered = (count(of_it & record.result.is_(result)) for result in ("failed", "covered"))
    rule = failed + when(tally(Outcome.COVERED, record.check) > 0, covered, 0)
    return Formula(f"n_{balance}", f"Audits of the {balance} balance that are not met", "", rule, working=True)


class Unmet(Table):
    field = _unmet("field")
    analytical = _unmet("analytical")


unmet = Unmet("audit_counts", "Audits that are not met", applies=in_use)
analytical_failed = _failed("analytical")
# The impingers' weights give the moisture, and through it the flow.
flow_touched = full_field & _failed("field")


def _audited(balance: str, day: Operand) -> Expr:
    return count(audits.balance.is_(balance) & audits.day.equals(floor(day))) > 0


class AuditsOfRun(Table):
    field = Check(
        "The field balance is audited that day",
        when(entered(status.date), _audited("field", status.date), False),
        applies=full_field,
        evidence=True,
        cite=M29.section("10.4"),
        says="No audit of the field balance is recorded for the day of the run",
        consequence="Enter the run's date, and that day's audit under Balances.",
    )
    analytical = Check(
        "The analytical balance is audited when used",
        when(
            known(weighings.final_at.row("filter")),
            _audited("analytical", weighings.final_at.row("filter")),
            count(audits.balance.is_("analytical")) > 0,
        ),
        applies=options.particulate,
        evidence=True,
        cite=M29.section("10.5"),
        says="No audit of the analytical balance is recorded for the day of the filter's last weighing",
        consequence="Enter that day's audit under Balances.",
    )


audited = AuditsOfRun("audited", "Audits of the balances", per_run=True)
unaudited = total_over_runs(tally(Outcome.NOT_EVALUATED, audited.analytical), status.included)

BALANCE_SHEET = Sheet("balances", "Balances", audits, calibration, unmet)
