"""A fitted rule as a spreadsheet formula: its arithmetic and its live cases, and no test of its own inputs.

No value is an error, which carries itself through arithmetic. Flags are TRUE and FALSE, and a check is its outcome.
"""

from collections.abc import Iterator
from enum import Enum
from typing import Protocol

import numpy as np

from core.calc.scope import anywhere
from core.formulas.fitting import shape
from core.formulas.setup import Setup, live_rows
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr, bare
from core.model.fields import Calculated, Check, Entry, Field, Input, Outcome
from core.model.operators import Binding, Kind, Values, absent
from core.model.rows import ONE_ROW, FixedRows, OpenRows
from core.workbook.translating.template import (
    NO_VALUE,
    NOT_SHOWN,
    BlankGap,
    CellGap,
    Gap,
    Key,
    ListGap,
    Part,
    RangeGap,
    RowNumberGap,
    RunNameGap,
    Template,
    literal,
    quoted,
)

_MOST_PIECES = 5  # of a column, before a condition reads better than a list
_PASS_OVER_TEXT = (ops.LESSER, ops.GREATER, ops.AND, ops.OR, ops.JOIN)
_Piece = tuple[str, Binding]


class _Use(Enum):
    """What becomes of a dash in this place."""

    CARRIED = "it is the cell's own result"
    FAILS = "it gives an error"
    OVERLOOKED = "it would pass for a value"


class Book(Protocol):
    def key(self, field: Field, run: str | None, part: Part = "value") -> Key: ...

    def terms_of(self, user: Field, node: nodes.OverRuns) -> tuple[Key, ...]:
        """Each run's column in the table of runs."""

    def require_error(self, key: Key, if_required_of: Key | None = None) -> None:
        """Where the column has no value it must hold an error, not a dash."""


class _RowsDiffer(Exception):
    """Each row needs a formula of its own."""


def outcome_word(outcome: Outcome) -> str:
    return NOT_SHOWN if outcome is Outcome.NOT_EVALUATED else outcome.value


def templates(book: Book, own: Key, setup: Setup, rows: Values, rule: Expr) -> Iterator[Template]:
    try:
        yield _Translator(book, own, setup, rows).template(rule)
    except _RowsDiffer:
        for row in rows:
            yield _Translator(book, own, setup, np.array([row])).template(rule)


def count_template(own: Key, cells: Gap, word: str, length: int) -> Template:
    """How many cells of a check hold `word`. An error counts as not shown."""
    errors = "ISERROR({0})*1" if length == 1 else "SUMPRODUCT(ISERROR({0})*1)"
    counts = [f"COUNTIF({{0}},{quoted(word)})"] * bool(word) + [errors] * (own.part == "unshown")
    return Template(np.zeros(1, int), "+".join(counts), (cells,), False, nodes.Fixed(0.0))


