"""Every formula of every example reads as a reviewer would write it."""

import math
import re
from collections.abc import Iterator

import numpy as np
import pytest

import forms
from core.formulas.chain import Chain
from core.formulas.notation import plain
from core.formulas.written import explain, rule_in_symbols
from core.inputs.state import Cell
from core.model.expr import ByRow
from core.model.fields import Calculated, Entry

KEYS = [info.key for info in forms.available()]
# Words in quotes or square brackets are a form's own labels.
PROGRAM_WORDS = re.compile(r"\b(if|else|elif|not|None|True|False|nan|inf|lambda|min|max|abs)\b(?! *=)|==|!=|\*\*|[{}&]")
SPELLINGS = {"×": "*", "−": "-", "^": "**", "√": "sqrt", "π": "pi", "log₁₀": "log"}
SPELLINGS |= {"lesser of ": "min", "lowest of ": "min", "greater of ": "max", "highest of ": "max"}
KEYS_OF_A_CALCULATOR = {"sqrt": math.sqrt, "pi": math.pi, "exp": math.exp, "ln": math.log, "log": math.log10}
KEYS_OF_A_CALCULATOR |= {"min": min, "max": max, "abs": abs}


def cells(calculation) -> Iterator[Cell]:
    """All of the first run and the job, but of many rows with one rule the first, second, middle and last."""
    for field in calculation.form.fields.values():
        if isinstance(field, Calculated) and not field.retired:
            run = calculation.runs_of(field)[0]
            length = calculation.row_count(field.rows, run)
            rows = np.flatnonzero(np.broadcast_to(calculation.applies(field, run) != 0, length)).tolist()
            if len(rows) > 4 and not any(isinstance(node, ByRow) for node in field.rule.walk()):
                rows = [*rows[:2], rows[len(rows) // 2], rows[-1]]
            yield from (Cell(field, run, row) for row in rows)


def redone(numbers: str) -> float | None:
    """What a reviewer with a calculator gets from the line of numbers. None if it is more than arithmetic."""
    for written, typed in SPELLINGS.items():
        numbers = numbers.replace(written, typed)
    numbers = re.sub(r"\|([^|]*)\|", r"abs(\1)", numbers)
    if re.search(r"\d{4}-\d\d-\d\d", numbers) or re.search(
        r"[^-+*/()\d.,E ]", re.sub("|".join(KEYS_OF_A_CALCULATOR), "", numbers)
    ):
        return None
    return eval(numbers, dict(KEYS_OF_A_CALCULATOR))


def faults(calculation, cell) -> Iterator[str]:
    found = explain(calculation, cell)
    name, symbols, rule = plain(found.name), plain(found.symbols), plain(rule_in_symbols(calculation, cell))
    if max(len(symbols), len(rule)) > 160 or symbols.endswith(" …"):
        yield "is too long for one step"
    value, numbers = calculation.value(cell), plain(found.numbers)
    by_hand = redone(numbers) if isinstance(value, float) else None
    if by_hand is not None and by_hand != pytest.approx(value, rel=1e-3, abs=1e-9):
        yield f"{numbers} is {by_hand}, not {value}"
    if name in map(plain, found.steps) or (name and name in (symbols, rule)):
        yield "reads X = X"
    for text in (symbols, rule, *map(plain, found.notes)):
        bare = re.sub(r"“[^”]*”|\[[^]]*]| \([^()×/+−]*\)|\S*_\S*", "", text)
        if "[row " in text or (PROGRAM_WORDS.search(bare) and not found.source and not text.startswith("from ")):
            yield f"reads as a program: {text}"
    if re.search(r"[{}]|\b(None|nan)\b(?! of)", re.sub("“[^”]*”", "", found.case)):
        yield f"has a broken sentence: {found.case}"


@pytest.mark.parametrize("key", KEYS)
def test_formulas_are_short_and_in_plain_words(key):
    calculation = forms.example(key).calculation
    assert {cell.field.key: fault for cell in cells(calculation) for fault in faults(calculation, cell)} == {}


@pytest.mark.parametrize("key", KEYS)
def test_chain_of_each_headline_result_reaches_entered_values(key):
    calculation = forms.example(key).calculation
    results = [
        Cell(field, run, row)
        for field in calculation.form.headline
        for run in calculation.runs_of(field)[:1]
        for row in range(calculation.row_count(field.rows, run))[:1]
    ]
    pending = [Chain(calculation, cell) for cell in results if isinstance(calculation.value(cell), float)]
    seen, entered = set(), 0
    while pending:
        line = pending.pop()
        if line.link not in seen:
            seen.add(line.link)
            assert line.label and line.where
            entered += isinstance(line.field, Entry) and line.kind == "entered" and bool(line.text)
            pending += line.children
    assert entered >= 3
