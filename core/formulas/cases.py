"""Which case of a rule applied and why, in a sentence."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from core.calc.trace import Link
from core.formulas.fitting import fit
from core.formulas.notation import plain
from core.formulas.substitution import Numbers
from core.formulas.wording import Part, Path, Scope, Symbols, number_of, says_run_counts, short
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr, bare
from core.model.fields import Formula
from core.model.operators import Kind, absent
from core.model.rows import ONE_ROW
from core.views.display import brief, named, result_text, rows_text, value_text

# For a comparison that fails, and for one that holds.
_VERBS = {
    ops.BELOW: ("is at least", "is below"),
    ops.AT_MOST: ("is above", "is at most"),
    ops.ABOVE: ("is at most", "is above"),
    ops.AT_LEAST: ("is below", "is at least"),
    ops.EQUALS: ("differs from", "is"),
}
_MOST_FACTS = 3


class Fact(NamedTuple):
    scope: Scope
    test: Expr
    holds: bool


class Case(NamedTuple):
    """`cells` are the numbers that decided it."""

    sentence: str = ""
    cells: tuple[Link, ...] = ()


def case_of(cell: Cell, path: Path) -> Case:
    """In the form's own words, and where it has none, from the conditions that the data decided."""
    teller = _Teller(cell)
    sentences = [teller.declared(*reason) for reason in path.reasons]
    told = {node for _, reason in path.reasons for node in reason.walk()}
    forks = [
        Fact(scope, fork.condition, bool(scope.value(fork.condition, cell.row)))
        for scope, fork in path.forks
        if isinstance(fork, nodes.When)
        and not fork.is_gate
        and not any(isinstance(node, nodes.Because) and node in told for node in fork.walk())
    ]
    facts = teller.facts(forks)
    if len(facts) > _MOST_FACTS:
        facts = teller.facts([fork for fork in forks if fork.holds])[:_MOST_FACTS]
        sentences += ["None of the rule's exceptions applies"] * (not facts and not sentences)
    if facts:
        sentences.append(f"This case applies because {_listed(facts)}")
    # A declared sentence need not name all that decided its case.
    teller.facts([Fact(s, f.condition, True) for s, f in path.forks if isinstance(f, nodes.When) and not f.is_gate])
    cells = tuple(link for link in teller.path.cells if link.field.kind is Kind.NUMBER and not link.field.whole)
    return Case(" ".join(f"{each.rstrip('.')}." for each in dict.fromkeys(sentences)), cells)


def reasons_for(cell: Cell, scope: Scope, flag: Expr) -> str:
    """Why a long condition is met or not."""
    facts = _Teller(cell, everything=True).facts([Fact(scope, flag, True)])
    more = [f"{len(facts) - _MOST_FACTS} more conditions are met"] * (len(facts) > _MOST_FACTS + 1)
    return f"That is because {_listed(facts[:_MOST_FACTS] + more if more else facts)}." if facts else ""


def _listed(facts: list[str]) -> str:
    return ", and ".join(facts) if len(facts) < 3 else f"{'; '.join(facts[:-1])}; and {facts[-1]}"


def _in_a_sentence(label: str) -> str:
    """Only an ordinary word loses its capital."""
    if not re.match(r"[A-Z][a-z]{2}|An? ", label) or "," in label:
        return f"“{label}”"
    return "the " * (not re.match(r"(The|An?|Its|Each) ", label)) + label[0].lower() + label[1:]


def _unit(node: Expr) -> str:
    match node:
        case nodes.Printed(unit=unit) | nodes.Empirical(unit=unit) | nodes.Converted(target=unit):
            return unit
        case nodes.Fixed():
            return node.unit or ""
        case nodes.Ref() | nodes.At() | nodes.Aggregate(column=nodes.Operand()):
            return node.fields[0].unit
        case nodes.ReadingGap():
            return node.times.unit
        case nodes.When():
            return _unit(node.then) or _unit(node.otherwise)
        case nodes.Apply(ops.MULTIPLY, factors):
            units = [unit for unit in map(_unit, factors) if unit]
            return units[0] if len(units) == 1 else ""
        case nodes.Apply(ops.DIVIDE, (above, below)):
            return "" if _unit(below) else _unit(above)
        case nodes.Marked() | nodes.InRun() | nodes.OverRuns():
            return _unit(node.term)
        case nodes.Apply(operator, terms) if operator.keeps_whole or operator is ops.ROUND:
            return next(filter(None, map(_unit, terms)), "")
    return ""


