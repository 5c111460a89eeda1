"""The sheets behind the form's own: checks, equations, uncertainty, notes, history and lists."""

import math
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from core.formulas.reference import distinct_rules
from core.inputs.state import Cell
from core.jobs.history import HEADINGS, history_lines
from core.model.fields import Calculated, Check, Choice, Outcome
from core.progress import Progress
from core.uncertainty.budget import BASIS, Contribution
from core.uncertainty.propagation import budgets
from core.views.display import place, rounded
from core.workbook.canvas import Canvas, Style
from core.workbook.export import OUTCOMES, Export
from core.workbook.writing import placement
from core.workbook.writing.placement import FIRST_ROW, Strip

_LEAST_SHARE = 0.5  # percent; lesser contributions are listed together
_LONGEST_RULE = 1500  # characters; a row cannot be made tall enough for many more
_CUT = " … (the cell holds the whole formula)"


def _table(canvas: Canvas, headings: Mapping[str, float], lines: Iterable[Sequence[str]] = ()) -> Canvas:
    canvas.put_row(FIRST_ROW, list(headings), "heading")
    canvas.headings = (FIRST_ROW, FIRST_ROW)
    for column, width in enumerate(headings.values()):
        canvas.need(column, width)
    for row, line in enumerate(lines, FIRST_ROW + 1):
        canvas.put_row(row, line, "label")
    return canvas


def draw_checks(export: Export) -> tuple[Canvas, Strip, list[object]]:
    """With the cells of the outcomes, and what they hold."""
    note = "Live. A check of many rows shows its worst outcome, and one that does not apply shows none."
    canvas = export.canvas(placement.CHECKS, "All checks", note)
    _table(canvas, {"Sheet": 28, "Requirement": 52, "Outcome": 14, "Clause": 26, "If it is not met": 48})
    lines = [line for page in export.placement.pages for grid in page.grids for line in grid.lines]
    uses = Counter((line.strip.sheet, line.column.field.label) for line in lines)
    outcomes: list[object] = []
    for (check, run, _, _), strip, _ in lines:
        if not isinstance(check, Check) or not strip.length:
            continue
        row, held = FIRST_ROW + 1 + len(outcomes), set(export.values(check, run).tolist())
        ranked = [check.unmet.value, Outcome.NOT_EVALUATED.value, Outcome.PASS.value]
        tests = "".join(f'IF(COUNTIF({strip.cells()},"{word}")>0,"{word}",' for word in ranked)
        worst = next((word for word in ranked if word in held), None)
        table = f"{export.job.form.homes[check][1].title}. " * (uses[strip.sheet, check.label] > 1)
        canvas.put_row(row, [strip.sheet, table + check.label], "label")
        canvas.put(row, 2, worst, Style("result", "center"), strip.cell(0) if strip.length == 1 else tests + '"")))')
        canvas.put(row, 3, check.cite, Style("remark"))
        canvas.put(row, 4, check.consequence, Style("remark"))
        outcomes.append(worst)
    cells = Strip(canvas.name, FIRST_ROW + 1, 2, len(outcomes), down=True)
    if outcomes:
        canvas.verdicts.append((cells, OUTCOMES))
    return canvas, cells, outcomes


def draw_equations(export: Export) -> Canvas:
    note = "Each formula in symbols, with the first cell that holds it. A name in [brackets] has no symbol."
    headings = {"Quantity": 32, "Symbol": 12, "Formula": 74, "Unit": 11, "Source": 24, "First cell": 30}
    return _table(export.canvas(placement.EQUATIONS, "Equations", note), headings, _equations(export))


def _equations(export: Export) -> Iterator[list[str]]:
    calculation = export.job.calculation
    for field in calculation.form.fields.values():
        if not isinstance(field, Calculated):
            continue
        strip = export.placement.strip(field, calculation.runs_of(field)[0])
        for name, rule, row in distinct_rules(calculation, field) if strip.length else ():
            yield [
                name,
                field.symbol,
                textwrap.shorten(rule, _LONGEST_RULE, placeholder=_CUT),
                field.unit,
                field.cite,
                strip.cell(row),
            ]


