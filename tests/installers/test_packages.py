"""Each package is made from a small stand-in folder: freezing the real one takes minutes."""

import ast
import configparser
import re
import shutil
import sys
import tarfile
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

import numpy
import PySide6
import pytest
from PIL import Image

import forms
from installers import NOTICES, ROOT, RUNTIME, BuildError, contents, linux, start, windows, wine
from installers.notices import notices
from installers.tools import output_of

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="for Linux")


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "with space" / "Fluebook"
    (folder / RUNTIME).mkdir(parents=True)
    for name in (NOTICES, f"{RUNTIME}/data", "fluebook.exe", "fluebook-window.exe"):
        (folder / name).write_bytes(b"stand-in")
    for name in ("fluebook", "fluebook-window"):
        shutil.copy(shutil.which("tar"), folder / name)
    return folder


def test_what_is_found_by_looking_is_listed():
    modules = set(contents.own_modules())
    assert {"fluebook.commands.selftest", "forms.m29", "forms.m29.form"} <= modules
    assert "fluebook.__main__" not in modules
    data = {Path(folder, Path(file).name).as_posix() for file, folder in contents.own_data()}
    for info in forms.available():
        assert {f"forms/{info.key.replace('-', '_')}/{name}" for name in ("example.fluebook", "validation.json")} < data
    assert "forms/m29/real_tests.json" in data
    assert {"gui/appearance/style.qss", "gui/appearance/fluebook.svg", "docs/window.md", "docs/methods/m29.md"} < data


