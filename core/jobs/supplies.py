"""Values that one job gives to another, such as a meter's factor. They keep the giver's name and fingerprint."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from core import units
from core.errors import FluebookError
from core.inputs.entries import Origin
from core.inputs.state import Cell
from core.jobs.fingerprint import fingerprint
from core.jobs.job import Job
from core.model.fields import Date, Entry, Field, Input
from core.model.rows import FixedRows
from core.model.usage.workflow import Supply
from core.views.display import value_text
from core.views.layout import in_use


class Taker(NamedTuple):
    """A run or a fixed row that can take the values, or the job as a whole."""

    title: str
    run: str | None
    row: int


class Giver(NamedTuple):
    job: Job
    name: str  # of its file
    sha256: str

    @property
    def description(self) -> str:
        return f"{self.name} ({self.job.form.title}, inputs {fingerprint(self.job)})"


def takers(job: Job, supply: Supply) -> list[Taker]:
    first = next(iter(supply.values))
    labels = list(first.rows.labels.values()) if isinstance(first.rows, FixedRows) else [""]
    found = []
    for run in job.calculation.runs_of(first):
        used = np.broadcast_to(in_use(job.calculation, first, run), len(labels))
        names = ((row, [job.state.run_name(run) if run else "", label]) for row, label in enumerate(labels))
        found += [
            Taker(", ".join(filter(None, name)) or "This job", run, row)
            for row, name in names
            if used[row] or supply.settings or not used.any()
        ]
    return found


def giving_runs(giver: Job, supply: Supply) -> list[str | None]:
    """None stands for a job whose values belong to no run."""
    if giver.form.key != supply.method:
        raise FluebookError(f"it is a job of {giver.form.title}, and holds no {supply.title}")
    by_run = any(_source(giver, key, None).field.per_run for key in supply.values.values())
    return list(giver.state.run_ids) if by_run else [None]


def offered(giver: Job, supply: Supply, run: str | None) -> dict[Entry, Cell]:
    return {entry: _source(giver, key, run) for entry, key in supply.values.items()}


def take(job: Job, supply: Supply, giver: Giver, runs: Mapping[Taker, str | None]) -> None:
    """What the giver lacks is cleared, so that no older value stands beside the new ones."""
    origin = Origin(giver.description, giver.sha256, np.ones(1, np.int64))
    with job.editing(f"Take {supply.title} from {giver.name}"):
        for taker, run in runs.items():
            sources = offered(giver.job, supply, run)
            named = giver.description + (f", {giver.job.state.run_name(run)}" if run else "")
            if all(giver.job.value(source) is None for source in sources.values()):
                raise FluebookError(f"{named} has no such results yet")
            for entry, setting in supply.settings.items():
                job.set(_target(entry, taker), setting)
            for entry, source in sources.items():
                field, its_run, row = _target(entry, taker)
                value = _as_entry(giver.job, source, entry, job.state.unit(field, its_run))
                job.set_column(field, its_run, [value], start=row, origin=None if value is None else origin)
            if supply.named_in:
                job.set(_target(supply.named_in, taker), named)


def _source(giver: Job, key: str | tuple[str, str], run: str | None) -> Cell:
    name, row = (key, None) if isinstance(key, str) else key
    field = giver.form.fields[name]
    return Cell(
        field, run if field.per_run else None, field.rows.index[row] if row and isinstance(field.rows, FixedRows) else 0
    )


def _target(field: Field, taker: Taker) -> Cell:
    return Cell(field, taker.run if field.per_run else None, taker.row if isinstance(field.rows, FixedRows) else 0)


def _as_entry(giver: Job, source: Cell, entry: Entry, unit: str) -> object:
    value = giver.value(source)
    if isinstance(value, float) and isinstance(entry, Input):
        return float(f"{units.convert(value, source.field.unit, unit):.12g}")
    return value_text(entry, value) if isinstance(value, float) and isinstance(entry, Date) else value
