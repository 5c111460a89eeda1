"""The licence notices of whatever went into a build."""

import json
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
_ABOUT_QT = """\
Qt and Qt for Python, copyright The Qt Company Ltd. and others, are used unchanged under the GNU Lesser General
Public License, version 3, whose text is at the end of this file. They are separate libraries in the folder
{runtime}. You may replace them, and reverse engineer Fluebook to debug your changes to them.
Source of Qt: https://download.qt.io/archive/qt/{series}/
Source of Qt for Python: https://download.qt.io/official_releases/QtForPython/pyside6/
The components inside them: https://doc.qt.io/qt-6/licenses-used-in-qt.html"""
# These licences oblige whoever passes a library on to say where its source is.
_SOURCE_IS_OWED = re.compile(r"\b(EUPL|MPL|[AL]?GPL)")
_REPOSITORY = re.compile(r"https://(github|gitlab)\.com/[^/\s]+/[^/\s#]+")
_ABOUT_QUADMATH = """\
libquadmath, copyright the Free Software Foundation, comes unchanged with NumPy and SciPy, under the GNU Lesser General
Public License, version 2.1 or later, whose text is at the end of this file. It is a separate library, which you may
replace. Its source is part of GCC's: https://gcc.gnu.org/git/?p=gcc.git;a=tree;f=libquadmath"""


def notices(sources: Iterable[Path]) -> str:
    """`sources` are the files that were frozen."""
    files = {source.resolve() for source in sources}
    sections = [("Python " + platform.python_version(), _python_licence())]
    sections += [(f"{each.name} {each.version}", _licence(each)) for each in _distributions(files)]
    sections += _system_libraries(files)
    if any("quadmath" in file.name for file in files):
        sections.append(("libquadmath", _ABOUT_QUADMATH))
    opening = f"Fluebook {VERSION} includes the following software.\n\n" + "\n".join(title for title, _ in sections)
    sections += [(path.stem, _read(path)) for path in sorted((HERE / "licences").iterdir())]
    rule = "=" * 79
    return "\n\n".join([opening, *(f"{rule}\n{title}\n{rule}\n\n{text.strip()}" for title, text in sections)]) + "\n"


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _python_licence() -> str:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        for path in Path(folder).glob("LICENSE*.txt"):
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
        return _ABOUT_QT.format(runtime=RUNTIME, series=".".join(distribution.version.split(".")[:2]))
    files = (file for file in distribution.files or () if file.suffix not in (".py", ".pyc"))
    found = [file for file in files if _LICENCE_FILE.match(file.name) or "licenses" in file.parts]
    if not found:
        raise BuildError(f"{distribution.name} has no licence file, so it cannot be given a notice")
    texts = dict.fromkeys(_read(Path(file.locate())).strip() for file in found)
    parts = [_source_pointer(distribution, addresses), "\n".join(addresses), *texts, _components(distribution)]
    return "\n\n".join(filter(None, parts))


def _source_pointer(distribution: metadata.Distribution, addresses: list[str]) -> str:
    about = distribution.metadata
    # Some libraries put their licence's whole text where its name belongs.
    names = [text.partition("\n")[0] for key in ("License-Expression", "License") for text in about.get_all(key, [])]
    names += [text.rpartition(":: ")[2] for text in about.get_all("Classifier", []) if text.startswith("License")]
    if not (licence := next(filter(_SOURCE_IS_OWED.search, names), None)):
        return ""
    if not (repository := _REPOSITORY.search(" ".join(addresses))):
        raise BuildError(f"{distribution.name} is under {licence}, and names no repository that holds its source")
    return f"Used unchanged, under {licence}. The source of version {distribution.version} is at {repository[0]}"


def _components(distribution: metadata.Distribution) -> str:
    """What is compiled into a library, such as Rust's crates, where its wheel lists them."""
    lines = set()
    for file in distribution.files or ():
        if "sboms" in file.parts and file.name.endswith(".cyclonedx.json"):
            for part in json.loads(_read(Path(file.locate()))).get("components", []):
                licences = ", ".join(each.get("expression", "") for each in part.get("licenses", []))
                homes = [each["url"] for each in part.get("externalReferences", []) if each["type"] == "vcs"]
                if part.get("scope") != "excluded":
                    told = (f"{part['name']} {part['version']}", licences, part.get("author"), *homes)
                    lines.add("; ".join(filter(None, told)))
    return "\n".join(["It is built from:", *sorted(lines)]) if lines else ""


def _system_libraries(files: set[Path]) -> Iterator[tuple[str, str]]:
    """Python's own licence file covers the libraries that it brings on Windows."""
    libraries = (file for file in files if ".so" in file.suffixes and file.is_relative_to("/usr/lib"))
    foreign = (file for file in libraries if "python" not in str(file))
    for package in sorted({debian_package(file) for file in foreign}):
        yield package, _read(Path("/usr/share/doc", package, "copyright"))
