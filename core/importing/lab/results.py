"""One result of a laboratory, and what its cell and its qualifiers say."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from core import units
from core.importing.notation.spellings import is_unit, split_flag_before, split_suffix, squeezed, unit_like
from core.importing.options import Notice, Use, quoted
from core.importing.tables.numbers import number_in
from core.inputs.qualifiers import is_rejected
from core.parsing import DecimalMark, ParseError, split_non_detect

STRENGTH, MASS = "µg/ml", "µg"
UNITS = (*units.alternatives(STRENGTH), "ng", "µg", "mg")

# In a water solution, as these instruments mean them.
_SHARES = {"ppm": "mg/L", "ppb": "µg/L"}
_WHOLE_SAMPLE = re.compile(r"^total |,? total$|(?:/| per )(?:sample|samp|fraction|filter|train)$", re.I)
_NOT_DETECTED = frozenset(("nd", "bdl", "u", "notdetected", "nondetect"))
_LIMIT_NAMES = frozenset(("", "dl", "mdl", "idl", "lod"))
_REPORTING_LIMITS = frozenset(("rl", "reportinglimit", "reportlimit", "loq", "pql"))
_FLAGS = re.compile(
    r"(?:(?:[A-Z]{1,2}|[a-z])[+-]?|[*!#^]|[Uu]ncal|uj)(?:(?:[, ] ?|(?<=[*!#^]))(?:[A-Z]{1,2}|[a-z])|(?:, ?| )?[*!#^])*"
)
_COUNTS = frozenset(("cps", "c/s", "counts", "abs"))


@dataclass(frozen=True)
class Sample:
    """One measurement of a sample. `key` is its name, made unique by its row if the name recurs."""

    key: str
    name: str
    type: str
    row: int
    parent: str = ""  # the sample that it repeats, or that was spiked


@dataclass(frozen=True)
class Result:
    """A non-detect is `below`, and its `value` is the limit that the file gives for it, if it gives one."""

    sample: Sample
    analyte: str
    line: str  # the isotope or wavelength
    row: int
    written: str = ""
    value: float | None = None
    below: bool = False
    unit: str = ""  # as the file spells it
    qualifier: str = ""
    limit: float | None = None
    reporting_limit: float | None = None
    dilution: float | None = None
    dilutions: tuple[tuple[str, float], ...] = ()  # what tells of it, and the factor; they disagree if it is None
    includes_dilution: bool | None = None  # None where the file does not say
    reported: float | None = None  # with the dilution, where the file gives both
    response: float | None = None
    expected: float | None = None
    original: float | None = None  # before the spike or the repeat
    aliquot: float | None = None  # ml
    fault: str = ""  # why it cannot be used


@dataclass(frozen=True, eq=False)
class LabFile:
    format: str
    results: list[Result]
    notices: list[Notice] = field(default_factory=list)
    uses: list[Use] = field(default_factory=list)

    @cached_property
    def samples(self) -> list[Sample]:
        return list(dict.fromkeys(result.sample for result in self.results))

    @property
    def has_amounts(self) -> bool:
        return any(amount_unit(result.unit) for result in self.results)


def amount_unit(spelling: str) -> str | None:
    """A solution's strength or a mass."""
    bare = _WHOLE_SAMPLE.sub("", spelling)
    return _SHARES.get(bare.casefold()) or unit_like(bare, STRENGTH) or unit_like(bare, MASS)


def is_whole_sample(spelling: str) -> bool:
    return bool(_WHOLE_SAMPLE.search(spelling))


def is_counts(spelling: str) -> bool:
    return spelling.casefold() in _COUNTS


def _is_unit_of_result(spelling: str) -> bool:
    return bool(amount_unit(spelling)) or is_counts(spelling) or (is_unit(spelling) and bool({*spelling} & {*"/%"}))


def with_value(result: Result, decimal: DecimalMark, *, has_own_flags: bool = False) -> Result:
    """Read `written` in the light of `qualifier` and `limit`. An instrument's own u is no laboratory's U."""
    text, flags = result.written, result.qualifier.upper()
    if result.fault:
        return result
    if is_rejected(flags):
        return replace(result, fault="the laboratory rejected it (R)")
    if ">" in flags:
        return replace(result, fault=f"{quoted(f'> {text}')} is over the range")
    marked = bool(re.search(r"\b(?:[JB]?U[JB]?|ND|BDL)\b|<", result.qualifier if has_own_flags else flags))
    named = squeezed(text)
    if text[:1] == "<" and named in _REPORTING_LIMITS:
        # The detection limit is lower, and would understate what the sample may hold.
        if not result.reporting_limit:
            return replace(result, fault=f"{quoted(text)} needs a reporting limit, which the file lacks")
        return replace(result, below=True, value=result.reporting_limit)
    if named in _NOT_DETECTED or (text[:1] == "<" and named in _LIMIT_NAMES) or (marked and not named):
        return replace(result, below=True, value=result.limit)
    if not text:
        return result
    bare, before = split_flag_before(text)
    below, rest = (False, bare) if bare.endswith("u") else split_non_detect(bare)
    digits, suffix = split_suffix(rest.strip())
    spelling, _, flag = suffix.partition(" ")
    if not amount_unit(spelling):
        spelling, flag = (suffix, "") if _is_unit_of_result(suffix) else ("", suffix)
    if spelling:
        if amount_unit(spelling) != amount_unit(result.unit or spelling) and result.limit is not None:
            return replace(result, fault=f"{quoted(text)} is not in {result.unit}")
        result = replace(result, unit=spelling)
    flag = flag.strip("()[]")
    if flag and not _FLAGS.fullmatch(flag):
        digits = rest
    elif is_rejected(flag):
        return replace(result, fault="the laboratory rejected it (R)")
    elif flag or before:
        result = replace(result, qualifier=" ".join(dict.fromkeys(filter(None, (before, flag, result.qualifier)))))
        below |= bool(re.search(r"\b(?:[JB]?U[JB]?|ND)\b", flag))
    try:
        number = number_in(digits, decimal)
    except ParseError:
        over = text[:1] == ">" or named in ("s", "or", "over", "overrange", "sat")
        return replace(result, fault=f"{quoted(text)} is {'over the range' if over else 'not a number'}")
    if not (below or marked):
        return replace(result, value=number)
    # Beside a U, some labs print the limit and others what the instrument read. "<0.000" gives no limit at all.
    is_limit = number > 0 and ("<" in text or result.limit is None or number >= result.limit)
    return replace(result, below=True, value=number if is_limit else result.limit)
