"""Works the window as a person does: with keys, clicks, menus and answers to its questions."""

from PySide6.QtCore import QEvent, Qt, QTimer, QUrl
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QLineEdit, QMessageBox, QPushButton

import forms
from core.jobs.address import find_cell
from core.storage.job_file import save_job
from gui.app import prepare_application
from gui.commands.letterhead import LetterheadDialog
from gui.commands.supplies import SupplyDialog
from gui.files.merge_dialog import MergeDialog
from gui.importing.dialog import ImportDialog
from gui.main_window import MainWindow
from gui.start.questions import Questions
from tests import sample_form


def find_form(key):
    return sample_form.FORM if key == "sample" else forms.find_form(key)


class Analyst:
    """`answers` are given to the next questions in turn; `asked` keeps what they said. Any other is dismissed.

    The answer to a dialog of several questions is a function, which fills it in and ends it.
    """

    def __init__(self, qtbot, monkeypatch, folder):
        if QApplication.applicationName() != "Fluebook":
            prepare_application()
        self.qtbot, self.folder = qtbot, folder
        self.answers, self.asked, self.files = [], [], []
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: (str(self.files.pop(0)) if self.files else "", ""))
        self.window = MainWindow(find_form)
        self._watch = QTimer(self.window, interval=5)
        self._watch.timeout.connect(self._answer)
        self._watch.start()
        self.window.resize(1366, 705)
        self.window.show()
        self._activate()

    def leave(self):
        self.window.tasks.stop_all()
        self.window.files.adopt(None)
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def _activate(self):
        if not self.window.isActiveWindow():
            self.window.activateWindow()
            self.qtbot.waitUntil(self.window.isActiveWindow)

    def _answer(self):
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QMessageBox):
            self.asked.append(dialog.text())
            wanted = self.answers.pop(0) if self.answers else None
            buttons = [button for button in dialog.buttons() if button.text() == wanted]
            buttons[0].click() if buttons else dialog.reject()
        elif isinstance(dialog, Questions | SupplyDialog | LetterheadDialog | ImportDialog | MergeDialog):
            self.asked.append(dialog.windowTitle())
            self.answers.pop(0)(dialog) if self.answers else dialog.accept() if isinstance(
                dialog, Questions
            ) else dialog.reject()
        elif dialog is not None and (line := dialog.findChild(QLineEdit)):
            self.asked.append(dialog.findChild(QLabel).text())
            line.setText(self.answers.pop(0) if self.answers else "")
            dialog.accept() if line.text() else dialog.reject()

    @property
    def job(self):
        return self.window.document.job

    @property
    def workspace(self):
        return self.window.workspace

    @property
    def grid(self):
        return self.workspace.grid

    @property
    def at(self):
        """The current cell's key, and its row from 1."""
        cell = self.window.document.cell
        return cell.field.key, cell.row + 1

    @property
    def status(self):
        return self.window.statusBar().currentMessage()

    def open_filled(self):
        self.path = self.folder / "filled.fluebook"
        save_job(sample_form.filled_job(), self.path)
        self.window.files.open(self.path)

    def cell(self, key, row=None, run=1):
        return find_cell(self.job, key, run, row)

    def value(self, key, row=None, run=1):
        return self.job.value(self.cell(key, row, run))

    def column(self, key, run=1):
        cell = self.cell(key, 1 if key.startswith(("log", "leaks")) else "Pb", run)
        return self.job.state.column(cell.field, cell.run).as_list()

    def go(self, key, row=None, run=1):
        self._activate()
        self.window.document.go_to(self.cell(key, row, run))
        QApplication.processEvents()

    def look(self, key, row=None, run=1):
        cell = self.cell(key, row, run)
        self.workspace.page.catch_up()
        return next(v.cells.look(*spot) for v in self.workspace.page.views if (spot := v.cells.spot_of(cell)))

    def click(self, key, row=None, run=1, held=Qt.KeyboardModifier.NoModifier):
        cell = self.cell(key, row, run)
        view = next(view for view in self.workspace.page.views if view.cells.spot_of(cell))
        QTest.mouseClick(
            view.viewport(), Qt.MouseButton.LeftButton, held, view.box_of(view.cells.spot_of(cell)).center()
        )

    def type(self, text):
        """A tab is Tab and a line break is Enter."""
        self._activate()
        for character in text:
            target = QApplication.focusWidget()
            if character in "\t\n":
                self.press("Tab" if character == "\t" else "Return")
            elif character.isascii():
                QTest.keyClicks(target, character)
            else:
                QApplication.sendEvent(
                    target, QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, character)
                )

    def press(self, *keys):
        for key in keys:
            self._activate()
            combination = QKeySequence(key)[0]
            QTest.keyClick(self.window.windowHandle(), combination.key(), combination.keyboardModifiers())
            QApplication.processEvents()

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def menu(self, name):
        action = self.window.menus.actions[name]
        assert action.isEnabled()
        action.trigger()
        QApplication.processEvents()

    def push(self, name):
        button = next(b for b in self.window.findChildren(QPushButton) if b.accessibleName() == name and b.isVisible())
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)
        QApplication.processEvents()

    def reviewed(self):
        self.qtbot.waitUntil(lambda: self.workspace.review.is_current)
        return self.workspace.findings.shown

    def finish_tasks(self):
        self.qtbot.waitUntil(lambda: not self.window.tasks.running, timeout=120_000)

    def panel_text(self):
        panel = self.workspace.panel("Formula")
        panel.refresh()
        return panel.toPlainText()

    def follow(self, target):
        """Clicks the formula panel's link to a cell or a field."""
        panel = self.workspace.panel("Formula")
        panel.refresh()
        panel.anchorClicked.emit(QUrl(f"to:{panel.links.index(target)}"))


def masses_only(analyst, *metals, runs=3):
    """Starts a Method 29 job whose laboratory gives µg, by answering its questions."""

    def answer(dialog):
        for cell, box in dialog.boxes.items():
            if cell.field.key == "metals.analysed":
                box.setChecked(cell.field.rows.keys[cell.row] in metals)
            elif wanted := [key for key in getattr(cell.field, "choices", ()) if key in ("mass", "none")]:
                box.setCurrentIndex(list(cell.field.choices).index(wanted[0]))
        dialog.runs.setValue(runs)
        dialog.accept()

    analyst.answers = [answer]
    analyst.window.new_job("m29")
    analyst.asked.clear()
