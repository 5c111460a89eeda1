"""The completeness index: where each required item is, or what it lacks."""

from collections.abc import Hashable, Iterator
from functools import partial
from itertools import groupby

from core.model.fields import Check
from core.model.report_items import Part, ReportItem, fields_of
from core.model.sheets import Plot, Sheet
from core.report import words
from core.report.typeset import text as t
from core.report.typeset.blocks import Prose
from core.report.typeset.pages import Block, Pages
from core.report.typeset.tables import Box, Head, Table
from core.report.typeset.text import Rich
from core.review.completeness import Completeness

_MOST_FAULTS = 60
_MOST_SPANS = 4


def index(state: Completeness, logs_left_out: bool) -> Iterator[Block]:
    rows = []
    for item, lacks, _ in state.items:
        title = words.declared(item.title)
        if lacks:
            title = t.on_lines(title, t.plain(f"{lacks[0].upper()}{lacks[1:]}.", t.ITALIC, t.RED))
        elif logs_left_out and Part.RAW_DATA in item.places:
            caveat = "The logs are not printed in this copy; they are in the workbook."
            title = t.on_lines(title, t.plain(caveat, t.BOLD, t.AMBER))
        page = Box(t.plain("MISSING", t.BOLD, t.RED), t.RED_TINT) if lacks else Box(later=partial(_pages_of, item))
        rows.append([Box(title), Box(words.faint(item.cite)), page])
    if rows:
        heads = [
            Head(t.plain("Required item"), grows=True),
            Head(t.plain("Clause")),
            Head(t.plain("Page"), "right", 104),
        ]
        yield Table(heads, rows)
    if state.faults:
        rows = [[Box(t.plain(fault.place)), Box(t.plain(fault.fault))] for fault in state.faults[:_MOST_FAULTS]]
        heads = [Head(t.plain("Where")), Head(t.plain("What"), grows=True)]
        yield Table(heads, rows, words.bold("Inputs that are missing or cannot be used"))
        if more := len(state.faults[_MOST_FAULTS:]):
            yield Prose(t.plain(f"And {more:,} more."))


def _marks(item: ReportItem) -> Iterator[Hashable]:
    """What the blocks that answer an item are marked with."""
    if item.attachment or item.statement:
        yield item.key
    for place in item.places:
        if isinstance(place, Part | Plot):
            yield place
        else:
            fields = fields_of(place)
            yield from [field for field in fields if not isinstance(field, Check)] or fields
            yield from place.plots if isinstance(place, Sheet) else ()


def _pages_of(item: ReportItem, pages: Pages) -> Rich:
    numbers = sorted({number for mark in _marks(item) for number in pages.places.get(mark, ())})
    spans = [[n for _, n in span] for _, span in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    if len(spans) > _MOST_SPANS:
        spans[_MOST_SPANS - 1 :] = [[spans[_MOST_SPANS - 1][0], spans[-1][-1]]]
    texts = [f"{span[0]}–{span[-1]}" if len(span) > 1 else str(span[0]) for span in spans]
    return t.plain(", ".join(texts)) or words.faint("does not apply")
