"""A form's equations as its methods print them, each with its cases, and then its other rules and its checks."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from core.calc.engine import Calculation
from core.formulas.fitting import fit
from core.formulas.notation import plain
from core.formulas.wording import Symbols
from core.formulas.written import whole_rule
from core.inputs.state import Cell
from core.model import expr as nodes
from core.model.expr import ByRow, Expr, bare
from core.model.fields import Check, Constant, Field, Formula
from core.model.operators import Kind
from core.model.rows import FixedRows
from core.review.checks import effect_of
from core.views.display import brief, row_label

_LONGEST = 200
_MOST_CASES = 16  # more are a table to look a value up in


class _Case(NamedTuple):
    when: str
    value: Expr


def reference_page(calculation: Calculation) -> str:
    """In Markdown, from a filled-in job."""
    form = calculation.form
    fields = [field for field in form.fields.values() if not field.retired]
    uses: dict[tuple[str, object], tuple[nodes.Printed, dict[Formula, None]]] = {}
    for field in fields:
        for node in field.rule.walk() if isinstance(field, Formula) else ():
            if isinstance(node, nodes.Printed) and isinstance(field, Formula):
                uses.setdefault((node.cite, node.body), (node, {}))[1][field] = None
    lines = [
        f"# Equations: {form.title}",
        "",
        "Each equation is given as its method prints it, in that method's order. Beneath it are the results that it",
        "gives, with their cases. What follows an underscore is a subscript, and a name in [brackets] has no symbol.",
        "† marks what has not been compared with its printed source, and ‡ a long rule as the example job sets it up.",
    ]
    source, cite, told = "", "", set[Field]()
    for equation, users in sorted(uses.values(), key=lambda use: _order(use[0], form.title)):
        if _source(equation.cite) != source:
            source = _source(equation.cite)
            lines += ["", f"## {source}"]
        if equation.cite not in (cite, source):
            lines += ["", f"### {equation.cite}"]
        cite = equation.cite
        lines += _equation(calculation, equation, list(users), told)
    rules = [f for f in fields if isinstance(f, Formula) and f.cite and f not in told and f.kind is Kind.NUMBER]
    tables = {
        "Other rules": ("Quantity | Rule | Unit", [row for field in rules for row in _rule(calculation, field)]),
        "Constants": (
            "Constant | Value | Unit",
            [_constant(calculation, f) for f in fields if isinstance(f, Constant)],
        ),
        "Checks": ("Requirement | Condition | If it is not met", [_check(calculation, each) for each in form.checks]),
    }
    for title, (heads, rows) in tables.items():
        if rows:
            lines += ["", f"## {title}", "", f"| {heads} | Source |", "|---|---|---|---|", *dict.fromkeys(rows)]
    return "\n".join(lines) + "\n"


def _source(cite: str) -> str:
    return re.split(r", | §|; ", cite)[0]


def _order(equation: nodes.Printed, title: str) -> tuple[bool, str, str, int]:
    """The form's own method first. A file of equations has them in the order in which they are printed."""
    source, code = _source(equation.cite), equation.body.__code__
    return source != title, source, equation.body.__module__, code.co_firstlineno


def _cell(calculation: Calculation, field: Field) -> Cell:
    return Cell(field, calculation.runs_of(field)[0])


def _written(calculation: Calculation, field: Field, node: Expr) -> str:
    """In the symbols of the printed equation that it stands in."""
    cell = _cell(calculation, field)
    return plain(Symbols(cell).write_all(calculation.scope(field, cell.run), node))


def _equation(calculation: Calculation, equation: nodes.Printed, users: list[Formula], told: set[Field]) -> list[str]:
    mark = " †" * any(field.unconfirmed for field in users)
    unit = f", in {equation.unit}" * bool(equation.unit)
    formula = f"{equation.symbol} = " * bool(equation.symbol) + _written(calculation, users[0], equation.term)
    about = " ".join((equation.body.__doc__ or "").split())
    lines = ["", f"`{formula}`{unit}{mark}. {_escaped(about)}".rstrip(), ""]
    by_cases: dict[tuple[str, ...], list[str]] = {}
    for field in users:
        cases = list(_cases(calculation, field, field.rule))
        if len(cases) > _MOST_CASES:
            cases = []
        listed = [f"  - {_case(calculation, field, case)}" for case in cases] if len(cases) > 1 else []
        names = by_cases.setdefault(() if field in told else tuple(dict.fromkeys(listed)), [])
        names.append(_escaped(f"{field.label} ({field.table.title})"))
        told.update([field] if cases else [])
    for listed_cases, names in by_cases.items():
        lines += [f"- {'; '.join(dict.fromkeys(names))}{':' * bool(listed_cases)}", *listed_cases]
    return lines


