import numpy as np
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from core import declare as d
from core.inputs.state import Cell
from core.jobs.job import Job
from core.jobs.signing import sign_off, signed_by
from core.jobs.stored_results import moved_results
from core.model.report_items import ReportItem
from core.storage.job_file import job_from_bytes, save_job
from gui.document import Document
from gui.record.cell_panel import CellPanel
from gui.record.drawings_page import DrawingsPage
from gui.record.history_page import HistoryPage
from gui.record.input_uncertainties import ABSOLUTE, INDEPENDENT, PERCENT, SOURCE
from gui.record.moved import MovedDialog
from gui.record.uncertainty_page import UncertaintyPage
from gui.widgets import messages
from tests.records import AWKWARD, origin, picture
from tests.sample_form import FORM, filled_job, find_form, gas, log, status

VOLUME = Cell(status.volume, "run1")


@pytest.fixture
def document():
    return Document(filled_job())


@pytest.fixture
def shown(qtbot):
    def show(widget):
        qtbot.addWidget(widget)
        widget.resize(900, 700)
        widget.show()
        return widget

    return show


@pytest.fixture
def told(monkeypatch):
    texts = []
    monkeypatch.setattr(messages, "tell", lambda parent, title, text: texts.append(text))
    return texts


def answer(qtbot, text):
    """Type into the next dialog and press Enter, or Escape for None."""

    def type_in():
        line = QApplication.activeModalWidget().findChild(QLineEdit)
        line.setText(text or "")
        qtbot.keyClick(line, Qt.Key.Key_Return if text else Qt.Key.Key_Escape)

    qtbot.wait(1)  # The last dialog goes, as it does before a person can act again.
    QTimer.singleShot(0, type_in)


def notes(document, cell=VOLUME):
    return document.job.state.column(cell.field, cell.run).notes


def test_the_history_follows_edits_newest_first_and_is_filtered_and_copied(qtbot, document, shown):
    page = shown(HistoryPage(document))
    document.enter(Cell(status.sample_id, "run2"), AWKWARD)
    assert page.table.lines.lines[0][3:6] == ("Run 2 · Run · Sample ID", "", AWKWARD)
    qtbot.keyClicks(page.filter, "SOLUTION run")
    assert [line.place for line in page.table.lines.lines] == [f"Run {n} · Run · Solution volume" for n in (2, 1)]
    page.table.selectRow(0)
    qtbot.keyClick(page.table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text().endswith("Run 2 · Run · Solution volume\t\t300 ml\t\n")


def test_a_hidden_page_catches_up_when_it_is_shown(document, shown):
    page = shown(HistoryPage(document))
    page.hide()
    document.enter(VOLUME, 250)
    assert page.table.lines.lines[0].after != "250 ml"
    page.show()
    assert page.table.lines.lines[0].after == "250 ml"


def test_sign_off_then_an_edit_asks_for_its_reason(qtbot, document, shown):
    page = shown(HistoryPage(document))
    answer(qtbot, "Reviewer <b>")
    page.sign.click()
    assert page.standing.text().startswith("Signed off by Reviewer <b> on") and document.is_modified
    answer(qtbot, None)
    assert not document.enter(VOLUME, 250)
    assert signed_by(document.job) and document.job.value(VOLUME) == 300
    answer(qtbot, "Misread")
    assert document.enter(VOLUME, 250)
    assert page.standing.text().startswith("Not signed off")
    assert page.table.lines.lines[0][4:] == ("300 ml", "250 ml", "Misread")


def test_a_signature_is_withdrawn(qtbot, document, shown):
    sign_off(document.job, "Reviewer B")
    page = shown(HistoryPage(document))
    assert not page.sign.isVisible()
    answer(qtbot, "Too early")
    page.withdraw.click()
    assert signed_by(document.job) is None and page.sign.isVisible() and not page.withdraw.isVisible()


def test_a_cell_shows_its_origin_and_history_as_typed(document, shown):
    panel = shown(CellPanel(document))
    document.job.set_column(log.meter, "run1", np.array([99.0, 104]), origin=origin([7, 8], "<b>&.csv"))
    document.stand_on(Cell(log.meter, "run1", 1))
    text = panel.story.toPlainText()
    assert "Imported from <b>&.csv, row 8" in text and "ab" * 16 in text
    assert text.index("105 ft³ → 104 ft³") < text.index("empty → 105 ft³")
    document.edit("Remove run", lambda job: job.remove_run("run1"))
    assert panel.story.toPlainText() == ""


def test_a_note_is_kept_by_enter_by_moving_on_and_by_saving(qtbot, document, shown):
    panel, result = shown(CellPanel(document)), Cell(gas.volume, "run2")
    document.stand_on(VOLUME)
    qtbot.keyClicks(panel.note, "<b>=1+1\r")
    assert notes(document) == {0: "<b>=1+1"}
    document.undo()
    assert notes(document) == {} and panel.note.toPlainText() == ""
    qtbot.keyClicks(panel.note, "Unfinished")
    document.stand_on(result)
    assert notes(document) == {0: "Unfinished"} and panel.note.toPlainText() == ""
    qtbot.keyClicks(panel.note, "Abandoned")
    qtbot.keyClick(panel.note, Qt.Key.Key_Escape)
    qtbot.keyClicks(panel.note, "Low")
    document.finish_typing()
    assert notes(document, result) == {0: "Low"}


def test_a_note_on_a_signed_job_can_be_cancelled(qtbot, document, shown):
    sign_off(document.job, "Reviewer B")
    panel = shown(CellPanel(document))
    document.stand_on(VOLUME)
    answer(qtbot, None)
    qtbot.keyClicks(panel.note, "Late\r")
    assert signed_by(document.job) and panel.note.toPlainText() == ""


def test_moved_results_are_listed_and_lead_to_their_cells(qtbot, tmp_path, shown):
    save_job(filled_job(), tmp_path / "job")
    content = (tmp_path / "job").read_bytes().replace(b'"gas.volume": 16.0', b'"gas.volume": 15.5')
    document = Document(job_from_bytes(content, find_form))
    dialog = shown(MovedDialog(None, document, moved_results(document.job)))
    assert dialog.table.lines.lines == [("Run 1 · Gas · Gas volume", "15.5 ft³", "16 ft³")]
    with qtbot.waitSignal(document.cell_wanted) as wanted:
        dialog.table.doubleClicked.emit(dialog.table.lines.index(0, 0))
    assert wanted.args == [Cell(gas.volume, "run1")]


def test_drawings_are_added_captioned_assigned_and_removed(qtbot, tmp_path, shown, monkeypatch, told):
    item = ReportItem("set-up", "Drawing of the set-up", "§14", attachment=True)
    document = Document(Job(d.Form(FORM.info, FORM.sheets[:-1], report_items=[item])))
    page = shown(DrawingsPage(document))
    assert "Drawing of the set-up" in page.wanted.text() and not page.remove.isEnabled()
    names = [str(picture(tmp_path / f"{colour}.png", colour)) for colour in ("blue", "red")]
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (names, ""))
    page.add.click()
    assert page.preview.image.pixelColor(0, 0).name() == "#ff0000"
    qtbot.keyClicks(page.caption, "The <b> tunnel\r")
    qtbot.keyClick(page.item, Qt.Key.Key_Down)
    drawings = [(each.caption, each.item) for each in document.job.state.attachments]
    assert drawings == [("blue", ""), ("The <b> tunnel", "set-up")] and page.wanted.text() == ""
    page.add.click()
    assert "is already attached" in told[0]
    page.remove.click()
    assert [line[0] for line in page.table.lines.lines] == ["blue"]
    assert page.preview.image.pixelColor(0, 0).name() == "#0000ff"
    document.undo()
    assert len(page.table.lines.lines) == 2


