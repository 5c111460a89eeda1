"""The elements that laboratories report, and one grammar for how instruments name them."""

import re
import unicodedata
from functools import lru_cache

_ELEMENTS = (
    "Ag silver, Al aluminum aluminium, As arsenic, Au gold, B boron, Ba barium, Be beryllium, Bi bismuth, Ca calcium, "
    "Cd cadmium, Ce cerium, Co cobalt, Cr chromium, Cs cesium caesium, Cu copper, Dy dysprosium, Er erbium, "
    "Eu europium, Fe iron, Ga gallium, Gd gadolinium, Ge germanium, Hf hafnium, Hg mercury, Ho holmium, In indium, "
    "Ir iridium, K potassium, La lanthanum, Li lithium, Lu lutetium, Mg magnesium, Mn manganese, Mo molybdenum, "
    "Na sodium, Nb niobium, Nd neodymium, Ni nickel, Os osmium, P phosphorus phosphorous, Pb lead, Pd palladium, "
    "Pr praseodymium, Pt platinum, Rb rubidium, Re rhenium, Rh rhodium, Ru ruthenium, S sulfur sulphur, Sb antimony, "
    "Sc scandium, Se selenium, Si silicon, Sm samarium, Sn tin, Sr strontium, Ta tantalum, Tb terbium, Te tellurium, "
    "Th thorium, Ti titanium, Tl thallium, Tm thulium, U uranium, V vanadium, W tungsten, Y yttrium, Yb ytterbium, "
    "Zn zinc, Zr zirconium"
)
_SYMBOLS = {name.casefold(): names.split()[0] for names in _ELEMENTS.split(", ") for name in names.split()}

USUAL_INTERNAL_STANDARDS = frozenset(("Sc", "Ge", "Y", "Rh", "In", "Tb", "Ho", "Yb", "Lu", "Re", "Ir", "Bi"))
# In the heading of a log, these mean something else.
ALSO_OTHER_THINGS = frozenset(("B", "Co", "In", "K", "P", "S", "U", "V", "W", "Y"))

_TOKEN = re.compile(
    # A gas mode or a view, with the numbers that some instruments give to views and settings.
    r"(?P<mode>(?<![a-z])(?:no ?gas|hehe|he|h2|o2|nh3|ked[s]?|drc|cct|std(?![ .]*dev)|axial|radial|[lmh]r|ms/ms"
    r"|helium|hydrogen|oxygen|ammonia|methane|ch4|n2o|collision|reaction|standard(?![ .]*dev)|mode"
    r"|(?<=\d )[as]\d)(?![a-z]|\d\d))"
    r"|(?P<number>\d{1,3} ?-> ?\d{1,3}|\d+(?:[.,]\d+)?)(?: ?nm\b)?"
    r"|(?P<word>[^\W\d_]+)",
    re.I,
)
# What may stand before the element, as in "Duplicate Pb".
_LEADING = re.compile(
    r"total|dup(?:licate)?|spiked?|conc(?:entration)?|results?|mean|average|avg|rsd|sd|cps|int(?:ensity)?|[mi]?dl|rl|of",
    re.I,
)
_OWN_COLUMNS = frozenset(("q", "sd", "dl", "rl", "df", "is", "istd", "ms"))
_INTERNAL = re.compile(r"\bistd\b|[(\[] ?is ?[)\]]|\bint(?:ernal|\.)? ?st(?:andar)?d|internal|(?-i:\bIS\b)", re.I)


@lru_cache(maxsize=4096)
def split_analyte(text: str) -> tuple[str, str, str] | None:
    """From "52 Cr [He] Conc." come the symbol Cr, the line "52 He", and the rest, "Conc"; in any order."""
    symbol = number = ""
    line: list[str] = []
    rest: list[str] = []
    text = unicodedata.normalize("NFKC", text[:200])
    for token in _TOKEN.finditer(text):
        word, digits = token["word"], (token["number"] or "").replace(",", ".")
        if token["mode"]:
            line.append(token["mode"])
        elif digits and not number and float(digits.partition("-")[0]) >= 6:
            number = digits
        elif digits:
            line.append(digits)
        elif not symbol and word.casefold() in _SYMBOLS:
            symbol = _SYMBOLS[word.casefold()]
        elif not symbol and not _LEADING.fullmatch(word):
            return None
        elif number and symbol and not rest and _is_of_line(word, text[: token.start()]):
            line.append(word)
        elif word.casefold() not in ("total", "of") and _SYMBOLS.get(word.casefold()) != symbol:
            rest.append(word)
    # CO2, P1 and Cr6+ name no isotope.
    if not symbol or (not number and any(map(str.isdigit, line))) or (number in ("6", "7") and symbol != "Li"):
        return None
    return symbol, " ".join(filter(None, (number, *line))), " ".join(rest)


def _is_of_line(word: str, before: str) -> bool:
    """A laboratory's own name for a mode or a line: a letter or two, or whatever stands in brackets."""
    is_other = word.casefold() in _OWN_COLUMNS or _LEADING.fullmatch(word)
    return not is_other and (len(word) <= 2 or bool(re.search(r"[(\[][^)\]]*$", before)))


def symbol_of(name: str) -> str | None:
    return _SYMBOLS.get(name.casefold())


def is_internal_standard(text: str) -> bool:
    return bool(_INTERNAL.search(text))
