import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.jobs.signing import is_signed, sign_off
from gui.document import Page
from gui.grid.editing.clipboard import block_text, parse_block

SHIFT = Qt.KeyboardModifier.ShiftModifier


@pytest.mark.parametrize(
    ("text", "block"),
    [
        ("1\t2\r\n3\t4\r\n", [["1", "2"], ["3", "4"]]),
        ("1\n\n3", [["1"], [""], ["3"]]),
        ("1\t2\n3\n", [["1", "2"], ["3", ""]]),
        ('"two\nlines ""x"""\t5\n', [['two\nlines "x"', "5"]]),
        ('a\t"\nb\t"\n', [["a", '"'], ["b", '"']]),
        ('"\t1\n"\t2\n', [['"', "1"], ['"', "2"]]),
        ('"A" filter\t6" duct\n"B"\t\n', [['"A" filter', '6" duct'], ['"B"', ""]]),
    ],
)
def test_clipboard_text_is_read_and_written_as_excel_does(text, block):
    assert parse_block(text) == block
    assert parse_block(block_text(block)) == block


def test_a_pasted_block_grows_the_log_and_is_one_undo_step(blank):
    blank.go("log.minute", 1)
    blank.paste("0\t100\t70\r\n10\t1,105.5\t\r\n20\tn/a\t85\r\n")
    assert blank.column("log.meter") == [100, 1105.5, "n/a"]
    assert blank.column("log.temperature") == [70, None, 85]
    blank.press("Ctrl+Z")
    assert blank.column("log.minute") == []
    assert blank.grid.cells.rowCount() == 2
    blank.press("Ctrl+Y")
    assert blank.column("log.minute") == [0, 10, 20]


def test_words_that_python_takes_for_numbers_are_not(blank):
    blank.go("log.minute", 1)
    blank.paste("1\t1e999\nnan\t2\n1_0\t3\n")
    assert blank.column("log.minute") == [1, "nan", "1_0"]
    assert blank.column("log.meter") == ["1e999", 2, 3]


def test_a_block_that_does_not_fit_is_refused_whole(filled):
    filled.go("metals.reading", "Cd")
    filled.paste("1\n2\n3\n")
    assert "3 rows" in filled.asked[0]
    assert not filled.window.document.is_modified


def test_a_paste_skips_rows_that_are_hidden(blank):
    blank.go("blanks.wanted", "Cd")
    blank.type("n\n")
    blank.go("metals.reading", "Pb")
    blank.paste("1\n3\n")
    assert blank.column("metals.reading") == [1, None, 3]


def test_a_copied_range_has_the_digits_and_goes_to_another_run(filled):
    filled.go("metals.reading", "Pb")
    filled.click("metals.concentration", "Cd", held=SHIFT)
    filled.press("Ctrl+C")
    lead, cadmium = parse_block(QApplication.clipboard().text())
    assert lead[:5] == ["0.2", "1", "no", "1", "60"]
    assert float(lead[5]) == pytest.approx(60 / (16 * 0.028316846592), rel=1e-11)
    assert (cadmium[0], cadmium[4]) == ("<0.001", "<0.3")
    filled.go("metals.reading", "Pb", run=2)
    filled.press("Ctrl+V")
    assert filled.column("metals.reading", run=2) == [0.2, "<0.001", 1.5]


def test_copied_text_is_marked_as_text_for_a_spreadsheet(blank):
    blank.type("=1+1 <b>\n")
    blank.press("Up", "Ctrl+C")
    assert QApplication.clipboard().text() == "=1+1 <b>\n"
    assert "@'>=1+1 &lt;b&gt;</td>" in QApplication.clipboard().mimeData().html()


def test_fill_down_delete_and_one_value_into_a_range(filled):
    filled.go("log.temperature", 2)
    filled.press("Shift+Down", "Shift+Down", "Ctrl+D")
    assert filled.column("log.temperature") == [70, 80, 80, 80]
    filled.paste("75\r\n")
    assert filled.column("log.temperature") == [70, 75, 75, 75]
    filled.press("Del")
    assert filled.column("log.temperature") == [70]


def test_delete_in_the_navigator_clears_no_cell(filled):
    filled.workspace.navigator.setFocus()
    filled.press("Del")
    assert filled.value("setup.site") == "Simulated site"


def test_rows_are_inserted_and_deleted(filled):
    filled.go("log.minute", 2)
    filled.press("Shift+Down")
    filled.menu("Insert rows")
    assert filled.column("log.minute") == [0, None, None, 10, 20, 30]
    filled.go("log.minute", 1)
    filled.press("Shift+Down", "Shift+Down", "Ctrl+-")
    assert filled.column("log.meter") == [105, 110.5, 116]
    filled.press("Ctrl+Z", "Ctrl+Z")
    assert filled.column("log.minute") == [0, 10, 20, 30]


def test_undo_shows_the_cell_that_it_changed(filled):
    filled.go("log.meter", 3, run=2)
    filled.type("1\n")
    filled.go("setup.site")
    filled.press("Ctrl+Z")
    assert filled.window.document.cell == filled.cell("log.meter", 3, run=2)
    assert filled.look("log.meter", 3, run=2).text == "110.500"


def test_runs_are_copied_renamed_removed_and_brought_back(filled):
    filled.go("status.volume", run=2)
    filled.menu("Copy run")
    filled.go("status.volume", run=3)
    filled.answers = ["<i>R&D", "Remove"]
    filled.menu("Rename run")
    assert filled.grid.cells.shape.titles == ("Run 1", "Run 2", "<i>R&D")
    assert filled.value("log.meter", 4, run=3) == 117
    filled.menu("Remove run")
    assert filled.window.document.page == Page("field", "run2")
    filled.press("Ctrl+Z")
    filled.menu("Add run")
    assert [run.name for run in filled.job.runs] == ["Run 1", "Run 2", "<i>R&D", "Run 4"]
    filled.go("runs.lead", run=4)
    filled.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert len(filled.job.runs) == filled.grid.cells.columnCount() == 2
    assert filled.panel_text()


def test_after_sign_off_an_edit_and_an_undo_need_a_reason(filled):
    filled.go("status.volume")
    filled.type("250\n")
    filled.window.document.edit("Sign off", lambda job: sign_off(job, "Reviewer A"))
    filled.press("Ctrl+Z")
    filled.go("status.volume")
    filled.type("1\n")
    assert len(filled.asked) == 2
    assert filled.value("status.volume") == 250
    assert is_signed(filled.job)
    filled.answers = ["Misread"]
    filled.press("Ctrl+Z")
    assert filled.value("status.volume") == 300
    assert (filled.job.record.history[-1].reason, is_signed(filled.job)) == ("Misread", False)
