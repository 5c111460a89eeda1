"""Each limit's result and verdict."""

from core.declare import (
    LIMIT,
    PERCENT,
    WARNING,
    Check,
    Effect,
    Expr,
    Field,
    Formula,
    Grid,
    Outcome,
    Plot,
    Reservation,
    Table,
    Term,
    Verdict,
    at,
    between,
    cases,
    join,
    known,
    position,
    tally,
    total,
    total_over_runs,
    when,
)
from forms.m29.laboratory.catch import catch
from forms.m29.quality_control import balances
from forms.m29.quality_control.failures import any_covered, bearing_on, failures, marks
from forms.m29.results.averages import average_marks, average_of, in_unit, on_average
from forms.m29.results.conditions import sampled
from forms.m29.results.emissions import in_limit_unit, in_run, is_calculated
from forms.m29.results.limits import limits, rounding, with_permit
from forms.m29.results.marks import DETECTION_KEY, run_marks
from forms.m29.results.reduction import REDUCTION, has_reduction, inlet
from forms.m29.results.reservations import of_digests, of_mercury, of_particulate, standing
from forms.m29.results.units import UNITS
from forms.m29.rows import METALS
from forms.m29.scope import in_sum, options, pollutants, test
from forms.shared.metals import M29

CITE = "40 CFR 60.8(f)"
_on_metals = ~limits.pollutant.is_("PM")


def _holds(metal: str) -> Expr:
    """Whether the limit is on this metal, by itself or in a sum."""
    sums = {key: member.row(metal) for key, member in in_sum.items()}
    return cases(limits.pollutant, sums, otherwise=limits.pollutant.is_(metal))


class Workings(Table):
    number = Formula("i_row", "Row of the pollutant", "", position(pollutants.name, limits.pollutant), working=True)
    run_is_less = Formula("", "Has a non-detect", "", at(run_marks.is_less, number), each_run=True, working=True)
    is_less = Formula("", "The average has a non-detect", "", at(average_marks.is_less, number), working=True)


workings = Workings("limit_workings", "Workings of the limits", limits.rows, applies=with_permit)


def _of_limit(column: Field) -> Expr:
    """A column of the pollutants, in the row of each limit."""
    return at(column, workings.number)


def _of_its_metals(column: Field) -> Expr:
    sums = {key: total(column, member) for key, member in in_sum.items()}
    return cases(limits.pollutant, {**sums, "PM": 0}, otherwise=_of_limit(column))


class Judged(Table):
    reported = Check(
        "A pollutant with a limit is determined",
        _of_limit(pollutants.reported),
        weight=LIMIT,
        heading="Determined",
        cite=CITE,
        says="{pollutant} has a limit, but is not determined in this test",
        shows={"pollutant": limits.pollutant},
        consequence="Choose the metal or particulate, or put metals in the sum.",
    )
    calculated = Check(
        "The job gives results in the limit's unit",
        cases(limits.unit, {unit: is_calculated(unit) for unit in UNITS}),
        weight=LIMIT,
        heading="Unit available",
        cite=CITE,
        says="The test's data give no result in {unit}",
        shows={"unit": limits.unit},
        consequence="Enter the field data, flow, O₂, CO₂ or F factor that the unit needs.",
    )


judged = Judged("limits_judged", "Limits that can be judged", limits.rows, applies=with_permit)


