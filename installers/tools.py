"""Running the programs that a build needs."""

import subprocess
from pathlib import Path

from installers import BuildError


def output_of(*command: str | Path) -> str:
    try:
        done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)
    except FileNotFoundError:
        raise BuildError(f"{command[0]} is missing from the PATH") from None
    if done.returncode:
        raise BuildError(f"{Path(command[0]).name} ended with status {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def debian_package(file: Path) -> str:
    """The one that installed this library. dpkg knows it by only one of /lib and /usr/lib."""
    real = file.resolve()
    for line in output_of("dpkg-query", "--search", f"*/{real.name}").splitlines():
        owner, _, path = line.partition(": ")
        if Path(path).resolve() == real:
            return owner.partition(":")[0]
    raise BuildError(f"{file} belongs to no Debian package")
