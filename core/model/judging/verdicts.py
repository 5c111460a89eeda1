"""A result against its limit: one short outcome, and the reservations about it."""

from collections.abc import Mapping, Sequence
from enum import Enum
from functools import reduce
from typing import Unpack

from core.errors import DeclarationError
from core.model.equations import empirical
from core.model.expr import Expr, Operand, Term, expr
from core.model.fields import Category, Check, Field, FieldOptions, Formula, Outcome, Weight, YesNo, shown_in
from core.model.functions import (
    EMPTY,
    first_of,
    floor,
    has_outcome,
    join,
    known,
    log10,
    round_to,
    tally,
    total_over_runs,
    when,
)
from core.model.judging.standing import BARRING, FAULTS, CheckCounts, Standing, sum_of
from core.model.operators import Kind
from core.model.rows import ONE_ROW, Rows
from core.model.tables import Table

OUTCOMES = {"meets": "Meets", "fails": "Does not meet", "incomplete": "Incomplete", "not_judged": "Not judged"}
_NEWS = {
    "meets": Outcome.PASS,
    "fails": Outcome.FAIL,
    "incomplete": Outcome.WARNING,
    "not_judged": Outcome.NOT_EVALUATED,
}
_ROUNDING = "EPA memorandum of 6 June 1990"


class Effect(Enum):
    """What a reservation does to its verdict."""

    NOTED = "is listed, and leaves a pass clean"
    RESERVES = "is listed against a pass"
    BLOCKS = "makes a pass incomplete"
    SUSPENDS = "makes a pass or a failure incomplete"


class Reservation(Formula):
    """A flag or a count that weakens a verdict and is no check. `says` and `shows` are as a Check's.

    With `fault`, a key of FAULTS, it adds to that count and has its effect, for checks that bear on some rows only.
    The checks that it `lists` are named after it, where they are not met. A `quiet` one only counts the checks
    of its verdict's `bearing`, which speak for themselves.
    """

    def __init__(
        self,
        label: str,
        rule: Term,
        *,
        effect: Effect = Effect.RESERVES,
        fault: str = "",
        lists: Sequence[Check] = (),
        quiet: bool = False,
        says: str = "",
        shows: Mapping[str, Term] | None = None,
        **options: Unpack[FieldOptions],
    ) -> None:
        options.setdefault("working", True)
        super().__init__("", label, "", rule, **options)
        self.effect = effect
        self.says = says or label
        self.shows = shown_in([says], shows)
        self.fault = fault
        self.quiet = quiet
        self.lists = tuple(lists)

    @property
    def expressions(self) -> Sequence[Expr]:
        return [self.expression, *self.shows.values()]

    @property
    def count(self) -> Expr:
        number = when(self, 1, 0) if self.kind is Kind.FLAG else self.as_expr()
        return number if self.applies is None else when(self.applies, number, 0)


class Rounding(Table):
    """The option of a form whose limits are emission standards. It stands on a sheet of the set-up."""

    def __init__(self, applies: Term = True) -> None:
        super().__init__("rounding", "Rounding", applies=applies)
        self.to_limit = YesNo(
            "Round a result to the limit's figures before judging it",
            default=False,
            option=True,
            cite=_ROUNDING,
            note="Two figures, or three for a limit that has more or is 100 or above. An exact half goes to even.",
        )


