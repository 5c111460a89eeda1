"""Opening an exported workbook as a job, with whatever was since typed into its input cells."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from core.errors import FluebookError
from core.inputs.typed import number_text
from core.jobs.job import Job
from core.model.fields import Choice, Date, Entry, Reading
from core.model.rows import FixedRows, OpenRows
from core.parsing import from_serial
from core.progress import Progress, no_progress
from core.storage.embedded_job import take_edits
from core.storage.reading import FormFinder
from core.workbook.canvas import MISSING, ErrorValue, Stored, fitted_text
from core.workbook.manifest import JOB_DATA, InputCells, Manifest, read_manifest
from core.workbook.reading.package import Package, opened
from core.workbook.reading.sheets import SheetCells, read_sheet, read_sheets
from core.workbook.references import Pattern, address
from core.workbook.translating import stored
from core.workbook.translating.template import NO_VALUE

_SAME_NUMBER = 1e-13  # spreadsheet programs keep 15 digits
_DAYS_1900_TO_1904 = 1462
_LAST_DAY = 2_958_465
_ADVICE = "Undo that in the spreadsheet program; rows and runs are added or removed in Fluebook"


def open_workbook(path: Path, find_form: FormFinder, progress: Progress = no_progress) -> Job:
    """Only inputs are read. Formulas, results and constants are Fluebook's own again, whatever the file holds."""
    with opened(path) as package:
        manifest = manifest_in(package, find_form)
        sheets = read_sheets(package, [name for name in manifest.landmarks if name in package.parts], progress)
        if fault := next(moves(manifest, sheets), None):
            raise FluebookError(f"{fault}. {_ADVICE}")
        return edited_job(manifest, sheets, package.counts_from_1904)


def manifest_in(package: Package, find_form: FormFinder) -> Manifest:
    if JOB_DATA not in package.parts:
        raise FluebookError(f"was not exported by Fluebook, or has lost its hidden sheet “{JOB_DATA}”")
    columns = read_sheet(package, JOB_DATA).values
    return read_manifest(columns[0], columns[1], find_form)


def _inputs(manifest: Manifest) -> Iterator[tuple[InputCells, Entry, int]]:
    """With each one's field and first row. The job would have been refused if it held a value of an unknown field."""
    for place in manifest.inputs:
        key, run, _, row = place.source
        field = manifest.job.form.fields.get(key)
        if isinstance(field, Entry) and not field.locked and run in manifest.job.calculation.runs_of(field):
            first = field.rows.index.get(str(row)) if isinstance(field.rows, FixedRows) else row
            if isinstance(first, int):
                yield place, field, first


def edited_job(manifest: Manifest, sheets: Mapping[str, SheetCells], counts_from_1904: bool) -> Job:
    """A copy of the exported job, whose history tells of each input that the workbook now has otherwise."""
    job, read = manifest.job.copy(), manifest.job.copy()
    with read.unrecorded():
        for place, field, first in _inputs(manifest):
            if (cells := sheets.get(place.area.sheet or "")) is not None:
                edits = dict(_Edits(manifest, place, field, first, cells).found(counts_from_1904))
                rows = np.array(sorted(edits))
                for stretch in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if edits else ():
                    values = [edits[row] for row in stretch.tolist()]
                    read.set_column(field, place.source.run, values, start=int(stretch[0]))
    if read.state is not job.state:
        take_edits(job, read)
    return job


def same(one: Stored, other: Stored) -> bool:
    """But for what a spreadsheet program changes by saving: the last digits, line ends and control characters."""
    if isinstance(one, float | bool) and isinstance(other, float | bool):
        return math.isclose(one, other, rel_tol=_SAME_NUMBER)
    if isinstance(one, float | bool) or isinstance(other, float | bool):
        return False
    return one == other or _printable(one or "") == _printable(other or "")


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, " ".join(text.split()))).strip()


def moves(manifest: Manifest, sheets: Mapping[str, SheetCells]) -> Iterator[str]:
    """Whatever shows that the inputs are no longer where they were."""
    for name in dict.fromkeys([*manifest.landmarks, *(place.area.sheet or "" for place in manifest.inputs)]):
        if name not in sheets:
            yield f"the sheet “{name}” was renamed or deleted"
            return
        for row, column, text in manifest.landmarks.get(name, ()):
            if not same(sheets[name].value(row, column), text):
                yield f"{name}, {address(row, column)}: “{text}” is no longer there, so cells were moved or renamed"
    numbered = set()
    for place, field, first in _inputs(manifest):
        if not isinstance(field.rows, OpenRows):
            continue
        name, (top, left, bottom, _) = place.area.sheet or "", place.area[1:]
        cells = sheets[name]
        if (name, top, bottom) not in numbered:
            numbered.add((name, top, bottom))
            for row, number in enumerate(cells.down(top, 0, bottom - top + 1), top):
                if number != first + row - top + 1:
                    where = f"{name}, {address(row, 0)}: row number {first + row - top + 1}"
                    yield f"{where} is no longer there, so rows were added, removed or sorted"
        is_last = first + bottom - top + 1 == manifest.job.calculation.row_count(field.rows, place.source.run)
        if is_last and (field.rows.log or manifest.layout is None):
            below = cells.values.get(left, [])[bottom + 1 : None if field.rows.log else bottom + 2]
            for row in (row for row, value in enumerate(below, bottom + 1) if not same(value, None)):
                yield f"{name}, {address(row, left)}: a value stands below the end of its table"


