import argparse
from pathlib import Path

import forms
from fluebook.commands import Subparsers


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("verify", help="audit a workbook; exit with 1 if a cell differs")
    parser.add_argument("book", metavar="BOOK.xlsx", type=Path, help="a workbook that Fluebook exported")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from core.workbook.audit import audit

    found = audit(arguments.book, forms.find_form)
    for line in (*found.differences, *(f"Note: {note}" for note in found.notes), found.summary):
        print(line)
    return int(bool(found.differences))
