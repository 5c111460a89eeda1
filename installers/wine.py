"""Tests, builds and tries the Windows program on Linux, under Wine. Everything it makes is in build/wine."""

import argparse
import os
import re
import shutil
import subprocess
import sys
import time
import tomllib
from collections.abc import Callable
from pathlib import Path

from installers import BUILD, DIST, ROOT, BuildError, folder, windows
from installers.tools import output_of
from installers.virtual_screen import virtual_screen

PLACE = BUILD / "wine"
PREFIX, PYTHON = PLACE / "prefix", PLACE / "python"
# A copy, so that its dist/ and build/ are not those of the Linux packages.
SOURCE = PREFIX / "drive_c/Fluebook source"

# Later ones need the ICU library that is part of Windows, and that Wine 8 lacks.
_QT = "6.8.*"
_LINTERS = re.compile(r"mypy|ruff|import-linter|types-|.*-stubs")
_ENVIRONMENT = {
    "WINEPREFIX": str(PREFIX),
    "WINEDEBUG": "-all",
    # NumPy crashes in Wine's own C library. The rest would offer downloads, and add to the Linux desktop's menus.
    "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml,winemenubuilder.exe=",
    # Where conda keeps the libraries of Python's own modules. Z: is Wine's name for the root.
    "WINEPATH": f"Z:{PYTHON};Z:{PYTHON}/Library/bin".replace("/", "\\"),
    # The user's folders, and so the installed program, get a space and letters outside any one code page.
    "USER": "Lab Δµ",
    # Qt's plugin for the Windows desktop needs a WinRT class that Wine 8 lacks. Wine drops a plain QT_ name.
    "WINEQT_QPA_PLATFORM": "offscreen",
    "LC_ALL": "C.UTF-8",
    "PYTHONIOENCODING": "",
    "PYTHONPATH": "",
}


def _run(*command: str | Path, cwd: Path = ROOT) -> None:
    """Through pipes, which a Windows program takes as its streams whatever ours are."""
    environment = {name: value for name, value in (os.environ | _ENVIRONMENT).items() if value}
    streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, cwd=cwd, env=environment, **streams) as process:  # type: ignore[call-overload]
        process.stdin.close()
        while chunk := process.stdout.read1():
            sys.stdout.buffer.write(chunk)
            sys.stdout.flush()
    if process.returncode:
        raise BuildError(f"{Path(command[0]).name} ended with status {process.returncode}; see its message above")


def _python(*arguments: str) -> None:
    _run("wine", PYTHON / "python.exe", *arguments, cwd=SOURCE)


def requirements() -> tuple[list[str], list[str]]:
    """What to install, and the pins. pip judges a marker by the system that it runs on, so they are taken off."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    wanted = [name for name in project["dependencies"] + extras["dev"] + extras["package"] if not _LINTERS.match(name)]
    pins = []
    for line in (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines():
        pin, _, marker = re.sub(r"(?i)^(pyside6.*|shiboken6)==.*", rf"\1=={_QT}", line).partition(";")
        pins.append(pin)
        if "win32" in marker or pin.startswith("tzdata"):
            wanted.append(pin)
    return wanted, pins


def _install_python() -> None:
    wanted, pins = requirements()
    stamp, listed = PYTHON / "installed.txt", "\n".join([*wanted, *pins])
    if stamp.exists() and stamp.read_text(encoding="utf-8") == listed:
        return
    if not shutil.which("micromamba"):
        raise BuildError("micromamba, which fetches the Windows Python, is missing from the PATH")
    shutil.rmtree(PYTHON, ignore_errors=True)
    version = f"{sys.version_info.major}.{sys.version_info.minor}"
    places = ("--root-prefix", PLACE / "conda", "--prefix", PYTHON)
    _run("micromamba", "create", "-yq", *places, "--platform=win-64", "--channel=conda-forge", f"python={version}")
    (constraints := PLACE / "constraints.txt").write_text("\n".join(pins), encoding="utf-8")
    options = ("--quiet", "--disable-pip-version-check", "--no-compile", "--platform=win_amd64", "--only-binary=:all:")
    target = ("--upgrade", "--target", PYTHON / "Lib/site-packages")
    _run(sys.executable, "-m", "pip", "install", *options, *target, "--constraint", constraints, *wanted)
    stamp.write_text(listed, encoding="utf-8")


def _copy_source() -> None:
    listing = output_of("git", "-C", ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    files = [Path(name) for name in listing.split("\0") if (ROOT / name).is_file()]
    for top in {file.parts[0] for file in files}:
        shutil.rmtree(SOURCE / top, ignore_errors=True)
    for file in files:
        (SOURCE / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(ROOT / file, SOURCE / file)


def _add_system_libraries(system: Path) -> None:
    """Two parts of Windows 10: its C library, and the random numbers that Rust's libraries ask for."""
    shutil.copy(PYTHON / "ucrtbase.dll", system)
    (exports := PLACE / "exports.def").write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n", "ascii")
    output_of("ld", "-m", "i386pep", "--shared", "--entry=0", "-o", system / "bcryptprimitives.dll", exports)


def _prepare() -> None:
    PLACE.mkdir(parents=True, exist_ok=True)
    _install_python()
    if not SOURCE.exists():
        _run("wine", "winecfg", "-v", "win10")
        _add_system_libraries(PREFIX / "drive_c/windows/system32")
    _copy_source()


def _build_installer() -> None:
    if not (frozen := SOURCE / folder.FOLDER.relative_to(ROOT)).is_dir():
        raise BuildError("there is no frozen folder yet: run the step “folder” first")
    installer = windows.build_installer(frozen, SOURCE / DIST.name, PLACE, for_wine=True)
    print(f"{installer}  {installer.stat().st_size / 1e6:.0f} MB")


def main() -> None:
    for_pytest: list[str] = []
    steps: dict[str, Callable[[], None]] = {
        "test": lambda: _python("-m", "pytest", *for_pytest),
        "folder": lambda: _python("-m", "installers", "folder"),
        "installer": _build_installer,
        "try": lambda: _python("-m", "installers.try_windows"),
    }
    parser = argparse.ArgumentParser(prog="tasks.py wine", description=__doc__)
    parser.add_argument("step", nargs="?", choices=steps, help="default: each in turn")
    parser.add_argument("for_pytest", metavar="ARGUMENTS", nargs=argparse.REMAINDER, help="after “test”, for pytest")
    arguments = parser.parse_args()
    for_pytest += arguments.for_pytest
    if for_pytest and arguments.step != "test":
        parser.error("only the step “test” takes arguments")
    with virtual_screen() as display:
        os.environ["DISPLAY"] = display
        try:
            _prepare()
            for name in [arguments.step] if arguments.step else steps:
                start = time.monotonic()
                steps[name]()
                print(f"wine: {name} took {time.monotonic() - start:.0f} s", flush=True)
        finally:
            # Ends the programs of this prefix only.
            subprocess.run(["wineserver", "--kill"], env=os.environ | _ENVIRONMENT, check=False)


if __name__ == "__main__":
    try:
        main()
    except BuildError as error:
        sys.exit(f"wine: {error}")
