"""Fields: the inputs, formulas and checks that a table declares."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from string import Formatter
from typing import Any, Literal, Unpack

from core.errors import DeclarationError
from core.model import operators as ops
from core.model.expr import (
    Apply,
    Compare,
    Empty,
    Expr,
    Marked,
    Operand,
    Printed,
    Probe,
    Ref,
    Running,
    Term,
    When,
    Word,
    bare,
    expr,
    parts_of,
)
from core.model.expr import Field as Field
from core.model.expr import FieldOptions as FieldOptions
from core.model.operators import Kind, Relation
from core.model.rows import Rows


@dataclass(frozen=True)
class Source:
    """A document that declarations cite."""

    name: str

    def eq(self, number: str | int) -> str:
        return f"{self.name}, Eq. {number}"

    def section(self, number: str) -> str:
        return f"{self.name} §{number}"

    def table(self, number: str) -> str:
        return f"{self.name}, Table {number}"


@dataclass(frozen=True)
class Tolerance:
    """An instrument's ± in the input's unit, or in percent of its reading, and where that is laid down.

    One error is common to all rows and runs of the input, as a sensor's is. With `independent`, each cell errs on
    its own, as weighings do. Inputs that name the same `instrument` share one error, as a meter's two readings do.
    A percentage of a temperature is taken of the absolute temperature.
    """

    absolute: float = 0.0
    percent: float = 0.0
    cite: str = ""
    independent: bool = False
    instrument: str = ""


class EntryOptions(FieldOptions, total=False):
    optional: bool  # never listed as missing
    option: bool  # a job setting, shown on the summary and in every export
    aliases: Sequence[str]  # what instruments and labs call it, for importing


class Entry(Field):
    """A field that the analyst fills in. A default is one value, or {row key: value}."""

    locked = False
    known_options = EntryOptions.__annotations__

    def __init__(self, symbol: str, label: str, unit: str, default: Any, options: EntryOptions) -> None:
        super().__init__(symbol, label, unit, options)
        self.default = default
        self.optional = options.get("optional", False)
        self.option = options.get("option", False)
        self.aliases = tuple(options.get("aliases", ()))


# What a column of a log is, which says how an import fills it and reduces it to a longer interval:
# the time since the first row; a reading to average; a totalizer or scale; an amount in each interval.
Logged = Literal["elapsed", "averaged", "sampled", "summed"]
Range = tuple[float | None, float | None]


class Input(Entry):
    """A number. The bounds mark what is impossible, not what fails the method: that is a Check.

    A value outside `plausible` is used, with a warning. It is a range in `unit`, or {row key: range}.
    With `along`, the time column of its log, a blank between two readings is filled in on a straight line.
    """

    def __init__(
        self,
        symbol: str,
        label: str,
        unit: str = "",
        *,
        default: float | Mapping[str, float] | None = None,
        at_least: float | None = None,
        above: float | None = None,
        at_most: float | None = None,
        below: float | None = None,
        plausible: Range | Mapping[str, Range] | None = None,
        whole: bool = False,
        decimals: int | None = None,
        tolerance: Tolerance | None = None,
        row_of: Rows | None = None,
        logged: Logged = "averaged",
        along: Input | None = None,
        **options: Unpack[EntryOptions],
    ) -> None:
        super().__init__(symbol, label, unit, default, options)
        if at_least is None and above is None:
            above = {"°F": -459.67, "°C": -273.15, "°R": 0, "K": 0}.get(unit)
        bounds = {ops.AT_LEAST: at_least, ops.ABOVE: above, ops.AT_MOST: at_most, ops.BELOW: below}
        self.bounds = {relation: bound for relation, bound in bounds.items() if bound is not None}
        self.plausible = plausible
        self.whole = whole or row_of is not None
        self.decimals = decimals
        self.tolerance = tolerance
        self.logged = logged
        self.row_of = row_of  # it holds a row number of these rows, so it can be picked from their grid
        self.along = along

    @property
    def expressions(self) -> Sequence[Expr]:
        return [*super().expressions, *([Ref(self.along)] if self.along else [])]


class Reading(Input):
    """An instrument's result, which may be a non-detect: “<0.002” is its detection limit, marked.

    “ND” takes the value of `limit`, or of the first of several that has one. Their own rules must not use this field.
    """

    limit: Input | Sequence[Input] = ()

    @property
    def limits(self) -> Sequence[Input]:
        return (self.limit,) if isinstance(self.limit, Input) else self.limit

    @property
    def expressions(self) -> Sequence[Expr]:
        return [*super().expressions, *map(Ref, self.limits)]

    @property
    def is_below(self) -> Expr:
        return Probe("below", Ref(self))


class Constant(Input):
    """A named, cited number. Only an unconfirmed one can be edited."""

    def __init__(
        self,
        symbol: str,
        label: str,
        unit: str,
        value: float | Mapping[str, float],
        **options: Unpack[FieldOptions],
    ) -> None:
        super().__init__(symbol, label, unit, default=value, **options)
        if not self.cite:
            raise DeclarationError(f"the constant “{label}” needs a citation")
        self.locked = not self.unconfirmed


class Date(Entry):
    """A day, or a day and a time. Formulas see it as a number of days."""

    def __init__(self, label: str, *, time: bool = False, symbol: str = "", **options: Unpack[EntryOptions]) -> None:
        super().__init__(symbol, label, "", None, options)
        self.time = time


class Text(Entry):
    kind = Kind.TEXT

    def __init__(self, label: str, *, long: bool = False, **options: Unpack[EntryOptions]) -> None:
        super().__init__("", label, "", None, options)
        self.long = long


class Keyed(Operand):
    """Its values are labels that can be reworded, so rules name them by key."""

    choices: dict[str, str]

    def word(self, key: str) -> Expr:
        return Word(self.choices[key])

    def is_(self, *keys: str) -> Expr:
        tests = tuple(self.equals(self.word(key)) for key in keys)
        return tests[0] if len(tests) == 1 else Apply(ops.OR, tests)


class Choice(Entry, Keyed):
    """One of a list, given as keys or {key: label}. The job file holds the key; formulas see the label."""

    kind = Kind.TEXT

    def __init__(
        self,
        label: str,
        choices: Mapping[str, str] | Iterable[str],
        *,
        default: str | Mapping[str, str] | None = None,
        **options: Unpack[EntryOptions],
    ) -> None:
        super().__init__("", label, "", default, options)
        self.choices = dict(choices) if isinstance(choices, Mapping) else {key: key for key in choices}


class YesNo(Entry):
    kind = Kind.FLAG

    def __init__(
        self, label: str, *, default: bool | Mapping[str, bool] | None = None, **options: Unpack[EntryOptions]
    ) -> None:
        super().__init__("", label, "", default, options)


def _with_marks_of(marked: Expr, term: Expr) -> Expr:
    return replace(marked, term=_with_marks_of(marked.term, term)) if isinstance(marked, Marked) else term


class Calculated(Field):
    def __init__(self, symbol: str, label: str, unit: str, rule: Term, options: FieldOptions) -> None:
        super().__init__(symbol, label, unit, options)
        self.rule = expr(rule)
        if isinstance(running := bare(self.rule), Running):
            # What is said of a running value is said of its term, so that the rule itself stays the running one.
            self.rule = Running(running.operator, _with_marks_of(self.rule, running.term))
        self.kind = self.rule.kind or Kind.NUMBER
        self.whole = self.kind is Kind.NUMBER and self.rule.whole

    @cached_property
    def expression(self) -> Expr:
        """The rule, where the field applies."""
        return self.rule if self.applies is None else When(self.applies, self.rule, Empty())

    @property
    def expressions(self) -> Sequence[Expr]:
        return [self.expression]

    @cached_property
    def may_fault(self) -> bool:
        return any(isinstance(node, Apply) and node.operator.fault for node in self.expression.walk())

    @property
    def is_running(self) -> bool:
        return isinstance(self.rule, Running)


class FormulaOptions(FieldOptions, total=False):
    decimals: int | None
    digits: int
    less_than: Field | None
    each_run: bool
    as_date: bool


class Formula(Calculated):
    """A calculated number, flag or text, shown to `decimals` places or else to `digits` significant ones.

    `less_than` is a flag field of the same rows; where it holds, the value is shown after a “<”.
    `each_run` gives a table of the whole job one such column for every run.
    `verdicts` names the texts that read as good or bad news, so that they can be shown as such.
    """

    def __init__(
        self,
        symbol: str,
        label: str,
        unit: str,
        rule: Term,
        *,
        decimals: int | None = None,
        digits: int = 4,
        less_than: Field | None = None,
        each_run: bool = False,
        as_date: bool = False,
        verdicts: Mapping[str, Outcome] | None = None,
        **options: Unpack[FieldOptions],
    ) -> None:
        super().__init__(symbol, label, unit, rule, options)
        self.decimals = 0 if decimals is None and self.whole else decimals
        self.digits = digits
        self.less_than = less_than
        self.each_run = each_run
        self.as_date = as_date
        self.verdicts = dict(verdicts or {})

    @staticmethod
    def of(label: str, rule: Term, *, symbol: str | None = None, **options: Unpack[FormulaOptions]) -> Formula:
        """With the symbol, unit and citation of the first printed equation that the rule can give."""
        printed = next(_equations_given(expr(rule)), None)
        if printed is None:
            raise DeclarationError(f"“{label}” is given by no printed equation")
        options.setdefault("cite", printed.cite)
        return Formula(printed.symbol if symbol is None else symbol, label, printed.unit, rule, **options)


def _equations_given(node: Expr) -> Iterator[Printed]:
    if isinstance(node, Printed):
        yield node
    for child in node.children[isinstance(node, When) :]:
        yield from _equations_given(child)


class Category(Formula, Keyed):
    """A calculated outcome: that beside the first condition that holds. Cases and `verdicts` name outcomes by key."""

    def __init__(
        self,
        label: str,
        outcomes: Mapping[str, str],
        *cases: tuple[Term, str],
        otherwise: str | None = None,
        verdicts: Mapping[str, Outcome] | None = None,
        **options: Unpack[FormulaOptions],
    ) -> None:
        self.choices = dict(outcomes)
        if len(set(self.choices.values())) != len(self.choices):
            raise DeclarationError(f"two outcomes of “{label}” have the same words")
        rule = Empty() if otherwise is None else self.word(otherwise)
        for condition, key in reversed(cases):
            rule = When(expr(condition), self.word(key), rule)
        judged = {self.choices[key]: outcome for key, outcome in (verdicts or {}).items()}
        super().__init__("", label, "", rule, verdicts=judged, **options)


class Outcome(Enum):
    PASS = "pass"
    FAIL = "fail"
    WARNING = "warning"
    NOT_EVALUATED = "not evaluated"
    COVERED = "deviation"  # failed, and a recorded deviation covers it


class Weight(Enum):
    """What it means that a check is not met. No deviation covers the first two."""

    IMPOSSIBLE = "impossible"  # the result cannot be true, which voids it
    LIMIT = "limit"  # the limit itself or one of its conditions, on which a Verdict pronounces
    VOIDS = "voids"
    REQUIRED = "required"  # the test departs from the method, and its result stands with a reservation
    PAPERWORK = "paperwork"
    WARNING = "warning"  # changes no verdict


def shown_in(sentences: Iterable[str], shows: Mapping[str, Term] | None, *built_in: str) -> dict[str, Expr]:
    """The operands that fill the {gaps} of these sentences."""
    gaps = {name for sentence in sentences for _, name, _, _ in Formatter().parse(sentence) if name is not None}
    if unfilled := gaps - {*(shows or {}), *built_in}:
        raise DeclarationError(f"shows= has nothing for {unfilled}")
    return {name: expr(term) for name, term in (shows or {}).items()}


class CheckOptions(FieldOptions, total=False):
    weight: Weight
    evidence: bool  # the condition asks whether data are there: where it is false, the check is not shown
    added: bool  # it needs inputs that a release lacked: see Verdict.in_words
    says: str  # what is wrong, with {value}, {limit} and the {names} of `shows`; {n:run|runs} adds the right word
    shows: Mapping[str, Term]
    measured: Term  # the value to print, where the condition does not make it plain
    measured_in: str  # its unit, likewise
    allowed: str  # the limit to print, likewise, with the {names} of `shows`


class Check(Calculated):
    """A requirement, labelled as what should be so. As an operand it is a flag: true only where it is met.

    `consequence` tells the analyst what to do, and is printed in no export.
    """

    def __init__(self, label: str, condition: Term, *, consequence: str, **options: Unpack[CheckOptions]) -> None:
        self.weight = options.pop("weight", Weight.REQUIRED)
        self.evidence = options.pop("evidence", False)
        self.added = options.pop("added", False)
        if self.added and self.weight not in (Weight.REQUIRED, Weight.PAPERWORK, Weight.LIMIT):
            raise DeclarationError(f"“{label}” is added, so that an older job lacks its data: it cannot void a run")
        self.says, self.allowed = options.pop("says", ""), options.pop("allowed", "")
        self.shows = shown_in([self.says, self.allowed], options.pop("shows", None), "value", "limit")
        self.measured = expr(options.pop("measured")) if "measured" in options else None
        self.measured_in = options.pop("measured_in", None)
        super().__init__("", label, "", condition, options)
        if self.kind is not Kind.FLAG or not self.cite:
            raise DeclarationError(f"the check “{label}” needs a condition and a citation")
        self.consequence = consequence
        failed = Outcome.WARNING if self.weight is Weight.WARNING else Outcome.FAIL
        self.unmet = Outcome.NOT_EVALUATED if self.evidence else failed
        self.is_coverable = self.weight in (Weight.VOIDS, Weight.REQUIRED, Weight.PAPERWORK)

    @property
    def expressions(self) -> Sequence[Expr]:
        return [self.expression, *self.shows.values(), *([] if self.measured is None else [self.measured])]

    @cached_property
    def comparison(self) -> tuple[Expr, tuple[tuple[Relation, Expr], ...]] | None:
        """The value and its limits, if the condition holds one value against one or two of them."""
        parts = parts_of(ops.AND, bare(self.rule))
        tests = [part for part in parts if isinstance(part, Compare)]
        if len(tests) != len(parts) or any(test.left is not tests[0].left for test in tests):
            return None
        return tests[0].left, tuple((test.relation, test.right) for test in tests)
