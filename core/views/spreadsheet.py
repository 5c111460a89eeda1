"""A cell's formula for a spreadsheet program.

A spreadsheet takes a blank for zero, so each formula first asks whether what it needs is there, and gives ""
if not, or if an input is impossible. Only the branch that is taken is asked.
Flags are the texts "yes" and "no"; a check is its outcome.
The cell above a column of numbers and the one below it must hold no number: `previous` and `following` read them.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Protocol

from core import units
from core.calc.engine import Calculation
from core.calc.scope import RememberingScope
from core.calc.trace import resolved
from core.jobs.state import Cell
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr
from core.model.fields import Calculated, Check, Choice, Field, Input, Outcome, Text, YesNo
from core.model.operators import Binding, Kind, Relation
from core.model.rows import OpenRows
from core.views.written import conversion_of

Part = Literal["value", "entry", "qualifier"]
_ANY_NUMBER = '">-1E+300"'
_LONGEST_LITERAL = 255
_OPPOSITE = {ops.AT_LEAST: "<", ops.ABOVE: "<=", ops.AT_MOST: ">", ops.BELOW: ">="}


class Addresses(Protocol):
    """Where cells stand, as seen from the formula that is being written."""

    def cell(self, field: Field, run: str | None, row: int, part: Part, in_step: bool) -> str:
        """`row` may be one beyond either end. `in_step` says that it moves with the formula's own row.

        "value" is in the equation's unit, "entry" as entered, and "qualifier" the cell for a reading's “<”.
        """

    def column(self, field: Field, run: str | None) -> str:
        """The range of a field's values. Never asked of a table without rows."""

    def choices(self, field: Choice) -> str:
        """The range that lists what a choice can be."""

    def row_number(self) -> str:
        """The cell that numbers the formula's own row. Asked only on open rows."""


class SpreadsheetFormula(NamedTuple):
    text: str  # with its "="
    is_array: bool  # must be stored as an array formula: Excel 2016 has no MINIFS


def spreadsheet_formula(calculation: Calculation, cell: Cell, addresses: Addresses) -> SpreadsheetFormula:
    """Of a calculated cell, or of an input's conversion. On open rows, all rows but the first share one shape."""
    target, run, row = cell
    writer = _Writer(addresses, row)
    scope = calculation.scope(target, run)
    node = target.expression if isinstance(target, Calculated) else conversion_of(calculation, target, run)
    assert node is not None, f"{target.key} has no formula"
    if isinstance(node, nodes.Running):
        node = nodes.Apply(node.operator, (nodes.Ref(target, -1), node.term)) if row else node.term
    if isinstance(target, Check):
        text = writer.check(scope, target)
    else:
        text = writer.result(scope, node, frozenset(), ('"yes"', '"no"', '""'))
    return SpreadsheetFormula("=" + text, writer.is_array)


def quoted(text: str) -> str:
    if len(text) > _LONGEST_LITERAL:
        return f"({quoted(text[:_LONGEST_LITERAL])}&{quoted(text[_LONGEST_LITERAL:])})"
    return '"' + text.replace('"', '""') + '"'


def _number(value: float) -> str:
    """Spreadsheet programs keep 15 digits of a number in a formula."""
    return f"{value + 0.0:.15G}"


@dataclass
class _Needs:
    """What must hold before an expression has a value: cells that are numbers, and tests that are false."""

    numbers: dict[str, None] = field(default_factory=dict)
    tests: dict[str, None] = field(default_factory=dict)

    def all(self) -> frozenset[str]:
        return frozenset((*self.numbers, *self.tests))

    def unmet(self, settled: frozenset[str] = frozenset()) -> str:
        """A test that is true where something is absent; empty if nothing can be."""
        numbers = [cell for cell in self.numbers if cell not in settled]
        tests = [test for test in self.tests if test not in settled]
        if numbers:
            tests.insert(0, f"COUNT({','.join(numbers)})<{len(numbers)}")
        return "TRUE" if "TRUE" in tests else _any(tests)


def _any(tests: list[str]) -> str:
    return f"OR({','.join(tests)})" if len(tests) > 1 else "".join(tests)


