"""An open job on the screen: the navigator, the page, the panels, and the way from cell to cell."""

from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QApplication, QSplitter, QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from core.inputs.state import Cell
from core.model.rows import RUNS
from core.model.sheets import Sheet
from core.views.bench.blocks import Showing
from core.views.bench.pages import BenchPage, Part, bench_pages, page_keys
from gui.document import Document, Page
from gui.formula.bar import FormulaBar
from gui.grid.view import GridView
from gui.pages.bench_page import PageView
from gui.workspace import extras
from gui.workspace.findings_list import FindingsList
from gui.workspace.navigator import Navigator
from gui.workspace.review import Review
from gui.workspace.searching import next_missing


class SharedActions(NamedTuple):
    """The menus' actions that a workspace offers in places of its own."""

    back: QAction
    forward: QAction
    of_cells: list[QAction]


class _Place(NamedTuple):
    page: Page
    cell: Cell | None


class Workspace(QWidget):
    import_wanted = Signal(object)
    zoom_wanted = Signal(int)
    selection_changed = Signal()
    moved = Signal()

    def __init__(self, document: Document, shared: SharedActions, showing: Showing) -> None:
        super().__init__()
        self.document = document
        self.showing = showing
        self.page: QWidget | None = None
        self.behind: list[_Place] = []
        self.ahead: list[_Place] = []
        self._shared = shared
        self._unfolded: set[Part] = set()
        self._last_cells: dict[str, Cell | None] = {}
        self._runs = document.job.runs
        self._last_run = document.page.run or self._runs[0].id
        self._sized = self._is_dragged = False
        document.changed.connect(self._follow_edit)
        document.cell_wanted.connect(self.go_to)
        document.page_wanted.connect(self.focus_page)
        self.review = Review(self, document)
        self.review.finished.connect(self._show_review)
        self.navigator = Navigator(document, list(extras.PAGES))
        self.navigator.page_chosen.connect(lambda key: self.open_page(key, focus=self.navigator.underMouse()))
        self.navigator.itemActivated.connect(self.focus_page)
        self.formula_bar = FormulaBar(document, shared.back, shared.forward)
        self.formula_bar.finished.connect(self.focus_page)
        self.findings = FindingsList(document)
        self.findings.folded.connect(self._fit_findings)
        self.side = QTabWidget()
        self.side.setObjectName("side")
        for title in extras.SIDE_PANELS:
            self.side.addTab(QStackedWidget(), title)
        self.side.currentChanged.connect(self._make_panel)
        self._make_panel(0)
        self._holder = QStackedWidget()
        self._arrange()
        known = document.page.key in self.pages or document.page.key in extras.PAGES
        first = Page(next(iter(self.pages)))
        self._show(_Place(document.page if known else first, document.cell), focus=False)
        self.navigator.refresh(showing)

    def _arrange(self) -> None:
        self._middle = QSplitter(Qt.Orientation.Vertical)
        self._middle.splitterMoved.connect(lambda: setattr(self, "_is_dragged", True))
        self._across = QSplitter()
        for splitter, widgets, stretching in (
            (self._middle, (self._holder, self.findings), 0),
            (self._across, (self.navigator, self._middle, self.side), 1),
        ):
            splitter.setHandleWidth(1)
            splitter.setChildrenCollapsible(False)
            for number, widget in enumerate(widgets):
                splitter.addWidget(widget)
                splitter.setStretchFactor(number, int(number == stretching))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.formula_bar)
        column.addWidget(self._across, 1)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._sized:
            self._sized = True
            em, width = self.fontMetrics().height(), self.width()
            left, right = min(12 * em, width // 5), min(max(20 * em, width // 5), width // 3)
            self._across.setSizes([left, width - left - right, right])

    @property
    def pages(self) -> dict[str, BenchPage]:
        return bench_pages(self.document.job.form, len(self.document.job.runs))

    @property
    def run(self) -> str:
        """That of the current cell, or else the one whose logs are shown."""
        cell, runs = self.document.cell, self.document.job.state.run_ids
        if cell is not None and cell.field.rows is RUNS and cell.row < len(runs):
            return runs[cell.row]
        return self._run_to_show(cell.run if cell else None)

    @property
    def sheet(self) -> Sheet | None:
        """That of the current cell."""
        cell, page = self.document.cell, self.pages.get(self.document.page.key)
        return self.document.job.form.homes[cell.field][0] if cell else page.sheets[0] if page else None

    @property
    def grid(self) -> GridView | None:
        return self.page.current if isinstance(self.page, PageView) else None

    def panel(self, title: str) -> QWidget:
        """Brings a side panel to the front."""
        self.side.show()
        self.side.setCurrentIndex(list(extras.SIDE_PANELS).index(title))
        holder = self.side.currentWidget()
        panel = holder.currentWidget() if isinstance(holder, QStackedWidget) else None
        assert panel is not None
        return panel

    def _make_panel(self, number: int) -> None:
        holder = self.side.widget(number)
        if isinstance(holder, QStackedWidget) and not holder.count():
            panel = list(extras.SIDE_PANELS.values())[number](self.document)
            holder.addWidget(panel)
            holder.setFocusProxy(panel)

    def open_page(self, key: str, *, focus: bool = True) -> None:
        self.document.finish_typing()
        if key != self.document.page.key:
            self.document.notify("")
            self._leave_trail()
            self._show(_Place(Page(key), self._last_cells.get(key)), focus=focus)

    def turn_page(self, step: int) -> None:
        listed = list(self.navigator.items_of_pages)
        self.open_page(listed[(listed.index(self.document.page.key) + step) % len(listed)])

    def open_run(self, run: str) -> None:
        """Its logs and plots take the place of the other's."""
        self.document.finish_typing()
        self._last_run = run
        if isinstance(self.page, PageView) and self.document.page.run:
            self.document.page = self.document.page._replace(run=run)
            self.page.show_run(run)
        self.moved.emit()

    def turn_run(self, step: int) -> None:
        runs, cell = self.document.job.state.run_ids, self.document.cell
        run = runs[(runs.index(self.run) + step) % len(runs)]
        self.open_run(run)
        if cell and cell.run and isinstance(self.page, PageView):
            self.page.show_cell(cell._replace(run=run))

    def go_to(self, cell: Cell) -> None:
        """Also to one that is folded away, or hidden because it does not apply."""
        self.document.finish_typing()
        if not self.document.holds(cell):
            return
        if cell != self.document.cell:
            self._leave_trail()
        page = Page(page_keys(self.document.job.form)[cell.field], cell.run)
        self._show(_Place(page, cell), focus=True, reveal=True)

    def go_to_missing(self) -> None:
        if cell := next_missing(self.document.job.calculation, self.document.page.key, self.document.cell):
            self.go_to(cell)
        else:
            self.document.notify("No required input is empty.")

    def go_back(self, *, forward: bool = False) -> None:
        source, target = (self.ahead, self.behind) if forward else (self.behind, self.ahead)
        while source:
            place = source.pop()
            if self._exists(place):
                target.append(self._here())
                self._show(place, focus=True, reveal=True)
                break
        self.moved.emit()

    def set_showing(self, showing: Showing) -> None:
        self.showing = showing
        self._show(self._here(), focus=True, anew=True)
        self.navigator.refresh(showing)

    def focus_page(self) -> None:
        if self.page is not None:
            self.page.setFocus()

    def focus_next_pane(self) -> None:
        panes = [pane for pane in (self.navigator, self.page, self.side.currentWidget(), self.findings.list) if pane]
        panes = [pane for pane in panes if pane.isVisible()]
        focus = QApplication.focusWidget()
        here = next((n for n, pane in enumerate(panes) if focus and (pane is focus or pane.isAncestorOf(focus))), -1)
        panes[(here + 1) % len(panes)].setFocus(Qt.FocusReason.ShortcutFocusReason)

    def _here(self) -> _Place:
        return _Place(self.document.page, self.document.cell)

    def _leave_trail(self) -> None:
        self.behind.append(self._here())
        self.ahead.clear()

    def _exists(self, place: _Place) -> bool:
        return place.page.run in (None, *self.document.job.state.run_ids)

    def _show(self, place: _Place, *, focus: bool, anew: bool = False, reveal: bool = False) -> None:
        page, cell = place
        if anew or self.page is None or page.key != self.document.page.key:
            self._build(page)
        elif page.run != self.document.page.run and page.run:
            self.open_run(page.run)
        if isinstance(self.page, PageView):
            if not (cell and self.document.holds(cell) and self.page.show_cell(cell, focus=focus, reveal=reveal)):
                self.page.begin(focus=focus)
        else:
            self.document.stand_on(None)
            if focus:
                self.focus_page()
        self.navigator.follow(self.showing)
        self.moved.emit()

    def _run_to_show(self, wanted: str | None) -> str:
        runs = self.document.job.state.run_ids
        return next(run for run in (wanted, self._last_run, runs[-1]) if run in runs and run)

    def _build(self, page: Page) -> None:
        old = self.page
        self._last_cells[self.document.page.key] = self.document.cell
        if page.key in self.pages and self.pages[page.key].shows_one_run:
            self._last_run = self._run_to_show(page.run)
            page = Page(page.key, self._last_run)
        else:
            page = Page(page.key)
        self.document.page = page
        if page.key in self.pages:
            actions = self._shared.of_cells
            self.page = PageView(self.document, self.pages[page.key], page.run, self.showing, self._unfolded, actions)
            self.page.import_wanted.connect(self.import_wanted)
            self.page.run_wanted.connect(self.open_run)
            self.page.zoom_wanted.connect(self.zoom_wanted, Qt.ConnectionType.QueuedConnection)
            self.page.selection_changed.connect(self.selection_changed)
        else:
            self.page = extras.PAGES[page.key](self.document)
        if old is not None:
            # Hiding a page would hand its focus to another of its grids, whose run may be gone.
            if (focus := QApplication.focusWidget()) and old.isAncestorOf(focus):
                self.navigator.setFocus()
            if isinstance(old, PageView):
                old.retire()
            self._holder.removeWidget(old)
            old.deleteLater()
        self._holder.addWidget(self.page)
        self._holder.setCurrentWidget(self.page)

    def _follow_edit(self) -> None:
        runs, old_runs = self.document.job.runs, self._runs
        self._runs = runs
        if runs != old_runs and isinstance(self.page, PageView):
            self._show(self._here(), focus=True, anew=True)
        elif isinstance(self.page, PageView):
            self.page.refresh()

    def _show_review(self) -> None:
        self.navigator.refresh(self.showing)
        self.navigator.show_marks(self.review.marks)
        self.findings.show_findings(self.review.findings, self.review.counts)

    def _fit_findings(self) -> None:
        if not self._is_dragged or self.findings.list.isHidden():
            self._is_dragged = False
            height = self.findings.wanted_height(self._middle.height() // 6)
            self._middle.setSizes([self._middle.height() - height, height])
