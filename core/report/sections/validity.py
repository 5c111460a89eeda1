"""Every check with its value, limit and outcome, and each run's standing."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.model.fields import Check, Outcome
from core.model.operators import Kind
from core.model.report_items import Part, WhyLeftOut
from core.model.rows import ONE_ROW
from core.report import grids, words
from core.report.typeset import text as t
from core.report.typeset.blocks import Heading, Prose
from core.report.typeset.pages import Block
from core.report.typeset.tables import Band, Box, Head, Row, Table
from core.review.checks import (
    CheckDetail,
    check_detail,
    checks_of,
    counts_text,
    deviation_text,
    effect_of,
    outcome_counts,
    outcomes_of,
    statement,
)
from core.review.runs import has_measurements, runs_left_out
from core.views.display import named, rows_text
from core.views.layout import Column

_MOST_RUNS_ACROSS = 4
_MOST_ROWS_DETAILED = 20
_UNMET = (Outcome.FAIL, Outcome.COVERED, Outcome.WARNING)


def _name(calculation: Calculation, run: str | None) -> str:
    return calculation.state.run_name(run) if run else "The test as a whole"


def validity(calculation: Calculation) -> Iterator[Block]:
    left_out = runs_left_out(calculation)
    runs = calculation.state.run_ids if calculation.form.has_runs else ()
    # Of a run that was given up before anything was measured, there is only the reason to tell.
    measured = [run for run in runs if run not in left_out or has_measurements(calculation, run)]
    yield from _deviations(calculation)
    for run in (None, *runs):
        counts = outcome_counts(calculation, [run]) if run in (None, *measured) else Counter()
        if run or counts:
            yield Heading(_name(calculation, run), 1)
            yield from _standing(calculation, run, counts, left_out.get(run or ""))
    tables = list(_matrix(calculation, [None]))
    size = -(-len(measured) // -(-len(measured) // _MOST_RUNS_ACROSS)) if measured else 1
    for start in range(0, len(measured), size):
        tables += _matrix(calculation, measured[start : start + size])
    if tables:
        yield Heading("All checks", 1)
        yield from tables


def _deviations(calculation: Calculation) -> Iterator[Block]:
    table = calculation.form.deviations
    if table.check in calculation.form.homes and calculation.row_count(table.rows, None):
        yield Heading(table.title, 1)
        layout = grids.narrowed(calculation, calculation.form.homes[table.check][1], None, lambda column: True)
        yield from grids.grid_blocks(calculation, [layout], compact=False, titled=False)


def _standing(calculation: Calculation, run: str | None, counts: Counter[Outcome], why: str | None) -> Iterator[Block]:
    """`why` it is left out, if it is."""
    text = (
        () if why is None else t.plain("Left out: ", t.BOLD) + t.plain(f"{why.rstrip('.') or 'no reason is given'}. ")
    )
    text += t.plain(f"Checks: {counts_text(counts)}." if counts or why is None else "Nothing was measured.")
    fields = calculation.form.fields.values()
    reasons = [field for field in fields if isinstance(field, WhyLeftOut)] if run else []
    rows = [row for check in checks_of(calculation, run) for row in _unmet(calculation, check, run)] if counts else []
    yield Prose(text, before=3, keeps_with_next=bool(rows) and len(why or "") < 500, places=[Part.VALIDITY, *reasons])
    if rows:
        sizes = {"Requirement that is not met": 170, "Found": 190, "Outcome": 80}
        heads = [Head(t.plain(title), least=size) for title, size in sizes.items()]
        yield Table(heads, rows, places=[Part.VALIDITY], before=3)
    for field in fields:
        column = Column(field, run, "")
        asked = run and field.per_run and grids.is_prose(field) and calculation.applies(field, run) != 0
        if asked and field not in reasons and not field.retired and grids.has_content(calculation, column):
            yield from grids.prose_blocks(calculation, column)


def _requirement(calculation: Calculation, check: Check) -> t.Rich:
    cite = re.sub(r"(?<![,;]) (?!and)", "\u00a0", check.cite)
    return words.declared(named(calculation, check.label)) + words.faint(f"  {cite}")


def _unmet(calculation: Calculation, check: Check, run: str | None) -> Iterator[Row]:
    for outcome, rows in outcomes_of(calculation, check, run).items():
        if outcome not in _UNMET:
            continue
        few = rows if len(rows) <= _MOST_ROWS_DETAILED else rows[:5]
        told: dict[str, list[int]] = {}
        for row in few:
            told.setdefault(_found(calculation, Cell(check, run, row)), []).append(row)
        found = [": ".join(filter(None, (rows_text(calculation, check, at, 20), text))) for text, at in told.items()]
        if more := rows[len(few) :]:
            found.append(f"Also {rows_text(calculation, check, more)}")
        box = words.outcome_box(outcome)
        effect = t.plain(effect_of(check) * (outcome is Outcome.FAIL))
        yield [
            Box(t.on_lines(words.faint(check.table.title), _requirement(calculation, check))),
            Box(t.on_lines(*(words.declared(words.with_minus(text)) for text in found))),
            box._replace(text=t.on_lines(box.text, effect)),
        ]


def _found(calculation: Calculation, cell: Cell) -> str:
    assert isinstance(cell.field, Check)
    value, limit = check_detail(calculation, cell)
    text = f"{value}; allowed: {limit}" if value and limit else value or "Not so"
    text = named(calculation, statement(calculation, cell)) if cell.field.says else text
    deviation = calculation.deviation_for(cell) if calculation.outcome(cell) is Outcome.COVERED else None
    return f"{text}. Covered by {deviation_text(calculation, deviation.row)[:300]}" if deviation else text


def _matrix(calculation: Calculation, runs: Sequence[str | None]) -> Iterator[Block]:
    rows: list[Row] = []
    checks, home = checks_of(calculation, runs[0]), None
    for check in checks:
        outcomes = [outcomes_of(calculation, check, run) for run in runs]
        if not any(outcomes) or (check.working and all(set(each) <= {Outcome.PASS} for each in outcomes)):
            continue
        sheet, grid = calculation.form.homes[check]
        if sheet is not home:
            rows.append(Band(words.bold(sheet.title)))
            home = sheet
        details = [_details(calculation, check, run, each) for run, each in zip(runs, outcomes, strict=True)]
        limits = {detail.limit for each in details for detail in each if detail.limit}
        common = next(iter(limits)) if len(limits) == 1 else ""
        boxes = [
            _result(calculation, check, *pair, bool(common), 22 / len(runs))
            for pair in zip(outcomes, details, strict=True)
        ]
        twins = sum(other.label == check.label and calculation.form.homes[other][0] is sheet for other in checks)
        label = words.declared(f"{grid.title}. ") * (twins > 1) + _requirement(calculation, check)
        label += max(words.unconfirmed_mark(calculation, check, run) for run in runs)
        rows.append([Box(label), Box(words.declared(common) or words.faint("by run" * bool(limits))), *boxes])
    heads = [Head(t.plain("Requirement and clause"), least=290 - 42 * len(runs), grows=True)]
    heads.append(Head(t.plain("Allowed"), least=64))
    for run in runs:
        heads.append(Head(t.plain(_name(calculation, run) if run else "Measured"), least=62 if len(runs) > 1 else 130))
    if rows:
        title = words.bold("Checks of the runs" if runs[0] else "Checks of the test as a whole")
        note = words.faint(
            "A check of many rows gives its lowest and highest value, or the one nearest to its limit."
            + " Guards against slips of entry are listed only where they are not met." * any(c.working for c in checks)
        )
        yield Table(heads, rows, title, note, stub=2, places=[Part.VALIDITY, *checks], size=7.2)


def _details(
    calculation: Calculation, check: Check, run: str | None, outcomes: dict[Outcome, list[int]]
) -> list[CheckDetail]:
    """Of many rows with one limit, the lowest and the highest. Of rows with their own limits, the worst."""
    rows = sorted(row for each, found in outcomes.items() if each is not Outcome.NOT_EVALUATED for row in found)
    if check.evidence:
        return []
    unmet = [row for each in _UNMET for row in outcomes.get(each, ())]
    if len(rows) > 1 and check.comparison and check.comparison[0].kind is Kind.NUMBER:
        scope, length = calculation.scope(check, run), calculation.row_count(check.rows, run)
        measured, limits = check.comparison
        values, *bounds = (
            np.broadcast_to(scope.evaluate(e), length)[rows] for e in (measured, *(b for _, b in limits))
        )
        if any(np.ptp(each) for each in bounds):
            margins = np.min([abs(values - each) / (abs(values) + abs(each) + 1e-300) for each in bounds], axis=0)
            row = unmet[0] if unmet else rows[margins.argmin()]
            value, limit = _detail(calculation, Cell(check, run, row))
            return [
                CheckDetail(value + f" ({rows_text(calculation, check, [row])})" * (not unmet and bool(value)), limit)
            ]
        rows = [rows[values.argmin()], rows[values.argmax()]]
    elif len(rows) > 1:
        tried = (unmet or rows)[:: -(-len(unmet or rows) // _MOST_ROWS_DETAILED)]
        found = [each for row in tried if (each := _detail(calculation, Cell(check, run, row))).value]
        found = [each for each in found if each.limit == found[0].limit]
        found.sort(key=lambda each: _size(each.value))
        return found[:1] + found[-1:] if all(";" not in each.value for each in found) else found[-1:]
    return [_detail(calculation, Cell(check, run, row)) for row in dict.fromkeys(rows)]


def _size(text: str) -> float:
    number = re.match(r"−?\d+(\.\d+)?", text)
    return float(number[0].replace("−", "-")) if number else 0


def _detail(calculation: Calculation, cell: Cell) -> CheckDetail:
    return CheckDetail(*map(words.with_minus, check_detail(calculation, cell)))


def _result(
    calculation: Calculation,
    check: Check,
    outcomes: dict[Outcome, list[int]],
    details: list[CheckDetail],
    limit_is_shown: bool,
    room: float,
) -> Box:
    """`room` is the length, in ems, of what fits on one line."""
    if not outcomes:
        return Box(words.NO_VALUE)
    gravest, rows = next(iter(outcomes.items()))
    box = words.outcome_box(gravest)
    told = box.text
    if gravest is not Outcome.PASS and check.rows is not ONE_ROW:
        told += t.plain(f" ({rows_text(calculation, check, rows, 4)})")
    values = list(dict.fromkeys(detail.value for detail in details if detail.value))
    if len(values) == 2 and (unit := re.search(r" \D.*", values[1])):
        values[0] = values[0].removesuffix(unit[0])
    value = words.declared(" to ".join(values))
    limit = words.faint(f"allowed: {details[0].limit}") if details and details[0].limit and not limit_is_shown else ()
    joint = "  " if t.width_of(told + value, 1) < room else "\n"
    return box._replace(text=t.on_lines(t.joined(joint, [told, value]), limit))
