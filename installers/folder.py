"""The one-folder build, from which every package is made."""

import json
import subprocess
import sys
from pathlib import Path

from installers import BUILD, CONSOLE_PROGRAM, DIST, HERE, NOTICES, ROOT, RUNTIME, BuildError
from installers.notices import notices
from installers.tools import output_of

FOLDER = DIST / "Fluebook"


def build_folder() -> Path:
    _freeze(HERE / "start.py", FOLDER, "--fluebook")
    sources = json.loads((BUILD / FOLDER.name / "folder/sources.json").read_text(encoding="utf-8"))
    (FOLDER / NOTICES).write_text(notices(map(Path, sources)), encoding="utf-8-sig")
    # What has been pruned wrongly shows here, and not on a lab's PC.
    output_of(FOLDER / CONSOLE_PROGRAM, "selftest", BUILD / "selftest.txt")
    return FOLDER


def freeze_alike(script: Path) -> Path:
    """Another windowed program, frozen and pruned as Fluebook is, to compare with. Gives its executable."""
    folder = BUILD / "alike" / script.stem
    _freeze(script.resolve(), folder)
    return folder / (script.stem + ".exe" * (sys.platform == "win32"))


def _freeze(script: Path, folder: Path, *options: str) -> None:
    places = ["--distpath", str(folder.parent), "--workpath", str(BUILD / folder.name)]
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", *places]
    recipe = [str(HERE / "folder.spec"), "--", str(script), folder.name, *options]
    if subprocess.run([*command, *recipe], cwd=ROOT, check=False).returncode:
        raise BuildError("PyInstaller failed; see its message above")
    if sys.platform == "linux":
        # A Python that was compiled on the spot has its debugging symbols. Stripping can break a wheel's libraries.
        runtime = folder / RUNTIME
        if own := [*runtime.glob("libpython*"), *runtime.glob("python3*/lib-dynload/*.so")]:
            output_of("strip", "--strip-unneeded", *own)
