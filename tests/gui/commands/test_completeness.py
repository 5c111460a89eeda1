import pytest
from PySide6.QtWidgets import QFileDialog

from core.jobs.address import find_cell
from core.jobs.attachments import detach
from gui.commands.completeness import CompletenessDialog
from gui.document import Document
from gui.widgets import messages
from tests.core.report.reading import pipe_job
from tests.jobs import get, put


@pytest.fixture
def job(tmp_path):
    return pipe_job(tmp_path)


def opened(qtbot, job):
    document = Document(job)
    dialog = CompletenessDialog(None, document)
    qtbot.addWidget(dialog)
    return document, dialog


def test_opens_at_the_missing_statement_and_takes_it_as_one_undo_step(qtbot, job):
    put(job, "pipe.story", None)
    document, dialog = opened(qtbot, job)
    assert dialog.items.currentItem().text(2) == "Waits for Pipe · How it was measured"
    qtbot.keyClicks(dialog.text, "<b>=1+1")
    dialog.enter.click()
    assert (get(job, "pipe.story"), dialog.summary.text()) == ("<b>=1+1", "Nothing is missing.")
    document.undo()
    assert get(job, "pipe.story") is None


@pytest.mark.parametrize("leave", [lambda d: d.reject(), lambda d: d.items.setCurrentItem(d.items.topLevelItem(2))])
def test_typed_text_is_not_lost(qtbot, job, leave):
    put(job, "pipe.story", None)
    _, dialog = opened(qtbot, job)
    qtbot.keyClicks(dialog.text, "Paced out")
    leave(dialog)
    assert get(job, "pipe.story") == "Paced out"


def test_attaches_a_drawing_to_its_item_and_names_a_bad_file(qtbot, job, tmp_path, monkeypatch):
    detach(job, job.state.attachments[0])
    (tmp_path / "bad.png").write_text("no picture")
    names, told = [tmp_path / "bad.png", tmp_path / "sketch.png"], []
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(names.pop(0)), ""))
    monkeypatch.setattr(messages, "tell", lambda parent, title, text: told.append(text))
    _, dialog = opened(qtbot, job)
    dialog.attach.click()
    assert "is not a PNG or JPEG" in told[0]
    dialog.attach.click()
    assert (job.state.attachments[0].item, dialog.summary.text()) == ("drawing", "Nothing is missing.")


def test_goes_to_a_missing_input(qtbot, job):
    put(job, "pipe.diameter", None)
    document, dialog = opened(qtbot, job)
    with qtbot.waitSignal(document.cell_wanted) as wanted:
        dialog.go.click()
    assert wanted.args == [find_cell(job, "pipe.diameter")]
