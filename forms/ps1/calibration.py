"""Calibration error with three attenuators, and response time."""

from core.declare import (
    Check,
    Choice,
    FixedRows,
    Formula,
    Input,
    OpenRows,
    Table,
    Text,
    mean,
    when,
)
from forms.ps1.optics import (
    DENSITY,
    OPACITY,
    PATH_CORRECTION,
    PERFORMANCE,
    PS1,
    at_outlet,
    limits,
    monitor,
    opacity_of,
    scope,
)
from forms.ps1.statistics import Statistics

LEVELS = FixedRows("Attenuator", {"low": "Low", "mid": "Mid", "high": "High"})
READINGS = OpenRows("Reading", per_run=False, at_least=5)
_ERROR, _RESPONSE = PS1.section("2.12"), PS1.section("2.15")


class Certificates(Table):
    given_as = Choice(
        "The attenuators are certified in", {"opacity": "Opacity", "density": "Optical density"}, default="opacity"
    )


certificates = Certificates("certificates", "Attenuator certificates", applies=scope.error)
_AS_OPACITY = certificates.given_as.is_("opacity")


class Attenuators(Table):
    serial = Text("Serial number", optional=True)
    opacity = Input("Op_c", "Certified opacity", OPACITY, at_least=0, below=100, applies=_AS_OPACITY)
    density = Input("D_c", "Certified optical density", at_least=0, applies=~_AS_OPACITY)
    known = Formula(
        "Op_1", "Opacity", OPACITY, when(_AS_OPACITY, opacity, opacity_of(density)), decimals=2, cite=DENSITY
    )
    expected = Formula(
        "Op_2",
        "Reading expected",
        OPACITY,
        when(monitor.corrected, at_outlet(known), known),
        decimals=2,
        unconfirmed=True,
        cite=PATH_CORRECTION,
    )


attenuators = Attenuators("attenuators", "Attenuators", LEVELS, applies=scope.error)


class Readings(Table):
    def __init__(self) -> None:
        note = "Five readings with each attenuator, never the same attenuator twice in a row."
        super().__init__("readings", "Monitor readings", READINGS, applies=scope.error, note=note)
        shown = {
            key: self.add(key, Input(f"R_{key}", name, OPACITY, at_most=100, decimals=1))
            for key, name in LEVELS.labels.items()
        }
        self.differences = {
            key: self.add(
                f"{key}_difference",
                Formula(
                    f"d_{key}",
                    f"{name}, difference",
                    OPACITY,
                    shown[key] - attenuators.expected.row(key),
                    decimals=2,
                    cite=_ERROR,
                ),
            )
            for key, name in LEVELS.labels.items()
        }


readings = Readings()


class CalibrationError(Statistics):
    def __init__(self) -> None:
        super().__init__("error", "Calibration error", LEVELS, readings.differences, scope.error, _ERROR)
        self.acceptable = Check(
            "The calibration error is within its limit",
            self.error <= limits.error,
            cite=PERFORMANCE,
            consequence="Correct the monitor and repeat the test.",
        )


error = CalibrationError()


class Steps(Table):
    upscale = Input("t_up", "Upscale: time to 95 % of the step", "s", at_least=0)
    downscale = Input("t_down", "Downscale: time to 95 % of the step", "s", at_least=0)


steps = Steps("steps", "Step changes", OpenRows("Step", per_run=False, at_least=5), applies=scope.response)


class Response(Table):
    upscale = Formula("t_up,avg", "Mean upscale time", "s", mean(steps.upscale), decimals=1, cite=_RESPONSE)
    downscale = Formula("t_down,avg", "Mean downscale time", "s", mean(steps.downscale), decimals=1, cite=_RESPONSE)
    time = Formula("t_r", "Response time", "s", (upscale + downscale) / 2, decimals=1, unconfirmed=True, cite=_RESPONSE)
    acceptable = Check(
        "The response time is within its limit",
        time <= limits.response,
        cite=PERFORMANCE,
        consequence="Correct the monitor and repeat the test.",
    )


response = Response("response", "Response time", applies=scope.response)
