"""Is each cell what was exported, each result what its formula gives, and each what Fluebook calculates?"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import groupby

import numpy as np

from core.model.operators import Values
from core.progress import Progress, no_progress
from core.workbook.auditing.differences import Fault, brief, shown
from core.workbook.auditing.precedents import Names, Stretch, recalculate, stretches
from core.workbook.canvas import Canvas, ErrorValue, Source, Span, Stored
from core.workbook.reading.reader import same
from core.workbook.reading.sheets import SheetCells
from core.workbook.references import Pattern
from core.workbook.translating.template import NO_VALUE, NOT_SHOWN
from core.workbook.writing.drawing.formats import FLAG

_MOST_DOUBTS, _MOST_ROUNDS = 5000, 6
Spot = tuple[str, int, int]
# Fluebook's own values for so many cells from a source on, or None where it has none to offer.
Engine = Callable[[Source, int], Values | None]


def _has_no_value(value: Stored) -> bool:
    return isinstance(value, ErrorValue) or value != value or value in (None, "", NO_VALUE)


def _close(one: Stored, other: Stored, relative: float, absolute: float) -> bool:
    if _has_no_value(one) or _has_no_value(other):
        return all(_has_no_value(each) or each == NOT_SHOWN for each in (one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=relative, abs_tol=absolute)
    return same(one, other)


def _agree(held: Stored, other: Stored) -> bool:
    # Spreadsheet programs turn what is left of a − a into 0.
    return _close(held, other, 1e-9, 1e-10 if held == 0 else 1e-14)


def _nearly(held: Stored, other: Stored) -> bool:
    """Within what stored numbers of 15 digits can lose in a subtraction."""
    return _close(held, other, 1e-7, 1e-9)


def _unlike(held: list[Stored], others: Sequence[Stored]) -> Sequence[int]:
    """Where the two may differ."""
    if held == others:
        return ()
    if len(held) > 50 and {*map(type, held), *map(type, others)} == {float}:
        rows: list[int] = np.flatnonzero(~np.isclose(np.array(held), np.array(others), 1e-10, 0)).tolist()
        return rows
    return [row for row, (one, other) in enumerate(zip(held, others, strict=True)) if one != other]


class CellAuditor:
    def __init__(self, sheets: Mapping[str, SheetCells], names: Names) -> None:
        self.sheets, self.names = sheets, names
        self.stretches = list(stretches(sheets))
        self.has_results = any(
            value not in (None, "")
            for sheet, column, rows, _ in self.stretches
            for value in sheets[sheet].down(rows.start, column, len(rows))
        )
        self.found: dict[Spot, tuple[Fault, str]] = {}
        # Fluebook's own result, for each formula that is unchanged but holds another.
        self._own: dict[Spot, Stored] = {}
        self._confirmed: dict[tuple[str, int], list[range]] = defaultdict(list)  # rows held against the engine
        self._right: dict[Spot, Stored] = {}  # what each cell that is named should hold

    def compare(self, canvas: Canvas, engine: Engine, is_input: Callable[[Source], bool]) -> None:
        for span in canvas.spans:
            if span.style.number_format == FLAG:
                self._read_as_flags(canvas.name, span)
            if span.source and is_input(span.source):
                self._compare_input(canvas.name, span)
            else:
                own = engine(span.source, len(span.values)) if span.source else None
                self._compare_span(canvas.name, span, None if own is None else own.tolist())
        self._find_additions(canvas)

    def _read_as_flags(self, sheet: str, span: Span) -> None:
        """LibreOffice saves TRUE and FALSE as 1 and 0."""
        values, rows = self.sheets[sheet].values[span.column], slice(span.row, span.row + len(span.values))
        if float in set(map(type, values[rows])):
            values[rows] = [bool(value) if value in (0, 1) else value for value in values[rows]]

    def _patterns(self, sheet: str, span: Span) -> list[tuple[range, Pattern | None]]:
        patterns = self.sheets[sheet].formulas.get(span.column, [])[span.row : span.row + len(span.values)]
        found, start = [], span.row
        for pattern, alike in groupby(patterns + [None] * (len(span.values) - len(patterns))):
            found.append((range(start, start := start + len(list(alike))), pattern))
        return found

    def _compare_input(self, sheet: str, span: Span) -> None:
        """Any number may be typed there, and arithmetic on numbers, but nothing that reads other cells."""
        for rows, pattern in self._patterns(sheet, span):
            if pattern and pattern.areas(rows.start) and not _is_formula_of(span, pattern, sheet, rows):
                for row in rows:
                    self.found[sheet, row, span.column] = _alteration(span, pattern, row, None)

    def _compare_span(self, sheet: str, span: Span, own: list[Stored] | None) -> None:
        wanted = own if span.formula or isinstance(span.values, range) else list(span.values)
        for rows, pattern in self._patterns(sheet, span):
            held = self.sheets[sheet].down(rows.start, span.column, len(rows))
            if not _is_formula_of(span, pattern, sheet, rows):
                for row, value in zip(rows, held, strict=True):
                    self.found[sheet, row, span.column] = _alteration(span, pattern, row, value)
                    if wanted is not None:
                        self._right[sheet, row, span.column] = wanted[row - span.row]
            elif wanted is not None:
                self._confirmed[sheet, span.column].append(rows)
                part = wanted[rows.start - span.row : rows.stop - span.row]
                for index in _unlike(held, part):
                    self._compare_value((sheet, rows[index], span.column), span, held[index], part[index])

    def _compare_value(self, spot: Spot, span: Span, value: Stored, own: Stored) -> None:
        own = None if own != own else own
        if span.formula:
            if self.has_results and not _agree(value, own):
                self._own[spot] = own
        elif not _close(value, own, 1e-12, 0):
            self.found[spot] = Fault.CONTENT, f"holds {shown(value)}, where Fluebook has {shown(own)}"
            self._right[spot] = own

    def _find_additions(self, canvas: Canvas) -> None:
        cells = self.sheets[canvas.name]
        covered: dict[int, list[range]] = {column: [] for column in (*cells.values, *cells.formulas)}
        for span in canvas.spans:
            covered.get(span.column, []).append(range(span.row, span.row + len(span.values)))
        for column, parts in covered.items():
            values, formulas = cells.values.get(column, []), cells.formulas.get(column, [])
            end, start = max(len(values), len(formulas)), 0
            for part in [*sorted(parts, key=lambda rows: rows.start), range(end, end)]:
                is_blank = not any(formulas[start : part.start]) and set(values[start : part.start]) <= {None}
                for row in () if is_blank else range(start, part.start):
                    value, formula = cells.value(row, column), cells.formula(row, column)
                    if formula or not same(value, None):
                        added = f"={brief(formula.text(row))}" if formula else shown(value)
                        self.found[canvas.name, row, column] = Fault.CONTENT, f"{added} was added"
                start = part.stop

    def recalculate(self, progress: Progress) -> int:
        checked, doubts = 0, []
        for stretch, results in recalculate(self.sheets, self.names, self.stretches, progress):
            sheet, column, rows, _ = stretch
            if results is None:
                for row in rows:
                    self.found.setdefault((sheet, row, column), (Fault.FORMULA, "its formula cannot be recalculated"))
                continue
            checked += len(rows)
            held = self.sheets[sheet].down(rows.start, column, len(rows))
            for index in _unlike(held, results):
                spot, value, result = (sheet, rows[index], column), held[index], results[index]
                if _agree(value, result) or spot in self.found:
                    continue
                message = f"its result is wrong: it holds {shown(value)}, and its formula gives {shown(result)}"
                if spot in self._own:
                    self.found[spot], self._right[spot] = (Fault.RESULT, message), self._own[spot]
                elif not _nearly(value, result):
                    doubts.append((stretch, spot, message))
                    if not self._is_confirmed(spot):
                        self._right[spot] = result
        for (sheet, row, column), own in self._own.items():
            if not _nearly(value := self.sheets[sheet].value(row, column), own):
                message = f"holds {shown(value)}, where Fluebook calculates {shown(own)} from the inputs"
                self.found.setdefault((sheet, row, column), (Fault.FOLLOWS, message))
        self._settle(doubts)
        return checked

    def _is_confirmed(self, spot: Spot) -> bool:
        return any(spot[1] in rows for rows in self._confirmed[spot[0], spot[2]])

    def _settle(self, doubts: list[tuple[Stretch, Spot, str]]) -> None:
        """A cell is not named just for reading a wrong value: it is asked again once that has been put right."""
        held = {spot: self.sheets[spot[0]].value(*spot[1:]) for _, spot, _ in doubts}
        right, cleared = self._right, set[Spot]()
        # A cell that is cleared gets its own value back, which may clear those that read it.
        for _ in range(_MOST_ROUNDS):
            for (sheet, row, column), value in right.items():
                if row < len(values := self.sheets[sheet].values[column]):
                    values[row] = None if value != value else value
            again = [
                stretch._replace(rows=range(spot[1], spot[1] + 1))
                for stretch, spot, _ in doubts[:_MOST_DOUBTS]
                if spot not in cleared
            ]
            right = {
                spot: held[spot]
                for (sheet, column, rows, _), results in recalculate(self.sheets, self.names, again, no_progress)
                if results and _nearly(held[spot := (sheet, rows.start, column)], results[0])
            }
            if not right:
                break
            cleared.update(right)
        self.found |= {spot: (Fault.RESULT, message) for _, spot, message in doubts if spot not in cleared}


def _is_formula_of(span: Span, found: Pattern | None, sheet: str, rows: range) -> bool:
    if found is None or not span.formula:
        return found is None and not span.formula
    if found.is_array != span.is_array:
        return False
    if len(span.values) == 1 and found.text(span.row) == span.formula:
        return True
    wanted = Pattern(span.formula, span.row, span.column)
    return all(found.reads_like(wanted, row, sheet) for row in (rows[0], rows[-1]))


def _alteration(span: Span, found: Pattern | None, row: int, value: Stored) -> tuple[Fault, str]:
    if found is None:
        done = "deleted" if value is None else f"overwritten with {shown(value)}"
        return Fault.OVERWRITTEN, f"its formula was {done}"
    if not span.formula:
        return Fault.FORMULA, f"holds the formula ={brief(found.text(row))}, where Fluebook writes a plain value"
    wanted = Pattern(span.formula, span.row, span.column).text(row)
    return Fault.FORMULA, f"its formula was changed to ={brief(found.text(row))} from ={brief(wanted)}"
