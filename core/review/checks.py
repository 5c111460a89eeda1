"""Checks in a reviewer's words: what was measured, what is allowed, and how many have each outcome."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from string import Formatter
from typing import NamedTuple

import numpy as np

from core import units
from core.calc.engine import Calculation, RememberingScope
from core.calc.trace import resolved
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model import operators as ops
from core.model.expr import Expr
from core.model.fields import Check, Date, Field, Formula, Outcome, Weight
from core.model.operators import Kind, Relation, absent
from core.model.rows import ONE_ROW
from core.review.runs import runs_left_out
from core.views.display import brief, cell_text, named, result_unit, unit_text, value_text

GRAVEST_FIRST = (Outcome.FAIL, Outcome.COVERED, Outcome.WARNING, Outcome.NOT_EVALUATED, Outcome.PASS)
_COUNTED_AS = {
    Outcome.PASS: "passed",
    Outcome.FAIL: "failed",
    Outcome.COVERED: "covered by a deviation",
    Outcome.WARNING: "with a warning",
    Outcome.NOT_EVALUATED: "not shown",
}
_EFFECTS = {
    Weight.IMPOSSIBLE: "The result is impossible",
    Weight.LIMIT: "Bears on the limit itself",
    Weight.VOIDS: "Voids the result",
    Weight.REQUIRED: "Departs from the method",
    Weight.PAPERWORK: "A fault in the paperwork",
    Weight.WARNING: "A warning only",
}
_WORDS = {ops.AT_MOST: "at most ", ops.AT_LEAST: "at least ", ops.BELOW: "below ", ops.ABOVE: "above ", ops.EQUALS: ""}
_WORDS_OF_DATES = {
    **_WORDS,
    ops.AT_MOST: "not after ",
    ops.AT_LEAST: "not before ",
    ops.BELOW: "before ",
    ops.ABOVE: "after ",
}
_KEEP_UNIT = (ops.ADD, ops.SUBTRACT, ops.ABS, ops.NEGATE, ops.LESSER, ops.GREATER, ops.ADD_MONTHS)


class CheckDetail(NamedTuple):
    """Each with its unit. Both are empty for a check that holds no number against a limit."""

    value: str
    limit: str


def checks_of(calculation: Calculation, run: str | None) -> list[Check]:
    """A run's checks or, given none, the job's own."""
    return [check for check in calculation.form.checks if check.per_run == (run is not None)]


def outcomes_of(calculation: Calculation, check: Check, run: str | None) -> dict[Outcome, list[int]]:
    """The rows of each outcome that occurs, gravest first."""
    return {each: calculation.rows_with(check, run, each.value) for each in _occurring(calculation, check, run)}


def faults_of(calculation: Calculation, check: Check, run: str | None) -> dict[Outcome, list[int]]:
    """Likewise, without the rows that pass."""
    unmet = (each for each in _occurring(calculation, check, run) if each is not Outcome.PASS)
    return {each: calculation.rows_with(check, run, each.value) for each in unmet}


def _occurring(calculation: Calculation, check: Check, run: str | None) -> list[Outcome]:
    return sorted(map(Outcome, calculation.tallies(check, run)), key=GRAVEST_FIRST.index)


def outcome_counts(calculation: Calculation, runs: Iterable[str | None] | None = None) -> Counter[Outcome]:
    """The one count of checks. A check counts once in each run, by its gravest outcome, however many rows it has.

    Unless `runs` are named (None is the job), it covers the job and the runs that count.
    """
    if runs is None:
        left_out = runs_left_out(calculation)
        runs = [None, *(run for run in calculation.state.run_ids if run not in left_out)]
    counts: Counter[Outcome] = Counter()
    for run in runs:
        for check in checks_of(calculation, run):
            gravest = next(iter(_occurring(calculation, check, run)), None)
            # Advice that cannot be given is no lack of evidence.
            if gravest and not (gravest is Outcome.NOT_EVALUATED and check.weight is Weight.WARNING):
                counts[gravest] += 1
    return counts


def counts_text(counts: Mapping[Outcome, int]) -> str:
    """Such as "212 passed, 1 failed, 3 not shown"."""
    told = (f"{counts.get(each, 0)} {words}" for each, words in _COUNTED_AS.items() if counts.get(each))
    return ", ".join(told) or "none applies"


def effect_of(check: Check) -> str:
    """What it means that the check is not met. Exports print this, and never the advice in `consequence`."""
    return "Voids the run" if check.weight is Weight.VOIDS and check.per_run else _EFFECTS[check.weight]


def check_detail(calculation: Calculation, cell: Cell) -> CheckDetail:
    check = cell.field
    assert isinstance(check, Check)
    scope = calculation.scope(check, cell.run)
    value, limit = _detail(scope, check.rule, cell.row, check.measured_in)
    if check.measured is not None:
        value = _quantity(scope, check.measured, cell.row)
    if check.allowed:
        limit = filled(scope, check.allowed, check.shows, cell.row)
    return CheckDetail(named(calculation, value), named(calculation, limit))


def measured_term(calculation: Calculation, check: Check, run: str | None) -> Expr | None:
    """The number that a single check measures, in the unit that `check_detail` gives it. The same node each time."""
    term = check.comparison[0] if check.comparison and check.measured is None else check.measured
    if term is None or term.kind is not Kind.NUMBER:
        return None
    scope = calculation.scope(check, run)
    unit = check.measured_in if check.measured is None else None
    if unit is None:
        sides = (
            [term, *(limit for _, limit in check.comparison[1])]
            if check.comparison and check.measured is None
            else [term]
        )
        unit = next((found for side in sides if (found := _unit(scope, side, 0)) is not None), "")
    return _converted(term, *_units(scope, term, 0, unit))


@cache
def _converted(term: Expr, source: str, target: str) -> Expr:
    return units.convert(term, source, target)


def statement(calculation: Calculation, cell: Cell) -> str:
    """What is wrong with a check that is not met, with its numbers, and with no advice or clause."""
    check = cell.field
    assert isinstance(check, Check)
    scope = calculation.scope(check, cell.run)
    value, limit = check_detail(calculation, cell)
    if calculation.value(cell) is None:
        return f"No data show that {lower_first(check.label)}"
    if check.says:
        return filled(scope, check.says, check.shows, cell.row, value=value, limit=limit).rstrip(".")
    if check.evidence:
        return f"No data show that {lower_first(check.label)}"
    measured = check.comparison[0] if check.comparison and check.measured is None else check.measured
    if measured is not None and isinstance(cited := nodes.bare(measured), nodes.Ref) and value and limit:
        must = "is expected" if check.weight is Weight.WARNING else "is required"
        return f"{cited.field.label}: {value}, where {limit} {must}"
    found = f": found {value}, allowed {limit}" if value and limit else f": found {value}" if value else ""
    return f"“{check.label}” does not hold{found}"


def deviation_text(calculation: Calculation, row: int) -> str:
    table = calculation.form.deviations
    what, why, who, day = (
        " ".join(cell_text(calculation, Cell(field, None, row)).split()).rstrip(".")
        for field in (table.what, table.why, table.approved_by, table.approved_on)
    )
    return f"deviation {row + 1}: {what} ({why}), approved by {who} on {day}"


def unit_of(calculation: Calculation, cell: Cell) -> str:
    """Also where the analyst has chosen it."""
    chosen = cell.field.unit_by
    if chosen is None:
        return unit_text(calculation, cell.field, cell.run)
    return named(calculation, cell_text(calculation, Cell(chosen, cell.run, 0 if chosen.rows is ONE_ROW else cell.row)))


def quantity_text(calculation: Calculation, cell: Cell) -> str:
    text = cell_text(calculation, cell)
    return text and f"{text} {unit_of(calculation, cell)}".rstrip()


def lower_first(text: str) -> str:
    """For the middle of a sentence. "PM" and "Pb" keep their capitals."""
    word = text.partition(" ")[0]
    is_plain = word in ("A", "An", "No", "At", "It") or (len(word) > 2 and word[1:].islower() and word != "Method")
    return text[0].lower() + text[1:] if is_plain else text


def filled(scope: RememberingScope, sentence: str, shows: Mapping[str, Expr], row: int, **texts: str) -> str:
    """{name} is a value with its unit; {name:run counts|runs count} a number with the right one of two endings."""
    parts = []
    for literal, name, endings, _ in Formatter().parse(sentence):
        parts.append(literal)
        if name and name in shows:
            parts.append(_quantity(scope, shows[name], row) or "?")
            if endings:
                parts.append(" " + endings.split("|")[0 if scope.value(shows[name], row) == 1 else -1])
        elif name:
            parts.append(texts[name])
    return "".join(parts)


def _source(scope: RememberingScope, node: Expr, row: int) -> Field | None:
    """The field whose unit the expression has, where that is plain to see."""
    scope, node = resolved(scope, node, row)
    match node:
        case nodes.Ref(field) | nodes.At(field):
            return field
        case nodes.Aggregate(_, column):
            return column
        case nodes.ReadingGap():
            return node.times
        case nodes.When(condition, then, otherwise):
            taken, other = (otherwise, then) if scope.value(condition, row) == 0 else (then, otherwise)
            return _source(scope, taken, row) or _source(scope, other, row)
        case nodes.Apply(operator, arguments) if operator in _KEEP_UNIT:
            return next(filter(None, (_source(scope, argument, row) for argument in arguments)), None)
    return None


def _is_date(field: Field | None) -> bool:
    return isinstance(field, Date) or (isinstance(field, Formula) and field.as_date)


def _unit(scope: RememberingScope, node: Expr, row: int) -> str | None:
    while isinstance(node, nodes.Marked):
        if isinstance(node, nodes.Converted):
            return node.target
        if isinstance(node, nodes.Printed | nodes.Empirical):
            return node.unit
        node = node.term
    if isinstance(node, nodes.Fixed):
        return node.unit
    source = _source(scope, node, row)
    if source and source.unit_by:
        return unit_of(scope.calculation, Cell(source, scope.run_for(source, row), row))
    return None if source is None else "days" if _is_date(source) else source.unit


def _is_difference(scope: RememberingScope, node: Expr, row: int) -> bool:
    """Of two temperatures, which converts without the scale's zero."""
    scope, node = resolved(scope, node, row)
    if isinstance(node, nodes.When):
        return _is_difference(scope, node.otherwise if scope.value(node.condition, row) == 0 else node.then, row)
    if isinstance(node, nodes.Apply) and node.operator is ops.SUBTRACT:
        return units.dimension(_unit(scope, node.arguments[1], row) or "") == "temperature"
    return isinstance(node, nodes.Apply) and any(_is_difference(scope, each, row) for each in node.arguments)


