"""The law of propagation of uncertainty, with sensitivities taken from the declarations by small shifts."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from core import units
from core.calc.engine import Calculation
from core.calc.scope import item
from core.inputs.state import Cell, Slot
from core.jobs.job import Job
from core.model.fields import Field, Formula, Input, Tolerance
from core.model.form import Form
from core.model.operators import Values
from core.model.rows import ONE_ROW
from core.progress import Progress, no_progress
from core.uncertainty.budget import Budget, Contribution
from core.uncertainty.labels import input_label, result_label
from core.uncertainty.shifted import Decisions, Shifted, reach, varies
from core.views.display import is_less_than
from core.views.tolerances import (
    in_log,
    is_independent,
    is_measured,
    is_temperature,
    source_of,
    tolerance_of,
    tolerance_text,
)

# The shift, as a share of the uncertainty. A far smaller one would find the endless slope of a square root at zero.
_STEP = 0.1
# Slopes to the two sides that differ by more than this share of the steeper one are taken for a corner.
_CORNER = 0.05
# An effect below this share of the result is what rounding leaves of an error that cancels.
_NOISE = 1e-9
# An input with no uncertainty is named if 1 % of it moves the result by 0.05 %.
_PROBE, _MATTERS = Tolerance(percent=1), 0.0005
# Contributions below this percentage of the variance are put together in one line.
_SMALL_SHARE = 0.05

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


def budgets(job: Job, progress: Progress = no_progress, results: Sequence[Field] | None = None) -> list[Budget]:
    """One for each cell of the headline results, or of `results`, that holds a number."""
    calculation = job.calculation
    results = job.form.headline if results is None else results
    cells = [cell for field in results for cell in _cells(calculation, field)]
    if not cells:
        return []
    decisions, values = Decisions(calculation), _read(calculation, cells)
    inputs = measured_inputs(job.form, results)
    sources = _sources(job, inputs)
    lacking = [f for f in inputs if tolerance_of(job.state, f) is None and not f.option and is_entered(job, f)]
    probes = [Source(input_label(job.form, field), {field: _PROBE}) for field in lacking]
    in_use = frozenset().union(*(decisions.inputs_of((cell.field, cell.run)) for cell in cells))
    effects = np.zeros((len(sources) + len(probes), len(cells)))
    for number, source in enumerate([*sources, *probes]):
        for error in _errors(calculation, source):
            progress(number / len(effects), f"Uncertainty from {source.label}")
            if not in_use.isdisjoint(error):
                effects[number] = np.hypot(effects[number], _effect(decisions, error, cells, values))
    found = []
    for cell, value, column in zip(cells, values.tolist(), effects.T.tolist(), strict=True):
        stated = zip(sources, column, strict=False)
        probed = zip(probes, column[len(sources) :], strict=True)
        contributions = _ranked(job, [(source, effect) for source, effect in stated if effect > _NOISE * abs(value)])
        unstated = tuple(probe.label for probe, effect in probed if effect > _MATTERS * abs(value))
        label, marked = result_label(calculation, cell), is_less_than(calculation, cell)
        found.append(Budget(cell, label, cell.field.unit, value, marked, contributions, unstated))
    return found


def is_entered(job: Job, field: Field, run: str | None = None) -> bool:
    """Whether it holds something that counts, in this run or else in any."""
    calculation = job.calculation
    return any(
        np.any((calculation.filled(field, each) == 1) & (calculation.applies(field, each) != 0))
        for each in calculation.runs_of(field, run)
    )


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
    return [
        Source(key[0].upper() + key[1:] if isinstance(key, str) else input_label(job.form, key), tolerances)
        for key, tolerances in groups.items()
    ]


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
        with np.errstate(all="ignore"):
            return (_read(Shifted(decisions, inputs), cells) - values) / step

    up, down = slope(_STEP), slope(-_STEP)
    # On a corner, such as a catch of 0 where a negative one counts as 0, the mean would be half the slope.
    # At the edge of what a formula takes, such as the root of zero, only one side has a value.
    steeper = np.fmax(abs(up), abs(down))
    return np.nan_to_num(np.where(abs(up - down) <= _CORNER * steeper, (up + down) / 2, steeper))


def _ranked(job: Job, effects: Sequence[tuple[Source, float]]) -> tuple[Contribution, ...]:
    total = math.hypot(*(effect for _, effect in effects))
    ranked = []
    for (label, tolerances), effect in sorted(effects, key=lambda pair: -pair[1]):
        stated = _joined(tolerance_text(field, tolerance) for field, tolerance in tolerances.items())
        source = _joined(source_of(job.state, field) for field in tolerances)
        ranked.append(Contribution(label, stated, source, effect, 100 * (effect / total) ** 2, tuple(tolerances)))
    small = [each for each in ranked if each.share < _SMALL_SHARE]
    if len(small) > 1:
        effect, share = math.hypot(*(each.effect for each in small)), sum(each.share for each in small)
        ranked[-len(small) :] = [Contribution(f"{len(small)} smaller contributions", "", "", effect, share, ())]
    return tuple(ranked)


def _joined(texts: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, texts)))
