import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import forms
from core.workbook.writing.locating import formula_in_workbook
from gui.appearance.theme import DARK, LIGHT, colours
from gui.document import Page
from gui.grid.looks import Look, Style
from gui.pages.interpretations import TITLE
from tests.sample_form import setup


def test_the_panel_traces_a_result_and_its_links_lead_there_and_back(filled):
    filled.go("metals.mass", "Pb")
    text = filled.panel_text()
    for part in ("Sample method, Eq. 1", "1 × 0.2 × 1 × 300 − 0", "60.00 µg", "Concentration"):
        assert part in text
    filled.follow(filled.workspace.panel("Formula").show_workbook)
    formula = formula_in_workbook(filled.job, filled.cell("metals.mass", "Pb"))
    filled.qtbot.waitUntil(lambda: formula in filled.panel_text(), timeout=60_000)
    assert "vertical-align:sub" in filled.workspace.panel("Formula").toHtml()
    filled.follow(filled.cell("status.volume"))
    assert filled.window.document.page == Page("field", "run1")
    filled.press("Alt+Left")
    assert filled.at == ("metals.mass", 1)
    filled.press("Alt+Right")
    assert filled.at == ("status.volume", 1)


def test_a_fraction_stands_over_its_bar(filled):
    filled.go("metals.concentration", "Pb")
    text = filled.panel_text()
    assert "border-top" in filled.workspace.panel("Formula").toHtml()
    assert "M / (" not in text and "132.4 µg/m³" in text  # 60 µg in 16 ft³, which is 0.45307 m³


def test_the_chain_unfolds_to_the_entered_values_and_a_click_goes_there(filled):
    filled.go("metals.concentration", "Pb")
    filled.press("Ctrl+[")
    tree = filled.workspace.panel("Chain")
    item = tree.top
    for text in ("Mass: 60.00 µg", "Solution volume: 300 ml"):
        item = next(each for each in item.below if each.text(0) == text)
        QTest.mouseClick(tree.viewport(), Qt.MouseButton.LeftButton, pos=tree.visualItemRect(item).center())
    assert filled.window.document.cell == filled.cell("status.volume")
    assert not item.below
    filled.window.document.enter(filled.cell("status.volume"), 150)
    tree.refresh()
    assert tree.top.chain.cell == filled.cell("metals.concentration", "Pb")
    assert tree.currentItem().text(0) == "Solution volume: 150 ml"
    assert tree.currentItem().parent().text(0) == "Mass: 30.00 µg"


def test_an_empty_result_says_what_it_waits_for(blank):
    blank.go("metals.mass", "Pb")
    assert "Waits for Run 1 · Run · Solution volume" in blank.panel_text()


def test_an_unconfirmed_constant_marks_its_results_until_it_is_checked(filled):
    filled.go("runs.lead")
    assert filled.look("runs.lead").unconfirmed
    filled.follow(setup.factor)
    assert not filled.look("runs.lead").unconfirmed
    filled.press("Ctrl+Z")
    assert filled.look("runs.lead").unconfirmed


def test_a_cell_that_does_not_apply_can_be_reached(filled):
    filled.go("blanks.wanted", "Cd")
    filled.type("n\n")
    filled.go("metals.mass", "Cd")
    assert filled.at == ("metals.mass", 2)
    assert "does not apply" in filled.panel_text().lower()


def test_a_failed_check_is_listed_marked_and_jumped_to(filled):
    (finding,) = filled.reviewed()
    assert "91 °F, where at most 90 °F is required" in finding.message
    assert filled.workspace.review.marks["log"] == "fail"
    view = filled.workspace.findings.list
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(view.model().index(0, 0)).center())
    assert filled.window.document.cell == filled.cell("log.cool", 4, run=2)
    filled.go("log.temperature", 4, run=2)
    filled.type("90\n")
    assert filled.reviewed() == ()


def test_f8_walks_through_the_missing_inputs(blank):
    before = [finding.severity.value for finding in blank.reviewed()].index("missing")
    blank.press(*["F8"] * (before + 1))
    assert blank.at == ("setup.site", 1)
    blank.type("Plant\n")
    blank.reviewed()
    blank.press("F8")
    assert blank.at == ("status.volume", 1)


def test_show_formulas(filled):
    filled.go("metals.mass", "Pb")
    filled.menu("Show formulas")
    assert filled.grid.currentIndex().data() == "= s × C × F_d × V − M_b"
    filled.menu("Show formulas")
    assert filled.grid.currentIndex().data() == "60.00"


