"""Method 28WHH-PTS: the sheets of a test series on a cord wood boiler with partial thermal storage."""

from core.declare import Form, Sheet
from forms.m28whh_pts import INFO, run
from forms.m28whh_pts.interpretations import INTERPRETATIONS
from forms.m28whh_pts.phase_tables import part_c, part_d
from forms.m28whh_pts.run import bench
from forms.m28whh_pts.waiver import RateChoices, StoragePlan, Waived
from forms.shared.hydronic.interpretations import shared_interpretations
from forms.shared.hydronic.rating.columns import further, part_a, part_b
from forms.shared.hydronic.rating.label import Label
from forms.shared.hydronic.rating.limits import Limits
from forms.shared.hydronic.rating.series import Origins, Runs, Series
from forms.shared.hydronic.rating.tables import Quantity
from forms.shared.hydronic.texts import PTS
from forms.shared.report_items import Certification, HydronicReport, StoragePlaces
from forms.shared.validity import checks_on

plan = StoragePlan()
limits = Limits("cord")
report = HydronicReport(PTS, partial_storage=True)
certification = Certification()
_job_sheets = [
    bench.job_sheet(run.minimum_storage, run.tank, bench.instruments),
    Sheet("options", "Options and limits", plan, run.draw_down_option, run.boiler, limits, role="details"),
    *run.particulate.job_sheets,
]

runs = Runs(
    bench,
    plan,
    run.review,
    Origins(run.emissions, run.efficiency),
    [
        part_a(PTS, bench.conditions, run.load, run.charge, run.fuel.corrected, run.heat),
        part_b(
            run.temperatures,
            run.emissions,
            run.efficiency,
            "“T2 Min” is the lowest T6, the water returning to the boiler.",
        ),
        part_c(run.phases, run.co.total),
        part_d(run.phases),
        further(
            run.efficiency,
            run.co,
            run.particulate.first_hour_rate,
            Quantity("stored", "Q_tank", "Heat stored in the tank", run.heat.in_tank),
            Quantity("draw_down", "Θ_4", "Stored heat lasts", run.draw_down.hours),
        ),
    ],
    plan.waiver,
)
waived = Waived(bench, plan, runs)
series = Series(
    bench,
    runs,
    limits,
    [*checks_on(_job_sheets), waived.in_category],
    when_waived=waived.own_values,
    lacks=[(waived.wants_target, "its target load")],
)
label = Label(PTS, bench.appliance, series.standing, series.averages)

FORM = Form(
    INFO,
    [
        *_job_sheets,
        *run.sheets,
        certification.sheet,
        series.working_sheet(waived),
        series.rating_sheet(RateChoices(plan, run.draw_down_option)),
        series.tables_sheet(label),
        series.runs_sheet(),
        report.sheet,
        bench.constants_sheet(),
        run.stack_loss.reference_sheet,
    ],
    headline=series.headline,
    interpretations=[
        *INTERPRETATIONS,
        *shared_interpretations(PTS),
        *run.particulate.interpretations,
        *run.stack_loss.interpretations,
    ],
    report_items=[
        *report.items(
            bench.lab,
            bench.status,
            firebox=[bench.firebox],
            fuel=[run.pieces, run.slices, run.charge],
            results=[run.emissions, run.efficiency, series.averages],
            tables={
                **{number: series.tables[number.lower()] for number in ("1A", "1B", "1C", "1D")},
                "1E": label,
                "2": series.weighting,
            },
            storage=StoragePlaces(
                periods=[run.phases, run.draw_down],
                co_plot=run.co_plot,
                energy_plot=run.release_plot,
                minimum=[run.minimum_storage],
            ),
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
