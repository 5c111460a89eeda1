"""A cell's formula for people: in symbols, and with the numbers put in.

In a symbol, what follows the first underscore is a subscript: V_m(std), C_a1.
"""

from dataclasses import dataclass
from typing import NamedTuple

from core import units
from core.calc.engine import Calculation
from core.calc.scope import RememberingScope
from core.calc.trace import Link, column_link, link_for, resolved
from core.inputs.state import Cell
from core.inputs.typed import number_text
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr
from core.model.fields import Calculated, Check, Date, Field, Input
from core.model.operators import Binding, Kind, Values, absent
from core.model.rows import FixedRows
from core.views.display import brief, value_text


class Token(NamedTuple):
    """A piece of a formula. Only the text of a `symbol` has a subscript; all other text is plain."""

    text: str
    link: Link | None = None
    symbol: bool = False


Tokens = list[Token]


def plain(tokens: Tokens) -> str:
    return "".join(token.text for token in tokens)


def name_of(field: Field, link: Link | None = None) -> Token:
    return Token(field.symbol, link, symbol=True) if field.symbol else Token(f"[{field.label}]", link)


class Condition(NamedTuple):
    symbols: Tokens
    numbers: Tokens
    holds: bool | None
    test: Expr


@dataclass(frozen=True)
class Explanation:
    """`symbols` and `numbers` are the branch that was taken, `because` how it was reached, `rule` all branches."""

    symbols: Tokens
    numbers: Tokens
    because: list[Condition]
    rule: Tokens


class CheckDetail(NamedTuple):
    value: str
    limit: str


def conversion_of(calculation: Calculation, field: Field, run: str | None) -> Expr | None:
    """The formula from an input as entered to the equation's unit, if the two units differ."""
    unit = calculation.state.unit(field, run if field.per_run else None)
    if not isinstance(field, Input) or unit == field.unit:
        return None
    entry: Expr = nodes.Ref(field, as_entered=True)
    return units.convert(entry, unit, field.unit)


def explain(calculation: Calculation, cell: Cell) -> Explanation | None:
    """None for an input that needs no conversion."""
    field, run, row = cell
    rule = field.rule if isinstance(field, Calculated) else conversion_of(calculation, field, run)
    if rule is None or row >= calculation.row_count(field.rows, run):
        return None
    if isinstance(rule, nodes.Running):
        rule = nodes.Apply(rule.operator, (nodes.Ref(field, -1), rule.term)) if row else rule.term
    scope = calculation.scope(field, run)
    decisions: _Decisions = {}
    taken = _Writer(row, with_numbers=False, decisions=decisions).write(scope, rule)
    symbols, numbers = _Writer(row, with_numbers=False), _Writer(row, with_numbers=True)
    because = []
    for (condition, its_run), (its_scope, holds) in decisions.items():
        where = [Token(f" in {calculation.state.run_name(its_run)}")] if its_run and its_run != scope.run else []
        in_symbols = symbols.write(its_scope, condition) + where
        because.append(Condition(in_symbols, numbers.write(its_scope, condition), holds, condition))
    return Explanation(taken, numbers.write(scope, rule), because, symbols.write(scope, rule))


def rule_in_symbols(calculation: Calculation, cell: Cell) -> Tokens:
    """The whole rule alone, which needs nothing calculated. Empty for an input."""
    field, run, row = cell
    if not isinstance(field, Calculated):
        return []
    return _Writer(row, with_numbers=False).write(calculation.scope(field, run), field.rule)


def node_tokens(scope: RememberingScope, node: Expr, row: int, with_numbers: bool) -> Tokens:
    """A part of a formula, such as one side of a comparison."""
    return _Writer(row, with_numbers).write(scope, node, Binding.COMPARISON)


