"""Jobs with a record, for the tests of saving, history and exports."""

import io

import numpy as np
from PIL import Image

from core.inputs.entries import Origin
from core.jobs.address import find_cell
from core.jobs.attachments import attach
from core.jobs.signing import sign_off
from tests.sample_form import filled_job, log, setup, status

AWKWARD = '=1+1 <b>$x$</b> "Zoë" \\ 試験'


def picture(path, colour="white", kind="PNG"):
    content = io.BytesIO()
    Image.new("RGB", (8, 6), colour).save(content, kind)
    path.write_bytes(content.getvalue())
    return path


def origin(rows, name="logger.csv"):
    return Origin(name, "ab" * 32, np.array(rows, np.int64))


def job_with_everything(folder):
    job = filled_job()
    job.user = "Analyst A"
    job.set(find_cell(job, "status.sample_id", 1), AWKWARD)
    job.set(find_cell(job, "setup.day"), "2026-03-04")
    job.set(find_cell(job, "setup.non_detects"), "Half")
    job.set(find_cell(job, "leaks.rate", 2, 1), "0.o2")
    with job.editing("Import logger.csv"):
        job.set_column(
            log.temperature, "run1", np.array([21.0, 25, np.nan, 30]), unit="°C", origin=origin([3, 4, 0, 9])
        )
    job.set_note(find_cell(job, "metals.reading", 1, "Cd"), AWKWARD)
    job.set_note(find_cell(job, "gas.volume", 2), "Two lines\nof a note")
    job.rename_run("run2", "Répétition")
    job.set_checked(setup.factor, True)
    job.set_uncertainty(status.volume, 2, 0.5, independent=True)
    attach(job, picture(folder / "stack.png"), "The stack", "drawing")
    sign_off(job, "Reviewer B", "Checked against the bench sheets")
    return job


def contents(job):
    """Everything in a job's state, in a form that compares."""
    state = job.state
    columns = {
        (field.key, run): (
            column.as_list(),
            state.unit(field, run),
            dict(column.notes),
            [found and (found[0].file, found[0].sha256, found[1]) for found in map(column.origin, range(len(column)))],
        )
        for (field, run), column in state.entries.items()
        if len(column) or column.notes
    }
    return columns, state.runs, state.unit_system, state.checked, dict(state.uncertainties), state.attachments
