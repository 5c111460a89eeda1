"""A job's set-up apart from its measurements: for a new job, a template, or the other runs."""

from dataclasses import replace
from functools import cache

from core.inputs.entries import Entries
from core.inputs.state import JobState, Run, Slot
from core.jobs.job import Job
from core.model.fields import Choice, Constant, Entry, Field, YesNo
from core.model.form import Form
from core.model.report_items import RunCounts, WhyLeftOut
from core.model.rows import ONE_ROW, RUNS, OpenRows
from core.model.usage.workflow import fields_in


@cache
def questions_of(form: Form) -> tuple[Entry, ...]:
    """Those that the form names, or else its options that switch inputs on and off."""
    conditions = (entry.applies for entry in form.entries if entry.applies is not None)
    switches = {field for condition in conditions for node in condition.walk() for field in node.fields}
    simple = (each for each in form.options if isinstance(each, Choice | YesNo) and each.rows is ONE_ROW)
    return tuple(form.workflow.questions or (each for each in simple if each in switches and not each.per_run))


@cache
def setup_of(form: Form) -> frozenset[Field]:
    declared = fields_in(form.workflow.setup) | {*questions_of(form), *form.options}
    measured = fields_in(form.workflow.measured)
    return frozenset(
        entry
        for entry in form.entries
        if (entry in declared or isinstance(entry, Constant))
        and entry not in measured
        and not isinstance(entry, RunCounts | WhyLeftOut)
        and not (isinstance(entry.rows, OpenRows) and entry.rows.log)
        and entry.rows is not RUNS
    )


def job_like(job: Job) -> Job:
    """A new job with this one's set-up, units and uncertainties, and none of its measurements, names or record."""
    form, old, kept = job.form, job.state, setup_of(job.form)
    runs = {run.id: Run(f"run{number}", f"Run {number}") for number, run in enumerate(old.runs, 1)}
    entries = {
        (field, run and runs[run].id): replace(column, notes={}) if field in kept else Entries(unit=column.unit)
        for (field, run), column in old.entries.items()
    }
    state = JobState(tuple(runs.values()), entries, old.unit_system, old.checked, old.uncertainties)
    return Job(form, state)


def setup_to_copy(job: Job, run: str) -> dict[Slot, Entries]:
    """The other runs' columns that would change. What this run leaves blank stays as it is in them."""
    found: dict[Slot, Entries] = {}
    for field in setup_of(job.form):
        if field.per_run and len(column := job.state.column(field, run)):
            for other in job.state.run_ids:
                present = job.state.column(field, other)
                if present.changed_rows(column) or present.unit != column.unit:
                    found[field, other] = replace(column, notes=present.notes)
    return found


def copy_setup(job: Job, run: str) -> None:
    if columns := setup_to_copy(job, run):
        job.restore(replace(job.state, entries={**job.state.entries, **columns}), "Copy the set-up")
