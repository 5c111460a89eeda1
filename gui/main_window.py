"""The window: the start screen or one job, under the menus."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QMimeData, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QStackedWidget, QVBoxLayout, QWidget

import forms
from core.errors import FluebookError
from core.jobs import SUFFIX, TEMPLATE_SUFFIX
from gui import settings
from gui.appearance import icons
from gui.appearance.theme import apply_theme, colours
from gui.commands.menus import Menus
from gui.frame import Frame
from gui.start.start_screen import StartScreen
from gui.widgets import messages

if TYPE_CHECKING:
    from core.storage.reading import FormFinder
    from gui.document import Document
    from gui.workspace.workspace import Workspace

# The least width of the window, in heights of a line.
_FOR_TOOLBAR_TITLES, _FOR_SIDE_PANEL = 78, 65


class MainWindow(Frame):
    def __init__(self, find_form: FormFinder = forms.find_form) -> None:
        super().__init__(find_form)
        self.setWindowIcon(icons.application_icon())
        self.setAcceptDrops(True)
        self._legend: QWidget | None = None
        self._is_narrow = False
        self._screens = QStackedWidget()
        self.menus = Menus(self)
        self._signature, self.selection = messages.label(), messages.label()
        for widget in (self.tasks, self.selection, self._signature):
            self.statusBar().addPermanentWidget(widget)
        self.statusBar().setSizeGripEnabled(False)
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.banners)
        column.addWidget(self._screens, 1)
        self.setCentralWidget(centre)
        self.document_changed.connect(self._follow_document)
        self.appearance_changed.connect(self._follow_colours)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_colours)
        self.resize(1340, 700)
        self._build_screen(None)

    def show_as_last_time(self) -> None:
        if self.restoreGeometry(QByteArray.fromHex(settings.setting("geometry").encode())):
            self.show()
        else:
            self.resize(self.size().boundedTo(self.screen().availableSize()))
            self.showMaximized()

    def _follow_document(self) -> None:
        self.banners.withdraw(*self.banners.texts)
        self.statusBar().clearMessage()
        if document := self.files.document:
            for signal in (document.changed, document.record_changed, document.file_changed):
                signal.connect(self._show_status)
            document.cell_changed.connect(self.menus.refresh)
            document.notified.connect(self.notify)
            self.menus.commands.say_what_moved(document)
        self._build_screen(document)

    def _build_screen(self, document: Document | None) -> None:
        old = self._screens.currentWidget()
        self._workspace = self._new_workspace(document) if document else None
        if old is not None:
            self.setFocus()
            self._screens.removeWidget(old)
            old.deleteLater()
        self._screens.addWidget(self._workspace or self._start_screen())
        self.menus.toolbar.setVisible(self.has_job)
        self._show_selection()
        self._show_status()
        if self._workspace:
            self._workspace.focus_page()

    def _new_workspace(self, document: Document) -> Workspace:
        from gui.workspace.legend import Legend
        from gui.workspace.workspace import SharedActions, Workspace

        if self._legend is None:
            self._legend = Legend()
            self.statusBar().addPermanentWidget(self._legend)
        menus = self.menus
        shared = SharedActions(menus.actions["Back"], menus.actions["Forward"], menus.of_cells)
        workspace = Workspace(document, shared, self.showing)
        workspace.side.setHidden(self._is_narrow or not menus.actions["Side panel"].isChecked())
        workspace.zoom_wanted.connect(menus.commands.zoom)
        for signal in (workspace.selection_changed, workspace.moved, document.changed):
            signal.connect(self._show_selection)
        workspace.moved.connect(menus.refresh)
        workspace.import_wanted.connect(partial(self.import_data, None))
        return workspace

    def _start_screen(self) -> StartScreen:
        screen = StartScreen()
        screen.new_wanted.connect(self.new_job)
        screen.example_wanted.connect(self.open_example)
        screen.template_wanted.connect(self.new_from_template)
        screen.open_wanted.connect(self.open_file)
        screen.recovery_wanted.connect(lambda unsaved: self.files.recover(unsaved))
        screen.discard_wanted.connect(lambda unsaved: self.files.discard(unsaved))
        return screen

    def _show_status(self) -> None:
        if self.has_job:
            document = self.document
            self.setWindowTitle(f"{document.name}{' •' * document.is_modified} — {document.job.form.title} — Fluebook")
        else:
            self.setWindowTitle("Fluebook")
        self._signature.setText(self.menus.commands.signature() if self.has_job else "")
        self.menus.refresh()

    def _show_selection(self) -> None:
        text = ""
        if self.has_job and (grid := self.workspace.grid):
            from gui.grid.statistics import selection_text

            text = selection_text(grid)
        self.selection.setText(text)
        if self._legend is not None:
            self._legend.setVisible(self.has_job and not text and not self._is_narrow)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A small screen, or one that is scaled up, gives its room to the page."""
        lines = self.width() / self.fontMetrics().height()
        self.menus.fit_toolbar(lines < _FOR_TOOLBAR_TITLES)
        narrow = lines < _FOR_SIDE_PANEL
        if narrow != self._is_narrow:
            self._is_narrow = narrow
            if self.has_job:
                self.workspace.side.setHidden(narrow)
                self.menus.refresh()
            self._show_selection()
        super().resizeEvent(event)

    def _follow_colours(self) -> None:
        application, before = QApplication.instance(), colours()
        assert isinstance(application, QApplication)
        apply_theme(application, settings.setting("appearance"))
        if colours() is not before:
            if self.has_job:
                self.document.finish_typing()
            self.menus.paint_icons()
            self._build_screen(self.document if self.has_job else None)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _files_in(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        # A dialog opened from here would freeze the program that the file was dragged from.
        QTimer.singleShot(0, self, partial(self._take_files, _files_in(event.mimeData())))

    def _take_files(self, paths: list[Path]) -> None:
        for path in paths:
            if path.suffix.lower() in (SUFFIX, TEMPLATE_SUFFIX) or _was_exported(path):
                self.open_file(path)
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
    from core.workbook.manifest import JOB_DATA
    from core.workbook.reading.package import opened

    try:
        with opened(path) as package:
            return JOB_DATA in package.parts
    except FluebookError:
        return False


def _files_in(content: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in content.urls() if url.isLocalFile()]
