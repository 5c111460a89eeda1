"""What Fluebook does where ASTM E2515 is misprinted, ambiguous or silent."""

from core.declare import Interpretation

_READINGS = {
    "§1.3": "Calculations and limits use the inch-pound figures (°R = °F + 460, 528 °R, 29.92 inHg, K_1 17.64). "
    "Entries in SI are converted exactly, so both systems give the same result.",
    "§11.2": "An average over the log is the mean of all readings from the start row to the end row. P_bar and P_g "
    "are the means of the readings before and after the run, and P_s = P_bar + P_g/13.6.",
    "Eq. 1": "F_p is the mean velocity of the traverse points, without the centre, over the velocity at the centre.",
    "Eq. 9": "The root is taken of the mean Δp, and M_s is 29, as printed. The mean of the roots and a wet M_s of "
    "28.78 are options.",
    "Eq. 8, 12": "Eq. 8 gives the room air's standard volume, and Eq. 12 gives milligrams.",
    "Eq. 16": "It is taken as Method 5G's Eq. 5G-5, with each logged interval's real length in place of 10 minutes. "
    "The 10 % from the initial ratio of §9.8.1 is a separate warning.",
    "§10.2": "A negative probe catch counts as zero up to 5 % of the filters and gaskets, and voids the run beyond; "
    "this holds for each filter set. Negative filters and gaskets stay as weighed. Each negative part of the room "
    "blank is zero. The results with all parts as weighed, and with all negative parts at zero, are shown too.",
    "§4.3": "Without a room blank, or with one of zero volume, c_r is zero and a warning names the deviation. If c_r "
    "exceeds c_s, the negative result is shown with a warning.",
    "§4.2, §6.1.1": "The 0.25 cfm is held against a train's mean rate, and an interval above it warns. The face "
    "velocity is that of the fastest interval.",
    "§9.6.5.1, Eq. 7": "Federal certification (40 CFR 60.534(c), 60.5476) allows no leak correction: a leak above L_a "
    "after the run or before a filter change voids the run. The printed rule is an option.",
    "§11.7": "The trains agree if either test is met: 7.5 % from their mean, or 0.5 g/kg between them.",
    "First hour": "A third train samples it (40 CFR 60.534(d)), and is calculated from the readings of the first 60 "
    "minutes alone. A filter change in one train is an option. Each filter set then has its own readings and catch, "
    "with the run's c_r, and the train's total is their sum.",
}

INTERPRETATIONS = [
    Interpretation(place if place == "First hour" else f"ASTM E2515 {place}", text) for place, text in _READINGS.items()
]