class _Teller:
    def __init__(self, cell: Cell, everything: bool = False) -> None:
        self.cell, self.row, self.everything = cell, cell.row, everything
        self.path = Path()
        self.symbols, self.numbers = Symbols(cell, Path()), Numbers(cell, self.path)

    def declared(self, scope: Scope, reason: Expr) -> str:
        assert isinstance(reason, nodes.Because)
        filled = reason.sentence.format_map({name: self._amount(scope, each) for name, each in reason.named.items()})
        return named(scope.calculation, filled)

    def facts(self, conditions: list[Fact]) -> list[str]:
        found = (fact for scope, test, _ in conditions for fact in self._deciding(scope, test))
        said = list(
            dict.fromkeys(self._said(fact) for fact in found if self.everything or not _goes_without_saying(fact))
        )
        # Once it is said what something is, there is no need to list what it is not.
        known = tuple(f"{text.partition(' is “')[0]} differs from" for text in said if " is “" in text)
        return [text for text in said if not text.startswith(known)]

    def _deciding(self, scope: Scope, test: Expr) -> Iterator[Fact]:
        """The simple parts that settle a condition: of a false "and" its first false part, of a true one all."""
        forks = self.symbols.path = Path()
        scope, test = self.symbols.inner(scope, test, through_operands=True)
        if absent(value := scope.value(test, self.row)):
            return
        if isinstance(test, nodes.Fixed):
            for its_scope, fork in list(forks.forks)[-1:]:
                yield from self._deciding(its_scope, fork.children[0])
            return
        if not (isinstance(test, nodes.Apply) and test.operator in (ops.AND, ops.OR, ops.NOT)):
            yield from self._behind(scope, test) or [Fact(scope, test, bool(value))]
            return
        parts = list(test.arguments)
        if test.operator is (ops.OR if value else ops.AND):
            parts = [part for part in parts if scope.value(part, self.row) == value][:1]
        for part in parts:
            yield from self._deciding(scope, part)

    def _behind(self, scope: Scope, test: Expr) -> list[Fact]:
        """A calculated yes or no says less than the one comparison that settled it."""
        link = self.symbols.link_of(scope, test)
        if not link or not isinstance(link.field, Formula) or says_run_counts(test):
            return []
        if link.field.rows is not ONE_ROW and link.row != self.row:
            return []
        facts = list(self._deciding(scope.calculation.scope(link.field, link.run), fit(scope.calculation, link.cell)))
        is_telling = len(facts) == 1 and isinstance(facts[0].test, nodes.Compare | nodes.Probe)
        return (
            facts if is_telling and not _goes_without_saying(facts[0]) and not facts[0].test.children[0].whole else []
        )

    def _said(self, fact: Fact) -> str:
        scope, test, holds = fact
        if isinstance(test, nodes.Compare):
            left, right = self._side(scope, test.left, test.right), self._side(scope, test.right, test.left)
            equals = "is" if isinstance(bare(test.right), nodes.Fixed) else "equals"
            is_equal = scope.value(test.left, self.row) == scope.value(test.right, self.row)
            return f"{left} {(equals if is_equal else _VERBS[test.relation][holds])} {right}"
        if isinstance(test, nodes.Probe) and test.question != "outcome":
            name = plain(self.symbols.write(scope, test.ref))
            return self._name(scope, test.ref) + plain(self.symbols.flag(scope, test, holds)).removeprefix(name)
        return plain(self.symbols.statement(scope, test, holds)[0]) + " is yes" * (holds and bool(test.fields))

    def _side(self, scope: Scope, side: Expr, other: Expr) -> str:
        """Its name and, unless that is said by the comparison itself, its value."""
        part = self.symbols.inner(scope, side, through_operands=True)
        amount = self._amount(*part, fallback_unit=_unit(other))
        if isinstance(part.node, nodes.Fixed) and not part.node.symbol:
            return amount
        is_same = scope.value(side, self.row) == scope.value(other, self.row) and isinstance(bare(other), nodes.Fixed)
        return self._name(*part) + ("" if is_same or side.kind is Kind.TEXT else f" ({amount})")

    def _name(self, scope: Scope, node: Expr) -> str:
        link = self.symbols.link_of(scope, node)
        if link is None:
            return plain(self.symbols.write(scope, node))
        calculation, field = scope.calculation, link.field
        where = [short(calculation.state.run_name(link.run))] if link.run and link.run != self.cell.run else []
        own_row = rows_text(calculation, self.cell.field, [self.row])
        where += [row for row in [short(rows_text(calculation, field, [link.cell.row]))] if row not in ("", own_row)]
        label = named(calculation, field.label)
        return (
            f"“{label}”" if field.kind is Kind.TEXT or not field.symbol else f"{_in_a_sentence(label)} {field.symbol}"
        ) + "".join(f" of {each}" for each in where)

    def _amount(self, scope: Scope, node: Expr, fallback_unit: str = "") -> str:
        self.numbers.write(scope, node)
        value, calculation = scope.value(node, self.row), scope.calculation
        if absent(value) or isinstance(value, str):
            return number_of(value)
        part: Part = self.symbols.inner(scope, node, through_operands=True)
        link = self.symbols.link_of(*part)
        if link:
            text = result_text(calculation, link.cell)
        elif isinstance(part.node, nodes.Aggregate) and part.node.column:
            text = value_text(part.node.column, float(value))
        else:
            text = brief(float(value), 6 if isinstance(part.node, nodes.Fixed) else 4)
        return f"{re.sub('^-', '−', text)} {named(calculation, _unit(node) or fallback_unit)}".strip()


def _goes_without_saying(fact: Fact) -> bool:
    """The formula shows which inputs and runs it takes, and a reading is a detection unless something says not."""
    if isinstance(fact.test, nodes.Probe):
        return fact.test.question not in ("below", "outcome") or not fact.holds
    return fact.holds and says_run_counts(fact.test)
