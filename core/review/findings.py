"""What needs the analyst's attention: bad inputs, errors, failed checks and missing inputs."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from core.calc.engine import Calculation
from core.calc.trace import why_empty
from core.formulas.written import check_detail
from core.inputs.state import Cell
from core.model.fields import Check, Entry, Field, Outcome
from core.model.operators import absent
from core.views.display import place, rows_text


class Severity(Enum):
    """Gravest first."""

    INVALID = "invalid"
    ERROR = "error"
    FAIL = "fail"
    WARNING = "warning"
    MISSING = "missing"


_RANK = {severity: rank for rank, severity in enumerate(Severity)}


@dataclass(frozen=True)
class Finding:
    """One fault in one column. `cell` is the first of its `rows`."""

    severity: Severity
    cell: Cell
    rows: tuple[int, ...]
    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


def findings(calculation: Calculation) -> list[Finding]:
    found = [f for field, run in calculation.slots() for f in calculation.derived(field, run, column_findings)]
    order = {run: number for number, run in enumerate((None, *calculation.state.run_ids))}
    return sorted(found, key=lambda finding: (_RANK[finding.severity], order[finding.cell.run]))


def column_findings(calculation: Calculation, field: Field, run: str | None) -> list[Finding]:
    found = []

    def report(severity: Severity, rows: list[int], message: str) -> None:
        cell = Cell(field, run, rows[0])
        where = [
            place(calculation, cell, with_row=False, with_field=False),
            rows_text(calculation, field, rows),
        ]
        found.append(Finding(severity, cell, tuple(rows), " · ".join(filter(None, where)), message))

    if isinstance(field, Entry):
        by_reason: dict[str, list[int]] = {}
        for row, reason in sorted(calculation.input_column(field, run).problems.items()):
            by_reason.setdefault(reason, []).append(row)
        for reason, rows in by_reason.items():
            report(Severity.INVALID, rows, f"{field.label}: {reason}")
        if not field.optional:
            blank = absent(calculation.values(field, run)) & ~calculation.filled(field, run)
            if rows := np.flatnonzero(blank & (calculation.applies(field, run) == 1)).tolist():
                report(Severity.MISSING, rows, f"{field.label} is missing")
    if rows := sorted(calculation.error_rows(field, run)):
        reasons = [gap.reason for gap in why_empty(calculation, Cell(field, run, rows[0]))]
        report(Severity.ERROR, rows, f"{field.label}: {reasons[0]}")
    if isinstance(field, Check) and (rows := calculation.rows_with(field, run, field.unmet.value)):
        detail = check_detail(calculation, Cell(field, run, rows[0]))
        measured = f" {detail.value}, against {detail.limit}." if detail.limit else ""
        severity = Severity.FAIL if field.unmet is Outcome.FAIL else Severity.WARNING
        report(severity, rows, f"Not met: {field.label}.{measured} {field.consequence} ({field.cite})")
    return found