class Verdict(Table):
    """One verdict, or one in each of `rows`. Every field that it is given has these rows, or a single one.

    `subject` and `source` (the limit's name) may be text fields. The result must be at most the limit, or
    `at_least` it; `meets` replaces that comparison, and `or_if` is another way to meet the limit.
    No verdict is given where one of the `conditions` fails. `parts` are further counts, each with the flag of the
    rows that it bears on. `of_run` is a single run's result: without it, every run left out is held against a pass.
    `bearing` names checks of which only some rows bear on a verdict, each with pairs of flags: one in the verdict's
    rows, one in the check's. Reservations count them, and a warning among them is listed as a note.
    """

    rounding_decides: Check | None = None

    def __init__(
        self,
        key: str,
        title: str,
        standing: Standing,
        *,
        cite: str,
        subject: str | Field,
        result: Field | None = None,
        limit: Field | None = None,
        source: Field | None = None,
        rows: Rows = ONE_ROW,
        applies: Term | None = None,
        at_least: bool = False,
        meets: Term | None = None,
        or_if: Term | None = None,
        conditions: Sequence[Check] = (),
        reservations: Mapping[str, Reservation] | None = None,
        parts: Sequence[tuple[Term, CheckCounts]] = (),
        bearing: Mapping[Check, Sequence[tuple[Term, Term]]] | None = None,
        of_run: Field | None = None,
        rounding: Rounding | None = None,
        words: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(key, title, rows, applies=applies)
        self.standing, self.cite, self.at_least = standing, cite, at_least
        self.subject, self.result, self.limit, self.source, self.of_run = subject, result, limit, source, of_run
        self.conditions = tuple(conditions)
        self.parts = tuple((expr(flag), counts) for flag, counts in parts)
        self.bearing = dict(bearing or {})
        self.reservations = tuple(self.add(name, each) for name, each in (reservations or {}).items())
        for name, reservation in (reservations or {}).items():
            reservation.symbol = reservation.symbol or f"r_{name.replace('_', ',')}"
        self.has_own_words = bool(words)
        rule = expr(meets) if meets is not None else self._is_within(result)
        other = expr(False if or_if is None else or_if)
        if rounding:
            rule = when(rule, True, self._when_rounded(rounding, other))
        self.within = self._step("Within the limit", rule if or_if is None else when(rule, True, other))
        doubted, unexcused = self._left_out()
        voiding = self.faults(*BARRING)
        barring = [voiding, *self._of(Effect.BLOCKS), *unexcused]
        if conditions:
            self.unshown = self._step("Conditions not shown", self._conditions_with(Outcome.NOT_EVALUATED), "n_cond")
            barring.append(self.unshown.as_expr())
        self.blocking = self._step("Faults that bar a pass", sum_of(barring))
        others = self._of(Effect.RESERVES, Effect.BLOCKS, Effect.SUSPENDS)
        if any(condition.is_coverable for condition in conditions):
            others.append(self._conditions_with(Outcome.COVERED))
        self.reserved = Formula(
            "", "Reservations", "", sum_of([self.faults(), *others, *doubted]), cite=cite, working=True
        )
        self.outcome = Category(
            "Verdict", {**OUTCOMES, **(words or {})}, *self._decisions(), otherwise="meets", verdicts=_NEWS, cite=cite
        )
        self.fields.insert(0, self.fields.pop())

    def faults(self, *kinds: str) -> Expr:
        """How many checks that bear on this verdict are in these rows of FAULTS; in any, if none is named."""
        parts = (when(flag, counts.of_test(*kinds), 0) for flag, counts in self.parts)
        own = (each.count for each in self.reservations if each.fault and each.fault in (kinds or FAULTS.keys))
        return sum_of([self.standing.of_test(*kinds), *parts, *own])

    def in_words(
        self,
        *,
        meets: Term,
        fails: Term,
        incomplete: Term = EMPTY,
        not_judged: Term = OUTCOMES["not_judged"],
        also: Sequence["Verdict"] = (),
        label: str = "Verdict",
        key: str = "",
    ) -> Formula:
        """The retired field that keeps a released text for scripts, and is never cleaner than the outcome.

        With `also`, it speaks for all of several verdicts that apply. A job with data for none of the `added`
        checks is as an earlier release saved it: their being not shown is then left to the reservations alone.
        """
        verdicts = (self, *also)

        def any_is(*keys: str) -> Expr:
            return reduce(Operand.__or__, (when(known(v.outcome), v.outcome.is_(*keys), False) for v in verdicts))

        def any_of(*kinds: str) -> Expr:
            return sum_of(when(known(each.outcome), each.faults(*kinds), 0) for each in verdicts) > 0

        reserved = sum_of(
            when(known(v.reserved), v.reserved - v.never_asked(), when(known(v.outcome), 1, 0)) for v in verdicts
        )
        excusable = not also and any(condition.added for condition in self.conditions)
        rule = first_of(
            (~any_is(*OUTCOMES), EMPTY),
            (any_is("fails"), fails),
            (any_is("not_judged"), not_judged),
            (any_is("incomplete") & ~self._lacks_only_added() if excusable else any_is("incomplete"), incomplete),
            (reserved.equals(0), meets),
            (any_of("failed"), join(meets, ", with failed checks")),
            (any_of("not_shown"), join(meets, ", with checks still open")),
            otherwise=join(meets, ", with reservations"),
        )
        return Formula("", label, "", rule, cite=self.cite, key=key, retired=True)

    def never_asked(self) -> Expr:
        return when(
            self._added(Outcome.PASS, Outcome.FAIL, Outcome.COVERED).equals(0), self._added(Outcome.NOT_EVALUATED), 0
        )

    def _added(self, *outcomes: Outcome) -> Expr:
        parts = (when(flag, counts.of_added(*outcomes), 0) for flag, counts in self.parts)
        return sum_of([self.standing.of_added(*outcomes), *parts])

    def _lacks_only_added(self) -> Expr:
        """Nothing bars a pass but conditions about which the earlier release did not ask."""
        unshown = tally(Outcome.NOT_EVALUATED, *(condition for condition in self.conditions if condition.added))
        only = when(known(self.blocking), self.blocking.equals(unshown) & (self.never_asked() > 0), False)
        return when(self.decided, only, False)

    def _step(self, label: str, rule: Term, symbol: str = "", *, each_run: bool = False) -> Formula:
        return Formula(symbol, label, "", rule, each_run=each_run, cite=self.cite, working=True)

    def _of(self, *effects: Effect) -> list[Expr]:
        return [each.count for each in self.reservations if each.effect in effects and not each.fault]

    def _is_within(self, result: Field | None) -> Expr:
        if result is None or self.limit is None:
            raise DeclarationError(f"the verdict “{self.title}” needs a result and a limit")
        # As a ratio, since a limit in lb/hr can be smaller than the noise that a comparison ignores.
        return result / self.limit >= 1 if self.at_least else result / self.limit <= 1

    def _when_rounded(self, rounding: Rounding, met_otherwise: Expr) -> Expr:
        result, limit = self.result, self.limit
        assert result is not None and limit is not None
        beyond = ~self._is_within(result)

        def step(symbol: str, label: str, unit: str, rule: Expr) -> Formula:
            formula = Formula(symbol, label, unit, rule, applies=beyond, cite=_ROUNDING, working=True, unconfirmed=True)
            formula.unit_by = result.unit_by if symbol in ("u_lim", "X_rnd") else None
            return formula

        power = floor(log10(limit))
        has_two = (limit < 100) & (round_to(limit, 1 - power) / limit).equals(1)
        self.figures = step("n_fig", "Figures of the limit", "", empirical(when(has_two, 2, 3), ""))
        self.place = step(
            "u_lim", "Its last place", result.unit, empirical(10 ** (power + 1 - self.figures), result.unit)
        )
        places = self.places = step("n_u", "Result, in such places", "", result / self.place)
        half_to_even = when((places / 2 - floor(places / 2)).equals(0.25), floor(places), floor(places + 0.5))
        self.rounded = step("X_rnd", "Result, rounded to it", result.unit, half_to_even * self.place)
        self.rounding_decides = Check(
            "Rounding does not decide the verdict",
            when(met_otherwise, True, ~self._is_within(self.rounded)),
            applies=when(known(result) & known(limit), beyond, False),
            weight=Weight.WARNING,
            says="Rounding decides: {result} is beyond the limit of {bound}, but meets it when rounded to {rounded}",
            shows={"result": result, "bound": limit, "rounded": self.rounded},
            consequence="Ask the agency which applies, and set the option under Rounding.",
            cite=_ROUNDING,
            working=True,
        )
        return when(rounding.to_limit, self._is_within(self.rounded), False)

    def _left_out(self) -> tuple[list[Expr], list[Expr]]:
        """The runs left out that are not shown to be harmless; and those of them that have no cause."""
        standing = self.standing
        if standing.status is None:
            return [], []
        harmless = expr(False)
        if self.of_run is not None:
            explained = standing.void | standing.status.has_reason
            harmless = when(known(self.of_run), self._is_within(self.of_run) & explained, False)
        self.doubted = self._step(
            "Left out, and might change the verdict",
            when(standing.used, 0, when(harmless, 0, 1)),
            "n_out",
            each_run=True,
        )
        if standing.may_leave_out:
            return [total_over_runs(self.doubted)], []
        causeless = total_over_runs(self.doubted, where=~standing.excused)
        self.unexcused = self._step("Such runs that have no cause", causeless, "n_cause")
        return [total_over_runs(self.doubted)], [self.unexcused.as_expr()]

    def _conditions_with(self, outcome: Outcome) -> Expr:
        """How many conditions have the outcome: in this row, for those that have the verdict's rows."""

        def counted(checks: list[Check]) -> Expr:
            by_row = [check for check in checks if check.rows is self.rows and self.rows is not ONE_ROW]
            whole = [check for check in checks if check not in by_row]
            in_row = (when(has_outcome(check, outcome), 1, 0) for check in by_row)
            return sum_of([*in_row, *([tally(outcome, *whole)] if whole else [])])

        of_job, of_runs = ([each for each in self.conditions if each.per_run is per_run] for per_run in (False, True))
        in_runs = [total_over_runs(counted(of_runs), where=self.standing.used)] if of_runs else []
        return sum_of([*([counted(of_job)] if of_job else []), *in_runs])

    def _decisions(self) -> list[tuple[Term, str]]:
        decisions: list[tuple[Term, str]] = []
        if self.conditions:
            self.unmet = self._step("Conditions of the limit not met", self._conditions_with(Outcome.FAIL))
            decisions.append((when(known(self.unmet), self.unmet > 0, False), "not_judged"))
        decided = known(self.within)
        if suspending := self._of(Effect.SUSPENDS):
            self.suspended = self._step("Reasons why it cannot be told", sum_of(suspending))
            decided = when(known(self.suspended), decided & self.suspended.equals(0), False)
        self.decided = self._step("It can be held against the limit", decided)
        barred = when(known(self.blocking), self.blocking > 0, True)
        return [*decisions, (~self.decided, "incomplete"), (~self.within, "fails"), (barred, "incomplete")]
