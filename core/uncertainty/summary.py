"""Uncertainty budgets as plain text and as plain data."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from textwrap import wrap
from typing import Any

from core import units
from core.calc.engine import Calculation
from core.review.checks import unit_of
from core.uncertainty.budget import BASIS, Budget
from core.views.display import named, shown_unit


def as_shown(calculation: Calculation, budget: Budget) -> Budget:
    """In the unit of the job's other results, with its conditions named."""
    source, target = budget.cell.field.unit, shown_unit(calculation, budget.cell.field, budget.cell.run)
    scale = units.convert(1.0, source, target) - units.convert(0.0, source, target)
    effects = tuple(replace(each, effect=each.effect * scale) for each in budget.contributions)
    value = units.convert(budget.value, source, target)
    return replace(
        budget,
        label=named(calculation, budget.label),
        unit=unit_of(calculation, budget.cell),
        value=value,
        contributions=effects,
    )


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
