"""Symbols, units, formulas and cells as styled text."""

import re
from functools import lru_cache

from core.calc.engine import Calculation
from core.calc.scope import item
from core.calc.trace import unconfirmed_in
from core.formulas.notation import Token
from core.inputs.state import Cell
from core.model.fields import Check, Choice, Entry, Field, Formula, Outcome
from core.model.operators import Kind
from core.report.typeset import text as t
from core.report.typeset.tables import Box
from core.report.typeset.text import Rich, Span
from core.views.display import cell_text, named, result_text
from core.views.layout import Column

UNCONFIRMED = Span(" †", t.REGULAR, t.AMBER)
NO_VALUE = t.plain("–", colour=t.GREY)

_OUTCOMES = {
    Outcome.PASS: (t.REGULAR, t.GREEN, ""),
    Outcome.FAIL: (t.BOLD, t.RED, t.RED_TINT),
    Outcome.WARNING: (t.BOLD, t.AMBER, t.AMBER_TINT),
    Outcome.COVERED: (t.BOLD, t.AMBER, t.AMBER_TINT),
    Outcome.NOT_EVALUATED: (t.ITALIC, t.GREY, ""),
}
_WORDS = {Outcome.NOT_EVALUATED: "not shown"}
_SUBSCRIPTS = re.compile(
    r"(?<=\w)_((?:\w|,(?=\w)|\(\w+\))+)|(?:(?<=\bCO)|(?<=\b[ON]))(2)\b|(?<=H)(2)(?=O)|(?<=\bCH)(4)"
)


@lru_cache(maxsize=4000)
def declared(text: str, font: str = t.REGULAR, colour: str = t.INK) -> Rich:
    """A form's own wording, in which V_m and CO2 have subscripts. Never for what a user typed."""
    text = re.sub(r"(?<=\d) (?=[%°µ])", "\u00a0", text)
    spans: Rich = ()
    position = 0
    for found in _SUBSCRIPTS.finditer(text):
        spans += t.plain(text[position : found.start()], font, colour)
        spans += t.shifted(t.plain(found[found.lastindex or 0], font, colour), -1)
        position = found.end()
    return spans + t.plain(text[position:], font, colour)


def bold(text: str) -> Rich:
    return declared(text, t.BOLD)


def faint(text: str) -> Rich:
    return declared(text, colour=t.GREY)


def symbol(text: str) -> Rich:
    if text.count("_") > 1 and " " in text:
        return t.joined(" ", [symbol(part) for part in text.split(" ")])
    base, _, subscript = text.partition("_")
    return declared(base, t.ITALIC) + t.shifted(t.plain(subscript), -1)


def token(piece: Token) -> Rich:
    if found := re.fullmatch(r"(−?[\d.]+)E\+?(−?)0*(\d+)", piece.text):
        return t.plain(f"{found[1]}·10") + t.shifted(t.plain(found[2] + found[3]), 1)
    return symbol(piece.text) if piece.symbol else t.plain(piece.text)


def unconfirmed_mark(calculation: Calculation, field: Field, run: str | None) -> Rich:
    return (UNCONFIRMED,) if unconfirmed_in(calculation, field, run) else ()


def outcome_box(outcome: Outcome, text: str = "") -> Box:
    font, colour, fill = _OUTCOMES[outcome]
    return Box(t.plain(text or _WORDS.get(outcome, outcome.value), font, colour), fill)


def value_box(calculation: Calculation, column: Column, row: int) -> Box:
    """A cell as the window shows it. What is missing or cannot be used says so in words."""
    cell = column.cell(row)
    field = cell.field
    if row >= calculation.row_count(field.rows, cell.run):
        return Box()
    if isinstance(field, Check):
        outcome = calculation.outcome(cell)
        return outcome_box(outcome) if outcome else Box(NO_VALUE)
    text = result_text(calculation, cell) if column.converted else cell_text(calculation, cell)
    if isinstance(field, Entry) and not column.converted:
        if row in calculation.input_column(field, cell.run).problems:
            return Box(t.plain(f"{text} (invalid)", t.BOLD, t.RED), t.RED_TINT)
        if not text and is_asked_for(calculation, cell):
            return Box(t.plain("missing", t.ITALIC, t.RED))
    elif row in calculation.error_rows(field, cell.run):
        return Box(t.plain(text, t.BOLD, t.RED), t.RED_TINT)
    if isinstance(field, Formula) and text in field.verdicts:
        box = outcome_box(field.verdicts[text], text)
        return box._replace(text=t.restyled(box.text, t.BOLD, box.text[0].colour))
    if isinstance(field, Choice) and text:
        return Box(declared(named(calculation, text)))
    return Box(t.plain(with_minus(text) if field.kind is Kind.NUMBER else text) or NO_VALUE)


def is_asked_for(calculation: Calculation, cell: Cell) -> bool:
    field = cell.field
    return isinstance(field, Entry) and not field.optional and item(calculation.applies(field, cell.run), cell.row) == 1


def with_minus(number: str) -> str:
    return re.sub(r"(^|[< ])-(?=\d)", r"\1−", number)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
