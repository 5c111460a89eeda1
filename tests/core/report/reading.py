"""Reading a PDF back, and a form with report items to print."""

import io
import re
from pathlib import Path

from PIL import Image
from pypdf import PdfReader

from core import declare as d
from core.jobs.attachments import attach
from core.jobs.job import Job
from core.report import export_report
from forms.shared.details import Laboratory, RunStatus
from tests.jobs import put, put_column

TEXT = d.Source("Pipe method")
LOG = d.OpenRows("Reading", per_run=True, log=True)
lab, status = Laboratory(), RunStatus(TEXT.section("9"))


class Pipe(d.Table):
    diameter = d.Input("D_p", "Diameter", "ft", above=0, tolerance=d.Tolerance(percent=1))
    area = d.Formula("A_p", "Area", "ft²", d.PI * diameter**2 / 4, cite=TEXT.eq(1))
    story = d.Text("How it was measured", long=True, optional=True)


class Log(d.Table):
    minute = d.Input("t", "Time", "min", logged="elapsed")
    speed = d.Input("v", "Speed", "ft/min")


pipe, log = Pipe("pipe", "Pipe"), Log("log", "Log", LOG)


class Flow(d.Table):
    flow = d.Formula("Q", "Flow", "cfm", d.mean(log.speed) * pipe.area, cite=TEXT.eq(2))
    slow = d.Check("The flow is at most 100 cfm", flow <= 100, cite=TEXT.section("3"), consequence="Repeat the run.")


flow = Flow("flow", "Flow", per_run=True)
PLOT = d.Plot("Speed in the pipe", "ft/min", x=log.minute, lines=[log.speed])
FORM = d.Form(
    d.FormInfo("pipe", "Pipe method", "For tests", 0),
    [
        d.Sheet("job", "Job", lab, pipe, role="details"),
        d.Sheet("run", "Run", status, log, PLOT),
        d.Sheet("summary", "Summary", flow, role="summary"),
    ],
    headline=[flow.flow],
    report_items=[
        d.ReportItem("story", "Account of the measurement", TEXT.section("4"), [pipe.story]),
        d.ReportItem("drawing", "Sketch of the pipe", TEXT.section("5"), attachment=True),
        d.ReportItem("plot", "Chart of each run", TEXT.section("6"), [PLOT]),
        d.ReportItem("scope", "Statement of scope", TEXT.section("7"), statement="It holds for this pipe alone."),
        d.ReportItem("worked", "All formulas", TEXT.section("8"), [d.Part.CALCULATIONS]),
    ],
    runs=2,
)


def picture(path, size=(400, 200), mode="RGB", colour="navy", **options):
    Image.new(mode, size, colour).save(path, **options)
    return path


def pipe_job(folder: Path):
    """Complete. The area is π ft², and the mean speeds are 20 and 40 ft/min."""
    job = Job(FORM)
    put(job, "lab.name", "Simulated laboratory")
    put(job, "pipe.diameter", 2)
    put(job, "pipe.story", "With a tape.")
    for run in (1, 2):
        put_column(job, "log.minute", [0, 1, 2], run)
        put_column(job, "log.speed", [10 * run, 20 * run, 30 * run], run)
    attach(job, picture(folder / "sketch.png"), "The pipe from above", "drawing")
    return job


class Pdf:
    """Each page's text, with all white space as single spaces."""

    def __init__(self, path):
        self.reader = PdfReader(io.BytesIO(path.read_bytes()))
        self.pages = [" ".join(page.extract_text().split()) for page in self.reader.pages]
        self.text = " ".join(self.pages)

    def page_after(self, words):
        """The page that the contents or the index gives after these words."""
        return self.pages[int(re.search(re.escape(words) + r" ?(\d+)", self.text)[1]) - 1]


def report(job, folder, **options):
    export_report(job, folder / "report.pdf", **options)
    return Pdf(folder / "report.pdf")
