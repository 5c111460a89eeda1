"""Opening, saving and closing the window's job, with its lock and its recovery copy."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

import forms
from core.documents import is_workbook, open_job
from core.errors import Cancelled, FileChanged, FluebookError
from core.jobs import SUFFIX
from core.jobs.job import Job
from core.jobs.merging import events_since, merge
from core.progress import Progress
from core.storage import lock, recovery
from core.storage.job_file import job_as_known, known_version, load_job, save_job
from core.storage.presence import Presence
from core.storage.reading import FormFinder
from core.storage.recovery import Unsaved
from gui import settings
from gui.document import Document
from gui.files import merge_dialog
from gui.files.autosave import Autosave
from gui.widgets import file_dialogs, messages
from gui.widgets.tasks import wait_for


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:  # a drive that has been disconnected
        return False


class JobFiles(QObject):
    document_changed = Signal()
    autosaved = Signal(str)

    def __init__(self, window: QWidget, find_form: FormFinder) -> None:
        super().__init__(window)
        self.find_form = find_form
        self.document: Document | None = None
        self.autosave: Autosave | None = None
        self._window = window
        self._presence: Presence | None = None
        self._locked: Path | None = None

    @property
    def _token(self) -> str:
        self._presence = self._presence or Presence()
        return self._presence.token

    def new(self, key: str) -> None:
        if self.may_close() and (job := self._read("New job", lambda _: Job(self.find_form(key)))):
            self.adopt(Document(job))

    def open_example(self, key: str) -> None:
        if self.may_close() and (job := self._read("Opening the example", lambda _: forms.example(key))):
            self.adopt(Document(job, name=f"{job.form.title} example"))

    def open(self, path: Path | None = None) -> None:
        path = path or file_dialogs.ask_to_read(self._window, "Open", f"Jobs and exported workbooks (*{SUFFIX} *.xlsx)")
        if path is None or not self.may_close():
            return
        path = path.absolute()
        if unsaved := recovery.unsaved_work_on(path):
            text = (
                "Fluebook did not close normally. "
                f"It kept the unsaved work on {path.name} of {unsaved.when:%Y-%m-%d %H:%M}."
                "\n\nIf you open the saved file instead, that work stays on the start screen."
            )
            answer = messages.choose(
                self._window, "Unsaved work", text, "Recover", "Open the saved file", messages.CANCEL
            )
            if answer == "Recover":
                self._recover(unsaved)
            if answer != "Open the saved file":
                return
        job = self._read(f"Opening {path.name}", partial(open_job, path, self.find_form))
        if job is None:
            if not _exists(path):
                settings.forget_file(path)
            return
        # A workbook is only read: the job is saved as a job.
        document = Document(job, name=path.stem) if is_workbook(path) else Document(job, path)
        if document.path and (holder := lock.other_holder(path, self._token)):
            text = f"{path.name} is in use. {holder}\n\nIf you both edit it, whoever saves later is offered a merge."
            answer = messages.choose(
                self._window, "The job is in use", text, "Open anyway", "Open a copy", messages.CANCEL
            )
            if answer is None:
                return
            if answer == "Open a copy":
                document.path, document.name = None, f"{path.stem} (copy)"
        settings.remember_file(path)
        self.adopt(document)

    def recover(self, unsaved: Unsaved) -> None:
        if self.may_close():
            self._recover(unsaved)

    def _recover(self, unsaved: Unsaved) -> None:
        if job := self._read("Recovering", lambda _: recovery.recovered_job(unsaved, self.find_form)):
            document = Document(job, unsaved.original, unsaved.name)
            if self._adopt_unsaved(document):
                recovery.discard_copy(unsaved.copy.stem)
            document.notify("The unsaved work is recovered. Save the job to keep it.")

    def _adopt_unsaved(self, document: Document) -> bool:
        """Whether it has a recovery copy."""
        document.mark_unsaved()
        self.adopt(document)
        return self.autosave is not None and self.autosave.keep_now()

    def discard(self, unsaved: Unsaved) -> None:
        question = f"Discard the unsaved work on “{unsaved.name}”? This cannot be undone."
        if messages.choose(self._window, "Discard unsaved work", question, messages.CANCEL, "Discard"):
            recovery.discard_copy(unsaved.copy.stem)
            self.document_changed.emit()

    def adopt(self, document: Document | None) -> None:
        """In place of the open job, without asking."""
        old = self.document
        if self.autosave is not None:
            self.autosave.discard()
            self.autosave.deleteLater()
        self.document = document
        self.autosave = Autosave(self, document, self._token) if document else None
        if document and self.autosave:
            document.setParent(self)
            self.autosave.kept.connect(self.autosaved)
        self._lock(document.path if document else None)
        self.document_changed.emit()
        if old is not None:
            old.job.listeners.clear()
            old.deleteLater()

    def close(self) -> bool:
        if not self.may_close():
            return False
        self.adopt(None)
        if self._presence is not None:
            self._presence.end()
            self._presence = None
        return True

    def may_close(self) -> bool:
        if self.document is None:
            return True
        self.document.finish_typing()
        if not self.document.is_modified:
            return True
        question = f"Save the changes to “{self.document.name}”?"
        answer = messages.choose(self._window, "Unsaved changes", question, "Save", "Don’t save", messages.CANCEL)
        return self.save() if answer == "Save" else answer is not None

    def save(self) -> bool:
        return self._write(self.document.path) if self.document and self.document.path else self.save_as()

    def save_as(self) -> bool:
        if self.document is None:
            return False
        path = file_dialogs.ask_to_write(self._window, "Save the job", self.document.name, "Fluebook job", SUFFIX)
        return path is not None and self._write(path)

    def _write(self, path: Path, replaced: Job | None = None) -> bool:
        """`replaced` is what the file holds, if the analyst has chosen to give that up."""
        document, autosave = self.document, self.autosave
        assert document is not None and autosave is not None
        job = document.job.copy()
        job.files |= replaced.files if replaced else {}
        try:
            if _exists(path) and not known_version(job, path):
                job.files |= self._theirs(path).files
            if path != document.path and (holder := lock.other_holder(path, self._token)) and _exists(path):
                text = f"{path.name} is in use. {holder}"
                answer = messages.choose(self._window, "Save", text, "Save as…", "Replace", messages.CANCEL)
                if answer != "Replace":
                    return answer is not None and self.save_as()
            try:
                wait_for(self._window, f"Saving {path.name}", lambda _: save_job(job, path), cancellable=False)
            except FileChanged:
                return self._reconcile(document, job, path)
        except FluebookError as error:
            text = f"{messages.sentence(str(error))}\n\nThe job is still open, and an earlier file is as it was."
            answer = messages.choose(self._window, "Not saved", text, "Save as…", "Try again", messages.CANCEL)
            return self._write(path) if answer == "Try again" else answer is not None and self.save_as()
        document.job.keep(job.record)
        document.job.files = job.files
        document.mark_saved(path)
        autosave.discard()
        self._lock(path)
        settings.remember_file(path)
        document.notify(f"Saved {path}")
        return True

    def _theirs(self, path: Path) -> Job:
        """The job in a file that is about to be replaced."""
        try:
            read = partial(load_job, path, self.find_form)
            return wait_for(self._window, f"Reading {path.name}", lambda _: read(), cancellable=False)
        except FluebookError as error:
            refusal = "Fluebook does not replace a file that it cannot read."
            raise FluebookError(f"{messages.sentence(str(error))} {refusal}") from error

    def _reconcile(self, document: Document, mine: Job, path: Path) -> bool:
        """Saves a job whose file has changed, in the way that the analyst chooses."""
        theirs = self._theirs(path)
        base, title = job_as_known(mine, path), f"Merging {path.name}"
        try:
            merged = wait_for(self._window, title, lambda _: merge(base, mine, theirs), cancellable=False)
        except FluebookError as error:
            choices = (merge_dialog.SAVE_AS, merge_dialog.REPLACE, messages.CANCEL)
            answer = messages.choose(self._window, "The file has changed", f"{path.name} {error}.", *choices)
        else:
            dialog = merge_dialog.MergeDialog(self._window, path.name, merged, events_since(base, theirs))
            dialog.exec()
            answer, chosen = dialog.answer, dialog.take_theirs
            dialog.deleteLater()
        if answer == merge_dialog.MERGE:
            if chosen:
                merged = wait_for(self._window, title, lambda _: merge(base, mine, theirs, chosen), cancellable=False)
            # A new document has no undo steps, each of which would take their edits away again.
            together = Document(merged.job, path)
            together.page = document.page if document.page.run in (None, *merged.job.state.run_ids) else together.page
            self._adopt_unsaved(together)
            if document.cell and together.holds(document.cell):
                together.go_to(document.cell)
            return self._write(path)
        if answer == merge_dialog.REPLACE:
            return self._write(path, replaced=theirs)
        return answer is not None and self.save_as()

    def _lock(self, path: Path | None) -> None:
        if self._locked is not None and self._locked != path:
            lock.release_lock(self._locked, self._token)
        self._locked = path
        if path is not None:
            lock.take_lock(path, self._token)

    def _read(self, title: str, read: Callable[[Progress], Job]) -> Job | None:
        def work(progress: Progress) -> Job:
            job = read(progress)
            job.calculation.calculate_all()
            return job

        try:
            return wait_for(self._window, title, work)
        except Cancelled:
            return None
        except FluebookError as error:
            messages.tell(self._window, "Cannot open", messages.sentence(str(error)))
            return None
