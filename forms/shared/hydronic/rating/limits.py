"""The federal particulate limits for hydronic heaters, and the verdicts against them."""

from collections.abc import Mapping

from core.declare import Check, Choice, Formula, Input, Outcome, Table, Term, cases, first_of, maximum, when
from forms.shared.hydronic.rating.weighting import Averages, Standing
from forms.shared.hydronic.setup.categories import Order

RULE = "40 CFR 60.5474"
MEETS = "Meets"
MEETS_WITH_FAILURES = "Meets, with failed checks"
MEETS_SO_FAR = "Meets, with checks still open"
EXCEEDS = "Exceeds"
_VERDICTS = {
    MEETS: Outcome.PASS,
    MEETS_WITH_FAILURES: Outcome.WARNING,
    MEETS_SO_FAR: Outcome.NOT_EVALUATED,
    EXCEEDS: Outcome.FAIL,
}


class Limits(Table):
    def __init__(self, wood: str) -> None:
        super().__init__("limits", "Limits", note="The federal limits. Type over one where another applies.")

        def limit(label: str, unit: str, value: float, applies: Term = True) -> Input:
            return Input("", label, unit, default=value, above=0, decimals=2, option=True, applies=applies, cite=RULE)

        self.weighted_2015 = limit("2015 limit, weighted average", "lb/MMBtu", 0.32)
        self.rate_2015 = limit("2015 limit, at each burn rate", "g/hr", 18.0)
        self.wood = Choice(
            "2020 limit for", {"crib": "Crib wood", "cord": "Cord wood"}, default=wood, option=True, cite=RULE
        )
        self.crib_2020 = limit("2020 limit, crib wood, at each burn rate", "lb/MMBtu", 0.10, self.wood.is_("crib"))
        self.cord_2020 = limit("2020 limit, cord wood, at each burn rate", "lb/MMBtu", 0.15, self.wood.is_("cord"))


class Verdicts(Table):
    """A burn rate is a category. `results` are by category, and `of_runs` by run."""

    def __init__(
        self,
        limits: Limits,
        standing: Standing,
        order: Order,
        averages: Averages,
        results: Mapping[str, Formula],
        of_runs: Mapping[str, Formula],
    ) -> None:
        super().__init__("verdict", "Verdicts")

        meets = first_of((standing.failed > 0, MEETS_WITH_FAILURES), (standing.open > 0, MEETS_SO_FAR), otherwise=MEETS)

        def highest(label: str, key: str) -> Formula:
            column = results[key]
            rule = standing.once_complete(maximum(column))
            return Formula("", label, column.unit, rule, decimals=column.decimals, cite=RULE)

        def verdict(label: str, met: Term) -> Formula:
            rule = when(met, meets, EXCEEDS)
            return Formula("", label, "", standing.once_ratable(rule), verdicts=_VERDICTS, cite=RULE)

        def no_run_above(year: int, key: str, of_categories: Formula, limit: Term) -> Check:
            return Check(
                f"No single run that counts is above the {year} limit for a burn rate",
                maximum(of_runs[key], where=order.counts) <= limit,
                applies=of_categories <= limit,
                warning=True,
                cite=RULE,
                consequence="The verdict rests on the mean of that category's runs.",
            )

        self.weighted = Formula("", "Weighted average", "lb/MMBtu", averages.per_million_btu, decimals=4, cite=RULE)
        self.weighted_limit = Formula(
            "", "2015 limit for the average", "lb/MMBtu", limits.weighted_2015, decimals=2, cite=RULE
        )
        self.highest_rate = highest("Highest rate of any category", "per_hour")
        self.rate_limit = Formula("", "2015 limit for a rate", "g/hr", limits.rate_2015, decimals=1, cite=RULE)
        self.in_2015 = verdict(
            "Against the 2015 limits", (self.weighted <= limits.weighted_2015) & (self.highest_rate <= limits.rate_2015)
        )
        self.each_run_2015 = no_run_above(2015, "per_hour", self.highest_rate, limits.rate_2015)
        self.highest_by_output = highest("Highest of any category, by heat output", "per_million_btu")
        in_force = cases(limits.wood, {"crib": limits.crib_2020, "cord": limits.cord_2020})
        self.limit_2020 = Formula("", "2020 limit", "lb/MMBtu", in_force, decimals=2, cite=RULE)
        self.in_2020 = verdict("Against the 2020 limit", self.highest_by_output <= self.limit_2020)
        self.each_run_2020 = no_run_above(2020, "per_million_btu", self.highest_by_output, self.limit_2020)
