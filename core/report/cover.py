"""The first page, and what every page says of the job."""

from collections.abc import Iterator, Sequence

from core.calc.engine import Calculation
from core.inputs.state import Cell
from core.jobs.fingerprint import fingerprint
from core.jobs.history import history_lines
from core.jobs.job import Job
from core.jobs.signing import is_signed, signature_text
from core.model.fields import Field, Formula, Outcome, Text
from core.model.report_items import OnEveryPage
from core.model.rows import ONE_ROW
from core.record.events import now
from core.report import grids, pictures, validity, words
from core.report.letterhead import PAPERS, Letterhead
from core.report.typeset import text as t
from core.report.typeset.blocks import Masthead, Notice, Prose, WritingLines
from core.report.typeset.pages import Block, Margins
from core.report.typeset.tables import Box, Head, Table
from core.review.completeness import Completeness, runs_left_out
from core.uncertainty.budget import Budget
from core.version import VERSION
from core.views.display import cell_text
from core.views.layout import Column

PROGRAM = f"Fluebook {VERSION}"
_MOST_IDENTIFIERS = 10
_MOST_RESULTS = 7
_LABEL_WIDTH = 190


def margins(job: Job, title: str, letterhead: Letterhead, *, draft: bool, with_inputs: bool = True) -> Margins:
    names = (cell_text(job.calculation, Cell(field)) for field in job.form.entries if isinstance(field, OnEveryPage))
    footer = [PROGRAM, f"Inputs {fingerprint(job)}" * with_inputs, f"Printed {now():%Y-%m-%d %H:%M}"]
    legend = " Rests on a constant or equation that has not been confirmed against its printed source."
    owner = " · ".join(" ".join(name.split()) for name in names if name)
    return Margins(
        title, owner, "  ·  ".join(filter(None, footer)), draft, [(words.UNCONFIRMED, legend)], PAPERS[letterhead.paper]
    )


def identifiers(calculation: Calculation) -> Sequence[Field]:
    """The short texts that say who tested what."""
    sheets = (sheet for sheet in calculation.form.sheets if sheet.role == "details" and not sheet.per_run)
    fields = (field for sheet in sheets for grid in sheet.grids if grid.rows is ONE_ROW for field in grid.fields)
    short = [field for field in fields if isinstance(field, Text) and not field.long]
    return [field for field in short if 0 < len(cell_text(calculation, Cell(field))) <= 160][:_MOST_IDENTIFIERS]


def cover(job: Job, state: Completeness, budgets: Sequence[Budget], letterhead: Letterhead) -> Iterator[Block]:
    calculation, form = job.calculation, job.form
    logo = pictures.logo_of(letterhead.logo, 170, 52) if letterhead.logo else None
    if letterhead.name or letterhead.address or logo:
        name, address = t.plain(letterhead.name, t.BOLD, t.BLUE), t.plain(letterhead.address, colour=t.GREY)
        yield Masthead(t.clipped(name), t.clipped(address), logo)
    yield Prose(t.plain("DRAFT TEST REPORT" if state.is_draft else "TEST REPORT", t.BOLD, t.GREY), 11)
    yield Prose(words.declared(form.title, t.BOLD, t.BLUE), 21, before=4)
    yield Prose(words.faint(form.info.summary), 10, before=4)
    if state.is_draft:
        text = t.plain("This report is a draft. ", t.BOLD, t.RED) + t.plain(f"It has {state.summary}; see section 1.")
        yield Notice(text, t.RED, t.RED_TINT, before=14)
    heads = [Head(least=_LABEL_WIDTH), Head(grows=True)]
    if fields := identifiers(calculation):
        rows = [[Box(words.faint(f.label)), Box(t.plain(cell_text(calculation, Cell(f))))] for f in fields]
        yield Table(heads, rows, places=fields, size=8.8, before=16)
    standing = [*_results(calculation, budgets), *_standing(job)]
    yield Table(heads, standing, size=8.8, before=12)
    statements = [item for item in form.report_items if item.statement]
    for number, item in enumerate(statements):
        yield Prose(words.declared(item.statement), 8.3, before=2 if number else 10, places=[item.key])
    lines = [[(f"{role}: name", 0.38), ("Signature", 0.42), ("Date", 0.2)] for role in ("Prepared by", "Reviewed by")]
    yield WritingLines(lines, 42, at_foot=True)


