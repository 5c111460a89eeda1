"""Fluebook's readings of the places that only Method 28WHH-PTS has."""

from core.declare import Interpretation

INTERPRETATIONS = [
    Interpretation("Eq. 3", "It is the tank at the start of the test, not at the end."),
    Interpretation(
        "Eq. 5",
        "Water that warms leaves the scale, so the density term is subtracted: the printed sign would double the "
        "error. The density is at the mean of T5 and T6. Options: as printed, or no term for an expansion tank on "
        "the scale.",
    ),
    Interpretation("Eq. 6", "The “−” is “×”: it is the mean of the slices' moisture, weighted by their wet weight."),
    Interpretation("§12.4.2.2, §12.5.1", "W_fuel includes the kindling. The loading density leaves it out."),
    Interpretation(
        "§3.1.16, §12.5.9",
        "The phases end at the first readings with 15 % and 80 % of W_fuel burned, unless the times of the filter "
        "changes are entered. A phase's particulate comes from its own readings and the run's room blank, and the "
        "train's total is the sum. Its g/kg uses the fuel burned in it, and its CO the run's Q_std.",
    ),
    Interpretation("§12.5", "The 30 ± 5 °F across the heat exchanger is T1 − T2."),
    Interpretation(
        "§12.5.3", "“W_FuelRemaining” in the brackets means the fuel burned, and the end of a run is judged on Eq. 5."
    ),
    Interpretation(
        "Eq. 9",
        "It applies only in Categories I and II, to char above 1 % of the charge, and never in Eq. 19 or 23.",
    ),
    Interpretation(
        "Eq. 21",
        "It is used as printed, with Q_out/Θ. At a low load that is far shorter than the time in which the load "
        "would empty the tank, which is shown beside it. Option: Θ4 on the load in every category.",
    ),
    Interpretation(
        "§12.5.8, §13.7.1",
        "A waived category takes the results of Category I, except g/hr, for which Θ4 is Category I's stored heat "
        "over the waived category's target load. Option: Category I's g/hr unchanged, as §13.7.1 has it. A category "
        "in which a run counts is not waived.",
    ),
    Interpretation("§4.3.4", "The category is judged on the load side alone, and that is Table 1A's actual load."),
    Interpretation("§12.5, Table 1B", "The return water is T6, also under the heading “T2 Min”."),
    Interpretation(
        "§13.6.5.1",
        "The sentence is inverted, and its note is right: delivered efficiency above stack-loss efficiency needs a "
        "discussion, and more than 2 points above is invalid.",
    ),
    Interpretation("§13.6.5", "For the stack loss, the fuel remaining is W_fuel less the fuel burned by Eq. 5."),
    Interpretation(
        "§14.1.4",
        "The stored energy is that of the water alone, its density at 125 °F and its specific heat at the mean.",
    ),
    Interpretation(
        "§14.1.19",
        "A period's energy release is its dry fuel by Eq. 5 × 8,600 Btu/lb × its own stack-loss efficiency, or the "
        "run's if that is entered. A period in which no fuel burned releases none.",
    ),
    Interpretation("Table 1E", "“lbs/mmBtu/hr” means lb per million Btu of output."),
]
