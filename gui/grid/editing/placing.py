"""Where the values of a pasted block go, by the names in its first row and its first column, whichever way it lies."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from core.importing.lab.elements import split_analyte
from core.importing.notation.spellings import endings, is_unit, kind_of, split_brackets, squeezed, unit_like
from core.inputs import typed
from core.model.fields import Input
from core.model.rows import FixedRows, OpenRows
from core.parsing import ParseError
from core.views.bench.blocks import Line, Shape
from core.views.bench.laboratory import LabGrid
from core.views.display import row_label
from gui.grid.editing.clipboard import Block
from gui.grid.editing.commands import Write, corner_title
from gui.grid.model import Area, GridModel

# A long log is judged by its first rows.
_ROWS_LOOKED_AT = 60


@dataclass
class Placed:
    writes: list[Write] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)  # names of what the job does not use
    doubts: list[str] = field(default_factory=list)


class _Target(NamedTuple):
    """The lines and records that a name can mean. None leaves the choice to the other name."""

    lines: frozenset[int] | None = None
    records: frozenset[int] | None = None
    units: tuple[str, ...] = ()

    def meet(self, other: "_Target") -> "_Target":
        lines, records = (
            a if b is None else b if a is None else a & b for a, b in zip(self[:2], other[:2], strict=True)
        )
        return _Target(lines, records, self.units + other.units)


class _Names:
    def __init__(self, cells: GridModel, shape: Shape) -> None:
        self._cells, self._shape = cells, shape
        self._meanings = cells.block.meanings() if isinstance(cells.block, LabGrid) else {}
        self._found: dict[str, _Target | None] = {}
        self._lines = [{squeezed(name) for name in self._line_names(line)} - {""} for line in shape.lines]
        self._records = [{squeezed(name) for name in names} - {""} for names in self._record_names()]

    def _line_names(self, line: Line) -> Iterator[str]:
        yield line.title
        if self._meanings:
            yield next(self._meanings[cell.field, cell.row][0] for cell in line.cells or () if cell)
        elif not line.converted:
            yield from (line.field.label, line.field.heading, *getattr(line.field, "aliases", ()))

    def _record_names(self) -> Iterator[Sequence[str]]:
        rows, calculation = self._cells.block.rows, self._cells.calculation
        if self._shape.titles:
            yield from ([title, *title.split("\n")] for title in self._shape.titles)
        elif not isinstance(rows, OpenRows):
            for row in self._shape.records:
                yield [row_label(calculation, rows, row), rows.keys[row] if isinstance(rows, FixedRows) else ""]

    def find(self, text: str) -> _Target | None:
        if text not in self._found:
            cuts = [
                (name, unit) for name, unit in (split_brackets(text.strip()), *endings(text)) if self._is_unit(unit)
            ]
            found = (
                target._replace(units=(unit,) * bool(unit))
                for name, unit in (*cuts, (text, ""))
                if (target := self._named(name.strip()))
            )
            self._found[text] = next(found, None)
        return self._found[text]

    def _is_unit(self, text: str) -> bool:
        return bool(text) and (is_unit(text) or any(text == line.unit for line in self._shape.lines))

    def _named(self, name: str) -> _Target | None:
        element = split_analyte(name)
        for wanted in (squeezed(name), *([squeezed(element[0])] if element and not element[2] else [])):
            if lines := frozenset(n for n, names in enumerate(self._lines) if wanted in names):
                return _Target(lines)
            if records := frozenset(n for n, names in enumerate(self._records) if wanted in names):
                return _Target(None, records)
        if lines := frozenset(n for n, line in enumerate(self._shape.lines) if name and name == line.symbol):
            return _Target(lines)
        return self._sample(name) if self._meanings and name else None

    def _sample(self, name: str) -> _Target | None:
        from core.importing.lab.results import Sample
        from core.importing.samples.matching import Matcher, dilution_in_name

        block = self._cells.block
        assert isinstance(block, LabGrid)
        matcher, sample = Matcher(block.declared, self._cells.document.job.runs), Sample(name, name, "", 0)
        target = matcher.target(sample, set(block.declared.analytes))
        if target is None or dilution_in_name(name) or matcher.has_other_words(sample, target):
            return None
        places = [
            (line, record)
            for line, its in enumerate(self._shape.lines)
            for record, cell in enumerate(its.cells or ())
            if cell and (self._meanings[cell.field, cell.row][1], cell.run) == (target.kind, target.run)
        ]
        return _Target(*map(frozenset, zip(*places, strict=True))) if places else None  # type: ignore[arg-type]


def place_by_names(cells: GridModel, block: Block, area: Area) -> Placed | None:
    """None for a block of bare values."""
    return _Placing(cells, block, area).placed()


class _Placing:
    def __init__(self, cells: GridModel, block: Block, area: Area) -> None:
        self._cells, self._area, self._block = cells, area, block
        whole = cells.block.shape(cells.calculation, cells.run, replace(cells.showing, everything=True, workings=True))
        self._names, self._all_names = _Names(cells, cells.shape), _Names(cells, whole)
        self._result = Placed()

    def placed(self) -> Placed | None:
        block, corner = self._block, self._block[0][0].strip()
        first_column = [row[0] for row in block[:_ROWS_LOOKED_AT]]
        is_corner = bool(corner) and corner == corner_title(self._cells) and not self._names.find(corner)
        on_top = self._are_names(block[0][1:] or block[0]) and len(block) > 1 and (len(block[0]) > 1 or not is_corner)
        at_side = self._are_names(first_column[1:] or first_column) and len(block[0]) > 1
        if is_corner and on_top and not at_side:
            # Row numbers, as Copy with headings gives them.
            self._block = block = [row[1:] for row in block]
        elif is_corner and at_side and not on_top:
            on_top = self._are_names(block[0][1:], numbers=True)
        if not on_top and not at_side:
            return self._result if self._has_strange_headings() else None
        tops = [self._heading(text) for text in block[0][at_side:]] if on_top else None
        sides = [self._heading(row[0], [*row[1:]]) for row in block[on_top:]] if at_side else None
        body = [row[at_side:] for row in block[on_top:]]
        if tops is not None and sides is None and self._cells.can_grow and not self._cells.across:
            self._place_columns(tops, body)
        else:
            self._place_cells(tops, sides, body, _units_in(corner) if on_top and at_side else ())
        return self._result

    def _are_names(self, texts: Sequence[str], *, numbers: bool = False) -> bool:
        texts = [text for text in texts if text.strip()]
        if not numbers and sum(kind_of(text) == "number" for text in texts) * 2 > len(texts):
            return False
        known = sum(bool(self._names.find(text) or self._all_names.find(text)) for text in texts)
        return bool(known) and known * 2 >= len(texts)

    def _has_strange_headings(self) -> bool:
        """Whether the first row or column is words where numbers are wanted."""
        cells, lines = self._cells, self._area.lines
        by_line = self._block if cells.across else list(zip(*self._block[:_ROWS_LOOKED_AT], strict=True))
        aimed = list(zip((line for line in cells.lines[lines.start :] if line.takes_entry), by_line, strict=False))
        edges = (
            [(line, texts[0]) for line, texts in aimed],
            [(line, text) for line, texts in aimed[:1] for text in texts],
        )
        for edge in edges:
            words = [(line, text) for line, text in edge if isinstance(line.field, Input) and text.strip()]
            if words and all(_is_words(line, text) for line, text in words):
                self._doubt(f"“{words[0][1].strip()}” is neither a number nor a name in this table.")
                return True
        return False

    def _heading(self, text: str, values: Sequence[str] = ("",)) -> _Target | str | None:
        """What it means; else its text if that is unknown, or None if the job does not use it."""
        if target := self._names.find(text):
            return target
        hidden = self._all_names.find(text)
        if hidden is None or (isinstance(self._cells.block, LabGrid) and hidden.records is not None):
            return text.strip()
        self._result.unused.append(text.strip())
        return None

    def _doubt(self, text: str) -> None:
        if text not in self._result.doubts:
            self._result.doubts.append(text)

    def _place_columns(self, tops: Sequence[_Target | str | None], body: Block) -> None:
        for top, texts in zip(tops, zip(*body, strict=True), strict=True):
            if isinstance(top, str) and any(map(str.strip, texts)):
                self._doubt(f"“{top}” is no name in this table.")
            elif isinstance(top, _Target) and (line := self._line(top, texts[:_ROWS_LOOKED_AT])) is not None:
                self._add(Write(line, self._area.records.start, texts))

    def _place_cells(
        self,
        tops: list[_Target | str | None] | None,
        sides: list[_Target | str | None] | None,
        body: Block,
        units: tuple[str, ...],
    ) -> None:
        tops = tops or self._from_cursor(sides or [], len(body[0]))
        sides = sides or self._from_cursor(tops, len(body))
        # A column or a row that holds only units speaks for its neighbours.
        columns = [list(column) for column in zip(*body, strict=True)]
        unit_columns, unit_rows = ([n for n, texts in enumerate(part) if _are_units(texts)] for part in (columns, body))
        for row, side in enumerate(sides):
            for column, top in enumerate(tops):
                text = body[row][column]
                if not text.strip() or top is None or side is None or row in unit_rows or column in unit_columns:
                    continue
                if isinstance(top, str) or isinstance(side, str):
                    name = top if isinstance(top, str) else side
                    self._doubt(f"“{name}” is no name in this table." if name else f"“{text}” has no name or no room.")
                    continue
                stated = (*(body[row][n] for n in unit_columns), *(body[n][column] for n in unit_rows))
                self._place_cell(top.meet(side).meet(_Target(units=(*units, *filter(str.strip, stated)))), text)

    def _from_cursor(self, named: Sequence[_Target | str | None], count: int) -> list[_Target | str | None]:
        """Names for the side of the block that has none."""
        cells, (lines, records) = self._cells, self._area
        if all(each.records is not None for each in named if isinstance(each, _Target)):
            ahead = (n for n in range(lines.start, len(cells.lines)) if cells.lines[n].takes_entry)
            found = [_Target(frozenset([line])) for line in ahead]
        else:
            end = records.start + count if cells.can_grow else len(cells.records)
            found = [_Target(None, frozenset([record])) for record in range(records.start, end)]
        return [found[number] if number < len(found) else "" for number in range(count)]

    def _place_cell(self, target: _Target, text: str) -> None:
        cells = self._cells
        records = sorted(target.records if target.records is not None else range(len(cells.records)))
        if not cells.can_grow and target.lines is not None:
            places = [(line, record) for line in target.lines for record in records if cells.cell_in(line, record)]
            target = target._replace(lines=frozenset(line for line, _ in places))
            records = sorted({record for _, record in places})
        if len(records) != 1 or not target.lines:
            if kind_of(text) != "mark" or text.strip().upper() in ("ND", "BDL"):
                self._doubt(f"The names beside “{text.strip()}” do not lead to one cell.")
        elif (line := self._line(target, [text])) is not None:
            self._add(Write(line, records[0], [text]))

    def _line(self, target: _Target, texts: Sequence[str]) -> int | None:
        """The one line of inputs that a target means, if the texts suit it."""
        lines = {number: self._cells.lines[number] for number in target.lines or ()}
        inputs = {number: line for number, line in lines.items() if line.takes_entry}
        fitting = [n for n, line in inputs.items() if all(_is_unit_of(line, unit) for unit in target.units)]
        if len(fitting) == 1:
            if not (words := [text for text in texts if _is_words(inputs[fitting[0]], text)]):
                return fitting[0]
            self._doubt(f"“{words[0].strip()}” is not a number.")
        elif fitting:
            self._doubt(f"The name of “{texts[0].strip()}” fits several cells.")
        elif inputs:
            line = next(iter(inputs.values()))
            self._doubt(f"{line.title} is entered in {line.unit or 'no unit'}, and the block has {target.units[0]}.")
        return None

    def _add(self, write: Write) -> None:
        if twice := [each for each in self._result.writes if each[:2] == write[:2]]:
            self._result.writes.remove(twice[0])
            self._doubt(f"The block has two values for {self._cells.line_title(write.line)}.")
        else:
            self._result.writes.append(write)


def _units_in(text: str) -> tuple[str, ...]:
    return tuple(unit for unit in (split_brackets(text)[1], text, *(end for _, end in endings(text))) if is_unit(unit))[
        :1
    ]


def _are_units(texts: Sequence[str]) -> bool:
    stated = [text.strip() for text in texts if text.strip()]
    return bool(stated) and all(len(text) > 1 and is_unit(text) for text in stated)


def _is_unit_of(line: Line, spelling: str) -> bool:
    return line.unit in (spelling.strip(), unit_like(spelling, line.unit))


def _is_words(line: Line, text: str) -> bool:
    """Whether it is a heading, a date or the like where a number is wanted. A mistyped number is not."""
    if not isinstance(line.field, Input) or kind_of(text) not in ("text", "moment", "clock"):
        return False
    try:
        typed.read_number(line.field, text, typed.split_unit(text, line.unit)[1] or line.unit)
    except ParseError:
        return kind_of(text) != "text" or text.strip()[0].isalpha() or bool(split_analyte(text.strip()))
    return False
