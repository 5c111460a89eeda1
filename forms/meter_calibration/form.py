from core.declare import Form, Grid, Input, Interpretation, KeyResult, Plot, Sheet, Supply, Table, Workflow
from forms.meter_calibration import INFO
from forms.meter_calibration.after_use import after_use
from forms.meter_calibration.comparison import (
    calibration,
    conditions,
    later_conditions,
    later_readings,
    readings,
    scatter,
    setting,
)
from forms.meter_calibration.field_check import before, field_run, points, run_check, runs
from forms.meter_calibration.meter import earlier, limits, meter, reference, standard
from forms.meter_calibration.verdicts import (
    certificate,
    factor_for_test,
    full_verdict,
    later_counts,
    later_entered,
    later_verdict,
    standing,
    verdict_text,
)
from forms.shared.details import Laboratory

INTERPRETATIONS = [
    Interpretation(
        "Method 5, Figure 5-5",
        "The reference meter stands at barometric pressure, and its volume is multiplied by its own factor. T_m is "
        "the mean of the inlet and outlet temperatures, or the outlet's alone, in both Y and ΔH@.",
    ),
    Interpretation(
        "Method 5 §10.3.3",
        "The change is a percentage of the earlier factor. Beyond 5 %, the lower factor gives the lower volume.",
    ),
    Interpretation("Method 5 §16.3", "Y_qa only confirms Y. It never takes the place of Y in a test's calculations."),
]


def _grids(runs_made: Table, *more: Table) -> tuple[Grid, Grid]:
    """The readings above their results, so that each fits a page."""
    typed = [field for field in runs_made.fields if isinstance(field, Input)]
    results = [field for field in runs_made.fields if field not in typed]
    return Grid(runs_made.title, *typed), Grid("Result of each run", *results, *more)


laboratory = Laboratory()
OFFSET = Grid("Absolute temperatures", standard.edition, standard.offset)

FORM = Form(
    INFO,
    [
        Sheet("job", "Job", laboratory, meter, earlier, reference, OFFSET, limits, role="details"),
        Sheet(
            "calibration",
            "Full calibration",
            conditions,
            *_grids(readings, scatter),
            Plot("Meter factor", "Y", x=readings.pressure, points=[readings.factor], levels=[calibration.factor]),
        ),
        Sheet(
            "later",
            "Post-test runs",
            later_conditions,
            *_grids(later_readings),
            setting,
        ),
        Sheet("field", "Field run", field_run, points, run_check),
        Sheet(
            "summary",
            "Summary",
            full_verdict,
            later_verdict,
            Grid(later_entered.title, later_entered, workings=True),
            calibration,
            before,
            Grid(runs.title, runs, across=True, workings=True),
            after_use,
            standing,
            later_counts,
            certificate,
            role="summary",
        ),
    ],
    headline=[calibration.factor, calibration.orifice, verdict_text, factor_for_test],
    results=[
        *(KeyResult(None, field) for field in (calibration.factor, calibration.orifice, calibration.due)),
        KeyResult(run_check.factor),
        *(KeyResult(None, field) for field in (after_use.after, factor_for_test)),
    ],
    dates=[conditions.date, later_conditions.date],
    workflow=Workflow(
        pages={
            "Job": ["job"],
            "Full calibration": ["calibration"],
            "Post-test check": ["later", "field"],
            "Results": ["summary"],
        },
        questions=[meter.full, meter.after, meter.has_orifice],
        setup=[laboratory.name, laboratory.address, meter.name, reference, limits, calibration.months],
        supplies=[
            Supply(
                "Earlier calibration",
                INFO.key,
                {
                    earlier.factor: "certificate.factor",
                    earlier.orifice: "certificate.orifice",
                    earlier.date: "certificate.date",
                },
                named_in=earlier.source,
                settings={meter.full: "no"},
            )
        ],
    ),
    interpretations=INTERPRETATIONS,
    runs=3,
)
