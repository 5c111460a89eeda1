"""Validation cases: inputs and the results that an outside source gives for them."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from core.calc.engine import Value
from core.inputs.state import JobState, Run
from core.jobs.address import find_cell, find_field, find_run
from core.jobs.job import Job
from core.model.form import Form
from core.units import convert
from core.views.display import named, place


class Comparison(NamedTuple):
    place: str
    expected: Value
    found: Value
    agrees: bool


@dataclass(frozen=True)
class Case:
    """Each item of `set` and `expect` is [field key, run, row, value], as `find_cell` takes them.

    The job starts from the bundled example, or empty with `runs` runs. A number agrees if it is within
    `relative` or `absolute` of the expected one; a fifth element gives an item an absolute tolerance of its own.
    A list fills a column. `units` gives the keys whose numbers, set or expected, are not in the field's own unit.
    """

    title: str
    source: str
    expect: list[list[Any]]
    set: list[list[Any]] | None = None
    from_example: bool = False
    runs: int = 1
    relative: float = 1e-5
    absolute: float = 1e-12
    units: dict[str, str] = field(default_factory=dict)

    def job(self, form: Form, example: Callable[[], Job]) -> Job:
        runs = tuple(Run(f"run{n}", f"Run {n}") for n in range(1, self.runs + 1))
        job = example() if self.from_example else Job(form, JobState(runs))
        for key, run, row, value in self.set or []:
            if isinstance(value, list):
                job.set_column(find_field(job, key), run and find_run(job, run), value, unit=self.units.get(key))
            else:
                cell = find_cell(job, key, run, row)
                if key in self.units:
                    job.set_unit(cell.field, cell.run, self.units[key])
                job.set(cell, value)
        return job

    def compare(self, job: Job) -> list[Comparison]:
        comparisons = []
        for key, run, row, expected, *own in self.expect:
            cell = find_cell(job, key, run, row)
            found, unit = job.value(cell), self.units.get(key)
            if isinstance(found, float) and unit:
                found = convert(found, cell.field.unit, unit)
            if isinstance(found, float) and isinstance(expected, int | float):
                agrees = math.isclose(found, expected, rel_tol=self.relative, abs_tol=own[0] if own else self.absolute)
            else:
                agrees = found == expected
            where = place(job.calculation, cell) + f", {named(job.calculation, unit or '')}" * bool(unit)
            comparisons.append(Comparison(where, expected, found, agrees))
        return comparisons


def load_cases(path: Path) -> list[Case]:
    return [Case(**case) for case in json.loads(path.read_text(encoding="utf-8"))]
