"""Fluebook's readings of the places that only Method 28WHH has."""

from core.declare import Interpretation

INTERPRETATIONS = [
    Interpretation("§12.2.3", "The charge is the number of pieces nearest the target, so within half a piece of it."),
    Interpretation("Eq. 8", "“Σ_i” is the density, σ_i."),
    Interpretation("Eq. 12", "It gives the actual load, on which the category is judged and which Eq. 21 uses."),
    Interpretation("§13.5.5.1", "“Eq. 16” means Eq. 17, the delivered efficiency."),
    Interpretation(
        "Eq. 21, 22",
        "The points are the rows of Table 1A. With none on one side of 8 hours the rating is not determinable: "
        "it is never extrapolated. A duration of exactly 8 hours gives the rating itself.",
    ),
    Interpretation("§13.8", "This method defines no three periods, so CO is totalled over the whole run."),
    Interpretation("40 CFR 60.5474", "A charge with spacers is crib wood, and one without is cord wood."),
    Interpretation(
        "Table 1C",
        "The maximum output is the validated rated capacity. CO is the weighted average rate by Eq. 23.",
    ),
]
