"""From the runs' results to the printed tables, the rating and the verdicts."""

from collections.abc import Mapping, Sequence

from core.declare import RUNS, Check, Field, Formula, Grid, Plot, Sheet, Table, Term
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.rating.limits import Limits, Verdicts
from forms.shared.hydronic.rating.plan import Attempts, Basis, Evidence, Plan, Roles
from forms.shared.hydronic.rating.tables import ByCategory, ByRun, Summary
from forms.shared.hydronic.rating.weighting import Averages, Lacks, Standing, Weighting
from forms.shared.hydronic.run.results import Efficiency, Emissions
from forms.shared.hydronic.run.standing import Review


class Origins(Table):
    def __init__(self, emissions: Emissions, efficiency: Efficiency) -> None:
        super().__init__("origins", "Origin of the results", RUNS)
        self.particulate = Formula("", "E_T is", "", emissions.origin, cite=emissions.origin.cite)
        self.stack_loss = Formula("", "η_SLM is", "", efficiency.origin, cite=efficiency.origin.cite)


class Runs:
    """Every run's results, and which of them each category takes."""

    def __init__(
        self,
        bench: Bench,
        plan: Plan,
        review: Review,
        origins: Origins,
        summaries: Sequence[Summary],
        waiver: Term | None = None,
    ) -> None:
        self.plan = plan
        self.origins = origins
        self.summaries = summaries
        self.tables = [ByRun(summary, bench.order) for summary in summaries]
        self.results = {key: column for table in self.tables for key, column in table.columns.items()}
        self.attempts = Attempts(bench.text, plan)
        self.roles = Roles(bench.text, plan, bench.order, bench.conditions, review)
        self.evidence = Evidence(bench.text, plan, bench.appliance, self.attempts, self.roles)
        self.basis = Basis(bench.text, plan, bench.categories, bench.order, self.roles, waiver)


class Series:
    """`checks` are those of the job; `when_waived` and `lacks` go to `ByCategory` and `Lacks`."""

    def __init__(
        self,
        bench: Bench,
        runs: Runs,
        limits: Limits,
        checks: Sequence[Check],
        when_waived: Mapping[str, Term] | None = None,
        lacks: Sequence[tuple[Term, str]] = (),
    ) -> None:
        text, basis = bench.text, runs.basis
        self._order, self._runs = bench.order, runs
        self.tables = {
            summary.key: ByCategory(summary, table, bench.categories, basis, when_waived or {})
            for summary, table in zip(runs.summaries, runs.tables, strict=True)
        }
        self.results = {key: column for table in self.tables.values() for key, column in table.columns.items()}
        self.lacks = Lacks(text, runs.plan, runs.roles, runs.evidence, basis, lacks)
        self.standing = Standing(text, bench.order, runs.roles, self.lacks, checks)
        self.weighting = Weighting(text, basis, self.standing, self.results)
        self.averages = Averages(text, basis, self.standing, self.weighting, self.results)
        self.verdicts = Verdicts(limits, self.standing, bench.order, self.averages, self.results, runs.results)

    @property
    def headline(self) -> list[Field]:
        averages, verdicts = self.averages, self.verdicts
        return [
            self.standing.status,
            verdicts.in_2015,
            verdicts.in_2020,
            averages.per_million_btu,
            verdicts.highest_by_output,
            averages.per_hour,
            averages.efficiency,
        ]

    def working_sheet(self, *tables: Table) -> Sheet:
        runs = self._runs
        return Sheet(
            "series",
            "Series",
            Grid("Runs in each category", runs.basis, self.lacks),
            runs.attempts,
            runs.evidence,
            *tables,
            Grid("Standing of the series, in detail", self.standing.unassigned, self.standing.ratable, workings=True),
            Grid(self._order.title, self._order, workings=True),
            Grid(runs.roles.title, runs.roles, workings=True),
        )

    def runs_sheet(self) -> Sheet:
        note = "Every run is reported here, whether or not it counts."
        return Sheet("all_runs", "All runs", *self._runs.tables, self._runs.origins, role="summary", note=note)

    def tables_sheet(self, label: Table) -> Sheet:
        printed = [table for key, table in self.tables.items() if key != "more"]
        note = "Where several runs count in a category, its row is their mean."
        return Sheet("tables", "Required tables", *printed, label, self.weighting, role="summary", note=note)

    def rating_sheet(self, *tables: Table | Grid) -> Sheet:
        plot = Plot(
            "Particulate by heat output in each category",
            "lb/MMBtu",
            bars=[self.results["per_million_btu"]],
            levels=[self.verdicts.limit_2020],
        )
        series = self.standing
        status = Grid(series.title, series.status, series.complete, series.capacity_first, series.failed, series.open)
        blocks = status, self.verdicts, self.averages, *tables, self.tables["more"], plot
        return Sheet("rating", "Rating", *blocks, role="summary")
