"""A form's grids as worksheets: every input and live formula beside its name, symbol, unit and citation."""

from typing import Any

import numpy as np

from core import units
from core.model import operators as ops
from core.model.fields import Check, Choice, Date, Entry, Field, Formula, Input, Text, YesNo
from core.model.operators import Kind
from core.model.rows import ONE_ROW, FixedRows, OpenRows
from core.views.display import row_label
from core.views.layout import lay_out, rows_title
from core.views.spreadsheet import Part
from core.workbook import stored
from core.workbook.canvas import Canvas, Role, Span, Style
from core.workbook.export import UNCONFIRMED, Export, verdicts_of
from core.workbook.writing.placement import HEADING_ROWS, Line, Page, PlacedGrid

_SHORT = 60  # rows; each cell of a table up to this long gets a number format of its own
_NARROWEST, _QUALIFIER_WIDTH = 9, 2.6
_SPARE = 3  # characters, so that a number can grow after an edit without turning into ####
_FIRST_DAY, _LAST_DAY = 18_264, 109_939  # 1950 to 2200
_UNCONFIRMED_NOTE = f"{UNCONFIRMED} Rests on a value that is not yet confirmed against its printed source."
_HIDDEN_NOTE = "What did not apply at export is hidden, and works once it is unhidden."


def draw_page(export: Export, page: Page) -> Canvas:
    in_use = [lay_out(export.job.calculation, placed.grid, page.run) for placed in page.grids]
    rows, columns = set[int](), set[int]()
    for placed, layout in zip(page.grids, in_use, strict=True):
        unused = [line for line in placed.lines if line.column not in layout.columns]
        first = placed.lines[0].strip
        if not layout.columns:
            rows.update(range(placed.top + 1, placed.bottom + 1))
        elif placed.grid.rows is ONE_ROW or not first.down:
            rows.update(line.strip.row for line in unused)
        elif isinstance(placed.grid.rows, FixedRows):
            rows.update(first.row + row for row in range(first.length) if row not in layout.rows)
        if page.is_long and layout.columns:
            columns.update(strip.column for line in unused for strip in (line.strip, line.qualifier) if strip)
    marked = any(export.mark(*line.column[:2]) for placed in page.grids for line in placed.lines)
    notes = [page.sheet.note, _UNCONFIRMED_NOTE * marked, _HIDDEN_NOTE * bool(rows or columns)]
    canvas = export.canvas(page.name, page.title, " ".join(filter(None, notes)))
    canvas.hidden_rows, canvas.hidden_columns = rows, columns
    titles = [placed.grid.title for placed, layout in zip(page.grids, in_use, strict=True) if layout.columns]
    canvas.contents = "; ".join([*titles, *(f"chart: {each.plot.title}" for each in page.plots)]) or "Not in use"
    for placed, layout in zip(page.grids, in_use, strict=True):
        canvas.put_wide(placed.top, 0, placed.grid.title + ": not in use" * (not layout.columns), Style("section"))
        _GridDrawing(export, page, placed, canvas).draw()
    return canvas


