"""The two wood heater examples, and a way to hold a check against its limit."""

from dataclasses import dataclass, field
from functools import cache

import pytest

import forms
from core.jobs.address import find_field, find_run
from core.jobs.job import Job
from core.review.conclusions import verdict_lines
from core.review.findings import findings
from tests import jobs


@cache
def _example(key):
    return forms.example(key)


class Stove:
    """A job whose cells are named "key" or "key@row", in the first run unless another is given."""

    def __init__(self, key, given=None, empty=False):
        self.job = Job(forms.find_form(key), None if empty else _example(key).state)
        self.update(given or {})

    @staticmethod
    def _address(name):
        key, _, row = name.partition("@")
        return key, int(row) if key.startswith(_OPEN) else row or None

    def update(self, values, run=1):
        with self.job.unrecorded():
            for name, value in values.items():
                if isinstance(value, list):
                    surplus = len(self.job.state.column(find_field(self.job, name), find_run(self.job, run)))
                    jobs.put_column(self.job, name, value + [None] * (surplus - len(value)), run)
                else:
                    key, row = self._address(name)
                    jobs.put(self.job, key, value, run, row)
        return self

    def get(self, name, run=1):
        key, row = self._address(name)
        return jobs.get(self.job, key, run, row)

    __getitem__ = get

    def outcome(self, name, run=1):
        key, row = self._address(name)
        return jobs.outcome(self.job, key, run, row)

    @property
    def verdict(self):
        (line,) = verdict_lines(self.job.calculation)
        return line

    @property
    def remarks(self):
        return " | ".join(remark.text for remark in self.verdict.remarks)

    def findings(self, key):
        return [str(finding) for finding in findings(self.job.calculation) if finding.cell.field.key == key]

    def copy_run(self, values=None, of=1):
        self.job.copy_run(self.job.runs[of - 1].id)
        return self.update(values or {}, len(self.job.runs))

    def log_columns(self, run=1):
        """What was logged, by key, with None for a blank."""
        rows, run_id = find_field(self.job, "log.minute").rows, find_run(self.job, run)
        fields = [field for field in self.job.form.entries_on[rows] if len(self.job.state.column(field, run_id))]
        return {f.key: [None if x != x else float(x) for x in self.column(f.key, run)] for f in fields}

    def column(self, key, run=1):
        return self.job.calculation.values(find_field(self.job, key), find_run(self.job, run))

    def steady(self, minutes, **rates):
        """Replace the first run's log with constant readings at these times, and trains at these cfm."""
        log = find_field(self.job, "log.minute").rows
        with self.job.unrecorded():
            self.job.splice_rows(log, self.job.runs[0].id, 0, remove=len(self.column("log.minute")))
        count = len(minutes)
        columns = {"log.room": 70, "tunnel_log.dp": 0.05, "tunnel_log.temperature": 90}
        columns |= {"flue.temperature": 300, "flue.co2": 9, "flue.co": 0.5}
        values = {"log.minute": list(minutes), "log.scale": [10 * (1 - t / minutes[-1]) for t in minutes]}
        for letter, rate in rates.items():
            columns |= {f"train_{letter}.temperature": 70, f"train_{letter}.pressure": 1, f"train_{letter}.filter": 80}
            values[f"train_{letter}.meter"] = [rate * t for t in minutes]
        return self.update(values | {key: [value] * count for key, value in columns.items()})


_OPEN = (
    "moisture.",
    "own_categories.",
    "own_average.",
    "leaks_during.",
    "changes.",
    "ten_minutes.",
    "log.",
    "timing.",
    "tunnel_log.",
    "tunnel_intervals.",
    "train_a.",
    "train_b.",
    "train_c.",
    "rate_",
    "flue.",
    "slm_rows.",
    "traverse.",
)


@dataclass
class Limit:
    """`enter` is the cell that takes the value, or a function of the stove and the value that gives the entries.

    `passes` says which of a value just below, exactly on and just above the limit meet the check.
    """

    check: str
    enter: object
    limit: float
    passes: tuple
    step: float = 0.001
    unmet: str = "fail"
    given: dict = field(default_factory=dict)

    def hold(self, key):
        stove = Stove(key, self.given)
        found = []
        for value in (self.limit - self.step, self.limit, self.limit + self.step):
            stove.update(self.enter(stove, value) if callable(self.enter) else {self.enter: value})
            found.append(stove.outcome(self.check))
        assert found == ["pass" if passes else self.unmet for passes in self.passes]


def at_most(check, enter, limit, **options):
    return [Limit(check, enter, limit, (True, True, False), **options)]


def at_least(check, enter, limit, **options):
    return [Limit(check, enter, limit, (False, True, True), **options)]


def below(check, enter, limit, **options):
    return [Limit(check, enter, limit, (True, False, False), **options)]


def above(check, enter, limit, **options):
    return [Limit(check, enter, limit, (False, False, True), **options)]


def within(check, enter, low, high, **options):
    return at_least(check, enter, low, **options) + at_most(check, enter, high, **options)


def each(limits):
    return pytest.mark.parametrize("limit", limits, ids=lambda limit: f"{limit.check}={limit.limit:g}")
