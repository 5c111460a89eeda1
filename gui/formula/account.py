"""All that can be said about a cell, as markup for the formula panel. Every text that goes in is escaped."""

from core.calc import trace
from core.calc.scope import item
from core.calc.trace import Cause, Link
from core.formulas import written
from core.formulas.notation import flat
from core.inputs.state import Cell
from core.jobs.job import Job
from core.model.fields import Calculated, Check, Choice, Constant, Entry, Input, Outcome
from core.model.operators import Kind
from core.model.rows import ONE_ROW
from core.views import display
from gui.appearance.theme import colours
from gui.formula.linked_text import Links, muted
from gui.grid.looks import is_asked_for, problem_of
from gui.grid.painting import UNCONFIRMED
from gui.widgets.messages import html
from gui.widgets.symbols import declared_html, symbol_html, token_html

_MOST_LINKS = 14
_LONGEST_FORMULA = 1200


class CellAccount:
    def __init__(self, job: Job, cell: Cell) -> None:
        self.job, self.calculation, self.cell, self.field = job, job.calculation, cell, cell.field
        self.links = Links()
        self._shades = colours()
        self._parts: list[str] = []
        self._heading()
        if cell.row < self.calculation.row_count(cell.field.rows, cell.run):
            if isinstance(cell.field, Entry):
                self._entry(cell.field)
            self._formula()
            self._why_empty()
            self._unconfirmed()
            self._list("Uses", trace.uses(self.calculation, cell))
            self._list("Used by", trace.used_by(self.calculation, cell))
            self._in_the_workbook()
        else:
            self._add(muted("Type or paste here to add rows." if isinstance(self.field, Entry) else "No row yet."))
        self.text = "".join(self._parts)

    def _add(self, markup: str, above: int = 4) -> None:
        if markup:
            self._parts.append(f'<p style="margin-top:{above}px; margin-bottom:0">{markup}</p>')

    def _section(self, title: str) -> None:
        self._add(f"<small><b>{muted(title.upper())}</b></small>", 14)

    def _box(self, markup: str, fill: str) -> None:
        opening = f'<table width="100%" cellpadding="7" cellspacing="0" bgcolor="{fill}" style="margin-top:8px">'
        self._parts.append(f"{opening}<tr><td>{markup}</td></tr></table>")

    def _tokens(self, tokens: written.Tokens) -> str:
        return "".join(self.links.to(t.link.cell, token_html(t)) if t.link else token_html(t) for t in tokens)

    def _heading(self) -> None:
        field = self.field
        symbol = f"{symbol_html(field.symbol)}&nbsp;&nbsp;" if field.symbol else ""
        size = "b" if isinstance(field, Check) else "big"
        self._add(f"<{size}><b>{symbol}{declared_html(field.label)}</b></{size}>", 0)
        self._add(muted(display.place(self.calculation, self.cell, with_field=False)))
        self._add(muted(field.cite if isinstance(field, Entry | Check) else ""), 1)
        self._add(declared_html(field.note), 8)

    def _entry(self, field: Entry) -> None:
        calculation, cell = self.calculation, self.cell
        text, unit = display.cell_text(calculation, cell), calculation.state.unit(field, cell.run)
        entered = self.job.entry(cell) is not None
        if problem := problem_of(calculation, cell):
            self._box(f"<b>Cannot be used.</b> {html(problem)}.", self._shades.bad_fill.name())
        elif text:
            kind = "Entered" if entered else "Constant" if isinstance(field, Constant) else "Default"
            self._box(f"{muted(kind)}<br><b>{html(f'{text} {unit}')}</b>", self._shades.heading.name())
        if not is_asked_for(calculation, cell):
            self._add("Not asked for here, as the job is set up.", 8)
        elif not text:
            self._add("Not entered. It is optional." if field.optional else "Not entered yet.", 8)
        if isinstance(field, Choice):
            self._add(muted(f"One of: {'; '.join(field.choices.values())}"), 8)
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
        value = calculation.value(cell)
        result = display.result_text(calculation, cell)
        lines = [self._tokens(flat(step)) for step in explained.steps]
        if explained.result:
            lines.append(f"<b>{html(explained.result)}</b>")
        rows = "".join(f'<tr><td width="14">=</td><td>{line}</td></tr>' for line in lines)
        self._box(f'<table cellspacing="0" cellpadding="2">{rows}</table>', self._shades.heading.name())
        if (
            isinstance(value, float)
            and not getattr(field, "as_date", False)
            and display.brief(value, 12) != result.lstrip("<")
        ):
            self._add(muted(f"Unrounded: {display.brief(value, 12)}"))
        for note in explained.notes:
            self._add(f"with {self._tokens(flat(note))}")
        self._add(declared_html(explained.case), 8)
        if explained.source:
            self._add(self.links.to(explained.source.cell, html(explained.origin)), 8)
        self._add(muted(explained.cite))

    def _check(self, check: Check, explained: written.Explanation) -> None:
        outcome, shades = self.calculation.outcome(self.cell), self._shades
        fills = {Outcome.FAIL: shades.bad_fill, Outcome.WARNING: shades.warn_fill, None: shades.heading}
        verdict = outcome.value.capitalize() if outcome else "Does not apply"
        lines = [self._tokens(explained.symbols), self._tokens(explained.numbers), f"<b>{verdict}</b>"]
        rows = "".join(f"<tr><td>{line}</td></tr>" for line in lines)
        self._box(f'<table cellspacing="0" cellpadding="2">{rows}</table>', fills.get(outcome, fills[None]).name())
        self._section("Consequence" if outcome is check.unmet else "If it is not met")
        self._add(declared_html(check.consequence))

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
        if not links:
            return
        self._section(title)
        rows = []
        for link in links[:_MOST_LINKS]:
            field = link.field
            symbol = f"{symbol_html(field.symbol)}&nbsp; " if field.symbol else ""
            name = self.links.to(link.cell, symbol + declared_html(field.label))
            value = "" if link.row is None else display.result_text(self.calculation, link.cell)
            if isinstance(field, Check) and link.row is not None:
                value = display.cell_text(self.calculation, link.cell)
            where = muted(self._where(link))
            if field.kind is Kind.TEXT and len(value) > 10:
                where, value = f"{where} {html(value[:80])}", ""
            figure = (
                html(f"{value} {field.unit}".strip()) if value else "&nbsp;"
            )  # Qt drops the gap after an empty cell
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

    def _in_the_workbook(self) -> None:
        from core.workbook.writing.placement import address_in_workbook, formula_in_workbook

        self._section("In the workbook")
        self._add(muted(address_in_workbook(self.job, self.cell)))
        formula = formula_in_workbook(self.job, self.cell)
        shown = formula[:_LONGEST_FORMULA] + "…" * (len(formula) > _LONGEST_FORMULA)
        self._add(f"<small><code>{html(shown)}</code></small>" if formula else "")
