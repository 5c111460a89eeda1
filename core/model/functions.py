"""The functions that formulas are written with."""

import math
from collections.abc import Mapping
from functools import reduce
from typing import Literal

from core.errors import DeclarationError
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr, Operand, Term, apply, expr
from core.model.fields import Check, Choice, Entry, Field, Input, Outcome, Text
from core.model.operators import Kind
from core.model.rows import FixedRows

PI: Expr = nodes.Fixed(math.pi, "π", "PI()")
EMPTY: Expr = nodes.Empty()


def empty(reason: str) -> Expr:
    """No value; the cell, and those that wait for it, give this reason."""
    return nodes.Empty(reason)


def sqrt(term: Term) -> Expr:
    return apply(ops.SQRT, term)


def exp(term: Term) -> Expr:
    return apply(ops.EXP, term)


def ln(term: Term) -> Expr:
    return apply(ops.LN, term)


def log10(term: Term) -> Expr:
    return apply(ops.LOG10, term)


def floor(term: Term) -> Expr:
    return apply(ops.FLOOR, term)


def round_to_figures(term: Term, figures: Term) -> Expr:
    """To so many significant figures, halves away from zero."""
    value = expr(term)
    return when(value.equals(0), value, apply(ops.ROUND, value, expr(figures) - 1 - floor(log10(abs(value)))))


def round_to(term: Term, decimals: Term) -> Expr:
    """Halves go away from zero. Only for a rule that itself prescribes rounding."""
    return apply(ops.ROUND, term, decimals)


def lesser(*terms: Term) -> Expr:
    return apply(ops.LESSER, *terms)


def greater(*terms: Term) -> Expr:
    return apply(ops.GREATER, *terms)


def add(*terms: Term) -> Expr:
    return reduce(Operand.__add__, map(expr, terms))


def student_t(both_tails: Term, freedom: Term) -> Expr:
    """The t that is exceeded, in either direction, with probability `both_tails`."""
    return apply(ops.STUDENT_T, both_tails, freedom)


def add_months(day: Term, months: Term) -> Expr:
    return apply(ops.ADD_MONTHS, day, months)


def join(*parts: Term) -> Expr:
    """Text from texts and whole numbers. Programs spell other numbers differently, so none is allowed."""
    if not all(expr(part).kind is Kind.TEXT or expr(part).whole for part in parts):
        raise DeclarationError("join() takes text and whole numbers")
    return apply(ops.JOIN, *parts)


def mentions(text: Text, word: str) -> Expr:
    """Whether what the analyst wrote has this word, in any case. A blank has none."""
    return when(entered(text), apply(ops.MENTIONS, text, nodes.Word(word)), False)


def between(value: Term, low: Term, high: Term) -> Expr:
    """From `low` to `high`, both included."""
    middle = expr(value)
    return (middle >= low) & (middle <= high)


def when(condition: Term, then: Term, otherwise: Term = EMPTY) -> Expr:
    return nodes.When(expr(condition), expr(then), expr(otherwise))


def first_of(*branches: tuple[Term, Term], otherwise: Term = EMPTY) -> Expr:
    """The value beside the first condition that holds."""
    result = expr(otherwise)
    for condition, value in reversed(branches):
        result = when(condition, value, result)
    return result


def cases(choice: Choice, values: Mapping[str, Term], otherwise: Term | None = None) -> Expr:
    """A value for each key of a choice."""
    branches = [(choice.is_(key), value) for key, value in values.items()]
    if otherwise is not None:
        return first_of(*branches, otherwise=otherwise)
    if set(values) != set(choice.choices):
        raise DeclarationError(f"cases() on “{choice.label}” needs every choice, or otherwise=")
    return first_of(*branches)


def by_row(values: Mapping[str, Term], otherwise: Term = EMPTY) -> Expr:
    return nodes.ByRow({key: expr(value) for key, value in values.items()}, expr(otherwise))


def _ref(cell: Operand) -> nodes.Ref:
    node = nodes.bare(cell.as_expr())
    if not isinstance(node, nodes.Ref):
        raise DeclarationError("a field is needed here, not an expression")
    return node


def _column(operand: Operand) -> Field:
    ref = _ref(operand)
    if ref.shift or ref.row_key is not None:
        raise DeclarationError("a whole column is needed here")
    return ref.field


def entered(cell: Operand) -> Expr:
    """Whether an input holds anything. A typo counts, so that it never falls back to something else."""
    ref = _ref(cell)
    if not isinstance(ref.field, Entry) or ref.field.default is not None or ref.shift:
        raise DeclarationError("entered() takes an input that has no default, in the matching row")
    return nodes.Probe("entered", ref)


def known(cell: Operand) -> Expr:
    """Whether a cell has a value."""
    return nodes.Probe("known", _ref(cell))


def has_outcome(check: Operand, outcome: Outcome) -> Expr:
    """Whether a check's cell has this outcome. Unlike the check as a flag, it knows of deviations and has a value."""
    return nodes.Probe("outcome", _ref(check), outcome.value)


def entered_or(cell: Operand, fallback: Term) -> Expr:
    return when(entered(cell), cell, fallback)


def _shifted(column: Field, shift: int) -> Expr:
    # In a workbook the neighbour of an end row is a heading or a blank, which only a number tells apart.
    if column.kind is not Kind.NUMBER:
        raise DeclarationError("previous() and following() take a column of numbers")
    return nodes.Ref(column, shift)


def previous(column: Operand) -> Expr:
    return _shifted(_column(column), -1)


