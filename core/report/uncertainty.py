"""The statement of uncertainty, with the budgets behind it."""

from collections.abc import Iterator, Sequence

from core.model.report_items import Part
from core.report import words
from core.report.typeset import text as t
from core.report.typeset.blocks import Prose
from core.report.typeset.pages import Block
from core.report.typeset.tables import Band, Box, Head, Row, Table
from core.uncertainty.budget import BASIS, Budget
from core.views.display import rounded

_MOST_FULL_BUDGETS = 6
_LEAST_SHARE = 0.05  # percent; a smaller one would print as 0.0
_LEAST_NAMED_SHARE = 1


def uncertainty(budgets: Sequence[Budget]) -> Iterator[Block]:
    if not any(budget.contributions for budget in budgets):
        if budgets:
            text = "No input of these results has a stated uncertainty, so theirs cannot be estimated."
            yield Prose(t.plain(text), places=[Part.UNCERTAINTY])
        return
    sources = list({each.label: each for budget in budgets for each in budget.contributions}.values())
    numbers = {each.label: number for number, each in enumerate(sources, 1)}
    in_full = len(budgets) <= _MOST_FULL_BUDGETS
    yield Prose(t.plain(BASIS), keeps_with_next=True)
    heads = [Head(t.plain("Result"), grows=in_full), Head(t.plain("Value and uncertainty"), "right", 120)]
    heads += [Head(t.plain("Relative"), "right", 50)]
    heads += [Head(t.plain("Contributors by share of the variance"), grows=True)] * (not in_full)
    rows: list[Row] = []
    for budget in budgets:
        relative = words.NO_VALUE if budget.percent is None else t.plain(f"± {rounded(budget.percent, digits=2)} %")
        named = [each for each in budget.contributions if each.share >= _LEAST_NAMED_SHARE]
        ranked = ",  ".join(f"[{numbers[each.label]}]\u00a0{each.share:.0f}\u00a0%" for each in named)
        boxes = [Box(t.plain(budget.label)), Box(words.declared(words.with_minus(budget.text))), Box(relative)]
        rows.append(boxes + [Box(t.plain(ranked))] * (not in_full))
    yield Table(heads, rows, words.bold("Estimated uncertainty of the results"), places=[Part.UNCERTAINTY])
    if in_full:
        yield _budgets(budgets, numbers)
    rows = [
        [
            Box(t.plain(f"[{n}]")),
            Box(words.declared(s.label)),
            Box(words.declared(s.stated)),
            Box(words.faint(s.source)),
        ]
        for n, s in enumerate(sources, 1)
    ]
    heads = [Head(), Head(t.plain("Input"), grows=True), Head(t.plain("Uncertainty")), Head(t.plain("Stated by"))]
    yield Table(heads, rows, words.bold("Uncertainties of the inputs"), places=[Part.UNCERTAINTY])


def _budgets(budgets: Sequence[Budget], numbers: dict[str, int]) -> Table:
    rows: list[Row] = []
    for budget in (each for each in budgets if each.contributions):
        rows.append(Band(t.plain(budget.label, t.BOLD) + words.declared(f"   {words.with_minus(budget.text)}")))
        for each in budget.contributions:
            if each.share >= _LEAST_SHARE:
                effect = words.declared(f"± {rounded(each.effect, digits=2)} {budget.unit}")
                texts = (t.plain(f"[{numbers[each.label]}]"), words.declared(each.label), effect)
                rows.append([*map(Box, texts), Box(t.plain(f"{rounded(each.share, 1)} %"))])
    heads = [Head(), Head(t.plain("Input"), grows=True), Head(t.plain("Effect"), "right", 90)]
    heads.append(Head(t.plain("Share of the variance"), "right", 96))
    note = words.faint(f"Inputs with less than {_LEAST_SHARE} % of the variance are counted but not listed.")
    return Table(heads, rows, words.bold("Budgets"), note, places=[Part.UNCERTAINTY])
