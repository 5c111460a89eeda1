"""Audits of the field and analytical balances."""

from core.declare import (
    Check,
    Choice,
    Date,
    Formula,
    Input,
    OpenRows,
    Outcome,
    Sheet,
    Table,
    add_months,
    between,
    cases,
    count,
    entered,
    tally,
    when,
)
from forms.m29.scope import options
from forms.shared.metals import M29

CITE = M29.section("10.4, §10.5")


class Calibration(Table):
    day = Date("Last multipoint calibration of the analytical balance", optional=True)
    points = Input("n", "Points in that calibration", whole=True, at_least=0, applies=entered(day))
    enough = Check(
        "The calibration has at least five points",
        points >= 5,
        applies=entered(day),
        cite=M29.section("10.5"),
        consequence="Calibrate across the balance's range before use.",
    )


calibration = Calibration("balance", "Analytical balance", applies=options.particulate)


class Audits(Table):
    day = Date("Date")
    balance = Choice("Balance", {"field": "Field", "analytical": "Analytical"})
    certified = Input("W_c", "Certified mass", "g", above=0)
    measured = Input("W", "Measured", "g")
    load = Input(
        "W_l",
        "A loaded impinger, or a filter",
        "g",
        above=0,
        optional=True,
        heading="Usual load",
        note="Needed only if the weight is under 500 g for the field balance, or outside 1 to 5 g for the analytical.",
    )
    error = Formula("ΔW", "Error", "g", measured - certified, decimals=4)
    limit = Formula("ΔW_max", "Limit", "g", cases(balance, {"field": 0.5, "analytical": 0.0005}), decimals=4, cite=CITE)
    accurate = Check(
        "The balance reads the weight within its limit",
        abs(error) <= limit,
        heading="Check",
        cite=CITE,
        consequence="Correct the balance and repeat the check; an analytical one needs a multipoint calibration.",
    )
    suitable = Check(
        "The weight suits the balance",
        cases(
            balance,
            {
                "field": (certified >= 500) | when(entered(load), abs(certified - load) <= 50, False),
                "analytical": between(certified, 1, 5)
                | when(entered(load), between(100 * certified / load, 50, 150), False),
            },
        ),
        heading="Weight suits",
        cite=CITE,
        consequence="Field: 500 g or more, or within 50 g of a loaded impinger. "
        "Analytical: 1 to 5 g, or 50 to 150 % of a filter.",
    )
    in_date = Check(
        "The analytical balance was calibrated in the six months before",
        between(day, calibration.day, add_months(calibration.day, 6)),
        applies=options.particulate & balance.is_("analytical"),
        heading="Calibrated",
        cite=M29.section("10.5"),
        consequence="Make a multipoint calibration before use.",
    )


audits = Audits(
    "audits", "Daily audits", OpenRows("Audit", per_run=False, at_least=0), note="A row for each day of use of each."
)
audit_judgements = Table("audits_judged", "Daily audits: within the limit", audits.rows)
_met = audit_judgements.add("met", Formula("", "Within its limit", "", audits.accurate.rule))
analytical_failed = count(audits.balance.is_("analytical") & ~_met) > 0
field_failed = count(audits.balance.is_("field") & ~_met) > 0
all_judged = tally(Outcome.NOT_EVALUATED, audits.accurate).equals(0)

BALANCE_SHEET = Sheet("balances", "Balances", audits, calibration)
