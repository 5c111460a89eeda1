"""Workbook names for single values, made from their symbols, so that every run's formulas read alike."""

import re
import unicodedata
from collections.abc import Iterable

from core.model.fields import Field

_SPELLED = {"Δ": "d", "%": "pct_", "Σ": "sum_", "√": "root_", "′": "_prime", "µ": "u"}
_LONGEST_KEY = 20
# Names that a spreadsheet takes for a reference, a constant or a function.
_TAKEN = ("r", "c", "rc", "n", "t", "pi", "na", "true", "false", "min", "max", "sum", "if", "or", "and", "ln")


def _ascii(text: str) -> str:
    def spelled(character: str) -> str:
        name = unicodedata.name(character, "")
        if character in _SPELLED or not name.startswith("GREEK"):
            return _SPELLED.get(character, character)
        return name.split()[-1].title() if character.isupper() else name.split()[-1].lower()

    plain = unicodedata.normalize("NFKD", "".join(map(spelled, text))).encode("ascii", "ignore").decode()
    name = re.sub("[^A-Za-z0-9]+", "_", plain).strip("_")
    # T1 and CO2 are cells.
    name = re.sub(r"^([A-Za-z]{1,3})(?=\d)", r"\1_", name)
    return f"n_{name}" if name[:1].isdigit() else name


def names_for(fields: Iterable[Field], reserved: Iterable[str]) -> dict[Field, str]:
    """Names ignore case. A symbol that is taken gets its table's key. Without one, a short key serves."""
    taken, names = {"", *_TAKEN, *map(str.lower, reserved)}, {}
    for field in fields:
        table, _, own = field.key.partition(".")
        tried = (field.symbol, f"{field.symbol}_{table}") if field.symbol else (own,) * (len(own) > 7)
        name = next((each for each in map(_ascii, tried) if each.lower() not in taken), _ascii(field.key))
        while name.lower() in taken:
            name += "_"
        if field.symbol or len(name) <= _LONGEST_KEY:
            taken.add(name.lower())
            names[field] = name
    return names
