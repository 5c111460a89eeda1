"""What Fluebook does where Method 5G is misprinted, ambiguous or silent."""

from core.declare import Interpretation
from forms.shared.proportional import TEN_MINUTES
from forms.shared.run_log import LOG_INTERPRETATION

_OF_THE_METHOD = {
    "§12.1": "Calculations use the inch-pound constants (°R = °F + 460, 528 °R, 29.92 inHg, 17.64 °R/inHg), and "
    "entries "
    "in SI are converted exactly. Where a limit is printed in both systems, a value that meets either figure passes. "
    "The velocity takes the mean of the roots of Δp and the wet molecular weight, as Method 2 does.",
    "§8.5.1": "The 140 ± 14 dscfm is held against the traverse. A duct of more than 6.5 in counts as a larger one.",
    "§8.5.2": "The factor for a pitot tube at the centre is the traverse's mean velocity over the centre's.",
    "§8.10.1, §8.12.1": "“About 0.5 cfm” is taken as 0.4 to 0.6, and “about 50 ml or more” as at least 45. Both only "
    "warn, as does a rate more than 10 % from the initial proportion.",
    "§12.2": "A leak above 0.020 cfm or 4 % of the sampling rate is corrected as in Method 5.",
    "Eq. 5G-1": "It gives the blank to subtract. As in Method 5 it is at most 0.001 % of the acetone's weight, and a "
    "blank that lost weight subtracts nothing.",
    "Eq. 5G-4": "It applies to the single dry train, and to each of two trains before they are averaged and compared; "
    "their unadjusted agreement is shown too. It never applies to the Method 5H train. Its constant is 1.82 with "
    "g/hr; the "
    "0.643 is the same constant for lb/hr.",
    "§12.4": "A negative total catch voids the run.",
    "Eq. 5G-5, §12.7": f"{TEN_MINUTES} A run is acceptable if at most 10 % of the intervals are outside 90 to 110 % "
    "and none is outside 80 to 120 %.",
    "§16.2.5": "Each train may differ from the mean by 7.5 % of the mean or of the chosen emission limit.",
    "Figure 5G-4": "Its containers 1, 2 and 3 are the text's 1, 1A and 2.",
}

INTERPRETATIONS = [Interpretation(f"Method 5G {place}", text) for place, text in _OF_THE_METHOD.items()] + [
    LOG_INTERPRETATION
]
