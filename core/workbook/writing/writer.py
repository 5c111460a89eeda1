"""Exporting a job as a workbook."""

import io
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path

from core.errors import FluebookError
from core.files import replacing
from core.jobs.history import time_text
from core.jobs.job import Job
from core.progress import Progress, no_progress
from core.record.events import now
from core.version import VERSION
from core.workbook.canvas import Canvas
from core.workbook.content import draw_workbook, part_of
from core.workbook.export import Export, Stamp
from core.workbook.manifest import draw_manifest
from core.workbook.references import address
from core.workbook.writing.sheet_xml import rows_xml
from core.workbook.writing.styles import FONT, Dresser

_LONGEST_FORMULA = 8192
_PLAIN_ZIP_BYTES = 1 << 31


def export_workbook(job: Job, path: Path, progress: Progress = no_progress) -> None:
    """If it fails or is cancelled, a file that was at `path` stays whole."""
    export = Export(job, job.calculation, Stamp(VERSION, time_text(now()), job.user))
    with replacing(path) as scratch:
        sheets = draw_workbook(export, part_of(progress, 0, 0.3))
        sheets.append(draw_manifest(export, sheets))
        for sheet in sheets:
            _require_short_formulas(path, sheet)
            sheet.finish()
        _write(export, sheets, scratch, part_of(progress, 0.3, 1))


def _require_short_formulas(path: Path, sheet: Canvas) -> None:
    for span in sheet.spans:
        if len(span.formula) >= _LONGEST_FORMULA:
            raise FluebookError(
                f"{path}: cannot be written: the formula of {sheet.name}, {address(span.row, span.column)} would be "
                f"longer than the {_LONGEST_FORMULA:,} characters that Excel takes; split the job's runs over two jobs"
            )


def _write(export: Export, sheets: Sequence[Canvas], path: Path, progress: Progress) -> None:
    """XlsxWriter makes the whole file but for its cells, which are put in while it is copied."""
    import xlsxwriter

    frame = io.BytesIO()
    workbook = xlsxwriter.Workbook(frame, {"in_memory": True, "default_format_properties": FONT})
    made_by = f"Fluebook {export.stamp.version}"
    workbook.set_properties({"title": export.job.form.title, "comments": f"{made_by}, inputs {export.fingerprint}"})
    workbook.set_tab_ratio(85)
    footer = f"{made_by} · exported {export.stamp.when} · inputs at export {export.fingerprint}"
    dresser = Dresser(workbook, footer, export.completeness.is_draft)
    for sheet in sheets:
        dresser.add(sheet)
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
            extent = f'<dimension ref="A1:{address(sheet.row_count - 1, sheet.column_count - 1)}"/>'
            most_bytes = sum(len(span.values) * (2 * len(span.formula) + 100) for span in sheet.spans)
            with target.open(name, "w", force_zip64=most_bytes >= _PLAIN_ZIP_BYTES) as part:
                part.write((re.sub("<dimension [^>]*>", extent, before) + "<sheetData>").encode())
                for count, rows in rows_xml(sheet, dresser.style_number):
                    progress(done / total, f"Writing {sheet.name}")
                    part.write(rows.encode())
                    done += count
                part.write(("</sheetData>" + after).encode())
