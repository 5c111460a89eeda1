"""How files spell cells, units and names."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

from core import units
from core.importing.notation.times import clock_parts, looks_like_moment
from core.parsing import tidy

CellKind = Literal["empty", "number", "moment", "clock", "mark", "text"]

# What stands where a reading should be.
_MARK = re.compile(
    r"[-+]?(?:nan|inf|infinity)|na|n[/.][ad]\.?|null|none|nil|missing|no data|err|error|open|burn ?out|ol|or|ovr|under"
    r"|over(?: ?range|flow)?|#(?:n/a|nv|value!|div/0!|ref!|num!|name\?|null!)|-?1\.#\w+"
    r"|nd|bdl|not detected|< ?(?:m?dl|rl|lo[dq])|[-+—*?#.]+|[a-z^] \*{3,}",
    re.I,
)
_NUMBER = re.compile(r"(?:nd ?)?[<>≤≥]? ?[-+]? ?[.,]?\d[\d.,]*(?:[' ]\d{3}[\d.,]*)*(?:e[-+]?\d+)?", re.I | re.A)
# What instruments and laboratories write after a number, and before one.
_FLAG = r"(?:[*!#^]|[UJBE]{1,3}[+-]?|[DHNQSXuoxjbe])"
_FLAGS = re.compile(rf"(?: |(?=[UJuj*!#^])){_FLAG}(?:[, ] ?{_FLAG}|[*!#^])*| ?[(\[]{_FLAG}[)\]]")
_FLAG_BEFORE = re.compile(r"([*!^]) ?(?=[-<>.\d])|([A-Za-z]) (?=[-<>]?\d*[.,]\d+(?:e[-+]?\d+)?$)")
_COMMENT = re.compile(r"\s*(?:#(?!\s*\d+\s*$|N/A|NV$|VALUE!|DIV/0|REF!|NUM!|NAME\?)|//)", re.I)
_BRACKETED = re.compile(r"(.*?)[ _]*(?:\(([^()]*)\)|\[([^\[\]]*)\]|\{([^{}]*)\})")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}")
_DEGREES = re.compile(r"(?:[°º˚]|\bdeg\.?) ?[CF]\b")
_INNER_UNIT = re.compile(r"(?<=[ _])(?:kg|lbs?|[hk]Pa|mbar|(?:in|mm)(?:Hg|H2O|WC)|[lg]pm|cfm|L/min)(?=[ _])", re.I)
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # as East Asian keyboards type them

_ONE_OF_EACH = (
    "mm", "mm²", "L", "dscm", "g", "s", "m/s", "Pa", "L/min", "dscm/hr", "g/hr", "kJ", "kW", "kJ/kg", "kg/m³",
    "µg/ml", "% vol", "°F",
)  # fmt: skip
_OTHER_UNITS = frozenset(
    map(units.folded, ("ppb", "ppt", "cps", "c/s", "counts", "V", "mV", "volts", "mA", "W", "Hz", "rpm", "psi", "psig",
    "psia", "bar", "atm", "torr", "oz", "ms", "d", "days", "%RH", "deg", "abs", "hh:mm", "h:mm", "mm:ss", "m:ss",
    "hh:mm:ss", "h:mm:ss", "TS", "RN"))
)  # fmt: skip
_RESPELT = (
    (r"\bdeg(?:rees?)?\.? ?(?=[cfr]$|cel|fah)", "°"), (r"\b(?:inch(?:es)?|in\.?) (?:of )?(?:water|w\.?c\.?)$", "inH2O"),
    (r"\b(?:meters|metres)\b", "m"), (r"\bfeet\b", "ft"), (r"/sec(?:ond)?$", "/s"), (r"/minute$", "/min"),
    (r"^(?:liters?|litres?)$", "L"), (r"^grams?$", "g"), (r"^(?:kilograms?|kgs)$", "kg"), (r"^kelvin$", "K"),
    (r"^cubic ft$", "ft3"), (r"^mcg", "ug"), (r"^˚", "°"), (r"^% ?v/v$", "%"),
)  # fmt: skip


def clean(cell: str) -> str:
    """Without padding, and without the ="…" or ' that keeps a spreadsheet from reading text as a number."""
    text = tidy(cell)
    if not text.isascii() and _NUMBER.fullmatch(narrow := text.translate(FULL_WIDTH)):
        return narrow
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text[1:] if text[:1] == "'" and text[1:2].isdigit() and not text.endswith("'") else text


