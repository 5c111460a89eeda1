"""The data summaries that the methods print, with a row for each category; and the same with a row for each run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from core.declare import RUNS, Expr, Field, Formula, Operand, Table, Term, because, by_row, empty, join, mean, when
from forms.shared.hydronic.rating.basis import Basis
from forms.shared.hydronic.setup.categories import CAPACITIES, CATEGORIES, Order


@dataclass(frozen=True)
class Quantity:
    """A column, under its printed symbol and heading. One that is `observed` stays blank in a waived category."""

    key: str
    symbol: str
    heading: str
    of_run: Formula
    unit: str = ""
    row: str | None = None  # where `of_run` has fixed rows
    observed: bool = False
    combine: Callable[[Field, Operand], Expr] = mean

    @property
    def cell(self) -> Term:
        return self.of_run if self.row is None else self.of_run.row(self.row)

    def column(self, rule: Term, cite: str, applies: Term = True) -> Formula:
        unit, source = self.unit or self.of_run.unit, self.of_run
        return Formula(self.symbol, self.heading, unit, rule, decimals=source.decimals, applies=applies, cite=cite)


@dataclass(frozen=True)
class Summary:
    key: str
    title: str
    quantities: Sequence[Quantity]
    legend: str = ""


class ByRun(Table):
    def __init__(self, summary: Summary, order: Order) -> None:
        super().__init__(f"runs_{summary.key}", f"{summary.title}, for every run", RUNS)
        self.category = Formula("", "Category", "", order.category, cite=order.category.cite, retired=True)
        self.counts = Formula("", "Counts", "", order.counts, cite=order.counts.cite, retired=True)
        self.columns = {
            each.key: self.add(each.key, each.column(each.cell, each.of_run.cite)) for each in summary.quantities
        }


class ByCategory(Table):
    """`when_waived` holds the values that a waived category does not take from Category I."""

    def __init__(self, summary: Summary, runs: ByRun, basis: Basis, when_waived: Mapping[str, Term]) -> None:
        super().__init__(f"table_{summary.key}", summary.title, CATEGORIES)
        self.legend = summary.legend
        waived = basis.waived
        names = basis.names if waived is None else when(waived, join("Waived: as ", basis.names), basis.names)
        self.run = Formula("", "Run No", "", names, cite=basis.names.cite)
        self.capacity = Formula("", "Load % Capacity", "", by_row(CAPACITIES), cite=basis.tested.cite)
        self.columns: dict[str, Formula] = {}
        for each in summary.quantities:
            combined = each.combine(runs.columns[each.key], basis.its_runs)
            rule = when(basis.runs > 0, combined, empty("no run fills this category"))
            if waived is not None and each.key in when_waived:
                rule = when(waived, because("The category is waived", when_waived[each.key]), rule)
            applies = ~waived if waived is not None and each.observed else True
            self.columns[each.key] = self.add(each.key, each.column(rule, basis.runs.cite, applies))
