"""A finding too long for a message box, which can be copied or saved."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from gui.appearance import icons
from gui.widgets import messages


class TextDialog(QDialog):
    """`mark` is one of the status marks."""

    def __init__(self, parent: QWidget | None, title: str, mark: str, headline: str, about: str, text: str) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.headline, self.text = headline, text
        sign, head = QLabel(), QHBoxLayout()
        sign.setPixmap(icons.mark(mark).pixmap(24, 24))
        head.addWidget(sign)
        head.addWidget(messages.label(headline, "heading", wrap=True), 1)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.buttons.rejected.connect(self.reject)
        copy = self.buttons.addButton("Copy", QDialogButtonBox.ButtonRole.ActionRole)
        copy.setAutoDefault(False)
        copy.clicked.connect(lambda: QApplication.clipboard().setText("\n".join((headline, about, text))))
        column = QVBoxLayout(self)
        column.setSpacing(10)
        column.addLayout(head)
        column.addWidget(messages.label(about, wrap=True))
        if text:
            details = QPlainTextEdit(text)
            details.setReadOnly(True)
            column.addWidget(details, 1)
        column.addWidget(self.buttons)
        self.resize(760 if text else 520, 440 if text else column.totalHeightForWidth(520))
