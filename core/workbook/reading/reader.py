"""Opening an exported workbook as a job, with whatever was since typed into its input cells."""

import math
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

import numpy as np

from core.errors import FluebookError
from core.inputs.typed import number_text
from core.jobs.job import Job
from core.model.fields import Date, Entry, Reading
from core.model.rows import FixedRows, OpenRows
from core.parsing import from_serial
from core.progress import Progress, no_progress
from core.storage.embedded_job import take_edits
from core.storage.reading import FormFinder
from core.workbook import stored
from core.workbook.canvas import Stored
from core.workbook.manifest import InputPlace, Manifest, read_manifest
from core.workbook.reading.package import Package, SheetCells, opened
from core.workbook.references import address
from core.workbook.writing.placement import JOB_DATA, Strip

_SAME_NUMBER = 1e-13  # spreadsheet programs keep 15 digits
_DAYS_1900_TO_1904 = 1462
_LAST_DAY = 2_958_465
_ADVICE = "Undo that in the spreadsheet program; rows and runs are added or removed in Fluebook"


def open_workbook(path: Path, find_form: FormFinder, progress: Progress = no_progress) -> Job:
    """Only inputs are read. Formulas, results and constants are Fluebook's own again, whatever the file holds."""
    with opened(path) as package:
        manifest = manifest_in(package, find_form)
        sheets = read_sheets(package, [name for name in manifest.landmarks if name in package.parts], progress)
        return edited_job(manifest, sheets, package.counts_from_1904)


def manifest_in(package: Package, find_form: FormFinder) -> Manifest:
    if JOB_DATA not in package.parts:
        raise FluebookError(f"was not exported by Fluebook, or has lost its hidden sheet “{JOB_DATA}”")
    columns = package.read(JOB_DATA).values
    return read_manifest(columns[0], columns[1], find_form)


def read_sheets(package: Package, names: list[str], progress: Progress) -> dict[str, SheetCells]:
    total, done = sum(map(package.size, names)) or 1, 0

    def reporter(name: str) -> Callable[[int], None]:
        def report(count: int) -> None:
            nonlocal done
            done += count
            progress(done / total, f"Reading {name}")

        return report

    return {name: package.read(name, reporter(name)) for name in names}


def edited_job(manifest: Manifest, sheets: Mapping[str, SheetCells], counts_from_1904: bool) -> Job:
    """A copy of the exported job, whose history tells of each input that the workbook now has otherwise."""
    if fault := next(_moves(manifest, sheets), None):
        raise FluebookError(f"{fault}. {_ADVICE}")
    job, read = manifest.job.copy(), manifest.job.copy()
    with read.unrecorded():
        for place in manifest.inputs:
            field = job.form.fields.get(place.key)
            if not isinstance(field, Entry) or place.run not in manifest.job.calculation.runs_of(field):
                # The job would have been refused if it held a value here, so this input is one that was given up.
                continue
            edits = dict(_edits(manifest.job, field, place, sheets[place.strip.sheet], counts_from_1904))
            rows = np.array(sorted(edits))
            for stretch in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if edits else ():
                read.set_column(field, place.run, [edits[row] for row in stretch.tolist()], start=int(stretch[0]))
    if read.state is not job.state:
        take_edits(job, read)
    return job


def same(one: Stored, other: Stored) -> bool:
    """But for what a spreadsheet program changes by saving: the last digits, line ends and control characters."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=_SAME_NUMBER)
    if isinstance(one, float | bool) or isinstance(other, float | bool):
        return one is other
    return one == other or _printable(one or "") == _printable(other or "")


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, " ".join(text.split()))).strip()


def _moves(manifest: Manifest, sheets: Mapping[str, SheetCells]) -> Iterator[str]:
    for name in dict.fromkeys([*manifest.landmarks, *(place.strip.sheet for place in manifest.inputs)]):
        if name not in sheets:
            yield f"the sheet “{name}” was renamed or deleted"
        for row, column, text in manifest.landmarks.get(name, ()):
            if not same(sheets[name].value(row, column), text):
                yield f"{name}, {address(row, column)}: “{text}” is no longer there, so cells were moved or renamed"
    numbered = set()
    for key, _, strip, _, _ in manifest.inputs:
        field, cells = manifest.job.form.fields.get(key), sheets[strip.sheet]
        if field is None or not isinstance(field.rows, OpenRows):
            continue
        if (numbers := strip._replace(column=0)) not in numbered:
            numbered.add(numbers)
            for index, number in enumerate(cells.down(strip.row, 0, strip.length)):
                if number != index + 1:
                    where = f"{strip.sheet}, {address(strip.row + index, 0)}"
                    yield f"{where}: row number {index + 1} is no longer there, so rows were added, removed or sorted"
        end = strip.row + strip.length
        below = cells.values.get(strip.column, [])[end : None if field.rows.log else end + 1]
        for row, value in enumerate(below, end):
            if not same(value, None):
                yield f"{strip.sheet}, {address(row, strip.column)}: a value stands below the end of its table"


def _edits(
    job: Job, field: Entry, place: InputPlace, cells: SheetCells, counts_from_1904: bool
) -> Iterator[tuple[int, object]]:
    """Each row whose cell differs from what was exported, with what it now holds as if typed into Fluebook."""
    was = [None if each != each else each for each in stored.entries(job.calculation, field, place.run).tolist()]
    now = _contents(cells, place.strip)
    marks: list[Stored] = [None] * max(len(was), len(now))
    marks_were = marks
    if isinstance(field, Reading) and place.qualified:
        marks_were = stored.qualifiers(job.calculation, field, place.run).tolist()
        marks = _contents(cells, place.strip._replace(column=place.strip.column - 1))
    if isinstance(field, Date) and counts_from_1904:
        now = [each + _DAYS_1900_TO_1904 if isinstance(each, float) else each for each in now]
    rows: list[int | None] = list(range(min(len(was), len(now))))
    if isinstance(field.rows, FixedRows):
        rows = [field.rows.index.get(key) for key in place.row_keys]
    for row, value, mark in zip(rows, now, marks, strict=False):
        if row is None or (type(value) is float and value == was[row] and mark is marks_were[row]):
            continue
        if not same(value, was[row]) or not same(mark, marks_were[row]):
            yield row, _as_typed(field, value, mark)


def _contents(cells: SheetCells, strip: Strip) -> list[Stored]:
    """An input that was given as a formula counts with its stored result. Without one, it is unusable text."""
    if strip.down:
        values = cells.down(strip.row, strip.column, strip.length)
    else:
        values = [cells.value(*strip.at(index)) for index in range(strip.length)]
    for index, value in enumerate(values):
        if value is None and (formula := cells.formula(*strip.at(index))):
            values[index] = "=" + formula.text(strip.at(index)[0])
    return values


def _as_typed(field: Entry, value: Stored, mark: Stored) -> object:
    if not same(mark, None):
        parts = (number_text(part) if isinstance(part, float) else str(part or "") for part in (mark, value))
        return " ".join(parts).strip()
    if isinstance(field, Date) and isinstance(value, float) and 1 <= value <= _LAST_DAY:
        moment = from_serial(round(value * 86_400) / 86_400)
        return moment if field.time or value % 1 else moment.date()
    return value
