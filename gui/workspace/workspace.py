"""An open job on the screen: the navigator, the page, the panels, and the way from cell to cell."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QApplication, QMenu, QSplitter, QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from core.inputs.state import Cell
from core.views.layout import pages
from gui.document import Document, Page
from gui.formula.bar import FormulaBar
from gui.grid.model import Showing
from gui.grid.view import GridView
from gui.pages.sheet_page import SheetPage
from gui.workspace import extras
from gui.workspace.findings_list import FindingsList
from gui.workspace.navigator import Navigator
from gui.workspace.review import Review


class SharedActions(NamedTuple):
    """The menus' actions that a workspace offers in places of its own."""

    back: QAction
    forward: QAction
    of_cells: list[QAction]
    of_runs: list[QAction]


class _Place(NamedTuple):
    page: Page
    cell: Cell | None


class Workspace(QWidget):
    import_wanted = Signal(object)
    moved = Signal()

    def __init__(self, document: Document, shared: SharedActions, showing: Showing) -> None:
        super().__init__()
        self.document = document
        self.showing = showing
        self.page: QWidget | None = None
        self.behind: list[_Place] = []
        self.ahead: list[_Place] = []
        self._shared = shared
        self._sheets = {sheet.key: sheet for sheet in document.job.form.sheets}
        self._last_cells: dict[Page, Cell | None] = {}
        self._runs = document.job.runs
        self._sized = False
        document.changed.connect(self._follow_edit)
        document.cell_wanted.connect(self.go_to)
        self.review = Review(self, document)
        self.review.finished.connect(self._show_review)
        self.navigator = Navigator(document, list(extras.PAGES))
        self.navigator.page_chosen.connect(lambda page: self.open_page(page, focus=self.navigator.underMouse()))
        self.navigator.itemActivated.connect(self.focus_page)
        self.navigator.customContextMenuRequested.connect(self._offer_run_menu)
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
        known = document.page.key in self._sheets or document.page.key in extras.PAGES
        self._show(_Place(document.page if known else self._first_page(), document.cell), focus=False)

    def _arrange(self) -> None:
        self._middle = QSplitter(Qt.Orientation.Vertical)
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
            left, right = min(14 * em, width // 5), min(max(20 * em, width // 5), width // 4)
            self._across.setSizes([left, width - left - right, right])

    @property
    def grid(self) -> GridView | None:
        return self.page.current if isinstance(self.page, SheetPage) else None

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

    def open_page(self, page: Page, *, focus: bool = True) -> None:
        self.document.finish_typing()
        if page != self.document.page:
            self.document.notify("")
            self._leave_trail()
            self._show(_Place(page, self._last_cells.get(page)), focus=focus)

    def turn_page(self, step: int) -> None:
        listed = list(self.navigator.items_of_pages)
        self.open_page(listed[(listed.index(self.document.page) + step) % len(listed)])

    def go_to(self, cell: Cell) -> None:
        """Also to one that is hidden because it does not apply: its sheet then shows everything."""
        self.document.finish_typing()
        if not self.document.holds(cell):
            return
        sheet = self.document.job.form.homes[cell.field][0]
        if cell != self.document.cell:
            self._leave_trail()
        self._show(_Place(Page(sheet.key, cell.run if sheet.per_run else None), cell), focus=True, reveal=True)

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

    def _first_page(self) -> Page:
        sheet, run = pages(self.document.job.calculation)[0]
        return Page(sheet.key, run)

    def _show(self, place: _Place, *, focus: bool, anew: bool = False, reveal: bool = False) -> None:
        page, cell = place
        if anew or self.page is None or page != self.document.page:
            self._build(page, self.showing)
        if isinstance(self.page, SheetPage):
            found = cell is not None and self.page.show_cell(cell, focus=focus)
            if cell is not None and not found and reveal and self.document.holds(cell):
                self._build(page, replace(self.showing, everything=True))
                found = self.page.show_cell(cell, focus=focus)
                self.document.notify("This cell does not apply as the job is set up, so its sheet shows everything.")
            if not found:
                self.page.begin(focus=focus)
        else:
            self.document.stand_on(None)
            if focus:
                self.focus_page()
        self.navigator.refresh(self.showing.everything)
        self.moved.emit()

    def _build(self, page: Page, showing: Showing) -> None:
        old = self.page
        self._last_cells[self.document.page] = self.document.cell
        self.document.page = page
        if page.key in self._sheets:
            self.page = SheetPage(self.document, self._sheets[page.key], page.run, showing, self._shared.of_cells)
            self.page.import_wanted.connect(self.import_wanted)
        else:
            self.page = extras.PAGES[page.key](self.document)
        if old is not None:
            # Hiding a page would hand its focus to another of its grids, whose run may be gone.
            if (focus := QApplication.focusWidget()) and old.isAncestorOf(focus):
                self.navigator.setFocus()
            self._holder.removeWidget(old)
            old.deleteLater()
        self._holder.addWidget(self.page)
        self._holder.setCurrentWidget(self.page)

    def _follow_edit(self) -> None:
        runs, old_runs = self.document.job.runs, self._runs
        self._runs = runs
        if not self._exists(self._here()):
            self._show(_Place(Page(self.document.page.key, runs[-1].id), None), focus=True)
        elif isinstance(self.page, SheetPage):
            self.page.refresh()
        if runs != old_runs:
            self.navigator.refresh(self.showing.everything)
            self.moved.emit()

    def _show_review(self) -> None:
        self.navigator.refresh(self.showing.everything)
        self.navigator.show_marks(self.review.marks)
        self.findings.show_findings(self.review.findings)

    def _fit_findings(self) -> None:
        height = self.findings.wanted_height
        self._middle.setSizes([self._middle.height() - height, height])

    def _offer_run_menu(self, where: QPoint) -> None:
        if not self.document.job.form.has_runs:
            return
        run = self.navigator.run_of(self.navigator.itemAt(where))
        if run and run != self.document.page.run:
            self.open_run(run)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self._shared.of_runs)
        menu.popup(self.navigator.viewport().mapToGlobal(where))

    def open_run(self, run: str) -> None:
        self.open_page(next(page for page in self.navigator.items_of_pages if page.run == run))
