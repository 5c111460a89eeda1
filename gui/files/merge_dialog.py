"""What to do about a file that somebody else has saved meanwhile, with the cells that both changed."""

from collections.abc import Hashable, Sequence

from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QRadioButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from core.jobs.merging import Merged
from core.record.events import Event
from gui.widgets import messages

MERGE, SAVE_AS, REPLACE = "Merge and save", "Save as…", "Replace their work"
_LONGEST_VALUE = 32


class MergeDialog(QDialog):
    """`answer` is the button that was pressed. Merging waits until each clash has been decided."""

    def __init__(self, parent: QWidget, name: str, merged: Merged, their_events: Sequence[Event]) -> None:
        super().__init__(parent)
        self.setWindowTitle("The file has changed")
        self.answer: str | None = None
        self._choices: dict[Hashable, QButtonGroup] = {}
        column = QVBoxLayout(self)
        column.setSpacing(10)
        who = messages.listed(list(dict.fromkeys(event.who for event in their_events))) or "Somebody"
        column.addWidget(messages.label(f"{who} changed {name} after you opened it.", "heading", wrap=True))
        text = "Merging keeps their edits and yours. "
        if merged.clashes:
            text += "You both changed what is listed here: choose which to keep. The history keeps both."
        else:
            text += "No cell was changed by both of you."
        column.addWidget(messages.label(text, wrap=True))
        if merged.unsigned:
            text = f"{merged.unsigned} has signed the job off without some of these edits. Merging withdraws that."
            column.addWidget(messages.label(text, wrap=True))
        if merged.clashes:
            column.addWidget(self._clashes(merged), 1)
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        box.rejected.connect(self.reject)
        self.buttons = {each: box.addButton(each, box.ButtonRole.ActionRole) for each in (MERGE, SAVE_AS, REPLACE)}
        for each, button in self.buttons.items():
            button.clicked.connect(lambda _=False, each=each: self._end(each))
            button.setAutoDefault(False)
        column.addWidget(box)
        self.buttons[MERGE].setDefault(True)
        self._follow()
        self.resize(*((900, 420) if merged.clashes else (600, column.totalHeightForWidth(600))))

    @property
    def take_theirs(self) -> set[Hashable]:
        return {key for key, choice in self._choices.items() if choice.checkedId() == 1}

    def _clashes(self, merged: Merged) -> QScrollArea:
        table = QWidget()
        grid = QGridLayout(table)
        grid.setHorizontalSpacing(16)
        for at, title in enumerate(("Where", "Yours", "In the file", "Changed by")):
            grid.addWidget(messages.label(title, "muted"), 0, at)
        for side, title in enumerate(("Keep all of yours", "Keep all of theirs") if len(merged.clashes) > 1 else ()):
            link = messages.link_button(title)
            link.clicked.connect(lambda _=False, side=side: self._choose_all(side))
            grid.addWidget(link, 1, 1 + side)
        for row, clash in enumerate(merged.clashes, 2):
            grid.addWidget(messages.label(clash.place, wrap=True), row, 0)
            choice = self._choices[clash.key] = QButtonGroup(self)
            for side, value in enumerate((clash.mine, clash.theirs)):
                shown = " ".join(value.split()) or "(empty)"
                button = QRadioButton(messages.menu_text(shown[:_LONGEST_VALUE] + "…" * (len(shown) > _LONGEST_VALUE)))
                button.setToolTip(messages.tip(value[:2000]))
                choice.addButton(button, side)
                grid.addWidget(button, row, 1 + side)
            choice.idToggled.connect(self._follow)
            grid.addWidget(messages.label(clash.who), row, 3)
        grid.setColumnStretch(0, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        area = QScrollArea()
        area.setWidgetResizable(True)
        area.setWidget(table)
        return area

    def _choose_all(self, side: int) -> None:
        for choice in self._choices.values():
            choice.button(side).setChecked(True)

    def _follow(self) -> None:
        self.buttons[MERGE].setEnabled(all(choice.checkedId() >= 0 for choice in self._choices.values()))

    def _end(self, answer: str) -> None:
        self.answer = answer
        self.accept()
