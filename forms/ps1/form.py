from core.declare import Form, Grid, Interpretation, KeyResult, Plot, Sheet, Workflow
from forms.ps1 import INFO
from forms.ps1.calibration import attenuators, certificates, error, readings, response, steps
from forms.ps1.drift import days, drift, operation, periods, rule
from forms.ps1.equations import OPACITY
from forms.ps1.optics import conversions, limits, monitor, paths, scope
from forms.ps1.summary import ROWS_ENTERED, of_drift, omissions, standing, summary, verdicts
from forms.shared.details import Laboratory

INTERPRETATIONS = [
    Interpretation(
        "Editions",
        "The definitions, and the conditioning period, are those of the edition for monitors installed after March 30, "
        "1983. The calculations and the limits are those of the current edition.",
    ),
    Interpretation("§2.18.2 (1983)", "The “+” between the brackets is a division: D_e = 2LW/(L + W)."),
    Interpretation(
        "§8.1(4)",
        "Each drift is the reading less its calibration value; its sign changes no result. The zero drift is not "
        "taken off the calibration drift.",
    ),
    Interpretation(
        "§2.16, §2.17 (1983)", "Conditioning lasts until the operational test begins, which ends at the last check."
    ),
]
lab = Laboratory()

FORM = Form(
    INFO,
    [
        Sheet("job", "Job", lab, monitor, scope, rule, limits, role="details"),
        Sheet("paths", "Path and density", paths, conversions),
        Sheet("error", "Calibration error", certificates, attenuators, readings, Grid(error.title, error, across=True)),
        Sheet("response", "Response time", steps, response),
        Sheet(
            "drift",
            "Drift",
            periods,
            days,
            operation,
            Grid(drift.title, drift, across=True),
            Plot("Daily drift", OPACITY, x=days.elapsed, points=[days.zero_drift, days.upscale_drift]),
        ),
        Sheet("summary", "Summary", *verdicts, summary, role="summary"),
        Sheet("workings", "Workings", standing, of_drift, omissions, *ROWS_ENTERED, role="reference"),
    ],
    headline=[summary.error, response.slower, summary.zero, summary.upscale, *(each.outcome for each in verdicts)],
    results=[
        KeyResult(None, field)
        for field in (error.error, response.upscale, response.downscale, drift.error, drift.largest)
    ],
    dates=[periods.conditioning_start, periods.start, operation.end],
    workflow=Workflow(
        pages={"Job": ["job"], "Path and density": ["paths"], "Field audit": ["error", "response"], "Drift": ["drift"]},
        questions=[scope.error, scope.response, scope.drift],
        setup=[lab.name, lab.address, monitor, paths, limits, certificates, attenuators, periods.zero, periods.upscale],
        measured=[attenuators.averaged],
    ),
    interpretations=INTERPRETATIONS,
    former_defaults={"drift_rule.judged": "daily"},
)
