"""Method 29's sheets, in the order of the bench work."""

from core.declare import Form, Grid, Sheet
from forms.m29 import INFO
from forms.m29.field.equipment import EQUIPMENT_SHEET
from forms.m29.field.particulate import ACETONE_BLOCKS, PARTICULATE_SHEET
from forms.m29.field.sampling import FIELD_SHEET
from forms.m29.field.stack_gas import GAS_SHEET
from forms.m29.imports import LAB_RESULTS
from forms.m29.interpretations import INTERPRETATIONS
from forms.m29.laboratory import containers
from forms.m29.laboratory.additions import ADDITIONS_SHEET
from forms.m29.laboratory.calibration import mercury_curve, metal_curves
from forms.m29.laboratory.mercury import mercury, mercury_blank, mercury_blanks, mercury_rule, mercury_total
from forms.m29.laboratory.metal_fractions import HALVES, floors
from forms.m29.laboratory.volumes import blank_times, blank_volumes, run_times, run_volumes
from forms.m29.quality_control.balances import BALANCE_SHEET, audit_judgements
from forms.m29.quality_control.coverage import CONTROL_SHEET, COVERAGE_SHEET
from forms.m29.quality_control.samples import judgements, lookups
from forms.m29.results import derived_limit, permit
from forms.m29.results.averages import AVERAGE_GRIDS, average_marks, chosen, counted, on_average, run_by_run
from forms.m29.results.corrections import BASIS_SHEET
from forms.m29.results.emissions import EMISSION_BLOCKS
from forms.m29.results.limits import terms
from forms.m29.results.reservations import RUN_TABLES, reservations
from forms.m29.results.runs import DATES, KEY_RESULTS, Runs, Standing
from forms.m29.scope import DETAILS_SHEET, METALS_SHEET, counting, pollutants

BENCH_SHEETS = (
    FIELD_SHEET,
    GAS_SHEET,
    Sheet("containers", "Containers", containers.samples, containers.acidity),
    PARTICULATE_SHEET,
    Sheet("fractions", "Fractions", run_volumes, run_times),
    ADDITIONS_SHEET,
    *(Sheet(half.kind.key, half.kind.name, half.sample, half.rule, half.interferents) for half in HALVES),
    Sheet("mercury", "Mercury", mercury, mercury_total, mercury_rule),
    permit.INLET_SHEET,
)
standing = Standing(BENCH_SHEETS)

FORM = Form(
    INFO,
    [
        DETAILS_SHEET,
        METALS_SHEET,
        EQUIPMENT_SHEET,
        BASIS_SHEET,
        Sheet(
            "permit",
            "Permit",
            permit.LIMITS_GRID,
            terms,
            derived_limit.asked,
            derived_limit.observations,
            derived_limit.derived,
        ),
        Sheet("blank_preparation", "Blank containers", containers.blanks, *ACETONE_BLOCKS, blank_volumes, blank_times),
        Sheet("blanks", "Reagent blanks", floors, *(half.blank for half in HALVES), mercury_blank, mercury_blanks),
        metal_curves.sheet,
        mercury_curve.sheet,
        *BENCH_SHEETS,
        Sheet(
            "emissions",
            "Emissions",
            *EMISSION_BLOCKS,
            *(Grid(table.title, table, workings=True) for table in (standing, *RUN_TABLES)),
        ),
        CONTROL_SHEET,
        BALANCE_SHEET,
        COVERAGE_SHEET,
        Sheet(
            "summary",
            "Summary",
            *permit.VERDICT_BLOCKS,
            Grid("Runs", Runs(standing), across=True),
            counted,
            *AVERAGE_GRIDS,
            role="summary",
        ),
        Sheet("run_by_run", "Run by run", permit.RUNS_GRID, chosen, run_by_run, role="summary"),
        Sheet(
            "workings",
            "Workings",
            counting,
            Grid("Pollutants", pollutants, lookups, workings=True),
            average_marks.workings,
            *(
                Grid(table.title, table, workings=True)
                for table in (reservations, permit.workings, permit.chart, *judgements, audit_judgements)
            ),
            role="reference",
        ),
    ],
    headline=[
        permit.verdicts.verdict,
        permit.verdicts.percent,
        on_average["ug"],
        on_average["ug_dscm_o2"],
        on_average["lb_hr"],
    ],
    interpretations=INTERPRETATIONS,
    runs=3,
    results=KEY_RESULTS,
    dates=DATES,
    lab_results=LAB_RESULTS,
)
