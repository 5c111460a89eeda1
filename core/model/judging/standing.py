"""What a test's checks come to, by their weight, and which of its runs count."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from core.model.expr import Expr, Operand, Term, expr
from core.model.fields import Category, Check, Formula, Outcome, Weight
from core.model.functions import by_row, tally, total, total_over_runs, when
from core.model.rows import FixedRows
from core.model.tables import Table

FAULTS = FixedRows(
    "Checks",
    {
        "void": "Voiding",
        "vital": "Voiding, not shown",
        "failed": "Failed",
        "not_shown": "Not shown",
        "paperwork": "Paperwork",
        "covered": "Deviation",
    },
)
BARRING = ("void", "vital")
_VOIDING = (Weight.IMPOSSIBLE, Weight.VOIDS)
_COUNTED = {
    "void": (_VOIDING, [Outcome.FAIL]),
    "vital": (_VOIDING, [Outcome.NOT_EVALUATED]),
    "failed": ([Weight.REQUIRED], [Outcome.FAIL]),
    "not_shown": ([Weight.REQUIRED], [Outcome.NOT_EVALUATED]),
    "paperwork": ([Weight.PAPERWORK], [Outcome.FAIL, Outcome.NOT_EVALUATED]),
    "covered": ([Weight.VOIDS, Weight.REQUIRED, Weight.PAPERWORK], [Outcome.COVERED]),
}


def fault_of(check: Check, outcome: Outcome) -> str | None:
    """The row of FAULTS in which a cell with this outcome is counted."""
    return next((key for key, (weights, of) in _COUNTED.items() if check.weight in weights and outcome in of), None)


def sum_of(terms: Iterable[Expr]) -> Expr:
    first, *rest = list(terms) or [expr(0)]
    return sum(rest, first)


def _tallies(checks: list[Check]) -> Expr:
    counts = {}
    for key, (weights, outcomes) in _COUNTED.items():
        if these := [check for check in checks if check.weight in weights]:
            counts[key] = sum_of(tally(outcome, *these) for outcome in outcomes)
    return by_row(counts, 0)


class CheckCounts(Table):
    """Counts checks of the job, and of each run for which `counts` holds. It stands on a sheet of the job.

    Warnings change no verdict, and a limit has a verdict of its own, so neither is counted.
    """

    def __init__(self, key: str, title: str, checks: Iterable[Check], counts: Term | None = None) -> None:
        super().__init__(key, title, FAULTS)
        counted = (check for check in checks if check.weight not in (Weight.WARNING, Weight.LIMIT))
        self.checks = tuple(dict.fromkeys(check for check in counted if not check.retired))
        name = key.removesuffix("_counts").removesuffix("_checks").replace("_", ",")
        of_runs = [check for check in self.checks if check.per_run]
        self.in_run = (
            Formula(f"n_{name}", "Checks of the run", "", _tallies(of_runs), each_run=True, working=True)
            if of_runs
            else None
        )
        self.counts = self._runs_that_count(counts)
        of_job = [check for check in self.checks if not check.per_run]
        parts = [_tallies(of_job)] if of_job else []
        parts += [total_over_runs(self.in_run, where=self.counts)] if self.in_run else []
        label = "In the job and the runs that count" if self.in_run else "Number"
        self.overall = Formula(f"N_{name}", label, "", sum_of(parts), working=True)
        barring = by_row(dict.fromkeys(BARRING, self.overall), 0)
        self.barring = Formula(f"B_{name}", "Of those, barring a pass", "", barring, working=True)

    def _runs_that_count(self, counts: Term | None) -> Term | None:
        return counts

    def of_run(self, *faults: str) -> Expr:
        """How many of a run's checks are in these rows of FAULTS."""
        return sum_of(self.in_run.row(fault) for fault in faults if self.in_run)

    def of_test(self, *faults: str) -> Expr:
        """Likewise for the job and the runs that count; of all rows, if none is named."""
        if faults == BARRING:
            return total(self.barring)
        return sum_of(map(self.overall.row, faults)) if faults else total(self.overall)

    def of_added(self, *outcomes: Outcome) -> Expr:
        """How many cells of the added checks have these outcomes, in the job and the runs that count."""
        terms = []
        for per_run in (False, True):
            if added := [check for check in self.checks if check.added and check.per_run is per_run]:
                term = sum_of(tally(outcome, *added) for outcome in outcomes)
                terms.append(total_over_runs(term, where=self.counts) if per_run else term)
        return sum_of(terms)


