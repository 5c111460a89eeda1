"""The audit of a workbook: does it hold and show what was exported, and what follows from its inputs?"""

import gc
import json
from collections.abc import Iterator, Mapping
from pathlib import Path

from core.calc.engine import Calculation
from core.formulas.setup import is_setup
from core.inputs.state import Cell
from core.jobs.fingerprint import fingerprint
from core.jobs.history import event_lines
from core.jobs.job import Job
from core.memory import seldom_collecting
from core.model.fields import Entry, Field, Text
from core.model.operators import Values
from core.model.rows import FixedRows, Rows
from core.progress import Progress, no_progress, part_of
from core.record.events import VALUE, Edit
from core.storage.reading import FormFinder
from core.version import VERSION
from core.views.display import place
from core.workbook.auditing.cells import CellAuditor, Spot
from core.workbook.auditing.differences import Audit, Difference, Fault
from core.workbook.auditing.disguises import area_named, disguises
from core.workbook.canvas import Source
from core.workbook.manifest import JOB_DATA, Layout, Manifest, described, layout_from
from core.workbook.reading.package import explained, opened
from core.workbook.reading.reader import edited_job, manifest_in, moves
from core.workbook.reading.sheets import SheetCells, read_sheets
from core.workbook.references import address
from core.workbook.translating import stored
from core.workbook.writing.drawing.placement import LACKING
from core.workbook.writing.writer import draw_workbook

__all__ = ["Audit", "Difference", "Fault", "audit"]

_FORMAT_1 = (
    "It has format 1, which stored no copy of its formulas. Each was recalculated, but formulas, constants, labels, "
    "charts and hidden rows could not be compared with the export. Open it in Fluebook and export it again for that"
)


@seldom_collecting()
def audit(path: Path, find_form: FormFinder, progress: Progress = no_progress) -> Audit:
    with opened(path) as package:
        manifest = manifest_in(package, find_form)
        layout, differences = _layout(manifest, part_of(progress, 0, 0.2))
        sheets = read_sheets(package, [name for name in package.parts if name != JOB_DATA], part_of(progress, 0.2, 0.5))
        differences += [_general("", move) for move in list(moves(manifest, sheets))[:1] if _is_grave(move, layout)]
        job = edited_job(manifest, sheets, package.counts_from_1904)
        with explained():
            differences += disguises(package, sheets, layout)
        auditor = CellAuditor(sheets, {key: area_named(text) for key, text in package.names.items()})
    edits = [edit for event in job.record.history[len(manifest.job.record.history) :] for edit in event.edits]
    differences += _forbidden_edits(manifest, [edit for edit in edits if edit.kind == VALUE])
    engine = _Engine(manifest.job, job, is_withheld=_lacks_inputs(sheets, layout))
    if layout is not None:
        differences += _compare(auditor, layout, engine, part_of(progress, 0.5, 0.6))
    checked = auditor.recalculate(part_of(progress, 0.6, 1)) if auditor.has_results else 0
    if not auditor.has_results:
        differences.append(_general("", "The file stores no results: open and save it in a spreadsheet program first"))
    order = {name: number for number, name in enumerate(sheets)}
    for spot, (fault, message) in sorted(auditor.found.items(), key=lambda each: (order[each[0][0]], each[0])):
        differences.append(Difference(fault, spot[0], address(*spot[1:]), engine.quantity(layout, spot), message))
    differences.sort(key=lambda each: list(Fault).index(each.fault))
    return Audit(differences, checked, list(_notes(manifest, job, engine.is_withheld)))


def _general(sheet: str, message: str) -> Difference:
    return Difference(Fault.WORKBOOK, sheet, "", "", message)


def _is_grave(move: str, layout: Layout | None) -> bool:
    """With a layout, each cell that differs is named anyway."""
    return layout is None or "row number" in move


def _layout(manifest: Manifest, progress: Progress) -> tuple[Layout | None, list[Difference]]:
    """This release draws its own export again, so that a forged description does not pass."""
    if manifest.layout is None or manifest.stamp.version != VERSION:
        return manifest.layout, []
    own = json.dumps(described(draw_workbook(manifest.job, manifest.stamp, progress)))
    # Of a long log, what was drawn is as large as the cells that are read next.
    manifest.job.calculation.keep_only_values()
    gc.collect()
    is_same = own == json.dumps(described(manifest.layout))
    forged = _general(JOB_DATA, "its description of the workbook is not what Fluebook gives for the job that it holds")
    return manifest.layout if is_same else layout_from(json.loads(own)), [forged] * (not is_same)


def _lacks_inputs(sheets: Mapping[str, SheetCells], layout: Layout | None) -> bool:
    area = layout.names.get(LACKING) if layout else None
    return bool(area and area.sheet in sheets and sheets[area.sheet or ""].value(area.top, area.left))


