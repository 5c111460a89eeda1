"""Headings that only a laboratory's files have: several rows around the analytes, and a caption over each sample."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from core.importing.files.source import Row
from core.importing.lab.elements import ALSO_OTHER_THINGS, split_analyte
from core.importing.lab.roles import role_of, without_unit
from core.importing.notation.spellings import clean, is_comment, is_unit, kind_of
from core.importing.tables.headings import Heading, filled

_CAPTION = re.compile(r"([^:]{2,30}):\s*(.*)")
_LINE = re.compile(r"[1-8]\d\d[.,]\d{2,3}(?: ?nm)?")
_MOST_ROWS_AROUND = 3


def without_captions(rows: Iterator[Row], captions: dict[int, str]) -> Iterator[Row]:
    """Takes out the rows such as “Sample: Run 1 FH”, and keeps their names in `captions`."""
    top = list(islice(rows, 400))
    if not any(_caption(cells) for _, cells in top):
        return chain(top, rows)

    def is_kept(row: Row) -> bool:
        if name := _caption(row[1]):
            captions[row[0]] = name
        return not name

    return filter(is_kept, chain(top, rows))


def _caption(cells: list[str]) -> str:
    texts = [text for text in map(clean, cells[:12]) if text]
    for text, following in zip(texts[:4], [*texts[1:], ""], strict=False):
        found = _CAPTION.fullmatch(text)
        if found and role_of(found[1])[0] == "sample" and "sample" in found[1].casefold():
            name = found[2] or following
            return "" if name.endswith(":") else name
    return ""


def stacked_heading(sample: list[Row], positions: list[int], usual: Heading) -> Heading:
    """The row of analytes with the rows above and below it, where the `usual` heading has missed some of them."""
    for index, (_, cells) in enumerate(sample[:60]):
        if analytes := _analyte_positions(cells, positions):
            above = _layers(sample, range(index - 1, -1, -1), analytes, sample[index])
            below = _layers(sample, range(index + 1, len(sample)), analytes, sample[index])
            heading = _joined(sample[index], above[::-1], below, analytes)
            is_named = all(at < len(usual.names) and clean(cells[at]) in usual.names[at] for at in analytes)
            return usual if is_named and set(heading.rows) <= set(usual.rows) and not above else heading
    return usual


def _analyte_positions(cells: list[str], positions: list[int]) -> list[int]:
    """Of a row that names analytes over the columns of values."""
    if any(kind_of(cell) in ("number", "moment") for cell in cells):
        return []
    found = {at: split_analyte(without_unit(clean(cells[at]))[0]) for at in positions if at < len(cells)}
    named = {at: analyte for at, analyte in found.items() if analyte}
    sure = [line for symbol, line, rest in named.values() if symbol not in ALSO_OTHER_THINGS and not rest]
    return list(named) if len(sure) > 1 or any(sure) else []


def _layers(sample: list[Row], indices: range, analytes: list[int], middle: Row) -> list[Row]:
    found: list[Row] = []
    for step, index in enumerate(indices[:_MOST_ROWS_AROUND], 1):
        number, cells = sample[index]
        over = [cells[at] for at in analytes if at < len(cells) and clean(cells[at])]
        beside = [clean(cell) for cell in cells[: analytes[0]] if clean(cell)]
        if abs(number - middle[0]) != step or 2 * len(over) < len(analytes) or is_comment(cells) or cells == middle[1]:
            break
        if any(kind_of(cell) != "text" for cell in over):
            # A row of numbers is a heading only where it holds lines, or stands above and names nothing.
            is_lines = bool(beside) and all(role_of(without_unit(text)[0])[0] == "line" for text in beside)
            is_lines |= not beside and analytes[0] > 0 and all(map(_LINE.fullmatch, map(clean, over)))
            if not (is_lines or (number < middle[0] and not beside)):
                break
        elif not all(_describes(clean(cell)) for cell in over):
            break
        found.append(sample[index])
    return found


def _describes(text: str) -> bool:
    """Whether it can be said of an analyte's column: a role, a unit, a mode."""
    name, unit = without_unit(text)
    found = split_analyte(f"Pb {name}")
    return bool(unit or is_unit(text) or (found and (not found[2] or role_of(found[2])[0])))


def _own_name(texts: list[str]) -> str:
    """The lowest text, unless that only says what its row holds."""
    named = [text for text in texts if role_of(without_unit(text)[0])[0] not in ("line", "unit")]
    return "".join((named or texts)[-1:])


def _joined(middle: Row, above: list[Row], below: list[Row], analytes: list[int]) -> Heading:
    rows = [*above, middle, *below]
    width = max(len(cells) for _, cells in rows)

    def texts(layers: list[Row], at: int) -> list[str]:
        return [clean(cells[at])[:200] for _, cells in layers if at < len(cells) and clean(cells[at])]

    lowest = ["".join(texts(rows, at)[-1:]) for at in range(width)]
    recurring = {text for text, count in Counter(lowest).items() if count > 1}
    names, analyte, group = [], "", list[str]()
    for at in range(width):
        own, under = "".join(texts([middle], at)), texts(below, at)
        # A merged heading stands in its first cell only.
        role = role_of(without_unit(lowest[at])[0])[0]
        belongs = not own and under and (lowest[at] in recurring or role in ("result", "response", "spread"))
        analyte = own if at in analytes or (own and split_analyte(own)) else analyte if belongs else ""
        upper = [text for text in texts(above, at) if kind_of(text) == "text"]
        group = upper or group
        parts = [analyte, *group, *under]
        units = [f"({part})" for part in parts if is_unit(part) and part != analyte][:1]
        named = [part for part in parts if not is_unit(part) or part == analyte]
        names.append(" ".join([*named, *units]) if analyte else _own_name(texts(rows, at)))
    written = max((cells for _, cells in [middle, *below]), key=filled)
    return Heading(names, [], [number for number, _ in rows], rows[-1][0], written)
