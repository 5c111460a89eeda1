"""Validation cases: inputs and the results that an outside source gives for them."""

import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from core.calc.engine import Value
from core.inputs.state import JobState, Run
from core.jobs.address import find_cell
from core.jobs.job import Job
from core.model.form import Form
from core.views.display import place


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
    """

    title: str
    source: str
    expect: list[list[Any]]
    set: list[list[Any]] | None = None
    from_example: bool = False
    runs: int = 1
    relative: float = 1e-5
    absolute: float = 1e-12

    def job(self, form: Form, example: Callable[[], Job]) -> Job:
        runs = tuple(Run(f"run{n}", f"Run {n}") for n in range(1, self.runs + 1))
        job = example() if self.from_example else Job(form, JobState(runs))
        for key, run, row, value in self.set or []:
            job.set(find_cell(job, key, run, row), value)
        return job

    def compare(self, job: Job) -> list[Comparison]:
        comparisons = []
        for key, run, row, expected, *own in self.expect:
            cell = find_cell(job, key, run, row)
            found = job.value(cell)
            if isinstance(found, float) and isinstance(expected, int | float):
                agrees = math.isclose(found, expected, rel_tol=self.relative, abs_tol=own[0] if own else self.absolute)
            else:
                agrees = found == expected
            comparisons.append(Comparison(place(job.calculation, cell), expected, found, agrees))
        return comparisons


def load_cases(path: Path) -> list[Case]:
    return [Case(**case) for case in json.loads(path.read_text(encoding="utf-8"))]
