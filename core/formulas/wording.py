"""Turns a fitted expression into notation in symbols: the whole rule, or the case in force."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from core.calc.engine import RememberingScope
from core.calc.trace import Link, column_link, link_for
from core.formulas.fitting import shape
from core.formulas.notation import Bracket, Fraction, Math, Piece, Raised, Root, Token, joined, plain
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr, bare
from core.model.fields import Calculated, Date, Field, Formula
from core.model.operators import Binding, Kind, Values, absent
from core.model.report_items import RunCounts
from core.model.rows import RUNS, FixedRows, OpenRows
from core.views.display import brief, row_label, value_text

Scope = RememberingScope
Written = tuple[list[Piece], int]  # and how tightly it binds

_OPPOSITE = {"<": "≥", "≤": ">", ">": "≤", "≥": "<", "=": "≠"}
_NEUTRAL = {ops.ADD: 0, ops.SUBTRACT: 0, ops.MULTIPLY: 1, ops.DIVIDE: 1}
_PROBES = {
    "entered": (" is blank", " is entered"),
    "known": (" has no value", " has a value"),
    "below": (" is detected", " is a non-detect"),
}
_PHRASES = {ops.ROUND: ("", " rounded to ", " decimals"), ops.ADD_MONTHS: ("", " + ", " months")}
_FUNCTIONS = {ops.LESSER: "lesser of ", ops.GREATER: "greater of ", ops.FLOOR: "whole part of "}
_LONGEST_NAME = 40
DIGITS = 6


class Part(NamedTuple):
    """A node, and the run and rows in which it stands."""

    scope: Scope
    node: Expr


@dataclass
class Path:
    """What was met on the way through the case in force. A dictionary with no values is an ordered set."""

    equations: dict[nodes.Printed, None] = field(default_factory=dict)
    reasons: dict[Part, None] = field(default_factory=dict)  # Because nodes
    forks: dict[Part, None] = field(default_factory=dict)  # When nodes
    operands: dict[Part, None] = field(default_factory=dict)  # Bound nodes and statistics that need a line of their own
    cells: dict[Link, None] = field(default_factory=dict)


def short(text: str) -> str:
    """A name that a user gave, of any length."""
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


def name_of(field: Field, link: Link | None = None) -> Token:
    return Token(field.symbol, link, symbol=True) if field.symbol else Token(f"[{field.label}]", link)


def number_of(value: Values, field: Field | None = None, digits: int = DIGITS) -> str:
    """What was typed keeps all its digits, wherever it is carried: a weighing's last ones are the whole point."""
    if absent(value):
        return "?"
    if isinstance(value, str):
        return f"“{short(value)}”"
    if isinstance(field, Date) or (isinstance(field, Formula) and field.as_date):
        return value_text(field, float(value))
    is_exact = float(f"{value:.9g}") == float(f"{value:.13g}")
    return brief(float(value), max(9, digits) if is_exact else digits).replace("-", "−")


def says_run_counts(node: Expr) -> bool:
    node = bare(node)
    if not isinstance(node, nodes.Ref):
        return False
    return isinstance(node.field, RunCounts) or (isinstance(node.field, Formula) and says_run_counts(node.field.rule))


def is_plain(node: Expr, number: float = 0) -> bool:
    """Whether it is this number, written with no symbol."""
    return isinstance(node, nodes.Fixed) and node.kind is Kind.NUMBER and not node.symbol and node.value == number


def is_difference(node: Expr) -> bool:
    return isinstance(node, nodes.Apply) and node.operator is ops.SUBTRACT


def _is_range(low: nodes.Compare, high: nodes.Compare) -> bool:
    rising = low.relation in (ops.AT_LEAST, ops.ABOVE) and high.relation in (ops.AT_MOST, ops.BELOW)
    return rising and shape(low.left) == shape(high.left)


def picked_row(scope: Scope, node: nodes.At, row: int) -> Link | None:
    number = scope.value(node.number, row)
    inside = 1 <= number < len(scope.column(node.column)) + 1
    return Link(node.column, scope.run_for(node.column), int(number) - 1) if inside else None


