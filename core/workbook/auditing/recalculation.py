"""Formulas worked out again by the `formulas` library, which shares no code with Fluebook's own engine.

Its parser reads each distinct formula once, and its functions do the arithmetic, for all the cells that hold that
formula at a time. Its whole-workbook model, which builds a graph of every cell, is not used.
"""

import math
import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from decimal import localcontext
from functools import cache, cached_property
from typing import Any

import numpy as np
import schedula
from formulas import Parser
from formulas.errors import BaseError
from formulas.tokens.function import Function
from formulas.tokens.operand import Error, Number, Operand, String, XlError
from formulas.tokens.operator import Operator, OperatorToken, Separator
from formulas.tokens.parenthesis import Parenthesis

from core.workbook.auditing.columns import Columns, Node
from core.workbook.auditing.library import functions
from core.workbook.canvas import ErrorValue, Stored

# Nothing but these is ever evaluated. Those of the first kind take a column of arguments in one call.
_EACH = {
    *("+", "-", "*", "/", "^", "&", "=", "<>", "<", "<=", ">", ">=", "U-", "U+"),
    *("ABS", "SQRT", "EXP", "LN", "LOG10", "INT", "ROUND", "MOD", "NOT", "IF", "IFERROR", "ISNUMBER", "ISNA"),
    *("TRIM", "EXACT", "ISERROR", "ISTEXT", "LEN"),
}
_WHOLE = {
    *("AND", "OR", "MIN", "MAX", "SUM", "AVERAGE", "STDEV", "COUNT", "COUNTIF", "COUNTIFS", "SUMIFS", "AVERAGEIFS"),
    *("SUMPRODUCT", "INDEX", "MATCH", "TINV", "EDATE", "PI", "N", "NA", "COUNTA", "SMALL", "LARGE", "ROW"),
}
_LONGEST_FORMULA, _DEEPEST = 8192, 300
_DIGITS = 400  # the library rounds in decimals, and with the usual 28 digits fails at ROUND(1E20,9)
_WORTH_NARROWING = 16
_WORTH_COLUMNS = 8
_WORD = re.compile("[a-z –]+", re.IGNORECASE)
_OF_NUMBERS: dict[str, Callable[..., Any]] = {
    "SUM": math.fsum,
    "MIN": np.min,
    "MAX": np.max,
    "AVERAGE": np.mean,
    "COUNT": len,
}


class Unsupported(Exception):
    """The formula is not of the kind that Fluebook writes."""


class _Text(str):
    """The library takes the text "5" for a number where a spreadsheet program does not, as in COUNT."""

    def __float__(self) -> float:
        raise ValueError(self)


class Block:
    """The values of a range, or what a function made of them. `top` is a range's first row, counted from 0."""

    def __init__(self, array: Any, top: int = 0) -> None:
        self.array, self.top = array, top

    @cached_property
    def numbers(self) -> Any:
        """NaN for whatever is none."""
        if self.array.dtype == float:
            return self.array.ravel()
        return np.array([value if type(value) is float else np.nan for value in self.array.ravel().tolist()])

    @cached_property
    def has_errors(self) -> bool:
        return self.array.dtype != float and XlError in set(map(type, self.array.ravel().tolist()))

    @cached_property
    def without_texts(self) -> "Block":
        return Block(np.where([[type(value) is _Text for value in row] for row in self.array], "", self.array))

    @cached_property
    def rising(self) -> tuple[Any, Any] | None:
        """Its numbers and their places, if they never fall."""
        places = np.flatnonzero(~np.isnan(self.numbers))
        numbers = self.numbers[places]
        return (numbers, places) if len(places) and (np.diff(numbers) >= 0).all() else None


class _Area(Operand):  # type: ignore[misc]
    """A shape's references are all of one kind. The library's own token knows links to other files, and is slow."""

    _re = re.compile(r"(?P<name>A[0-9]+)(?![\w.(])")


class _Tree(list[Node]):
    """Takes the place of the library's graph builder, and is given a formula's tokens in postfix order."""

    def __init__(self, match: object = None) -> None:
        super().__init__()

    def append(self, token: Any) -> None:
        if isinstance(token, Operator | Function):
            name, count = token.name.upper(), token.get_n_args
            if (name not in _EACH and name not in _WHOLE) or count > len(self):
                raise Unsupported
            arguments = tuple(self.pop() for _ in range(count))[::-1]
            function = _callable(token.compile()) if isinstance(token, Operator) else _library(name)
            node = Node(name, function, arguments, depth=1 + max([0, *(a.depth for a in arguments)]))
        elif isinstance(token, _Area):
            node = Node("", area=int(token.name[1:]) - 1)
        else:
            node = Node("", constant=token.compile())
        if node.depth > _DEEPEST:
            raise Unsupported
        super().append(node)

    def finish(self) -> None:
        """Nothing is left to do at the end of a formula."""


class _Parser(Parser):  # type: ignore[misc]
    ast_builder = _Tree
    filters = (Separator, Parenthesis, _Area, Function, String, Number, OperatorToken, Error)


