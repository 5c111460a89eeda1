"""What the menus do to an open job. Apart from them, so that the start screen need not load it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from core.jobs.record_summary import CHANGED_OUTSIDE
from core.jobs.signing import signature_text
from core.jobs.stored_results import moved_notice, moved_results
from core.model.usage.workflow import Supply
from core.units import UnitSystem
from core.views.bench.laboratory import LabGrid
from gui.commands import deviations, runs
from gui.commands.completeness import show_completeness
from gui.commands.supplies import take_from_job
from gui.document import Document
from gui.frame import Frame
from gui.grid.editing import commands, pasting
from gui.grid.view import GridView
from gui.record import signing
from gui.record.moved import show_moved
from gui.start import new_jobs
from gui.workspace import extras
from gui.workspace.find_panel import FindPanel

_ON_CELLS: dict[str, Callable[[GridView], object]] = {
    "cut": commands.cut,
    "copy": commands.copy,
    "copy with headings": partial(commands.copy, headings=True),
    "clear": commands.clear,
    "fill down": partial(commands.fill, down=True),
    "fill right": partial(commands.fill, down=False),
    "insert rows": partial(commands.splice_rows, insert=True),
    "delete rows": partial(commands.splice_rows, insert=False),
}
_ZOOMS = (70, 85, 100, 115, 130, 150, 175, 200)
_ON_RUNS = {
    "add": runs.add,
    "copy": runs.copy,
    "copy set-up": runs.copy_setup,
    "rename": runs.rename,
    "remove": runs.remove,
}


class JobCommands:
    def __init__(self, window: Frame) -> None:
        self._window = window

    def on_cells(self, name: str) -> None:
        if grid := self._window.workspace.grid:
            _ON_CELLS[name](grid)

    def paste(self) -> None:
        if grid := self._window.workspace.grid:
            target = None if isinstance(grid.cells.block, LabGrid) else grid.cells.block.grid
            pasting.paste(grid, partial(self._window.import_clipboard, target))

    def find(self) -> None:
        panel = self._window.workspace.panel(extras.FIND)
        assert isinstance(panel, FindPanel)
        panel.setFocus()
        panel.entry.selectAll()

    def show_chain(self) -> None:
        self._window.workspace.panel(extras.CHAIN).setFocus()

    def zoom(self, step: int) -> None:
        """One size up or down; no step is back to the usual one."""
        showing = self._window.showing
        number = max(0, min(_ZOOMS.index(showing.zoom) + step, len(_ZOOMS) - 1))
        self._window.set_showing(replace(showing, zoom=_ZOOMS[number] if step else 100))
        self._window.notify(f"Zoom {self._window.showing.zoom} %")

    def on_run(self, name: str) -> None:
        _ON_RUNS[name](self._window.workspace)

    def write_note(self) -> None:
        self._window.workspace.panel(extras.NOTES).setFocus()

    def switch_showing(self, name: str) -> None:
        showing = self._window.showing
        self._window.set_showing(replace(showing, **{name: not getattr(showing, name)}))

    def enter_in(self, system: UnitSystem) -> None:
        document = self._window.document
        if document.edit(f"{system} units", lambda job: job.set_unit_system(system)):
            document.notify(f"Results and blank inputs are now in {system} units. What is entered keeps its unit.")

    def ask_again(self) -> None:
        new_jobs.ask_again(self._window, self._window.document)

    def save_template(self) -> None:
        new_jobs.keep_as_template(self._window, self._window.document)

    def take_from_job(self, supply: Supply) -> None:
        self._window.document.finish_typing()
        take_from_job(self._window, self._window.document, supply, self._window.find_form)

    def can_record_deviation(self) -> bool:
        return deviations.can_be_covered(self._window.document)

    def record_deviation(self) -> None:
        deviations.record(self._window.document)

    def show_completeness(self) -> None:
        show_completeness(self._window, self._window.document)

    def sign_off(self) -> None:
        signing.sign_off(self._window, self._window.document)

    def withdraw_signature(self) -> None:
        signing.withdraw(self._window, self._window.document)

    def signature(self) -> str:
        job = self._window.document.job
        return signature_text(job) if job.record.signature else ""

    def say_what_moved(self, document: Document) -> None:
        window = self._window
        if document.job.record.changed_outside:
            window.banners.post("outside", f"{CHANGED_OUTSIDE}.", grave=True)
        if notice := moved_notice(document.job, moved_results(document.job)):
            window.banners.post("moved", f"{notice}.", {"Show them": lambda: show_moved(window, document)}, grave=True)
