"""The elements that laboratories report, and how their instruments name an isotope or a wavelength."""

import re
import unicodedata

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

_NAMED = re.compile(
    r"(?:total )?(?P<before>\d{1,3}(?: ?-> ?\d{1,3})?)? ?(?P<name>[a-z]+)(?![a-z])(?: ?\((?P<again>[a-z]+)\))?"
    r"(?:,? total)?(?:[ _-]?(?P<after>\d{1,4}(?:[.,]\d+)?)(?: ?nm)?(?!\d))?(?P<rest>.*)",
    re.I,
)
_MODE = re.compile(r"[\[(] ?([^\[\]()]*?) ?[\])]|\b(ked|drc|std|he|h2|axial|radial|no ?gas)\b", re.I)
_INTERNAL = re.compile(r"\bistd\b|\(is\)|internal", re.I)


def split_analyte(text: str) -> tuple[str, str, str] | None:
    """From "52 Cr [He] Conc." come the symbol Cr, the line "52 He", and the rest, "Conc."."""
    match = _NAMED.fullmatch(unicodedata.normalize("NFKC", text))
    symbol = _SYMBOLS.get(match["name"].casefold()) if match else None
    if not match or not symbol:
        return None
    line, rest = [match["before"] or match["after"] or ""], match["rest"].strip(" _,-").removeprefix(".").strip()
    if line[0].isdigit() and int(line[0]) < 6:
        return None  # CO2 or P1, not an isotope
    if match["again"] and _SYMBOLS.get(match["again"].casefold()) != symbol:
        rest = f"({match['again']}) {rest}".strip()
    while mode := _MODE.match(rest):
        line.append(mode[1] or mode[2] or "")
        rest = rest[mode.end() :].strip()
    return symbol, " ".join(filter(None, line)).replace(",", "."), rest


def is_internal_standard(text: str) -> bool:
    return bool(_INTERNAL.search(text))
