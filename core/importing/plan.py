"""What an import would do to a job. The preview shows a plan, and the import carries the same one out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from core.errors import FluebookError
from core.importing.files.source import Source
from core.importing.options import Notice, Question
from core.inputs.entries import Origin, Raw
from core.inputs.state import Cell
from core.jobs.job import Job
from core.model.fields import Entry
from core.model.rows import OpenRows


@dataclass(frozen=True, eq=False)
class Write:
    """Values from row `start` down. `rows` are their rows in the file, or 0 for a value that is not from it."""

    field: Entry
    run: str | None
    start: int
    values: Sequence[Raw] | NDArray[np.float64]
    unit: str | None
    source: Source
    rows: NDArray[np.int64]


@dataclass(eq=False)
class Plan:
    """It can be carried out once no `questions` and no `problems` are left. `offers` need no answer."""

    label: str
    summary: str = ""
    new_runs: list[str] = field(default_factory=list)
    insertions: list[tuple[OpenRows, str | None, int, int]] = field(default_factory=list)  # at a row, so many
    removals: list[tuple[OpenRows, str | None, int]] = field(default_factory=list)
    writes: list[Write] = field(default_factory=list)
    notes: Mapping[Cell, str] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    offers: list[Question] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)  # each value that the job holds and would lose
    problems: list[str] = field(default_factory=list)
    first_cell: Cell | None = None

    @property
    def is_ready(self) -> bool:
        return bool(self.writes) and not (self.questions or self.problems)

    def ask(self, question: Question) -> None:
        if all((asked.option, asked.subject) != (question.option, question.subject) for asked in self.questions):
            self.questions.append(question)

    def apply(self, job: Job, reason: str = "") -> None:
        """As one change, for undo and for the history."""
        if self.questions:
            raise self.questions[0]
        if not self.is_ready:
            raise FluebookError(self.problems[0] if self.problems else "there is nothing to import")
        with job.editing(self.label, reason):
            self.enter(job)

    def enter(self, job: Job) -> None:
        for name in self.new_runs:
            job.add_run(name)
        for rows, run, row, count in self.insertions:
            job.splice_rows(rows, run, row, insert=count)
        for rows, run, row in self.removals:
            job.splice_rows(rows, run, row, remove=1)
        for write in self.writes:
            origin = Origin(write.source.name, write.source.sha256, write.rows) if write.rows.any() else None
            job.set_column(write.field, write.run, write.values, start=write.start, unit=write.unit, origin=origin)
        for cell, note in self.notes.items():
            old = job.state.column(cell.field, cell.run).notes.get(cell.row, "")
            job.set_note(cell, old if note in old else f"{old}\n{note}".strip())


def without_noise(number: float) -> float:
    """So that 368 µg/L is entered as 0.368 µg/ml, not as 0.36800000000000005."""
    return float(f"{number:.14g}")
