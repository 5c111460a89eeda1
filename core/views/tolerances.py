"""The uncertainty of an input: the analyst's own, or else the method's tolerance."""

from typing import TypeGuard

from core import units
from core.errors import FluebookError
from core.inputs.state import JobState
from core.model.fields import Field, Input, Tolerance
from core.model.form import Form
from core.model.rows import OpenRows
from core.views.display import brief

_LARGEST = 1e12


def is_measured(field: Field) -> TypeGuard[Input]:
    """Counts and row numbers are exact."""
    return isinstance(field, Input) and not field.whole


def in_log(field: Field) -> bool:
    return isinstance(field.rows, OpenRows) and field.rows.log


def is_temperature(field: Field) -> bool:
    return units.dimension(field.unit) == "temperature"


def tolerance_of(state: JobState, field: Field) -> Tolerance | None:
    return state.uncertainties.get(field, field.tolerance) if is_measured(field) else None


def source_of(state: JobState, field: Input) -> str:
    return "The laboratory" if field in state.uncertainties else (field.tolerance or Tolerance()).cite


def sharing_tolerance(form: Form, field: Field) -> list[Field]:
    """It and the inputs read from the same instrument. Two readings of a meter with unlike errors would not cancel."""
    declared = field.tolerance if isinstance(field, Input) else None
    if declared is None or not declared.instrument:
        return [field]
    return [
        each for each in form.entries if is_measured(each) and (each.tolerance, each.unit) == (declared, field.unit)
    ]


def own_tolerance(field: Field, absolute: float, percent: float, independent: bool | None) -> Tolerance:
    """What is not said, such as the instrument that it shares with other inputs, stays as the form declares it."""
    if not is_measured(field):
        raise FluebookError(f"{field.label} is not a measured input, and takes no uncertainty")
    if not (0 <= absolute < _LARGEST and 0 <= percent <= 100):
        raise FluebookError(f"{field.label}: an uncertainty is a number from 0 up, and at most 100 %")
    if independent and in_log(field):
        raise FluebookError(f"{field.label}: a sensor's error is common to its whole log")
    declared = field.tolerance or Tolerance()
    independent = is_independent(field, declared) if independent is None else independent
    return Tolerance(float(absolute), float(percent), "", independent, "" if independent else declared.instrument)


def is_independent(field: Field, tolerance: Tolerance) -> bool:
    return tolerance.independent and not tolerance.instrument and not in_log(field)


def tolerance_text(field: Field, tolerance: Tolerance | None) -> str:
    """Such as "± 0.1 mg each" or "± 0.5 °F and ± 1 %"."""
    if tolerance is None:
        return ""
    in_percent = field.unit.startswith("%")
    of = " of the absolute temperature" if is_temperature(field) else " of the reading" * in_percent
    parts = [f"± {brief(tolerance.absolute)} {field.unit}{' absolute' * in_percent}".strip()] * bool(tolerance.absolute)
    parts += [f"± {brief(tolerance.percent)} %{of}"] * bool(tolerance.percent)
    if not parts:
        return "exact"
    return " and ".join(parts) + " each" * is_independent(field, tolerance)
