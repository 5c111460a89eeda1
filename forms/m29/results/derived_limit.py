"""A limit that a permit derives from observed emissions with Student's t."""

from core.declare import (
    Formula,
    Input,
    OpenRows,
    Table,
    Text,
    YesNo,
    entered,
    entered_or,
    greater,
    lesser,
    mean,
    row_count,
    sqrt,
    stdev,
    student_t,
    when,
)


class Asked(Table):
    wanted = YesNo("The permit derives a limit from observed emissions", default=False)
    what = Text("Pollutant and unit", applies=wanted)
    confidence = Input("P", "Confidence, one-tailed", "%", default=95, at_least=50, below=100, applies=wanted)
    lowest = Input("x_min", "The limit is no less than", at_least=0, optional=True, applies=wanted)
    highest = Input("x_max", "The limit is no more than", above=0, optional=True, applies=wanted)


asked = Asked("derived_terms", "Statistically derived limit")


class Observations(Table):
    value = Input("x_i", "Observed emission", at_least=0)


observations = Observations(
    "observations", "Observed emissions", OpenRows("Observation", per_run=False, at_least=2), applies=asked.wanted
)


class DerivedLimit(Table):
    number = Formula("n", "Observations", "", row_count(observations.value))
    average = Formula("u", "Mean", "", mean(observations.value))
    deviation = Formula("s", "Standard deviation", "", stdev(observations.value))
    t = Formula(
        "t", "Student's t for n − 1 degrees of freedom", "", student_t(2 * (1 - asked.confidence / 100), number - 1)
    )
    unbounded = Formula("x", "Upper confidence limit of the mean", "", average + t * deviation / sqrt(number))
    raised = Formula("x'", "Held above the least", "", greater(unbounded, entered_or(asked.lowest, 0)))
    limit = Formula("L", "Derived limit", "", when(entered(asked.highest), lesser(raised, asked.highest), raised))


derived = DerivedLimit("derived_limit", "Derived limit", applies=asked.wanted)
