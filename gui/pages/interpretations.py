"""The options in force, how Fluebook interprets the method, and what is not yet confirmed."""

from collections.abc import Iterable, Iterator, Sequence

from core.inputs.state import Cell
from core.views.display import cell_text, rows_text
from gui.appearance.theme import colours
from gui.document import Document
from gui.formula.linked_text import LinkedText, Links, muted
from gui.grid.looks import is_asked_for
from gui.widgets.messages import html
from gui.widgets.symbols import declared_html, symbol_html

TITLE = "Interpretations"


class OptionsPage(LinkedText):
    def __init__(self, document: Document) -> None:
        super().__init__(document, TITLE)
        self.document().setDocumentMargin(16)
        document.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        form, links = self.source_document.job.form, Links()
        sections = [
            self._section("Options in force", "Click one to change it.", (40, 35, 25), self._options(links)),
            self._section(
                "Not yet compared with the printed source",
                "Results that rest on one of these carry a †, until the lab has checked it and marks it so.",
                (45, 33, 22),
                self._unconfirmed(links),
            ),
            self._section(
                "Interpretations of the method",
                "What Fluebook does where the method is misprinted, ambiguous or silent.",
                (22, 78),
                ([f"<b>{declared_html(each.place)}</b>", declared_html(each.text)] for each in form.interpretations),
            ),
        ]
        body = "".join(sections) or muted("This form has no options, and no interpretations of its method.")
        self.show_text(self._sized(TITLE, 1.5, 0) + body, links, keep_place=True)

    def _sized(self, text: str, scale: float, above: int) -> str:
        style = f"font-size:{self.font().pointSizeF() * scale:.1f}pt; font-weight:600"
        return f'<p style="{style}; margin-top:{above}px; margin-bottom:2px">{html(text)}</p>'

    def _section(self, title: str, note: str, percents: Sequence[int], rows: Iterable[Sequence[str]]) -> str:
        rule = f"border-bottom:1px solid {colours().line.name()}"
        lines = [
            "".join(
                f'<td width="{share}%" style="{rule}">{cell}</td>' for share, cell in zip(percents, row, strict=True)
            )
            for row in rows
        ]
        if not lines:
            return ""
        body = "".join(f"<tr>{line}</tr>" for line in lines)
        table = f'<table width="100%" cellpadding="5" style="border-collapse:collapse">{body}</table>'
        return f'{self._sized(title, 1.1, 18)}<p style="margin-top:0; margin-bottom:4px">{muted(note)}</p>{table}'

    def _options(self, links: Links) -> Iterator[list[str]]:
        job = self.source_document.job
        calculation = job.calculation
        cells = (
            Cell(field, run, row)
            for field in job.form.options
            for run in calculation.runs_of(field)
            for row in range(calculation.row_count(field.rows, run))
        )
        for cell in cells:
            if is_asked_for(calculation, cell):
                field, run, row = cell
                name = [field.label, run and job.state.run_name(run), rows_text(calculation, field, [row])]
                text = cell_text(calculation, cell)
                value = f"<b>{html(f'{text} {job.state.unit(field, run)}')}</b>" if text else "not entered"
                value += muted(" (default)" * (bool(text) and job.entry(cell) is None))
                yield [links.to(cell, html(", ".join(filter(None, name)))), value, muted(field.cite)]

    def _unconfirmed(self, links: Links) -> Iterator[list[str]]:
        job = self.source_document.job
        for field in job.form.fields.values():
            if field.unconfirmed:
                checked = field.key in job.state.checked
                cell = Cell(field, job.calculation.runs_of(field)[0])
                yield [
                    links.to(cell, f"{symbol_html(field.symbol)} {declared_html(field.label)}"),
                    muted(field.cite),
                    "<b>Checked.</b> " * checked + links.to(field, "Withdraw" if checked else "Mark as checked"),
                ]
