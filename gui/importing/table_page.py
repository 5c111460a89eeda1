"""The page for a log or another table: which column fills which field, and what the grid will hold."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QSplitter, QTabWidget, QVBoxLayout, QWidget

from core.errors import Cancelled
from core.importing.grids.destinations import Destination, destinations, likeliest, unit_choices
from core.importing.grids.joining import Join, told_apart
from core.importing.grids.linking import TableMapping
from core.importing.grids.planning import TableImport
from core.importing.options import Question, ReadOptions
from core.importing.profiles import Profile, as_matched
from core.importing.reading import DataFile
from core.jobs.job import Job
from core.model.fields import Entry, Input
from core.model.sheets import Grid
from core.parsing import ParseError, parse_number
from gui.importing.alignment import Alignment
from gui.importing.page import Page, show_table
from gui.importing.widgets import Picker, Preview, Typed, button, choice_table, labelled, line_of, text_item
from gui.widgets import messages
from gui.widgets.tasks import wait_for

_INTERVALS: dict[Any, str] = {None: "Every row"}
_INTERVALS |= {float(s): f"One each {s} s" for s in (5, 10, 15, 30)}
_INTERVALS |= {60.0 * m: f"One each {m} min" for m in (1, 2, 5, 10)}
_REDUCED_BY = {"averaged": "Averaged", "sampled": "Taken at the end of", "summed": "Added up"}


class TablePage(Page):
    join_wanted = Signal()

    def __init__(self, job: Job, grid: Grid | None, run: str | None) -> None:
        super().__init__()
        self._job, self._grid = job, grid
        self._data: DataFile | None = None
        self._mapping = TableMapping()
        self._planned: TableImport | None = None
        self._shown: Destination | None = None
        self.joins: list[Join] = []
        self._destinations = {each.key: each for each in destinations(job.form)}
        self.into = Picker("Grid", {key: each.title for key, each in self._destinations.items()}, 22)
        self.into.show_value(None)
        self.run = Picker("Run", {each.id: each.name for each in job.runs})
        self.run.show_value(run if run or len(job.runs) > 1 else job.runs[0].id)
        self.mode = Picker("Rows that the grid holds", {False: "Replace its rows", True: "Add below its rows"}, 14)
        self.every = Picker("Interval", _INTERVALS, 12)
        self.first_row, self.last_row = Typed("First row", "first", 64), Typed("Last row", "last", 64)
        self.join_button = button("Join another file…", self.join_wanted.emit)
        self.join_button.setToolTip("Add the columns of a file with a clock of its own, such as the scale's")
        self.offsets: dict[int, Typed] = {}  # by file, the first being 0
        self._shifts = QHBoxLayout()
        self._shift_boxes: list[QWidget] = []
        self.alignment = Alignment()
        self._every_box = labelled("Keep", self.every)
        self.column_pickers: dict[str, Picker] = {}
        self.unit_pickers: dict[str, Picker] = {}
        self._fields = choice_table("Mapping", "Field of the form", "Column of the file", "Its unit")
        self.entered, self.as_read = Preview("As it will be entered"), Preview("The file as it was read")
        self.uses = Preview("Columns")
        self.uses.horizontalHeader().setStretchLastSection(True)
        self._arrange()
        self.into.picked.connect(lambda: self._change(columns={}, units={}, every=None))
        self.run.picked.connect(lambda: self._change())
        self.mode.picked.connect(lambda append: self._change(append=append))
        self.every.picked.connect(lambda every: self._change(every=every))
        self.first_row.entered.connect(lambda text: self._change(first_row=_row_number(self.first_row)))
        self.last_row.entered.connect(lambda text: self._change(last_row=_row_number(self.last_row)))
        self.alignment.lanes.shifted.connect(lambda file, seconds: self._shift(file, self._offset(file) + seconds))

    def _arrange(self) -> None:
        header = self._fields.horizontalHeader()
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self._fields.setColumnWidth(1, 180)
        self._fields.setColumnWidth(2, 118)
        self.tabs = QTabWidget()
        for preview in (self.entered, self.uses, self.as_read):
            self.tabs.addTab(preview, preview.accessibleName())
        self.tabs.addTab(self.alignment, "Alignment")
        halves = QSplitter()
        halves.setChildrenCollapsible(False)
        halves.addWidget(self._fields)
        halves.addWidget(self.tabs)
        halves.setSizes([540, 620])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        rows = labelled("Rows of the file", self.first_row, messages.label("to"), self.last_row)
        layout.addLayout(line_of(labelled("Into", self.run, self.into, self.mode)))
        layout.addLayout(line_of(rows, self._every_box, self.join_button))
        layout.addLayout(self._shifts)
        layout.addWidget(halves, 1)

    @property
    def _destination(self) -> Destination:
        return self._destinations[self.into.value]

    def show_file(self, data: DataFile, options: ReadOptions) -> None:
        self._data = data
        if self.into.value is None:
            asked = (key for key, each in self._destinations.items() if self._grid and each.rows is self._grid.rows)
            self.into.show_value(next(asked, None) or likeliest(data.table.columns, self._job.form)[0].key)
        show_table(self.as_read, data.table)
        self.set_joins(self.joins)

    def set_joins(self, joins: list[Join]) -> None:
        assert self._data is not None
        self.joins = told_apart(joins)
        names = {column.name for column in (*self._data.table.columns, *(c for j in self.joins for c in j.columns))}
        kept = {key: name for key, name in self._mapping.columns.items() if name in names or not (name or joins)}
        units = {k: unit for k, unit in self._mapping.units.items() if k in kept or k not in self._mapping.columns}
        self._change(columns=kept, units=units)

    def answer_to(self, question: Question) -> str | None:
        return self._mapping.merge if question.option == "merge" else None

    def answer(self, question: Question, answer: str) -> None:
        if question.option == "run":
            self.run.show_value(answer)
        elif question.option == "join_unit":
            self.joins = [
                replace(j, unit=answer) if str(at) == question.subject else j for at, j in enumerate(self.joins, 1)
            ]
        else:
            self._mapping = self._mapping.answered(question, answer)
        self._change()

    def use(self, saved: Profile) -> None:
        assert isinstance(saved.mapping, TableMapping) and saved.destination is not None
        self.into.show_value(saved.destination.key)
        self._change(columns=saved.mapping.columns, units=saved.mapping.units, every=saved.mapping.every)

    def to_save(self, name: str) -> Profile:
        assert self._planned is not None and self._data is not None
        destination = self._destination
        return Profile(name, as_matched(self._planned, self._mapping, destination, self._data), destination)

    def _offset(self, file: int) -> float:
        return self.joins[file - 1].offset if file else self._mapping.offset

    def _shift(self, file: int, offset: float) -> None:
        self.joins = [
            replace(join, offset=round(offset, 4)) if at == file else join for at, join in enumerate(self.joins, 1)
        ]
        self._change(offset=self._mapping.offset if file else round(offset, 4))

    def _type_offset(self, file: int, text: str) -> None:
        try:
            self._shift(file, parse_number(text or "0"))
        except ParseError as error:
            messages.tell(self, "The difference of the clocks", messages.sentence(str(error)))
            self._change()

    def _show_shifts(self) -> None:
        assert self._data is not None
        names = {0: self._data.source.name} if self._mapping.merge == "yes" or self._mapping.append else {}
        names |= {file: join.name for file, join in enumerate(self.joins, 1)}
        if [box.accessibleName() for box in self.offsets.values()] != [
            f"Seconds to add to {n}" for n in names.values()
        ]:
            for widget in self._shift_boxes:
                widget.hide()
                widget.deleteLater()
            self.offsets = {file: Typed(f"Seconds to add to {name}", "0", 64) for file, name in names.items()}
            self._shift_boxes = [self._shift_box(file, name) for file, name in names.items()]
            for widget in self._shift_boxes:
                self._shifts.addWidget(widget, 0, Qt.AlignmentFlag.AlignLeft)
        for file, box in self.offsets.items():
            box.setText(f"{self._offset(file):.10g}" if self._offset(file) else "")

    def _shift_box(self, file: int, name: str) -> QWidget:
        self.offsets[file].entered.connect(lambda text: self._type_offset(file, text))
        remove = [button("Remove", lambda: self.set_joins(self.joins[: file - 1] + self.joins[file:]))] if file else []
        return labelled(f"Shift {name[:24]} by", self.offsets[file], messages.label("s"), *remove)

    def _set_column(self, field: Entry, name: str | None) -> None:
        units = {key: unit for key, unit in self._mapping.units.items() if key != field.key}
        self._change(columns={**self._mapping.columns, field.key: name}, units=units)

    def _change(self, **changes: Any) -> None:
        self._mapping = mapping = replace(self._mapping, **changes)
        job, data, destination, joins = self._job, self._data, self._destination, self.joins
        assert data is not None
        run = self.run.value or job.runs[0].id
        try:
            planned = wait_for(
                self, "Preparing the preview", lambda _: TableImport(job, data, destination, run, mapping, joins)
            )
        except Cancelled:
            self.plan.problems.append("the preview was cancelled; change any choice to make it again")
        else:
            self._planned, self.plan = planned, planned.plan
            if destination.rows.per_run and self.run.value is None:
                runs = {each.id: each.name for each in job.runs}
                self.plan.questions.insert(0, Question("Which run is this file for?", "run", runs))
            self._show(planned)
        self.questions = [*self.plan.questions, *self.plan.offers]
        self.planned.emit()

    def _show(self, planned: TableImport) -> None:
        destination, every = self._destination, self._mapping.every
        self.run.setVisible(destination.rows.per_run)
        for widget in (self._every_box, self.join_button):
            widget.setVisible(destination.elapsed is not None)
        self._show_shifts()
        self.alignment.show_traces(planned.traces)
        self.tabs.setTabVisible(self.tabs.indexOf(self.alignment), len({trace.file for trace in planned.traces}) > 1)
        uses = planned.uses
        self.uses.fill(
            ("Column", "Used as"),
            len(uses),
            lambda row: uses[row].letter,
            lambda row, at: (str(uses[row]) if at else uses[row].name, "" if uses[row].is_used else "muted"),
        )
        self.every.offer(_INTERVALS | ({} if every in _INTERVALS else {every: f"One each {every:g} s"}), every)
        if destination is not self._shown:
            self._list_fields(destination)
        names: dict[Any, str] = {None: "—"} | {c.name: c.name for c in planned.columns if not c.is_empty}
        for field in destination.fields:
            link = planned.links.get(field)
            self.column_pickers[field.key].offer(names, link and link.column.name)
            choices = unit_choices(field) if link and link.column.kind == "number" and field.unit else ()
            assumed = link.unit if link and link.is_assumed else None
            labels = {unit: unit + " (assumed)" * (unit == assumed) for unit in choices}
            picker = self.unit_pickers[field.key]
            picker.setPlaceholderText("Choose…" if choices else " ")
            picker.offer(labels, link and link.unit)
            picker.setEnabled(bool(choices))
        writes = planned.plan.writes

        def cell(row: int, column: int) -> tuple[str, str]:
            field, value = writes[column].field, writes[column].values[row]
            held = planned.held(field, row)
            was = f" (was {held if isinstance(held, str) else f'{held:.10g}'})" if held not in (None, value) else ""
            if value is None or value != value:
                is_filled = field in planned.filled_in and planned.filled_in[field][row]
                return ("filled in" + was, "muted") if is_filled else ("empty" + was, "gap")
            return (value + was, "") if isinstance(value, str) else (f"{value + 0.0:.10g}{was}", "number")

        headings = [f"{write.field.heading}\n{write.unit or ''}" for write in writes]
        self.entered.fill(headings, planned.row_count if writes else 0, lambda row: planned.start + row + 1, cell)

    def _list_fields(self, destination: Destination) -> None:
        self._shown = destination
        self._fields.setRowCount(0)
        self._fields.setRowCount(len(destination.fields))
        self.column_pickers, self.unit_pickers = {}, {}
        for row, field in enumerate(destination.fields):
            reduced_by = _REDUCED_BY.get(field.logged) if isinstance(field, Input) and destination.elapsed else None
            tip = field.label + f"\n{reduced_by} each interval, if the rows are reduced." * bool(reduced_by)
            column = self.column_pickers[field.key] = Picker(f"Column for {field.label}")
            unit = self.unit_pickers[field.key] = Picker(f"Unit of the column for {field.label}")
            column.picked.connect(lambda name, field=field: self._set_column(field, name))
            unit.picked.connect(lambda new, key=field.key: self._change(units={**self._mapping.units, key: new}))
            self._fields.setItem(row, 0, text_item(field.label, tip=tip))
            self._fields.setCellWidget(row, 1, column)
            self._fields.setCellWidget(row, 2, unit)


def _row_number(box: Typed) -> int | None:
    digits = box.text().strip().replace(",", "")
    number = int(digits[:9]) if digits.isdecimal() else None
    box.setText(str(number or ""))
    return number
