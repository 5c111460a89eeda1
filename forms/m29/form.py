"""Method 29's sheets, in the order of the bench work."""

from core.declare import Form, Grid, Sheet, Table, Workflow
from forms.m29 import INFO
from forms.m29.field.equipment import EQUIPMENT_SHEET, METER_SUPPLIES, equipment
from forms.m29.field.particulate import ACETONE_BLOCKS, PARTICULATE_SHEET
from forms.m29.field.sampling import FIELD_SHEET
from forms.m29.field.stack_gas import GAS_SHEET
from forms.m29.imports import LAB_RESULTS
from forms.m29.interpretations import INTERPRETATIONS
from forms.m29.laboratory import containers
from forms.m29.laboratory.additions import ADDITIONS_SHEET
from forms.m29.laboratory.analysis import runs_counted
from forms.m29.laboratory.calibration import mercury_curve, metal_curves
from forms.m29.laboratory.mercury import (
    TOTAL_GRIDS,
    mercury,
    mercury_blank,
    mercury_blanks,
    mercury_comparison,
    mercury_rule,
)
from forms.m29.laboratory.metal_fractions import HALVES, floors
from forms.m29.laboratory.other_blanks import OTHER_BLANKS_SHEET
from forms.m29.laboratory.set_aside import unused_blank_readings, unused_blanks, unused_readings
from forms.m29.laboratory.volumes import blank_times, blank_volumes, run_times, run_volumes
from forms.m29.quality_control import by_additions
from forms.m29.quality_control.balances import BALANCE_SHEET, audit_judgements, audited
from forms.m29.quality_control.coverage import CONTROL_SHEET, coverage, requirements
from forms.m29.quality_control.failures import answers, failures
from forms.m29.quality_control.samples import JUDGED, lookups
from forms.m29.results import derived_limit, permit, released
from forms.m29.results.averages import AVERAGE_GRIDS, average_marks, chosen, counted, on_average, run_by_run
from forms.m29.results.conditions import sampled
from forms.m29.results.corrections import BASIS_SHEET
from forms.m29.results.emissions import EMISSION_BLOCKS
from forms.m29.results.limits import in_mass, limits, rounding, terms
from forms.m29.results.reduction import INLET_SHEET
from forms.m29.results.reservations import COUNTS, standing
from forms.m29.results.runs import DATES, FURTHER_RESULTS, KEY_RESULTS, Runs, Standing
from forms.m29.results.spread import SPREAD_GRIDS
from forms.m29.scope import DETAILS_SHEET, METALS_SHEET, counting, laboratory, metals, options, pollutants, test


def _workings(*tables: Table) -> list[Grid]:
    return [Grid(table.title, table, workings=True) for table in tables]


BENCH_SHEETS = (
    FIELD_SHEET,
    GAS_SHEET,
    Sheet("containers", "Containers", containers.samples, containers.acidity),
    PARTICULATE_SHEET,
    Sheet("fractions", "Fractions", run_volumes, run_times),
    ADDITIONS_SHEET,
    *(Sheet(half.kind.key, half.kind.name, *half.blocks) for half in HALVES),
    Sheet("mercury", "Mercury", mercury.grid, *TOTAL_GRIDS, mercury_rule, mercury_comparison.grid),
    INLET_SHEET,
)
_bench_checks = Standing(BENCH_SHEETS)
_DERIVED = (derived_limit.asked, derived_limit.observations, derived_limit.derived)

SHEETS = (
    DETAILS_SHEET,
    METALS_SHEET,
    EQUIPMENT_SHEET,
    BASIS_SHEET,
    Sheet("permit", "Permit", permit.LIMITS_GRID, terms, rounding, *_DERIVED),
    Sheet("blank_preparation", "Preparation of the blanks", containers.blanks, blank_volumes, blank_times, floors),
    Sheet("acetone", "Acetone blank", *ACETONE_BLOCKS),
    Sheet(
        "blanks",
        "Reagent blanks",
        *(half.blank.grid for half in HALVES),
        mercury_blank.grid,
        mercury_blanks,
        unused_blanks,
        Grid(unused_blank_readings.title, unused_blank_readings, workings=True),
    ),
    OTHER_BLANKS_SHEET,
    metal_curves.sheet,
    mercury_curve.sheet,
    *BENCH_SHEETS,
    Sheet(
        "emissions",
        "Emissions",
        *EMISSION_BLOCKS,
        *_workings(unused_readings, by_additions.in_run, _bench_checks),
        *released.RUN_GRIDS,
    ),
    Sheet("run_standing", "Standing of the run", sampled, audited, standing.run),
    CONTROL_SHEET,
    BALANCE_SHEET,
    Sheet(
        "coverage",
        "Quality control summary",
        requirements,
        *_workings(coverage, by_additions.in_job, answers, failures),
    ),
    Sheet("summary", "Summary", *permit.VERDICT_BLOCKS, counted, *AVERAGE_GRIDS, role="summary"),
    Sheet(
        "workings",
        "Workings",
        *_workings(runs_counted, *(half.comparison.of_job for half in HALVES), mercury_comparison.of_job),
        Grid("Pollutants", pollutants.name, pollutants.reported, lookups, workings=True),
        average_marks.workings,
        *_workings(*COUNTS),
        permit.VERDICT_WORKINGS,
        *_workings(permit.chart, counting, in_mass, chosen, run_by_run, Runs(_bench_checks)),
        *_workings(*(control.judgement for control in JUDGED), audit_judgements),
        *SPREAD_GRIDS,
        *released.JOB_GRIDS,
        role="reference",
    ),
)

WORKFLOW = Workflow(
    pages={
        "Job": ["details", "metals"],
        "Permit": ["permit", "basis"],
        "Stack and train": ["equipment"],
        "Runs and field data": ["field", "gas", "inlet"],
        "Samples": ["containers", "fractions", "blank_preparation"],
        "Weighings": ["particulate", "acetone", "balances"],
        "Calibration": ["calibration", "mercury_calibration", "additions"],
        "Laboratory results": ["front", "back", "combined", "mercury", "blanks", "other_blanks"],
        "Quality control": ["controls", "coverage"],
        "Emissions": ["emissions", "run_standing"],
        "Summary": ["summary"],
    },
    questions=[
        metals.analysed,
        options.particulate,
        options.metals_basis,
        options.mercury_basis,
        options.field_data,
        options.controls_elsewhere,
    ],
    setup=[
        laboratory.name,
        laboratory.address,
        laboratory.analyst,
        test,
        metals,
        EQUIPMENT_SHEET,
        BASIS_SHEET,
        limits,
        terms,
        floors.filter_diameter,
        *(
            volume
            for volumes in (run_volumes, blank_volumes)
            for volume in (volumes.fraction_1, volumes.aliquot_2b, volumes.fraction_2a, volumes.combined, volumes.share)
        ),
    ],
    measured=[equipment.meter_after],
    supplies=METER_SUPPLIES,
    lab_columns={"Front half": ["1A", "1B"], "Back half": ["2A", "2B", "3A", "3B", "3C"], "Both halves": ["1A+2A"]},
)

FORM = Form(
    INFO,
    SHEETS,
    headline=[
        released.in_words,
        permit.verdicts.percent,
        on_average["ug"],
        on_average["ug_dscm_o2"],
        on_average["lb_hr"],
    ],
    interpretations=INTERPRETATIONS,
    runs=3,
    results=KEY_RESULTS,
    further_results=FURTHER_RESULTS,
    dates=DATES,
    lab_results=LAB_RESULTS,
    workflow=WORKFLOW,
)
