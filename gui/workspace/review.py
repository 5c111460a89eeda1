"""What needs attention in the whole job, and the mark of each page."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QObject

from core.calc.engine import Calculation
from core.jobs.templates import questions_of
from core.model.fields import Check, Constant, Entry, Field, Formula, Outcome
from core.model.operators import absent
from core.review.checks import outcome_counts
from core.review.findings import Finding, Severity, cell_findings, column_findings, grouped_findings
from core.review.runs import runs_left_out
from core.views.bench.pages import bench_pages, page_keys
from gui.document import Document
from gui.widgets.slices import InSlices

MARKS = {
    Severity.INVALID: "invalid",
    Severity.ERROR: "invalid",
    Severity.FAIL: "fail",
    Severity.WARNING: "warning",
    Severity.MISSING: "missing",
}
# Gravest first.
MARK_MEANINGS = {
    "invalid": "An input cannot be used, or a formula fails",
    "fail": "A check fails, or a verdict is adverse",
    "warning": "A check warns",
    "started": "Started; inputs are missing",
    "missing": "Not started",
    "not evaluated": "A check or a result waits for its inputs",
    "pass": "Complete: nothing is missing and no check fails",
    "": "",
}
_RANKS = {mark: rank for rank, mark in enumerate(MARK_MEANINGS)}
_PAUSE_MS = 80


def gravest(*marks: str) -> str:
    return min(marks, key=_RANKS.__getitem__, default="")


def _column_mark(calculation: Calculation, field: Field, run: str | None) -> str:
    """Apart from its findings, which are worked out here for later."""
    calculation.derived(field, run, column_findings)
    if isinstance(field, Formula) and field.verdicts:
        verdicts = set(np.atleast_1d(calculation.values(field, run)).tolist())
        if Outcome.FAIL in map(field.verdicts.get, verdicts):
            return "fail"
    if isinstance(field, Check) and np.any(
        absent(calculation.values(field, run)) & (calculation.applies(field, run) != 0)
    ):
        return Outcome.NOT_EVALUATED.value
    answered = (isinstance(field, Check) and calculation.row_count(field.rows, run)) or (
        isinstance(field, Entry) and not isinstance(field, Constant) and len(calculation.state.column(field, run))
    )
    return "pass" if answered and np.any(calculation.applies(field, run) != 0) else ""


def _is_wholly_empty(calculation: Calculation, field: Field, run: str | None) -> bool:
    if not isinstance(field, Formula) or not np.any(calculation.applies(field, run) != 0):
        return False
    return bool(np.all(absent(calculation.values(field, run))))


class Review(InSlices):
    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self.findings: list[Finding] = []
        self.counts: Counter[Outcome] = Counter()
        self.marks: dict[str, str] = {}
        self._document = document
        self.start(self._work())
        document.changed.connect(self._start_again)

    def _start_again(self) -> None:
        self.start(self._work(), _PAUSE_MS)

    def _work(self) -> Iterator[None]:
        calculation = self._document.job.calculation
        keys, left_out = page_keys(calculation.form), runs_left_out(calculation)
        marks: dict[str, str] = dict.fromkeys(keys.values(), "")
        questions, typed_on, waiting = questions_of(calculation.form), set(), set()
        for field, run in calculation.slots():
            if not field.retired:
                page, mark = keys[field], calculation.derived(field, run, _column_mark)
                if run not in left_out:
                    marks[page] = gravest(marks[page], mark)
                if isinstance(field, Entry) and field not in questions and len(calculation.state.column(field, run)):
                    typed_on.add(page)
                elif calculation.form.homes[field][0].role == "summary" or calculation.derived(
                    field, run, _is_wholly_empty
                ):
                    waiting.add(page)
            yield
        counts = outcome_counts(calculation)
        yield
        for finding in cell_findings(calculation):
            if finding.cell.run not in left_out or not isinstance(finding.cell.field, Check):
                marks[keys[finding.cell.field]] = gravest(marks[keys[finding.cell.field]], MARKS[finding.severity])
        yield
        found = grouped_findings(calculation)
        if any(finding.severity is Severity.MISSING for finding in found):
            # A tick on the results of an unfinished job would read as a verdict.
            marks |= {page: "not evaluated" for page in waiting - typed_on if marks[page] == "pass"}
        marks |= {page: "started" for page in typed_on if marks[page] == "missing"}
        self.findings, self.counts, self.marks = _with_one_way_on(calculation, found, typed_on), counts, marks


def _with_one_way_on(calculation: Calculation, found: list[Finding], started: set[str]) -> list[Finding]:
    """The pages that nobody has begun are no faults. One line names them, and leads to the first."""
    keys, pages = page_keys(calculation.form), bench_pages(calculation.form, len(calculation.state.runs))
    lacking = [each for each in found if each.severity is Severity.MISSING and keys[each.cell.field] not in started]
    # Evidence that is all that the job still lacks is told in its own words.
    if not any(isinstance(each.cell.field, Entry) for each in lacking):
        return found
    ahead = {keys[each.cell.field]: each for each in reversed(lacking)}
    others = [each for each in found if each not in lacking]
    first, *later = (key for key in pages if key in ahead)
    words = f"{'Not started' if started else 'Begin here'}. F7 goes to the next empty input."
    words += f" Then: {', '.join(pages[key].title for key in later)}." * bool(later)
    return [*others, Finding(Severity.MISSING, ahead[first].cell, (0,), pages[first].title, words)]
