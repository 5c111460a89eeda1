"""The table in which the laboratory states its own uncertainties."""

from typing import Any

from PySide6.QtCore import Qt

from core.errors import FluebookError
from core.inputs.typed import split_unit
from core.jobs.job import Job
from core.model.fields import Constant, Input, Tolerance
from core.parsing import ParseError, parse_number, tidy
from core.uncertainty.labels import input_label
from core.uncertainty.propagation import is_entered, measured_inputs
from core.views.display import entered_text
from core.views.tolerances import in_log, is_independent, source_of, tolerance_of
from gui.appearance.theme import colours
from gui.document import Document
from gui.record.parts import Index, Lines, Role
from gui.widgets import messages

NAME, ABSOLUTE, UNIT, PERCENT, INDEPENDENT, SOURCE = range(6)

_INDEPENDENT_TIP = (
    "Tick where each cell errs on its own, as weighings do. Otherwise one error is common to all rows and runs."
)


class InputUncertainties(Lines):
    def __init__(self, document: Document) -> None:
        super().__init__(("Input", "±", "Unit", "± %", "Independent", "Source"), (ABSOLUTE, PERCENT))
        self._document = document
        self.fields: list[Input] = []

    def current_lines(self) -> list[tuple[str, ...]]:
        job = self._document.job
        self.fields = [field for field in measured_inputs(job.form) if _is_listed(job, field)]
        return [_line(job, field) for field in self.fields]

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        if index.column() == INDEPENDENT and self._can_be_independent(index):
            return flags | Qt.ItemFlag.ItemIsUserCheckable
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() in (ABSOLUTE, PERCENT) else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if index.column() == INDEPENDENT and self._can_be_independent(index):
            if role == Role.CheckStateRole:
                ticked = is_independent(self.fields[index.row()], self._tolerance(index))
                return Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
            if role == Role.ToolTipRole:
                return messages.tip(_INDEPENDENT_TIP)
        if index.column() in (ABSOLUTE, PERCENT) and role in (Role.BackgroundRole, Role.ForegroundRole):
            return colours().input_fill if role == Role.BackgroundRole else colours().input_text
        return super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        field, old, column = self.fields[index.row()], self._tolerance(index), index.column()
        if column != INDEPENDENT and value == self.data(index):
            return False

        def state(job: Job) -> None:
            absolute = _number(value, field.unit) if column == ABSOLUTE else old.absolute
            percent = _number(value, "%") if column == PERCENT else old.percent
            ticked = Qt.CheckState(value) == Qt.CheckState.Checked if column == INDEPENDENT else None
            if column != INDEPENDENT and not (tidy(value) or absolute or percent):
                job.reset_uncertainty(field)
            else:
                job.set_uncertainty(field, absolute, percent, is_independent(field, old) if ticked is None else ticked)

        return self._document.edit(f"Uncertainty of {field.label}", state)

    def _tolerance(self, index: Index) -> Tolerance:
        return tolerance_of(self._document.job.state, self.fields[index.row()]) or Tolerance()

    def _can_be_independent(self, index: Index) -> bool:
        field = self.fields[index.row()]
        return not in_log(field) and tolerance_of(self._document.job.state, field) is not None


def _is_listed(job: Job, field: Input) -> bool:
    has_default = field.default is not None and not isinstance(field, Constant)
    return field in job.state.uncertainties or (not field.option and (has_default or is_entered(job, field)))


def _line(job: Job, field: Input) -> tuple[str, ...]:
    label, tolerance = input_label(job.form, field), tolerance_of(job.state, field)
    if tolerance is None:
        return label, "", field.unit, "", "", "None stated"
    absolute = entered_text(tolerance.absolute) if tolerance.absolute or not tolerance.percent else ""
    percent = entered_text(tolerance.percent) if tolerance.percent else ""
    return label, absolute, field.unit, percent, "", source_of(job.state, field)


def _number(typed: str, unit: str) -> float:
    """A blank leaves that part of the uncertainty out."""
    text = tidy(typed).removeprefix("±").removeprefix("+/-").strip()
    text, typed_unit = split_unit(text.removesuffix(unit).strip(), unit)
    if typed_unit not in (None, unit):
        raise FluebookError(f"This uncertainty is entered in {unit}, not in {typed_unit}")
    try:
        return parse_number(text) if text else 0.0
    except ParseError as error:
        raise FluebookError(str(error)) from None
