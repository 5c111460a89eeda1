"""Blocks of cells as spreadsheet programs put them on the clipboard."""

import re
from collections.abc import Sequence
from html import escape

Block = list[list[str]]

# Excel quotes a cell only if it holds a tab or a line break. Any other quotation mark is the user's own,
# as is a ditto mark that stands alone in its cell.
_CELL = re.compile(r'(?:"(?![\t\n])((?:[^"\t\n]|"")*+[\t\n](?:[^"]|"")*+)"|([^\t\n]*))(\t|\n|\Z)')
_AS_TEXT = " style='mso-number-format:\"\\@\"' sdnum='1033;0;@'"


def parse_block(text: str) -> Block:
    """Rows of equal length. The line break that ends Excel's last row starts no new one."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n")
    if '"' not in text:
        rows = [line.split("\t") for line in text.split("\n")]
    else:
        rows = [[]]
        for match in _CELL.finditer(text):
            rows[-1].append(match[2] if match[1] is None else match[1].replace('""', '"'))
            if not match[3]:
                break
            if match[3] == "\n":
                rows.append([])
    width = max(map(len, rows))
    return [row if len(row) == width else row + [""] * (width - len(row)) for row in rows]


def block_text(block: Sequence[Sequence[str]]) -> str:
    def quoted(cell: str) -> str:
        return '"' + cell.replace('"', '""') + '"' if "\t" in cell or "\n" in cell else cell

    return "".join("\t".join(map(quoted, row)) + "\n" for row in block)


def block_html(block: Sequence[Sequence[str]], is_text: Sequence[Sequence[bool]]) -> str:
    """The same block with its text marked as text, so that a sample ID such as =1+1 or 3-4 arrives as typed."""
    rows = (
        "".join(f"<td{_AS_TEXT * flag}>{escape(cell)}</td>" for cell, flag in zip(row, flags, strict=True))
        for row, flags in zip(block, is_text, strict=True)
    )
    table = "".join(f"<tr>{row}</tr>" for row in rows).replace("\n", "<br style='mso-data-placement:same-cell'>")
    return f'<html><head><meta charset="utf-8"></head><body><table>{table}</table></body></html>'