class Status(Protocol):
    """What the analyst says of a run."""

    @property
    def included(self) -> Operand: ...
    @property
    def has_reason(self) -> Expr: ...
    @property
    def has_cause(self) -> Expr: ...
    @property
    def cite(self) -> str: ...


class Standing(CheckCounts):
    """The counts that bear on every verdict. With a `status`, the table `run` goes on a run's last sheet.

    With `drops_void`, a void run is left out by itself; without, it leaves the test incomplete while it counts.
    `may_leave_out` is for a method that lets a valid run be left out.
    `used_key` keeps the stored key of a field that `used` replaces.
    `others` are counts that bear on some verdicts only, and `other_checks` such checks of a run that are counted
    elsewhere. Both still keep a run from being called valid.
    """

    def __init__(
        self,
        checks: Iterable[Check],
        status: Status | None = None,
        *,
        drops_void: bool = False,
        may_leave_out: bool = False,
        others: Iterable[CheckCounts] = (),
        other_checks: Sequence[Check] = (),
        used_key: str = "",
    ) -> None:
        self.status = status
        self.may_leave_out = may_leave_out
        self.run = Table("run_standing", "Standing of the run", per_run=True)
        self._drops_void, self._used_key = drops_void, used_key
        super().__init__("check_counts", "Checks that are not met", checks, status.included if status else None)
        if status is None:
            return
        parts = [each for each in others if each.in_run]
        unmet = [self.of_run("failed", "covered"), *(each.of_run("void", "failed", "covered") for each in parts)]
        unshown = [each.of_run("vital", "not_shown", "paperwork") for each in (self, *parts)]
        if other_checks:
            unmet += [tally(Outcome.FAIL, *other_checks), tally(Outcome.COVERED, *other_checks)]
            unshown += [tally(Outcome.NOT_EVALUATED, *other_checks)]
        self.validity = self.run.add(
            "validity",
            Category(
                "The run is",
                {"valid": "Valid", "void": "Void", "deviates": "Deviates", "open": "Not all checked"},
                (self.void, "void"),
                (sum_of(unmet) > 0, "deviates"),
                (sum_of(unshown) > 0, "open"),
                otherwise="valid",
                verdicts={
                    "valid": Outcome.PASS,
                    "void": Outcome.FAIL,
                    "deviates": Outcome.WARNING,
                    "open": Outcome.NOT_EVALUATED,
                },
                cite=status.cite,
                note="Void: a check failed that voids the run. Deviates: another requirement was not met.",
            ),
        )
        self.excused = self.run.add(
            "excused",
            Formula(
                "",
                "Has a failed check that voids it, or a recorded cause",
                "",
                self.void | status.has_cause,
                heading="Has a cause",
                cite=status.cite,
                working=True,
            ),
        )
        if not may_leave_out:
            self.run.add(
                "caused",
                Check(
                    "A run that is left out is void, or has a recorded cause",
                    self.excused,
                    applies=~status.included,
                    weight=Weight.WARNING,
                    says="The run is left out, but no check voids it and no cause is recorded",
                    consequence="Choose the cause, or let the run count. A high result is not a cause.",
                    cite=status.cite,
                ),
            )

    def released_validity(self) -> Formula:
        """For scripts. A run with data for none of the `added` checks is as an earlier release saved it."""
        words = self.validity.as_expr()
        if added := [check for check in self.checks if check.added and check.per_run]:
            only_those = tally(Outcome.NOT_EVALUATED, *added).equals(self.of_run(*FAULTS.keys))
            words = when(only_those & tally(Outcome.PASS, *added).equals(0), self.validity.word("valid"), words)
        return Formula("", self.validity.label, "", words, retired=True)

    @property
    def void(self) -> Expr:
        """A run's flag: a check failed that voids it."""
        return self.of_run("void") > 0

    @property
    def used(self) -> Expr:
        """A run's flag: it counts in the results."""
        return expr(True if self.counts is None else self.counts)

    def _runs_that_count(self, counts: Term | None) -> Term | None:
        if self.status is None or not self._drops_void:
            return counts
        rule = when(self.status.included, ~self.void, False)
        return self.run.add(
            "used", Formula("", "Used in the results", "", rule, key=self._used_key, cite=self.status.cite)
        )
