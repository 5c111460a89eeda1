"""What goes into a frozen folder that PyInstaller cannot find by itself, and what it finds that is not needed."""

import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path, PurePath

from installers import ROOT

# As in PyInstaller's tables: the name in the folder, the source, and the kind.
Entry = tuple[str, str, str]

PACKAGES = ("core", "fluebook", "forms", "gui")

# Imported by some library, on a path that Fluebook never takes.
UNUSED_MODULES = (
    *("pandas", "fontTools.misc.symfont", "yaml", "lxml", "requests", "click", "rich", "pygments"),
    *("hypothesis", "pytest", "_pytest", "mypy", "setuptools", "pkg_resources", "distutils", "pip"),
    *("tkinter", "curses", "readline", "ssl", "_ssl", "pydoc_data", "lib2to3", "xmlrpc"),
    *("PySide6.QtNetwork", "PySide6.QtDBus", "PySide6.QtOpenGL", "PySide6.QtTest"),
    *("PIL._avif", "PIL._webp", "PIL._imagingcms", "PIL._imagingft", "PIL.ImageTk", "PIL._imagingtk", "PIL.ImageQt"),
    *("schedula.utils.form", "schedula.utils.web", "schedula.utils.drw", "schedula.ext", "schedula.cli"),
)
# Each would slow every start. matplotlib's would also throw its list of fonts away at every exit.
UNUSED_RUNTIME_HOOKS = ("pyi_rth_mplconfig", "pyi_rth_multiprocessing")

_QT_PLUGINS = re.compile(
    r"(lib)?(qxcb|qwindows|qoffscreen|qjpeg|qsvg|qsvgicon|qxdgdesktopportal|(compose|ibus)platforminputcontextplugin)"
)
_UNUSED_FILES = re.compile(
    r"PySide6/(Qt/)?translations/|(PySide6/)?opengl32sw"
    r"|matplotlib/mpl-data/(sample_data|plot_directive|fonts/(afm|pdfcorefonts))"
)
# The system's libraries that a Linux desktop may lack. The rest must match its drivers, fonts and keyboard maps.
_CARRIED = re.compile(
    r"lib(python|sqlite3|ffi|crypto|bz2|lzma|mpdec|xcb-(cursor|icccm|image|keysyms|render-util|util))"
)


def own_modules() -> list[str]:
    """All of them, since forms and commands are found by looking."""
    files = (path.relative_to(ROOT) for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    names = (".".join(file.with_suffix("").parts).removesuffix(".__init__") for file in files)
    return sorted(name for name in names if not name.endswith("__main__"))


def own_data() -> list[tuple[str, str]]:
    """Examples, validation cases, the style sheet, the icon and the manual, each with the folder that it goes to."""
    files = (path for folder in (*PACKAGES, "docs") for path in (ROOT / folder).rglob("*") if path.is_file())
    kept = (path for path in files if path.suffix not in (".py", ".pyc") and not path.name.startswith("."))
    return sorted((str(path), str(path.parent.relative_to(ROOT))) for path in kept)


def pruned(entries: Iterable[Entry], libraries_of: Callable[[str], Iterable[str]]) -> list[Entry]:
    """`libraries_of` names the libraries that a binary file is linked to."""
    wanted = [entry for entry in entries if _is_wanted(entry)]
    # Qt's libraries came with the plugins, most of which have now gone.
    optional = {_name(entry): entry for entry in wanted if entry[2] == "BINARY" and "qt6" in _name(entry)}
    waiting = [e for e in wanted if e[2] in ("BINARY", "EXTENSION") and "PySide6" in e[0] and _name(e) not in optional]
    while waiting:
        names = {PurePath(name).name.lower() for name in libraries_of(waiting.pop()[1])}
        waiting += [optional.pop(name) for name in names & optional.keys()]
    kept = [entry for entry in wanted if _name(entry) not in optional]
    targets = {_name(entry) for entry in kept if entry[2] != "SYMLINK"}
    return [entry for entry in kept if entry[2] != "SYMLINK" or PurePath(entry[1]).name.lower() in targets]


def _name(entry: Entry) -> str:
    return PurePath(entry[0]).name.lower()


def _is_wanted(entry: Entry) -> bool:
    path, source, kind = PurePath(entry[0]), PurePath(entry[1]), entry[2]
    if path.parts[0] == "PySide6" and "plugins" in path.parts:
        return bool(_QT_PLUGINS.fullmatch(path.stem))
    if sys.platform == "linux" and kind == "BINARY" and not Path(source).is_relative_to(sys.prefix):
        return bool(_CARRIED.match(path.name))
    return not _UNUSED_FILES.match(path.as_posix())
