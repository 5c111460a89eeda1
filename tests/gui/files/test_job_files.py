import json
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLabel, QRadioButton, QToolButton

import forms
from core.files import replacing
from core.storage.job_file import load_job, save_job
from core.storage.lock import lock_path, other_holder
from core.storage.recovery import keep_copy, unsaved_work
from gui.crashes import CrashGuard, log_path
from gui.files.merge_dialog import MERGE, REPLACE, MergeDialog
from gui.widgets.text_dialog import TextDialog
from tests.gui.analyst import find_form
from tests.jobs import get, put

ROOT = Path(__file__).parents[3]


def test_an_analysts_job_from_the_start_screen_to_the_workbook_and_back(analyst):
    analyst.push(f"New job: {forms.find_form('m29').title}")
    analyst.type("=1+1\n")
    facility = analyst.job.form.sheets[0].grids[0].fields[0].key
    sheets = {sheet.key: sheet for sheet in analyst.job.form.sheets}
    volume, reading, mass = (
        next(field.key for grid in sheets[sheet].grids for field in grid.fields if field.symbol == symbol)
        for sheet, symbol in (("fractions", "V_soln,1"), ("front", "C_a1"), ("front", "M_fh"))
    )
    analyst.go(volume)
    analyst.type("250\n")
    analyst.go(reading, "Sb")
    analyst.paste("0.04\r\n<0.002\r\n0.5\r\n")
    analyst.type("9\n")
    analyst.press("Ctrl+Z")
    assert [analyst.look(mass, metal).text for metal in ("Sb", "As", "Ba")] == ["10.00", "<0.5000", "125.0"]

    analyst.files = [analyst.folder / "Prüfung 1.2", analyst.folder / "Prüfung 1.2.fluebook", analyst.folder / "out"]
    analyst.press("Ctrl+S", "Ctrl+W")
    assert not analyst.window.has_job
    analyst.push("Open")
    assert (analyst.value(facility), analyst.value(mass, "Sb")) == ("=1+1", pytest.approx(0.04 * 250))

    analyst.press("Ctrl+E")
    analyst.finish_tasks()
    assert "draft" in analyst.window.banners.texts["export"]
    analyst.window.files.open(analyst.folder / "out.xlsx")
    assert analyst.window.document.path is None
    assert (analyst.value(facility), analyst.value(mass, "Ba")) == ("=1+1", pytest.approx(125))
    assert analyst.asked == ["New job: Method 29"]


def test_save_takes_what_is_still_being_typed_and_the_job_is_listed_as_recent(filled):
    filled.go("status.volume")
    filled.type("123")
    filled.press("Ctrl+S")
    assert get(load_job(filled.path, find_form), "status.volume") == 123
    assert "•" not in filled.window.windowTitle()
    filled.menu("Close job")
    assert [path.name for path in filled.folder.iterdir()] == ["filled.fluebook"]
    filled.push("filled.fluebook")
    assert filled.value("status.volume") == 123


def test_closing_asks_about_unsaved_changes(filled):
    filled.type("Changed\n")
    assert "•" in filled.window.windowTitle()
    filled.answers = ["Cancel", "Don’t save"]
    assert not filled.window.close()
    assert filled.window.close()
    assert get(load_job(filled.path, find_form), "setup.site") == "Simulated site"
    assert unsaved_work() == []


@pytest.mark.parametrize(
    ("content", "reason"), [('{"format": "flu', "is damaged"), ('{"format": "fluebook-job", "version": 99}', "newer")]
)
def test_a_damaged_or_newer_file_is_explained_and_never_overwritten(filled, content, reason):
    bad = filled.folder / "bad.fluebook"
    bad.write_text(content)
    filled.files = [bad, bad]
    filled.press("Ctrl+O")
    assert filled.window.document.path == filled.path
    filled.answers = ["Replace"]
    filled.menu("Save as")
    filled.path.write_text(content)
    filled.answers = ["Replace"]
    filled.menu("Save")
    assert [reason in text for text in filled.asked] == [True] * 3
    assert bad.read_text() == filled.path.read_text() == content


def test_a_failed_save_keeps_the_old_file_and_the_work(filled, monkeypatch):
    before = filled.path.read_bytes()
    filled.type("Changed\n")

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    filled.press("Ctrl+S")
    assert "no space left" in filled.asked[0]
    assert filled.path.read_bytes() == before
    assert filled.window.document.is_modified
    filled.qtbot.waitUntil(lambda: "autosave" in filled.window.banners.texts)


def colleague_saves(path, **entries):
    theirs = load_job(path, find_form)
    theirs.user = "analyst-b"
    for key, value in entries.items():
        put(theirs, key.replace("_", "."), value)
    save_job(theirs, path)