def check_detail(calculation: Calculation, cell: Cell) -> CheckDetail:
    """A check's value and limit. A condition of another shape comes whole, with its numbers, as the value."""
    check = cell.field
    assert isinstance(check, Check)
    scope = calculation.scope(check, cell.run)
    if check.comparison is None or check.comparison[0].kind is not Kind.NUMBER:
        return CheckDetail(plain(_Writer(cell.row, with_numbers=True).write(scope, check.rule)), "")
    measured, limits = check.comparison
    sides = [measured, *(limit for _, limit in limits)]
    field = next((side.field for side in sides if isinstance(side, nodes.Ref)), None)
    unit = f" {field.unit}" if field and field.unit else ""
    values = [scope.value(side, cell.row) for side in sides]
    # A near miss must not read as "0.02, against ≤ 0.02".
    digits = next((d for d in (4, 6, 9) if len({_shown(v, None, d) for v in values}) == len(values)), 4)
    value, *bounds = (_shown(v, field if isinstance(field, Date) else None, digits) for v in values)
    if [relation for relation, _ in limits] == [ops.AT_LEAST, ops.AT_MOST]:
        limit = " to ".join(bounds)
    else:
        limit = " and ".join(f"{r.written} {bound}" for (r, _), bound in zip(limits, bounds, strict=True))
    return CheckDetail("" if absent(values[0]) else value + unit, limit + unit)


def _shown(value: Values, field: Field | None, digits: int = 6) -> str:
    if absent(value):
        return "?"
    if isinstance(value, str):
        return f"“{value}”"
    if field is not None and field.kind is Kind.FLAG:
        return "yes" if value else "no"
    return value_text(field, float(value)) if isinstance(field, Date) else brief(float(value), digits)


# Each condition that was met on the way through a formula, in its run, and whether it holds.
_Decisions = dict[tuple[Expr, str | None], tuple[RememberingScope, bool | None]]