class Results(Table):
    subject = Formula(
        "",
        "Pollutant",
        "",
        when(
            limits.pollutant.is_(*in_sum) & _of_limit(pollutants.reported),
            join(limits.pollutant, " (", _of_limit(pollutants.members), ")"),
            limits.pollutant,
        ),
    )
    unit = Formula("", "Unit", "", limits.unit)
    run = Formula(
        "X_i",
        "Result",
        "",
        in_unit(limits.unit, in_run, _of_limit),
        each_run=True,
        less_than=workings.run_is_less,
        working=True,
        unit_by=limits.unit,
    )
    average = Formula(
        "X", "Average", "", in_unit(limits.unit, on_average, _of_limit), less_than=workings.is_less, unit_by=limits.unit
    )
    limit = Formula("L_E", "Limit", "", limits.limit, unit_by=limits.unit)
    percent = Formula(
        "X_%",
        "Percent of the limit",
        "%",
        PERCENT * average / limits.limit,
        decimals=1,
        less_than=workings.is_less,
        heading="Of the limit",
    )
    reduction = Formula(
        "Red",
        "Average reduction",
        "%",
        average_of(_of_limit(inlet.reduction)),
        decimals=1,
        applies=has_reduction,
        heading="Reduction",
        cite=REDUCTION,
    )
    detection = Formula("", "Detection", "", _of_limit(average_marks.detection))
    quality = Formula(
        "",
        "Quality control",
        "",
        _of_limit(average_marks.quality),
        heading="QC",
        verdicts=average_marks.quality.verdicts,
    )


verdicts = Results("verdicts", "Permit limits", limits.rows, applies=with_permit)
above_limit = verdicts.percent > 100
by_reduction = when(has_reduction & above_limit, verdicts.reduction >= limits.reduction, False)
_not_detected = _of_limit(average_marks.below)

judged.add(
    "of_its_size",
    Check(
        "A result is from a thousandth of its limit to ten times it",
        between(verdicts.percent, 0.1, 1000),
        applies=when(known(verdicts.percent), (verdicts.percent > 0) & (_not_detected < 1), False),
        weight=WARNING,
        heading="Of the limit's size",
        working=True,
        cite=CITE,
        says="{pollutant} is at {value} of its limit, which is unusual",
        shows={"pollutant": limits.pollutant},
        consequence="Check the limit's figure and unit.",
    ),
)
_hidden = workings.add(
    "hidden",
    Formula(
        "X_h",
        "Part that the blank may hide",
        "",
        in_limit_unit(_of_its_metals(catch.hidden), limits.unit),
        applies=_on_metals & options.blanks,
        each_run=True,
        unit_by=limits.unit,
        working=True,
    ),
)
_at_most = workings.add(
    "at_most",
    Formula(
        "X_max",
        "Average with what the blank may hide",
        "",
        verdicts.average + average_of(_hidden),
        applies=_on_metals & options.blanks,
        unit_by=limits.unit,
        cite=M29.section("13.3.3"),
        working=True,
    ),
)


def _checks(label: str, count: Term, fault: str, applies: Term = True) -> Reservation:
    return Reservation(label, count, fault=fault, quiet=True, applies=_on_metals & applies)


