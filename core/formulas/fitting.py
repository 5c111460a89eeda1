"""Fits a declaration to a job: takes the branches that its set-up decides, and merges those that have become the same.

Everything that a person reads of a formula, in the window, the report or the workbook, comes through here.
"""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from core import units
from core.calc.engine import Calculation, RememberingScope
from core.calc.filling import readings_around
from core.calc.scope import everywhere
from core.formulas.setup import Setup
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr, bare
from core.model.fields import Calculated, Field, Input
from core.model.functions import at
from core.model.operators import Kind, Values, absent
from core.model.rows import FixedRows

# The conditions on the way to a branch, each with whether it holds there.
_Assumed = Mapping[Hashable, bool]
_NEUTRAL = {ops.ADD: 0, ops.SUBTRACT: 0, ops.MULTIPLY: 1, ops.DIVIDE: 1}


def fit(calculation: Calculation, cell: Cell, node: Expr | None = None) -> Expr:
    """A calculated cell's rule, or another `node` as seen from that cell. The field's `applies` is no part of it.

    A running total keeps its shape, with the term of that row.
    """
    if node is None:
        assert isinstance(cell.field, Calculated)
        node = cell.field.rule
    setup = Setup(calculation.scope(cell.field, cell.run))
    return _Fitter(setup, np.array([cell.row])).fitted(node, {})


def fit_rows(setup: Setup, node: Expr, rows: Values) -> Iterator[tuple[Values, Expr]]:
    """These rows in groups that the set-up gives the same formula."""
    pending = [rows] if len(rows) else []
    while pending:
        rows = pending.pop()
        try:
            yield rows, _Fitter(setup, rows).fitted(node, {})
        except _RowsDiffer as split:
            pending += [rows[~split.like_first], rows[split.like_first]]


def conversion_of(calculation: Calculation, field: Field, run: str | None) -> Expr | None:
    """The formula from an input as entered to the equation's unit, if the two units differ."""
    unit = calculation.state.unit(field, run if field.per_run else None)
    if not isinstance(field, Input) or unit == field.unit:
        return None
    entry: Expr = nodes.Ref(field, as_entered=True)
    return units.convert(entry, unit, field.unit)


def filled_in_between(calculation: Calculation, field: Field, run: str | None) -> tuple[Values, Values]:
    """For each row of a log's column that was filled in, the rows of the readings around it; elsewhere -1."""
    return readings_around(calculation.filled(field, run))


def filling_of(calculation: Calculation, cell: Cell) -> Expr | None:
    """The straight line that gives an input's value, in the equation's unit, if it was filled in."""
    field, run, row = cell
    if not isinstance(field, Input) or field.along is None or row >= calculation.row_count(field.rows, run):
        return None
    before, after = (int(rows[row]) + 1 for rows in calculation.derived(field, run, filled_in_between))
    if not before:
        return None
    first, start = at(field, before), at(field.along, before)
    return first + (at(field, after) - first) * (field.along - start) / (at(field.along, after) - start)


def shape(node: Expr) -> Hashable:
    """Equal for expressions that read alike."""
    kept: dict[str, Hashable] = vars(node)
    if "_shape" not in kept:
        # Unlike a tuple, a frozen set works out its hash only once.
        kept["_shape"] = frozenset([_shape(node)])
    return kept["_shape"]


def _shape(node: Expr) -> Hashable:
    own: Hashable
    match node:
        case nodes.Fixed():
            own = (node.value, node.kind, node.symbol)
        case nodes.Ref():
            own = (node.shift, node.row_key, node.as_entered)
        case nodes.Empty():
            own = None
        case nodes.Because():
            own = node.sentence
        case _:
            own = tuple(map(vars(node).get, _TELLING))
    return (type(node).__name__, own, *node.fields, *map(shape, node.children))


_TELLING = ("operator", "relation", "statistic", "question", "exact", "outcome", "which", "cite", "run")


class _RowsDiffer(Exception):
    def __init__(self, like_first: Values) -> None:
        self.like_first = like_first


def _is_number(node: Expr, number: float | None) -> bool:
    node = bare(node)
    return isinstance(node, nodes.Fixed) and node.kind is Kind.NUMBER and not node.symbol and node.value == number


def _flag(node: Expr) -> bool | None:
    node = bare(node)
    return node.value if isinstance(node, nodes.Fixed) and isinstance(node.value, bool) else None


