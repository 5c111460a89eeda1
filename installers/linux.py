"""The Debian package and the portable archive."""

import platform
import re
import shutil
import tempfile
from pathlib import Path

from core.version import VERSION
from installers import CONSOLE_PROGRAM, HERE, NOTICES, RUNTIME, SUMMARY, BuildError, icon
from installers.tools import debian_package, output_of

_CONTROL = """\
Package: fluebook
Version: {version}
Architecture: {architecture}
Maintainer: Fluebook maintainers
Installed-Size: {kilobytes}
Depends: {depends}
Recommends: xdg-utils, shared-mime-info
Section: science
Priority: optional
Description: {summary}
 Forms for stack and wood heater test methods, in which every number can be
 traced to its equation. Exports workbooks with live formulas, and PDF reports.
"""


def build_archive(folder: Path, out: Path) -> Path:
    archive = out / f"Fluebook-{VERSION}-linux-{platform.machine()}.tar.xz"
    packing = ("--use-compress-program=xz --threads=0", "--owner=0", "--group=0", "--numeric-owner", "--sort=name")
    output_of("tar", "--create", "--file", archive, *packing, "--directory", folder.parent, folder.name)
    return archive


def build_deb(folder: Path, out: Path) -> Path:
    """It has no scripts: dpkg's triggers renew the desktop's menus, icons and file types."""
    architecture = output_of("dpkg", "--print-architecture").strip()
    package = out / f"fluebook_{VERSION}_{architecture}.deb"
    with tempfile.TemporaryDirectory(dir=out) as scratch:
        tree = Path(scratch, "tree")
        _lay_out(folder, tree)
        paths = [path for path in (tree, *tree.rglob("*")) if not path.is_symlink()]
        control = _CONTROL.format(
            version=VERSION,
            architecture=architecture,
            kilobytes=sum(path.stat().st_size for path in paths) // 1024,
            depends=", ".join(_dependencies(folder)),
            summary=SUMMARY,
        )
        (listing := _place(tree / "DEBIAN/control")).write_text(control, encoding="utf-8")
        # Whatever the builder's umask, every user may run the program and only root change it.
        for path in (*paths, listing.parent, listing):
            path.chmod(0o755 if path.stat().st_mode & 0o100 else 0o644)
        output_of("dpkg-deb", "--root-owner-group", "-Zxz", "--build", tree, package)
    return package


def _place(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _lay_out(folder: Path, tree: Path) -> None:
    share = tree / "usr/share"
    shutil.copytree(folder, tree / "opt/fluebook", symlinks=True)
    _place(tree / "usr/bin" / CONSOLE_PROGRAM).symlink_to(f"/opt/fluebook/{CONSOLE_PROGRAM}")
    for source, target in (
        (HERE / "fluebook.desktop", "applications/fluebook.desktop"),
        (HERE / "file-type.xml", "mime/packages/fluebook.xml"),
        (icon.DRAWING, "icons/hicolor/scalable/apps/fluebook.svg"),
        (folder / NOTICES, "doc/fluebook/copyright"),
    ):
        shutil.copyfile(source, _place(share / target))
    for size in (48, 256):
        icon.picture(size).save(_place(share / f"icons/hicolor/{size}x{size}/apps/fluebook.png"))


def _dependencies(folder: Path) -> list[str]:
    """The packages of the libraries that the folder is linked to and does not hold."""
    libraries = list((folder / RUNTIME).rglob("*.so*"))
    binaries = [folder / CONSOLE_PROGRAM, *(path for path in libraries if not path.is_symlink())]
    needed = set(re.findall(r"NEEDED +(\S+)", output_of("objdump", "--private-headers", *binaries)))
    installed = dict(re.findall(r"(\S+) \(.*64.*\) => (\S+)", output_of("/sbin/ldconfig", "--print-cache")))
    outside = needed - {path.name for path in libraries}
    if lacking := outside - installed.keys():
        raise BuildError(f"neither the build nor this system has {', '.join(sorted(lacking))}")
    packages = {debian_package(Path(installed[name])) for name in outside} - {"libc6"}
    return [f"libc6 (>= {platform.libc_ver()[1]})", *sorted(packages), "fonts-dejavu-core"]
