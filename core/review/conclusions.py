"""What a test comes to: the first page of every export, and the window's summary. Values are cells, to stay live."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from core.calc.engine import Calculation
from core.calc.scope import item
from core.calc.trace import Cause, unconfirmed_in, why_empty
from core.inputs.state import Cell
from core.model.fields import Check, Date, Field, Outcome, Weight
from core.model.form import KeyResult
from core.model.judging.verdicts import Verdict
from core.model.operators import Kind
from core.model.rows import ONE_ROW
from core.parsing import from_serial, moment_text
from core.review.checks import lower_first, outcome_counts, quantity_text, unit_of
from core.review.reservations import Ground, Remark, in_row, remarks_on
from core.review.runs import has_measurements, runs_left_out
from core.views.display import cell_text, gap_text, named, row_label
from core.views.layout import is_shown


class VerdictLine(NamedTuple):
    """`key` is "meets", "fails", "incomplete" or "not_judged". `reserved` counts the reservations in a live cell."""

    verdict: Verdict
    subject: str
    key: str
    outcome: Cell
    result: Cell | None
    limit: Cell | None
    unit: str
    cite: str
    reserved: Cell
    runs: list[Cell]
    remarks: list[Remark]
    sentence: str  # "Does not meet 0.10 lb/MMBtu (40 CFR 60.5474)"

    @property
    def is_clean(self) -> bool:
        return self.key == "meets" and all(remark.ground is Ground.NOTE for remark in self.remarks)

    @property
    def news(self) -> Outcome:
        """How to colour it."""
        outcome = self.verdict.outcome
        reserved = self.key == "meets" and not self.is_clean
        return Outcome.WARNING if reserved else outcome.verdicts[outcome.choices[self.key]]


class ResultLine(NamedTuple):
    """`runs` has a cell for each run of the job, or none at all."""

    label: str
    unit: str
    runs: list[Cell]
    of_test: Cell | None


class Conclusions(NamedTuple):
    """`dates` is "" while none is entered; `unconfirmed` is one sentence, or ""."""

    dates: str
    times: list[ResultLine]
    verdicts: list[VerdictLine]
    results: list[ResultLine]
    left_out: dict[str, str]
    checks: Counter[Outcome]
    unconfirmed: str

    @property
    def shared_remarks(self) -> list[Remark]:
        """Those that every verdict has, to be printed once."""
        first, *others = [line.remarks for line in self.verdicts] or [[]]
        return [remark for remark in first if all(remark in remarks for remarks in others)]

    def own_remarks(self, line: VerdictLine) -> list[Remark]:
        shared = self.shared_remarks
        return [remark for remark in line.remarks if remark not in shared]


def conclusions(calculation: Calculation) -> Conclusions:
    form = calculation.form
    dates = form.dates or [f for switch in form.run_switches for f in switch.table.fields if isinstance(f, Date)]
    times = [line for field in dates for line in _result_lines(calculation, _alone(field))]
    numbers = (_alone(field) for field in form.headline if field.kind is Kind.NUMBER)
    results = [line for result in form.results or numbers for line in _result_lines(calculation, result)]
    verdicts = verdict_lines(calculation)
    return Conclusions(
        _span(calculation, times),
        times,
        verdicts,
        results,
        runs_left_out(calculation),
        outcome_counts(calculation),
        _unconfirmed(calculation, verdicts),
    )


def verdict_lines(calculation: Calculation) -> list[VerdictLine]:
    return [
        _verdict_line(calculation, verdict, row)
        for verdict in calculation.form.verdicts
        for row in range(calculation.row_count(verdict.rows, None))
        if _is_in_use(calculation, Cell(verdict.outcome, None, row))
    ]


def _is_in_use(calculation: Calculation, cell: Cell) -> bool:
    field, run, row = cell
    return bool(item(calculation.applies(field, run), row) != 0 and item(is_shown(calculation, field, run), row))


def _verdict_line(calculation: Calculation, verdict: Verdict, row: int) -> VerdictLine:
    def text(given: str | Field | None) -> str:
        return cell_text(calculation, in_row(given, row)) if isinstance(given, Field) else given or ""

    outcome = in_row(verdict.outcome, row)
    key = next((k for k, words in verdict.outcome.choices.items() if words == calculation.value(outcome)), "incomplete")
    words = verdict.outcome.choices[key]
    result, limit = (in_row(field, row) if field else None for field in (verdict.result, verdict.limit))
    subject = text(verdict.subject)
    if isinstance(verdict.subject, str):
        subject = ", ".join(filter(None, [subject, row_label(calculation, verdict.rows, row)]))
    cite = text(verdict.source) or verdict.cite
    bound = quantity_text(calculation, limit) if limit else ""
    against = " " if key in ("meets", "fails") and not verdict.has_own_words else ", against "
    remarks = remarks_on(calculation, verdict, row)
    within = in_row(verdict.within, row)
    if key == "incomplete" and (gaps := why_empty(calculation, within)):
        gap = gaps[0]
        is_told = gap.cause is Cause.NOT_APPLICABLE or not has_measurements(calculation, gap.cell.run)
        if not (is_told and any(remark.ground is Ground.BARS for remark in remarks)):
            remarks.insert(0, Remark(Ground.BARS, gap_text(calculation, gap, within), gap.cell))
    return VerdictLine(
        verdict,
        named(calculation, subject),
        key,
        outcome,
        result,
        limit,
        unit_of(calculation, result) if result else "",
        cite,
        in_row(verdict.reserved, row),
        [in_row(verdict.of_run, row, run) for run in calculation.state.run_ids] if verdict.of_run else [],
        remarks,
        f"{words}{(against + bound) * bool(bound)} ({cite})",
    )


def _alone(field: Field) -> KeyResult:
    return KeyResult(field) if field.per_run else KeyResult(None, field)


def _result_lines(calculation: Calculation, result: KeyResult) -> Iterator[ResultLine]:
    first = result.of_run or result.of_test
    assert first is not None
    for row in range(max(calculation.row_count(first.rows, run) for run in calculation.runs_of(first))):
        runs = [in_row(result.of_run, row, run) for run in calculation.state.run_ids] if result.of_run else []
        of_test = in_row(result.of_test, row) if result.of_test else None
        if any(_is_in_use(calculation, cell) for cell in runs or [in_row(first, row)]):
            name = "" if first.rows is ONE_ROW else row_label(calculation, first.rows, row)
            label = named(
                calculation, ", ".join(filter(None, [name, lower_first(first.label) if name else first.label]))
            )
            if mark := result.mark and cell_text(calculation, in_row(result.mark, row)):
                label += f" ({mark})"
            yield ResultLine(label, unit_of(calculation, runs[0] if runs else in_row(first, row)), runs, of_test)


def _span(calculation: Calculation, times: list[ResultLine]) -> str:
    values = (calculation.value(cell) for line in times for cell in (*line.runs, line.of_test) if cell)
    days = sorted(from_serial(value).date() for value in values if isinstance(value, float))
    return " to ".join(dict.fromkeys(map(moment_text, days[:1] + days[-1:])))


def _unconfirmed(calculation: Calculation, verdicts: list[VerdictLine]) -> str:
    def behind(fields: Iterable[Field | None]) -> set[Field]:
        slots = ((field, run) for field in dict.fromkeys(fields) if field for run in calculation.runs_of(field))
        return {source for slot in slots for source in unconfirmed_in(calculation, *slot)}

    judged = [line.verdict for line in verdicts]
    results = [field for verdict in judged for field in (verdict.within, verdict.result, verdict.limit)]
    voiding = [check for verdict in judged for check in verdict.standing.checks if check.weight is Weight.VOIDS]
    # Of what the other checks read, only their own limits decide anything.
    limits = {
        source
        for source in behind(verdict.outcome for verdict in judged)
        if any(isinstance(field, Check) for field in (source, *calculation.form.users[source]))
    }
    sources = behind(results or calculation.form.headline) | behind(voiding) | limits
    cites = "; ".join(sorted({source.cite or source.label for source in sources}))
    subject = "The verdict rests" if len(verdicts) == 1 else "The verdicts rest" if verdicts else "The results rest"
    return f"{subject} on values that have not been compared with their printed source: {cites}." if sources else ""
