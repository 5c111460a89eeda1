"""The tests that stand before a formula's arithmetic: is all that it needs there, and possible?"""

from collections.abc import Iterable

from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr
from core.model.fields import Calculated, Choice, Field, Input
from core.model.operators import Binding, Kind
from core.views.spreadsheet.arithmetic import Arithmetic, joined, literal, may_be_error, quoted, word_for
from core.views.spreadsheet.template import InRun

# What an IF further out has made sure of already.
Settled = frozenset[str]
_ANY_NUMBER = '">-1E+300"'


class Needs:
    """What must hold before an expression has a value: cells that are numbers, and tests that are false."""

    def __init__(self, settled: Settled) -> None:
        self.settled = settled
        self.numbers: dict[str, None] = {}
        self.tests: dict[str, None] = {}

    def add(self, tests: Iterable[str] = (), number: str = "") -> None:
        self.tests.update((test, None) for test in tests if test not in self.settled)
        if number and number not in self.settled:
            self.numbers[number] = None

    def all(self) -> Settled:
        return self.settled.union(self.numbers, self.tests) - {"TRUE"}

    def unmet(self) -> str:
        """A test that is true where something is absent; empty if nothing can be."""
        counted = [f"COUNT({','.join(self.numbers)})<{len(self.numbers)}"] * bool(self.numbers)
        return "TRUE" if "TRUE" in self.tests else joined("OR", [*counted, *self.tests])


