"""The checks of a run or of the job, in one column of outcomes, so that a verdict counts them with one sum."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from core.inputs.state import Cell
from core.model import expr as nodes
from core.model.fields import Check, Outcome, Weight
from core.model.rows import ONE_ROW
from core.review.checks import check_detail, effect_of, lower_first, measured_term, outcomes_of
from core.views.display import named
from core.workbook.canvas import Style
from core.workbook.references import Area
from core.workbook.translating.content import Column, Content
from core.workbook.translating.template import NO_VALUE, Key, quoted
from core.workbook.translating.translator import outcome_word
from core.workbook.writing.drawing import formats
from core.workbook.writing.drawing.lines import Lines
from core.workbook.writing.drawing.worksheet import LAST_COLUMN, Worksheet

_REQUIREMENT, _ALLOWED, _CLAUSE = 4, 3, 2  # slots
_OUTCOME = _REQUIREMENT + 2 + _ALLOWED
_COUNTS = {"unmet": "Cells not met", "unshown": "Cells not shown"}
_COUNT_WIDTH = 112
LAST_COUNT = LAST_COLUMN + len(_COUNTS)


def need_for_list(content: Content, column: Column) -> None:
    """What the list shows beside a check: the value that was measured or, of many rows, how many are not met."""
    check, run = column.key.field, column.key.run
    assert isinstance(check, Check)
    if check.rows is not ONE_ROW:
        if column.live.any():
            content.need(Key(check, run, "unshown"), 0)
            if check.unmet is not Outcome.NOT_EVALUATED:
                content.need(Key(check, run, "unmet"), 0)
    elif (measured := measured_term(content.calculation, check, run)) is not None and _says_much(content, check, run):
        content.need(Key(check, run, "term", measured), 0)


def _says_much(content: Content, check: Check, run: str | None) -> bool:
    value, limit = check_detail(content.calculation, Cell(check, run))
    return bool(value) and limit != "above 0"


def draw_checks(sheet: Worksheet, lines: Lines, columns: Sequence[Column]) -> None:
    def weight(column: Column) -> int:
        assert isinstance(column.key.field, Check)
        return list(Weight).index(column.key.field.weight)

    for _, alike in groupby(sorted(columns, key=weight), weight):
        first, (column, *others) = sheet.row, alike
        assert isinstance(column.key.field, Check)
        for at, heading in enumerate(_COUNTS.values(), LAST_COLUMN + 1):
            sheet.canvas.put(sheet.row, at, heading, Style("heading", "center"))
            sheet.canvas.need(at, _COUNT_WIDTH)
        effect = f"If not met: {lower_first(effect_of(column.key.field))}"
        headings = [(_REQUIREMENT, effect), (2, "Measured"), (_ALLOWED, "Allowed"), (1, "Outcome"), (_CLAUSE, "Clause")]
        sheet.texts(headings, "heading")
        for each in (column, *others):
            _draw_check(sheet, lines, each)
        sheet.keep_together(first, min(sheet.row - 1, first + 2))


def _draw_check(sheet: Worksheet, lines: Lines, column: Column) -> None:
    content, calculation = sheet.cells.content, sheet.cells.calculation
    check, run = column.key.field, column.key.run
    assert isinstance(check, Check)
    label = named(calculation, check.label)
    if check.rows is ONE_ROW:
        _draw_detail(sheet, column, check)
        sheet.cell(column, 0, _OUTCOME)
    else:
        sheet.text(_REQUIREMENT, 2, named(calculation, calculation.form.homes[check][1].title), "remark")
        sheet.text(_REQUIREMENT + 2, _ALLOWED, _allowed_in_rows(lines, column, check))
        row = sheet.row
        sheet.cells.later.append(lambda: _draw_gravest(sheet, column, check, row))
    sheet.text(0, _REQUIREMENT, label)
    sheet.text(_OUTCOME + 1, _CLAUSE, check.cite, "remark")
    for at, key in enumerate((Key(check, run, "unmet"), Key(check, run, "unshown")), LAST_COLUMN + 1):
        if (count := content.has(key)) is not None:
            sheet.cell_at(count, 0, at, at, "center")
    sheet.next()


def _draw_detail(sheet: Worksheet, column: Column, check: Check) -> None:
    cell = Cell(check, column.key.run)
    value, limit = check_detail(column.calculation, cell)
    measured = sheet.cells.content.has(Key(check, cell.run, "term", measured_term(column.calculation, check, cell.run)))
    if value.isdigit() and measured is None:
        # A bare count of records says nothing that the requirement does not.
        return
    if measured is None:
        sheet.text(_REQUIREMENT, 2, value and value + " at export" * bool(column.live[0]), "remark")
    elif sheet.cells.slots_for(measured, [0]) > 1:
        sheet.cell(measured, 0, _REQUIREMENT, 2, "left")
    else:
        sheet.cell(measured, 0, _REQUIREMENT, align="right")
        sheet.text(_REQUIREMENT + 1, 1, value.partition(" ")[2])
    sheet.text(_REQUIREMENT + 2, _ALLOWED, limit and limit + " at export" * _limit_can_move(column))


def _limit_can_move(column: Column) -> bool:
    tests = (node for each in column.templates for node in each.rule.walk() if isinstance(node, nodes.Compare))
    return any(np.any(column.setup.live(test.right)) for test in tests)


def _allowed_in_rows(lines: Lines, column: Column, check: Check) -> str:
    """The limit, if all rows have the same; else the rule in symbols."""
    judged = np.flatnonzero(~np.isnan(column.calculation.values(check, column.key.run)))
    if not len(judged) or not column.templates:
        return ""
    tests = [node for each in column.templates for node in each.rule.walk() if isinstance(node, nodes.Compare)]
    limits = (column.setup.scope.evaluate(test.right) for test in tests)
    if len(column.templates) <= 2 and all(not np.ndim(each) or len(set(each[judged].tolist())) == 1 for each in limits):
        limit = check_detail(column.calculation, Cell(check, column.key.run, int(judged[-1]))).limit
        return limit and limit + " at export" * _limit_can_move(column)
    return lines.rules(column)[0][0]


def _draw_gravest(sheet: Worksheet, column: Column, check: Check, row: int) -> None:
    """Of a check with many rows."""
    placement, canvas, run = sheet.cells.placement, sheet.canvas, column.key.run
    found = outcomes_of(column.calculation, check, run)
    formula = ""
    if column.live.any():
        rows = np.flatnonzero(column.needed)
        cells = placement.places[column.key].area(rows[0], rows[-1]).text(canvas.name)
        counts = {Outcome.NOT_EVALUATED: Key(check, run, "unshown")}
        counts.setdefault(check.unmet, Key(check, run, "unmet"))
        is_covered = any(each.check is check for each in column.calculation.deviations)
        order = [Outcome.FAIL, *[Outcome.COVERED] * is_covered, Outcome.WARNING, Outcome.NOT_EVALUATED, Outcome.PASS]
        formula = quoted(NO_VALUE)
        for outcome in reversed(order):
            word = quoted(outcome_word(outcome))
            if outcome in counts:
                formula = f"IF({placement.reference(counts[outcome], 0, canvas)}>0,{word},{formula})"
            elif outcome in (Outcome.PASS, Outcome.COVERED):
                formula = f"IF(COUNTIF({cells},{word})>0,{word},{formula})"
    word = outcome_word(next(iter(found))) if found else NO_VALUE
    canvas.put(row, 2 * _OUTCOME, word, Style("result" if formula else "fixed", "center"), formula)
    canvas.verdicts.append((Area(canvas.name, row, 2 * _OUTCOME, row, 2 * _OUTCOME), formats.OUTCOMES))