class _GridDrawing:
    def __init__(self, export: Export, page: Page, placed: PlacedGrid, canvas: Canvas) -> None:
        self.export, self.page, self.placed, self.canvas = export, page, placed, canvas
        self.grid = placed.grid
        self.has_inputs = any(isinstance(field, Entry) for field in self.grid.fields)

    def draw(self) -> None:
        canvas, placed = self.canvas, self.placed
        if self.grid.note:
            canvas.put_wide(placed.top + 1, 0, self.grid.note, Style("note"))
        canvas.blocks.append((placed.top, placed.bottom))
        first = placed.lines[0].strip
        if self.grid.rows is ONE_ROW or not first.down:
            for line in placed.lines:
                self._describe_beside(line)
        else:
            for line in placed.lines:
                self._describe_above(line)
            if self.page.is_long:
                canvas.headings = (first.row - HEADING_ROWS, first.row - 1)
        self._name_rows()
        for line in placed.lines:
            if line.strip.length:
                self._fill(line)

    def _text(self, row: int, column: int, text: str, style: Style, last: int | None = None) -> None:
        self.canvas.put(row, column, text or None, style, last=last)
        if self.has_inputs and text and style.role != "citation":
            self.canvas.landmarks.append((row, column, text))

    def _name(self, line: Line, name: str) -> str:
        field, run, _, converted = line.column
        parts = [name, self.export.run_name(run) if field.each_run else "", "converted" * converted]
        return ", ".join(filter(None, parts)) + self.export.mark(field, run)

    def _describe_beside(self, line: Line) -> None:
        canvas, (field, _, unit, _), strip = self.canvas, line.column, line.strip
        single = self.grid.rows is ONE_ROW
        name, symbols = self._name(line, field.label), self.page.name_columns
        self._text(strip.row, 0, name, Style("label"), last=symbols - 1)
        canvas.need_for(0, name, "label", 46, last=symbols - 1)
        self._text(strip.row, symbols, field.symbol, Style("label"))
        canvas.need_for(symbols, field.symbol, "label", 16)
        if single and strip.column > symbols + 1 and line.qualifier is None:
            canvas.put(strip.row, symbols + 1, None, Style("label"))
        end = strip.column + self._merged(line) + strip.length
        if not self._merged(line):
            units_at = end if single else symbols + 1
            self._text(strip.row, units_at, unit, Style("label"))
            canvas.need_for(units_at, unit, "label", 16)
            end += single
        canvas.put_wide(strip.row, end, _citation(line), Style("remark"))

    def _merged(self, line: Line) -> int:
        """The further columns that a single text takes."""
        is_text = self.grid.rows is ONE_ROW and line.column.field.kind is Kind.TEXT
        return 0 if not is_text else 3 if self.page.name_columns > 1 else 1

    def _describe_above(self, line: Line) -> None:
        field, strip = line.column.field, line.strip
        name = self._name(line, field.heading)
        texts: list[tuple[str, Role, int]] = [
            (name, "heading", 3),
            (field.symbol, "subheading", 1),
            (line.column.unit, "subheading", 1),
            (_citation(line), "citation", 3),
        ]
        for row, (text, role, lines) in enumerate(texts, strip.row - HEADING_ROWS):
            self._text(row, strip.column, text, Style(role, "center", joins="left" if line.qualifier else ""))
            self.canvas.need_for(strip.column, text, role, 19, lines)
            if line.qualifier:
                self.canvas.put(row, line.qualifier.column, None, Style(role, joins="right"))
            if role != "heading":
                self.canvas.heights.setdefault(row, 2.0)
            if text:
                self.canvas.heights[row] = max(14.0, self.canvas.heights.get(row, 0))

    def _name_rows(self) -> None:
        canvas, labels, rows = self.canvas, self.placed.labels, self.grid.rows
        if labels is None:
            return
        if labels.down:
            title = rows_title(self.grid)
            roles: tuple[Role, ...] = ("heading", "subheading", "subheading", "citation")
            for row, role in enumerate(roles, labels.row - HEADING_ROWS):
                canvas.put(row, 0, title if role == "heading" else None, Style(role))
            canvas.need_for(0, title, "heading", 20, 2)
        else:
            canvas.put(labels.row, 0, rows.title, Style("heading"), last=labels.column - 1)
        if isinstance(rows, OpenRows):
            canvas.need(0, 8)
            if labels.length:
                canvas.spans.append(Span(labels.row, 0, np.arange(1.0, labels.length + 1), Style("label")))
            return
        for index in range(labels.length):
            name = row_label(self.export.job.calculation, rows, index)
            row, column = labels.at(index)
            self._text(row, column, name, Style("label") if labels.down else Style("heading", "center"))
            canvas.need_for(column, name, "heading", 46 if labels.down else 19, 1 if labels.down else 2)

    def _fill(self, line: Line) -> None:
        canvas, (field, run, _, converted), strip = self.canvas, line.column, line.strip
        is_entry = isinstance(field, Entry) and not converted
        part: Part = "entry" if is_entry else "value"
        values = self.export.values(field, run, part)
        filled_down = None
        for rows in self._stretches(line):
            style, characters = self.export.shown(field, run, rows, part)
            row, column = strip.at(rows.start)
            formula, is_array = "", False
            if is_entry:
                style = self._entry_style(line, style, rows)
            else:
                formula, is_array = self.export.placement.formula(self.export.calculation, line.column.cell(rows.start))
                if strip.length > _SHORT:
                    style = filled_down = filled_down or self.export.shown(field, run, slice(None))[0]
            if line.qualifier:
                style = style._replace(align="left", joins="left")
            canvas.spans.append(Span(row, column, values[rows], style, formula[1:], is_array))
            canvas.merge(row, column, column + self._merged(line), style)
            canvas.need(column, max(_NARROWEST, characters + _SPARE, 12 * isinstance(field, Check)))
            if values.dtype == object:
                self._make_room(line, values[rows], rows.start)
            if line.qualifier:
                self._qualify(line, rows, style.role)
        if verdicts := verdicts_of(field):
            canvas.verdicts.append((strip, verdicts))
        if is_entry and (rule := self._validation(line)):
            canvas.validations.append((strip, rule))
        if is_entry and line.qualifier:
            message = "Type < beside a detection limit, or leave this cell empty."
            canvas.validations.append((line.qualifier, {"validate": "list", "source": ["<"], "error_message": message}))

    def _stretches(self, line: Line) -> list[slice]:
        """Rows that share a style and a formula. On open rows, only the first has a formula of another shape."""
        length = line.strip.length
        if length <= _SHORT or not isinstance(self.grid.rows, OpenRows):
            return [slice(row, row + 1) for row in range(length)]
        return [slice(0, 1), slice(1, length)]

    def _entry_style(self, line: Line, style: Style, rows: slice) -> Style:
        field, run = line.column[:2]
        assert isinstance(field, Entry)
        role: Role = "constant" if field.locked else "input"
        if line.strip.length <= _SHORT and not field.locked:
            if rows.start in self.export.calculation.input_column(field, run).problems:
                role = "invalid"
            elif not self.export.applies(field, run, rows.start):
                role = "unneeded"
        is_text = field.kind is Kind.TEXT and not (isinstance(field, Text) and field.long)
        return Style(role, style.align, stored.TEXT if is_text else style.number_format)

    def _make_room(self, line: Line, values: Any, start: int) -> None:
        field, strip = line.column.field, line.strip
        row, column = strip.at(start)
        last = column + self._merged(line)
        texts = {value for value in values.tolist() if isinstance(value, str)}
        room = [*field.choices.values()] if isinstance(field, Choice) else ["n" * 12] * isinstance(field, Text)
        for text in (*texts, *room):
            self.canvas.need_for(column, text, "label", 44 if last > column else 24, last=last)
        if len(values) == 1 and texts:
            self.canvas.wrap(row, column, texts.pop(), "label", last)

    def _qualify(self, line: Line, rows: slice, role: Role) -> None:
        field, run = line.column[:2]
        assert line.qualifier is not None
        formula = ""
        if isinstance(field, Formula) and field.less_than:
            flags, sheet = self.export.placement.strip(field.less_than, run), line.strip.sheet
            single = field.less_than.rows is ONE_ROW
            flag = flags.cell(0 if single else rows.start, sheet, fixed=single)
            formula = f'IF(ISNUMBER({line.strip.cell(rows.start, sheet)}),IF({flag}="yes","<",""),"")'
        row, column = line.qualifier.at(rows.start)
        marks = self.export.values(field, run, "qualifier")[rows]
        self.canvas.spans.append(Span(row, column, marks, Style(role, "right", joins="right"), formula))
        self.canvas.need(column, _QUALIFIER_WIDTH)

    def _validation(self, line: Line) -> dict[str, Any] | None:
        field = line.column.field
        if isinstance(field, YesNo):
            return {"validate": "list", "source": ["yes", "no"], "error_message": "Choose yes or no."}
        if isinstance(field, Choice):
            source = "=" + self.export.placement.choices(field).cells(fixed=True)
            return {"validate": "list", "source": source, "error_message": "Choose from the list."}
        if isinstance(field, Date):
            limits = {"criteria": "between", "minimum": _FIRST_DAY, "maximum": _LAST_DAY}
            return {"validate": "decimal", **limits, "error_message": "A date is needed, such as 2026-03-14."}
        return _number_rule(field, line) if isinstance(field, Input) and not field.locked else None


def _number_rule(field: Input, line: Line) -> dict[str, Any]:
    words = {ops.AT_LEAST: "at least", ops.ABOVE: "above", ops.AT_MOST: "at most", ops.BELOW: "below"}
    unit, cell = line.column.unit, line.strip.cell(0, line.strip.sheet)
    bounds = {relation: f"{units.convert(bound, field.unit, unit):.12G}" for relation, bound in field.bounds.items()}
    tests = [f"ISNUMBER({cell})", *(f"{cell}{relation.spreadsheet}{bound}" for relation, bound in bounds.items())]
    tests += [f"MOD({cell},1)=0"] * field.whole
    limits = " and ".join(f"{words[relation]} {bound} {unit}".strip() for relation, bound in bounds.items())
    message = f"A {'whole ' * field.whole}number is needed{', ' * bool(limits)}{limits}."
    return {"validate": "custom", "value": f"=AND({','.join(tests)})", "error_message": message}


def _citation(line: Line) -> str:
    field: Field = line.column.field
    return "Exact conversion" if line.column.converted else field.cite
