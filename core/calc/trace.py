"""Where a cell's value comes from and goes to, and why it has none."""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

import numpy as np

from core.calc.engine import Calculation, RememberingScope
from core.calc.scope import item
from core.inputs.state import Cell, Slot
from core.model import expr as nodes
from core.model.expr import Expr
from core.model.fields import Calculated, Field
from core.model.operators import absent
from core.model.rows import ONE_ROW

_MOST_GAPS = 12
_SHORT_TABLE = 64


class Link(NamedTuple):
    """A cell or, with no row, a whole column."""

    field: Field
    run: str | None
    row: int | None

    @property
    def cell(self) -> Cell:
        return Cell(self.field, self.run, self.row or 0)


class Cause(Enum):
    MISSING = "missing"
    INVALID = "invalid"
    ERROR = "error"
    NOT_APPLICABLE = "not applicable"


class Gap(NamedTuple):
    cell: Cell
    cause: Cause
    reason: str = ""


def link_for(scope: RememberingScope, ref: nodes.Ref, row: int) -> Link | None:
    target = scope.row_for(ref, row)
    return None if target is None else Link(ref.field, scope.run_for(ref.field, row), target)


def column_link(scope: RememberingScope, field: Field) -> Link:
    return Link(field, scope.run_for(field), 0 if field.rows is ONE_ROW else None)


def resolved(scope: RememberingScope, node: Expr, row: int) -> tuple[RememberingScope, Expr]:
    """The node without the wrappers that only pick a row's formula or a run."""
    while True:
        match node:
            case nodes.ByRow():
                node = scope.branch_for(node, row)
            case nodes.Marked():
                node = node.term
            case nodes.OverRuns():
                node = node.spelled_out(scope.calculation.state.run_ids)
            case nodes.InRun():
                scope, node = scope.in_run(node.run), node.term
            case _:
                return scope, node


def uses(calculation: Calculation, cell: Cell) -> list[Link]:
    """Everything that the cell's rule mentions, in branches taken or not."""
    if not isinstance(cell.field, Calculated) or cell.row >= calculation.row_count(cell.field.rows, cell.run):
        return []
    links = list(_links(calculation.scope(cell.field, cell.run), cell.field.rule, cell.row))
    if cell.field.is_running and cell.row:
        links.insert(0, Link(cell.field, cell.run, cell.row - 1))
    return list(dict.fromkeys(links))


def _links(scope: RememberingScope, node: Expr, row: int) -> Iterator[Link]:
    scope, node = resolved(scope, node, row)
    if isinstance(node, nodes.Ref):
        yield from filter(None, [link_for(scope, node, row)])
    else:
        yield from (column_link(scope, field) for field in node.fields)
    for child in node.children:
        yield from _links(scope, child, row)


def used_by(calculation: Calculation, cell: Cell) -> list[Link]:
    run = cell.run if cell.field.per_run else None
    wanted = {Link(cell.field, run, cell.row), Link(cell.field, run, None)}
    links = []
    for user in calculation.form.users[cell.field]:
        for its_run in calculation.runs_of(user, run):
            length = calculation.row_count(user.rows, its_run)
            near = {0, 1, length - 1, cell.row - 1, cell.row, cell.row + 1}
            tried = range(length) if length <= _SHORT_TABLE else sorted(r for r in near if 0 <= r < length)
            rows = [row for row in tried if wanted.intersection(uses(calculation, Cell(user, its_run, row)))]
            links += [Link(user, its_run, None)] if len(rows) > 3 else [Link(user, its_run, row) for row in rows]
    return links


def why_empty(calculation: Calculation, cell: Cell) -> list[Gap]:
    """The first few root causes of an empty cell: inputs that it waits for, errors, or not applying."""
    gaps: list[Gap] = []
    pending, seen = [cell], {cell}
    while pending and len(gaps) < _MOST_GAPS:
        current = pending.pop()
        if calculation.value(current) is not None:
            continue
        for found in reversed(list(dict.fromkeys(_causes(calculation, current)))):
            if isinstance(found, Gap):
                gaps.append(found)
            elif found not in seen:
                seen.add(found)
                pending.append(found)
    return gaps