def _cases(calculation: Calculation, field: Field, node: Expr, when: str = "") -> Iterator[_Case]:
    """A condition that only withholds the value is no case."""
    match node:
        case nodes.Because():
            names = {name: _written(calculation, field, each) for name, each in node.named.items()}
            yield from _cases(calculation, field, node.term, node.sentence.format_map(names).rstrip("."))
        case nodes.When(condition, then, otherwise) if node.is_gate:
            yield from _cases(calculation, field, otherwise if isinstance(then, nodes.Empty) else then, when)
        case nodes.When(condition, then, otherwise):
            lead = "" if when in ("", "Otherwise") else f"{when.removesuffix(', otherwise')}, and "
            test = _condition(calculation, field, condition)
            yield from _cases(calculation, field, then, f"{lead}{'w' if lead else 'W'}hen {test}")
            yield from _cases(calculation, field, otherwise, f"{lead[:-6]}, otherwise" if lead else "Otherwise")
        case nodes.ByRow(branches, otherwise) if isinstance(field.rows, FixedRows):
            rows: dict[str, tuple[Expr, list[str]]] = {}
            for key, branch in branches.items():
                alike = branch.cite if isinstance(branch, nodes.Printed) else key
                rows.setdefault(alike, (branch, []))[1].append(field.rows.labels[key])
            for branch, labels in [*rows.values(), (otherwise, ["the other rows"])]:
                yield from _cases(calculation, field, branch, f"For {', '.join(labels)}")
        case nodes.Empty():
            pass
        case _:
            yield _Case(when, node)


def _condition(calculation: Calculation, field: Field, node: Expr) -> str:
    node = bare(node)
    if isinstance(node, nodes.When) and not any(isinstance(each, nodes.Fixed) for each in node.children):
        return _condition(calculation, field, node.otherwise) + " (unless a narrower choice is made)"
    return _written(calculation, field, node)


def _case(calculation: Calculation, field: Field, case: _Case) -> str:
    if isinstance(case.value, nodes.Printed):
        value = case.value.cite
    elif isinstance(bare(case.value), nodes.Ref):
        value = f"{bare(case.value).fields[0].label} ({bare(case.value).fields[0].table.title})"
    else:
        return f"{_escaped(case.when)}: `{_fitting_a_line(calculation, field, case.value)}`."
    return _escaped(f"{case.when}: {value}.")


def _fitting_a_line(calculation: Calculation, field: Field, node: Expr, row: int = 0) -> str:
    cell = _cell(calculation, field)._replace(row=row)
    text = plain(whole_rule(calculation, cell, node, longest=10 * _LONGEST))
    if len(text) <= _LONGEST:
        return text
    has_row = row < calculation.row_count(field.rows, cell.run)
    fitted = fit(calculation, cell, node) if has_row else node
    return plain(whole_rule(calculation, cell, node if isinstance(fitted, nodes.Empty) else fitted, _LONGEST)) + " ‡"


def _rule(calculation: Calculation, field: Formula) -> Iterator[str]:
    """What is only carried from elsewhere, and a count of checks, is no rule."""
    if any(isinstance(node, nodes.Tally) for node in field.rule.walk()) or not field.symbol:
        return
    varies = isinstance(field.rows, FixedRows) and any(isinstance(node, ByRow) for node in field.rule.walk())
    rules: dict[str, int] = {}
    for row in range(calculation.row_count(field.rows, None) if varies else 1):
        rules.setdefault(_fitting_a_line(calculation, field, field.rule, row), row)
    for rule, row in rules.items():
        if not rule.startswith("from ") and rule not in ("no value", field.symbol):
            name = field.label + (f", {row_label(calculation, field.rows, row)}" if len(rules) > 1 else "")
            yield _row(field, name, f"{field.symbol} = {rule}", field.unit)


def _constant(calculation: Calculation, field: Constant) -> str:
    cell = _cell(calculation, field)
    values = (calculation.value(cell._replace(row=row)) for row in range(calculation.row_count(field.rows, cell.run)))
    listed = "; ".join(brief(value, 12) if isinstance(value, float) else "–" for value in values)
    return _row(field, field.label, f"{field.symbol} = " * bool(field.symbol) + listed, field.unit)


def _check(calculation: Calculation, check: Check) -> str:
    """A condition that takes longer to read than the requirement itself is left out."""
    condition = _written(calculation, check, check.rule)
    return _row(check, check.label, condition * (len(condition) <= _LONGEST // 2), effect_of(check))


def _row(field: Field, name: str, formula: str, third: str) -> str:
    code = "`" + formula.replace("|", r"\|") + "`" if formula else ""
    return f"| {_escaped(name)}{' †' * field.unconfirmed} | {code} | {_escaped(third)} | {_escaped(field.cite)} |"


def _escaped(text: str) -> str:
    return re.sub(r"[|*<]", r"\\\g<0>", text)
