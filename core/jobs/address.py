"""Finding a cell by the names that people and programs use: a field's key, a run's name, a row's key or number."""

from difflib import get_close_matches

from core.errors import FluebookError
from core.inputs.state import Cell
from core.jobs.job import Job
from core.model.fields import Field
from core.model.rows import ONE_ROW, RUNS, FixedRows


def find_field(job: Job, key: str) -> Field:
    if key not in job.form.fields:
        close = get_close_matches(key, job.form.fields, 3)
        raise FluebookError(f"{job.form.title} has no field “{key}”" + (f"; try {', '.join(close)}" if close else ""))
    return job.form.fields[key]


def find_run(job: Job, run: str | int | None) -> str:
    """The id of a run given by its name or its number from 1. A job's only run needs no naming."""
    if run is None and len(job.runs) == 1:
        return job.runs[0].id
    for number, each in enumerate(job.runs, 1):
        if run == number or (isinstance(run, str) and run.casefold() == each.name.casefold()):
            return each.id
    names = ", ".join(each.name for each in job.runs)
    raise FluebookError(f"{'Name a run' if run is None else f'There is no run “{run}”'}; the job has {names}")


def find_cell(job: Job, key: str, run: str | int | None = None, row: str | int | None = None) -> Cell:
    """Fixed rows go by key, open rows by their number from 1, and a table of runs by `run`."""
    field = find_field(job, key)
    rows, run_id = field.rows, find_run(job, run) if field.per_run else None
    if rows is RUNS:
        return Cell(field, None, job.state.run_ids.index(find_run(job, run if row is None else row)))
    if rows is ONE_ROW:
        if row is not None:
            raise FluebookError(f"{key} is a single value and has no row “{row}”")
        return Cell(field, run_id)
    if isinstance(rows, FixedRows):
        if row not in rows.keys:
            raise FluebookError(f"{key} needs one of the rows {', '.join(rows.keys)}")
        return Cell(field, run_id, rows.index[str(row)])
    if not isinstance(row, int) or row < 1:
        raise FluebookError(f"{key} needs a row number, from 1")
    return Cell(field, run_id, row - 1)
