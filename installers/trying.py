"""What the trials of an installed package share. Only the standard library is needed."""

import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path

_PATIENCE_SECONDS = 120


def expect(claim: str, holds: object) -> None:
    if not holds:
        sys.exit(f"FAIL  {claim}")
    print(f"pass  {claim}", flush=True)


def wait_until(claim: str, holds: Callable[[], object]) -> None:
    end = time.monotonic() + _PATIENCE_SECONDS
    while not (held := holds()) and time.monotonic() < end:
        time.sleep(0.2)
    expect(claim, held)


def try_commands(program: Path, work: Path, environment: Mapping[str, str], record: Path) -> Path:
    """Gives a Method 29 job, whose name is long, and has spaces and letters outside any one code page."""
    job = work / f"Stack Δµ 煙突{' and so on' * 12}.fluebook"
    (log := work / "log.csv").write_text("Time,Flue (°C)\n0,121.5\n1,122.5\n", encoding="cp1252")
    commands: tuple[tuple[str | Path, ...], ...] = (
        ("example", "m29", job),
        ("calc", job, "--uncertainty"),
        ("export", job, work / "command.xlsx"),
        ("export", job, work / "command.pdf"),
        ("verify", work / "command.xlsx"),
        ("inspect", log),
        ("selftest", record),
    )
    for words in commands:
        done = subprocess.run([program, *words], env=environment, capture_output=True, check=False)
        if failed := done.returncode or done.stderr:
            sys.stderr.buffer.write(done.stdout + done.stderr)
        expect(f"fluebook {words[0]}", not failed)
    return job