def following(column: Operand) -> Expr:
    return _shifted(_column(column), 1)


def _key_column(column: Field) -> Field:
    # Spreadsheets match text with wildcards and without regard to case, which free text would trip.
    if isinstance(column, Text | Check):
        raise DeclarationError(f"“{column.label}” cannot pick rows: use a choice, a flag or a whole number")
    return column


def _conditions(where: Operand | None) -> tuple[tuple[Field, Expr], ...]:
    conditions = []
    for part in () if where is None else nodes.parts_of(ops.AND, nodes.bare(where.as_expr())):
        match part:
            case nodes.Ref(field, 0, None) if field.kind is Kind.FLAG:
                key = expr(True)
            case nodes.Apply(ops.NOT, (nodes.Ref(field, 0, None),)):
                key = expr(False)
            case nodes.Compare(ops.EQUALS, nodes.Ref(field, 0, None), key):
                pass
            case _:
                raise DeclarationError("where= takes flag columns and column.equals(key), joined with &")
        conditions.append((_key_column(field), key))
    return tuple(conditions)


def _aggregate(statistic: ops.Statistic, column: Operand, where: Operand | None) -> Expr:
    if not isinstance(nodes.bare(column.as_expr()), nodes.Ref) or _column(column).kind is not Kind.NUMBER:
        raise DeclarationError("a statistic takes a column of numbers; declare an expression as one first")
    return nodes.Aggregate(statistic, _column(column), _conditions(where))


def total(column: Operand, where: Operand | None = None) -> Expr:
    """Like every statistic, it has no value while a row that it covers has none."""
    return _aggregate(ops.TOTAL, column, where)


def mean(column: Operand, where: Operand | None = None) -> Expr:
    return _aggregate(ops.MEAN, column, where)


def weighted_mean(column: Operand, weights: Operand) -> Expr:
    """A row of weight 0 needs no value."""
    return nodes.Aggregate(ops.MEAN, _column(column), (), _column(weights))


def minimum(column: Operand, where: Operand | None = None) -> Expr:
    return _aggregate(ops.MINIMUM, column, where)


def maximum(column: Operand, where: Operand | None = None) -> Expr:
    return _aggregate(ops.MAXIMUM, column, where)


def stdev(column: Operand, where: Operand | None = None) -> Expr:
    """The sample standard deviation, with n − 1."""
    return _aggregate(ops.STDEV, column, where)


def count(where: Operand) -> Expr:
    return nodes.Aggregate(ops.COUNT, None, _conditions(where))


def first_row(where: Operand) -> Expr:
    """The number of the first row that meets one condition."""
    conditions = _conditions(where)
    if len(conditions) != 1:
        raise DeclarationError("first_row() takes a single condition")
    return nodes.Aggregate(ops.FIRST_ROW, None, conditions)


def longest_gap(column: Input, where: Field | None = None) -> Expr:
    """The longest time between two readings of a column that is filled in, where it applies and `where` holds."""
    return _gap("longest", column, where)


def usual_gap(column: Input, where: Field | None = None) -> Expr:
    """The median of those times."""
    return _gap("usual", column, where)


def _gap(which: Literal["longest", "usual"], column: Input, where: Field | None) -> Expr:
    if column.along is None and column.logged != "elapsed":
        raise DeclarationError(f"“{column.label}” is no time and has no along=, and so no gaps")
    return nodes.ReadingGap(which, column, column.along or column, where)


def running_total(term: Term) -> Expr:
    return nodes.Running(ops.ADD, expr(term))


def running_minimum(term: Term) -> Expr:
    return nodes.Running(ops.LESSER, expr(term))


def running_maximum(term: Term) -> Expr:
    return nodes.Running(ops.GREATER, expr(term))


def at(column: Operand, number: Term) -> Expr:
    """The value in the row with this number, counted from 1; none beyond the table."""
    if isinstance(column, Check):
        raise DeclarationError("at() cannot read a check: declare its condition as a formula")
    return nodes.At(_column(column), expr(number))


def position(column: Field, key: Term) -> Expr:
    """The number of the first row that holds `key`; none if no row does."""
    return nodes.Position(_key_column(column), expr(key), exact=True)


def last_row_at_most(column: Field, limit: Term) -> Expr:
    """A binary search, so use it only where the column is known to be complete and never to fall."""
    return nodes.Position(column, expr(limit), exact=False)


def lookup(column: Field, key_column: Field, key: Term) -> Expr:
    return at(column, position(key_column, key))


def row_number() -> Expr:
    return nodes.RowNumber()


def row_count(column: Field) -> Expr:
    return nodes.RowCount(column)


def row_label() -> Expr:
    return nodes.RowLabel()


def row_labels(where: Field, separator: str) -> Expr:
    """The names of the fixed rows in which a flag holds, as one text."""
    if not isinstance(where.rows, FixedRows):
        raise DeclarationError("row_labels() takes a flag column with fixed rows")
    parts, any_before = [], expr(False)
    for key, label in where.rows.labels.items():
        parts.append(when(where.row(key), when(any_before, separator + label, label), nodes.Fixed("")))
        any_before |= where.row(key)
    return join(*parts)


def tally(outcome: Outcome, *checks: Check) -> Expr:
    """How many cells of these checks have the outcome."""
    return nodes.Tally(checks, outcome.value)


def total_over_runs(term: Term, where: Term | None = None) -> Expr:
    """Row by row, the sum of a run's term over the runs in which `where` holds."""
    return nodes.OverRuns(expr(term) if where is None else when(where, term, 0))
