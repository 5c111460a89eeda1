"""Method 28WHH: the sheets of a test series on a wood-fired hydronic heater."""

from core.declare import Form, KeyResult, Sheet
from forms.m28whh import INFO, run
from forms.m28whh.eight_hours import EightHours
from forms.m28whh.fuel import Configurations
from forms.m28whh.interpretations import INTERPRETATIONS
from forms.m28whh.method import WHH
from forms.m28whh.run import bench, limits, record
from forms.shared.hydronic.paperwork import Paperwork
from forms.shared.hydronic.rating.columns import further, part_a, part_b
from forms.shared.hydronic.rating.label import Label
from forms.shared.hydronic.rating.plan import Plan
from forms.shared.hydronic.rating.series import Runs, Series
from forms.shared.hydronic.workflow import workflow

plan = Plan(WHH, {})
_job_sheets = [
    Sheet(
        "job", "Laboratory and appliance", bench.lab, bench.appliance, bench.firebox, bench.instruments, role="details"
    ),
    Sheet("options", "Options and limits", plan, limits, limits.rounding, role="details"),
    *record.particulate.job_sheets,
]

summaries = [part_a(bench.conditions, record, "Act Load", "Wood Wt"), part_b(record), further(record)]
runs = Runs(bench, record, plan, [*_job_sheets, *run.sheets], summaries, limits, home_use=True)
configurations = Configurations(run.charge, bench.order)
series = Series(bench, runs, limits, run.fuel_of_limit, [configurations.of_runs, configurations])
eight_hours = EightHours(series.standing, series.results)
hangtag = Label(bench, series.standing, series.averages, hangtag=True)
paperwork = Paperwork(bench, record, series, hangtag, fuel=[run.pieces, run.readings, run.charge])

_sheets = [
    *_job_sheets,
    *run.sheets,
    runs.standing_sheet,
    *series.sheets(hangtag, eight_hours, eight_hours.sides),
    *paperwork.sheets,
]
FORM = Form(
    INFO,
    _sheets,
    headline=[*series.headline, eight_hours.output, eight_hours.efficiency],
    results=[*series.key_results, KeyResult(None, eight_hours.output), KeyResult(None, eight_hours.efficiency)],
    further_results=series.further_results,
    interpretations=[*INTERPRETATIONS, *paperwork.interpretations],
    report_items=paperwork.items,
    dates=record.dates,
    workflow=workflow(bench, record, plan, limits, _sheets),
    runs=4,
)