def draw_uncertainty(export: Export, progress: Progress) -> Canvas | None:
    found = [budget for budget in budgets(export.job, progress) if budget.contributions]
    if not found:
        return None
    note = f"Worked out at export: this sheet does not follow later edits. {BASIS}"
    canvas = export.canvas(placement.UNCERTAINTY, "Uncertainty budget", note)
    for column, width in enumerate((52, 26, 30, 16, 12)):
        canvas.need(column, width)
    row, first_with = FIRST_ROW, dict[str, str]()
    for budget in found:
        lines = _ranked(budget.contributions)
        canvas.blocks.append((row, row + 2 + len(lines)))
        canvas.put_wide(row, 0, f"{budget.label}: {budget.text}", Style("section"))
        canvas.put_row(row + 1, ["Input", "Its uncertainty", "Source"], "heading")
        for column, text in ((3, f"Effect, ± {budget.unit}".strip()), (4, "Share, %")):
            canvas.put(row + 1, column, text, Style("heading", "right"))
        for line, each in enumerate(lines, row + 2):
            canvas.put_row(line, [each.label, each.stated, each.source], "label")
            canvas.put(line, 3, float(rounded(each.effect, digits=3)), Style("label", "right"))
            canvas.put(line, 4, float(rounded(each.share, 1)), Style("label", "right", "0.0"))
        row += len(lines) + 3
        if budget.caveat:
            earlier = first_with.setdefault(budget.caveat, budget.label)
            text = budget.caveat if earlier == budget.label else f"The same inputs count as exact as for: {earlier}."
            canvas.put(row - 1, 0, text, Style("remark"), last=4)
            row += 1
    return canvas


def _ranked(contributions: Sequence[Contribution]) -> Sequence[Contribution]:
    small = [each for each in contributions if each.share < _LEAST_SHARE]
    if len(small) < 2:
        return contributions
    effect, share = math.hypot(*(each.effect for each in small)), sum(each.share for each in small)
    return [
        *contributions[: -len(small)],
        Contribution(f"{len(small)} lesser ones together", "", "", effect, share, ()),
    ]


def draw_notes(export: Export) -> Canvas | None:
    lines = list(_notes(export))
    if not lines:
        return None
    canvas = export.canvas(placement.NOTES, "Notes, imported files and drawings")
    return _table(canvas, {"Kind": 14, "About": 50, "Cells": 32, "Text": 72}, lines)


def _notes(export: Export) -> Iterator[list[str]]:
    calculation, state = export.job.calculation, export.job.state
    files: dict[tuple[str, str, str], dict[str, None]] = {}
    for field, run in calculation.slots():
        column, strip = state.column(field, run), export.placement.strip(field, run, "entry")
        for row, note in sorted(column.notes.items()):
            yield ["Note", place(calculation, Cell(field, run, row)), strip.cell(row) * (row < strip.length), note]
        for origin in column.origins:
            files.setdefault((strip.sheet, origin.file, origin.sha256), {})[field.label] = None
    for (sheet, name, digest), labels in files.items():
        yield ["Imported file", "; ".join(labels), sheet, f"{name}\nSHA-256 {digest}"]
    for each in state.attachments:
        yield ["Drawing", each.caption, "Open this file in Fluebook", f"{each.name}\nSHA-256 {each.sha256}"]


def draw_history(export: Export) -> Canvas:
    lines = history_lines(export.job)
    note = "Up to the export, oldest first." if lines else "No edit is recorded."
    headings = dict(zip(HEADINGS, (25, 14, 26, 42, 20, 20, 24), strict=True))
    return _table(export.canvas(placement.HISTORY, "History", note), headings, lines)


def draw_lists(export: Export) -> Canvas | None:
    if not export.placement.lists:
        return None
    choices = [field for field in export.job.form.entries if isinstance(field, Choice)]
    names = {export.placement.choices(field): field.label for field in reversed(choices)}
    lines = (
        ["" if number else names[strip], label]
        for labels, strip in export.placement.lists.items()
        for number, label in enumerate(labels)
    )
    canvas = export.canvas(placement.LISTS, "Lists", "What each choice can be. Anything else gives no result.")
    return _table(canvas, {"Choice": 46, "Answer": 56}, lines)
