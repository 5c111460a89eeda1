"""Fluebook's readings of the places that the two methods share."""

from core.declare import Interpretation
from forms.shared.hydronic.method import Method


def shared_interpretations(text: Method) -> list[Interpretation]:
    equations = text.equations

    def place(*cites: str) -> str:
        return ", ".join(cite.removeprefix(text.name).lstrip(", ") for cite in cites)

    return [
        Interpretation(
            place(equations.heat_output.cite, equations.co_rate.cite),
            "A row of the log closes an interval and supplies its readings, over the interval's real length. "
            "The start row adds no heat and no CO.",
        ),
        Interpretation(
            place(equations.per_kilogram.cite), "The fuel is in kg here, although it is in lb in every other equation."
        ),
        Interpretation(
            place(text.on("stack loss")),
            "The stack loss uses this method's oak (50.0 % C, 6.6 % H, 43.2 % O, 0.2 % ash) at 19,990 kJ/kg. "
            "The heat input uses 8,600 Btu/lb.",
        ),
        Interpretation(
            place(equations.co_rate.cite),
            "CO is in ppm in the tunnel, and Q_std is the run's average in dscfm. The total is the sum of rate × "
            "interval. The stack-loss CO, which 40 CFR 60.5476 asks for, is reported beside it, each under its name.",
        ),
        Interpretation(
            "§4.3",
            "The analyst assigns the category, and the actual load is checked against it. A load between two "
            "categories (15 to 16 % or 24 to 25 % of the rating) is a warning in either. Category IV is 95 to 105 %. "
            "A run outside its category does not fill it.",
        ),
        Interpretation(
            "§12.5.1.4, §12.5.4",
            "The target band, and “throughout the test run”, are judged on the load side, on averages over "
            "consecutive 10-minute periods. The last period reaches back 10 minutes from the end. The first "
            "Category IV run that is not void, and any void one before it, must validate the capacity.",
        ),
        Interpretation(
            "§12.5.4, §12.5.7",
            "Overheating, or a capacity that is not validated, stands whether or not the run is void, until a "
            "deviation records a cause outside the appliance or the test restarts at a lower rating.",
        ),
        Interpretation(
            "§12.5.3",
            "Less than 0.05 lb reads as 0.0 lb. Where the log does not show the 30 seconds, the analyst confirms them.",
        ),
        Interpretation(
            "§12.5.6",
            "Two Category II runs in place of Category I weigh 0.3375 each, and the first fills the row of "
            "Category I. If more than two count, both rows take their mean. The stopped attempts must have been "
            "at Category I loads, one of them above 10 % of the rating. A completed, valid Category I run bars this.",
        ),
        Interpretation(
            "§12.6",
            "The runs that count in a category are averaged, and must be at least two thirds of its test runs. "
            "A run that is void, by a failed check or a recorded cause, is no test run. Every run is reported.",
        ),
        Interpretation(
            "40 CFR 60.5474",
            "A limit “at each burn rate” is held against each category's mean, unrounded. A single run above it is "
            "a warning. The 2020 limit must be that for the wood that was burned.",
        ),
    ]
