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
from core.review.checks import GRAVEST_FIRST as _GRAVEST_FIRST
from core.review.checks import CheckDetail, check_detail
from core.review.runs import runs_left_out
from core.views.display import rows_text
from core.views.layout import Column

_BY_ROW = "by row"
_MOST_RUNS_ACROSS = 4
_MOST_ROWS_DETAILED = 20


def _checks(calculation: Calculation, of_runs: bool) -> list[Check]:
    return [f for f in calculation.form.fields.values() if isinstance(f, Check) and f.per_run == of_runs]


def _outcomes(calculation: Calculation, check: Check, run: str | None) -> dict[Outcome, list[int]]:
    """The rows of each outcome that occurs, gravest first."""
    return {each: rows for each in _GRAVEST_FIRST if (rows := calculation.rows_with(check, run, each.value))}


def outcome_counts(calculation: Calculation, run: str | None) -> Counter[Outcome]:
    """A check on many rows counts once, by its gravest outcome."""
    found = (_outcomes(calculation, check, run) for check in _checks(calculation, run is not None))
    return Counter(next(iter(outcomes)) for outcomes in found if outcomes)


def scopes(calculation: Calculation) -> list[str | None]:
    """The job, then each run."""
    return [None, *(calculation.state.run_ids if calculation.form.has_runs else ())]


def overview(calculation: Calculation) -> Iterator[Block]:
    left_out = runs_left_out(calculation)
    rows = []
    for run in scopes(calculation):
        counts = outcome_counts(calculation, run)
        if run or counts:
            standing = t.plain("Left out", t.BOLD) if run in left_out else t.plain("Counts" if run else "")
            if run in left_out:
                standing += t.plain(f": {left_out[run] or 'no reason is given'}")
            boxes = [
                words.outcome_box(each, str(counts[each])) if counts[each] else Box(t.plain("0", colour=t.GREY))
                for each in Outcome
            ]
            rows.append([Box(t.plain(_name(calculation, run))), *boxes, Box(standing)])
    counted = [
        Head(t.plain(title), "centre", 64) for title in ("Passed", "Failed", "Warnings", "Not evaluated", "Deviations")
    ]
    standing_head = Head(t.plain("In the results" * calculation.form.has_runs), grows=True)
    if rows:
        yield Table([Head(least=80), *counted, standing_head], rows, words.bold("Checks"), places=[Part.VALIDITY])


def _name(calculation: Calculation, run: str | None) -> str:
    return calculation.state.run_name(run) if run else "The test as a whole"


