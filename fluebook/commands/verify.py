import argparse
from pathlib import Path

import forms
from fluebook.commands import Subparsers
from fluebook.terminal import shown_progress


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("verify", help="audit a workbook; exit with 1 if a cell differs")
    parser.add_argument("book", metavar="BOOK.xlsx", type=Path, help="a workbook that Fluebook exported")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from core.workbook.auditing.audit import audit

    with shown_progress() as progress:
        found = audit(arguments.book, forms.find_form, progress)
    for line in (*found.differences, *(f"Note: {note}" for note in found.notes), found.summary):
        print(line)
    return int(bool(found.differences))
