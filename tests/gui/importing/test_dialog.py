"""Files are dropped on the window, and the dialog is worked as a person does."""

import hashlib

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import forms
from core.inputs.state import Cell
from core.jobs.address import find_cell, find_field
from core.storage.job_file import save_job
from gui.importing import import_clipboard
from gui.importing.dialog import ImportDialog
from tests.core.importing.files import LOG, SHAPES_FOLDER, column, new_job, workbook, write


def release(analyst, path):
    """Over the middle of the window, where the sheet is."""
    files = QMimeData()
    files.setUrls([QUrl.fromLocalFile(str(path))])
    how = (Qt.DropAction.CopyAction, files, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    for kind in (QDragEnterEvent, QDropEvent):
        QApplication.sendEvent(analyst.window.windowHandle(), kind(QPointF(680, 350), *how))


@pytest.fixture
def drop(analyst, monkeypatch):
    """Gives the dialog, which stays open for the test to work."""
    shown = []
    monkeypatch.setattr(ImportDialog, "exec", lambda dialog: (dialog.show(), shown.append(dialog)))
    monkeypatch.setattr(ImportDialog, "deleteLater", lambda dialog: None)

    def drop(content, name="data.csv"):
        release(analyst, write(analyst.folder, content, name))
        analyst.qtbot.waitUntil(lambda: bool(shown), timeout=20_000)
        return shown.pop()

    return drop


def open_job(analyst, job):
    save_job(job, analyst.folder / "job.fluebook")
    analyst.window.files.open(analyst.folder / "job.fluebook")


def pick(picker, label):
    index = picker.findText(label)
    assert index >= 0, [picker.itemText(each) for each in range(picker.count())]
    picker.setCurrentIndex(index)
    picker.activated.emit(index)


def type_into(box, text):
    QTest.keyClicks(box, text)
    box.editingFinished.emit()


def preview(view):
    model = view.model()
    return [[model.index(row, at).data() for at in range(model.columnCount())] for row in range(model.rowCount())]


def notices(dialog):
    return "\n".join(dialog.notices.item(row).text() for row in range(dialog.notices.count()))


def test_a_log_is_previewed_and_entered_as_one_undo_step(analyst, drop):
    open_job(analyst, new_job("e2515"))
    before, text = analyst.job.state, LOG.replace("6.10", "NaN")
    dialog = drop(text)
    assert preview(dialog.page.entered)[:2] == [["0", "6.25", "40.5", "100"], ["1", "filled in", "41.5", "104.5"]]
    assert "not imported: “Remark”" in notices(dialog) and "marked as bad (“NaN”): row 3" in notices(dialog)
    assert analyst.job.state is before
    dialog.import_button.click()
    assert not dialog.isVisible() and analyst.at == ("log.minute", 1)
    analyst.menu("Undo")
    assert analyst.job.state is before
    analyst.menu("Redo")
    scale = column(analyst.job, "log.scale")
    assert scale.as_list() == [6.25, None, 5.85, 5.7]
    assert (scale.origin(2)[0].sha256, scale.origin(2)[1]) == (hashlib.sha256(text.encode()).hexdigest(), 4)


def test_an_ambiguous_file_waits_for_its_answer(analyst, drop):
    open_job(analyst, new_job("e2515"))
    dialog = drop("min\tScale (lb)\n0\t9,125\n1\t8,875\n")
    assert not dialog.import_button.isEnabled()
    pick(dialog.questions.answer_box("decimal"), "9.125 (decimal comma)")
    dialog.import_button.click()
    assert column(analyst.job, "log.scale").as_list() == [9.125, 8.875]


def test_a_file_that_is_no_table_says_why(analyst, drop):
    open_job(analyst, new_job("e2515"))
    dialog = drop(b"%PDF-1.7", "report.pdf")
    assert not dialog.import_button.isEnabled()
    assert any("is a PDF" in label.text() for label in dialog.findChildren(type(dialog.status)) if label.isVisible())


def test_a_data_file_needs_a_job(analyst):
    release(analyst, write(analyst.folder, LOG))
    analyst.qtbot.waitUntil(lambda: bool(analyst.asked))
    assert "Start or open a job first" in analyst.asked[0]


def test_a_saved_mapping_is_offered_for_the_next_file(analyst, drop):
    open_job(analyst, new_job("e2515"))
    dialog = drop("min,ch1\n0,6.25\n1,6.1\n")
    assert not dialog.use_button.isVisible()
    pick(dialog.page.column_pickers["log.scale"], "ch1")
    pick(dialog.page.unit_pickers["log.scale"], "kg")
    analyst.answers = ["Stand 2"]
    dialog.save_button.click()
    dialog.reject()
    assert column(analyst.job, "log.scale").as_list() == []
    dialog = drop("min,ch1\n0,7.5\n1,7.25\n", "next.csv")
    assert dialog.use_button.isVisible() and dialog.offer.currentText() == "Stand 2"
    dialog.use_button.click()
    dialog.import_button.click()
    assert analyst.value("log.scale", 2) == pytest.approx(7.25 / 0.45359237)


def test_joining_and_reducing(analyst, drop):
    open_job(analyst, new_job("e2515"))
    dialog = drop("Time,Room (F)\n09:00:00,70\n09:00:30,71\n09:01:00,73\n")
    analyst.files = [write(analyst.folder, "Time,Weight (lb)\n09:00:40,9.5\n09:01:10,9\n09:01:40,8.5\n", "scale.csv")]
    dialog.page.join_button.click()
    type_into(dialog.page.offsets[1], "-40")
    pick(dialog.page.every, "One each 1 min")
    dialog.import_button.click()
    assert [column(analyst.job, key).as_list() for key in ("log.room", "log.scale")] == [[70, 72], [9.5, 8.5]]


def test_a_joined_file_is_shifted_on_the_plot(analyst, drop):
    open_job(analyst, new_job("e2515"))
    dialog = drop("Time,Room (F)\n09:00:00,70\n09:01:00,71\n09:02:00,73\n")
    analyst.files = [write(analyst.folder, "Time,Weight (lb)\n09:00:31,9.5\n09:01:31,9\n09:02:31,8.5\n", "scale.csv")]
    dialog.page.join_button.click()
    lanes = dialog.page.alignment.lanes
    analyst.qtbot.waitUntil(lanes.isVisible)
    # The axis spans 151 s, between margins of 10 pixels.
    start = QPoint(lanes.width() // 2, lanes.height() * 2 // 3)
    QTest.mousePress(lanes, Qt.MouseButton.LeftButton, pos=start)
    QTest.mouseRelease(lanes, Qt.MouseButton.LeftButton, pos=start - QPoint(round((lanes.width() - 20) * 30 / 151), 0))
    QTest.keyClick(lanes, Qt.Key.Key_Left)
    assert dialog.page.offsets[1].text() == "-31"
    dialog.import_button.click()
    assert column(analyst.job, "log.scale").as_list() == [9.5, 9, 8.5]


def test_the_analyst_points_at_the_results_and_adds_a_run(analyst, drop):
    open_job(analyst, new_job("m29"))
    dialog = drop((SHAPES_FOLDER / "horiba_blocks.csv").read_text().replace("Run 1 BH", "Run 2 BH"))
    assert not dialog.import_button.isEnabled() and "column A holds analytes" in notices(dialog)
    pick(dialog.page.columns.pickers["F"], "Results")
    pick(dialog.questions.answer_box("add_runs"), "Add Run 2")
    dialog.import_button.click()
    cells = (find_cell(analyst.job, "front.reading", 1, "Pb"), find_cell(analyst.job, "back.reading", 2, "Pb"))
    assert [analyst.job.value(cell) for cell in cells] == [0.377, 0.052]


def test_the_clipboard_gets_the_same_preview(analyst, monkeypatch):
    open_job(analyst, new_job("m29"))
    monkeypatch.setattr(ImportDialog, "exec", lambda dialog: dialog.import_button.click())
    QApplication.clipboard().setText("Metal\tUnits\tRun 1 BH\tRun 1 FH\nLead\tµg/L\t52\t377 J\n")
    import_clipboard(analyst.window, analyst.window.document)
    assert analyst.job.entry(find_cell(analyst.job, "front.reading", 1, "Pb")) == "0.377 J"


def masshunter_export(job):
    """Takes the job's readings and dilutions out of it, and writes them as the instrument would: in ppb, diluted back.

    Beryllium's non-detects are written without their limit, and selenium has a second isotope that reads high.
    """
    metals = find_field(job, "front.reading").rows.keys
    lines = [f"{60 + number}  {metal}  [ He ] " for number, metal in enumerate(metals)] + ["82  Se  [ He ] "]
    rows = [["Sample", None, None, *lines], ["Rjct", "Sample Name", "Total Dil.", *["Conc. [ ppb ]"] * len(lines)]]
    for grid, half in (("front", "FH"), ("back", "BH")):
        samples = [(grid, run.name, f"M29-R{number}-{half}") for number, run in enumerate(job.runs, 1)]
        for table, run, name in [*samples, (f"{grid}_blank", None, f"Reagent blank {half}")]:
            by_dilution = {}
            for position, metal in enumerate(metals):
                cells = [find_cell(job, f"{table}.{key}", run, metal) for key in ("reading", "dilution")]
                reading, factor = job.entry(cells[0]), job.entry(cells[1]) or 1
                if isinstance(reading, str):
                    written = "<0.000" if metal == "Be" else f"<{float(reading[1:]) * 1000 * factor:.10g}"
                else:
                    written = reading * 1000 * factor
                by_dilution.setdefault(factor, [None] * len(metals) + [999.5])[position] = written
                for cell in cells:
                    job.set(cell, None)
            rows += [[False, name, factor, *found] for factor, found in by_dilution.items()]
    job.set(Cell(job.form.lab_results.limits, None, job.form.lab_results.limits.rows.index["Be"]), None)
    return workbook(Sheet1=rows), f"Se {60 + metals.index('Se')} He"


def test_from_an_instrument_file_to_the_results_of_the_validation_case(analyst, drop):
    case, job = forms.validation_cases("m29")[0], forms.example("m29")
    export, selenium = masshunter_export(job)
    open_job(analyst, job)
    assert sum(not each.agrees for each in case.compare(analyst.job)) > 300
    dialog = drop(export, "batch.xlsx")
    assert not dialog.import_button.isEnabled()
    pick(dialog.questions.answer_box("line", "Se"), selenium)
    assert not dialog.import_button.isEnabled()
    type_into(dialog.questions.answer_box("limit", "Be"), "0.21")
    dialog.import_button.click()
    assert analyst.status.startswith("Imported 128 results")
    assert [each for each in case.compare(analyst.job) if not each.agrees] == []