def _units(scope: RememberingScope, node: Expr, row: int, unit: str) -> tuple[str, str]:
    """The unit that the value is in, and the one that the job shows it in. A permit's own unit stays."""
    source = _source(scope, node, row)
    if scope.calculation.state.unit_system != "SI" or (source and source.unit_by):
        return unit, unit
    if unit in ("°F", "°R") and _is_difference(scope, node, row):
        unit = "Δ°F"
    return unit, result_unit(scope.calculation, unit)


def _number(
    scope: RememberingScope, node: Expr, row: int, digits: int, conversion: tuple[str, str]
) -> tuple[str, bool]:
    """The text, and whether it takes a unit."""
    value, source = scope.value(node, row), _source(scope, node, row)
    if absent(value):
        return "", False
    if node.kind is not Kind.NUMBER:
        return value if isinstance(value, str) else "yes" if value else "no", False
    # The difference of two dates is a number of days, far below any date.
    if source and _is_date(source) and value > 10_000:
        return value_text(source, float(value)), False
    value = units.convert(value, *conversion)
    whole = digits if abs(value) < 10**digits else len(f"{abs(value):.0f}")
    return brief(float(value), min(whole, 12)), True


def _quantity(scope: RememberingScope, node: Expr, row: int) -> str:
    conversion = _units(scope, node, row, _unit(scope, node, row) or "")
    text, has_unit = _number(scope, node, row, 4, conversion)
    return f"{text} {conversion[1]}".rstrip() if has_unit else text


