"""The reservations about one verdict, in sentences that name the runs and the checks."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from core.calc.engine import Calculation
from core.calc.scope import Scope
from core.inputs.state import Cell
from core.model.expr import expr
from core.model.fields import Check, Field, Input, Outcome
from core.model.judging.standing import fault_of
from core.model.judging.verdicts import Effect, Verdict
from core.model.rows import ONE_ROW, RUNS
from core.review.checks import deviation_text, faults_of, filled, lower_first, quantity_text, statement
from core.review.findings import listed
from core.review.plausibility import unusual_rows
from core.review.runs import has_measurements, if_counted, runs_left_out
from core.views.display import cell_text, named, place, rows_text


class Ground(Enum):
    """Gravest first. The value is the heading that it is printed under."""

    CONDITION = "Condition of the limit"
    BARS = "Bars a pass"
    LEFT_OUT = "Run left out"
    DEPARTS = "Departs from the method"
    NOT_SHOWN = "Not shown"
    OTHER = "Reservation"
    DEVIATION = "Recorded deviation"
    PAPERWORK = "Paperwork"
    NOTE = "Note"


_MERE_NUMBER = re.compile(r"(\d+|[IV]+|[A-C])([:,]|$)")
_GROUNDS = {
    "void": Ground.BARS,
    "vital": Ground.BARS,
    "failed": Ground.DEPARTS,
    "not_shown": Ground.NOT_SHOWN,
    "paperwork": Ground.PAPERWORK,
    "covered": Ground.DEVIATION,
    Effect.NOTED: Ground.NOTE,
    Effect.RESERVES: Ground.OTHER,
    Effect.BLOCKS: Ground.BARS,
    Effect.SUSPENDS: Ground.BARS,
}


class Remark(NamedTuple):
    """`text` is a whole sentence for a reviewer, with its clause. `cell` is where it comes from."""

    ground: Ground
    text: str
    cell: Cell

    def __str__(self) -> str:
        return f"{self.ground.value}: {self.text}"


def in_row(field: Field, row: int, run: str | None = None) -> Cell:
    """The cell of one of a verdict's fields."""
    return Cell(field, run if field.per_run else None, 0 if field.rows is ONE_ROW else row)


def remarks_on(calculation: Calculation, verdict: Verdict, row: int) -> list[Remark]:
    standing, runs = verdict.standing, calculation.state.run_ids
    used = [run for run in runs if Scope(calculation, ONE_ROW, run).evaluate(standing.used) != 0]
    out = [run for run in runs if run not in used]
    if not has_measurements(calculation, None):
        return [Remark(Ground.BARS, "No measurement is entered yet", in_row(verdict.outcome, row))]
    empty = [run for run in used if calculation.form.has_runs and not has_measurements(calculation, run)]
    used = [run for run in used if run not in empty]
    scope = calculation.scope(verdict.outcome, None)
    bearing = [standing, *(counts for flag, counts in verdict.parts if scope.value(flag, row) == 1)]
    checks = dict.fromkeys(check for counts in bearing for check in counts.checks if check not in verdict.conditions)
    found = [
        *_conditions(calculation, verdict, row, used),
        *_not_begun(calculation, empty),
        *_checks(calculation, [*checks, *verdict.bearing], used, partial(_rows_borne, calculation, verdict, row)),
        *(_left_out(calculation, verdict, row, run) for run in out),
        *_together(calculation, verdict, row, out),
        *_declared(calculation, verdict, row, used),
        *_unusual(calculation, verdict, used),
    ]
    order = list(Ground)
    return sorted(
        {(each.ground, each.text): each for each in found}.values(), key=lambda each: order.index(each.ground)
    )


def _not_begun(calculation: Calculation, runs: list[str]) -> Iterator[Remark]:
    if runs:
        first = next(field for field in calculation.form.entries if field.per_run)
        names = ", ".join(map(calculation.state.run_name, runs))
        yield Remark(Ground.BARS, f"{names}. No measurement is entered yet", Cell(first, runs[0]))


def _copies(field: Field, runs: list[str]) -> list[str | None]:
    return [*runs] if field.per_run else [None]


