"""The sheet that a workbook opens on. Each result is a link, and is withheld while an input is lacking."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby

from core.inputs.state import Cell
from core.jobs.job import Job
from core.jobs.signing import signature_text
from core.model.fields import Date, Entry, Field, Outcome, Text
from core.model.operators import Kind
from core.model.rows import ONE_ROW
from core.model.sheets import Grid
from core.review.checks import quantity_text
from core.review.conclusions import ResultLine, VerdictLine
from core.views.display import cell_text, named, row_label, unit_text
from core.workbook.canvas import Align, ErrorValue, Role, Style
from core.workbook.references import Area
from core.workbook.translating.content import Column, in_use
from core.workbook.translating.template import NO_VALUE, Key, Part, quoted
from core.workbook.writing.book import SUMMARY, Book
from core.workbook.writing.drawing import formats
from core.workbook.writing.drawing.lines import in_shown_unit
from core.workbook.writing.drawing.placement import CHANGED, LACKING
from core.workbook.writing.drawing.worksheet import SLOTS, Worksheet, columns_of
from core.workbook.writing.notes import Remarks

WITHHELD = "withheld"
_RESERVED = ", with reservations"
_MOST_DETAILS, _MOST_REMARKS = 8, 14
_LONG_LIST = 8
_LABEL, _UNIT = 4, 2  # slots


def draw_summary(book: Book, job: Job, exported: str, remarks: Remarks, tabs: Sequence[str]) -> Worksheet:
    summary = _Summary(book)
    summary.identity(job, exported)
    summary.verdicts()
    summary.remarks(remarks)
    summary.results()
    for grid in (grid for sheet in job.form.sheets for grid in sheet.grids if grid.on_summary):
        summary.table(grid)
    options = (field for field in job.form.options if not field.per_run and in_use(book.calculation, field, None)[0])
    summary.pairs("Options in force at export", [summary.pair(field) for field in options])
    summary.contents(tabs)
    return summary.sheet


def _field_of(line: ResultLine) -> Field:
    return next(cell.field for cell in (*line.runs, line.of_test) if cell)


class _Summary:
    def __init__(self, book: Book) -> None:
        self.book, self.calculation, self.concluded = book, book.calculation, book.conclusions
        self.sheet = Worksheet(book.cells, SUMMARY, "Summary")

    def pair(self, field: Field) -> tuple[str, str]:
        return named(self.calculation, field.label), quantity_text(self.calculation, Cell(field))

    def identity(self, job: Job, exported: str) -> None:
        details = (
            f for sheet in job.form.sheets if sheet.role == "details" for grid in sheet.grids for f in grid.fields
        )
        singles = [f for f in details if isinstance(f, Text | Date) and f.rows is ONE_ROW and not f.per_run]
        given = [f for f in singles if cell_text(self.calculation, Cell(f)) and not getattr(f, "long", False)]
        dates = [("Dates of the test", self.concluded.dates)] * bool(self.concluded.dates)
        record = [("Exported", exported), ("Review at export", signature_text(job))]
        self.pairs("", [*dates, *map(self.pair, given[:_MOST_DETAILS]), *record], 2)

    def pairs(self, title: str, pairs: Sequence[tuple[str, str]], name_slots: int = 3) -> None:
        """Two to a row."""
        sheet, half = self.sheet, SLOTS // 2
        first = sheet.row
        if title and pairs:
            sheet.section(title)
        for start in range(0, len(pairs), 2):
            for slot, (name, text) in zip((0, half), pairs[start : start + 2], strict=False):
                sheet.text(slot, name_slots, name, "remark")
                sheet.text(slot + name_slots, half - name_slots, text[:400])
            sheet.next()
        sheet.keep_together(first)

    def verdicts(self) -> None:
        sheet, first = self.sheet, self.sheet.row
        if not self.concluded.verdicts:
            return
        sheet.section("Verdicts" if len(self.concluded.verdicts) > 1 else "Verdict")
        wide = self._slots(cell for line in self.concluded.verdicts for cell in (line.result, line.limit))
        subject = SLOTS - 6 - 2 * wide
        headings = [(subject, ""), (wide, "Result"), (wide, "Limit"), (2, "Unit"), (2, "Verdict"), (2, "Source")]
        sheet.texts(headings, "heading")
        for line in self.concluded.verdicts:
            sheet.text(0, subject, line.subject, "strong")
            for slot, cell in ((subject, line.result), (subject + wide, line.limit)):
                self._link(cell, slot, wide)
            sheet.text(SLOTS - 6, 2, line.unit)
            self._verdict(line, SLOTS - 4)
            sheet.text(SLOTS - 2, 2, line.cite, "remark")
            sheet.next()
        sheet.keep_together(first)

    def _verdict(self, line: VerdictLine, slot: int) -> None:
        """A pass says at once that it has reservations."""
        canvas, places = self.sheet.canvas, self.book.cells.placement.places
        outcome, count = (places[Key(cell.field, None)].area(cell.row).text() for cell in (line.outcome, line.reserved))
        words, news = line.verdict.outcome.choices, dict(line.verdict.outcome.verdicts)
        value, reserved = words[line.key], words["meets"] + _RESERVED
        if line.key == "meets" and self.calculation.value(line.reserved) != 0:
            value = reserved
        ending = f'IF({outcome}={quoted(words["meets"])},IF(IFERROR({count}=0,FALSE),"",{quoted(_RESERVED)}),"")'
        first, last = columns_of(slot, 2)
        formula = f"IF({LACKING}>0,{quoted(WITHHELD)},{outcome}&{ending})"
        canvas.put(self.sheet.row, first, value, Style("strong"), formula, last)
        canvas.verdicts.append(
            (Area(SUMMARY, self.sheet.row, first, self.sheet.row, first), news | {reserved: Outcome.WARNING})
        )

    def remarks(self, remarks: Remarks) -> None:
        """They are sentences about the job as it was exported, and so go once an input is changed."""
        sheet = self.sheet
        for number, (text, area) in enumerate(remarks[:_MOST_REMARKS]):
            instead = "" if number else "Inputs were changed after the export. The Notes give the remarks of that time."
            formula = f"IF({CHANGED}>0,{quoted(instead)},{area.text()})"
            sheet.canvas.put(sheet.row, 0, text, Style("label"), formula, columns_of(0, SLOTS)[1])
            sheet.next(None)
        if len(remarks) > _MOST_REMARKS:
            sheet.note(f"The Notes have {len(remarks) - _MOST_REMARKS} more.")

    def results(self) -> None:
        concluded, sheet = self.concluded, self.sheet
        known = {tuple(line.runs) for line in concluded.results}
        judged = [
            ResultLine(line.subject, line.unit, line.runs, line.result)
            for line in concluded.verdicts
            if line.runs and tuple(line.runs) not in known
        ]
        lines = [*concluded.times, *dict(zip(map(repr, judged), judged, strict=True)).values(), *concluded.results]
        if not lines:
            return
        sheet.section("Results")
        runs = self.calculation.state.run_ids if any(line.runs for line in lines) else ()
        sizes = Counter(_field_of(line) for line in lines)

        def table_of(line: ResultLine) -> tuple[int, Field | None]:
            """A long list has a table of its own, so that a page need not begin without headings."""
            slots = self._slots([*line.runs, line.of_test]) if len(runs) > 3 and line not in concluded.times else 2
            return slots, _field_of(line) if sizes[_field_of(line)] >= _LONG_LIST else None

        for (slots, _), alike in groupby(lines, table_of):
            self._result_table(list(alike), runs, slots)
        if renamed := [run for run in self.calculation.state.runs if self.book.run_tabs[run.id] != run.name]:
            sheet.note("; ".join(f"{self.book.run_tabs[run.id]} is {run.name}" for run in renamed if runs))

    def _result_table(self, lines: Sequence[ResultLine], runs: Sequence[str], slots: int) -> None:
        sheet = self.sheet
        wanted = slots * (len(runs) + any(line.of_test for line in lines))
        label = min(_LABEL + _UNIT, max(_LABEL, SLOTS - wanted))
        at_once = (SLOTS - label) // slots
        names = [*(self.book.run_tabs[run] for run in runs), *["Test"] * any(line.of_test for line in lines)]
        for start in range(0, len(names), at_once):
            first, some = sheet.row, names[start : start + at_once]
            for number, name in enumerate(some):
                sheet.text(label + number * slots, slots, name, "heading")
            sheet.next("heading")
            for line in lines:
                cells = [*line.runs, *[None] * (len(runs) - len(line.runs)), line.of_test][start : start + at_once]
                if any(cells):
                    sheet.text(0, label, ", ".join(filter(None, (line.label, line.unit))))
                    for number, cell in enumerate(cells):
                        role: Role = "strong" if cell is line.of_test else "result"
                        self._link(cell, label + number * slots, slots, role)
                    sheet.next()
            sheet.keep_together(first)

    def table(self, grid: Grid) -> None:
        """With its rows across, as the runs stand above it."""
        sheet, first, calculation = self.sheet, self.sheet.row, self.calculation
        rows = range(calculation.row_count(grid.rows, None))
        slots = (SLOTS - _LABEL) // len(rows)
        sheet.section(grid.title)
        sheet.texts([(_LABEL, ""), *((slots, row_label(calculation, grid.rows, row)) for row in rows)], "heading")
        for field in (field for field in grid.fields if not field.retired):
            unit = unit_text(calculation, field, None)
            sheet.text(0, _LABEL, ", ".join(filter(None, (named(calculation, field.label), unit))))
            for row in rows:
                self._link(Cell(field, None, row), _LABEL + row * slots, slots)
            sheet.next()
        sheet.keep_together(first)

    def contents(self, tabs: Sequence[str]) -> None:
        sheet = self.sheet
        first = sheet.row
        sheet.end_printing()
        sheet.section("Sheets")
        for start in range(0, len(tabs), SLOTS):
            for slot, name in enumerate(tabs[start : start + SLOTS]):
                sheet.text(slot, 1, name, "link")
                sheet.canvas.links.append((sheet.row, columns_of(slot)[0], Area(name, 0, 0, 0, 0)))
            sheet.next(None)
        sheet.keep_together(first)

    def _column(self, cell: Cell) -> Column | None:
        """That which holds the cell, in the unit that the job shows."""
        content, (field, run, row) = self.book.content, cell
        run = run if field.per_run else None
        part: Part = "entry" if isinstance(field, Entry) else "value"
        column = content.has(in_shown_unit(content, field, run) or content.key(field, run, part))
        return column if column is not None and row < len(column.needed) and column.needed[row] else None

    def _slots(self, cells: Iterable[Cell | None]) -> int:
        found = ((self._column(cell), cell.row) for cell in cells if cell)
        return max((self.book.cells.slots_for(column, [row]) for column, row in found if column), default=1)

    def _link(self, cell: Cell | None, slot: int, slots: int = 1, role: Role = "result") -> None:
        if cell is None:
            return
        column, row = self._column(cell), cell.row
        if column is None:
            self.sheet.text(slot, slots, NO_VALUE)
            return
        mark_at, last = columns_of(slot, slots)
        mark = self.book.cells.mark_of(column)
        is_wide = slots == 1 and self.book.cells.takes_whole_slot(column)
        aligned: list[tuple[Align, int, int]] = [
            ("left", mark_at if is_wide else 2 * slot, last),
            ("right", mark_at, mark_at),
        ]
        for each, (align, at, end) in zip(filter(None, (column, mark)), aligned, strict=False):
            canvas, cells = self.sheet.canvas, self.book.cells
            source = cells.placement.places[each.key].area(row).text()
            value = cells.stored.cells(each, slice(row, row + 1)).tolist()[0]
            if each is mark:
                source, value = f'{source}&""' if row not in cells.templates(each) else source, value or ""
            if isinstance(value, ErrorValue):
                value = "" if each is mark else NO_VALUE
                source = f"IFERROR({source},{quoted(value)})"
            elif isinstance(value, bool):
                source, value = f'IF({source},"yes","no")', "yes" if value else "no"
            formula = f"IF({LACKING}>0,{quoted('' if each is mark else WITHHELD)},{source})"
            number_format = cells.number_format(each, row)[0] if formats.kind_of(each) is Kind.NUMBER else "General"
            canvas.put(self.sheet.row, at, value, Style(role, align, number_format), formula, end)
            if verdicts := formats.verdicts_of(each):
                canvas.verdicts.append((Area(SUMMARY, self.sheet.row, at, self.sheet.row, at), verdicts))
