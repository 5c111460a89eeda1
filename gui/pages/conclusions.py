"""What the test comes to, at the top of the summary: the same verdicts and count of checks as in the exports."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy

from core.inputs.state import Cell
from core.model.fields import Outcome
from core.review.checks import counts_text, quantity_text
from core.review.conclusions import Conclusions, ResultLine, VerdictLine, conclusions
from core.review.reservations import Remark
from core.review.runs import has_measurements
from core.views.display import cell_text
from gui.appearance.theme import colours
from gui.document import Document
from gui.formula.linked_text import Links, muted
from gui.widgets.messages import html
from gui.widgets.symbols import declared_html

_SIGNS = {Outcome.PASS: "✓", Outcome.FAIL: "✗", Outcome.WARNING: "!"}
_MOST_UNASKED = 14  # lines of results


class ConclusionsView(QLabel):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._links = document, Links()
        self._shows_all = False
        self.setObjectName("conclusions")
        self.setAccessibleName("Conclusions")
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setWordWrap(True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.LinksAccessibleByMouse)
        self.linkActivated.connect(self._follow, Qt.ConnectionType.QueuedConnection)

    def refresh(self) -> None:
        calculation, self._links = self._document.job.calculation, Links()
        if not has_measurements(calculation, None):
            self.setText(muted("The results will stand here once there are measurements."))
            return
        found = conclusions(calculation)
        rows = "".join(self._verdict(found, line) for line in found.verdicts)
        lines = [self._remark(remark) for remark in found.shared_remarks]
        job = self._document.job
        lines += [html(str(each)) for each in (*job.deleted_runs, *job.cleared_failures)]
        dates = f"Tested {found.dates}. " * bool(found.dates)
        lines += [muted(f"{dates}Checks: {counts_text(found.checks)}."), muted(found.unconfirmed)]
        paragraphs = "".join(f'<p style="margin-top:4px; margin-bottom:0">{line}</p>' for line in lines if line)
        paragraphs += self._results(found.results)
        self.setText(f'<table cellspacing="0" cellpadding="3">{rows}</table>' * bool(rows) + paragraphs)

    def _verdict(self, found: Conclusions, line: VerdictLine) -> str:
        shades = colours()
        colour = {Outcome.PASS: shades.good, Outcome.FAIL: shades.bad}.get(line.news, shades.warn).name()
        result = line.result and self._links.to(
            line.result, html(quantity_text(self._document.job.calculation, line.result))
        )
        verdict = f'<span style="color:{colour}"><b>{_SIGNS.get(line.news, "…")} {html(line.sentence)}</b></span>'
        remarks = "".join(f"<br>{self._remark(remark)}" for remark in found.own_remarks(line))
        cells = (f"<b>{declared_html(line.subject)}</b>", result or "", self._links.to(line.outcome, verdict) + remarks)
        return f"<tr>{''.join(f'<td>{cell}&nbsp;</td>' for cell in cells)}</tr>"

    def _results(self, results: list[ResultLine]) -> str:
        calculation = self._document.job.calculation
        if len(results) > _MOST_UNASKED and not self._shows_all:
            return f'<p style="margin-top:6px">{self._links.to(self._show_all, "Show the results of each run")}</p>'
        runs = [run.name for run in calculation.state.runs] if any(line.runs for line in results) else []

        def figure(cell: Cell | None) -> str:
            text = cell and self._links.to(cell, html(cell_text(calculation, cell) or "–"))
            return f'<td align="right" style="{rule}">{text or ""}</td>'

        rule = f"border-bottom:1px solid {colours().line.name()}; padding:2px 7px"
        has_test = any(line.of_test for line in results)
        head = "".join(
            f'<td align="right" style="{rule}"><b>{html(name)}</b></td>'
            for name in ("", *runs, *["Test"] * has_test, "")
        )
        rows = "".join(
            f'<tr><td style="{rule}">{declared_html(line.label)}</td>'
            + "".join(map(figure, [*line.runs, *[None] * (len(runs) - len(line.runs)), *[line.of_test] * has_test]))
            + f'<td style="{rule}">{muted(line.unit)}</td></tr>'
            for line in results
        )
        return f'<table style="border-collapse:collapse; margin-top:8px"><tr>{head}</tr>{rows}</table>' * bool(results)

    def _show_all(self) -> None:
        self._shows_all = True
        self.refresh()

    def _remark(self, remark: Remark) -> str:
        return self._links.to(remark.cell, html(remark.text))

    def _follow(self, link: str) -> None:
        if isinstance(target := self._links[int(link.removeprefix("to:"))], Cell):
            self._document.go_to(target)
        elif callable(target):
            target()
