"""Installs, uses, upgrades and uninstalls the Windows installer in dist/. For a PC that has no Fluebook yet."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from core.version import VERSION
from installers import CONSOLE_PROGRAM, DIST, RUNTIME, WINDOWED_PROGRAM
from installers.trying import expect, try_commands, wait_until

JOB_COMMAND = r"HKCU\Software\Classes\Fluebook.Job\shell\open\command"
OWN_KEYS = (r"Software\Classes\.fluebook", r"Software\Microsoft\Windows\CurrentVersion\Uninstall\Fluebook")


def _registered(key: str) -> str:
    done = subprocess.run(["reg", "query", key], capture_output=True, check=False)
    return "" if done.returncode else done.stdout.decode("latin-1")


def main(work: Path) -> None:
    setup = [str(DIST / f"Fluebook-{VERSION}-setup.exe"), "/S"]
    home = Path(os.environ["LOCALAPPDATA"], "Programs/Fluebook")
    shortcut = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/Fluebook.lnk")
    console, windowed = home / f"{CONSOLE_PROGRAM}.exe", home / f"{WINDOWED_PROGRAM}.exe"
    without_python = os.environ | {"PATH": str(Path(os.environ["SYSTEMROOT"], "System32"))}
    without_python["FLUEBOOK_HOME"] = str(work / "home")

    expect("Fluebook is not installed yet", not home.exists())
    expect("it installs silently", subprocess.call(setup) == 0 and console.is_file())
    expect("it is in the Start menu", shortcut.is_file())
    expect("jobs open in it", "Fluebook.Job" in _registered(r"HKCU\Software\Classes\.fluebook"))
    expect("with the windowed program", windowed.name in _registered(JOB_COMMAND))
    expect("Windows lists it for this user", VERSION in _registered(rf"HKCU\{OWN_KEYS[1]}"))
    expect("the PC's own settings are left alone", not any(_registered(rf"HKLM\{key}") for key in OWN_KEYS))
    job = try_commands(console, work, without_python, record=DIST)
    status = subprocess.call([windowed, "export", job, results := work / "results.csv"], env=without_python)
    expect("a command needs no console", status == 0 and results.is_file())
    before = (book := work / "command.xlsx").read_bytes()
    with book.open("rb"):
        refused = subprocess.run([console, "export", job, book], env=without_python, capture_output=True, check=False)
    expect("an open workbook is not replaced", b"another program" in refused.stderr and book.read_bytes() == before)

    with subprocess.Popen([windowed, job], env=without_python) as window:
        try:
            wait_until("the window opens a job", job.with_name(f".{job.name}.lock").exists)
            expect("an upgrade is refused while it runs", subprocess.call(setup) == 2 and window.poll() is None)
        finally:
            window.kill()
    expect("the window has logged no error", not any(log.read_bytes() for log in work.glob("home/logs/*")))

    own, stale = home / "own.fluebook", home / RUNTIME / "of-an-older-version"
    own.write_bytes(job.read_bytes())
    stale.touch()
    wait_until("it upgrades in place", lambda: subprocess.call(setup) == 0)
    expect("the older version has gone", not stale.exists())
    expect("it still calculates", subprocess.call([console, "calc", own], env=without_python) == 0)

    # The uninstaller hands over to a copy of itself, and ends at once.
    subprocess.check_call([home / "uninstall.exe", "/S"])
    wait_until("uninstalling removes the association", lambda: windowed.name not in _registered(JOB_COMMAND))
    wait_until("and leaves only the user's job", lambda: list(home.iterdir()) == [own] and not shortcut.exists())
    own.unlink()
    home.rmdir()


if __name__ == "__main__":
    if sys.platform != "win32":
        sys.exit("This tries the installer on Windows.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        main(Path(scratch))
