"""Values and places as people read them. Rounding happens here and nowhere else."""

import math
import re
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache
from itertools import groupby

from core import units
from core.calc.engine import Calculation, Value
from core.calc.entered import qualifier
from core.calc.scope import item
from core.calc.trace import Cause, Gap
from core.inputs.qualifiers import with_qualifier
from core.inputs.state import Cell
from core.inputs.typed import number_text
from core.model.expr import ByRow, Empty, Expr, Fixed, Ref, When
from core.model.fields import Check, Choice, Constant, Date, Entry, Field, Formula, Input, Reading
from core.model.form import Form
from core.model.rows import ONE_ROW, RUNS, FixedRows, Rows
from core.model.usage.conditions import ReferenceLevel, StandardTemperature
from core.parsing import from_serial, moment_text

_HALF_UP = Context(prec=400, rounding=ROUND_HALF_UP)
# A unit with a standard volume in it. An F factor's is at 20 °C and a normal cubic metre at 0 °C, whatever the job's.
_STANDARD_UNIT = re.compile(r"(?:\w+/)?\b(?:d?sc[fm]m?|Nm³)(?!\w)(?:/\w+|/\([^)]*\))?(?![\w/]| \(\d+ °)")
_HAS_CONDITIONS = re.compile("sc|Nm³|reference")
_STANDARD_NAMES = {"20": "20 °C", "25": "25 °C", "0": "0 °C"}


def places_for(number: float, digits: int) -> int | None:
    """The decimals that show this many significant digits, or None for a number too long to write out.

    Results stand beside their limits, so the smallest that a test can give is still written without an exponent.
    """
    if number == 0:
        return 0
    magnitude = math.floor(math.log10(abs(float(f"{number:.{digits - 1}e}"))))
    return max(0, digits - 1 - magnitude) if -10 <= magnitude < 12 else None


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
    if "e" in text and 1e-10 <= abs(number) < 1:
        text = f"{Decimal(text):f}"
    short = decimals and "e" not in text and len(text.partition(".")[2]) < decimals
    return f"{number:.{decimals}f}" if short else text


def _outcomes(rule: Expr) -> list[Expr]:
    """What a rule can come to, whichever of its cases holds."""
    if isinstance(rule, When):
        return [*_outcomes(rule.then), *_outcomes(rule.otherwise)]
    if isinstance(rule, ByRow):
        return [outcome for branch in rule.children for outcome in _outcomes(branch)]
    return [] if isinstance(rule, Empty) else [rule]


@cache
def _origins(field: Field) -> tuple[Field | None, ...]:
    """The fields whose values this one only carries, else itself. None stands for a number in the declaration."""
    outcomes = _outcomes(field.rule) if isinstance(field, Formula) else []
    found: list[Field | None] = []
    for outcome in outcomes:
        if isinstance(outcome, Ref) and field.unit in (outcome.field.unit, ""):
            found += _origins(outcome.field)
        elif isinstance(outcome, Fixed):
            found.append(None)
        else:
            return (field,)
    return tuple(dict.fromkeys(found)) or (field,)


def places_of(field: Field, number: float, unit: str | None = None) -> int | None:
    """The decimals of a number of this field, as it stands in `unit`; None for an exponent.

    A value that is only carried from elsewhere looks as it does there, and an entered one keeps its own digits.
    """
    origins = _origins(field)
    model = origins[0] if len(origins) == 1 and origins[0] else field
    converted = unit not in (None, field.unit)
    if not converted and all(origin is None or isinstance(origin, Input) for origin in origins):
        exact = float(f"{number:.12g}")
        text = brief(exact, 8 if float(f"{exact:.8g}") == exact else 6)
        least = (field.decimals if model.decimals is None else model.decimals) or 0
        return None if "E" in text else max(least, len(text.partition(".")[2]))
    if model.decimals is None or abs(number) >= 1e12:
        return places_for(number, model.digits)
    step = units.conversion(field.unit, unit or field.unit)
    return max(0, model.decimals - round(math.log10(step.times / step.over)))


def value_text(field: Field, value: Value, unit: str | None = None) -> str:
    """A value in the equation's unit, shown in that or in `unit`."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(field, Date) or (isinstance(field, Formula) and field.as_date):
        moment = from_serial(value)
        return moment_text(moment if value % 1 or (isinstance(field, Date) and field.time) else moment.date())
    number = units.convert(value, field.unit, unit or field.unit)
    return rounded(number, places_of(field, number, unit), field.digits)


def shown_unit(calculation: Calculation, field: Field, run: str | None = None) -> str:
    """The unit of `cell_text`: an input's as entered, a result's in the job's system, a constant's as printed."""
    if not isinstance(field, Formula):
        return calculation.state.unit(field, run if field.per_run else None)
    is_constant = all(origin is None or isinstance(origin, Constant) for origin in _origins(field))
    return field.unit if is_constant else result_unit(calculation, field.unit)


def result_unit(calculation: Calculation, unit: str) -> str:
    """That in which the job shows a result in `unit`. One that the form's own limits are set in stays."""
    if calculation.state.unit_system != "SI":
        return unit
    if unit in units.SI_FOR_RESULTS and all(v.limit is None or v.limit.unit != unit for v in calculation.form.verdicts):
        return units.SI_FOR_RESULTS[unit]
    return units.in_system(unit, "SI")


