"""The sheet that a workbook opens on."""

from collections.abc import Sequence

from core.calc.trace import unconfirmed_in
from core.inputs.state import Cell
from core.jobs.signing import signature_text
from core.model.fields import Date, Entry, Field, Formula, Outcome, Text
from core.model.operators import Kind
from core.model.rows import ONE_ROW, OpenRows, Rows
from core.review.completeness import runs_left_out
from core.review.findings import Severity, findings
from core.views.display import row_label
from core.views.spreadsheet import Part
from core.workbook.canvas import Canvas, Role, Style
from core.workbook.export import UNCONFIRMED, Export, verdicts_of
from core.workbook.writing.placement import FIRST_ROW, SUMMARY, Strip, has_qualifier

_PAIRS = 5  # of a column for “<” and one for the value
_LAST = 2 * _PAIRS
_MOST_DETAILS, _MOST_REASONS = 8, 25
_GUIDE = (
    "Every white cell of a table is a live formula; the sheet “Equations” gives each in symbols. A formula first asks "
    "whether its inputs are there and possible, and stays empty if not; its arithmetic comes last. A comparison rounds "
    "the difference of its two sides to nine decimals. Numbers are rounded for display only. The sheets are protected "
    "against slips, with no password. Change inputs freely; to add rows or runs, open this file in Fluebook."
)


def draw_summary(export: Export, outcomes: tuple[Strip, list[object]], contents: Sequence[Canvas]) -> Canvas:
    """`outcomes` are the cells that give each check's outcome, with what they hold."""
    summary = _Summary(export)
    summary.identity()
    form = export.job.form
    summary.results("Results", form.headline)
    judged = [f for f in form.fields.values() if isinstance(f, Formula) and f.verdicts and f not in form.headline]
    summary.results("Verdicts", [field for field in judged if form.homes[field][0].role == "summary"])
    summary.checks(*outcomes)
    summary.gaps()
    summary.results("Options in force", form.options)
    summary.unconfirmed()
    summary.listing("How Fluebook reads the method", [(each.place, each.text) for each in form.interpretations])
    summary.guide(contents)
    return summary.canvas