class _Translator:
    def __init__(self, book: Book, own: Key, setup: Setup, rows: Values) -> None:
        self.book, self.own, self.setup, self.rows = book, own, setup, rows
        self.scope = setup.scope
        self.calculation = setup.scope.calculation
        self.gaps: list[Gap] = []
        self.is_array = False

    def template(self, rule: Expr) -> Template:
        return Template(self.rows, self.text(rule, _Use.CARRIED), tuple(self.gaps), self.is_array, rule)

    def text(self, node: Expr, use: _Use = _Use.FAILS, within: int = Binding.CHOICE) -> str:
        text, binding = self._piece(bare(node), use)
        return f"({text})" if binding < within else text

    def _gap(self, gap: Gap) -> str:
        self.gaps.append(gap)
        return f"{{{len(self.gaps) - 1}}}"

    def _each(self, values: Values) -> Values:
        if isinstance(values, np.ndarray) and values.ndim:
            return values[self.rows]
        return np.broadcast_to(values, len(self.rows)) if self.scope.is_long else np.array([values] * len(self.rows))

    def _shared(self, values: Values) -> Values:
        found = self._each(values)
        if len(found) > 1 and (found != found[0]).any():
            raise _RowsDiffer
        return found[0]

    def _row(self) -> int:
        """For what cannot be said of several rows at once."""
        if len(self.rows) > 1:
            raise _RowsDiffer
        return int(self.rows[0])

    def _is_fixed(self, node: Expr) -> bool:
        live = self.setup.live(node)
        return not anywhere(live[self.rows] if live.ndim else live)

    def _run_of(self, field: Field) -> str | None:
        return self.scope.run_for(field, self._row() if field.per_run and self.scope.run is None else 0)

    def _piece(self, node: Expr, use: _Use) -> _Piece:
        match node:
            case nodes.Fixed():
                return _constant(node.value, node.spreadsheet)
            case nodes.Empty():
                return self._gap(BlankGap()) if use is _Use.CARRIED else "NA()", Binding.ATOM
            case nodes.Ref():
                return self._read(node.field, self._targets(node), use, node.as_entered)
            case nodes.Probe():
                return self._probe(node)
            case nodes.Apply():
                return self._operation(node)
            case nodes.Compare():
                return self._comparison(node), Binding.COMPARISON
            case nodes.When(condition, then, otherwise):
                match bare(condition):
                    case nodes.Apply(ops.NOT, (denied,)) if isinstance(bare(denied), nodes.Ref):
                        condition, then, otherwise = denied, otherwise, then
                test, first, second = self.text(condition), self.text(then, use), self.text(otherwise, use)
                return f"IF({test},{first},{second})", Binding.ATOM
            case nodes.At(column, number) if self._is_fixed(number):
                return self._read(column, self._each(self.scope.evaluate(number)).astype(int) - 1, use)
            case nodes.At(column, number):
                row = self.text(number)
                # INDEX takes row 0 for the whole column.
                cell = f"INDEX({self._whole(column)},{row if _is_from_one(number) else f'IF({row}<1,NA(),{row})'})"
                return self._as_flag(column, self._strictly(cell, self.book.key(column, self._run_of(column)), use))
            case nodes.RowNumber() if isinstance(self.scope.rows, OpenRows):
                return self._gap(RowNumberGap()), Binding.ATOM
            case nodes.RowLabel() if not isinstance(self.scope.rows, FixedRows):
                run = self.scope.run or self.calculation.state.run_ids[self._row()]
                return self._gap(RunNameGap(run)), Binding.ATOM
        is_of_values = isinstance(node, nodes.Aggregate) and node.column is not None and not node.whole
        if not is_of_values and self._is_fixed(node):
            return _constant(self._shared(self.scope.evaluate(node)))
        return self._of_columns(node)

    def _targets(self, ref: nodes.Ref) -> Values:
        if ref.field.rows is self.scope.rows and ref.row_key is None:
            return self.rows + ref.shift if ref.shift else self.rows
        if isinstance(ref.field.rows, FixedRows) and ref.row_key is None:
            return np.array([self.scope.row_for(ref, row) for row in self.rows.tolist()])
        return self._each(self.scope.row_for(ref, 0))

    def _cell(self, field: Field, rows: Values, part: Part = "value") -> str:
        return self._gap(CellGap(self.book.key(field, self._run_of(field), part), rows))

    def _read(self, field: Field, rows: Values, use: _Use, as_entered: bool = False) -> _Piece:
        run = self._run_of(field)
        if field.whole and not isinstance(field, Entry) and not _is_single(field):
            fixed = ~np.atleast_1d(live_rows(self.calculation, field, run))[rows]
            if fixed.all() and field.working and len(found := set(self.calculation.values(field, run)[rows])) == 1:
                return _constant(found.pop())
        # A reading that is filled in lies between its neighbours as they were entered.
        part: Part = "entry" if as_entered or (self.own.part == "entry" and field is self.own.field) else "value"
        if self.own.part == "entry" and field.unit == self.own.field.unit and isinstance(field, Entry):
            part = "entry" if self.calculation.state.unit(field, run) == self._own_unit() else part
        cell = self._strictly(self._cell(field, rows, part), self.book.key(field, run, part), use)
        if isinstance(field, Check) and field.applies is not None and not self._has_same_condition(field):
            other = Setup(self.calculation.scope(field, run))
            if anywhere(other.live(field.applies)):
                return f'IF({cell}="{NO_VALUE}",NA(),{cell}="{Outcome.PASS.value}")', Binding.ATOM
        return self._as_flag(field, cell)

    def _own_unit(self) -> str:
        return self.calculation.state.unit(self.own.field, self.own.run)

    def _as_flag(self, field: Field, cell: str) -> _Piece:
        if isinstance(field, Check):
            return f'{cell}="{Outcome.PASS.value}"', Binding.COMPARISON
        if isinstance(field, Entry) and field.kind is Kind.FLAG:
            if anywhere(absent(self.calculation.values(field, self._run_of(field)))):
                return f'IF({cell}="{NO_VALUE}",NA(),{cell}="yes")', Binding.ATOM
            return f'{cell}="yes"', Binding.COMPARISON
        return cell, Binding.ATOM

    def _has_same_condition(self, field: Field) -> bool:
        """Then it has a value wherever it is read."""
        own, other = self.own.field.applies, field.applies
        if own is None or other is None:
            return False
        wanted = shape(other)
        while shape(own) != wanted and isinstance(own, nodes.When):
            own = own.condition
        return shape(own) == wanted or wanted in map(shape, nodes.parts_of(ops.AND, own))

    def _strictly(self, cell: str, key: Key, use: _Use) -> str:
        """Sees to it that no dash passes for a value, without putting an error on the page where a dash would stand."""
        field, run = key.field, key.run
        is_word = isinstance(field, Check) or (isinstance(field, Entry) and field.kind is Kind.FLAG)
        if use is _Use.FAILS or is_word or self._has_same_condition(field):
            return cell
        is_empty = absent(self.calculation.values(field, run)) & live_rows(self.calculation, field, run)
        if not anywhere(is_empty):
            self.book.require_error(key, self.own if use is _Use.CARRIED else None)
        elif use is _Use.OVERLOOKED:
            return f'IF({cell}="",NA(),{cell})' if field.kind is Kind.TEXT else f"({cell}*1)"
        return cell

    def _probe(self, node: nodes.Probe) -> _Piece:
        field, rows = node.ref.field, self._targets(node.ref)
        if node.question == "below":
            if absent(self._each(self.scope.evaluate(node))).any():
                # The mark of a reading that is still missing must not pass for "no".
                return f'IF(ISNA({self._cell(field, rows)}),NA(),{self._cell(field, rows, "mark")}="<")', Binding.ATOM
            return f'{self._cell(field, rows, "mark")}="<"', Binding.COMPARISON
        cell = self._cell(field, rows)
        if node.question == "outcome":
            outcome = Outcome(node.outcome)
            if_error = str(outcome is Outcome.NOT_EVALUATED).upper()
            return f"IFERROR({cell}={quoted(outcome_word(outcome))},{if_error})", Binding.ATOM
        if isinstance(field, Check) or (field.kind is Kind.FLAG and isinstance(field, Entry)):
            return f'IFERROR({cell}<>"{NO_VALUE}",FALSE)', Binding.ATOM
        if field.kind is Kind.TEXT:
            return f'IFERROR({cell}<>"",FALSE)', Binding.ATOM
        return f"ISNUMBER({cell}{'*1' * (field.kind is Kind.FLAG)})", Binding.ATOM

    def _operation(self, node: nodes.Apply) -> _Piece:
        operator, (first, *rest) = node.operator, node.arguments
        use = _Use.OVERLOOKED if operator in _PASS_OVER_TEXT else _Use.FAILS
        if operator is ops.NOT and isinstance(inner := bare(first), nodes.Compare):
            return self._comparison(inner, negated=True), Binding.COMPARISON
        if operator is ops.NEGATE:
            return f"-{self.text(first, use, Binding.ATOM)}", Binding.CHOICE
        if "{}" in operator.spreadsheet:
            arguments = ",".join(self.text(each, use) for each in node.arguments)
            return operator.spreadsheet.replace("{}", arguments), Binding.ATOM
        # Brackets around a product within a product would only move its last digit.
        tighter = operator.binding + (operator not in (ops.MULTIPLY, ops.ADD))
        left = self.text(first, use, operator.binding + (operator is ops.POWER))
        return operator.spreadsheet.join([left, *(self.text(each, use, tighter) for each in rest)]), operator.binding

    def _comparison(self, node: nodes.Compare, negated: bool = False) -> str:
        sign = node.relation.spreadsheet
        if negated:
            sign = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "<>"}[sign]
        if Kind.TEXT in (node.left.kind, node.right.kind) or all(map(self._is_free_of_noise, node.children)):
            return sign.join(self.text(side, _Use.OVERLOOKED, Binding.JOIN) for side in node.children)
        right = bare(node.right)
        is_zero = isinstance(right, nodes.Fixed) and right.value == 0
        difference = self.text(
            node.left * 1 if is_zero and node.left.whole else node.left if is_zero else node.left - right
        )
        return f"ROUND({difference},{ops.NOISE_DECIMALS}){sign}0"

    def _is_free_of_noise(self, node: Expr) -> bool:
        node = bare(node)
        if isinstance(node, nodes.Ref) and isinstance(node.field, Entry) and not getattr(node.field, "along", None):
            run = self._run_of(node.field)
            as_typed = not self.calculation.input_column(node.field, run).formulas
            return node.whole or (as_typed and self.calculation.state.unit(node.field, run) == node.field.unit)
        return node.whole or isinstance(node, nodes.Fixed)

    def _range(self, column: Field, first: int, last: int) -> str:
        return self._gap(RangeGap(self.book.key(column, self._run_of(column)), first, last))

    def _whole(self, column: Field) -> str:
        return self._range(column, 0, self.calculation.row_count(column.rows, self.scope.run) - 1)

    def _of_columns(self, node: Expr) -> _Piece:
        match node:
            case nodes.OverRuns():
                return f"SUM({self._gap(ListGap(self.book.terms_of(self.own.field, node), None))})", Binding.ATOM
            case nodes.Position(column, key, True):
                return f"MATCH({self._sought(column, key)},{self._whole(column)},0)", Binding.ATOM
            case nodes.Position(column, key):
                return (
                    f"MATCH({self.text(key, within=Binding.SUM)}+{ops.NOISE:.0E},{self._whole(column)},1)",
                    Binding.ATOM,
                )
            case nodes.ReadingGap(times=times):
                ends = self.scope.gap_rows(node)
                assert ends is not None
                first, last = (self._cell(times, self._each(row)) for row in ends)
                return f"{last}-{first}", Binding.SUM
            case nodes.Tally():
                return self._tally(node)
        assert isinstance(node, nodes.Aggregate), node
        return self._statistic(node)

    def _tally(self, node: nodes.Tally) -> _Piece:
        outcome, counted, apart, fixed = Outcome(node.outcome), [], [], 0
        for check in node.checks:
            assert isinstance(check, Check)
            run = self._run_of(check)
            if not anywhere(live_rows(self.calculation, check, run)):
                fixed += self.calculation.tally(check, run, node.outcome)
            elif outcome in (Outcome.NOT_EVALUATED, check.unmet):
                counted.append(self.book.key(check, run, "unshown" if outcome is Outcome.NOT_EVALUATED else "unmet"))
            elif outcome is Outcome.PASS or (outcome is Outcome.COVERED and self._may_be_covered(check, run)):
                cells = self._cell(check, self.rows * 0) if check.rows is ONE_ROW else self._whole(check)
                apart.append(f'COUNTIF({cells},"{outcome.value}")')
        terms = [f"SUM({self._gap(ListGap(tuple(counted), np.zeros(1, int)))})"] if counted else []
        terms += [*apart, *[str(fixed)] * bool(fixed)]
        return "+".join(terms) or "0", Binding.SUM if len(terms) > 1 else Binding.ATOM

    def _may_be_covered(self, check: Check, run: str | None) -> bool:
        rows = range(self.calculation.row_count(check.rows, run))
        recorded = any(each.check is check for each in self.calculation.deviations)
        return recorded and any(self.calculation.deviation_for(Cell(check, run, row)) for row in rows)

    def _sought(self, column: Field, key: Expr) -> str:
        if column.kind is Kind.FLAG and isinstance(column, Entry):
            return '"yes"' if isinstance(key, nodes.Fixed) and key.value else '"no"'
        if self._is_fixed(key) and not isinstance(bare(key), nodes.Ref):
            value = self._shared(self.scope.evaluate(key))
            return _constant(bool(value) if key.kind is Kind.FLAG else value)[0]
        return self.text(key, _Use.OVERLOOKED, Binding.JOIN)

    def _statistic(self, node: nodes.Aggregate) -> _Piece:
        varies = any(isinstance(self.scope.evaluate(key), np.ndarray) for key in node.children)
        possible, undecided = self.setup.candidates(node, self._row() if varies else 0)
        rows = np.flatnonzero(possible)
        if not len(rows):
            return "0", Binding.ATOM
        if node.statistic is ops.FIRST_ROW:
            ((searched, sought),) = node.conditions
            cells = self._whole(searched)
            found = f"MATCH({self._sought(searched, sought)},{cells},0)"
            # MATCH passes over an error, and so over a row that is still missing.
            has_gaps = absent(self.scope.column(searched)).any()
            return f"IF(SUMPRODUCT(ISERROR({cells})*1),NA(),{found})" if has_gaps else found, Binding.ATOM
        first, last = int(rows[0]), int(rows[-1])
        if any(absent(self.scope.column(field)).any() for field, _ in node.conditions):
            # A condition that is open in any row leaves the statistic open.
            first, last, undecided = 0, len(possible) - 1, np.ones(len(possible), bool)
        name, column = node.statistic.spreadsheet, node.column
        if column is not None and node.weights is not None:
            values, weights = self._range(column, first, last), self._range(node.weights, first, last)
            self.is_array |= (has_gaps := bool(absent(self.scope.column(column)[first : last + 1]).any()))
            products = f"SUM(IF({weights}<>0,{values}*{weights}))" if has_gaps else f"SUMPRODUCT({values},{weights})"
            return f"{products}/SUM({weights})", Binding.PRODUCT
        if column is not None:
            key = self.book.key(column, self._run_of(column))
            if not node.conditions and np.any(absent(self.scope.column(column)) & self.setup.column(column)):
                # It has dashes now, which the statistic must not pass over.
                self.is_array = True
                return f"{name}({self._range(column, first, last)}*1)", Binding.ATOM
            unselected = absent(self.scope.column(column)) & undecided
            selection = self.scope.selection(node, int(self.rows[0]))
            gates = [] if column.applies is None else list(column.applies.walk())
            is_gated = any(field in gate.fields for field, _ in node.conditions for gate in gates)
            if not (is_gated or (selection is not None and unselected.any() and not (unselected & selection).any())):
                self.book.require_error(key)
            if not undecided.any() and np.count_nonzero(np.diff(rows) > 1) < _MOST_PIECES:
                return f"{name}({self._gap(ListGap((key,), rows))})", Binding.ATOM
        chosen = self._selection(node, first, last)
        if column is None:
            return f"SUMPRODUCT({chosen if '*' in chosen else f'({chosen})*1'})", Binding.ATOM
        self.is_array = True
        cells = f"IF({chosen},{self._range(column, first, last)})"
        if undecided[rows].all() and node.statistic in (ops.MINIMUM, ops.MAXIMUM):
            # MIN and MAX of no rows would be 0.
            return f"{'SMALL' if node.statistic is ops.MINIMUM else 'LARGE'}({cells},1)", Binding.ATOM
        return f"{name}({cells})", Binding.ATOM

    def _selection(self, node: nodes.Aggregate, first: int, last: int) -> str:
        tests = []
        for field, key in node.conditions:
            stretch = slice(first, last + 1)
            is_fixed = self._is_fixed(key) and not self.setup.column(field)[stretch].any()
            if is_fixed and (self.scope.column(field)[stretch] == self.scope.value(key, int(self.rows[0]))).all():
                continue
            self.book.require_error(self.book.key(field, self._run_of(field)))
            cells, sought = self._range(field, first, last), self._sought(field, key)
            tests.append(cells if sought == "TRUE" else f"{cells}={sought}")
        return tests[0] if len(tests) == 1 else "*".join(f"({test})" for test in tests)


