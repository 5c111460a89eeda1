"""The case in force of a formula, with its numbers put in."""

from __future__ import annotations

import numpy as np

from core.calc.trace import Link, column_link
from core.formulas.notation import Bracket, Fraction, Math, Piece, Token, joined
from core.formulas.wording import (
    DIGITS,
    Part,
    Path,
    Scope,
    Symbols,
    Written,
    equally_weighted,
    is_difference,
    is_plain,
    number_of,
)
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr, bare
from core.model.fields import Field
from core.model.operators import Binding, Values, absent
from core.model.rows import ONE_ROW

_MOST_TERMS = 12  # that are written out in a statistic
_MOST_INNER_TERMS = 4  # of one that is only part of a formula


def _covered_rows(scope: Scope, node: nodes.Aggregate, row: int) -> list[int] | None:
    selected = scope.selection(node, row)
    if selected is not None and node.weights is not None:
        selected = selected & (scope.column(node.weights) != 0)
    return None if selected is None else np.flatnonzero(selected).tolist()


class Numbers(Symbols):
    """`whole` is the formula's outermost part: a long statistic is written out only there."""

    path: Path
    whole: Expr | None = None

    def parts(self, scope: Scope, node: Expr) -> Written:
        """A difference of two near numbers needs more of their digits."""
        its_scope, inner = self.inner(scope, node)
        if not is_difference(inner):
            return super().parts(scope, node)
        before, leading = self.digits, inner
        while isinstance(leading, nodes.Apply) and leading.operator.binding is Binding.SUM:
            leading = leading.arguments[0]
        first, result = (abs(float(its_scope.value(each, self.row))) for each in (leading, inner))
        if result > 1e-12 * first > 0:
            self.digits = min(12, max(before, DIGITS + int(np.log10(first / result)) - 1))
        written = super().parts(scope, node)
        self.digits = before
        return written

    def _text(self, value: Values, field: Field | None = None) -> str:
        return number_of(value, field, self.digits)

    def fixed(self, node: nodes.Fixed) -> Written:
        return super().fixed(nodes.Fixed(node.value, node.written))

    def flag(self, scope: Scope, node: Expr, holds: bool) -> list[Piece]:
        value = scope.value(node, self.row)
        link = self._noted(self.link_of(scope, node.ref if isinstance(node, nodes.Probe) else node))
        return [Token("?" if absent(value) else "yes" if bool(value) == holds else "no", link)]

    def quantity(self, scope: Scope, node: Expr) -> Written:
        value = scope.value(node, self.row)
        match node:
            case nodes.Bound():
                its_scope, inner = self.inner(scope, node.term, through_operands=True)
                if isinstance(inner, nodes.Fixed) or self.link_of(its_scope, inner):
                    return self.parts(its_scope, inner)
                return self.number(self._text(value))
            case nodes.OverRuns():
                parts = (self.inner(self.in_run(scope, run), node.term) for run in scope.calculation.state.run_ids)
                terms = [self.write(*part, Binding.PRODUCT) for part in parts if not is_plain(part.node)]
                if isinstance(which := bare(node.term), nodes.When) and is_plain(bare(which.otherwise)):
                    # The symbols say which runs are summed, so that is no case to tell.
                    self.path.forks = {fork: None for fork in self.path.forks if fork.node is not which}
                if terms and any(isinstance(piece, Token) and piece.text != "1" for term in terms for piece in term):
                    return joined(" + ", terms), Binding.SUM if len(terms) > 1 else Binding.PRODUCT
                return self.number(self._text(value))
            case nodes.Aggregate() if node.column is not None and (rows := _covered_rows(scope, node, self.row)):
                if node is self.whole or len(rows) <= _MOST_INNER_TERMS:
                    return self._terms(scope, node, rows)
                self.path.operands[Part(scope, node)] = None
                return self.number(self._text(value, node.column), column_link(scope, node.column))
            case nodes.Ref() | nodes.At():
                return self.number(self._text(value, node.fields[0]), self._noted(self.link_of(scope, node)))
        for each in () if isinstance(node, nodes.RowCount) else node.fields:
            self._noted(column_link(scope, each))
        return self.number(self._text(value), column_link(scope, node.fields[0]) if node.fields else None)

    def _noted(self, link: Link | None) -> Link | None:
        if link:
            self.path.cells[link] = None
        return link

    def _terms(self, scope: Scope, node: nodes.Aggregate, rows: list[int]) -> Written:
        assert node.column is not None
        is_long = len(rows) > _MOST_TERMS

        def listed(*columns: Field) -> list[Math]:
            def factor(column: Field, row: int) -> Math:
                link = Link(column, scope.run_for(column), row if column.rows is not ONE_ROW else 0)
                self._noted(column_link(scope, column) if is_long else link)
                math, binding = self.number(self._text(scope.column(column)[row], column), link)
                return [Bracket(math)] if binding < Binding.ATOM and node.statistic in (ops.TOTAL, ops.MEAN) else math

            terms: list[Math] = [
                joined(" × ", [factor(c, row) for c in columns]) for row in ([*rows[:2], rows[-1]] if is_long else rows)
            ]
            return [*terms[:2], [Token("…")], terms[2]] if is_long else terms

        def summed(*columns: Field) -> list[Piece]:
            return [Bracket(joined(" + ", listed(*columns)), optional=True)]

        if node.statistic in (ops.MINIMUM, ops.MAXIMUM):
            # The row that gives the result leads the chain.
            values = scope.column(node.column)[rows]
            extreme = rows[int(np.argmin(values) if node.statistic is ops.MINIMUM else np.argmax(values))]
            self._noted(Link(node.column, scope.run_for(node.column), extreme))
        count = [Token(f" ({len(rows):,} rows)")] * is_long
        if len(rows) == 1 and node.statistic is not ops.STDEV:
            link = self._noted(Link(node.column, scope.run_for(node.column), rows[0]))
            return self.number(self._text(scope.column(node.column)[rows[0]], node.column), link)
        if node.weights is not None and not equally_weighted(scope, node, self.row):
            return [Fraction(summed(node.column, node.weights), summed(node.weights))], Binding.PRODUCT
        if node.statistic is ops.MEAN:
            return [Fraction(summed(node.column), [Token(str(len(rows)))])], Binding.PRODUCT
        if node.statistic is ops.TOTAL:
            return [*joined(" + ", listed(node.column)), *count], Binding.SUM
        return [
            Token(f"{node.statistic.written} of "),
            Bracket(joined(", ", listed(node.column))),
            *count,
        ], Binding.ATOM
