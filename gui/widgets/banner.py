"""A line across the window for news that should not interrupt, and should not be missed."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from gui.appearance import icons
from gui.widgets import messages


class Banners(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.texts: dict[str, str] = {}
        self._frames: dict[str, QFrame] = {}
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)

    def post(
        self, topic: str, text: str, buttons: Mapping[str, Callable[[], object]] | None = None, *, grave: bool = False
    ) -> None:
        """Replaces the last one on the same topic."""
        self.withdraw(topic)
        frame = self._frames[topic] = QFrame()
        self.texts[topic] = text
        frame.setObjectName("banner")
        frame.setProperty("grave", grave)
        row = QHBoxLayout(frame)
        row.setContentsMargins(12, 3, 6, 3)
        row.addWidget(messages.label(text, wrap=True), 1)
        for title, action in (*(buttons or {}).items(), ("", lambda: self.withdraw(topic))):
            button = QToolButton()
            button.setProperty("role", "link")
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.setText(title or "Dismiss")
            if not title:
                button.setIcon(icons.icon("close"))
            button.clicked.connect(lambda _=False, action=action: action())
            row.addWidget(button)
        self._column.addWidget(frame)

    def withdraw(self, *topics: str) -> None:
        for topic in topics:
            if frame := self._frames.pop(topic, None):
                del self.texts[topic]
                frame.hide()
                frame.deleteLater()
