"""Times the Fluebook on PYTHONPATH through its public interface: python either_release.py WORK METHOD FOLDER.

The example is opened before the clock starts. The audit is of the workbook that the export left in the folder.
"""

import sys
from pathlib import Path
from runpy import run_path

import fluebook
from fluebook.cli import main

# By its path, since the name `benchmarks` may be the other release's.
timed = run_path(str(Path(__file__).with_name("clock.py")))["timed"]


def measure(work: str, method: str, folder: Path) -> None:
    job, book = fluebook.example(method), folder / f"{method}.xlsx"
    if work == "audit":
        print(timed(lambda: main(["verify", str(book)]) and sys.exit("the audit finds a difference")))
    else:
        print(timed(lambda: job.export(book if work == "export" else book.with_suffix(".pdf"))))


if __name__ == "__main__":
    measure(sys.argv[1], sys.argv[2], Path(sys.argv[3]))
