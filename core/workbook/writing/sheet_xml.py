"""A worksheet's cells as XML, a few thousand rows at a time.

XlsxWriter searches every formula with regular expressions and keeps an object for every cell. Filling one template
down a column is many times faster, and needs no memory to speak of.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import repeat

from core.workbook.canvas import ROW_HEIGHT, Canvas, ErrorValue, Span, Style
from core.workbook.references import Pattern, column_name

_ROWS_AT_ONCE = 2048
# What XML cannot hold is spelled _x0007_, and so is the underscore of a text that happens to look like that.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def escaped(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    if text.isprintable() and "_x" not in text:
        return text
    return _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def rows_xml(canvas: Canvas, style_number: Callable[[Style], int]) -> Iterator[tuple[int, str]]:
    """Each piece with the number of cells in it."""
    batches = defaultdict(list)
    for span in canvas.spans:
        for batch in range(span.row // _ROWS_AT_ONCE, (span.row + len(span.values) - 1) // _ROWS_AT_ONCE + 1):
            batches[batch].append(span)
    usual = f' ht="{ROW_HEIGHT:g}" customHeight="1"'
    looks = {row: f' ht="{height:g}" customHeight="1"' for row, height in canvas.heights.items()}
    looks |= {row: looks.get(row, usual) + ' hidden="1"' for row in canvas.hidden_rows}
    row_count = canvas.row_count
    for start in range(0, row_count, _ROWS_AT_ONCE):
        rows = range(start, min(row_count, start + _ROWS_AT_ONCE))
        columns: dict[int, list[str]] = {}
        count = 0
        for span in batches[start // _ROWS_AT_ONCE]:
            own = range(max(start, span.row), min(rows.stop, span.row + len(span.values)))
            if span.column not in columns:
                columns[span.column] = [""] * len(rows)
            columns[span.column][own.start - start : own.stop - start] = _cells(span, own, style_number(span.style))
            count += len(own)
        openings = [f'<row r="{row + 1}"{looks.get(row, usual)}>' for row in rows]
        lines = zip(openings, *(columns[column] for column in sorted(columns)), repeat("</row>"), strict=False)
        yield count, "".join(map("".join, lines))


def _cells(span: Span, rows: range, style: int) -> list[str]:
    values = span.values[rows.start - span.row : rows.stop - span.row]
    values = values if isinstance(values, list) else values.tolist()
    name, numbers = column_name(span.column), range(rows.start + 1, rows.stop + 1)
    if not span.formula:
        return [
            f'<c r="{name}{n}" s="{style}"/>'
            if value is None or value != value
            else f'<c r="{name}{n}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{escaped(value)}</t></is></c>'
            if isinstance(value, str)
            else f'<c r="{name}{n}" s="{style}"><v>{value!r}</v></c>'
            for n, value in zip(numbers, values, strict=True)
        ]
    if len(span.values) == 1:
        texts = [escaped(span.formula)]
    else:
        texts = list(Pattern(escaped(span.formula), span.row, span.column).texts(rows))
    openings = [f'<f t="array" ref="{name}{n}">' for n in numbers] if span.is_array else ["<f>"] * len(rows)
    words = {value: escaped(value) for value in set(values) if isinstance(value, str)}
    return [
        f'<c r="{name}{n}" s="{style}">{f}{text}</f><v>{value!r}</v></c>'
        if type(value) is float and value == value
        else f'<c r="{name}{n}" s="{style}" t="{"e" if type(value) is ErrorValue else "str"}">{f}{text}</f>'
        f"<v>{words.get(value, '')}</v></c>"
        for n, f, text, value in zip(numbers, openings, texts, values, strict=True)
    ]
