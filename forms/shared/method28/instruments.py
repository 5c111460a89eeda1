"""The accuracies of the instruments with which test fuel is weighed and its moisture read."""

from core.declare import Tolerance

FUEL_BALANCE = Tolerance(0.1, cite="Method 28 §6.5", independent=True)
MOISTURE_METER = Tolerance(1, cite="Method 28 §6.6", instrument="Moisture meter")
