"""Opening and exporting by the kind of file. The heavy libraries load only for the kind that needs them."""

from pathlib import Path

from core.errors import FluebookError
from core.jobs.job import Job
from core.progress import Progress, no_progress
from core.review.tidy_table import write_csv
from core.storage.job_file import load_job
from core.storage.reading import FormFinder


def is_workbook(path: Path) -> bool:
    """By its content, since files get renamed. One that cannot be read is left for `load_job` to explain."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(4) == b"PK\x03\x04"
    except OSError:
        return False


def open_job(path: Path, find_form: FormFinder, progress: Progress = no_progress) -> Job:
    """A job file, or a workbook that Fluebook exported."""
    if is_workbook(path):
        from core.workbook.reading.reader import open_workbook

        return open_workbook(path, find_form, progress)
    return load_job(path, find_form)


def export(
    job: Job,
    path: Path,
    progress: Progress = no_progress,
    *,
    raw_data: bool = False,
    paper: str | None = None,
    logo: Path | None = None,
) -> None:
    """`raw_data` adds the logs to a report; a workbook always has them. `paper` and `logo` replace the PC's."""
    if path.suffix.lower() == ".xlsx":
        from core.workbook.writing.writer import export_workbook

        export_workbook(job, path, progress)
    elif path.suffix.lower() == ".pdf":
        from core.report import export_report
        from core.report.letterhead import load_letterhead

        letterhead = load_letterhead()
        letterhead = letterhead.on_paper(paper) if paper else letterhead
        export_report(job, path, progress, raw_data, letterhead.with_logo(logo) if logo else letterhead)
    elif path.suffix.lower() == ".csv":
        write_csv(job.calculation, path)
    else:
        raise FluebookError(f"{path}: an export's name must end in .xlsx, .pdf or .csv")