def _forbidden_edits(manifest: Manifest, edits: list[Edit]) -> Iterator[Difference]:
    form, signature = manifest.job.form, manifest.job.record.signature
    if manifest.job.record.changed_outside:
        yield _general(JOB_DATA, "the inputs of the job that it holds were changed by another program")
    for edit in edits:
        field, change = form.fields[edit.key], f"from {edit.before or 'empty'} to {edit.after or 'empty'}"
        if signature is not None:
            yield Difference(Fault.SIGNED, "", "", "", f"{edit.place}: changed {change} after {signature.who} signed")
        elif manifest.layout and isinstance(field, Entry) and not isinstance(field, Text) and is_setup(form, field):
            message = f"{edit.place}: the set-up was changed {change}, and the formulas were fitted to the old one"
            yield Difference(Fault.CONTENT, "", "", "", message)


def _compare(auditor: CellAuditor, layout: Layout, engine: "_Engine", progress: Progress) -> Iterator[Difference]:
    exported = {canvas.name for canvas in layout.sheets}
    for name in (name for name in auditor.sheets if name not in exported):
        yield _general(name, "this sheet was added, and is no part of the export")
    for number, canvas in enumerate(layout.sheets):
        progress(number / len(layout.sheets), f"Comparing {canvas.name}")
        if canvas.name in auditor.sheets:
            auditor.compare(canvas, engine.values, engine.is_input)
        else:
            yield _general(canvas.name, "this sheet was renamed or deleted")


def _notes(manifest: Manifest, job: Job, is_withheld: bool) -> Iterator[str]:
    stamp, exported = manifest.stamp, manifest.job
    yield f"Exported {stamp.when} by {stamp.who}, with Fluebook {stamp.version}; inputs {fingerprint(exported)}"
    if manifest.layout is None:
        yield _FORMAT_1
    elif stamp.version != VERSION:
        yield (
            f"This is Fluebook {VERSION}. It compared each cell with the workbook's own record of its export, "
            "and each result with its own; a result that was corrected since shows as a difference"
        )
    if edits := job.record.history[len(exported.record.history) :]:
        yield f"Inputs were edited after the export, and their fingerprint is now {fingerprint(job)}"
        for line in (line for event in edits for line in event_lines(event)):
            yield f"{line.place}: from {line.before or 'empty'} to {line.after or 'empty'}"
    if is_withheld:
        yield "An input is lacking, so the summary withholds its results, and none was held against Fluebook's"


class _WithExportedRows(Calculation):
    """A table in a workbook keeps its last row even when that is emptied."""

    def __init__(self, job: Job, exported: Job) -> None:
        super().__init__(job.form, job.state)
        self._exported = exported.calculation

    def row_count(self, rows: Rows, run: str | None) -> int:
        return self._exported.row_count(rows, run)


class _Engine:
    """Fluebook's own results from the inputs that the workbook has now."""

    def __init__(self, exported: Job, job: Job, is_withheld: bool) -> None:
        self.exported = exported.calculation
        self.now = self.exported if job.state is exported.state else _WithExportedRows(job, exported)
        self.is_withheld = is_withheld
        self._last: tuple[object, Values] = (None, None)
        self._sources: dict[tuple[str, int], list[tuple[range, Source]]] = {}

    def _cell(self, source: Source) -> Cell | None:
        field: Field | None = self.now.form.fields.get(source.key)
        if field is None or source.run not in self.now.runs_of(field):
            return None
        row = field.rows.index.get(str(source.row)) if isinstance(field.rows, FixedRows) else source.row
        return Cell(field, source.run, row) if isinstance(row, int) else None

    def is_input(self, source: Source) -> bool:
        field = self.now.form.fields.get(source.key)
        return source.part != "value" and isinstance(field, Entry) and not field.locked

    def values(self, source: Source, count: int) -> Values | None:
        cell = self._cell(source)
        if cell is None or source.part != "value" or self.is_withheld:
            return None
        if self._last[0] != cell[:2]:
            self._last = cell[:2], stored.results(self.now, cell.field, cell.run)
        found = self._last[1][cell.row : cell.row + count]
        return found if len(found) == count else None

    def quantity(self, layout: Layout | None, spot: Spot) -> str:
        if layout is not None and not self._sources:
            for canvas in layout.sheets:
                for row, column, values, *_, source in canvas.spans:
                    if source:
                        self._sources.setdefault((canvas.name, column), []).append(
                            (range(row, row + len(values)), source)
                        )
        for rows, source in self._sources.get((spot[0], spot[2]), ()):
            if spot[1] in rows and (cell := self._cell(source)):
                return place(self.exported, cell._replace(row=cell.row + spot[1] - rows.start))
        return ""