def _comparisons(
    scope: RememberingScope, node: Expr, row: int
) -> Iterator[tuple[RememberingScope, nodes.Compare, str]]:
    """Those on the way that was taken, each with the word that joins it to the one before."""
    scope, node = resolved(scope, node, row)
    match node:
        case nodes.Compare() if node.left.kind is Kind.NUMBER:
            yield scope, node, "and"
        case nodes.When(condition, then, otherwise) if not absent(test := scope.value(condition, row)):
            taken = then if test else otherwise
            is_either = isinstance(then, nodes.Fixed) and then.value is True
            if is_either and test:
                yield from _comparisons(scope, condition, row)
            yield from _comparisons(scope, taken, row)
        case nodes.Apply(ops.AND | ops.OR as operator, arguments):
            for argument in arguments:
                for number, (inner, test, word) in enumerate(_comparisons(scope, argument, row)):
                    yield inner, test, word if number else operator.written.strip()
        case nodes.Ref(Formula() | Check() as flag) if (target := scope.row_for(node, row)) == row:
            yield from _comparisons(scope.calculation.scope(flag, scope.run_for(flag, row)), flag.rule, target)


def _detail(scope: RememberingScope, rule: Expr, row: int, unit: str | None) -> CheckDetail:
    held: list[tuple[RememberingScope, Expr, str, list[tuple[Relation, Expr]]]] = []
    for inner, test, word in _comparisons(scope, rule, row):
        if held and word == "and" and _is_same(held[-1][1], test.left):
            held[-1][3].append((test.relation, test.right))
        else:
            held.append((inner, test.left, word, [(test.relation, test.right)]))
    # A count of faults that must be zero says nothing more than the check's label does.
    held = [each for each in held if not _is_zero_count(each[1], each[3])]
    details = [_held(inner, measured, limits, row, unit) for inner, measured, _, limits in held]
    if not 0 < len(details) <= 3:
        return CheckDetail("", "")
    limit = "".join(f" {each[2]} " * bool(n) + d.limit for n, (each, d) in enumerate(zip(held, details, strict=True)))
    values = dict.fromkeys(detail.value for detail in details)
    return CheckDetail("; ".join(values) if all(values) else "", limit if all(d.limit for d in details) else "")


