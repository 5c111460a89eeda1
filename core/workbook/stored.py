"""What the cells of a column hold in a workbook, and how their numbers are shown."""

import numpy as np

from core.calc.engine import Calculation
from core.calc.trace import why_empty
from core.inputs import typed
from core.inputs.state import Cell
from core.model import operators as ops
from core.model.fields import Check, Date, Entry, Field, Formula, Input, Outcome, Reading
from core.model.operators import Kind, Values, absent
from core.views.display import places_for
from core.workbook.canvas import ErrorValue, fitted

DAY, MOMENT, TEXT = "yyyy-mm-dd", "yyyy-mm-dd hh:mm", "@"
_GENERAL_WIDTH = 11


def entries(calculation: Calculation, field: Entry, run: str | None) -> Values:
    """As entered, or the default. What is unusable stands as text, which no formula takes for a number."""
    column = calculation.input_column(field, run)
    values = _words(column.values, "yes", "no") if field.kind is Kind.FLAG else column.as_entered
    if field.kind is Kind.TEXT:
        values = np.array([text and fitted(text) for text in values], object)
    if column.problems:
        values = values.astype(object)
        raws = calculation.state.column(field, run)
        for row in column.problems:
            raw = raws.get(row)
            values[row] = typed.number_text(raw) if isinstance(raw, float) else fitted(raw or "")
    return values


def results(calculation: Calculation, field: Field, run: str | None) -> Values:
    values = calculation.values(field, run)
    values = np.atleast_1d(np.array(values, object if field.kind is Kind.TEXT else float, copy=None))
    if isinstance(field, Check):
        words = _words(values, Outcome.PASS.value, field.unmet.value)
        words[calculation.rows_with(field, run, Outcome.NOT_EVALUATED.value)] = Outcome.NOT_EVALUATED.value
        return words
    if field.kind is Kind.FLAG:
        values = _words(values, "yes", "no")
    if errors := sorted(calculation.error_rows(field, run)):
        values = values.astype(object)
        divides = any(gap.reason == ops.DIVIDE.fault for gap in why_empty(calculation, Cell(field, run, errors[0])))
        values[errors] = np.array([ErrorValue("#DIV/0!" if divides else "#NUM!")], object)
    return values


def qualifiers(calculation: Calculation, field: Field, run: str | None) -> Values:
    if isinstance(field, Reading):
        below = calculation.below(field, run)
    else:
        assert isinstance(field, Formula) and field.less_than is not None
        below = calculation.values(field.less_than, run)
    marked = np.atleast_1d((below == 1) & ~np.array(absent(calculation.values(field, run))))
    return np.array([None, "<"], object)[marked.astype(int)]


def _words(flags: Values, yes: str, no: str) -> Values:
    return np.array([no, yes, None], object)[np.nan_to_num(flags, nan=2).astype(int)]


def number_format(field: Field, numbers: Values, as_entered: bool) -> tuple[str, int]:
    """One format for these numbers, and the characters that the longest takes in it."""
    if isinstance(field, Date) or (isinstance(field, Formula) and field.as_date):
        timed = (isinstance(field, Date) and field.time) or bool(np.any(numbers % 1 > 0))
        return (MOMENT, len(MOMENT)) if timed else (DAY, len(DAY))
    sizes = abs(numbers[(numbers != 0) & ~np.isnan(numbers)])
    largest = float(sizes.max()) if len(sizes) else 0.0
    places = field.decimals
    if as_entered:
        longest = max((len(f"{number:.12g}") for number in numbers[:200].tolist()), default=0)
        if not places or largest >= 1e12 or (len(sizes) and sizes.min() < 1e-7):
            return "General", min(longest, _GENERAL_WIDTH + 1)
        # An input shows all its digits, filled up to the column's decimals.
        return "0." + "0" * places + "#" * (9 - places), len(f"{largest:.0f}") + 2 + _decimals(sizes, places)
    if places is None or largest >= 1e12:
        if not len(sizes):
            return "General", 1
        typical = float(np.median(sizes)) if len(sizes) > 1 else largest
        places = places_for(typical, 6 if isinstance(field, Input) else field.digits) if largest < 1e12 else None
    if places is None:
        return "0." + "0" * (field.digits - 1) + "E+00", field.digits + 6
    return "0." + "0" * places if places else "0", len(f"{-largest:.{places}f}")


def _decimals(sizes: Values, fewest: int) -> int:
    return next((n for n in range(fewest, 9) if np.all(abs(np.round(sizes, n) - sizes) < 5e-10)), max(9, fewest))
