"""Which values a job's set-up decides, and which stay live: those that follow its data.

The set-up is the choices, texts and switches, the row pickers, and which optional inputs are used. The data are all
other numbers, each “<” mark, whether a run counts, and what the analyst attests with a yes or a no.
"""

from functools import cache, reduce
from operator import or_

import numpy as np

from core.calc.engine import Calculation, RememberingScope
from core.calc.scope import anywhere, everywhere, item, spread
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr
from core.model.fields import Calculated, Check, Entry, Field, Input, Outcome, YesNo
from core.model.form import Form
from core.model.operators import Kind, Values, absent
from core.model.report_items import RunCounts
from core.model.rows import ONE_ROW


def is_setup(form: Form, field: Entry) -> bool:
    if isinstance(field, YesNo) and not isinstance(field, RunCounts):
        return field.option or field in _switches(form) or (field.default is not None and not field.per_run)
    return field.kind is Kind.TEXT or field.locked or (isinstance(field, Input) and field.row_of is not None)


@cache
def _switches(form: Form) -> frozenset[Field]:
    """What decides whether a number is asked for."""
    asked = (field.applies for field in form.entries if isinstance(field, Input) and field.applies is not None)
    return frozenset(field for condition in asked for node in condition.walk() for field in node.fields)


@cache
def _never_lacks(field: Field) -> bool:
    """Whether it keeps its value for as long as the inputs that it asks for are there, as a count of checks does."""
    if field.applies is not None or not isinstance(field, Calculated):
        return field.applies is None and isinstance(field, Entry) and not field.optional
    return _always_gives(field.rule)


def _always_gives(node: Expr) -> bool:
    match node:
        case nodes.Tally() | nodes.Probe("entered" | "known" | "outcome"):
            return True
        case nodes.Ref(field, shift):
            return not shift and _never_lacks(field)
        case nodes.Aggregate(ops.TOTAL | ops.COUNT):
            return all(map(_never_lacks, node.fields)) and all(map(_always_gives, node.children))
        case nodes.Apply(operator) if operator.fault:
            return False
    return not isinstance(node, nodes.Empty) and not node.fields and all(map(_always_gives, node.children))


def live_rows(calculation: Calculation, field: Field, run: str | None) -> Values:
    """A flag for each row, or one for a single value: whether the data can change the cell."""
    return calculation.derived(field, run, _live_rows)


def _live_rows(calculation: Calculation, field: Field, run: str | None) -> Values:
    setup = Setup(calculation.scope(field, run))
    if isinstance(field, Calculated):
        live = setup.live(field.expression)
        if isinstance(field, Check) and field.applies is not None:
            live = live | setup.live(field.applies)
    else:
        assert isinstance(field, Entry)
        live = np.False_ if is_setup(calculation.form, field) else _is_in_use(setup, field)
    return live if field.rows is ONE_ROW else spread(live, calculation.row_count(field.rows, run))


def _is_in_use(setup: "Setup", field: Entry) -> Values:
    calculation, run = setup.scope.calculation, setup.scope.run
    given = np.logical_or(calculation.filled(field, run), np.logical_not(absent(calculation.values(field, run))))
    if field.optional or everywhere(given):
        return given
    asked = calculation.applies(field, run) != 0
    return given | asked | (field.applies is not None and setup.live(field.applies))


