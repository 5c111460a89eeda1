"""The audit of a workbook: is each result what its formula gives, and each formula what Fluebook would write?"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from core.calc.engine import Calculation
from core.jobs.fingerprint import fingerprint
from core.jobs.history import event_lines
from core.jobs.job import Job
from core.model.rows import Rows
from core.progress import Progress, no_progress
from core.storage.reading import FormFinder
from core.version import VERSION
from core.views.display import place
from core.workbook.auditing.precedents import Stretch, recalculate, stretches
from core.workbook.canvas import Canvas, ErrorValue, Span, Stored
from core.workbook.content import draw_workbook, part_of
from core.workbook.export import Export
from core.workbook.manifest import Manifest, input_places
from core.workbook.reading.package import SheetCells, opened
from core.workbook.reading.reader import edited_job, manifest_in, read_sheets, same
from core.workbook.references import Area, Pattern, address, sheet_prefix
from core.workbook.writing.placement import JOB_DATA

_Spot = tuple[str, int, int]


class Fault(Enum):
    """Causes first, so that what merely follows from them comes last."""

    WORKBOOK = "workbook"
    OVERWRITTEN = "overwritten"
    FORMULA = "formula changed"
    CONTENT = "content changed"
    RESULT = "wrong result"
    FOLLOWS = "differs from Fluebook's result"


@dataclass(frozen=True)
class Difference:
    """`cell` is such as "D12", and empty for a whole sheet. `quantity` says what the cell is, if it is the form's."""

    fault: Fault
    sheet: str
    cell: str
    quantity: str
    message: str

    @property
    def place(self) -> str:
        return sheet_prefix(self.sheet) + self.cell if self.cell else self.sheet

    def __str__(self) -> str:
        where = self.place + f" ({self.quantity})" * bool(self.quantity)
        return ": ".join(filter(None, [where, self.message]))


class Audit(NamedTuple):
    """`notes` tell what is no fault but should be known, such as inputs that were edited after the export."""

    differences: list[Difference]
    formulas_checked: int
    notes: list[str]

    @property
    def summary(self) -> str:
        count = len(self.differences)
        found = f"{count:,} difference{'s' * (count > 1)} found" if count else "no difference found"
        return f"{self.formulas_checked:,} formulas recalculated; {found}"


def audit(path: Path, find_form: FormFinder, progress: Progress = no_progress) -> Audit:
    with opened(path) as package:
        manifest = manifest_in(package, find_form)
        sheets = read_sheets(package, [name for name in package.parts if name != JOB_DATA], part_of(progress, 0, 0.4))
        job = edited_job(manifest, sheets, package.counts_from_1904)
    export = Export(manifest.job, _WithExportedRows(job, manifest.job), manifest.stamp)
    auditor = _Auditor(export, sheets)
    if input_places(export) == manifest.inputs:
        auditor.compare(draw_workbook(export, part_of(progress, 0.4, 0.5)), part_of(progress, 0.5, 0.6))
    else:
        message = f"Fluebook {manifest.stamp.version} laid it out otherwise, and only that release can compare it"
        auditor.report_sheet("", f"Its results were recalculated, but {message}")
    checked = auditor.recalculate(part_of(progress, 0.6, 1))
    return Audit(auditor.differences(), checked, list(_notes(manifest, job)))


def _notes(manifest: Manifest, job: Job) -> Iterator[str]:
    stamp, exported = manifest.stamp, manifest.job
    yield f"Exported {stamp.when} by {stamp.who}, with Fluebook {stamp.version}; inputs {fingerprint(exported)}"
    if stamp.version != VERSION:
        yield f"This is Fluebook {VERSION}: what changed between the two releases shows as a difference"
    if edits := job.record.history[len(exported.record.history) :]:
        yield f"Inputs were edited after the export, and their fingerprint is now {fingerprint(job)}"
        for line in (line for event in edits for line in event_lines(event)):
            yield f"{line.place}: from {line.before or 'empty'} to {line.after or 'empty'}"


class _WithExportedRows(Calculation):
    """A table in a workbook keeps its last row even when that is emptied."""

    def __init__(self, job: Job, exported: Job) -> None:
        super().__init__(job.form, job.state)
        self._exported = exported.calculation

    def row_count(self, rows: Rows, run: str | None) -> int:
        return self._exported.row_count(rows, run)


