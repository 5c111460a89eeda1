"""What the menus do to an open job. Apart from them, so that the start screen need not load it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from core.jobs.record_summary import CHANGED_OUTSIDE
from core.jobs.signing import signature_text
from core.jobs.stored_results import moved_notice, moved_results
from core.units import UnitSystem
from gui.commands import runs
from gui.commands.completeness import show_completeness
from gui.document import Document
from gui.frame import Frame
from gui.grid import commands
from gui.grid.view import GridView
from gui.pages.sheet_page import SheetPage
from gui.record import signing
from gui.record.moved import show_moved
from gui.workspace import extras

_ON_CELLS: dict[str, Callable[[GridView], object]] = {
    "cut": commands.cut,
    "copy": commands.copy,
    "copy with headings": partial(commands.copy, headings=True),
    "paste": commands.paste,
    "clear": commands.clear,
    "fill down": partial(commands.fill, down=True),
    "fill right": partial(commands.fill, down=False),
    "insert rows": partial(commands.splice_rows, insert=True),
    "delete rows": partial(commands.splice_rows, insert=False),
}
_ON_RUNS = {"add": runs.add, "copy": runs.copy, "rename": runs.rename, "remove": runs.remove}


class JobCommands:
    def __init__(self, window: Frame) -> None:
        self._window = window

    def on_cells(self, name: str) -> None:
        if grid := self._window.workspace.grid:
            _ON_CELLS[name](grid)

    def on_run(self, name: str) -> None:
        _ON_RUNS[name](self._window.workspace)

    def write_note(self) -> None:
        self._window.workspace.panel(extras.NOTES).setFocus()

    def switch_showing(self, name: str) -> None:
        showing = self._window.showing
        self._window.set_showing(replace(showing, **{name: not getattr(showing, name)}))

    def enter_in(self, system: UnitSystem) -> None:
        document = self._window.document
        if document.edit(f"Enter in {system} units", lambda job: job.set_unit_system(system)):
            document.notify(f"Blank inputs now take {system} units. What is entered keeps its unit.")

    def is_on_a_sheet(self) -> bool:
        return isinstance(self._window.workspace.page, SheetPage)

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
