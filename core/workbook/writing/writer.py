"""Exporting a job as a workbook."""

import io
import re
import zipfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import IO

from core.errors import FluebookError
from core.files import replacing
from core.jobs.fingerprint import fingerprint
from core.jobs.history import time_text
from core.jobs.job import Job
from core.memory import seldom_collecting
from core.progress import Progress, no_progress, part_of
from core.record.events import now
from core.review.completeness import completeness
from core.version import VERSION
from core.workbook.canvas import Canvas, Style
from core.workbook.manifest import Layout, Stamp, draw_manifest
from core.workbook.references import Area, address, sheet_prefix
from core.workbook.writing import input_checks
from core.workbook.writing.book import Book
from core.workbook.writing.drawing.placement import CHANGED, LACKING
from core.workbook.writing.notes import draw_notes
from core.workbook.writing.sheet_xml import rows_xml
from core.workbook.writing.styles import FONT, STATUS_OUTCOMES, Styler
from core.workbook.writing.summary import draw_summary

_LONGEST_FORMULA = 8192
_PLAIN_ZIP_BYTES = 1 << 31
_STATUS_WIDTH = 220


@seldom_collecting()
def export_workbook(job: Job, path: Path, progress: Progress = no_progress) -> None:
    """If it fails or is cancelled, a file that was at `path` stays whole."""
    stamp = Stamp(VERSION, time_text(now()), job.user)
    with replacing(path) as scratch:
        layout = draw_workbook(job, stamp, part_of(progress, 0, 0.3))
        for sheet in layout.sheets:
            _require_short_formulas(path, sheet)
            sheet.finish()
        _write(job, stamp, layout, scratch, part_of(progress, 0.3, 1))


def draw_workbook(job: Job, stamp: Stamp, progress: Progress) -> Layout:
    progress(0, "Fitting the formulas")
    book, state = Book(job.calculation), completeness(job.calculation)
    progress(0.3, "Laying out the sheets")
    counts = {canvas.name: input_checks.draw_input_checks(book.cells, canvas) for canvas in book.sheets}
    book.fill()
    notes, remarks = draw_notes(book, job, state, part_of(progress, 0.5, 1))
    others = [*book.sheets, notes.canvas]
    exported = f"{stamp.when} by {stamp.who}, with Fluebook {stamp.version}; inputs {fingerprint(job)}"
    summary = draw_summary(book, job, exported, remarks, [canvas.name for canvas in others]).canvas
    input_checks.draw_totals(book.cells, summary, [each for each in counts.values() if each])
    for canvas in (summary, *others):
        own = counts.get(canvas.name)
        status = (LACKING, CHANGED) if canvas is summary else own and tuple(area.text(canvas.name) for area in own)
        _draw_title(canvas, job.form.title, state.is_draft, input_checks.status_formula(*status) if status else "")
    return Layout([summary, *others], book.cells.placement.names)


def _draw_title(canvas: Canvas, method: str, is_draft: bool, status: str) -> None:
    last = canvas.printed[1] if canvas.repeated is None else min(9, canvas.printed[1])
    first = next(column for column in range(last, 0, -1) if canvas.width(column, last) >= _STATUS_WIDTH)
    canvas.put(0, 0, canvas.title, Style("title"), last=first - 1)
    canvas.put(1, 0, "DRAFT · " * is_draft + method, Style("draft" if is_draft else "subtitle"), last=last)
    if status:
        canvas.put(0, first, input_checks.AS_EXPORTED, Style("subtitle", "right"), status, last)
        canvas.verdicts.append((Area(canvas.name, 0, first, 0, first), STATUS_OUTCOMES))


def _require_short_formulas(path: Path, sheet: Canvas) -> None:
    for span in sheet.spans:
        if len(span.formula) >= _LONGEST_FORMULA:
            raise FluebookError(
                f"{path}: cannot be written: the formula of {sheet.name}, {address(span.row, span.column)} would be "
                f"longer than the {_LONGEST_FORMULA:,} characters that Excel takes"
            )


def _write(job: Job, stamp: Stamp, layout: Layout, path: Path, progress: Progress) -> None:
    """XlsxWriter makes the whole file but for its cells, which are put in while it is copied."""
    import xlsxwriter

    sheets: Sequence[Canvas] = [*layout.sheets, draw_manifest(job, stamp, layout)]
    frame = io.BytesIO()
    workbook = xlsxwriter.Workbook(frame, {"in_memory": True, "default_format_properties": FONT})
    made_by = f"Fluebook {stamp.version}, inputs {fingerprint(job)}"
    workbook.set_properties({"title": job.form.title, "comments": made_by})
    workbook.set_tab_ratio(85)
    is_draft = any(span.style.role == "draft" for span in layout.sheets[0].spans)
    styler = Styler(workbook, f"Exported {stamp.when} with {made_by}", is_draft)
    for sheet in sheets:
        styler.add(sheet)
    for prefix, names in (("", layout.names), *((sheet_prefix(sheet.name), sheet.names) for sheet in sheets)):
        for name, area in names.items():
            workbook.define_name(prefix + name, "=" + area.text(fixed=True))
    workbook.close()

    parts = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(sheets, 1)}
    total, done = sum(len(span.values) for sheet in sheets for span in sheet.spans), 0
    with zipfile.ZipFile(frame) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in source.namelist():
            if name not in parts:
                target.writestr(name, source.read(name))
                continue
            sheet = parts[name]
            before, after = re.split("<sheetData/>|<sheetData>.*</sheetData>", source.read(name).decode(), flags=re.S)
            extent = f'<dimension ref="A1:{address(sheet.row_count - 1, max(sheet.widths))}"/>'
            most_bytes = sum(len(span.values) * 120 + len(span.formula) for span in sheet.spans)
            with target.open(name, "w", force_zip64=most_bytes >= _PLAIN_ZIP_BYTES) as part, _Packer(part) as packer:
                packer.write(re.sub("<dimension [^>]*>", extent, before) + "<sheetData>")
                for count, rows in rows_xml(sheet, styler.style_number):
                    progress(done / total, f"Writing {sheet.name}")
                    packer.write(rows)
                    done += count
                packer.write("</sheetData>" + after)


class _Packer:
    """Compresses one piece while the next is made."""

    def __init__(self, part: IO[bytes]) -> None:
        self._part = part
        self._thread = ThreadPoolExecutor(1)
        self._last = self._thread.submit(int)

    def write(self, text: str) -> None:
        self._last.result()
        self._last = self._thread.submit(self._part.write, text.encode())

    def __enter__(self) -> "_Packer":
        return self

    def __exit__(self, *_: object) -> None:
        self._thread.shutdown()
        self._last.result()