class Guards(Arithmetic):
    def needs(self, run: InRun, node: Expr, settled: Settled) -> Needs:
        found = Needs(settled)
        self._collect(run, node, found)
        return found

    def surely(self, run: InRun, condition: Expr, side: bool) -> str:
        """A test that never fails, and holds exactly if the condition has a value and it is `side`; or ""."""
        run, condition = self.template.resolved(run, condition)
        parts: list[str] = []
        match condition:
            case nodes.Ref(field) if not may_be_error(field) and (cell := self.template.cell(run, condition)):
                return f"{cell}={word_for(field, side)}"
            case nodes.Probe("entered" | "known" | "outcome"):
                return self.value(run, condition if side else ~condition)
            case nodes.Apply(ops.NOT, (inner,)):
                return self.surely(run, inner, not side)
            case _ if cell := self.choice_asked(run, condition):
                keys = [part.value for part in condition.walk() if isinstance(part, nodes.Fixed)]
                field = next(field for part in condition.walk() for field in part.fields)
                assert isinstance(field, Choice)
                labels = [label for label in field.choices.values() if (label in keys) == side]
                return joined("OR", [f"{cell}={quoted(label)}" for label in labels]) if side or len(labels) < 3 else ""
            case nodes.Apply(operator, arguments) if operator is (ops.AND if side else ops.OR):
                parts = [self.surely(run, each, side) for each in arguments]
            case nodes.When(first, then, nodes.Fixed(bool(value))) if value is not side:
                parts = [self.surely(run, first, True), self.surely(run, then, side)]
        return joined("AND", parts) if all(parts) else ""

    def choice_asked(self, run: InRun, condition: Expr) -> str | None:
        """The cell of a choice, if the condition does nothing but ask whether it has one of some answers."""
        cells = set()
        for part in nodes.parts_of(ops.OR, condition):
            match part:
                case nodes.Compare(ops.EQUALS, nodes.Ref(Choice() as choice) as ref, nodes.Fixed(label)):
                    cells.add(self.template.cell(run, ref) if label in choice.choices.values() else None)
                case _:
                    return None
        return cells.pop() if len(cells) == 1 else None

    def _collect(self, run: InRun, node: Expr, found: Needs) -> None:
        run, node = self.template.resolved(run, node)
        match node:
            case nodes.Ref(field):
                if (cell := self.template.cell(run, node)) is None:
                    found.add(["TRUE"])
                elif field.kind is Kind.NUMBER:
                    found.add(self.impossible(run, field, cell, node.as_entered), number=cell)
                else:
                    found.add([self.is_blank(field, cell)])
            case nodes.Empty():
                found.add(["TRUE"])
            case nodes.Probe("entered" | "known" | "outcome"):
                pass
            case nodes.When():
                self._collect_branches(run, node, found)
            case _:
                for child in node.children:
                    self._collect(run, child, found)
                if isinstance(node, nodes.Aggregate | nodes.At | nodes.Position):
                    self._collect_column(run, node, found)

    def _collect_branches(self, run: InRun, node: nodes.When, found: Needs) -> None:
        condition = self.needs(run, node.condition, found.all())
        then, otherwise = (self.needs(run, each, condition.all()).unmet() for each in (node.then, node.otherwise))
        flag_run, flag = self.template.resolved(run, node.condition)
        is_one_sided = then and not otherwise and condition.unmet()
        if isinstance(flag, nodes.Ref) and is_one_sided and (holds := self.surely(flag_run, flag, True)):
            cell = self.template.cell(flag_run, flag)
            found.add([f"IF({holds},{then},{cell}<>{word_for(flag.field, False)})"])
            return
        self._collect(run, node.condition, found)
        if then or otherwise:
            test = f"IF({self.value(run, node.condition)},{then or 'FALSE'},{otherwise or 'FALSE'})"
            found.add([self._after(run, [node.condition], test, found.settled)])

    def _after(self, run: InRun, used: Iterable[Expr], test: str, settled: Settled) -> str:
        """OR evaluates all its tests, so one that would fail on a blank must first look for itself."""
        needs = Needs(settled)
        for node in used:
            if not _never_fails(node):
                self._collect(run, node, needs)
        unmet = needs.unmet()
        return "TRUE" if "TRUE" in (unmet, test) else f"IF({unmet},TRUE,{test})" if unmet else test

    def _collect_column(self, run: InRun, node: nodes.Aggregate | nodes.At | nodes.Position, found: Needs) -> None:
        length = self.template.length(run, node.fields[0])
        tests = []
        if isinstance(node, nodes.Aggregate):
            fewest = node.statistic.fewest_rows
            tests = ["TRUE"] if length < fewest else self._statistic_tests(run, node, length) if length else []
        elif not length:
            tests = ["TRUE"]
        elif isinstance(node, nodes.Position):
            found.add(number=self.value(run, node))
        else:
            number = self.value(run, node.number, Binding.JOIN)
            cell = f"INDEX({self.template.column(run, node.column)},{self.value(run, node.number)})"
            # INDEX takes row 0 for the whole column.
            before_first = [] if _is_from_one(node.number) else [f"{number}<1"]
            if node.kind is not Kind.NUMBER:
                unusable = f"IFERROR({self.is_blank(node.column, cell)},TRUE)"
            else:
                impossible = joined("OR", self.impossible(run, node.column, cell))
                unusable = f"IFERROR({impossible},TRUE)" * bool(impossible)
                found.add(number=cell)
            if unusable and before_first:
                tests = [f"IF({before_first[0]},TRUE,{unusable})"]
            else:
                found.add([unusable] * bool(unusable))
                tests = before_first
        found.add([self._after(run, node.children, test, found.settled) for test in tests])

    def _statistic_tests(self, run: InRun, node: nodes.Aggregate, length: int) -> list[str]:
        tests = [f"{self._known_count(run, column)}<{length}" for column, _ in node.conditions]
        criteria = self.criteria(run, node)
        covered = f"COUNTIFS({criteria})" if criteria else str(length)
        if node.column is not None:
            usable = f"COUNTIFS({criteria},{self._usable(run, node.column)})"
            tests.append(f"{usable if criteria else self._known_count(run, node.column)}<{covered}")
        if criteria and node.statistic.fewest_rows:
            tests.append(f"{covered}<{node.statistic.fewest_rows}")
        return tests

    def _usable(self, run: InRun, column: Field) -> str:
        """The arguments of COUNTIFS that pick a column's possible numbers."""
        # A decimal point inside a criterion would be misread where the decimal mark is a comma.
        criteria = [
            f'"{how.spreadsheet}{literal(bound)}"' if bound.is_integer() else f'"{how.spreadsheet}"&{literal(bound)}'
            for how, bound in (self.bounds(run, column) or {}).items()
        ]
        return ",".join(f"{self.template.column(run, column)},{criterion}" for criterion in criteria or [_ANY_NUMBER])

    def _known_count(self, run: InRun, column: Field) -> str:
        cells = self.template.column(run, column)
        if column.kind is Kind.FLAG:
            return f'COUNTIF({cells},"yes")+COUNTIF({cells},"no")'
        if isinstance(column, Choice):
            return f"SUMPRODUCT(ISNUMBER(MATCH({cells},{self.template.choices(column)},0))*1)"
        if column.kind is Kind.TEXT:
            return f'SUMPRODUCT(({cells}<>"")*1)'
        return f"COUNTIFS({self._usable(run, column)})" if self.bounds(run, column) else f"COUNT({cells})"


def _never_fails(node: Expr) -> bool:
    """Whatever its cells hold, since it does no arithmetic."""
    match node:
        case nodes.Ref(field):
            return not may_be_error(field)
        case (
            nodes.Probe("entered" | "known" | "outcome")
            | nodes.Fixed()
            | nodes.RowNumber()
            | nodes.RowLabel()
            | nodes.RowCount()
        ):
            return True
        case nodes.Compare(_, left, right) if left.kind is not Kind.TEXT and not (left.whole and right.whole):
            return False
        case nodes.Compare() | nodes.Probe() | nodes.When() | nodes.Apply(ops.AND | ops.OR | ops.NOT):
            return all(map(_never_fails, node.children))
    return False


def _is_from_one(number: Expr) -> bool:
    """Whether a row number is at least 1 wherever it has a value."""
    match number:
        case nodes.Fixed(float(value)):
            return value >= 1
        case nodes.Ref(Calculated() as field):
            return _is_from_one(field.rule)
        case nodes.Ref(Input() as field):
            return field.bounds.get(ops.AT_LEAST, 0) >= 1
        case nodes.When(_, then, otherwise):
            return _is_from_one(then) and _is_from_one(otherwise)
        case nodes.Aggregate(statistic):
            return statistic is ops.FIRST_ROW
    return isinstance(number, nodes.Position | nodes.RowNumber | nodes.Empty)
