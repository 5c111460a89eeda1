"""The import dialog."""

from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from core.importing.files.source import Pasted
from core.model.sheets import Grid
from gui.document import Document
from gui.importing.choosing import choose_file


def import_file(
    parent: QWidget | None,
    document: Document,
    path: Path | Pasted | None = None,
    grid: Grid | None = None,
    run: str | None = None,
) -> None:
    """Ask for the file if none is given, show what it holds, and enter it as one undo step."""
    from gui.importing.dialog import ImportDialog

    document.finish_typing()
    path = path or choose_file(parent, "Import a data file", document.path and document.path.parent)
    if path is None:
        return
    dialog = ImportDialog(parent, document, path, grid, run)
    if dialog.read():
        dialog.exec()
    dialog.deleteLater()


def import_clipboard(
    parent: QWidget | None, document: Document, grid: Grid | None = None, run: str | None = None
) -> None:
    """The same preview for a table that was copied."""
    import_file(parent, document, Pasted(QApplication.clipboard().text()), grid, run)
