"""A formula with gaps for its addresses, and a note of all else about its cell that went into it."""

from collections.abc import Callable, Hashable
from typing import Literal, Protocol, TypeVar, cast

from core.calc.scope import Scope, item
from core.model import expr as nodes
from core.model.expr import Expr
from core.model.fields import Choice, Field
from core.model.functions import add
from core.model.rows import RUNS, FixedRows, OpenRows

Part = Literal["value", "entry", "qualifier"]
# The run that a term of a sum over runs stands in; None for the cell's own.
InRun = str | None
_Answer = TypeVar("_Answer")
_GAP = "\0"


class Addresses(Protocol):
    """Where cells stand, as seen from the formula that is being written."""

    def cell(self, field: Field, run: str | None, row: int, part: Part, in_step: bool) -> str:
        """`row` may be one beyond either end. `in_step` says that it moves with the formula's own row.

        "value" is in the equation's unit, "entry" as entered, and "qualifier" the cell for a reading's “<”.
        """

    def column(self, field: Field, run: str | None) -> str:
        """The range of a field's values. Never asked of a table without rows."""

    def choices(self, field: Choice) -> str:
        """The range that lists what a choice can be."""

    def row_number(self) -> str:
        """The cell that numbers the formula's own row. Asked only on open rows."""


class Template:
    """It is written for one cell, and serves every other for which its questions have the same answers."""

    def __init__(self, scope: Scope, row: int) -> None:
        self.is_array = False
        self._scope, self._row = scope, row
        self._questions: dict[Hashable, tuple[InRun, Callable[[Scope, int], object], object]] = {}
        self._gaps: dict[Hashable, tuple[str, InRun, Callable[[Scope, int, Addresses], str]]] = {}
        self._format = ""

    def finish(self, text: str) -> None:
        pieces = text.replace("{", "{{").replace("}", "}}").split(_GAP)
        used = {number: place for place, number in enumerate(dict.fromkeys(pieces[1::2]))}
        gaps = list(self._gaps.items())
        self._gaps = dict(gaps[int(number)] for number in used)
        pieces[1::2] = [f"{{{used[number]}}}" for number in pieces[1::2]]
        self._format = "".join(pieces)

    def fits(self, scope: Scope, row: int) -> bool:
        return all(ask(_within(scope, run), row) == answer for run, ask, answer in self._questions.values())

    def text(self, scope: Scope, row: int, addresses: Addresses) -> str:
        return self._format.format(*[fill(_within(scope, run), row, addresses) for _, run, fill in self._gaps.values()])

    def resolved(self, run: InRun, node: Expr) -> tuple[InRun, Expr]:
        """The node without the wrappers that only pick a row's formula or a run."""
        if isinstance(node, nodes.ByRow):
            return self.resolved(run, self._ask(node, run, lambda scope, row: scope.branch_for(node, row)))
        if isinstance(node, nodes.Marked):
            return self.resolved(run, node.term)
        if isinstance(node, nodes.Tally) and len(node.checks) != 1:
            return run, add(0, *(nodes.Tally((check,), node.outcome) for check in node.checks))
        if isinstance(node, nodes.OverRuns):
            return self.resolved(run, node.spelled_out(self._scope.calculation.state.run_ids))
        return self.resolved(node.run, node.term) if isinstance(node, nodes.InRun) else (run, node)

    def length(self, run: InRun, column: Field) -> int:
        return self._ask(column.rows, run, lambda scope, _: scope.calculation.row_count(column.rows, scope.run))

    def unit(self, run: InRun, field: Field) -> str:
        return self._ask(field, run, lambda scope, row: scope.calculation.state.unit(field, scope.run_for(field, row)))

    def row_label(self, run: InRun) -> str:
        return self._ask("label", run, lambda scope, row: str(item(scope.evaluate(nodes.RowLabel()), row)))

    def cell(self, run: InRun, ref: nodes.Ref, part: Part = "value") -> str | None:
        """None where the table that it points into has no such row."""
        field, part = ref.field, "entry" if ref.as_entered else part
        in_step = field.rows is self._scope.rows and ref.row_key is None
        by_key = not in_step and ref.row_key is None and isinstance(field.rows, FixedRows)
        if by_key and self._ask((field.rows, "lacks"), run, lambda scope, row: scope.row_for(ref, row) is None):
            return None

        def fill(scope: Scope, row: int, addresses: Addresses) -> str:
            target = row + ref.shift if in_step else scope.row_for(ref, row) or 0
            return addresses.cell(field, scope.run_for(field, row), target, part, in_step)

        return self._gap(
            (field, ref.shift, ref.row_key, part), run if field.per_run or field.rows is RUNS else None, fill
        )

    def column(self, run: InRun, field: Field) -> str:
        run = run if field.per_run else None
        return self._gap(field, run, lambda scope, _, addresses: addresses.column(field, scope.run_for(field)))

    def choices(self, field: Choice) -> str:
        return self._gap((field, "choices"), None, lambda _, row, addresses: addresses.choices(field))

    def row_number(self) -> str:
        is_open = isinstance(self._scope.rows, OpenRows)
        return self._gap("number", None, lambda _, row, addresses: addresses.row_number() if is_open else str(row + 1))

    def _ask(self, key: Hashable, run: InRun, question: Callable[[Scope, int], _Answer]) -> _Answer:
        if (key, run) not in self._questions:
            self._questions[key, run] = run, question, question(_within(self._scope, run), self._row)
        return cast("_Answer", self._questions[key, run][2])

    def _gap(self, key: Hashable, run: InRun, fill: Callable[[Scope, int, Addresses], str]) -> str:
        return self._gaps.setdefault((key, run), (f"{_GAP}{len(self._gaps)}{_GAP}", run, fill))[0]


def _within(scope: Scope, run: InRun) -> Scope:
    return scope if run is None else scope.in_run(run)
