"""What a spreadsheet's user expects."""

from PySide6.QtWidgets import QApplication

from gui.grid.looks import Style


def test_arithmetic_is_shown_as_its_result_and_edited_and_filled_as_typed(blank):
    blank.go("status.volume")
    blank.type("=312.5-12.5\n")
    blank.go("status.volume")
    assert (blank.look("status.volume").text, blank.workspace.formula_bar.entry.text()) == ("300", "=312.5-12.5")
    assert "312.5 − 12.5" in blank.panel_text()
    blank.press("Shift+Right", "Ctrl+R")
    assert blank.job.entry(blank.cell("status.volume", run=2)) == "=312.5-12.5"


def test_undo_while_typing_takes_back_the_whole_entry_and_nothing_else(filled):
    filled.go("log.meter", 2)
    filled.type("7\n88")
    filled.press("Ctrl+Z")
    assert (filled.grid.editor, filled.column("log.meter")[1:3]) == (None, [7, 110.5])


def test_the_note_box_gives_the_keyboard_back(filled):
    filled.go("log.meter", 2)
    filled.press("Shift+F2")
    filled.type("checked\n")
    filled.press("Down")
    filled.type("0.5\n")
    filled.press("Shift+F2", "Escape")
    cell = filled.cell("log.meter", 2)
    assert (filled.job.state.column(*cell[:2]).notes, filled.value("log.meter", 3)) == ({1: "checked"}, 0.5)
    assert filled.grid.hasFocus()


def test_the_status_bar_sums_the_selection(filled):
    filled.go("log.temperature", 1)
    filled.press("Shift+Down", "Shift+Down")
    assert filled.window.selection.text().split() == ["Sum", "235", "°F", "Mean", "78.3333", "Count", "3"]
    filled.go("status.volume")
    assert filled.window.selection.text() == ""
    filled.press("Shift+Right")
    assert filled.window.selection.text().startswith("Sum 600 ml")


def test_find_goes_by_label_symbol_row_and_value(filled):
    for text, cell in (
        ("solution vol", filled.cell("status.volume")),
        ("F_d", filled.cell("metals.dilution", "Pb")),
        ("cadmium dilution", filled.cell("metals.dilution", "Cd")),
        ("117", filled.cell("log.meter", 4, run=2)),
        ("simulated", filled.cell("setup.site")),
        ("so far", filled.cell("log.so_far", 1)),
    ):
        filled.press("Ctrl+F")
        filled.type(f"{text}\n")
        filled.press("Escape")
        assert (filled.window.document.cell, filled.grid.hasFocus()) == (cell, True), text


def test_the_next_empty_input_is_found_across_runs_and_pages_and_round_again(filled):
    empty = [filled.cell("status.volume", run=2), filled.cell("log.meter", 2), filled.cell("log.meter", 3)]
    empty.append(filled.cell("metals.reading", "Cd", run=2))
    for cell in empty:
        filled.window.document.enter(cell, None)
    for cell in (*empty, empty[0]):
        filled.press("F7")
        assert filled.window.document.cell == cell
        assert filled.grid.cells.look(*filled.grid.spot).style is Style.MISSING
    for _ in empty:
        filled.press("Ctrl+Z")
    filled.press("F7")
    assert "No required input" in filled.status


def test_zoom_keeps_the_cell(filled):
    filled.go("log.meter", 2)
    usual = filled.grid.rowHeight(0)
    filled.press("Ctrl+Alt+=", "Ctrl+Alt+=")
    assert filled.grid.rowHeight(0) > usual and filled.at == ("log.meter", 2)
    filled.press("Ctrl+0")
    assert filled.grid.rowHeight(0) == usual


def test_a_log_shows_one_run_and_turns_to_the_next_at_the_same_cell(filled):
    filled.go("log.meter", 4)
    filled.press("Alt+PgDown")
    assert filled.window.document.cell == filled.cell("log.meter", 4, run=2)
    next(iter(filled.workspace.page.sections)).switch.buttons["run1"].click()
    filled.type("5\n")
    assert (filled.value("log.meter", 4), filled.value("log.meter", 4, run=2)) == (5, 117)


def test_workings_are_folded_until_asked_for(filled):
    filled.go("log.meter", 3)
    (heading,) = filled.workspace.page.headings.values()
    shown = []
    for _ in range(3):
        shown.append("log.rate" in [line.field.key for line in filled.grid.cells.lines])
        heading.fold.click()
    assert (shown, filled.at, filled.grid.hasFocus()) == ([False, True, False], ("log.meter", 3), True)


def test_a_small_screen_at_150_percent_holds_the_window_and_whole_findings(filled):
    filled.window.resize(911, 470)
    filled.go("log.minute", 1)
    filled.reviewed()
    QApplication.processEvents()
    findings = filled.workspace.findings.list
    assert filled.window.size().toTuple() == (911, 470)
    assert filled.workspace.page.width() > 700
    assert findings.sizeHintForRow(0) <= findings.height()