def _callable(entry: Any) -> Callable[..., Any]:
    function = entry["function"] if isinstance(entry, dict) else entry
    extra = [*entry.get("extra_inputs", {}).values()] if isinstance(entry, dict) else []
    return lambda *arguments: function(*extra, *arguments)


@cache
def _library(name: str) -> Callable[..., Any]:
    return _callable(functions()[name])


def to_library(values: Sequence[Stored]) -> list[Any]:
    def converted(value: Stored) -> Any:
        if isinstance(value, ErrorValue):
            return Error.errors.get(value, Error.errors["#VALUE!"])
        return schedula.EMPTY if value is None else _Text(value) if isinstance(value, str) else value

    if set(map(type, values)) <= {float, bool}:
        return list(values)
    others: dict[Stored, Any] = {
        value: converted(value) for value in set(values) if not isinstance(value, float | bool)
    }
    return [others.get(value, value) for value in values] if others else list(values)


def block(rows: Sequence[Any], shape: tuple[int, int], top: int) -> Block:
    return Block((np.array(rows) if set(map(type, rows)) == {float} else _array(rows)).reshape(shape), top)


class Compiled:
    def __init__(self, shape: str) -> None:
        """`shape` reads the areas A1, A2…"""
        if len(shape) > _LONGEST_FORMULA:
            raise Unsupported
        try:
            self._root = _Parser().ast("=" + shape)[1][0]
        except (BaseError, ArithmeticError, LookupError, ValueError, TypeError, AttributeError, SyntaxError) as error:
            raise Unsupported from error

    def __call__(self, areas: Sequence[list[Any]], count: int) -> list[Stored]:
        """The results of `count` cells. For each area, `areas` has what every one of them finds there."""
        try:
            with np.errstate(all="ignore"), localcontext(prec=_DIGITS):
                found: list[Stored] = [None] * count
                rest = list(range(count))
                if count >= _WORTH_COLUMNS:
                    found, rest = Columns(areas, _is_text).results(self._root, count)
                for cell, value in zip(rest, _evaluate(self._root, areas, rest) if rest else (), strict=True):
                    found[cell] = _stored(value)
        except (BaseError, ArithmeticError, LookupError, ValueError, TypeError, AttributeError) as error:
            raise Unsupported from error
        return found


def _is_text(value: Any) -> bool:
    return type(value) in (str, _Text)


def _evaluate(node: Node, areas: Sequence[list[Any]], cells: Sequence[int]) -> list[Any]:
    if node.area is not None:
        values = areas[node.area]
        return values if len(values) == len(cells) else [values[cell] for cell in cells]
    if not node.name:
        return [node.constant] * len(cells)
    if node.name == "IF" and len(node.arguments) == 3:
        conditions = _evaluate(node.arguments[0], areas, cells)
        if set(map(type, conditions)) == {bool}:
            return _branches(node, conditions, areas, cells)
        arguments = [conditions, *(_evaluate(each, areas, cells) for each in node.arguments[1:])]
    else:
        arguments = [_evaluate(each, areas, cells) for each in node.arguments]
    return _call_distinct(node, arguments, len(cells))


def _call_distinct(node: Node, arguments: list[list[Any]], count: int) -> list[Any]:
    if node.name in ("COUNT", "ISNUMBER", "ISERROR", "ISNA", "ISTEXT"):
        # Which number it is makes no difference, so that one call answers for most of a column.
        arguments = [[1.0 if type(value) is float else value for value in values] for values in arguments]
    # With their types, since Python takes TRUE for 1.
    calls = list(zip(*arguments, *(map(type, values) for values in arguments), strict=True)) or [()] * count
    distinct = list(dict.fromkeys(calls))
    results = dict(zip(distinct, _call_all(node, [call[: len(arguments)] for call in distinct]), strict=True))
    return [results[call] for call in calls]


def _branches(node: Node, conditions: list[bool], areas: Sequence[list[Any]], cells: Sequence[int]) -> list[Any]:
    """Each only for the cells that take it."""
    taken = []
    for side, branch in ((False, node.arguments[2]), (True, node.arguments[1])):
        some = [cell for cell, condition in zip(cells, conditions, strict=True) if condition is side]
        taken.append(iter(_evaluate(branch, areas, some) if some else ()))
    return [next(taken[condition]) for condition in conditions]


def _call_all(node: Node, calls: list[tuple[Any, ...]]) -> list[Any]:
    if node.name in _EACH and len(calls) > 1:
        columns = list(zip(*calls, strict=True))
        if not any(Block in set(map(type, column)) for column in columns):
            found = np.ravel(node.function(*map(_array, columns))).tolist()
            # One failure inside the library answers for the whole call with a single error.
            if len(found) == len(calls):
                return [value if type(value) in (float, bool) else _plain(value) for value in found]
    return [_call(node, call) for call in calls]


