"""Finding a table's headings among the titles, comments and unit rows around them."""

import re
from collections import Counter
from dataclasses import dataclass, field

from core.errors import FluebookError
from core.importing.files.source import MOST_COLUMNS, Row
from core.importing.notation.spellings import clean, is_comment, is_unit, is_value, kind_of, split_brackets, squeezed

_STATISTICS = frozenset(("avg", "smp", "min", "max", "tot", "std", "wvc"))


@dataclass(frozen=True)
class Heading:
    """`rows` are the file's rows that it was read from; the table begins after row `last`."""

    names: list[str]
    units: list[str]
    rows: list[int]
    last: int
    as_written: list[str] = field(default_factory=list)


def value_columns(sample: list[Row]) -> list[int]:
    """The positions that hold numbers, dates or times in the table's usual rows."""
    rows = [cells for _, cells in sample if not is_comment(cells) and any(map(_is_reading, cells))]
    sizes = Counter(map(filled, rows))
    usual = max(sizes, key=lambda size: sizes[size] * size * size, default=0)
    balance: Counter[int] = Counter()
    for cells in rows:
        if 2 * filled(cells) > usual:
            for position, cell in enumerate(cells):
                balance[position] += {"empty": 0, "text": -2, "mark": 1}.get(kind_of(cell), 3)
    return sorted(position for position, lead in balance.items() if lead > 0)


def filled(cells: list[str]) -> int:
    return sum(kind_of(cell) != "empty" for cell in cells)


def tally(cells: list[str], positions: list[int]) -> tuple[int, int]:
    """How many values, and how many words, stand where values belong."""
    kinds = [kind_of(cells[position]) for position in positions if position < len(cells)]
    texts = kinds.count("text")
    return len(kinds) - texts - kinds.count("empty"), texts


def _is_reading(cell: str) -> bool:
    return is_value(cell) and kind_of(cell) != "mark"


def is_unit_row(cells: list[str]) -> bool:
    texts = [text for text in map(clean, cells) if text.strip("-")]
    if texts and squeezed(texts[0]) in ("unit", "units"):
        return True
    found = sum(is_unit(text) or not split_brackets(text)[0] for text in texts)
    return bool(texts) and 2 * found >= len(texts) and not any(map(_is_reading, texts))


def _has_units(cells: list[str], positions: list[int]) -> bool:
    """Whether it is a row of units, whatever it says over the columns of text."""
    over_values = [cells[position] for position in positions if position < len(cells)]
    return is_unit_row(cells) or (sum(map(is_unit, over_values)) > 1 and is_unit_row(over_values))


def units_in(cells: list[str]) -> list[str]:
    texts = [clean(cell) for cell in cells]
    bare = [split_brackets(text)[1] if text[:1] in "([{" else text for text in texts]
    return ["" if squeezed(text) in ("unit", "units") or is_value(text) else text for text in bare]


def find_heading(sample: list[Row], positions: list[int], given: int | None) -> Heading:
    """`sample` holds the first rows that are not empty."""
    if any(len(cells) > MOST_COLUMNS for _, cells in sample):
        raise FluebookError(f"has more than {MOST_COLUMNS:,} columns")
    if given:
        index = next((index for index, (number, _) in enumerate(sample) if number == given), None)
        if index is None:
            raise FluebookError(f"row {given} is empty, so it cannot hold the headings")
        return _heading_at(sample, index, positions)
    if not positions:
        raise FluebookError("holds no table with numbers in it")
    data = [_is_data(cells, positions) for _, cells in sample]
    index = None if given == 0 else _names_row(sample, data, positions)
    if index is None:
        first = data.index(True) if any(data) else 0
        width = max(len(cells) for _, cells in sample[first:])
        return Heading([""] * width, [], [], sample[first][0] - 1)
    return _heading_at(sample, index, positions)


def _is_data(cells: list[str], positions: list[int]) -> bool:
    values, texts = tally(cells, positions)
    return values > texts and not is_comment(cells) and any(map(_is_reading, cells))