_unmet = above_limit & ~by_reduction
RESERVATIONS = {
    "failed": _checks(
        "Parts touched by failed quality control",
        _of_limit(average_marks.failed),
        "failed",
    ),
    "open": _checks(
        "Metals whose quality control is not shown",
        _of_its_metals(failures.unshown),
        "not_shown",
        ~options.controls_elsewhere,
    ),
    "covered": _checks("Failures that a deviation covers", _of_its_metals(failures.covered), "covered", any_covered),
    "impossible": _checks(
        "Runs with a reading that cannot be", total_over_runs(_of_its_metals(marks.impossible), standing.used), "void"
    ),
    "elsewhere": Reservation(
        "The laboratory's quality control is reported elsewhere",
        True,
        fault="not_shown",
        applies=_on_metals & options.controls_elsewhere,
        cite=M29.section("9.2"),
    ),
    "audits": Reservation(
        "Audits of a balance that are not met",
        balances.unmet.field + when(_on_metals, 0, balances.unmet.analytical),
        applies=balances.in_use,
        fault="failed",
        quiet=True,
    ),
    "audits_open": Reservation(
        "Audits of a balance that lack an entry",
        tally(Outcome.NOT_EVALUATED, balances.record.check),
        fault="not_shown",
        quiet=True,
        applies=balances.in_use,
    ),
    "negative": Reservation(
        "Runs with a negative mass",
        total_over_runs(when(_of_limit(in_run["ug"]) < 0, 1, 0), standing.used),
        effect=Effect.BLOCKS,
        applies=_on_metals & options.blanks & options.blank_limit.is_("unlimited"),
        says="A run that counts has a negative mass",
        cite=M29.section("12.6.3"),
    ),
    "undetected": Reservation(
        "Not detected, at a detection limit above the limit",
        _unmet & _not_detected.equals(1),
        effect=Effect.SUSPENDS,
        applies=_on_metals,
        says="Nothing was detected, but the detection limit is too high to show that the limit is met",
        cite=M29.section("13.3.3"),
    ),
    "hidden": Reservation(
        "The blank may hide an excess",
        ~above_limit & (_at_most / limits.limit > 1),
        effect=Effect.BLOCKS,
        applies=_on_metals & options.blanks,
        says="After the blank the result cannot be told from one of {most}, so it is not shown that the limit is met",
        shows={"most": _at_most},
        cite=M29.section("13.3.3"),
    ),
    "discounted": Reservation(
        "Non-detects count as less than their detection limit",
        workings.is_less,
        applies=_on_metals & ~options.non_detects.is_("limit"),
    ),
    "masked": Reservation(
        "Below detection after the blank",
        _of_limit(average_marks.masked) > 0,
        effect=Effect.NOTED,
        applies=_on_metals & options.blanks,
        says="The blank takes the result, or a part of it, under its detection limit",
    ),
    "non_detects": Reservation(
        "The excess counts non-detects",
        _unmet & workings.is_less & (_not_detected < 1),
        effect=Effect.NOTED,
        applies=_on_metals & ~options.non_detects.is_("zero"),
        says="The result includes fractions in which nothing was detected",
    ),
    "by_reduction": Reservation(
        "Met by reduction",
        by_reduction,
        effect=Effect.NOTED,
        applies=has_reduction,
        says="The limit is met by a reduction of {reduction}, where {least} is required",
        shows={"reduction": verdicts.reduction, "least": limits.reduction},
        cite=REDUCTION,
    ),
}
for _name, _reservation in RESERVATIONS.items():
    _reservation.symbol = f"r_{_name.replace('_', ',')}"

verdict = Verdict(
    "verdict",
    "Against the permit",
    standing,
    cite=CITE,
    subject=verdicts.subject,
    result=verdicts.average,
    limit=limits.limit,
    source=test.permit,
    rows=limits.rows,
    applies=with_permit,
    or_if=by_reduction,
    conditions=[judged.reported, judged.calculated, sampled.minutes, sampled.volume, sampled.points],
    reservations=RESERVATIONS,
    parts=[(_on_metals, of_digests), (_holds("Hg"), of_mercury), (~_on_metals, of_particulate)],
    bearing={
        **bearing_on({metal: _holds(metal) for metal in METALS.keys}),
        **{
            check: [
                (True, when(known(balances.audits.balance), balances.audits.balance.is_("field"), True)),
                (~_on_metals, balances.audits.balance.is_("analytical")),
            ]
            for check in (balances.record.check, balances.record.kept)
        },
    },
    of_run=verdicts.run,
    rounding=rounding,
)

chart = Table("chart", "Line in the chart of limits", applies=with_permit)
_line = chart.add("limit", Formula("", "Limit", "%", PERCENT, working=True))

LIMITS_GRID = Grid(limits.title, limits, judged, note=limits.note)
_SHOWN = (verdicts.subject, verdict.outcome, verdicts.run, verdicts.average, verdicts.limit, verdicts.unit)
_MARKS = (verdicts.percent, verdicts.reduction, verdicts.detection, verdicts.quality)
VERDICT_BLOCKS = (
    Grid(verdict.title, *_SHOWN, *_MARKS, row_labels=False, legend=DETECTION_KEY),
    Plot("Percent of the limit", "% of the limit", bars=[verdicts.percent], levels=[_line], labels=verdicts.subject),
)
VERDICT_WORKINGS = Grid(
    workings.title, has_reduction, workings, *(f for f in verdict.fields if f is not verdict.outcome), workings=True
)
