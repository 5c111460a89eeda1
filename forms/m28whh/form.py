"""Method 28WHH: the sheets of a test series on a wood-fired hydronic heater."""

from core.declare import Form, Sheet
from forms.m28whh import INFO, run
from forms.m28whh.eight_hours import EightHours, Sides
from forms.m28whh.interpretations import INTERPRETATIONS
from forms.m28whh.run import bench
from forms.shared.hydronic.interpretations import shared_interpretations
from forms.shared.hydronic.rating import columns as summaries
from forms.shared.hydronic.rating.label import Label
from forms.shared.hydronic.rating.limits import Limits
from forms.shared.hydronic.rating.plan import Plan
from forms.shared.hydronic.rating.series import Origins, Runs, Series
from forms.shared.hydronic.texts import WHH
from forms.shared.report_items import Certification, HydronicReport
from forms.shared.validity import checks_on

plan = Plan(WHH, {})
limits = Limits("crib")
report = HydronicReport(WHH, partial_storage=False)
certification = Certification()
_job_sheets = [
    bench.job_sheet(bench.instruments),
    Sheet("options", "Options and limits", plan, limits, role="details"),
    *run.particulate.job_sheets,
]

runs = Runs(
    bench,
    plan,
    run.review,
    Origins(run.emissions, run.efficiency),
    [
        summaries.part_a(WHH, bench.conditions, run.load, run.charge, run.fuel.hhv, run.heat),
        summaries.part_b(run.temperatures, run.emissions, run.efficiency),
        summaries.further(run.efficiency, run.co, run.particulate.first_hour_rate),
    ],
)
series = Series(bench, runs, limits, checks_on(_job_sheets))
sides = Sides(series.results["hours"])
eight_hours = EightHours(series.standing, sides, series.results)
hangtag = Label(WHH, bench.appliance, series.standing, series.averages)

FORM = Form(
    INFO,
    [
        *_job_sheets,
        *run.sheets,
        certification.sheet,
        series.working_sheet(sides),
        series.rating_sheet(eight_hours),
        series.tables_sheet(hangtag),
        series.runs_sheet(),
        report.sheet,
        bench.constants_sheet(),
        run.stack_loss.reference_sheet,
    ],
    headline=[*series.headline, eight_hours.output, eight_hours.efficiency],
    interpretations=[
        *INTERPRETATIONS,
        *shared_interpretations(WHH),
        *run.particulate.interpretations,
        *run.stack_loss.interpretations,
    ],
    report_items=[
        *report.items(
            bench.lab,
            bench.status,
            firebox=[bench.firebox],
            fuel=[run.pieces, run.readings, run.charge],
            duration=[run.heat.hours],
            results=[run.emissions, run.efficiency, series.averages],
            tables={"1A": series.tables["1a"], "1B": series.tables["1b"], "1C": hangtag, "2": series.weighting},
        ),
        *certification.items(
            bench.status,
            categories=[run.load],
            summary=[series.standing, series.verdicts],
            carbon_monoxide=[run.co],
            first_hour=[run.particulate.first_hour_rate],
        ),
    ],
    runs=4,
)