def test_the_program_imports_nothing_that_is_pruned():
    imported = set()
    for path in (path for package in contents.PACKAGES for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                above = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                imported |= {f"{above}{each.name}." for each in node.names}
    assert "numpy." in imported
    # Only the Python interface gives data frames, and a package has no Python to call it from.
    imported -= {"pandas."}
    assert [name for name in imported if name.startswith(tuple(f"{m}." for m in contents.UNUSED_MODULES))] == []


def test_a_qt_library_stays_only_if_something_that_stays_needs_it():
    links = {
        "PySide6/QtGui.pyd": ["Qt6Gui.dll"],
        "PySide6/Qt6Gui.dll": ["qt6core.dll", "kernel32.dll"],
        "PySide6/Qt6Core.dll": [],
        "PySide6/plugins/platforms/qwindows.dll": ["Qt6Gui.dll"],
        "PySide6/plugins/generic/qtuiotouchplugin.dll": ["Qt6Network.dll"],
        "PySide6/Qt6Network.dll": ["Qt6Core.dll"],
        "PySide6/opengl32sw.dll": [],
    }
    sources = {str(Path(sys.prefix, name)): name for name in links}
    entries = [(name, source, "EXTENSION" if ".pyd" in name else "BINARY") for source, name in sources.items()]
    entries += [(name, f"PySide6/{name}", "SYMLINK") for name in ("Qt6Core.dll", "Qt6Network.dll")]
    kept = contents.pruned(entries, lambda source: links[sources[source]])
    assert [name for name, _, _ in kept] == [*list(links)[:4], "Qt6Core.dll"]


def test_notices_cover_what_was_frozen_and_no_more():
    text = notices([Path(numpy.__file__), Path(PySide6.__file__), ROOT / "core/files.py"])
    for part in (f"numpy {numpy.__version__}", "NumPy Developers", "PYTHON SOFTWARE FOUNDATION", "The Qt Company"):
        assert part in text
    assert "GNU LESSER GENERAL PUBLIC LICENSE\n                       Version 3" in text
    assert "pytest" not in text.partition("=====")[0]


def test_notices_say_where_the_source_is_where_a_licence_asks_for_it():
    libraries = [Path(find_spec(name).origin) for name in ("formulas", "schedula", "python_calamine", "PySide6")]
    text = notices([*libraries, Path("numpy.libs/libquadmath-96973f99.so.0.0.0")])
    for name in ("formulas", "schedula"):
        assert f"The source of version {metadata.version(name)} is at https://github.com/vinci1it2000/{name}\n" in text
    assert text.count("Used unchanged, under EUPL") == text.count("Used unchanged, under") == 2
    assert "Provision of Source Code" in text
    assert "/qt/{}.{}/".format(*PySide6.__version_info__) in text
    assert "f=libquadmath" in text and "Version 2.1, February 1999" in text
    assert re.search(r"^calamine [\d.]+; MIT; .*github.com/tafia/calamine$", text, re.MULTILINE)


def test_a_library_that_owes_its_source_and_names_none_stops_the_build(tmp_path, monkeypatch):
    (info := tmp_path / "shy-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: shy\nVersion: 1\nLicense-Expression: LGPL-3.0-only\n")
    (info / "RECORD").write_text("shy.py,,\nshy-1.dist-info/LICENSE,,\n")
    for path in (info / "LICENSE", tmp_path / "shy.py"):
        path.touch()
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(BuildError, match=r"shy is under LGPL-3\.0-only, and names no repository"):
        notices([tmp_path / "shy.py"])


def test_a_packaged_report_finds_the_fonts_of_other_scripts(monkeypatch):
    from matplotlib.font_manager import findSystemFonts

    start.settle(environment := {})
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    assert findSystemFonts()


@on_linux
@pytest.mark.parametrize("original", [{}, {"LD_LIBRARY_PATH_ORIG": "/lab/lib"}])
def test_a_viewer_does_not_inherit_the_bundled_libraries(original):
    environment = {"LD_LIBRARY_PATH": "/bundle:/lab/lib", "QT_PLUGIN_PATH": "/bundle/plugins", **original}
    start.settle(environment)
    assert environment.get("LD_LIBRARY_PATH") == original.get("LD_LIBRARY_PATH_ORIG")
    assert "QT_PLUGIN_PATH" not in environment
    assert Path(environment["MPLCONFIGDIR"]).is_dir()


@on_linux
def test_the_archive_unpacks_into_one_folder(folder, tmp_path):
    with tarfile.open(linux.build_archive(folder, tmp_path)) as archive:
        assert {name.partition("/")[0] for name in archive.getnames()} == {"Fluebook"}
        assert archive.getmember("Fluebook/fluebook").mode & 0o100


@pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="needs dpkg")
def test_the_deb_has_a_menu_entry_that_opens_jobs(folder, tmp_path):
    (folder / NOTICES).chmod(0o600)
    package, tree = linux.build_deb(folder, tmp_path), tmp_path / "unpacked"
    output_of("dpkg-deb", "--extract", package, tree)
    desktop = configparser.ConfigParser(interpolation=None)
    desktop.read(tree / "usr/share/applications/fluebook.desktop", encoding="utf-8")
    entry = desktop["Desktop Entry"]
    [kind] = ElementTree.parse(tree / "usr/share/mime/packages/fluebook.xml").getroot()
    assert (entry["MimeType"], kind.find("{*}glob").get("pattern")) == (kind.get("type") + ";", "*.fluebook")
    assert (tree / f"usr/share/icons/hicolor/48x48/apps/{entry['Icon']}.png").is_file()
    for program in (entry["Exec"].removesuffix(" %f"), (tree / "usr/bin/fluebook").readlink()):
        assert (tree / Path(program).relative_to("/")).stat().st_mode & 0o777 == 0o755
    assert (tree / "opt/fluebook" / NOTICES).stat().st_mode & 0o777 == 0o644
    # The stand-in program is GNU tar, which is linked to this library.
    assert "libacl1" in output_of("dpkg-deb", "--field", package, "Depends")


@pytest.mark.skipif(not shutil.which("makensis"), reason="needs NSIS")
def test_the_windows_installer_compiles_and_asks_for_no_rights(folder, tmp_path):
    assert b'level="asInvoker"' in windows.build_installer(folder, tmp_path, tmp_path).read_bytes()
    with Image.open(tmp_path / "fluebook.ico") as icon:
        assert {(16, 16), (32, 32), (256, 256)} < icon.info["sizes"]
        assert icon.getpixel((30, 128)) == (0x14, 0x60, 0x8F, 255)
    (folder / "fluebook-window.exe").unlink()
    with pytest.raises(BuildError, match=r"fluebook-window\.exe"):
        windows.build_installer(folder, tmp_path, tmp_path)


def test_wine_gets_the_libraries_that_only_windows_needs():
    wanted, pins = wine.requirements()
    names = {re.split("[=>]", each)[0] for each in wanted}
    assert {"pefile", "pywin32-ctypes", "tzdata", "python-calamine", "pyinstaller", "pytest"} < names
    assert not names & {"mypy", "ruff", "pandas-stubs"}
    assert {"PySide6_Essentials==6.8.*", "shiboken6==6.8.*", f"numpy=={numpy.__version__}"} < set(pins)
    assert ";" not in "".join(wanted + pins)