def press(button):
    return lambda dialog: dialog.buttons[button].click()


def test_a_file_that_somebody_else_saved_is_replaced_only_on_purpose(filled):
    colleague_saves(filled.path, setup_site="Theirs")
    filled.type("Mine\n")
    for answer, site in ((MergeDialog.reject, "Theirs"), (press(REPLACE), "Mine")):
        filled.answers = [answer]
        filled.menu("Save")
        assert get(load_job(filled.path, find_form), "setup.site") == site


def test_a_merge_shows_the_cells_that_both_changed_and_waits_for_a_choice(filled):
    colleague_saves(filled.path, setup_site="Theirs", status_volume=250)
    filled.type("Mine\n2026-03-14\n")
    seen = []

    def take_theirs(dialog):
        mine, theirs = dialog.findChildren(QRadioButton)
        seen.extend([mine.text(), theirs.text(), dialog.buttons[MERGE].isEnabled()])
        seen.extend(label.text() for label in dialog.findChildren(QLabel))
        theirs.click()
        dialog.buttons[MERGE].click()

    filled.answers = [take_theirs]
    filled.press("Ctrl+S")
    assert seen[:3] == ["Mine", "Theirs", False] and {"Set-up · Site", "analyst-b"} <= set(seen)
    filled.press("Ctrl+Z")
    for job in (filled.job, load_job(filled.path, find_form)):
        assert (get(job, "setup.site"), get(job, "status.volume")) == ("Theirs", 250)
        assert job.entry(filled.cell("setup.day")) == "2026-03-14"
    assert not filled.window.document.is_modified


def test_the_work_outlives_its_folder(filled):
    share = filled.folder / "share"
    share.mkdir()
    filled.files = [share / "job.fluebook", filled.folder / "rescued.fluebook"]
    filled.menu("Save as")
    filled.type("Changed\n")
    shutil.rmtree(share)
    filled.answers = ["Try again", "Save as…"]
    filled.press("Ctrl+S")
    assert ["its folder does not exist" in text for text in filled.asked] == [True, True]
    assert get(load_job(filled.folder / "rescued.fluebook", find_form), "setup.site") == "Changed"


def test_opening_a_job_offers_its_recovered_work_which_merges_with_a_later_save(filled):
    filled.menu("Close job")
    crashed = load_job(filled.path, find_form)
    put(crashed, "setup.site", "Before the crash")
    keep_copy("crashed", crashed, "filled", filled.path)
    colleague_saves(filled.path, status_volume=250)
    filled.answers = ["Open the saved file", "Recover", press(MERGE)]
    filled.window.open_file(filled.path)
    assert (filled.value("setup.site"), len(unsaved_work())) == ("Simulated site", 1)
    filled.window.open_file(filled.path)
    filled.press("Ctrl+S")
    saved = load_job(filled.path, find_form)
    assert (get(saved, "setup.site"), get(saved, "status.volume"), unsaved_work()) == ("Before the crash", 250, [])


def test_another_pc_that_has_the_file_open_is_named(filled):
    assert "another Fluebook window" in str(other_holder(filled.path))
    filled.menu("Close job")
    note = json.dumps({"user": "analyst-b", "computer": "LAB-2", "since": "2026-03-14 09:30", "token": "abc"})
    lock_path(filled.path).write_text(note)
    filled.answers = ["Cancel", "Open a copy", "Open anyway"]
    filled.window.files.open(filled.path)
    assert "analyst-b has had it open on LAB-2 since 2026-03-14 09:30" in filled.asked[0]
    assert not filled.window.has_job
    filled.window.files.open(filled.path)
    assert (filled.window.document.path, lock_path(filled.path).read_text()) == (None, note)
    filled.window.files.open(filled.path)
    assert filled.window.document.path == filled.path


KILLED = """
import sys
from pathlib import Path
from PySide6.QtTest import QTest
from gui.app import prepare_application
from gui.main_window import MainWindow
from tests.gui.analyst import find_form

application = prepare_application()
window = MainWindow(find_form)
window.show()
QTest.qWaitForWindowActive(window)
window.files.open(Path(sys.argv[1]))
for character in "Entered\\r2026-03-14":
    QTest.keyClicks(application.focusWidget(), character)
window.files.autosaved.connect(lambda failure: print(failure or "kept", flush=True))
application.exec()
"""


