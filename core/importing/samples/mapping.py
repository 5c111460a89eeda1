"""The analyst's choices for a file of results, and the readings that follow from them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from core import units
from core.errors import FluebookError
from core.importing.lab.results import MASS, UNITS, Result, amount_unit
from core.importing.options import Question, quoted
from core.importing.plan import without_noise
from core.importing.samples.matching import Target, dilution_in_name
from core.parsing import ParseError, parse_number

REPEATS = {
    "first": "The first in the file",
    "last": "The last in the file",
    "least-diluted": "The least diluted",
    "most-diluted": "The most diluted",
}
NO_LINE = "none"


@dataclass(frozen=True)
class LabMapping:
    """`samples` and `dilutions` go by the sample's key, `lines` and `limits` by analyte. None leaves a sample out."""

    samples: Mapping[str, Target | None] = field(default_factory=dict)
    dilutions: Mapping[str, float] = field(default_factory=dict)
    lines: Mapping[str, str] = field(default_factory=dict)
    limits: Mapping[str, str] = field(default_factory=dict)  # as typed: a number, with a unit if not the file's
    result_unit: str | None = None
    dilution: Literal["included", "excluded"] | None = None
    mass: Literal["sample", "aliquot"] | None = None
    repeats: str | None = None
    add_runs: Literal["yes", "no"] | None = None
    switch: Literal["yes"] | None = None  # an option may be switched though other results then drop out

    def answer_to(self, question: Question) -> str | None:
        if question.option == "factor":
            return f"{self.dilutions[question.subject]:g}" if question.subject in self.dilutions else None
        given = getattr(self, question.option + "s" * bool(question.subject))
        answer: str | None = given.get(question.subject) if question.subject else given
        return answer

    def answered(self, question: Question, answer: str) -> "LabMapping":
        change: dict[str, Any] = {question.option: answer}
        if question.option == "factor":
            change = {"dilutions": {**self.dilutions, question.subject: float(answer)}}
        elif question.subject:
            name = f"{question.option}s"
            change = {name: {**getattr(self, name), question.subject: answer}}
        return replace(self, **change)


def describe(result: Result) -> str:
    return f"row {result.row}, {result.analyte} in {quoted(result.sample.name)}"


def on_chosen_line(results: Sequence[Result], mapping: LabMapping) -> list[Result]:
    """Of one analyte's results. Raises a Question if one sample has it on several isotopes or wavelengths."""
    analyte = results[0].analyte
    lines = list(dict.fromkeys(result.line for result in results))
    if analyte in mapping.lines:
        wanted = mapping.lines[analyte].casefold()
        exact = [line for line in lines if (line or NO_LINE).casefold() == wanted]
        found = exact or [line for line in lines if set(wanted.split()) <= set(line.casefold().split())]
        if len(found) == 1:
            return [result for result in results if result.line == found[0]]
    per_sample = defaultdict(set)
    for result in results:
        per_sample[result.sample].add(result.line)
    if analyte not in mapping.lines and all(len(own) == 1 for own in per_sample.values()):
        return list(results)
    choices = {line or NO_LINE: f"{analyte} {line}".strip() for line in lines}
    raise Question(
        f"{analyte} was measured as {' and '.join(choices.values())}, and only one can be used",
        "line",
        choices,
        analyte,
    )


def unit_of(result: Result, mapping: LabMapping) -> str:
    if unit := amount_unit(result.unit) or (None if result.unit else mapping.result_unit):
        return unit
    if result.unit:
        raise FluebookError(
            f"{describe(result)}: {quoted(result.unit)} is neither a solution's strength, such as µg/L, nor a mass"
        )
    raise Question(f"{describe(result)}: the file names no unit", "result_unit", {unit: unit for unit in UNITS})


def is_mass(unit: str) -> bool:
    return unit in units.alternatives(MASS)


def dilution_of(result: Result, mapping: LabMapping) -> float | None:
    in_name = dilution_in_name(result.sample.name)
    # An instrument writes 1 where nobody told it otherwise.
    in_file = in_name if result.dilution in (None, 1) and in_name else result.dilution
    return mapping.dilutions.get(result.sample.key, in_file)


def settled_dilution(result: Result, mapping: LabMapping) -> float | None:
    """Raises a Question where the file gives several factors."""
    factors = dict(result.dilutions)
    in_name = dilution_in_name(result.sample.name)
    if in_name and result.dilution not in (None, 1, in_name):
        factors["the sample's name"] = in_name
    elif result.dilution is not None and result.dilution < 1:
        factors["the reading alone"] = 1
    elif result.dilution is not None:
        factors = {}
    if factors and result.sample.key not in mapping.dilutions:
        sources = {f"{factor:g}": [s for s in factors if factors[s] == factor] for factor in factors.values()}
        choices = {factor: f"{factor}, by {' and '.join(own)}" for factor, own in sources.items()}
        cause = f"row {result.row}: the dilution of {quoted(result.sample.name)} is {', but '.join(choices.values())}"
        raise Question(cause, "factor", {k: label for k, label in choices.items() if float(k) >= 1}, result.sample.key)
    return dilution_of(result, mapping)


def divisor(result: Result, factor: float, mapping: LabMapping) -> float:
    """What takes the file's numbers back to what the instrument read, for a sample diluted by `factor`."""
    includes = result.includes_dilution
    if includes is False or factor == 1:
        return 1
    if includes and result.dilution is not None:
        return result.dilution
    if mapping.dilution is None:
        raise Question(
            f"{describe(result)}: the sample was diluted {factor:g} times, and the file does not say whether "
            f"{quoted(result.written)} allows for that",
            "dilution",
            {"included": "The results include the dilution", "excluded": "They are as the instrument read them"},
        )
    return factor if mapping.dilution == "included" else 1


def typed_limit(result: Result, unit: str, mapping: LabMapping) -> float | None:
    """The detection limit that the analyst gave, in `unit`."""
    text = mapping.limits.get(result.analyte, "").strip().lstrip("<")
    if not text:
        return None
    digits, _, spelling = text.strip().partition(" ")
    given = amount_unit(spelling.strip()) if spelling else unit
    try:
        number = parse_number(digits)
    except ParseError as error:
        raise FluebookError(f"the detection limit of {result.analyte}: {error}") from None
    if number <= 0 or given is None or given not in units.alternatives(unit):
        raise FluebookError(f"the detection limit of {result.analyte} must be above 0, and in a unit such as {unit}")
    return without_noise(units.convert(number, given, unit))


def one_of(results: Sequence[Result], mapping: LabMapping, place: str) -> Result:
    """The result to use, where several are for one cell."""
    if len(results) == 1:
        return results[0]
    if mapping.repeats is None:
        rows = " and ".join(str(result.row) for result in results[:3])
        raise Question(f"rows {rows} each give {results[0].analyte} for {place}", "repeats", REPEATS)
    if mapping.repeats == "first":
        return results[0]
    sign = {"least-diluted": -1, "most-diluted": 1}.get(mapping.repeats, 0)
    return max(reversed(results), key=lambda result: sign * (dilution_of(result, mapping) or 1))
