"""The jobs that are timed: the 28WHH example, with its logs interpolated to other intervals.

python -m benchmarks.jobs SIZE.fluebook writes one, and SIZE.bare.xlsx copies its workbook without the stored results.
"""

import re
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

import forms
from core.inputs.entries import padded
from core.jobs.job import Job
from core.storage.job_file import save_example

METHOD = "m28whh"
DAY = 86_400
_STORED_RESULT = re.compile(rb'(?: t="\w+")?(><f[ >][^<]*</f>)<v>[^<]*</v>')


def example() -> Job:
    return forms.example(METHOD)


def tenfold() -> Job:
    job = example()
    for run in job.state.run_ids:
        _resample(job, run, 10 * len(job.state.column(job.form.fields["log.minute"], run)))
    return job


def day() -> Job:
    """The longest run alone, stretched to 24 hours and logged each second."""
    job = _only_run(-1)
    _resample(job, job.runs[0].id, DAY)
    job.set_column(job.form.fields["log.minute"], job.runs[0].id, np.round(np.arange(DAY) / 60, 5))
    return job


def one_run() -> Job:
    """Small enough for the whole-workbook model of `formulas`."""
    return _only_run(0)


def _only_run(index: int) -> Job:
    job = example()
    for run in set(job.state.run_ids) - {job.runs[index].id}:
        job.remove_run(run)
    return job


def _resample(job: Job, run: str, count: int) -> None:
    rows = job.form.fields["log.minute"].rows
    before = job.calculation.row_count(rows, run)
    for field in job.form.entries_on[rows]:
        if len(column := job.state.column(field, run)):
            between = np.interp(np.linspace(0, before - 1, count), np.arange(before), padded(column.numbers, before))
            job.set_column(field, run, np.round(between, 5))


SIZES: dict[str, Callable[[], Job]] = {"example": example, "tenfold": tenfold, "day": day, "one-run": one_run}


def write(path: Path) -> None:
    size = path.name.partition(".")[0]
    if path.suffix != ".xlsx":
        save_example(SIZES[size](), path)
        return
    with zipfile.ZipFile(path.with_name(f"{size}.xlsx")) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, _STORED_RESULT.sub(rb"\1", old.read(name)), zipfile.ZIP_DEFLATED, 1)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
