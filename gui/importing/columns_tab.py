"""The account of a file's columns, in which the analyst can also point at what each one holds."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView, QVBoxLayout, QWidget

from core.importing.lab.columns import NOT_USED, pointed_columns
from core.importing.lab.roles import ROLES
from core.importing.options import ReadOptions, Use
from core.importing.reading import DataFile
from gui.importing.widgets import Picker, Typed, choice_table, labelled, line_of, text_item

_MOST_COLUMNS = 400


class ColumnsTab(QWidget):
    """`pointed` gives the options with which the file is to be read again."""

    pointed = Signal(object)

    def __init__(self, analytes: Sequence[str]) -> None:
        super().__init__()
        self._options = ReadOptions()
        self._said: dict[str, str] = {}
        self._choices: dict[Any, str] = {None: "Automatic", NOT_USED: "Nothing to import"}
        self._choices |= {role: meaning.removeprefix("the ").capitalize() for role, meaning in ROLES.items()}
        self._choices |= {symbol: f"Results of {symbol}" for symbol in analytes}
        self.pickers: dict[str, Picker] = {}
        self.heading_row = Typed("Row of the headings; 0 if there are none", "none", 70)
        self.heading_row.entered.connect(self._set_heading_row)
        self.table = choice_table("Columns", "Column", "First value", "Used as", "It holds")
        for column in (0, 2):
            self.table.horizontalHeader().setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        self.table.setColumnWidth(1, 95)
        self.table.setColumnWidth(3, 150)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addLayout(line_of(labelled("  The headings are in row", self.heading_row)))
        layout.addWidget(self.table)

    def show_file(self, data: DataFile, options: ReadOptions, uses: Sequence[Use]) -> None:
        self._options = options
        self._said = {column.letter: role for column, role in pointed_columns(data.table, options.columns).items()}
        self.heading_row.setText("" if options.heading_row is None else str(options.heading_row))
        self.heading_row.setPlaceholderText(", ".join(map(str, data.heading_rows)) or "none")
        shown = [(c, use) for c, use in zip(data.table.columns, uses, strict=True) if not c.is_empty][:_MOST_COLUMNS]
        if list(self.pickers) != [column.letter for column, _ in shown]:
            self._make_rows([column.letter for column, _ in shown])
        for row, (column, use) in enumerate(shown):
            self.table.setItem(row, 0, text_item(f"{column.letter}   {column.heading}"))
            self.table.setItem(row, 1, text_item("".join(column.cells.sample()[:1])))
            self.table.setItem(row, 2, text_item(str(use), muted=not (use.is_used or use.warning)))
            said = self._said.get(column.letter)
            self.pickers[column.letter].offer(
                self._choices | ({} if said in self._choices else {said: str(said)}), said
            )

    def _make_rows(self, letters: list[str]) -> None:
        self.table.setRowCount(0)
        self.table.setRowCount(len(letters))
        self.pickers = {letter: Picker(f"What column {letter} holds") for letter in letters}
        for row, (letter, picker) in enumerate(self.pickers.items()):
            picker.picked.connect(lambda role, letter=letter: self._point(letter, role))
            self.table.setCellWidget(row, 3, picker)

    def _point(self, letter: str, role: str | None) -> None:
        said = tuple((at, its) for at, its in {**self._said, letter: role}.items() if its)
        self.pointed.emit(replace(self._options, columns=said))

    def _set_heading_row(self, text: str) -> None:
        self.pointed.emit(replace(self._options, heading_row=int(text[:9]) if text.isdecimal() else None))