class _Fitter:
    def __init__(self, setup: Setup, rows: Values) -> None:
        self.setup, self.rows = setup, rows
        self.scope: RememberingScope = setup.scope

    def _shared(self, values: Values) -> Values:
        """The value that all the rows have."""
        if not isinstance(values, np.ndarray) or not values.ndim:
            return values
        first = values[self.rows[0]]
        if len(self.rows) > 1 and values.strides != (0,):
            like_first = absent(values[self.rows]) if absent(first) else values[self.rows] == first
            if not everywhere(like_first):
                raise _RowsDiffer(like_first)
        return first

    def _is_fixed(self, node: Expr) -> bool:
        return not self._shared(self.setup.live(node))

    def _is_empty(self, node: Expr) -> bool:
        return bool(self._shared(absent(self.scope.evaluate(node))))

    def fitted(self, node: Expr, assumed: _Assumed) -> Expr:
        match node:
            case nodes.Fixed() | nodes.Empty():
                return node
            case nodes.Marked():
                term = self.fitted(node.term, assumed)
                is_gone = isinstance(term, nodes.Empty) and not isinstance(node, nodes.Because)
                return term if is_gone else node if term is node.term else replace(node, term=term)
            case nodes.ByRow():
                rows = self.scope.rows
                assert isinstance(rows, FixedRows)
                key = self._shared(np.array([key if key in node.branches else "" for key in rows.keys]))
                return self.fitted(node.branches.get(key, node.otherwise), assumed)
            case nodes.When():
                return self._branches(node, assumed)
        if self._is_fixed(node):
            if self._is_empty(node):
                return nodes.Empty()
            if node.kind is Kind.FLAG:
                return nodes.Fixed(bool(self._shared(self.scope.evaluate(node))))
            if isinstance(node, nodes.Apply) and node.operator is ops.JOIN:
                return nodes.Fixed(str(self._shared(self.scope.evaluate(node))))
        fitted = self._parts(node, assumed)
        if assumed and node.kind is Kind.FLAG and (holds := assumed.get(shape(fitted))) is not None:
            return nodes.Fixed(holds)
        return fitted

    def _parts(self, node: Expr, assumed: _Assumed) -> Expr:
        match node:
            case nodes.Apply():
                return self._operation(node, assumed)
            case nodes.Compare(relation, left, right):
                sides = self.fitted(left, assumed), self.fitted(right, assumed)
                return node if sides == (left, right) else nodes.Compare(relation, *sides)
            case nodes.At(column, number):
                return nodes.At(column, self.fitted(number, assumed))
            case nodes.Position(column, key, exact):
                return nodes.Position(column, self.fitted(key, assumed), exact)
            case nodes.Running(operator, term):
                return nodes.Running(operator, self.fitted(term, {}))
            case nodes.InRun(term, run):
                return nodes.InRun(_Fitter(self.setup.in_run(run), self.rows).fitted(term, {}), run)
            case nodes.OverRuns(term):
                runs = self.scope.calculation.state.run_ids
                terms = [_Fitter(self.setup.in_run(run), self.rows).fitted(term, {}) for run in runs]
                # Where the runs were set up differently, the term keeps the cases that tell them apart.
                return replace(node, term=terms[0]) if len(set(map(shape, terms))) == 1 else node
        return node

    def _branches(self, node: nodes.When, assumed: _Assumed) -> Expr:
        condition = self.fitted(node.condition, assumed)
        if isinstance(bare(condition), nodes.Empty):
            return bare(condition)
        if (holds := _flag(condition)) is not None:
            return self.fitted(node.then if holds else node.otherwise, assumed)
        asked = shape(condition)
        then = self.fitted(node.then, {**assumed, asked: True})
        otherwise = self.fitted(node.otherwise, {**assumed, asked: False})
        if shape(then) == shape(otherwise) and (isinstance(then, nodes.Empty) or not self._is_empty(node.condition)):
            return then
        if _flag(then) is not None and _flag(otherwise) is (not _flag(then)):
            return condition if _flag(then) else ~condition
        return node if (condition, then, otherwise) == node.children else nodes.When(condition, then, otherwise)

    def _operation(self, node: nodes.Apply, assumed: _Assumed) -> Expr:
        operator = node.operator
        arguments = [self.fitted(each, assumed) for each in node.arguments]
        if operator in (ops.AND, ops.OR):
            arguments = list({shape(a): a for a in arguments if _flag(a) is not (operator is ops.AND)}.values())
            if len(arguments) < 2:
                return arguments[0] if arguments else nodes.Fixed(operator is ops.AND)
        elif operator is ops.NOT and (holds := _flag(arguments[0])) is not None:
            return nodes.Fixed(not holds)
        elif operator in _NEUTRAL:
            for dropped in (1, 0) if operator in (ops.ADD, ops.MULTIPLY) else (1,):
                if self._is_neutral(arguments[dropped], _NEUTRAL[operator]):
                    return arguments[1 - dropped]
        return node if tuple(arguments) == node.arguments else nodes.Apply(operator, tuple(arguments))

    def _is_neutral(self, node: Expr, number: float) -> bool:
        """A plain 0 or 1 is left out, and so is a count that the set-up makes 0. A named value stays in view."""
        is_step = isinstance(node, nodes.Ref) and node.field.working and node.whole
        is_count = is_step or isinstance(node, nodes.Tally | nodes.OverRuns | nodes.Aggregate)
        if is_count and not number and self._is_fixed(node):
            return bool(self._shared(self.scope.evaluate(node) == 0))
        return _is_number(node, number)
