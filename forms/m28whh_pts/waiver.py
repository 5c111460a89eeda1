"""The waiver of Categories II and III, which then take the results of Category I."""

from core.declare import (
    PERCENT,
    WARNING,
    Check,
    Choice,
    Expr,
    Formula,
    Input,
    Table,
    because,
    between,
    cases,
    known,
    mean,
)
from forms.m28whh_pts import equations
from forms.m28whh_pts.method import PTS
from forms.shared.hydronic.bench import Bench
from forms.shared.hydronic.rating.plan import Plan
from forms.shared.hydronic.rating.series import Runs
from forms.shared.hydronic.setup.appliance import LOADS
from forms.shared.hydronic.setup.categories import CATEGORIES

WAIVER = PTS.section("12.5.8")


class StoragePlan(Plan):
    def __init__(self) -> None:
        super().__init__(PTS, {"waived": "Categories II and III waived"})
        self.waiver = self.categories.is_("waived")
        self.waived_rate = Choice(
            "A waived category's g/hr is",
            {"load": "Found at its own target load", "unchanged": "That of Category I"},
            default="load",
            option=True,
            applies=self.waiver,
            cite=f"{WAIVER} and §13.7.1",
            note="The two clauses disagree, and the choice can move the weighted g/hr by a factor of two.",
        )


class Waived(Table):
    def __init__(self, bench: Bench, plan: StoragePlan, runs: Runs) -> None:
        waived = runs.basis.waived
        assert waived is not None
        super().__init__("waived", "Waived categories", CATEGORIES, applies=waived)
        own_load = plan.waived_rate.is_("load")

        def of_lowest(key: str) -> Expr:
            return mean(runs.results[key], where=runs.basis.its_runs)

        self.target = Input("Q_target", "Target load", "Btu/hr", above=0, plausible=LOADS, cite=WAIVER)
        self.in_category = Check(
            "The target load is within its category",
            between(PERCENT * self.target / bench.appliance.rated, bench.categories.least, bench.categories.most),
            heading="Within category",
            says="The target load is {value} of the rating; the category is {limit}",
            measured_in="%",
            cite=PTS.section("4.3"),
            consequence="Choose a load of this category.",
        )
        self.draw_down = Formula(
            "Θ_4", "Time for Category I's stored heat to be used", "hr", of_lowest("stored") / self.target,
            decimals=3, applies=own_load, heading="Stored heat lasts", cite=WAIVER,
        )  # fmt: skip
        recalculated = equations.per_hour(of_lowest("particulate"), of_lowest("hours"), self.draw_down)
        rule = cases(
            plan.waived_rate,
            {"load": recalculated, "unchanged": because("It is that of Category I", of_lowest("per_hour"))},
        )
        self.per_hour = Formula.of("Particulate rate", rule, decimals=2)
        self.has_target = Check(
            "A waived category has its target load", known(self.target), weight=WARNING, applies=own_load,
            says="The waived category has no target load", consequence="Enter it.", cite=WAIVER, working=True,
        )  # fmt: skip
        self.own_values = {
            "target": self.target,
            "per_hour": self.per_hour,
            "draw_down": cases(plan.waived_rate, {"load": self.draw_down, "unchanged": of_lowest("draw_down")}),
        }
