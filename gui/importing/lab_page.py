"""The page for a laboratory's results: where each sample goes, and what each result is entered as."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QSplitter, QTabWidget, QVBoxLayout

from core.importing.description import dilution_text, no_results_text, result_text, unused_columns
from core.importing.lab.layouts import NO_NAME
from core.importing.lab.results import Result, Sample
from core.importing.options import Question, ReadOptions
from core.importing.plan import Plan
from core.importing.profiles import Profile
from core.importing.reading import DataFile
from core.importing.samples.mapping import LabMapping, dilution_of
from core.importing.samples.matching import Target
from core.importing.samples.planning import LabImport
from core.jobs.job import Job
from core.model.sheets import Grid
from core.model.usage.imports import LabResults
from core.parsing import ParseError, parse_number
from gui.importing.columns_tab import ColumnsTab
from gui.importing.page import Page, show_table
from gui.importing.widgets import Picker, Preview, Typed, choice_table, text_item
from gui.widgets import messages

_HEADINGS = ("Sample", "Analyte", "In the file", "Entered as", "Replaces")


class LabPage(Page):
    def __init__(self, job: Job, declared: LabResults, grid: Grid | None, run: str | None) -> None:
        super().__init__()
        # A block that was pasted on a grid, and names no sample, is that grid's.
        own = [kind for kind in declared.samples if grid and any({*c.results} & {*grid.fields} for c in kind.cells)]
        is_clear = len(own) == 1 and (run or not own[0].per_run)
        self._unnamed = {NO_NAME: Target(own[0].key, run if own[0].per_run else None)} if is_clear else {}
        self.columns = ColumnsTab(declared.analytes)
        self._job, self._declared = job, declared
        self._data: DataFile | None = None
        self._mapping = LabMapping()
        self._asked: dict[tuple[str, str], Question] = {}
        self._places: dict[Any, str] = {None: "— Leave out"}
        self._first_rows: list[int] = []
        self.target_pickers: dict[str, Picker] = {}
        self.dilution_boxes: dict[str, Typed] = {}
        self._samples = choice_table("Samples", "Sample in the file", "Goes to", "Dilution", "Entered")
        self._samples.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self._samples.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self._samples.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, width in ((1, 190), (2, 66), (3, 70)):
            self._samples.setColumnWidth(column, width)
        self._samples.currentCellChanged.connect(self._go_to_sample)
        self.entered, self.as_read = Preview("As it will be entered"), Preview("The file as it was read")
        self.entered.horizontalHeader().setStretchLastSection(True)
        self.tabs = tabs = QTabWidget()
        tabs.addTab(self.entered, self.entered.accessibleName())
        tabs.addTab(self.columns, "Columns")
        tabs.addTab(self.as_read, self.as_read.accessibleName())
        halves = QSplitter()
        halves.setChildrenCollapsible(False)
        halves.addWidget(self._samples)
        halves.addWidget(tabs)
        halves.setSizes([500, 660])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(halves)

    def show_file(self, data: DataFile, options: ReadOptions) -> None:
        self._data, self._asked = data, {}
        show_table(self.as_read, data.table, as_written=True)
        self.columns.show_file(data, options, data.lab.uses if data.lab else unused_columns(data))
        if data.lab is None:
            self.tabs.setCurrentWidget(self.columns)
        samples = data.lab.samples if data.lab else []
        keys = {sample.key for sample in samples}
        placed = {key: target for key, target in (self._unnamed | dict(self._mapping.samples)).items() if key in keys}
        # A limit or an answer on the dilution was given for other columns.
        self._mapping = LabMapping(placed)
        self._samples.setRowCount(0)
        self._samples.setRowCount(len(samples))
        self.target_pickers, self.dilution_boxes = {}, {}
        for row, sample in enumerate(samples):
            picker = self.target_pickers[sample.key] = Picker(f"Where {sample.key} goes", self._places)
            picker.picked.connect(lambda to, key=sample.key: self._change(samples={**self._mapping.samples, key: to}))
            box = self.dilution_boxes[sample.key] = Typed(f"Dilution factor of {sample.key}")
            box.setFrame(False)
            box.entered.connect(lambda text, sample=sample: self._set_dilution(sample, text))
            self._samples.setItem(row, 0, text_item(sample.key, tip=f"{sample.key}\n{sample.type}".strip()))
            self._samples.setCellWidget(row, 1, picker)
            self._samples.setCellWidget(row, 2, box)
        self._change()

    def answer_to(self, question: Question) -> str | None:
        if any((asked.option, asked.subject) == (question.option, question.subject) for asked in self.plan.questions):
            return None
        return self._mapping.answer_to(question)

    def answer(self, question: Question, answer: str) -> None:
        self._mapping = self._mapping.answered(question, answer)
        self._change()

    def use(self, saved: Profile) -> None:
        assert isinstance(saved.mapping, LabMapping)
        self._mapping = replace(saved.mapping, limits=self._mapping.limits, dilutions=self._mapping.dilutions)
        self._change()

    def to_save(self, name: str) -> Profile:
        return Profile(name, self._mapping)

    def _set_dilution(self, sample: Sample, text: str) -> None:
        dilutions = {key: factor for key, factor in self._mapping.dilutions.items() if key != sample.key}
        try:
            if text:
                dilutions[sample.key] = parse_number(text)
            if dilutions.get(sample.key, 1) < 1:
                raise ParseError("A dilution factor must be at least 1")
        except ParseError as error:
            messages.tell(self, "Dilution factor", messages.sentence(str(error)))
            dilutions = dict(self._mapping.dilutions)
        self._change(dilutions=dilutions)

    def _go_to_sample(self, row: int) -> None:
        if 0 <= row < len(self._first_rows):
            index = self.entered.model().index(self._first_rows[row], 0)
            self.entered.scrollTo(index, QAbstractItemView.ScrollHint.PositionAtTop)

    def _change(self, **changes: Any) -> None:
        self._mapping = replace(self._mapping, **changes)
        assert self._data is not None
        if self._data.lab is None:
            cause = f"{no_results_text(self._data)}. Under Columns, say what each one holds"
            self.plan, self.questions = Plan("", problems=[cause], notices=self._data.table.notices), []
            self.entered.fill(_HEADINGS, 0, str, lambda row, column: ("", ""))
            self.planned.emit()
            return
        planned = LabImport(self._job, self._data, self._data.lab, self._declared, self._mapping)
        self.plan = planned.plan
        # An answered question stays in view, so that its answer can be changed.
        current = {
            (question.option, question.subject): question for question in (*self.plan.questions, *self.plan.offers)
        }
        self._asked = {key: q for key, q in self._asked.items() if key in current or self.answer_to(q)} | current
        self.questions = list(self._asked.values())
        self._show(planned)
        self.planned.emit()

    def _show(self, planned: LabImport) -> None:
        results: list[Result] = []
        self._first_rows = []
        for row, (sample, own) in enumerate(planned.by_sample.items()):
            self._first_rows.append(len(results))
            results += own
            self.target_pickers[sample.key].offer(self._places | planned.names, planned.targets[sample])
            factors = {dilution_of(result, self._mapping) for result in own}
            box = self.dilution_boxes[sample.key]
            box.setPlaceholderText("various" if len(factors) > 1 else "not given")
            factor = factors.pop() if len(factors) == 1 else None
            box.setText(f"{factor:g}" if factor else "")
            box.setToolTip(messages.tip("\n".join(dict.fromkeys(filter(None, map(dilution_text, own))))))
            count = sum(result in planned.outcomes for result in own)
            self._samples.setItem(row, 3, text_item(f"{count} of {len(own)}", muted=not count))

        def cell(row: int, column: int) -> tuple[str, str]:
            result = results[row]
            outcome = planned.outcomes.get(result) or planned.reasons.get(result, "No result")
            texts = (
                result.sample.name,
                f"{result.analyte} {result.line}",
                result_text(result),
                outcome,
                planned.replaces.get(result, ""),
            )
            return texts[column], "" if result in planned.outcomes else "muted"

        position = self.entered.verticalScrollBar().value()
        self.entered.fill(_HEADINGS, len(results), lambda row: results[row].row, cell)
        self.entered.verticalScrollBar().setValue(position)
