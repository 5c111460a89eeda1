"""Arithmetic that is typed into an input, such as =312.5-12.5. It binds as in a spreadsheet, and runs no code."""

import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from core.model.expr import Expr, expr
from core.parsing import ParseError, parse_number, tidy

_LONGEST, _DEEPEST = 250, 20
_TOKEN = re.compile(r"[\d.,]+(?:[eE][-+]?\d+)?|\*\*|\w+|\S", re.A)
_SPELLINGS = {"×": "*", "·": "*", "÷": "/", "**": "^"}
# The loosest first. Each serves numbers and expression trees alike.
_LEVELS: tuple[dict[str, Callable[..., object]], ...] = (
    {"+": lambda a, b: a + b, "-": lambda a, b: a - b},
    {"*": lambda a, b: a * b, "/": lambda a, b: a / b},
    {"^": lambda a, b: a**b},
)


class Sum(NamedTuple):
    value: float
    formula: Expr


def is_arithmetic(text: str) -> bool:
    return tidy(text).startswith("=")


@lru_cache(maxsize=4096)
def worked_out(text: str) -> Sum:
    """Raises ParseError."""
    plain = tidy(text)
    if len(plain) > _LONGEST:
        raise ParseError(f"arithmetic can have {_LONGEST} characters at most")
    try:
        found = _Parser(plain.removeprefix("=")).whole()
    except ParseError as error:
        raise ParseError(f"“{plain}” cannot be worked out: {error}") from None
    # Without float noise, so that =0.1*30 is a whole number.
    return found._replace(value=float(f"{found.value:.15g}"))


class _Parser:
    def __init__(self, text: str) -> None:
        self._left = [_SPELLINGS.get(token, token) for token in reversed(_TOKEN.findall(text))]

    def whole(self) -> Sum:
        found = self._level(0, 0)
        if self._left:
            raise _unexpected(self._left[-1])
        return found

    def _take(self, *signs: str) -> str:
        return self._left.pop() if self._left and self._left[-1] in signs else ""

    def _level(self, level: int, depth: int) -> Sum:
        if level == len(_LEVELS):
            return self._operand(depth)
        found = self._level(level + 1, depth)
        while sign := self._take(*_LEVELS[level]):
            found = _combined(_LEVELS[level][sign], found, self._level(level + 1, depth))
        return found

    def _operand(self, depth: int) -> Sum:
        if depth > _DEEPEST:
            raise ParseError("it is nested too deeply")
        if sign := self._take("+", "-"):
            found = self._operand(depth + 1)
            return found if sign == "+" else Sum(-found.value, -found.formula)
        if self._take("("):
            found = self._level(0, depth + 1)
            if not self._take(")"):
                raise _unexpected(self._left[-1]) if self._left else ParseError("a bracket is not closed")
        elif not self._left:
            raise ParseError("a number is missing at its end")
        elif self._left[-1][0] in "0123456789.,":
            number = parse_number(self._left.pop())
            found = Sum(number, expr(number))
        else:
            raise _unexpected(self._left[-1])
        return Sum(found.value / 100, found.formula / 100) if self._take("%") else found


def _combined(operation: Callable[..., object], left: Sum, right: Sum) -> Sum:
    try:
        value = operation(left.value, right.value)
    except ZeroDivisionError:
        raise ParseError("it divides by zero") from None
    except OverflowError:
        value = math.inf
    formula = operation(left.formula, right.formula)
    assert isinstance(formula, Expr)
    if not isinstance(value, float):
        raise ParseError("it takes the root of a negative number")
    if not math.isfinite(value):
        raise ParseError("it is too large")
    return Sum(value, formula)


def _unexpected(token: str) -> ParseError:
    return ParseError(f"“{token}” is out of place; use numbers, + - * / ^ and brackets")