def _causes(calculation: Calculation, cell: Cell) -> Iterator[Cell | Gap]:
    field, run, row = cell
    if row >= calculation.row_count(field.rows, run):
        return
    scope = calculation.scope(field, run)
    if isinstance(field, Calculated):
        if field.is_running:
            cell = cell._replace(row=int(np.argmax(absent(calculation.values(field, run)))))
        yield from _blockers(scope, field.expression, cell)
    elif problem := calculation.input_column(field, run).problems.get(row):
        yield Gap(cell, Cause.INVALID, problem)
    else:
        applies = item(calculation.applies(field, run), row) != 0
        yield Gap(cell, Cause.MISSING if applies else Cause.NOT_APPLICABLE)


def _blockers(scope: RememberingScope, node: Expr, cell: Cell) -> Iterator[Cell | Gap]:
    row = cell.row
    scope, node = resolved(scope, node, row)
    if not absent(scope.value(node, row)):
        return
    found: list[Cell | Gap] = []
    children = node.children
    match node:
        case nodes.Ref():
            found += [link.cell for link in [link_for(scope, node, row)] if link]
        case nodes.When(condition, then, otherwise):
            test = scope.value(condition, row)
            children = [condition if absent(test) else then if test else otherwise]
        case nodes.Aggregate():
            selected = scope.selection(node, row)
            for field in node.fields:
                covered = selected if field is node.column and selected is not None else selected is None
                rows = np.flatnonzero(absent(scope.column(field)) & covered)[:2].tolist()
                found += [Cell(field, scope.run_for(field), r) for r in rows]
        case nodes.At(column, number) if 1 <= scope.value(number, row) <= len(scope.column(column)):
            found.append(Cell(column, scope.run_for(column), int(scope.value(number, row)) - 1))
    for child in children:
        found += _blockers(scope, child, cell)
    if found:
        yield from found
    elif isinstance(node, nodes.Apply):
        yield Gap(cell, Cause.ERROR, node.operator.fault)
    else:
        yield Gap(cell, Cause.NOT_APPLICABLE, _no_value_reason(node))


def _no_value_reason(node: Expr) -> str:
    if isinstance(node, nodes.Empty):
        return node.reason
    if isinstance(node, nodes.Aggregate):
        return f"too few rows for “{node.fields[0].label}”"
    return f"no such row in “{node.fields[0].table.title}”" if node.fields else ""


def unconfirmed_in(calculation: Calculation, field: Field, run: str | None) -> frozenset[Field]:
    """The unconfirmed constants and equations that this column rests on, and the lab has not checked."""
    return calculation.derived(field, run, _unconfirmed)


def _unconfirmed(calculation: Calculation, field: Field, run: str | None) -> frozenset[Field]:
    found = {field} if field.unconfirmed and field.key not in calculation.state.checked else set()
    if isinstance(field, Calculated):
        sources = ((used, r) for used in field.uses for r in calculation.runs_of(used, run))
        marked = {source: marks for source in sources if (marks := unconfirmed_in(calculation, *source))}
        if marked:
            for slot in set(_live_slots(calculation.scope(field, run), field.expression)):
                found |= marked.get(slot, frozenset())
    return frozenset(found)


def _live_slots(scope: RememberingScope, node: Expr) -> Iterator[Slot]:
    children = node.children
    if isinstance(node, nodes.When):
        test = scope.evaluate(node.condition)
        taken = [branch for branch, side in ((node.then, 1), (node.otherwise, 0)) if np.any(test == side)]
        # A condition that only withholds a value leaves no trace in it.
        children = taken if node.is_gate else [node.condition, *taken]
    elif isinstance(node, nodes.OverRuns | nodes.InRun):
        scope, inner = resolved(scope, node, 0)
        children = [inner]
    yield from ((field, run) for field in node.fields for run in scope.calculation.runs_of(field, scope.run))
    for child in children:
        yield from _live_slots(scope, child)
