"""What the window remembers from one start to the next."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from core.folders import user_folder
from core.jobs import TEMPLATE_SUFFIX

_MOST_RECENT = 10


def settings() -> QSettings:
    try:
        path = str(user_folder() / "window.ini")
    except OSError:
        path = ""
    return QSettings(path, QSettings.Format.IniFormat)


def setting(key: str, default: str = "") -> str:
    return str(settings().value(key, default))


def recent_files() -> list[Path]:
    return [Path(line) for line in setting("recent").split("\n") if line]


def remember_file(path: Path) -> None:
    _store([path, *(other for other in recent_files() if other != path)])
    remember_folder(path.parent)


def forget_file(path: Path) -> None:
    _store([other for other in recent_files() if other != path])


def remember_folder(folder: Path) -> None:
    settings().setValue("folder", str(folder))


def last_folder() -> Path:
    return Path(setting("folder", QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)))


def template_folder() -> Path | None:
    """Templates that are saved here are listed on the start screen."""
    try:
        return user_folder("templates")
    except OSError:
        return None


def templates() -> list[Path]:
    folder = template_folder()
    return sorted(folder.glob(f"*{TEMPLATE_SUFFIX}")) if folder else []


def _store(paths: list[Path]) -> None:
    settings().setValue("recent", "\n".join(map(str, paths[:_MOST_RECENT])))