class Setup:
    """Answers for the parts of the formulas in one table."""

    def __init__(self, scope: RememberingScope) -> None:
        self.scope = scope
        self._live = scope.live
        self._runs: dict[str, Setup] = {}

    def in_run(self, run: str) -> "Setup":
        if run not in self._runs:
            self._runs[run] = Setup(self.scope.in_run(run))
        return self._runs[run]

    def live(self, node: Expr) -> Values:
        found = self._live.get(node)
        if found is None:
            found = self._live[node] = self._is_live(node)
        return found

    def column(self, field: Field) -> Values:
        return live_rows(self.scope.calculation, field, self.scope.run)

    def candidates(self, node: nodes.Aggregate, row: int) -> tuple[Values, Values]:
        """The rows that the set-up does not keep out of a statistic, and those that the data still let in or out."""
        possible = np.ones(len(self.scope.column(node.fields[0])), bool)
        undecided = ~possible
        for field, key in node.conditions:
            live, values = self.column(field) | item(self.live(key), row), self.scope.column(field)
            possible &= live | (values == self.scope.value(key, row)) | absent(values)
            undecided = undecided | live
        if node.weights is not None:
            possible &= self.column(node.weights) | (self.scope.column(node.weights) != 0)
        return possible, possible & undecided

    def _empty(self, node: Expr) -> Values:
        empty = absent(self.scope.evaluate(node))
        return empty if isinstance(empty, np.ndarray) else np.True_ if empty else np.False_

    def _of_cell(self, ref: nodes.Ref) -> Values:
        calculation = self.scope.calculation
        live = self.scope.aligned(ref, lambda field, run: calculation.derived(field, run, _live_rows), Kind.FLAG)
        return live if live.dtype == bool else live == 1

    def _is_live(self, node: Expr) -> Values:
        match node:
            case nodes.Ref():
                return self._of_cell(node)
            case nodes.Probe("entered" | "known", ref) if isinstance(ref.field, Entry):
                return self.live(ref) & (self.scope.evaluate(node) == 0)
            case nodes.Probe("known", ref) if _never_lacks(ref.field):
                return self.live(ref) & (self.scope.evaluate(node) == 0)
            case nodes.Probe("outcome", ref) if not self._can_have(ref.field, node.outcome):
                return np.False_
            case nodes.Probe() | nodes.Marked():
                return self.live(node.children[0])
            case nodes.Apply() | nodes.Compare():
                return self._of_operation(node)
            case nodes.When():
                return self._of_branches(node)
            case nodes.ByRow():
                rows = range(self.scope.length)
                return np.array([item(self.live(self.scope.branch_for(node, row)), row) for row in rows], bool)
            case nodes.Aggregate():
                if not any(isinstance(self.scope.evaluate(key), np.ndarray) for key in node.children):
                    return self._of_statistic(node, 0)
                return np.array([self._of_statistic(node, row) for row in range(self.scope.length)], bool)
            case nodes.At(column, number):
                live, row = self.column(column), self.scope.evaluate(number)
                inside = np.where((row >= 1) & (row <= len(live)), row, 0).astype(np.intp)
                return self.live(number) | np.concatenate([[False], live])[inside]
            case nodes.Position(column, key):
                return self.live(key) | (anywhere(self.column(column)) & ~self._empty(key))
            case nodes.Running(_, term):
                return np.logical_or.accumulate(spread(self.live(term), self.scope.length))
            case nodes.InRun(term, run):
                return self.in_run(run).live(term)
            case nodes.OverRuns():
                return self.live(node.spelled_out(self.scope.calculation.state.run_ids))
            case nodes.ReadingGap():
                return np.bool_(self.scope.gap_rows(node) is not None)
            case nodes.Tally(checks, outcome):
                return np.bool_(any(self._can_have(c, outcome) and anywhere(self.column(c)) for c in checks))
        return np.False_

    def _can_have(self, check: Field, outcome: str) -> bool:
        assert isinstance(check, Check)
        if outcome == Outcome.COVERED.value:
            return any(deviation.check is check for deviation in self.scope.calculation.deviations)
        return Outcome(outcome) in (Outcome.PASS, Outcome.NOT_EVALUATED, check.unmet)

    def _of_operation(self, node: nodes.Apply | nodes.Compare) -> Values:
        live = reduce(or_, map(self.live, node.children))
        if not anywhere(live):
            return live
        deciding = {ops.AND: 0, ops.OR: 1}.get(node.operator) if isinstance(node, nodes.Apply) else None
        for child in node.children:
            if everywhere(self.live(child)):
                continue
            decides = self._empty(child)
            if deciding is not None:
                decides = decides | (self.scope.evaluate(child) == deciding) & ~self._empty(node)
            live = live & (self.live(child) | ~decides)
        return live

    def _of_branches(self, node: nodes.When) -> Values:
        test, undecided = self.scope.evaluate(node.condition), self.live(node.condition)
        live = np.False_
        for branch, side in ((node.then, 1), (node.otherwise, 0)):
            if anywhere(possible := undecided | (test == side)):
                live = live | possible & self.live(branch)
        if everywhere(live | ~undecided):
            return live
        both_empty = self._empty(node.then) & self._empty(node.otherwise)
        same = (self.scope.evaluate(node.then) == self.scope.evaluate(node.otherwise)) & ~self._empty(node.condition)
        return live | undecided & ~(both_empty | same)

    def _of_statistic(self, node: nodes.Aggregate, row: int) -> Values:
        possible, undecided = self.candidates(node, row)
        for field in node.fields:
            lacking = ~self.column(field) & absent(self.scope.column(field))
            if anywhere(lacking & (possible & ~undecided if field is node.column else True)):
                return np.False_
        numbers = (anywhere(self.column(field)[possible]) for field in (node.column, node.weights) if field is not None)
        return np.bool_(anywhere(undecided) or any(numbers))
