import argparse
from pathlib import Path

from core import documents
from fluebook.commands import Subparsers
from fluebook.commands.calc import add_job_arguments, exit_status, job_of
from fluebook.terminal import shown_progress


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("export", help="write a workbook, a report or a table of results")
    add_job_arguments(parser)
    parser.add_argument("out", metavar="OUT.xlsx|.pdf|.csv", type=Path)
    parser.add_argument("--raw-data", action="store_true", help="add the logs to a report")
    parser.add_argument("--paper", choices=("letter", "a4"), type=str.lower, help="a report's paper size")
    parser.add_argument("--logo", metavar="PICTURE", type=Path, help="a PNG or JPEG logo for a report's first page")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    with shown_progress() as progress:
        job = job_of(arguments, progress)
        documents.export(
            job, arguments.out, progress, raw_data=arguments.raw_data, paper=arguments.paper, logo=arguments.logo
        )
    return exit_status(job, arguments)
