"""The licence notices of whatever went into a build."""

import platform
import re
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from core.version import VERSION
from installers import HERE, RUNTIME, BuildError
from installers.tools import debian_package

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
# Their wheels name the licence but do not hold its text.
_QT = ("pyside6_essentials", "shiboken6")
_ABOUT_QT = f"""\
Qt and Qt for Python, copyright The Qt Company Ltd. and others, are used unchanged under the GNU Lesser General
Public License, version 3, whose text ends this file. They are separate libraries in the folder {RUNTIME},
and you may replace them. Their source is at https://download.qt.io/official_releases/, and the notices of the
components inside them at https://doc.qt.io/qt-6/licenses-used-in-qt.html."""


def notices(sources: Iterable[Path]) -> str:
    """`sources` are the files that were frozen."""
    files = {source.resolve() for source in sources}
    sections = [("Python " + platform.python_version(), _python_licence())]
    sections += [(f"{each.name} {each.version}", _licence(each)) for each in _distributions(files)]
    sections += _system_libraries(files)
    opening = f"Fluebook {VERSION} includes the following software.\n\n" + "\n".join(title for title, _ in sections)
    sections += [(path.stem, _read(path)) for path in sorted((HERE / "licences").iterdir())]
    rule = "=" * 79
    return "\n\n".join([opening, *(f"{rule}\n{title}\n{rule}\n\n{text.strip()}" for title, text in sections)]) + "\n"


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _python_licence() -> str:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(folder, "LICENSE.txt")).is_file():
            return _read(path)
    raise BuildError("this Python has no LICENSE.txt")


def _distributions(files: set[Path]) -> list[metadata.Distribution]:
    names = {file.name for file in files}
    used = {
        each.name.lower(): each
        for each in metadata.distributions()
        if any(file.name in names and Path(file.locate()).resolve() in files for file in each.files or ())
    }
    return [used[name] for name in sorted(used) if name != "fluebook"]


def _licence(distribution: metadata.Distribution) -> str:
    about = distribution.metadata
    addresses = [*about.get_all("Home-page", []), *about.get_all("Project-URL", [])]
    if distribution.name.lower().replace("-", "_") in _QT:
        return _ABOUT_QT
    files = (file for file in distribution.files or () if file.suffix not in (".py", ".pyc"))
    found = [file for file in files if _LICENCE_FILE.match(file.name) or "licenses" in file.parts]
    if not found:
        raise BuildError(f"{distribution.name} has no licence file, so it cannot be given a notice")
    texts = dict.fromkeys(_read(Path(file.locate())).strip() for file in found)
    return "\n\n".join(["\n".join(addresses), *texts])


def _system_libraries(files: set[Path]) -> Iterator[tuple[str, str]]:
    """Python's own licence file covers the libraries that it brings on Windows."""
    libraries = (file for file in files if ".so" in file.suffixes and file.is_relative_to("/usr/lib"))
    foreign = (file for file in libraries if "python" not in str(file))
    for package in sorted({debian_package(file) for file in foreign}):
        yield package, _read(Path("/usr/share/doc", package, "copyright"))
