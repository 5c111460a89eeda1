"""What every command works on: the open job, its files, and the places for news.

Whatever needs a job is imported on first use, so that the start screen shows before NumPy is loaded.
"""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMainWindow

from core.folders import user_folder
from core.jobs import TEMPLATE_SUFFIX
from core.version import VERSION
from gui import settings
from gui.widgets import messages
from gui.widgets.banner import Banners
from gui.widgets.tasks import TaskStrip

if TYPE_CHECKING:
    from core.model.sheets import Grid
    from core.storage.reading import FormFinder
    from core.views.bench.blocks import Showing
    from gui.document import Document
    from gui.files.exports import Exports
    from gui.files.job_files import JobFiles
    from gui.help.manual import Manual
    from gui.workspace.workspace import Workspace

_MESSAGE_MS = 12_000


class Frame(QMainWindow):
    document_changed = Signal()
    appearance_changed = Signal()

    def __init__(self, find_form: FormFinder) -> None:
        super().__init__()
        self.find_form = find_form
        self.manual: Manual | None = None
        self.tasks, self.banners = TaskStrip(), Banners()
        self._workspace: Workspace | None = None
        self.tasks.notified.connect(self.notify)

    @cached_property
    def files(self) -> JobFiles:
        from gui.files.job_files import JobFiles

        files = JobFiles(self, self.find_form)
        files.document_changed.connect(self.document_changed)
        files.autosaved.connect(self._follow_autosave)
        return files

    @cached_property
    def exports(self) -> Exports:
        from gui.files.exports import Exports

        return Exports(self, self.tasks, self.banners)

    @cached_property
    def showing(self) -> Showing:
        from core.views.bench.blocks import Showing

        return Showing()

    @property
    def has_job(self) -> bool:
        return self._workspace is not None

    @property
    def document(self) -> Document:
        return self.workspace.document

    @property
    def workspace(self) -> Workspace:
        assert self._workspace is not None, "no job is open"
        return self._workspace

    def new_job(self, key: str) -> None:
        from gui.start import new_jobs

        self._begin(new_jobs.by_questions(self, self.find_form(key)))

    def new_like_this(self) -> None:
        from gui.start import new_jobs

        self._begin(new_jobs.like(self.document))

    def new_from_template(self, path: Path | None = None) -> None:
        from gui.start import new_jobs

        self._begin(new_jobs.from_template(self, path, self.find_form))

    def _begin(self, document: Document | None) -> None:
        if document is not None and self.files.may_close():
            self.files.adopt(document)

    def open_example(self, key: str) -> None:
        self.files.open_example(key)

    def open_file(self, path: Path | None = None) -> None:
        if path is not None and path.suffix.lower() == TEMPLATE_SUFFIX:
            self.new_from_template(path)
        else:
            self.files.open(path)

    def notify(self, text: str) -> None:
        self.statusBar().showMessage(" ".join(text.split()), _MESSAGE_MS)

    def set_showing(self, showing: Showing) -> None:
        self.showing = showing
        self.workspace.set_showing(showing)

    def set_appearance(self, appearance: str) -> None:
        settings.settings().setValue("appearance", appearance)
        self.appearance_changed.emit()

    def import_data(self, path: Path | None = None, grid: Grid | None = None) -> None:
        from gui.importing import import_file

        self.document.finish_typing()
        import_file(self, self.document, path, grid, self.document.page.run)

    def import_clipboard(self, grid: Grid | None = None) -> None:
        from gui.importing import import_clipboard

        import_clipboard(self, self.document, grid, self.document.page.run)

    def open_manual(self, page: str = "") -> None:
        from gui.help.manual import FIRST_PAGE, Manual

        self.manual = self.manual or Manual(self)
        self.manual.open_page(page or FIRST_PAGE)

    def about(self) -> None:
        text = (
            f"Fluebook {VERSION}\n\nCalculations for air emission test methods, with the formula behind every number."
            f"\n\nRecovery copies, settings and the error log are kept in\n{user_folder()}"
        )
        messages.tell(self, "About Fluebook", text)

    def _follow_autosave(self, failure: str) -> None:
        if failure:
            self.banners.post("autosave", f"No recovery copy is being kept, so save often. {failure}.", grave=True)
        else:
            self.banners.withdraw("autosave")