def _is_from_one(number: Expr) -> bool:
    """Whether a row number is at least 1 wherever it has a value."""
    match bare(number):
        case nodes.Fixed(float(value)):
            return value >= 1
        case nodes.Ref(Calculated() as field) | nodes.At(Calculated() as field):
            return _is_from_one(field.rule)
        case nodes.Ref(Input() as field):
            return field.bounds.get(ops.AT_LEAST, 0) >= 1
        case nodes.When(_, then, otherwise):
            return _is_from_one(then) and _is_from_one(otherwise)
        case nodes.ByRow() | nodes.Running() | nodes.Apply(ops.ADD | ops.LESSER) as node:
            return all(map(_is_from_one, node.children))
        case nodes.Apply(ops.GREATER, arguments):
            return any(map(_is_from_one, arguments))
        case nodes.Aggregate(ops.MINIMUM | ops.MAXIMUM, Calculated() as column):
            return _is_from_one(column.rule)
        case nodes.Aggregate(statistic):
            return statistic is ops.FIRST_ROW
    return isinstance(bare(number), nodes.Position | nodes.RowNumber | nodes.RowCount | nodes.Empty)


def _is_single(field: Field) -> bool:
    return field.rows is ONE_ROW


def _constant(value: Values, spelled: str = "") -> _Piece:
    if isinstance(value, bool):
        return str(value).upper(), Binding.ATOM
    if isinstance(value, str):
        return quoted(value).replace("{", "{{").replace("}", "}}"), Binding.ATOM
    if absent(value):
        return "NA()", Binding.ATOM
    return spelled or literal(float(value)), Binding.CHOICE if value < 0 else Binding.ATOM
