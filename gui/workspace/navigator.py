"""The job's pages in the order of the work, each marked as complete, started or failing."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from core.views.bench.blocks import Showing
from core.views.bench.pages import bench_pages
from gui.appearance import icons
from gui.appearance.theme import colours
from gui.document import Document
from gui.widgets.messages import tip
from gui.workspace.review import MARK_MEANINGS


class Navigator(QListWidget):
    page_chosen = Signal(str)

    def __init__(self, document: Document, other_pages: Sequence[str]) -> None:
        super().__init__()
        self._document = document
        self._other_pages = other_pages
        self._marks: Mapping[str, str] = {}
        self.items_of_pages: dict[str, QListWidgetItem] = {}
        self.setObjectName("navigator")
        self.setAccessibleName("Pages")
        self.setIconSize(QSize(14, 14))
        self.setWordWrap(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.currentItemChanged.connect(self._choose)

    def refresh(self, showing: Showing) -> None:
        """Pages with nothing to show are left out, apart from the one that is open."""
        job, here = self._document.job, self._document.page.key
        pages = bench_pages(job.form, len(job.runs)).items()
        titles = {key: page.title for key, page in pages if key == here or page.is_in_use(job.calculation, showing)}
        titles |= {title: title for title in self._other_pages}
        with QSignalBlocker(self):
            if list(titles) != list(self.items_of_pages):
                self.clear()
                self.items_of_pages = {key: QListWidgetItem(title, self) for key, title in titles.items()}
                for title in self._other_pages:
                    self.items_of_pages[title].setForeground(colours().muted)
                self.show_marks(self._marks)
        self.follow(showing)

    def follow(self, showing: Showing) -> None:
        if item := self.items_of_pages.get(self._document.page.key):
            with QSignalBlocker(self):
                self.setCurrentItem(item)
            self.viewport().update()
        else:
            self.refresh(showing)

    def show_marks(self, marks: Mapping[str, str]) -> None:
        self._marks = marks
        for key, item in self.items_of_pages.items():
            mark = marks.get(key, "")
            item.setIcon(icons.mark(mark))
            item.setToolTip(tip(f"{item.text()}\n{MARK_MEANINGS[mark]}".strip()))
            item.setData(Qt.ItemDataRole.AccessibleDescriptionRole, MARK_MEANINGS[mark])

    def _choose(self, item: QListWidgetItem | None) -> None:
        if key := next((key for key, its in self.items_of_pages.items() if its is item), None):
            self.page_chosen.emit(key)
