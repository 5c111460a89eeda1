"""The Windows installer, and what its programs show in Explorer."""

import os
import re
import shutil
from pathlib import Path

from core.version import VERSION
from installers import BUILD, CONSOLE_PROGRAM, HERE, NOTICES, RUNTIME, WINDOWED_PROGRAM, BuildError, icon
from installers.tools import output_of

# Windows wants four numbers.
_NUMBERS = tuple(map(int, [*re.findall(r"\d+", VERSION), 0, 0, 0]))[:4]


def icon_file(folder: Path = BUILD) -> Path:
    folder.mkdir(exist_ok=True)
    icon.write_ico(path := folder / "fluebook.ico")
    return path


def version_resource() -> object:
    """Explorer's “Open with” and the Task Manager call a program by its FileDescription."""
    from PyInstaller.utils.win32 import versioninfo as info

    texts = {"FileDescription": "Fluebook", "ProductName": "Fluebook"}
    texts |= {"FileVersion": VERSION, "ProductVersion": VERSION}
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    english = info.VarFileInfo([info.VarStruct("Translation", [0x0409, 0x04B0])])
    fixed = info.FixedFileInfo(filevers=_NUMBERS, prodvers=_NUMBERS)
    return info.VSVersionInfo(ffi=fixed, kids=[info.StringFileInfo([table]), english])


def find_makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "C:/Program Files (x86)"), "NSIS")
    if found := shutil.which("makensis") or shutil.which("makensis", path=usual):
        return found
    raise BuildError("NSIS 3 is missing: install it, or put makensis on the PATH")


def build_installer(folder: Path, out: Path, scratch: Path = BUILD, *, for_wine: bool = False) -> Path:
    """The one for Wine is 64-bit, which spares a second Wine with its libraries, and is packed quickly."""
    installer = out / f"Fluebook-{VERSION}-setup.exe"
    names = {
        "VERSION": VERSION,
        "VERSION_NUMBERS": ".".join(map(str, _NUMBERS)),
        "FOLDER": folder,
        "KILOBYTES": sum(path.stat().st_size for path in folder.rglob("*")) // 1024,
        "CONSOLE": f"{CONSOLE_PROGRAM}.exe",
        "WINDOWED": f"{WINDOWED_PROGRAM}.exe",
        "RUNTIME": RUNTIME,
        "NOTICES": NOTICES,
        "ICON": icon_file(scratch),
        "OUT": installer,
        "PROCESSOR": "amd64" if for_wine else "x86",
        "COMPRESSOR": "zlib" if for_wine else "lzma",
    }
    output_of(find_makensis(), "-WX", "-V2", *(f"-D{key}={value}" for key, value in names.items()), HERE / "setup.nsi")
    return installer
