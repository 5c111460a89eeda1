"""The chain from each headline result down to the entered values, and then the method's other equations."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import groupby

import numpy as np

from core.calc.engine import Calculation
from core.calc.trace import Link, why_empty
from core.formulas.chain import Chain
from core.formulas.notation import Math, Token, plain
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model.fields import Field, Formula
from core.model.operators import Kind, absent
from core.model.report_items import Part
from core.model.rows import ONE_ROW, RUNS, FixedRows, OpenRows
from core.report import words
from core.report.typeset import text as t
from core.report.typeset.blocks import Heading, Prose
from core.report.typeset.equations import Step
from core.report.typeset.pages import Block
from core.report.typeset.text import Rich
from core.review.conclusions import Conclusions
from core.review.runs import runs_left_out
from core.views.display import gap_text, place, rows_text, unit_text
from core.views.layout import is_shown

_MOST_VERDICTS = 12  # that get a chain each
_MOST_OPERANDS = 24
_MOST_ALIKE = 3  # rows of one column that get a line each


def example_run(calculation: Calculation) -> str:
    """The first run that counts and, among those, is most nearly complete."""
    left_out = runs_left_out(calculation)
    results = [f for f in calculation.form.fields.values() if isinstance(f, Formula) and f.per_run]

    def merit(run: str) -> tuple[bool, int]:
        return run not in left_out, sum(not np.all(absent(calculation.values(field, run))) for field in results)

    return max(calculation.state.run_ids, key=merit)


def worked_calculation(calculation: Calculation, concluded: Conclusions) -> Iterator[Block]:
    run = example_run(calculation)
    steps = _Steps(calculation, run)
    blocks: list[Block] = []
    for title, cell in _results(calculation, concluded, run, steps):
        if found := list(steps.of(Chain(calculation, cell))):
            blocks += [Heading(title, 1), *found]
    if others := [
        step
        for cell in _other_equations(calculation, run, steps)
        for step in steps.of(Chain(calculation, cell), deep=False)
    ]:
        blocks += [*[Heading("The other equations", 1)] * bool(blocks), *others]
    if blocks:
        of = f", with the numbers of {calculation.state.run_name(run)}" * calculation.form.has_runs
        lead = (
            f"Each result is followed down to the values that were entered{of}. A step gives the equation in force, "
            "then its numbers, then where each comes from. Intermediate results are given to six digits or more, "
            "so that a step can be repeated by hand; nothing is rounded in the calculation itself."
        )
        yield Prose(t.plain(lead), keeps_with_next=True)
        yield from blocks


def _rows_with_values(calculation: Calculation, field: Field, run: str | None) -> list[int]:
    has_value = ~absent(np.atleast_1d(calculation.values(field, run))) & is_shown(calculation, field, run)
    rows: list[int] = np.flatnonzero(has_value).tolist()
    return rows


def _results(calculation: Calculation, found: Conclusions, run: str, steps: "_Steps") -> Iterator[tuple[str, Cell]]:
    """What is judged against a limit, and then the key results. Of a column of them, one row stands for the rest."""
    for verdict in found.verdicts[:_MOST_VERDICTS]:
        if verdict.result:
            yield verdict.subject, verdict.result
    columns: dict[Field, list[tuple[str, Cell]]] = {}
    for line in found.results:
        cell = line.of_test or line.runs[calculation.state.run_ids.index(run)]
        if cell.field.kind is Kind.NUMBER and isinstance(cell.field, Formula):
            columns.setdefault(cell.field, []).append((line.label, cell))
    for field, lines in columns.items():
        lines = [line for line in lines if calculation.value(line[1]) is not None] or lines
        if field.rows is ONE_ROW or not any(isinstance(each.verdict.rows, OpenRows) for each in found.verdicts):
            rows = _best_rows(calculation, field, [cell.row for _, cell in lines], run, steps)
            yield next(line for line in lines if line[1].row == rows[0])


def _best_rows(calculation: Calculation, field: Field, rows: list[int], run: str, steps: "_Steps") -> list[int]:
    """Those that a chain has gone through come first, so that one pollutant is followed throughout."""
    if field.rows is RUNS:
        return [row for row in rows if calculation.state.run_ids[row] == run] or rows
    if isinstance(field.rows, FixedRows):
        return [row for key in steps.row_keys for row in rows if field.rows.keys[row] == key] or rows
    return rows[len(rows) // 2 :] if isinstance(field.rows, OpenRows) and field.rows.log else rows


def _other_equations(calculation: Calculation, run: str, steps: "_Steps") -> Iterator[Cell]:
    """One cell for each equation that a source prints and no chain has passed through, in a row that one has."""
    for field in calculation.form.fields.values():
        if not isinstance(field, Formula) or field.kind is not Kind.NUMBER or field in steps.fields:
            continue
        if "Eq" not in field.cite and not any(isinstance(node, nodes.Printed) for node in field.rule.walk()):
            continue
        if rows := _rows_with_values(calculation, field, run):
            cell = Cell(field, run if field.per_run else None, _best_rows(calculation, field, rows, run, steps)[0])
            found = Chain(calculation, cell).explanation
            if found and field.working and found.cite in {cite for cite, _ in steps.equations}:
                continue
            if (
                found
                and found.steps
                and "Eq" in found.cite
                and (found.cite, plain(found.symbols)) not in steps.equations
            ):
                yield cell


@cache
def _rests_on_runs(field: Field) -> bool:
    return field.per_run or any(map(_rests_on_runs, field.uses))


def _carried(line: Chain) -> Chain:
    """The cell in which a value that is only passed on was entered or worked out."""
    while (found := line.explanation) and found.source and not found.case and line.children:
        line = line.children[0]
    return line


class _Steps:
    """Numbers the steps, so that a value is worked out once and referred to after that."""

    def __init__(self, calculation: Calculation, run: str) -> None:
        self._calculation, self._run = calculation, run
        self._numbers: dict[Link, int] = {}
        self._worked: dict[tuple[Field, str, str], int] = {}
        self._alike: dict[Link, int] = {}
        self.fields: set[Field] = set()
        self.equations: set[tuple[str, str]] = set()
        self.row_keys: dict[str, None] = {}

    def of(self, result: Chain, deep: bool = True) -> Iterator[Step]:
        # Another pollutant is worked anew, but not another row of readings.
        worked = {
            key: step
            for key, step in self._worked.items()
            if isinstance(key[0].rows, OpenRows) and key[0].rows is not result.field.rows
        }
        count = len(self._numbers)
        pending = [result]
        while pending:
            line = _carried(pending.pop())
            found, (field, run, row) = line.explanation, line.link
            if (
                found is None
                or line.link in self._numbers
                or (run not in (None, self._run) and len(self._numbers) > count)
            ):
                continue
            # The second train or filter of a run repeats the first with other numbers.
            equation = (field, plain(found.symbols), found.cite)
            if (run or not _rests_on_runs(field)) and equation in worked:
                self._alike.setdefault(line.link, worked[equation])
                continue
            if not (found.steps or found.case) and len(self._numbers) > count:
                continue
            worked[equation] = self._worked[equation] = self._numbers[line.link] = len(self._numbers) + 1
            self.fields.add(field)
            self.equations.add((found.cite, plain(found.symbols)))
            if isinstance(field.rows, FixedRows) and row is not None:
                self.row_keys[field.rows.keys[row]] = None
            yield self._step(line)
            pending += reversed(line.children) if deep else ()

    def _step(self, line: Chain) -> Step:
        calculation, found, cell = self._calculation, line.explanation, line.cell
        assert found is not None
        title = t.plain(f"{self._numbers[line.link]}.\u00a0", t.BOLD) + words.bold(line.label)
        title += words.unconfirmed_mark(calculation, cell.field, cell.run)
        where = place(calculation, cell, with_field=False)
        label = t.on_lines(title, words.faint(where), words.declared(found.cite))
        result = t.restyled(words.declared(found.result), t.BOLD) or t.plain("no value", t.ITALIC, t.GREY)
        sides: list[Math | Rich] = [found.name] if found.name else []
        for step in found.steps:
            sides.append([*[Token(found.sign)] * bool(sides), *step])
        sides.append(t.plain(found.sign * bool(sides)) + result)
        equations: list[list[Math | Rich]] = [sides]
        equations += [[[Token("with "), *note]] for note in found.notes]
        return Step(label, equations, partial(self._remarks, line), words.token, [Part.CALCULATIONS])

    def _remarks(self, line: Chain) -> Rich:
        """Asked for once all steps have their numbers."""
        calculation, found = self._calculation, line.explanation
        assert found is not None
        gaps = why_empty(calculation, line.cell)[:1]
        lacking = [f"No value. {gap_text(calculation, gap, line.cell)}." for gap in gaps]
        printed = {token.link: token.text for token in found.symbols if token.symbol}
        order = list(printed)
        first = {each.field: order.index(each.link) for each in reversed(line.children) if each.link in order}
        children = sorted(line.children, key=lambda each: first.get(each.field, len(order)))
        operands = []
        for _, group in groupby(children, lambda each: (each.field, each.link.run)):
            alike = list(group)
            if len(alike) > _MOST_ALIKE and isinstance(alike[0].field.rows, OpenRows):
                operands.append(self._column(alike))
            else:
                operands += [self._operand(line, each, printed.get(each.link, each.symbol)) for each in alike]
        return t.on_lines(words.declared(" ".join([found.case, *lacking]).strip(), t.ITALIC), *_shortened(operands))

    def _column(self, cells: list[Chain]) -> Rich:
        """Their numbers stand in the equation."""
        first, steps = cells[0], [self._numbers.get(each.link) or self._alike.get(each.link) for each in cells]
        rows = rows_text(self._calculation, first.field, sorted({each.cell.row for each in cells}))
        source = next((f"as in step {step}" for step in steps if step), first.kind)
        unit = unit_text(self._calculation, first.field, first.link.run)
        name = t.joined("  ", [words.symbol(first.symbol), words.faint(f"{first.label}, {rows}")])
        return name + words.declared(f"  {unit}") + words.faint(f"  ({source})")

    def _operand(self, line: Chain, child: Chain, symbol: str) -> Rich:
        calculation, origin = self._calculation, _carried(child)
        field, run, row = origin.link
        places = [calculation.state.run_name(run)] if run and (run != self._run or not line.link.run) else []
        if row is not None and (name := rows_text(calculation, field, [row])) != rows_text(
            calculation, line.field, [line.cell.row]
        ):
            places.append(name)
        if origin.link in self._numbers:
            source = f"step {self._numbers[origin.link]}"
        elif origin.kind != "calculated":
            source = field.cite if origin.kind == "constant" else origin.kind
        elif origin.link in self._alike:
            source = f"as in step {self._alike[origin.link]}"
        else:
            like = self._numbers.get(origin.link._replace(run=self._run))
            source = f"as in step {like}" if like else "calculated" if origin.children else field.cite or "a constant"
        named_as = t.joined("  ", [words.symbol(symbol), words.faint(", ".join(filter(None, [child.label, *places])))])
        return named_as + words.declared(f"  {words.with_minus(child.text) or '–'}") + words.faint(f"  ({source})")


def _shortened(lines: Sequence[Rich]) -> Sequence[Rich]:
    more = len(lines) - _MOST_OPERANDS
    return [*lines[:_MOST_OPERANDS], words.faint(f"and {more} more")] if more > 1 else lines
