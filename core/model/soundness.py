"""Finds the faults of a declaration when its form is loaded, before a job can meet them."""

from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter

from core.errors import DeclarationError
from core.model import expr as nodes
from core.model.fields import Calculated, Entry, Field, Formula
from core.model.rows import ONE_ROW, RUNS, FixedRows, OpenRows
from core.model.sheets import Sheet


def check_sheets(form: str, sheets: Sequence[Sheet], named: Sequence[Field]) -> None:
    """`named` are the fields that the form itself points at."""
    if len({sheet.key for sheet in sheets}) != len(sheets):
        raise DeclarationError(f"two sheets of {form} have the same key")
    uses = {field: field.uses for sheet in sheets for grid in sheet.grids for field in grid.fields}

    def require_home(fields: Iterable[Field], user: str) -> None:
        for field in fields:
            if field not in uses:
                raise DeclarationError(f"{user} uses {field!r}, which is on no sheet of {form}")

    for field in uses:
        marker = [field.less_than] if isinstance(field, Formula) and field.less_than else []
        require_home([*field.uses, *marker], field.key)
        if fault := _field_fault(field):
            raise DeclarationError(f"{field.key}: {fault}")
    require_home((field for sheet in sheets for plot in sheet.plots for field in plot.fields), "a plot")
    require_home(named, "the headline, the first page or the import of lab results")
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        raise DeclarationError(f"these fields use each other: {error.args[1]}") from None


def _field_fault(field: Field) -> str | None:
    if field.rows is RUNS and (isinstance(field, Entry) or field.per_run):
        return "a table of runs belongs to the job and holds only formulas"
    if isinstance(field, Entry) and isinstance(field.rows, OpenRows) and field.per_run != field.rows.per_run:
        return "an input on open rows must be per run exactly if its rows are"
    faults = (_node_fault(field, expression, field.per_run) for expression in field.expressions)
    return next(filter(None, faults), None)


def _node_fault(field: Field, node: nodes.Expr, in_run: bool) -> str | None:
    rows = field.rows
    match node:
        case nodes.Ref():
            return _ref_fault(field, node, in_run)
        case nodes.OverRuns() if in_run:
            return "total_over_runs() belongs in a table of the job"
        case nodes.OverRuns():
            in_run = True
        case nodes.Running() if not (isinstance(field, Calculated) and field.expression is node):
            return "a running value must be the whole formula, with no applies="
        case nodes.ByRow() if not (isinstance(rows, FixedRows) and set(node.branches) <= set(rows.keys)):
            return "by_row() names a row that the table lacks"
        case nodes.RowLabel() if isinstance(rows, OpenRows) or (rows is ONE_ROW and not in_run):
            return "these rows have no names"
        case nodes.Aggregate() | nodes.Tally() | nodes.ReadingGap() if isinstance(rows, OpenRows) and rows.log:
            return "a statistic in every row of a log is too slow in a spreadsheet: declare it once, elsewhere"
        case nodes.Aggregate() if len({column.rows for column in node.fields}) > 1:
            return "the columns of a statistic must share their rows"
    for column in node.fields:
        if column.per_run and not in_run:
            return f"reads the whole of {column.key} from outside a run"
        if column.rows is ONE_ROW and not isinstance(node, nodes.Tally):
            return f"{column.key} is not a column"
    return next(filter(None, (_node_fault(field, child, in_run) for child in node.children)), None)


def _ref_fault(field: Field, ref: nodes.Ref, in_run: bool) -> str | None:
    target, rows = ref.field, field.rows
    single = target.rows is ONE_ROW or ref.row_key is not None
    if ref.row_key is not None and not (isinstance(target.rows, FixedRows) and ref.row_key in target.rows.index):
        return f"{target.key} has no row {ref.row_key}"
    if target.per_run and not in_run and not (rows is RUNS and single):
        return f"uses {target.key} from outside a run: use a table of RUNS or total_over_runs()"
    if ref.shift and (target.rows is not rows or rows is ONE_ROW):
        return f"previous() and following() need {target.key} to have the same rows"
    by_key = isinstance(rows, FixedRows) and isinstance(target.rows, FixedRows)
    if not (single or by_key or target.rows is rows or (target.rows is RUNS and in_run)):
        return f"its rows do not line up with those of {target.key}"
    return None