def _call(node: Node, call: tuple[Any, ...]) -> Any:
    if node.name == "ROW" and len(call) == 1 and isinstance(call[0], Block):
        return Block(np.arange(1.0, len(call[0].array) + 1).reshape(-1, 1) + call[0].top)
    if (at_once := _of_ranges(node, call)) is not None:
        return at_once
    if node.name == "INDEX" and len(call) == 2:
        return _index(*call)
    if node.name == "COUNTIFS":
        call = tuple(_as_compared(each, after) for each, after in zip(call, (*call[1:], None), strict=True))
    skipped = 0
    if node.name == "MATCH" and len(call) == 3 and call[2] == 1 and type(call[0]) is float:
        skipped, call = _narrowed(*call)
    found = np.asarray(
        node.function(*(v.array.astype(object) if isinstance(v, Block) else _array([v]) for v in call)), object
    )
    if found.size > 1:
        return Block(found)
    value = _plain(found.ravel()[0])
    return value + skipped if skipped and type(value) is float else value


def _of_ranges(node: Node, call: tuple[Any, ...]) -> Any:
    """The library looks at each cell of a range by itself, which takes seconds on a long log. None asks it to."""
    blocks = [each for each in call if isinstance(each, Block)]
    if not blocks:
        return None
    shape, are_alike = blocks[0].array.shape, len({each.array.shape for each in blocks}) == 1
    if node.name in _OF_NUMBERS and len(blocks) == len(call) and not any(each.has_errors for each in blocks):
        numbers = np.concatenate([each.numbers for each in blocks])
        return float(_OF_NUMBERS[node.name](numbers)) if len(numbers := numbers[~np.isnan(numbers)]) else None
    if node.name == "SUMPRODUCT" and are_alike and [each.array.dtype for each in blocks] == [float] * len(call):
        return math.fsum(np.prod([each.numbers for each in blocks], axis=0))
    if blocks[0].array.size < _WORTH_NARROWING:
        return None
    if node.name in _EACH and are_alike:
        return block(_cell_by_cell(node, call, blocks[0].array.size), shape, 0)
    if node.name == "COUNTIF" and len(call) == 2 and blocks == [call[0]]:
        return _count_if(node, *call)
    return None


def _cell_by_cell(node: Node, call: tuple[Any, ...], count: int) -> list[Any]:
    areas: list[list[Any]] = [each.array.ravel().tolist() if isinstance(each, Block) else [] for each in call]
    arguments = tuple(Node("", area=at) if areas[at] else Node("", constant=each) for at, each in enumerate(call))
    found, rest = Columns(areas, _is_text).results(node._replace(arguments=arguments), count)
    if rest:
        results = _call_distinct(node, [_evaluate(each, areas, rest) for each in arguments], len(rest))
        for cell, value in zip(rest, results, strict=True):
            found[cell] = value
    return found


def _count_if(node: Node, cells: Block, criterion: Any) -> float | None:
    """The library is asked once for each value, if there are few. No number is a word."""
    values = cells.array.ravel().tolist()
    if _is_text(criterion) and _WORD.fullmatch(criterion):
        values = [value for value in values if type(value) is not float]
    counts = Counter(zip(map(type, values), values, strict=True))
    if len(counts) >= _WORTH_NARROWING:
        return None
    matches = [_call(node, (Block(_array([value])), criterion)) for _, value in counts]
    return float(np.dot(matches, list(counts.values()))) if set(map(type, matches)) <= {float} else None


def _as_compared(cells: Any, criterion: Any) -> Any:
    """Asked for what is above or below a number, the library would read a typo such as 1..2 as a date."""
    by_size = isinstance(criterion, str) and criterion[:1] in ("<", ">")
    return cells.without_texts if by_size and isinstance(cells, Block) else cells


def _index(cells: Any, number: Any) -> Any:
    """The library is asked for the place, since it would turn a blank that it finds there into 0."""
    values = (cells.array if isinstance(cells, Block) else _array([cells])).ravel()
    place = np.ravel(_library("INDEX")(_places(len(values)), _array([number])))[0]
    return place if isinstance(place, XlError) else _plain(values[int(place)])


@cache
def _places(count: int) -> Any:
    return np.arange(count).reshape(-1, 1)


def _narrowed(key: float, cells: Any, kind: Any) -> tuple[int, tuple[Any, ...]]:
    """The library reads a column from its top for every key, which would take hours on a long log."""
    if not isinstance(cells, Block) or cells.array.size < _WORTH_NARROWING or not cells.rising:
        return 0, (key, cells, kind)
    numbers, places = cells.rising
    first = int(places[max(0, bisect_right(numbers, key) - 1)])
    return first, (key, Block(cells.array.reshape(-1, 1)[first : first + 2]), kind)


def _array(values: Sequence[Any]) -> Any:
    array = np.empty((len(values), 1), object)
    array[:, 0] = values
    return array


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return _plain(value.ravel()[0])
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, complex):
        return Error.errors["#NUM!"]
    return float(value) if isinstance(value, int | float | np.number) else value


def _stored(value: Any) -> Stored:
    value = _plain(value.array if isinstance(value, Block) else value)
    if isinstance(value, XlError):
        return ErrorValue(value)
    if value is schedula.EMPTY:
        return 0.0
    return value if isinstance(value, float | bool) else str(value)
