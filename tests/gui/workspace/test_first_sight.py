"""What the window shows someone who does not know the form."""

import forms
from core.formulas.written import plain
from core.jobs.address import find_cell
from core.model.fields import Formula
from core.storage.job_file import save_job
from gui.document import Page
from gui.formula.bar import FormulaBar
from gui.grid.looks import remark_on
from gui.grid.model import Spot
from gui.grid.sizing import remark_start


def open_example(analyst, key):
    save_job(forms.example(key), analyst.folder / "example.fluebook")
    analyst.window.files.open(analyst.folder / "example.fluebook")


def test_the_formula_bar_shows_the_equation_that_gave_the_value(analyst):
    open_example(analyst, "m29")
    analyst.go("front.mass", "Pb")
    assert isinstance(analyst.window.document.cell.field, Formula)
    assert plain(analyst.window.findChild(FormulaBar).formula.tokens) == "= C_a1 × F_d × V_soln,1"


def test_results_that_wait_have_no_tick(analyst):
    for key, page in (("m29", Page("summary")), ("m29", Page("balances")), ("m5g", Page("results", "run1"))):
        analyst.window.files.new(key)
        analyst.reviewed()
        assert analyst.workspace.review.marks[page] in ("", "not evaluated")


def test_a_rating_that_exceeds_its_limit_has_no_tick(analyst):
    open_example(analyst, "m28whh")
    for limit, mark in ((0.10, "fail"), (0.15, "pass")):  # the highest category gives 0.139 lb/MMBtu
        analyst.window.document.enter(analyst.cell("limits.crib_2020"), limit)
        analyst.reviewed()
        assert analyst.workspace.review.marks[Page("rating")] == mark


def test_a_plot_that_does_not_apply_is_hidden(analyst):
    open_example(analyst, "m5g")
    sheet = next(sheet for sheet in analyst.job.form.sheets if sheet.title == "Stack loss")
    analyst.workspace.open_page(Page(sheet.key, analyst.job.runs[0].id))
    assert [plot.isHidden() for plot in analyst.workspace.page.plots] == [True, True]
    analyst.menu("Show what does not apply")
    assert [plot.isHidden() for plot in analyst.workspace.page.plots] == [False, False]


def test_a_plot_takes_its_room_once_it_has_something_to_draw(blank):
    blank.go("log.minute", 1)
    (plot,) = blank.workspace.page.plots
    empty = plot.height()
    assert not plot.isHidden()
    blank.type("0\t100\t70\n10\t105\t80\n")
    blank.qtbot.waitUntil(lambda: plot.height() > 3 * empty, timeout=60_000)


def test_a_remark_is_shown_whole_when_an_edit_makes_it_long(blank):
    blank.go("setup.day")
    view, row = blank.grid, blank.grid.spot.row
    blank.type("03/04/2026\n")
    remark = remark_on(blank.job.calculation, view.cells.cell_at(Spot(row, 0)))
    room = view.columnWidth(0) - remark_start(view.cells, view.pens, row, view.columnWidth(0))
    needed = view.pens.wrapped_height(remark, room)
    assert needed > view.pens.row_height
    blank.qtbot.waitUntil(lambda: view.rowHeight(row) >= needed)


def test_a_sheet_opens_at_a_missing_input_below_its_results(analyst):
    analyst.window.files.new("e2515")
    analyst.workspace.open_page(Page("flow", "run1"))
    assert analyst.at == ("flow_limits.capture", 1)


def test_a_jump_to_another_run_folds_the_one_that_is_left(filled):
    for run in (1, 2):
        filled.window.document.go_to(find_cell(filled.job, "log.minute", run, 1))
    assert [item.isExpanded() for item in filled.workspace.navigator.items_of_runs.values()][:2] == [False, True]