def equally_weighted(scope: Scope, node: nodes.Aggregate, row: int) -> int:
    """The number of rows of a weighted mean that comes to a plain one; else 0."""
    if node.weights is None or (selected := scope.selection(node, row)) is None:
        return 0
    weights = scope.column(node.weights)[selected]
    weights = weights[weights != 0]
    return len(weights) if len(weights) and (weights == weights[0]).all() else 0


class Symbols:
    """Given a `path` to fill, it writes only the case in force. A name in `alike` is told from its namesake."""

    digits = DIGITS

    def __init__(self, cell: Cell, path: Path | None = None, alike: frozenset[Field] = frozenset()) -> None:
        self.cell, self.row, self.path, self.alike = cell, cell.row, path, alike
        self.with_conditions = True
        self.is_calculated = isinstance(cell.field, Calculated)  # what was typed keeps its plain zeros and ones
        self.operands: dict[Part, None] = {} if path is None else path.operands
        self._runs: dict[str, Scope] = {}
        self._covered: list[list[Piece]] = []  # the rows of each statistic
        self._says_rows = True
        self._bound: dict[str, set[Link]] = {}  # the cells for which each symbol of a printed equation has stood

    def write_all(self, scope: Scope, node: Expr) -> list[Piece]:
        """A whole formula. Statistics of the same rows name those once, at the end."""
        self._covered = []
        math = self.write(scope, node)
        if any(len(links) > 1 for links in self._bound.values()):
            self._covered = []
            math = self.write(scope, node)
        if len(self._covered) > 1 and self._covered[0] and len(set(map(plain, self._covered))) == 1:
            self._says_rows = False
            math = [*self.write(scope, node), Token(", each"), *self._covered[0]]
            self._says_rows = True
        return math

    def write(self, scope: Scope, node: Expr, within: int = Binding.CHOICE, optional: bool = False) -> list[Piece]:
        math, binding = self.parts(scope, node)
        return [Bracket(math, optional=optional)] if binding < within else math

    def in_run(self, scope: Scope, run: str) -> Scope:
        return self._runs.setdefault(run, Scope(scope.calculation, scope.rows, run))

    def inner(self, scope: Scope, node: Expr, through_operands: bool = False) -> Part:
        """What the node comes to, without its marks and, on a path, without the cases that are not in force."""
        while True:
            match node:
                case nodes.Bound() if not through_operands:
                    return Part(scope, node)
                case nodes.Marked():
                    if self.path and isinstance(node, nodes.Printed):
                        self.path.equations[node] = None
                    if self.path and isinstance(node, nodes.Because):
                        self.path.reasons[Part(scope, node)] = None
                    node = node.term
                case nodes.ByRow():
                    node = scope.branch_for(node, self.row)
                case nodes.InRun():
                    scope, node = self.in_run(scope, node.run), node.term
                case nodes.When() if self.path and not absent(holds := scope.value(node.condition, self.row)):
                    self.path.forks[Part(scope, node)] = None
                    node = node.then if holds else node.otherwise
                case nodes.When() if node.is_gate:
                    node = node.otherwise if isinstance(node.then, nodes.Empty) else node.then
                case nodes.Apply(operator, (left, right)) if operator in _NEUTRAL and self.is_calculated:
                    if is_plain(self.inner(scope, right).node, _NEUTRAL[operator]):
                        node = left
                    elif operator.written in " + × " and is_plain(self.inner(scope, left).node, _NEUTRAL[operator]):
                        node = right
                    else:
                        return Part(scope, node)
                case _:
                    return Part(scope, node)

    def parts(self, scope: Scope, node: Expr) -> Written:
        scope, node = self.inner(scope, node)
        if node.kind is Kind.FLAG:
            return self.statement(scope, node, True)
        match node:
            case nodes.Apply():
                return self._operation(scope, node)
            case nodes.When():
                return self._cases(scope, node), Binding.CHOICE
            case nodes.Empty():
                return [Token("no value")], Binding.ATOM
            case nodes.Fixed():
                return self.fixed(node)
        return self.quantity(scope, node)

    def fixed(self, node: nodes.Fixed) -> Written:
        if node.symbol:
            return [Token(node.symbol, symbol=True)], Binding.ATOM
        text = f"“{node.value}”" if isinstance(node.value, str) else number_of(node.value, digits=self.digits)
        return self.number(node.written or text)

    def number(self, text: str, link: Link | None = None) -> Written:
        if text[:1] in "-−":
            return [Token("−" + text[1:], link)], Binding.SUM
        return [Token(text, link)], Binding.ATOM

    def _operation(self, scope: Scope, node: nodes.Apply) -> Written:
        operator, (first, *rest) = node.operator, node.arguments
        match operator:
            case ops.DIVIDE:
                its_scope, inner = self.inner(scope, first)
                if its_scope is scope and isinstance(inner, nodes.Apply) and inner.operator is ops.DIVIDE:
                    return self.parts(scope, inner.arguments[0] / (inner.arguments[1] * rest[0]))
                above, below = (
                    self.write(scope, first, Binding.PRODUCT, True),
                    self.write(scope, rest[0], Binding.POWER, True),
                )
                return [Fraction(above, below)], Binding.PRODUCT
            case ops.POWER:
                exponent = self.write(scope, rest[0], Binding.ATOM, True)
                return [*self.write(scope, first, Binding.ATOM), Raised(exponent)], Binding.POWER
            case ops.SQRT:
                return [Root(self.write(scope, first))], Binding.ATOM
            case ops.ABS:
                return [Bracket(self.write(scope, first), "|", "|")], Binding.ATOM
            case ops.NEGATE:
                return [Token("−"), *self.write(scope, first, Binding.PRODUCT)], Binding.SUM
            case ops.JOIN:
                return joined(
                    " followed by ", [self.write(scope, each, Binding.SUM) for each in node.arguments]
                ), Binding.JOIN
        if operator in _PHRASES:
            before, between, after = map(Token, _PHRASES[operator])
            sides = [self.write(scope, each, Binding.PRODUCT) for each in node.arguments]
            return [before, *sides[0], between, *sides[1], after], Binding.JOIN
        if "{}" in operator.written:
            inside = joined(", ", [self.write(scope, each, Binding.OR) for each in node.arguments])
            name = _FUNCTIONS.get(operator, operator.written.partition("(")[0])
            return [Token(name), Bracket(inside)], Binding.ATOM
        # a × (b / c) and a + (b − c) mean the same without their brackets.
        within = operator.binding + (operator is ops.SUBTRACT)
        left = self.write(scope, first, operator.binding)
        right, binding = self.parts(scope, rest[0])
        is_negative = isinstance(right[0], Token) and right[0].text.startswith("−")
        if operator is ops.ADD and all(is_difference(self.inner(scope, each).node) for each in node.arguments):
            left, right = [Bracket(left)], [Bracket(right)]  # as a method prints two halves, each less its blank
        elif binding < within or is_negative:
            right = [Bracket(right)]
        return [*left, Token(operator.written), *right], operator.binding

    def _cases(self, scope: Scope, node: Expr) -> list[Piece]:
        """Such as "a when x > 0; otherwise b"."""
        cases: list[Math] = []
        while isinstance(node, nodes.When):
            value = self.write(scope, node.then, Binding.OR)
            if self.with_conditions:
                value += [Token(" when "), *self.statement(scope, node.condition, True)[0]]
            cases.append(value)
            scope, node = self.inner(scope, node.otherwise)
        last = [] if isinstance(node, nodes.Empty) else [self.write(scope, node, Binding.OR)]
        if self.with_conditions:
            return joined("; ", [*cases, *([Token("otherwise "), *each] for each in last)])
        return joined(" or ", {plain(each): each for each in (*cases, *last)}.values())

    def statement(self, scope: Scope, node: Expr, holds: bool) -> Written:
        """A condition or, unless it `holds`, its opposite."""
        scope, node = self.inner(scope, node, through_operands=True)
        match node:
            case nodes.Apply(ops.NOT, (inner,)):
                return self.statement(scope, inner, not holds)
            case nodes.Apply(ops.AND, (nodes.Compare() as low, nodes.Compare() as high)) if holds and _is_range(
                low, high
            ):
                sides = [self.write(scope, side, Binding.SUM) for side in (low.right, low.left, high.right)]
                sign = Token(" ≤ " if low.relation is ops.AT_LEAST else " < ")
                return [*sides[0], sign, *sides[1], Token(f" {high.relation.written} "), *sides[2]], Binding.COMPARISON
            case nodes.Apply(ops.AND | ops.OR as operator, arguments):
                operator = ops.AND if (operator is ops.AND) == holds else ops.OR
                said = (self.statement(scope, each, holds) for each in arguments)
                parts = [
                    math if binding == operator.binding or binding > Binding.AND else [Bracket(math)]
                    for math, binding in said
                ]
                return joined(operator.written, parts), operator.binding
            case nodes.Apply(_, (text, word)):
                verb = Token(" mentions " if holds else " has no ")
                return [*self.write(scope, text), verb, *self.write(scope, word)], Binding.COMPARISON
            case nodes.Compare(relation, left, right):
                sign = Token(f" {relation.written if holds else _OPPOSITE[relation.written]} ")
                if Kind.TEXT in (left.kind, right.kind):
                    has_verb = bool(left.fields) and left.fields[0].label.endswith((" is", " are", " as"))
                    sign = Token(" is" * (not has_verb) + (" " if holds else " other than "))
                math = [*self.write(scope, left, Binding.SUM), sign, *self.write(scope, right, Binding.SUM)]
                return math, Binding.COMPARISON
            case nodes.Fixed(value):
                return [Token("yes" if value == holds else "no")], Binding.ATOM
            case nodes.Empty():
                return [Token("no value")], Binding.ATOM
            case nodes.When(test, nodes.Fixed(bool(answer)), rest):
                return self.statement(scope, test | rest if answer else ~test & rest, holds)
            case nodes.When(test, rest, nodes.Fixed(bool(answer))):
                return self.statement(scope, ~test | rest if answer else test & rest, holds)
            case nodes.When():
                cases = self._cases(scope, node)
                return (cases, Binding.CHOICE) if holds else ([Token("the opposite of "), Bracket(cases)], Binding.ATOM)
        return self.flag(scope, node, holds), Binding.COMPARISON

    def flag(self, scope: Scope, node: Expr, holds: bool) -> list[Piece]:
        if isinstance(node, nodes.Probe):
            if node.question == "outcome":
                name, *place = self.quantity(scope, node.ref)[0]
                outcome = Token(f" {'has' if holds else 'lacks'} the outcome “{node.outcome}”")
                return [Token(f"“{node.ref.field.label}”", self.link_of(scope, node.ref)), *place, outcome]
            return [*self.quantity(scope, node.ref)[0], Token(_PROBES[node.question][holds])]
        name, *place = self.quantity(scope, node)[0]
        assert isinstance(name, Token)
        return [Token(f"“{node.fields[0].label}”", name.link), *place, *[Token(" is no")] * (not holds)]

    def quantity(self, scope: Scope, node: Expr) -> Written:
        match node:
            case nodes.Bound(term, symbol):
                scope, inner = self.inner(scope, term, through_operands=True)
                link = self.link_of(scope, inner)
                if isinstance(inner, nodes.At) and inner.column.symbol == symbol and not self.path:
                    return self._pick(scope, inner)
                is_simple = link or isinstance(inner, nodes.Empty) or (self.path and isinstance(inner, nodes.Fixed))
                if not is_simple and not (isinstance(inner, nodes.Fixed) and inner.symbol == symbol):
                    self.operands[Part(scope, node)] = None
                return [Token(symbol + self._index(scope, symbol, link), link, symbol=True)], Binding.ATOM
            case nodes.Ref():
                return [name_of(node.field, self.link_of(scope, node)), *self._place(scope, node)], Binding.ATOM
            case nodes.At():
                return self._pick(scope, node)
            case nodes.Aggregate():
                return self._statistic(scope, node)
            case nodes.OverRuns():
                return self._over_runs(scope, node), Binding.JOIN
            case nodes.Running(_, term) if is_plain(term):
                return self.parts(scope, term)
            case nodes.Running(operator, term):
                word = {ops.ADD: "Σ ", ops.LESSER: "lowest ", ops.GREATER: "highest "}[operator]
                return [Token(word), *self.write(scope, term, Binding.ATOM), Token(" up to this row")], Binding.JOIN
            case nodes.Position(keys, key, exact):
                opening, sign = ("first row where ", " = ") if exact else ("last row where ", " ≤ ")
                sides = [Token(opening), self.column(scope, keys), Token(sign), *self.write(scope, key, Binding.SUM)]
                return sides, Binding.JOIN
            case nodes.Tally(checks, outcome):
                is_named = len(checks) == 1 and len(checks[0].label) <= _LONGEST_NAME
                what = f"“{checks[0].label}”" if is_named else f"{len(checks)} check{'s' * (len(checks) > 1)}"
                return [Token(f"number of “{outcome}” among {what}", column_link(scope, checks[0]))], Binding.JOIN
            case nodes.ReadingGap(which, values):
                return [Token(f"{which} time between readings of "), self.column(scope, values)], Binding.JOIN
            case nodes.RowCount(values):
                return [Token(f"rows in “{values.table.title}”", column_link(scope, values))], Binding.PRODUCT
        return [Token("this row's number" if isinstance(node, nodes.RowNumber) else "this row's name")], Binding.ATOM

    def _index(self, scope: Scope, symbol: str, link: Link | None) -> str:
        """An equation that is used once for each of several rows gets the row as a subscript."""
        if link is None or not isinstance(link.field.rows, FixedRows):
            return ""
        links = self._bound.setdefault(symbol, set())
        links.add(link)
        label = row_label(scope.calculation, link.field.rows, link.cell.row)
        return ("," if "_" in symbol else "_") + label if len(links) > 1 and " " not in label else ""

    def link_of(self, scope: Scope, node: Expr) -> Link | None:
        """The one cell that the node reads, if that is all that it does."""
        if isinstance(node, nodes.At) and self.path:
            return picked_row(scope, node, self.row)
        return link_for(scope, node, self.row) if isinstance(node, nodes.Ref) else None

    def column(self, scope: Scope, field: Field) -> Token:
        return name_of(field, column_link(scope, field))

    def _place(self, scope: Scope, ref: nodes.Ref) -> list[Piece]:
        """What tells this cell from the others of its name."""
        field, state, own = ref.field, scope.calculation.state, self.cell.field
        words = [short(state.run_name(scope.run))] if field.per_run and scope.run and scope.run != self.cell.run else []
        if ref.shift:
            words.append("previous" if ref.shift < 0 else "next")
        elif ref.row_key is not None and isinstance(field.rows, FixedRows):
            words.append(field.rows.labels[ref.row_key])
        elif ref.as_entered:
            words.append(f"in {state.unit(field, scope.run if field.per_run else None)}")
        if not words and field in self.alike and field is not own:
            rivals = [each for each in self.alike if each is not field and name_of(each) == name_of(field)]
            tellers = (
                (f"in {field.unit}", field.unit),
                (field.label, field.label),
                (field.table.title, field.table.title),
            )
            taken = {text for each in rivals for text in (each.unit, each.label, each.table.title)}
            words = [text for text, telling in tellers if telling and telling not in taken][:1]
        return [Token(f" ({', '.join(words)})")] if words else []

    def _pick(self, scope: Scope, node: nodes.At) -> Written:
        link = picked_row(scope, node, self.row) if self.path else column_link(scope, node.column)
        name, rows = name_of(node.column, link), node.column.rows
        number = bare(node.number)
        if self.path and link and not isinstance(rows, OpenRows):
            return [name, Token(f" ({short(row_label(scope.calculation, rows, link.cell.row))})")], Binding.ATOM
        match number:
            case nodes.Position(keys, key, True):
                test = [self.column(scope, keys), Token(" = "), *self.write(scope, key, Binding.SUM)]
                return [name, Token(" "), Bracket([Token("where "), *test])], Binding.ATOM
            case nodes.RowCount(counted) if counted.rows is rows:
                return [name, Token(" (last)")], Binding.ATOM
            case nodes.Fixed(float(value)):
                is_named = not isinstance(rows, OpenRows) and 1 <= value <= len(scope.column(node.column))
                label = row_label(scope.calculation, rows, int(value) - 1) if is_named else f"row {value:.0f}"
                return [name, Token(f" ({short(label)})")], Binding.ATOM
        return [name, Bracket(self.write(scope, number))], Binding.ATOM

    def _statistic(self, scope: Scope, node: nodes.Aggregate) -> Written:
        rows = "runs" if node.fields[0].rows is RUNS else "rows"
        tests: list[Math] = []
        for column, key in node.conditions:
            key, name = bare(key), self.column(scope, column)
            if isinstance(key, nodes.Fixed) and key.kind is Kind.FLAG:
                if key.value and says_run_counts(column.as_expr()):
                    rows = "runs that count"
                else:
                    tests.append([Token(f"“{column.label}”", name.link), *[Token(" is no")] * (not key.value)])
            elif self.path and not absent(value := scope.value(key, self.row)) and not isinstance(key, nodes.Fixed):
                tests.append([name, Token(f" is {number_of(value, column)}")])
            elif isinstance(key, nodes.Ref) and key.field is column and not key.shift and key.row_key is None:
                tests.append([name, Token(" is the same")])
            else:
                tests.append([name, Token(" is "), *self.write(scope, key, Binding.SUM)])
        where = [Token(" where "), *joined(" and ", tests)] if tests else []
        if node.column is None:
            return [Token(f"number of {rows}" if node.statistic is ops.COUNT else "first row"), *where], Binding.JOIN
        values = [self.column(scope, node.column)]
        over = [Token(f" over the {rows}"), *where] if where or rows != "rows" else []
        if not over and node.column.symbol == self.cell.field.symbol != "":
            over = [Token(f" over “{node.column.table.title}”")]
        self._covered.append(over)
        over = over if self._says_rows else []
        if self.path and (count := equally_weighted(scope, node, self.row)):
            return [Token("mean of "), *values, *(over or [Token(f" over {count:,} rows")])], Binding.JOIN
        if node.weights is not None:
            return [
                Token("mean of "),
                *values,
                Token(" weighted by "),
                self.column(scope, node.weights),
                *over,
            ], Binding.JOIN
        if node.statistic is ops.TOTAL:
            return [Token("Σ "), *values, *over], Binding.JOIN if over else Binding.POWER
        if over:
            return [Token(f"{node.statistic.written} of "), *values, *over], Binding.JOIN
        return [Token(node.statistic.written), Bracket(values)], Binding.ATOM

    def _over_runs(self, scope: Scope, node: nodes.OverRuns) -> list[Piece]:
        """Every run's term is written alike, so the first stands for them."""
        first = scope.calculation.state.run_ids[0]
        writer, scope = Symbols(self.cell._replace(run=first)), self.in_run(scope, first)
        writer.with_conditions = self.with_conditions
        term = bare(node.term)
        which: list[Piece] = [Token("runs")]
        if isinstance(term, nodes.When) and is_plain(bare(term.otherwise)):
            which += (
                [Token(" that count")]
                if says_run_counts(term.condition)
                else [Token(" where "), *writer.statement(scope, term.condition, True)[0]]
            )
            term = bare(term.then)
        if is_plain(term, 1):
            return [Token("number of "), *which]
        return [Token("Σ "), *writer.write(scope, term, Binding.ATOM), Token(" over the "), *which]