def _sentence(
    calculation: Calculation, check: Check, run: str | None, rows: list[int], runs: Sequence[str | None] | None = None
) -> str:
    """With the numbers of `run`, and the names of `runs` if they are given."""
    cell = Cell(check, run, rows[0])
    names = (calculation.state.run_name(each) for each in ([run] if runs is None else runs) if each)
    where = [", ".join(names), rows_text(calculation, check, rows)]
    if where[1].startswith("row"):
        where[1] = f"{check.table.title}, {where[1]}"
    elif check.rows is not RUNS and _MERE_NUMBER.match(where[1]):
        where[1] = f"{check.rows.title} {where[1]}"
    text = statement(calculation, cell)
    if calculation.outcome(cell) is Outcome.COVERED and (deviation := calculation.deviation_for(cell)):
        text += f"; covered by {deviation_text(calculation, deviation.row)}"
    lead = ", ".join(filter(None, where))
    return named(calculation, f"{lead}. " * bool(lead) + f"{text} ({check.cite})")


def _conditions(calculation: Calculation, verdict: Verdict, row: int, used: list[str]) -> Iterator[Remark]:
    for check in verdict.conditions:
        for run in _copies(check, used):
            for outcome, rows in faults_of(calculation, check, run).items():
                mine = [each for each in rows if each == row or check.rows is not verdict.rows]
                if mine and has_measurements(calculation, run):
                    ground = Ground.DEVIATION if outcome is Outcome.COVERED else Ground.CONDITION
                    yield Remark(ground, _sentence(calculation, check, run, mine), Cell(check, run, mine[0]))


def _rows_borne(calculation: Calculation, verdict: Verdict, row: int, cell: Cell) -> bool:
    """Whether this cell of a check bears on this row of the verdict."""
    assert isinstance(cell.field, Check)
    of_verdict, of_check = calculation.scope(verdict.outcome, None), calculation.scope(cell.field, cell.run)
    pairs = verdict.bearing.get(cell.field, [(True, True)])
    return any(of_verdict.value(expr(on), row) == 1 and of_check.value(expr(own), cell.row) == 1 for on, own in pairs)


def _checks(
    calculation: Calculation, checks: Iterable[Check], used: list[str], bears: Callable[[Cell], bool]
) -> Iterator[Remark]:
    """A failure is a line of its own, for all runs in which it reads alike. What is not shown is one for a sheet."""
    failing: dict[tuple[Ground, str], list[tuple[Check, str | None, list[int]]]] = {}
    lacking: dict[tuple[Ground, str], list[Cell]] = {}
    for check in checks:
        for run in _copies(check, used):
            for outcome, unmet in faults_of(calculation, check, run).items():
                fault = Effect.NOTED if outcome is Outcome.WARNING else fault_of(check, outcome)
                if fault is None or not (rows := [row for row in unmet if bears(Cell(check, run, row))]):
                    continue
                cell = Cell(check, run, rows[0])
                if outcome is Outcome.NOT_EVALUATED and calculation.value(cell) is None:
                    lacking.setdefault((_GROUNDS[fault], calculation.form.homes[check][0].title), []).append(cell)
                else:
                    alike = _GROUNDS[fault], _sentence(calculation, check, run, rows, ())
                    failing.setdefault(alike, []).append((check, run, rows))
    for (ground, _), found in failing.items():
        check, run, rows = found[0]
        in_runs = list(dict.fromkeys(each for _, each, _ in found))
        yield Remark(ground, _sentence(calculation, check, run, rows, in_runs), Cell(check, run, rows[0]))
    for (ground, sheet), cells in lacking.items():
        runs = [run.name for run in calculation.state.runs if any(cell.run == run.id for cell in cells)]
        where = " · ".join(filter(None, [", ".join(runs), sheet]))
        names = listed([lower_first(cell.field.label) for cell in cells])
        yield Remark(ground, named(calculation, f"{where}. No data show that {names}"), cells[0])


def _left_out(calculation: Calculation, verdict: Verdict, row: int, run: str) -> Remark:
    standing, reasons = verdict.standing, runs_left_out(calculation)
    failed = [
        statement(calculation, Cell(check, run, rows[0]))
        for check in standing.checks
        if check.per_run and fault_of(check, Outcome.FAIL) == "void"
        if (rows := calculation.rows_with(check, run, Outcome.FAIL.value))
    ] * has_measurements(calculation, run)
    text = f"{calculation.state.run_name(run)} is {'void' if failed else 'left out'}"
    text += f" ({listed([*filter(None, [reasons.get(run)]), *map(lower_first, failed)]) or 'no reason is given'})"
    doubted = bool(calculation.value(in_row(verdict.doubted, row, run)))
    unexcused = doubted and not standing.may_leave_out and not calculation.value(Cell(standing.excused, run))
    text += ", with no failed check or recorded cause" * unexcused
    own = in_row(verdict.of_run, row, run) if verdict.of_run else None
    if own and cell_text(calculation, own):
        text += f". It gave {quantity_text(calculation, own)}"
    elif own:
        text += ". It has no result"
    if has_measurements(calculation, run) and (change := _if_counted(calculation, verdict, row, (run,))):
        text += f". Counting it would {change}"
    return Remark(Ground.BARS if unexcused else Ground.LEFT_OUT, text, Cell(calculation.form.run_switches[0], run))