def test_a_click_on_a_plot_goes_to_its_row(filled):
    filled.go("log.minute", 1)
    (plot,) = filled.workspace.page.plots
    filled.qtbot.waitUntil(lambda: plot.canvas is not None and plot.canvas.isVisible(), timeout=60_000)
    plot.canvas.draw()
    x, y = plot.canvas.figure.axes[0].transData.transform((20, 85))
    QTest.mouseClick(plot.canvas, Qt.MouseButton.LeftButton, pos=QPoint(round(x), plot.canvas.height() - round(y)))
    filled.qtbot.waitUntil(lambda: filled.at == ("log.temperature", 3))


def test_options_and_interpretations_are_shown(filled):
    filled.workspace.open_page(TITLE)
    text = filled.workspace.page.toPlainText()
    for part in ("A non-detect counts as", "Its limit", "The limit includes its end point.", "Made-up factor"):
        assert part in text


def test_users_text_is_never_markup(filled):
    typed = "<b>é</b> &amp; $x$ a_b =1+1"
    filled.go("status.sample_id")
    filled.type(f"{typed}\n")
    filled.answers = [typed]
    filled.menu("Rename run")
    filled.go("status.sample_id")
    assert filled.look("status.sample_id").text == filled.workspace.formula_bar.entry.text() == typed
    assert filled.panel_text().count(typed) >= 2
    assert filled.grid.cells.record_title(0) == typed
    filled.go("log.minute", 1)
    assert next(iter(filled.workspace.page.sections)).switch.buttons["run1"].text() == typed.replace("&", "&&")


def test_headings_stay_in_view_in_a_long_log_and_on_a_scrolled_page(blank):
    for count in (50, 86_400):
        blank.go("log.minute", 1)
        blank.paste("".join(f"{n}\t{n}\t70\n" for n in range(count)))
        blank.go("log.so_far", count)
        page, view = blank.workspace.page, blank.grid
        assert blank.value("log.so_far", count) == count - 1
        heading = view.line_heading.mapTo(page.viewport(), QPoint(0, 0)).y()
        cell = view.viewport().mapTo(page.viewport(), view.box_of(view.spot).bottomLeft()).y()
        assert 0 <= heading < cell - view.line_heading.height() < cell < page.viewport().height()


def test_kinds_of_cell_differ_without_colour(blank):
    from PySide6.QtGui import QImage, QPainter

    def outline(look):
        image = QImage(90, 24, QImage.Format.Format_RGB32)
        image.fill(colours().paper)
        with QPainter(image) as painter:
            blank.grid.pens.draw(painter, image.rect(), look)
        return tuple(image.pixelColor(x, y).lightness() < 215 for x in range(90) for y in range(24))

    kinds = [Look("12", style) for style in (Style.INPUT, Style.DEFAULT, Style.RESULT)]
    kinds += [Look("12", Style.INVALID, "invalid"), Look("", Style.MISSING, "missing"), Look("", Style.INPUT)]
    kinds += [Look("", Style.RESULT, mark, mark_only=True) for mark in ("pass", "fail", "warning", "not evaluated")]
    assert len({outline(look) for look in kinds}) == len(kinds)


@pytest.mark.parametrize("shades", [LIGHT, DARK])
def test_text_has_the_contrast_that_wcag_asks_for(shades):
    def luminance(colour):
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour.getRgbF()[:3]]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    pairs = "text/paper muted/heading muted/input_fill input_text/input_fill accent/chosen good/paper bad/bad_fill"
    for pair in (*pairs.split(), "warn/warn_fill", "on_accent/accent"):
        darker, lighter = sorted(luminance(getattr(shades, name)) for name in pair.split("/"))
        assert lighter / darker >= 4.5, pair


def test_dark_colours_keep_the_place_and_the_undo_steps(filled):
    filled.go("log.meter", 2)
    filled.type("1")
    filled.menu("Dark")
    try:
        assert filled.grid.pens.shades is DARK
        assert (filled.at, filled.value("log.meter", 2)) == (("log.meter", 2), 1)
        filled.press("Ctrl+Z")
        assert filled.value("log.meter", 2) == 105
    finally:
        filled.menu("Light")


@pytest.mark.parametrize("info", forms.available(), ids=lambda info: info.key)
def test_every_page_of_every_example_opens_and_traces(analyst, info, monkeypatch):
    monkeypatch.setattr("gui.pages.plot_view.PlotView.draw", lambda self: None)
    analyst.push(f"Example: {info.title}")
    analyst.menu("Show all workings")
    for key, page in analyst.workspace.pages.items():
        analyst.workspace.open_page(key)
        QApplication.processEvents()
        assert analyst.workspace.page.bench_page is page
        for view in analyst.workspace.page.views[::9]:
            if cell := view.cells.cell_in(len(view.cells.lines) - 1, 0):
                analyst.window.document.go_to(cell)
                assert analyst.window.document.cell == cell
                assert "in the workbook" in analyst.panel_text().lower()
