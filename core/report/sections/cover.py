"""The first page, and what every page says of the job."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest

from core.calc.engine import Calculation
from core.calc.entered import qualified_cells
from core.inputs.state import Cell
from core.jobs.fingerprint import fingerprint
from core.jobs.job import Job
from core.jobs.signing import is_signed, signature_text
from core.model.fields import Field, Text
from core.model.report_items import OnEveryPage
from core.model.rows import ONE_ROW
from core.record.events import now
from core.report import pictures, words
from core.report.letterhead import PAPERS, Letterhead
from core.report.sections import verdicts
from core.report.typeset import text as t
from core.report.typeset.blocks import Masthead, Notice, Prose, WritingLines
from core.report.typeset.pages import BOTTOM, PORTRAIT_WIDTH, TOP, Block, Margins
from core.report.typeset.tables import Box, Head, Table
from core.report.typeset.text import Rich
from core.review.checks import counts_text
from core.review.completeness import Completeness
from core.review.conclusions import Conclusions, ResultLine
from core.version import VERSION
from core.views.display import cell_text, place

PROGRAM = f"Fluebook {VERSION}"
_MOST_IDENTIFIERS = 13
MOST_RESERVATIONS = 8
_ROOM_OF_A_PANEL = 66  # the letterhead, the notice of a draft, or the lines to sign on
_LABEL_WIDTH = 100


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
    short = [field for field in fields if isinstance(field, Text) and not field.long and not field.retired]
    return [field for field in short if 0 < len(cell_text(calculation, Cell(field))) <= 160][:_MOST_IDENTIFIERS]


def cover(
    job: Job, state: Completeness, found: Conclusions, letterhead: Letterhead
) -> tuple[list[Block], list[ResultLine]]:
    """Its blocks, and the results that found room among them."""
    above, below = list(_above_results(job, state, found, letterhead)), list(_below_results(job, found))
    room = PAPERS[letterhead.paper][1] - TOP - BOTTOM - _height([*above, *below])
    results, lines = _results(job.calculation, found, room)
    return [*above, *results, *below], lines


def _above_results(job: Job, state: Completeness, found: Conclusions, letterhead: Letterhead) -> Iterator[Block]:
    calculation, form = job.calculation, job.form
    logo = pictures.logo_of(letterhead.logo, 170, 52) if letterhead.logo else None
    if letterhead.name or letterhead.address or logo:
        name, address = t.plain(letterhead.name, t.BOLD, t.BLUE), t.plain(letterhead.address, colour=t.GREY)
        yield Masthead(t.clipped(name), t.clipped(address), logo)
    yield Prose(t.plain("DRAFT TEST REPORT" if state.is_draft else "TEST REPORT", t.BOLD, t.GREY), 10, before=10)
    yield Prose(words.declared(form.title, t.BOLD, t.BLUE), 19, before=2)
    yield Prose(words.faint(form.info.summary), 9.5, before=2)
    if state.is_draft:
        text = t.plain("This report is a draft. ", t.BOLD, t.RED) + t.plain(f"It has {state.summary}; see section 1.")
        yield Notice(text, t.RED, t.RED_TINT)
    fields = identifiers(calculation)
    facts = [(field.label, t.plain(cell_text(calculation, Cell(field)))) for field in fields]
    if found.times:
        facts.append(("Dates of the test", t.plain(found.dates, t.BOLD) or t.plain("not given", t.ITALIC, t.RED)))
    if facts:
        yield _in_two_columns(facts, fields)
    yield from verdicts.verdicts(calculation, found)
    yield from verdicts.reservations(found, MOST_RESERVATIONS)


def _below_results(job: Job, found: Conclusions) -> Iterator[Block]:
    rows = [[Box(words.faint(label)), Box(text)] for label, text in _standing(job, found)]
    yield Table([Head(least=_LABEL_WIDTH), Head(grows=True)], rows, size=8)
    statements = [item for item in job.form.report_items if item.statement]
    for number, item in enumerate(statements):
        yield Prose(words.declared(item.statement), 7.8, before=1 if number else 6, places=[item.key])
    roles = ("Prepared by", "Reviewed by")
    yield WritingLines([[(f"{r}: name", 0.38), ("Signature", 0.42), ("Date", 0.2)] for r in roles], 32, at_foot=True)


def _results(calculation: Calculation, found: Conclusions, room: float) -> tuple[list[Block], list[ResultLine]]:
    """As many as there is room for, and no column of them in part. The summary has the rest."""
    columns = groupby(found.results, lambda line: verdicts.fields_of([line]))
    kept: tuple[list[Block], list[ResultLine]] = [], []
    for more in (verdicts.run_lines(calculation, found), *(list(lines) for _, lines in columns)):
        lines = kept[1] + more
        blocks = list(verdicts.runs_side_by_side(calculation, found, lines, "Results"))
        if _height(blocks) > room:
            break
        kept = blocks, lines
    return kept


def _height(blocks: Sequence[Block]) -> float:
    def height(block: Block) -> float:
        if isinstance(block, Table):
            return block.height(PORTRAIT_WIDTH) if block.fits(PORTRAIT_WIDTH) else math.inf
        if isinstance(block, Prose):
            return len(t.wrap(block.text, block.size, PORTRAIT_WIDTH)) * block.size * t.LEADING
        return _ROOM_OF_A_PANEL

    return sum(block.before + height(block) for block in blocks)


def _in_two_columns(facts: list[tuple[str, Rich]], places: Sequence[Field]) -> Table:
    boxes = [[Box(words.faint(label)), Box(text)] for label, text in facts]
    half = -(-len(boxes) // 2)
    rows = [left + right for left, right in zip_longest(boxes[:half], boxes[half:], fillvalue=[Box(), Box()])]
    return Table([Head(least=_LABEL_WIDTH), Head(least=140, grows=True)] * 2, rows, places=places, size=8)


def _standing(job: Job, found: Conclusions) -> Iterator[tuple[str, Rich]]:
    if found.left_out:
        told = (f"{job.state.run_name(run)} ({why or 'no reason is given'})" for run, why in found.left_out.items())
        yield "Runs left out", t.clipped(t.plain("; ".join(told), t.BOLD), 400)
    if deleted := job.deleted_runs:
        yield "Runs deleted", t.clipped(t.plain(" ".join(f"{each}".rstrip(".") + "." for each in deleted), t.BOLD), 600)
    if cleared := job.cleared_failures:
        yield "Entries cleared", t.clipped(t.plain(" ".join(f"{each}." for each in cleared), t.BOLD), 600)
    if count := job.calculation.row_count(job.form.deviations.rows, None):
        yield "Deviations", t.plain(f"{count} recorded; see “Validity”", t.BOLD)
    if qualified := list(qualified_cells(job.calculation)):
        told = (f"{code}: {place(job.calculation, cell, with_field=False)}" for cell, code in qualified)
        yield "Qualified readings", t.clipped(t.plain(f"{len(qualified)} in all. {'; '.join(told)}"), 250)
    if found.checks:
        yield "Checks", t.plain(counts_text(found.checks) + ", without the runs left out" * bool(found.left_out))
    if found.unconfirmed:
        yield "Unconfirmed values", words.declared(found.unconfirmed)
    signature = job.record.signature
    lapsed = signature is not None and not is_signed(job)
    comment = signature.comment if signature and not lapsed else ""
    signed = t.plain(signature_text(job), colour=t.RED if lapsed else t.INK)
    no_history = t.plain("No edit of this job is on record" * (not job.record.history))
    yield "Sign-off", t.on_lines(t.joined(". ", [signed, no_history]), t.plain(comment, t.ITALIC))
