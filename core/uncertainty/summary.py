"""Uncertainty budgets as plain text and as plain data."""

from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import Any

from core.uncertainty.budget import BASIS, Budget


def budget_lines(budgets: Sequence[Budget]) -> Iterator[str]:
    yield "Uncertainty" if budgets else "Uncertainty: no result has a value yet"
    for budget in budgets:
        yield f"  {budget.label}: {budget.text}"
        for each in budget.contributions:
            stated = f" ({each.stated})" if each.stated else ""
            yield f"    {each.share:5.1f} %  {budget.effect_text(each)}  {each.label}{stated}"
        yield from wrap(budget.caveat, 100, initial_indent="    ", subsequent_indent="    ")
    yield from wrap(BASIS, 100) if budgets else ()


def budget_document(budget: Budget) -> dict[str, Any]:
    return {
        "key": budget.cell.field.key,
        "label": budget.label,
        "unit": budget.unit,
        "value": budget.value,
        "less_than": budget.less_than,
        "uncertainty": budget.uncertainty,
        "counted_as_exact": list(budget.unstated),
        "contributions": [
            {
                "label": each.label,
                "stated": each.stated,
                "source": each.source,
                "effect": each.effect,
                "share": each.share,
            }
            for each in budget.contributions
        ],
    }
