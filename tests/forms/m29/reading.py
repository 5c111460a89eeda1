"""What a reviewer reads of a Method 29 job."""

from core.review.conclusions import verdict_lines
from core.review.findings import findings
from tests.jobs import put

LIMITED = ("Pb", "Hg", "Be", "Cd", "PM")  # the example's limits, in order


def line(job, pollutant):
    return verdict_lines(job.calculation)[LIMITED.index(pollutant)]


def remarks(job, pollutant):
    return " | ".join(map(str, line(job, pollutant).remarks))


def clean(job):
    """The pollutants with a clean pass, on which the list of reservations and their live count must agree."""
    lines = dict(zip(LIMITED, verdict_lines(job.calculation), strict=True))
    for each in lines.values():
        assert each.is_clean == (each.key == "meets" and job.value(each.reserved) == 0), each.remarks
    return [name for name, each in lines.items() if each.is_clean]


def all_but(*pollutants):
    return [name for name in LIMITED if name not in pollutants]


def told(job):
    return [str(finding) for finding in findings(job.calculation)]


def rows_of(job, table):
    return next(field.rows for field in job.form.entries if field.table.key == table)


def add_row(job, table, **entries):
    row = job.calculation.row_count(rows_of(job, table), None) + 1
    for name, value in entries.items():
        put(job, f"{table}.{name}", value, row=row)
    return row


def empty_table(job, table):
    rows = rows_of(job, table)
    job.splice_rows(rows, None, 0, remove=job.calculation.row_count(rows, None))


def approve(job, check, **place):
    add_row(
        job,
        "deviations",
        check=check,
        what="Accepted",
        why="Simulated",
        approved_by="Agency",
        approved_on="2026-06-01",
        **place,
    )
