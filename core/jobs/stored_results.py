"""The results that a job had when it was saved, and which of them this release calculates otherwise."""

import math
from dataclasses import replace
from typing import NamedTuple

from core.calc.engine import Calculation, Value
from core.inputs.state import Cell
from core.jobs.fingerprint import fingerprint
from core.jobs.job import Job
from core.model.fields import Calculated, Check, Field
from core.model.rows import ONE_ROW, OpenRows
from core.record.changes import row_name
from core.record.events import OTHER, Edit, Event, Record, StoredResults, now
from core.version import VERSION
from core.views.display import brief, place, value_text

# Less than this is the noise of another processor or library.
_RELATIVE, _ABSOLUTE = 1e-8, 1e-12


class Moved(NamedTuple):
    cell: Cell
    place: str
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.place}: was {self.before}, is now {self.after}"


def current_results(job: Job) -> StoredResults:
    """Every result and check outside the logs."""
    values: dict[str, dict[str, dict[str, Value]]] = {}
    for field, run in job.calculation.slots():
        if isinstance(field, Calculated) and not (isinstance(field.rows, OpenRows) and field.rows.log):
            found = {name: _result(job.calculation, cell) for name, cell in _cells(job.calculation, field, run).items()}
            values.setdefault(run or "", {})[field.key] = {name: v for name, v in found.items() if v is not None}
    return StoredResults(VERSION, fingerprint(job), values, None)


def moved_results(job: Job) -> list[Moved]:
    """Headline results first. They are compared on the inputs of the last save, so later edits do not count."""
    stored = job.record.results
    if stored is None or stored.state is None:
        return []
    calculation = job.calculation if stored.state is job.state else Calculation(job.form, stored.state)
    moved = []
    for field, run in calculation.slots():
        old = stored.values.get(run or "", {}).get(field.key)
        if old is None:
            continue
        for name, cell in _cells(calculation, field, run).items():
            before, after = old.get(name), _result(calculation, cell)
            if not _same(before, after):
                moved.append(Moved(cell, place(calculation, cell), *_texts(field, before, after)))
    return sorted(moved, key=lambda each: each.cell.field not in job.form.headline)


def moved_notice(job: Job, moved: list[Moved]) -> str:
    if not moved or job.record.results is None:
        return ""
    count = "1 result differs" if len(moved) == 1 else f"{len(moved)} results differ"
    saved_by = job.record.results.version
    than = "from what was saved" if saved_by == VERSION else f"in Fluebook {VERSION} from what {saved_by} saved"
    return f"With the same inputs, {count} {than}"


def record_to_save(job: Job) -> Record:
    """With today's results. Those that moved go into the history, since the old ones are about to be replaced."""
    history = job.record.history
    if moved := moved_results(job):
        edits = tuple(Edit(OTHER, each.place, each.before, each.after) for each in moved)
        history += (Event(now(), job.user, "Results moved", edits, moved_notice(job, moved)),)
    return replace(job.record, history=history, results=current_results(job))


def _cells(calculation: Calculation, field: Field, run: str | None) -> dict[str, Cell]:
    if field.rows is ONE_ROW:
        return {"": Cell(field, run)}
    return {str(row_name(field, row)): Cell(field, run, row) for row in range(calculation.row_count(field.rows, run))}


def _result(calculation: Calculation, cell: Cell) -> Value:
    if isinstance(cell.field, Check):
        outcome = calculation.outcome(cell)
        return outcome.value if outcome else None
    value = calculation.value(cell)
    return float(f"{value:.12g}") if isinstance(value, float) else value


def _same(before: Value, after: Value) -> bool:
    if isinstance(before, float) and isinstance(after, float):
        return math.isclose(before, after, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE)
    return before == after


def _texts(field: Field, before: Value, after: Value) -> list[str]:
    """With as many digits as it takes to see the difference."""

    def text(value: Value, digits: int) -> str:
        if isinstance(value, float):
            return f"{brief(value, digits)} {field.unit}".strip()
        return value_text(field, value) or "empty"

    digits = next((n for n in range(5, 12) if text(before, n) != text(after, n)), 12)
    return [text(before, digits), text(after, digits)]