def _names_row(sample: list[Row], data: list[bool], positions: list[int]) -> int | None:
    # Each run of rows with words where the values belong, and how many rows of data follow it.
    blocks: list[list[int]] = []
    following: list[int] = []
    for index, (_, cells) in enumerate(sample):
        values, texts = tally(cells, positions)
        if data[index]:
            following[-1:] = [count + 1 for count in following[-1:]]
        elif 2 * texts > len(positions) and texts >= 2 * values:
            if not blocks or following[-1]:
                blocks.append([])
                following.append(0)
            blocks[-1].append(index)

    def merit(index: int) -> tuple[bool, int, bool, int, int]:
        cells = sample[index][1]
        # Of the rows that are wide enough for the table, the nearest to it wins; a row of settings may be wider.
        width = max(len(row) for (_, row), is_data in zip(sample[index:], data[index:], strict=True) if is_data)
        names = {squeezed(cell) for cell in cells} - {""}
        plain = not _has_units(cells, positions) and not names <= _STATISTICS
        return (
            plain,
            min(width, filled(cells)),
            not is_comment(cells),
            min(width, len(names)),
            index if plain else -index,
        )

    found = [(max(block, key=merit), count) for block, count in zip(blocks, following, strict=True) if count]
    first_data = data.index(True) if any(data) else 0
    if not found or (first_data < found[0][0] and sum(data[: found[0][0]]) > max(count for _, count in found)):
        # Too few headings for the values, if any: that is for the rows to show.
        return first_data - 1 if first_data and filled(sample[first_data - 1][1]) > 1 else None
    best = max(found, key=lambda each: each[1] * filled(sample[each[0]][1]))[0]

    def kinds_below(index: int) -> list[bool]:
        cells = sample[data.index(True, index)][1]
        return [position < len(cells) and kind_of(cells[position]) != "text" for position in positions]

    for index, count in found:
        earlier, later = sample[index][1], sample[best][1]
        # A block of settings may be as wide as the table, but its rows are of another shape.
        is_table = count > 1 and filled(earlier) >= filled(later) > 2 and kinds_below(index) == kinds_below(best)
        if shares_names(earlier, later) or is_table:
            return index
    return best


def shares_names(one: list[str], other: list[str]) -> bool:
    names, others = ({squeezed(cell) for cell in cells if kind_of(cell) == "text"} - {""} for cells in (one, other))
    return len(names & others) >= min(2, max(1, len(names)))


def _heading_at(sample: list[Row], index: int, positions: list[int]) -> Heading:
    number, written = sample[index]
    above_number, above = sample[index - 1] if index else (0, [])
    rows, units = [number], list[str]()
    if is_unit_row(above) and filled(above) > 1:
        rows, units, above = [above_number, number], units_in(above), []
    names = names_from(written, above)
    if names != names_from(written, []):
        rows.insert(0, above_number)
    for below_number, cells in sample[index + 1 : index + 4]:
        if is_unit_row(cells) and not _is_data(cells, positions) and not shares_names(written, cells):
            units = units or units_in(cells)
        elif not "".join(cells).strip("-=_ "):
            pass  # a rule under the headings, or a row of units that has none
        elif _has_units(cells, positions) and not any(map(_is_reading, cells)) and cells != written:
            units = units or [unit * is_unit(unit) for unit in units_in(cells)]
        elif (
            any(map(_is_reading, cells))
            or is_comment(cells)
            or 2 * tally(cells, positions)[1] <= len(positions)
            or shares_names(written, cells)
        ):
            break
        elif not {squeezed(cell) for cell in cells} <= _STATISTICS | {""}:
            more = [*map(clean, cells), *[""] * len(names)]
            names = [f"{name} {rest}".strip() for name, rest in zip(names, more, strict=False)]
        rows.append(below_number)
    return Heading(names, units, rows, rows[-1], written)


def names_from(cells: list[str], above: list[str]) -> list[str]:
    """A merged heading above stands in its first cell only. It joins the names that need it to be told apart."""
    names = [clean(cell)[:200] for cell in cells]
    if is_comment(cells):
        names[0] = names[0].lstrip("#/ ") or names[0]
    upper = [clean(cell)[:200] for cell in above[: len(names)]]
    if is_comment(above) or not any(upper[1:]) or any(map(_is_reading, upper)):
        return names
    upper += [""] * (len(names) - len(upper))
    groups = list(upper)
    for position in range(1, len(groups)):
        groups[position] = groups[position] or groups[position - 1]
    repeated = {name for name, count in Counter(names).items() if name and count > 1}
    needed = {group for group, name in zip(groups, names, strict=True) if name in repeated}
    if len(needed) < 2:
        needed = set()
    needed |= {group for group in groups if re.match(r"\d+ [A-Z][a-z]? \[", group)}
    return [
        f"{group} {name}".strip() if name and group in needed else name or (own if needed else "")
        for group, name, own in zip(groups, names, upper, strict=True)
    ]
