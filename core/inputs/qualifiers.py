"""A laboratory's notation beside a number: the J of “0.52 J”, and the words for a non-detect."""

import re

from core.inputs.arithmetic import is_arithmetic
from core.parsing import tidy

# Few enough letters that a slip such as 0.5O or 5 PPB is no qualifier. Any other goes into square brackets.
_CODE = r"(?:[BDEHJMNQRSUWX*!]{1,3}|[jb]|uj)[+-]?"
_AMOUNT = r".*[\d.)](?: ?[mnuµμ]g\S*(?= ))?"
_AFTER = re.compile(rf"({_AMOUNT})(?: ?\[([^\[\]]{{1,30}})\]|(?: |(?![ERS]))({_CODE}(?:[, ] ?{_CODE})*))")
_BEFORE = re.compile(r"([*!]) ?(<? ?-?[\d.].*)")
_NOT_DETECTED = re.compile(r"nd|bdl|u|uj|<|not detected|non-?detect|(?:nd ?)?< ?(?:[mi]?dl|lod)", re.I)
# The laboratories' E, and the instruments' marks for a signal beyond the calibration.
_OVER_RANGE = re.compile(r"(?<![A-Za-z])(?:[JBD]*E[JBD]*|[ox]|OR|(?i:over(?: ?range)?|sat(?:urated)?))(?![A-Za-z])|>")


def split_qualifier(text: str) -> tuple[str, str, bool]:
    """The text without its qualifier, the qualifier, and whether that marks a non-detect."""
    plain = tidy(text)
    if after := _AFTER.fullmatch(plain):
        rest, bracketed, code = after.groups()
        if bracketed or not (is_arithmetic(plain) and code[0] == "*"):
            below = bool(code) and ("U" in code.upper() or code == "ND")
            return rest, "" if code in ("U", "ND") else (bracketed or code).strip(), below
    if before := _BEFORE.fullmatch(plain):
        return before[2], before[1], False
    return text, "", False


def with_qualifier(number: str, qualifier: str) -> str:
    """The text that reads back as this number with this qualifier."""
    kept = tidy(re.sub(r"[\[\]]", " ", qualifier))[:30].strip()
    if not kept:
        return number
    rest, read, below = split_qualifier(f"{number} {kept}")
    is_plain = (rest, read) == (number, kept) and (number.startswith("<") or not below)
    return f"{number} {kept}" if is_plain else f"{number} [{kept}]"


def is_not_detected(text: str) -> bool:
    """A non-detect that comes without its limit, such as ND."""
    return bool(_NOT_DETECTED.fullmatch(tidy(text).replace(".", "")))


def is_rejected(qualifier: str) -> bool:
    return bool(re.search(r"\b[UJB]*R[UJB]*\b", qualifier))


def is_over_range(qualifier: str) -> bool:
    return bool(_OVER_RANGE.search(qualifier))