class _Summary:
    def __init__(self, export: Export) -> None:
        self.export = export
        self.calculation = export.job.calculation
        self.canvas = export.canvas(SUMMARY, "Summary")
        self.row = FIRST_ROW - 1
        self.canvas.need(0, 44)
        for pair in range(_PAIRS):
            self.canvas.need(1 + 2 * pair, 2.4)
            self.canvas.need(2 + 2 * pair, 12)

    def identity(self) -> None:
        export, form = self.export, self.export.job.form
        self._section("Job")
        details = (f for sheet in form.sheets if sheet.role == "details" for grid in sheet.grids for f in grid.fields)
        singles = [f for f in details if isinstance(f, Text | Date) and f.rows is ONE_ROW and not f.per_run]
        given = [f for f in singles if self.calculation.value(Cell(f)) is not None and not getattr(f, "long", False)]
        for field in given[:_MOST_DETAILS]:
            self._text(0, field.label, "label")
            self._link(Cell(field), 1, _LAST, left=True)
            self._next()
        self._pair("Exported", f"{export.stamp.when} by {export.stamp.who}, with Fluebook {export.stamp.version}")
        self._pair("Fingerprint of the inputs at export", export.fingerprint)
        self._pair("Review at export", signature_text(export.job))
        if export.completeness.is_draft:
            self._pair("State at export", f"DRAFT: {export.completeness.summary}", "draft")
        else:
            self._pair("State at export", "Complete")

    def results(self, title: str, fields: Sequence[Field]) -> None:
        shown = [f for f in fields if not (isinstance(f.rows, OpenRows) and f.rows.log) and self._rows_in_use([f])]
        if not shown:
            return
        self._section(title)
        for field in shown:
            if field.rows is ONE_ROW and not field.per_run:
                self._single(field)
        self._by_run([field for field in shown if field.rows is ONE_ROW and field.per_run])
        for rows in dict.fromkeys(field.rows for field in shown if field.rows is not ONE_ROW):
            # Open rows have only numbers, so the first text that is entered in them says what each is.
            entries = self.calculation.form.entries_on.get(rows, []) if isinstance(rows, OpenRows) else []
            naming = [field for field in entries if field.kind is Kind.TEXT and not field.per_run][:1]
            self._by_row(rows, list(dict.fromkeys([*naming, *(field for field in shown if field.rows is rows)])))

    def checks(self, strip: Strip, outcomes: list[object]) -> None:
        if not outcomes:
            return
        self._section("Checks")
        names = {
            Outcome.FAIL: "Failed",
            Outcome.WARNING: "With a warning",
            Outcome.NOT_EVALUATED: "Not evaluated",
            Outcome.PASS: "Passed",
        }
        for outcome, name in names.items():
            self._text(0, name, "label")
            count, formula = float(outcomes.count(outcome.value)), f'COUNTIF({strip.cells()},"{outcome.value}")'
            self.canvas.put(self.row, 1, count, Style("result", "right", "0"), formula, last=2)
            self._next()
        unmet = [each for each in findings(self.calculation) if each.severity in (Severity.FAIL, Severity.WARNING)]
        lines = [(f"{each.severity.value.capitalize()}: {each.place}", each.message) for each in unmet]
        self.listing("Checks not met at export", lines)

    def gaps(self) -> None:
        left_out = runs_left_out(self.calculation).items()
        self.listing("Runs left out at export", [(self.export.run_name(run), reason) for run, reason in left_out])
        state = self.export.completeness
        lines = [(each.place, each.message) for each in state.faults]
        lines += [(f"{item.title} ({item.cite})", lacks) for item, lacks, _ in state.missing_items]
        if len(lines) > _MOST_REASONS:
            lines[_MOST_REASONS:] = [(f"And {len(lines) - _MOST_REASONS} more", "Fluebook lists them all.")]
        self.listing("Why this export is a draft", lines)

    def unconfirmed(self) -> None:
        calculation = self.calculation
        sources = {
            source
            for field, run in calculation.slots()
            if not isinstance(field, Entry)
            for source in unconfirmed_in(calculation, field, run)
        }
        lines = [
            (field.label, f"{field.cite}. See {self._first_strip(field).cells()}.".removeprefix(". "))
            for field in calculation.form.fields.values()
            if field in sources and self._first_strip(field).length
        ]
        self.listing(f"{UNCONFIRMED} Not yet confirmed against the printed source", lines)

    def listing(self, title: str, lines: Sequence[tuple[str, str]]) -> None:
        if lines:
            self._section(title)
        for name, text in lines:
            self._pair(name, text)

    def guide(self, contents: Sequence[Canvas]) -> None:
        self._section("How to read this workbook")
        keys: list[tuple[str, Role, str]] = [
            ("Input", "input", "As entered, or the default. A non-detect has < in the cell to its left."),
            ("Input that was not needed at export", "unneeded", "It counts once a choice calls for it."),
            ("Unusable input", "invalid", "Kept as text, so that nothing is calculated from it."),
            ("Constant", "constant", "Fixed by the source that is cited beside it."),
        ]
        for name, role, text in keys:
            self._text(0, name, role)
            self._text(1, text, "label", _LAST)
            self._next()
        self._text(0, _GUIDE, "paragraph", _LAST)
        self._next()
        self._section("Contents")
        for sheet in contents:
            self._text(0, sheet.name, "link")
            self.canvas.links.append((self.row, 0, sheet.name))
            self._text(1, sheet.contents, "label", _LAST)
            self._next()

    def _single(self, field: Field) -> None:
        self._text(0, self._name(field, None), "label")
        if field.kind is Kind.TEXT:
            self._link(Cell(field), 1, _LAST, left=True)
        else:
            self._value(Cell(field), 0)
            self._text(3, field.cite, "remark", _LAST)
        self._next()

    def _by_run(self, fields: Sequence[Field]) -> None:
        runs = self.calculation.state.run_ids
        for start in range(0, len(runs) if fields else 0, _PAIRS):
            self._headings("", [self.export.run_name(run) for run in runs[start : start + _PAIRS]])
            for field in fields:
                marked = next((run for run in runs if self.export.mark(field, run)), runs[0])
                self._text(0, self._name(field, marked), "label")
                for pair, run in enumerate(runs[start : start + _PAIRS]):
                    self._value(Cell(field, run), pair)
                self._next()

    def _by_row(self, rows: Rows, fields: Sequence[Field]) -> None:
        slots = [(field, run) for field in fields for run in self.calculation.runs_of(field)]
        for start in range(0, len(slots), _PAIRS):
            some = slots[start : start + _PAIRS]
            names = [", ".join(filter(None, [self.export.run_name(run), self._name(f, run)])) for f, run in some]
            self._headings(rows.title, names)
            for row in self._rows_in_use([field for field, _ in some]):
                self._text(0, row_label(self.calculation, rows, row), "label")
                for pair, (field, run) in enumerate(some):
                    if row < self.calculation.row_count(rows, run):
                        self._value(Cell(field, run, row), pair)
                self._next()

    def _rows_in_use(self, fields: Sequence[Field]) -> list[int]:
        slots = [(field, run) for field in fields for run in self.calculation.runs_of(field)]
        rows = ((f, run, row) for f, run in slots for row in range(self.calculation.row_count(f.rows, run)))
        return sorted({row for field, run, row in rows if self.export.applies(field, run, row)})

    def _name(self, field: Field, run: str | None) -> str:
        return field.label + f" ({field.unit})" * bool(field.unit) + self.export.mark(field, run)

    def _first_strip(self, field: Field) -> Strip:
        return self.export.placement.strip(field, self.calculation.runs_of(field)[0])

    def _value(self, cell: Cell, pair: int) -> None:
        column = 1 + 2 * pair
        if has_qualifier(cell.field):
            self._link(cell, column, part="qualifier")
            self._link(cell, column + 1)
        else:
            self._link(cell, column, column + 1)

    def _link(self, cell: Cell, column: int, last: int | None = None, part: Part = "value", left: bool = False) -> None:
        field, run, row = cell
        source = self.export.placement.strip(field, run, part).cell(row)
        style, characters = self.export.shown(field, run, slice(row, row + 1))
        if part == "qualifier":
            style = Style("result", "right", joins="right")
        elif left:
            style = style._replace(role="label", align="left")
        else:
            if has_qualifier(field):
                style = style._replace(align="left", joins="left")
            self.canvas.need(min(column + 1, last or column), characters + 3)
        formula = f'IF({source}="","",{source})' if isinstance(field, Entry) else source
        self.canvas.put(self.row, column, self.export.value(field, run, row, part), style, formula, last)
        if verdicts := verdicts_of(field):
            self.canvas.verdicts.append((Strip(SUMMARY, self.row, column, 1, down=True), verdicts))

    def _headings(self, corner: str, names: Sequence[str]) -> None:
        if self.row > self.canvas.blocks[-1][0] + 1:
            self.row += 1
            self.canvas.blocks.append((self.row, self.row))
        self._text(0, corner, "heading")
        for pair, name in enumerate(names):
            self.canvas.put(self.row, 1 + 2 * pair, name, Style("heading", "center"), last=2 + 2 * pair)
        self._next()

    def _section(self, title: str) -> None:
        self.row += 1
        self.canvas.blocks.append((self.row, self.row))
        self._text(0, title, "section", _LAST)
        self._next()

    def _pair(self, name: str, text: str, role: Role = "label") -> None:
        self._text(0, name, "label")
        self._text(1, text, role, _LAST)
        self._next()

    def _text(self, column: int, text: str, role: Role, last: int | None = None) -> None:
        self.canvas.put(self.row, column, text or None, Style(role), last=last)

    def _next(self) -> None:
        self.canvas.blocks[-1] = (self.canvas.blocks[-1][0], self.row)
        self.row += 1
