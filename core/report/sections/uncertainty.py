"""The statement of uncertainty, with the budgets behind it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.calc.engine import Calculation
from core.model.fields import Field
from core.model.report_items import Part
from core.model.rows import ONE_ROW
from core.report import grids, words
from core.report.typeset import text as t
from core.report.typeset.blocks import Prose
from core.report.typeset.pages import Block
from core.report.typeset.tables import Band, Box, Head, Row, Table
from core.report.typeset.text import Rich
from core.uncertainty.budget import BASIS, Budget, Contribution
from core.uncertainty.summary import as_shown
from core.views.display import named, rounded

_MOST_FULL_BUDGETS = 6
_MOST_NAMED = 4
_LEAST_NAMED_SHARE = 1  # percent


def uncertainty(calculation: Calculation, budgets: Sequence[Budget]) -> Iterator[Block]:
    if not any(budget.contributions for budget in budgets):
        if budgets:
            text = "No input of these results has a stated uncertainty, so theirs cannot be estimated."
            yield Prose(t.plain(text), places=[Part.UNCERTAINTY])
        return
    budgets = [as_shown(calculation, budget) for budget in budgets]
    ranked = sorted(
        (each for budget in budgets for each in budget.contributions if each.fields), key=lambda each: -each.share
    )
    sources = list({each.label: each for each in ranked}.values())
    numbers = {each.label: number for number, each in enumerate(sources, 1)}
    yield Prose(
        t.plain(f"{BASIS} The numbers in brackets are those of the inputs, which are listed last."),
        keeps_with_next=True,
    )
    yield from _results(calculation, budgets, numbers)
    if few := [each for each in budgets if each.cell.field.rows is ONE_ROW and each.contributions]:
        yield _budgets(few[:_MOST_FULL_BUDGETS], numbers)
    rows = [
        [
            Box(t.plain(f"[{number}]")),
            Box(_input(each)),
            Box(words.declared(each.stated)),
            Box(words.faint(each.source)),
        ]
        for number, each in enumerate(sources, 1)
    ]
    heads = [Head(), Head(t.plain("Input"), grows=True), Head(t.plain("Uncertainty")), Head(t.plain("Stated by"))]
    unstated = tuple(dict.fromkeys(name for budget in budgets for name in budget.unstated))
    caveat = words.declared(replace(budgets[0], unstated=unstated).caveat)
    yield Table(heads, rows, words.bold("Uncertainties of the inputs"), caveat, places=[Part.UNCERTAINTY])


def _input(contribution: Contribution) -> Rich:
    return words.declared(contribution.label[:1].upper() + contribution.label[1:])


def _results(calculation: Calculation, budgets: Sequence[Budget], numbers: dict[str, int]) -> Iterator[Block]:
    """Single results share a table, and each column of results has its own."""
    groups: dict[tuple[Field, str | None] | None, list[Budget]] = {}
    for budget in budgets:
        field, run, _ = budget.cell
        groups.setdefault(None if field.rows is ONE_ROW else (field, run), []).append(budget)
    for slot, group in groups.items():
        rows = []
        for budget in group:
            name = t.plain(grids.row_title(calculation, budget.cell) if slot else named(calculation, budget.label))
            relative = words.NO_VALUE if budget.percent is None else t.plain(f"± {rounded(budget.percent, digits=2)} %")
            largest = [
                each for each in budget.contributions[:_MOST_NAMED] if each.fields and each.share >= _LEAST_NAMED_SHARE
            ]
            shares = ",  ".join(f"[{numbers[each.label]}]\u00a0{each.share:.0f}\u00a0%" for each in largest)
            value = words.declared(words.with_minus(budget.text))
            rows.append([Box(name), Box(value), Box(relative), Box(t.plain(shares))])
        heads = [Head(least=70, grows=True), Head(t.plain("Value and uncertainty"), "right", 130)]
        heads += [Head(t.plain("Relative"), "right", 56), Head(t.plain("Largest shares of the variance"), least=180)]
        run_name = f" · {calculation.state.run_name(slot[1])}" if slot and slot[1] else ""
        title = words.bold(
            named(calculation, f"{slot[0].table.title} · {slot[0].label}") if slot else "Results"
        ) + t.plain(run_name)
        yield Table(heads, rows, title, places=[Part.UNCERTAINTY])


def _with_the_rest_together(contributions: Sequence[Contribution]) -> Sequence[Contribution]:
    rest = [each for each in contributions if each.share < _LEAST_NAMED_SHARE]
    if len(rest) < 2:
        return contributions
    effect, share = math.hypot(*(each.effect for each in rest)), sum(each.share for each in rest)
    return [*contributions[: -len(rest)], Contribution("All others", "", "", effect, share, ())]


def _budgets(budgets: Sequence[Budget], numbers: dict[str, int]) -> Table:
    rows: list[Row] = []
    for budget in (each for each in budgets if each.contributions):
        rows.append(Band(t.plain(budget.label, t.BOLD) + words.declared(f"   {words.with_minus(budget.text)}")))
        for each in _with_the_rest_together(budget.contributions):
            number = t.plain(f"[{numbers[each.label]}]") if each.fields else ()
            effect = words.declared(budget.effect_text(each))
            rows.append([Box(number), Box(_input(each)), Box(effect), Box(t.plain(f"{rounded(each.share, 1)} %"))])
    heads = [Head(), Head(t.plain("Input"), grows=True), Head(t.plain("Effect"), "right", 90)]
    heads.append(Head(t.plain("Share of the variance"), "right", 96))
    return Table(heads, rows, words.bold("Budgets"), places=[Part.UNCERTAINTY])