@pytest.fixture
def page(qtbot, document, shown):
    page = shown(UncertaintyPage(document))
    qtbot.waitUntil(lambda: page.task is None)
    return page


def state(qtbot, page, field, column, text):
    index = page.stated.index(page.stated.fields.index(field), column)
    page.inputs.setCurrentIndex(index)
    page.inputs.edit(index)
    editor = page.inputs.indexWidget(index)
    editor.setText(text)
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: page.inputs.indexWidget(index) is None and page.task is None)
    return page.stated.lines[index.row()]


def test_the_budget_follows_the_uncertainties_that_are_typed(qtbot, page):
    # The result goes as the volume, 300 ± 0.5 ml, over the meter's, ± 1 %.
    assert page.results.lines.lines[0][2] == "± 1.0 %"
    assert [line[0] for line in page.budget.lines.lines] == ["Log · Meter reading", "Run · Solution volume"]
    assert state(qtbot, page, status.volume, ABSOLUTE, "± 6 ml")[SOURCE] == "The laboratory"
    assert page.results.lines.lines[0][2] == "± 2.2 %"
    assert [(line[0], line[3]) for line in page.budget.lines.lines] == [
        ("Run · Solution volume", "80.0 %"),
        ("Log · Meter reading", "20.0 %"),
    ]
    page.reset.click()
    qtbot.waitUntil(lambda: page.task is None)
    assert page.results.lines.lines[0][2] == "± 1.0 %" and not page.reset.isEnabled()


def test_a_line_of_the_budget_leads_to_its_input(page):
    page.budget.doubleClicked.emit(page.budget.lines.index(0, 0))
    assert page.inputs.isVisible() and page.stated.fields[page.inputs.currentIndex().row()] is log.meter


def test_a_small_uncertainty_is_not_rounded_and_clearing_it_goes_back(qtbot, document, page):
    assert state(qtbot, page, status.volume, ABSOLUTE, "0.0042")[ABSOLUTE] == "0.0042"
    tick = page.stated.index(page.stated.fields.index(status.volume), INDEPENDENT)
    page.inputs.setCurrentIndex(tick)
    qtbot.keyClick(page.inputs, Qt.Key.Key_Space)
    assert document.job.state.uncertainties[status.volume] == d.Tolerance(0.0042, independent=True)
    assert state(qtbot, page, status.volume, ABSOLUTE, "")[ABSOLUTE] == "0.5"


@pytest.mark.parametrize(
    ("column", "typed", "said"),
    [
        (ABSOLUTE, "two", "not a number"),
        (ABSOLUTE, "-1", "from 0 up"),
        (ABSOLUTE, "1 L", "in ml"),
        (PERCENT, "101", "100 %"),
    ],
)
def test_an_unusable_uncertainty_is_refused(qtbot, document, page, told, column, typed, said):
    state(qtbot, page, status.volume, column, typed)
    assert said in told[0] and not document.job.state.uncertainties


def test_leaving_the_page_stops_the_calculation_and_returning_finishes_it(qtbot, document, page):
    document.job.set_uncertainty(log.meter, percent=5)
    page.hide()
    assert page.task is None
    page.show()
    qtbot.waitUntil(lambda: page.results.lines.lines[0][2] == "± 5.0 %")
