"""Calibration error with three attenuators, and response time."""

from core.declare import (
    LIMIT,
    REQUIRED,
    Check,
    Choice,
    FixedRows,
    Formula,
    Input,
    OpenRows,
    Table,
    Text,
    entered,
    greater,
    mean,
    when,
)
from forms.ps1 import equations as eq
from forms.ps1.equations import CURRENT, OPACITY
from forms.ps1.optics import limits, monitor, paths, scope
from forms.ps1.statistics import Statistics

LEVELS = FixedRows("Attenuator", {"low": "Low", "mid": "Mid", "high": "High"})
READINGS = OpenRows("Reading", per_run=False, at_least=5)
_ERROR, _RESPONSE = CURRENT.section("8.1(3)(ii)"), CURRENT.section("8.1(3)(iii)")


class Certificates(Table):
    given_as = Choice(
        "The attenuators are certified in", {"opacity": "Opacity", "density": "Optical density"}, default="opacity"
    )


certificates = Certificates("certificates", "Attenuator certificates", applies=scope.error)
_AS_OPACITY = certificates.given_as.is_("opacity")


class Attenuators(Table):
    serial = Text("Serial number", optional=True)
    opacity = Input("Op_c", "Certified opacity", OPACITY, at_least=0, below=100, plausible=(1, 99), applies=_AS_OPACITY)
    density = Input("D_c", "Certified optical density", at_least=0, plausible=(0.004, 2), applies=~_AS_OPACITY)
    known = Formula.of("Opacity", when(_AS_OPACITY, opacity, eq.opacity_of_density(density)), symbol="Op_1", decimals=2)
    expected = Formula.of(
        "Reading expected",
        when(monitor.corrected, eq.opacity_at_outlet(known, paths.ratio), known),
        decimals=2,
        unconfirmed=True,
    )
    averaged = Input(
        "R_avg",
        "Average that the data recorder gives",
        OPACITY,
        at_most=100,
        plausible=(0.5, 99),
        optional=True,
        heading="Recorded average",
        note="If the averaging period was checked with this attenuator.",
    )
    recorded = Check(
        "The recorder's average is within 2 % opacity of the attenuator",
        abs(averaged - expected) <= 2,
        applies=entered(averaged),
        weight=REQUIRED,
        says="The recorder's average is {value} from the attenuator's value; {limit} is allowed",
        heading="Averaging",
        cite=CURRENT.section("13.3(4)"),
        consequence="Correct the data recorder, and repeat the check.",
    )


attenuators = Attenuators("attenuators", "Attenuators", LEVELS, applies=scope.error)


class Readings(Table):
    def __init__(self) -> None:
        note = "Five readings with each attenuator, never the same attenuator twice in a row."
        super().__init__("readings", "Monitor readings", READINGS, applies=scope.error, note=note)
        self.shown = {
            key: self.add(key, Input(f"R_{key}", name, OPACITY, at_most=100, plausible=(0.5, 99), decimals=1))
            for key, name in LEVELS.labels.items()
        }
        self.differences = {
            key: self.add(
                f"{key}_difference",
                Formula(
                    f"d_{key}",
                    f"{name}, difference",
                    OPACITY,
                    self.shown[key] - attenuators.expected.row(key),
                    decimals=2,
                    cite=_ERROR,
                ),
            )
            for key, name in LEVELS.labels.items()
        }


readings = Readings()


class CalibrationError(Statistics):
    def __init__(self) -> None:
        super().__init__("error", "Calibration error", LEVELS, readings.differences, scope.error, "Calibration error")
        self.acceptable = Check(
            "The calibration error is within its limit",
            self.error <= limits.error,
            weight=LIMIT,
            cite=limits.error.cite,
            consequence="Correct the monitor and repeat the test.",
        )


error = CalibrationError()


class Steps(Table):
    upscale = Input("t_up", "Upscale: time to 95 % of the step", "s", at_least=0, plausible=(0.5, 60))
    downscale = Input("t_down", "Downscale: time to 95 % of the step", "s", at_least=0, plausible=(0.5, 60))


steps = Steps("steps", "Step changes", OpenRows("Step", per_run=False, at_least=5), applies=scope.response)


class Response(Table):
    upscale = Formula("t_up,avg", "Mean upscale time", "s", mean(steps.upscale), decimals=1, cite=_RESPONSE)
    downscale = Formula("t_down,avg", "Mean downscale time", "s", mean(steps.downscale), decimals=1, cite=_RESPONSE)
    time = Formula("t_r", "Mean of both directions", "s", (upscale + downscale) / 2, cite=_RESPONSE, retired=True)
    slower = Formula(
        "t_r", "Response time, in the slower direction", "s", greater(upscale, downscale), decimals=1, cite=_RESPONSE
    )
    acceptable = Check(
        "The upscale and the downscale response time are each within the limit",
        slower <= limits.response,
        weight=LIMIT,
        cite=limits.response.cite,
        consequence="Correct the monitor and repeat the test.",
    )


response = Response("response", "Response time", applies=scope.response)
