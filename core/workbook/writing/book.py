"""A job's worksheets: the set-up, each run and its log, the results and the checks."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np

from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model.fields import Check, Entry, Field, Formula, Outcome
from core.model.operators import Kind, Values
from core.model.rows import ONE_ROW, RUNS, OpenRows, Rows
from core.model.sheets import Grid, Plot, Sheet
from core.review.checks import outcomes_of
from core.review.conclusions import Conclusions, conclusions
from core.views.charts import has_data
from core.views.display import named, row_label
from core.views.layout import is_shown, rows_title
from core.workbook.canvas import Canvas, Stored
from core.workbook.references import Area
from core.workbook.translating.content import Column, Content, in_use, is_log
from core.workbook.translating.template import Key
from core.workbook.writing.drawing import charts
from core.workbook.writing.drawing.checks import draw_checks, need_for_list
from core.workbook.writing.drawing.lines import Line, Lines, in_shown_unit
from core.workbook.writing.drawing.logs import draw_log
from core.workbook.writing.drawing.tables import draw_equations, draw_singles, draw_table
from core.workbook.writing.drawing.worksheet import Cells, Worksheet

SUMMARY, SETUP, WORKSHEET, RESULTS, NOTES = "Summary", "Set-up", "Worksheet", "Results", "Notes"
_LONGEST_RUN_TAB = 14
_NOT_PRINTED = ": further steps, which are not printed"
_Blocks = list[tuple[Sheet, list[Grid | Plot]]]


@cache
def _counts_checks(field: Field) -> bool:
    own = (node for expression in field.expressions for node in expression.walk())
    return any(isinstance(node, nodes.Tally) for node in own) or any(map(_counts_checks, field.uses))


@cache
def _follows_runs(field: Field) -> bool:
    return field.per_run or field.rows is RUNS or any(map(_follows_runs, field.uses))


def _run_tabs(calculation: Calculation) -> dict[str, str]:
    """The runs' own names, if all are short and plain enough for tabs and formulas. Excel reserves "History"."""
    runs = calculation.state.runs
    taken = {name.casefold() for name in (SUMMARY, SETUP, WORKSHEET, RESULTS, NOTES, "History", "Fluebook data")}
    are_plain = all(
        re.fullmatch(rf"[^\W_](?:[^\W_]|[ .-]){{0,{_LONGEST_RUN_TAB - 1}}}", run.name)
        and run.name.casefold() not in taken
        and "log" not in run.name.casefold()
        and max(run.name) < "\U00010000"
        for run in runs
    )
    return {run.id: run.name if are_plain else f"Run {number}" for number, run in enumerate(runs, 1)}


def _is_guard(column: Column) -> bool:
    """A check that does not apply to these data, or that only watches for a slip and has found none."""
    check, run = column.key.field, column.key.run
    if not isinstance(check, Check):
        return False
    return set(outcomes_of(column.calculation, check, run)) <= ({Outcome.PASS} if check.working else set())


def _ingredients_first(grids: Sequence[Grid]) -> list[Grid]:
    """In their own order, but that a grid of results comes after the grids that it reads."""
    homes = {field: grid for grid in grids for field in grid.fields}
    ordered: dict[Grid, bool] = {}

    def visit(grid: Grid) -> None:
        if grid not in ordered:
            ordered[grid] = False
            numbers = (field for field in grid.fields if isinstance(field, Formula) and field.kind is Kind.NUMBER)
            if not any(isinstance(field, Entry) for field in grid.fields):
                for used in (used for field in numbers for used in field.uses if used in homes):
                    visit(homes[used])
            ordered[grid] = ordered.pop(grid)

    for grid in grids:
        visit(grid)
    return list(ordered)


def _has_equation(column: Column) -> bool:
    return any(isinstance(node, nodes.Printed) for each in column.templates for node in each.rule.walk())


def cells_of_summary(concluded: Conclusions) -> Iterator[Cell]:
    for verdict in concluded.verdicts:
        yield from filter(None, (verdict.outcome, verdict.result, verdict.limit, verdict.reserved, *verdict.runs))
    for line in (*concluded.times, *concluded.results):
        yield from filter(None, (*line.runs, line.of_test))


