"""A reviewer's way through the whole window."""

import pytest
from PySide6.QtCore import Qt

from core.inputs.state import Cell
from core.jobs.signing import sign_off, signed_by
from core.storage.job_file import load_job, save_job
from gui.main_window import MainWindow
from gui.widgets import messages
from gui.workspace import extras
from tests.sample_form import filled_job, find_form, status

VOLUME = Cell(status.volume, "run1")


@pytest.fixture
def path(tmp_path):
    job = filled_job()
    sign_off(job, "Reviewer B")
    save_job(job, tmp_path / "job.fluebook")
    return tmp_path / "job.fluebook"


@pytest.fixture
def window(qtbot):
    window = MainWindow(find_form)
    qtbot.addWidget(window)
    window.show()
    return window


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (b'"gas.volume": 16.0', b'"gas.volume": 15.5', "1 result differs"),
        (b'"value": 300.0', b'"value": 30.0', "changed outside Fluebook"),
    ],
)
def test_opening_says_what_is_not_as_it_was_saved(window, path, old, new, said):
    path.write_bytes(path.read_bytes().replace(old, new, 1))
    window.files.open(path)
    assert said in " ".join(window.banners.texts.values())


def test_looking_at_the_record_changes_nothing(qtbot, window, path):
    window.files.open(path)
    window.workspace.panel(extras.NOTES)
    window.document.go_to(VOLUME)
    for title in ("Uncertainty", "Drawings", "History"):
        window.workspace.open_page(title)
        qtbot.wait(1)
    assert not window.banners.texts and not window.document.is_modified and signed_by(window.document.job)


def test_a_note_that_is_still_being_typed_is_saved_with_its_reason(qtbot, window, path, monkeypatch):
    monkeypatch.setattr(messages, "ask_text", lambda *_: "Asked by the agency")
    window.files.open(path)
    window.document.go_to(VOLUME)
    panel = window.workspace.panel(extras.NOTES)
    qtbot.keyClicks(panel.note, "Class A")
    qtbot.keyClick(panel.note, Qt.Key.Key_Return, Qt.KeyboardModifier.ShiftModifier)
    qtbot.keyClicks(panel.note, "flask")
    window.menus.actions["Save"].trigger()
    saved = load_job(path, find_form)
    assert saved.state.column(status.volume, "run1").notes == {0: "Class A\nflask"}
    assert saved.record.history[-1].reason == "Asked by the agency" and signed_by(saved) is None
