"""The job's sheets and runs in the order of the bench work, each with the mark of its gravest finding."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from core.review.completeness import runs_left_out
from core.views.layout import is_in_use, pages
from gui.appearance import icons
from gui.document import Document, Page
from gui.widgets.messages import tip
from gui.workspace.review import MARK_MEANINGS, gravest


class Navigator(QTreeWidget):
    page_chosen = Signal(object)

    def __init__(self, document: Document, other_pages: Sequence[str]) -> None:
        super().__init__()
        self._document = document
        self._other_pages = other_pages
        self._contents: object = None
        self._marks: Mapping[Page, str] = {}
        self.items_of_pages: dict[Page, QTreeWidgetItem] = {}
        self.items_of_runs: dict[str, QTreeWidgetItem] = {}
        self.setObjectName("navigator")
        self.setAccessibleName("Sheets")
        self.setHeaderHidden(True)
        self.setIconSize(QSize(14, 14))
        self.setIndentation(14)
        self.setExpandsOnDoubleClick(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.currentItemChanged.connect(self._follow)
        self.itemClicked.connect(self._click)

    def refresh(self, everything: bool) -> None:
        """Sheets that do not apply are left out, apart from the one that is open."""
        calculation, here = self._document.job.calculation, self._document.page
        titles = [
            (Page(sheet.key, run), sheet.title)
            for sheet, run in pages(calculation)
            if everything or (sheet.key, run) == here or is_in_use(calculation, sheet, run)
        ]
        titles += [(Page(title), title) for title in self._other_pages]
        left_out = runs_left_out(calculation)
        names = {run.id: run.name + " (left out)" * (run.id in left_out) for run in calculation.state.runs}
        with QSignalBlocker(self):
            if (titles, names) != self._contents:
                self._contents = (titles, names)
                self._fill(titles, names)
            item = self.items_of_pages.get(here)
            if item is not None and self.currentItem() is not item:
                # Imports and F8 pass through run after run, and would bury the sheets that follow them.
                if here.run and here.run != self.run_of(self.currentItem()):
                    for run, heading in self.items_of_runs.items():
                        heading.setExpanded(run == here.run)
                self.setCurrentItem(item)
                self.scrollToItem(item)
        self.viewport().update()

    def _fill(self, titles: list[tuple[Page, str]], names: dict[str, str]) -> None:
        opened = {run for run, item in self.items_of_runs.items() if item.isExpanded()}
        position = self.verticalScrollBar().value()
        self.items_of_pages, self.items_of_runs = {}, {}
        self.clear()
        bold = self.font()
        bold.setBold(True)
        for page, title in titles:
            if page.run and page.run not in self.items_of_runs:
                self.items_of_runs[page.run] = item = QTreeWidgetItem(self, [names[page.run]])
                item.setFont(0, bold)
            self.items_of_pages[page] = QTreeWidgetItem(self.items_of_runs[page.run] if page.run else self, [title])
        for run, item in self.items_of_runs.items():
            item.setExpanded(
                run in opened or run == self._document.page.run or (not opened and run == next(iter(names)))
            )
        self.show_marks(self._marks)
        self.verticalScrollBar().setValue(position)

    def show_marks(self, marks: Mapping[Page, str]) -> None:
        self._marks = marks
        marked = [(item, marks.get(page, "")) for page, item in self.items_of_pages.items()]
        for run, item in self.items_of_runs.items():
            marked.append((item, gravest(*(mark for page, mark in marks.items() if page.run == run))))
        for item, mark in marked:
            item.setIcon(0, icons.mark(mark))
            item.setToolTip(0, tip(f"{item.text(0)}\n{MARK_MEANINGS[mark]}".strip()))
            item.setData(0, Qt.ItemDataRole.AccessibleDescriptionRole, MARK_MEANINGS[mark])

    def run_of(self, item: QTreeWidgetItem | None) -> str | None:
        return next((r for r, its in self.items_of_runs.items() if item and its in (item, item.parent())), None)

    def _follow(self, item: QTreeWidgetItem | None) -> None:
        if page := next((page for page, its in self.items_of_pages.items() if its is item), None):
            self.page_chosen.emit(page)

    def _click(self, item: QTreeWidgetItem) -> None:
        """A run opens at the sheet that was open in another, which is how runs are compared."""
        run = self.run_of(item)
        if run and item.childCount():
            if run == self._document.page.run:
                item.setExpanded(not item.isExpanded())
            elif sheet := self.items_of_pages.get(Page(self._document.page.key, run)) or item.child(0):
                self.setCurrentItem(sheet)
