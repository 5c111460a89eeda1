"""Fluebook's readings of the places that the two methods share."""

from core.declare import Interpretation
from forms.shared.hydronic.texts import Method


def shared_interpretations(text: Method) -> list[Interpretation]:
    def place(*subjects: str) -> str:
        return ", ".join(text.on(subject).removeprefix(text.name).lstrip(", ") for subject in subjects)

    return [
        Interpretation(
            place("heat output", "CO rate"),
            "A row of the log closes an interval and supplies its readings, over the interval's real length. "
            "The start row adds no heat and no CO.",
        ),
        Interpretation(place("g/kg"), "The fuel is in kg here, although it is in lb in every other equation."),
        Interpretation(
            place("stack loss"),
            "The stack loss uses this method's oak (50.0 % C, 6.6 % H, 43.2 % O, 0.2 % ash) at 19,990 kJ/kg. "
            "The heat input uses 8,600 Btu/lb.",
        ),
        Interpretation(
            place("CO rate"),
            "CO is in ppm in the tunnel, and Q_std is the run's average in dscfm. The total is the sum of rate × "
            "interval. The stack-loss CO, which 40 CFR 60.5476 asks for, is reported beside it, each under its name.",
        ),
        Interpretation(
            "§4.3",
            "The analyst assigns the category, and the actual load is checked against it. A load between two "
            "categories (15 to 16 % or 24 to 25 % of the rating) is a warning in either. Category IV is 95 to 105 %.",
        ),
        Interpretation(
            "§12.5.1.4, §12.5.4",
            "The target band, and “throughout the test run”, are judged on the load side, on averages over "
            "consecutive 10-minute periods. The last period reaches back 10 minutes from the end. The first "
            "Category IV run that is not void validates the capacity.",
        ),
        Interpretation(
            "§12.5.3",
            "Less than 0.05 lb reads as 0.0 lb. Where the log does not show the 30 seconds, the analyst confirms them.",
        ),
        Interpretation(
            "§12.5.6",
            "Two Category II runs in place of Category I weigh 0.3375 each, and the first fills the row of "
            "Category I. If more than two count, both rows take their mean. At least one of the two stopped attempts "
            "must have aimed above 10 % of the rating.",
        ),
        Interpretation(
            "§12.6",
            "The runs that count in a category are averaged, and must be at least two thirds of its test runs. "
            "A run that is marked void is no test run. Every run is reported.",
        ),
        Interpretation(
            "40 CFR 60.5474",
            "A limit “at each burn rate” is held against each category's mean, unrounded. A single run above it is "
            "a warning. There is no verdict while the series is incomplete, after overheating, without a validated "
            "capacity, or while an invalid run counts.",
        ),
    ]
