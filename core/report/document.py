"""The report: which sections it has, and in what order."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from core.calc.engine import Calculation
from core.formulas.setup import is_setup
from core.jobs.job import Job
from core.model.fields import Check, Entry, Field, Formula, YesNo
from core.model.judging.verdicts import Verdict
from core.model.report_items import Part
from core.model.rows import OpenRows
from core.model.sheets import Grid, Plot, Sheet, SheetRole
from core.progress import Progress, no_progress
from core.report import grids, pictures
from core.report.letterhead import Letterhead, load_letterhead
from core.report.sections import basis, cover, index, record, uncertainty, validity, verdicts, worked
from core.report.typeset import text as t
from core.report.typeset.blocks import Contents, Heading, NewPage, Prose
from core.report.typeset.pages import Block, write_pdf
from core.review.completeness import completeness
from core.review.conclusions import Conclusions, ResultLine, conclusions
from core.uncertainty.propagation import budgets
from core.views.layout import Column, GridLayout

_UNCERTAINTY_SHARE = 0.2  # of the progress bar
_LONGEST_SHORT_LOG = 60  # rows; such a log is printed with the run's other data


def export_report(
    job: Job, path: Path, progress: Progress = no_progress, raw_data: bool = False, letterhead: Letterhead | None = None
) -> None:
    """`raw_data` adds every reading of the long logs. The letterhead is the PC's unless one is given.

    A failure or a cancel leaves an older file as it was.
    """
    letterhead = letterhead or load_letterhead()
    calculation = job.calculation
    progress(0, "Calculating")
    state = completeness(calculation)
    found = budgets(job, lambda share, doing: progress(share * _UNCERTAINTY_SHARE, doing), _budgeted(job))
    concluded = conclusions(calculation)
    on_cover = {*cover.identifiers(calculation), *job.form.deviations.fields}
    first_page, results_on_cover = cover.cover(job, state, concluded, letterhead)
    logs = list(_logs(calculation))
    sections: list[tuple[str, Iterable[Block]]] = [
        ("Completeness", index.index(state, bool(logs) and not raw_data)),
        ("Summary of results", _summary(calculation, concluded, results_on_cover)),
        ("Description of the test", _sheets(calculation, "details", on_cover)),
        ("Validity", _validity(calculation, concluded)),
        ("Uncertainty", uncertainty.uncertainty(calculation, found)),
        ("Basis of the calculation", _basis(calculation)),
        ("Data and results in detail", _details(calculation, bool(logs), raw_data)),
        ("Worked calculation", worked.worked_calculation(calculation, concluded)),
        ("Drawings", _drawings(job)),
        ("Record", _record(job)),
        ("Raw data", [grids.listing(calculation, log, _log_places(log)) for log in logs if raw_data]),
    ]
    body: list[Block] = []
    for title, blocks in sections:
        progress(_UNCERTAINTY_SHARE, title)
        body += _headed(title, blocks, 0)
    contents = [NewPage(), Heading("Contents"), Contents(_numbered(body))]
    write_pdf(
        path,
        [*first_page, *contents, *body],
        cover.margins(job, f"Test report · {job.form.title}", letterhead, draft=state.is_draft),
        cover.PROGRAM,
        lambda share, doing: progress(_UNCERTAINTY_SHARE + share * (1 - _UNCERTAINTY_SHARE), doing),
    )


def _budgeted(job: Job) -> list[Field]:
    judged = [verdict.result for verdict in job.form.verdicts if isinstance(verdict.result, Formula)]
    # Beside a table of limits, a percentage of each would only say the same again.
    limits = {each.rows for each in judged if isinstance(each.rows, OpenRows)}
    others = [field for field in job.form.headline if field.rows not in limits]
    return [field for field in dict.fromkeys([*judged, *others]) if not field.retired]


def _headed(title: str, blocks: Iterable[Block], level: int = 1) -> list[Block]:
    """A section with nothing in it is left out."""
    content = list(blocks)
    return [Heading(title, level), *content] if content else []


def _numbered(blocks: Sequence[Block]) -> list[Heading]:
    headings = [block for block in blocks if isinstance(block, Heading)]
    section = subsection = 0
    for heading in headings:
        section, subsection = (section, subsection + 1) if heading.level else (section + 1, 0)
        heading.number = f"{section}.{subsection}" if heading.level else str(section)
    return headings


def _summary(calculation: Calculation, found: Conclusions, on_cover: list[ResultLine]) -> Iterator[Block]:
    rest = [line for line in (*verdicts.run_lines(calculation, found), *found.results) if line not in on_cover]
    yield from verdicts.runs_side_by_side(calculation, found, rest, "Further results" if on_cover else "Results")
    yield from _sheets(calculation, "summary", given=verdicts.fields_of([*found.verdicts, *on_cover, *rest]))


def _validity(calculation: Calculation, found: Conclusions) -> Iterator[Block]:
    if verdicts.is_cut_short(found, cover.MOST_RESERVATIONS):
        yield from verdicts.reservations(found)
    yield from validity.validity(calculation)


def _basis(calculation: Calculation) -> Iterator[Block]:
    yield from _headed("Options in force", basis.options(calculation))
    yield from _headed("Interpretations of the method", basis.interpretations(calculation))
    yield from _headed("Unconfirmed constants and equations", basis.unconfirmed(calculation))
    for sheet in calculation.form.sheets:
        if sheet.role == "reference" and not grids.is_book_keeping(sheet):
            yield from _headed(sheet.title, _sheet(calculation, sheet, set(), set()))


def _details(calculation: Calculation, has_logs: bool, raw_data: bool) -> Iterator[Block]:
    if has_logs:
        where = "under “Raw data”" if raw_data else "not printed in this copy"
        text = f"The logged readings are {where}. The workbook holds them, with the results of every row."
        yield Prose(t.plain(text), places=[Part.RAW_DATA], keeps_with_next=True)
    standings = (field for each in calculation.form.verdicts for field in each.standing.run.fields)
    yield from _sheets(calculation, "work", [*calculation.form.deviations.fields, *standings])


def _record(job: Job) -> Iterator[Block]:
    yield from _headed("Results that have moved", record.moved(job))
    yield from _headed("Notes", record.notes(job))
    yield from _headed("Imported files", record.imported_files(job))
    yield from _headed("History", record.history(job))


def _drawings(job: Job) -> Iterator[Block]:
    cites = {item.key: item.cite for item in job.form.report_items}
    for number, attachment in enumerate(job.state.attachments, 1):
        yield pictures.drawing_block(attachment, number, cites.get(attachment.item, ""))


def _sheets(
    calculation: Calculation, role: SheetRole, elsewhere: Iterable[Field] = (), given: Iterable[Field] = ()
) -> Iterator[Block]:
    """What is printed `elsewhere` is left out, and so is a table with nothing but what has been `given`."""
    printed = [
        (sheet, blocks)
        for sheet in calculation.form.sheets
        if sheet.role == role and (blocks := list(_sheet(calculation, sheet, set(elsewhere), set(given))))
    ]
    for sheet, blocks in printed:
        yield from _headed(sheet.title, blocks) if len(printed) > 1 else blocks


def _runs(calculation: Calculation, sheet: Sheet) -> Sequence[str | None]:
    return calculation.state.run_ids if sheet.per_run else [None]


def _sheet(calculation: Calculation, sheet: Sheet, elsewhere: set[Field], given: set[Field]) -> Iterator[Block]:
    is_summary = sheet.role == "summary"

    def wanted(column: Column) -> bool:
        field = column.field
        if (
            column.converted
            or field in elsewhere
            or any(field is plot.subject for plot in sheet.plots)
            or basis.is_job_option(field)
            or (field.per_run and grids.is_prose(field))
        ):
            return False
        if isinstance(field, Check) or _is_switched_off(calculation, field):
            return False
        if isinstance(field.table, Verdict) and not isinstance(field, Entry):
            return False
        if not isinstance(field, Entry) and (field.working or calculation.form.homes[field][1].workings):
            return False
        if is_summary and not isinstance(field, Entry):
            return True
        runs = calculation.runs_of(field)
        return any(grids.has_content(calculation, Column(field, r, "")) for r in runs)

    for block in sheet.blocks:
        if isinstance(block, Plot):
            yield from pictures.plot_blocks(calculation, block, _runs(calculation, sheet))
        elif not _is_long_log(calculation, block):
            layouts = [grids.narrowed(calculation, block, run, wanted) for run in _runs(calculation, sheet)]
            if all(column.field in given for layout in layouts for column in layout.columns):
                continue
            titled = block.title != sheet.title or block is not sheet.blocks[0] or sheet.role != "work"
            is_data = sheet.per_run and any(isinstance(field, Entry) for field in block.fields)
            yield from grids.grid_blocks(
                calculation, layouts, compact=not is_summary, places=[Part.RAW_DATA] * is_data, titled=titled
            )


def _is_switched_off(calculation: Calculation, field: Field) -> bool:
    """A switch for a part of the form that this test has no use for. It is a control, and no statement."""
    if not isinstance(field, YesNo) or field.default is not False or not is_setup(calculation.form, field):
        return False
    return not any(np.any(calculation.values(field, run) != 0) for run in calculation.runs_of(field))


def _is_long_log(calculation: Calculation, grid: Grid) -> bool:
    lengths = (calculation.row_count(grid.rows, run) for run in calculation.state.run_ids)
    return grids.is_log(grid) and max(lengths) > _LONGEST_SHORT_LOG


def _logs(calculation: Calculation) -> Iterator[GridLayout]:
    """The readings of the long logs, as they were entered."""
    for sheet in calculation.form.sheets:
        for grid in sheet.grids:
            for run in _runs(calculation, sheet) if _is_long_log(calculation, grid) else ():
                if (layout := grids.narrowed(calculation, grid, run, partial(_is_reading, calculation))).columns:
                    yield layout


def _is_reading(calculation: Calculation, column: Column) -> bool:
    return isinstance(column.field, Entry) and not column.converted and grids.has_content(calculation, column)


def _log_places(log: GridLayout) -> list[Hashable]:
    return [Part.RAW_DATA, *(column.field for column in log.columns)]
