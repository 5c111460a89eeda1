import argparse
import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.errors import FluebookError
from core.importing.options import Notice, Question, ReadOptions
from fluebook.commands import Subparsers
from fluebook.commands.inspect import (
    add_reading_arguments,
    chosen_profile,
    flags_for,
    naming_the_flag,
    number,
    pair,
    read,
    reading_options,
    row_number,
)

if TYPE_CHECKING:
    from core.importing.grids.joining import Join
    from core.importing.plan import Plan
    from core.importing.reading import DataFile

_YES_OR_NO: dict[str, Any] = {"nargs": "?", "const": "yes", "choices": ("yes", "no")}
_SECONDS = {"s": 1, "sec": 1, "min": 60, "h": 3600, "hr": 3600}


class _OfJoin(argparse.Action):
    """Gathers each --join with its settings. Those before the first are the first's."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, value: Any, flag: str | None = None) -> None:
        joins = namespace.joins
        if not joins or (self.dest == "join" and "join" in joins[-1]):
            joins = [*joins, {}]
        namespace.joins = [*joins[:-1], joins[-1] | {self.dest: value}]


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("import", help="enter a logger's or a laboratory's file into a job")
    parser.add_argument("job", metavar="JOB", type=Path, help="a .fluebook job; it is changed unless --out is given")
    add_reading_arguments(parser)
    parser.add_argument("--out", type=Path, metavar="FILE", help="save the job under this name instead")
    parser.add_argument("--dry-run", action="store_true", help="show what would be imported, and save nothing")
    parser.add_argument("--reason", default="", help="why a job that is signed off is changed")
    parser.add_argument(
        "--save-profile",
        "--save-mapping",
        dest="save_mapping",
        metavar="NAME",
        help="save these choices for other files of this shape",
    )

    def pairs(group: "argparse._ArgumentGroup", flag: str, metavar: str, help: str) -> None:
        group.add_argument(flag, type=pair, action="append", default=[], metavar=metavar, help=help)

    table = parser.add_argument_group("a log or another table")
    table.add_argument("--run", dest="run_name", metavar="RUN", help="the run, by its name or its number")
    table.add_argument("--into", metavar="GRID", help="the grid's key, if the headings do not show it")
    pairs(table, "--map", "FIELD=COLUMN", "fill a field from this column, or from none")
    pairs(table, "--unit", "FIELD=UNIT", "the unit of the file's column for a field")
    table.add_argument("--every", type=_interval, metavar="INTERVAL", help="reduce the rows, as in 60s or 10min")
    table.add_argument("--first-row", type=row_number, metavar="N", help="the first row of the file to take")
    table.add_argument("--last-row", type=row_number, metavar="N", help="the last row of the file to take")
    table.add_argument("--append", action="store_true", help="add below the grid's rows instead of replacing them")
    table.add_argument("--merge", **_YES_OR_NO, help="join the file, by time, to the log that the grid holds")
    table.add_argument("--offset", type=number, default=0.0, metavar="SECONDS", help="added to the file's times")

    joined = parser.add_argument_group("further files of a log; each setting is for the --join before it")
    parser.set_defaults(joins=[])

    def of_join(flag: str, **options: Any) -> None:
        joined.add_argument(flag, action=_OfJoin, **options)

    of_join("--join", type=Path, metavar="FILE", help="a file with a clock of its own, such as the scale's")
    of_join("--join-offset", type=number, metavar="SECONDS", help="added to its times")
    of_join("--join-unit", choices=("ms", "s", "min", "hr", "days"), help="the unit of its time")
    of_join("--join-sheet", metavar="NAME", help="its sheet")

    lab = parser.add_argument_group("a laboratory's results")
    pairs(lab, "--sample", "ID=[RUN:]KIND", "where a sample goes, or ID=none to leave it out")
    pairs(lab, "--line", "ANALYTE=LINE", "the isotope or wavelength to use, as in Se=78")
    pairs(lab, "--limit", "ANALYTE=NUMBER", "a detection limit that the file lacks")
    pairs(lab, "--factor", "ID=NUMBER", "a sample's dilution factor, where the file lacks it")
    lab.add_argument("--dilution", choices=("included", "excluded"), help="whether the results include the dilution")
    lab.add_argument("--mass", choices=("sample", "aliquot"), help="what holds a result that is given as a mass")
    lab.add_argument("--result-unit", metavar="UNIT", help="for results without one, as in ug/L")
    lab.add_argument(
        "--repeats", choices=("first", "last", "least-diluted", "most-diluted"), help="which of several results to use"
    )
    lab.add_argument("--add-runs", **_YES_OR_NO, help="add the runs that the samples name and the job lacks")
    lab.add_argument("--switch", **_YES_OR_NO, help="switch an option of the job though other results then drop out")
    parser.set_defaults(run=run)


def _interval(text: str) -> float:
    found = re.fullmatch(r"([0-9]*\.?[0-9]+) ?([a-z]+)", text.strip().lower())
    if not found or found[2] not in _SECONDS or not float(found[1]):
        raise argparse.ArgumentTypeError(f"“{text}” is not an interval such as 60s or 10min")
    return float(found[1]) * _SECONDS[found[2]]


def run(arguments: argparse.Namespace) -> int:
    import forms
    from core.documents import is_workbook, open_job
    from core.importing.description import no_results_text, notice_lines
    from core.importing.profiles import save_profile
    from core.model.fields import Date
    from core.record.events import ReasonNeeded
    from core.storage.job_file import save_job
    from fluebook.import_choices import plan_results, plan_table

    out: Path = arguments.out or arguments.job
    job = open_job(arguments.job, forms.find_form)
    if not arguments.dry_run and (out.suffix.lower() in (".xlsx", ".pdf") or is_workbook(out)):
        raise FluebookError(f"{out}: a job is saved as .fluebook; name one with --out")
    read_files = [arguments.data, *(join["join"] for join in arguments.joins if "join" in join)]
    if any(out.exists() and path.exists() and out.samefile(path) for path in read_files):
        raise FluebookError(f"{out}: the job cannot be saved over the data file")
    saved = chosen_profile(job, arguments, offer=True)
    options = reading_options(arguments).over(saved.reading if saved else ReadOptions())
    doubts: list[Question] = []
    with naming_the_flag():
        data = _read_log(arguments.data, options, doubts)
        joins = [_joined(join, options, doubts) for join in arguments.joins if "join" in join]
    may_be_results = job.form.lab_results and not arguments.into and not (saved and saved.destination)
    try:
        with naming_the_flag():
            if may_be_results and data.lab:
                plan, used, lines = plan_results(job, data, arguments, saved)
            else:
                plan, used, lines = plan_table(job, data, joins, arguments, saved)
        plan.questions += doubts * any(isinstance(write.field, Date) for write in plan.writes)
        _require_ready(plan, as_results=bool(may_be_results and data.lab))
    except FluebookError as error:
        hint = f"{no_results_text(data)}; point at them with --heading-row and --column. As a plain table: "
        raise FluebookError(f"{arguments.data}: {hint * bool(may_be_results and not data.lab)}{error}") from None
    if may_be_results and not data.lab:
        lines += ["", f"{no_results_text(data)}; it is imported as a plain table."]
    if not arguments.dry_run:
        try:
            plan.apply(job, arguments.reason)
        except ReasonNeeded as error:
            raise FluebookError(f"{arguments.job}: {error}; give it with --reason") from None
        if arguments.save_mapping is not None:
            save_profile(replace(used, name=arguments.save_mapping, reading=options), job, data)
        save_job(job, out)
    done = f"Would import {plan.summary}. Nothing was saved." if arguments.dry_run else f"Imported {plan.summary}."
    lines += ["", "Replaced:", *(f"  {text}" for text in plan.replaced)] if plan.replaced else []
    offers = [f"Warning: {_offer(each)}." for each in plan.offers if getattr(arguments, each.option) is None]
    print(
        "\n".join([f"{data.source.name}: {data.summary}", "", *lines, "", *offers, *notice_lines(plan.notices), done])
    )
    return 0


def _offer(question: Question) -> str:
    text = str(question)
    return f"{text[:1].upper()}{text[1:]}. {question.choices['yes']} with --{question.option.replace('_', '-')}"


def _read_log(path: Path, options: ReadOptions, doubts: list[Question]) -> "DataFile":
    """Whether the year stands first does not change the elapsed times of one day, so that is only added to `doubts`."""
    from core.importing.notation.times import DAY

    try:
        return read(path, options)
    except Question as question:
        others = [order for order in ("mdy", "dmy") if order in question.choices]
        if question.option != "dates" or len(others) != 1:
            raise
        data = read(path, replace(options, dates="mdy" if others == ["mdy"] else "dmy"))
        moments = [column.values for column in data.table.columns if column.kind == "moment"]
        days = {value // DAY for values in moments for value in values.tolist() if value == value}
        if len(days) > 1:
            raise
        doubts.append(question)
        doubt = str(question).removeprefix(f"{path}: ")
        text = f"In {doubt}. The elapsed times are the same either way; settle it with {flags_for(question)}"
        data.table.notices.append(Notice(text, True))
        return data


def _joined(settings: dict[str, Any], first: ReadOptions, doubts: list[Question]) -> "Join":
    """It has its own sheet and layout; only the first file's marks and dates hold for it too."""
    from core.importing.grids.joining import Join

    options = replace(first, encoding=None, separator=None, heading_row=None, columns=())
    try:
        data = _read_log(settings["join"], replace(options, sheet=settings.get("join_sheet")), doubts)
    except Question as question:
        question.option = "join_sheet" if question.option == "sheet" else question.option
        raise
    return Join(data, settings.get("join_offset", 0.0), settings.get("join_unit"))


def _require_ready(plan: "Plan", *, as_results: bool) -> None:
    """Every open question at once, so that one more try is enough."""
    if plan.questions:
        raise FluebookError(". Also: ".join(f"{each}; settle it with {flags_for(each)}" for each in plan.questions))
    if not plan.is_ready:
        remedy = "--sample ID=RUN:KIND" if as_results else "--into and --map FIELD=COLUMN"
        cause = plan.problems[0] if plan.problems else "nothing in it can be entered"
        cause += f" (see {remedy})" * cause.startswith(("no column is", "no sample", "nothing"))
        raise FluebookError(". ".join([cause, *map(_offer, plan.offers)]))
