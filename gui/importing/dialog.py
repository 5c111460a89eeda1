"""The import dialog: it reads a file, shows what was understood, asks what is not clear, and enters the result."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QFrame, QHBoxLayout, QLineEdit, QStackedWidget, QVBoxLayout, QWidget

from core.errors import Cancelled, FluebookError
from core.importing.files.source import Pasted
from core.importing.grids.destinations import destinations, match_columns
from core.importing.grids.joining import Join
from core.importing.options import Notice, Question, ReadOptions
from core.importing.profiles import Profile, profiles_for, save_profile
from core.importing.reading import DataFile, read_data_file
from core.model.sheets import Grid
from gui.document import Document
from gui.importing.choosing import choose_file
from gui.importing.lab_page import LabPage
from gui.importing.page import Page
from gui.importing.panels import Notices, Questions, Settings, sentence
from gui.importing.table_page import TablePage
from gui.importing.widgets import Picker, button
from gui.widgets import messages
from gui.widgets.tasks import wait_for

_SIZE = (1180, 680)
_NOTICES = "Left out, assumed or replaced"


class ImportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget | None,
        document: Document,
        path: Path | Pasted,
        grid: Grid | None = None,
        run: str | None = None,
    ) -> None:
        super().__init__(parent)
        self._document, self._path, self._grid = document, path, grid
        self._job = job = document.job.copy()
        self._options = ReadOptions()
        self._sheets: list[str] = []
        self._data: DataFile | None = None
        self._offered: list[Profile] = []
        self.page: Page | None = None
        self.table_page = TablePage(job, grid, run or document.page.run) if destinations(job.form) else None
        self.lab_page = (
            LabPage(job, job.form.lab_results, grid, run or document.page.run) if job.form.lab_results else None
        )
        self.read_as = Picker("Import as", {True: "A laboratory's results", False: "A plain table"}, 18)
        self.settings, self.questions, self.notices = Settings(), Questions(), Notices()
        self.offer = Picker("Saved profiles", width=20)
        self.use_button = button("Use it", self._use_offer)
        self.save_button = button("Save profile…", self._save_profile)
        self.import_button = button("Import", self._import)
        self.import_button.setDefault(True)
        self.status = messages.label(wrap=True)
        self._summary = messages.label("", "muted")
        self._blank = messages.label("", wrap=True)
        self._banner = QFrame()
        self._pages = QStackedWidget()
        self._arrange()
        for page in filter(None, (self.table_page, self.lab_page)):
            self._pages.addWidget(page)
            page.planned.connect(self._show_plan)
        if self.table_page:
            self.table_page.join_wanted.connect(self._choose_join)
        if self.lab_page:
            self.lab_page.columns.pointed.connect(self._read_with)
        self.read_as.picked.connect(lambda: self._show_page())
        self.settings.changed.connect(self._read_with)
        self.questions.answered.connect(self._answer)

    def _arrange(self) -> None:
        self.setWindowTitle(f"Import {self._path.name}")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        room = self.screen().availableSize()
        self.resize(min(_SIZE[0], room.width() - 40), min(_SIZE[1], room.height() - 50))
        more = button("Reading settings", lambda: self.settings.setVisible(self.settings.isHidden()))
        more.setToolTip("For a file that was not read as it was meant")
        name = self.fontMetrics().elidedText(self._path.name, Qt.TextElideMode.ElideMiddle, 300)
        top = QHBoxLayout()
        top.addWidget(messages.label(name, "heading"))
        self._summary.setMinimumWidth(100)
        top.addWidget(self._summary, 1)
        top.addWidget(self.read_as)
        top.addWidget(more)
        self._banner.setObjectName("banner")
        offer = QHBoxLayout(self._banner)
        offer.setContentsMargins(10, 4, 10, 4)
        for widget in (messages.label("A profile was saved for files of this shape:"), self.offer, self.use_button):
            offer.addWidget(widget)
        offer.addStretch()
        self._blank.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages.addWidget(self._blank)
        self.notices.setFixedHeight(5 * self.fontMetrics().height() + 14)
        self._notices_heading = messages.label(_NOTICES, "muted")
        bottom = QHBoxLayout()
        bottom.addWidget(self.save_button)
        bottom.addWidget(self.status, 1)
        self.status.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        bottom.addWidget(self.import_button)
        bottom.addWidget(button(messages.CANCEL, self.reject))
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        for part in (self.settings, self._banner, self.questions):
            layout.addWidget(part)
            part.hide()
        layout.addWidget(self._pages, 1)
        layout.addWidget(self._notices_heading)
        layout.addWidget(self.notices)
        layout.addLayout(bottom)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a box ends the typing; it must not also start the import."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter) or not isinstance(self.focusWidget(), QLineEdit):
            super().keyPressEvent(event)

    def read(self) -> bool:
        """False if the analyst cancelled."""
        if not self._read_with(self._options):
            return False
        self._offer_profiles()
        return True

    def _load(self, path: Path | Pasted, options: ReadOptions) -> DataFile:
        parent = self if self.isVisible() else self.parentWidget()
        return wait_for(parent, f"Reading {path.name}", lambda progress: read_data_file(path, options, progress))

    def _read_with(self, options: ReadOptions) -> bool:
        try:
            data = self._load(self._path, options)
        except Cancelled:
            self.settings.show_options(self._options, self._sheets)
            return False
        except FluebookError as error:
            self._options, self._data = options, None
            self._show_fault(error)
        else:
            was_pointing = self.page is self.lab_page and self.lab_page is not None
            self._options, self._data, self._sheets = options, data, data.sheets
            self._summary.setText(data.summary)
            self.read_as.setVisible(self.lab_page is not None and self.table_page is not None)
            self.read_as.show_value(bool(self.lab_page and (data.lab or was_pointing or not self._fits_a_grid(data))))
            self._show_page()
        self.settings.show_options(self._options, self._sheets)
        return True

    def _fits_a_grid(self, data: DataFile) -> bool:
        grids = destinations(self._job.form)
        is_asked = any(self._grid and each.rows is self._grid.rows for each in grids)
        return is_asked or any(len(match_columns(data.table.columns, each).sure) > 1 for each in grids)

    def _show_fault(self, error: FluebookError) -> None:
        cause = str(error).removeprefix(f"{self._path}: ")
        cause = f"the file {cause}" if cause.startswith(("is ", "has ", "holds ", "cannot ", "unpacks ")) else cause
        asked = [Question(cause, error.option, error.choices)] if isinstance(error, Question) else []
        self.page = None
        self.questions.show_questions(asked, lambda question: None)
        self._blank.setText("The file has two readings. Say above which is meant." if asked else sentence(cause))
        self._pages.setCurrentWidget(self._blank)
        self._summary.clear()
        self.status.clear()
        for widget in (self.read_as, self.notices, self._notices_heading):
            widget.hide()
        for each in (self.import_button, self.save_button):
            each.setEnabled(False)

    def _show_page(self) -> None:
        data = self._data
        assert data is not None
        page = self.lab_page if self.read_as.value else self.table_page
        if page is None:
            self._show_fault(FluebookError(f"{self._job.form.title} has no grid that takes a table"))
            return
        self.page = page
        self._pages.setCurrentWidget(page)
        self.notices.show()
        self._notices_heading.show()
        page.show_file(data, self._options)

    def _offer_profiles(self) -> None:
        job, path, options = self._job, self._path, self._options
        with suppress(Cancelled):
            self._offered = wait_for(
                self.parentWidget(), "Looking for profiles", lambda _: profiles_for(job, path, options)
            )
        self.offer.offer({index: each.name for index, each in enumerate(self._offered)}, 0)
        self._banner.setVisible(bool(self._offered))

    def _use_offer(self) -> None:
        profile = self._offered[self.offer.value]
        if self._read_with(self._options.over(profile.reading)) and self._data:
            self.read_as.show_value(profile.destination is None)
            self._show_page()
            if self.page:
                self.page.use(profile)
            self._banner.setVisible(len(self._offered) > 1)

    def _answer(self, question: Question, answer: str) -> None:
        if self.page:
            self.page.answer(question, answer)
        elif self._read_with(self._options.answered(question, answer)) and question.option == "sheet":
            self._offer_profiles()

    def _show_plan(self) -> None:
        page = self.page
        assert page is not None
        plan = page.plan
        self.questions.show_questions(page.questions, page.answer_to)
        self.notices.show_notices(plan.problems, [*plan.notices, *(Notice(f"replaced: {t}") for t in plan.replaced)])
        # The list is short, and a warning below its edge must not go unseen.
        warnings = sum(notice.warning for notice in plan.notices)
        self._notices_heading.setText(_NOTICES + f": {messages.counted(warnings, 'warning')}" * bool(warnings))
        if plan.questions:
            self.status.setText(f"Answer {messages.counted(len(plan.questions), 'question')} above to go on.")
        else:
            cause = plan.problems[0].partition(":")[0][:150] if plan.problems else "nothing in the file can be entered"
            self.status.setText(sentence(plan.summary if plan.is_ready else cause))
        self.import_button.setEnabled(plan.is_ready)
        self.save_button.setEnabled(plan.is_ready)

    def _choose_join(self) -> None:
        folder = self._path.parent if isinstance(self._path, Path) else None
        if path := choose_file(self, "Join another file by time", folder):
            self.join(path)

    def join(self, path: Path) -> None:
        options = ReadOptions()
        while self.table_page:
            try:
                self.table_page.set_joins([*self.table_page.joins, Join(self._load(path, options))])
                if self.table_page.tabs.isTabVisible(self.table_page.tabs.indexOf(self.table_page.alignment)):
                    self.table_page.tabs.setCurrentWidget(self.table_page.alignment)
                return
            except Question as question:
                answers = {label: answer for answer, label in question.choices.items()}
                chosen = messages.choose(self, path.name, messages.sentence(str(question)), *answers, messages.CANCEL)
                if chosen is None:
                    return
                options = options.answered(question, answers[chosen])
            except FluebookError as error:
                messages.tell(self, path.name, messages.sentence(str(error)))
                return
            except Cancelled:
                return

    def _save_profile(self) -> None:
        prompt = "It will be offered for files with the same headings. Its name:"
        name = messages.ask_text(self, "Save the profile", prompt, Path(self._path.name).stem)
        if name and self.page and self._data:
            try:
                save_profile(replace(self.page.to_save(name), reading=self._options), self._job, self._data)
            except FluebookError as error:
                messages.tell(self, "Save the profile", sentence(str(error)))
            else:
                self.status.setText(f"The profile is saved. {sentence(self.page.plan.summary)}")

    def _import(self) -> None:
        # What is being typed counts, even where the button takes no focus.
        self.import_button.setFocus()
        if self.page is None or not self.page.plan.is_ready:
            return
        plan = self.page.plan
        if self._document.edit(plan.label, plan.apply):
            self._document.notify(f"Imported {plan.summary}")
            if plan.first_cell:
                self._document.go_to(plan.first_cell)
            self.accept()