class _Edits:
    """Each row whose cell differs from what was exported, with what it now holds as if typed into Fluebook."""

    def __init__(self, manifest: Manifest, place: InputCells, field: Entry, first: int, cells: SheetCells) -> None:
        self.manifest, self.place, self.field, self.cells = manifest, place, field, cells
        self.calculation, self.run = manifest.job.calculation, place.source.run
        self.rows = slice(first, first + place.area.bottom - place.area.top + 1)
        self.typed = self.calculation.state.column(field, self.run)

    def found(self, counts_from_1904: bool) -> Iterator[tuple[int, object]]:
        place, field, (_, top, left, bottom, _) = self.place, self.field, self.place.area
        was = place.held or stored.entries(self.calculation, field, self.run, self.rows).tolist()
        now = self.cells.down(top, left, bottom - top + 1)
        marks: Sequence[Stored] = [None] * len(now)
        marks_were = marks
        if isinstance(field, Reading) and place.qualified:
            marks_were = place.marks or stored.marks(self.calculation, field, self.run)[self.rows].tolist()
            marks = self.cells.down(top, left - 1, len(now))
        if isinstance(field, Date) and counts_from_1904:
            now = [each + _DAYS_1900_TO_1904 if isinstance(each, float) else each for each in now]
        if now == was and marks == marks_were:
            return
        written = Pattern(place.formula, top, left) if place.formula else None
        for index, (value, old, mark, old_mark) in enumerate(zip(now, was, marks, marks_were, strict=False)):
            row, formula = self.rows.start + index, self.cells.formula(top + index, left)
            follows = bool(formula and written and formula.reads_like(written, top + index))
            if not same(mark, old_mark) or not (follows or self._is_unchanged(row, value, old)):
                yield row, self._as_typed(value, mark, formula.text(top + index) if formula else None)

    def _is_unchanged(self, row: int, value: Stored, old: Stored) -> bool:
        raw = self.typed.get(row)
        if old != old or old in (None, MISSING, NO_VALUE):
            # Format 1 left a missing input blank, and kept an unusable one as text.
            as_text = number_text(raw) if isinstance(raw, float) else raw and fitted_text(raw)
            return value in (None, "", MISSING, NO_VALUE) or same(value, as_text)
        if same(value, old) or self.manifest.layout is not None:
            return same(value, old)
        if raw is None:
            # A default has changed since, or blanks in this column are now filled in.
            former: Any = self.manifest.job.form.former_defaults.get(self.field.key)
            if isinstance(former, Mapping) and isinstance(self.field.rows, FixedRows):
                former = former.get(self.field.rows.keys[row])
            is_known = self.field.key in self.manifest.job.form.former_defaults or self.field.default is None
            if is_known and self._key(value) == former:
                return True
        return isinstance(value, str) and (same(value, raw) or self._key(value) == self._key(old))

    def _key(self, label: Stored) -> Stored:
        if not isinstance(self.field, Choice) or not isinstance(label, str):
            return label
        keys = {text: key for key, text in self.field.choices.items()}
        return {**keys, **self.manifest.choices.get(self.field.key, {})}.get(label, label)

    def _as_typed(self, value: Stored, mark: Stored, formula: str | None) -> object:
        """A formula of plain numbers is kept as it is. Any other counts with its result, if that is stored."""
        if formula and (value is None or (same(mark, None) and re.fullmatch(r"[\d.+*/^() -]+", formula))):
            return f"={formula}"
        if isinstance(value, ErrorValue) and value == MISSING:
            return None
        if not same(mark, None):
            parts = (number_text(part) if isinstance(part, float) else str(part or "") for part in (mark, value))
            return " ".join(parts).strip()
        if isinstance(self.field, Date) and isinstance(value, float) and 1 <= value <= _LAST_DAY:
            moment = from_serial(round(value * 86_400) / 86_400)
            return moment if self.field.time or value % 1 else moment.date()
        return self._key(value)
