"""A form's equations, checks and constants, listed from their declarations."""

import re
from collections.abc import Iterator
from textwrap import shorten

from core.calc.engine import Calculation
from core.formulas.written import explain, plain, rule_in_symbols
from core.inputs.state import Cell
from core.model.expr import ByRow
from core.model.fields import Calculated, Check, Constant, Field
from core.model.rows import FixedRows, OpenRows
from core.views.display import row_label

_LONGEST = 170


def distinct_rules(calculation: Calculation, field: Calculated) -> Iterator[tuple[str, str, int]]:
    """A name, the rule in symbols, and the first row that follows it. Some fields have a rule for each row."""
    run, first_with = calculation.runs_of(field)[0], dict[str, int]()
    varies = isinstance(field.rows, FixedRows) and any(isinstance(node, ByRow) for node in field.rule.walk())
    for row in range(calculation.row_count(field.rows, run) if varies else 1):
        first_with.setdefault(plain(rule_in_symbols(calculation, Cell(field, run, row))), row)
    for rule, row in first_with.items():
        name = f"{field.label}, {row_label(calculation, field.rows, row)}" if len(first_with) > 1 else field.label
        yield name, rule, row


def reference_page(calculation: Calculation) -> str:
    """In Markdown, from a filled-in job. What cites no source, such as a result repeated in a summary, is left out."""
    form = calculation.form
    lines = [
        f"# Equations: {form.title}",
        "",
        "Generated from the declarations by `python -m forms.reference`. A name in [brackets] has no symbol. † marks",
        "what has not been compared with its printed source. Of a long rule, ‡ gives the branch that the example",
        "takes, and … the beginning; the formula panel and the workbook give it whole.",
    ]
    for sheet in form.sheets:
        fields = (field for grid in sheet.grids for field in grid.fields if field.cite)
        if rows := list(dict.fromkeys(row for field in fields for row in _rows(calculation, field))):
            lines += ["", f"## {sheet.title}", "", "| Quantity | Formula | Unit | Source |", "|---|---|---|---|", *rows]
    return "\n".join(lines) + "\n"


def _rows(calculation: Calculation, field: Field) -> Iterator[str]:
    if isinstance(field, Calculated):
        rules = [_short(calculation, field, *each) for each in distinct_rules(calculation, field)]
    elif isinstance(field, Constant):
        rows = range(calculation.row_count(field.rows, calculation.runs_of(field)[0]))
        values = [calculation.value(Cell(field, calculation.runs_of(field)[0], row)) for row in rows]
        rules = [(field.label, "; ".join(f"{value:.12g}" if value is not None else "–" for value in values))]
    else:
        return
    for name, rule in rules:
        formula = f"{field.symbol} = {rule}" if field.symbol else rule
        title = "Check: " * isinstance(field, Check) + name + " †" * field.unconfirmed
        cells = (_escaped(title), "`" + formula.replace("|", r"\|") + "`", _escaped(field.unit), _escaped(field.cite))
        yield f"| {' | '.join(cells)} |"


def _short(calculation: Calculation, field: Field, name: str, rule: str, row: int) -> tuple[str, str]:
    run = calculation.runs_of(field)[0]
    if isinstance(field.rows, OpenRows) and calculation.row_count(field.rows, run) > 1:
        row = 1  # the first has none before it
    if len(rule) > _LONGEST and calculation.value(cell := Cell(field, run, row)) is not None:
        found = explain(calculation, cell)
        if found and found.case and any(token.link for token in found.symbols):
            name, rule = f"{name} ‡", plain(found.symbols)
    return name, shorten(rule, 2 * _LONGEST, placeholder=" …")


def _escaped(text: str) -> str:
    return re.sub(r"[|*<]", r"\\\g<0>", text)
