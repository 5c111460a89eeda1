"""What needs attention in the whole job. It is found a few milliseconds at a time, so that typing never waits."""

import time
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from core.calc.engine import Calculation
from core.model.fields import Check, Constant, Entry, Field, Formula, Outcome
from core.model.operators import absent
from core.review.findings import Finding, Severity, column_findings, findings
from gui.document import Document, Page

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
    "missing": "Inputs are missing",
    "not evaluated": "A check or a result waits for its inputs",
    "pass": "Nothing is missing and no check fails",
    "": "",
}
_RANKS = {mark: rank for rank, mark in enumerate(MARK_MEANINGS)}
_PAUSE_MS = 80
_SLICE_SECONDS = 0.006


def gravest(*marks: str) -> str:
    return min(marks, key=_RANKS.__getitem__, default="")


def _column_mark(calculation: Calculation, field: Field, run: str | None) -> str:
    if found := calculation.derived(field, run, column_findings):
        return gravest(*(MARKS[finding.severity] for finding in found))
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


class Review(QObject):
    finished = Signal()

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self.findings: list[Finding] = []
        self.marks: dict[Page, str] = {}
        self._document = document
        self._steps: Iterator[None] = self._work()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._go_on)
        self._timer.start(0)
        document.changed.connect(self._start_again)

    @property
    def is_current(self) -> bool:
        return not self._timer.isActive()

    def _start_again(self) -> None:
        self._steps = self._work()
        self._timer.start(_PAUSE_MS)

    def _go_on(self) -> None:
        end = time.perf_counter() + _SLICE_SECONDS
        for _ in self._steps:
            if time.perf_counter() > end:
                self._timer.start(0)
                return
        self.finished.emit()

    def _work(self) -> Iterator[None]:
        calculation = self._document.job.calculation
        marks: dict[Page, str] = {}
        typed_on, waiting = set(), set()
        for field, run in calculation.slots():
            sheet = calculation.form.homes[field][0]
            page = Page(sheet.key, run if sheet.per_run else None)
            marks[page] = gravest(marks.get(page, ""), calculation.derived(field, run, _column_mark))
            if isinstance(field, Entry) and len(calculation.state.column(field, run)):
                typed_on.add(page)
            elif sheet.role == "summary" or calculation.derived(field, run, _is_wholly_empty):
                waiting.add(page)
            yield
        self.findings, self.marks = findings(calculation), marks
        if any(finding.severity is Severity.MISSING for finding in self.findings):
            # A tick on the results of an unfinished job would read as a verdict.
            marks |= {page: "not evaluated" for page in waiting - typed_on if marks[page] == "pass"}
