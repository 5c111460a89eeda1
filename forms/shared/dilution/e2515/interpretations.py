"""What Fluebook does where ASTM E2515 is misprinted, ambiguous or silent."""

from core.declare import Interpretation
from forms.shared.dilution.texts import Subpart
from forms.shared.proportional import TEN_MINUTES
from forms.shared.run_log import LOG_INTERPRETATION

_OF_THE_STANDARD = {
    "§1.3": "Calculations use the inch-pound constants (°R = °F + 460, 528 °R, 29.92 inHg, 17.64 °R/inHg), and entries "
    "in SI are converted exactly. Where a limit is printed in both systems, a value that meets either figure passes.",
    "§11.2": "The barometric and the static pressure are each the mean of the readings before and after the run.",
    "Eq. 1": "The pitot factor is the mean velocity of the traverse points, without the centre, over the centre's.",
    "Eq. 9": "The root is taken of the mean velocity pressure, and the molecular weight is 29, as printed. The mean of "
    "the roots and a wet molecular weight of 28.78 are options.",
    "Eq. 8, 12": "Eq. 8 gives the room air's standard volume, and Eq. 12 gives milligrams.",
    "Eq. 16": f"It is taken as Method 5G's Eq. 5G-5. {TEN_MINUTES} The 10 % from the initial ratio of §9.8.1 is a "
    "separate warning.",
    "§10.2": "A negative probe catch counts as zero up to 5 % of the filters and gaskets, and voids the run beyond; "
    "this holds for each filter set. Negative filters and gaskets stay as weighed, and a train's negative total voids "
    "the run. Each negative part of the room blank is zero. The results with all parts as weighed, and with all "
    "negative parts at zero, are shown too.",
    "§4.3": "Without a room blank, or with one of zero volume, nothing is subtracted and the run departs from the "
    "method. If the room air holds more than the tunnel, the negative result is shown and a check fails.",
    "§4.2, §6.1.1": "The 0.25 cfm is held against a train's mean rate, and a row above it warns. The face velocity is "
    "that of the fastest row.",
    "§11.7": "The trains agree if either test is met: 7.5 % from their mean, or 0.5 g/kg between them.",
}


def interpretations(subpart: Subpart) -> list[Interpretation]:
    return [
        *(Interpretation(f"ASTM E2515 {place}", text) for place, text in _OF_THE_STANDARD.items()),
        Interpretation(
            "ASTM E2515 §9.6.5.1, Eq. 7",
            f"Federal certification ({subpart.leak}) allows no leak correction: a leak above the rate allowed, after "
            "the run or before a filter change, voids the run. The printed rule is an option outside it. What passes "
            f"the meter in a leak check during the run is not sample ({subpart.leak_during}).",
        ),
        Interpretation(
            "First hour",
            f"A third train samples it ({subpart.first_hour}), up to the reading nearest to 60 minutes. Its faults "
            "void the first hour's result, and not the run. A filter change in one train is an option for older "
            "tests: each filter set then has its own readings and catch, and the train's total is their sum.",
        ),
        LOG_INTERPRETATION,
    ]
