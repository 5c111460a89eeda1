"""The pieces of a page: a sheet's heading, and a table with its title, its run and its own commands."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QMenu, QToolButton, QVBoxLayout, QWidget

from core.review.runs import runs_left_out
from core.views.bench.blocks import Block, Showing
from core.views.bench.laboratory import LabGrid
from core.views.display import named
from gui.document import Document
from gui.grid.view import GridView
from gui.widgets.messages import link_button, menu_text
from gui.widgets.symbols import declared_label

_LONGEST_ROW_OF_NAMES = 40  # characters


class RunSwitch(QWidget):
    """Says which run a log or a plot is of."""

    chosen = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.buttons: dict[str, QToolButton] = {}
        self._list: QComboBox | None = None
        runs, row = document.job.runs, QHBoxLayout(self)
        row.setContentsMargins(8, 0, 8, 0)
        row.setSpacing(2)
        if sum(len(run.name) + 2 for run in runs) > _LONGEST_ROW_OF_NAMES:
            self._list = QComboBox()
            self._list.setAccessibleName("Run")
            self._list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self._list.addItems([run.name for run in runs])
            self._list.activated.connect(lambda number: self.chosen.emit(runs[number].id))
            row.addWidget(self._list)
            return
        for run in runs:
            self.buttons[run.id] = button = link_button(menu_text(run.name), "run")
            button.setCheckable(True)
            button.clicked.connect(lambda _=False, run=run.id: self.chosen.emit(run))
            row.addWidget(button)

    def show_run(self, run: str | None) -> None:
        job = self._document.job
        left_out = runs_left_out(job.calculation)
        for number, each in enumerate(job.runs):
            name = each.name + " (left out)" * (each.id in left_out)
            if self._list is None:
                self.buttons[each.id].setText(menu_text(name))
                self.buttons[each.id].setChecked(each.id == run)
            else:
                self._list.setItemText(number, name)
                if each.id == run:
                    self._list.setCurrentIndex(number)


class PartHeading(QFrame):
    def __init__(self, title: str, note: str) -> None:
        super().__init__()
        self.fold = link_button("")
        self.fold.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.note = declared_label(note, "muted")
        row, column = QHBoxLayout(), QVBoxLayout(self)
        if title:
            row.addWidget(declared_label(title, "part"))
        row.addWidget(self.fold)
        row.addStretch()
        column.setContentsMargins(0, 12 * bool(title), 0, 0)
        column.setSpacing(2)
        column.addLayout(row)
        column.addWidget(self.note)
        self.setObjectName("part" * bool(title))

    def show_state(self, *, has_workings: bool, is_open: bool, has_tables: bool) -> None:
        self.fold.setText("Hide the workings" if is_open else "Show the workings")
        self.fold.setHidden(not has_workings)
        self.note.setHidden(not has_tables or not self.note.text())
        self.setHidden(not has_tables and not has_workings)


class GridSection(QWidget):
    """Its table is made only once there is something to show."""

    import_wanted = Signal(object)
    run_wanted = Signal(str)

    def __init__(
        self, document: Document, block: Block, make: Callable[[Block, str | None, Showing], GridView], *, titled: bool
    ) -> None:
        super().__init__()
        self.document, self.block, self._make, self._titled = document, block, make, titled
        self.view: GridView | None = None
        self.switch: RunSwitch | None = None
        self.is_stale = True
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 8, 0, 0)
        self._column.setSpacing(4)
        self.hide()

    @property
    def shown(self) -> GridView | None:
        return self.view if self.view is not None and not self.view.is_empty else None

    def keeps_view(self, run: str | None, showing: Showing) -> bool:
        cells = self.view.cells if self.view is not None else None
        return cells is not None and cells.showing == showing and (cells.run == run or not self.block.by_run)

    def refresh(self, run: str | None, showing: Showing) -> None:
        old, run = self.view, run if self.block.by_run else None
        self.is_stale = False
        if old is not None and self.keeps_view(run, showing):
            old.refresh()
        else:
            wanted = self.block.shape(self.document.job.calculation, run, showing).lines
            view = self._make(self.block, run, showing) if wanted else None
            if view is not None:
                if not self._column.count():
                    self._add_head(view)
                self._column.addWidget(view, alignment=Qt.AlignmentFlag.AlignLeft)
                view.show()
            self.view = view
            if old is not None:
                self._column.removeWidget(old)
                old.hide()
                old.deleteLater()
        if self.switch is not None:
            self.switch.show_run(run)
        self.setHidden(self.shown is None)

    def _add_head(self, view: GridView) -> None:
        block, job, head = self.block, self.document.job, QHBoxLayout()
        self._column.addLayout(head)
        if self._titled:
            head.addWidget(declared_label(named(job.calculation, block.title), "heading"))
        if block.by_run and len(job.runs) > 1:
            self.switch = RunSwitch(self.document)
            self.switch.chosen.connect(self.run_wanted)
            head.addWidget(self.switch)
        if view.cells.can_grow or (isinstance(block, LabGrid) and block.note):
            head.addWidget(button := link_button("Import…"))
            button.clicked.connect(lambda: self.import_wanted.emit(None if isinstance(block, LabGrid) else block.grid))
        if view.cells.row_inputs():
            head.addWidget(button := link_button("Use the current row as…"))
            self._menu = QMenu(button)
            self._menu.aboutToShow.connect(self._list_row_inputs)
            button.setMenu(self._menu)
            button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        head.addStretch()
        if block.note:
            self._column.addWidget(declared_label(block.note, "muted"))

    def _list_row_inputs(self) -> None:
        self._menu.clear()
        if self.view is not None:
            self.view.add_row_inputs(self._menu)
