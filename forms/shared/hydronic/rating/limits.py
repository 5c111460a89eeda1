"""The federal particulate limits for hydronic heaters, and the verdicts against them."""

from collections.abc import Mapping
from functools import reduce

from core.declare import (
    LIMIT,
    WARNING,
    Check,
    CheckCounts,
    Choice,
    Expr,
    Field,
    Formula,
    Input,
    Operand,
    Rounding,
    Standing,
    Table,
    Term,
    Verdict,
    cases,
    maximum,
    when,
)
from forms.shared.dilution.e2515.options import Options
from forms.shared.dilution.texts import HYDRONIC_HEATERS
from forms.shared.hydronic.method import LIMITS
from forms.shared.hydronic.rating.standing import SeriesStanding
from forms.shared.hydronic.rating.weighting import Averages
from forms.shared.hydronic.setup.categories import Order


class Limits(Table):
    def __init__(self, wood: str, sampling: Options) -> None:
        super().__init__("limits", "Limits", note="The federal limits. Type over one where another applies.")

        def limit(symbol: str, label: str, unit: str, value: float, applies: Term = True) -> Input:
            return Input(
                symbol, label, unit, default=value, above=0, plausible=(value / 5, value * 5),
                decimals=2 if value < 1 else 1, option=True, applies=applies, cite=LIMITS,
            )  # fmt: skip

        self.weighted_2015 = limit("L_avg", "2015 limit, weighted average", "lb/MMBtu", 0.32)
        self.rate_2015 = limit("L_rate", "2015 limit, at each burn rate", "g/hr", 18.0)
        self.wood = Choice(
            "2020 limit for", {"crib": "Crib wood", "cord": "Cord wood"}, default=wood, option=True, cite=LIMITS
        )
        crib, cord = self.wood.is_("crib"), self.wood.is_("cord")
        self.crib_2020 = limit("L_crib", "2020 limit, crib wood, at each burn rate", "lb/MMBtu", 0.10, crib)
        self.cord_2020 = limit("L_cord", "2020 limit, cord wood, at each burn rate", "lb/MMBtu", 0.15, cord)
        self.rounding = Rounding()

        def unchanged(limit: Input) -> Expr:
            return limit.equals(limit.default)

        self.is_federal = {
            "weighted_2015": unchanged(self.weighted_2015),
            "rate_2015": unchanged(self.rate_2015),
            "output_2020": when(crib, unchanged(self.crib_2020), unchanged(self.cord_2020)),
        }
        self.any_federal = federal = reduce(Operand.__or__, self.is_federal.values())

        def condition(label: str, holds: Term, cite: str, says: str) -> Check:
            advice = "Change the option, or enter the limits that apply instead."
            return Check(
                label, holds, weight=LIMIT, applies=federal, says=says, consequence=advice, cite=cite, working=True
            )

        self.no_leak_correction = condition(
            "No leak is corrected for", when(sampling.calculated, sampling.leaks.is_("void"), True),
            HYDRONIC_HEATERS.leak, "The federal limits allow no correction for a leak, and this job makes one",
        )  # fmt: skip
        self.first_hour = condition(
            "The first hour is measured", ~sampling.first_hour.is_("none"), HYDRONIC_HEATERS.first_hour,
            "The federal limits require the first hour's emissions, and this job has none",
        )  # fmt: skip
        self.first_hour_shown = Check(
            "The first hour's emissions are shown", self.first_hour.rule, evidence=True, applies=~federal,
            consequence="Choose how the first hour was measured.", cite=HYDRONIC_HEATERS.first_hour, working=True,
        )  # fmt: skip
        self.conditions = [self.no_leak_correction, self.first_hour]


