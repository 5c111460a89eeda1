"""Expression trees. Forms build them with Python's operators and the functions in `functions`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Literal, NoReturn, Protocol, TypedDict, Union

from core.errors import DeclarationError
from core.model import operators as ops
from core.model.operators import Kind, Operator, Relation, Statistic
from core.model.rows import Rows

Term = Union["Operand", float, str, bool]


class Operand:
    """What can stand in a formula: a field or an expression."""

    def as_expr(self) -> Expr:
        raise NotImplementedError

    def __add__(self, other: Term) -> Expr:
        return apply(ops.ADD, self, other)

    def __radd__(self, other: Term) -> Expr:
        return apply(ops.ADD, other, self)

    def __sub__(self, other: Term) -> Expr:
        return apply(ops.SUBTRACT, self, other)

    def __rsub__(self, other: Term) -> Expr:
        return apply(ops.SUBTRACT, other, self)

    def __mul__(self, other: Term) -> Expr:
        return apply(ops.MULTIPLY, self, other)

    def __rmul__(self, other: Term) -> Expr:
        return apply(ops.MULTIPLY, other, self)

    def __truediv__(self, other: Term) -> Expr:
        return apply(ops.DIVIDE, self, other)

    def __rtruediv__(self, other: Term) -> Expr:
        return apply(ops.DIVIDE, other, self)

    def __pow__(self, other: Term) -> Expr:
        return apply(ops.POWER, self, other)

    def __rpow__(self, other: Term) -> Expr:
        return apply(ops.POWER, other, self)

    def __neg__(self) -> Expr:
        return apply(ops.NEGATE, self)

    def __abs__(self) -> Expr:
        return apply(ops.ABS, self)

    def __and__(self, other: Term) -> Expr:
        return apply(ops.AND, *parts_of(ops.AND, self.as_expr()), other)

    def __or__(self, other: Term) -> Expr:
        return apply(ops.OR, *parts_of(ops.OR, self.as_expr()), other)

    def __invert__(self) -> Expr:
        return apply(ops.NOT, self)

    def __lt__(self, other: Term) -> Expr:
        return Compare(ops.BELOW, self.as_expr(), expr(other))

    def __le__(self, other: Term) -> Expr:
        return Compare(ops.AT_MOST, self.as_expr(), expr(other))

    def __gt__(self, other: Term) -> Expr:
        return Compare(ops.ABOVE, self.as_expr(), expr(other))

    def __ge__(self, other: Term) -> Expr:
        return Compare(ops.AT_LEAST, self.as_expr(), expr(other))

    def equals(self, other: Term) -> Expr:
        return Compare(ops.EQUALS, self.as_expr(), expr(other))


class Expr(Operand):
    def as_expr(self) -> Expr:
        return self

    def __bool__(self) -> NoReturn:
        raise DeclarationError("an expression has no truth value: use when(), between(), & or |")

    @property
    def kind(self) -> Kind | None:
        """None fits anywhere, which only an empty value does."""
        return Kind.NUMBER

    @property
    def children(self) -> Sequence[Expr]:
        return ()

    @property
    def fields(self) -> Sequence[Field]:
        """The fields that this node itself reads, leaving its children aside."""
        return ()

    @property
    def whole(self) -> bool:
        """Whether the value is always a whole number, and so free of float noise."""
        return False

    def walk(self) -> Iterator[Expr]:
        pending: list[Expr] = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children))


class FieldGroup(Protocol):
    """What a field knows of its table."""

    key: str
    title: str
    rows: Rows
    per_run: bool
    applies: Expr | None
    fields: list[Field]


class FieldOptions(TypedDict, total=False):
    cite: str
    note: str  # a sentence or two of help
    heading: str  # a short label for a narrow column
    applies: Term  # where this is false an input is not asked for and a formula is empty
    key: str  # keeps the stored key of a field that was renamed or moved
    unconfirmed: bool  # not yet compared with its printed source
    unit_by: Field  # a text of the same row that names the unit, where the analyst chooses it
    working: bool  # a step that is folded away until it is asked for
    retired: bool  # a released key that is kept for scripts, and shown nowhere
    shown: Term  # a condition of the set-up; where it is false the field keeps its value, for scripts only


class Field(Operand):
    """What an expression can refer to. Its kinds, the inputs, formulas and checks, are in `fields`."""

    kind = Kind.NUMBER
    whole = False
    decimals: int | None = None
    digits = 4
    each_run = False
    known_options: Collection[str] = FieldOptions.__annotations__
    table: FieldGroup

    def __init__(self, symbol: str, label: str, unit: str, options: FieldOptions) -> None:
        if unknown := set(options) - set(self.known_options):
            raise DeclarationError(f"“{label}” has no option {unknown}")
        self.symbol = symbol
        self.label = label
        self.unit = unit
        self.cite = options.get("cite", "")
        self.note = options.get("note", "")
        self.heading = options.get("heading", label)
        self.key = options.get("key", "")
        self.unconfirmed = options.get("unconfirmed", False)
        self.unit_by = options.get("unit_by")
        self.working = options.get("working", False)
        self.retired = options.get("retired", False)
        self.shown = None if options.get("shown", True) is True else expr(options["shown"])
        self._applies = None if options.get("applies", True) is True else expr(options["applies"])

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.key or self.label}>"

    def as_expr(self) -> Expr:
        return Ref(self)

    def row(self, key: str) -> Expr:
        """This column's cell in one fixed row."""
        return Ref(self, row_key=key)

    @cached_property
    def rows(self) -> Rows:
        return self.table.rows

    @cached_property
    def per_run(self) -> bool:
        return self.table.per_run or self.each_run

    @cached_property
    def applies(self) -> Expr | None:
        """The table's condition and the field's own; the second is asked only where the first holds."""
        outer, inner = self.table.applies, self._applies
        if outer is None or inner is None:
            return inner if outer is None else outer
        return When(outer, inner, expr(False))

    @property
    def expressions(self) -> Sequence[Expr]:
        return [] if self.applies is None else [self.applies]

    @cached_property
    def uses(self) -> tuple[Field, ...]:
        nodes = (node for expression in self.expressions for node in expression.walk())
        return tuple(dict.fromkeys(field for node in nodes for field in node.fields))


