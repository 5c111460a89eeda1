"""One sheet: its grids and plots, one under the other."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QPalette, QResizeEvent
from PySide6.QtWidgets import QApplication, QFrame, QMenu, QScrollArea, QVBoxLayout, QWidget

from core.inputs.state import Cell
from core.model.sheets import Grid, Sheet
from gui.document import Document
from gui.grid import moves
from gui.grid.looks import Style
from gui.grid.model import Showing, Spot
from gui.grid.painting import CellPainter
from gui.grid.section import GridSection
from gui.grid.view import GridView
from gui.pages.plot_view import PlotView
from gui.widgets import messages
from gui.widgets.symbols import declared_label

_MARGIN = 18


class SheetPage(QScrollArea):
    import_wanted = Signal(object)

    def __init__(
        self, document: Document, sheet: Sheet, run: str | None, showing: Showing, cell_actions: Sequence[QAction]
    ) -> None:
        super().__init__()
        self.document, self.sheet, self.run = document, sheet, run
        self.views: list[GridView] = []
        self.plots: list[PlotView] = []
        self.current: GridView | None = None
        self._sections: dict[GridView, GridSection] = {}
        self._cell_actions = cell_actions
        self._everything = showing.everything
        self._pens = CellPainter(QApplication.font())
        self.addActions(cell_actions)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._body = QWidget()
        self._body.setBackgroundRole(QPalette.ColorRole.Base)
        self._column = column = QVBoxLayout(self._body)
        column.setContentsMargins(_MARGIN, 12, _MARGIN // 2, _MARGIN)
        column.setSpacing(4)
        self._title = messages.label("", "title")
        self._unused = messages.label("Nothing on this sheet applies to the job as it is set up.", "muted")
        column.addWidget(self._title)
        if sheet.note:
            column.addWidget(declared_label(sheet.note, "muted"))
        column.addWidget(self._unused)
        for block in sheet.blocks:
            if isinstance(block, Grid):
                column.addWidget(self._section(block, showing))
            else:
                self.plots.append(PlotView(document, block, run))
                column.addWidget(self.plots[-1])
        column.addStretch(1)
        if all(grid.workings for grid in sheet.grids):
            for section in self._sections.values():
                section.set_open(True)
        self.setWidget(self._body)
        self.verticalScrollBar().valueChanged.connect(self._hold_headings)
        self._show_what_applies()

    def _section(self, grid: Grid, showing: Showing) -> QWidget:
        view = GridView(self.document, grid, self.run, showing, self._pens)
        view.moved.connect(partial(self._follow, view))
        view.left.connect(partial(self._leave, view))
        view.customContextMenuRequested.connect(partial(self._offer_menu, view))
        for heading in (view.line_heading, view.record_heading):
            heading.sectionPressed.connect(partial(self._press_heading, view))
            heading.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            heading.customContextMenuRequested.connect(
                partial(self._offer_heading_menu, view, heading is view.line_heading)
            )
        section = GridSection(view, titled=grid.title != self.sheet.title or len(self.sheet.blocks) > 1)
        section.import_wanted.connect(self.import_wanted)
        section.folded.connect(self._follow_shape)
        self.views.append(view)
        self._sections[view] = section
        return section

    def refresh(self) -> None:
        for view in self.views:
            view.refresh()
        for plot in self.plots:
            plot.refresh()
        self._follow_shape()

    def _follow_shape(self) -> None:
        self._show_what_applies()
        if self.current not in self._shown() or self.current is None:
            self.begin(focus=False)
        else:
            self.document.stand_on(self.current.cell)

    def _show_what_applies(self) -> None:
        of_run = f"{self.document.job.state.run_name(self.run)} · " if self.run else ""
        self._title.setText(of_run + self.sheet.title)
        for view, section in self._sections.items():
            section.setHidden(view.is_empty)
        for plot in self.plots:
            plot.setHidden(not self._everything and not plot.applies)
        self._unused.setHidden(not self.views or not all(view.is_empty for view in self.views))

    def _shown(self) -> list[GridView]:
        return [view for view in self.views if not view.is_empty and self._sections[view].is_open]

    def begin(self, *, focus: bool) -> None:
        """Stand on the first grid's first input, or a later grid's if that is missing, or else on the first cell."""
        if shown := self._shown():
            firsts = ((view, spot) for view in shown if (spot := moves.first_entry(view.cells, 1)))
            wanted = ((v, spot) for v, spot in firsts if v is shown[0] or v.cells.look(*spot).style is Style.MISSING)
            self._stand(*next(wanted, (shown[0], Spot(0, 0))), focus)
        else:
            if self.current is not None:
                self.current.set_current(False)
            self.current = None
            self.document.stand_on(None)

    def show_cell(self, cell: Cell, *, focus: bool = True) -> bool:
        """False if the cell is hidden because it does not apply."""
        for view in self.views:
            if spot := view.cells.spot_of(cell):
                self._sections[view].set_open(True)
                self._stand(view, spot, focus)
                return True
        return False

    def _stand(self, view: GridView, spot: Spot, focus: bool) -> None:
        view.stand_on(spot)
        self._follow(view)
        if focus:
            view.setFocus()

    def _follow(self, view: GridView) -> None:
        if view is not self.current:
            if self.current is not None:
                self.current.set_current(False)
            self.current = view
            view.set_current(True)
            self.setFocusProxy(view)
        self.document.stand_on(view.cell)
        # Scrolling under a pressed button would turn a click into a drag.
        clicking = QApplication.mouseButtons() != Qt.MouseButton.NoButton and view.underMouse()
        if not clicking or view.state() == view.State.DragSelectingState:
            self._reveal()
            QTimer.singleShot(0, self, self._reveal)

    def _press_heading(self, view: GridView, section: int) -> None:
        self._follow(view)
        view.setFocus()

    def _reveal(self) -> None:
        view = self.current
        if view is None or view.is_empty or not self.isVisible():
            return
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        view.scrollTo(view.currentIndex())
        box, bar = view.box_of(view.spot), self.verticalScrollBar()
        top = view.viewport().mapTo(self._body, box.topLeft()).y()
        above = top - view.viewport().y()
        if view.spot.row == 0:
            above = 0 if view is self._shown()[0] else self._sections[view].y()
        below = top + box.height() + self._pens.row_height // 2 - self.viewport().height()
        bar.setValue(max(below, min(bar.value(), above)))

    def _leave(self, view: GridView, step: int, to_input: bool) -> None:
        shown = self._shown()[::step]
        for other in shown[shown.index(view) + 1 :]:
            cells = other.cells
            edge = Spot(0 if step > 0 else cells.rowCount() - 1, min(view.spot.column, cells.columnCount() - 1))
            if spot := moves.first_entry(cells, step) if to_input else edge:
                self._stand(other, spot, focus=True)
                return
        if to_input and step > 0:
            self.document.notify("That was this sheet's last input. Ctrl+PageDown opens the next sheet.")
            # The totals that follow come into view, as far as the current cell allows.
            self.verticalScrollBar().setValue(self.verticalScrollBar().maximum())
            self._reveal()
        elif not to_input:
            self.verticalScrollBar().setValue(self.verticalScrollBar().value() + step * 4 * self._pens.row_height)

    def _hold_headings(self) -> None:
        for view in self._shown():
            view.keep_heading_in_view(-view.mapTo(self.viewport(), QPoint(0, 0)).y())

    def resizeEvent(self, event: QResizeEvent) -> None:
        width = self.width() - self.verticalScrollBar().sizeHint().width() - _MARGIN - _MARGIN // 2
        for view in self.views:
            view.fit(max(width, 200), max(self.height() - 2 * self._pens.row_height - _MARGIN, 160))
        super().resizeEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        # A scroll area would scroll to the middle of the grid that gets the focus.
        return QWidget.focusNextPrevChild(self, forward)

    def cell_menu(self, view: GridView) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        view.add_row_inputs(menu)
        menu.addSeparator()
        menu.addActions(self._cell_actions)
        unit_menu = QMenu("Enter in &unit", menu)
        view.add_units(unit_menu, view.cells.line_and_record(view.spot)[0])
        if not unit_menu.isEmpty():
            menu.addSeparator()
            menu.addMenu(unit_menu)
        return menu

    def _offer_menu(self, view: GridView, where: QPoint) -> None:
        self.cell_menu(view).popup(view.viewport().mapToGlobal(where))

    def _offer_heading_menu(self, view: GridView, of_lines: bool, where: QPoint) -> None:
        heading = view.line_heading if of_lines else view.record_heading
        section = heading.logicalIndexAt(where)
        if section < 0:
            return
        if section not in heading.chosen:
            line, record = view.cells.line_and_record(view.spot)
            self._stand(view, view.cells.spot(*((section, record) if of_lines else (line, section))), focus=True)
        self.cell_menu(view).popup(heading.mapToGlobal(where))
