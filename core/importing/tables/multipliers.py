"""A logger that writes counts, and beside its headings a row of what to multiply them by."""

import re
from dataclasses import replace

from core.importing.files.source import Row
from core.importing.notation.spellings import clean
from core.importing.options import Notice, Question, ReadOptions, listed, quoted
from core.importing.tables.headings import Heading
from core.importing.tables.numbers import number_in
from core.importing.tables.table import Column
from core.parsing import ParseError

_LABEL = re.compile(r"\W*(?:multipliers?|mult|scal(?:e|ing) factors?|scaling|factors?|gains?)\W*", re.I)


def find_multipliers(sample: list[Row], heading: Heading) -> tuple[int, list[float]] | None:
    """Its row, and a number for each column: a row that says so, or a comment of nothing but such numbers."""
    for number, cells in sample:
        if heading.rows and heading.rows[0] - 3 <= number <= heading.last + 2 and len(cells) == len(heading.names) > 1:
            is_labelled = bool(_LABEL.fullmatch(cells[0]))
            if is_labelled or cells[0].lstrip().startswith(("#", "//")):
                texts = ["" if is_labelled else cells[0].lstrip("#/ "), *cells[1:]]
                try:
                    factors = [number_in(clean(text) or "1", ".") for text in texts]
                except ParseError:
                    continue
                if set(factors) - {0, 1} and (is_labelled or all(map(clean, texts))):
                    return number, factors
    return None


def multiplied(
    columns: list[Column], row: int, factors: list[float], options: ReadOptions
) -> tuple[list[Column], Notice]:
    """A 0 stands over a column that is not scaled, such as the time."""
    scaled = {c: factors[c.position] for c in columns if c.kind == "number" and c.position < len(factors)}
    scaled = {column: factor for column, factor in scaled.items() if factor not in (0, 1)}
    named = listed([f"{quoted(column.name)} × {factor:g}" for column, factor in scaled.items()], 30)
    if options.multipliers is None:
        raise Question(
            f"row {row} looks like a row of multipliers ({named}), so the readings may be raw counts",
            "multipliers",
            {"apply": "Multiply the readings by it", "ignore": "Take the readings as they are"},
        )
    if options.multipliers == "ignore":
        return columns, Notice(f"The multipliers in row {row} are not applied: {named}", rows=(row,))
    read = [replace(c, values=(c.values * scaled[c]).round(12)) if c in scaled else c for c in columns]
    return read, Notice(f"The readings are multiplied by row {row}: {named}", rows=(row,))
