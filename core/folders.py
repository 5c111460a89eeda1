"""Where Fluebook keeps a user's own files: recent jobs, recovery copies, saved mappings and logs."""

import os
from pathlib import Path

from platformdirs import user_data_path


def user_folder(name: str = "") -> Path:
    """Made if it is not there. FLUEBOOK_HOME moves them all, for a portable install or a test."""
    folder = Path(os.environ.get("FLUEBOOK_HOME") or user_data_path("Fluebook", appauthor=False)) / name
    folder.mkdir(parents=True, exist_ok=True)
    return folder