def expr(term: Term) -> Expr:
    if isinstance(term, Operand):
        return term.as_expr()
    if isinstance(term, str):
        return Fixed(term) if term else Empty()
    return Fixed(term if isinstance(term, bool) else float(term))


def apply(operator: Operator, *terms: Term) -> Expr:
    arguments = tuple(map(expr, terms))
    for argument in arguments:
        if operator.takes and argument.kind not in (operator.takes, None):
            raise DeclarationError(f"“{operator.written.strip()}” takes {operator.takes}, not {argument.kind}")
    return Apply(operator, arguments)


def parts_of(operator: Operator, node: Expr) -> tuple[Expr, ...]:
    return node.arguments if isinstance(node, Apply) and node.operator is operator else (node,)


def _common_kind(branches: Sequence[Expr]) -> Kind | None:
    kinds = {branch.kind for branch in branches} - {None}
    if len(kinds) > 1:
        raise DeclarationError(f"the branches of a formula differ in kind: {kinds}")
    return kinds.pop() if kinds else None


@dataclass(frozen=True, eq=False)
class Fixed(Expr):
    """A number, text or flag written into the formula."""

    value: float | str | bool
    written: str = ""
    spreadsheet: str = ""
    unit: str | None = None
    symbol: str = ""

    @property
    def kind(self) -> Kind:
        return {bool: Kind.FLAG, str: Kind.TEXT}.get(type(self.value), Kind.NUMBER)

    @property
    def whole(self) -> bool:
        return isinstance(self.value, float) and self.value.is_integer()


class Word(Fixed):
    """The label of a choice or an outcome, found by its key. Only such a text may be compared."""


@dataclass(frozen=True, eq=False)
class Marked(Expr):
    """A term with something said about it, which changes nothing in its value."""

    term: Expr

    @property
    def kind(self) -> Kind | None:
        return self.term.kind

    @property
    def children(self) -> Sequence[Expr]:
        return (self.term,)

    @property
    def whole(self) -> bool:
        return self.term.whole


