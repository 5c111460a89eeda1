"""Which cells a job's workbook has: those in use, and those that their formulas read. Not yet where they stand."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from core.calc.engine import Calculation
from core.calc.scope import anywhere, everywhere, spread
from core.formulas.fitting import conversion_of, filled_in_between, fit_rows, shape
from core.formulas.setup import Setup, is_setup, live_rows
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model.expr import Expr, bare
from core.model.fields import Calculated, Check, Entry, Field, Formula, Input, Outcome, Reading
from core.model.functions import at, when
from core.model.operators import Kind, Values, absent
from core.model.rows import ONE_ROW, OpenRows, Rows
from core.workbook.references import CONSTANTS
from core.workbook.translating.template import NO_VALUE, CellGap, Key, ListGap, Part, RangeGap, RowNumberGap, Template
from core.workbook.translating.translator import count_template, outcome_word, templates


def is_log(rows: Rows) -> bool:
    return isinstance(rows, OpenRows) and rows.log


@dataclass(eq=False)
class Column:
    """`needed` marks the rows that the workbook has. Those without a template hold a plain value."""

    key: Key
    setup: Setup
    needed: Values
    templates: list[Template] = field(default_factory=list)
    is_range: bool = False  # it is read by position, or reads its row's number, so its rows must run down
    requires_error: bool = False
    is_complete: bool = False  # every row is needed
    carries: set[Key] = field(default_factory=set)

    @property
    def calculation(self) -> Calculation:
        return self.setup.scope.calculation

    @cached_property
    def is_input(self) -> bool:
        return self.key.part == "entry" or (self.key.part == "mark" and isinstance(self.key.field, Reading))

    @cached_property
    def rule(self) -> Expr | None:
        of, run, part, term = self.key
        if part == "mark" and not self.is_input:
            marked = marked_field(self.key)
            assert isinstance(marked, Formula) and marked.less_than is not None
            return when(nodes.Probe("known", nodes.Ref(marked)), when(marked.less_than, "<"))
        if part == "value":
            return of.expression if isinstance(of, Calculated) else conversion_of(self.calculation, of, run)
        return term

    @cached_property
    def live(self) -> Values:
        of, run, part, _ = self.key
        if part in ("unmet", "unshown"):
            return np.ones(1, bool)
        own = part == "value" or self.rule is None
        found = live_rows(self.calculation, of, run) if own or self.rule is None else self.setup.live(self.rule)
        return spread(found, len(self.needed))


@lru_cache(1 << 12)
def marked_field(key: Key) -> Field | None:
    """The field whose “<” stands before these cells, if they can have one."""
    core: Expr = nodes.Ref(key.field) if key.term is None else bare(getattr(key.term, "original", key.term))
    while isinstance(core, nodes.When):
        core = bare(core.then)
    if not isinstance(core, nodes.Ref) or core.shift or core.row_key or key.part in ("unmet", "unshown"):
        return None
    is_entered = isinstance(core.field, Reading) and key.part in ("entry", "mark")
    return core.field if is_entered or (isinstance(core.field, Formula) and core.field.less_than) else None


class Content:
    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        self.columns: dict[Key, Column] = {}
        self.sums: dict[Field, list[tuple[Key, ...]]] = {}  # the tables of runs that each field is the first to use
        self._setups: dict[tuple[Rows, str | None], Setup] = {}
        self._terms: dict[Hashable, tuple[Key, ...]] = {}
        self._pending: dict[Column, Values] = {}

    def key(self, field: Field, run: str | None, part: Part = "value") -> Key:
        """An input is its own value, unless it was entered in another unit."""
        run = run if field.per_run else None
        if part == "value" and isinstance(field, Entry) and self.calculation.state.unit(field, run) == field.unit:
            part = "entry"
        return Key(field, run, part)

    def terms_of(self, user: Field, node: nodes.OverRuns) -> tuple[Key, ...]:
        alike = (user.rows, shape(node.term))
        if alike not in self._terms:
            keys = self._terms[alike] = tuple(
                Key(user, run, "term", node.term) for run in self.calculation.state.run_ids
            )
            self.sums.setdefault(user, []).append(keys)
            for key in keys:
                self.require_error(key)
        return self._terms[alike]

    def require_error(self, key: Key, if_required_of: Key | None = None) -> None:
        column = self.column(key)
        if if_required_of is not None:
            self.column(if_required_of).carries.add(key)
        if not column.requires_error and (if_required_of is None or self.column(if_required_of).requires_error):
            column.requires_error = True
            for carried in list(column.carries):
                self.require_error(carried)

    def column(self, key: Key) -> Column:
        column = self.columns.get(key)
        if column is None:
            rows = ONE_ROW if key.part in ("unmet", "unshown") else key.field.rows
            if (rows, key.run) not in self._setups:
                self._setups[rows, key.run] = Setup(self.calculation.scope_of(rows, key.run))
            setup = self._setups[rows, key.run]
            column = self.columns[key] = Column(key, setup, np.zeros(setup.scope.length, bool))
        return column

    def has(self, key: Key) -> Column | None:
        column = self.columns.get(key)
        return column if column is not None and (column.is_complete or anywhere(column.needed)) else None

    def need(self, key: Key, rows: Values) -> None:
        """`rows` are numbers, flags or a slice. `settle` must follow."""
        column = self.column(key)
        if column.is_complete:
            return
        new = np.zeros(len(column.needed), bool)
        new[rows] = True
        if anywhere(new) and is_log(column.setup.scope.rows):
            new[:] = True
        new &= ~column.needed
        if anywhere(new):
            column.needed |= new
            column.is_complete = everywhere(column.needed)
            self._pending[column] = self._pending.get(column, False) | new
            if key.part != "mark" and marked_field(key):
                self.need(key._replace(part="mark"), new)
            elif column.is_input and key.part == "mark":
                self.need(key._replace(part="entry"), new)

    def settle(self) -> None:
        """Write the formula of every needed cell, which may need further cells."""
        while self._pending:
            column = next(iter(self._pending))
            for template in self._templates(column, self._pending.pop(column)):
                column.templates.append(template)
                for gap in template.gaps:
                    if isinstance(gap, CellGap):
                        self.need(gap.key, gap.rows)
                    elif isinstance(gap, RowNumberGap):
                        column.is_range = True
                    elif isinstance(gap, ListGap):
                        for key in gap.keys:
                            self.need(key, template.rows if gap.rows is None else gap.rows)
                    elif isinstance(gap, RangeGap) and gap.by_position:
                        self.need(gap.key, slice(gap.first, gap.last + 1))
                        self.column(gap.key).is_range = True
                    elif isinstance(gap, RangeGap):
                        self.need(gap.key, in_use(self.calculation, gap.key.field, gap.key.run))

    def _templates(self, column: Column, wanted: Values) -> Iterator[Template]:
        of, _, part, _ = column.key
        if part == "entry":
            rules = self._entered_rules(column, wanted)
        elif part in ("unmet", "unshown"):
            assert isinstance(of, Check)
            yield self._count(column.key, of)
            return
        elif column.rule is None:
            return
        elif isinstance(of, Check) and part == "value":
            self.require_error(column.key)
            rules = self._check_rules(column, of, np.flatnonzero(wanted & column.live))
        else:
            rules = self._fitted_rules(column, column.rule, wanted)
        for rows, rule in rules:
            yield from (
                each for each in templates(self, column.key, column.setup, rows, rule) if each.text not in CONSTANTS
            )

    def _fitted_rules(self, column: Column, rule: Expr, wanted: Values) -> Iterator[tuple[Values, Expr]]:
        of = column.key.field
        if isinstance(rule, nodes.Running):
            rows = np.flatnonzero(wanted & column.live)
            yield from fit_rows(column.setup, rule.term, rows[rows == 0])
            yield from fit_rows(
                column.setup, nodes.Apply(rule.operator, (nodes.Ref(of, -1), rule.term)), rows[rows > 0]
            )
            return
        yield from fit_rows(column.setup, rule, np.flatnonzero(wanted & column.live))
        # What follows from the set-up alone is a plain value, unless it is arithmetic on the method's constants.
        if rule.kind is Kind.NUMBER and not rule.whole and not is_log(of.rows):
            for rows, fitted in fit_rows(column.setup, rule, np.flatnonzero(wanted & ~column.live)):
                if not isinstance(bare(fitted), nodes.Fixed | nodes.Empty):
                    yield rows, fitted

    def _check_rules(self, column: Column, check: Check, rows: Values) -> Iterator[tuple[Values, Expr]]:
        groups = {check.unmet: rows}
        if any(deviation.check is check for deviation in self.calculation.deviations):
            words = [self.calculation.unmet(Cell(check, column.key.run, row)) for row in rows.tolist()]
            groups = {word: rows[[each is word for each in words]] for word in dict.fromkeys(words)}
        for unmet, its_rows in groups.items():
            rule = when(check.rule, Outcome.PASS.value, outcome_word(unmet))
            yield from fit_rows(
                column.setup, rule if check.applies is None else when(check.applies, rule, NO_VALUE), its_rows
            )

    def _count(self, key: Key, check: Check) -> Template:
        own = self.key(check, key.run)
        rows = np.flatnonzero(in_use(self.calculation, check, key.run))
        cells = CellGap(own, rows) if len(rows) == 1 else RangeGap(own, int(rows[0]), int(rows[-1]), False)
        word = outcome_word(check.unmet)
        if key.part == "unshown":
            unknown = self.calculation.outcome_flags(check, key.run, Outcome.NOT_EVALUATED.value)
            is_written = check.unmet is Outcome.NOT_EVALUATED or np.any(unknown & ~self.column(own).live)
            word = outcome_word(Outcome.NOT_EVALUATED) * bool(is_written)
        return count_template(key, cells, word, len(rows))

    def _entered_rules(self, column: Column, wanted: Values) -> Iterator[tuple[Values, Expr]]:
        """Arithmetic that was typed, and the straight line through a log's blanks."""
        of, run = column.key.field, column.key.run
        if not isinstance(of, Input) or is_setup(self.calculation.form, of):
            return
        entered = self.calculation.input_column(of, run)
        for row, rule in entered.formulas.items():
            if wanted[row] and row not in entered.problems:
                yield np.array([row]), rule
        if of.along is not None and not entered.filled.all():
            before, after = self.calculation.derived(of, run, filled_in_between)
            if len(rows := np.flatnonzero(wanted & (before >= 0))):
                earlier, later = (_row_numbers(column.setup, each + 1.0) for each in (before, after))
                first, start = at(of, earlier), at(of.along, earlier)
                yield rows, first + (at(of, later) - first) * (of.along - start) / (at(of.along, later) - start)


def _row_numbers(setup: Setup, numbers: Values) -> Expr:
    """A term that stands for a row number in each row."""
    node = nodes.RowNumber()
    setup.scope.assume(node, numbers)
    return node


def in_use(calculation: Calculation, of: Field, run: str | None) -> Values:
    """For each row: whether it has a value, or waits for one, or the data could still give it one."""
    return calculation.derived(of, run, _in_use)


def _in_use(calculation: Calculation, of: Field, run: str | None) -> Values:
    has_value = np.logical_not(absent(calculation.values(of, run)))
    applies = calculation.applies(of, run)
    found = live_rows(calculation, of, run) | has_value
    if isinstance(of, Check):
        found = found | (applies != 0)
    elif isinstance(of, Entry) and of.applies is not None:
        found = found & ((applies != 0) | Setup(calculation.scope(of, run)).live(of.applies))
    return spread(found, calculation.row_count(of.rows, run))