class _Writer:
    """With numbers, or given `decisions` to fill, it writes only the branches that are taken."""

    def __init__(self, row: int, with_numbers: bool, decisions: _Decisions | None = None) -> None:
        self.row = row
        self.decisions = decisions
        self.with_numbers = with_numbers

    def write(self, scope: RememberingScope, node: Expr, within: int = Binding.CHOICE) -> Tokens:
        tokens, binding = self._parts(*resolved(scope, node, self.row), named_run=isinstance(node, nodes.InRun))
        return [Token("("), *tokens, Token(")")] if binding < within else tokens

    def _parts(self, scope: RememberingScope, node: Expr, named_run: bool) -> tuple[Tokens, Binding]:
        if named_run and not self.with_numbers and scope.run:
            name = scope.calculation.state.run_name(scope.run)
            return [*self.write(scope, node, Binding.ATOM), Token(f" in {name}")], Binding.PRODUCT
        match node:
            case nodes.Apply():
                return self._apply(scope, node), node.operator.binding
            case nodes.Compare(relation, left, right):
                sides = [self.write(scope, side, Binding.JOIN) for side in (left, right)]
                return _joined(f" {relation.written} ", sides), Binding.COMPARISON
            case nodes.When(condition, then, otherwise):
                if (holds := self._decide(scope, condition)) is not None:
                    return self._parts(*resolved(scope, then if holds else otherwise, self.row), named_run=False)
                if self.decisions is not None:
                    return _Writer(self.row, with_numbers=False)._parts(scope, node, named_run=False)
                tokens = [Token("if "), *self.write(scope, condition, Binding.OR), Token(" then ")]
                tokens += self.write(scope, then, Binding.OR)
                if not isinstance(otherwise, nodes.Empty):
                    tokens += [Token(", else "), *self.write(scope, otherwise)]
                return tokens, Binding.CHOICE
            case nodes.Fixed(value, written):
                if isinstance(value, float):
                    return self._number(written or number_text(float(f"{value:.12g}")))
                return [Token(f"“{value}”" if isinstance(value, str) else "yes" if value else "no")], Binding.ATOM
            case nodes.Empty():
                return [Token("no value")], Binding.ATOM
        if self.with_numbers:
            return self._value(scope, node)
        return self._words(scope, node), Binding.COMPARISON if isinstance(node, nodes.Probe) else Binding.ATOM

    def _decide(self, scope: RememberingScope, condition: Expr) -> bool | None:
        if not self.with_numbers and self.decisions is None:
            return None
        test = scope.value(condition, self.row)
        holds = None if absent(test) else bool(test)
        if self.decisions is not None:
            self.decisions[condition, scope.run] = (scope, holds)
        return holds

    def _apply(self, scope: RememberingScope, node: nodes.Apply) -> Tokens:
        operator = node.operator
        if "{}" in operator.written:
            before, after = operator.written.split("{}")
            return [
                Token(before),
                *_joined(", ", [self.write(scope, a) for a in node.arguments]),
                Token(after),
            ]
        first, *rest = node.arguments
        tighter = operator.binding + 1
        left = self.write(scope, first, tighter if operator is ops.POWER else operator.binding)
        return _joined(operator.written, [left, *(self.write(scope, argument, tighter) for argument in rest)])

    def _number(self, text: str, link: Link | None = None) -> tuple[Tokens, Binding]:
        negative = text.startswith("-")
        return [Token("−" + text[1:] if negative else text, link)], Binding.SUM if negative else Binding.ATOM

    def _value(self, scope: RememberingScope, node: Expr) -> tuple[Tokens, Binding]:
        value = scope.value(node, self.row)
        if isinstance(node, nodes.Ref):
            # An input keeps all its digits: a weighing's last ones are the whole point.
            digits = 10 if isinstance(node.field, Input) else 6
            return self._number(_shown(value, node.field, digits), link_for(scope, node, self.row))
        if node.kind is Kind.FLAG and not absent(value):
            return [Token("yes" if value else "no")], Binding.ATOM
        return self._number(_shown(value, None), column_link(scope, node.fields[0]) if node.fields else None)

    def _words(self, scope: RememberingScope, node: Expr) -> Tokens:
        def column(field: Field) -> Token:
            return name_of(field, column_link(scope, field))

        match node:
            case nodes.Ref():
                return self._reference(scope, node)
            case nodes.Probe(question, ref):
                words = {"entered": " is entered", "known": " has a value", "below": " is a non-detect"}
                return [*self._reference(scope, ref), Token(words.get(question, f" is “{node.outcome}”"))]
            case nodes.Aggregate(statistic, values, conditions):
                tests = [
                    [Token("" if key.value else "not "), column(field)]
                    if isinstance(key, nodes.Fixed) and key.kind is Kind.FLAG
                    else [column(field), Token(" is the same")]
                    if isinstance(key, nodes.Ref) and key.field is field and not key.shift and key.row_key is None
                    else [column(field), Token(" = "), *self.write(scope, key, Binding.JOIN)]
                    for field, key in conditions
                ]
                where = [[Token("where "), *_joined(" and ", tests)]] if tests else []
                inside = _joined(" ", ([[column(values)]] if values else []) + where)
                return [Token(f"{statistic.written}("), *inside, Token(")")]
            case nodes.Running(operator, term):
                word = {ops.ADD: "total", ops.LESSER: "lowest", ops.GREATER: "highest"}[operator]
                return [Token(f"{word} so far("), *self.write(scope, term), Token(")")]
            case nodes.At(values, nodes.Position(keys, key, True)):
                return [
                    column(values),
                    Token("[where "),
                    column(keys),
                    Token(" = "),
                    *self.write(scope, key),
                    Token("]"),
                ]
            case nodes.At(values, nodes.RowCount(counted)) if counted.rows is values.rows:
                return [column(values), Token("[last row]")]
            case nodes.At(values, number):
                return [column(values), Token("[row "), *self.write(scope, number), Token("]")]
            case nodes.Position(keys, key, exact):
                opening, sign = ("first row(where ", " = ") if exact else ("last row(where ", " ≤ ")
                return [Token(opening), column(keys), Token(sign), *self.write(scope, key), Token(")")]
            case nodes.Tally(checks, outcome):
                return [Token(f"number of “{outcome}”("), *_joined(", ", [[column(c)] for c in checks]), Token(")")]
            case nodes.RowCount(values):
                return [Token("number of rows("), column(values), Token(")")]
        return [Token("row number" if isinstance(node, nodes.RowNumber) else "this row's name")]

    def _reference(self, scope: RememberingScope, ref: nodes.Ref) -> Tokens:
        tokens = [name_of(ref.field, link_for(scope, ref, self.row))]
        if ref.shift:
            tokens.append(Token("[previous]" if ref.shift < 0 else "[next]"))
        elif ref.row_key is not None and isinstance(ref.field.rows, FixedRows):
            tokens.append(Token(f"[{ref.field.rows.labels[ref.row_key]}]"))
        elif ref.as_entered:
            tokens.append(Token(f"[in {scope.calculation.state.unit(ref.field, scope.run)}]"))
        return tokens


def _joined(separator: str, parts: list[Tokens]) -> Tokens:
    return [token for number, part in enumerate(parts) for token in ([Token(separator)] if number else []) + part]
