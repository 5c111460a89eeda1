"""Labels and questions that show any text as it is. Left alone, Qt takes `<b>` for markup and `&` for a shortcut."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLabel,
    QLineEdit,
    QMessageBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

CANCEL = "Cancel"


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """Roles: "title", "part", "heading", "muted"."""
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setProperty("role", role)
    made.setWordWrap(wrap)
    return made


def link_button(text: str, role: str = "link") -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setProperty("role", role)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    button.setCursor(Qt.CursorShape.PointingHandCursor)
    return button


def html(text: str) -> str:
    return escape(text).replace("\n", "<br>")


def tip(text: str) -> str:
    return f"<qt>{html(text)}</qt>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def listed(names: Sequence[str], between: str = ", ", most: int = 8) -> str:
    return between.join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)


def sentence(text: str) -> str:
    return text if text.endswith((".", "?", "!")) else f"{text}."


def tell(parent: QWidget | None, title: str, text: str) -> None:
    choose(parent, title, text, "OK")


def choose(parent: QWidget | None, title: str, text: str, *buttons: str) -> str | None:
    """The button that was pressed, or None for Cancel. The first is the default."""
    box = QMessageBox(parent)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText(text)
    roles = QMessageBox.ButtonRole
    made = [box.addButton(menu_text(n), roles.RejectRole if n == CANCEL else roles.AcceptRole) for n in buttons]
    box.setDefaultButton(made[0])
    box.exec()
    pressed = next((name for name, button in zip(buttons, made, strict=True) if button is box.clickedButton()), None)
    box.deleteLater()
    return None if pressed == CANCEL else pressed


def ask_text(parent: QWidget | None, title: str, prompt: str, text: str = "") -> str | None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(420)
    line = QLineEdit(text)
    line.selectAll()
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    accept = buttons.button(QDialogButtonBox.StandardButton.Ok)
    accept.setEnabled(bool(text.strip()))
    line.textChanged.connect(lambda typed: accept.setEnabled(bool(typed.strip())))
    layout = QVBoxLayout(dialog)
    for widget in (label(prompt, wrap=True), line, buttons):
        layout.addWidget(widget)
    answer = line.text() if dialog.exec() else None
    dialog.deleteLater()
    return answer
