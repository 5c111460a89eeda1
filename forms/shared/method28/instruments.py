"""The accuracies of the instruments with which test fuel is weighed and its moisture read."""

from core.declare import Tolerance

_CITE = "Method 28 §6 (unconfirmed)"
FUEL_BALANCE = Tolerance(0.1, cite=_CITE, independent=True)
MOISTURE_METER = Tolerance(1, cite=_CITE, instrument="Moisture meter")
