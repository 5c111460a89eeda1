"""No formula tests its own inputs. It is done once, beside each sheet: are they all there, possible and unchanged?"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from core import units
from core.formulas.setup import is_setup
from core.model import operators as ops
from core.model.fields import Date, Entry, Field, Input, Text
from core.model.operators import Kind, Relation, Values
from core.workbook.canvas import Canvas, Span, Style
from core.workbook.references import Area, address
from core.workbook.translating.content import Column
from core.workbook.translating.template import NO_VALUE, literal, quoted
from core.workbook.writing.drawing.placement import CHANGED, LACKING
from core.workbook.writing.drawing.worksheet import Cells

AS_EXPORTED, EDITED, SPOILED = (
    "All inputs as exported",
    "Inputs changed since export",
    "An input is lacking or impossible",
)
_DAYS = {ops.AT_LEAST: 18_264.0, ops.AT_MOST: 109_939.0}  # 1950 to 2200
_WORDS = {ops.AT_LEAST: "at least", ops.ABOVE: "above", ops.AT_MOST: "at most", ops.BELOW: "below"}
_BROKEN = {ops.AT_LEAST: "<", ops.ABOVE: "<=", ops.AT_MOST: ">", ops.BELOW: ">="}
_FIRST_ROW = 5
_NAME_WIDTH, _WIDTH = 330, 90


class _Tests(NamedTuple):
    """Formulas that give TRUE. The set-up is usable only while it is unchanged, and needs no second one."""

    usable: str
    unchanged: str = ""
    is_array: bool = False


class Counts(NamedTuple):
    lacking: Area
    changed: Area


def status_formula(lacking: str, changed: str) -> str:
    return f"IF({lacking}>0,{quoted(SPOILED)},IF({changed}>0,{quoted(EDITED)},{quoted(AS_EXPORTED)}))"


def draw_input_checks(cells: Cells, canvas: Canvas) -> Counts | None:
    at, row = max(canvas.widths) + 2, _FIRST_ROW
    placed = ((cells.content.columns[key], place) for key, place in cells.placement.places.items())
    for column, place in [(column, place) for column, place in placed if place.canvas is canvas and column.is_input]:
        rows = np.flatnonzero(place.rows >= 0)
        apart = (np.diff(place.rows[rows]) != 1) | (np.diff(place.columns[rows]) != 0)
        for start, stop in pairwise([0, *(np.flatnonzero(apart) + 1).tolist(), len(rows)]):
            area = place.area(rows[start], rows[stop - 1])
            if (tests := _tests(cells, canvas, column, rows[start:stop], area)) is not None:
                name = f"{area.text(canvas.name)}: {'“<” of ' * (column.key.part == 'mark')}{column.key.field.label}"
                _put_line(canvas, row, at, name[:56], tests)
                row += 1
    if row == _FIRST_ROW:
        return None
    return _put_counts(canvas, at, row - 1)


def _put_line(canvas: Canvas, row: int, at: int, name: str, tests: _Tests) -> None:
    style = Style("result", "center")
    canvas.spans += [
        Span(row, at, [name], Style("remark")),
        Span(row, at + 1, [True], style, tests.usable),
        Span(row, at + 2, [True], style, tests.unchanged or address(row, at + 1), tests.is_array),
    ]


def _put_counts(canvas: Canvas, at: int, last: int) -> Counts:
    canvas.widths |= {at - 1: _WIDTH // 3, at: _NAME_WIDTH, at + 1: _WIDTH, at + 2: _WIDTH}
    head = _FIRST_ROW - 1
    counts = Counts(*(Area(canvas.name, head - 1, at + n, head - 1, at + n) for n in (1, 2)))
    canvas.put(head - 1, at, "Inputs of this sheet that are not so", Style("strong"))
    for number, heading in enumerate(("Input checks (not printed)", "Usable", "As exported")):
        canvas.put(head, at + number, heading, Style("heading", "center" if number else "left"))
    for count in counts:
        tests = Area(None, _FIRST_ROW, count.left, last, count.left).text()
        canvas.put(count.top, count.left, 0.0, Style("result", "center"), f"{last - head}-COUNTIF({tests},TRUE)")
    return counts


def draw_totals(cells: Cells, canvas: Canvas, counts: Sequence[Counts]) -> None:
    """Beside the summary: the two names that withhold its results and its remarks."""
    at = max(canvas.widths) + 2
    canvas.widths |= {at - 1: _WIDTH // 3, at: _NAME_WIDTH, at + 1: _WIDTH, at + 2: _WIDTH}
    head = _FIRST_ROW - 1
    for number, heading in enumerate(("Input checks (not printed)", "Not usable", "Changed")):
        canvas.put(head, at + number, heading, Style("heading", "center" if number else "left"))
    for row, pair in enumerate(counts, _FIRST_ROW):
        canvas.put(row, at, pair.lacking.sheet, Style("remark"))
        for number, count in enumerate(pair, 1):
            canvas.put(row, at + number, 0.0, Style("result", "center"), count.text())
    canvas.put(head - 1, at, "All sheets", Style("strong"))
    for number, name in enumerate((LACKING, CHANGED), 1):
        total = f"SUM({Area(None, _FIRST_ROW, at + number, head + max(1, len(counts)), at + number).text()})"
        canvas.put(head - 1, at + number, 0.0, Style("result", "center"), total + f"+{LACKING}" * (name == CHANGED))
        cells.placement.names[name] = Area(canvas.name, head - 1, at + number, head - 1, at + number)


def _tests(cells: Cells, canvas: Canvas, column: Column, rows: Values, area: Area) -> _Tests | None:
    field, values = column.key.field, cells.stored.plain(column)[rows]
    assert isinstance(field, Entry)
    where = cells.placement.reference(column.key, rows[0], canvas) if area.is_cell else area.text(canvas.name)
    places = np.arange(area.top + 1, area.bottom + 2)
    if column.key.part == "mark":
        canvas.validations.append((area, _list(["<"], "Type < beside a detection limit, or leave this cell empty.")))
        return _word_tests(where, values, places, "<", "")
    if isinstance(field, Text):
        return _Tests(f"COUNTA({where})={len(rows)}")
    if is_setup(column.calculation.form, field) or not column.live[rows].any():
        held = cells.stored.cells(column, rows)
        if held.dtype != object:
            return _Tests(_same_numbers(where, values, places))
        if area.is_cell:
            return _Tests(f"{where}={quoted(held[0])}" if len(held[0]) < 100 else f"LEN({where})={len(held[0])}")
        letters = sum(
            len(text) * place for text, place in zip(held, places.tolist(), strict=True) if isinstance(text, str)
        )
        return _Tests(f"SUMPRODUCT(ISTEXT({where})*LEN({where}),ROW({where}))={letters}")
    held = cells.stored.cells(column, rows)
    is_asked = held != NO_VALUE if held.dtype == object else column.live[rows]
    canvas.inputs += [(asked, field.kind is Kind.NUMBER) for asked in _live_areas(area, is_asked)]
    for live in _live_areas(area, column.live[rows]):
        is_flag = field.kind is Kind.FLAG
        canvas.validations.append((live, _list(["yes", "no"], "Choose yes or no.") if is_flag else _rule(column)))
    if field.kind is Kind.FLAG:
        return _flag_tests(where, values, places)
    return _number_tests(where, column, values, places)


def _live_areas(area: Area, live: Values) -> Iterator[Area]:
    edges = np.flatnonzero(np.diff(np.concatenate([[False], live, [False]]))).tolist()
    for start, stop in zip(edges[::2], edges[1::2], strict=True):
        yield area._replace(top=area.top + start, bottom=area.top + stop - 1)


def _word_tests(where: str, values: Values, places: Values, word: str, other: str) -> _Tests:
    if len(values) == 1:
        return _Tests(f'OR({where}="{word}",{where}="{other}")', f'{where}="{values[0] or other}"')
    usable = f'SUMPRODUCT(({where}="{word}")+({where}="{other}"))={len(values)}'
    return _Tests(usable, f'SUMPRODUCT(({where}="{word}")*ROW({where})^2)={int(np.sum(places[values == word] ** 2))}')


def _flag_tests(where: str, values: Values, places: Values) -> _Tests:
    if None not in values.tolist():
        return _word_tests(where, values, places, "yes", "no")
    words = f'COUNTIF({where},"yes")+COUNTIF({where},"no")'
    blanks = f'SUMPRODUCT(ISNA({where})*1)+COUNTIF({where},"{NO_VALUE}")'
    unchanged = [f'COUNTIF({where},"{word}")={values.tolist().count(word)}' for word in ("yes", "no")]
    return _Tests(f"{words}+{blanks}={len(values)}", f"AND({','.join(unchanged)})")


def _same_numbers(where: str, values: Values, places: Values, total: str = "") -> str:
    if len(values) == 1 and not total and float(literal(values[0])) == values[0]:
        return f"{where}={literal(values[0])}"
    weighted = np.nan_to_num(values) * (places if len(values) > 1 or total else 1)
    total = total or (f"SUMPRODUCT({where},ROW({where}))" if len(values) > 1 else where)
    noise = 1e-12 * max(float(np.sum(abs(weighted))), 1e-6)
    return f"ABS({total}-{literal(float(np.sum(weighted)))})<{noise:.0E}".replace("--", "+")


def _number_tests(where: str, column: Column, values: Values, places: Values) -> _Tests:
    bounds, count = _bounds(column), int(np.count_nonzero(~np.isnan(values)))
    is_whole = column.key.field.whole
    if count == len(values):
        tests = [f"ISNUMBER({where})" if count == 1 else f"COUNT({where})={count}"]
        for relation, bound in bounds.items():
            extreme = f"{'MIN' if relation in (ops.AT_LEAST, ops.ABOVE) else 'MAX'}({where})" if count > 1 else where
            tests.append(f"{extreme}{relation.spreadsheet}{literal(bound)}")
        tests += [f"SUMPRODUCT(MOD({where},1))=0"] * is_whole
        return _Tests(f"AND({','.join(tests)})" if len(tests) > 1 else tests[0], _same_numbers(where, values, places))
    # What was missing at export may stay so. Nothing else may take its place but a possible number.
    kept = f'SUMPRODUCT(ISNUMBER({where})+ISERROR({where}))+COUNTIF({where},"{NO_VALUE}")'
    tests = [f"{kept}={len(values)}", *[f"COUNT({where})>={count}"] * bool(count)]
    # A decimal point inside a criterion would be misread where the decimal mark is a comma.
    tests += [f'COUNTIF({where},"{_BROKEN[relation]}"&{literal(bound)})=0' for relation, bound in bounds.items()]
    if not count:
        return _Tests(f"AND({','.join(tests)})", f"COUNT({where})=0")
    same = _same_numbers(where, values, places, f"SUM(IF(ISNUMBER({where}),{where}*ROW({where})))")
    return _Tests(f"AND({','.join(tests)})", f"AND(COUNT({where})={count},{same})", is_array=True)


def _bounds(column: Column) -> dict[Relation, float]:
    field: Field = column.key.field
    if not isinstance(field, Input):
        return _DAYS
    unit = column.calculation.state.unit(field, column.key.run)
    return {how: float(f"{units.convert(bound, field.unit, unit):.12g}") for how, bound in field.bounds.items()}


def _list(words: list[str], message: str) -> dict[str, Any]:
    return {"validate": "list", "source": words, "error_message": message}


def _rule(column: Column) -> dict[str, Any]:
    field, bounds = column.key.field, _bounds(column)
    unit = column.calculation.state.unit(field, column.key.run)
    limits = " and ".join(f"{_WORDS[relation]} {literal(bound)} {unit}".strip() for relation, bound in bounds.items())
    message = f"A {'whole ' * field.whole}number is needed{', ' * bool(limits)}{limits}."
    return {
        "validate": "integer" if field.whole else "decimal",
        "criteria": "between",
        "minimum": bounds.get(ops.AT_LEAST, bounds.get(ops.ABOVE, -1e15)),
        "maximum": bounds.get(ops.AT_MOST, bounds.get(ops.BELOW, 1e15)),
        "error_message": "A date is needed, such as 2026-03-14." if isinstance(field, Date) else message,
    }
