"""Asking for a file to read or to write."""

import re
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from gui import settings
from gui.widgets import messages


def safe_name(text: str) -> str:
    """Without what Windows forbids in a file's name."""
    name = " ".join(re.sub(r'[<>:"/\\|?*\x00-\x1f]', " ", text).split())[:120].rstrip(". ") or "Untitled"
    return re.sub(r"(?i)^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$))", r"\1_", name)


def ask_to_read(parent: QWidget, title: str, kinds: str, folder: Path | None = None) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(
        parent, title, str(folder or settings.last_folder()), f"{kinds};;All files (*)"
    )
    return Path(name).absolute() if name else None


def ask_to_write(
    parent: QWidget, title: str, name: str, kind: str, suffix: str, folder: Path | None = None
) -> Path | None:
    """The path always ends in `suffix`."""
    offered = (folder or settings.last_folder()) / (safe_name(name) + suffix)
    chosen, _ = QFileDialog.getSaveFileName(parent, title, str(offered), f"{kind} (*{suffix})")
    if not chosen:
        return None
    path = Path(chosen).absolute()
    if path.suffix.lower() != suffix:
        # The dialog has asked only about the name without it.
        path = path.with_name(path.name + suffix)
        question = f"{path.name} already exists. Replace it?"
        if path.exists() and not messages.choose(parent, title, question, messages.CANCEL, "Replace"):
            return None
    if folder is None:
        settings.remember_folder(path.parent)
    return path
