"""Sets up what Fluebook needs and runs it. Needs nothing but Python.

python3 tasks.py run [ARGUMENTS]    open the window, or pass the arguments to `fluebook`
python3 tasks.py test [ARGUMENTS]   run the tests; the arguments go to pytest
python3 tasks.py lint               ruff, mypy and the import rules
python3 tasks.py bench [ARGUMENTS]  time Fluebook beside its peers; the arguments go to the benchmark
python3 tasks.py package [KINDS]    build into dist/: folder, deb, archive, windows (default: all for this system)
python3 tasks.py wine [STEP]        on Linux, under Wine: test [ARGUMENTS], folder, installer, try (default: all)
"""

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)

QT_PACKAGES = (
    "fonts-dejavu-core",
    "libdbus-1-3",
    "libegl1",
    "libfontconfig1",
    "libgl1",
    "libxcb-cursor0",
    "libxcb-icccm4",
    "libxcb-image0",
    "libxcb-keysyms1",
    "libxcb-render-util0",
    "libxcb-shape0",
    "libxcb-xinerama0",
    "libxkbcommon-x11-0",
)
# Debian package: a program that it brings.
TEST_PROGRAMS = {"libreoffice-calc": "soffice", "xauth": "xauth", "xdotool": "xdotool", "xvfb": "Xvfb"}
LINUX_PACKAGE_PROGRAMS = {"binutils": "objdump", "xz-utils": "xz"}
WINE_PROGRAMS = {"wine": "wine", "wine64": "wine", "nsis": "makensis", "xvfb": "Xvfb", "git": "git", "binutils": "ld"}


def say(message: str) -> None:
    print(f"tasks.py: {message}", file=sys.stderr, flush=True)


def succeeds(*command: str | Path) -> bool:
    """Runs a step of the set-up. Its output goes to stderr, so that `run calc --json` stays clean."""
    quiet_apt = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    return subprocess.run(command, cwd=ROOT, stdout=sys.stderr, env=quiet_apt, check=False).returncode == 0


def is_debian() -> bool:
    return bool(shutil.which("apt-get") and shutil.which("dpkg-query"))


def is_installed(package: str) -> bool:
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status}\n", package]
    return "installed" in subprocess.run(query, capture_output=True, text=True, check=False).stdout.split()


def install_packages(packages: Sequence[str]) -> None:
    missing = [package for package in packages if not is_installed(package)]
    if not missing:
        return
    say(f"installing {', '.join(missing)}")
    as_root = [] if os.geteuid() == 0 else ["sudo"]
    install = ["apt-get", "install", "--yes", "--quiet", "--no-install-recommends", *missing]
    if not as_root or shutil.which("sudo"):
        succeeds(*as_root, "apt-get", "update", "--quiet")
        if succeeds(*as_root, *install):
            return
    say(f"could not install them; as root, run: {' '.join(install)}")


def prepare_system(programs: dict[str, str]) -> None:
    """Qt's libraries and these programs. What is lacking is named, and whatever needs it then fails by itself."""
    if is_debian():
        install_packages([*QT_PACKAGES, *programs])
        return
    on_linux = sys.platform == "linux"
    if on_linux:
        from ctypes.util import find_library

        for library in ("EGL", "xcb-cursor", "xkbcommon-x11"):
            if not find_library(library):
                say(f"the window needs lib{library}, which is missing")
    for package, program in programs.items():
        if (on_linux or not program.lower().startswith("x")) and not shutil.which(program):
            say(f"{program} ({package}) is missing from the PATH")


def make_environment() -> None:
    if PYTHON.exists() and subprocess.run([PYTHON, "-m", "pip", "-V"], capture_output=True).returncode == 0:
        return
    create: list[str | Path] = [sys.executable, "-m", "venv", "--clear", ENVIRONMENT]
    if succeeds(*create):
        return
    if is_debian():
        install_packages([f"python{sys.version_info.major}.{sys.version_info.minor}-venv"])
    if not succeeds(*create):
        sys.exit("tasks.py: Python's venv module is missing or failed")


def prepare_environment(extra: str = "") -> None:
    """Installs the pinned versions, again only after the pins or the project's place have changed."""
    pins = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted = hashlib.sha256(pins + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra or 'base'}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == wanted:
        return
    say("setting up .venv; the first time takes a few minutes")
    make_environment()
    install = ["install", "--quiet", "--disable-pip-version-check", "--constraint", "constraints.txt"]
    if not succeeds(PYTHON, "-m", "pip", *install, "--editable", f".[{extra}]" if extra else "."):
        sys.exit("tasks.py: pip could not install Fluebook's libraries; see its message above")
    stamp.write_text(wanted, encoding="ascii")


def in_project(*command: str | Path) -> int:
    return subprocess.run(command, cwd=ROOT, check=False).returncode


def run(arguments: list[str]) -> int:
    prepare_system({})
    prepare_environment()
    # In the caller's folder, so that the files it names are found.
    return subprocess.run([PYTHON.with_name("fluebook"), *arguments], check=False).returncode


def test(arguments: list[str]) -> int:
    prepare_system(TEST_PROGRAMS | {"fonts-liberation": "soffice", "binutils": "objdump", "nsis": "makensis"})
    prepare_environment("dev")
    return in_project(PYTHON, "-m", "pytest", *(arguments or ["--numprocesses=auto", "--dist=loadfile"]))


def lint(arguments: list[str]) -> int:
    prepare_environment("dev")
    tools = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
    return max(in_project(PYTHON.with_name(tool), *options) for tool, *options in tools)


def bench(arguments: list[str]) -> int:
    prepare_system(TEST_PROGRAMS)
    prepare_environment("bench")
    return in_project(PYTHON, "-m", "benchmarks", *arguments)


def package(arguments: list[str]) -> int:
    prepare_system(LINUX_PACKAGE_PROGRAMS if sys.platform == "linux" else {})
    if is_debian() and sys.base_prefix == "/usr":
        # Debian's Python is one static program, and PyInstaller needs it as a library.
        install_packages([f"libpython{sys.version_info.major}.{sys.version_info.minor}"])
    prepare_environment("package")
    return in_project(PYTHON, "-m", "installers", *arguments)


def wine(arguments: list[str]) -> int:
    if sys.platform != "linux":
        sys.exit("tasks.py: this task is for Linux; on Windows, use the tasks test and package")
    prepare_system(WINE_PROGRAMS)
    prepare_environment()
    return in_project(PYTHON, "-m", "installers.wine", *arguments)


TASKS: dict[str, Callable[[list[str]], int]] = {
    "run": run,
    "test": test,
    "lint": lint,
    "bench": bench,
    "package": package,
    "wine": wine,
}


def main() -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("tasks.py: Fluebook needs Python {}.{} or later".format(*OLDEST_PYTHON))
    name, *arguments = sys.argv[1:] or [""]
    if name not in TASKS:
        print(__doc__, file=sys.stderr)
        return 0 if name in ("-h", "--help") else 2
    try:
        return TASKS[name](arguments)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
