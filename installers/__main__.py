import argparse
import sys
from pathlib import Path

from installers import DIST, BuildError, folder, linux, windows

# Each kind of package, the system that builds it, and how.
PACKAGES = {
    "deb": ("linux", linux.build_deb),
    "archive": ("linux", linux.build_archive),
    "windows": ("win32", windows.build_installer),
}
MOST_MEGABYTES = 130


def main() -> None:
    parser = argparse.ArgumentParser(prog="tasks.py package", description="Builds packages into dist/.")
    parser.add_argument(
        "kinds", metavar="KIND", nargs="*", help="folder, deb, archive or windows (default: all for this system)"
    )
    parser.add_argument("--reuse", action="store_true", help="pack the folder that is in dist/, without building it")
    arguments = parser.parse_args()
    possible = ["folder", *(kind for kind, (system, _) in PACKAGES.items() if system == sys.platform)]
    kinds = arguments.kinds or possible
    if others := [kind for kind in kinds if kind not in possible]:
        parser.error(f"this system builds {', '.join(possible)}, and not {others[0]}")
    if "windows" in kinds:
        windows.find_makensis()
    if arguments.reuse and not folder.FOLDER.is_dir():
        raise BuildError(f"there is no {folder.FOLDER} to reuse")
    built = folder.FOLDER if arguments.reuse else folder.build_folder()
    _announce(built, *(path for path in built.rglob("*") if path.is_file() and not path.is_symlink()))
    for kind, (_, build) in PACKAGES.items():
        if kind in kinds:
            package = build(built, DIST)
            if _announce(package, package) > MOST_MEGABYTES:
                raise BuildError(f"{package.name} is over {MOST_MEGABYTES} MB; see what installers/contents.py lets in")


def _announce(name: Path, *files: Path) -> float:
    megabytes = sum(file.stat().st_size for file in files) / 1e6
    print(f"{name}  {megabytes:.0f} MB", flush=True)
    return megabytes


try:
    main()
except BuildError as error:
    sys.exit(f"package: {error}")
