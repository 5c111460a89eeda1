import argparse
from pathlib import Path

from core.errors import FluebookError
from fluebook import api
from fluebook.commands import Subparsers


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("example", help="write a bundled example, whose data are simulated")
    parser.add_argument("name", metavar="NAME", help=", ".join(api.methods()))
    parser.add_argument("out", metavar="OUT.fluebook", type=Path)
    parser.add_argument("--force", action="store_true", help="replace OUT if it exists")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    job = api.example(arguments.name)
    if arguments.out.exists() and not arguments.force:
        raise FluebookError(f"{arguments.out}: already exists; give another name, or --force to replace it")
    job.save(arguments.out)
    return 0
