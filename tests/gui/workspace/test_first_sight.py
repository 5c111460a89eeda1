"""What the window shows someone who does not know the form."""

import pytest

import forms
from core.formulas.written import plain
from core.model.fields import Formula
from core.storage.job_file import save_job
from gui.formula.bar import FormulaBar
from gui.grid.looks import Style, remark_on
from gui.grid.model import Spot
from gui.grid.sizing import remark_start


def open_example(analyst, key):
    save_job(forms.example(key), analyst.folder / "example.fluebook")
    analyst.window.files.open(analyst.folder / "example.fluebook")


def test_the_formula_bar_shows_the_equation_that_gave_the_value(analyst):
    open_example(analyst, "m29")
    analyst.go("front.mass", "Pb")
    assert isinstance(analyst.window.document.cell.field, Formula)
    analyst.window.findChild(FormulaBar).show_formula()
    assert plain(analyst.window.findChild(FormulaBar).formula.tokens) == "= C_a1 × F_d × V_soln,1"


@pytest.mark.parametrize("info", forms.available(), ids=lambda info: info.key)
def test_an_empty_job_shows_where_to_begin_and_neither_faults_nor_ticks_on_its_results(analyst, info):
    analyst.window.files.new(info.key)
    (finding,) = analyst.reviewed()
    assert finding.message.startswith("Begin here")
    marks, pages = analyst.workspace.review.marks, analyst.workspace.pages
    assert not {"fail", "invalid", "warning", "started"} & set(marks.values())
    assert all(marks[key] != "pass" for key, page in pages.items() if page.is_summary)
    analyst.press("F7")
    assert analyst.grid.cells.look(*analyst.grid.spot).style is Style.MISSING


def test_the_navigator_tells_what_is_not_started_started_complete_and_failing(blank):
    def mark():
        blank.reviewed()
        return blank.workspace.review.marks["log"]

    marks = [mark()]
    for run, temperature in ((1, 70), (2, 70), (2, 95)):
        blank.go("log.minute", 1, run)
        blank.paste(f"0\t100\t{temperature}\n")
        marks.append(mark())
    assert marks == ["missing", "started", "pass", "fail"]


def test_a_verdict_that_is_not_met_marks_the_summary(filled):
    filled.go("average.limit", "Pb")
    for limit, mark in ((1, "fail"), (1000, "pass")):  # lead averages 191 µg/m³
        filled.window.document.enter(filled.cell("average.limit", "Pb"), limit)
        filled.reviewed()
        assert filled.workspace.review.marks["summary"] == mark


def test_a_plot_appears_once_it_has_something_to_draw(blank):
    blank.go("log.minute", 1)
    (plot,) = blank.workspace.page.plots
    assert plot.isHidden()
    blank.type("0\t100\t70\n10\t105\t80\n")
    blank.qtbot.waitUntil(plot.isVisible)


def test_a_remark_is_shown_whole_when_an_edit_makes_it_long(blank):
    blank.go("setup.day")
    view, row = blank.grid, blank.grid.spot.row
    blank.type("03/04/2026\n")
    remark = remark_on(blank.job.calculation, view.cells.cell_at(Spot(row, 0)))
    room = view.columnWidth(0) - remark_start(view.cells, view.pens, row, view.columnWidth(0))
    needed = view.pens.wrapped_height(remark, room)
    assert needed > view.pens.row_height
    blank.qtbot.waitUntil(lambda: view.rowHeight(row) >= needed)
