"""How a page's width is shared among a table's columns, and where a table that is too wide is split."""

import math
from collections.abc import Sequence


def shared(least: Sequence[float], wanted: Sequence[float], width: float) -> list[float]:
    """Each column gets its least; the rest goes first to those that would otherwise wrap most."""
    if sum(least) >= width:
        return [each * width / sum(least) for each in least]

    def at(level: float) -> list[float]:
        return [max(low, min(high, level * math.sqrt(high))) for low, high in zip(least, wanted, strict=True)]

    low, high = 0.0, width
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if sum(at(middle)) <= width else (low, middle)
    return at(low)


def evened(sizes: Sequence[float], growing: Sequence[bool], width: float) -> list[float]:
    """Fill the width by widening the narrowest of the growing columns."""
    wide = sorted((size for size, grows in zip(sizes, growing, strict=True) if grows), reverse=True)
    room = max(0, width - sum(sizes)) + sum(wide)
    level = min((room - sum(wide[:kept])) / (len(wide) - kept) for kept in range(len(wide)))
    return [max(size, level) if grows else size for size, grows in zip(sizes, growing, strict=True)]


def parts(least: Sequence[float], stub: int, width: float) -> list[list[int]]:
    """The columns of each part: as few parts as fit, about equally wide, each led by the first `stub` columns."""
    room = width - sum(least[:stub])

    def filled(limit: float) -> list[list[int]]:
        found: list[list[int]] = [[]]
        for column in range(stub, len(least)):
            if found[-1] and sum(least[c] for c in (*found[-1], column)) > limit:
                found.append([])
            found[-1].append(column)
        return found

    count = len(filled(room))
    evenly = next(found for percent in range(40, 101, 4) if len(found := filled(room * percent / 100)) == count)
    return [[*range(stub), *part] for part in evenly]
