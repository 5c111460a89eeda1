from core.declare import Form, Grid, Interpretation, Plot, Sheet
from forms.ps1 import INFO
from forms.ps1.calibration import attenuators, certificates, error, readings, response, steps
from forms.ps1.drift import days, drift, operation, periods, rule
from forms.ps1.optics import OPACITY, conversions, limits, monitor, paths, scope
from forms.ps1.summary import summary
from forms.shared.details import Laboratory

INTERPRETATIONS = [
    Interpretation("§2.18.2", "The “+” between the brackets is a division: D_e = 2LW/(L + W)."),
    Interpretation(
        "§2.13, §2.14",
        "Each drift is the reading less its calibration value. The zero drift is not taken off the calibration drift.",
    ),
    Interpretation("§2.15", "The response time is the mean of all upscale and downscale times."),
    Interpretation(
        "§2.16, §2.17", "Conditioning lasts until the operational test begins, which ends at the last check."
    ),
    Interpretation(
        "§5 onwards",
        "Only §1 to §3 were at hand. The path length correction, the calibration error equation and the three "
        "limits have not been compared with the printed text.",
    ),
]

FORM = Form(
    INFO,
    [
        Sheet("job", "Job", Laboratory(), monitor, scope, rule, limits, role="details"),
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
        Sheet("summary", "Summary", summary, role="summary"),
    ],
    headline=[summary.error, summary.response, summary.zero, summary.upscale, summary.verdict],
    interpretations=INTERPRETATIONS,
)
