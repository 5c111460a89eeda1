from core.declare import Form, Grid, Interpretation, Plot, Sheet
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
    Interpretation("ALT-009", "Y_qa only confirms Y. It never takes the place of Y in a test's calculations."),
]

OFFSET = Grid("Absolute temperatures", standard.edition, standard.offset)

FORM = Form(
    INFO,
    [
        Sheet("job", "Job", Laboratory(), meter, earlier, reference, OFFSET, limits, role="details"),
        Sheet(
            "calibration",
            "Full calibration",
            conditions,
            Grid(readings.title, readings, scatter, across=True),
            Plot("Meter factor", "Y", x=readings.pressure, points=[readings.factor], levels=[calibration.factor]),
        ),
        Sheet(
            "later",
            "Post-test runs",
            later_conditions,
            Grid(later_readings.title, later_readings, across=True),
            setting,
        ),
        Sheet("field", "Field run", field_run, points, run_check),
        Sheet(
            "summary", "Summary", calibration, before, Grid(runs.title, runs, across=True), after_use, role="summary"
        ),
    ],
    headline=[calibration.factor, calibration.orifice, after_use.to_use],
    interpretations=INTERPRETATIONS,
    runs=3,
)
