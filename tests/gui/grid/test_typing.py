import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

from gui.grid.looks import Style


def test_a_sheet_is_filled_by_keyboard_alone_across_its_grids(blank):
    blank.type("Plant 7\n14 Mar 2026\nh\n\n")  # site, day, a choice by its first letter, past the constant
    blank.type("\t0.0042\t\t0.5\tn\t")
    assert blank.value("setup.site") == "Plant 7"
    assert blank.job.entry(blank.cell("setup.day")) == "2026-03-14"
    assert blank.value("setup.non_detects") == "Half"
    assert blank.column("blanks.mass") == [0.0042, 0.5]
    assert blank.value("blanks.wanted", "Zn") is False


def test_enter_after_tabs_returns_to_the_first_column_and_the_log_grows(blank):
    blank.go("log.minute", 1)
    blank.type("0\t100\t70\n10\t105\t80\n20\t111\t85\n")
    assert blank.at == ("log.minute", 4)
    assert blank.column("log.meter") == [100, 105, 111]
    blank.menu("Show all workings")
    assert blank.look("log.so_far", 3).text == "11.00"


def test_enter_does_not_return_to_a_column_that_shift_tab_started_from(blank):
    blank.go("log.temperature", 1)
    blank.press("Shift+Backtab", "Shift+Backtab")
    blank.type("0\t100\t70\n")
    assert blank.at == ("log.minute", 2)


def test_the_last_input_of_a_sheet_tells_the_way_on_until_the_next_entry(blank):
    blank.type("\t" * 20)
    assert "Ctrl+PageDown" in blank.status
    blank.go("setup.site")
    blank.type("Plant 7\n")
    assert blank.status == ""


def test_enter_fills_a_column_and_goes_on_at_the_top_of_the_next(blank):
    blank.go("metals.reading", "Pb")
    blank.type("1\n<0.002\n3\n5\n")
    assert blank.column("metals.reading") == [1, "<0.002", 3]
    assert blank.column("metals.dilution") == [5]


def test_a_table_without_rows_takes_typing_and_is_left_with_enter(blank):
    blank.go("status.start")
    blank.type("\n0.01\n0.02\n")
    assert blank.column("leaks.rate") == [0.01, 0.02]
    blank.press("Up", "Up", "Up")
    assert blank.at == ("status.start", 1)
    blank.press("Tab", "Shift+Backtab", "Shift+Backtab")
    assert blank.window.document.cell == blank.cell("status.volume", run=2)


def test_enter_goes_down_one_run_to_the_end_of_the_page_and_then_to_the_next_run(blank):
    blank.go("status.included")
    blank.type("\nA-1\n300\n\n0.01\n\n")
    blank.type("\nB-1\n250\n\n0.02\n\n")
    assert [blank.value("status.volume", run=run) for run in (1, 2)] == [300, 250]
    assert [blank.column("leaks.rate", run=run) for run in (1, 2)] == [[0.01], [0.02]]
    assert "Ctrl+PageDown" in blank.status


def test_escape_f2_and_arrows_while_typing(filled):
    filled.go("log.meter", 2)
    filled.type("999")
    filled.press("Escape")
    assert filled.value("log.meter", 2) == 105
    filled.press("F2", "Home", "Right")
    filled.type("0\n")
    assert filled.value("log.meter", 2) == 1005
    filled.type("7")
    filled.press("Right")
    assert (filled.value("log.meter", 3), filled.at) == (7, ("log.temperature", 3))


def test_opening_a_default_and_leaving_it_enters_nothing(filled):
    filled.go("metals.dilution", "Pb")
    filled.press("F2", "Return")
    assert filled.look("metals.dilution", "Pb").style is Style.DEFAULT
    assert not filled.window.document.is_modified


def test_choices_by_list_and_by_space(blank):
    blank.go("setup.non_detects")
    blank.press("Alt+Down", "Down", "Return")
    assert blank.value("setup.non_detects") == "Half"
    blank.go("blanks.wanted", "Cd")
    blank.press("Space")
    assert blank.value("blanks.wanted", "Cd") is False
    blank.go("metals.reading", "Pb")
    assert blank.grid.cells.rowCount() == 2


@pytest.mark.parametrize(
    ("typed", "reason"), [("3oo", "is not a number"), ("-5", "must be above 0"), ("1,234", "could be 1234 or 1.234")]
)
def test_a_bad_input_stays_as_typed_with_its_reason_and_nothing_else_is_lost(filled, typed, reason):
    filled.go("status.volume")
    filled.type(f"{typed}\n")
    look = filled.look("status.volume")
    assert (look.text, look.style, look.mark) == (typed, Style.INVALID, "invalid")
    assert reason.casefold() in filled.status.casefold()
    assert reason in filled.reviewed()[0].message
    filled.go("metals.mass", "Pb")
    assert filled.look("metals.mass", "Pb").style is Style.EMPTY
    assert reason in filled.panel_text()
    assert filled.value("metals.mass", "Pb", run=2) == pytest.approx(0.4 * 300)


def test_a_result_cannot_be_typed_over(filled):
    filled.go("metals.mass", "Pb")
    filled.type("5\n")
    assert filled.value("metals.mass", "Pb") == pytest.approx(60)
    assert "calculated" in filled.status


def test_a_click_on_another_cell_enters_what_was_typed(filled):
    filled.go("log.meter", 2)
    filled.type("106")
    filled.click("log.temperature", 4)
    assert (filled.value("log.meter", 2), filled.at) == (106, ("log.temperature", 4))


def test_the_formula_bar_edits_an_input(filled):
    filled.go("status.volume")
    entry = filled.workspace.formula_bar.entry
    QTest.mouseClick(entry, Qt.MouseButton.LeftButton)
    filled.press("Ctrl+A")
    filled.type("250\n")
    assert filled.value("status.volume") == 250
    assert filled.grid.hasFocus()


def test_a_unit_is_chosen_for_a_column_or_typed_with_a_value(filled):
    filled.go("log.temperature", 1)
    units = next(menu for menu in filled.workspace.page.cell_menu(filled.grid).findChildren(QMenu))
    next(action for action in units.actions() if action.text() == "°C").trigger()
    assert filled.value("log.temperature", 1) == pytest.approx(70 * 1.8 + 32)
    assert "now read as °C" in filled.status
    filled.go("status.volume")
    filled.type("0.25 L\n")
    assert filled.value("status.volume") == pytest.approx(250)


def test_si_entry_skips_the_converted_columns(blank):
    blank.menu("SI units")
    blank.go("log.minute", 1)
    blank.type("0\t1\t20\n")
    blank.paste("10\t2\t30\n")
    assert blank.column("log.temperature") == [20, 30]
    assert blank.value("log.temperature", 2) == pytest.approx(86)


def test_ctrl_down_stops_at_a_gap(blank):
    blank.go("log.minute", 1)
    blank.paste("1\n2\n3\n\n\n6\n7\n")
    stops = []
    for _ in range(3):
        blank.press("Ctrl+Down")
        stops.append(blank.at[1])
    assert stops == [3, 6, 7]
    blank.press("Ctrl+Shift+Up", "Ctrl+Shift+Up", "Shift+Up", "Del")
    assert blank.column("log.minute") == [1]


def test_the_start_row_is_picked_from_the_grid(filled):
    filled.go("log.meter", 3)
    filled.workspace.page.cell_menu(filled.grid).actions()[0].trigger()
    assert filled.value("status.start") == 3
    assert list(filled.grid.record_heading.flags) == [2]
    assert filled.value("gas.volume") == pytest.approx(116 - 110.5)
