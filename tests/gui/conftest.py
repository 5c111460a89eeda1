import pytest
from PySide6.QtWidgets import QApplication

from tests.gui.analyst import Analyst


@pytest.fixture
def analyst(qtbot, monkeypatch, tmp_path, private_user_folder):
    made = Analyst(qtbot, monkeypatch, tmp_path)
    yield made
    made.leave()
    QApplication.clipboard().clear()


@pytest.fixture
def blank(analyst):
    """With a new job of the sample form."""
    analyst.window.files.new("sample")
    return analyst


@pytest.fixture
def filled(analyst):
    """With the filled-in sample job, opened from its file."""
    analyst.open_filled()
    return analyst
