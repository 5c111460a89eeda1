"""The window: the start screen or one job, under the menus."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget, QVBoxLayout, QWidget

import forms
from core.errors import FluebookError
from core.folders import user_folder
from core.jobs.file import SUFFIX
from core.jobs.reading import FormFinder
from core.model.sheets import Grid
from core.record.results import moved_notice, moved_results
from core.record.signing import signature_text
from core.record.summary import CHANGED_OUTSIDE
from core.version import VERSION
from gui import icons, messages, settings
from gui.banner import Banners
from gui.document import Document
from gui.exports import Exports
from gui.grid.model import Showing
from gui.job_files import JobFiles
from gui.legend import Legend
from gui.manual import FIRST_PAGE, Manual
from gui.menus import Menus
from gui.record.moved import show_moved
from gui.start_screen import StartScreen
from gui.tasks import TaskStrip
from gui.theme import apply_theme, colours
from gui.workspace import Workspace

_MESSAGE_MS = 12_000


class MainWindow(QMainWindow):
    def __init__(self, find_form: FormFinder = forms.find_form) -> None:
        super().__init__()
        self.setWindowIcon(icons.application_icon())
        self.setAcceptDrops(True)
        self.showing = Showing()
        self.manual: Manual | None = None
        self.files = JobFiles(self, find_form)
        self.tasks, self.banners, self._screens = TaskStrip(), Banners(), QStackedWidget()
        self.exports = Exports(self, self.tasks, self.banners)
        self.menus = Menus(self)
        self._signature, self._legend = messages.label(), Legend()
        for widget in (self.tasks, self._signature, self._legend):
            self.statusBar().addPermanentWidget(widget)
        self.statusBar().setSizeGripEnabled(False)
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.banners)
        column.addWidget(self._screens, 1)
        self.setCentralWidget(centre)
        self.tasks.notified.connect(self.notify)
        self.files.document_changed.connect(self._follow_document)
        self.files.autosaved.connect(self._follow_autosave)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_colours)
        self.resize(1340, 700)
        self._follow_document()

    @property
    def has_job(self) -> bool:
        return isinstance(self._screens.currentWidget(), Workspace)

    @property
    def document(self) -> Document:
        return self.workspace.document

    @property
    def workspace(self) -> Workspace:
        shown = self._screens.currentWidget()
        assert isinstance(shown, Workspace), "no job is open"
        return shown

    def show_as_last_time(self) -> None:
        if self.restoreGeometry(QByteArray.fromHex(settings.setting("geometry").encode())):
            self.show()
        else:
            self.resize(self.size().boundedTo(self.screen().availableSize()))
            self.showMaximized()

    def notify(self, text: str) -> None:
        self.statusBar().showMessage(" ".join(text.split()), _MESSAGE_MS)

    def set_showing(self, showing: Showing) -> None:
        self.showing = showing
        self.workspace.set_showing(showing)

    def set_appearance(self, appearance: str) -> None:
        settings.settings().setValue("appearance", appearance)
        self._follow_colours()

    def import_data(self, path: Path | None = None, grid: Grid | None = None) -> None:
        from gui.importing import import_file

        self.document.finish_typing()
        import_file(self, self.document, path, grid, self.document.page.run)

    def open_manual(self, page: str = FIRST_PAGE) -> None:
        self.manual = self.manual or Manual(self)
        self.manual.open_page(page)

    def about(self) -> None:
        text = (
            f"Fluebook {VERSION}\n\nCalculations for air emission test methods, with the formula behind every number."
            f"\n\nRecovery copies, settings and the error log are kept in\n{user_folder()}"
        )
        messages.tell(self, "About Fluebook", text)

    def _follow_document(self) -> None:
        self.banners.withdraw(*self.banners.texts)
        self.statusBar().clearMessage()
        if document := self.files.document:
            for signal in (document.changed, document.record_changed, document.file_changed):
                signal.connect(self._show_status)
            document.cell_changed.connect(self.menus.refresh)
            document.notified.connect(self.notify)
            self._say_what_moved(document)
        self._build_screen()

    def _say_what_moved(self, document: Document) -> None:
        if document.job.record.changed_outside:
            self.banners.post("outside", f"{CHANGED_OUTSIDE}.", grave=True)
        if notice := moved_notice(document.job, moved_results(document.job)):
            self.banners.post("moved", f"{notice}.", {"Show them": lambda: show_moved(self, document)}, grave=True)

    def _build_screen(self) -> None:
        document, old = self.files.document, self._screens.currentWidget()
        screen = self._start_screen() if document is None else self._workspace(document)
        if old is not None:
            self.setFocus()
            self._screens.removeWidget(old)
            old.deleteLater()
        self._screens.addWidget(screen)
        for widget in (self.menus.toolbar, self._legend):
            widget.setVisible(document is not None)
        self._show_status()
        if isinstance(screen, Workspace):
            screen.focus_page()

    def _workspace(self, document: Document) -> Workspace:
        workspace = Workspace(document, self.menus.shared, self.showing)
        workspace.side.setHidden(not self.menus.actions["Side panel"].isChecked())
        workspace.moved.connect(self.menus.refresh)
        workspace.import_wanted.connect(partial(self.import_data, None))
        return workspace

    def _start_screen(self) -> StartScreen:
        screen = StartScreen()
        screen.new_wanted.connect(self.files.new)
        screen.example_wanted.connect(self.files.open_example)
        screen.open_wanted.connect(self.files.open)
        screen.recovery_wanted.connect(self.files.recover)
        screen.discard_wanted.connect(self.files.discard)
        return screen

    def _show_status(self) -> None:
        document = self.files.document
        if document is None:
            self.setWindowTitle("Fluebook")
        else:
            self.setWindowTitle(f"{document.name}{' •' * document.is_modified} — {document.job.form.title} — Fluebook")
        signed = document is not None and document.job.record.signature is not None
        self._signature.setText(signature_text(document.job) if document and signed else "")
        self.menus.refresh()

    def _follow_autosave(self, failure: str) -> None:
        if failure:
            self.banners.post("autosave", f"No recovery copy is being kept, so save often. {failure}.", grave=True)
        else:
            self.banners.withdraw("autosave")

    def _follow_colours(self) -> None:
        application, before = QApplication.instance(), colours()
        assert isinstance(application, QApplication)
        apply_theme(application, settings.setting("appearance"))
        if colours() is not before:
            if self.files.document:
                self.files.document.finish_typing()
            self.menus.paint_icons()
            self._build_screen()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _files_in(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        # A dialog opened from here would freeze the program that the file was dragged from.
        QTimer.singleShot(0, self, partial(self._take_files, _files_in(event.mimeData())))

    def _take_files(self, paths: list[Path]) -> None:
        for path in paths:
            if path.suffix.lower() == SUFFIX or _was_exported(path):
                self.files.open(path)
                return
            if not self.has_job:
                messages.tell(self, "Import", f"Start or open a job first, then drop {path.name} on it.")
                return
            self.import_data(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        question = "An export or an audit is still running. Stop it and quit?"
        if self.tasks.running and not messages.choose(self, "Quit", question, messages.CANCEL, "Stop and quit"):
            event.ignore()
        elif self.files.close():
            self.tasks.stop_all()
            settings.settings().setValue("geometry", bytes(self.saveGeometry().data()).hex())
        else:
            event.ignore()


def _was_exported(path: Path) -> bool:
    """Tells a workbook to open from a logger's or a lab's to import."""
    from core.workbook.package import opened
    from core.workbook.placement import JOB_DATA

    try:
        with opened(path) as package:
            return JOB_DATA in package.parts
    except FluebookError:
        return False


def _files_in(content: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in content.urls() if url.isLocalFile()]
