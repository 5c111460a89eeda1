"""The rows that Method 29's tables share."""

from core.declare import FixedRows, by_row
from forms.shared.metals import METAL_NAMES

SUMS = {"A": "Sum A", "B": "Sum B", "C": "Sum C"}

METALS = FixedRows("Metal", list(METAL_NAMES))
METALS_BUT_MERCURY = FixedRows("Metal", [symbol for symbol in METAL_NAMES if symbol != "Hg"])
MERCURY_FRACTIONS = FixedRows("Fraction", ["1B", "2B", "3A", "3B", "3C"])
POLLUTANTS = FixedRows("Pollutant", {**METALS.labels, **SUMS, "PM": "PM"})

NOT_MERCURY = by_row({"Hg": False}, otherwise=True)
