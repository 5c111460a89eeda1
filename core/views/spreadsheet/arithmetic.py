"""An expression's arithmetic alone, for where what it needs is known to be there."""

from core import units
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr
from core.model.fields import Calculated, Check, Choice, Field, Input, Outcome, Text, YesNo
from core.model.operators import Binding, Kind, Relation
from core.views.spreadsheet.template import InRun, Part, Template

_LONGEST_LITERAL = 255
_OPPOSITE = {ops.AT_LEAST: "<", ops.ABOVE: "<=", ops.AT_MOST: ">", ops.BELOW: ">="}
_ABOUT_ZERO = {ops.ABOVE: ">=", ops.AT_MOST: "<", ops.AT_LEAST: ">-", ops.BELOW: "<=-"}


def quoted(text: str) -> str:
    if len(text) > _LONGEST_LITERAL:
        return f"({quoted(text[:_LONGEST_LITERAL])}&{quoted(text[_LONGEST_LITERAL:])})"
    return '"' + text.replace('"', '""') + '"'


def literal(number: float) -> str:
    """Spreadsheet programs keep 15 digits of a number in a formula."""
    return f"{number + 0.0:.15G}"


def joined(function: str, tests: list[str]) -> str:
    return f"{function}({','.join(tests)})" if len(tests) > 1 else "".join(tests)


def word_for(flag: Field, value: bool) -> str:
    if isinstance(flag, Check):
        return quoted((Outcome.PASS if value else flag.unmet).value)
    return '"yes"' if value else '"no"'


def may_be_error(source: Field) -> bool:
    return isinstance(source, Calculated) and source.may_fault and not isinstance(source, Check)