@lru_cache(maxsize=4096)
def kind_of(cell: str) -> CellKind:
    text = clean(cell)
    if not text:
        return "empty"
    if len(text) > 60:
        return "text"
    if _MARK.fullmatch(text):
        return "mark"
    if clock_parts(text):
        return "clock"
    if looks_like_moment(text):
        return "moment"
    text = split_flag_before(text)[0]
    number = _NUMBER.match(text)
    rest = text[number.end() :] if number else ""
    return "number" if number and (not rest or _FLAGS.fullmatch(rest) or is_unit(rest)) else "text"


def split_flag_before(text: str) -> tuple[str, str]:
    """As in “*0.004” and “F .0123”."""
    flag = _FLAG_BEFORE.match(text)
    return (text[flag.end() :], flag[1] or flag[2]) if flag else (text, "")


def is_value(cell: str) -> bool:
    return kind_of(cell) not in ("empty", "text")


def is_comment(cells: list[str]) -> bool:
    return bool(cells and _COMMENT.match(cells[0]))


def split_suffix(text: str) -> tuple[str, str]:
    """A number, and whatever follows it."""
    number = _NUMBER.match(text)
    return (number[0], text[number.end() :].strip()) if number else (text, "")


@lru_cache(maxsize=4096)
def unit_like(spelling: str, like: str) -> str | None:
    """The unit that `spelling` names, among those that convert to `like`."""
    text = spelling.strip()
    for pattern, plain in _RESPELT:
        text = re.sub(pattern, plain, text, flags=re.I)
    if like.startswith("%") and units.dimension(like) is None and units.recognise(text, "% vol") == "% vol":
        return like
    return units.recognise(text, like) or units.recognise(re.sub("[_ ](?:per[_ ])?", "/", text), like)


@lru_cache(maxsize=4096)
def known_unit(spelling: str) -> str | None:
    return next(filter(None, (unit_like(spelling, like) for like in _ONE_OF_EACH)), None)


def is_unit(spelling: str) -> bool:
    """Whether Fluebook can convert it or not."""
    if units.folded(spelling) in _OTHER_UNITS or known_unit(spelling):
        return True
    above, slash, below = spelling.partition("/")
    return bool(slash and below[:1].isalpha() and " " not in below.strip() and len(spelling) < 16 and is_unit(above))


def split_brackets(heading: str) -> tuple[str, str]:
    """A heading without its last brackets, and what stood in them."""
    match = _BRACKETED.fullmatch(heading.translate(FULL_WIDTH))
    return (match[1], (match[2] or match[3] or match[4] or "").strip()) if match else (heading, "")


def split_unit(heading: str) -> tuple[str, str]:
    """A heading's name and its unit, wherever that stands: “Room (°C) c:1”, “Room, °C (S/N: 12)”, “Room C”."""
    text = heading.translate(FULL_WIDTH)
    for found in reversed(list(_BRACKETS.finditer(text))):
        if is_unit(inside := found[0][1:-1].strip()):
            return text[: found.start()].strip(" _") or text[found.end() :].strip(), inside
    for stem in dict.fromkeys((text, split_brackets(text)[0])):
        for name, ending in endings(stem):
            if known_unit(ending) and ending.casefold() != "in" and (stem == text or len(ending) > 1 or ending == "%"):
                return name, ending
    # Among other words, a single letter or "in" is more often something else.
    inside_ = _DEGREES.search(text) or _INNER_UNIT.search(text)
    return (text[: inside_.start()].strip(" ,_"), inside_[0]) if inside_ else (heading, "")


def endings(heading: str) -> list[tuple[str, str]]:
    """Each way to cut a heading into a name and an ending that might be its unit, the longest ending first."""
    cuts = list(re.finditer(r"[ _,/-]+|(?=[°%])", heading))[-4:]
    return [(heading[: cut.start()], heading[cut.end() :]) for cut in cuts if cut.start()]


def words(name: str) -> list[str]:
    """In lower case and without accents; letters and digits part, so that T3 and T_3 are alike."""
    plain = unicodedata.normalize("NFKD", name.replace("Δ", "d").replace("∆", "d")).casefold()
    return re.findall(r"[^\W\d_]+|\d+", "".join(c for c in plain if not unicodedata.combining(c)))


def squeezed(name: str) -> str:
    return "".join(words(name))


def letters(position: int) -> str:
    """A column's name in a spreadsheet, counted from 0."""
    return (letters(position // 26 - 1) if position >= 26 else "") + chr(ord("A") + position % 26)
