"""Which sheets share a page, and the tables and plots on each."""

from dataclasses import dataclass
from functools import lru_cache

from core.calc.engine import Calculation
from core.model.fields import Field
from core.model.form import Form
from core.model.sheets import Grid, Plot, Sheet
from core.model.usage.workflow import fields_in
from core.views.bench.blocks import Block, Showing, block_for
from core.views.bench.laboratory import lab_grids

_REFERENCE = "Constants"


@dataclass(frozen=True, eq=False)
class Part:
    """A sheet on its page. The laboratory grid is a part too, with no sheet."""

    title: str
    sheet: Sheet | None
    blocks: tuple[Block | Plot, ...]


@dataclass(frozen=True, eq=False)
class BenchPage:
    """Its `key` is that of its first sheet."""

    key: str
    title: str
    sheets: tuple[Sheet, ...]
    parts: tuple[Part, ...]

    @property
    def blocks(self) -> list[Block]:
        return [block for part in self.parts for block in part.blocks if isinstance(block, Block)]

    @property
    def is_summary(self) -> bool:
        return any(sheet.role == "summary" for sheet in self.sheets)

    @property
    def shows_one_run(self) -> bool:
        """Whether it has a log or a plot that is of one run at a time."""
        return any(block.by_run for block in self.blocks) or any(sheet.per_run and sheet.plots for sheet in self.sheets)

    def is_in_use(self, calculation: Calculation, showing: Showing) -> bool:
        return not self.blocks or any(
            block.shape(calculation, run, showing).lines
            for block in self.blocks
            for run in (calculation.state.run_ids if block.by_run else (None,))
        )


@lru_cache(maxsize=32)
def bench_pages(form: Form, runs: int) -> dict[str, BenchPage]:
    """By their keys, in the order of the work."""
    grids = lab_grids(form)
    in_lab_grid = frozenset(field for grid in grids for field in grid.fields)

    def blocks_of(sheet: Sheet) -> tuple[Block | Plot, ...]:
        blocks = tuple(block_for(sheet, each, runs) if isinstance(each, Grid) else each for each in sheet.blocks)
        elsewhere = in_lab_grid.intersection(fields_in([sheet]))
        for block in blocks:
            if isinstance(block, Block) and not block.grid.across:
                block.elsewhere = elsewhere
            elif isinstance(block, Block):
                block.elsewhere = elsewhere.intersection(block.grid.fields)
        return blocks

    pages = {}
    for title, sheets in _grouped(form):
        parts = [Part(sheet.title, sheet, blocks_of(sheet)) for sheet in sheets]
        if grids and grids[0].sheet in sheets:
            parts.insert(0, Part("", None, tuple(grids)))
        pages[sheets[0].key] = BenchPage(sheets[0].key, title, tuple(sheets), tuple(parts))
    return pages


@lru_cache(maxsize=32)
def page_keys(form: Form) -> dict[Field, str]:
    """The page that each field is found on."""
    keys = {sheet: sheets[0].key for _, sheets in _grouped(form) for sheet in sheets}
    grids = lab_grids(form)
    found = {field: keys[sheet] for field, (sheet, _) in form.homes.items()}
    return found | {field: keys[grids[0].sheet] for grid in grids for field in grid.fields}


def _grouped(form: Form) -> list[tuple[str, list[Sheet]]]:
    by_key = {sheet.key: sheet for sheet in form.sheets}
    pages = [(title, [by_key[key] for key in keys]) for title, keys in form.workflow.pages.items()]
    reference, place = [], 0
    for sheet in form.sheets:
        summaries = [sheets for _, sheets in pages if any(each.role == "summary" for each in sheets)]
        if holding := [number for number, (_, sheets) in enumerate(pages, 1) if sheet in sheets]:
            place = holding[0]
        elif sheet.role == "reference":
            reference.append(sheet)
        elif summaries and any(grid.rows is form.deviations.rows for grid in sheet.grids):
            summaries[0].append(sheet)
        else:
            pages.insert(place, (sheet.title, [sheet]))
            place += 1
    return pages + [(_REFERENCE, reference)] * bool(reference)
