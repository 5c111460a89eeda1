"""A cell's formula for a spreadsheet program.

A spreadsheet takes a blank for zero, so each formula first asks whether what it needs is there and possible, and
gives "" if not. Only the branch that is taken is asked. Flags are the texts "yes" and "no"; a check is its outcome.
The cell above a column of numbers and the one below it must hold no number: `previous` and `following` read them.
"""

from collections.abc import Callable
from typing import NamedTuple

from core.calc.engine import Calculation
from core.formulas.written import conversion_of
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model.expr import Expr
from core.model.fields import Calculated, Check, Field, Outcome
from core.model.operators import Kind
from core.views.spreadsheet.arithmetic import quoted
from core.views.spreadsheet.guards import Guards, Settled
from core.views.spreadsheet.template import Addresses, InRun, Part, Template

__all__ = ["Addresses", "Formulas", "Part", "SpreadsheetFormula", "quoted"]


class SpreadsheetFormula(NamedTuple):
    text: str  # with its "="
    is_array: bool  # must be stored as an array formula: Excel 2016 has no MINIFS


class Formulas:
    """For a job with one set of runs. Most cells of a field differ only in their addresses, and share a template."""

    def __init__(self) -> None:
        self._templates: dict[tuple[Field, bool, str], list[Template]] = {}

    def of(self, calculation: Calculation, cell: Cell, addresses: Addresses) -> SpreadsheetFormula:
        """Of a calculated cell or an input's conversion. On open rows, all rows but the first share one shape."""
        target, run, row = cell
        scope = calculation.scope(target, run)
        carries = isinstance(target, Calculated) and target.is_running and row > 0
        known = self._templates.setdefault((target, carries, calculation.state.unit(target, run)), [])
        template = next((each for each in known if each.fits(scope, row)), None)
        if template is None:
            template = Template(scope, row)
            template.finish(_Writer(template).cell(calculation, cell))
            known.append(template)
        return SpreadsheetFormula("=" + template.text(scope, row, addresses), template.is_array)


class _Words(NamedTuple):
    """What a cell shows for a flag that is true, for one that is false, and for no value."""

    true: str = '"yes"'
    false: str = '"no"'
    unknown: str = '""'


class _Writer(Guards):
    def cell(self, calculation: Calculation, cell: Cell) -> str:
        target, run, row = cell
        if isinstance(target, Check):
            return self._check(target)
        node = target.expression if isinstance(target, Calculated) else conversion_of(calculation, target, run)
        assert node is not None, f"{target.key} has no formula"
        if isinstance(node, nodes.Running):
            node = nodes.Apply(node.operator, (nodes.Ref(target, -1), node.term)) if row else node.term
        return self._result(None, node, frozenset(), _Words())

    def _check(self, check: Check) -> str:
        unknown = quoted(Outcome.NOT_EVALUATED.value)
        words = _Words(quoted(Outcome.PASS.value), quoted(check.unmet.value), unknown)
        if check.applies is None:
            text = self._result(None, check.rule, frozenset(), words)
        else:
            text = self._result(None, check.rule, self.needs(None, check.applies, frozenset()).all(), words)
            text = self._result(None, check.applies, frozenset(), _Words(text, '""', unknown))
        return f"IFERROR({text},{unknown})" if check.may_fault else text

    def _result(self, run: InRun, node: Expr, settled: Settled, words: _Words) -> str:
        run, node = self.template.resolved(run, node)
        if isinstance(node, nodes.Fixed) and node.kind is Kind.FLAG:
            return words.true if node.value else words.false
        if not isinstance(node, nodes.When) and node.kind is not Kind.FLAG:
            return _unless(self.needs(run, node, settled).unmet(), words.unknown, lambda: self.value(run, node))
        condition = node.condition if isinstance(node, nodes.When) else node
        needs = self.needs(run, condition, settled)
        if needs.unmet() == "TRUE":
            return words.unknown
        then, otherwise = words.true, words.false
        if isinstance(node, nodes.When):
            inside = settled | needs.all()
            then, otherwise = (self._result(run, each, inside, words) for each in (node.then, node.otherwise))
        if needs.unmet():
            # A test that holds only of a usable answer needs no other before it.
            holds, fails = (self.surely(run, condition, side) for side in (True, False))
            if holds and (otherwise == words.unknown or self._is_list_of_cases(run, node)):
                return f"IF({holds},{then},{otherwise})"
            if fails and then == words.unknown:
                return f"IF({fails},{otherwise},{then})"
            if holds and fails and isinstance(condition, nodes.Ref):
                return f"IF({holds},{then},IF({fails},{otherwise},{words.unknown}))"
        return _unless(needs.unmet(), words.unknown, lambda: f"IF({self.value(run, condition)},{then},{otherwise})")

    def _is_list_of_cases(self, run: InRun, node: Expr) -> bool:
        """Whether it asks one choice for one answer after another, and has no value if none is the one."""
        asked = set()
        while isinstance(node, nodes.When):
            asked.add(self.choice_asked(run, node.condition))
            run, node = self.template.resolved(run, node.otherwise)
        return isinstance(node, nodes.Empty) and len(asked) == 1 and None not in asked


def _unless(unmet: str, unknown: str, text: Callable[[], str]) -> str:
    return unknown if unmet == "TRUE" else f"IF({unmet},{unknown},{text()})" if unmet else text()