def _is_same(one: Expr, other: Expr) -> bool:
    if isinstance(one, nodes.Ref) and isinstance(other, nodes.Ref):
        return (one.field, one.shift, one.row_key) == (other.field, other.shift, other.row_key)
    return one is other


def _is_zero_count(measured: Expr, limits: list[tuple[Relation, Expr]]) -> bool:
    (relation, bound), *_ = limits
    is_zero = isinstance(bound, nodes.Fixed) and bound.value == 0
    return measured.whole and is_zero and relation in (ops.EQUALS, ops.AT_MOST)


def _held(
    scope: RememberingScope, measured: Expr, limits: list[tuple[Relation, Expr]], row: int, unit: str | None
) -> CheckDetail:
    sides = [measured, *(limit for _, limit in limits)]
    if unit is None:
        unit = next((found for side in sides if (found := _unit(scope, side, row)) is not None), "")
    conversion = _units(scope, measured, row, unit)
    unit = conversion[1]
    # A near miss must not read as "0.02, where at most 0.02 is required".
    apart = len(np.unique([round(float(scope.value(side, row)), ops.NOISE_DECIMALS) for side in sides]))
    digits = next(
        (d for d in (4, 6, 9) if len({_number(scope, side, row, d, conversion) for side in sides}) >= apart), 4
    )
    (value, has_unit), *bounds = (_number(scope, side, row, digits, conversion) for side in sides)
    relations = [relation for relation, _ in limits]
    if relations == [ops.AT_LEAST, ops.AT_MOST]:
        limit = " to ".join(text for text, _ in bounds)
    else:
        words = _WORDS if bounds[0][1] else _WORDS_OF_DATES
        limit = " and ".join(words[relation] + text for relation, (text, _) in zip(relations, bounds, strict=True))
    limit = f"{limit} {unit * bounds[0][1]}".rstrip() if all(text for text, _ in bounds) else ""
    return CheckDetail(f"{value} {unit * has_unit}".rstrip(), limit)
