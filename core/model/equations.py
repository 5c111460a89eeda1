"""A method's printed equations, and the numbers with units that stand in them."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from typing import overload

from core import units
from core.model import expr as nodes
from core.model.expr import Expr, Operand, Term, expr
from core.model.fields import Input


class Equation:
    """Called with its operands, it gives an expression that remembers where it is printed."""

    def __init__(
        self, body: Callable[..., Expr], cite: str, symbol: str, unit: str, symbols: Mapping[str, str]
    ) -> None:
        self.body = body
        self.cite, self.symbol, self.unit = cite, symbol, unit
        self.about = " ".join((body.__doc__ or "").split())
        self._signature = inspect.signature(body)
        self.symbols = {name: symbols.get(name, _symbol_of(name)) for name in self._signature.parameters}

    def __call__(self, *operands: Term, **named: Term) -> Expr:
        given = self._signature.bind(*operands, **named)
        given.apply_defaults()
        for name, value in given.arguments.items():
            if isinstance(value, tuple):
                given.arguments[name] = tuple(map(expr, value))
            else:
                given.arguments[name] = nodes.Bound(expr(value), self.symbols[name])
        return nodes.Printed(self.body(*given.args, **given.kwargs), self.cite, self.symbol, self.unit, self.body)

    def cited(self, cite: str, symbol: str | None = None) -> Equation:
        """The same equation, where another method prints it."""
        return Equation(self.body, cite, self.symbol if symbol is None else symbol, self.unit, self.symbols)

    def as_printed(self) -> Expr:
        """In its own symbols, with operands that belong to no form."""
        return self(*(Input(symbol, symbol) for symbol in self.symbols.values()))


def _symbol_of(name: str) -> str:
    letter, _, subscript = name.rstrip("_").partition("_")
    if subscript.endswith("_std"):
        subscript = subscript.removesuffix("_std") + "(std)"
    return f"{letter}_{subscript.replace('_', ',')}" if subscript else letter


def equation(
    cite: str, symbol: str, unit: str = "", symbols: Mapping[str, str] | None = None
) -> Callable[[Callable[..., Expr]], Equation]:
    """Parameters are named as the method's symbols: V_soln_1 is V_soln,1 and V_m_std is V_m(std).

    `symbols` spells those that no Python name can.
    """
    return lambda body: Equation(body, cite, symbol, unit, symbols or {})


def quantity(number: float, unit: str, symbol: str = "") -> Expr:
    """A number that an equation prints, with its unit."""
    return nodes.Fixed(float(number), unit=unit, symbol=symbol)


PERCENT = quantity(100, "%")
MIN_PER_HR = quantity(60, "min/hr")
S_PER_MIN = quantity(60, "s/min")


def empirical(term: Term, unit: str) -> Expr:
    """A fitted formula, whose constants make it give `unit` whatever the dimensions of its operands."""
    return nodes.Empirical(expr(term), unit)


@overload
def convert(value: float, source: str, target: str) -> float: ...
@overload
def convert(value: Operand, source: str, target: str) -> Expr: ...
def convert(value: Operand | float, source: str, target: str) -> Expr | float:
    """By the exact factor."""
    if not isinstance(value, Operand):
        return units.convert(value, source, target)
    original = value.as_expr()
    return nodes.Converted(units.convert(original, source, target), original, source, target)


def because(sentence: str, value: Term, **named: Term) -> Expr:
    """One case of a rule. Each {name} in the sentence is filled with that operand's value and unit."""
    sentence.format_map(named)
    return nodes.Because(expr(value), sentence, {name: expr(each) for name, each in named.items()})
