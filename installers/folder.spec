# PyInstaller's recipe, run by folder.py. Any script can be frozen with it, pruned in the same way as Fluebook.
import argparse
import json
import sys
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_submodules

from installers import CONSOLE_PROGRAM, ROOT, RUNTIME, WINDOWED_PROGRAM, contents

parser = argparse.ArgumentParser()
parser.add_argument("script", type=Path)
parser.add_argument("name")
parser.add_argument("--fluebook", action="store_true")
options = parser.parse_args()

hidden, data, programs, resources = [], [], {options.name: False}, {}
if options.fluebook:
    # Both libraries import their parts by name, on first use.
    hidden = [*contents.own_modules(), "formulas.parser", "formulas.ranges", "formulas.cell", "schedula.dispatcher"]
    for package in ("formulas.functions", "formulas.tokens", "schedula.utils"):
        hidden += collect_submodules(package, filter=lambda name: not name.startswith(contents.UNUSED_MODULES))
    data = contents.own_data()
    programs = {CONSOLE_PROGRAM: True, WINDOWED_PROGRAM: False}
    if sys.platform == "win32":
        from installers import windows

        resources = {"icon": str(windows.icon_file()), "version": windows.version_resource()}

found = Analysis(
    [str(options.script)],
    pathex=[str(ROOT)],
    hiddenimports=hidden,
    datas=data,
    excludes=list(contents.UNUSED_MODULES),
    hooksconfig={"matplotlib": {"backends": ["Agg", "QtAgg"]}},
)
files = contents.pruned([*found.binaries, *found.datas], lambda file: [name for name, _ in get_imports(file)])
scripts = [script for script in found.scripts if script[0] not in contents.UNUSED_RUNTIME_HOOKS]
modules = PYZ(found.pure)
executables = [
    EXE(modules, scripts, exclude_binaries=True, name=name, console=console, contents_directory=RUNTIME, **resources)
    for name, console in programs.items()
]
COLLECT(*executables, files, name=options.name)

sources = sorted({source for _, source, kind in [*files, *found.pure, *scripts] if source and kind != "SYMLINK"})
Path(workpath, "sources.json").write_text(json.dumps(sources), encoding="utf-8")
