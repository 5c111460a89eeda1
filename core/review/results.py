"""A job's results as plain data, for programs."""

from typing import Any

from core.calc.engine import Calculation, Value
from core.calc.trace import unconfirmed_in
from core.inputs.state import Cell
from core.model.fields import Calculated, Check, Field, Formula, Outcome
from core.model.rows import ONE_ROW, RUNS, FixedRows, OpenRows
from core.review.conclusions import VerdictLine, conclusions
from core.review.findings import Finding, findings
from core.views.display import cell_text, is_less_than, named


def plain_value(calculation: Calculation, cell: Cell) -> Value:
    if isinstance(cell.field, Check):
        outcome = calculation.outcome(cell)
        return outcome.value if outcome else None
    return calculation.value(cell)


def finding_document(calculation: Calculation, finding: Finding) -> dict[str, Any]:
    field, run, _ = finding.cell
    return {
        "severity": finding.severity.value,
        "key": field.key,
        "run": run and calculation.state.run_name(run),
        "place": finding.place,
        "message": finding.message,
    }


def conclusions_document(calculation: Calculation) -> dict[str, Any]:
    concluded = conclusions(calculation)
    table = calculation.form.deviations
    return {
        "dates": concluded.dates or None,
        "verdicts": [_verdict(calculation, line) for line in concluded.verdicts],
        "runs_left_out": {calculation.state.run_name(run): reason for run, reason in concluded.left_out.items()},
        "deviations": [
            {
                **{f.key.partition(".")[2]: cell_text(calculation, Cell(f, None, each.row)) for f in table.fields},
                "check": each.check.key,
            }
            for each in calculation.deviations
        ],
        "checks": {outcome.value: concluded.checks[outcome] for outcome in Outcome},
        "unconfirmed": concluded.unconfirmed or None,
    }


def _verdict(calculation: Calculation, line: VerdictLine) -> dict[str, Any]:
    result, limit = (calculation.value(cell) if cell else None for cell in (line.result, line.limit))
    chosen = line.result and line.result.field.unit_by
    return {
        "key": line.outcome.field.key,
        "subject": line.subject,
        "outcome": line.key,
        "result": result,
        "less_than": line.result is not None and is_less_than(calculation, line.result),
        "limit": limit,
        "unit": line.unit if chosen or not line.result else named(calculation, line.result.field.unit),
        "cite": line.cite,
        "reservations": [{"kind": remark.ground.name.lower(), "text": remark.text} for remark in line.remarks],
    }


def document(calculation: Calculation) -> dict[str, Any]:
    form = calculation.form
    return {
        "method": form.key,
        "options": {field.key: calculation.value(Cell(field)) for field in form.options if not field.per_run},
        "results": _results(calculation, None),
        "runs": {run.name: _results(calculation, run.id) for run in calculation.state.runs if form.has_runs},
        **conclusions_document(calculation),
        "findings": [finding_document(calculation, finding) for finding in findings(calculation)],
    }


def _results(calculation: Calculation, run: str | None) -> dict[str, Any]:
    return {
        field.key: _result(calculation, field, run)
        for field in calculation.form.fields.values()
        if isinstance(field, Calculated)
        and field.per_run == (run is not None)
        and not (isinstance(field.rows, OpenRows) and field.rows.log)
    }


def _result(calculation: Calculation, field: Field, run: str | None) -> dict[str, Any]:
    cells = [Cell(field, run, row) for row in range(calculation.row_count(field.rows, run))]

    def shaped(values: list[Value]) -> object:
        if isinstance(field.rows, FixedRows):
            return dict(zip(field.rows.keys, values, strict=True))
        if field.rows is RUNS:
            return {each.name: value for each, value in zip(calculation.state.runs, values, strict=True)}
        return values[0] if field.rows is ONE_ROW else values

    result = {"label": field.label, "unit": field.unit, "value": shaped([plain_value(calculation, c) for c in cells])}
    if isinstance(field, Formula) and field.less_than:
        result["less_than"] = shaped([is_less_than(calculation, cell) for cell in cells])
    if unconfirmed := unconfirmed_in(calculation, field, run):
        result["unconfirmed"] = sorted(source.key for source in unconfirmed)
    return result