def _results(calculation: Calculation, budgets: Sequence[Budget]) -> list[list[Box]]:
    """The headline, if it is short enough; the summary has it in any case."""
    cells = [
        Cell(field, run, row)
        for field in calculation.form.headline
        for run in calculation.runs_of(field)
        for row in range(calculation.row_count(field.rows, run))
    ]
    cells = [
        cell for cell in cells if calculation.value(cell) is not None and cell.run not in runs_left_out(calculation)
    ]
    rows: list[list[Box]] = []
    if len(cells) > _MOST_RESULTS:
        rows += _verdicts(calculation, [cell for cell in cells if cell.field.rows is not ONE_ROW or cell.run])
        cells = [cell for cell in cells if cell.field.rows is ONE_ROW and not cell.run][:_MOST_RESULTS]
    spreads = {budget.cell: budget.text.partition("±")[2] for budget in budgets}
    for cell in cells:
        field, run, row = cell
        where = [field.label, grids.row_title(calculation, cell), calculation.state.run_name(run) if run else ""]
        box = words.value_box(calculation, Column(field, run, field.unit, converted=True), row)
        value = t.restyled(box.text, t.BOLD, box.text[0].colour) + words.declared(f" {field.unit}")
        value += words.faint(f"   (uncertainty ±{spreads[cell]})") if spreads.get(cell) else ()
        label = t.plain(" · ".join(filter(None, where)), colour=t.GREY)
        rows.append([Box(label + words.unconfirmed_mark(calculation, field, run)), box._replace(text=value)])
    return rows


def _verdicts(calculation: Calculation, cells: Sequence[Cell]) -> Iterator[list[Box]]:
    """Of columns of verdicts, which rows got which."""
    named: dict[tuple[Field, str], list[str]] = {}
    for cell in cells:
        if isinstance(cell.field, Formula) and cell.field.verdicts:
            name = grids.row_title(calculation, cell) or calculation.state.run_name(cell.run or "")
            named.setdefault((cell.field, cell_text(calculation, cell)), []).append(name)
    for (field, verdict), names in named.items():
        assert isinstance(field, Formula)
        box = words.outcome_box(field.verdicts.get(verdict, Outcome.NOT_EVALUATED), verdict)
        text = t.restyled(box.text, t.BOLD, box.text[0].colour) + t.plain(f": {', '.join(names)}")
        yield [Box(words.faint(calculation.form.homes[field][1].title)), box._replace(text=text)]


def _standing(job: Job) -> Iterator[list[Box]]:
    calculation = job.calculation
    left_out = runs_left_out(calculation)
    if job.form.has_runs:
        names = ", ".join(map(job.state.run_name, left_out))
        yield [Box(words.faint("Runs")), Box(t.plain(f"{len(job.runs)}" + f"; left out: {names}" * bool(names)))]
    counts = [validity.outcome_counts(calculation, run) for run in validity.scopes(calculation) if run not in left_out]
    names_of = dict(zip(Outcome, ("passed", "failed", "with a warning", "not evaluated", "covered"), strict=True))
    totals = {outcome: sum(each[outcome] for each in counts) for outcome in Outcome}
    told = [words.outcome_box(outcome, f"{n} {names_of[outcome]}").text for outcome, n in totals.items() if n]
    if told:
        yield [Box(words.faint("Checks" + ", without the runs left out" * bool(left_out))), Box(t.joined(", ", told))]
    signature = job.record.signature
    lapsed = signature is not None and not is_signed(job)
    comment = signature.comment if signature and not lapsed else ""
    signed = t.on_lines(t.plain(signature_text(job), colour=t.RED if lapsed else t.INK), t.plain(comment, t.ITALIC))
    yield [Box(words.faint("Sign-off")), Box(signed)]
    if not history_lines(job):
        yield [Box(words.faint("History")), Box(t.plain("No edit of this job is on record"))]
    yield [Box(words.faint("Calculated with")), Box(t.plain(f"{PROGRAM}, from inputs {fingerprint(job)}"))]
