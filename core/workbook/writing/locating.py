"""Where a job's cell stands in its workbook, and the formula that it has there."""

from weakref import WeakKeyDictionary

import numpy as np

from core.inputs.state import Cell
from core.jobs.job import Job
from core.model.fields import Entry
from core.workbook.references import Area
from core.workbook.translating.template import Key, Part
from core.workbook.writing.book import Book

_BOOKS: WeakKeyDictionary[Job, tuple[object, Book]] = WeakKeyDictionary()


def _book(job: Job) -> Book:
    if job not in _BOOKS or _BOOKS[job][0] is not job.state:
        _BOOKS[job] = job.state, Book(job.copy().calculation)
    return _BOOKS[job][1]


def area_in_workbook(job: Job, cell: Cell, part: Part | None = None) -> Area | None:
    """Of an input, the cell that is typed in. None for what the set-up leaves out of the workbook."""
    book = _book(job)
    key = book.content.key(cell.field, cell.run, part or ("entry" if isinstance(cell.field, Entry) else "value"))
    place = book.cells.placement.places.get(key)
    return place.area(cell.row) if place and cell.row < len(place.rows) and place.rows[cell.row] >= 0 else None


def address_in_workbook(job: Job, cell: Cell) -> str:
    """Such as 'Run 1'!E12; empty for what the set-up leaves out."""
    area = area_in_workbook(job, cell)
    return area.text() if area else ""


def formula_in_workbook(job: Job, cell: Cell) -> str:
    """Empty for a plain input, and for a value that the set-up decides."""
    book, run = _book(job), cell.run if cell.field.per_run else None
    for part in ("value", "entry"):
        column = book.content.has(Key(cell.field, run, part))
        for template in column.templates if column else ():
            for position in np.flatnonzero(template.rows == cell.row).tolist():
                assert column is not None
                return "=" + book.cells.placement.formula(column, template, position)
    return ""
