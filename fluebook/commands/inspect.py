import argparse
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.errors import FluebookError
from core.importing.options import Question, ReadOptions
from core.parsing import ParseError, parse_number
from fluebook.commands import Subparsers
from fluebook.terminal import shown_progress

if TYPE_CHECKING:
    from core.importing.profiles import Profile
    from core.importing.reading import DataFile
    from core.jobs.job import Job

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


def pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name.strip() and equals and value.strip()):
        raise argparse.ArgumentTypeError(f"“{text}” needs a name, = and a value")
    return name.strip(), value.strip()


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("data", metavar="DATAFILE", type=Path, help="CSV, TSV, text, .xlsx, .xls or .ods")
    group = parser.add_argument_group("how to read the file, where it does not say")
    group.add_argument("--profile", "--mapping", dest="mapping", metavar="NAME", help="use a saved profile")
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
    group.add_argument("--dates", choices=("mdy", "dmy", "ymd"), help="the order in dates such as 03/04/26")
    group.add_argument("--clock", choices=("h:mm", "m:ss"), help="for times such as 12:30")
    group.add_argument("--heading-row", type=row_number, metavar="N", help="the row of the headings; 0 if it has none")
    group.add_argument("--odd-rows", choices=("skip", "keep"), help="for rows with more cells than headings")
    group.add_argument(
        "--bad-value", type=number, action="append", default=[], metavar="NUMBER", help="a number that marks a gap"
    )
    group.add_argument("--multipliers", choices=("apply", "ignore"), help="for a row of them beside the headings")
    group.add_argument(
        "--column",
        type=pair,
        action="append",
        default=[],
        metavar="COLUMN=ROLE",
        help="what a column of results holds, as in B=sample, G=analyte, N=result, K=unit, C=Pb or D=none",
    )


def reading_options(arguments: argparse.Namespace) -> ReadOptions:
    given: dict[str, Any] = {option.name: getattr(arguments, option.name, None) for option in fields(ReadOptions)}
    given |= {"bad_values": tuple(arguments.bad_value), "columns": tuple(arguments.column)}
    return ReadOptions(**given)


def chosen_profile(job: "Job | None", arguments: argparse.Namespace, *, offer: bool) -> "Profile | None":
    from core.importing.profiles import profiles_for

    if arguments.mapping is None and not offer:
        return None
    offered = profiles_for(job, arguments.data, reading_options(arguments))
    names = ", ".join(dict.fromkeys(f"“{each.name}”" for each in offered))
    if arguments.mapping is None:
        if offered:
            print(f"Saved for files of this shape, and used with --profile NAME: {names}")
        return None
    for each in offered:
        if each.name.casefold() == arguments.mapping.casefold():
            return each
    cause = f"no profile “{arguments.mapping}” fits this {'form and ' * bool(job)}file"
    raise FluebookError(f"{arguments.data}: {cause}" + f"; {names} would" * bool(names))


def read(path: Path, options: ReadOptions) -> "DataFile":
    from core.importing.reading import read_data_file

    with shown_progress() as progress:
        return read_data_file(path, options, progress)


def flags_for(question: Question) -> str:
    flag = f"--{question.option.replace('_', '-')}"
    prefix = f"{question.subject}=" if question.subject and question.option != "join_unit" else ""
    if not question.choices:
        return f"{flag} {prefix}NUMBER ({question.wanted})"
    names = {mark: name for name, mark in _DECIMALS.items()} if question.option == "decimal" else {}
    answers = [prefix + names.get(answer, answer) for answer in question.choices]
    if len(answers) > 8 and not prefix:
        return f"{flag} and one of: {', '.join(answers)}"
    return " or ".join(f"{flag} " + (each if re.fullmatch(r"[\w=:./+°-]+", each) else f'"{each}"') for each in answers)


@contextmanager
def naming_the_flag() -> Iterator[None]:
    try:
        yield
    except Question as question:
        raise FluebookError(f"{question}; settle it with {flags_for(question)}") from None


def run(arguments: argparse.Namespace) -> int:
    from core.importing import description

    profile = chosen_profile(None, arguments, offer=False)
    with naming_the_flag():
        data = read(arguments.data, reading_options(arguments).over(profile.reading if profile else ReadOptions()))
    if arguments.json:
        print(json.dumps(description.document(data)))
    else:
        print("\n".join(description.summary_lines(data)))
    return 0
