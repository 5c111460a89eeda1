"""Method 28WHH-PTS: the sheets of a test series on a cord wood boiler with partial thermal storage."""

from core.declare import Form, KeyResult, Sheet, Table
from forms.m28whh_pts import INFO, run
from forms.m28whh_pts.interpretations import INTERPRETATIONS
from forms.m28whh_pts.phase_tables import part_c, part_d
from forms.m28whh_pts.run import bench, record
from forms.m28whh_pts.waiver import StoragePlan, Waived
from forms.shared.hydronic.paperwork import Paperwork
from forms.shared.hydronic.rating.columns import further, part_a, part_b
from forms.shared.hydronic.rating.label import Label
from forms.shared.hydronic.rating.limits import Limits, fuel_condition
from forms.shared.hydronic.rating.retired import retire
from forms.shared.hydronic.rating.series import Runs, Series
from forms.shared.hydronic.rating.tables import Quantity
from forms.shared.hydronic.workflow import workflow
from forms.shared.report_items import StoragePlaces

plan = StoragePlan()
limits = Limits("cord", record.particulate.options)
fuel_of_limit = limits.add(
    "of_fuel", fuel_condition(limits, True, "The 2020 limit is that for “{wood}”, and this method burns cord wood")
)
_job_sheets = [
    Sheet(
        "job", "Laboratory and appliance",
        bench.lab, bench.appliance, bench.firebox, run.minimum_storage, run.tank, bench.instruments, role="details",
    ),
    Sheet(
        "options", "Options and limits",
        plan, run.draw_down_option, run.boiler, limits, limits.rounding, role="details",
    ),
    *record.particulate.job_sheets,
]  # fmt: skip

summaries = [
    part_a(bench.conditions, record, "Actual Load", "Wood Weight as-fired"),
    part_b(record, "“T2 Min” is the lowest T6, the water returning to the boiler."),
    part_c(run.phases, record.co.total),
    part_d(run.phases),
    further(
        record,
        Quantity("stored", "Q_tank", "Heat stored in the tank", run.heat.in_tank),
        Quantity("draw_down", "Θ_4", "Stored heat lasts", run.draw_down.hours),
    ),
]
runs = Runs(bench, record, plan, [*_job_sheets, *run.sheets], summaries, limits, waiver=plan.waiver)
waived = Waived(bench, plan, runs)
series = Series(bench, runs, limits, fuel_of_limit, [waived], when_waived=waived.own_values, target=waived.has_target)
label = Label(bench, series.standing, series.averages, hangtag=False)
_choices = retire(
    Table("rate_choices", "Choices behind the g/hr"), draw_down=run.draw_down_option.basis, waived=plan.waived_rate
)
paperwork = Paperwork(
    bench, record, series, label, fuel=[run.pieces, run.slices, run.charge],
    storage=StoragePlaces([run.phases, run.draw_down], run.co_plot, run.release_plot, [run.minimum_storage]),
)  # fmt: skip

_sheets = [*_job_sheets, *run.sheets, runs.standing_sheet, *series.sheets(label, _choices), *paperwork.sheets]
FORM = Form(
    INFO,
    _sheets,
    headline=series.headline,
    results=[*series.key_results, KeyResult(run.draw_down.hours)],
    further_results=series.further_results,
    interpretations=[*INTERPRETATIONS, *paperwork.interpretations],
    report_items=paperwork.items,
    dates=record.dates,
    workflow=workflow(bench, record, plan, limits, _sheets),
    runs=4,
)
