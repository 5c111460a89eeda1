"""The law of propagation of uncertainty, with sensitivities taken from the declarations by small shifts."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core import units
from core.calc.engine import Calculation
from core.calc.scope import item
from core.jobs.job import Job
from core.jobs.state import Cell, Slot
from core.model.fields import Field, Formula, Input, Tolerance
from core.model.form import Form
from core.model.operators import Values
from core.model.rows import ONE_ROW
from core.progress import Progress, no_progress
from core.uncertainty.budget import Budget, Contribution
from core.uncertainty.shifted import Decisions, Shifted, reach, varies
from core.uncertainty.stated import (
    in_log,
    is_independent,
    is_measured,
    is_temperature,
    source_of,
    tolerance_of,
    tolerance_text,
)
from core.views.display import is_less_than, rows_text

# The shift, as a share of the uncertainty. A far smaller one would find the endless slope of a square root at zero.
_STEP = 0.1
# An effect below this share of the result is what rounding leaves of an error that cancels.
_NOISE = 1e-9

# One unknown error: by how much it moves each column at its stated size.
Error = Mapping[Slot, Values]


class Source(NamedTuple):
    """One line of a budget: an input, or the inputs that share an instrument."""

    label: str
    tolerances: Mapping[Input, Tolerance]


def measured_inputs(form: Form, results: Sequence[Field] | None = None) -> list[Input]:
    """The inputs that the headline results are calculated from, in the order of the sheets."""
    used = reach(form.headline if results is None else results, lambda field: field.uses)
    return [field for field in form.entries if field in used and is_measured(field)]


def input_label(form: Form, field: Field) -> str:
    return f"{form.homes[field][1].title} · {field.label}"


def budgets(job: Job, progress: Progress = no_progress, results: Sequence[Field] | None = None) -> list[Budget]:
    """One for each cell of the headline results, or of `results`, that holds a number."""
    calculation = job.calculation
    results = job.form.headline if results is None else results
    cells = [cell for field in results for cell in _cells(calculation, field)]
    if not cells:
        return []
    decisions, values = Decisions(calculation), _read(calculation, cells)
    sources = _sources(job, measured_inputs(job.form, results))
    effects = np.zeros((len(sources), len(cells)))
    for number, source in enumerate(sources):
        for error in _errors(calculation, source):
            progress(number / len(sources), f"Uncertainty from {source.label}")
            effects[number] = np.hypot(effects[number], _effect(decisions, error, cells, values))
    unstated = {slot: _unstated(job, *slot) for slot in {(cell.field, cell.run) for cell in cells}}
    return [
        replace(_budget(job, cell, float(value), sources, column.tolist()), unstated=unstated[cell.field, cell.run])
        for cell, value, column in zip(cells, values, effects.T, strict=True)
    ]


def is_entered(job: Job, field: Field, run: str | None = None) -> bool:
    """Whether it holds something that counts, in this run or else in any."""
    calculation = job.calculation
    return any(
        np.any((calculation.filled(field, each) == 1) & (calculation.applies(field, each) != 0))
        for each in calculation.runs_of(field, run)
    )


def _unstated(job: Job, result: Field, run: str | None) -> tuple[str, ...]:
    lacking = (field for field in measured_inputs(job.form, [result]) if tolerance_of(job.state, field) is None)
    return tuple(input_label(job.form, field) for field in lacking if is_entered(job, field, run))


def _cells(calculation: Calculation, field: Field) -> Iterator[Cell]:
    if varies(field) and not in_log(field) and not (isinstance(field, Formula) and field.as_date):
        for run in calculation.runs_of(field):
            cells = (Cell(field, run, row) for row in range(calculation.row_count(field.rows, run)))
            yield from (cell for cell in cells if calculation.value(cell) is not None)


def _read(calculation: Calculation, cells: Sequence[Cell]) -> Values:
    return np.array([item(calculation.values(cell.field, cell.run), cell.row) for cell in cells], float)


def _sources(job: Job, inputs: Sequence[Input]) -> list[Source]:
    groups: dict[str | Input, dict[Input, Tolerance]] = {}
    for field in inputs:
        if tolerance := tolerance_of(job.state, field):
            groups.setdefault(tolerance.instrument or field, {})[field] = tolerance
    return [Source(key if isinstance(key, str) else input_label(job.form, key), of) for key, of in groups.items()]


def _errors(calculation: Calculation, source: Source) -> Iterator[Error]:
    """An offset and an error of scale are unrelated, and so are the cells of an input that is `independent`."""
    offset: dict[Slot, Values] = {}
    scale: dict[Slot, Values] = {}
    for field, tolerance in source.tolerances.items():
        for run in calculation.runs_of(field):
            values = calculation.values(field, run)
            size = units.convert(0.0, "K", field.unit) if is_temperature(field) else 0.0
            proportional = (values - size) * tolerance.percent / 100
            if is_independent(field, tolerance):
                spread = np.atleast_1d(np.hypot(tolerance.absolute, proportional))
                for row in np.flatnonzero(spread > 0):
                    alone = np.where(np.arange(len(spread)) == row, spread, 0)
                    yield {(field, run): alone[0] if field.rows is ONE_ROW else alone}
            elif not np.all(np.isnan(values)):
                offset |= {(field, run): tolerance.absolute} if tolerance.absolute else {}
                scale |= {(field, run): proportional} if tolerance.percent else {}
    yield from filter(None, (offset, scale))


def _effect(decisions: Decisions, error: Error, cells: Sequence[Cell], values: Values) -> Values:
    def slope(step: float) -> Values:
        inputs = {slot: decisions.calculation.values(*slot) + step * size for slot, size in error.items()}
        return (_read(Shifted(decisions, inputs), cells) - values) / step

    up, down = slope(_STEP), slope(-_STEP)
    # At the edge of what a formula takes, such as the root of zero, only one side has a value.
    return np.nan_to_num(np.where(np.isnan(up), down, np.where(np.isnan(down), up, (up + down) / 2)))


def _budget(job: Job, cell: Cell, value: float, sources: Sequence[Source], effects: Sequence[float]) -> Budget:
    felt = [(effect, source) for effect, source in zip(effects, sources, strict=True) if effect > _NOISE * abs(value)]
    total = math.hypot(*(effect for effect, _ in felt))
    contributions = []
    for effect, (label, tolerances) in sorted(felt, key=lambda pair: -pair[0]):
        stated = (tolerance_text(field, tolerance) for field, tolerance in tolerances.items())
        cites = (source_of(job.state, field) for field in tolerances)
        texts = ["; ".join(dict.fromkeys(filter(None, each))) for each in (stated, cites)]
        share = 100 * (effect / total) ** 2
        contributions.append(Contribution(label, texts[0], texts[1], effect, share, tuple(tolerances)))
    field = cell.field
    where = [job.state.run_name(cell.run) if cell.run else "", rows_text(job.calculation, field, [cell.row])]
    label = " · ".join(filter(None, [*where, field.label]))
    return Budget(cell, label, field.unit, value, is_less_than(job.calculation, cell), tuple(contributions))
