"""Exporting, printing and auditing, while the analyst works on. The heavy libraries load in the other thread."""

from __future__ import annotations

from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from core.documents import export
from core.folders import user_folder
from core.model.sheets import Sheet
from core.progress import Progress
from core.review.completeness import completeness
from core.storage.reading import FormFinder
from gui.document import Document
from gui.widgets import file_dialogs, messages
from gui.widgets.banner import Banners
from gui.widgets.tasks import TaskStrip
from gui.widgets.text_dialog import TextDialog

if TYPE_CHECKING:
    from core.workbook.auditing.audit import Audit

_MOST_DIFFERENCES = 5000


class Exports(QObject):
    def __init__(self, window: QWidget, tasks: TaskStrip, banners: Banners) -> None:
        super().__init__(window)
        self._window, self._tasks, self._banners = window, tasks, banners

    def workbook(self, document: Document) -> None:
        if path := file_dialogs.ask_to_write(self._window, "Export the workbook", document.name, "Workbook", ".xlsx"):
            self._export(document, path, raw_data=False)

    def results(self, document: Document) -> None:
        if path := file_dialogs.ask_to_write(self._window, "Export the results", document.name, "CSV table", ".csv"):
            self._export(document, path, raw_data=False)

    def report(self, document: Document) -> None:
        job, answer = document.job, None
        logged = {
            (f.rows, run)
            for (f, run), column in job.state.entries.items()
            if getattr(f.rows, "log", False) and len(column)
        }
        if rows := sum(job.calculation.row_count(*log) for log in logged):
            question = f"Add the raw data to the report? The logs have {messages.counted(rows, 'row')}."
            answer = messages.choose(
                self._window, "Export the report", question, "Without raw data", "With raw data", messages.CANCEL
            )
            if answer is None:
                return
        if path := file_dialogs.ask_to_write(self._window, "Export the report", document.name, "PDF report", ".pdf"):
            self._export(document, path, raw_data=answer == "With raw data")

    def _export(self, document: Document, path: Path, *, raw_data: bool) -> None:
        job = document.job.copy()
        unfinished = "from an unfinished job" if path.suffix.lower() == ".csv" else "marked as a draft"

        def work(progress: Progress) -> str:
            export(job, path, progress, raw_data=raw_data)
            return completeness(job.calculation).summary

        def done(lacks: str) -> None:
            self._offer(path, f"Exported {path.name}" + (f", {unfinished}: {lacks}." if lacks else "."), bool(lacks))

        self._tasks.start(f"Exporting {path.name}", work, done)

    def print_sheet(self, document: Document, sheet: Sheet, run: str | None, *, blank: bool) -> None:
        """By way of the PC's PDF viewer, which has the preview and the printers."""
        job = document.job.copy()
        name = file_dialogs.safe_name(f"{sheet.title}{' (blank)' * blank} {datetime.now():%Y-%m-%d %H%M%S}")
        path = user_folder("printed") / f"{name}.pdf"

        def work(progress: Progress) -> None:
            from core.report import export_sheet

            for old in sorted(path.parent.glob("*.pdf"), key=lambda each: each.stat().st_mtime)[:-10]:
                with suppress(OSError):
                    old.unlink()
            export_sheet(job, sheet, run, path, blank, progress)

        def done(_: None) -> None:
            self._offer(path, f"“{sheet.title}” is ready to print from your PDF viewer.", False)
            self._open(path)

        self._tasks.start(f"Typesetting {sheet.title}", work, done)

    def audit(self, find_form: FormFinder) -> None:
        path = file_dialogs.ask_to_read(self._window, "Audit a workbook", "Workbooks (*.xlsx)")
        if path is None:
            return

        def work(progress: Progress) -> Audit:
            from core.workbook.auditing.audit import audit

            return audit(path, find_form, progress)

        def done(found: Audit) -> None:
            method = (
                "A second engine recalculated each formula, and the workbook was compared with what Fluebook "
                "would export from its inputs."
            )
            lines = [str(difference) for difference in found.differences[:_MOST_DIFFERENCES]]
            lines += [f"and {len(found.differences) - len(lines):,} more"] * (len(found.differences) > len(lines))
            mark, about = "fail" if lines else "pass", "\n\n".join((method, *found.notes))
            TextDialog(self._window, f"Audit of {path.name}", mark, found.summary, about, "\n".join(lines)).show()

        self._tasks.start(f"Auditing {path.name}", work, done)

    def _offer(self, path: Path, text: str, grave: bool) -> None:
        buttons = {"Open": lambda: self._open(path), "Show the folder": lambda: self._open(path.parent)}
        self._banners.post("export", text, buttons, grave=grave)

    def _open(self, path: Path) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            self._banners.post("export", f"This PC has no program that opens {path}", grave=True)
