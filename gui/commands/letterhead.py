"""The laboratory's name, address, logo and paper, for every report from this PC."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QWidget,
)

from core.errors import FluebookError
from core.report.letterhead import PAPERS, Letterhead, load_letterhead, save_letterhead
from gui.widgets import file_dialogs, messages

_TITLE = "Letterhead and paper"


class LetterheadDialog(QDialog):
    def __init__(self, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(_TITLE)
        self.setMinimumWidth(480)
        note = "They serve every report and printed sheet from this PC. Without a name, the job's laboratory is used."
        try:
            self._letterhead = load_letterhead()
        except FluebookError as error:
            self._letterhead, note = Letterhead(), messages.sentence(str(error))
        self.name, self.address = QLineEdit(self._letterhead.name), QPlainTextEdit(self._letterhead.address)
        self.address.setTabChangesFocus(True)
        self.address.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 12)
        self.paper, self._logo = QComboBox(), messages.label(role="muted")
        self.paper.addItems(list(PAPERS))
        self.paper.setCurrentText(self._letterhead.paper)
        logo = QHBoxLayout()
        logo.addWidget(self._logo, 1)
        for title, command in (("Choose a &logo…", self.choose_logo), ("&Remove", self._remove_logo)):
            logo.addWidget(button := QPushButton(title, autoDefault=False))
            button.clicked.connect(command)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Save | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        rows = QFormLayout(self)
        rows.addRow("&Name", self.name)
        rows.addRow("&Address", self.address)
        rows.addRow("Logo", logo)
        rows.addRow("&Paper", self.paper)
        rows.addRow(messages.label(note, "muted", wrap=True))
        rows.addRow(buttons)
        self._show_logo()

    def choose_logo(self) -> None:
        if path := file_dialogs.ask_to_read(self, "Choose a logo", "Pictures (*.png *.jpg *.jpeg)"):
            try:
                self._letterhead = self._letterhead.with_logo(path)
            except FluebookError as error:
                messages.tell(self, _TITLE, messages.sentence(str(error)))
            self._show_logo()

    def _remove_logo(self) -> None:
        self._letterhead = replace(self._letterhead, logo=b"")
        self._show_logo()

    def _show_logo(self) -> None:
        picture = QPixmap()
        if self._letterhead.logo and picture.loadFromData(self._letterhead.logo):
            self._logo.setPixmap(
                picture.scaled(160, 48, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation)
            )
        else:
            self._logo.setText("A picture" if self._letterhead.logo else "None")

    def accept(self) -> None:
        name, address = self.name.text().strip(), self.address.toPlainText().strip()
        try:
            save_letterhead(replace(self._letterhead, name=name, address=address, paper=self.paper.currentText()))
        except FluebookError as error:
            messages.tell(self, _TITLE, messages.sentence(str(error)))
        else:
            super().accept()


def edit_letterhead(parent: QWidget) -> None:
    dialog = LetterheadDialog(parent)
    dialog.exec()
    dialog.deleteLater()
