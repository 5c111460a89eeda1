"""What the dialog asks of its two pages."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.importing.description import cell_text
from core.importing.options import Question, ReadOptions
from core.importing.plan import Plan
from core.importing.profiles import Profile
from core.importing.reading import DataFile
from core.importing.tables.table import Table
from gui.importing.widgets import Preview


class Page(QWidget):
    """It keeps the analyst's choices, and emits `planned` when `plan` and `questions` follow from them."""

    planned = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.plan = Plan("")
        self.questions: list[Question] = []

    def show_file(self, data: DataFile, options: ReadOptions) -> None:
        raise NotImplementedError

    def answer_to(self, question: Question) -> str | None:
        raise NotImplementedError

    def answer(self, question: Question, answer: str) -> None:
        raise NotImplementedError

    def use(self, saved: Profile) -> None:
        raise NotImplementedError

    def to_save(self, name: str) -> Profile:
        raise NotImplementedError


def show_table(preview: Preview, table: Table, *, as_written: bool = False) -> None:
    def cell(row: int, position: int) -> tuple[str, str]:
        column = table.columns[position]
        if as_written or column.kind == "text":
            return column.written(row), ""
        text = cell_text(column, row)
        if not text and column.written(row):
            return f"gap ({column.written(row)})", "gap"
        return text, "number"

    unit_line = any(column.stated_unit for column in table.columns)
    headings = [column.name + f"\n{column.stated_unit}" * unit_line for column in table.columns]
    preview.fill(headings, len(table), table.rows.__getitem__, cell)
