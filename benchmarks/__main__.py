import argparse
import os
import platform
import re
import tempfile
from pathlib import Path

from benchmarks.clock import CPU_SWITCH
from benchmarks.comparisons import WORKS, Bench
from benchmarks.measuring import Limits
from installers.virtual_screen import virtual_screen

SIZES = ["example", "tenfold", "day"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="tasks.py bench", description="Times Fluebook beside its peers, on Linux.")
    parser.add_argument("--works", nargs="+", choices=WORKS, default=list(WORKS))
    parser.add_argument("--sizes", nargs="+", choices=SIZES, default=SIZES)
    parser.add_argument("--seconds", type=float, default=420, help="after which a peer is stopped")
    parser.add_argument("--gigabytes", type=float, default=12, help="of memory that a program may take")
    parser.add_argument("--turns", type=int, default=3, help="that this release and the last take at each work")
    parser.add_argument("--cpu", action="store_true", help="take processor time, on a machine that has other work")
    arguments = parser.parse_args()
    if arguments.cpu:
        os.environ[CPU_SWITCH] = "1"
    processor = re.search("model name.*: (.*)", Path("/proc/cpuinfo").read_text(encoding="utf-8"))
    machine = processor[1] if processor else platform.machine()
    print(f"{machine}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print("\n| Work | Job | Fluebook | Beside it | Outcome |\n|---|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as folder, virtual_screen() as display:
        os.environ.update(DISPLAY=display, QT_QPA_PLATFORM="xcb")
        os.environ["FLUEBOOK_HOME"] = folder
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program does not compile itself at each start
        bench = Bench(Path(folder), arguments.sizes, Limits(arguments.seconds, arguments.gigabytes), arguments.turns)
        for name in arguments.works:
            for line in WORKS[name](bench):
                print(f"| {' | '.join(line)} |", flush=True)


if __name__ == "__main__":
    main()