def validity(calculation: Calculation) -> Iterator[Block]:
    left_out = runs_left_out(calculation)
    for run in scopes(calculation):
        counts = outcome_counts(calculation, run)
        if run or counts:
            yield Heading(_name(calculation, run), 1)
            yield from _standing(calculation, run, counts, run in left_out)
    tables = list(_matrix(calculation, [None]))
    runs = scopes(calculation)[1:]
    size = -(-len(runs) // -(-len(runs) // _MOST_RUNS_ACROSS)) if runs else 1
    for start in range(0, len(runs), size):
        tables += _matrix(calculation, runs[start : start + size])
    if tables:
        yield Heading("All checks", 1)
        yield from tables


def _standing(calculation: Calculation, run: str | None, counts: Counter[Outcome], left_out: bool) -> Iterator[Block]:
    text = t.plain("This run is left out of the results. ", t.BOLD) * left_out
    if counts and counts[Outcome.PASS] == counts.total():
        text += t.plain("Every check is met." if counts.total() > 1 else "The check is met.")
    elif counts:
        names = ("passed", "failed", "gave a warning", "could not be evaluated", "are covered by a deviation")
        told = (f"{counts[each]} {name}" for each, name in zip(Outcome, names, strict=True) if counts[each])
        text += t.plain(f"Of {words.counted(counts.total(), 'check')}, {', '.join(told)}.")
    fields = calculation.form.fields.values()
    reasons = [field for field in fields if isinstance(field, WhyLeftOut)] if run else []
    rows = [row for check in _checks(calculation, run is not None) for row in _unmet(calculation, check, run)]
    text = text or t.plain("No check applies.")
    yield Prose(text, before=3, keeps_with_next=bool(rows), places=[Part.VALIDITY, *reasons])
    if rows:
        sizes = {"Requirement that is not met": 170, "Found": 76, "Limit": 62, "Outcome": 46, "Consequence": 140}
        heads = [Head(t.plain(title), least=size) for title, size in sizes.items()]
        yield Table(heads, rows, places=[Part.VALIDITY], before=3)
    for field in fields:
        column = Column(field, run, "")
        asked = run and field.per_run and grids.is_prose(field) and calculation.applies(field, run) != 0
        if asked and grids.has_content(calculation, column):
            yield from grids.prose_blocks(calculation, column)


def _requirement(check: Check) -> Box:
    return Box(words.declared(check.label) + words.faint("  " + re.sub(r"(?<![,;]) (?!and)", "\u00a0", check.cite)))


def _unmet(calculation: Calculation, check: Check, run: str | None) -> Iterator[Row]:
    if rows := calculation.rows_with(check, run, check.unmet.value):
        few = rows if len(rows) <= _MOST_ROWS_DETAILED else rows[:5]
        details = {row: _detail(calculation, Cell(check, run, row)) for row in few}
        limits = {detail.limit for detail in details.values()}
        found = []
        for row, (value, limit) in details.items():
            against = f" (limit {limit})" * (len(limits) > 1)
            found.append(": ".join(filter(None, (rows_text(calculation, check, [row]), value))) + against)
        if more := rows[len(few) :]:
            found.append(f"also {rows_text(calculation, check, more)}")
        yield [
            Box(t.on_lines(words.faint(check.table.title), _requirement(check).text)),
            Box(t.plain("\n".join(found))),
            Box(t.plain(limits.pop() if len(limits) == 1 else "")),
            words.outcome_box(check.unmet),
            Box(words.declared(check.consequence)),
        ]


def _detail(calculation: Calculation, cell: Cell) -> CheckDetail:
    value, limit = check_detail(calculation, cell)
    return CheckDetail(words.with_minus(value), "" if "?" in limit else words.with_minus(limit))


def _matrix(calculation: Calculation, runs: Sequence[str | None]) -> Iterator[Block]:
    rows: list[Row] = []
    checks, home = _checks(calculation, runs[0] is not None), None
    for check in checks:
        outcomes = [_outcomes(calculation, check, run) for run in runs]
        if not any(outcomes):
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
        label = words.declared(f"{grid.title}. ") * (twins > 1) + _requirement(check).text
        label += max(words.unconfirmed_mark(calculation, check, run) for run in runs)
        varying = words.faint("by run") if limits else ()
        rows.append([Box(label), Box(words.declared(common) or varying), *boxes])
    heads = [
        Head(t.plain("Requirement and clause"), least=310 - 42 * len(runs), grows=True),
        Head(t.plain("Limit"), least=56),
    ]
    heads += [
        Head(t.plain(_name(calculation, run) if run else "Outcome"), least=62 if len(runs) > 1 else 130) for run in runs
    ]
    if rows:
        title = "Checks of the runs" if runs[0] else "Checks of the test as a whole"
        yield Table(heads, rows, words.bold(title), stub=2, places=[Part.VALIDITY, *checks], size=7.2)


def _details(
    calculation: Calculation, check: Check, run: str | None, outcomes: dict[Outcome, list[int]]
) -> list[CheckDetail]:
    """Of a single row its own; of many, those of the lowest and the highest value, if they share their limit."""
    rows = sorted(row for each, found in outcomes.items() if each is not Outcome.NOT_EVALUATED for row in found)
    if len(rows) <= 1:
        return [_detail(calculation, Cell(check, run, row)) for row in rows]
    if check.comparison is None or check.comparison[0].kind is not Kind.NUMBER:
        return []
    scope, length = calculation.scope(check, run), calculation.row_count(check.rows, run)
    measured, limits = check.comparison
    if any(np.ptp(np.broadcast_to(scope.evaluate(limit), length)[rows]) for _, limit in limits):
        return [CheckDetail("", _BY_ROW)]
    values = np.broadcast_to(scope.evaluate(measured), length)[rows]
    return [_detail(calculation, Cell(check, run, rows[end])) for end in (values.argmin(), values.argmax())]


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
    elif len(rows) > 1:
        told += words.faint(f" (all {len(rows):,})")
    # Without a limit the value is a whole condition, which is worth reading only if it is short and has figures.
    shown = (d.value for d in details if d.limit or (len(d.value) < 24 and re.search(r"\d [<>≤≥]", d.value)))
    values = list(dict.fromkeys(filter(None, shown)))
    if len(values) == 2 and (unit := re.search(r" \D.*", values[1])):
        values[0] = values[0].removesuffix(unit[0])
    value = words.declared(" to ".join(values))
    limit = words.faint(f"limit {details[0].limit}") if details and details[0].limit and not limit_is_shown else ()
    return box._replace(
        text=t.on_lines(t.joined("  " if t.width_of(told + value, 1) < room else "\n", [told, value]), limit)
    )
