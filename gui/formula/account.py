"""All that can be said about a cell, as markup for the formula panel. Every text that goes in is escaped."""

import numpy as np
from PySide6.QtGui import QFont

from core.calc import trace
from core.calc.scope import item
from core.calc.trace import Cause, Link
from core.formulas import written
from core.formulas.chain import Chain
from core.formulas.notation import Token, flat
from core.inputs.state import Cell
from core.jobs.job import Job
from core.model.fields import Calculated, Check, Choice, Entry, Formula, Input, Outcome
from core.model.operators import Kind
from core.model.rows import ONE_ROW
from core.review.checks import check_detail, deviation_text, effect_of, quantity_text
from core.views import display
from core.views.layout import in_use
from gui.appearance.theme import colours
from gui.formula.linked_text import Links, muted
from gui.formula.typesetting import Typesetter
from gui.grid.looks import is_asked_for, problem_of
from gui.grid.painting import UNCONFIRMED
from gui.widgets.messages import html, listed
from gui.widgets.symbols import declared_html, symbol_html, token_html

_MOST_LINKS = 14


class CellAccount:
    def __init__(self, job: Job, cell: Cell, font: QFont, room: int) -> None:
        """`room` is the width that an equation has."""
        self.job, self.calculation, self.cell, self.field = job, job.calculation, cell, cell.field
        self.links = Links()
        self._shades = colours()
        self._typeset = Typesetter(self._token, font, room).line
        self._parts: list[str] = []
        self._heading()
        if cell.row < self.calculation.row_count(cell.field.rows, cell.run):
            if isinstance(cell.field, Entry):
                self._entry(cell.field)
            self._formula()
            self._why_empty()
            self._unconfirmed()
            self._list("Uses", [each.link for each in Chain(self.calculation, cell).children])
            self._list("Used by", trace.used_by(self.calculation, cell))
        else:
            self._add(muted("Type or paste here to add rows." if isinstance(self.field, Entry) else "No row yet."))

    @property
    def text(self) -> str:
        return "".join(self._parts)

    def add_section(self, title: str, markup: str) -> None:
        self._section(title)
        self._add(markup)

    def _add(self, markup: str, above: int = 4) -> None:
        if markup:
            self._parts.append(f'<p style="margin-top:{above}px; margin-bottom:0">{markup}</p>')

    def _section(self, title: str) -> None:
        self._add(f"<small><b>{muted(title.upper())}</b></small>", 14)

    def _box(self, markup: str, fill: str) -> None:
        opening = f'<table width="100%" cellpadding="7" cellspacing="0" bgcolor="{fill}" style="margin-top:8px">'
        self._parts.append(f"{opening}<tr><td>{markup}</td></tr></table>")

    def _token(self, token: Token) -> str:
        return self.links.to(token.link.cell, token_html(token)) if token.link else token_html(token)

    def _heading(self) -> None:
        field = self.field
        symbol = f"{symbol_html(field.symbol)}&nbsp;&nbsp;" if field.symbol else ""
        size = "b" if isinstance(field, Check) else "big"
        self._add(f"<{size}><b>{symbol}{declared_html(display.named(self.calculation, field.label))}</b></{size}>", 0)
        self._add(muted(display.place(self.calculation, self.cell, with_field=False)))
        self._add(muted(field.cite if isinstance(field, Entry | Check) else ""), 1)
        self._add(declared_html(field.note), 8)

    def _entry(self, field: Entry) -> None:
        calculation, cell = self.calculation, self.cell
        text, unit = display.cell_text(calculation, cell), display.unit_text(calculation, field, cell.run)
        if problem := problem_of(calculation, cell):
            self._box(f"<b>Cannot be used.</b> {html(problem)}.", self._shades.bad_fill.name())
        elif text:
            kind = Chain(calculation, cell).kind.capitalize()
            self._box(f"{muted(kind)}<br><b>{html(f'{text} {unit}')}</b>", self._shades.heading.name())
        if found := calculation.state.column(field, cell.run).origin(cell.row):
            self._add(muted(f"From {found[0].file}"))
        if not is_asked_for(calculation, cell):
            self._add("Not asked for here, as the job is set up.", 8)
        elif not text:
            self._add("Not entered. It is optional." if field.optional else "Not entered yet.", 8)
        if isinstance(field, Choice):
            self._add(muted(f"One of: {listed(list(field.choices.values()), '; ', 20)}"), 8)
        if isinstance(field, Input) and field.bounds and not field.locked:
            bounds = " and ".join(f"{relation.written} {bound:g}" for relation, bound in field.bounds.items())
            self._add(muted(f"Possible values: {bounds} {field.unit}"), 8)

    def _formula(self) -> None:
        calculation, cell, field = self.calculation, self.cell, self.field
        explained = written.explain(calculation, cell)
        if explained is None:
            return
        if isinstance(field, Check):
            self._check(field, explained)
            return
        sign = Token(f" {explained.sign} ")
        lines = [self._typeset([*(() if n else explained.name), sign], step) for n, step in enumerate(explained.steps)]
        if explained.result:
            lead = "".join(map(token_html, flat([*(() if lines else explained.name), sign])))
            lines.append(f'<p style="margin:3px 0 0 0">{lead}<b>{html(explained.result)}</b></p>')
        if lines:
            self._box("".join(lines), self._shades.heading.name())
        self._add(muted(explained.cite))
        self._parts += [self._typeset([Token("with ")], note) for note in explained.notes]
        self._add(declared_html(explained.case), 8)
        if explained.source:
            self._add(self.links.to(explained.source.cell, html(explained.origin)), 8)
        if isinstance(value := calculation.value(cell), float) and isinstance(field, Formula) and not field.as_date:
            exact = display.brief(value, 12)
            if exact != display.brief(float(display.value_text(field, value)), 12):
                self._add(muted(f"Unrounded: {exact} {display.named(calculation, field.unit)}"))

    def _check(self, check: Check, explained: written.Explanation) -> None:
        calculation, cell, shades = self.calculation, self.cell, self._shades
        outcome, (value, limit) = calculation.outcome(cell), check_detail(calculation, cell)
        fills = {Outcome.FAIL: shades.bad_fill, Outcome.WARNING: shades.warn_fill, Outcome.COVERED: shades.warn_fill}
        lines = [self._typeset([], step) for step in explained.steps]
        lines += [
            f"{muted(title)} {html(text)}<br>" for title, text in (("Measured:", value), ("Allowed:", limit)) if text
        ]
        lines.append(f"<b>{outcome.value.capitalize() if outcome else 'Does not apply'}</b>")
        self._box("".join(lines), (fills.get(outcome, shades.heading) if outcome else shades.heading).name())
        if deviation := outcome is Outcome.COVERED and calculation.deviation_for(cell):
            text = html(f"Covered by {deviation_text(calculation, deviation.row)}")
            self._add(self.links.to(Cell(calculation.form.deviations.what, None, deviation.row), text), 8)
        self._section("What to do" if outcome in fills else "If it is not met")
        self._add(f"{html(effect_of(check))}. {declared_html(check.consequence)}")
        if outcome is Outcome.FAIL and check.is_coverable:
            self._add(muted("If the failure was approved, choose Job > Record a deviation."))

    def _why_empty(self) -> None:
        gaps = trace.why_empty(self.calculation, self.cell) if isinstance(self.field, Calculated) else []
        if gaps:
            self._section("Why it has no value")
        for gap in gaps:
            text = html(display.gap_text(self.calculation, gap, self.cell))
            self._add(text if gap.cell == self.cell else self.links.to(gap.cell, text))
            if gap.cause is Cause.NOT_APPLICABLE and gap.cell == self.cell and self.field.applies is not None:
                deciding = dict.fromkeys(field for node in self.field.applies.walk() for field in node.fields)
                if item(self.calculation.applies(self.field, self.cell.run), self.cell.row) == 0:
                    self._add(muted(f"That depends on: {'; '.join(field.label for field in deciding)}"))

    def _unconfirmed(self) -> None:
        calculation, field = self.calculation, self.field
        if field.unconfirmed and field.key in calculation.state.checked:
            self._add(f"The lab has checked it against its printed source. {self.links.to(field, 'Withdraw')}", 10)
        if sources := sorted(trace.unconfirmed_in(calculation, field, self.cell.run), key=lambda source: source.key):
            lines = [f"<b>{UNCONFIRMED} Not yet compared with the printed source</b>"]
            for source in sources:
                home = Cell(source, calculation.runs_of(source, self.cell.run)[0])
                name = self.links.to(home, f"{symbol_html(source.symbol)} {declared_html(source.label)}")
                lines.append(f"{name} {muted(source.cite)}<br>{self.links.to(source, '<u>Mark as checked</u>')}")
            paragraphs = "".join(f'<p style="margin-top:0; margin-bottom:5px">{line}</p>' for line in lines)
            self._box(paragraphs, self._shades.warn_fill.name())

    def _list(self, title: str, links: list[Link]) -> None:
        links = [link for link in links if np.any(in_use(self.calculation, link.field, link.cell.run))]
        if not links:
            return
        self._section(title)
        rows = []
        for link in links[:_MOST_LINKS]:
            field = link.field
            symbol = f"{symbol_html(field.symbol)}&nbsp; " if field.symbol else ""
            name = self.links.to(link.cell, symbol + declared_html(field.label))
            value = "" if link.row is None else quantity_text(self.calculation, link.cell)
            where = muted(self._where(link))
            if field.kind is Kind.TEXT and len(value) > 10:
                where, value = f"{where} {html(value[:80])}", ""
            figure = html(value) or "&nbsp;"  # Qt drops the gap after an empty cell
            rows.append(f'<tr><td>{name} {where}</td><td align="right" style="white-space:pre">{figure}</td></tr>')
        self._parts.append(f'<table width="100%" cellspacing="0" cellpadding="2">{"".join(rows)}</table>')
        if len(links) > _MOST_LINKS:
            self._add(muted(f"and {len(links) - _MOST_LINKS} more"))

    def _where(self, link: Link) -> str:
        """Only what differs from the cell's own run and row."""
        calculation, cell = self.calculation, self.cell
        parts = [calculation.state.run_name(link.run)] if link.run and link.run != cell.run else []
        if link.row is None:
            parts.append("all rows")
        elif link.field.rows is not ONE_ROW:
            row = display.rows_text(calculation, link.field, [link.row])
            parts += [row] * (row != display.rows_text(calculation, cell.field, [cell.row]))
        return ", ".join(parts)