class Book:
    """Every cell has its place once this is made. `fill` then writes the formulas and the values."""

    def __init__(self, calculation: Calculation) -> None:
        self.calculation, self.form = calculation, calculation.form
        self.conclusions = conclusions(calculation)
        self.content = Content(calculation)
        self._choose_cells()
        self.cells = Cells(self.content)
        self.run_tabs = _run_tabs(calculation)
        self.lines = Lines(self.cells, self.run_tabs)
        self.sheets: list[Canvas] = []
        self._lines_of: dict[tuple[Grid, str | None], list[Line]] = {}
        self._draw()

    def fill(self) -> None:
        for step in self.cells.later:
            step()
        self.cells.later.clear()

    def _choose_cells(self) -> None:
        calculation, content = self.calculation, self.content
        for field, run in calculation.slots():
            sheet, grid = self.form.homes[field]
            # A step or a constant that nothing reads would only be in the way.
            is_step = field.working or grid.workings or sheet.role == "reference" or getattr(field, "locked", False)
            if not field.retired and (not is_step or isinstance(field, Check)):
                self._need(field, run, in_use(calculation, field, run) & is_shown(calculation, field, run))
        for field, run, row in cells_of_summary(self.conclusions):
            if row < calculation.row_count(field.rows, run):
                self._need(field, run if field.per_run else None, row)
        for plot in (plot for sheet in self.form.sheets for plot in sheet.plots):
            for field in plot.fields:
                for run in calculation.runs_of(field):
                    self._need(field, run, in_use(calculation, field, run))
        listed: set[Key] = set()
        content.settle()
        while new := [c for key, c in content.columns.items() if key not in listed and self._is_check(key)]:
            for column in new:
                listed.add(column.key)
                need_for_list(content, column)
            content.settle()

    def _is_check(self, key: Key) -> bool:
        return isinstance(key.field, Check) and key.part == "value" and self.content.has(key) is not None

    def _need(self, field: Field, run: str | None, rows: Values) -> None:
        self.content.need(self.content.key(field, run, "entry" if isinstance(field, Entry) else "value"), rows)
        if isinstance(field, Formula) and (shown := in_shown_unit(self.content, field, run)):
            self.content.need(shown, rows)

    def _draw(self) -> None:
        def is_result(field: Field) -> bool:
            return _follows_runs(field) or _counts_checks(field)

        of_job = [sheet for sheet in self.form.sheets if not sheet.per_run]
        before, after = self._parted(of_job, None, lambda fields: any(map(is_result, fields)))
        first = SETUP if self.form.has_runs else WORKSHEET
        self._add(self._worksheet(first, first, before, None, None), None)
        for run in self.calculation.state.runs if self.form.has_runs else ():
            self._draw_run(run.id, run.name)
        self._add(self._worksheet(RESULTS, RESULTS, after, [], None), None, with_logs=False)

    def _parted(
        self, sheets: Sequence[Sheet], run: str | None, comes_late: Callable[[list[Field]], bool]
    ) -> tuple[_Blocks, _Blocks]:
        parts: tuple[_Blocks, _Blocks] = ([], [])
        for sheet in sheets:
            for is_late, part in enumerate(parts):
                blocks = [block for block in sheet.blocks if comes_late(self._present(block, run)) == is_late]
                part.append((sheet, blocks))
        return parts

    def _present(self, block: Grid | Plot, run: str | None) -> list[Field]:
        def has_cells(field: Field) -> bool:
            keys = (self.content.key(field, each) for each in self.calculation.runs_of(field, run))
            return any(map(self.content.has, keys))

        return [field for field in block.fields if has_cells(field) and not isinstance(field, Check)]

    def _draw_run(self, run: str, name: str) -> None:
        of_run = [sheet for sheet in self.form.sheets if sheet.per_run]
        before, after = self._parted(of_run, run, lambda fields: bool(fields) and all(map(_counts_checks, fields)))
        sheet = self._worksheet(self.run_tabs[run], name, before, after, run)
        self.cells.placement.run_names[run] = Area(sheet.canvas.name, 0, 0, 0, 0)
        sheet.next(None)
        self._add(sheet, run)

    def _add(self, sheet: Worksheet, run: str | None, with_logs: bool = True) -> None:
        added = [] if sheet.is_empty else [sheet.canvas]
        logs: dict[Rows, list[Line]] = {}
        for field in self.form.fields.values() if with_logs else ():
            if is_log(field.rows) and field.per_run == (run is not None):
                logs.setdefault(field.rows, []).extend(self.lines.of_field(field, run))
        for number, (rows, lines) in enumerate(((rows, lines) for rows, lines in logs.items() if lines), 1):
            ending = " log" + f" {number}" * (number > 1)
            added.append(
                draw_log(self.cells, sheet.canvas.name + ending, sheet.canvas.title + ending, rows.title, lines)
            )
        self.sheets += added
        self.cells.placement.run_of |= {canvas.name: run for canvas in added if run}

    def _worksheet(self, name: str, title: str, before: _Blocks, after: _Blocks | None, run: str | None) -> Worksheet:
        """With the checks between `before` and `after`, unless that is None. The bookkeeping comes last, unprinted."""
        sheet = Worksheet(self.cells, name, title)
        keys = (Key(check, run) for check in self.form.fields.values() if check.per_run == (run is not None))
        checks = [self.content.columns[key] for key in keys if after is not None and self._is_check(key)]
        for printed in (True, False):
            start = sheet.row
            if not printed:
                sheet.end_printing()
                sheet.row += 1
            self._draw_blocks(sheet, before, run, printed)
            if listed := [column for column in checks if _is_guard(column) != printed]:
                sheet.section(("Checks of the run" if run else "Checks of the job") + _NOT_PRINTED * (not printed))
                draw_checks(sheet, self.lines, listed)
            self._draw_blocks(sheet, after or [], run, printed)
            if not printed and sheet.row == start + 1:
                sheet.row = start
        return sheet

    def _draw_blocks(self, worksheet: Worksheet, blocks: _Blocks, run: str | None, printed: bool) -> None:
        for sheet, its_blocks in blocks:
            ordered = _ingredients_first([grid for grid in its_blocks if isinstance(grid, Grid)])
            grids = [(grid, self._lines(grid, run, printed)) for grid in ordered]
            grids = [(grid, lines) for grid, lines in grids if lines or (not printed and self._sums(grid, run))]
            plots = [
                each
                for each in its_blocks
                if printed and isinstance(each, Plot) and has_data(self.calculation, each, run)
            ]
            if grids or plots:
                worksheet.section(named(self.calculation, sheet.title) + _NOT_PRINTED * (not printed))
            for grid, lines in grids:
                if not printed:
                    self._draw_sums(worksheet, grid, run)
                if lines:
                    self._draw_grid(
                        worksheet, grid, lines, is_titled=grid.title != sheet.title or grid is not grids[0][0]
                    )
            charts.draw_charts(worksheet, plots, run)

    def _lines(self, grid: Grid, run: str | None, printed: bool) -> list[Line]:
        """A step is printed if it is one of the method's equations, or if a printed number of its grid rests on it."""
        if (grid, run) not in self._lines_of:
            fields = (field for field in grid.fields if not (isinstance(field, Check) and field.rows is ONE_ROW))
            self._lines_of[grid, run] = [line for field in fields for line in self.lines.of_field(field, run)]
        lines = self._lines_of[grid, run]
        if is_log(grid.rows):
            return [line for line in lines if printed and line.column.templates and not line.column.is_input]
        is_reference = self.form.homes[grid.fields[0]][0].role == "reference"
        own = {
            line.column.key.field
            for line in lines
            if not line.is_step or (_has_equation(line.column) and not is_reference)
        }
        shown = own | {used for field in own if field.kind is Kind.NUMBER for used in field.uses}
        return [line for line in lines if (line.column.key.field in shown and not _is_guard(line.column)) == printed]

    def _sums(self, grid: Grid, run: str | None) -> list[list[Line]]:
        sums = ((field, keys) for field in grid.fields for keys in self.content.sums.get(field, ()) if run is None)
        return [lines for field, keys in sums if (lines := list(self.lines.of_sum(field, keys)))]

    def _draw_sums(self, sheet: Worksheet, grid: Grid, run: str | None) -> None:
        if not (sums := self._sums(grid, run)):
            return
        sheet.section(f"{named(self.calculation, grid.title)}: each run's part (0 where it does not count)", "caption")
        if grid.rows is ONE_ROW:
            self._draw_by_run(sheet, sums)
        else:
            lines = [line for lines in sums for line in lines]
            draw_table(sheet, rows_title(grid), self._labels(grid.rows, lines), lines, turn=False)

    def _draw_by_run(self, sheet: Worksheet, quantities: Sequence[Sequence[Line]]) -> None:
        """Single values that each run has, as a table with a row for each run."""
        tabs = list(self.run_tabs.values())
        for first, *others in quantities:
            first.cells = {tabs.index(line.run): line.cells[0] for line in (first, *others)}
            first.run = ""
        draw_table(sheet, "Run", dict(enumerate(tabs)), [lines[0] for lines in quantities], turn=True)

    def _draw_grid(self, sheet: Worksheet, grid: Grid, lines: list[Line], is_titled: bool) -> None:
        title = named(self.calculation, grid.title)
        if is_log(grid.rows):
            if any(not isinstance(line.column.key.field, Check) for line in lines):
                sheet.section(f"{title}: in each row of the log", "caption")
                sheet.keep_together(sheet.row, sheet.row)
                draw_equations(sheet, lines)
            return
        if is_titled:
            sheet.section(title, "caption")
        if grid.rows is not ONE_ROW:
            is_typed_down = isinstance(grid.rows, OpenRows) and any(line.column.is_input for line in lines)
            draw_table(sheet, rows_title(grid), self._labels(grid.rows, lines), lines, turn=not is_typed_down)
            return
        if by_run := [line for line in lines if line.run]:
            keys = dict.fromkeys((line.column.key.field, line.unit) for line in by_run)
            self._draw_by_run(sheet, [[n for n in by_run if (n.column.key.field, n.unit) == key] for key in keys])
        if singles := [line for line in lines if not any(line is each for each in by_run)]:
            draw_singles(sheet, singles)

    def _labels(self, rows: Rows, lines: Sequence[Line]) -> dict[int, Stored]:
        present = np.unique([row for line in lines for row in line.cells]).tolist()
        if rows is RUNS:
            return {row: list(self.run_tabs.values())[row] for row in present}
        if isinstance(rows, OpenRows):
            return {row: row + 1.0 for row in present}
        return {row: named(self.calculation, row_label(self.calculation, rows, row)) for row in present}
