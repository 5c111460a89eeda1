"""Why an equation took the case that it did, as a few plain statements."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from core.calc.engine import Calculation
from core.calc.scope import RememberingScope
from core.calc.trace import resolved
from core.formulas.written import Token, Tokens, node_tokens, plain
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr
from core.model.fields import Calculated, Entry
from core.model.report_items import RunCounts
from core.report import words
from core.report.typeset import text as t
from core.report.typeset.text import Rich

_OPPOSITE = {"<": "≥", "≤": ">", ">": "≤", "≥": "<", "=": "≠"}
_LONGEST = 95  # ems, or two lines


class _Fact(NamedTuple):
    scope: RememberingScope
    test: Expr
    holds: bool


def case_line(calculation: Calculation, cell: Cell) -> Rich:
    field, run, row = cell
    if not isinstance(field, Calculated):
        return ()
    choices = list(_choices(calculation.scope(field, run), field.rule, row))
    text = _told(choices, cell)
    if t.width_of(text, 1) > _LONGEST:
        text = _told([choice for choice in choices if choice.holds], cell) or t.plain("no exception applies")
    return tuple(span._replace(colour=t.GREY) for span in t.plain("Case: ") + text) if text else ()


def _choices(scope: RememberingScope, node: Expr, row: int) -> Iterator[_Fact]:
    """The conditions on the way through a formula, but not those that only decide whether it has a value."""
    scope, node = resolved(scope, node, row)
    if not isinstance(node, nodes.When):
        for child in node.children:
            yield from _choices(scope, child, row)
    elif not ops.absent(holds := scope.value(node.condition, row)):
        if not node.is_gate:
            yield _Fact(scope, node.condition, bool(holds))
        yield from _choices(scope, node.then if holds else node.otherwise, row)


def _deciding(scope: RememberingScope, test: Expr, row: int) -> Iterator[_Fact]:
    """The simple parts that settle a condition: of a false "and" its first false part, of a true one all."""
    scope, test = resolved(scope, test, row)
    holds = bool(scope.value(test, row))
    match test:
        case nodes.When(condition, then, otherwise):
            parts = [condition, then if scope.value(condition, row) else otherwise]
        case nodes.Apply(operator, arguments) if operator in (ops.AND, ops.OR, ops.NOT):
            parts = list(arguments)
            if operator is (ops.OR if holds else ops.AND):
                parts = [part for part in parts if bool(scope.value(part, row)) == holds][:1]
        case _:
            parts = []
            yield _Fact(scope, test, holds)
    for part in parts:
        yield from _deciding(scope, part, row)


def _goes_without_saying(test: Expr) -> bool:
    """Options have their own section, and the formula shows which inputs and runs it takes."""
    if isinstance(test, nodes.Probe) and test.question != "below":
        return True
    fields = [field for node in test.walk() for field in node.fields]
    if not fields:
        return isinstance(test, nodes.Fixed)
    return all(isinstance(field, RunCounts) or (isinstance(field, Entry) and field.option) for field in fields)


def _told(choices: list[_Fact], cell: Cell) -> Rich:
    facts = (fact for scope, test, _ in choices for fact in _deciding(scope, test, cell.row))
    said = {plain(s): s for s in (_statement(fact, cell) for fact in facts if not _goes_without_saying(fact.test))}
    # Once it is said what something is, there is no need to list what it is not.
    known = tuple(f"{text.partition(' = ')[0]} ≠ " for text in said if " = " in text)
    return t.joined("; ", [words.formula(tokens) for text, tokens in said.items() if not text.startswith(known)])


def _statement(fact: _Fact, cell: Cell) -> Tokens:
    scope, test, holds = fact
    run = scope.run if scope.run != cell.run else None
    where = [Token(f" in {scope.calculation.state.run_name(run)}")] if run else []
    if not isinstance(test, nodes.Compare):
        return [*node_tokens(scope, test, cell.row, False), *where, Token(": yes" if holds else ": no")]
    sign = Token(f" {test.relation.written if holds else _OPPOSITE[test.relation.written]} ")
    symbols, numbers = (
        [*node_tokens(scope, test.left, cell.row, filled), sign, *node_tokens(scope, test.right, cell.row, filled)]
        for filled in (False, True)
    )
    is_telling = test.left.kind is ops.Kind.NUMBER and not re.fullmatch(r"(.+) = \1", plain(numbers))
    return [*symbols, *where, *([Token(" ("), *numbers, Token(")")] if is_telling else [])]
