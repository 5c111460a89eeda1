"""The dialog's questions, its notices, and the settings for reading the file."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QPixmap, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from core.importing.files.text_rows import SEPARATOR_NAMES
from core.importing.notation.times import ORDERS
from core.importing.options import Notice, Question, ReadOptions
from core.parsing import ParseError, parse_number
from gui.appearance import icons
from gui.importing.widgets import Picker, Typed, labelled, line_of
from gui.widgets import messages

_AUTOMATIC: dict[Any, str] = {None: "Automatic"}
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp850", "cp437", "mac-roman", "shift_jis", "gbk")
_TALLEST = 150


def sentence(text: str) -> str:
    return messages.sentence(text[:1].upper() + text[1:])


class Questions(QScrollArea):
    """Each question with its answer beside it."""

    answered = Signal(object, str)

    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._card = QFrame()
        self._card.setObjectName("card")
        self._grid = QGridLayout(self._card)
        self._grid.setContentsMargins(10, 6, 10, 6)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 1)
        self.setWidget(self._card)
        self._rows: dict[tuple[str, str], tuple[QLabel, QLabel, Picker | Typed]] = {}
        self._next_row = 0
        self.hide()

    def answer_box(self, option: str, subject: str = "") -> Picker | Typed:
        return self._rows[option, subject][2]

    def show_questions(self, questions: Sequence[Question], answer_to: Callable[[Question], str | None]) -> None:
        wanted = {(question.option, question.subject): question for question in questions}
        for key in self._rows.keys() - wanted.keys():
            for widget in self._rows.pop(key):
                self._grid.removeWidget(widget)
                widget.hide()
                widget.deleteLater()
        for key, question in wanted.items():
            mark, text, box = self._rows.get(key) or self._add_row(question)
            answer = answer_to(question)
            mark.setPixmap(icons.mark("pass" if answer else "missing").pixmap(16))
            text.setText(sentence(str(question)) + f" Type {question.wanted}." * bool(question.wanted))
            if isinstance(box, Picker):
                box.offer(question.choices, answer)
            else:
                box.setText(answer or "")
        self._card.setProperty("grave", any(not answer_to(question) for question in questions))
        self._card.style().polish(self._card)
        self.setVisible(bool(questions))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        self.setFixedHeight(min(_TALLEST, self._grid.totalHeightForWidth(self.width()) + 4))

    def _add_row(self, question: Question) -> tuple[QLabel, QLabel, Picker | Typed]:
        box: Picker | Typed = Picker(str(question)) if question.choices else Typed(str(question))
        widest = max(map(box.fontMetrics().horizontalAdvance, question.choices.values()), default=0)
        box.setMinimumWidth(min(max(widest + 50, 200), 520))
        signal = box.picked if isinstance(box, Picker) else box.entered
        signal.connect(lambda answer: self.answered.emit(question, answer))
        row = self._rows[question.option, question.subject] = (QLabel(), messages.label(wrap=True), box)
        for column, widget in enumerate(row):
            self._grid.addWidget(widget, self._next_row, column)
        self._next_row += 1
        return row


class Notices(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("What is left out or assumed")
        self.setWordWrap(True)
        self.setIconSize(QSize(15, 15))
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)

    def show_notices(self, problems: Sequence[str], notices: Sequence[Notice]) -> None:
        self.clear()
        indent = QPixmap(self.iconSize())
        indent.fill(Qt.GlobalColor.transparent)
        for problem in problems:
            self.addItem(QListWidgetItem(icons.mark("fail"), sentence(problem)))
        for notice in sorted(notices, key=lambda each: not each.warning):
            self.addItem(QListWidgetItem(icons.mark("warning") if notice.warning else indent, sentence(notice.text)))
        if not self.count():
            self.addItem("Nothing.")


class Settings(QWidget):
    """For a file that was not read as it was meant."""

    changed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._options = ReadOptions()
        lists: dict[str, tuple[str, dict[Any, str]]] = {
            "sheet": ("Sheet", {}),
            "encoding": ("Encoding", {name: name for name in _ENCODINGS}),
            "separator": ("Separated by", {key: name.capitalize() for key, name in SEPARATOR_NAMES.items()}),
            "odd_rows": ("Rows with extra cells", {"skip": "Leave out", "keep": "Keep"}),
            "decimal": ("Decimal mark", {".": "Point", ",": "Comma"}),
            "dates": ("Dates", dict(ORDERS.items())),
            "multipliers": ("Multipliers", {"apply": "Apply", "ignore": "Ignore"}),
            "clock": ("12:30 is", {"h:mm": "12 h 30 min", "m:ss": "12 min 30 s"}),
        }
        self.pickers = {option: Picker(name, _AUTOMATIC | choices, 10) for option, (name, choices) in lists.items()}
        self._boxes = {option: labelled(name, self.pickers[option]) for option, (name, _) in lists.items()}
        for option, picker in self.pickers.items():
            picker.picked.connect(lambda value, option=option: self._change({option: value}))
        self.heading_row = Typed("Row of the headings; 0 if there are none", "Automatic", 80)
        self.heading_row.entered.connect(self._set_heading_row)
        self.bad_values = Typed("Numbers that mark a bad value", "such as 9999; -1", 130)
        self.bad_values.entered.connect(self._set_bad_values)
        boxes = list(self._boxes.values())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(line_of(*boxes[:4], labelled("Headings in row", self.heading_row)))
        layout.addLayout(line_of(*boxes[4:], labelled("Bad values", self.bad_values)))

    def show_options(self, options: ReadOptions, sheets: Sequence[str] | None) -> None:
        """`sheets` is None while it is not known whether the file is a workbook."""
        self._options = options
        self.pickers["sheet"].offer(_AUTOMATIC | {sheet: sheet for sheet in sheets or ()}, options.sheet)
        self._boxes["sheet"].setVisible(bool(sheets))
        for option in ("encoding", "separator", "odd_rows"):
            self._boxes[option].setVisible(not sheets)
        for option, picker in self.pickers.items():
            picker.show_value(getattr(options, option))
        self.heading_row.setText("" if options.heading_row is None else str(options.heading_row))
        self.bad_values.setText("; ".join(f"{value:.15g}" for value in options.bad_values))

    def _change(self, change: dict[str, Any]) -> None:
        self.changed.emit(replace(self._options, **change))

    def _set_heading_row(self, text: str) -> None:
        self._change({"heading_row": int(text[:9]) if text.isdecimal() else None})

    def _set_bad_values(self, text: str) -> None:
        try:
            self._change({"bad_values": tuple(parse_number(part) for part in text.split(";") if part.strip())})
        except ParseError as error:
            messages.tell(self, "Bad values", f"{sentence(str(error))} Put a semicolon between the numbers.")
