"""Taking values from another job's file."""

import hashlib
from functools import partial

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QVBoxLayout, QWidget

from core.errors import Cancelled, FluebookError
from core.files import describe
from core.inputs.state import Cell
from core.jobs import SUFFIX
from core.jobs.job import Job
from core.jobs.supplies import Giver, Taker, giving_runs, offered, take, takers
from core.model.usage.workflow import Supply
from core.progress import Progress
from core.review.checks import counts_text, outcome_counts, quantity_text
from core.review.completeness import completeness
from core.review.runs import runs_left_out
from core.storage.job_file import load_job
from core.storage.reading import FormFinder
from gui.document import Document
from gui.widgets import file_dialogs, messages
from gui.widgets.tasks import wait_for


class SupplyDialog(QDialog):
    def __init__(self, parent: QWidget | None, job: Job, supply: Supply, giver: Giver) -> None:
        super().__init__(parent)
        self.setWindowTitle(supply.title)
        self.setMinimumWidth(520)
        self._supply, self._giver = supply, giver
        self._runs, places = giving_runs(giver.job, supply), takers(job, supply)
        calculation = giver.job.calculation
        left_out, lacks = runs_left_out(calculation), completeness(calculation).summary
        names = [run and giver.job.state.run_name(run) for run in self._runs]
        titles = [
            f"{name or 'These values'}{' (left out)' * (run in left_out)}"
            for name, run in zip(names, self._runs, strict=True)
        ]
        self.boxes: dict[Taker, QComboBox] = {}
        rows = QFormLayout()
        for taker in places:
            self.boxes[taker] = box = QComboBox()
            box.addItems(["Leave as it is", *titles])
            # Only what is beyond doubt is chosen beforehand.
            if len(places) == len(titles) == 1 or taker.title in names:
                box.setCurrentIndex(1 + (names.index(taker.title) if taker.title in names else 0))
            box.currentIndexChanged.connect(self._show_values)
            rows.addRow(messages.menu_text(taker.title), box)
        standing = f"Its checks: {counts_text(outcome_counts(calculation))}." + f" It is a draft: {lacks}." * bool(
            lacks
        )
        self.values = messages.label(wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._take = buttons.addButton("Take", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addWidget(messages.label(f"From {giver.description}. {standing}", wrap=True))
        column.addLayout(rows)
        column.addWidget(self.values)
        column.addWidget(buttons)
        self._take.setDefault(True)
        self._show_values()

    @property
    def chosen(self) -> dict[Taker, str | None]:
        return {taker: self._runs[box.currentIndex() - 1] for taker, box in self.boxes.items() if box.currentIndex()}

    def _show_values(self) -> None:
        job = self._giver.job
        run = next(iter(self.chosen.values()), self._runs[0])
        sources = offered(job, self._supply, run).items()
        lines = [f"{entry.label}: {quantity_text(job.calculation, cell) or 'none'}" for entry, cell in sources]
        self.values.setText("\n".join([job.state.run_name(run), *lines] if run else lines))
        self._take.setEnabled(bool(self.chosen))


def take_from_job(parent: QWidget, document: Document, supply: Supply, find_form: FormFinder) -> None:
    path = file_dialogs.ask_to_read(parent, f"{supply.title}: choose the job", f"Jobs (*{SUFFIX})")
    if path is None:
        return

    def read(progress: Progress) -> Giver:
        job = load_job(path, find_form)
        try:
            giving_runs(job, supply)
            digest = hashlib.sha256(path.read_bytes()).hexdigest()
        except (FluebookError, OSError) as error:
            raise FluebookError(f"{path}: {describe(error) if isinstance(error, OSError) else error}") from error
        job.calculation.calculate_all()
        return Giver(job, path.name, digest)

    try:
        giver = wait_for(parent, f"Reading {path.name}", read)
    except Cancelled:
        return
    except FluebookError as error:
        messages.tell(parent, supply.title, messages.sentence(str(error)))
        return
    dialog = SupplyDialog(parent, document.job, supply, giver)
    label = f"Take {supply.title} from {path.name}"
    if dialog.exec() and document.edit(label, partial(take, supply=supply, giver=giver, runs=dialog.chosen)):
        taker = next(iter(dialog.chosen))
        document.go_to(Cell(next(iter(supply.values)), taker.run, taker.row))
        document.notify(f"Taken from {giver.description}")
    dialog.deleteLater()
