"""Opening, saving and closing the window's job, with its lock and its recovery copy."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

import forms
from core.documents import is_workbook, open_job
from core.errors import Cancelled, FluebookError
from core.jobs import SUFFIX
from core.jobs.job import Job
from core.progress import Progress
from core.storage import lock, recovery
from core.storage.job_file import load_job, save_job
from core.storage.presence import Presence
from core.storage.reading import FormFinder
from core.storage.recovery import Stamp, Unsaved, stamp_of
from gui import settings
from gui.document import Document
from gui.files.autosave import Autosave
from gui.widgets import file_dialogs, messages
from gui.widgets.tasks import wait_for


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
        stamp = stamp_of(path)
        job = self._read(f"Opening {path.name}", partial(open_job, path, self.find_form))
        if job is None:
            if stamp is None:
                settings.forget_file(path)
            return
        # A workbook is only read: the job is saved as a job.
        document = Document(job, name=path.stem) if is_workbook(path) else Document(job, path)
        if document.path and (holder := lock.other_holder(path, self._token)):
            text = f"{path.name} is in use. {holder}\n\nIf you both save it, one of you loses work."
            answer = messages.choose(
                self._window, "The job is in use", text, "Open a copy", "Open anyway", messages.CANCEL
            )
            if answer is None:
                return
            if answer == "Open a copy":
                document.path, document.name = None, f"{path.stem} (copy)"
        settings.remember_file(path)
        self.adopt(document, stamp)

    def recover(self, unsaved: Unsaved) -> None:
        if not self.may_close():
            return
        if job := self._read("Recovering", lambda _: load_job(unsaved.copy, self.find_form)):
            document = Document(job, unsaved.original, unsaved.name)
            document.mark_unsaved()
            self.adopt(document, unsaved.stamp)
            if self.autosave and self.autosave.keep_now():
                recovery.discard_copy(unsaved.copy.stem)
            document.notify("The unsaved work is recovered. Save the job to keep it.")

    def discard(self, unsaved: Unsaved) -> None:
        question = f"Discard the unsaved work on “{unsaved.name}”? This cannot be undone."
        if messages.choose(self._window, "Discard unsaved work", question, messages.CANCEL, "Discard"):
            recovery.discard_copy(unsaved.copy.stem)
            self.document_changed.emit()

    def adopt(self, document: Document | None, stamp: Stamp | None = None) -> None:
        """In place of the open job, without asking."""
        old = self.document
        if self.autosave is not None:
            self.autosave.discard()
            self.autosave.deleteLater()
        self.document = document
        self.autosave = Autosave(self, document, self._token, stamp) if document else None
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

    def _write(self, path: Path) -> bool:
        document, autosave = self.document, self.autosave
        assert document is not None and autosave is not None
        if objection := self._objection(path):
            text, *may_replace = objection
            answer = messages.choose(self._window, "Save", text, "Save as…", *may_replace, messages.CANCEL)
            if answer is None or answer == "Save as…":
                return answer is not None and self.save_as()
        job = document.job.copy()
        try:
            wait_for(self._window, f"Saving {path.name}", lambda _: save_job(job, path), cancellable=False)
        except FluebookError as error:
            text = f"{messages.sentence(str(error))}\n\nThe job is still open, and an earlier file is as it was."
            return (
                bool(messages.choose(self._window, "Not saved", text, "Save as…", messages.CANCEL)) and self.save_as()
            )
        document.job.keep(job.record)
        document.mark_saved(path)
        autosave.discard()
        autosave.stamp = stamp_of(path)
        self._lock(path)
        settings.remember_file(path)
        document.notify(f"Saved {path}")
        return True

    def _objection(self, path: Path) -> tuple[str, ...]:
        """Why not to write here, and then the button that does so all the same if that may be done."""
        assert self.document is not None and self.autosave is not None
        own, stamp = path == self.document.path, stamp_of(path)
        if stamp is None or (own and stamp == self.autosave.stamp):
            return ()
        try:
            wait_for(self._window, f"Reading {path.name}", lambda _: load_job(path, self.find_form), cancellable=False)
        except FluebookError as error:
            return (f"{messages.sentence(str(error))}\n\nFluebook does not replace a file that it cannot read.",)
        if own:
            return f"{path.name} has been changed since you opened it. Replacing it loses those changes.", "Replace"
        holder = lock.other_holder(path, self._token)
        return (f"{path.name} is in use. {holder}", "Replace") if holder else ()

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
