"""What the cells of a column hold in the file."""

from typing import Any

import numpy as np

from core.calc.engine import Calculation
from core.calc.scope import anywhere
from core.model import expr as nodes
from core.model.expr import Expr, bare
from core.model.fields import Check, Entry, Field, Outcome
from core.model.operators import Kind, Values, absent
from core.workbook.canvas import MISSING, ErrorValue, fitted_text
from core.workbook.translating.content import Column, Content
from core.workbook.translating.template import NO_VALUE
from core.workbook.translating.translator import outcome_word

_ALL = slice(None)


def _as_cells(values: Values, kind: Kind | None, length: int, yes_no: bool = False) -> Values:
    """Numbers stay an array of numbers. No value is NaN there, and None elsewhere."""
    if kind is Kind.TEXT:
        texts = np.broadcast_to(np.array(values, object), length)
        return np.array([None if absent(text) else fitted_text(text) for text in texts], object)
    numbers = (
        np.asarray(values, float) if isinstance(values, np.ndarray) and values.ndim else np.full(length, values, float)
    )
    if kind is not Kind.FLAG:
        return numbers
    words = ["no", "yes", None] if yes_no else [False, True, None]
    return np.array(words, object)[np.fmin(numbers, 2).astype(int)]


def entries(calculation: Calculation, field: Entry, run: str | None, rows: slice = _ALL) -> Values:
    """As entered, or the default. What is unusable has no value."""
    values = calculation.input_column(field, run).as_entered[rows]
    return _as_cells(values, field.kind, len(values), yes_no=True)


def marks(calculation: Calculation, field: Field, run: str | None) -> Values:
    return np.array([None, "<"], object)[np.atleast_1d(calculation.below(field, run) == 1).astype(int)]


def results(calculation: Calculation, field: Field, run: str | None) -> Values:
    length = calculation.row_count(field.rows, run)
    if not isinstance(field, Check):
        return _as_cells(calculation.values(field, run), field.kind, length)
    words = np.full(length, None, object)
    for outcome, count in calculation.tallies(field, run).items():
        words[_ALL if count == length else calculation.rows_with(field, run, outcome)] = outcome_word(Outcome(outcome))
    return words


def blank_for(column: Column) -> str:
    """Shown where the column does not apply."""
    is_text = column.key.part == "mark" or (column.rule is not None and column.rule.kind is Kind.TEXT)
    return "" if is_text else NO_VALUE


class Stored:
    def __init__(self, content: Content) -> None:
        self.content = content
        self._plain: dict[Column, Values] = {}
        self._blanks: dict[Column, tuple[Values, Values]] = {}

    def plain(self, column: Column) -> Values:
        """The engine's values, with NaN or None where there is none."""
        if column not in self._plain:
            self._plain[column] = self._of_engine(column)
        return self._plain[column]

    def cells(self, column: Column, rows: slice | Values) -> Values:
        """With a dash or an error where there is none."""
        if column not in self._blanks:
            self._find_blanks(column)
        unknown, blanks = self._blanks[column]
        values = self.plain(column)[rows]
        return np.where(unknown[rows], blanks[rows], values) if len(blanks) and anywhere(unknown[rows]) else values

    def cell(self, column: Column, row: int) -> Any:
        if column not in self._blanks:
            self._find_blanks(column)
        unknown, blanks = self._blanks[column]
        return blanks[row] if unknown[row] else self.plain(column).item(row)

    def _find_blanks(self, column: Column) -> None:
        unknown = self._unknown(column, self.plain(column))
        blanks = np.full(len(unknown) * anywhere(unknown), None, object)
        self._blanks[column] = unknown, blanks
        if len(blanks) and not (column.key.part == "mark" and column.is_input):
            blanks[unknown] = blank_for(column)
            if column.key.part == "entry":
                is_asked = column.requires_error | (column.calculation.applies(*column.key[:2]) != 0)
                blanks[unknown & column.live & is_asked] = np.array([MISSING], object)
            for template in column.templates:
                self._explain(column, blanks, template.rule, template.rows[unknown[template.rows]])

    def _unknown(self, column: Column, values: Values) -> Values:
        of, run, part, _ = column.key
        unknown = absent(values)
        if isinstance(of, Check) and part == "value":
            return unknown | column.live & absent(np.atleast_1d(column.calculation.values(of, run)))
        return unknown

    def _of_engine(self, column: Column) -> Values:
        (of, run, part, _), calculation = column.key, column.calculation
        if part == "entry":
            assert isinstance(of, Entry)
            return entries(calculation, of, run)
        if part == "value":
            return results(calculation, of, run)
        if column.rule is not None:
            return _as_cells(column.setup.scope.evaluate(column.rule), column.rule.kind, len(column.needed))
        if part == "mark":
            return marks(calculation, of, run)
        assert isinstance(of, Check)
        outcome = of.unmet if part == "unmet" else Outcome.NOT_EVALUATED
        return np.array([calculation.tally(of, run, outcome.value)], float)

    def _explain(self, column: Column, values: Values, node: Expr, rows: Values) -> None:
        """Follows a formula to where these rows lose their value: in a case that has none, or in an error."""
        if not len(rows):
            return
        node, scope = bare(node), column.setup.scope
        found: object = MISSING
        if isinstance(node, nodes.When):
            test = np.broadcast_to(scope.evaluate(node.condition), len(values))[rows]
            self._explain(column, values, node.then, rows[test == 1])
            self._explain(column, values, node.otherwise, rows[test == 0])
            rows = rows[absent(test)]
        elif isinstance(node, nodes.Fixed):
            found = node.value
        elif isinstance(node, nodes.Empty) and not column.requires_error:
            found = blank_for(column)
        elif isinstance(node, nodes.Ref | nodes.At):
            for row in rows.tolist():
                values[row] = self._carried(column, node, row)
            return
        elif len(faulty := rows[~np.broadcast_to(scope.gaps(node), len(values))[rows]]):
            divides = any(getattr(getattr(each, "operator", None), "spreadsheet", "") == "/" for each in node.walk())
            values[rows] = np.array([MISSING], object)
            rows, found = faulty, ErrorValue("#DIV/0!" if divides else "#NUM!")
        values[rows] = np.array([found], object)

    def _carried(self, column: Column, node: nodes.Ref | nodes.At, row: int) -> object:
        scope, (field,) = column.setup.scope, node.fields
        source = self.content.column(self.content.key(field, scope.run_for(field, row)))
        target = scope.row_for(node, row) if isinstance(node, nodes.Ref) else scope.value(node.number, row) - 1
        if target is None or not 0 <= target < len(source.needed) or isinstance(field, Check):
            return MISSING
        return self.cell(source, int(target))