@dataclass(frozen=True, eq=False)
class Printed(Marked):
    """An equation as a method prints it. `body` is the function that declares it."""

    cite: str
    symbol: str
    unit: str
    body: Callable[..., Expr]


@dataclass(frozen=True, eq=False)
class Bound(Marked):
    """An operand of a printed equation, with the symbol that it has there."""

    symbol: str


@dataclass(frozen=True, eq=False)
class Because(Marked):
    """One case of a rule. `sentence` has a {gap} for each of `named`."""

    sentence: str
    named: Mapping[str, Expr]


@dataclass(frozen=True, eq=False)
class Empirical(Marked):
    unit: str


@dataclass(frozen=True, eq=False)
class Converted(Marked):
    original: Expr
    source: str
    target: str


def bare(node: Expr) -> Expr:
    while isinstance(node, Marked):
        node = node.term
    return node


@dataclass(frozen=True, eq=False)
class Empty(Expr):
    """No value, on purpose."""

    reason: str = ""

    @property
    def kind(self) -> None:
        return None

    @property
    def whole(self) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class Ref(Expr):
    """Another cell: in the matching row, `shift` rows from it, or in the row called `row_key`."""

    field: Field
    shift: int = 0
    row_key: str | None = None
    as_entered: bool = False  # the number before its unit is converted

    @property
    def kind(self) -> Kind:
        return self.field.kind

    @property
    def fields(self) -> Sequence[Field]:
        return (self.field,)

    @property
    def whole(self) -> bool:
        return self.field.whole


@dataclass(frozen=True, eq=False)
class Probe(Expr):
    """A question about a cell: is anything entered, has it a value, is it a non-detect, has a check this outcome?"""

    question: Literal["entered", "known", "below", "outcome"]
    ref: Ref
    outcome: str = ""

    @property
    def kind(self) -> Kind:
        return Kind.FLAG

    @property
    def children(self) -> Sequence[Expr]:
        return (self.ref,)


@dataclass(frozen=True, eq=False)
class Apply(Expr):
    operator: Operator
    arguments: tuple[Expr, ...]

    @property
    def kind(self) -> Kind:
        return self.operator.gives

    @property
    def children(self) -> Sequence[Expr]:
        return self.arguments

    @property
    def whole(self) -> bool:
        if self.operator is ops.FLOOR:
            return True
        return self.operator.keeps_whole and all(argument.whole for argument in self.arguments)


@dataclass(frozen=True, eq=False)
class Compare(Expr):
    relation: Relation
    left: Expr
    right: Expr

    def __post_init__(self) -> None:
        kind = _common_kind(self.children)
        if kind is Kind.FLAG or (kind is Kind.TEXT and self.relation is not ops.EQUALS):
            raise DeclarationError(f"“{self.relation.written}” cannot compare {kind}")

    @property
    def kind(self) -> Kind:
        return Kind.FLAG

    @property
    def children(self) -> Sequence[Expr]:
        return (self.left, self.right)


@dataclass(frozen=True, eq=False)
class When(Expr):
    """Only the branch that is taken needs to have a value."""

    condition: Expr
    then: Expr
    otherwise: Expr

    def __post_init__(self) -> None:
        if self.condition.kind is not Kind.FLAG:
            raise DeclarationError("the condition of when() must be a flag")
        object.__setattr__(self, "_kind", _common_kind((self.then, self.otherwise)))

    @property
    def kind(self) -> Kind | None:
        kind: Kind | None = self.__dict__["_kind"]
        return kind

    @property
    def children(self) -> Sequence[Expr]:
        return (self.condition, self.then, self.otherwise)

    @property
    def whole(self) -> bool:
        return self.then.whole and self.otherwise.whole

    @property
    def is_gate(self) -> bool:
        """Whether it only gives or withholds a value, and chooses between no two."""
        return isinstance(self.then, Empty) or isinstance(self.otherwise, Empty)


