"""Short ways to fill in and read a job in tests. Runs go by name or number, open rows by number from 1."""

from core.jobs.address import find_cell, find_field, find_run


def put(job, key, value, run=1, row=None):
    job.set(find_cell(job, key, run, row), value)


def put_column(job, key, values, run=1, unit=None):
    job.set_column(find_field(job, key), find_run(job, run), values, unit=unit)


def get(job, key, run=1, row=None):
    return job.value(find_cell(job, key, run, row))


def outcome(job, key, run=1, row=None):
    """ "pass", "fail", "warning", "not evaluated", or None where the check does not apply."""
    found = job.calculation.outcome(find_cell(job, key, run, row))
    return found and found.value
