"""Fields that scripts can still read, though the verdicts have replaced them."""

from core.declare import (
    Category,
    Formula,
    Grid,
    Outcome,
    Table,
    Term,
    at,
    by_row,
    first_of,
    join,
    known,
    tally,
    total,
    total_over_runs,
    when,
)
from forms.m29.field.sampling import status
from forms.m29.laboratory.additions import metal_additions
from forms.m29.quality_control.balances import flow_touched
from forms.m29.results.averages import average_marks, counted
from forms.m29.results.emissions import in_run
from forms.m29.results.limits import limits
from forms.m29.results.permit import RESERVATIONS, by_reduction, verdict, verdicts, workings
from forms.m29.results.reservations import of_digests, of_mercury, of_particulate, standing
from forms.m29.rows import METALS, POLLUTANTS
from forms.m29.scope import in_sum, metals, pollutants


def _keep(table: Table, name: str, label: str, rule: Term, key: str = "") -> Formula:
    return table.add(name, Formula("", label, "", rule, key=key, retired=True))


def _counts(key: str, title: str, outcome: Outcome) -> tuple[Table, Table, Term]:
    """A run's counts by what they bear on, by metal, and their sum for each pollutant."""
    table = Table(key, title, per_run=True)
    train, digests, mercury, particulate = (
        _keep(
            table,
            name,
            f"Of the {name}",
            tally(outcome, *(check for check in counts.checks if check is not counted.three)),
        )
        for name, counts in (
            ("train", standing),
            ("digests", of_digests),
            ("mercury", of_mercury),
            ("particulate", of_particulate),
        )
    )
    _keep(table, "additions", "Of the standard additions", tally(outcome, metal_additions.sound))
    by_metal = Table(f"{key}_by_metal", f"{title}, by metal", METALS, per_run=True, applies=metals.analysed)
    of_metal = _keep(by_metal, "checks", title, digests + by_row({"Hg": mercury}, 0))
    sums = {name: total(of_metal, member) for name, member in in_sum.items()}
    return table, by_metal, train + by_row({"PM": particulate, **sums}, of_metal)


*_failed_tables, _failed = _counts("failed_checks", "Failed checks", Outcome.FAIL)
*_open_tables, _open = _counts("open_checks", "Checks still open", Outcome.NOT_EVALUATED)

_by_pollutant = Table("reservations", "What weakens each average", POLLUTANTS, applies=pollutants.reported)
_keep(_by_pollutant, "failed", "Failed checks", total_over_runs(_failed, status.included) + when(flow_touched, 1, 0))
_keep(_by_pollutant, "still_open", "Checks still open", total_over_runs(_open, status.included))
_keep(_by_pollutant, "negative", "Negative runs", total_over_runs(when(in_run["ug"] < 0, 1, 0), status.included))

_by_limit = Table("limit_runs", "Limits in words", limits.rows)
_keep(_by_limit, "pollutant", "Pollutant", limits.pollutant)
_keep(_by_limit, "unit", "Unit", limits.unit)
_keep(_by_limit, "limited", "Pollutant", limits.pollutant, "verdicts.pollutant")
_keep(_by_limit, "flag", "Detection", at(average_marks.flag, workings.number), "verdicts.flag")
_keep(_by_limit, "touched", "Parts touched", at(average_marks.failed, workings.number), "limit_workings.touched")
_reservation = _by_limit.add(
    "reservation",
    Category(
        "Reservation about a pass",
        {
            "failed": "with failed checks",
            "few": "on under three runs",
            "discounted": "discounting non-detects",
            "open": "with checks still open",
            "other": "with reservations",
            "none": "none",
        },
        (~known(verdict.reserved), "open"),
        (verdict.faults("failed") > tally(Outcome.FAIL, counted.three), "failed"),
        (~counted.three, "few"),
        (RESERVATIONS["discounted"].count > 0, "discounted"),
        (verdict.faults("not_shown") > 0, "open"),
        (verdict.reserved > 0, "other"),
        otherwise="none",
        key="limit_workings.reservation",
        retired=True,
    ),
)
_met = when(by_reduction, "Pass by reduction", "Pass")
in_words = _keep(
    _by_limit,
    "verdict",
    "Verdict",
    when(
        known(verdicts.percent),
        first_of(
            (verdict.outcome.is_("meets"), when(_reservation.is_("none"), _met, join(_met, ", ", _reservation))),
            (
                verdict.outcome.is_("fails"),
                when(RESERVATIONS["non_detects"].count > 0, "Fail, counting non-detects", "Fail"),
            ),
            (RESERVATIONS["undetected"].count > 0, "Not shown: all below detection"),
            (RESERVATIONS["hidden"].count > 0, "Not shown: below detection after the blank"),
            otherwise=verdict.outcome,
        ),
    ),
    "verdicts.verdict",
)

RUN_GRIDS = tuple(Grid(table.title, table, workings=True) for table in (*_failed_tables, *_open_tables))
JOB_GRIDS = tuple(Grid(table.title, table, workings=True) for table in (_by_pollutant, _by_limit))
