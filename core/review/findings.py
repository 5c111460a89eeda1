"""What needs the analyst's attention: what is wrong, with the numbers; then what to do; then the clause."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from core.calc.engine import Calculation
from core.calc.trace import Cause, why_empty
from core.inputs.qualifiers import is_over_range
from core.inputs.state import Cell
from core.model.fields import Check, Entry, Field, Input, Outcome, Weight
from core.model.operators import absent
from core.model.report_items import WhyLeftOut
from core.model.sheets import Sheet
from core.review.checks import deviation_text, lower_first, statement
from core.review.plausibility import unusual_rows, unusual_text
from core.review.runs import has_measurements, runs_left_out
from core.views.display import cell_text, named, place, rows_text

_NO_LINE = (
    "Only blanks between two readings are filled in. Enter a reading at or before the run's start, and one at or "
    "after its end."
)


class Severity(Enum):
    """Gravest first. What is missing is an input, or the evidence for a check."""

    INVALID = "invalid"
    ERROR = "error"
    FAIL = "fail"
    WARNING = "warning"
    MISSING = "missing"


_RANK = {severity: rank for rank, severity in enumerate(Severity)}
_MOST_NAMED = 4


@dataclass(frozen=True)
class Finding:
    """One fault in one column, of whose `rows` `cell` is the first; or one line that stands for its `parts`.

    An export prints `fault` and `cite`. The `advice` is for the analyst alone.
    """

    severity: Severity
    cell: Cell
    rows: tuple[int, ...]
    place: str
    fault: str
    advice: str = ""
    cite: str = ""
    parts: tuple["Finding", ...] = ()

    @property
    def message(self) -> str:
        told = f"{self.fault}. {self.advice}".rstrip() if self.advice or self.cite else self.fault
        return f"{told} ({self.cite})" if self.cite else told

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


def findings(calculation: Calculation) -> list[Finding]:
    """Each fault of each run, gravest first. A sheet that is still empty is one line, and so is a run left out."""
    found = cell_findings(calculation)
    started = {
        (calculation.form.homes[field][0], run)
        for (field, run), column in calculation.state.entries.items()
        if len(column)
    }

    def empty_sheet(finding: Finding) -> Hashable:
        page = _sheet(calculation, finding), finding.cell.run
        return page if finding.severity is Severity.MISSING and page not in started else None

    found += list(_not_shown(calculation, found))
    found = _merged(found, empty_sheet, lambda parts: _nothing_entered(calculation, parts))
    return _in_order(calculation, [*found, *_left_out(calculation), *_idle_deviations(calculation)])


def grouped_findings(calculation: Calculation) -> list[Finding]:
    """For people: one cause is one line, however many runs or inputs it touches."""

    def lacking_on(finding: Finding) -> Hashable:
        is_check = isinstance(finding.cell.field, Check)
        is_open = is_check and calculation.value(finding.cell) is None
        is_plain = is_open or (finding.severity is Severity.MISSING and not finding.parts)
        return (_sheet(calculation, finding), finding.cell.run, is_check, finding.severity) if is_plain else None

    def cause(finding: Finding) -> Hashable:
        same_words = finding.fault if finding.parts or not isinstance(finding.cell.field, Check) else ""
        return finding.cell.run and (finding.severity, finding.cell.field, finding.advice, same_words)

    found = _merged(findings(calculation), lacking_on, lambda parts: _lacks(calculation, parts))
    return _merged(found, cause, lambda parts: _across_runs(calculation, parts))


def cell_findings(calculation: Calculation) -> list[Finding]:
    """One for each column and fault. A run that is left out may lack anything but its reason."""
    left_out = runs_left_out(calculation)
    unstarted = {run for run in left_out if not has_measurements(calculation, run)}
    is_new = not has_measurements(calculation, None)

    def is_told(finding: Finding) -> bool:
        field, run, _ = finding.cell
        if finding.severity is Severity.INVALID:
            return True
        if run in left_out and not any(isinstance(each, WhyLeftOut) for each in (field, *field.uses)):
            return run not in unstarted and isinstance(field, Check)
        return not (is_new and finding.severity is Severity.WARNING)

    found = (f for field, run in calculation.slots() for f in calculation.derived(field, run, column_findings))
    return _in_order(calculation, list(filter(is_told, found)))


def column_findings(calculation: Calculation, field: Field, run: str | None) -> list[Finding]:
    found: list[Finding] = []

    def report(severity: Severity, rows: list[int], fault: str, advice: str = "", cite: str = "") -> None:
        found.append(_finding(calculation, severity, Cell(field, run), rows, fault, advice, cite))

    if field.retired:
        return found
    if isinstance(field, Entry):
        column = calculation.input_column(field, run)
        by_reason: dict[str, list[int]] = {}
        for row, reason in sorted(column.problems.items()):
            by_reason.setdefault(reason, []).append(row)
        for reason, rows in by_reason.items():
            report(Severity.INVALID, rows, f"{field.label}: {reason}")
        if not field.optional:
            blank = absent(calculation.values(field, run)) & ~calculation.filled(field, run)
            if rows := np.flatnonzero(blank & (calculation.applies(field, run) == 1)).tolist():
                is_begun = isinstance(field, Input) and field.along and calculation.filled(field, run).any()
                is_at_an_end = is_begun and (rows[0] == 0 or not calculation.filled(field, run)[rows[-1] :].any())
                report(Severity.MISSING, rows, f"{field.label} is missing", _NO_LINE * bool(is_at_an_end))
        if isinstance(field, Input) and (rows := calculation.derived(field, run, unusual_rows)):
            report(Severity.WARNING, rows, *unusual_text(calculation, field, run, rows[0]))
        if rows := sorted(row for row, code in column.qualifiers.items() if is_over_range(code)):
            over = f"{field.label}: {cell_text(calculation, Cell(field, run, rows[0]))} is over the calibrated range"
            report(Severity.WARNING, rows, over, "Dilute the sample and analyse it again.")
    if rows := sorted(calculation.error_rows(field, run)):
        reasons = [gap.reason for gap in why_empty(calculation, Cell(field, run, rows[0]))]
        report(Severity.ERROR, rows, f"{field.label}: {reasons[0]}")
    if isinstance(field, Check):
        for outcome in (Outcome.FAIL, Outcome.WARNING, Outcome.COVERED):
            if calculation.tally(field, run, outcome.value):
                rows = calculation.rows_with(field, run, outcome.value)
                first = Cell(field, run, rows[0])
                fault, advice = statement(calculation, first), field.consequence
                if len(rows) > 1 and fault != statement(calculation, first._replace(row=rows[-1])):
                    fault += f" ({rows_text(calculation, field, rows[:1])}, the first of {len(rows):,})"
                if deviation := calculation.deviation_for(first):
                    fault, advice = f"{fault}; covered by {deviation_text(calculation, deviation.row)}", ""
                report(Severity.FAIL if outcome is Outcome.FAIL else Severity.WARNING, rows, fault, advice, field.cite)
    return found


def _finding(
    calculation: Calculation, severity: Severity, column: Cell, rows: list[int], fault: str, advice: str, cite: str
) -> Finding:
    cell = column._replace(row=rows[0])
    where = [place(calculation, cell, with_row=False, with_field=False), rows_text(calculation, cell.field, rows)]
    where_text = " · ".join(filter(None, where))
    return Finding(severity, cell, tuple(rows), where_text, named(calculation, fault), advice, cite)


def _not_shown(calculation: Calculation, found: list[Finding]) -> Iterator[Finding]:
    """Required checks without data, but for those that an input which is asked for anyway explains."""
    form = calculation.form
    unusable = (Severity.MISSING, Severity.INVALID, Severity.ERROR)
    waiting = {(_sheet(calculation, each), each.cell.run) for each in found if each.severity in unusable}
    left_out = runs_left_out(calculation)
    begun = {
        run for run in (None, *calculation.state.run_ids) if run not in left_out and has_measurements(calculation, run)
    }
    # A job that an earlier release saved as complete stays so.
    added = [(check, run) for check in form.checks if check.added for run in calculation.runs_of(check)]
    is_older = not any(calculation.tallies(*slot).keys() - {Outcome.NOT_EVALUATED.value} for slot in added)
    for check in form.checks:
        for run in calculation.runs_of(check) if check.weight is not Weight.WARNING else ():
            is_due = run in begun and (form.homes[check][0], run) not in waiting
            if is_due and (lack := calculation.derived(check, run, _lack_of_data)):
                yield replace(lack, severity=Severity.WARNING) if check.added and is_older else lack


def _lack_of_data(calculation: Calculation, check: Field, run: str | None) -> Finding | None:
    assert isinstance(check, Check)
    if not calculation.tally(check, run, Outcome.NOT_EVALUATED.value):
        return None
    rows = calculation.rows_with(check, run, Outcome.NOT_EVALUATED.value)
    cell = Cell(check, run, rows[0])
    gaps = [gap for gap in why_empty(calculation, cell) if gap.cause is not Cause.NOT_APPLICABLE]
    blank = [gap.cell.field for gap in gaps if gap.cause is Cause.MISSING]
    if len(blank) < len(gaps) or not all(isinstance(field, Entry) and field.optional for field in blank):
        return None
    advice = check.consequence * check.evidence
    if blank:
        advice = f"Enter “{named(calculation, blank[0].label)}” under {calculation.form.homes[blank[0]][0].title}."
    return _finding(calculation, Severity.MISSING, cell, rows, statement(calculation, cell), advice, check.cite)


def _left_out(calculation: Calculation) -> Iterator[Finding]:
    for run, reason in runs_left_out(calculation).items():
        if not has_measurements(calculation, run):
            cell = Cell(calculation.form.run_switches[0], run)
            fault = "The run is left out, and has no data" + f" ({reason})" * bool(reason)
            yield Finding(Severity.WARNING, cell, (0,), calculation.state.run_name(run), fault)


def _idle_deviations(calculation: Calculation) -> Iterator[Finding]:
    for deviation in calculation.deviations:
        check = deviation.check
        unmet = (
            Cell(check, run, row)
            for run in deviation.runs
            for row in calculation.rows_with(check, run, Outcome.COVERED.value)
        )
        if not any(map(deviation.covers, unmet)):
            fault = f"This deviation covers nothing: {deviation.fault or 'the check has not failed there'}"
            cell = Cell(calculation.form.deviations.check)
            yield _finding(calculation, Severity.WARNING, cell, [deviation.row], fault, "Mend it or delete it.", "")


def _in_order(calculation: Calculation, found: list[Finding]) -> list[Finding]:
    order = {run: number for number, run in enumerate((None, *calculation.state.run_ids))}
    return sorted(found, key=lambda finding: (_RANK[finding.severity], order[finding.cell.run]))


def _sheet(calculation: Calculation, finding: Finding) -> Sheet:
    return calculation.form.homes[finding.cell.field][0]


def _merged(
    found: list[Finding], key: Callable[[Finding], Hashable], merge: Callable[[list[Finding]], Finding]
) -> list[Finding]:
    """Findings with the same key become one, where the first stood. One without a key stays as it is."""
    groups: dict[Hashable, list[Finding]] = {}
    for number, finding in enumerate(found):
        groups.setdefault(key(finding) or number, []).append(finding)
    return [merge(parts) if len(parts) > 1 else parts[0] for parts in groups.values()]


def _on_sheet(calculation: Calculation, parts: list[Finding], fault: str) -> Finding:
    run = parts[0].cell.run
    where = f"{calculation.state.run_name(run)} · " if run else ""
    return replace(
        parts[0], place=where + _sheet(calculation, parts[0]).title, fault=fault, cite="", parts=tuple(parts)
    )


def _nothing_entered(calculation: Calculation, parts: list[Finding]) -> Finding:
    if isinstance(parts[0].cell.field, Check):
        return _lacks(calculation, parts)
    return _on_sheet(calculation, parts, "Nothing is entered yet")


def _lacks(calculation: Calculation, parts: list[Finding]) -> Finding:
    names = listed([lower_first(named(calculation, part.cell.field.label)) for part in parts])
    lack = "Not shown" if isinstance(parts[0].cell.field, Check) else "Missing"
    return _on_sheet(calculation, parts, f"{lack}: {names}")


def _across_runs(calculation: Calculation, parts: list[Finding]) -> Finding:
    names = [calculation.state.run_name(part.cell.run or "") for part in parts]
    places = [part.place.removeprefix(name).removeprefix(" · ") for name, part in zip(names, parts, strict=True)]
    first = parts[0]
    where = places[0] if len(set(places)) == 1 else calculation.form.homes[first.cell.field][1].title
    fault = first.fault if len({part.fault for part in parts}) == 1 else f"{names[0]}: {first.fault}"
    runs = ", ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} runs"
    return replace(first, place=" · ".join(filter(None, [runs, where])), fault=fault, parts=tuple(parts))


def listed(names: Sequence[str]) -> str:
    """The first few, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    shown = distinct if len(distinct) <= _MOST_NAMED + 1 else distinct[:_MOST_NAMED]
    return "; ".join(shown) + f"; and {len(distinct) - len(shown)} more" * (len(distinct) > len(shown))
