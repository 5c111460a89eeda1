"""One column of inputs, as entered. Immutable, so that undo, autosave and exports can share it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

# A plain number, or text: words, a date, a choice's key, a non-detect such as "<0.002", or a typo.
Raw = float | str | None


class WithZeros(float):
    """A number on its way into a column, typed with zeros at its end, as a balance shows 0.1210."""

    text: str


@dataclass(frozen=True, eq=False)
class Origin:
    """The file that cells were imported from. `rows[i]` is the file's row for cell i, or 0 for none."""

    file: str
    sha256: str
    rows: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Entries:
    numbers: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))
    texts: Mapping[int, str] = field(default_factory=dict)
    unit: str | None = None
    notes: Mapping[int, str] = field(default_factory=dict)
    origins: tuple[Origin, ...] = ()
    spellings: Mapping[int, str] = field(default_factory=dict)  # of numbers that were typed with zeros at their end

    def __len__(self) -> int:
        """The rows up to the last that holds anything."""
        return len(self.numbers)

    def get(self, row: int) -> Raw:
        if row in self.texts:
            return self.texts[row]
        return float(self.numbers[row]) if row < len(self) and not np.isnan(self.numbers[row]) else None

    def as_list(self) -> list[Raw]:
        values: list[Raw] = [None if number != number else number for number in self.numbers.tolist()]
        for row, text in self.texts.items():
            values[row] = text
        return values

    def origin(self, row: int) -> tuple[Origin, int] | None:
        """The file that this cell came from, and its row there."""
        found = (o for o in self.origins if row < len(o.rows) and o.rows[row])
        return next(((origin, int(origin.rows[row])) for origin in found), None)

    def changed_rows(self, other: Entries) -> list[int]:
        length = max(len(self), len(other))
        mine, theirs = padded(self.numbers, length), padded(other.numbers, length)
        changed = (mine != theirs) & ~(np.isnan(mine) & np.isnan(theirs))
        changed[[row for row, _ in self.texts.items() ^ other.texts.items()]] = True
        rows: list[int] = np.flatnonzero(changed).tolist()
        return rows

    def part(self, start: int, stop: int) -> Entries:
        """The values of these rows alone."""
        texts = {row - start: text for row, text in self.texts.items() if start <= row < stop}
        return Entries(self.numbers[start:stop].copy(), texts, self.unit)._trimmed()

    def written(self, start: int, values: Sequence[Raw] | NDArray[np.float64], origin: Origin | None = None) -> Entries:
        """With `values` from row `start` down. `origin.rows` runs parallel to `values`."""
        stop = start + len(values)
        numbers = padded(self.numbers, max(stop, len(self)))
        texts = {row: text for row, text in self.texts.items() if not start <= row < stop}
        spellings = {row: text for row, text in self.spellings.items() if not start <= row < stop}
        if isinstance(values, np.ndarray):
            numbers[start:stop] = values
        else:
            numbers[start:stop] = [value if isinstance(value, float) else np.nan for value in values]
            texts |= {row: value for row, value in enumerate(values, start) if isinstance(value, str)}
            spellings |= {row: value.text for row, value in enumerate(values, start) if isinstance(value, WithZeros)}
        origins = [replace(old, rows=old.rows.copy()) for old in self.origins]
        for old in origins:
            old.rows[start:stop] = 0
        if origin is not None:
            origins.append(replace(origin, rows=np.concatenate([np.zeros(start, np.int64), origin.rows])))
        return replace(self, numbers=numbers, texts=texts, origins=tuple(origins), spellings=spellings)._trimmed()

    def spliced(self, start: int, removed: int, added: int) -> Entries:
        """With `removed` rows taken out at `start`, and `added` blank ones put in."""

        def moved(cells: Mapping[int, str]) -> dict[int, str]:
            kept = ((row, text) for row, text in cells.items() if not start <= row < start + removed)
            return {row if row < start else row - removed + added: text for row, text in kept}

        def splice(array: NDArray[Any], blank: float) -> NDArray[Any]:
            return np.concatenate([array[:start], np.full(added, blank, array.dtype), array[start + removed :]])

        origins = tuple(replace(origin, rows=splice(origin.rows, 0)) for origin in self.origins)
        numbers = splice(self.numbers, np.nan)
        return Entries(
            numbers, moved(self.texts), self.unit, moved(self.notes), origins, moved(self.spellings)
        )._trimmed()

    def _trimmed(self) -> Entries:
        length = len(self)
        if length and np.isnan(self.numbers[-1]):
            filled = np.flatnonzero(~np.isnan(self.numbers))
            length = max(int(filled[-1]) if len(filled) else -1, max(self.texts, default=-1)) + 1
        origins = tuple(origin for origin in self.origins if origin.rows.any())
        return replace(self, numbers=self.numbers[:length], origins=origins)


NO_ENTRIES = Entries()


def padded(numbers: NDArray[np.float64], length: int) -> NDArray[np.float64]:
    """A copy, cut or filled with blanks to `length`."""
    result = np.full(length, np.nan)
    result[: len(numbers)] = numbers[:length]
    return result
