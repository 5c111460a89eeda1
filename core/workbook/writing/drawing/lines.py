"""A grid's quantities as a reader meets them: each with its name, symbol, unit, equation and source."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from core.calc.trace import unconfirmed_in
from core.formulas.fitting import shape
from core.formulas.written import citation, plain, rule_in_symbols
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model.equations import convert
from core.model.fields import Calculated, Check, Field, Formula
from core.model.operators import Kind
from core.model.rows import ONE_ROW
from core.views.display import named, place, rows_text, shown_unit
from core.workbook.canvas import text_width
from core.workbook.translating.content import Column, Content, is_log
from core.workbook.translating.template import Key
from core.workbook.writing.drawing import formats
from core.workbook.writing.drawing.worksheet import SLOT_WIDTH, Cells

UNCONFIRMED = "†"
_MOST_RULES = 6
_MOST_SLOTS = 4


@dataclass
class Line:
    """`cells` go by the table's row. `run` names the column where a quantity has one for each run."""

    label: str
    heading: str
    symbol: str
    unit: str
    cells: dict[int, tuple[Column, int]]
    rules: list[tuple[str, str]] = field(default_factory=list)  # each with its source
    cite: str = ""
    run: str = ""
    slots: int = 1

    @property
    def is_step(self) -> bool:
        of = self.column.key.field
        sheet, grid = self.column.calculation.form.homes[of]
        is_constant = bool(of.symbol and of.cite) and of.rows is ONE_ROW and not (of.whole or self.column.live.any())
        return not (self.column.is_input or is_constant) and (of.working or grid.workings or sheet.role == "reference")

    @property
    def column(self) -> Column:
        return next(iter(self.cells.values()))[0]


def in_shown_unit(content: Content, field: Field, run: str | None) -> Key | None:
    """A result's second column, in a job that shows another unit than its equation's."""
    unit = shown_unit(content.calculation, field, run)
    if not isinstance(field, Formula) or unit == field.unit or is_log(field.rows):
        return None
    known = (key for key in content.columns if key[:3] == (field, run, "term"))
    found = next((key for key in known if isinstance(key.term, nodes.Converted)), None)
    return found or Key(field, run, "term", convert(field, field.unit, unit))


class Lines:
    def __init__(self, cells: Cells, run_tabs: Mapping[str, str]) -> None:
        self.cells, self.content, self.calculation = cells, cells.content, cells.calculation
        self.run_tabs = run_tabs
        self._rules: dict[Hashable, tuple[str, str]] = {}

    def of_field(self, field: Field, run: str | None) -> Iterator[Line]:
        calculation, content = self.calculation, self.content
        for its_run in calculation.runs_of(field, run):
            tab = self.run_tabs[its_run] if field.each_run and its_run else ""
            entry, value = (content.has(Key(field, its_run, part)) for part in ("entry", "value"))
            shown = in_shown_unit(content, field, its_run) if value else None
            mark = f" {UNCONFIRMED}" * bool(unconfirmed_in(calculation, field, its_run))
            for column in filter(None, (entry, value, shown and content.has(shown))):
                line = self._line(column, field, mark, run=tab)
                if column is entry:
                    line.unit = named(calculation, calculation.state.unit(field, its_run))
                elif isinstance(field, Calculated) and column is value:
                    line.rules = self.rules(column)
                else:
                    line.unit = named(calculation, field.unit if column is value else shown_unit(calculation, field))
                    line.rules = [(f"The same, in {line.unit}", "Exact conversion")]
                yield line

    def of_sum(self, user: Field, keys: tuple[Key, ...]) -> Iterator[Line]:
        """Each run's part in a sum over the runs."""
        for key in keys:
            if (column := self.content.has(key)) is not None:
                assert key.run is not None and key.term is not None
                model = formats.model_of(column)
                line = self._line(column, model or user, "", run=self.run_tabs[key.run])
                if model is None:
                    line.symbol, line.unit = "", "" if key.term.whole else line.unit
                line.heading = line.label
                yield line

    def _line(self, column: Column, model: Field, mark: str, run: str) -> Line:
        calculation = self.calculation
        label, heading, unit = (named(calculation, text) for text in (model.label, model.heading, model.unit))
        rows = [0] if is_log(column.setup.scope.rows) else np.flatnonzero(column.needed).tolist()
        cells = {row: (column, row) for row in rows}
        return Line(
            label + mark, heading + mark, model.symbol, unit, cells, [], model.cite, run, self._slots(column, rows)
        )

    def _slots(self, column: Column, rows: list[int]) -> int:
        of = column.key.field
        if formats.kind_of(column) is not Kind.TEXT or isinstance(of, Check):
            return self.cells.slots_for(column, rows)
        if column.live.any():
            words = [node for each in column.templates for node in each.rule.walk() if isinstance(node, nodes.Fixed)]
            texts = [word.value for word in words if isinstance(word.value, str)]
            texts += filter(None, self.cells.stored.plain(column)[rows].tolist())
        else:
            texts = [text for text in self.cells.stored.plain(column)[column.needed].tolist() if text]
        widest = max((text_width(text[:200]) for text in texts), default=0)
        return min(_MOST_SLOTS, int(np.ceil(widest / SLOT_WIDTH - 0.1)) or 1)

    def rules(self, column: Column) -> list[tuple[str, str]]:
        """One equation or, where rows differ, one for each group of rows."""
        of, run = column.key.field, column.key.run
        rows_by_rule: dict[tuple[str, str], list[int]] = {}
        templates = column.templates
        if is_log(of.rows) or (isinstance(of, Calculated) and of.is_running):
            templates = sorted(templates, key=lambda each: len(each.rows))[-1:]
        for template in templates:
            alike = (of, shape(template.rule))
            if alike not in self._rules:
                cell = Cell(of, run, int(template.rows[-1]))
                rule = plain(rule_in_symbols(self.calculation, cell))
                looked_up = nodes.bare(template.rule)
                if isinstance(looked_up, nodes.At) and not is_log(looked_up.column.rows) and of.rows is not ONE_ROW:
                    rule = f"from {place(self.calculation, Cell(looked_up.column), with_row=False)}"
                elif len(template.rows) > 1 and rule.startswith("from "):
                    rule = rule.replace(f" · {rows_text(self.calculation, of, [cell.row])} · ", " · ")
                self._rules[alike] = rule, citation(self.calculation, cell)
            rows_by_rule.setdefault(self._rules[alike], []).extend(template.rows[:1000].tolist())
        if len(rows_by_rule) < 2 or of.rows is ONE_ROW:
            return list(rows_by_rule) or [("Fixed by the set-up", of.cite)]
        commonest = sorted(rows_by_rule.items(), key=lambda each: -len(each[1]))
        return [
            (f"{rows_text(self.calculation, of, sorted(rows), most=4)}: {rule}", cite)
            for (rule, cite), rows in commonest[: 1 if of.kind is Kind.TEXT else _MOST_RULES]
        ]
