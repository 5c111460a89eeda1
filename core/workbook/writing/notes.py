"""The last sheet: what was so at export, and does not follow later edits."""

from collections.abc import Iterable, Iterator, Sequence

from core.calc.entered import qualified_cells
from core.calc.trace import unconfirmed_in
from core.inputs.state import Cell
from core.jobs.history import history_lines
from core.jobs.job import Job
from core.model.fields import Entry
from core.progress import Progress
from core.review.checks import counts_text
from core.review.completeness import Completeness
from core.uncertainty.budget import BASIS, Budget
from core.uncertainty.propagation import budgets
from core.uncertainty.summary import as_shown
from core.views.display import place, rounded
from core.workbook.canvas import Role, fitted_text
from core.workbook.references import Area
from core.workbook.translating.template import NO_VALUE
from core.workbook.writing.book import NOTES, Book
from core.workbook.writing.drawing.lines import UNCONFIRMED
from core.workbook.writing.drawing.worksheet import SLOTS, Worksheet

# The sentences that the summary repeats, each with its cell.
Remarks = list[tuple[str, Area]]
_NAME = 3  # slots
_MOST_REASONS = 40
_LARGEST_SHARES, _LEAST_SHARE = 3, 5.0
_KEY: tuple[tuple[str, Role, str], ...] = (
    (
        "Input",
        "input",
        "Every result follows it. A non-detect has < to its left. #N/A was missing at export.",
    ),
    ("Filled in", "filled", "A log's value on the straight line between two readings. Type over it to give a reading."),
    ("Set-up or constant", "fixed", "The formulas were fitted to it. To change it, open this file in Fluebook."),
    (NO_VALUE, "result", "Does not apply."),
)
_GUIDE = (
    "Every other value is a formula, with its equation beside it or beneath its table. A single value is named by its "
    "symbol. A comparison rounds the difference of its sides to nine decimals; all other rounding is for display. "
    "No formula tests its own inputs: that is done to the right of each sheet, and while one is lacking the summary "
    "gives no result. The sheets are protected against slips, with no password."
)


def draw_notes(book: Book, job: Job, completeness: Completeness, progress: Progress) -> tuple[Worksheet, Remarks]:
    sheet = Worksheet(book.cells, NOTES, "Notes, as at export")
    remarks: Remarks = []
    sheet.section("Remarks on the results")
    for text in _remarks(book, job, completeness):
        remarks.append((fitted_text(text), Area(NOTES, sheet.row, 0, sheet.row, 0)))
        sheet.texts([(SLOTS, text)])
    sheet.keep_together(sheet.row - 1, sheet.row - 1)
    reasons = [(each.place, each.fault) for each in completeness.faults]
    reasons += [(f"{item.title} ({item.cite})", lacks) for item, lacks, _ in completeness.missing_items]
    if len(reasons) > _MOST_REASONS:
        reasons[_MOST_REASONS:] = [(f"And {len(reasons) - _MOST_REASONS} more", "Fluebook lists them all.")]
    _listing(sheet, "Why this export is a draft", reasons)
    _listing(sheet, "Notes, imported files and drawings", _notes(book, job))
    _listing(sheet, "Interpretations of the method", [(each.place, each.text) for each in job.form.interpretations])
    _listing(sheet, f"{UNCONFIRMED} Not yet compared with the printed source", _unconfirmed(book))
    sheet.section("How to read this workbook")
    first = sheet.row
    for name, role, text in _KEY:
        sheet.text(0, 2, name, role)
        sheet.text(2, SLOTS - 2, text)
        sheet.next(None)
    sheet.texts([(SLOTS, _GUIDE)])
    sheet.keep_together(first)
    _history(sheet, job)
    sheet.end_printing()
    _uncertainty(
        sheet, [as_shown(book.calculation, budget) for budget in budgets(job, progress) if budget.contributions]
    )
    return sheet, remarks


