"""What a cell shows, apart from how it is drawn."""

from enum import Enum, auto
from typing import NamedTuple

from core.calc.engine import Calculation
from core.calc.scope import item
from core.calc.trace import unconfirmed_in, why_empty
from core.formulas.written import Token, explain, rule_in_symbols
from core.inputs.state import Cell
from core.model.fields import Calculated, Check, Choice, Date, Entry, Field, Formula, Input, Outcome, YesNo
from core.model.operators import Kind
from core.review.checks import check_detail
from core.views.bench.blocks import Line
from core.views.display import brief, cell_text, gap_text, result_text, text_to_edit


class Style(Enum):
    INPUT = auto()
    DEFAULT = auto()
    FILLED_IN = auto()  # a blank of a log, between two readings
    MISSING = auto()
    INVALID = auto()
    UNUSED = auto()  # an input that is not asked for here
    RESULT = auto()
    EMPTY = auto()
    GOOD = auto()
    WARNING = auto()
    BAD = auto()


class Look(NamedTuple):
    text: str
    style: Style
    mark: str = ""
    right: bool = False
    noted: bool = False
    unconfirmed: bool = False
    formula: tuple[Token, ...] = ()
    declared: bool = False  # the text is the form's own, and its symbols take subscripts
    mark_only: bool = False


_STYLE_OF = {
    Outcome.PASS: Style.GOOD,
    Outcome.FAIL: Style.BAD,
    Outcome.WARNING: Style.WARNING,
    Outcome.COVERED: Style.WARNING,
    Outcome.NOT_EVALUATED: Style.EMPTY,
}


def choices_of(field: Field) -> list[str]:
    return list(field.choices.values()) if isinstance(field, Choice) else ["yes", "no"] * isinstance(field, YesNo)


def is_asked_for(calculation: Calculation, cell: Cell) -> bool:
    if cell.field.applies is None or cell.row >= calculation.row_count(cell.field.rows, cell.run):
        return True
    return bool(item(calculation.applies(cell.field, cell.run), cell.row) != 0)


def look_of(calculation: Calculation, column: Line, cell: Cell | None, formulas: bool = False) -> Look:
    if cell is None:
        return Look("", Style.EMPTY)
    field, run, row = cell
    if row >= calculation.row_count(field.rows, run):
        return Look("", Style.INPUT if column.takes_entry else Style.EMPTY)
    noted = row in calculation.state.column(field, run).notes
    if formulas and (tokens := _formula(calculation, column, cell)):
        return Look("", Style.RESULT, noted=noted, formula=(Token("= "), *tokens))
    text = result_text(calculation, cell) if column.converted else cell_text(calculation, cell)
    style, mark = _entry_style(calculation, cell, text) if column.takes_entry else _style(calculation, cell, text)
    if style is Style.FILLED_IN:
        text = f"≈{brief(float(text), 5)}"
    elif style is Style.UNUSED and not calculation.input_column(field, run).filled[row]:
        text = ""
    elif style is Style.EMPTY and not text and is_asked_for(calculation, cell):
        text = "–"
    right = field.kind is Kind.NUMBER and not isinstance(field, Date)
    unconfirmed = style is not Style.EMPTY and bool(text) and bool(unconfirmed_in(calculation, field, run))
    declared = isinstance(field, Choice) and style is not Style.INVALID and "_" in text
    mark_only = isinstance(field, Check)
    return Look(text, style, mark, right, noted, unconfirmed, declared=declared, mark_only=mark_only)


def _formula(calculation: Calculation, column: Line, cell: Cell) -> list[Token]:
    conversion = explain(calculation, cell) if column.converted else None
    return conversion.symbols if conversion else rule_in_symbols(calculation, cell)


def _entry_style(calculation: Calculation, cell: Cell, text: str) -> tuple[Style, str]:
    field, run, row = cell
    assert isinstance(field, Entry)
    entered = calculation.input_column(field, run)
    if row in entered.problems:
        return Style.INVALID, "invalid"
    if not is_asked_for(calculation, cell):
        return Style.UNUSED, ""
    if entered.filled[row]:
        return Style.INPUT, ""
    if text:
        return Style.FILLED_IN if isinstance(
            field, Input
        ) and field.along and field.default is None else Style.DEFAULT, ""
    needed = not field.optional and item(calculation.applies(field, run), row) == 1
    return (Style.MISSING, "missing") if needed else (Style.INPUT, "")


def _style(calculation: Calculation, cell: Cell, text: str) -> tuple[Style, str]:
    field = cell.field
    if not text:
        return Style.EMPTY, ""
    if isinstance(field, Check):
        outcome = calculation.outcome(cell)
    elif cell.row in calculation.error_rows(field, cell.run):
        return Style.BAD, "invalid"
    else:
        outcome = field.verdicts.get(text) if isinstance(field, Formula) else None
    return (_STYLE_OF.get(outcome, Style.WARNING), outcome.value) if outcome else (Style.RESULT, "")


def problem_of(calculation: Calculation, cell: Cell) -> str:
    problems = calculation.input_column(cell.field, cell.run).problems if isinstance(cell.field, Entry) else {}
    reason = problems.get(cell.row, "")
    return reason[:1].upper() + reason[1:]


def remark_on(calculation: Calculation, cell: Cell) -> str:
    """A few words that fit beside a single value: what is wrong with it, a check's figures, or its source."""
    field = cell.field
    if isinstance(field, Check) and calculation.value(cell) is not None:
        detail = check_detail(calculation, cell)
        if detail.limit:
            return f"{detail.value}; must be {detail.limit}"
    return problem_of(calculation, cell) or field.cite


def hint_for(calculation: Calculation, cell: Cell) -> str:
    """What a pointer that rests on the cell should learn."""
    field, run, row = cell
    lines = [field.label, problem_of(calculation, cell)]
    if isinstance(field, Calculated):
        lines += [gap_text(calculation, gap, cell) for gap in why_empty(calculation, cell)[:1]]
    if isinstance(field, Check):
        lines += [cell_text(calculation, cell).capitalize(), remark_on(calculation, cell)]
    elif field.kind is Kind.TEXT:
        lines.append(cell_text(calculation, cell))
    if isinstance(field, Entry) and (typed := text_to_edit(calculation, cell)) != cell_text(calculation, cell):
        lines.append(f"Typed as {typed}")
    if note := calculation.state.column(field, run).notes.get(row):
        lines.append(f"Note: {note}")
    return "\n".join(filter(None, lines))