def _together(calculation: Calculation, verdict: Verdict, row: int, out: list[str]) -> Iterator[Remark]:
    """Where several runs change the outcome, though none of them does alone."""
    runs = tuple(run for run in out if has_measurements(calculation, run))
    if len(runs) > 1 and not any(_if_counted(calculation, verdict, row, (run,)) for run in runs):
        change = _if_counted(calculation, verdict, row, runs)
        names = " and ".join(map(calculation.state.run_name, runs))
        if change:
            yield Remark(
                Ground.LEFT_OUT, f"Counting {names} would {change}", Cell(calculation.form.run_switches[0], runs[0])
            )


def _if_counted(calculation: Calculation, verdict: Verdict, row: int, runs: tuple[str, ...]) -> str:
    """How counting them would change the outcome; empty if it would not."""
    known = calculation.derived(verdict.outcome, None, _what_ifs)
    if runs not in known:
        known[runs] = if_counted(calculation, runs)
    within = known[runs].value(in_row(verdict.within, row))
    if within is None or within == calculation.value(in_row(verdict.within, row)):
        return ""
    result = verdict.result and quantity_text(known[runs], in_row(verdict.result, row))
    change = "bring the result within the limit" if within else "fail the limit"
    if verdict.has_own_words:
        change = f"give “{verdict.outcome.choices['meets' if within else 'fails']}”"
    return change + (f", with {result}" if result else "")


def _what_ifs(calculation: Calculation, field: Field, run: str | None) -> dict[tuple[str, ...], Calculation]:
    """A store that lasts until the verdict's inputs change."""
    return {}


def _unusual(calculation: Calculation, verdict: Verdict, used: list[str]) -> Iterator[Remark]:
    """A slip is no failed check, but whoever reads a verdict that it may have moved should hear of it."""
    cells = [
        Cell(field, run, rows[0])
        for field in _ranged_inputs(verdict)
        for run in _copies(field, used)
        if (rows := calculation.derived(field, run, unusual_rows))
    ]
    if cells:
        names = listed([f"{place(calculation, cell)}, {quantity_text(calculation, cell)}" for cell in cells])
        yield Remark(Ground.NOTE, f"Entered outside the usual range: {names}", cells[0])


@cache
def _ranged_inputs(verdict: Verdict) -> list[Field]:
    """Those that the result or the limit is calculated from."""
    found, pending = {}, [field for field in (verdict.result, verdict.limit) if field]
    while pending:
        if (field := pending.pop()) not in found and not isinstance(field, Check):
            found[field] = isinstance(field, Input) and field.plausible is not None
            pending += field.uses
    return [field for field, is_ranged in found.items() if is_ranged]


def _declared(calculation: Calculation, verdict: Verdict, row: int, used: list[str]) -> Iterator[Remark]:
    for reservation in verdict.reservations:
        cell = in_row(reservation, row)
        ground = _GROUNDS[reservation.fault or reservation.effect]
        if calculation.value(cell) and not reservation.quiet:
            text = filled(calculation.scope(reservation, None), reservation.says, reservation.shows, cell.row)
            cite = f" ({reservation.cite})" * bool(reservation.cite)
            yield Remark(ground, named(calculation, text.rstrip(".")) + cite, cell)
            for check in reservation.lists:
                for run in _copies(check, used):
                    for unmet in np.flatnonzero(calculation.values(check, run) == 0).tolist():
                        yield Remark(ground, _sentence(calculation, check, run, [unmet]), Cell(check, run, unmet))
    if rounding := verdict.rounding_decides:
        cell = in_row(rounding, row)
        if calculation.value(cell) is False:
            yield Remark(Ground.NOTE, f"{statement(calculation, cell)} ({rounding.cite})", cell)
