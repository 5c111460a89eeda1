"""Values and places as people read them. Rounding happens here and nowhere else."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from itertools import groupby

from core.calc.engine import Calculation, Value
from core.calc.scope import item
from core.calc.trace import Cause, Gap
from core.inputs.state import Cell
from core.inputs.typed import number_text
from core.model.fields import Check, Choice, Date, Entry, Field, Formula, Input, Reading
from core.model.rows import ONE_ROW, RUNS, FixedRows, Rows
from core.parsing import from_serial, moment_text

_HALF_UP = Context(prec=400, rounding=ROUND_HALF_UP)


def places_for(number: float, digits: int) -> int | None:
    """The decimals that show this many significant digits, or None where an exponent reads better."""
    if number == 0:
        return 0
    magnitude = math.floor(math.log10(abs(float(f"{number:.{digits - 1}e}"))))
    return max(0, digits - 1 - magnitude) if -4 <= magnitude < 12 else None


def rounded(number: float, decimals: int | None = None, digits: int = 4) -> str:
    """Halves go up and float noise is ignored, as a spreadsheet shows a number."""
    places = places_for(number, digits) if decimals is None or abs(number) >= 1e12 else decimals
    exact = Decimal(f"{number:.15g}")
    if places is None:
        return f"{float(Context(prec=digits, rounding=ROUND_HALF_UP).plus(exact)):.{digits - 1}E}"
    shown = exact.quantize(Decimal(1).scaleb(-places), context=_HALF_UP)
    return f"{abs(shown) if shown == 0 else shown:f}"


def brief(number: float, digits: int = 6) -> str:
    """Enough digits to repeat a calculation by hand, without trailing zeros."""
    mantissa, mark, exponent = rounded(float(f"{number:.12g}"), digits=digits).partition("E")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + exponent


def entered_text(number: float, decimals: int | None = None) -> str:
    """An input with all its digits, filled up to the column's decimals."""
    text = number_text(number)
    if "e" in text and 1e-7 <= abs(number) < 1:
        text = f"{Decimal(text):f}"
    short = decimals and "e" not in text and len(text.partition(".")[2]) < decimals
    return f"{number:.{decimals}f}" if short else text


def value_text(field: Field, value: Value) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(field, Date) or (isinstance(field, Formula) and field.as_date):
        moment = from_serial(value)
        return moment_text(moment if value % 1 or (isinstance(field, Date) and field.time) else moment.date())
    return brief(value) if isinstance(field, Input) else rounded(value, field.decimals, field.digits)


def is_less_than(calculation: Calculation, cell: Cell) -> bool:
    field = cell.field
    if isinstance(field, Reading):
        return bool(item(calculation.below(field, cell.run), cell.row))
    marker = field.less_than if isinstance(field, Formula) else None
    return marker is not None and bool(calculation.value(cell._replace(field=marker)))


def cell_text(calculation: Calculation, cell: Cell) -> str:
    """An input as entered (or its default), a check's outcome, or a result rounded for display."""
    field = cell.field
    if cell.row >= calculation.row_count(field.rows, cell.run):
        return ""
    if isinstance(field, Check):
        outcome = calculation.outcome(cell)
        return outcome.value if outcome else ""
    if isinstance(field, Entry):
        return _entry_text(calculation, field, cell)
    if cell.row in calculation.error_rows(field, cell.run):
        return "error"
    return result_text(calculation, cell)


def result_text(calculation: Calculation, cell: Cell) -> str:
    """The value in the equation's unit, after its “<” if it has one."""
    text = value_text(cell.field, calculation.value(cell))
    return f"<{text}" if text and is_less_than(calculation, cell) else text


def _entry_text(calculation: Calculation, field: Entry, cell: Cell) -> str:
    raw = calculation.state.column(field, cell.run if field.per_run else None).get(cell.row)
    if isinstance(raw, float):
        return entered_text(raw, field.decimals)
    if raw is not None and isinstance(field, Choice):
        return field.choices.get(raw, raw)
    value = calculation.value(cell)
    if isinstance(field, Input) and value is not None:
        number = float(f"{item(calculation.as_entered(field, cell.run), cell.row):.12g}")
        return "<" * is_less_than(calculation, cell) + entered_text(number, None if raw else field.decimals)
    return value_text(field, value) if raw is None else raw


def row_label(calculation: Calculation, rows: Rows, row: int) -> str:
    if isinstance(rows, FixedRows):
        return rows.labels[rows.keys[row]]
    if rows is RUNS:
        return calculation.state.runs[row].name
    return "" if rows is ONE_ROW else str(row + 1)


def rows_text(calculation: Calculation, field: Field, rows: Sequence[int], most: int = 6) -> str:
    """ "Pb, Cd" or "rows 5, 7–9", cut short after `most` of them."""
    if field.rows is ONE_ROW:
        return ""
    if field.rows is RUNS or isinstance(field.rows, FixedRows):
        prefix, parts = "", [row_label(calculation, field.rows, row) for row in rows]
    else:
        spans = ([row + 1 for _, row in span] for _, span in groupby(enumerate(rows), lambda p: p[1] - p[0]))
        prefix = "rows " if len(rows) > 1 else "row "
        parts = [f"{span[0]}–{span[-1]}" if len(span) > 1 else str(span[0]) for span in spans]
    return prefix + ", ".join(parts[:most]) + (f" and {len(parts) - most} more" if len(parts) > most else "")


def place(calculation: Calculation, cell: Cell, *, with_row: bool = True, with_field: bool = True) -> str:
    """Such as "Run 2 · Front half · Pb · Dilution factor"."""
    field = cell.field
    parts = [
        calculation.state.run_name(cell.run) if field.per_run and cell.run else "",
        calculation.form.homes[field][1].title,
        rows_text(calculation, field, [cell.row]) if with_row else "",
        field.label if with_field else "",
    ]
    return " · ".join(filter(None, parts))


def gap_text(calculation: Calculation, gap: Gap, asked: Cell) -> str:
    """Why the cell `asked` is empty, in a sentence."""
    where = "" if gap.cell == asked else place(calculation, gap.cell)
    if gap.cause is Cause.MISSING:
        return f"Waits for {where}" if where else "Not entered"
    reason = gap.reason or "does not apply"
    return f"{where}: {reason}" if where else reason[0].upper() + reason[1:]