def _close(one: Stored, other: Stored, relative: float, absolute: float) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=relative, abs_tol=absolute)
    if isinstance(one, ErrorValue) or isinstance(other, ErrorValue):
        return type(one) is type(other)
    return same(one, other)


def _agree(held: Stored, other: Stored) -> bool:
    # Spreadsheet programs turn what is left of a − a into 0.
    return _close(held, other, 1e-9, 1e-10 if held == 0 else 1e-14)


def _nearly(held: Stored, other: Stored) -> bool:
    """Within what stored numbers of 15 digits can lose in a subtraction."""
    return _close(held, other, 1e-7, 1e-9)


def _shown(value: Stored) -> str:
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, ErrorValue | bool):
        return str(value).upper()
    return f"“{_brief(value)}”" if value else "nothing"


def _brief(text: str) -> str:
    text = " ".join("".join(each if each.isprintable() else " " for each in text[:400]).split())
    return text if len(text) <= 300 else text[:299] + "…"


class _Auditor:
    def __init__(self, export: Export, sheets: Mapping[str, SheetCells]) -> None:
        self.export = export
        self.sheets = sheets
        self.stretches = list(stretches(sheets))
        self.has_results = any(
            value not in (None, "")
            for sheet, column, rows, _ in self.stretches
            for value in sheets[sheet].down(rows.start, column, len(rows))
        )
        self._general: list[Difference] = []
        self._found: dict[_Spot, tuple[Fault, str]] = {}
        # Fluebook's own result, for each formula that is unchanged but holds another.
        self._own: dict[_Spot, Stored] = {}
        self._compared = False

    def report_sheet(self, sheet: str, message: str) -> None:
        self._general.append(Difference(Fault.WORKBOOK, sheet, "", "", message))

    def compare(self, canvases: Sequence[Canvas], progress: Progress) -> None:
        self._compared = True
        for name in (name for name in self.sheets if name not in {canvas.name for canvas in canvases}):
            self.report_sheet(name, "this sheet was added, and is no part of the export")
        for number, canvas in enumerate(canvases):
            progress(number / len(canvases), f"Comparing {canvas.name}")
            if canvas.name not in self.sheets:
                self.report_sheet(canvas.name, "this sheet was renamed or deleted")
                continue
            for span in canvas.spans:
                self._compare_span(canvas.name, span)
            self._find_additions(canvas)

    def _compare_span(self, sheet: str, span: Span) -> None:
        cells, rows = self.sheets[sheet], range(span.row, span.row + len(span.values))
        wanted = span.values if isinstance(span.values, list) else span.values.tolist()
        held = cells.down(span.row, span.column, len(rows))
        patterns = cells.formulas.get(span.column, [])[rows.start : rows.stop]
        patterns += [None] * (len(rows) - len(patterns))
        start = 0
        for pattern, alike in groupby(patterns):
            end = start + len(list(alike))
            is_kept = _is_formula_of(span, pattern, sheet, rows[start:end])
            for row, value, own in zip(rows[start:end], held[start:end], wanted[start:end], strict=True):
                if not is_kept:
                    self._found[sheet, row, span.column] = _alteration(span, pattern, row, value)
                elif value != own or type(value) is not type(own):
                    self._compare_value((sheet, row, span.column), span, value, None if own != own else own)
            start = end

    def _compare_value(self, spot: _Spot, span: Span, value: Stored, own: Stored) -> None:
        if span.formula:
            if self.has_results and not _agree(value, own):
                self._own[spot] = own
        elif not _close(value, own, 1e-12, 0):
            self._found[spot] = Fault.CONTENT, f"holds {_shown(value)}, where Fluebook has {_shown(own)}"

    def _find_additions(self, canvas: Canvas) -> None:
        cells = self.sheets[canvas.name]
        covered: dict[int, list[range]] = {column: [] for column in (*cells.values, *cells.formulas)}
        for span in canvas.spans:
            covered.get(span.column, []).append(range(span.row, span.row + len(span.values)))
        for column, parts in covered.items():
            end = max(len(cells.values.get(column, ())), len(cells.formulas.get(column, ())))
            start = 0
            for part in [*sorted(parts, key=lambda rows: rows.start), range(end, end)]:
                for row in range(start, part.start):
                    value, formula = cells.value(row, column), cells.formula(row, column)
                    if formula or not same(value, None):
                        added = f"={_brief(formula.text(row))}" if formula else _shown(value)
                        self._found[canvas.name, row, column] = Fault.CONTENT, f"{added} was added"
                start = part.stop

    def recalculate(self, progress: Progress) -> int:
        if not self.has_results:
            self.report_sheet("", "The file stores no results: open and save it in a spreadsheet program first")
            return 0
        checked, doubts = 0, []
        for stretch, results in recalculate(self.sheets, self.stretches, progress):
            sheet, column, rows, _ = stretch
            if results is None:
                for row in rows:
                    self._found.setdefault((sheet, row, column), (Fault.FORMULA, "its formula cannot be recalculated"))
                continue
            checked += len(rows)
            held = self.sheets[sheet].down(rows.start, column, len(rows))
            for row, value, result in zip(rows, held, results, strict=True):
                spot = (sheet, row, column)
                if (value == result and type(value) is type(result)) or _agree(value, result) or spot in self._found:
                    continue
                message = f"its result is wrong: it holds {_shown(value)}, and its formula gives {_shown(result)}"
                if spot in self._own:
                    self._found[spot] = Fault.RESULT, message
                elif not _nearly(value, result):
                    doubts.append((stretch, spot, message))
        for (sheet, row, column), own in self._own.items():
            if not _nearly(value := self.sheets[sheet].value(row, column), own):
                message = f"holds {_shown(value)}, where Fluebook calculates {_shown(own)} from the inputs"
                self._found.setdefault((sheet, row, column), (Fault.FOLLOWS, message))
        self._settle(doubts)
        return checked

    def _settle(self, doubts: list[tuple[Stretch, _Spot, str]]) -> None:
        """A cell that holds Fluebook's own result is not named just for reading a cell that is named already."""
        named: dict[tuple[str, int], list[int]] = {}
        for sheet, row, column in sorted(self._found) if self._compared else ():
            named.setdefault((sheet, column), []).append(row)

        def is_named(area: Area, sheet: str) -> bool:
            columns = (named.get((area.sheet or sheet, each), []) for each in range(area.left, area.right + 1))
            return any(bisect_left(rows, area.top) < bisect_right(rows, area.bottom) for rows in columns)

        for stretch, spot, message in doubts:
            if not any(is_named(area, stretch.sheet) for area in stretch.pattern.areas(spot[1])):
                self._found[spot] = Fault.RESULT, message

    def differences(self) -> list[Difference]:
        ranks = {fault: rank for rank, fault in enumerate(Fault)}
        order = {name: number for number, name in enumerate(self.sheets)}
        found = sorted(self._found.items(), key=lambda each: (ranks[each[1][0]], order[each[0][0]], each[0]))
        return self._general + [
            Difference(fault, spot[0], address(*spot[1:]), self._quantity(*spot), message)
            for spot, (fault, message) in found
        ]

    def _quantity(self, sheet: str, row: int, column: int) -> str:
        cell = self.export.placement.cell_at(sheet, row, column) if self._compared else None
        return place(self.export.calculation, cell) if cell else ""


def _is_formula_of(span: Span, found: Pattern | None, sheet: str, rows: range) -> bool:
    if found is None or not span.formula:
        return found is None and not span.formula
    if found.is_array != span.is_array:
        return False
    if len(span.values) == 1 and found.text(span.row) == span.formula:
        return True
    wanted = Pattern(span.formula, span.row, span.column)

    def areas(pattern: Pattern) -> list[Area]:
        return [area._replace(sheet=area.sheet or sheet) for row in (rows[0], rows[-1]) for area in pattern.areas(row)]

    return found.shape == wanted.shape and areas(found) == areas(wanted)


def _alteration(span: Span, found: Pattern | None, row: int, value: Stored) -> tuple[Fault, str]:
    if found is None:
        done = "deleted" if value is None else f"overwritten with {_shown(value)}"
        return Fault.OVERWRITTEN, f"its formula was {done}"
    if not span.formula:
        return Fault.FORMULA, f"holds the formula ={_brief(found.text(row))}, where Fluebook writes a plain value"
    wanted = Pattern(span.formula, span.row, span.column).text(row)
    return Fault.FORMULA, f"its formula was changed to ={_brief(found.text(row))} from ={_brief(wanted)}"