def fuel_condition(limits: Limits, is_cord_wood: Term, says: str) -> Check:
    """A run's check that it burned the wood that the 2020 limit was chosen for."""
    return Check(
        "The fuel is that of the 2020 limit", when(is_cord_wood, limits.wood.is_("cord"), limits.wood.is_("crib")),
        weight=LIMIT, applies=limits.is_federal["output_2020"], says=says, shows={"wood": limits.wood}, cite=LIMITS,
        working=True,
        consequence="Choose the limit for the wood that was burned.",
    )  # fmt: skip


class Highest(Table):
    """A burn rate is a category. `results` are by category, and `of_runs` by run."""

    def __init__(
        self,
        limits: Limits,
        series: SeriesStanding,
        order: Order,
        results: Mapping[str, Formula],
        of_runs: Mapping[str, Formula],
    ) -> None:
        super().__init__("verdict", "Highest result at any burn rate")

        def highest(symbol: str, label: str, key: str) -> Formula:
            column = results[key]
            rule = series.once_complete(maximum(column))
            return Formula(symbol, label, column.unit, rule, decimals=column.decimals, cite=LIMITS)

        def no_run_above(year: int, key: str, of_categories: Formula, limit: Term) -> Check:
            return Check(
                f"No single run that counts is above the {year} limit for a burn rate",
                maximum(of_runs[key], where=order.counts) <= limit, weight=WARNING, applies=of_categories <= limit,
                says="A single run gave {value}, though the mean of its category is {limit}",
                consequence="The verdict rests on that mean. Ask the agency whether it accepts it.", cite=LIMITS,
                working=True,
            )  # fmt: skip

        self.highest_rate = highest("E_max,g/hr", "Particulate rate, highest category", "per_hour")
        self.each_run_2015 = no_run_above(2015, "per_hour", self.highest_rate, limits.rate_2015)
        self.highest_by_output = highest(
            "E_max,lb/MMBtu", "Particulate by heat output, highest category", "per_million_btu"
        )
        in_force = cases(limits.wood, {"crib": limits.crib_2020, "cord": limits.cord_2020})
        self.limit_2020 = Formula("L_2020", "2020 limit", "lb/MMBtu", in_force, decimals=2, cite=LIMITS, working=True)
        self.each_run_2020 = no_run_above(2020, "per_million_btu", self.highest_by_output, self.limit_2020)


class Verdicts:
    """`fuel` is a condition of the 2020 limit, and `hour` of all. `own` counts the checks of the series."""

    def __init__(
        self,
        limits: Limits,
        standing: Standing,
        own: CheckCounts,
        series: SeriesStanding,
        averages: Averages,
        highest: Highest,
        of_run: Mapping[str, Formula],
        fuel: Check,
        hour: Check,
    ) -> None:
        self.sources = Table("limit_sources", "Sources of the limits")

        def verdict(key: str, subject: str, result: Formula, limit: Field, run: str, *more: Check) -> Verdict:
            named = when(limits.is_federal[key], LIMITS, "the limit that was entered")
            source = self.sources.add(key, Formula("", subject, "", named, cite=LIMITS, working=True))
            return Verdict(
                key, subject, standing, cite=LIMITS, subject=subject, result=result, limit=limit,
                source=source, conditions=[*series.conditions, *limits.conditions, hour, *more],
                reservations=series.reservations(), parts=[(True, own)], of_run=of_run[run], rounding=limits.rounding,
            )  # fmt: skip

        weighted, by_output = averages.per_million_btu, highest.highest_by_output
        self.weighted_2015 = verdict(
            "weighted_2015", "Particulate, weighted average (2015)", weighted, limits.weighted_2015, "per_million_btu"
        )
        self.rate_2015 = verdict(
            "rate_2015", "Particulate rate, highest category (2015)", highest.highest_rate, limits.rate_2015, "per_hour"
        )
        self.in_2020 = verdict(
            "output_2020",
            "Particulate, highest category (2020)",
            by_output,
            highest.limit_2020,
            "per_million_btu",
            fuel,
        )
        self.all = [self.weighted_2015, self.rate_2015, self.in_2020]