def test_work_is_recovered_after_the_program_is_killed(filled):
    filled.menu("Close job")
    with subprocess.Popen([sys.executable, "-c", KILLED, filled.path], cwd=ROOT, stdout=subprocess.PIPE) as other:
        try:
            assert other.stdout.readline().strip() == b"kept"
            assert unsaved_work() == []
            assert other_holder(filled.path)
        finally:
            other.kill()
    assert other_holder(filled.path) is None
    filled.window.files.adopt(None)
    filled.push("Recover")
    assert filled.value("setup.site") == "Entered"
    assert filled.job.entry(filled.cell("setup.day")) == "2026-03-14"  # it was still being typed
    filled.press("Ctrl+S")
    assert get(load_job(filled.path, find_form), "setup.site") == "Entered"
    filled.menu("Close job")
    assert (unsaved_work(), filled.asked) == ([], [])


def test_an_export_leaves_the_window_alive_and_can_be_cancelled(filled, monkeypatch):
    def endless(job, path, progress, raw_data):
        with replacing(path) as scratch:
            scratch.write_text("half")
            while True:
                progress(0.5, "Writing")
                threading.Event().wait(0.01)

    monkeypatch.setattr("gui.files.exports.export", endless)
    out = filled.folder / "out.xlsx"
    out.write_text("old")
    filled.files = [out]
    filled.press("Ctrl+E")
    filled.type("Meanwhile\n")
    assert filled.value("setup.site") == "Meanwhile"
    filled.window.tasks.findChild(QToolButton).click()
    filled.finish_tasks()
    assert "cancelled" in filled.status
    assert (out.read_text(), list(filled.folder.glob("*.tmp"))) == ("old", [])


def test_the_results_go_to_a_csv_file(filled):
    out = filled.folder / "results.csv"
    filled.files = [out]
    filled.menu("Export results as CSV")
    filled.finish_tasks()
    heading, *rows = out.read_text(encoding="utf-8-sig").splitlines()
    assert heading.startswith("job,run,analyte,quantity,value,unit,")
    assert rows


def test_the_audit_names_an_overwritten_cell(filled):
    out = filled.folder / "out.xlsx"
    filled.files = [out] * 3
    filled.menu("Export workbook")
    filled.finish_tasks()
    filled.menu("Audit a workbook")
    filled.finish_tasks()
    assert filled.window.findChild(TextDialog).text == ""
    book = openpyxl.load_workbook(out)
    cell = next(cell for row in book["Run 1"].iter_rows() for cell in row if cell.data_type == "f")
    cell.value = 42
    book.save(out)
    filled.menu("Audit a workbook")
    filled.finish_tasks()
    assert cell.coordinate in filled.window.findChildren(TextDialog)[-1].text


def test_the_report_and_printed_sheets(filled, monkeypatch):
    def text_of(path):
        return "".join(page.extract_text() for page in PdfReader(path).pages)

    filled.files, filled.answers = [filled.folder / "report.pdf"], ["With raw data"]
    filled.menu("Export report")
    filled.finish_tasks()
    assert "Simulated site" in text_of(filled.folder / "report.pdf")
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url.toLocalFile()) or True)
    filled.go("log.meter", 1)
    for command in ("Print sheet", "Print blank sheet"):
        filled.menu(command)
        filled.finish_tasks()
    assert ["110.5" in text_of(path) for path in opened] == [True, False]


def test_a_dropped_job_opens(filled):
    filled.menu("Close job")
    content = QMimeData()
    content.setUrls([QUrl.fromLocalFile(filled.path)])
    for kind in (QDragEnterEvent, QDropEvent):
        how = (Qt.DropAction.CopyAction, content, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(filled.window, kind(QPoint(50, 50), *how))
    filled.qtbot.waitUntil(lambda: filled.window.has_job)
    assert filled.window.document.path == filled.path


def test_an_unexpected_error_is_logged_and_shown_and_costs_no_work(filled, monkeypatch):
    shown = []
    monkeypatch.setattr(TextDialog, "exec", lambda dialog: shown.append(dialog.text))
    filled.type("Changed\n")
    try:
        filled.window.document.edit("Fault", lambda job: (put(job, "setup.site", "Half done"), 1 / 0))
    except ZeroDivisionError:
        CrashGuard(filled.window).catch(*sys.exc_info())
    filled.qtbot.waitUntil(lambda: bool(shown))
    assert "ZeroDivisionError" in shown[0]
    assert shown[0] in log_path().read_text(encoding="utf-8")
    (copy,) = log_path().parent.parent.glob("recovery/*.fluebook")
    assert get(load_job(copy, find_form), "setup.site") == filled.value("setup.site") == "Changed"


def test_the_manual_opens_offline_and_is_searched(analyst):
    analyst.press("F1")
    manual = analyst.window.manual
    assert manual.reader.toPlainText().startswith("The window")
    manual.search.setText("DeclarationError")
    assert manual.reader.textCursor().selectedText() == "DeclarationError"
