from PySide6.QtWidgets import QWidget

import forms
from core.folders import user_folder
from gui.help.selftest import show_selftest
from gui.widgets.text_dialog import TextDialog


def test_it_shows_the_result_and_keeps_the_record(qtbot, monkeypatch):
    small = [info for info in forms.available() if info.key == "m28a"]
    monkeypatch.setattr(forms, "available", lambda: small)
    parent = QWidget()
    qtbot.addWidget(parent)
    show_selftest(parent)
    assert parent.findChild(TextDialog).headline.startswith("PASSED")
    assert len(list(user_folder("validation").iterdir())) == 1
