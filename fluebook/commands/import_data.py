import argparse
import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from core.errors import FluebookError
from fluebook.commands import Subparsers
from fluebook.commands.inspect import add_reading_arguments, flags_for, naming_the_flag, number, read, row_number

if TYPE_CHECKING:
    from core.importing.plan import Plan
    from core.importing.reading import DataFile
    from core.importing.saved import SavedMapping
    from core.jobs.job import Job

_SECONDS = {"s": 1, "sec": 1, "min": 60, "h": 3600, "hr": 3600}


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("import", help="enter a logger's or a laboratory's file into a job")
    parser.add_argument("job", metavar="JOB", type=Path, help="a .fluebook job; it is changed unless --out is given")
    add_reading_arguments(parser)
    parser.add_argument("--out", type=Path, metavar="FILE", help="save the job under this name instead")
    parser.add_argument("--dry-run", action="store_true", help="show what would be imported, and save nothing")
    parser.add_argument("--reason", default="", help="why a job that is signed off is changed")
    parser.add_argument("--mapping", metavar="NAME", help="use a saved mapping")
    parser.add_argument("--save-mapping", metavar="NAME", help="save the mapping for other files of this shape")

    def pairs(group: "argparse._ArgumentGroup", flag: str, metavar: str, help: str) -> None:
        group.add_argument(flag, type=_pair, action="append", default=[], metavar=metavar, help=help)

    table = parser.add_argument_group("a log or another table")
    table.add_argument("--run", dest="run_name", metavar="RUN", help="the run, by its name or its number")
    table.add_argument("--into", metavar="GRID", help="the grid's key, if the headings do not show it")
    pairs(table, "--map", "FIELD=COLUMN", "fill a field from this column, or from none")
    pairs(table, "--unit", "FIELD=UNIT", "the unit of the file's column for a field")
    table.add_argument("--every", type=_interval, metavar="INTERVAL", help="reduce the rows, as in 60s or 10min")
    table.add_argument("--first-row", type=row_number, metavar="N", help="the first row of the file to take")
    table.add_argument("--last-row", type=row_number, metavar="N", help="the last row of the file to take")
    table.add_argument("--append", action="store_true", help="add below the grid's rows instead of replacing them")
    table.add_argument("--join", type=Path, metavar="FILE", help="a second file, such as the scale's, to join by time")
    table.add_argument("--join-offset", type=number, default=0.0, metavar="SECONDS", help="added to its times")
    table.add_argument("--join-unit", choices=("ms", "s", "min", "hr", "days"), help="the unit of its time")
    table.add_argument("--join-sheet", metavar="NAME", help="its sheet")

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
    parser.set_defaults(run=run)


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not (name.strip() and equals and value.strip()):
        raise argparse.ArgumentTypeError(f"“{text}” needs a name, = and a value")
    return name.strip(), value.strip()


def _interval(text: str) -> float:
    found = re.fullmatch(r"([0-9]*\.?[0-9]+) ?([a-z]+)", text.strip().lower())
    if not found or found[2] not in _SECONDS or not float(found[1]):
        raise argparse.ArgumentTypeError(f"“{text}” is not an interval such as 60s or 10min")
    return float(found[1]) * _SECONDS[found[2]]


def run(arguments: argparse.Namespace) -> int:
    import forms
    from core.documents import is_workbook, open_job
    from core.importing.description import notice_lines
    from core.importing.saved import save_mapping
    from core.record.events import ReasonNeeded
    from core.storage.job_file import save_job
    from fluebook.import_choices import plan_results, plan_table

    out: Path = arguments.out or arguments.job
    job = open_job(arguments.job, forms.find_form)
    if not arguments.dry_run and (out.suffix.lower() in (".xlsx", ".pdf") or is_workbook(out)):
        raise FluebookError(f"{out}: a job is saved as .fluebook; name one with --out")
    if any(path and out.exists() and path.exists() and out.samefile(path) for path in (arguments.data, arguments.join)):
        raise FluebookError(f"{out}: the job cannot be saved over the data file")
    with naming_the_flag():
        data = read(arguments.data, arguments)
        joined = read(arguments.join, arguments, joined=True) if arguments.join else None
    try:
        with naming_the_flag():
            saved = _saved(job, data, arguments)
            as_results = data.lab and job.form.lab_results and not arguments.into and not (saved and saved.destination)
            if as_results:
                plan, used, lines = plan_results(job, data, arguments, saved)
            else:
                plan, used, lines = plan_table(job, data, joined, arguments, saved)
        _require_ready(plan, as_results=bool(as_results))
    except FluebookError as error:
        raise FluebookError(f"{arguments.data}: {error}") from None
    if not arguments.dry_run:
        try:
            plan.apply(job, arguments.reason)
        except ReasonNeeded as error:
            raise FluebookError(f"{arguments.job}: {error}; give it with --reason") from None
        if arguments.save_mapping is not None:
            save_mapping(replace(used, name=arguments.save_mapping), job, data)
        save_job(job, out)
    done = f"Would import {plan.summary}. Nothing was saved." if arguments.dry_run else f"Imported {plan.summary}."
    print("\n".join([f"{data.source.name}: {data.summary}", "", *lines, "", *notice_lines(plan.notices), done]))
    return 0


def _saved(job: "Job", data: "DataFile", arguments: argparse.Namespace) -> "SavedMapping | None":
    from core.importing.saved import mappings_for

    offered = mappings_for(job, data)
    names = ", ".join(f"“{each.name}”" for each in offered)
    if arguments.mapping is None:
        if offered:
            print(f"Saved for files of this shape, and used with --mapping NAME: {names}")
        return None
    for each in offered:
        if each.name.casefold() == arguments.mapping.casefold():
            return each
    raise FluebookError(f"no mapping “{arguments.mapping}” fits this form and file" + f"; {names} would" * bool(names))


def _require_ready(plan: "Plan", *, as_results: bool) -> None:
    """Every open question at once, so that one more try is enough."""
    if plan.questions:
        raise FluebookError(". Also: ".join(f"{each}; settle it with {flags_for(each)}" for each in plan.questions))
    if not plan.is_ready:
        remedy = "--sample ID=RUN:KIND" if as_results else "--into and --map FIELD=COLUMN"
        cause = plan.problems[0] if plan.problems else "nothing in it can be entered"
        raise FluebookError(cause + f" (see {remedy})" * cause.startswith(("no column is", "no sample", "nothing")))
