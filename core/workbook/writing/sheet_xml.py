"""A worksheet's cells as XML, a few thousand rows at a time.

XlsxWriter searches every formula with regular expressions and keeps an object for every cell. Writing a column at a
time, with a formula that is filled down stored once, is many times faster and needs no memory to speak of.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import repeat

from core.workbook.canvas import ROW_HEIGHT, Canvas, ErrorValue, Span, Stored, Style
from core.workbook.references import address, column_name

_ROWS_AT_ONCE = 1024
_SAMPLED = 64
# What XML cannot hold is spelled _x0007_, and so is the underscore of a text that happens to look like that.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def escaped(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    if text.isprintable() and "_x" not in text:
        return text
    return _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def rows_xml(canvas: Canvas, style_number: Callable[[Style], int]) -> Iterator[tuple[int, str]]:
    """Each piece with the number of cells in it."""
    batches: dict[int, list[tuple[int, Span]]] = defaultdict(list)
    shared = 0
    for span in canvas.spans:
        for batch in range(span.row // _ROWS_AT_ONCE, (span.row + len(span.values) - 1) // _ROWS_AT_ONCE + 1):
            batches[batch].append((shared, span))
        shared += _is_shared(span)
    row_count = canvas.row_count
    for start in range(0, row_count, _ROWS_AT_ONCE):
        rows = range(start, min(row_count, start + _ROWS_AT_ONCE))
        numbers = [str(row + 1) for row in rows]
        columns: dict[int, list[str]] = defaultdict(lambda numbers=numbers: [""] * len(numbers))  # type: ignore[misc]
        for row in rows if canvas.grounds else ():
            if row in canvas.grounds:
                style, last = canvas.grounds[row]
                ending = f'{row + 1}" s="{style_number(style)}"/>'
                for column in range(last + 1):
                    columns[column][row - start] = f'<c r="{column_name(column)}{ending}'
        count = 0
        for shared, span in batches[start // _ROWS_AT_ONCE]:
            if len(span.values) == 1:
                columns[span.column][span.row - start] = _cell(span, style_number(span.style))
                count += 1
                continue
            own = slice(max(0, span.row - start), min(len(rows), span.row + len(span.values) - start))
            skipped = start + own.start - span.row
            columns[span.column][own] = _cells(span, skipped, numbers[own], style_number(span.style), shared)
            count += own.stop - own.start
        openings = [
            f'<row r="{row + 1}" ht="{canvas.heights.get(row, ROW_HEIGHT):g}" customHeight="1">' for row in rows
        ]
        lines = zip(openings, *(columns[column] for column in sorted(columns)), repeat("</row>"), strict=False)
        yield count, "".join(map("".join, lines))


def _is_shared(span: Span) -> bool:
    return bool(span.formula) and len(span.values) > 1


def _cell(span: Span, style: int) -> str:
    place = f"{column_name(span.column)}{span.row + 1}"
    array = f' t="array" ref="{place}"' if span.is_array else ""
    formula = span.formula and f"<f{array}>{escaped(span.formula)}</f>"
    return f'<c r="{place}" s="{style}"{_content(span.values[0], formula)}'


def _cells(span: Span, skipped: int, numbers: list[str], style: int, shared: int) -> list[str]:
    values = span.values[skipped : skipped + len(numbers)]
    opening, middle = f'<c r="{column_name(span.column)}', f'" s="{style}"'
    formula = first = ""
    if _is_shared(span):
        formula = f'<f t="shared" si="{shared}"/>'
        cells = f"{address(span.row, span.column)}:{address(span.row + len(span.values) - 1, span.column)}"
        first = f'<f t="shared" ref="{cells}" si="{shared}">{escaped(span.formula)}</f>' * (not skipped)
    listed = values if isinstance(values, list) else values.tolist()
    if not isinstance(values, list) and len(set(listed[:_SAMPLED])) <= _SAMPLED // 2:
        # Flags, words and steady readings repeat, and are spelled once. A column is of one kind, so 1 is never True.
        endings = {value: middle + _content(value, formula) for value in set(listed)}
        found = [f"{opening}{n}{endings[value]}" for n, value in zip(numbers, listed, strict=True)]
    elif isinstance(values, list) or values.dtype == object:
        found = [f"{opening}{n}{middle}{_content(value, formula)}" for n, value in zip(numbers, listed, strict=True)]
    else:
        before = f"{middle}>{formula}<v>"
        found = [f"{opening}{n}{before}{value!r}</v></c>" for n, value in zip(numbers, listed, strict=True)]
    if first:
        found[0] = found[0].replace(formula, first, 1)
    return found


def _content(value: Stored, formula: str) -> str:
    if isinstance(value, bool):
        return f' t="b">{formula}<v>{value:d}</v></c>'
    if isinstance(value, float):
        return f">{formula}<v>{float(value)!r}</v></c>"
    if isinstance(value, ErrorValue):
        return f' t="e">{formula}<v>{value}</v></c>'
    if formula:
        return f' t="str">{formula}<v>{escaped(value or "")}</v></c>'
    return f' t="inlineStr"><is><t xml:space="preserve">{escaped(value)}</t></is></c>' if value else "/>"