def _remarks(book: Book, job: Job, completeness: Completeness) -> Iterator[str]:
    concluded = book.conclusions
    if completeness.is_draft:
        yield f"DRAFT: {completeness.summary}."
    yield f"Checks: {counts_text(concluded.checks)}."
    yield from map(str, concluded.shared_remarks)
    subjects: dict[str, dict[str, None]] = {}
    for line in concluded.verdicts:
        for remark in concluded.own_remarks(line):
            subjects.setdefault(str(remark), {})[line.subject] = None
    yield from (f"{'; '.join(named)}. {text}" for text, named in subjects.items())
    if not concluded.verdicts:
        yield from (
            f"{job.state.run_name(run)} is left out: {why or 'no reason is given'}"
            for run, why in concluded.left_out.items()
        )
    yield from map(str, [*job.deleted_runs, *job.cleared_failures])
    yield from filter(None, [concluded.unconfirmed])


def _listing(sheet: Worksheet, title: str, lines: Iterable[tuple[str, str]]) -> None:
    for number, (name, text) in enumerate(lines):
        if not number:
            sheet.section(title)
            sheet.keep_together(sheet.row, sheet.row)
        sheet.texts([(_NAME, name), (SLOTS - _NAME, text)])


def _notes(book: Book, job: Job) -> Iterator[tuple[str, str]]:
    calculation, state = book.calculation, job.state
    files: dict[tuple[str, str], dict[str, None]] = {}
    for field, run in calculation.slots():
        column = state.column(field, run)
        for row, note in sorted(column.notes.items()):
            yield place(calculation, Cell(field, run, row)), note
        for origin in column.origins:
            table = place(calculation, Cell(field, run), with_row=False, with_field=False)
            files.setdefault((origin.file, origin.sha256), {})[table] = None
    for cell, code in qualified_cells(calculation):
        yield place(calculation, cell), f"The laboratory's qualifier: {code}"
    for (name, digest), tables in files.items():
        yield f"Imported from {name}", f"{'; '.join(tables)}\nSHA-256 {digest}"
    for each in state.attachments:
        yield f"Drawing: {each.caption}", f"{each.name}; open this file in Fluebook to see it\nSHA-256 {each.sha256}"


def _unconfirmed(book: Book) -> Iterator[tuple[str, str]]:
    slots = {key[:2] for key in book.cells.placement.places if not isinstance(key.field, Entry)}
    sources = {source for slot in slots for source in unconfirmed_in(book.calculation, *slot)}
    by_cite: dict[str, dict[str, None]] = {}
    for field in book.form.fields.values():
        if field in sources:
            by_cite.setdefault(field.cite, {})[field.label] = None
    return ((cite, "; ".join(labels)) for cite, labels in by_cite.items())


def _uncertainty(sheet: Worksheet, found: Sequence[Budget]) -> None:
    if not found:
        return
    sheet.section("Uncertainty, which is not printed")
    sheet.note(f"{BASIS} The report gives each budget in full.")
    sheet.keep_together(sheet.row, sheet.row + 1)
    sheet.texts([(4, "Result"), (3, "With its uncertainty"), (5, "Largest shares")], "heading")
    for budget in found:
        largest = [each for each in budget.contributions[:_LARGEST_SHARES] if each.share >= _LEAST_SHARE]
        shares = "; ".join(f"{each.label}, {rounded(each.share, 0)} %" for each in largest)
        sheet.texts([(4, budget.label), (3, budget.text), (5, shares)])
    if unstated := dict.fromkeys(name for budget in found for name in budget.unstated):
        sheet.note(f"Counted as exact, for want of an uncertainty: {'; '.join(unstated)}.")


def _history(sheet: Worksheet, job: Job) -> None:
    if lines := history_lines(job):
        slots = (2, 1, 2, 3, 1, 1, 2)
        sheet.section("History, oldest first")
        sheet.keep_together(sheet.row, sheet.row + 1)
        sheet.texts(
            list(zip(slots, ("When", "Who", "Action", "Place", "Before", "After", "Reason"), strict=True)), "heading"
        )
        for line in lines:
            sheet.texts(list(zip(slots, line, strict=True)))
