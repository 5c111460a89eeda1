import argparse
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from core.errors import FluebookError
from core.importing.options import Question, ReadOptions
from core.parsing import ParseError, parse_number
from fluebook.commands import Subparsers
from fluebook.terminal import shown_progress

if TYPE_CHECKING:
    from core.importing.reading import DataFile

_SEPARATORS = {"comma": ",", "semicolon": ";", "bar": "|", "\t": "tab", "\\t": "tab", " ": "space"}
_DECIMALS = {"point": ".", "comma": ","}


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("inspect", help="show what the importer reads from a data file")
    add_reading_arguments(parser)
    parser.add_argument("--json", action="store_true", help="give every value")
    parser.set_defaults(run=run)


def number(text: str) -> float:
    try:
        return parse_number(text)
    except ParseError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def row_number(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text):
        raise argparse.ArgumentTypeError(f"“{text}” is not a row's number")
    return int(text)


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="DATAFILE", type=Path, help="CSV, TSV, text or .xlsx")
    group = parser.add_argument_group("how to read the file, where it does not say")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    group.add_argument("--encoding", metavar="NAME", help="such as utf-8, utf-16 or cp1252")
    group.add_argument(
        "--separator",
        type=lambda text: _SEPARATORS.get(text, text),
        choices=("tab", ";", "|", ",", "aligned", "space", "none"),
        metavar="{comma,semicolon,tab,bar,space,aligned,none}",
    )
    group.add_argument(
        "--decimal",
        type=lambda text: _DECIMALS.get(text, text),
        choices=(".", ","),
        metavar="{point,comma}",
        help="the decimal mark, for numbers such as 1,234",
    )
    group.add_argument("--dates", choices=("mdy", "dmy"), help="month or day first, for dates such as 03/04/2026")
    group.add_argument("--clock", choices=("h:mm", "m:ss"), help="for times such as 12:30")
    group.add_argument("--heading-row", type=row_number, metavar="N", help="the row of the headings; 0 if it has none")
    group.add_argument("--odd-rows", choices=("skip", "keep"), help="for rows with more cells than headings")
    group.add_argument(
        "--bad-value", type=number, action="append", default=[], metavar="NUMBER", help="a number that marks a gap"
    )


def read(path: Path, arguments: argparse.Namespace, *, joined: bool = False) -> "DataFile":
    """A joined file has its own sheet; the other settings of the first file's layout are not its."""
    from core.importing.reading import read_data_file

    options = ReadOptions(
        None if joined else arguments.encoding,
        None if joined else arguments.separator,
        arguments.decimal,
        arguments.dates,
        arguments.clock,
        arguments.join_sheet if joined else arguments.sheet,
        None if joined else arguments.heading_row,
        arguments.odd_rows,
        tuple(arguments.bad_value),
    )
    try:
        with shown_progress() as progress:
            return read_data_file(path, options, progress)
    except Question as question:
        if joined and question.option == "sheet":
            question.option = "join_sheet"
        raise


def flags_for(question: Question) -> str:
    flag = f"--{question.option.replace('_', '-')}"
    prefix = f"{question.subject}=" if question.subject else ""
    if not question.choices:
        return f"{flag} {prefix}NUMBER ({question.wanted})"
    names = {mark: name for name, mark in _DECIMALS.items()} if question.option == "decimal" else {}
    answers = [prefix + names.get(answer, answer) for answer in question.choices]
    return " or ".join(f"{flag} " + (each if re.fullmatch(r"[\w=:./+°-]+", each) else f'"{each}"') for each in answers)


@contextmanager
def naming_the_flag() -> Iterator[None]:
    try:
        yield
    except Question as question:
        raise FluebookError(f"{question}; settle it with {flags_for(question)}") from None


def run(arguments: argparse.Namespace) -> int:
    from core.importing import description

    with naming_the_flag():
        data = read(arguments.data, arguments)
    if arguments.json:
        print(json.dumps(description.document(data)))
    else:
        print("\n".join(description.summary_lines(data)))
    return 0
