"""What the analyst should know before a table goes into a grid."""

import re
from collections.abc import Iterator

import numpy as np

from core.importing.grids.linking import Link
from core.importing.options import Notice, counted, listed, quoted, rows_text
from core.importing.plan import Write
from core.importing.tables.timeline import Indices
from core.inputs.entries import Raw
from core.inputs.state import JobState
from core.jobs.job import Job
from core.model.fields import Entry


def other_run(state: JobState, run: str | None, file_name: str) -> Iterator[Notice]:
    """The logs of a series look alike, and the run that happens to be open is offered first."""
    named, chosen = _run_number(file_name), state.run_name(run) if run else ""
    if named is not None and _run_number(chosen) not in (named, None):
        yield Notice(f"The file's name says run {named}, but it goes into “{chosen}”", True)


def idle_columns(job: Job, run: str | None, links: list[Link]) -> Iterator[Notice]:
    """Columns that an option keeps hidden and out of every result."""
    for link in links:
        condition = link.field.applies
        flags = job.calculation.applies(link.field, run)
        # One flag for the whole column: rows that are yet to come cannot change it.
        if condition is not None and np.ndim(flags) == 0 and flags == 0:
            used = dict.fromkeys(each for node in condition.walk() for each in node.fields)
            homes = job.form.homes
            options = [f"“{o.label}” on {homes[o][0].title}" for o in used if isinstance(o, Entry)]
            text = f"{quoted(link.column.name)} is entered, but not used as the job is set up"
            yield Notice(text + f"; see {listed(options)}" * bool(options), True)


def replaced_values(state: JobState, write: Write, old_rows: Indices | None) -> str:
    """The values that a column loses, the first few of them one by one. `old_rows` is -1 where a row is inserted."""
    old = state.column(write.field, write.run)
    if write.start or not len(old):
        return ""
    new = old.written(0, write.values if isinstance(write.values, np.ndarray) else list(write.values))
    if old_rows is not None:
        new = old.written(0, [new.get(row) for row in np.flatnonzero(old_rows >= 0).tolist()])
    is_same_unit = (write.unit or "") == state.unit(write.field, write.run)
    lost = [row for row in (old.changed_rows(new) if is_same_unit else range(len(old))) if old.get(row) is not None]
    each = [f"row {row + 1}, {_brief(old.get(row))} by {_brief(new.get(row))}" for row in lost[:5]]
    rest = f"; and {rows_text([row + 1 for row in lost[5:]])}" if len(lost) > 5 else ""
    return f"“{write.field.label}”, {counted(len(lost), 'value')}: {'; '.join(each)}{rest}" if lost else ""


def _brief(value: Raw) -> str:
    return f"{value:.8g}" if isinstance(value, float) else quoted(value) if value else "nothing"


def _run_number(name: str) -> int | None:
    numbers = re.findall(r"(?<![a-z])run[ _-]*(\d{1,3})(?!\d)", name.lower())
    return int(numbers[0]) if len(numbers) == 1 else None
