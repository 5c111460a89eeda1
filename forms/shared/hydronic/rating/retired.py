"""Released keys that are kept for scripts. Each follows what took its place, and is shown nowhere."""

from collections.abc import Sequence

from core.declare import (
    RUNS,
    WARNING,
    Category,
    Check,
    Field,
    FixedRows,
    Formula,
    Outcome,
    Sheet,
    Standing,
    Table,
    Term,
    by_row,
    count,
    first_of,
    has_outcome,
    join,
    tally,
    when,
)
from forms.shared.hydronic.rating.basis import NO_TEXT, Basis
from forms.shared.hydronic.rating.limits import Limits, Verdicts
from forms.shared.hydronic.rating.plan import Evidence, Plan
from forms.shared.hydronic.rating.roles import Roles
from forms.shared.hydronic.rating.standing import SeriesStanding
from forms.shared.hydronic.run.record import RunRecord
from forms.shared.hydronic.setup.categories import CATEGORIES
from forms.shared.validity import checks_on

_SHEETS = [
    "setup", "fuel", "tare", "traverse", "conditions", "pretest", "storage", "log", "timing", "operation", "heat_rows",
    "heat", "flow", "rates", "trains", "final", "room", "particulate", "stack_loss_rows", "stack_loss", "results",
]  # fmt: skip
_LACKS = {
    "choice": "a choice between its own run and the two of Category II",
    "pair": "two Category II runs in its place",
    "evidence": "the evidence that combustion stops",
    "run": "a run",
    "two_thirds": "two thirds of its runs",
    "results": "the results of a run",
    "target": "its target load",
    "nothing": "nothing",
}


def retire(table: Table, **rules: Term) -> Table:
    for name, rule in rules.items():
        label = rule.label if isinstance(rule, Field) else name.replace("_", " ").capitalize()
        unit = rule.unit if isinstance(rule, Field) else ""
        table.add(name, Formula("", label, unit, rule, cite="Kept for scripts", retired=True))
    return table


def of_each_run(run: RunRecord, sheets: Sequence[Sheet], standing: Standing, roles: Roles) -> list[Table]:
    added = [check for check in standing.checks if check.added and check.per_run]
    released = set(standing.checks) - set(added)
    found = {sheet.key: [check for check in checks_on([sheet]) if check in released] for sheet in sheets}

    def counted(outcome: Outcome) -> Term:
        return by_row({key: tally(outcome, *found[key]) for key in _SHEETS if found.get(key)}, 0)

    review = retire(
        Table("review", "Standing of the run", per_run=True),
        failed=standing.of_run("void", "failed"),
        open=standing.of_run("vital", "not_shown") - tally(Outcome.NOT_EVALUATED, *added),
    )
    retire(roles, failed=review.fields[0], open=review.fields[1])
    retire(review, finished=roles.finished, invalid=roles.invalid, short_of_capacity=roles.short_of_capacity)
    retire(review, overheated=roles.overheated, stopped=has_outcome(run.combustion.kept_burning, Outcome.FAIL))
    by_sheet = Table("sheet_checks", "Checks on each sheet", FixedRows("Sheet", _SHEETS), per_run=True)
    return [review, retire(by_sheet, failed=counted(Outcome.FAIL), open=counted(Outcome.NOT_EVALUATED))]


def origins(run: RunRecord) -> Table:
    table = Table("origins", "Origin of the results", RUNS)
    return retire(table, particulate=run.emissions.origin, stack_loss=run.efficiency.origin)


class Lacks(Table):
    def __init__(self, plan: Plan, evidence: Evidence, basis: Basis, wants_target: Term) -> None:
        super().__init__("lacks", "What each category lacks", CATEGORIES)
        replaced = by_row({"I": plan.alternative}, False)
        wanting = tally(Outcome.FAIL, *evidence.needed) + tally(Outcome.NOT_EVALUATED, *evidence.needed) > 0
        retire(evidence, shown=~wanting)
        self.what = Category(
            "Lacks", _LACKS,
            (replaced & has_outcome(evidence.never_completed, Outcome.FAIL), "choice"),
            (replaced & (basis.used.row("II") < 2), "pair"),
            (replaced & wanting, "evidence"),
            (~basis.tested, "run"),
            (has_outcome(basis.two_thirds, Outcome.FAIL), "two_thirds"),
            (~basis.finished, "results"),
            (wants_target, "target"),
            otherwise="nothing", cite=basis.tested.cite, retired=True,
        )  # fmt: skip
        self.filled = Formula("", "Filled", "", self.what.is_("nothing"), cite=basis.tested.cite, retired=True)


def status(series: SeriesStanding, roles: Roles, lacks: Lacks, verdicts: Verdicts) -> Formula:
    verdict = verdicts.weighted_2015
    failed, unshown = (
        verdict.faults("void", "failed"),
        verdict.faults("vital", "not_shown", "paperwork") - verdict.never_asked(),
    )
    retire(series, failed=failed, open=unshown)
    series.add(
        "complete",
        Check(
            "The series is complete", series.is_complete, weight=WARNING, consequence="Complete it.",
            cite=series.lacking.cite, retired=True,
        ),
    )  # fmt: skip
    sentences = [
        when(lacks.filled.row(key), NO_TEXT, join(f" Category {key} lacks ", lacks.what.row(key), "."))
        for key in CATEGORIES.keys
    ]
    wanting = join("Incomplete.", when(series.unassigned > 0, " A run lacks its category.", NO_TEXT), *sentences)
    rule = first_of(
        (count(roles.overheated) > 0, "Cannot be rated: the appliance overheated"),
        (count(roles.short_of_capacity) > 0, "Cannot be rated: the capacity is not validated"),
        (verdict.faults("void") > 0, "Cannot be rated: an invalid run counts"),
        (~series.is_complete, wanting),
        (verdict.faults("failed", "covered") > 0, "Complete, with failed checks"),
        ((unshown > 0) | ~series.ratable, "Complete, with checks still open"),
        otherwise="Complete",
    )
    return series.add("status", Formula("", "The series is", "", rule, cite=series.lacking.cite, retired=True))


def in_words(table: Table, limits: Limits, verdicts: Verdicts) -> list[Formula]:
    first = verdicts.weighted_2015
    assert first.result is not None
    retire(table, weighted=first.result, weighted_limit=limits.weighted_2015, rate_limit=limits.rate_2015)
    in_2015 = first.in_words(meets="Meets", fails="Exceeds", also=[verdicts.rate_2015], label="Against the 2015 limits")
    in_2020 = verdicts.in_2020.in_words(meets="Meets", fails="Exceeds", label="Against the 2020 limit")
    return [table.add("in_2015", in_2015), table.add("in_2020", in_2020)]
