"""Units that an input can be entered in, and the exact factors between them."""

import math
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, Literal, TypeVar

UnitSystem = Literal["US", "SI"]

_FT = Fraction("0.3048")
_LB = Fraction("453.59237")
_GAL = Fraction("3.785411784")
_BTU = Fraction("1.05505585262")
_CUBIC_FT = _FT**3 * 1000
_MM_HG = Fraction("133.322387415")
_MM_H2O = Fraction("9.80665")
_INCH = Fraction("25.4")

# Each unit's size in the first unit of its dimension.
_SIZES: dict[str, dict[str, Fraction | int]] = {
    "length": {"mm": 1, "cm": 10, "m": 1000, "in": _INCH, "ft": _FT * 1000},
    "area": {"mm²": 1, "cm²": 100, "m²": 10**6, "in²": _INCH**2, "ft²": (_FT * 1000) ** 2},
    "volume": {"L": 1, "ml": Fraction(1, 1000), "m³": 1000, "ft³": _CUBIC_FT, "gal": _GAL},
    "dry standard volume": {"dscm": 1, "dscf": _FT**3},
    "mass": {
        "g": 1,
        "ng": Fraction(1, 10**9),
        "µg": Fraction(1, 10**6),
        "mg": Fraction(1, 1000),
        "kg": 1000,
        "lb": _LB,
    },
    "time": {"s": 1, "min": 60, "hr": 3600},
    "velocity": {"m/s": 1, "m/min": Fraction(1, 60), "ft/s": _FT, "ft/min": _FT / 60},
    "pressure": {
        "Pa": 1,
        "hPa": 100,
        "kPa": 1000,
        "mmHg": _MM_HG,
        "inHg": _MM_HG * _INCH,
        "mmH2O": _MM_H2O,
        "inH2O": _MM_H2O * _INCH,
    },
    "flow": {
        "L/min": 1,
        "m³/min": 1000,
        "m³/hr": Fraction(1000, 60),
        "cfm": _CUBIC_FT,
        "acfm": _CUBIC_FT,
        "gal/min": _GAL,
    },
    "dry standard flow": {"dscm/hr": 1, "dscm/min": 60, "dscf/hr": _FT**3, "dscfm": _FT**3 * 60},
    "standard volume": {"scm": 1, "scf": _FT**3},
    "concentration": {
        "g/dscm": 1,
        "mg/dscm": Fraction(1, 1000),
        "µg/dscm": Fraction(1, 10**6),
        "g/dscf": 1 / _FT**3,
        "gr/dscf": _LB / 7000 / _FT**3,
    },
    "mass rate": {
        "g/hr": 1,
        "g/min": 60,
        "g/s": 3600,
        "kg/hr": 1000,
        "kg/min": 60000,
        "lb/hr": _LB,
        "lb/min": _LB * 60,
    },
    "process rate": {"Mg/hr": 1, "ton/hr": _LB * 2000 / 10**6},
    "emission by heat": {"ng/J": 1, "µg/MJ": Fraction(1, 1000), "lb/MMBtu": _LB / _BTU, "lb/TBtu": _LB / _BTU / 10**6},
    "emission by product": {"kg/Mg": 1, "lb/ton": Fraction(1, 2)},
    "energy": {"kJ": 1, "MJ": 1000, "kWh": 3600, "Btu": _BTU},
    "power": {"kJ/hr": 1, "MJ/hr": 1000, "kW": 3600, "MW": 3600000, "Btu/hr": _BTU, "MMBtu/hr": _BTU * 10**6},
    "heating value": {"kJ/kg": 1, "MJ/kg": 1000, "Btu/lb": _BTU * 1000 / _LB},
    "density": {"kg/m³": 1, "g/ml": 1000, "lb/ft³": _LB / _CUBIC_FT, "kg/L": 1000, "lb/gal": _LB / _GAL},
    "heat capacity": {"kJ/(kg·K)": 1, "Btu/lb·°F": _BTU * 1000 / _LB * Fraction(9, 5)},
    "root of a pressure": {"√mmH2O": 1, "√inH2O": Fraction(math.sqrt(25.4))},
    "solution strength": {
        "µg/ml": 1,
        "mg/L": 1,
        "µg/L": Fraction(1, 1000),
        "ng/ml": Fraction(1, 1000),
        "ng/L": Fraction(1, 10**6),
    },
    "gas share": {"% vol": 1, "ppm": Fraction(1, 10**4)},
    "F factor": {"dscm/GJ": 1, "dscf/MMBtu": _FT**3 / _BTU},
    "carbon F factor": {"scm/GJ": 1, "scf/MMBtu": _FT**3 / _BTU},
    "temperature": {"°F": 1, "°C": Fraction(9, 5), "°R": 1, "K": Fraction(9, 5)},
    "temperature difference": {"Δ°F": 1, "Δ°C": Fraction(9, 5)},
}
_ZERO_IN_FAHRENHEIT = {"°C": Fraction(32), "°R": Fraction("-459.67"), "K": Fraction("-459.67")}
_DIMENSION = {unit: dimension for dimension, sizes in _SIZES.items() for unit in sizes}