def unit_text(calculation: Calculation, field: Field, run: str | None = None) -> str:
    """What to print after `cell_text`, such as "dscm (25 °C)"."""
    return named(calculation, shown_unit(calculation, field, run))


@cache
def _conditions(form: Form) -> tuple[Entry, ...]:
    return tuple(field for field in form.entries if isinstance(field, StandardTemperature | ReferenceLevel))


def named(calculation: Calculation, text: str) -> str:
    """A declared unit, label or choice with the job's conditions put in: "µg/dscm (20 °C) at 7 % O₂"."""
    if not _HAS_CONDITIONS.search(text):
        return text
    standard = "20"
    for field in _conditions(calculation.form):
        value = calculation.value(Cell(field))
        if isinstance(field, StandardTemperature):
            standard = next((key for key, label in field.choices.items() if label == value), "")
        elif isinstance(field, ReferenceLevel) and isinstance(value, float):
            text = re.sub(f"(the )?reference {field.gas}", f"{brief(value)} % {field.gas}", text)

    def with_temperature(found: re.Match[str]) -> str:
        unit = found[0]
        name = _STANDARD_NAMES.get("0" if "Nm³" in unit else "20" if unit.endswith(("/MMBtu", "/GJ")) else standard)
        in_us_units = name == "20 °C" and "scf" in unit
        return f"{unit} ({'68 °F' if in_us_units else name})" if name else unit

    return _STANDARD_UNIT.sub(with_temperature, text) if "sc" in text or "Nm³" in text else text


def is_less_than(calculation: Calculation, cell: Cell) -> bool:
    field = cell.field
    if isinstance(field, Reading):
        return bool(item(calculation.below(field, cell.run), cell.row))
    marker = field.less_than if isinstance(field, Formula) else None
    return marker is not None and bool(calculation.value(cell._replace(field=marker)))


def cell_text(calculation: Calculation, cell: Cell) -> str:
    """An input as entered (or its default), a check's outcome, or a result rounded for display, in `shown_unit`."""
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
    return result_text(calculation, cell, shown_unit(calculation, field))


def text_to_edit(calculation: Calculation, cell: Cell) -> str:
    """What an editor opens with, and a fill repeats: arithmetic and “ND” as they were typed."""
    raw = calculation.state.column(cell.field, cell.run if cell.field.per_run else None).get(cell.row)
    return raw if isinstance(raw, str) and isinstance(cell.field, Input) else cell_text(calculation, cell)


def result_text(calculation: Calculation, cell: Cell, unit: str | None = None) -> str:
    """The value in the equation's unit or in `unit`, after its “<” if it has one."""
    value = calculation.value(cell)
    text = value_text(cell.field, value, unit)
    if isinstance(cell.field, Formula) and any(isinstance(origin, Choice) for origin in _origins(cell.field)):
        return named(calculation, text)
    return f"<{text}" if text and is_less_than(calculation, cell) else text


def _entry_text(calculation: Calculation, field: Entry, cell: Cell) -> str:
    column = calculation.state.column(field, cell.run if field.per_run else None)
    raw = column.get(cell.row)
    if isinstance(raw, float):
        return max(entered_text(raw, field.decimals), column.spellings.get(cell.row, ""), key=len)
    if raw is not None and isinstance(field, Choice):
        return field.choices.get(raw, raw)
    value = calculation.value(cell)
    if isinstance(field, Input) and value is not None:
        number = float(f"{item(calculation.as_entered(field, cell.run), cell.row):.12g}")
        text = "<" * is_less_than(calculation, cell) + entered_text(number, None if raw else field.decimals)
        return with_qualifier(text, qualifier(calculation, cell))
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
        named(calculation, field.label) if with_field else "",
    ]
    return " · ".join(filter(None, parts))


def gap_text(calculation: Calculation, gap: Gap, asked: Cell) -> str:
    """Why the cell `asked` is empty, in a sentence."""
    where = "" if gap.cell == asked else place(calculation, gap.cell)
    if gap.cause is Cause.MISSING:
        return f"Waits for {where}" if where else "Not entered"
    reason = gap.reason or "does not apply"
    return f"{where}: {reason}" if where else reason[0].upper() + reason[1:]