@dataclass(frozen=True, eq=False)
class ByRow(Expr):
    """A formula of its own for some rows of a table with fixed rows."""

    branches: Mapping[str, Expr]
    otherwise: Expr

    @property
    def kind(self) -> Kind | None:
        return _common_kind(self.children)

    @property
    def children(self) -> Sequence[Expr]:
        return (*self.branches.values(), self.otherwise)

    @property
    def whole(self) -> bool:
        return all(child.whole for child in self.children)


@dataclass(frozen=True, eq=False)
class Aggregate(Expr):
    """A statistic of the rows in which each column of `conditions` equals its key."""

    statistic: Statistic
    column: Field | None
    conditions: tuple[tuple[Field, Expr], ...]
    weights: Field | None = None  # of a mean; a row of weight 0 needs no value

    @property
    def children(self) -> Sequence[Expr]:
        return [key for _, key in self.conditions]

    @property
    def fields(self) -> Sequence[Field]:
        return [*filter(None, (self.column, self.weights)), *(column for column, _ in self.conditions)]

    @property
    def whole(self) -> bool:
        picks = self.statistic in (ops.TOTAL, ops.MINIMUM, ops.MAXIMUM)
        return self.column is None or (picks and self.column.whole)


@dataclass(frozen=True, eq=False)
class ReadingGap(Expr):
    """The longest or the usual time between two readings of `column`, among the rows that `where` marks."""

    which: Literal["longest", "usual"]
    column: Field
    times: Field
    where: Field | None

    @property
    def fields(self) -> Sequence[Field]:
        return [self.column, self.times, *filter(None, [self.where])]


@dataclass(frozen=True, eq=False)
class Running(Expr):
    """The total, lowest or highest of a term from the first row to this one. Always a whole formula."""

    operator: Operator
    term: Expr

    @property
    def children(self) -> Sequence[Expr]:
        return (self.term,)

    @property
    def whole(self) -> bool:
        return self.term.whole


@dataclass(frozen=True, eq=False)
class At(Expr):
    """A column's value in the row with this number, counted from 1."""

    column: Field
    number: Expr

    @property
    def kind(self) -> Kind:
        return self.column.kind

    @property
    def children(self) -> Sequence[Expr]:
        return (self.number,)

    @property
    def fields(self) -> Sequence[Field]:
        return (self.column,)

    @property
    def whole(self) -> bool:
        return self.column.whole


class _Counting(Expr):
    @property
    def whole(self) -> bool:
        return True


@dataclass(frozen=True, eq=False)
class Position(_Counting):
    """The number of the first row that holds `key`; or, in a rising column, of the last not above it."""

    column: Field
    key: Expr
    exact: bool

    @property
    def children(self) -> Sequence[Expr]:
        return (self.key,)

    @property
    def fields(self) -> Sequence[Field]:
        return (self.column,)


@dataclass(frozen=True, eq=False)
class Tally(_Counting):
    """How many cells of these checks have the outcome."""

    checks: tuple[Field, ...]
    outcome: str

    @property
    def fields(self) -> Sequence[Field]:
        return self.checks


@dataclass(frozen=True, eq=False)
class RowCount(_Counting):
    column: Field

    @property
    def fields(self) -> Sequence[Field]:
        return (self.column,)


class RowNumber(_Counting):
    """This row's number, counted from 1."""


class RowLabel(Expr):
    """The name of this fixed row or run; in a run's record, the run's name."""

    @property
    def kind(self) -> Kind:
        return Kind.TEXT


@dataclass(frozen=True, eq=False)
class InRun(Expr):
    """A term as one run sees it."""

    term: Expr
    run: str

    @property
    def kind(self) -> Kind | None:
        return self.term.kind

    @property
    def children(self) -> Sequence[Expr]:
        return (self.term,)

    @property
    def whole(self) -> bool:
        return self.term.whole


@dataclass(frozen=True, eq=False)
class OverRuns(Expr):
    """The sum of a term over all runs."""

    term: Expr

    @property
    def children(self) -> Sequence[Expr]:
        return (self.term,)

    @property
    def whole(self) -> bool:
        return self.term.whole

    def spelled_out(self, runs: Sequence[str]) -> Expr:
        terms: list[Expr] = [InRun(self.term, run) for run in runs]
        return reduce(Operand.__add__, terms)