_SI_FOR = {
    "in": "mm", "ft": "m", "in²": "cm²", "ft²": "m²", "ft³": "m³", "gal": "L", "dscf": "dscm", "lb": "kg",
    "ft/s": "m/s", "ft/min": "m/min", "inHg": "mmHg", "inH2O": "mmH2O", "cfm": "L/min", "gal/min": "L/min",
    "dscfm": "dscm/min", "dscf/hr": "dscm/hr", "lb/hr": "kg/hr", "Btu": "MJ", "Btu/hr": "kW",
    "Btu/lb": "kJ/kg", "lb/ft³": "kg/m³", "dscf/MMBtu": "dscm/GJ", "°F": "°C", "°R": "K", "Δ°F": "Δ°C",
    "MMBtu/hr": "MW", "acfm": "m³/hr",
    "scf": "scm", "g/dscf": "g/dscm", "lb/min": "kg/min", "ton/hr": "Mg/hr", "lb/gal": "kg/L",
    "Btu/lb·°F": "kJ/(kg·K)", "√inH2O": "√mmH2O", "scf/MMBtu": "scm/GJ",
}  # fmt: skip
# Rules set limits in these, so an input in one of them stays in it. Only results change with the system.
SI_FOR_RESULTS = {"gr/dscf": "g/dscm", "lb/MMBtu": "ng/J", "lb/TBtu": "µg/MJ", "lb/ton": "kg/Mg"}
_US_FOR = {si: us for us, si in _SI_FOR.items() if si in ("kg", "m³", "dscm", "°C", "mm", "m")}

_SPELLINGS = {
    "°F": ("F", "degF", "Fahrenheit"),
    "°C": ("C", "degC", "Celsius"),
    "ft³": ("cf", "cuft", "acf"),
    "in": ("inch", "inches"),
    "lb": ("lbs", "pounds"),
    "s": ("sec", "secs", "second", "seconds"),
    "min": ("mins", "minute", "minutes"),
    "ton/hr": ("tph", "ton/h", "tons/hr"),
    "Mg/hr": ("t/h", "t/hr", "tonne/hr"),
    "hr": ("h", "hrs", "hour", "hours"),
    "gal": ("gallons",),
    "gal/min": ("gpm",),
    "L/min": ("lpm",),
    "cfm": ("ft3/min",),
    "ft/s": ("fps",),
    "ft/min": ("fpm",),
    "hPa": ("mbar",),
    "inH2O": ("inWC", '"H2O', '"WC'),
    "inHg": ('"Hg',),
    "% vol": ("%", "vol%", "pct", "percent"),
    "ppm": ("ppmv", "ppmvd"),
    "Btu/hr": ("Btu/h",),
    "kg/hr": ("kg/h",),
    "g/hr": ("g/h",),
    "m³/hr": ("m3/h",),
}

Number = TypeVar("Number")


@dataclass(frozen=True)
class Conversion:
    """converted = entered × times ÷ over + plus. The factor is whichever of the two reads shorter."""

    times: float
    over: float
    plus: float

    def apply(self, entered: Number) -> Number:
        """Works on numbers, arrays and expressions alike, so all three convert in the same way."""
        value: Any = entered
        if self.times != 1:
            value = value * self.times
        if self.over != 1:
            value = value / self.over
        if self.plus > 0:
            value = value + self.plus
        if self.plus < 0:
            value = value - abs(self.plus)
        converted: Number = value
        return converted


def dimension(unit: str) -> str | None:
    return _DIMENSION.get(unit)


def alternatives(unit: str) -> tuple[str, ...]:
    """Every unit that a quantity in `unit` can be entered in, itself included."""
    return tuple(_SIZES[_DIMENSION[unit]]) if unit in _DIMENSION else (unit,)


def in_system(unit: str, system: UnitSystem) -> str:
    """The customary unit for the same quantity. Bench units such as mg and ml serve both systems."""
    return (_SI_FOR if system == "SI" else _US_FOR).get(unit, unit)


@cache
def conversion(source: str, target: str) -> Conversion:
    if source == target:
        return Conversion(1, 1, 0)
    if source not in alternatives(target):
        raise ValueError(f"{source} cannot be converted to {target}")
    sizes = _SIZES[_DIMENSION[target]]
    ratio = Fraction(sizes[source]) / sizes[target]
    shift = Fraction(_ZERO_IN_FAHRENHEIT.get(source, 0) - _ZERO_IN_FAHRENHEIT.get(target, 0)) / sizes[target]
    times, over = float(ratio), float(1 / ratio)
    if len(repr(times).removesuffix(".0")) <= len(repr(over).removesuffix(".0")):
        return Conversion(times, 1, float(shift))
    return Conversion(1, over, float(shift))


def convert(value: Number, source: str, target: str) -> Number:
    return conversion(source, target).apply(value)


def folded(spelling: str) -> str:
    """Without what varies between typists: case, spaces, u for µ, 3 for ³."""
    plain = unicodedata.normalize("NFKC", spelling.replace("º", "°")).casefold()
    return "".join(c for c in plain.replace("μ", "u").replace("δ", "") if c not in " .^_°")


def recognise(spelling: str, like: str) -> str | None:
    """The unit that `spelling` names ("ug/L", "deg F"), among those that convert to `like`."""
    wanted = folded(spelling)
    for unit in alternatives(like):
        if wanted and wanted in map(folded, (unit, *_SPELLINGS.get(unit.removeprefix("Δ"), ()))):
            return unit
    return None