class _Writer:
    def __init__(self, addresses: Addresses, row: int) -> None:
        self.addresses = addresses
        self.row = row
        self.is_array = False

    def check(self, scope: RememberingScope, check: Check) -> str:
        unknown = quoted(Outcome.NOT_EVALUATED.value)
        words = (quoted(Outcome.PASS.value), quoted(check.unmet.value), unknown)
        text = self.result(scope, check.rule, frozenset(), words)
        if check.applies is not None:
            text = self.result(scope, check.applies, frozenset(), (text, '""', unknown))
        return f"IFERROR({text},{unknown})" if check.may_fault else text

    def result(self, scope: RememberingScope, node: Expr, settled: frozenset[str], words: tuple[str, str, str]) -> str:
        """A cell's content. `words` stand for a flag that is true, one that is false, and no value."""
        scope, node = resolved(scope, node, self.row)
        needs = self.needs(scope, node.condition if isinstance(node, nodes.When) else node)
        unmet = needs.unmet(settled)
        if unmet == "TRUE":
            return words[2]
        if isinstance(node, nodes.When):
            settled |= needs.all()
            then = self.result(scope, node.then, settled, words)
            otherwise = self.result(scope, node.otherwise, settled, words)
            text = f"IF({self.value(scope, node.condition)},{then},{otherwise})"
        elif isinstance(node, nodes.Fixed) and node.kind is Kind.FLAG:
            text = words[0] if node.value else words[1]
        elif node.kind is Kind.FLAG:
            text = f"IF({self.value(scope, node)},{words[0]},{words[1]})"
        else:
            text = self.value(scope, node)
        return f"IF({unmet},{words[2]},{text})" if unmet else text

    def needs(self, scope: RememberingScope, node: Expr, found: _Needs | None = None) -> _Needs:
        found = _Needs() if found is None else found
        scope, node = resolved(scope, node, self.row)
        tests: Iterable[str] = ()
        match node:
            case nodes.Empty():
                tests = ["TRUE"]
            case nodes.Probe("entered" | "known"):
                pass
            case nodes.Ref():
                address = self._address(scope, node)
                if address is not None and node.kind is Kind.NUMBER:
                    found.numbers[address] = None
                    tests = self._impossible(scope, node.field, address, node.as_entered)
                else:
                    tests = ["TRUE" if address is None else self._is_blank(node.field, address)]
            case nodes.When(condition, then, otherwise):
                self.needs(scope, condition, found)
                branches = [self.needs(scope, branch).unmet(found.all()) for branch in (then, otherwise)]
                if any(branches):
                    choice = f"IF({self.value(scope, condition)},{branches[0] or 'FALSE'},{branches[1] or 'FALSE'})"
                    tests = [self._after(scope, [condition], choice)]
            case nodes.Aggregate() | nodes.At() | nodes.Position():
                for child in node.children:
                    self.needs(scope, child, found)
                tests = [self._after(scope, node.children, test) for test in self._column_tests(scope, node)]
            case _:
                for child in node.children:
                    self.needs(scope, child, found)
        found.tests.update(dict.fromkeys(tests))
        return found

    def _after(self, scope: RememberingScope, used: Iterable[Expr], test: str) -> str:
        """OR evaluates all its tests, so one that would fail on a blank must first look for itself."""
        needs = _Needs()
        for node in used:
            if not isinstance(node, nodes.Ref) or (isinstance(node.field, Calculated) and node.field.may_fault):
                self.needs(scope, node, needs)
        unmet = needs.unmet()
        return f"IF({unmet},TRUE,{test})" if unmet and test != "TRUE" else test

    def _column_tests(self, scope: RememberingScope, node: nodes.Aggregate | nodes.At | nodes.Position) -> list[str]:
        length = scope.calculation.row_count(node.fields[0].rows, scope.run)
        if not length:
            return [] if isinstance(node, nodes.Aggregate) and not node.statistic.fewest_rows else ["TRUE"]
        if isinstance(node, nodes.Position):
            return [f"NOT(ISNUMBER({self.value(scope, node)}))"]
        if isinstance(node, nodes.At):
            number = self.value(scope, node.number, Binding.JOIN)
            cell = f"INDEX({self._column(scope, node.column)},{number})"
            if node.kind is not Kind.NUMBER:
                blank = f"IFERROR({self._is_blank(node.column, cell)},TRUE)"
            elif impossible := self._impossible(scope, node.column, cell):
                blank = f"IF(ISNUMBER({cell}),{_any(impossible)},TRUE)"
            else:
                blank = f"NOT(ISNUMBER({cell}))"
            return [blank if isinstance(node.number, nodes.Position) else f"IF({number}<1,TRUE,{blank})"]
        tests = [f"{self._known_count(scope, column)}<{length}" for column, _ in node.conditions]
        criteria = self._criteria(scope, node)
        covered = f"COUNTIFS({criteria})" if criteria else str(length)
        if node.column is not None:
            usable = f"COUNTIFS({criteria},{self._usable(scope, node.column)})"
            tests.append(f"{usable if criteria else self._known_count(scope, node.column)}<{covered}")
        if criteria and node.statistic.fewest_rows:
            tests.append(f"{covered}<{node.statistic.fewest_rows}")
        return ["TRUE"] if length < node.statistic.fewest_rows else tests

    def _bounds(self, scope: RememberingScope, source: Field, as_entered: bool = False) -> dict[Relation, float] | None:
        """None for a cell that cannot hold an impossible number. A conversion has looked at its input already."""
        if not isinstance(source, Input) or source.locked:
            return None
        unit = scope.calculation.state.unit(source, scope.run_for(source, self.row))
        if unit != source.unit and not as_entered:
            return None
        return {how: float(f"{units.convert(bound, source.unit, unit):.12g}") for how, bound in source.bounds.items()}

    def _impossible(self, scope: RememberingScope, source: Field, cell: str, as_entered: bool = False) -> list[str]:
        bounds = self._bounds(scope, source, as_entered)
        if bounds is None:
            return []
        tests = [f"{cell}{_OPPOSITE[relation]}{_number(bound)}" for relation, bound in bounds.items()]
        return tests + [f"MOD(N({cell}),1)>0"] * source.whole

    def _usable(self, scope: RememberingScope, column: Field) -> str:
        """The arguments of COUNTIFS that pick a column's possible numbers."""
        # A decimal point inside a criterion would be misread where the decimal mark is a comma.
        criteria = [
            f'"{how.spreadsheet}{_number(bound)}"' if bound.is_integer() else f'"{how.spreadsheet}"&{_number(bound)}'
            for how, bound in (self._bounds(scope, column) or {}).items()
        ]
        return ",".join(f"{self._column(scope, column)},{criterion}" for criterion in criteria or [_ANY_NUMBER])

    def _known_count(self, scope: RememberingScope, column: Field) -> str:
        cells = self._column(scope, column)
        if column.kind is Kind.FLAG:
            return f'COUNTIF({cells},"yes")+COUNTIF({cells},"no")'
        if isinstance(column, Choice):
            return f"SUMPRODUCT(ISNUMBER(MATCH({cells},{self.addresses.choices(column)},0))*1)"
        if column.kind is Kind.TEXT:
            return f'COUNTIF({cells},"?*")'
        return f"COUNTIFS({self._usable(scope, column)})" if self._bounds(scope, column) else f"COUNT({cells})"

    def _is_blank(self, source: Field, cell: str) -> str:
        """Of a text or a flag. An answer that is not on its list is no answer."""
        if isinstance(source, Check):
            return f'OR({cell}="",{cell}={quoted(Outcome.NOT_EVALUATED.value)})'
        if isinstance(source, Choice):
            return f"ISNA(MATCH({cell},{self.addresses.choices(source)},0))"
        if isinstance(source, YesNo):
            return f'AND({cell}<>"yes",{cell}<>"no")'
        return f'IFERROR({cell},"")=""' if isinstance(source, Calculated) and source.may_fault else f'{cell}=""'

    def value(self, scope: RememberingScope, node: Expr, within: int = Binding.CHOICE) -> str:
        """The arithmetic alone, for where its needs are known to be met."""
        text, binding = self._value(*resolved(scope, node, self.row))
        return f"({text})" if binding < within else text

    def _value(self, scope: RememberingScope, node: Expr) -> tuple[str, Binding]:
        match node:
            case nodes.Fixed(bool(value)):
                return str(value).upper(), Binding.ATOM
            case nodes.Fixed(str(value)):
                return quoted(value), Binding.ATOM
            case nodes.Fixed(float(value), _, spelled):
                return spelled or _number(value), Binding.CHOICE if value < 0 else Binding.ATOM
            case nodes.Ref():
                return _read(node.field, self._address(scope, node) or '""')
            case nodes.Probe():
                return self._probe(scope, node), Binding.COMPARISON
            case nodes.Apply(operator, arguments) if "{}" in operator.spreadsheet:
                return operator.spreadsheet.format(",".join(self.value(scope, a) for a in arguments)), Binding.ATOM
            case nodes.Apply(operator, (first, *rest)):
                tighter = operator.binding + 1
                left = self.value(scope, first, tighter if operator is ops.POWER else operator.binding)
                parts = [left, *(self.value(scope, argument, tighter) for argument in rest)]
                return operator.spreadsheet.join(parts), operator.binding
            case nodes.Compare():
                return self._compare(scope, node), Binding.COMPARISON
            case nodes.When():
                return f"IF({','.join(self.value(scope, child) for child in node.children)})", Binding.ATOM
            case nodes.RowNumber():
                is_open = isinstance(scope.rows, OpenRows)
                return self.addresses.row_number() if is_open else str(self.row + 1), Binding.ATOM
            case nodes.RowLabel():
                return quoted(scope.value(node, self.row)), Binding.ATOM
        return self._of_column(scope, node) if node.fields else '""', Binding.ATOM

    def _of_column(self, scope: RememberingScope, node: Expr) -> str:
        length = scope.calculation.row_count(node.fields[0].rows, scope.run)
        if not length or isinstance(node, nodes.RowCount):
            return str(length)
        column = self._column(scope, node.fields[0])
        match node:
            case nodes.At(values, number):
                text, binding = _read(values, f"INDEX({column},{self.value(scope, number)})")
                return text if binding is Binding.ATOM else f"({text})"
            case nodes.Position(_, key, True):
                return f"MATCH({self._key(scope, key)},{column},0)"
            case nodes.Position(_, key):
                return f"MATCH({self.value(scope, key, Binding.SUM)}+{ops.NOISE:.0E},{column},1)"
            case nodes.Tally(_, outcome):
                return f"COUNTIF({column},{quoted(outcome)})"
        assert isinstance(node, nodes.Aggregate)
        name, criteria = node.statistic.spreadsheet, self._criteria(scope, node)
        if node.statistic is ops.FIRST_ROW:
            return f"MATCH({self._key(scope, node.conditions[0][1])},{column},0)"
        if node.statistic is ops.COUNT or not criteria:
            return f"{name}({criteria or column})"
        if node.statistic in (ops.TOTAL, ops.MEAN):
            return f"{name}IFS({column},{criteria})"
        self.is_array = True
        tests = "*".join(f"({self._column(scope, keys)}={self._key(scope, key)})" for keys, key in node.conditions)
        return f"{name}(IF({tests},{column}))"

    def _criteria(self, scope: RememberingScope, node: nodes.Aggregate) -> str:
        return ",".join(f"{self._column(scope, keys)},{self._key(scope, key)}" for keys, key in node.conditions)

    def _key(self, scope: RememberingScope, key: Expr) -> str:
        if key.kind is not Kind.FLAG:
            return self.value(scope, key, Binding.JOIN)
        if isinstance(key, nodes.Fixed):
            return '"yes"' if key.value else '"no"'
        return f'IF({self.value(scope, key)},"yes","no")'

    def _compare(self, scope: RememberingScope, node: nodes.Compare) -> str:
        left, right = (self.value(scope, side, Binding.JOIN) for side in node.children)
        sign = node.relation.spreadsheet
        if Kind.TEXT in (node.left.kind, node.right.kind):
            typed = any(isinstance(used, Text) for part in node.walk() for used in part.fields)
            return f"EXACT({left},{right})" if typed else f"{left}={right}"
        if node.left.whole and node.right.whole:
            return f"{left}{sign}{right}"
        difference = left if right == "0" else self.value(scope, node.left - node.right)
        return f"ROUND({difference},{ops.NOISE_DECIMALS}){sign}0"

    def _probe(self, scope: RememberingScope, node: nodes.Probe) -> str:
        parts: dict[str, Part] = {"entered": "entry", "below": "qualifier", "known": "value"}
        address = self._address(scope, node.ref, parts[node.question])
        if address is None:
            return "FALSE"
        if node.question != "known":
            return f'{address}<>""' if node.question == "entered" else f'TRIM({address})="<"'
        if node.ref.kind is not Kind.NUMBER:
            return f"NOT({self._is_blank(node.ref.field, address)})"
        impossible = self._impossible(scope, node.ref.field, address)
        return f"AND(ISNUMBER({address}),NOT({_any(impossible)}))" if impossible else f"ISNUMBER({address})"

    def _address(self, scope: RememberingScope, ref: nodes.Ref, part: Part = "value") -> str | None:
        in_step = ref.field.rows is scope.rows and ref.row_key is None
        row = self.row + ref.shift if in_step else scope.row_for(ref, self.row)
        if row is None:
            return None
        run = scope.run_for(ref.field, self.row)
        return self.addresses.cell(ref.field, run, row, "entry" if ref.as_entered else part, in_step)

    def _column(self, scope: RememberingScope, column: Field) -> str:
        return self.addresses.column(column, scope.run_for(column))


def _read(source: Field, address: str) -> tuple[str, Binding]:
    if source.kind is not Kind.FLAG:
        return address, Binding.ATOM
    return (
        f"{address}={quoted(Outcome.PASS.value if isinstance(source, Check) else 'yes')}",
        Binding.COMPARISON,
    )
