"""Asking for a data file."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

_KINDS = "Data files (*.csv *.tsv *.txt *.dat *.lvm *.log *.prn *.xlsx *.xlsm *.xls *.ods);;All files (*)"


def choose_file(parent: QWidget | None, title: str, folder: Path | None) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder or ""), _KINDS)
    return Path(name) if name else None
