"""A sample's dilution factor, from everything in a file that tells of it."""

import math
import re
from collections import defaultdict
from dataclasses import replace
from decimal import Decimal, InvalidOperation

from core.importing.lab.results import Result, Sample
from core.importing.notation.spellings import kind_of
from core.importing.options import quoted
from core.importing.tables.numbers import number_in
from core.parsing import DecimalMark, ParseError

STATED, VOLUMES, RATIO = "the dilution factor", "the two volumes", "the two concentrations"
_AGREEMENT = 0.002


def stated_factor(text: str, decimal: DecimalMark) -> tuple[float | None, str]:
    """Written as 10, 10x or 1:10. Gives the fault of one that is neither."""
    if kind_of(text) in ("empty", "mark"):
        return None, ""
    try:
        factor = number_in(re.sub(r"^(?:1 ?[:/]|[x×]) ?| ?[x×]$", "", text, flags=re.I), decimal)
    except ParseError:
        factor = 0
    return (factor, "") if factor > 0 else (None, f"its dilution, {quoted(text)}, is not a number above 0")


def of_columns(factors: dict[str, float]) -> list[tuple[str, float]]:
    """Several factors may be steps of one dilution, or one may include the others: each reading is offered."""
    steps = {quoted(name): factor for name, factor in factors.items() if factor != 1}
    if len(steps) < 2:
        return [(STATED, math.prod(factors.values()))] if factors else []
    return [(" × ".join(steps), math.prod(steps.values())), *steps.items()]


def rounding_of(text: str) -> float:
    """The share by which a number may be off for being written with so few digits."""
    digits = re.search(r"\d*[.,]?\d+(?:[eE][-+]?\d+)?", text)
    try:
        number = Decimal(digits[0].replace(",", ".")) if digits else Decimal(0)
        return float(Decimal("0.5").scaleb(int(number.as_tuple().exponent)) / number)
    except (ArithmeticError, InvalidOperation):
        return 1.0


def with_dilutions(results: list[Result], roundings: dict[int, float]) -> list[Result]:
    """Settles each result's factor, or keeps its `dilutions` where they disagree.

    `roundings` says, by a result's index, how exact the ratio of its two concentrations is.
    """
    ratios = {}
    surest: dict[Sample, list[tuple[float, float]]] = defaultdict(list)
    for index, rounding in roundings.items():
        result = results[index]
        if result.reported and result.value and rounding < 0.3 and result.reported / result.value > 0:
            ratios[index] = (rounding + _AGREEMENT, result.reported / result.value)
            surest[result.sample].append(ratios[index])
    settled = []
    for index, result in enumerate(results):
        factors = dict(result.dilutions)
        if result.sample in surest:
            slack, ratio = min(surest[result.sample])
            # An analyte that was run again at another dilution has a ratio of its own.
            if index in ratios and abs(ratios[index][1] / ratio - 1) > ratios[index][0] + slack:
                slack, ratio = ratios[index]
            if index in ratios or not factors:
                agreeing = (each for each in factors.values() if abs(each / ratio - 1) <= slack)
                factors[RATIO] = next(agreeing, None) or _simplest(ratio, slack)
        first = next(iter(factors.values()), None)
        agree = first is not None and all(abs(each / first - 1) <= _AGREEMENT for each in factors.values())
        settled.append(replace(result, dilution=first if agree else None, dilutions=tuple(factors.items())))
    return settled


def _simplest(ratio: float, slack: float) -> float:
    """The number with the fewest digits that the rounded concentrations allow."""
    rounded = (float(f"{ratio:.{digits}g}") for digits in range(1, 17))
    return next(each for each in rounded if abs(each / ratio - 1) <= max(slack - _AGREEMENT, 1e-6))
