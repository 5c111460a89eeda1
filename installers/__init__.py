"""Builds the packages for PCs without Python. Nothing here is imported by the program."""

from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"

CONSOLE_PROGRAM, WINDOWED_PROGRAM = "fluebook", "fluebook-window"
# An upgrade deletes this folder whole, so it has a name that no other program's has.
RUNTIME = "fluebook-runtime"
NOTICES = "THIRD-PARTY-NOTICES.txt"
SUMMARY = "Calculator for air emission test methods"


class BuildError(Exception):
    """Something that the build needs is missing, or a tool has failed."""
