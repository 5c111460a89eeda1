"""One page: the tables and plots of its sheets, one under the other."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QPalette, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QMenu, QScrollArea, QVBoxLayout, QWidget

from core.inputs.state import Cell
from core.model.sheets import Plot
from core.views.bench.blocks import Block, Showing
from core.views.bench.laboratory import LabGrid
from core.views.bench.pages import BenchPage, Part, bench_pages
from gui.document import Document
from gui.grid import moves
from gui.grid.looks import Style
from gui.grid.model import Spot
from gui.grid.painting import CellPainter
from gui.grid.view import GridView
from gui.pages.conclusions import ConclusionsView
from gui.pages.plot_view import PlotView
from gui.pages.sections import GridSection, PartHeading, RunSwitch
from gui.widgets import messages
from gui.widgets.slices import InSlices

_MARGIN = 18
# What is out of sight follows an edit after this long, so that the edit is painted first.
_LATER_MS = 60


class PageView(QScrollArea):
    import_wanted = Signal(object)
    run_wanted = Signal(str)
    zoom_wanted = Signal(int)
    selection_changed = Signal()

    def __init__(
        self,
        document: Document,
        page: BenchPage,
        run: str | None,
        showing: Showing,
        unfolded: set[Part],
        cell_actions: Sequence[QAction],
    ) -> None:
        """`unfolded` holds the parts whose workings are shown, and outlives the page."""
        super().__init__()
        self.document, self.bench_page, self.run = document, page, run
        self.current: GridView | None = None
        self.sections: dict[GridSection, Part] = {}
        self.headings: dict[Part, PartHeading] = {}
        self.plots: dict[PlotView, Part] = {}
        self._plot_switches: dict[Part, RunSwitch] = {}
        self._showing, self._unfolded, self._cell_actions = showing, unfolded, cell_actions
        self._revealed: set[Part] = set()  # these show even what does not apply
        self._room = (0, 0)
        font = QApplication.font()
        font.setPointSizeF(font.pointSizeF() * showing.zoom / 100)
        self._pens = CellPainter(font)
        self._later = InSlices(self)
        self._later.finished.connect(self._keep_current)
        self.addActions(cell_actions)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._body = QWidget()
        self._body.setBackgroundRole(QPalette.ColorRole.Base)
        self._column = column = QVBoxLayout(self._body)
        column.setContentsMargins(_MARGIN, 10, _MARGIN // 2, _MARGIN)
        column.setSpacing(2)
        self._title = QHBoxLayout()
        self._title.addWidget(messages.label(page.title, "title"))
        self._title.addStretch()
        column.addLayout(self._title)
        summaries = (
            each for each in bench_pages(document.job.form, len(document.job.runs)).values() if each.is_summary
        )
        self.conclusions = ConclusionsView(document) if next(summaries, None) is page else None
        if self.conclusions is not None:
            column.addWidget(self.conclusions)
        self._unused = messages.label("Nothing on this page applies to the job as it is set up.", "muted")
        column.addWidget(self._unused)
        for part in page.parts:
            self._add_part(part)
        column.addStretch(1)
        self.setWidget(self._body)
        self.verticalScrollBar().valueChanged.connect(self._hold_headings)
        for _ in self._refresh_stale():
            pass

    def _add_part(self, part: Part) -> None:
        page = self.bench_page
        title = part.title * (len(page.parts) > 1 and (part.title != page.title or part is not page.parts[0]))
        self.headings[part] = heading = PartHeading(title, part.sheet.note if part.sheet else "")
        heading.fold.clicked.connect(partial(self.toggle_workings, part))
        if not title and part is page.parts[0]:
            self._title.insertWidget(1, heading.fold)
        self._column.addWidget(heading)
        for block in part.blocks:
            if isinstance(block, Plot):
                self._add_plot(part, block)
            else:
                titled = block.title != (title or page.title)
                section = GridSection(self.document, block, self._new_view, titled=titled)
                section.import_wanted.connect(self.import_wanted)
                section.run_wanted.connect(partial(self._switch_run, section))
                self.sections[section] = part
                self._column.addWidget(section)

    def _add_plot(self, part: Part, plot: Plot) -> None:
        of_run = part.sheet is not None and part.sheet.per_run
        if of_run and part not in self._plot_switches and len(self.document.job.runs) > 1:
            self._plot_switches[part] = switch = RunSwitch(self.document)
            switch.chosen.connect(self.run_wanted)
            self._column.addSpacing(6)
            self._column.addWidget(switch, alignment=Qt.AlignmentFlag.AlignLeft)
        view = PlotView(self.document, plot, self.run if of_run else None)
        self.plots[view] = part
        self._column.addWidget(view)

    def _new_view(self, block: Block, run: str | None, showing: Showing) -> GridView:
        view = GridView(self.document, block, run, showing, self._pens)
        view.moved.connect(partial(self._follow, view))
        view.left.connect(partial(self._leave, view))
        view.selectionModel().selectionChanged.connect(self.selection_changed)
        view.customContextMenuRequested.connect(partial(self._offer_menu, view))
        for heading in (view.line_heading, view.record_heading):
            heading.sectionPressed.connect(partial(self._press_heading, view))
            heading.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            heading.customContextMenuRequested.connect(
                partial(self._offer_heading_menu, view, heading is view.line_heading)
            )
        view.fit(*self._room)
        return view

    @property
    def views(self) -> list[GridView]:
        return [view for section in self.sections if (view := section.shown)]

    def _showing_of(self, part: Part) -> Showing:
        showing = self._showing
        workings, everything = showing.workings or part in self._unfolded, showing.everything or part in self._revealed
        return replace(showing, workings=workings, everything=everything)

    def refresh(self) -> None:
        """Follow an edit."""
        seen = self.viewport().rect().translated(0, self.verticalScrollBar().value())
        for section in self.sections:
            section.is_stale = True
            if section.shown and (section.view is self.current or section.geometry().intersects(seen)):
                self._refresh(section)
        self._later.start(self._refresh_stale(), _LATER_MS)
        self._keep_current()

    def retire(self) -> None:
        """Before it is deleted, so that it follows no later edit."""
        self._later.stop()
        self.current = None

    def catch_up(self) -> None:
        self._later.finish()

    def _refresh(self, section: GridSection) -> None:
        if not section.is_stale:
            return
        old, cell, showing = section.view, self.document.cell, self._showing_of(self.sections[section])
        if old is None or old is not self.current or section.keeps_view(self.run, showing):
            section.refresh(self.run, showing)
            return
        # A table that goes would hand the keyboard, and with it the cursor, to whichever comes next.
        if had_focus := old.hasFocus():
            self._body.setFocus()
        self.current = None
        section.refresh(self.run, showing)
        if view := section.shown:
            cells, (row, column) = view.cells, old.spot
            near = Spot(min(row, cells.rowCount() - 1), min(column, cells.columnCount() - 1))
            view.stand_on((cell and cells.spot_of(cell._replace(run=cells.run or cell.run))) or near)
            self._make_current(view)
            if had_focus:
                view.setFocus()

    def _refresh_stale(self) -> Iterator[None]:
        for section in self.sections:
            self._refresh(section)
            yield
        if self.conclusions is not None:
            self.conclusions.refresh()
        for plot, part in self.plots.items():
            plot.refresh(plot.run and self.run)
            plot.setHidden(not plot.is_worth_showing(self._showing_of(part).everything))
        for part, heading in self.headings.items():
            has_plots = any(of is part and not plot.isHidden() for plot, of in self.plots.items())
            has_tables = has_plots or any(of is part and section.shown for section, of in self.sections.items())
            has_workings = not self._showing.workings and self._has_workings(part)
            heading.show_state(has_workings=has_workings, is_open=part in self._unfolded, has_tables=has_tables)
            if switch := self._plot_switches.get(part):
                switch.show_run(self.run)
                switch.setHidden(not has_plots)
            yield
        self._unused.setHidden(not all(heading.isHidden() for heading in self.headings.values()))

    def _has_workings(self, part: Part) -> bool:
        calculation, showing = self.document.job.calculation, self._showing_of(part)
        return any(
            block.has_workings(calculation, self.run, showing) for block in part.blocks if isinstance(block, Block)
        )

    def _keep_current(self) -> None:
        if self.current is None or self.current.is_empty:
            self.begin(focus=self._body.hasFocus() or (self.current is not None and self.current.hasFocus()))
        else:
            self.document.stand_on(self.current.cell)

    def _show_anew(self) -> None:
        self.document.finish_typing()
        for section in self.sections:
            section.is_stale = True
        self._later.start(self._refresh_stale())
        self._later.finish()

    def toggle_workings(self, part: Part) -> None:
        self._unfolded ^= {part}
        self._revealed.discard(part)
        self._show_anew()
        self.setFocus()

    def show_run(self, run: str | None) -> None:
        self.document.finish_typing()
        self.run = run
        self._show_anew()

    def _switch_run(self, section: GridSection, run: str) -> None:
        self.run_wanted.emit(run)
        if (view := section.shown) and view is not self.current:
            view.stand_on(moves.first_entry(view.cells, 1) or Spot(0, 0))
            self._make_current(view)
        self.setFocus()

    def begin(self, *, focus: bool) -> None:
        """Stand on the first grid's first input, or a later grid's if that is missing, or else on the first cell."""
        if shown := self.views:
            firsts = ((view, spot) for view in shown if (spot := moves.first_entry(view.cells, 1)))
            wanted = ((v, spot) for v, spot in firsts if v is shown[0] or v.cells.look(*spot).style is Style.MISSING)
            self._stand(*next(wanted, (shown[0], Spot(0, 0))), focus)
        else:
            if self.current is not None:
                self.current.set_current(False)
            self.current = None
            self.document.stand_on(None)

    def show_cell(self, cell: Cell, *, focus: bool = True, reveal: bool = False) -> bool:
        """With `reveal`, also one that is folded away or does not apply."""
        self.catch_up()
        home = self.document.job.form.homes[cell.field][0]
        part = next((part for part in self.bench_page.parts if part.sheet is home), None)
        for opened in (None, self._unfolded, self._revealed):
            if opened is not None:
                if part is None or not reveal or cell.field.retired:
                    break
                opened.add(part)
                self._show_anew()
            if found := next(((view, spot) for view in self.views if (spot := view.cells.spot_of(cell))), None):
                self._stand(*found, focus)
                if opened is self._revealed:
                    self.document.notify(
                        "This cell does not apply as the job is set up, so its sheet shows everything."
                    )
                return True
        return False

    def _stand(self, view: GridView, spot: Spot, focus: bool) -> None:
        view.stand_on(spot)
        self._follow(view)
        if focus:
            view.setFocus()

    def _make_current(self, view: GridView) -> None:
        if view is not self.current:
            if self.current is not None:
                self.current.set_current(False)
            self.current = view
            view.set_current(True)
            self.setFocusProxy(view)
        self.document.stand_on(view.cell)

    def _follow(self, view: GridView) -> None:
        self._make_current(view)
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
            above = 0 if view is self.views[0] else view.mapTo(self._body, -view.pos()).y()
        below = top + box.height() + self._pens.row_height // 2 - self.viewport().height()
        bar.setValue(max(below, min(bar.value(), above)))

    def _beyond(self, view: GridView | None, step: int, run: str | None = None) -> Iterator[GridView]:
        """The tables after this one, or all of them. On the way, those of one run turn to `run`."""
        sections = list(self.sections)[::step]
        for section in sections[[each.view for each in sections].index(view) + 1 :] if view else sections:
            self._refresh(section)
            if run and run != self.run and section.block.by_run and section.shown:
                self.run_wanted.emit(run)
            if section.shown:
                yield section.shown

    def _enter_next(self, view: GridView | None, step: int, run: str | None) -> bool:
        """What belongs to the whole job is passed through with the first run only."""
        is_first = run == self.document.job.runs[0].id
        for other in self._beyond(view, step, run):
            of_job = not other.cells.block.grid.per_run or isinstance(other.cells.block, LabGrid)
            if spot := moves.first_entry(other.cells, step, None if of_job and is_first else run):
                self._stand(other, spot, focus=True)
                return True
        return False

    def _has_inputs_of_runs(self) -> bool:
        lines = (line for view in self.views if not isinstance(view.cells.block, LabGrid) for line in view.cells.lines)
        return any(line.takes_entry and line.run for line in lines)

    def _leave(self, view: GridView, step: int, to_input: bool, keep_run: bool) -> None:
        if to_input:
            runs, run = self.document.job.state.run_ids, moves.run_at(view.cells, view.spot) if keep_run else None
            if self._enter_next(view, step, run):
                return
            later = runs[runs.index(run) + 1 if run else 1 :] if keep_run and step > 0 else ()
            if later and self._has_inputs_of_runs() and self._enter_next(None, step, later[0]):
                return
        elif other := next(self._beyond(view, step), None):
            cells = other.cells
            edge = Spot(0 if step > 0 else cells.rowCount() - 1, min(view.spot.column, cells.columnCount() - 1))
            self._stand(other, edge, focus=True)
            return
        if to_input and step > 0:
            self.document.notify("That was this page's last input. Ctrl+PageDown opens the next page.")
            # The totals that follow come into view, as far as the current cell allows.
            self.verticalScrollBar().setValue(self.verticalScrollBar().maximum())
            self._reveal()
        elif not to_input:
            self.verticalScrollBar().setValue(self.verticalScrollBar().value() + step * 4 * self._pens.row_height)

    def _hold_headings(self) -> None:
        for view in self.views:
            view.keep_heading_in_view(-view.mapTo(self.viewport(), QPoint(0, 0)).y())

    def resizeEvent(self, event: QResizeEvent) -> None:
        width = self.width() - self.verticalScrollBar().sizeHint().width() - _MARGIN - _MARGIN // 2
        self._room = (max(width, 200), max(self.height() - 2 * self._pens.row_height - _MARGIN, 160))
        for section in self.sections:
            if section.view is not None:
                section.view.fit(*self._room)
        super().resizeEvent(event)
        if (view := self.current) and not view.is_empty:
            foot = view.viewport().mapTo(self.viewport(), view.box_of(view.spot).bottomLeft()).y()
            if event.size().height() <= foot < event.oldSize().height():
                self._reveal()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier and event.angleDelta().y():
            self.zoom_wanted.emit(1 if event.angleDelta().y() > 0 else -1)
        else:
            super().wheelEvent(event)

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
