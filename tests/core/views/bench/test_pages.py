import pytest

import forms
from core.inputs.state import Cell
from core.views.bench.blocks import Showing
from core.views.bench.pages import bench_pages, page_keys
from core.views.layout import lay_out

OTHER_PAGES = 4  # Interpretations, Uncertainty, Drawings, History


def cells_on(job, page, showing):
    for block in page.blocks:
        for run in job.state.run_ids if block.by_run else (None,):
            shape = block.shape(job.calculation, run, showing)
            yield from (line.cell(record) for line in shape.lines for record in list(shape.records[:30]))


@pytest.mark.parametrize("info", forms.available(), ids=lambda info: info.key)
def test_few_pages_show_every_input_and_with_their_workings_every_cell(info):
    job = forms.example(info.key)
    form, pages = job.form, bench_pages(job.form, len(job.runs))
    assert sum(page.is_in_use(job.calculation, Showing()) for page in pages.values()) + OTHER_PAGES <= 16
    plain, whole = (
        {key: set(cells_on(job, page, Showing(workings=workings))) for key, page in pages.items()}
        for workings in (False, True)
    )
    for grid in (grid for sheet in form.sheets for grid in sheet.grids):
        for run in job.state.run_ids if grid.per_run else (None,):
            layout = lay_out(job.calculation, grid, run)
            for column in layout.columns if layout.rows else ():
                key, field = page_keys(form)[column.field], column.field
                cells = {Cell(field, column.run, row) for row in layout.rows[:30]}
                assert cells & whole[key], field
                if field in form.entries and not field.locked:
                    assert cells & plain[key], field


def test_method_29_with_everything_switched_on_has_at_most_15_pages():
    job = forms.example("m29")
    everything = Showing(everything=True)
    assert len(job.runs) == 3
    assert (
        sum(page.is_in_use(job.calculation, everything) for page in bench_pages(job.form, 3).values()) + OTHER_PAGES
        <= 15
    )


def test_the_laboratory_grid_has_metals_down_and_samples_across():
    job = forms.example("m29")
    page = bench_pages(job.form, 3)[page_keys(job.form)[job.form.fields["front.reading"]]]
    shape = page.blocks[0].shape(job.calculation, None, Showing())
    halves = ("Front half", "Back half")
    assert shape.titles == tuple(f"{of}\n{half}" for of in ("Run 1", "Run 2", "Run 3", "Blank") for half in halves)
    lines = {line.title: line for line in shape.lines}
    assert (job.value(lines["Pb"].cell(0)), lines["Pb"].unit) == (0.368, "µg/ml")
    assert [cell is None for cell in lines["Hg 3A"].cells] == [True, False] * 4
