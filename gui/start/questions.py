"""The few questions that decide what a job shows. They are asked of a new job, and can be answered again later."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from core.inputs.state import Cell
from core.jobs.job import Job
from core.jobs.templates import questions_of
from core.model.fields import Choice, Entry
from core.model.rows import FixedRows
from core.views.display import cell_text, named
from core.views.layout import in_use
from gui.widgets import messages

_MOST_RUNS = 24
_BOXES_IN_A_ROW = 6


class Questions(QDialog):
    """It works on a copy of the job; `apply` gives the job the answers."""

    def __init__(self, parent: QWidget | None, job: Job, *, is_new: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"New job: {job.form.title}" if is_new else "Set-up of the job")
        self._trial = Job(job.form, job.state)
        self.boxes: dict[Cell, QCheckBox | QComboBox] = {}
        self._rows: dict[Entry, QWidget] = {}
        self._answers: dict[Cell, object] = {}
        self._form = QFormLayout()
        self._form.setLabelAlignment(Qt.AlignmentFlag.AlignLeft)
        self._form.setHorizontalSpacing(16)
        for entry in questions_of(job.form):
            self._ask(entry)
        # A run that holds anything is removed from the Job menu, which asks first.
        filled = {run for (_, run), column in job.state.entries.items() if len(column) or column.notes}
        least = max((number for number, run in enumerate(job.runs, 1) if run.id in filled), default=1)
        self.runs = QSpinBox(minimum=least, maximum=max(_MOST_RUNS, len(job.runs)), value=len(job.runs))
        if job.form.has_runs:
            self._form.addRow("Number of &runs", self.runs)
        self.units = QComboBox()
        self.units.addItems(["US", "SI"])
        self.units.setCurrentText(job.state.unit_system)
        self._form.addRow("&Units", self.units)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        start = buttons.addButton("Start the job" if is_new else "Change", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        column.addLayout(self._form)
        later = "Job > Set-up changes these later. " * is_new + "What an answer hides is kept."
        column.addWidget(messages.label(later, "muted"))
        column.addWidget(buttons)
        start.setDefault(True)
        self._show_what_applies()

    def _ask(self, entry: Entry) -> None:
        label = messages.menu_text(named(self._trial.calculation, entry.label))
        if " " not in label:
            label = f"{entry.table.title} {label.lower()}"
        if isinstance(entry.rows, FixedRows):
            self._rows[entry] = self._boxes_for(entry, entry.rows)
            self._form.addRow(label, self._rows[entry])
        elif isinstance(entry, Choice):
            self._rows[entry] = self.boxes[Cell(entry)] = box = QComboBox()
            box.addItems([named(self._trial.calculation, words) for words in entry.choices.values()])
            box.setCurrentIndex(
                box.findText(named(self._trial.calculation, cell_text(self._trial.calculation, Cell(entry))))
            )
            box.currentIndexChanged.connect(lambda number: self._answer(Cell(entry), list(entry.choices)[number]))
            self._form.addRow(label, box)
        else:
            self._rows[entry] = self._box(Cell(entry), label)
            self._form.addRow("", self._rows[entry])
        self._rows[entry].setToolTip(messages.tip(entry.note))

    def _box(self, cell: Cell, label: str) -> QCheckBox:
        self.boxes[cell] = box = QCheckBox(label)
        box.setChecked(bool(self._trial.value(cell)))
        box.toggled.connect(partial(self._answer, cell))
        return box

    def _boxes_for(self, entry: Entry, rows: FixedRows) -> QWidget:
        holder = QWidget()
        grid = QGridLayout(holder)
        grid.setContentsMargins(0, 0, 0, 4)
        grid.setVerticalSpacing(2)
        boxes = [self._box(Cell(entry, None, row), label) for row, label in enumerate(rows.labels.values())]
        across = _BOXES_IN_A_ROW if max(map(len, rows.labels.values())) < 6 else 2
        for column, (title, checked) in enumerate((("&All", True), ("&None", False))):
            grid.addWidget(button := messages.link_button(title), 0, column, Qt.AlignmentFlag.AlignLeft)
            for box in boxes:
                button.clicked.connect(lambda _=False, box=box, checked=checked: box.setChecked(checked))
        for number, box in enumerate(boxes):
            grid.addWidget(box, 1 + number // across, number % across)
        return holder

    def _answer(self, cell: Cell, value: object) -> None:
        self._answers[cell] = value
        self._trial.set(cell, value)
        self._show_what_applies()

    def _show_what_applies(self) -> None:
        for entry, row in self._rows.items():
            if not isinstance(entry.rows, FixedRows):
                self._form.setRowVisible(row, bool(in_use(self._trial.calculation, entry, None)))

    def apply(self, job: Job) -> None:
        with job.editing("Set-up"):
            job.set_unit_system("SI" if self.units.currentText() == "SI" else "US")
            for cell, value in self._answers.items():
                if job.value(cell) != self._trial.value(cell):
                    job.set(cell, value)
            while len(job.runs) < self.runs.value():
                job.add_run()
            while len(job.runs) > self.runs.value():
                job.remove_run(job.runs[-1].id)


def has_questions(job: Job) -> bool:
    return job.form.has_runs or bool(questions_of(job.form))
