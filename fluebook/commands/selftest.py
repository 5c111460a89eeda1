import argparse
from pathlib import Path

from fluebook.commands import Subparsers
from fluebook.terminal import shown_progress


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("selftest", help="run the validation cases here and write a dated record")
    parser.add_argument(
        "out", metavar="OUT", type=Path, nargs="?", default=Path(), help="the record's file or folder (default: here)"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from forms.selftest import run_selftest

    with shown_progress() as progress:
        record = run_selftest(progress)
    print("\n".join([*record.overview, record.summary]))
    path = arguments.out / f"{record.file_stem}.txt" if arguments.out.is_dir() else arguments.out
    record.write(path)
    print(f"The record is in {path}")
    return 0 if record.passed else 1
