"""Ways to a new job: by its questions, from the open job, or from a template."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.errors import FluebookError
from core.jobs import TEMPLATE_SUFFIX
from core.jobs.job import Job
from core.jobs.templates import job_like
from core.model.form import Form
from core.storage.reading import FormFinder
from core.storage.template_file import job_from_template, save_template
from gui import settings
from gui.document import Document
from gui.start.questions import Questions, has_questions
from gui.widgets import file_dialogs, messages

_KIND = "Fluebook template"


def by_questions(parent: QWidget, form: Form) -> Document | None:
    job = Job(form)
    if has_questions(job):
        dialog = Questions(parent, job, is_new=True)
        accepted = dialog.exec()
        with job.unrecorded():
            dialog.apply(job)
        dialog.deleteLater()
        if not accepted:
            return None
    return Document(job)


def ask_again(parent: QWidget, document: Document) -> None:
    dialog = Questions(parent, document.job, is_new=False)
    if dialog.exec():
        document.edit("Set-up", dialog.apply)
    dialog.deleteLater()


def like(document: Document) -> Document:
    return _started(job_like(document.job), f"the job “{document.name}”")


def from_template(parent: QWidget, path: Path | None, find_form: FormFinder) -> Document | None:
    kinds = f"{_KIND} (*{TEMPLATE_SUFFIX})"
    path = path or file_dialogs.ask_to_read(parent, "New job from a template", kinds, settings.template_folder())
    try:
        return _started(job_from_template(path, find_form), f"the template “{path.stem}”") if path else None
    except FluebookError as error:
        messages.tell(parent, "Cannot open", messages.sentence(str(error)))
        return None


def keep_as_template(parent: QWidget, document: Document) -> None:
    title, folder = "Save as a template", settings.template_folder()
    if path := file_dialogs.ask_to_write(parent, title, document.name, _KIND, TEMPLATE_SUFFIX, folder):
        try:
            save_template(document.job, path)
        except FluebookError as error:
            messages.tell(parent, "Not saved", messages.sentence(str(error)))
        else:
            document.notify(f"Saved the set-up, and none of the measurements, as {path}")


def _started(job: Job, source: str) -> Document:
    job.log(f"New job with the set-up of {source}")
    return Document(job)
