"""How a cell shows its value: its role, and the number format that gives what the window gives."""

from statistics import median

import numpy as np

from core.calc.scope import anywhere
from core.formulas.setup import is_setup
from core.model import expr as nodes
from core.model.fields import Check, Date, Entry, Field, Formula, Outcome
from core.model.operators import Kind, Values
from core.views.display import places_for, places_of
from core.workbook.canvas import Role
from core.workbook.translating.content import Column
from core.workbook.translating.translator import outcome_word

DAY, MOMENT, TEXT = "yyyy-mm-dd", "yyyy-mm-dd hh:mm", "@"
FLAG = '"TRUE";"TRUE";"FALSE"'
OUTCOMES = {outcome_word(outcome): outcome for outcome in Outcome}
_MOST_CHARACTERS, _GENERAL_CHARACTERS = 18, 10
_SAMPLED, _SMALL = 200, 0.001


def model_of(column: Column) -> Field | None:
    """The field whose numbers these are, if they are any field's."""
    if column.key.part in ("entry", "value"):
        return column.key.field
    if isinstance(column.key.term, nodes.Converted):
        return None if isinstance(column.key.field, Check) else column.key.field
    core = None if column.key.term is None else nodes.bare(column.key.term)
    while isinstance(core, nodes.When):
        core = nodes.bare(core.then)
    return core.field if isinstance(core, nodes.Ref) else core.column if isinstance(core, nodes.At) else None


def kind_of(column: Column) -> Kind | None:
    of, _, part, term = column.key
    if part == "mark" or (part == "value" and isinstance(of, Check)):
        return Kind.TEXT
    return term.kind if term is not None else of.kind if part in ("entry", "value") else Kind.NUMBER


def is_dated(field: Field | None) -> bool:
    return isinstance(field, Date) or (isinstance(field, Formula) and field.as_date)


def has_time(column: Column) -> bool:
    model = model_of(column)
    if isinstance(model, Date) or not is_dated(model):
        return isinstance(model, Date) and model.time
    assert model is not None
    return any(isinstance(used, Date) and used.time for used in model.uses)


def role_of(column: Column, is_live: bool, has_formula: bool) -> Role:
    of = column.key.field
    if column.is_input and is_live and isinstance(of, Entry) and not is_setup(column.calculation.form, of):
        return "input"
    return "result" if has_formula else "fixed"


def verdicts_of(column: Column) -> dict[str, Outcome]:
    of = column.key.field
    if column.key.part != "value":
        return {}
    return OUTCOMES if isinstance(of, Check) else of.verdicts if isinstance(of, Formula) else {}


def _sizes(numbers: Values, first: list[float]) -> tuple[list[float], float, float]:
    """Of those that are not 0: an even sample, the smallest and the largest. NumPy is slow for a single one."""
    if len(numbers) < _SAMPLED:
        few = [abs(number) for number in first if number and number == number]
        return few, min(few, default=1.0), max(few, default=0.0)
    sizes = abs(numbers[(numbers != 0) & ~np.isnan(numbers)])
    return sizes[:: len(sizes) // _SAMPLED + 1].tolist(), float(sizes.min(initial=1)), float(sizes.max(initial=0))


def number_format(column: Column, numbers: Values) -> tuple[str, int]:
    """One format for these numbers, and the characters that the longest takes in it."""
    model = model_of(column)
    if is_dated(model):
        return (MOMENT, len(MOMENT)) if has_time(column) else (DAY, len(DAY))
    listed: list[float] = numbers[:_SAMPLED].tolist()
    sizes, smallest, largest = _sizes(numbers, listed)
    decimals = model.decimals if model else None
    if column.key.part == "entry":
        longest = max((len(f"{number:.12g}") for number in listed), default=0)
        if len(numbers) == 1 and smallest < _SMALL:
            # General would give 9.1E-07 beside 0.00056.
            own = len(np.format_float_positional(smallest, 12, fractional=False).partition(".")[2].rstrip("0"))
            if (length := len(f"{largest:.{own}f}") + anywhere(numbers < 0)) <= _MOST_CHARACTERS:
                return "0." + "0" * own + "###", length
        if not decimals or longest > _GENERAL_CHARACTERS or smallest < 1e-7:
            return "General", min(longest, _GENERAL_CHARACTERS + 1)
        # An input shows all its digits, filled up to the column's decimals.
        return "0." + "0" * decimals + "#" * (9 - decimals), max(longest, len(f"{-largest:.{decimals}f}"))
    if not sizes and decimals is None:
        return "General", 1
    typical = median(sizes) if len(sizes) > 1 else largest
    unit = column.key.term.target if isinstance(column.key.term, nodes.Converted) else None
    if model is not None:
        places = places_of(model, typical, unit)
    else:
        places = 0 if column.rule is None or column.rule.whole else places_for(typical, 4)
    length = len(f"{largest:.{places or 0}f}") + anywhere(numbers < 0)
    if places is None or length > _MOST_CHARACTERS:
        return "0.000E+00", 10
    return "0." + "0" * places if places else "0", length
