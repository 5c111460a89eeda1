"""Each equation once, in symbols and with one run's numbers put in."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from core.calc.engine import Calculation
from core.calc.trace import resolved, why_empty
from core.formulas import written
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model.fields import Field, Formula, Input
from core.model.operators import Kind, Values, absent
from core.model.report_items import Part
from core.model.rows import ONE_ROW, RUNS, FixedRows, Rows
from core.model.sheets import Grid
from core.report import grids, words
from core.report.cases import case_line
from core.report.typeset import text as t
from core.report.typeset.blocks import Prose
from core.report.typeset.pages import Block
from core.report.typeset.tables import Band, Box, Head, Row, Table
from core.report.typeset.text import Rich
from core.review.completeness import runs_left_out
from core.views.display import cell_text, gap_text, result_text, row_label
from core.views.layout import Column

_LABEL_WIDTH = 150
_LINE_EMS = 43  # what fits on a line beside the labels


def example_run(calculation: Calculation) -> str:
    """The first run that counts and, among those, is most nearly complete."""
    left_out = runs_left_out(calculation)
    results = [f for f in calculation.form.fields.values() if isinstance(f, Formula) and f.per_run]

    def merit(run: str) -> tuple[bool, int]:
        return run not in left_out, sum(not np.all(absent(calculation.values(field, run))) for field in results)

    return max(calculation.state.run_ids, key=merit)


def worked_calculation(calculation: Calculation) -> Iterator[Block]:
    run = example_run(calculation)
    examples = _ExampleRows(calculation, run)
    tables = []
    told: set[str] = set()
    for sheet in calculation.form.sheets:
        # Of a form's book-keeping, only what a source lays down.
        shown = [g for g in sheet.grids if not grids.is_book_keeping(sheet) or any(f.cite for f in g.fields)]
        rows = [row for grid in shown for row in _grid_rows(calculation, grid, run, examples, told)]
        if rows:
            heads = [Head(least=_LABEL_WIDTH), Head(least=350, grows=True)]
            tables.append(Table(heads, rows, words.bold(sheet.title), places=[Part.CALCULATIONS]))
    if tables:
        of = f" of {calculation.state.run_name(run)}" * calculation.form.has_runs
        yield Prose(
            t.plain(
                f"Each equation is given in symbols and then with the numbers{of}. Where a table has several rows, one "
                "stands for the others, and where an equation has several cases, the one in force is shown. "
                "Intermediate results are given to six digits; Fluebook rounds nothing while it calculates. A name in "
                "square brackets is a quantity that has no symbol."
            ),
            keeps_with_next=True,
        )
        yield from tables


class _ExampleRows:
    """For each set of rows, the one in which most equations have something to show."""

    def __init__(self, calculation: Calculation, run: str) -> None:
        self._calculation = calculation
        self._run = run
        self._rankings: dict[Rows, list[int]] = {}

    def best_first(self, rows: Rows) -> list[int]:
        if rows not in self._rankings:
            self._rankings[rows] = self._ranked(rows)
        return self._rankings[rows]

    def _ranked(self, rows: Rows) -> list[int]:
        if isinstance(rows, FixedRows):
            # Rows of one name count together, so that the same one is followed from table to table.
            totals: dict[str, float] = defaultdict(float)
            for other in dict.fromkeys(field.rows for field in self._calculation.form.fields.values()):
                if isinstance(other, FixedRows):
                    for key, each in zip(other.keys, self._merit(other), strict=True):
                        totals[key] += each
            merit = np.array([totals[key] for key in rows.keys])
        else:
            merit = self._merit(rows)
        if rows is RUNS:
            merit[self._calculation.state.run_ids.index(self._run)] = np.inf
        ranked: list[int] = np.argsort(-merit, kind="stable").tolist()
        return ranked

    def _merit(self, rows: Rows) -> Values:
        calculation, run = self._calculation, self._run
        merit = np.zeros(calculation.row_count(rows, run))
        for field in calculation.form.fields.values():
            if field.rows is rows and isinstance(field, Formula) and field.kind is Kind.NUMBER:
                values = calculation.values(field, run)
                merit += 1.0 * ~absent(values) + (np.nan_to_num(values) != 0)
                if field.less_than:
                    merit -= calculation.values(field.less_than, run) == 1
        return merit


def is_equation(field: Field) -> bool:
    """Not the book-keeping of a form: counts of checks, and marks and names that no source lays down."""
    if not isinstance(field, Formula) or any(isinstance(node, nodes.Tally) for node in field.rule.walk()):
        return False
    if field.kind is Kind.TEXT:
        return bool(field.cite or field.verdicts) and isinstance(field.rule, nodes.When)
    return field.kind is Kind.NUMBER or bool(field.symbol)


def _only_repeats(calculation: Calculation, cell: Cell) -> bool:
    """Whether a cell holds no more than a name, or a value from elsewhere, with no rule of the method behind it."""
    field = cell.field
    assert isinstance(field, Formula)
    rule = resolved(calculation.scope(field, cell.run), field.rule, cell.row)[1]
    explanation = written.explain(calculation, cell)
    if explanation and written.plain(explanation.symbols) == field.symbol:
        return True
    if field.kind is Kind.TEXT and explanation and any(token.link for token in explanation.symbols):
        return True
    if isinstance(rule, nodes.Ref):
        return "Eq" not in field.cite or rule.field.cite == field.cite
    is_name = isinstance(rule, nodes.Fixed) and not (rule.kind is Kind.NUMBER and field.cite)
    return is_name or isinstance(rule, nodes.RowLabel | nodes.RowNumber | nodes.Empty)


def _grid_rows(calculation: Calculation, grid: Grid, run: str, examples: _ExampleRows, told: set[str]) -> list[Row]:
    """A summary repeats one statistic for column after column; `told` holds those that have been shown."""
    ranked = examples.best_first(grid.rows)
    rows: list[Row] = []
    readings, alike = [], []
    for field in grid.fields if ranked else ():
        cell = Cell(field, run if field.per_run else None, ranked[0])
        if isinstance(field, Input) and calculation.value(cell) is not None:
            if written.conversion_of(calculation, field, cell.run) is not None:
                rows.append(_equation(calculation, cell, name_row=False))
            elif grids.is_log(grid):
                readings.append(_reading(calculation, cell))
        elif is_equation(field):
            for each in _example_cells(calculation, field, cell.run, ranked):
                statistic = _statistic(calculation, each) if calculation.form.homes[field][0].role == "summary" else ""
                if statistic and statistic in told:
                    alike.append(words.declared(field.label))
                elif not _only_repeats(calculation, each):
                    rows.append(_equation(calculation, each, name_row=each.row != ranked[0]))
                    told.add(statistic)
    if readings:
        rows.insert(0, [Box(t.plain("The readings of this row")), Box(t.joined(";  ", readings))])
    if alike:
        rows.append([Box(t.plain("Taken from the runs in the same way")), Box(t.joined("; ", [*dict.fromkeys(alike)]))])
    if not rows:
        return []
    where = "" if grid.rows is ONE_ROW else f" · {_row_name(calculation, grid.rows, ranked[0])}"
    return [Band(words.bold(grid.title) + t.plain(where)), *rows]


def _statistic(calculation: Calculation, cell: Cell) -> str:
    """If a cell is no more than a statistic of some of the runs: its formula, without the column that it is of."""
    explanation = written.explain(calculation, cell)
    if explanation is None or len(explanation.numbers) != 1:
        return ""
    tokens = explanation.symbols
    of_runs = len(tokens) > 3 and tokens[1].link is not None and tokens[1].link.field.rows is RUNS
    return written.plain([tokens[0], *tokens[2:]]) if of_runs else ""


def _row_name(calculation: Calculation, rows: Rows, row: int) -> str:
    label = row_label(calculation, rows, row)
    return label if rows is RUNS or not label.isdigit() else f"row {label}"


def _reading(calculation: Calculation, cell: Cell) -> Rich:
    """A log may not be printed, so its symbols are named here."""
    field = cell.field
    value = f"\u00a0=\u00a0{words.with_minus(cell_text(calculation, cell))}\u00a0{field.unit}"
    return t.joined(" ", [words.faint(field.label), words.symbol(field.symbol)]) + words.declared(value)


def _example_cells(calculation: Calculation, field: Field, run: str | None, ranked: list[int]) -> list[Cell]:
    """One cell, or one for each equation where the rows have different ones."""
    length = len(ranked)
    has_value = np.broadcast_to(~absent(calculation.values(field, run)), length)
    applies = np.broadcast_to(calculation.applies(field, run) != 0, length)
    usable = (Cell(field, run, row) for row in ranked if (has_value if has_value.any() else applies)[row])
    if not any(isinstance(node, nodes.ByRow) for each in field.expressions for node in each.walk()):
        return [cell for cell in [next(usable, None)] if cell]
    distinct: dict[str, Cell] = {}
    for cell in usable:
        rule = written.rule_in_symbols(calculation, cell)
        # The same equation on other cells is no new one.
        distinct.setdefault(written.plain([token for token in rule if not token.link and token.text[:1] != "["]), cell)
    return sorted(distinct.values(), key=lambda cell: cell.row)


def _equation(calculation: Calculation, cell: Cell, name_row: bool) -> Row:
    field = cell.field
    explanation = written.explain(calculation, cell)
    assert explanation is not None
    label = words.declared(field.label) + words.unconfirmed_mark(calculation, field, cell.run)
    label += t.plain(f" · {_row_name(calculation, field.rows, cell.row)}" * name_row)
    cite = words.faint(field.cite if isinstance(field, Formula) else "Conversion of units")
    name = words.symbol(field.symbol)
    if calculation.value(cell) is None:
        why = [gap_text(calculation, gap, cell) for gap in why_empty(calculation, cell)[:1]]
        rule = t.joined(" = ", [name, words.formula(explanation.rule)])
        return [
            Box(t.on_lines(label, cite)),
            Box(t.on_lines(rule, t.plain(f"No value. {''.join(why)}", t.ITALIC, t.GREY))),
        ]
    shown = words.value_box(calculation, Column(field, cell.run, field.unit, converted=True), cell.row).text
    unit = "×\u00a0" * field.unit[:1].isdigit() + field.unit  # "2.2 100 g" would read as one number
    result = t.restyled(shown, t.BOLD) + words.declared(f"\u00a0{unit}" * bool(unit))
    steps = {written.plain(tokens): tokens for tokens in (explanation.symbols, explanation.numbers)}
    value = words.with_minus(result_text(calculation, cell))
    sides = [
        words.formula(tokens)
        for text, tokens in steps.items()
        if not _restates(text, value, tokens) and text != field.symbol
    ]
    lines = _lines(name, [*sides, result], "=" if field.kind is Kind.NUMBER else "→")
    return [Box(t.on_lines(label, cite)), Box(t.on_lines(*lines, case_line(calculation, cell)))]


def _restates(text: str, value: str, tokens: written.Tokens) -> bool:
    """Whether a step is just the result, which follows anyway."""
    is_number = len(tokens) == 1 and not tokens[0].symbol and text.lstrip("−")[:1].isdigit()
    return is_number or text.strip("“”") == value


def _lines(name: Rich, steps: list[Rich], sign: str) -> list[Rich]:
    """`sign` leads from one step to the next."""
    lines = [t.joined(" = " if sign == "=" else ": ", [name, steps[0]])]
    for step in steps[1:]:
        if t.width_of(lines[-1] + step, 1) < _LINE_EMS:
            lines[-1] += t.plain(f" {sign} ") + step
        else:
            lines.append(t.plain(f"     {sign}\u00a0") + step)
    return lines
