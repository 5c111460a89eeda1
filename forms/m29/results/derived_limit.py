"""A limit that a permit derives from observed emissions with Student's t."""

from core.declare import (
    PERCENT,
    WARNING,
    Check,
    Formula,
    Input,
    OpenRows,
    Table,
    Text,
    YesNo,
    between,
    entered,
    entered_or,
    greater,
    lesser,
    mean,
    row_count,
    sqrt,
    stdev,
    student_t,
    total,
    when,
)
from forms.m29.scope import with_field


class Asked(Table):
    wanted = YesNo("The permit derives a limit from observed emissions", default=False)
    what = Text("Pollutant and unit", applies=wanted)
    confidence = Input(
        "P_c", "Confidence, one-tailed", "%", default=95, at_least=50, below=100, plausible=(75, 99.99), applies=wanted
    )
    lowest = Input("x_min", "The limit is no less than", at_least=0, optional=True, applies=wanted)
    highest = Input("x_max", "The limit is no more than", above=0, optional=True, applies=wanted)


asked = Asked("derived_terms", "Statistically derived limit")
asked.wanted.shown = with_field | asked.wanted


class Observations(Table):
    value = Input("x_obs", "Observed emission", at_least=0)
    like_others = Check(
        "An observation is within a factor of 10 of the others' mean",
        between(value / ((total(value) - value) / (row_count(value) - 1)), 0.1, 10),
        applies=total(value) > value,
        weight=WARNING,
        heading="Like the others",
        working=True,
        cite="The permit",
        says="The observation is {value} times the mean of the others",
        consequence="Look for a slip.",
    )


observations = Observations(
    "observations", "Observed emissions", OpenRows("Observation", per_run=False, at_least=2), applies=asked.wanted
)


class DerivedLimit(Table):
    number = Formula("n_obs", "Observations", "", row_count(observations.value))
    average = Formula("u", "Mean", "", mean(observations.value))
    deviation = Formula("s", "Standard deviation", "", stdev(observations.value))
    t = Formula(
        "t", "Student's t for n − 1 degrees of freedom", "", student_t(2 * (1 - asked.confidence / PERCENT), number - 1)
    )
    unbounded = Formula("x_u", "Upper confidence limit of the mean", "", average + t * deviation / sqrt(number))
    raised = Formula("x'", "Held above the least", "", greater(unbounded, entered_or(asked.lowest, 0)))
    limit = Formula("L_d", "Derived limit", "", when(entered(asked.highest), lesser(raised, asked.highest), raised))
    bounds_near = Check(
        "The permit's bounds are within a factor of 10 of the observations",
        between(limit / unbounded, 0.1, 10),
        weight=WARNING,
        cite="The permit",
        says="The bounds move the limit to {value} times what the observations give",
        consequence="Check that the bounds and the observations are in one unit.",
    )


derived = DerivedLimit("derived_limit", "Derived limit", applies=asked.wanted)
