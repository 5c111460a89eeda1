"""The plain arithmetic of a long column, worked out at once from the formula that the library has parsed.

NaN stands for "ask the library": a blank, an error, a text among numbers, or anything that is not done here.
"""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np


class Node(NamedTuple):
    """A call of `name`; or, without one, the area with this number, or else a constant."""

    name: str
    function: Any = None
    arguments: tuple["Node", ...] = ()
    area: int | None = None
    constant: Any = None
    depth: int = 0


class _Column(NamedTuple):
    """For each cell a number and its kind. A flag is 1 or 0, and a text its place in a list of texts."""

    numbers: Any
    kinds: Any


_NUMBER, _FLAG, _TEXT = 0, 1, 2
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "U-": np.negative, "ABS": np.abs,
    "SQRT": np.sqrt, "EXP": np.exp, "LN": np.log, "LOG10": np.log10, "INT": np.floor,
    "^": lambda base, power: np.where((base == 0) | np.isnan(base + power), np.nan, base**power),
    "ROUND": lambda number, places: np.sign(number) * np.floor(abs(number) * 10**places + 0.5) / 10**places,
    "MIN": lambda *numbers: reduce(np.minimum, numbers), "MAX": lambda *numbers: reduce(np.maximum, numbers),
}  # fmt: skip
_COMPARISONS = {
    "=": np.equal,
    "<>": np.not_equal,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
}
_LOGIC: dict[str, Callable[..., Any]] = {
    "AND": lambda *flags: reduce(np.minimum, flags),
    "OR": lambda *flags: reduce(np.maximum, flags),
    "NOT": partial(np.subtract, 1),
}
_UNKNOWN = _Column(np.nan, _NUMBER)


class Columns:
    """`areas` has what each cell finds in each area. `is_text` tells the file's texts from its errors."""

    def __init__(self, areas: Sequence[list[Any]], is_text: Callable[[Any], bool]) -> None:
        self.areas, self.is_text = areas, is_text
        self._texts: dict[str, int] = {}
        self._read: dict[int, _Column] = {}

    def results(self, root: Node, count: int) -> tuple[list[Any], list[int]]:
        """With the cells that are left to the library."""
        numbers, kinds = (np.broadcast_to(part, count) for part in self._evaluate(root))
        found, texts = numbers.tolist(), list(self._texts)
        for cell in np.flatnonzero((kinds != _NUMBER) & np.isfinite(numbers)).tolist():
            found[cell] = bool(found[cell]) if kinds[cell] == _FLAG else texts[int(found[cell])]
        return found, np.flatnonzero(~np.isfinite(numbers)).tolist()

    def _coded(self, value: Any) -> tuple[float, int]:
        if isinstance(value, bool | int | float):
            return float(value), _FLAG if isinstance(value, bool) else _NUMBER
        return (self._texts.setdefault(str(value), len(self._texts)), _TEXT) if self.is_text(value) else _UNKNOWN

    def _column(self, values: Sequence[Any]) -> _Column:
        kinds = set(map(type, values))
        if kinds in ({float}, {bool}):
            return _Column(np.array(values, float), _NUMBER if float in kinds else _FLAG)
        if not any(map(self.is_text, values[:1])) and not kinds & {float, bool}:
            return _UNKNOWN
        numbers, coded_kinds = zip(*map(self._coded, values), strict=True)
        return _Column(np.array(numbers, float), np.array(coded_kinds))

    def _only(self, kind: int, node: Node) -> Any:
        numbers, kinds = self._evaluate(node)
        return np.where((kinds == kind) & np.isfinite(numbers), numbers, np.nan)

    def _evaluate(self, node: Node) -> _Column:
        name, arguments = node.name, node.arguments
        if node.area is not None:
            if node.area not in self._read:
                self._read[node.area] = self._column(self.areas[node.area])
            return self._read[node.area]
        if not name:
            return _Column(*self._coded(node.constant))
        if name in _ARITHMETIC:
            return _Column(_ARITHMETIC[name](*(self._only(_NUMBER, each) for each in arguments)), _NUMBER)
        if name in _LOGIC:
            return _Column(_LOGIC[name](*(self._only(_FLAG, each) for each in arguments)), _FLAG)
        if name in _COMPARISONS:
            (left, kinds), (right, others) = map(self._evaluate, arguments)
            is_plain = (kinds == others) & np.isfinite(left + right)
            # Two texts are surely equal if they are the same. Whether they differ in more than case is not asked here.
            is_plain &= (kinds != _TEXT) | (
                name in ("=", "<>") and len({*map(str.lower, self._texts)}) == len(self._texts)
            )
            return _Column(np.where(is_plain, _COMPARISONS[name](left, right), np.nan), _FLAG)
        if name == "IF" and len(arguments) in (2, 3):
            arguments = (*arguments, Node("", constant=False))[:3]
            test, then, otherwise = self._only(_FLAG, arguments[0]), *map(self._evaluate, arguments[1:])
            numbers = np.where(test == 1, then.numbers, np.where(test == 0, otherwise.numbers, np.nan))
            return _Column(numbers, np.where(test == 1, then.kinds, otherwise.kinds))
        return self._search(name, arguments)

    def _search(self, name: str, arguments: tuple[Node, ...]) -> _Column:
        """INDEX and MATCH in a range of numbers that is the same for every cell."""
        if (name, len(arguments)) not in (("INDEX", 2), ("MATCH", 3)):
            return _UNKNOWN
        area = arguments[name == "MATCH"].area
        blocks = self.areas[area] if area is not None else [None]
        numbers = getattr(blocks[0], "numbers", None)
        if numbers is None or any(block is not blocks[0] for block in blocks):
            return _UNKNOWN
        key = self._only(_NUMBER, arguments[name == "INDEX"])
        if name == "INDEX":
            inside = (key >= 1) & (key <= len(numbers))
            return _Column(np.where(inside, numbers[np.where(inside, key, 1).astype(int) - 1], np.nan), _NUMBER)
        rows = np.flatnonzero(~np.isnan(numbers))
        if (np.diff(numbers[rows]) < 0).any():
            return _UNKNOWN
        found = np.concatenate([[np.nan], rows + 1])[np.searchsorted(numbers[rows], key, "right")]
        return _Column(np.where(self._only(_NUMBER, arguments[2]) == 1, found + key * 0, np.nan), _NUMBER)
