"""What the window shows while no job is open: the methods, their examples, recent jobs and unsaved work."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal, SignalInstance
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QLabel, QPushButton, QScrollArea, QVBoxLayout, QWidget

import forms
from core.model.info import FormInfo
from core.storage.recovery import Unsaved, unsaved_work
from core.version import VERSION
from gui import settings
from gui.appearance import icons
from gui.widgets import messages


def _button(text: str, name: str) -> QPushButton:
    button = QPushButton(messages.menu_text(text))
    button.setAccessibleName(name)
    return button


def _card() -> QFrame:
    card = QFrame()
    card.setObjectName("card")
    return card


class StartScreen(QScrollArea):
    new_wanted = Signal(str)
    example_wanted = Signal(str)
    open_wanted = Signal(object)  # a path, or None to browse
    template_wanted = Signal(object)
    recovery_wanted = Signal(object)
    discard_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidgetResizable(True)
        self._em = self.fontMetrics().height()
        self._cards = [self._method(info) for info in forms.available()]
        self._grid, self._columns = QGridLayout(), 0
        self._grid.setSpacing(10)
        main = QVBoxLayout()
        main.setSpacing(10)
        for unsaved in unsaved_work():
            main.addWidget(self._recovery(unsaved))
        main.addWidget(messages.label("Start a job", "title"))
        main.addLayout(self._grid)
        main.addStretch()
        body = QWidget()
        row = QHBoxLayout(body)
        row.setContentsMargins(32, 26, 32, 20)
        row.setSpacing(32)
        row.addWidget(self._side())
        row.addLayout(main, 1)
        self.setWidget(body)

    def _side(self) -> QWidget:
        side, logo, brand = QWidget(), QLabel(), QHBoxLayout()
        side.setFixedWidth(18 * self._em)
        logo.setPixmap(icons.application_icon().pixmap(52, 52))
        brand.addWidget(logo)
        brand.addSpacing(6)
        brand.addWidget(messages.label("Fluebook", "brand"), 1)
        browse = _button("Open a job or workbook…", "Open")
        browse.setDefault(True)
        browse.clicked.connect(lambda: self.open_wanted.emit(None))
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(brand)
        column.addWidget(
            messages.label("Air emission test methods, with the formula behind every number.", "muted", wrap=True)
        )
        column.addSpacing(12)
        column.addWidget(browse)
        column.addSpacing(16)
        column.addWidget(messages.label("Recent", "heading"))
        recent = settings.recent_files()[:8]
        for path in recent:
            column.addWidget(self._file(path, side.width() - 20, self.open_wanted))
        if not recent:
            column.addWidget(messages.label("Jobs that you open or save will be listed here.", "muted", wrap=True))
        if templates := settings.templates():
            column.addSpacing(16)
            column.addWidget(messages.label("New job from a template", "heading"))
            for path in templates:
                column.addWidget(self._file(path, side.width() - 20, self.template_wanted))
        column.addStretch()
        column.addWidget(messages.label(f"Version {VERSION}", "muted"))
        return side

    def _file(self, path: Path, width: int, wanted: SignalInstance) -> QPushButton:
        button = _button("", path.name)
        button.setObjectName("recent")
        button.setToolTip(messages.tip(str(path)))
        button.setFixedHeight(2 * self._em + 12)
        button.clicked.connect(lambda: wanted.emit(path))
        column = QVBoxLayout(button)
        column.setContentsMargins(8, 4, 8, 4)
        column.setSpacing(0)
        for text, role in ((path.name, ""), (str(path.parent), "muted")):
            column.addWidget(
                messages.label(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, width), role)
            )
        return button

    def _method(self, info: FormInfo) -> QFrame:
        card, buttons = _card(), QHBoxLayout()
        for text, signal in (("New job", self.new_wanted), ("Example", self.example_wanted)):
            button = _button(text, f"{text}: {info.title}")
            button.setFlat(text == "Example")
            button.clicked.connect(lambda _=False, signal=signal: signal.emit(info.key))
            buttons.addWidget(button)
        buttons.addStretch()
        column = QVBoxLayout(card)
        column.setContentsMargins(14, 11, 14, 11)
        column.setSpacing(4)
        column.addWidget(messages.label(info.title, "heading", wrap=True))
        column.addWidget(messages.label(info.summary, "muted", wrap=True))
        column.addStretch()
        column.addSpacing(3)
        column.addLayout(buttons)
        return card

    def _recovery(self, unsaved: Unsaved) -> QFrame:
        card = _card()
        card.setProperty("grave", True)
        row = QHBoxLayout(card)
        row.setContentsMargins(14, 8, 10, 8)
        when = f"{unsaved.when:%Y-%m-%d %H:%M}"
        text = f"Fluebook did not close normally. It kept the unsaved work on “{unsaved.name}” of {when}."
        row.addWidget(messages.label(text, wrap=True), 1)
        for title, signal in (("Recover", self.recovery_wanted), ("Discard", self.discard_wanted)):
            button = _button(title, title)
            button.clicked.connect(partial(self._emit, signal, unsaved))
            row.addWidget(button)
        return card

    def _emit(self, signal: SignalInstance, unsaved: Unsaved, checked: bool = False) -> None:
        signal.emit(unsaved)

    def resizeEvent(self, event: QResizeEvent) -> None:
        columns = max(1, min(4, (self.width() - 18 * self._em - 96) // (20 * self._em)))
        if columns != self._columns:
            self._columns = columns
            for number, card in enumerate(self._cards):
                self._grid.removeWidget(card)
                self._grid.addWidget(card, *divmod(number, columns))
            for column in range(4):
                self._grid.setColumnStretch(column, int(column < columns))
        super().resizeEvent(event)
