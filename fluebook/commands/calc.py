import argparse
import json
from pathlib import Path

import forms
from core.documents import open_job
from core.errors import FluebookError
from core.jobs.job import Job
from core.jobs.record_summary import record_document, record_lines
from core.progress import Progress
from core.review import console, results
from core.review.findings import Severity, findings
from core.uncertainty.propagation import budgets
from core.uncertainty.summary import as_shown, budget_document, budget_lines
from fluebook.commands import Subparsers
from fluebook.terminal import shown_progress


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser("calc", help="print a job's results and checks")
    add_job_arguments(parser)
    parser.add_argument("--json", action="store_true", help="give every result outside the logs, unrounded")
    parser.add_argument("--uncertainty", action="store_true", help="add the headline results' uncertainty budgets")
    parser.set_defaults(run=run)


def add_job_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a job, or a workbook that Fluebook exported")
    parser.add_argument("--strict", action="store_true", help="exit with 1 if a check fails or an input is missing")
    parser.add_argument("--units", choices=("US", "SI"), type=str.upper, help="show results so, whatever the job says")


def job_of(arguments: argparse.Namespace, progress: Progress) -> Job:
    job = open_job(arguments.file, forms.find_form, progress)
    if arguments.units:
        with job.unrecorded():
            job.set_unit_system(arguments.units)
    return job


def run(arguments: argparse.Namespace) -> int:
    with shown_progress() as progress:
        job = job_of(arguments, progress)
        found = budgets(job, progress) if arguments.uncertainty else []
    if arguments.json:
        document = results.document(job.calculation) | record_document(job)
        if arguments.uncertainty:
            document["uncertainty"] = [budget_document(budget) for budget in found]
        print(json.dumps(document, indent=1))
    else:
        shown = [as_shown(job.calculation, budget) for budget in found]
        uncertainty = ["", *budget_lines(shown)] if arguments.uncertainty else []
        print("\n".join([*console.summary_lines(job.calculation), *uncertainty, "", *record_lines(job)]))
    return exit_status(job, arguments)


def exit_status(job: Job, arguments: argparse.Namespace) -> int:
    """Whatever could be calculated has been given by now; an unusable input still ends in an error."""
    found = findings(job.calculation)
    if unusable := [finding for finding in found if finding.severity is Severity.INVALID]:
        more = f" (and {len(unusable) - 1} more)" if len(unusable) > 1 else ""
        raise FluebookError(f"{arguments.file}: {unusable[0]}{more}")
    return int(arguments.strict and any(finding.severity is not Severity.WARNING for finding in found))