class Arithmetic:
    def __init__(self, template: Template) -> None:
        self.template = template

    def value(self, run: InRun, node: Expr, within: int = Binding.CHOICE) -> str:
        text, binding = self._value(*self.template.resolved(run, node))
        return f"({text})" if binding < within else text

    def criteria(self, run: InRun, node: nodes.Aggregate) -> str:
        return ",".join(f"{self.template.column(run, keys)},{self._key(run, key)}" for keys, key in node.conditions)

    def bounds(self, run: InRun, source: Field, as_entered: bool = False) -> dict[Relation, float] | None:
        """None for a cell that cannot hold an impossible number. A conversion has looked at its input already."""
        if not isinstance(source, Input) or source.locked:
            return None
        unit = self.template.unit(run, source)
        if unit != source.unit and not as_entered:
            return None
        return {how: float(f"{units.convert(bound, source.unit, unit):.12g}") for how, bound in source.bounds.items()}

    def impossible(self, run: InRun, source: Field, cell: str, as_entered: bool = False) -> list[str]:
        bounds = self.bounds(run, source, as_entered)
        if bounds is None:
            return []
        tests = [f"{cell}{_OPPOSITE[relation]}{literal(bound)}" for relation, bound in bounds.items()]
        return tests + [f"MOD(N({cell}),1)>0"] * source.whole

    def is_blank(self, source: Field, cell: str) -> str:
        """Of a text or a flag. An answer that is not on its list is no answer."""
        if isinstance(source, Check):
            return f'OR({cell}="",{cell}={quoted(Outcome.NOT_EVALUATED.value)})'
        if isinstance(source, Choice):
            return f"ISNA(MATCH({cell},{self.template.choices(source)},0))"
        if isinstance(source, YesNo):
            return f'AND({cell}<>"yes",{cell}<>"no")'
        return f'IFERROR({cell},"")=""' if may_be_error(source) else f'{cell}=""'

    def _value(self, run: InRun, node: Expr) -> tuple[str, Binding]:
        match node:
            case nodes.Ref(field):
                cell = self.template.cell(run, node) or '""'
                is_flag = field.kind is Kind.FLAG
                return (f"{cell}={word_for(field, True)}", Binding.COMPARISON) if is_flag else (cell, Binding.ATOM)
            case nodes.Fixed(bool(value)):
                return str(value).upper(), Binding.ATOM
            case nodes.Fixed(str(value)):
                return quoted(value), Binding.ATOM
            case nodes.Fixed(float(value), _, spelled):
                return spelled or literal(value), Binding.CHOICE if value < 0 else Binding.ATOM
            case nodes.Probe():
                return self._probe(run, node), Binding.COMPARISON
            case nodes.Apply(ops.NOT, (nodes.Ref() as ref,)):
                cell = self.template.cell(run, ref) or '""'
                return f"{cell}={word_for(ref.field, False)}", Binding.COMPARISON
            case nodes.Apply(ops.NOT, (nodes.Compare(ops.EQUALS, nodes.Ref(Choice()) as ref, nodes.Fixed() as key),)):
                return f"{self.value(run, ref)}<>{self.value(run, key)}", Binding.COMPARISON
            case nodes.Apply(operator, arguments) if "{}" in operator.spreadsheet:
                return operator.spreadsheet.format(",".join(self.value(run, each) for each in arguments)), Binding.ATOM
            case nodes.Apply(operator, (first, *rest)):
                tighter = operator.binding + 1
                left = self.value(run, first, tighter if operator is ops.POWER else operator.binding)
                parts = [left, *(self.value(run, argument, tighter) for argument in rest)]
                return operator.spreadsheet.join(parts), operator.binding
            case nodes.Compare():
                return self._compare(run, node), Binding.COMPARISON
            case nodes.When():
                return f"IF({','.join(self.value(run, child) for child in node.children)})", Binding.ATOM
            case nodes.RowNumber():
                return self.template.row_number(), Binding.ATOM
            case nodes.RowLabel():
                return quoted(self.template.row_label(run)), Binding.ATOM
        return self._of_column(run, node) if node.fields else '""', Binding.ATOM

    def _of_column(self, run: InRun, node: Expr) -> str:
        length = self.template.length(run, node.fields[0])
        if not length or isinstance(node, nodes.RowCount):
            return str(length)
        column = self.template.column(run, node.fields[0])
        match node:
            case nodes.At(values, number):
                cell = f"INDEX({column},{self.value(run, number)})"
                return f"({cell}={word_for(values, True)})" if values.kind is Kind.FLAG else cell
            case nodes.Position(_, key, True):
                return f"MATCH({self._key(run, key)},{column},0)"
            case nodes.Position(_, key):
                return f"MATCH({self.value(run, key, Binding.SUM)}+{ops.NOISE:.0E},{column},1)"
            case nodes.Tally(_, outcome):
                return f"COUNTIF({column},{quoted(outcome)})"
        assert isinstance(node, nodes.Aggregate)
        name, criteria = node.statistic.spreadsheet, self.criteria(run, node)
        if node.statistic is ops.FIRST_ROW:
            return f"MATCH({self._key(run, node.conditions[0][1])},{column},0)"
        if node.statistic is ops.COUNT or not criteria:
            return f"{name}({criteria or column})"
        if node.statistic in (ops.TOTAL, ops.MEAN):
            return f"{name}IFS({column},{criteria})"
        self.template.is_array = True
        tests = [f"{self.template.column(run, keys)}={self._key(run, key)}" for keys, key in node.conditions]
        return f"{name}(IF({'*'.join(f'({test})' for test in tests) if tests[1:] else tests[0]},{column}))"

    def _key(self, run: InRun, key: Expr) -> str:
        if key.kind is not Kind.FLAG:
            return self.value(run, key, Binding.JOIN)
        if isinstance(key, nodes.Fixed):
            return '"yes"' if key.value else '"no"'
        return f'IF({self.value(run, key)},"yes","no")'

    def _compare(self, run: InRun, node: nodes.Compare) -> str:
        left, right = (self.value(run, side, Binding.JOIN) for side in node.children)
        sign = node.relation.spreadsheet
        if Kind.TEXT in (node.left.kind, node.right.kind):
            typed = any(isinstance(used, Text) for part in node.walk() for used in part.fields)
            return f"EXACT({left},{right})" if typed else f"{left}={right}"
        if node.left.whole and node.right.whole:
            return f"{left}{sign}{right}"
        difference = left if right == "0" else self.value(run, node.left - node.right)
        numbers = (part.value for part in node.walk() if isinstance(part, nodes.Fixed) and part.kind is Kind.NUMBER)
        if node.relation in _ABOUT_ZERO and any(abs(float(number)) >= 1e9 for number in numbers):
            # The same test, since the `formulas` library cannot round a number of more than 19 digits.
            return f"{difference}{_ABOUT_ZERO[node.relation]}{ops.NOISE:.0E}"
        return f"ROUND({difference},{ops.NOISE_DECIMALS}){sign}0"

    def _probe(self, run: InRun, node: nodes.Probe) -> str:
        parts: dict[str, Part] = {"entered": "entry", "below": "qualifier", "known": "value", "outcome": "value"}
        cell = self.template.cell(run, node.ref, parts[node.question])
        if cell is None:
            return "FALSE"
        if node.question == "outcome":
            return f"{cell}={quoted(node.outcome)}"
        if node.question != "known":
            return f'{cell}<>""' if node.question == "entered" else f'TRIM({cell})="<"'
        if node.ref.kind is not Kind.NUMBER:
            return f"NOT({self.is_blank(node.ref.field, cell)})"
        impossible = self.impossible(run, node.ref.field, cell)
        return f"AND(ISNUMBER({cell}),NOT({joined('OR', impossible)}))" if impossible else f"ISNUMBER({cell})"
