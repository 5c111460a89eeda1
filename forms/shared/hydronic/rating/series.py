"""From the runs' results to the printed tables, the rating and the verdicts."""

from collections.abc import Mapping, Sequence

from core.declare import (
    Check,
    CheckCounts,
    Field,
    Grid,
    KeyResult,
    Outcome,
    Plot,
    Sheet,
    Standing,
    Table,
    Term,
    has_outcome,
)
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.rating import retired
from forms.shared.hydronic.rating.basis import Basis
from forms.shared.hydronic.rating.limits import Highest, Limits, Verdicts
from forms.shared.hydronic.rating.plan import Attempts, Evidence, Plan
from forms.shared.hydronic.rating.roles import LeftOut, Roles
from forms.shared.hydronic.rating.standing import SeriesStanding
from forms.shared.hydronic.rating.tables import ByCategory, ByRun, Summary
from forms.shared.hydronic.rating.weighting import Averages, Weighting
from forms.shared.hydronic.run.record import RunRecord
from forms.shared.validity import checks_on


class Runs:
    """Every run's results, and which of them each category takes. `sheets` hold the checks of the job and a run."""

    def __init__(
        self,
        bench: Bench,
        run: RunRecord,
        plan: Plan,
        sheets: Sequence[Sheet],
        summaries: Sequence[Summary],
        limits: Limits,
        *,
        home_use: bool = False,
        waiver: Term | None = None,
    ) -> None:
        self.run, self.plan, self.summaries = run, plan, summaries
        left_out = LeftOut(bench, run)
        self.standing = Standing([*checks_on(sheets), left_out.shows_appliance], bench.status, may_leave_out=True)
        self.tables = [ByRun(summary, bench.order) for summary in summaries]
        self.results = {key: column for table in self.tables for key, column in table.columns.items()}
        self.roles = Roles(bench, run, left_out, self.standing, plan.alternative)
        self.attempts = Attempts(bench, plan)
        self.evidence = Evidence(bench, plan, self.attempts, self.roles, home_use=home_use)
        self.basis = Basis(bench, plan, self.roles, waiver)
        kept = retired.of_each_run(run, sheets, self.standing, self.roles)
        self.hour_shown = self.standing.run.add("hour_shown", run.particulate.first_hour_condition(limits.any_federal))
        self.standing_sheet = Sheet("standing", "Standing", self.standing.run, left_out, *kept)


class Series:
    """`fuel` is the condition of the 2020 limit, and `tables` are a method's further tables of the series.

    `when_waived` goes to `ByCategory`. Without a waived category's `target` load, the series is incomplete.
    """

    def __init__(
        self,
        bench: Bench,
        runs: Runs,
        limits: Limits,
        fuel: Check,
        tables: Sequence[Table],
        *,
        when_waived: Mapping[str, Term] | None = None,
        target: Check | None = None,
    ) -> None:
        text, basis, run = bench.text, runs.basis, runs.run
        self._bench, self._runs, self._others = bench, runs, tables
        self.tables = {
            summary.key: ByCategory(summary, table, basis, when_waived or {})
            for summary, table in zip(runs.summaries, runs.tables, strict=True)
        }
        self.results = {key: column for table in self.tables.values() for key, column in table.columns.items()}
        needed = [*basis.needed, *runs.evidence.needed, *filter(None, [target])]
        self.standing = SeriesStanding(bench, runs.roles, runs.standing, needed)
        own = (field for table in (basis, runs.evidence, *tables) for field in table.fields if isinstance(field, Check))
        self._counts = CheckCounts("series_counts", "Checks of the series that are not met", own)
        self.averages = Averages(text, basis, self.standing, self.results)
        self.weighting = Weighting(text, basis, self.averages, self.results)
        self.highest = Highest(limits, self.standing, bench.order, self.results, runs.results)
        of_run = {"per_million_btu": run.emissions.per_million_btu, "per_hour": run.emissions.per_hour}
        self.verdicts = Verdicts(
            limits,
            runs.standing,
            self._counts,
            self.standing,
            self.averages,
            self.highest,
            of_run,
            fuel,
            runs.hour_shown,
        )

        self._lacks = retired.Lacks(
            runs.plan, runs.evidence, basis, has_outcome(target, Outcome.WARNING) if target else False
        )
        self.headline: list[Field] = [
            retired.status(self.standing, runs.roles, self._lacks, self.verdicts),
            *retired.in_words(self.highest, limits, self.verdicts),
            *(verdict.outcome for verdict in self.verdicts.all),
            self.averages.per_million_btu,
            self.highest.highest_by_output,
            self.averages.per_hour,
            self.averages.efficiency,
        ]

    @property
    def key_results(self) -> list[KeyResult]:
        run, averages = self._runs.run, self.averages
        return [
            KeyResult(self._bench.conditions.category),
            KeyResult(run.load.actual),
            KeyResult(run.heat.hours),
            KeyResult(run.particulate.total, averages.particulate, analyte="PM"),
            KeyResult(run.emissions.per_million_btu, averages.per_million_btu, analyte="PM"),
            KeyResult(run.emissions.per_hour, averages.per_hour, analyte="PM"),
            KeyResult(run.particulate.first_hour_rate, analyte="PM"),
            KeyResult(run.efficiency.delivered, averages.efficiency),
            KeyResult(run.stack_loss.efficiency, averages.stack_loss),
            KeyResult(run.co.rate, averages.co_rate, analyte="CO"),
            KeyResult(run.stack_loss.co_per_minute, averages.stack_co_rate, analyte="CO"),
        ]

    @property
    def further_results(self) -> list[KeyResult]:
        run, averages = self._runs.run, self.averages
        return [
            KeyResult(run.heat.total),
            KeyResult(run.efficiency.delivered_lhv, averages.efficiency_lhv),
            KeyResult(run.emissions.per_megajoule, averages.per_megajoule, analyte="PM"),
            KeyResult(run.emissions.per_kilogram, averages.per_kilogram, analyte="PM"),
            KeyResult(run.co.total, analyte="CO"),
            KeyResult(run.stack_loss.co, analyte="CO"),
        ]

    def sheets(self, label: Table, *ratings: Table) -> list[Sheet]:
        """`ratings` are the further results of the whole series."""
        runs, order = self._runs, self._bench.order
        printed = [
            Grid(table.title, table, legend=table.legend, on_summary=key in ("1a", "1b"))
            for key, table in self.tables.items()
            if key != "more"
        ]
        plot = Plot(
            "Particulate by heat output in each category", "lb/MMBtu",
            bars=[self.results["per_million_btu"]], levels=[self.highest.limit_2020],
        )  # fmt: skip
        return [
            Sheet(
                "tables", "Required tables", *printed, label, self.weighting, role="summary",
            ),
            Sheet(
                "rating", "Rating",
                *self.verdicts.all, self.highest, self.averages, *ratings, self.tables["more"], plot, role="summary",
            ),
            Sheet(
                "series", "Series",
                Grid(runs.basis.title, runs.basis, self._lacks, across=True),
                runs.attempts, runs.evidence, *self._others,
                Grid(order.title, order, runs.roles, retired.origins(runs.run), across=True, workings=True),
                Grid("Results of each run", *runs.tables, across=True, workings=True),
                runs.basis.places, self.standing, runs.standing, self._counts, self.verdicts.sources,
            ),
        ]  # fmt: skip
